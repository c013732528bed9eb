"""The store's formats. Format N is reached by running schema/vN/*.sql in the order of their names."""

import sqlite3
from functools import cache
from pathlib import Path

from core.store.errors import StoreDamaged

APPLICATION_ID = int.from_bytes(b"MELD")
SCHEMA = Path(__file__).with_name("schema")


def latest() -> int:
    return max(_steps(SCHEMA))


def scripts(after: int) -> list[str]:
    """The SQL that leads from format `after` to the latest."""
    steps = _steps(SCHEMA)
    return [file.read_text("utf-8") for number in range(after + 1, latest() + 1) for file in steps[number]]


def migrate(db: sqlite3.Connection, path: Path) -> None:
    """Bring a blank or older file to the latest format, in one transaction."""
    import sqlite_utils

    wrapped = sqlite_utils.Database(db, execute_plugins=False, recursive_triggers=False)
    # Rebuilding a table must not set off ON DELETE; references are checked at the end instead.
    db.execute("PRAGMA foreign_keys = OFF")
    try:
        db.execute("BEGIN IMMEDIATE")
        # Read under the lock: another instance may have been quicker.
        version = db.execute("PRAGMA user_version").fetchone()[0]
        if version < latest():
            for script in scripts(version):
                wrapped.executescript(script)
            if db.execute("PRAGMA foreign_key_check").fetchone():
                raise StoreDamaged(path, "Verweise führen ins Leere")
            db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            db.execute(f"PRAGMA user_version = {latest()}")
        db.commit()
    finally:
        db.rollback()
        db.execute("PRAGMA foreign_keys = ON")


@cache
def _steps(schema: Path) -> dict[int, list[Path]]:
    return {int(folder.name[1:]): sorted(folder.glob("*.sql")) for folder in schema.glob("v[0-9]*")}
