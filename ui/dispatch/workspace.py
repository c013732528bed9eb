"""The Einsätze workspace: table, current incident and status board side by side."""

from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from core.call.state import Call
from core.incidents.intake import call_from_search
from core.places.model import Match
from ui.dispatch import commands, queue
from ui.dispatch.board import BoardPane
from ui.dispatch.calls import Calls
from ui.dispatch.chain_actions import ChainActions
from ui.dispatch.checklist import ChecklistPane
from ui.dispatch.columns import Columns
from ui.dispatch.course_actions import CourseActions
from ui.dispatch.desk import Desk
from ui.dispatch.incident_pane import IncidentPane
from ui.dispatch.jobs import Jobs
from ui.dispatch.lists import DELETE
from ui.dispatch.map_pane import MapPane
from ui.dispatch.office import Office
from ui.dispatch.place_actions import PlaceActions
from ui.dispatch.unit_actions import UnitActions
from ui.shell.session import Session
from ui.shell.workspace import Listener, Workspace


class DispatchWorkspace(Workspace):
    COMMANDS = (*commands.COMMANDS, *queue.COMMANDS)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        desk = self.desk = Desk(session, self)
        self.queue, self.checklist, self.board = queue.QueuePane(desk), ChecklistPane(desk), BoardPane(desk)
        self.pane = IncidentPane(desk, lambda method: self.commands[method].trigger())
        self.place, self.chain = PlaceActions(desk, self), ChainActions(desk, self)
        self.units, self.course = UnitActions(desk, self.pane, self.place), CourseActions(desk, self.pane)
        self.jobs, self.office, self.calls = Jobs(desk, self), Office(desk, self), Calls(desk, self)
        self.map = MapPane(desk, self.place, self)
        self.columns = Columns(session, self.queue, self.map, self.pane, self.board, self.checklist)
        self.setLayout(self.columns)
        self._order_tabs()
        self.queue.table.activated.connect(self.focus_location)
        self.pane.units.typed = {
            **self.pane.units.typed,
            DELETE: self.commands["units.remove_vehicle"].trigger,
        }
        self.pane.units.activated.connect(self.commands["units.swap_vehicle"].trigger)
        self.pane.details.entries.activated.connect(self.course.correct_entry)
        for command in commands.WHILE_OPEN:
            self.commands[command.method].setAutoRepeat(False)
        desk.changed.connect(self._enable_commands)
        session.seat_changed.connect(self._store_changed)
        session.failed.connect(self._store_changed)

    def take_call(
        self,
        call: Call,
        location: str = "",
        caller: str = "",
        phone: str = "",
        place: Match | None = None,
        given: Sequence[tuple[datetime, str]] = (),
        at: datetime | None = None,
    ) -> int:
        """Opens an incident under the session's catalog, and returns its ref. The outbox has the call then.

        `given` is the guidance so far, and `at` the moment for which the chain on screen was planned.
        """
        ref = self.calls.take(
            call, {"location": location, "caller": caller, "phone": phone}, place, given, at
        )
        self.focus_location()
        QTimer.singleShot(0, self, self.focus_location)  # The caller may move the focus as it tidies up.
        self.session.notify(f"Der Einsatz ist angelegt: {self.desk.incident().heading}.")
        return ref

    def update_call(
        self,
        ref: int,
        call: Call,
        location: str = "",
        caller: str = "",
        phone: str = "",
        place: Match | None = None,
    ) -> None:
        """The same call again, after more was said."""
        self.calls.update(ref, call, {"location": location, "caller": caller, "phone": phone}, place)

    def note_guidance(self, ref: int, text: str) -> None:
        self.calls.note_guidance(ref, text)

    def new_incident(self) -> None:
        catalog = self.session.catalog
        self.chain.pick_keyword(
            catalog,
            "Neuer Einsatz",
            lambda keyword, typed: self.take_call(call_from_search(catalog, typed, keyword)),
        )

    def activated(self) -> None:
        self.desk.reload()
        (self.queue.table if self.desk.current else self.pane.start).setFocus()

    def listener(self) -> Listener:
        return self.calls.listener(self.pane.details)

    def may_close(self) -> bool:
        self.desk.save_typed()
        return True

    def focus_location(self) -> None:
        line = self.pane.form.lines["location"]
        # Tab may have selected the address, and the next key would wipe it out.
        if line.hasSelectedText() or not line.hasFocus():
            line.setFocus()
            line.end(False)

    def next_incident(self) -> None:
        self.queue.step(1)

    def previous_incident(self) -> None:
        self.queue.step(-1)

    def show_next_of(self, refs: list[int]) -> None:
        """The first of these incidents, or the one after the current one."""
        current = self.desk.ref or 0
        if refs:
            self.desk.select_ref(refs[(refs.index(current) + 1) % len(refs) if current in refs else 0])
            self.queue.table.setFocus()

    def toggle_closed(self) -> None:
        self.desk.seat.courier.want_closed()
        self.desk.with_closed = not self.desk.with_closed
        if not self.desk.with_closed and self.desk.current and self.desk.current.closed_at:
            self.desk.select_ref(None)
        self.desk.reload()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.columns.share()

    def _order_tabs(self) -> None:
        pane, form, details = self.pane, self.pane.form, self.pane.details
        order: list[QWidget] = [self.queue.filters.search, *self.queue.filters.boxes.values()]
        order += [self.queue.table, pane.start, form.lines["location"], form.zone]
        order += [form.lines["caller"], form.lines["phone"], form.urgency, form.lines["report"]]
        order += [pane.units, pane.buttons, self.checklist.tasks]
        order += [details, details.entries, details.entry, details.passed, details.chain]
        for before, after in pairwise((*order, self.board.line, self.board.rows)):
            self.setTabOrder(before, after)

    def _store_changed(self) -> None:
        """A hidden workspace catches up when it comes to the front. A backlog's batches change nothing."""
        seat = self.desk.seat
        if self.isVisible() and (seat.view.has_changes() or not seat.backlog()):
            self.desk.reload()

    def _enable_commands(self) -> None:
        incident = self.desk.current
        closed = bool(incident and incident.closed_at)
        for group, possible in (
            (commands.WITH_INCIDENT, incident is not None),
            (commands.WHILE_OPEN, incident is not None and not closed),
            (commands.WHILE_CLOSED, closed),
        ):
            for command in group:
                self.commands[command.method].setEnabled(possible)
