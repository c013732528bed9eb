import sqlite3
import time
from datetime import UTC, datetime, timedelta

import pytest

from core.catalog.builtin import builtin_catalog
from core.errors import UserError
from core.fleet import storage as fleet_storage
from core.fleet.proposal import Edits
from core.incidents import actions, district, erasure, journal, revision, storage, units
from core.incidents.duplicates import likely_duplicates
from core.incidents.export import export_incidents
from core.incidents.texts import checklist, radio_text
from core.incidents.times import clock, elapsed
from core.tables import read_table

HESSE = builtin_catalog("he")


def test_a_vehicle_is_bound_from_the_alarm_until_it_reports_free(shift):
    number = shift.open("R 1")
    assert shift.alarm(number) == ["6/83-1"]
    assert shift.alarm(shift.open("R 1")) == ["6/83-2"]
    shift.status("6/83-1 3", "6/83-1 4", "6/83-1 7", "6/83-1 8")
    assert not shift.vehicle("6/83-1").available
    shift.status("6/83-1 1")
    unit = shift.incident(number).units[0]
    assert unit.alarmed_at < unit.left_at < unit.arrived_at < unit.released_at
    assert shift.vehicle("6/83-1").available
    assert shift.proposal(number).picks == ()


@pytest.mark.parametrize("signal", [0, 5, 9])
def test_a_request_to_speak_leaves_availability_alone(shift, signal):
    shift.status("1/44 6", f"1/44 {signal}", f"1/46 {signal}")
    assert [(shift.vehicle(n).available, shift.vehicle(n).signal) for n in ("1/44", "1/46")] == [
        (False, signal),
        (True, signal),
    ]
    shift.status("1/46 j")
    assert shift.vehicle("1/46").signal is None


def test_a_vehicle_that_breaks_down_is_replaced(shift):
    number = shift.open("R 1")
    shift.alarm(number)
    shift.status("6/83-1 3", "6/83-1 6")
    assert shift.incident(number).waiting
    assert shift.alarm(number) == ["6/83-2"]


def test_escalation_reassessment_and_request_add_only_what_is_missing(shift):
    number = shift.open("R 1")
    shift.alarm(number)
    revision.reassess(shift.store, HESSE, number, "R 2", shift.now())
    assert shift.alarm(number) == ["6/82"]
    revision.request(shift.store, HESSE, number, "RTW", shift.now())
    assert shift.alarm(number) == ["6/83-2"]
    fire = shift.open("FEU", "sh")
    assert shift.alarm(fire) == ["1/44", "1/46"]
    revision.escalate(shift.store, builtin_catalog("sh"), fire, shift.now())
    assert shift.alarm(fire) == ["6/83-3", "2/42", "2/43"]
    assert any(line.startswith("Stufenerhöhung von FEU. Es gilt: FEU 2") for line in shift.journal(fire))


def test_a_unit_that_has_left_does_not_count_toward_a_new_keyword(shift):
    number = shift.open("R 1")
    shift.alarm(number)
    shift.status("6/83-1 4", "6/83-1 1")
    revision.reassess(shift.store, HESSE, number, "R 2", shift.now())
    assert sorted(shift.alarm(number)) == ["6/82", "6/83-1"]


def test_a_stale_proposal_is_refused_whole(shift):
    first, second = shift.open("R 1"), shift.open("R 2")
    stale = shift.proposal(second)
    shift.alarm(first)
    with pytest.raises(UserError, match="inzwischen in Einsatz 1"):
        shift.alarm(second, stale)
    assert shift.incident(second).units == ()


def test_a_busy_vehicle_moves_only_when_chosen_as_busy_and_both_journals_say_so(shift):
    first, second = shift.open("R 1"), shift.open("F 1")
    shift.alarm(first)
    shift.alarm(second, shift.proposal(second, Edits(added=(shift.vehicle("6/83-1").id,))))
    assert shift.journal(first)[-1] == "Rettung Demo 6/83-1 abgezogen zu Einsatz 2"
    assert shift.vehicle("6/83-1").incident == second
    assert shift.alarm(first) == ["6/83-2"]


def test_a_bound_vehicle_cannot_be_deleted_and_closing_frees_it(shift):
    number = shift.open("R 1")
    shift.alarm(number)
    with pytest.raises(UserError, match="in Einsatz 1"):
        fleet_storage.delete_vehicle(shift.store, shift.vehicle("6/83-1").id)
    actions.close(shift.store, number, "", shift.now())
    assert shift.vehicle("6/83-1").available
    with pytest.raises(UserError, match="abgeschlossen"):
        units.alarm(shift.store, number, (), (), shift.now())
    actions.reopen(shift.store, number, shift.now())
    assert shift.incident(number).waiting


def test_removing_the_demo_keeps_its_incidents_on_record(shift):
    shift.alarm(shift.open("R 1"))
    district.remove_demo(shift.store, shift.now())
    assert storage.open_incidents(shift.store) == []
    assert shift.incident(1).units[0].call_sign == "Rettung Demo 6/83-1"


def test_the_queue_puts_waiting_and_urgent_incidents_first(shift):
    tree, running, fire = (
        shift.open("H 1", report="Baum auf der Straße"),
        shift.open("R 2"),
        shift.open("F 1"),
    )
    life = shift.open("F 2 Y")
    shift.alarm(running)
    queue = storage.open_incidents(shift.store)
    assert [(one.id, one.urgency) for one in queue] == [(life, 1), (fire, 2), (tree, 3), (running, 1)]


@pytest.mark.parametrize(
    ("one", "other", "alike"),
    [
        ("Hauptstraße 12", "hauptstr. 12a", True),
        ("Hauptstraße 12", "Haupt Strasse 14, Altstadt", True),
        ("Schillerstraße 3", "Schilerstr", True),
        ("Hauptstraße 12", "Hauptstraße 120", False),
        ("Hauptstraße 12", "Bahnhofstraße 12", False),
        ("Am Markt 1, Altstadt", "Am Bach 1, Altstadt", False),
    ],
)
def test_likely_duplicates_by_place(shift, one, other, alike):
    shift.open("F 1", location=one)
    second = shift.incident(shift.open("F 2", location=other))
    assert bool(likely_duplicates(second, storage.open_incidents(shift.store))) == alike


@pytest.mark.parametrize(
    ("on", "urgency"), [("der Fahrbahn", 3), ("der Stromleitung", 2), ("den Gleisen", 2)]
)
def test_a_tree_on_a_power_line_or_track_cannot_wait(shift, on, urgency):
    assert shift.incident(shift.open("H 1", report=f"Baum liegt auf {on}")).urgency == urgency


def test_likely_duplicates_by_number(shift):
    shift.open("F 1", location="A-Weg", phone="0171 555123")
    second = shift.incident(shift.open("F 2", location="Markt", phone="+49 171/555123"))
    assert likely_duplicates(second, storage.open_incidents(shift.store))[0][1] == "gleiche Rufnummer"


def test_the_checklist_has_numbers_and_goes_into_the_journal(shift):
    number = shift.open("FEU BMA", "sh")
    actions.tick(shift.store, number, "Polizei alarmieren", True, shift.now())
    fleet = fleet_storage.load_fleet(shift.store)
    task, *_ = checklist(fleet, shift.incident(number), shift.proposal(number).needs.checklist)
    assert (task.phone[:9], task.done_at, shift.journal(number)[-1]) == (
        "0000 1001",
        shift.time,
        f"Erledigt: {task.name}",
    )


def test_the_journal_only_grows_and_a_correction_keeps_the_original(shift):
    number = shift.open("F 1")
    journal.note(shift.store, number, "Feuer aus", shift.now())
    wrong = journal.entries(shift.store, number)[-1].id
    journal.correct(shift.store, wrong, "Feuer unter Kontrolle", shift.time - timedelta(hours=1))
    assert shift.journal(number)[-2:] == [
        f"Feuer aus [berichtigt durch Nr. {wrong + 1}]",
        f"Berichtigung zu Nr. {wrong}: Feuer unter Kontrolle",
    ]
    for sql in ("DELETE FROM journal", "UPDATE journal SET at = ''", "UPDATE journal SET typed = ''"):
        with pytest.raises(sqlite3.IntegrityError, match="append-only"), shift.store.transaction() as db:
            db.execute(sql)


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="needs a settable time zone")
def test_times_across_the_clock_change(monkeypatch):
    before = datetime(2026, 10, 25, 0, 50, tzinfo=UTC)
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        shown = [clock(before + timedelta(minutes=minutes)) for minutes in (-60, 0, 20, 80)]
    time.tzset()
    assert shown == ["01:50", "02:50 Sommerzeit", "02:10 Winterzeit", "03:10"]
    assert elapsed(before, before + timedelta(minutes=20)) == "20 min"


def test_callers_details_leave_the_file_after_the_set_time(shift):
    details = {"caller": "Frau Quasnitz", "phone": "0171 555123", "report": "Zuckerschock"}
    closed, running = shift.open("R 1", location="Markt 1", **details), shift.open("R 1", caller="Offen")
    actions.save_field(shift.store, closed, "caller", "Frau Quasnick")
    journal.note(shift.store, closed, "Rückruf bei quasnitz, 0171/555123: Tür ist offen", shift.now())
    actions.close(shift.store, closed, "Quasnick versorgt", shift.now())
    assert erasure.erase_due(shift.store, shift.time + timedelta(days=999)) == 0
    erasure.set_erase_after(shift.store, 30, shift.now())
    assert [erasure.erase_due(shift.store, shift.time + timedelta(days=days)) for days in (29, 31, 32)] == [
        0,
        1,
        0,
    ]
    content = shift.stored().lower()
    assert [word for word in (b"quasni", b"555123", b"zuckerschock") if word in content] == []
    assert "Rückruf bei [gelöscht], [gelöscht]: Tür ist offen" in shift.journal(closed)
    assert (shift.incident(closed).location, shift.incident(running).caller) == ("Markt 1", "Offen")
    assert "Offen" not in repr(shift.incident(running))


def test_the_radio_text_calls_the_new_units_and_names_no_caller(shift):
    number = shift.open("R 1", location="Markt 1", caller="Frau Meier")
    shift.alarm(number)
    revision.reassess(shift.store, HESSE, number, "R 2", shift.now())
    text = radio_text(shift.incident(number), shift.proposal(number))
    assert text.startswith("Übung. Nachalarm für Rettung Demo 6/82. Stichwort R 2")
    assert text.endswith("Einsatzort Markt 1, Altstadt. Einsatznummer 1.")


@pytest.mark.parametrize("name", ["alle.csv", "alle.xlsx"])
def test_export(shift, tmp_path, name):
    shift.alarm(shift.open("R 1", location="=1+1", phone="0171 555123"))
    actions.close(shift.store, shift.open("F 1"), "", shift.now())
    assert export_incidents(shift.store, tmp_path / name).incidents == 2
    sheets = read_table(tmp_path / name)
    first = dict(zip(*(row.cells for row in sheets[0].rows[:2]), strict=True))
    assert [first[key] for key in ("Stichwort", "Einsatzort", "Rufnummer", "Einsatzmittel")] == [
        "R 1",
        "=1+1",
        "0171 555123",
        "Rettung Demo 6/83-1",
    ]
    assert any("Alarmiert: Rettung" in cell for row in sheets[-1].rows for cell in row.cells)
