"""The thread that hands a seat's steps to the shared store, and fetches what the others did."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from threading import Event, Lock, Thread
from typing import TYPE_CHECKING

from core.library import Library
from core.seats import handover, presence
from core.seats.outbox import RETRY_SECONDS, Outbox
from core.seats.step import Step
from core.seats.view import TABLES
from core.store import Store, StoreError, StoreLocked, replication
from core.store.errors import ServerError
from core.store.replication import Closed, Delta, Position

if TYPE_CHECKING:
    from core.store.mirror import MirroredStore

_BATCH = 20
_PILE = 5  # of deltas that the view has not taken
_FILE_POLL_SECONDS, _SERVER_POLL_SECONDS = 0.1, 1.0
_GATHER_SECONDS = 0.01  # One action can be several steps, and each commit makes every seat fetch.
_CLOSED_AFTER_SECONDS, _CLOCK_SECONDS = 1.0, 5.0
_LATE = timedelta(seconds=2)
_Listen = Callable[[Callable[[], object], Callable[[], bool]], None]  # as `ServerStore.listen`


class Courier:
    def __init__(
        self,
        store: Store,
        mirror: "MirroredStore | None",
        outbox: Outbox,
        window: str,
        now: Callable[[], datetime],
        changed: Callable[[], object],
    ) -> None:
        """It takes `store` over, which is `mirror` where there is a server. Its thread calls `changed`."""
        self.problem: Exception | None = None
        self.clock_offset: timedelta | None = None
        self.viewing: tuple[str, int | None] = ("", None)  # the author, and the ref of the incident
        self.round_began: float | None = None
        self.rounds = 0
        self._closed_due: float | None = None  # while the view lacks the closed incidents
        self._store, self._mirror, self._outbox = store, mirror, outbox
        self._window, self._now, self._changed = window, now, changed
        self._library = Library(mirror.server if mirror else store)
        self._position, self._fetching = Position(), Lock()
        self._deltas: list[Delta] = []
        self._pile: list[Position] = []  # where each of the last of them begins, while one could replace them
        self._refusals: list[str] = []
        self._announced: tuple[tuple[str, int | None], datetime] = self.viewing, now()
        self._epoch, self._clock_due = "", 0.0
        self._poll_seconds = _FILE_POLL_SECONDS
        self._wake, self._stopped = Event(), Event()
        self._thread = Thread(target=self._run, name="courier", daemon=True)

    def start(self) -> None:
        if self._mirror:
            self._follow(self._mirror.server.listen, self.wake)
        self._thread.start()

    def wake(self) -> None:
        self._wake.set()

    def close(self) -> None:
        """A server that hangs is not waited for: the outbox has what is left."""
        self._stopped.set()
        self.wake()
        self._thread.join(1 if self._mirror else None)

    def take(self) -> tuple[list[Delta], list[Step], list[str]]:
        """What has been fetched, the steps that are still waiting after it, and the refusals."""
        with self._outbox.lock:
            deltas, refusals, self._deltas, self._refusals = self._deltas, self._refusals, [], []
            self._pile = []
            return deltas, self._outbox.waiting(), refusals

    def fetch_first(self, store: Store) -> None:
        """Without the closed incidents, which follow once the board is up. A waiting step may need them."""
        if not self._outbox.waiting():
            self._closed_due = time.monotonic() + _CLOSED_AFTER_SECONDS
        self.fetch(store)

    def want_closed(self) -> None:
        if self._closed_due is not None:
            self._closed_due = 0.0
            self.wake()

    def fetch(self, store: Store, handed: list[Step] | None = None) -> bool:
        """From any thread, with its own store. A step stops waiting just as its effect arrives."""
        with self._fetching:
            due = self._closed_due
            closed: Closed = "kept" if due is None else "later" if time.monotonic() < due else "now"
            with self._outbox.lock:
                # Each batch of a backlog brings its incidents whole. The view need copy them only once.
                merges = len(self._pile) > _PILE and len(self._outbox.waiting()) <= len(handed or ())
                since = self._pile[0] if merges else self._position
            delta = replication.read_changes(store, since, TABLES, closed)
            if closed == "now":
                self._closed_due = None
            with self._outbox.lock:
                if delta:
                    if merges:
                        del self._deltas[len(self._deltas) - len(self._pile) :], self._pile[:]
                    self._position = delta.position
                    self._deltas = [*([] if delta.whole else self._deltas), delta]
                    self._pile = [] if delta.whole or closed == "now" else [*self._pile, since]
                self._outbox.confirm(handed or [], self._centre())
        return bool(delta or handed)

    def _run(self) -> None:
        self._store.wait = RETRY_SECONDS
        while not self._stopped.is_set():
            if self._outbox.waiting():
                self._stopped.wait(_GATHER_SECONDS)
            self._wake.clear()
            self.round_began, before, news = time.monotonic(), str(self.problem), False
            try:
                news, self.problem = self._round(), None
            except Exception as error:  # The seat shows it, and the steps stay in the outbox.
                self.problem, self._epoch = error, ""
            if os.name == "nt" and not self._mirror:  # Windows restores no open file.
                self._store.close()
            with self._outbox.lock:
                self.round_began = None
                self.rounds += 1
                self._outbox.lock.notify_all()
            if news or before != str(self.problem):
                self._changed()
            if self.problem:
                self._stopped.wait(RETRY_SECONDS)
            elif not self._outbox.waiting():
                self._wake.wait(self._poll_seconds)
        if self.problem is None:
            with suppress(StoreError):  # It goes stale by itself.
                self.viewing = ("", None)
                self._announce()
        self._store.close()

    def _round(self) -> bool:
        shared = self._library.store
        steps = new = self._outbox.waiting()
        if self._mirror:
            self._check_server()
        if len(steps) > _BATCH:  # After a restart, most of the outbox may have arrived long ago.
            new = handover.not_applied(shared, steps)
            later = {step.uid for step in new[_BATCH:]}
            steps = [step for step in steps if step.uid not in later]
        self._hand_over(new[:_BATCH])
        self._announce()
        if self._mirror:
            try:
                self._mirror.refresh(self.clock_offset)
            except (ServerError, StoreLocked):
                raise
            except StoreError:  # The seat's own disk fails, which the outbox reports. The server still works.
                return self.fetch(shared, steps)
        return self.fetch(self._store, steps)

    def _check_server(self) -> None:
        """Reads its clock. One that has taken another's place gets the confirmed steps that it lacks."""
        shared = self._library.store
        if shared.epoch() == self._epoch and time.monotonic() < self._clock_due:
            return
        with shared.reading():
            self.clock_offset = shared.now() - datetime.now(UTC)
            lost, epoch = self._lost() if shared.epoch() != self._epoch else [], shared.epoch()
        self._epoch, self._clock_due = epoch, time.monotonic() + _CLOCK_SECONDS
        self._hand_over(lost)
        self._outbox.found_safe()

    def _centre(self) -> str:
        return self._mirror.server.centre if self._mirror else ""

    def _lost(self) -> list[Step]:
        return handover.not_applied(self._library.store, self._outbox.recent(self._centre()))

    def _hand_over(self, steps: list[Step]) -> None:
        if not steps:
            return
        shared = self._library.store
        with shared.transaction():
            # After a failover, the steps that the former server confirmed go first.
            if self._mirror and shared.epoch() not in (self._epoch, "empty"):
                steps = [*self._lost(), *steps]
            said = [handover.apply(self._library, one, late=self._now() - one.at > _LATE) for one in steps]
        with self._outbox.lock:
            self._refusals += [line for line in said if line.startswith("KONFLIKT")]

    def _announce(self) -> None:
        viewing, now = self.viewing, self._now()
        before, at = self._announced
        if (viewing[1] or before[1]) and (viewing != before or abs(now - at) > presence.RENEWED):
            presence.announce(self._library.store, self._window, *viewing, now)
            self._announced = viewing, now

    def _follow(self, listen: _Listen, noticed: Callable[[], object]) -> None:
        """Starts the thread that hears of a server's commits. Polling then only backs it up."""
        self._poll_seconds = _SERVER_POLL_SECONDS

        def run() -> None:
            while not self._stopped.is_set():
                with suppress(StoreError):
                    listen(noticed, self._stopped.is_set)
                noticed()  # so that the seat learns at once that the server has gone
                self._stopped.wait(2 * RETRY_SECONDS)

        Thread(target=run, name="listener", daemon=True).start()
