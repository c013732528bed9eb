"""A form in a dialog, the choice of a vehicle, and the preview of an import."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QCheckBox,
    QCompleter,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from core.call.listing import Pick
from core.errors import UserError
from core.fleet.lookup import matching
from core.fleet.model import Fleet, Vehicle
from core.incidents import district
from core.incidents.journal import MAX_ENTRY
from core.tables import Source
from ui.call.picker import Picker
from ui.dispatch.desk import Desk
from ui.dispatch.line import Line
from ui.dispatch.lists import TonedRows
from ui.dispatch.notices import Notice, Notices
from ui.shell.dialog import QuickDialog
from ui.shell.widgets import button_box, label, size_to


@dataclass(frozen=True)
class Field:
    key: str
    name: str
    hint: str = ""
    choices: Sequence[str] = ()
    lines: bool = False


class Dialog(QuickDialog):
    """It stays open, with the cause, when `submit` is refused."""

    def __init__(self, parent: QWidget, title: str, action: str, submit: Callable[[], object]) -> None:
        super().__init__(parent, title)
        self._submit = submit
        self.body = QVBoxLayout()
        self.fault = Notices("Fehler")
        self.fault.ground = "window"
        self.buttons = button_box(QDialogButtonBox.StandardButton.Cancel)
        self.ok = self.buttons.addButton(action, QDialogButtonBox.ButtonRole.AcceptRole)
        self.ok.setDefault(True)
        column = QVBoxLayout(self)
        column.addWidget(label(title, size=1.2, bold=True))
        column.addLayout(self.body, 1)
        column.addWidget(self.fault)
        column.addWidget(self.buttons)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        QShortcut(QKeySequence("Ctrl+Return"), self).activated.connect(self.accept)

    def accept(self) -> None:
        try:
            self._submit()
        except UserError as error:
            self.fault.say(Notice(str(error), "danger"))
        else:
            super().accept()


class FormDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        fields: Sequence[Field],
        values: Mapping[str, str],
        submit: Callable[[dict[str, str]], object],
        text: str = "",
        action: str = "Speichern",
    ) -> None:
        super().__init__(parent, title, action, lambda: submit(self._values()))
        self.inputs = {field.key: _input(field, values.get(field.key, "")) for field in fields}
        if text:
            self.body.addWidget(label(text, wrap=True))
        self.form = QFormLayout()
        self.body.addLayout(self.form)
        for field in fields:
            self.form.addRow(label(field.name), self.inputs[field.key])
        order = [*self.inputs.values(), self.ok]
        for before, after in pairwise(order):
            self.setTabOrder(before, after)
        order[0].setFocus()
        self.setMinimumWidth(640)

    def _values(self) -> dict[str, str]:
        return {
            key: (one.text() if isinstance(one, QLineEdit) else one.toPlainText()).strip()
            for key, one in self.inputs.items()
        }


def _input(field: Field, value: str) -> QLineEdit | QPlainTextEdit:
    made: QLineEdit | QPlainTextEdit
    if field.lines:
        made = QPlainTextEdit(tabChangesFocus=True)
        made.setPlainText(value)
    else:
        made = Line(field.name, MAX_ENTRY)
        made.setText(value)
        if field.choices:
            made.setCompleter(
                QCompleter(field.choices, made, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive)
            )
    made.setPlaceholderText(field.hint)
    made.setAccessibleName(field.name)
    return made


def pick_vehicle(
    parent: QWidget,
    title: str,
    fleet: Fleet,
    vehicles: Sequence[Vehicle],
    row: Callable[[Vehicle], tuple[str, str, str]],
    take: Callable[[int], object],
) -> None:
    """`row` gives the name, text and tag of a Pick, and `take` gets the vehicle's id."""

    def search(typed: str) -> list[Pick]:
        wanted = {one.id for one in matching(fleet, typed)}
        return [Pick(str(one.id), *row(one)) for one in vehicles if one.id in wanted or not typed.strip()]

    Picker(parent, title, "Funkrufname, Typ oder Wache", search, lambda key: take(int(key))).open()


class ImportDialog(Dialog):
    def __init__(self, parent: QWidget, desk: Desk, source: Source, planner: district.Planner) -> None:
        super().__init__(parent, "Vorschau des Imports", "Übernehmen", self._run)
        self._desk, self._source, self._planner = desk, source, planner
        self.summary = label(wrap=True)
        self.rows = TonedRows("Änderungen", ["Was", "Name", "Einzelheiten"])
        self.replacing = QCheckBox("&Entfernen, was in der Datei fehlt")
        for widget in (self.summary, self.rows, self.replacing):
            self.body.addWidget(widget)
        self.replacing.toggled.connect(self._show)
        size_to(self, 900, 540)
        self._show()
        self.ok.setFocus()  # Abbrechen would get it, and Enter would drop the import.

    def _show(self) -> None:
        rows: list[tuple[str, str, str]] = []
        try:
            plan = district.preview(
                self._desk.seat.view, self._planner, self._source, self.replacing.isChecked()
            )
        except UserError as error:
            self.fault.say(Notice(str(error), "danger"))
            self.summary.setText(self._source.name)
        else:
            self.fault.say()
            self.summary.setText(f"{self._source.name}: {plan.summary}. Gelesene Zeilen: {plan.imported}.")
            rows = [("Hinweis", "", warning) for warning in plan.warnings]
            rows += [(change.action, change.name, change.detail) for change in plan.changes]
        self.ok.setEnabled(not self.fault.text())
        tones = [({"Hinweis": "warning", "entfernt": "danger"}.get(row[0], ""),) for row in rows]
        self.rows.show_rows(rows, range(len(rows)), tones)

    def _run(self) -> None:
        session = self._desk.session
        replacing, now = self.replacing.isChecked(), session.now()
        plan = self._desk.write(
            lambda store: district.run_import(store, self._planner, self._source, replacing, now)
        )
        session.notify(f"Übernommen: {plan.summary}.")
