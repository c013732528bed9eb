"""One store file: how it is connected, recognised and checked."""

import sqlite3
from contextlib import closing
from pathlib import Path

from core import paths
from core.store import migrations
from core.store.errors import StoreDamaged, StoreForeign, StoreNewer, StoreUnsupported, from_system

FILE_NAME = "meldebild.sqlite"
LOCK_WAIT_SECONDS = 5.0
LOWEST_SQLITE = (3, 36)  # the lowest that is tested; our upserts and RETURNING came with 3.35
Identity = tuple[int, int]
_UNTELLABLE = (0, 0)


def connect(path: Path, wait: float = LOCK_WAIT_SECONDS) -> sqlite3.Connection:
    """Connect to an existing file. It opens for writing where it may, to undo a killed transaction."""
    if sqlite3.sqlite_version_info < LOWEST_SQLITE:
        raise StoreUnsupported(path, sqlite3.sqlite_version)
    db = sqlite3.connect(
        f"{paths.sqlite_uri(path.absolute())}?mode=rw", uri=True, timeout=wait, isolation_level=None
    )
    try:
        db.row_factory = sqlite3.Row
        db.execute("PRAGMA foreign_keys = ON")
        db.execute("PRAGMA secure_delete = ON")
        # FULL, and the journal's removal is flushed too: else a power cut could undo the last commit.
        db.execute("PRAGMA synchronous = EXTRA")
        db.execute("PRAGMA fullfsync = ON")
    except UnicodeDecodeError as error:  # SQLite's message quotes the garbled schema.
        db.close()
        raise StoreDamaged(path, "unlesbarer Aufbau") from error
    except BaseException:
        db.close()
        raise
    return db


def format_version(db: sqlite3.Connection, path: Path) -> int:
    """The file's format, 0 for a blank one. Foreign and newer files are refused."""
    application, version, objects = db.execute(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
        "FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if application == version == objects == 0:
        return 0
    if application != migrations.APPLICATION_ID:
        raise StoreForeign(path)
    if version > migrations.latest():
        raise StoreNewer(path, f"Format {version}, lesbar bis {migrations.latest()}")
    if version < 1:
        raise StoreDamaged(path, "die Formatversion fehlt")
    return int(version)


def check(db: sqlite3.Connection, path: Path) -> None:
    """Read the whole file. The time this takes grows with its size."""
    if not (version := format_version(db, path)):
        raise StoreDamaged(path, "sie ist leer")
    if db.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
        raise StoreDamaged(path, "die Prüfung ihres Aufbaus schlägt fehl")
    # A garbled column name is still valid SQL.
    with closing(migrations.blank(version)) as expected:
        if not _columns(expected) <= _columns(db):
            raise StoreDamaged(path, "Tabellen oder Spalten fehlen")


def _columns(db: sqlite3.Connection) -> set[tuple[str, str]]:
    sql = "SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table'"
    return {(table, column) for table, column in db.execute(sql)}


def identity(path: Path, known: Identity | None = None) -> Identity | None:
    """What tells the file from one that has taken its place; None where there is none."""
    found = _numbers(path)
    # Some network drives make up a new number each time, so one that is not `known` is asked for again.
    return found if found is None or found == known or found == _numbers(path) else _UNTELLABLE


def _numbers(path: Path) -> Identity | None:
    try:
        status = path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise from_system(path, error) from error
    return status.st_dev, status.st_ino
