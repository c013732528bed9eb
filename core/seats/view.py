"""What a seat sees: the shared data in memory, with its own waiting steps on top. It never waits."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from core.library import Library
from core.seats import handover
from core.seats.step import Step
from core.store import Store, migrations, replication
from core.store.replication import Delta
from core.store.sharing import BULKY, SHARED, sqlite_triggers

TABLES = [table for table in SHARED if table not in BULKY]
Topics = set[tuple[str, int]]


class View(Store):
    """What is confirmed is committed. The waiting steps are an open transaction, redone after each delta."""

    def __init__(self) -> None:
        super().__init__(Path(), datetime.now(UTC), 0)
        self._memory = db = migrations.blank(migrations.latest())
        db.execute("PRAGMA query_only = OFF")
        replication.unguard(db)
        for statement in sqlite_triggers():
            db.execute(statement)
        db.execute("BEGIN")
        self._writing = True
        self.library = Library(self)
        self._previewed: Topics = set()
        self._changed: Topics = set()
        self._last_entry = 0

    def attempt(self, step: Step) -> str:
        """Raises the UserError of a step that does not apply."""
        said = handover.apply(self.library, step, fresh=True, preview=True)
        self._previewed |= self._collect()
        return said

    def rebase(self, deltas: Iterable[Delta], waiting: list[Step]) -> None:
        db = self._memory
        db.rollback()
        self._changed |= self._previewed
        db.execute("BEGIN")
        for delta in deltas:
            replication.apply_changes(db, delta)
        self._collect()
        db.commit()
        self._last_entry = db.execute("SELECT coalesce(max(id), 0) FROM journal").fetchone()[0]
        db.execute("BEGIN")
        for step in handover.not_applied(self, waiting):
            handover.apply(self.library, step, preview=True)
        self._previewed = self._collect()

    def is_previewed(self, entry: int) -> bool:
        """Such a journal entry may still get another number."""
        return entry > self._last_entry

    def has_changes(self) -> bool:
        return bool(self._changed)

    def take_changes(self) -> Topics:
        """The topics that have changed since the last call."""
        changed, self._changed = self._changed, set()
        return changed

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        self._memory.execute("SAVEPOINT inner")
        try:
            yield self._memory
        except BaseException:
            self._memory.execute("ROLLBACK TO inner")
            raise
        finally:
            self._memory.execute("RELEASE inner")

    def _connection(self) -> sqlite3.Connection:
        return self._memory

    def _collect(self) -> Topics:
        found = {
            (topic, key) for topic, key in self._memory.execute("DELETE FROM changes RETURNING topic, key")
        }
        self._changed |= found
        return found
