"""A seat's steps and settings on their way to its own disk. Callers never wait: a thread writes."""

import time
from collections.abc import Callable
from threading import Condition, Thread
from typing import Any, NamedTuple

from core.seats.identity import Claim
from core.seats.step import Step, from_json, to_json
from core.store import Store, StoreError, StoreLocked, settings

RETRY_SECONDS = 0.25
# A standby that takes over may lack the last commits, so a server's steps can be handed over again.
_KEPT_SECONDS = 600.0


class _Handed(NamedTuple):
    centre: str  # whose server took the step
    kept_until: float


class Outbox:
    def __init__(self, local: Store, seat: str, for_server: bool, changed: Callable[[], object]) -> None:
        """It takes `local` over. `changed` is called from its thread."""
        self.problem: StoreError | None = None
        self.lock = Condition()
        self.stopped = False
        self._local, self._seat, self._for_server, self._changed = local, seat, for_server, changed
        self._steps: dict[str, Step] = {}
        self._done: dict[str, _Handed] = {}
        self._on_disk: dict[str, str] = {}  # with the centre, as the disk has it
        self._safe_at = 0.0  # when the server was last seen to have all that it took
        self._settings: dict[str, Any] = {}
        self._loaded = False
        self._attempts = 0
        local.wait = RETRY_SECONDS
        self._attempt(self._load)
        self._thread = Thread(target=self._run, name="outbox", daemon=True)
        self._thread.start()

    def add(self, step: Step) -> None:
        with self.lock:
            self._steps[step.uid] = step
            self.lock.notify_all()

    def remember(self, key: str, value: Any) -> None:
        """None deletes. It reaches the disk with the steps before it, never ahead of them."""
        with self.lock:
            self._settings[key] = value
            self.lock.notify_all()

    def unwritten_settings(self) -> dict[str, Any]:
        with self.lock:
            return dict(self._settings)

    def waiting(self) -> list[Step]:
        """Not yet in the shared store, oldest first."""
        with self.lock:
            return [step for uid, step in self._steps.items() if uid not in self._done]

    def unsaved(self) -> list[Step]:
        """On no disk at all."""
        with self.lock:
            return [step for step in self.waiting() if step.uid not in self._on_disk]

    def recent(self, centre: str) -> list[Step]:
        """Those that the server of that centre has taken. Another centre must never get them."""
        with self.lock:
            return [step for uid, step in self._steps.items() if centre and self._centre(uid) == centre]

    def confirm(self, steps: list[Step], centre: str) -> None:
        with self.lock:
            handed = _Handed(centre, time.monotonic() + _KEPT_SECONDS if self._for_server else 0)
            self._done |= {step.uid: handed for step in steps}
            self.lock.notify_all()

    def found_safe(self) -> None:
        """Only this lets a server's steps expire, so they outlast a failover however long it takes."""
        with self.lock:
            self._safe_at = time.monotonic()

    def flush(self, seconds: float) -> bool:
        """Waits until all is on disk, or the disk has refused it anew."""
        with self.lock:
            began = self._attempts
            self.lock.wait_for(lambda: not self._has_work() or self._failed_since(began), seconds)
            return not (self._settings or self.unsaved())

    def close(self) -> None:
        self.flush(2)
        with self.lock:
            self.stopped = True
            self.lock.notify_all()
        self._thread.join()
        if self._loaded and self.problem is None:
            self._attempt(self._write)  # Who took a step is otherwise noted only along with the next.

    def _failed_since(self, attempts: int) -> bool:
        refused = self.problem is not None and not isinstance(self.problem, StoreLocked)
        return refused and self._attempts > attempts + 1

    def _centre(self, uid: str) -> str:
        return self._done[uid].centre if uid in self._done else ""

    def _expired(self) -> set[str]:
        return {uid for uid, handed in self._done.items() if handed.kept_until <= self._safe_at}

    def _has_work(self) -> bool:
        unwritten = self._steps.keys() - self._on_disk.keys()
        return bool(not self._loaded or self._settings or unwritten or self._expired())

    def _run(self) -> None:
        while True:
            with self.lock:
                if self.problem:
                    self.lock.wait_for(lambda: self.stopped, RETRY_SECONDS)
                self.lock.wait_for(lambda: self.stopped or self._has_work(), 30)
                if self.stopped:
                    return
            before = (str(self.problem), self._loaded)
            self._attempt(self._write if self._loaded else self._load)
            if before != (str(self.problem), self._loaded):
                self._changed()

    def _attempt(self, work: Callable[[], None]) -> None:
        problem = None
        try:
            work()
        except StoreError as error:
            problem = error
        finally:
            self._local.close()  # Windows restores no open file.
        with self.lock:
            self.problem = problem
            self._attempts += 1
            self.lock.notify_all()

    def _load(self) -> None:
        """With the steps that a seat of this folder left behind and that no open window looks after."""
        sql = "SELECT seat, step, taken_by FROM outbox WHERE for_server = ? ORDER BY id"
        rows, mine = self._local.query(sql, self._for_server), {self._seat}
        for seat in {row["seat"] for row in rows} - mine:
            claim = Claim(self._local.folder, seat)
            mine |= {seat} if claim.held else set()
            claim.release()
        found = [(from_json(text), centre) for seat, text, centre in rows if seat in mine]
        with self.lock:
            self._steps, self._loaded = {step.uid: step for step, _ in found} | self._steps, True
            self._on_disk |= {step.uid: centre for step, centre in found}
            until = time.monotonic() + _KEPT_SECONDS
            self._done |= {step.uid: _Handed(centre, until) for step, centre in found if centre}

    def _write(self) -> None:
        with self.lock:
            expired, values = self._expired(), dict(self._settings)
            kept = {uid: self._centre(uid) for uid in self._steps if uid not in expired}
            new = [self._steps[uid] for uid, centre in kept.items() if self._on_disk.get(uid) != centre]
        if new or values or expired & self._on_disk.keys():
            with self._local.transaction() as db:
                db.executemany(
                    "INSERT INTO outbox (uid, seat, for_server, step, taken_by) VALUES (?, ?, ?, ?, ?) "
                    "ON CONFLICT (uid) DO UPDATE SET taken_by = excluded.taken_by",
                    [(one.uid, self._seat, self._for_server, to_json(one), kept[one.uid]) for one in new],
                )
                db.executemany("DELETE FROM outbox WHERE uid = ?", [(uid,) for uid in expired])
                for key, value in values.items():
                    if value is None:
                        db.execute("DELETE FROM settings WHERE key = ?", (key,))
                    else:
                        settings.set(self._local, key, value)
        with self.lock:
            self._on_disk = kept
            for uid in expired:
                del self._steps[uid], self._done[uid]
            self._settings = {
                key: value for key, value in self._settings.items() if values.get(key, self) is not value
            }
