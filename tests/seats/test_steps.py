"""Two seats without windows, on both databases. A seat that does not catch up acts on what it last saw."""

import random
import time
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import chain
from types import SimpleNamespace

import pytest

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog
from core.fleet.lookup import find_vehicle
from core.fleet.storage import load_fleet
from core.incidents import district, erasure, journal, storage, units
from core.incidents.actions import new_ref
from core.incidents.intake import incident_from
from core.library import Library
from core.seats import courier, handover, kinds, outbox
from core.seats.picture import Picture
from core.seats.step import Step
from core.store import Author, Store, StoreFull, migrations
from core.store.server import ServerStore
from core.store.sharing import SHARED
from scripts import kill_test

NOW = datetime(2026, 3, 1, 8, tzinfo=UTC)


def sync(*seats):
    for seat in (*seats, *seats):
        assert seat.settle(30)
        seat.catch_up()


def opened(seat, keyword="R 1"):
    draft = incident_from(assess(builtin_catalog("he"), Call(chosen=keyword)), load_fleet(seat.view), NOW)
    seat.do(
        kinds.open_incident, ref := new_ref(), record=kinds.incident_record(replace(draft, zone="Altstadt"))
    )
    return ref


def alarm(seat, ref):
    incident = storage.load_incident(seat.view, storage.number_of(seat.view, ref))
    picks = units.proposal_for(load_fleet(seat.view), incident).picks
    seat.do(kinds.alarm, ref, **kinds.alarm_arguments(seat.view, incident, picks, ()))


@pytest.fixture
def start(data_dir):
    started = []

    def start(url, name):
        started.append(kill_test.headless_seat(data_dir / name if url else data_dir, url, name))
        return started[-1]

    yield start
    for seat in started:
        seat.close()
        seat.outbox.close()


@pytest.fixture
def pair(shared, either_url, start):
    district.load_demo(shared, NOW)
    seats = start(either_url, "A"), start(either_url, "B")
    sync(*seats)
    return seats


def test_a_vehicle_that_two_seats_sent_is_a_conflict_on_both_incidents(pair, shared):
    for seat in pair:
        alarm(seat, opened(seat))
        assert seat.settle(30)
    first, second = chain.from_iterable(storage.in_batches(shared))
    assert [[unit.call_sign for unit in one.units] for one in (first, second)] == [
        ["Rettung Demo 6/83-1"]
    ] * 2
    assert (first.waiting, second.waiting) == (False, True)
    assert first.conflicts == second.conflicts and "von B zu Einsatz 2" in first.conflicts[0].text


def test_two_edits_of_a_field_are_both_kept_until_erasure(pair, shared):
    ref = opened(pair[0])
    sync(*pair)
    for seat, name in zip(pair, ("Quasnitz", "Zwirbel"), strict=True):
        seat.do(kinds.edit_field, ref, name="caller", typed=name, shown="")
        assert seat.settle(30)
    incident = storage.load_incident(shared, 1)
    assert (incident.caller, incident.conflicts[0].text.endswith(": Quasnitz")) == ("Zwirbel", True)
    pair[0].do(kinds.close, ref, typed="", shown={"heading": incident.heading, "units": []})
    sync(*pair)
    assert [entry.author.seat for entry in journal.entries(shared, 1) if "Zwirbel" in entry.text] == ["B"]
    erasure.set_erase_after(shared, 0, NOW)
    assert erasure.erase_due(shared, shared.now() + timedelta(days=1)) == 1
    sync(*pair)
    for store in (shared, pair[0].view):
        assert "Quasnitz" not in repr(
            [list(map(tuple, store.query(f"SELECT * FROM {name}"))) for name in SHARED]
        )


def test_a_step_applies_to_what_was_shown_or_is_kept_as_a_conflict(pair, shared):
    (a, b), ref = pair, opened(pair[0], "F 1")
    sync(a, b)
    shown = storage.load_incident(b.view, 1).heading
    for seat in pair:
        seat.do(kinds.revise, ref, how="escalate", details=[], shown=shown)
        assert seat.settle(30)
    assert "Gezeigt war F 1" in b.catch_up()[0]
    alarm(a, ref)
    assert a.settle(30)
    b.do(
        kinds.close,
        ref,
        typed="Fehlalarm",
        shown={"heading": storage.load_incident(b.view, 1).heading, "units": []},
    )
    sync(a, b)
    incident = storage.load_incident(shared, 1)
    assert (incident.chain.id, incident.closed_at, len(incident.conflicts)) == ("F 2", None, 2)
    assert journal.entries(shared, 1)[-1].text.endswith("Der Einsatz bleibt offen. Eingabe: Fehlalarm")


def test_an_old_status_undoes_neither_a_newer_alarm_nor_its_vehicle(pair, shared):
    a, b = pair
    alarm(a, opened(a))
    assert a.settle(30)
    b.now = lambda: NOW
    b.do(
        kinds.set_status,
        None,
        **kinds.status_arguments(b.view, find_vehicle(load_fleet(b.view), "6/83-1"), 2),
    )
    sync(a, b)
    last = journal.entries(shared, 1)[-1]
    assert (len(storage.load_incident(shared, 1).active), last.at, "überholt" in last.text) == (1, NOW, True)


def test_the_picture_follows_by_changes_alone(pair, shared):
    pictures, chance = [Picture(seat.view) for seat in pair], random.Random(1)
    for turn in range(30):
        pair[turn % 2].catch_up()
        pictures[turn % 2].update()
        kill_test.take_step(pair[turn % 2], pictures[turn % 2], chance)
    sync(*pair)
    everything = {one.id: one for one in chain.from_iterable(storage.in_batches(shared))}
    for picture in pictures:
        picture.update()
        shown = {one.id: one for one in picture.queue(with_closed=True, held=None)}
        assert (shown, picture.fleet.vehicles) == (everything, load_fleet(shared).vehicles)
        assert picture.shortfalls == units.shortfalls(load_fleet(shared), everything.values())


def test_a_step_is_applied_once_and_a_disk_error_is_no_refusal(shared, monkeypatch):
    step = Step("one", "note", NOW, Author("Nord", "mk"), None, {"typed": "100 % '?\0"})

    def full(*_):
        raise StoreFull(shared.path)

    with monkeypatch.context() as patch, pytest.raises(StoreFull):
        patch.setattr(journal, "write", full)
        handover.apply(Library(shared), step)
    for _ in range(2):
        handover.apply(Library(shared), step)
    assert [(e.text[:-1], e.at, e.author) for e in journal.latest(shared)] == [
        ("100 % '?", NOW, ("Nord", "mk"))
    ]


def test_a_seat_works_on_without_the_server_and_through_a_restart(cluster, server_url, start):
    link = kill_test.Link(cluster.port)
    url = server_url.replace(f":{cluster.port}/", f":{link.port}/")
    other = start(server_url, "B")
    with ServerStore(server_url) as server:
        district.load_demo(server, NOW)
        seat = start(url, "A")
        sync(seat)
        link.cut()
        ref = opened(seat)
        assert (seat.settle(), seat.outbox.unsaved(), "nicht erreichbar" in seat.cut_off()) == (
            False,
            [],
            True,
        )
        seat.close()
        seat.outbox.close()
        seat = start(url, "A")
        alarm(seat, ref)
        times = [step.at.replace(microsecond=0) for step in seat.outbox.waiting()]
        link.up = True
        sync(seat, other)
        (incident,) = chain.from_iterable(storage.in_batches(other.view))
        assert [incident.opened_at, *(unit.alarmed_at for unit in incident.units)] == times
    link.close()


def test_confirmed_steps_outlast_a_long_failover_and_then_expire(cluster, server_url, start, monkeypatch):
    monkeypatch.setattr(courier, "_CLOCK_SECONDS", 0)
    link = kill_test.Link(cluster.port)
    seat = start(server_url.replace(f":{cluster.port}/", f":{link.port}/"), "A")
    seat.do(kinds.note, None, typed="Kurz vor dem Ausfall")
    sync(seat)
    link.cut()
    seat.settle()
    later = time.monotonic() + 3600
    monkeypatch.setattr(outbox, "time", SimpleNamespace(monotonic=lambda: later))
    with ServerStore(server_url) as server:
        with server.transaction() as db:  # as a standby that had not got it
            db.execute("ALTER TABLE journal DISABLE TRIGGER ALL; TRUNCATE journal, steps")
            db.execute("ALTER TABLE journal ENABLE TRIGGER ALL")
        assert seat.outbox.flush(5)
        link.up = True
        sync(seat)
        assert [entry.text for entry in journal.latest(server)] == ["Kurz vor dem Ausfall"]
        assert seat.outbox.recent(server.centre) == []
    link.close()


def test_a_backlog_is_handed_over_before_the_view_is_made_anew(pair, monkeypatch):
    monkeypatch.setattr("core.seats.seat._BACKLOG", 2)
    a, b = pair
    b.do(kinds.note, None, typed="fremd")
    assert b.settle(30) and a.settle(30)
    with monkeypatch.context() as held:
        held.setattr(a.courier, "_round", lambda: time.sleep(0.01))
        a.settle(30)  # A round that had begun is over.
        for number in "123":
            a.do(kinds.note, None, typed=number)
        a.catch_up()
        assert (a.backlog(), [entry.text for entry in journal.latest(a.view)[1:]]) == (3, ["1", "2", "3"])
    sync(a)
    assert (a.backlog(), [entry.text for entry in journal.latest(a.view)[1:]]) == (
        0,
        ["fremd", "1", "2", "3"],
    )


def test_the_batches_of_a_backlog_reach_the_view_as_one(pair, monkeypatch):
    monkeypatch.setattr("core.seats.courier._BATCH", 1)
    monkeypatch.setattr("core.seats.courier._PILE", 1)
    a, b = pair
    sync(a)
    b.do(kinds.note, None, typed="fremd")
    assert b.settle(30)
    with a.outbox.lock:  # so that all of them wait at once
        for number in "12345":
            a.do(kinds.note, None, typed=number)
    assert a.settle(30)
    assert len(a.courier._deltas) <= 2
    a.catch_up()
    assert [entry.text for entry in journal.latest(a.view)[1:]] == ["fremd", *"12345"]


def test_what_one_centre_has_taken_waits_no_more_and_never_reaches_another(cluster, server_url, start):
    seat = start(server_url, "A")
    seat.do(kinds.note, None, typed="Nur ein Versuch")
    sync(seat)
    seat.close()
    seat.outbox.close()
    with ServerStore(url := cluster.new_database()) as real:
        journal.note(real, None, "Echt", NOW)
        seat = start(url, "A")
        assert seat.outbox.waiting() == []
        sync(seat)
        for store in (real, seat.view):
            assert [entry.text for entry in journal.latest(store)] == ["Echt"]


@pytest.mark.parametrize("either_url", ["postgresql"], indirect=True)
def test_a_seat_with_a_full_disk_still_hands_over_to_the_server(pair, shared, monkeypatch):
    def full(store):
        raise StoreFull(store.path)

    monkeypatch.setattr(Store, "transaction", full)
    for number in range(30):
        pair[0].do(kinds.note, None, typed=str(number))
    sync(*pair)
    assert [entry.text for entry in journal.latest(pair[1].view)[1:]] == list(map(str, range(30)))


def test_every_table_is_shared_or_a_seats_own():
    rows = migrations.blank(migrations.latest()).execute(
        "SELECT name FROM sqlite_master WHERE type = 'table'"
    )
    training = {"learners", "own_scenarios", "drills", "runs", "open_runs", "attempts", "debriefs", "cards"}
    own = {"settings", "outbox", "changes", "sqlite_sequence", "graded_chains", *training}
    own |= {"run_rules", "attempt_marks"}
    assert {name for (name,) in rows} - own == set(SHARED)


def test_two_seats_that_merge_into_each_other_leave_one_incident_open(pair):
    one, other = pair
    first, second = opened(one), opened(one, "R 2")
    alarm(one, second)
    sync(one, other)
    one.do(kinds.merge, second, into=first)
    other.do(kinds.merge, first, into=second)
    sync(one, other)
    for seat in pair:
        (running,) = storage.open_incidents(seat.view)
        assert (running.chain.id, len(running.active)) == ("R 2", 2)
