"""Input fields and the forms that hold them."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QPlainTextEdit, QSpinBox, QWidget

from core.call.state import MAX_REPORT
from ui.shell.widgets import label


def form(rows: Iterable[tuple[str, QWidget]]) -> QFormLayout:
    made = QFormLayout()
    made.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for name, field in rows:
        field.setAccessibleName(name)
        made.addRow(label(name), field)
    return made


def choice(options: Iterable[tuple[Any, str]], name: str = "") -> QComboBox:
    made = QComboBox()
    made.setAccessibleName(name)
    made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    made.setMinimumContentsLength(12)
    set_options(made, options)
    return made


def set_options(box: QComboBox, options: Iterable[tuple[Any, str]]) -> None:
    """Keeps the choice, and leaves an unchanged list alone, since it may be open."""
    wanted, chosen = list(options), box.currentData()
    if wanted != [(box.itemData(row), box.itemText(row)) for row in range(box.count())]:
        box.clear()
        for key, text in wanted:
            box.addItem(text, key)
        select(box, chosen)


def select(box: QComboBox, key: object) -> None:
    box.setCurrentIndex(max(box.findData(key), 0))


def number(low: int, high: int, value: int, suffix: str = "") -> QSpinBox:
    made = QSpinBox(minimum=low, maximum=high, suffix=suffix)
    made.setValue(value)
    return made


def line_field(text: str, hint: str) -> QLineEdit:
    made = QLineEdit(placeholderText=hint, maxLength=MAX_REPORT)
    made.setText(text)
    made.setCursorPosition(0)
    return made


def text_field(text: str, hint: str) -> QPlainTextEdit:
    made = QPlainTextEdit(placeholderText=hint, tabChangesFocus=True)
    made.setPlainText(text)
    # Qt's own minimum would push the window off a small screen while a real call's guidance is open.
    made.setMinimumHeight(2 * made.fontMetrics().height())
    return made
