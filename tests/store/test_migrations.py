import shutil
import sqlite3

import pytest

from core.store import Store, backups, migrations, recovery, settings


@pytest.fixture
def next_format(tmp_path, monkeypatch):
    def add(sql):
        schema = shutil.copytree(migrations.SCHEMA, tmp_path / "schema")
        step = schema / f"v{migrations.latest() + 1}"
        step.mkdir()
        (step / "feature.sql").write_text(sql)
        monkeypatch.setattr(migrations, "SCHEMA", schema)

    return add


def test_formats_are_numbered_without_gaps():
    folders = list(migrations.SCHEMA.iterdir())
    assert {folder.name for folder in folders} == {f"v{n}" for n in range(1, migrations.latest() + 1)}
    assert all({file.suffix for file in folder.iterdir()} == {".sql"} for folder in folders)


def test_an_older_store_is_backed_up_and_migrated(store, now, next_format):
    store.close()
    next_format("""
        -- A comment; with a semicolon
        CREATE TABLE probe (text TEXT);
        CREATE TRIGGER probe_stays BEFORE DELETE ON probe BEGIN SELECT RAISE(ABORT, 'no; never'); END;
        INSERT INTO probe SELECT value FROM settings WHERE key = 'a';
        UPDATE settings SET value = '2';
        -- The end
    """)
    with Store.open(store.folder, now) as migrated:
        assert migrated.query("SELECT text FROM probe")[0][0] == "1"
        assert migrated.query("PRAGMA foreign_keys")[0][0] == 1
        (backup,) = backups.listing(store.folder)
        assert backup.reason is backups.Reason.MIGRATION
        assert b"probe_stays" not in backup.path.read_bytes()
        # An older backup is migrated on its way back.
        settings.set(migrated, "a", 3)
        recovery.restore(migrated, backup.path, now)
        assert settings.get(migrated, "a") == 2


def test_a_failing_migration_changes_nothing(store, now, next_format):
    store.close()
    before = store.path.read_bytes()
    next_format("DELETE FROM settings; INSERT INTO nowhere VALUES (1);")
    with pytest.raises(sqlite3.OperationalError, match="nowhere"):
        Store.open(store.folder, now)
    assert store.path.read_bytes() == before


def test_tables_without_rowid_begin_with_their_key(store):
    """Otherwise the integrity check of SQLite 3.40 calls a sound store damaged."""
    for (table,) in store.query("SELECT name FROM sqlite_master WHERE sql LIKE '%WITHOUT ROWID%'"):
        places = [row["pk"] for row in store.query("SELECT pk FROM pragma_table_info(?)", table)]
        assert places[: max(places)] == list(range(1, max(places) + 1)), table
