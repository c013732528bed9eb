import pytest

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.fleet.proposal import Edits
from core.fleet.storage import load_fleet
from core.incidents import actions, revision, storage, units
from core.incidents.intake import incident_from
from core.incidents.texts import pending_text

HESSE = builtin_catalog("he")


def request(shift, number, name):
    revision.request(shift.store, HESSE, number, name, shift.now())


def test_a_request_is_one_more_than_was_sent_by_hand(shift):
    number = shift.open("R 1")
    assert shift.alarm(number, shift.proposal(number, Edits((shift.vehicle("6/83-2").id,)))) == [
        "6/83-1",
        "6/83-2",
    ]
    request(shift, number, "RTW")
    assert shift.alarm(number) == ["6/83-3"]
    assert shift.alarm(number) == []
    assert units.shortfalls(load_fleet(shift.store), storage.open_incidents(shift.store)) == {}


@pytest.mark.parametrize("name", ["LF", "DLK", "RTW", "ELW 1"])
def test_each_request_brings_a_vehicle_of_that_kind_or_is_missing(shift, name):
    number = shift.open("F 3")
    shift.alarm(number)
    for _ in range(4):
        request(shift, number, name)
        proposal = shift.proposal(number)
        asked = [pick for pick in proposal.picks if pick.reason.startswith(f"als {name} (nachgefordert)")]
        assert asked or name in [missing.resource for missing in proposal.missing]
        shift.alarm(number)


def test_a_request_that_the_units_cover_says_so(shift):
    number = shift.open("F 1")
    surplus = Edits(tuple(shift.vehicle(name).id for name in ("2/42", "2/43")))
    shift.alarm(number, shift.proposal(number, surplus))
    request(shift, number, "Staffel")
    assert "reichen rechnerisch" in pending_text(shift.incident(number), shift.proposal(number))


def test_withdrawing_takes_back_the_request_that_is_still_open(shift):
    number = shift.open("R 1")
    for _ in range(2):
        shift.alarm(number)
        request(shift, number, "RTW")
    revision.withdraw_request(shift.store, HESSE, number, "RTW", shift.now())
    assert (shift.incident(number).asked_after, shift.proposal(number).picks) == ((1,), ())


def test_what_takes_units_away_is_never_the_first_choice(shift):
    number = shift.open("R 1")
    request(shift, number, "RTW")
    for typed in ("", "RTW"):
        tags = [pick.tag for pick in revision.choices(shift.store, HESSE, shift.incident(number), typed)]
        assert (tags[0] != "Rücknahme", tags[-1]) == (True, "Rücknahme")


def test_a_level_can_be_lowered_again(shift):
    number = shift.open("F 2")
    revision.escalate(shift.store, HESSE, number, shift.now())
    revision.deescalate(shift.store, HESSE, number, shift.now())
    assert shift.incident(number).chain.id == "F 2"


def test_closing_journals_an_unsent_entry(shift):
    number = shift.open("R 1")
    actions.keep_unsent(shift.store, number, "Tür offen", shift.now())
    actions.close(shift.store, number, "", shift.now())
    assert "Nicht abgeschickter Eintrag: Tür offen" in shift.journal(number)


def test_an_alarm_noted_during_the_call_is_not_forgotten(shift):
    call = Call(chosen="R 1")
    call = call.with_alarmed(assess(HESSE, call).chain)
    incident = incident_from(assess(HESSE, call), load_fleet(shift.store), shift.now())
    assert incident.gaps == ("Im Notruf war R 1 schon als alarmiert vermerkt.",)


@pytest.mark.parametrize(
    "catalog", [builtin_catalog(info.id) for info in builtin_catalogs()], ids=lambda one: one.id
)
def test_no_request_of_any_catalog_passes_in_silence(shift, catalog):
    number = shift.open(next(iter(catalog.entries)), catalog.id)
    shift.alarm(number, shift.proposal(number, Edits(tuple(shift.vehicle(n).id for n in ("1/46", "6/83-1")))))
    for name in sorted(set(catalog.used_units) & set(catalog.units) - set(catalog.entries))[::4]:
        revision.request(shift.store, catalog, number, name, shift.now())
        proposal = shift.proposal(number)
        listed = any(name in check.names for check in proposal.needs.checklist)
        assert pending_text(shift.incident(number), proposal) or proposal.missing or listed, name
        revision.withdraw_request(shift.store, catalog, number, name, shift.now())
