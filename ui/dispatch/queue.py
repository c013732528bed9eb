"""The left pane: the queue of incidents, and the current one's checklist."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.incidents import actions
from core.incidents.model import URGENCIES, Incident
from core.incidents.texts import checklist
from core.incidents.times import clock, elapsed
from ui.dispatch.desk import Desk
from ui.dispatch.lists import TonedRows
from ui.shell.widgets import label

_TICK_MS = 20_000
_FRAME = 34  # pixels of margin and scroll bar


class QueuePane(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._filling = False
        self.heading = label(bold=True, wrap=True)
        self.rows = TonedRows("Einsätze", ["Einsatz"], wrap=True)
        self._tasks_heading = label(bold=True)
        self.tasks = TonedRows("Checkliste", ["", "Aufgabe"], wrap=True)
        self.tasks.typed = {" ": self._tick}
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 4, 0, 0)
        column.setSpacing(4)
        for heading, rows, share in ((self.heading, self.rows, 3), (self._tasks_heading, self.tasks, 2)):
            rows.horizontalHeader().hide()
            column.addWidget(heading)
            column.addWidget(rows, share)
        self.rows.setShowGrid(True)
        self.rows.selectionModel().currentRowChanged.connect(self._moved)
        self.tasks.activated.connect(self._tick)
        desk.changed.connect(self._show)
        timer = QTimer(self, interval=_TICK_MS)
        timer.timeout.connect(self._show)
        timer.start()

    def step(self, by: int) -> None:
        if self.rows.keys:
            self.rows.selectRow((self.rows.currentIndex().row() + by) % len(self.rows.keys))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show()

    def _moved(self) -> None:
        if not self._filling:
            self._desk.select(self.rows.current_key())

    def _tick(self) -> None:
        desk, name = self._desk, self.tasks.current_key()
        done, number = name not in desk.incident().checked, desk.number()
        with desk.writing() as store:
            actions.tick(store, number, name, done, desk.session.now())

    def _show(self) -> None:
        desk, incidents = self._desk, self._desk.incidents
        running = [one for one in incidents if not one.closed_at]
        counts = f"{len(running)} offen, {sum(one.waiting for one in running)} wartend"
        self.heading.setText(f"{counts} (F5)" + (", mit abgeschlossenen" * desk.with_closed))
        self._filling = True
        self.rows.show_rows(
            [(self._text(one),) for one in incidents],
            [one.id for one in incidents],
            list(map(_tone, incidents)),
        )
        self.rows.select(desk.current.id if desk.current else None)
        self._filling = False
        tasks = (
            checklist(desk.fleet, desk.current, desk.proposal.needs.checklist)
            if desk.current and desk.proposal
            else []
        )
        self._tasks_heading.setText(f"Checkliste (F7): {sum(not task.done_at for task in tasks)} offen")
        self.tasks.show_rows(
            [
                (
                    "☑" if task.done_at else "☐",
                    task.text
                    + (
                        f", erledigt {clock(task.done_at)}"
                        if task.done_at
                        else f"\nTel. {task.phone}"
                        if task.phone
                        else ""
                    ),
                )
                for task in tasks
            ],
            [task.name for task in tasks],
            ["good" if task.done_at else "" for task in tasks],
        )

    def _text(self, incident: Incident) -> str:
        age = clock(incident.closed_at, "%d.%m. %H:%M") or elapsed(
            incident.opened_at, self._desk.session.now()
        )
        number = f"Nr. {incident.id}" if incident.saved else "NICHT GESPEICHERT"
        place = incident.location or incident.zone or "Einsatzort fehlt"
        lines = (
            f"{number} · {place}",
            incident.heading,
            f"{URGENCIES[incident.urgency]} · {incident.stage} · {age}",
        )
        # One line each, so that a storm night's queue stays short.
        width = self.width() - _FRAME
        return "\n".join(
            self.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, width) for line in lines
        )


def _tone(incident: Incident) -> str:
    if not incident.waiting:
        return ""
    return "danger" if incident.urgency == 1 else "warning"
