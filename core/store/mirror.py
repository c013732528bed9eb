"""A seat's copy of the server's data, on its own disk."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Self

from core.store import database, replication, settings
from core.store.errors import StoreDamaged, StoreError
from core.store.replication import Position
from core.store.server import ServerStore
from core.store.sharing import EXERCISE_TABLES, SHARED
from core.store.store import Store

FOLDER_NAME = "Serverabbild"
_TABLES = [table for table in SHARED if table not in EXERCISE_TABLES]


class _Copy(Store):
    def _tune(self, db: sqlite3.Connection) -> None:
        replication.unguard(db)
        # A power cut may undo the last commit, which the server and the outbox still have.
        db.execute("PRAGMA synchronous = NORMAL")


class MirroredStore(Store):
    """It reads the copy, so reading never needs the network. A transaction runs on the server."""

    def __init__(self, folder: Path, url: str) -> None:
        super().__init__(folder / FOLDER_NAME, datetime.now(UTC), database.LOCK_WAIT_SECONDS)
        self._url = url
        self.server = ServerStore(url)
        self._copy = _Copy(self.folder, self._opened, self.wait)

    def again(self) -> Self:
        twin = type(self)(self.folder.parent, self._url)
        twin.author = self.author
        return twin

    def original(self) -> Store:
        self.server.author = self.author
        return self.server

    def close(self) -> None:
        self._copy.close()
        self.server.close()

    def reopen(self) -> None:
        self._copy.reopen()

    def epoch(self) -> str:
        return self._copy.epoch()

    def revision(self) -> int:
        return self._copy.revision()

    def query(self, sql: str, *parameters: object) -> list[sqlite3.Row]:
        return (self.server if self._writing else self._copy).query(sql, *parameters)

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with (self.server if self._writing else self._copy).reading() as db:
            yield db

    @contextmanager
    def impatient(self, seconds: float) -> Iterator[None]:
        with self._copy.impatient(seconds):
            yield

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        inner = self._writing
        try:
            with self.server.transaction() as db:
                self._writing = True
                yield db
        finally:
            self._writing = inner
        if not inner:
            with suppress(StoreError):  # The write stands, and the next refresh brings it.
                self.refresh()

    def clock_offset(self) -> timedelta:
        """How far the server's clock was ahead of this computer's at the last change."""
        return timedelta(seconds=settings.get(self._copy, "clock", 0))

    def refresh(self, clock_offset: timedelta | None = None) -> None:
        """Brings the copy up to date. A damaged copy is made anew."""
        try:
            self._refresh(clock_offset)
        except StoreDamaged:
            self.discard()
            self._refresh(clock_offset)

    def discard(self) -> None:
        self._copy.close()
        with suppress(OSError):
            self.path.unlink()

    def _refresh(self, clock_offset: timedelta | None) -> None:
        since = self._position()
        if delta := replication.read_changes(self.server, since, _TABLES):
            with self._copy.transaction() as db:
                if self._position() == since:
                    replication.apply_changes(db, delta)
                    settings.set(self._copy, "position", delta.position)
                    if clock_offset is not None:
                        settings.set(self._copy, "clock", clock_offset.total_seconds())
                    return
            self._refresh(clock_offset)  # Another thread has moved the copy on, perhaps not as far.

    def _position(self) -> Position:
        return Position(*settings.get(self._copy, "position", ()))
