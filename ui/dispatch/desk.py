"""What the panes of the workspace show, and the one way in which they change it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar, cast

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core.call.steps import recommended
from core.catalog.model import Catalog
from core.errors import UserError
from core.fleet.model import Fleet
from core.fleet.proposal import Edits, Missing, Proposal
from core.incidents import journal, revision
from core.incidents.actions import new_ref
from core.incidents.drafts import Draft, Drafts
from core.incidents.model import Incident
from core.incidents.texts import Task, checklist
from core.incidents.units import proposal_for
from core.incidents.zones import zone_given_in
from core.places.model import Match
from core.seats import kinds
from core.seats.context import Kind
from core.seats.news import News
from core.seats.picture import Picture
from core.store import Store
from ui.dispatch.locator import Locator
from ui.dispatch.typed_fields import TypedFields
from ui.shell.session import Session
from ui.shell.tasks import run_to_the_end

Result = TypeVar("Result")
_SHOWN_ENTRIES = 200


class Desk(QObject):
    changed = Signal()
    typed_into = Signal()  # only the text of the current incident's fields has changed

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self.session, self.seat = session, session.seat
        self.incidents: list[Incident] = []
        self.current: Incident | None = None
        self.proposal: Proposal | None = None
        self.entries: list[journal.Entry] = []
        self.news = News()
        self.with_closed = False
        self.listed: set[int] = set()  # the refs that the table's filters let pass
        self.foreign = False  # while `changed` tells of what came from elsewhere
        self._parent = parent
        self._picture = Picture(self.seat.view)
        self.ref: int | None = None  # of the current incident
        self.locator = Locator(session, parent)
        self._fields = TypedFields(session, self.locator, lambda: self.fleet)
        self._fields.due.connect(lambda: self.save_typed(finished=False))
        self._grounds: object = None  # all that the proposal follows from
        self.drafts = Drafts(session.setting, session.remember_soon)

    @property
    def fleet(self) -> Fleet:
        return self._picture.fleet

    @property
    def shortfalls(self) -> dict[int, list[Missing]]:
        return self._picture.shortfalls

    def do(self, kind: Kind, incident: Incident | None, **arguments: Any) -> str:
        """Takes a step, after what has been typed. Returns its line for the status bar."""
        self._flush(finished=incident is not None)
        try:
            return self.session.do(kind, incident.ref if incident else None, **arguments)
        finally:
            self._derive()

    def write(self, change: Callable[[Store], Result]) -> Result:
        """For the fleet and the centre's settings, which wait for the shared store in a thread."""
        self._flush(finished=True)
        store, seat = self.session.store.again(), self.seat
        store.author = seat.author

        def work() -> Result:
            with store:
                seat.settle(2)
                result = change(store)
                seat.courier.fetch(store)
                return result

        try:
            return run_to_the_end(self._parent, "Wird gespeichert …", work)
        finally:
            self.session.announce_change()
            self.session.catch_up()
            self.locator.settle()
            self.reload()

    def reload(self) -> None:
        """Shows what came from elsewhere, and marks what that changed in the current incident."""
        before = (self.current, self.proposal)
        self._compute()
        self.news.notice(*before, self.current, self.proposal)
        self.foreign = True
        try:
            self.changed.emit()
        finally:
            self.foreign = False
        self._hand_in_unsent()

    def show_own_steps(self) -> None:
        """After steps that went past `do`. Unlike `reload`, it marks nothing."""
        self._derive()

    def acknowledge(self) -> None:
        """First the changes, then one conflict at a time."""
        if self.news.lines(self.current, self.proposal):
            self.news = News()
            self._derive()
        elif self.current and self.current.conflicts:
            shown = self.current.conflicts[0]
            self.do(kinds.settle_conflict, self.current, subject=shown.subject, shown=shown.text)

    def select_ref(self, ref: int | None) -> None:
        """None takes the first of the queue."""
        if ref != self.ref:
            self._flush(finished=True)
            self.ref, self.news = ref, News()
            self._derive()

    def add(self, draft: Incident) -> int:
        """Returns its ref."""
        self._flush(finished=True)
        self.session.do(kinds.open_incident, ref := new_ref(), record=kinds.incident_record(draft))
        self.select_ref(ref)
        return ref

    def incident(self) -> Incident:
        if self.current is None:
            raise UserError("Es ist kein Einsatz ausgewählt.")
        return self.current

    def running(self) -> tuple[Incident, Proposal]:
        incident = self.incident()
        assert self.proposal is not None
        return incident, self.proposal

    def unsaved(self) -> set[int | None]:
        """The refs of the incidents with steps that no disk has taken."""
        outbox = self.seat.outbox
        return {step.incident for step in outbox.unsaved()} if outbox.problem else set()

    def catalog(self) -> Catalog:
        """The incident's own, whichever the window shows by now."""
        wanted = self.incident().chain.catalog
        if wanted == self.session.catalog.id:
            return self.session.catalog
        return self.seat.view.library.planned(wanted)

    def recommended(self) -> str | None:
        """The addition that would close a gap of the current incident."""
        if self.incident().gaps:
            with suppress(UserError):  # An own catalog or its keyword may be gone.
                return recommended(revision.assessed(self.seat.view, self.catalog(), self.incident()))
        return None

    def tasks(self) -> list[Task]:
        if self.current is None or self.proposal is None:
            return []
        return checklist(self.fleet, self.current, self.proposal.needs.checklist)

    @property
    def draft(self) -> Draft:
        return self.drafts[self.ref]

    def edit(self, edits: Edits, incident: Incident | None = None) -> None:
        """Changes the proposal of that incident, or of the current one."""
        ref = (incident or self.incident()).ref
        self.drafts[ref] = replace(self.drafts[ref], edits=edits)
        if incident is None:
            self.news.forget("picks")
        self._derive()

    def refill(self, incident: Incident, *avoided: int) -> None:
        self.edit(self.drafts[incident.ref].edits.refilling(avoided), incident)

    def send_entry(self) -> None:
        if (draft := self.draft).entry.strip():
            self._flush(finished=True)
            self.session.do(kinds.note, self.ref, typed=draft.entry, dictated=draft.dictated)
            self.drafts[self.ref] = draft.typed("")
            self._derive()

    def hand_in_unsent(self, ref: int) -> None:
        """A closed incident keeps no draft, which erasure could not reach."""
        if (draft := self.drafts[ref]).entry.strip():
            self.session.do(kinds.note, ref, typed=draft.entry, unsent=True, dictated=draft.dictated)
        self.drafts[ref] = Draft()

    def type_into(self, fields: dict[str, str]) -> None:
        for name, text in fields.items():
            self._fields.add(self.incident(), name, text)
        self.current = replace(self.incident(), **cast(dict[str, Any], fields))
        self.typed_into.emit()

    def type_location(self, text: str, chosen: Match | None = None) -> None:
        """The place follows at the next pause, and at once if the text has come to name a zone."""
        before = self.incident().location
        self.type_into({"location": text})
        self._fields.locate_soon(chosen)
        if chosen or zone_given_in(self.fleet, text) != zone_given_in(self.fleet, before):
            self.save_typed(finished=False)

    def put_place(self, text: str, match: Match | None) -> None:
        self.type_into({"location": text})
        self._fields.settle_place(self.incident(), match)
        self.save_typed()

    def save_typed(self, finished: bool = True) -> None:
        """With `finished`, the fields go into the journal too."""
        if self._flush(finished):
            self._derive()

    def _flush(self, finished: bool) -> bool:
        return self.current is not None and self._fields.flush(self.current, finished)

    def _hand_in_unsent(self) -> None:
        """Of the incidents that another seat has closed, once this one has moved on."""
        for ref in self._picture.closed_refs() - {self.ref}:
            if self.drafts[ref] != Draft():
                self.hand_in_unsent(ref)

    def _derive(self) -> None:
        self._compute()
        self.changed.emit()

    def _compute(self) -> None:
        view = self.seat.view
        self._picture.update()
        self.incidents = self._picture.queue(self.with_closed, self.ref)
        current = next((one for one in self.incidents if one.ref == self.ref), None)
        if current is None:
            if self.ref is not None and self.current and self.current.ref == self.ref:
                self.session.notify(f"{self.current.name} ist nicht mehr im Datenbestand.")
            self._fields.forget()
            self.news = News()
            # A begun entry for the centre's journal must not slide into an incident that appears.
            if self.ref is not None or not self.drafts[None].entry:
                listed = (one for one in self.incidents if one.ref in self.listed)
                current = next(listed, next(iter(self.incidents), None))
        self.ref = current.ref if current else None
        self.current = current and self._fields.over(current)
        one = self.current
        asked = one and (one.chain, one.zone, one.place, one.units, one.asked_after, one.planned)
        grounds = self.fleet, asked, self.draft.edits
        if grounds != self._grounds:
            self.proposal = proposal_for(self.fleet, one, self.draft.edits) if one else None
            self._grounds = grounds
        self.entries = journal.entries(view, current.id) if current else journal.latest(view, _SHOWN_ENTRIES)
        self.seat.look_at(self.ref)
