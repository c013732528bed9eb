"""One seat at work. All its methods belong to one thread, and only those that say so wait."""

import json
import os
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from typing import TYPE_CHECKING, Any

from core.seats import presence
from core.seats.context import Kind
from core.seats.courier import Courier
from core.seats.identity import host_name
from core.seats.outbox import Outbox
from core.seats.step import Step
from core.seats.view import View
from core.store import Author, Store, StoreError, StoreLocked

if TYPE_CHECKING:
    from core.store.mirror import MirroredStore

_FIRST_READ_SECONDS = 0.15
_BACKLOG = 100
_SILENCE_SECONDS, _LOCKED_SECONDS = 5.0, 2.0


class Seat:
    def __init__(
        self,
        local: Store,
        mirror: "MirroredStore | None",
        outbox: Outbox,
        key: str,
        now: Callable[[], datetime],
        changed: Callable[[], object] = lambda: None,
        courier: Callable[..., Courier] = Courier,
    ) -> None:
        """`changed` is called from another thread when `catch_up` has something to do."""
        self.view, self.outbox, self.now = View(), outbox, now
        self.author = Author()
        self._store = mirror or local
        self._window = f"{host_name()} {local.folder} {key}"
        self._shown: list[str] = []  # the waiting steps that the view holds
        self._is_behind = False
        twin = mirror.again() if mirror else None
        self.courier = courier(twin or local.again(), twin, outbox, self._window, now, changed)
        with suppress(StoreError), self._store.impatient(_FIRST_READ_SECONDS):  # or the courier brings it
            self.courier.fetch_first(self._store)
        self.catch_up()
        self.courier.start()

    def do(self, kind: Kind, ref: int | None, **arguments: Any) -> str:
        """Shows a step at once and sends it on its way. One that does not apply raises a UserError."""
        stored = json.loads(json.dumps(arguments))  # It runs now as it will after a restart.
        step = Step(os.urandom(16).hex(), kind.__name__, self.now(), self.author, ref, stored)
        said = self.view.attempt(step)
        self._shown.append(step.uid)
        self.outbox.add(step)
        self.courier.wake()
        return said

    def catch_up(self) -> list[str]:
        """Brings what has been fetched into the view. Returns the refusals of this seat's steps."""
        if self._shown and self.backlog():  # The view would redo them all after each batch.
            return []
        deltas, waiting, refusals = self.courier.take()
        uids = [step.uid for step in waiting]
        if deltas or uids != self._shown:
            self.view.rebase(deltas, waiting)
            self._shown = uids
        return refusals

    def backlog(self) -> int:
        """How many steps are left of a long hand-over. The view stays as it is until the last has gone."""
        waiting = len(self.outbox.waiting())
        self._is_behind = self.courier.problem is None and waiting > (0 if self._is_behind else _BACKLOG)
        return waiting if self._is_behind else 0

    def look_at(self, ref: int | None) -> None:
        if self.courier.viewing != (viewing := (str(self.author), ref)):
            self.courier.viewing = viewing
            self.courier.wake()

    def others_at(self, ref: int) -> list[str]:
        return list(self.viewers().get(ref, ()))

    def viewers(self) -> dict[int, tuple[str, ...]]:
        return presence.others(self.view, self._window, self.now())

    @property
    def silent(self) -> bool:
        """The shared store has not answered for seconds, without saying why."""
        began = self.courier.round_began
        return began is not None and time.monotonic() - began > _SILENCE_SECONDS

    def cut_off(self) -> str:
        """Why steps do not reach the shared store; empty if they do. A short lock is not worth a word."""
        problem, waiting = self.courier.problem, self.outbox.waiting()
        if isinstance(problem, StoreLocked):
            overdue = waiting and (self.now() - waiting[0].at).total_seconds() > _LOCKED_SECONDS
            return "Der Datenbestand ist von anderer Stelle gesperrt." if overdue else ""
        if problem:
            return (
                str(problem)
                if isinstance(problem, StoreError)
                else f"Programmfehler {type(problem).__name__}."
            )
        return "Der Datenbestand antwortet nicht." if self.silent else ""

    def settle(self, seconds: float = 5.0) -> bool:
        """Waits until all is handed over and fetched, or has failed anew. Any thread may call it."""
        courier, outbox = self.courier, self.outbox
        courier.want_closed()
        with outbox.lock:
            wanted = courier.rounds + (1 if courier.round_began is None else 2)

            def settled() -> bool:
                if courier.rounds < wanted:
                    courier.wake()
                    return False
                failed = courier.problem is not None and not isinstance(courier.problem, StoreLocked)
                return failed or not outbox.waiting()

            outbox.lock.wait_for(settled, seconds)
        return outbox.flush(seconds) and not outbox.waiting()

    def close(self) -> None:
        """Waits briefly."""
        if self.courier.problem is None and not self.silent:
            self.settle(1)
        self.courier.close()
