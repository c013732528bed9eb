import json
import os
import shutil
import sqlite3
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path
from threading import Event, Thread

import psycopg
import pytest

from core import paths
from core.examples.votes import votes
from core.incidents import erasure, journal, storage
from core.library import Library
from core.store import Store, StoreError, StoreNewer, postgres, settings
from core.store.server import ServerStore
from core.store.sharing import SHARED
from scripts.kill_test import headless_seat

SAMPLES = Path(__file__).parents[1] / "data" / "format-2"
NOW = datetime(2026, 3, 1, 8, tzinfo=UTC)


def content(store):
    tables = [name for name in SHARED if name != "presence"]
    return {name: sorted(map(repr, map(tuple, store.query(f"SELECT * FROM {name}")))) for name in tables}


@pytest.fixture
def sample(data_dir):
    data_dir.mkdir()
    shutil.copy(SAMPLES / "meldebild.sqlite", data_dir)
    with Store.open(data_dir, NOW) as store:
        yield store


@pytest.fixture
def dumped(cluster):
    url = cluster.new_database()
    cluster.execute((SAMPLES / "server.sql").read_text("utf-8"), url.rpartition("/")[2])
    with ServerStore(url) as store:
        yield store, url


def test_both_samples_of_format_2_open_whole(sample, dumped):
    server, _ = dumped
    assert content(server) == content(sample) and all(content(sample).values())
    for store in (sample, server):
        (running,) = storage.open_incidents(store)
        assert (running.location, len(running.conflicts)) == ("Lindenweg 2", 1)
        assert journal.entries(store, running.id)[-1].author == ("Platz 2", "mk")
        assert votes(Library(store).catalog("he"), "Maibaum wankt")[0].keyword == "H 1"
    seat = headless_seat(sample.folder, "", "other")
    assert seat.settle(30)
    seat.close()
    seat.outbox.close()
    assert (journal.latest(sample)[-1].text, sample.query("SELECT * FROM outbox")) == (
        "Wartet im Ausgang",
        [],
    )


def test_data_moves_to_an_empty_server_and_back_into_an_empty_folder(cli, sample, server_url, tmp_path):
    assert cli("move-to-server", server_url)[0] == 2  # A step is waiting.
    with sample.transaction() as db:
        db.execute("DELETE FROM outbox")
    for arguments in (("move-to-server",), ("--data-dir", tmp_path, "copy-from-server")):
        assert cli(*arguments, server_url)[::2] == (0, "")
        code, _, error = cli(*arguments, server_url)
        assert (code, "enthält schon Daten" in error) == (2, True)
    with Store.open(tmp_path, NOW) as back:
        assert content(back) == content(sample)
    zone = sample.query("SELECT name FROM zones")[0][0]
    on = ("--data-dir", tmp_path / "none", "--server", server_url)
    assert json.loads(cli(*on, "alarm", "musterkreis", "F 2 Y", "--zone", zone, "--json")[1])["incident"] == 3
    assert not (tmp_path / "none").exists()


def test_status_and_journal(cli, sample, dumped):
    for on in ((), ("--server", dumped[1])):
        code, out, _ = cli(*on, "--seat", "Funk", "status", "1/46", "7", "--at", "2026-07-01T15:48", "--json")
        assert (code, json.loads(out)) == (0, {"call_sign": "Florian Nord 1/46", "status": 7, "incident": 2})
        last = json.loads(cli(*on, "journal", "2", "--json")[1])[-1]
        assert (last["at"], last["seat"], last["incident"]) == ("2026-07-01T13:48:00+00:00", "Funk", 2)
        for bad in (
            "status 1/46 12",
            "status 1/46 3 --at gestern",
            "status 1/46 3 --at 2999-01-01",
            "journal 99",
        ):
            assert cli(*on, *bad.split())[:2] == (2, "")


def test_reading_sets_nothing_up_and_a_failed_first_write_neither(cli, server_url):
    assert cli("--server", server_url, "incidents", "--json")[:2] == (0, "[]\n")
    with ServerStore(server_url) as store:
        with pytest.raises(KeyError), store.transaction():
            raise KeyError
        assert (journal.latest(store), store.epoch()) == ([], "empty")


def test_an_inner_block_and_an_exception_undo_themselves_on_both(shared):
    with shared.transaction():
        settings.set(shared, "kept", 1, settings.CENTRE)
        with pytest.raises(sqlite3.IntegrityError), shared.transaction() as db:
            settings.set(shared, "undone", 1, settings.CENTRE)
            db.execute("INSERT INTO centre_settings VALUES ('kept', '2')")
    before = shared.revision()
    with pytest.raises(KeyError), shared.transaction():
        settings.set(shared, "kept", 3, settings.CENTRE)
        raise KeyError
    assert list(map(tuple, shared.query("SELECT * FROM centre_settings"))) == [("kept", "1")]
    assert shared.revision() == before


def test_a_commit_is_announced(server_url):
    heard, stopped = Event(), Event()
    with ServerStore(server_url) as store:
        Thread(target=store.listen, args=(heard.set, stopped.is_set)).start()
        try:
            assert heard.wait(30)
            heard.clear()
            journal.note(store, None, "Probe", NOW)
            assert heard.wait(30)
        finally:
            stopped.set()


def test_a_newer_server_is_refused_untouched(cli, dumped):
    server, url = dumped
    before = content(server)
    with server.transaction() as db:
        db.execute("UPDATE meldebild SET format = 99")
    with pytest.raises(StoreNewer):
        journal.note(server, None, "Probe", NOW)
    code, _, error = cli("--server", url, "incidents")
    assert (code, "neueren Version" in error, content(server)) == (2, True, before)


def test_a_seats_role_cannot_change_the_journal_but_can_erase(cluster, dumped):
    owner, url = dumped
    role = f"seat_{os.urandom(4).hex()}"
    cluster.execute(
        f"CREATE ROLE {role} LOGIN PASSWORD 'x'; SELECT admit_seats('{role}')", url.rpartition("/")[2]
    )
    with ServerStore(f"postgresql://{role}:x@{url.partition('@')[2]}") as seat:
        journal.note(seat, 1, "Rückruf", NOW)
        with seat.transaction() as db:
            db.execute("UPDATE incidents SET caller = 'Quasnitz' WHERE id = 1")
            journal.write(seat, 1, NOW, "Anrufer", "Quasnitz", "caller")
            journal.note(seat, 1, "100 %_| bei Quasnitz", NOW)
        assert erasure.erase_due(seat, datetime(2100, 1, 1, tzinfo=UTC)) == 1
        before = journal.latest(owner)
        assert "100 %_| bei [gelöscht]" in [entry.text for entry in before]
        for sql in (
            *(
                "DELETE FROM journal",
                "TRUNCATE journal",
                "UPDATE journal SET text = ''",
                "DROP TABLE journal",
            ),
            *("UPDATE journal SET typed = 'anders' WHERE incident = 1", "UPDATE journal SET typed = ''"),
        ):
            with pytest.raises((StoreError, sqlite3.IntegrityError)), seat.transaction() as db:
                db.execute(sql)
        assert journal.latest(owner) == before


@pytest.mark.parametrize(
    "arguments",
    [
        ("--server", "postgresql://meldebild:geheim@127.0.0.1:{port}/postgres", "incidents"),
        ("--server", "postgresql://meldebild:ge%zzheim@127.0.0.1:{port}/postgres", "catalogs"),
        ("--server", "postgresql://meldebild:ge@heim@127.0.0.1:{port}/postgres", "journal"),
        ("move-to-server", "host=127.0.0.1 port={port} user=meldebild password=geheim"),
        ("journal", "1", "postgresql://meldebild:geheim@127.0.0.1:{port}/postgres"),
    ],
)
def test_a_failure_exits_with_2_and_never_shows_the_password(cli, cluster, arguments):
    code, out, error = cli(*(one.format(port=cluster.port) for one in arguments))
    assert (code, out, error.startswith("Fehler: "), "heim" in error) == (2, "", True, False)


def test_a_missing_root_certificate_is_not_taken_for_a_missing_database():
    said = 'connection failed: root certificate file "/home/a/.postgresql/root.crt" does not exist'
    with pytest.raises(StoreError, match="Stammzertifikat"), postgres.translated("db1/meldebild"):
        raise psycopg.OperationalError(said)


def test_without_a_server_psycopg_is_not_imported():
    code = (
        "import sys, ui.app, ui.dispatch.workspace, ui.commands.seats, core.seats.seat; print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", code], cwd=paths.ROOT, capture_output=True, text=True
    ).stdout
    assert ("core.seats.seat" in loaded, "psycopg" in loaded) == (True, False)
