"""A seat's steps and settings on their way to its own disk. Callers never wait: a thread writes."""

import time
from collections.abc import Callable
from threading import Condition, Thread
from typing import Any

from core.seats.identity import Claim
from core.seats.step import Step, from_json, to_json
from core.store import Store, StoreError, StoreLocked, settings

RETRY_SECONDS = 0.25
# A standby that takes over may lack the last commits, so a server's steps can be handed over again.
_KEPT_SECONDS = 600.0


class Outbox:
    def __init__(self, local: Store, seat: str, for_server: bool, changed: Callable[[], object]) -> None:
        """It takes `local` over. `changed` is called from its thread."""
        self.problem: StoreError | None = None
        self.lock = Condition()
        self.stopped = False
        self._local, self._seat, self._for_server, self._changed = local, seat, for_server, changed
        self._steps: dict[str, Step] = {}
        self._done: dict[str, float] = {}
        self._on_disk: set[str] = set()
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

    def recent(self) -> list[Step]:
        with self.lock:
            return [step for uid, step in self._steps.items() if uid in self._done]

    def confirm(self, steps: list[Step]) -> None:
        with self.lock:
            until = time.monotonic() + (_KEPT_SECONDS if self._for_server else 0)
            self._done |= {step.uid: until for step in steps}
            self.lock.notify_all()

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

    def _failed_since(self, attempts: int) -> bool:
        refused = self.problem is not None and not isinstance(self.problem, StoreLocked)
        return refused and self._attempts > attempts + 1

    def _expired(self) -> list[str]:
        return [uid for uid, until in self._done.items() if until <= time.monotonic()]

    def _unwritten(self) -> list[Step]:
        gone = {*self._on_disk, *self._expired()}
        return [step for uid, step in self._steps.items() if uid not in gone]

    def _has_work(self) -> bool:
        return bool(not self._loaded or self._settings or self._unwritten() or self._expired())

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
        sql = "SELECT seat, step FROM outbox WHERE for_server = ? ORDER BY id"
        rows, mine = self._local.query(sql, self._for_server), {self._seat}
        for seat in {row["seat"] for row in rows} - mine:
            claim = Claim(self._local.folder, seat)
            mine |= {seat} if claim.held else set()
            claim.release()
        found = {step.uid: step for step in (from_json(text) for seat, text in rows if seat in mine)}
        with self.lock:
            self._steps, self._loaded = found | self._steps, True
            self._on_disk |= found.keys()

    def _write(self) -> None:
        with self.lock:
            new, expired, values = self._unwritten(), self._expired(), dict(self._settings)
        if new or values or self._on_disk.intersection(expired):
            with self._local.transaction() as db:
                sql = "INSERT OR IGNORE INTO outbox (uid, seat, for_server, step) VALUES (?, ?, ?, ?)"
                db.executemany(sql, [(one.uid, self._seat, self._for_server, to_json(one)) for one in new])
                db.executemany("DELETE FROM outbox WHERE uid = ?", [(uid,) for uid in expired])
                for key, value in values.items():
                    if value is None:
                        db.execute("DELETE FROM settings WHERE key = ?", (key,))
                    else:
                        settings.set(self._local, key, value)
        with self.lock:
            self._on_disk = self._on_disk.union(step.uid for step in new).difference(expired)
            for uid in expired:
                del self._steps[uid], self._done[uid]
            self._settings = {
                key: value for key, value in self._settings.items() if values.get(key, self) is not value
            }
