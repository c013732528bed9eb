"""Fields and dialogs that the catalog forms share."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from PySide6.QtCore import QEvent, QStringListModel, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QCompleter,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from core.errors import UserError
from ui.shell.widgets import button_box, label

Field = TypeVar("Field", bound=QWidget)


def _is_undo(event: QEvent) -> bool:
    keys = QKeySequence.StandardKey
    asks = event.type() == QEvent.Type.ShortcutOverride
    return asks and isinstance(event, QKeyEvent) and (event.matches(keys.Undo) or event.matches(keys.Redo))


class Line(QLineEdit):
    """Leaves the undo keys to the catalog while nothing is being typed."""

    def __init__(self, text: str = "", hint: str = "") -> None:
        super().__init__(text, placeholderText=hint)
        self._names = QStringListModel(self)

    def offer(self, names: Iterable[str], anywhere: bool = False) -> None:
        """With `anywhere`, what is typed need not be the start of a name."""
        self._names.setStringList(list(names))
        if self.completer() is None:
            completer = QCompleter(self._names, self)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            if anywhere:
                completer.setFilterMode(Qt.MatchFlag.MatchContains)
            self.setCompleter(completer)

    def event(self, event: QEvent) -> bool:
        return False if _is_undo(event) and not self.isModified() else super().event(event)


class Lines(QPlainTextEdit):
    """One value a line."""

    editingFinished = Signal()

    def __init__(self, rows: int, hint: str = "") -> None:
        super().__init__(placeholderText=hint, tabChangesFocus=True)
        self.setFixedHeight(self.fontMetrics().lineSpacing() * rows + 14)

    def text(self) -> str:
        return self.toPlainText()

    def setText(self, text: str) -> None:
        self.setPlainText(text)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.editingFinished.emit()

    def event(self, event: QEvent) -> bool:
        return False if _is_undo(event) and not self.document().isUndoAvailable() else super().event(event)


def text_box(name: str, rows: int) -> Lines:
    """For text that is only read, and may be longer than its room."""
    box = Lines(rows)
    box.setReadOnly(True)
    box.setAccessibleName(name)
    return box


def choice(options: Mapping[str, str], current: str = "") -> QComboBox:
    box = QComboBox()
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(12)
    for key, text in options.items():
        box.addItem(text, key)
    box.setCurrentIndex(max(box.findData(current), 0))
    return box


def number(value: int, high: int, low: int = 0, lowest_means: str = "") -> QSpinBox:
    box = QSpinBox(minimum=low, maximum=max(high, value))
    box.setSpecialValueText(lowest_means)
    box.setValue(value)
    return box


def tick(text: str, checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(checked)
    return box


def add_row(form: QFormLayout, name: str, field: Field) -> Field:
    field.setAccessibleName(name)
    form.addRow(name, field)
    return field


def row_of(*parts: QWidget, stretch: bool = True) -> QHBoxLayout:
    row = QHBoxLayout()
    for part in parts:
        row.addWidget(part)
    if stretch:
        row.addStretch()
    return row


class FormDialog(QDialog):
    """Stays open, with the cause, while `apply` refuses what was entered."""

    def __init__(self, parent: QWidget, title: str, action: str = "Übernehmen") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(520)
        self.apply: Callable[[], object] = lambda: None
        self.form = QFormLayout()
        self.problem = label(wrap=True, bold=True)
        self.column = QVBoxLayout(self)
        self.column.addLayout(self.form)
        self._action = action

    def add(self, name: str, field: Field) -> Field:
        return add_row(self.form, name, field)

    def ask(self, apply: Callable[[], object]) -> None:
        """Shows the dialog. `apply` returning False keeps it open without a message."""
        self.apply = apply
        buttons = button_box(QDialogButtonBox.StandardButton.Cancel)
        self.column.addWidget(self.problem)
        self.column.addWidget(buttons)
        buttons.addButton(self._action, QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.open()

    def accept(self) -> None:
        try:
            if self.apply() is not False:
                super().accept()
        except UserError as error:
            self.problem.setText(str(error))
