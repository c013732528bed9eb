import time
from datetime import UTC, datetime, timedelta

import pytest

from core.errors import UserError
from core.fleet.proposal import Edits
from core.incidents import actions, status
from core.incidents.model import TELL_PLACE
from core.incidents.texts import unit_stage
from core.incidents.times import split_time


def last_of(shift, name):
    last = status.last_statuses(shift.store)[shift.vehicle(name).id]
    return [last.text, last.entered]


def undo(shift, name, shown=None):
    status.undo(shift.store, shift.vehicle(name).id, shown or last_of(shift, name), shift.now())


def back_date(shift, name, number, at):
    return status.set_status(shift.store, shift.vehicle(name).id, number, shift.now(), at=at)


@pytest.mark.parametrize("mistyped", [0, 1, 2, 4, 6, 7])
def test_undo_leaves_vehicle_and_incident_as_they_were(shift, mistyped):
    number = shift.open("R 1")
    shift.alarm(number)
    shift.status("6/83-1 3")
    before = shift.vehicle("6/83-1"), shift.incident(number)
    shift.status(f"6/83-1 {mistyped}")
    undo(shift, "6/83-1")
    assert (shift.vehicle("6/83-1"), shift.incident(number)) == before
    wrong, undone = shift.journal(number)[-2:]
    assert ("[berichtigt durch" in wrong, undone.startswith("Zurückgenommen")) == (True, True)


@pytest.mark.parametrize("since", ["status", "alarm"])
def test_undo_never_takes_back_what_came_later(shift, since):
    shift.status("6/83-1 1")
    shown = last_of(shift, "6/83-1")
    shift.status("6/83-1 6") if since == "status" else shift.alarm(shift.open("R 1"))
    with pytest.raises(UserError, match="inzwischen"):
        undo(shift, "6/83-1", shown)


def test_undo_binds_no_vehicle_to_a_closed_incident(shift):
    shift.alarm(number := shift.open("R 1"))
    shift.status("6/83-1 4", "6/83-1 2")
    actions.close(shift.store, number, "", shift.now())
    undo(shift, "6/83-1")
    assert (shift.vehicle("6/83-1").status, shift.vehicle("6/83-1").incident) == (4, None)


def test_a_back_dated_time_is_marked_and_leaves_a_newer_status_in_force(shift):
    shift.alarm(number := shift.open("R 1"))
    left = shift.now()
    shift.status("6/83-1 4")
    assert "nachgetragen um" in back_date(shift, "6/83-1", 3, left)
    unit = shift.incident(number).units[0]
    assert (unit.left_at, unit.back_dated, shift.vehicle("6/83-1").status) == (left, ("left_at",), 4)
    back_date(shift, "6/83-1", 1, shift.now())
    assert unit_stage(shift.incident(number).units[0]).endswith("nachgetr.")


def test_the_minute_of_the_alarm_is_not_before_it(shift):
    shift.time += timedelta(seconds=30)
    shift.alarm(number := shift.open("R 1"))
    back_date(shift, "6/83-1", 3, shift.time.replace(second=0))
    unit = shift.incident(number).units[0]
    assert (unit.left_at, shift.vehicle("6/83-1").status) == (unit.alarmed_at, 3)


def test_a_back_dated_time_goes_to_the_incident_of_that_time(shift):
    shift.alarm(first := shift.open("R 1"))
    arrived = shift.now()
    shift.status("6/83-1 1")
    shift.alarm(second := shift.open("R 1"))
    back_date(shift, "6/83-1", 4, arrived)
    assert [shift.incident(one).units[0].arrived_at for one in (first, second)] == [arrived, None]
    assert shift.vehicle("6/83-1").status == 1


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="needs a settable time zone")
def test_a_typed_time_over_midnight_and_the_clock_change(monkeypatch):
    night, change = datetime(2026, 2, 28, 23, 5, tzinfo=UTC), datetime(2026, 10, 25, 1, 10, tzinfo=UTC)
    try:
        with monkeypatch.context() as patch:
            patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
            time.tzset()
            for typed, now, minutes in (
                ("23:58", night, 7),
                ("0002", night, 3),
                ("2.50", change, 20),
                ("2:05", change, 5),
            ):
                assert split_time(f"2/11 3 {typed}", now) == ("2/11 3", now - timedelta(minutes=minutes))
            assert split_time("2/11 3", night) == ("2/11 3", None)
            for typed, cause in (("00:15", "Zukunft"), ("24:61", "gibt es nicht")):
                with pytest.raises(UserError, match=cause):
                    split_time(f"2/11 3 {typed}", night)
    finally:
        time.tzset()


def test_each_new_address_after_the_alarm_asks_to_tell_the_units(shift):
    def move(location):
        actions.save_field(shift.store, number, "location", location)
        actions.settle_fields(shift.store, number, shift.now())
        return shift.incident(number).open_tasks

    number = shift.open("R 1", location="Markt 1")
    assert move("Markt 2") == []
    shift.alarm(number)
    assert (move("markt 2"), move("Markt 20")) == ([], [TELL_PLACE])
    actions.tick(shift.store, number, TELL_PLACE, True, shift.now())
    assert (move("Markt 20"), move("Markt 21")) == ([], [TELL_PLACE])


def test_a_moved_unit_is_alarmed_and_not_on_scene(shift):
    shift.alarm(shift.open("R 1"))
    shift.status("6/83-1 4")
    second = shift.open("F 1")
    shift.alarm(second, shift.proposal(second, Edits(added=(shift.vehicle("6/83-1").id,))))
    assert shift.vehicle("6/83-1").state == "in Einsatz 2, alarmiert"
    assert shift.incident(second).units[-1].reason.endswith("abgezogen von Einsatz 1")
