"""Putting a backup in the store's place. What was there is always kept."""

import os
from contextlib import ExitStack, closing
from datetime import datetime
from pathlib import Path

from core import files
from core.errors import UserError
from core.store import backups, database, migrations
from core.store.errors import StoreDamaged, StoreForeign, StoreLocked, from_system, translated
from core.store.store import Store


def restore(store: Store, backup: Path, now: datetime) -> Path | None:
    """Replace the store's content with `backup`. Returns where the former store is kept, if there was one."""
    try:
        if not backup.is_file():
            raise UserError(f"Die Sicherung „{backup}“ gibt es nicht.")
        store.folder.mkdir(parents=True, exist_ok=True)
        with files.sibling(store.path) as draft:
            backups.copy_checked(backup, draft)
            with translated(draft), closing(database.connect(draft)) as db:
                migrations.migrate(db, backup)
            store.close()
            kept = _swap(store, draft, now)
    except OSError as error:
        raise from_system(store.path, error) from error
    store.reopen()
    return kept


def set_aside(store: Store, now: datetime) -> Path:
    """Rename a damaged or foreign store file and go on with an empty store. Returns its new path."""
    store.close()
    try:
        kept = _rename(store, now)
    except OSError as error:
        raise from_system(store.path, error) from error
    store.reopen()
    return kept


def _swap(store: Store, draft: Path, now: datetime) -> Path | None:
    kept = None
    with ExitStack() as lock:
        if store.path.exists():
            try:
                with translated(store.path):
                    db = lock.enter_context(closing(database.connect(store.path, store.wait)))
                    # No other instance may write between the copy and the rename.
                    db.execute("BEGIN IMMEDIATE")
                    if not database.format_version(db, store.path):
                        raise StoreDamaged(store.path, "sie ist leer")
                kept = backups.make(store.folder, now, backups.Reason.RESTORE).path
            except (StoreDamaged, StoreForeign):
                lock.close()
                kept = _rename(store, now)
        else:  # SQLite would play a stray journal into the restored file.
            _move_journal(store.path, backups.unused_name(store.folder, now, "beschaedigt"))
        if os.name == "nt":  # Windows replaces no open file, which also keeps other instances safe.
            lock.close()
        try:
            files.move_into_place(draft, store.path)
        except PermissionError as error:
            raise StoreLocked(store.path) from error
    return kept


def _rename(store: Store, now: datetime) -> Path:
    kept = backups.unused_name(store.folder, now, "beschaedigt")
    store.path.rename(kept)
    _move_journal(store.path, kept)
    return kept


def _move_journal(source: Path, target: Path) -> None:
    journal = Path(f"{source}-journal")
    if journal.exists():
        journal.rename(f"{target}-journal")
