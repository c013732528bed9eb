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
from ui.dispatch import queue
from ui.dispatch.board import BoardPane
from ui.dispatch.calls import Calls
from ui.dispatch.chain_actions import ChainActions
from ui.dispatch.checklist import ChecklistPane
from ui.dispatch.columns import Columns
from ui.dispatch.commands import Do, WhileClosed, WhileOpen, WithIncident
from ui.dispatch.course_actions import CourseActions
from ui.dispatch.desk import Desk
from ui.dispatch.incident_pane import IncidentPane
from ui.dispatch.jobs import Jobs
from ui.dispatch.lists import DELETE
from ui.dispatch.map_pane import MapPane
from ui.dispatch.office import Office
from ui.dispatch.place_actions import PlaceActions
from ui.dispatch.unit_actions import UnitActions
from ui.shell.commands import Acts, listed
from ui.shell.session import Session
from ui.shell.workspace import Listener, Workspace


class DispatchWorkspace(Workspace):
    COMMANDS = listed(Do)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        desk = self.desk = Desk(session, self)
        self.queue, self.checklist, self.board = queue.QueuePane(desk), ChecklistPane(desk), BoardPane(desk)
        self.pane = IncidentPane(desk, lambda command: self.commands[command].trigger())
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
            DELETE: self.commands[Do.REMOVE_VEHICLE].trigger,
        }
        self.pane.units.activated.connect(self.commands[Do.SWAP_VEHICLE].trigger)
        self.pane.details.entries.activated.connect(self.course.correct_entry)
        for command, action in self.commands.items():
            action.setAutoRepeat(not isinstance(command, WhileOpen))
        desk.changed.connect(self._enable_commands)
        session.seat_changed.connect(self._store_changed)
        session.failed.connect(self._store_changed)

    def acts(self) -> Acts:
        return {
            Do.NEW_INCIDENT: self.new_incident,
            Do.ALARM: self.units.alarm,
            Do.ADD_VEHICLE: self.units.add_vehicle,
            Do.SWAP_VEHICLE: self.units.swap_vehicle,
            Do.REMOVE_VEHICLE: self.units.remove_vehicle,
            Do.RESET_PROPOSAL: self.units.reset_proposal,
            Do.REQUEST: self.chain.request,
            Do.REQUEST_RECOMMENDED: self.chain.request_recommended,
            Do.WITHDRAW_REQUEST: self.chain.withdraw_request,
            Do.ESCALATE: self.chain.escalate,
            Do.DEESCALATE: self.chain.deescalate,
            Do.REASSESS: self.chain.reassess,
            Do.TAKE_SUGGESTION: self.chain.take_suggestion,
            Do.SETTLE_PLACE: self.place.settle,
            Do.COPY_RADIO_TEXT: self.pane.copy_radio_text,
            Do.CLOSE_INCIDENT: self.course.close_incident,
            Do.MERGE: self.course.merge,
            Do.PLAN_JOB: self.jobs.plan,
            Do.TAKE_BACK: self.jobs.take_back,
            Do.REOPEN_INCIDENT: self.course.reopen_incident,
            Do.GUIDE: self.calls.guide,
            Do.ACKNOWLEDGE: self.desk.acknowledge,
            Do.CORRECT_ENTRY: self.course.correct_entry,
            Do.UNDO_STATUS: self.units.undo_status,
            Do.SHOW_JOBS: self.jobs.show_lists,
            Do.DELEGATE: self.jobs.delegate,
            Do.FOCUS_LOCATION: self.focus_location,
            Do.FOCUS_LINE: self.board.focus_line,
            Do.FOCUS_ENTRY: self.pane.details.focus_entry,
            Do.NEXT_TAB: self.pane.details.next_tab,
            Do.FOCUS_TABLE: self.queue.table.setFocus,
            Do.FOCUS_UNITS: self.pane.focus_units,
            Do.TOGGLE_NOTICES: self.pane.body.toggle_notices,
            Do.FOCUS_TASKS: self.checklist.tasks.setFocus,
            Do.NEXT_INCIDENT: self.next_incident,
            Do.PREVIOUS_INCIDENT: self.previous_incident,
            Do.TOGGLE_CLOSED: self.toggle_closed,
            Do.TOGGLE_MAP: self.map.toggle,
            Do.FOCUS_MAP: self.map.focus_map,
            Do.OPEN_MAP_WINDOW: self.map.open_window,
            Do.IMPORT_MAP: self.map.import_map,
            Do.EDIT_PLACES: self.map.edit_places,
            Do.PLAN_STATIONS: self.map.plan_stations,
            Do.PRINT_SHEET: self.office.print_sheet,
            Do.SAVE_SHEET: self.office.save_sheet,
            Do.HAND_BACK: self.office.hand_back,
            Do.PRINT_DIARY: self.office.print_diary,
            Do.SAVE_DIARY: self.office.save_diary,
            Do.SAVE_WHOLE_DIARY: self.office.save_whole_diary,
            Do.PRINT_HANDOVER: self.office.print_handover,
            Do.SAVE_HANDOVER: self.office.save_handover,
            Do.EXPORT: self.office.export,
            Do.EDIT_FLEET: self.office.edit_fleet,
            Do.IMPORT_VEHICLES: self.office.import_vehicles,
            Do.IMPORT_ZONES: self.office.import_zones,
            Do.TOGGLE_DEMO: self.office.toggle_demo,
            Do.SET_ERASURE: self.office.set_erasure,
            Do.FOCUS_SEARCH: self.queue.focus_search,
            Do.FOCUS_FILTERS: self.queue.focus_filters,
            Do.CLEAR_FILTERS: self.queue.clear_filters,
            Do.SEE_ALL: self.queue.see_all,
            Do.TOGGLE_WIDE: self.columns.toggle_wide,
        }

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
        possible = {
            WithIncident: incident is not None,
            WhileOpen: incident is not None and not closed,
            WhileClosed: closed,
        }
        for command, action in self.commands.items():
            if type(command) in possible:
                action.setEnabled(possible[type(command)])
