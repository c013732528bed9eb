"""What the panes of the workspace show: one state, read from the store after every change."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from core.call.steps import recommended
from core.catalog.model import Catalog
from core.errors import UserError
from core.fleet.model import Fleet
from core.fleet.proposal import Edits, Missing, Proposal
from core.fleet.storage import load_fleet
from core.incidents import actions, drafts, journal, revision, storage
from core.incidents.drafts import Draft
from core.incidents.model import UNSAVED, Incident, queue_order
from core.incidents.texts import Task, checklist
from core.incidents.units import proposal_for, shortfalls
from core.store import Store, StoreError, StoreLocked
from ui.shell.session import Session

_SHOWN_CLOSED = 200
_SHOWN_ENTRIES = 200
_SAVE_AFTER_MS = 700
_DRAFT_WAIT_SECONDS = 0.15


class Desk(QObject):
    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session = session
        self.fleet = Fleet()
        self.incidents: list[Incident] = []
        self.current: Incident | None = None
        self.proposal: Proposal | None = None
        self.entries: list[journal.Entry] = []
        self.shortfalls: dict[int, list[Missing]] = {}
        self.with_closed = False
        # What the store has refused so far. It stays on screen and can be printed.
        self.unsaved: dict[int, Incident] = {}
        self.typed: dict[int, dict[str, str]] = {}
        self._stored: list[Incident] = []
        self._selected: int | None = None
        self._drafts: dict[int | None, Draft] = {}  # only those that the store does not have yet
        self._unsettled: set[int] = set()
        self._saver = QTimer(self, singleShot=True, interval=_SAVE_AFTER_MS)
        self._saver.timeout.connect(lambda: self.save_typed(finished=False))
        # Queued, because a write that is still under way may be what ends the problem.
        session.problem_changed.connect(self._catch_up, Qt.ConnectionType.QueuedConnection)

    @contextmanager
    def writing(self) -> Iterator[Store]:
        """Every view follows, also when the action is refused because the store has moved on."""
        try:
            yield self.session.store
        except StoreError as error:
            if not isinstance(error, StoreLocked):
                self.session.report_problem(error)
            raise
        except UserError:
            self.reload()
            raise
        self.session.announce_change()

    def reload(self) -> None:
        store = self.session.store
        try:
            with store.reading():
                self.fleet = load_fleet(store)
                self._stored = storage.open_incidents(store)
                self._stored += storage.closed_incidents(store, _SHOWN_CLOSED) if self.with_closed else []
        except StoreError as error:  # The last state stays, under the window's banner.
            self.session.report_problem(error)
        self.shortfalls = shortfalls(self.fleet, self._stored)
        self._stored.sort(
            key=lambda one: (1,) if one.closed_at else (0, *queue_order(one, one.id in self.shortfalls))
        )
        self._derive()

    def step(self, by: int) -> None:
        if self.current:
            self.select(self.incidents[(self.incidents.index(self.current) + by) % len(self.incidents)].id)

    def select(self, number: int | None) -> None:
        if number != self._selected:
            self._selected = number
            self.save_typed()
            self._derive()

    def add(self, draft: Incident) -> bool:
        """True once it is on disk. Otherwise it is kept in memory, and the window's banner says why."""
        same = (
            key
            for key, old in self.unsaved.items()
            if (old.call, old.chain) == (draft.call, draft.chain) and key not in self.typed
        )
        key = next(same, min(self.unsaved, default=UNSAVED) - 1)
        self.unsaved.setdefault(key, replace(draft, id=key))
        self.select(key)
        try:
            self.number()
        except StoreError as error:
            self.session.report_problem(error)
            return False
        return True

    def incident(self) -> Incident:
        if self.current is None:
            raise UserError("Es ist kein Einsatz ausgewählt.")
        return self.current

    def number(self) -> int:
        """The current incident's number in the store, with all that was typed. It saves what is unsaved."""
        incident = self.incident()
        if incident.saved:
            self.save_typed()
            return incident.id
        return self._save_incident(incident)

    def discard(self, key: int) -> None:
        del self.unsaved[key]
        self.typed.pop(key, None)
        self._drafts.pop(key, None)
        self._derive()

    @property
    def all_saved(self) -> bool:
        return not (self.unsaved or self.typed or any(draft.entry for draft in self._drafts.values()))

    def catalog(self) -> Catalog:
        """The incident's own, whichever the window shows by now."""
        return self.session.library.catalog(self.incident().chain.catalog)

    def recommended(self) -> str | None:
        """The addition that would close a gap of the current incident."""
        if self.incident().gaps:
            with suppress(UserError):  # An own catalog or its keyword may be gone.
                return recommended(revision.assessed(self.session.store, self.catalog(), self.incident()))
        return None

    def tasks(self) -> list[Task]:
        if self.current is None or self.proposal is None:
            return []
        return checklist(self.fleet, self.current, self.proposal.needs.checklist)

    @property
    def draft(self) -> Draft:
        return self._draft_of(self._selected)

    def edit(self, edits: Edits) -> None:
        self._drafts[self._selected] = replace(self.draft, edits=edits)
        self._save_soon()
        self._derive()

    def refill(self, number: int, *avoided: int) -> None:
        draft = self._draft_of(number)
        if (edits := draft.edits.refilling(avoided)) != draft.edits:
            self._drafts[number] = replace(draft, edits=edits)
            self._save_soon()

    def type_entry(self, text: str) -> None:
        """An unsent entry stays with the incident that it was begun for."""
        self._drafts[self._selected] = replace(self.draft, entry=text)
        self._save_soon()

    def send_entry(self) -> None:
        if self.draft.entry.strip():
            number = self.number() if self.current else None
            draft = self._draft_of(number)
            with self.writing() as store:
                with store.transaction():
                    journal.note(store, number, draft.entry, self.session.now())
                    drafts.save(store, number, replace(draft, entry=""))
                self._drafts.pop(number, None)

    def type_into(self, fields: dict[str, str]) -> None:
        self.typed.setdefault(self.incident().id, {}).update(fields)
        self._save_soon()
        self._derive()

    def save_typed(self, finished: bool = True) -> None:
        """With `finished`, the fields go into the journal too."""
        self._saver.stop()
        self._save_drafts()
        for number in {*self.typed, *(self._unsettled if finished else ())}:
            if number > UNSAVED:
                try:
                    self._save_fields(number, finished)
                except StoreError:
                    pass  # The banner says so, and the text stays for the next try.
                except UserError as error:  # Another instance has closed the incident.
                    self.typed.pop(number, None)
                    self._unsettled.discard(number)
                    self.session.notify(f"Die Eingabe wurde nicht übernommen. {error}")

    def _save_incident(self, incident: Incident) -> int:
        with self.writing() as store:
            number = actions.open_incident(store, incident, self.session.now())
            if self._selected == incident.id:
                self._selected = number
            if incident.id in self._drafts:
                self._drafts[number] = self._drafts.pop(incident.id)
            del self.unsaved[incident.id]
            self.typed.pop(incident.id, None)
        self._save_drafts()
        self.reload()
        return number

    def _catch_up(self) -> None:
        """Saves what the store refused, oldest first, as soon as it works again."""
        if self.session.problem is None and not self.all_saved:
            with suppress(UserError):  # The incident still says that it is not saved.
                for incident in [one for one in self.incidents if not one.saved]:
                    self._save_incident(incident)
                self.save_typed(finished=False)

    def _save_fields(self, number: int, finished: bool) -> None:
        with self.writing() as store:
            with store.transaction():
                for field, text in self.typed.get(number, {}).items():
                    actions.save_field(store, number, field, text)
                if finished:
                    actions.settle_fields(store, number, self.session.now())
                    self._reread(number)
            self.typed.pop(number, None)
            (self._unsettled.discard if finished else self._unsettled.add)(number)

    def _reread(self, number: int) -> None:
        store, library = self.session.store, self.session.library
        catalog = storage.load_incident(store, number).chain.catalog
        with suppress(
            UserError
        ):  # An own catalog or its keyword may be gone; the text is saved all the same.
            revision.reread(store, library.catalog(catalog), number, self.session.now())

    def _draft_of(self, number: int | None) -> Draft:
        if number not in self._drafts:
            with suppress(StoreError):
                return drafts.load(self.session.store, number)
        return self._drafts.get(number, Draft())

    def _save_drafts(self) -> None:
        for number in [key for key in self._drafts if key is None or key > UNSAVED]:
            try:
                with self.writing() as store, store.impatient(_DRAFT_WAIT_SECONDS):
                    drafts.save(store, number, self._drafts[number])
                    del self._drafts[number]
            except StoreLocked:  # Typing does not wait for another instance.
                self._save_soon()
            except StoreError:
                pass  # The banner says so, and the draft stays for the next try.

    def _save_soon(self) -> None:
        if not self._saver.isActive():  # Further keys do not put it off.
            self._saver.start()

    def _derive(self) -> None:
        self.incidents = [
            replace(one, **self.typed[one.id]) if one.id in self.typed else one  # type: ignore[arg-type]
            for one in (*self.unsaved.values(), *self._stored)
        ]
        first = self.incidents[0] if self.incidents else None
        current = self.current = next((one for one in self.incidents if one.id == self._selected), first)
        self._selected = current.id if current else None
        self.proposal = proposal_for(self.fleet, current, self.draft.edits) if current else None
        self.entries = []
        with suppress(StoreError):
            store = self.session.store
            self.entries = (
                journal.entries(store, current.id) if current else journal.latest(store, _SHOWN_ENTRIES)
            )
        self.changed.emit()
