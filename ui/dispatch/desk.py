"""What the panes of the workspace show: one state, read from the store after every change."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from core.errors import UserError
from core.fleet.model import Fleet
from core.fleet.proposal import Edits, Proposal
from core.fleet.storage import load_fleet
from core.incidents import actions, journal, storage
from core.incidents.model import UNSAVED, Incident
from core.incidents.units import proposal_for
from core.store import Store, StoreError, StoreLocked
from ui.shell.session import Session

SHOWN_CLOSED = 200
_SHOWN_ENTRIES = 200
_SAVE_AFTER_MS = 700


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
        self.with_closed = False
        # What the store has refused so far. It stays on screen and can be printed.
        self.unsaved: dict[int, Incident] = {}
        self.typed: dict[int, dict[str, str]] = {}
        self._stored: list[Incident] = []
        self._selected: int | None = None
        self._edits: dict[int, Edits] = {}
        self._unsettled: set[int] = set()
        self._saver = QTimer(self, singleShot=True, interval=_SAVE_AFTER_MS)
        self._saver.timeout.connect(lambda: self.save_typed(finished=False))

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
                self._stored += storage.closed_incidents(store, SHOWN_CLOSED) if self.with_closed else []
        except StoreError as error:  # The last state stays, under the window's banner.
            self.session.report_problem(error)
        self._derive()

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
        with self.writing() as store:
            number = self._selected = actions.open_incident(store, incident, self.session.now())
            self._edits[number] = self._edits.pop(incident.id, Edits())
            del self.unsaved[incident.id]
            self.typed.pop(incident.id, None)
        self.reload()
        return number

    def discard(self, key: int) -> None:
        del self.unsaved[key]
        self.typed.pop(key, None)
        self._derive()

    @property
    def edits(self) -> Edits:
        return self._edits.get(self.incident().id, Edits())

    def edit(self, edits: Edits) -> None:
        self._edits[self.incident().id] = edits
        self._derive()

    def refill(self, number: int, *avoided: int) -> None:
        """For a new need. Vehicles that the dispatcher took away are not proposed again, but others are."""
        old = self._edits.get(number, Edits())
        self._edits[number] = Edits(old.added, avoided=old.avoided | old.removed | set(avoided))

    def type_into(self, fields: dict[str, str]) -> None:
        self.typed.setdefault(self.incident().id, {}).update(fields)
        if not self._saver.isActive():  # Further keys do not put it off.
            self._saver.start()
        self._derive()

    def save_typed(self, finished: bool = True) -> None:
        """With `finished`, the fields go into the journal too."""
        self._saver.stop()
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

    def _save_fields(self, number: int, finished: bool) -> None:
        with self.writing() as store:
            with store.transaction():
                for field, text in self.typed.get(number, {}).items():
                    actions.save_field(store, number, field, text)
                if finished:
                    actions.settle_fields(store, number, self.session.now())
            self.typed.pop(number, None)
            (self._unsettled.discard if finished else self._unsettled.add)(number)

    def _derive(self) -> None:
        self.incidents = [
            replace(one, **self.typed[one.id]) if one.id in self.typed else one  # type: ignore[arg-type]
            for one in (*self.unsaved.values(), *self._stored)
        ]
        first = self.incidents[0] if self.incidents else None
        current = self.current = next((one for one in self.incidents if one.id == self._selected), first)
        self._selected = current.id if current else None
        self.proposal = proposal_for(self.fleet, current, self.edits) if current else None
        self.entries = []
        with suppress(StoreError):
            store = self.session.store
            self.entries = (
                journal.entries(store, current.id) if current else journal.latest(store, _SHOWN_ENTRIES)
            )
        self.changed.emit()
