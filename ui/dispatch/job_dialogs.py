"""The vehicles' lists of next jobs, and the choice of a batch for a local command post."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QCompleter,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QVBoxLayout,
    QWidget,
)

from core.errors import UserError
from core.fleet.model import number_text
from core.fleet.names import MAX_NAME, checked_name
from core.incidents import jobs
from core.incidents.listing import searcher
from core.incidents.model import URGENCIES, Incident
from core.incidents.texts import gist
from core.seats import kinds
from core.seats.context import Kind
from ui.dispatch.desk import Desk
from ui.dispatch.dialogs import Dialog
from ui.dispatch.line import Line
from ui.dispatch.lists import DELETE, TonedRows
from ui.shell.widgets import button, button_box, label, size_to


class JobListsDialog(QDialog):
    def __init__(self, parent: QWidget, desk: Desk, paper: Callable[[int, bool], object]) -> None:
        """`paper` gets the vehicle whose list is wanted, and whether as a PDF."""
        super().__init__(parent)
        self.setWindowTitle("Folgeaufträge")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._desk = desk
        self.rows = TonedRows("Folgeaufträge", ["Fahrzeug", "Folge", "Nr.", "Dringlichkeit", "Einsatz"])
        self.rows.typed = {DELETE: lambda: self._step(kinds.unplan_job)}
        self.rows.activated.connect(self._open)
        self._hint = label(wrap=True)
        actions: dict[tuple[str, str], Callable[[], object]] = {
            ("Früher (Strg+↑)", "Ctrl+Up"): lambda: self._step(kinds.move_job, by=-1),
            ("Später (Strg+↓)", "Ctrl+Down"): lambda: self._step(kinds.move_job, by=1),
            ("Streichen (Entf)", ""): lambda: self._step(kinds.unplan_job),
            ("Drucken (Strg+P)", "Ctrl+P"): lambda: (key := self.rows.current_key()) and paper(key[0], False),
            ("PDF (Strg+S)", "Ctrl+S"): lambda: (key := self.rows.current_key()) and paper(key[0], True),
        }
        row, close = QHBoxLayout(), button_box(QDialogButtonBox.StandardButton.Close)
        for (text, keys), action in actions.items():
            row.addWidget(button(text, action))
            if keys:
                QShortcut(QKeySequence(keys), self).activated.connect(action)
        row.addWidget(close, 1)
        close.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (label("Folgeaufträge", size=1.2, bold=True), self._hint, self.rows):
            column.addWidget(widget)
        column.addLayout(row)
        desk.changed.connect(self._show)
        size_to(self, 1000, 520)
        self._show()
        own = (key for key in self.rows.keys if desk.current and key[1] == desk.current.ref)
        self.rows.select(next(own, None))
        self.rows.take_focus()

    def _show(self) -> None:
        listed = jobs.lists(self._desk.incidents)
        rows = [
            (job.call_sign, f"{job.place}.", number_text(one.id), URGENCIES[one.urgency], gist(one))
            for job, one in listed
        ]
        self.rows.show_rows(rows, [(job.vehicle, one.ref) for job, one in listed])
        self._hint.setText(
            "Enter öffnet den Einsatz. Gedruckt wird die Liste des gewählten Fahrzeugs."
            if listed
            else "Für kein Fahrzeug ist ein Einsatz vorgemerkt."
        )

    def _open(self) -> None:
        self._desk.select_ref(self.rows.current_key()[1])
        self.accept()

    def _step(self, kind: Kind, **arguments: int) -> None:
        if key := self.rows.current_key():
            place = self.rows.currentIndex().row()
            incident = next(one for one in self._desk.incidents if one.ref == key[1])
            self._desk.do(kind, incident, vehicle=key[0], **arguments)
            if key not in self.rows.keys:
                self.rows.selectRow(min(place, len(self.rows.keys) - 1))


class BatchDialog(Dialog):
    """It lists the incidents as they were when it opened, so that no row moves under the keys."""

    def __init__(
        self, parent: QWidget, desk: Desk, hand_over: Callable[[str, Sequence[Incident]], object]
    ) -> None:
        super().__init__(parent, "An eine örtliche Befehlsstelle übergeben", "Übergeben", self._run)
        self._hand_over = hand_over
        self._incidents = {one.ref: one for one in desk.incidents if not one.closed_at}
        self._search = searcher(self._incidents.values())
        self._chosen: set[int] = set()
        self.post = Line("Befehlsstelle", MAX_NAME, "etwa: Feuerwehrhaus Nordheide")
        known = sorted({one.post for one in self._incidents.values() if one.post})
        self.post.setCompleter(
            QCompleter(known, self.post, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive)
        )
        self.query = Line("Suche", 100, "Bereich, Ort, Stichwort, Dringlichkeit oder Befehlsstelle")
        self.rows = TonedRows("Einsätze", ["Wahl", "Nr.", "Dringlichkeit", "Stand", "Einsatz"])
        self.rows.typed = {" ": self._toggle, "a": self._toggle_all}
        self._count = label()
        form = QFormLayout()
        form.addRow(label("Befehlsstelle"), self.post)
        form.addRow(label("Suche"), self.query)
        self.body.addLayout(form)
        self.body.addWidget(self.rows, 1)
        self.body.addWidget(self._count)
        self.query.textChanged.connect(self._show)
        self.rows.doubleClicked.connect(self._toggle)
        for before, after in ((self.post, self.query), (self.query, self.rows), (self.rows, self.ok)):
            self.setTabOrder(before, after)
        size_to(self, 1000, 600)
        self._show()
        self.post.setFocus()

    def _toggle(self) -> None:
        self._chosen ^= {self.rows.current_key()}
        self._show()

    def _toggle_all(self) -> None:
        shown = set(self.rows.keys)
        self._chosen = self._chosen - shown if shown <= self._chosen else self._chosen | shown
        self._show()

    def _show(self) -> None:
        shown = self._search(self.query.text())
        rows = [
            (
                "ja" * (one.ref in self._chosen),
                number_text(one.id),
                URGENCIES[one.urgency],
                f"bei {one.post}" if one.post else one.stage,
                gist(one),
            )
            for one in shown
        ]
        tones = [("good", "", "danger" * (one.urgency == 1)) for one in shown]
        self.rows.show_rows(rows, [one.ref for one in shown], tones)
        if self.rows.current_key() is None:
            self.rows.selectRow(0)
        hidden = len(self._chosen - set(self.rows.keys))
        self._count.setText(
            f"Gewählt: {len(self._chosen)}{f', davon {hidden} ausgeblendet' * bool(hidden)}. "
            "In der Liste wählt die Leertaste einen Einsatz, A alle gezeigten."
        )

    def _run(self) -> None:
        post = checked_name("Die Befehlsstelle", self.post.text())
        if not self._chosen:
            raise UserError("Es ist kein Einsatz gewählt. Wählen Sie in der Liste mit der Leertaste.")
        self._hand_over(post, [one for ref, one in self._incidents.items() if ref in self._chosen])
