"""Opening a data folder's file in the latest format. It is created only on request."""

import os
import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from core.store import backups, database, migrations
from core.store.errors import StoreFull, StoreReadOnly, from_system, translated


class Opened(NamedTuple):
    db: sqlite3.Connection
    file: database.Identity | None
    is_copy: bool  # of an older file that may not be written, migrated in memory
    data_version: int


def open_file(path: Path, wait: float, now: datetime, create: bool) -> Opened | None:
    """None while nothing has been saved. An older format is backed up and migrated."""
    try:
        with translated(path):
            if not backups.has_store(path.parent):
                if not create:
                    return None
                path.parent.mkdir(parents=True, exist_ok=True)
                path.touch()
            return _connect(path, wait, now, create)
    except OSError as error:
        raise from_system(path, error) from error


def _connect(path: Path, wait: float, now: datetime, create: bool) -> Opened | None:
    file = database.identity(path)
    db, is_copy = database.connect(path, wait), False
    try:
        version = database.format_version(db, path)
        if version == 0 and not create:
            db.close()
            return None
        if version < migrations.latest():
            try:
                _migrate(db, path, version, now)
            except (StoreReadOnly, StoreFull):
                if create:
                    raise
                with closing(db):
                    db, is_copy = migrations.migrated_copy(db, path), True
        return Opened(db, file, is_copy, db.execute("PRAGMA data_version").fetchone()[0])
    except BaseException:
        db.close()
        raise


def _migrate(db: sqlite3.Connection, path: Path, version: int, now: datetime) -> None:
    if version:
        if not os.access(path, os.W_OK):  # or each try would leave another backup
            raise StoreReadOnly(path)
        backups.make(path.parent, now, backups.Reason.MIGRATION)
    with translated(path):
        migrations.migrate(db, path)
