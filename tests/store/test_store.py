import itertools
import os
import sqlite3
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest

from core import paths
from core.store import (
    Store,
    StoreDamaged,
    StoreError,
    StoreForeign,
    StoreFull,
    StoreLocked,
    StoreNewer,
    backups,
    database,
    migrations,
    settings,
)

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and limits")


def test_reading_creates_nothing(folder, now):
    with Store.open(folder, now) as store:
        assert settings.get(store, "a", "none") == "none"
        assert store.revision() == store.revision()
    assert backups.make_if_due(folder, now) is None
    assert not folder.exists()


def test_file_and_connection_settings(store):
    expected = {"application_id": 0x4D454C44, "user_version": migrations.latest(), "foreign_keys": 1}
    expected |= {"journal_mode": "delete", "synchronous": 3, "secure_delete": 1}
    assert {name: store.query(f"PRAGMA {name}")[0][0] for name in expected} == expected


def test_settings_hold_json(store):
    value = {"name": "'); DROP <b>ü", "list": [1, 2.5, None, False]}
    settings.set(store, "a", value)
    store.close()
    assert settings.get(store, "a") == value


def test_an_exception_undoes_the_whole_action(store):
    with pytest.raises(sqlite3.IntegrityError), store.transaction() as db:
        settings.set(store, "a", 2)
        db.execute("INSERT INTO settings VALUES ('a', '3')")
    assert settings.get(store, "a") == 1


def test_a_failed_inner_block_undoes_only_itself(store):
    with store.transaction():
        settings.set(store, "b", 2)
        with pytest.raises(KeyError), store.transaction():
            settings.set(store, "a", 2)
            raise KeyError
    assert (settings.get(store, "a"), settings.get(store, "b")) == (1, 2)


def test_erased_text_leaves_the_folder(store):
    settings.set(store, "caller", "Musterfrau " * 2000)
    assert b"Musterfrau" in store.path.read_bytes()
    settings.set(store, "caller", "")
    assert not any(b"Musterfrau" in path.read_bytes() for path in store.folder.iterdir())


def test_revision_follows_both_instances(folder, now):
    with Store.open(folder, now) as first, Store.open(folder, now) as second:
        seen = [first.revision()]
        for writer, value in ((second, 1), (second, 2), (first, 3)):
            settings.set(writer, "a", value)
            seen.append(first.revision())
            assert settings.get(first, "a") == value
        assert seen == sorted(set(seen))
        assert first.revision() == seen[-1]


def test_two_processes_create_one_store_and_lose_no_update(folder, now, spawn):
    code = """
store = Store.open(folder, now, wait=60)
for _ in range(40):
    with store.transaction():
        settings.set(store, "count", settings.get(store, "count", 0) + 1)
"""
    assert [process.wait() for process in [spawn(code), spawn(code)]] == [0, 0]
    with Store.open(folder, now) as store:
        assert settings.get(store, "count") == 80


def test_a_process_killed_in_mid_write_locks_and_then_leaves_no_trace(store, spawn):
    before, size = store.revision(), store.path.stat().st_size
    process = spawn("""
import time
store = Store.open(folder, now)
with store.transaction() as db:
    db.execute("PRAGMA cache_size = 5")
    settings.set(store, "a", "x" * 500_000)
    print("writing", flush=True)
    time.sleep(60)
""")
    assert process.stdout.readline() == "writing\n"
    assert store.path.stat().st_size > size
    with pytest.raises(StoreLocked, match="gesperrt"):
        settings.set(store, "a", 2)
    assert store.revision() == before
    process.kill()
    process.wait()
    assert settings.get(store, "a") == 1


def test_full_database(store):
    store.query("PRAGMA max_page_count = 1")
    with pytest.raises(StoreFull, match="voll"), store.transaction():
        settings.set(store, "a", 2)
        settings.set(store, "b", "x" * 500_000)
    assert settings.get(store, "a") == 1
    settings.set(store, "a", 3)
    assert settings.get(store, "a") == 3


@posix
def test_file_size_limit(store, spawn):
    output = spawn("""
import resource
store = Store.open(folder, now)
resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))
for action in (lambda: settings.set(store, "a", "x" * 500_000), lambda: backups.make(folder, now)):
    try:
        action()
    except StoreError as error:
        print("voll" in str(error), settings.get(store, "a"))
""").stdout.read()
    assert output == "True 1\nTrue 1\n"
    assert not list((store.folder / backups.FOLDER_NAME).iterdir())


@posix
def test_read_only_folder(spawn):
    output = spawn("""
import tempfile
with Store.open(folder, now) as warm:  # Loads everything while the sources may still be read.
    settings.set(warm, "a", 0)
if os.getuid() == 0:  # Permissions do not bind root.
    os.setuid(65534)
with tempfile.TemporaryDirectory() as name:
    with Store.open(Path(name), now) as store:
        settings.set(store, "a", 1)
    os.chmod(name, 0o555)
    for place in (Path(name), Path(name, "new")):
        with Store.open(place, now) as store:
            try:
                settings.set(store, "a", 2)
            except StoreReadOnly:
                print(settings.get(store, "a"))
    os.chmod(name, 0o755)
""").stdout.read()
    assert output == "1\nNone\n"


def test_a_file_in_place_of_the_folder(folder, now):
    folder.write_text("x")
    with Store.open(folder, now) as store, pytest.raises(StoreError, match="kein Ordner"):
        settings.set(store, "a", 1)


def run(path, sql):
    with closing(sqlite3.connect(path)) as db:
        db.execute(sql)


@pytest.mark.parametrize(
    ("spoil", "error"),
    [
        (lambda path: run(path, "PRAGMA user_version = 999"), StoreNewer),
        (lambda path: run(path, "PRAGMA application_id = 0"), StoreForeign),
        (lambda path: path.write_bytes(b"no database " * 500), StoreDamaged),
        (lambda path: path.write_bytes(b"x"), StoreDamaged),
        (lambda path: path.write_bytes(path.read_bytes()[:4096]), StoreDamaged),
        (lambda path: path.write_bytes(path.read_bytes().replace(b"CREATE", b"CR\xffATE")), StoreDamaged),
    ],
)
def test_an_unusable_file_is_refused_untouched_and_the_program_goes_on(store, now, spoil, error):
    store.close()
    good = store.path.read_bytes()
    spoil(store.path)
    spoiled = store.path.read_bytes()
    with pytest.raises(error):
        Store.open(store.folder, now)
    with Store.open(store.folder, now, tolerant=True) as stand_in:
        assert isinstance(stand_in.problem, error)
        with pytest.raises(error):
            settings.set(stand_in, "a", 2)
        assert settings.get(stand_in, "a") is None
        assert store.path.read_bytes() == spoiled
        store.path.write_bytes(good)
        settings.set(stand_in, "b", 2)
        assert (stand_in.problem, settings.get(stand_in, "a")) == (None, 1)


def test_a_running_instance_stops_writing_once_a_newer_one_has_migrated(store):
    run(store.path, "PRAGMA user_version = 999")
    with pytest.raises(StoreNewer):
        settings.set(store, "a", 2)


def test_a_drive_that_numbers_a_file_anew_each_time_works(store, monkeypatch):
    numbers, stat = itertools.count(1), Path.stat

    def renumbered(path, **options):
        mode, _, *rest = stat(path, **options)
        return os.stat_result((mode, next(numbers), *rest))

    monkeypatch.setattr(Path, "stat", renumbered)
    settings.set(store, "a", 2)
    assert settings.get(store, "a", 0) == 2
    assert store.revision() == store.revision()


def test_a_drive_that_numbers_a_file_anew_at_each_opening_is_refused(store, monkeypatch):
    numbers = itertools.count(1)
    with monkeypatch.context() as drive:
        drive.setattr(database, "identity", lambda *_: (1, next(numbers)))
        with pytest.raises(StoreError, match="bei jedem Öffnen eine andere Datei"):
            settings.set(store, "a", 2)
    assert settings.get(store, "a", 0) == 1


def test_an_sqlite_that_is_too_old_is_named(folder, now, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(StoreError, match=r"mindestens 3\.36"), Store.open(folder, now) as store:
        settings.set(store, "a", 1)


def test_sqlite_gets_a_network_share_without_a_host():
    share = PureWindowsPath(r"\\server\Leitstelle\Meldebild #1\catalogs.sqlite")
    assert paths.sqlite_uri(share) == "file:////server/Leitstelle/Meldebild%20%231/catalogs.sqlite"
    assert paths.sqlite_uri(PureWindowsPath(r"C:\M\a.sqlite")) == "file:///C:/M/a.sqlite"
