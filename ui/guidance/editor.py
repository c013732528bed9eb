"""Where a centre words its guidance, and approves it."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtCore import QDate, QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QDateEdit, QDialog, QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from core.errors import UserError
from core.guidance import editing, storage
from core.guidance.model import Step
from core.guidance.templates import templates
from ui.guidance.step_form import StepForm
from ui.shell import widgets
from ui.shell.session import Session
from ui.shell.table import RowsView
from ui.shell.widgets import button, label


class GuidanceEditor(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Anleitungen bearbeiten und freigeben")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session, self._book = session, storage.book(session.store)
        self.seen = self.edited = next(iter(self._book.values()))
        self.titles, self.standing, self.message = QComboBox(), label(bold=True), label(wrap=True)
        self.steps, self.form = RowsView("Schritte", ["Nr.", "Vorlesen"]), StepForm()
        today = QDate(*session.now().astimezone().timetuple()[:3])
        self.name, self.day = QLineEdit(maxLength=storage.MAX_NAME), QDateEdit(today)
        self.name.setPlaceholderText("Name und Funktion")
        self.day.setDisplayFormat("dd.MM.yyyy")
        self.day.setMaximumDate(today)
        self._withdraw = button("Freigabe aufheben", self.withdraw)
        self._lay_out()
        self.titles.activated.connect(self._turn)
        self.steps.selectionModel().currentRowChanged.connect(self._show_step)
        self.form.edited.connect(self._step_edited)
        widgets.size_to(self, 1180, 660)
        self._load(self.seen.id)

    def add_step(self) -> None:
        self.edited, new = editing.with_step_after(self.edited, self.steps.current_key())
        self._list(new)
        self.form.say.setFocus()

    def remove_step(self) -> None:
        row = self.steps.currentIndex().row()
        try:
            self.edited = editing.without_step(self.edited, self.steps.current_key())
        except UserError as refusal:
            self.message.setText(f"⚠ {refusal}")
        else:
            self._list(self.edited.steps[max(row - 1, 0)].id)

    def save(self) -> bool:
        return self._write(partial(storage.save, self._session.store, self.edited, self.seen), "Gespeichert.")

    def approve(self) -> None:
        """What is approved is what is on screen."""
        day = self.day.date()
        if not self.name.text().strip():
            self.name.setFocus()  # The refusal will ask for it.
        if self.edited == self.seen or self.save():
            when = date(day.year(), day.month(), day.day())
            write = partial(storage.approve, self._session.store, self.seen, self.name.text(), when)
            self._write(write, "Freigegeben. Jede Änderung hebt die Freigabe auf.")

    def withdraw(self) -> None:
        if self.edited == self.seen or self.save():
            self._write(
                partial(storage.withdraw, self._session.store, self.seen), "Die Freigabe ist aufgehoben."
            )

    def reset(self) -> None:
        question = f"Ihre Fassung von „{self.seen.title}“ und deren Freigabe gehen verloren."
        if self.edited == templates()[self.seen.id] or widgets.confirm(self, question, "Zurücksetzen"):
            self._write(partial(storage.reset, self._session.store, self.seen), "Es gilt die Vorlage.")

    def reject(self) -> None:
        if self._may_leave():
            super().reject()

    def _may_leave(self) -> bool:
        if self.edited == self.seen:
            return True
        answer = widgets.choose(self, f"„{self.seen.title}“ ist geändert.", ["Speichern", "Verwerfen"])
        return answer == 1 or (answer == 0 and self.save())

    def _turn(self) -> None:
        wanted = self.titles.currentData()
        if self._may_leave():
            self._load(wanted)
            self.message.clear()
        else:
            self.titles.setCurrentIndex(self.titles.findData(self.seen.id))

    def _write(self, write: Callable[[], None], done: str) -> bool:
        """After a refusal the fields keep what was typed."""
        try:
            write()
        except UserError as refusal:
            self.message.setText(f"⚠ {refusal}")
            return False
        self._session.announce_change()
        self._load(self.seen.id, self.steps.current_key())
        self.message.setText(done)
        return True

    def _load(self, guidance_id: str, step_id: str = "") -> None:
        self._book = storage.book(self._session.store)
        self.seen = self.edited = self._book[guidance_id]
        self.titles.clear()
        for one in self._book.values():
            self.titles.addItem(one.title + " (freigegeben)" * bool(one.approval), one.id)
        self.titles.setCurrentIndex(self.titles.findData(guidance_id))
        self._list(step_id)

    def _list(self, step_id: str) -> None:
        self._show_rows(step_id)
        self._show_step()

    def _show_rows(self, step_id: str) -> None:
        steps = self.edited.steps
        keys = [step.id for step in steps]
        with QSignalBlocker(self.steps.selectionModel()):
            self.steps.set_rows([(str(number), step.say) for number, step in enumerate(steps, 1)], keys)
            self.steps.select(step_id if step_id in keys else keys[0])
        is_changed = self.edited != self.seen
        changed = "Geändert" + ": Speichern hebt die Freigabe auf" * bool(self.seen.approval)
        self.standing.setText(changed if is_changed else self.seen.standing)
        self._withdraw.setEnabled(self.seen.approval is not None)

    def _show_step(self) -> None:
        if key := self.steps.current_key():
            self.form.show_step(self._book, self.edited, self.edited.step(key))

    def _step_edited(self, step: Step) -> None:
        self.edited = editing.with_step(self.edited, step)
        self._show_rows(step.id)

    def _lay_out(self) -> None:
        self.titles.setAccessibleName("Anleitung")
        self.titles.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.titles.setMaxVisibleItems(25)
        self.name.setAccessibleName("Freigegeben von")
        self.day.setAccessibleName("Freigegeben am")
        left, middle, column = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        column.addLayout(_row(self.titles, None, self.standing))
        column.addLayout(middle, 1)
        middle.addLayout(left, 2)
        left.addWidget(self.steps)
        left.addLayout(
            _row(button("Schritt &danach", self.add_step), button("Schritt &löschen", self.remove_step), None)
        )
        middle.addWidget(self.form, 3)
        column.addWidget(self.message)
        approval = (
            label("Freigabe durch"),
            self.name,
            label("am"),
            self.day,
            button("&Freigeben", self.approve),
        )
        ending = (
            button("Zur Vorlage …", self.reset),
            button("&Speichern", self.save),
            button("Schließen", self.reject),
        )
        column.addLayout(_row(*approval, self._withdraw, None, *ending))


def _row(*parts: QWidget | None) -> QHBoxLayout:
    """None is a gap that takes the spare room."""
    row = QHBoxLayout()
    for part in parts:
        if part is None:
            row.addStretch()
        else:
            row.addWidget(part)
    return row
