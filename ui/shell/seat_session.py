"""A window as a seat: its name, its stores and settings, and its steps."""

import json
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from core.incidents.counts import count_left_steps
from core.seats import identity
from core.store import Author, Store, StoreError, StoreLocked, location, settings

if TYPE_CHECKING:
    from core.seats.context import Kind
    from core.seats.outbox import Outbox
    from core.seats.seat import Seat
    from core.store.mirror import MirroredStore

Result = TypeVar("Result")
_BRIEF_SECONDS = 0.02


class SeatSession(QObject):
    seat_changed = Signal()  # the seat's view, its link or its author, by anything but its own step
    stepped = Signal()
    notified = Signal(str)
    problem_changed = Signal()
    _woken = Signal()  # from the seat's threads

    def __init__(
        self, folder: Path, clock: Callable[[], datetime] | None, server: str | None, seat: str | None
    ) -> None:
        super().__init__()
        self.now = clock or self._server_time
        self._offset = timedelta()
        self._outbox: Outbox | None = None
        self._seat: Seat | None = None
        self.closed = False
        self.given_name = identity.given_name(seat)
        self._claim = identity.claim(folder, self.given_name)
        self._prefix = "" if self._claim.key == identity.FIRST else f"seat.{self._claim.key}."
        # `local` has the seat's own data. `store` has the shared data, and is the same without a server.
        self.store = self.local = Store.open(folder, self.now(), tolerant=True)
        self.problem: StoreError | None = self.local.problem
        self._settings: dict[str, str] = {}
        self._read_settings()
        self.server = self._open_mirror(server)
        self.author = Author(self.given_name or self.setting("name", "") or self._default_name())
        self._woken.connect(self.catch_up, Qt.ConnectionType.QueuedConnection)

    @property
    def outbox(self) -> "Outbox":
        if self._outbox is None:
            from core.seats.outbox import Outbox

            self._outbox = Outbox(self.local.again(), self._claim.key, bool(self.server), self._wake)
        return self._outbox

    @property
    def seat(self) -> "Seat":
        """Started on first use, since taking a call needs none of it."""
        if self._seat is None:
            from core.seats.seat import Seat

            self._seat = Seat(self.local, self.server, self.outbox, self._claim.key, self.now, self._wake)
            self._seat.author = self.author
        return self._seat

    @property
    def seat_key(self) -> str:
        """No other window on this data folder has it."""
        return self._claim.key

    def resume(self) -> None:
        """Soon after the start: a server is followed, and steps that were left waiting are handed over."""
        with suppress(StoreError), self.local.impatient(_BRIEF_SECONDS):
            if not self.closed and (self.server or count_left_steps(self.local)):
                self.seat.courier.wake()

    def do(self, kind: "Kind", ref: int | None, **arguments: Any) -> str:
        said = self.seat.do(kind, ref, **arguments)
        self.stepped.emit()
        return said

    def catch_up(self) -> None:
        if self.closed:
            return
        if self._seat:
            for refusal in self._seat.catch_up():
                self.notify(refusal)
        self.report_problem(self._disk_problem())
        self.seat_changed.emit()

    def settle(self, seconds: float = 5.0) -> bool:
        """Waits until the shared store has this seat's steps and its own disk its settings, or they fail."""
        if self._seat:
            settled = self._seat.settle(seconds)
        else:
            settled = self._outbox is None or self._outbox.flush(seconds)
        self.catch_up()
        return settled

    def read_shared(self, read: Callable[[Store], Result]) -> Result:
        """It neither waits nor starts the seat: a locked file raises a StoreError."""
        if self._seat:
            return read(self._seat.view)
        with self.store.impatient(0):
            return read(self.store)

    def link_trouble(self) -> str:
        """Why this seat is cut off from the others; empty if it is not."""
        if self._seat is None or (self.problem and not self.server):  # The other banner says it.
            return ""
        if cause := self._seat.cut_off():
            waiting = len(self.outbox.waiting())
            said = f"{cause} Sie arbeiten allein weiter: Sprechen Sie Fahrzeuge ab."
            return said + f" Wartende Schritte: {waiting}." * bool(waiting)
        if backlog := self._seat.backlog():
            return (
                f"Noch {backlog} Schritte werden übergeben. Erst danach sehen Sie die anderen Plätze wieder."
            )
        return ""

    def sign_on(self, name: str, initials: str) -> None:
        """The initials are not stored: after a restart, someone else may sit here."""
        name = identity.checked("Der Name des Platzes", name, identity.MAX_NAME) or self._default_name()
        initials = identity.checked("Das Kürzel", initials, identity.MAX_INITIALS)
        if name != self.author.seat:
            self.remember("name", name)
        self.author = Author(name, initials)
        if self._seat:
            self._seat.author = self.author
        self.seat_changed.emit()

    def notify(self, text: str) -> None:
        self.notified.emit(text)

    def setting(self, key: str, default: Any = None) -> Any:
        """This seat's value, if it is of the default's type. A new seat takes the first one's catalog."""
        text = self._settings.get(self._prefix + key) or self._settings.get(key if key == "catalog" else "")
        try:
            value = json.loads(text or "null")
        except ValueError:
            return default
        return (
            default if value is None or (default is not None and type(value) is not type(default)) else value
        )

    def remember(self, key: str, value: object) -> bool:
        """Saves a setting now if it can, else later. A failure shows in the window's banner."""
        if self._outbox and self._prefix + key in self._outbox.unwritten_settings():
            self.remember_soon(key, value)
            return self._outbox.flush(0.5)
        if self._settings.get(self._prefix + key) != json.dumps(value):
            try:
                with self.local.impatient(_BRIEF_SECONDS):
                    settings.set(self.local, self._prefix + key, value)
            except StoreError as error:
                if not isinstance(error, StoreLocked):  # A lock passes, so it gets no banner.
                    self.report_problem(error)
                if self.local.problem is None:  # or it would overwrite what a restore brings back
                    self.remember_soon(key, value)
                return False
            self._settings[self._prefix + key] = json.dumps(value)
            self.report_problem(self._disk_problem())
        return True

    def remember_soon(self, key: str, value: object) -> None:
        """For what is being typed: it never waits. None deletes the setting."""
        self._settings[self._prefix + key] = json.dumps(value)
        self.outbox.remember(self._prefix + key, value)

    def report_problem(self, problem: StoreError | None) -> None:
        if str(problem) != str(self.problem):
            self.problem = problem
            self.problem_changed.emit()

    def close(self) -> None:
        if not self.closed:
            self.closed = True
            if self._seat:
                self._seat.close()
            if self._outbox:
                self._outbox.close()
        self.store.close()
        self.local.close()
        self._claim.release()

    def _wake(self) -> None:
        if not self.closed:
            with suppress(RuntimeError):  # The program is ending.
                self._woken.emit()

    def _server_time(self) -> datetime:
        measured = self._seat.courier.clock_offset if self._seat else None
        return datetime.now(UTC) + (self._offset if measured is None else measured)

    def _default_name(self) -> str:
        """Seats on other computers cannot be counted, so the computer's name tells them apart."""
        number = self._claim.key
        if self.server:
            return identity.host_name() + f" {number}" * (number != identity.FIRST)
        return f"Platz {number}"

    def _open_mirror(self, given: str | None) -> "MirroredStore | None":
        if not (url := location.server_url(self.local, given)):
            return None
        from core.store.mirror import MirroredStore

        self.store = mirror = MirroredStore(self.local.folder, url)
        with suppress(StoreError):  # The banner says so once the seat has tried.
            if not mirror.path.exists():  # or the centre's own catalog would be missing
                mirror.refresh()
            self._offset = mirror.clock_offset()
        return mirror

    def _disk_problem(self) -> StoreError | None:
        found: list[Exception | None] = [self.local.problem, self._outbox.problem if self._outbox else None]
        if self._seat and not self.server:
            found.append(self._seat.courier.problem)
        return next(
            (one for one in found if isinstance(one, StoreError) and not isinstance(one, StoreLocked)), None
        )

    def _read_settings(self) -> None:
        try:
            self._settings = settings.texts(self.local)
        except StoreError as error:
            self.report_problem(error)
        unwritten = self._outbox.unwritten_settings() if self._outbox else {}
        self._settings |= {key: json.dumps(value) for key, value in unwritten.items()}
