import os
import sqlite3
from contextlib import closing
from datetime import timedelta, timezone

import pytest

from core.errors import UserError
from core.incidents.district import load_demo
from core.store import Store, StoreDamaged, StoreForeign, StoreLocked, StoreNewer, backups, recovery, settings

HOUR, DAY = timedelta(hours=1), timedelta(days=1)


def damage_a_page(path):
    """Leaves header and schema whole, so that only reading the settings or a full check notices."""
    with closing(sqlite3.connect(path)) as db:
        (page,) = db.execute("SELECT rootpage FROM sqlite_master WHERE name = 'settings'").fetchone()
    with path.open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(b"\xff" * 4096)


def test_a_backup_is_due_each_hour_in_any_time_zone(store, now):
    assert backups.make_if_due(store.folder, now).time == now
    assert backups.make_if_due(store.folder, (now + HOUR / 2).astimezone(timezone(2 * HOUR))) is None
    assert backups.make_if_due(store.folder, now + HOUR) is not None
    assert backups.make_if_due(store.folder, now - DAY) is not None  # The clock was set back.


def test_backups_of_one_second_keep_their_order(store, now):
    made = [backups.make(store.folder, now, reason) for reason in [*backups.Reason, backups.Reason.MANUAL]]
    assert backups.listing(store.folder) == made[::-1]


def test_thinning(store, now):
    for step in range(40 * 3 + 1):
        end = now + step * 8 * HOUR
        backups.make_if_due(store.folder, end)
    ages = [end - backup.time for backup in backups.listing(store.folder)]
    assert ages[:4] == [0 * HOUR, 8 * HOUR, 16 * HOUR, DAY]
    assert 6 <= sum(DAY < age <= 7 * DAY for age in ages) <= 7
    assert 3 <= sum(age > 7 * DAY for age in ages) <= 5
    assert 21 * DAY < ages[-1] <= 30 * DAY


def test_a_long_pause_keeps_the_newest_three_and_foreign_files(store, now):
    made = [backups.make(store.folder, now + hours * HOUR) for hours in range(4)]
    note = made[0].path.with_name("meldebild_meine-kopie.sqlite")
    note.write_text("x")
    latest = backups.make_if_due(store.folder, now + 400 * DAY)
    assert backups.listing(store.folder) == [latest, made[3], made[2]]
    assert note.exists()


def test_restore_keeps_the_present_store(store, now, tmp_path):
    backups.save_copy(store.folder, tmp_path / "stick.sqlite")
    settings.set(store, "a", 2)
    revision = store.revision()
    kept = recovery.restore(store, tmp_path / "stick.sqlite", now)
    assert settings.get(store, "a") == 1
    assert store.revision() > revision
    recovery.restore(store, kept, now)
    assert settings.get(store, "a") == 2


def test_restore_on_a_new_workstation(store, now, tmp_path):
    with Store.open(tmp_path / "new", now) as new:
        assert recovery.restore(new, backups.make(store.folder, now).path, now) is None
        assert settings.get(new, "a") == 1


@pytest.mark.skipif(os.name == "nt", reason="Windows replaces no open file")
def test_another_instance_follows_a_restore(store, now):
    backup = backups.make(store.folder, now)
    with Store.open(store.folder, now) as other:
        settings.set(other, "a", 2)
        recovery.restore(store, backup.path, now)
        settings.set(other, "b", 3)
        assert (settings.get(other, "a"), settings.get(store, "b")) == (1, 3)


def test_no_restore_while_another_instance_writes(store, now):
    backup = backups.make(store.folder, now)
    with Store.open(store.folder, now) as other, other.transaction():
        settings.set(other, "a", 2)
        with pytest.raises(StoreLocked):
            recovery.restore(store, backup.path, now)
    assert settings.get(store, "a") == 2


@pytest.mark.parametrize(
    ("spoil", "error"),
    [
        (damage_a_page, StoreDamaged),
        (
            lambda path: path.write_bytes(path.read_bytes().replace(b"value TEXT", b"vaxue TEXT")),
            StoreDamaged,
        ),
        (lambda path: path.write_bytes(b""), StoreDamaged),
        (lambda path: path.write_bytes(path.read_bytes().replace(b"MELD", b"ELSE", 1)), StoreForeign),
        (lambda path: path.unlink(), UserError),
    ],
)
def test_a_bad_backup_changes_nothing(store, now, spoil, error):
    backup = backups.make(store.folder, now)
    spoil(backup.path)
    with pytest.raises(error, match=backup.path.name):
        recovery.restore(store, backup.path, now)
    assert settings.get(store, "a") == 1
    assert {path.name for path in store.folder.iterdir()} == {store.path.name, backups.FOLDER_NAME}


def test_a_newer_store_is_not_restored_over(store, now):
    backup = backups.make(store.folder, now)
    store.query("PRAGMA user_version = 999")
    with pytest.raises(StoreNewer):
        recovery.restore(store, backup.path, now)


@pytest.mark.parametrize(
    "spoil", [damage_a_page, lambda path: path.write_bytes(b""), lambda path: path.write_bytes(b"x" * 9000)]
)
def test_a_damaged_store_is_set_aside_and_the_last_good_backup_restored(store, now, spoil):
    good, bad = backups.make(store.folder, now), backups.make(store.folder, now + HOUR)
    store.close()
    damage_a_page(bad.path)
    spoil(store.path)
    damaged = store.path.read_bytes()
    with pytest.raises(StoreDamaged):
        settings.get(store, "a")
    with pytest.raises(StoreDamaged):
        backups.make_if_due(store.folder, now + 100 * DAY)
    assert backups.listing(store.folder) == [bad, good]
    assert backups.last_good(store.folder) == good
    kept = recovery.restore(store, good.path, now)
    assert (kept.read_bytes(), settings.get(store, "a")) == (damaged, 1)


def test_starting_afresh_keeps_each_damaged_file(store, now):
    kept = []
    for content in (b"first" * 100, b"second" * 100):
        store.close()
        store.path.write_bytes(content)
        kept.append(recovery.set_aside(store, now))
        assert settings.get(store, "a") is None
        settings.set(store, "a", 2)
    assert [path.read_bytes() for path in kept] == [b"first" * 100, b"second" * 100]


def test_a_copy_cannot_replace_the_store(store):
    with pytest.raises(UserError, match="selbst"):
        backups.save_copy(store.folder, store.path)


def test_a_store_with_zones_is_backed_up(store, now):
    load_demo(store, now)
    assert backups.make(store.folder, now) == backups.last_good(store.folder)
