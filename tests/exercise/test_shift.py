import os
import shutil
from contextlib import closing
from datetime import timedelta
from random import Random

import pytest

from core.call.state import Call
from core.errors import UserError
from core.exercise import control, events
from core.exercise.grades import debrief_of, grade_of
from core.exercise.log import ExerciseGone, Log
from core.exercise.review import review
from core.exercise.setup import Stage, known_scenarios
from core.exercise.talk import talk_of
from core.incidents import journal, overdue
from core.seats import kinds
from core.seats.view import TABLES
from core.store.errors import ServerGone
from core.store.server import ServerStore


def reviewed(trainee):
    with trainee.replica.store.again() as store:
        return review(store, trainee.catalog, trainee.seat.shift, trainee.seat.now())


def tables(trainee):
    with trainee.replica.store.again() as store:
        return {name: list(map(tuple, store.query(f"SELECT * FROM {name}"))) for name in TABLES}


def test_exactly_one_of_two_seats_gets_a_call(either_room):
    a, b = either_room.start("A", "B")
    with pytest.raises(UserError, match="kein Anruf"):
        control.take(a.seat)
    either_room.wait(5)
    assert control.take(a.seat) == control.take(b.seat) == 1
    either_room.settle()
    assert sorted((bool(a.call), bool(b.call))) == [False, True]
    assert a.seat.shift == b.seat.shift


def test_crews_turn_out_arrive_report_and_come_home(room):
    (a,) = room.start("A")
    room.wait(5)
    ref = room.answer(a)
    room.wait(30)
    assert a.incident(ref).units[0].left_at is None
    room.wait(3000)
    (unit,) = a.incident(ref).units
    assert 100 <= (unit.left_at - unit.alarmed_at).seconds <= 260
    assert 180 <= (unit.arrived_at - unit.left_at).seconds <= 840
    assert 420 <= (unit.released_at - unit.arrived_at).seconds <= 900
    vehicle = a.picture.fleet.by_id[unit.vehicle]
    assert (vehicle.status, vehicle.signal) == (2, 5)
    told = [entry for entry in journal.entries(a.seat.view, 1) if entry.text.startswith("Lagemeldung")]
    assert len(told) == 1 and unit.arrived_at < told[0].at < unit.released_at


def test_a_vehicle_on_its_way_breaks_down_as_the_script_says(room):
    (a,) = room.start("A")
    room.wait(300)
    ref = room.answer(a)
    room.wait(270)
    room.wait(70)
    vehicle = a.picture.fleet.by_id[a.incident(ref).units[0].vehicle]
    assert (vehicle.status, vehicle.signal, a.incident(ref).waiting) == (6, 0, True)


def test_a_pause_stops_calls_crews_and_overdue_marks(room):
    (a,) = room.start("A")
    room.wait(5)
    ref = room.answer(a)
    control.pause(a.seat)
    room.settle()
    stopped = a.seat.now()
    room.wait(7200)
    assert a.seat.now() == stopped and not a.seat.shift.ringing(stopped)
    assert a.incident(ref).units[0].left_at is None
    assert overdue.watch(a.seat.view, a.seat.now()) == overdue.Watch()
    control.run(a.seat)
    room.wait(0)
    control.skip(a.seat)
    room.wait(0)
    control.skip(a.seat)
    room.wait(0)
    assert [
        (one.number, a.seat.shift.waited(one, a.seat.now())) for one in a.seat.shift.ringing(a.seat.now())
    ] == [(2, 0)]
    with pytest.raises(UserError, match="Vorspulen"):
        control.skip(a.seat)


def test_it_outlives_killed_seats_and_replays_exactly(either_room):
    room = either_room
    trainer, a, b = room.start("A", "B", "C")
    room.wait(120)
    ref = room.answer(b)
    room.take(a)
    a.say("Wo ist das?")
    room.settle()
    heard = talk_of(a.call).lines
    room.kill(trainer)
    room.kill(a)
    a = room.join("B")
    assert talk_of(a.call).lines == heard and a.call.ring.scenario.location in heard[-1].text
    room.kill(a)
    room.wait(280)
    assert b.incident(ref).units[0].left_at
    assert 2 in [call.number for call in b.seat.shift.ringing(b.seat.now())]
    shutil.rmtree(a.replica.folder)
    trainer.replica.store.path.write_bytes(b"torn" * 4096)
    late = [room.join("B"), room.join("A")]
    room.settle()
    assert all(tables(one) == tables(b) and one.seat.shift == b.seat.shift for one in late)


def test_who_practises_alone_finds_it_waiting_after_a_crash(room):
    room.create(alone="A")
    a = room.join("A")
    control.run(a.seat)
    room.settle()
    room.wait(40)
    room.kill(a)
    room.wall = room.wall.replace(day=5)
    shift = room.join("A").seat.shift
    assert shift.wall is None and shift.seconds(shift.now(room.wall)) == 40


def test_the_debrief_names_missed_duplicates_wrong_places_and_an_unheeded_report(room):
    (a,) = room.start("A")
    room.wait(1100)
    first, second = room.answer(a, 1), room.answer(a, 3)
    room.answer(a, 2, "Ganz woanders 99")
    room.answer(a, 4)
    room.answer(a, 5)
    room.take(a, 8)
    a.enter(Call())
    a.hang_up()
    room.wait(1500)
    found = " ".join(reviewed(a).findings)
    assert "übersehen: Die Einsätze 1 und 2" in found and "Falscher Einsatzort: Einsatz 3" in found
    assert "Nach der Lagemeldung zu Einsatz 4" in found and "Anruf 6, 7, 9 und 10" in found
    assert [line.partition(": ")[2] for line in reviewed(a).findings if "abgenommen" in line] == [
        "Anruf 7, „Schnappatmung im Sessel“.",
        "Anruf 9, „Blitzschlag beim Nachbarn“.",
    ]
    grades = {row.call.number: (row.grade.passed, row.waited) for row in reviewed(a).calls}
    assert (grades[2], grades[8]) == ((False, 990), (True, 20))
    a.seat.do(kinds.merge, second, into=first)
    room.settle()
    assert "übersehen" not in " ".join(reviewed(a).findings)
    assert "Wartende Anrufe: 2 " in reviewed(a).standing(150)


def test_hanging_up_on_a_caller_who_knows_more_fails(room):
    room.create("grossschadenslage")
    a = room.join("A")
    control.run(a.seat)
    room.settle()
    room.wait(200)
    room.answer(a, 2)
    room.take(a, 3)
    a.enter(Call())
    a.hang_up()
    assert grade_of(a.seat.shift.calls[3]).passed is False


def test_the_trainer_injects_speaks_and_overrules(room):
    trainer, a = room.start("A", "B")
    room.wait(5)
    room.take(a)
    control.speak(trainer.seat, trainer.seat.shift.calls[1], "Da liegt ein Kabel!")
    room.settle()
    a.say("Ist jemand verletzt?")
    talk = talk_of(a.call)
    assert [line.text for line in talk.lines[1:]] == ["Da liegt ein Kabel!", "Ist jemand verletzt?"]
    assert "injured" in talk.conversation.asked
    control.toggle_voice(trainer.seat, trainer.seat.shift.calls[1])
    room.settle()
    a.say("Wo ist das?")
    assert talk_of(a.call).lines[-1].who == "caller"
    a.alarm(ref := a.open_incident())
    a.hang_up()
    room.settle()
    call = trainer.seat.shift.calls[1]
    assert debrief_of(a.catalog, call).score == grade_of(call).score > 50
    with pytest.raises(UserError, match="Begründung"):
        control.overrule(trainer.seat, call, 10, False, " ")
    control.overrule(trainer.seat, call, 10, False, "Kabel überhört")
    control.inject_report(trainer.seat, trainer.incident(ref), "Zweiter Baum", urgent=True)
    control.inject_failure(trainer.seat, trainer.picture.fleet.by_id[1], "Defekt")
    control.inject_duplicate(trainer.seat, call, Random(0))
    control.inject_call(trainer.seat, a.catalog, Stage(), known_scenarios()["gartenteich"], Random(0))
    room.settle()
    shift, grade = a.seat.shift, grade_of(a.seat.shift.calls[1])
    assert (grade.score, grade.passed) == (10, False) and "Kabel überhört" in grade.remark
    assert [shift.first_of(one).number for one in shift.ringing(a.seat.now())] == [1, 12]
    assert len(overdue.watch(a.seat.view, a.seat.now()).calling) == 2
    assert (a.picture.fleet.by_id[1].status, journal.entries(a.seat.view, 1)[-1].author) == (6, events.RADIO)


def test_nothing_counts_after_the_end_and_a_deleted_one_says_so(either_room):
    (a,) = either_room.start("A")
    either_room.wait(5)
    ref = either_room.answer(a)
    control.end(a.seat)
    a.seat.do(kinds.note, ref, typed="Zu spät")
    either_room.wait(900)
    assert a.incident(ref).units[0].left_at is None and "Zu spät" not in str(tables(a))
    with closing(Log(either_room.real)) as log:
        assert [one.state for one in log.exercises()] == [events.END]
        log.delete(either_room.key)
        assert not log.exercises() and not either_room.real.query("SELECT 1 FROM exercise_events")
        with pytest.raises(ExerciseGone):
            log.since(either_room.key, a.replica.last)


def test_a_seats_role_is_enough(cluster, open_room):
    url, role = cluster.new_database(), f"seat_{os.urandom(4).hex()}"
    with ServerStore(url) as owner, owner.transaction() as db:
        db.execute(f"CREATE ROLE {role} LOGIN PASSWORD 'x'; SELECT admit_seats('{role}')")
    with ServerStore(f"postgresql://{role}:x@{url.partition('@')[2]}") as real:
        room = open_room(real)
        (a,) = room.start("A")
        room.wait(5)
        assert a.incident(room.answer(a)).units


def test_an_outage_costs_nobody_their_call_or_their_words(room, monkeypatch):
    a, b = room.start("A", "B")
    room.wait(5)
    room.take(b)

    def gone(*_):
        raise ServerGone("Probe", "Er antwortet nicht.")

    for one in (a, b):
        monkeypatch.setattr(one.replica.log, "append", gone)
    b.say("Wo ist das?")
    room.wall += timedelta(minutes=5)
    for one in (a, b, a):
        one.seat.settle()
    assert "antwortet nicht" in a.seat.cut_off()
    monkeypatch.delattr(a.replica.log, "append")
    a.seat.settle()
    a.seat.settle()
    monkeypatch.delattr(b.replica.log, "append")
    b.seat.settle()
    a.seat.tell(
        events.REPORT, -1, vehicle=1, call_sign="?", text="Zu einem Einsatz, den es nie gab", urgent=False
    )
    room.settle()
    assert talk_of(a.seat.shift.call_of(b.seat.id)).lines[1].text == "Wo ist das?"
