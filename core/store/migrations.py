"""The store's formats. Format N is reached by running schema/vN/*.sql in the order of their names."""

import sqlite3
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from core.store.errors import StoreDamaged
from core.store.sharing import sqlite_triggers

APPLICATION_ID = int.from_bytes(b"MELD")
SCHEMA = Path(__file__).with_name("schema")


def latest() -> int:
    return max(_steps(SCHEMA))


def blank(version: int) -> sqlite3.Connection:
    """An empty, read-only store of that format in memory."""
    db = sqlite3.connect(":memory:", isolation_level=None)
    db.row_factory = sqlite3.Row
    db.executescript("\n".join(["BEGIN;", *scripts(0, version), "COMMIT;"]))
    db.execute("PRAGMA query_only = ON")
    return db


def migrated_copy(db: sqlite3.Connection, path: Path) -> sqlite3.Connection:
    """An older file in the latest format, read-only and in memory."""
    copy = sqlite3.connect(":memory:", isolation_level=None)
    copy.row_factory = sqlite3.Row
    db.backup(copy)
    migrate(copy, path)
    copy.execute("PRAGMA query_only = ON")
    return copy


def migrate(db: sqlite3.Connection, path: Path) -> None:
    """Bring a blank or older file to the latest format, in one transaction."""
    # Rebuilding a table must not set off ON DELETE; references are checked at the end instead.
    db.execute("PRAGMA foreign_keys = OFF")
    try:
        db.execute("BEGIN IMMEDIATE")
        # Read under the lock: another instance may have been quicker.
        version = db.execute("PRAGMA user_version").fetchone()[0]
        if version < latest():
            for statement in (*statements(version), *sqlite_triggers()):
                db.execute(statement)
            if db.execute("PRAGMA foreign_key_check").fetchone():
                raise StoreDamaged(path, "Verweise führen ins Leere")
            db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            db.execute(f"PRAGMA user_version = {latest()}")
        db.commit()
    finally:
        db.rollback()
        db.execute("PRAGMA foreign_keys = ON")


def scripts(after: int, up_to: int) -> list[str]:
    return [script for number in range(after + 1, up_to + 1) for script in _steps(SCHEMA)[number]]


def statements(after: int) -> Iterator[str]:
    """From that format to the latest, one by one: `executescript` would commit the running transaction."""
    begun = ""
    for part in "\n".join(scripts(after, latest())).split(";"):
        begun += f"{part};"
        if sqlite3.complete_statement(begun):
            yield begun
            begun = ""
    yield begun


@cache
def _steps(schema: Path) -> dict[int, list[str]]:
    return {
        int(folder.name[1:]): [file.read_text("utf-8") for file in sorted(folder.glob("*.sql"))]
        for folder in schema.glob("v[0-9]*")
    }
