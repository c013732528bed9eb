"""An incident's place, on the demo district: see resources/demo-plans.toml and resources/places/demo.toml."""

import json
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from core.call.state import Call
from core.fleet.model import Fleet, Zone
from core.fleet.storage import load_fleet
from core.incidents import actions, district, erasure, merging, storage
from core.incidents.duplicates import likely_duplicates
from core.incidents.finder import load_finder
from core.incidents.intake import incident_at
from core.incidents.texts import radio_text
from core.incidents.whereabouts import Whereabouts, place_record
from core.incidents.zones import zone_given_in
from core.library import Library
from core.maps import storage as maps
from core.places.model import Match
from core.seats import call_kinds, handover, kinds
from core.seats.step import Step
from core.store import Author

on_sqlite = pytest.mark.parametrize("either_url", ["sqlite"], indirect=True)
MONDAY_17_59 = datetime(2026, 3, 2, 16, 59, tzinfo=UTC)


def opened(shift, call, location="", at=None):
    store, fleet = shift.store, load_fleet(shift.store)
    place = load_finder(store).find(fleet, location, call.report)
    draft = incident_at(Library(store).planned("he"), call, (), place, fleet, at or shift.now())
    return actions.open_incident(store, replace(draft, location=location), shift.now())


def step(shift, number, kind, **arguments):
    stored = json.loads(json.dumps(arguments))
    made = Step(str(shift.now()), kind.__name__, shift.time, Author("A"), shift.incident(number).ref, stored)
    handover.apply(Library(shift.store), made)


def move(shift, number, location):
    place = load_finder(shift.store).find(load_fleet(shift.store), location)
    step(
        shift,
        number,
        kinds.edit_field,
        name="location",
        typed=location,
        shown=shift.incident(number).location,
    )
    step(shift, number, call_kinds.set_place, place=place_record(place), shown=location)
    step(shift, number, kinds.finish_fields)
    return shift.incident(number)


@pytest.mark.parametrize(
    ("location", "zone"),
    [
        *(
            ("Markt 1, Seeblick", "Seeblick"),
            ("Markt 1a seeblick", "Seeblick"),
            ("Seeblick, Markt 1", "Seeblick"),
        ),
        *(
            ("Acker in Seeblick", "Seeblick"),
            ("Weg 2, Nord 2", "Nord 2"),
            ("Am Seeblick 3, Altstadt", "Altstadt"),
        ),
        *(("Am Seeblick", ""), ("Seeblick 3", ""), ("B 9 Richtung Seeblick", ""), ("Altstadt, Seeblick", "")),
    ],
)
def test_only_a_location_that_names_a_zone_as_its_town_gives_it(location, zone):
    fleet = Fleet(zones=(Zone("Altstadt"), Zone("Seeblick"), Zone("Nord 2")))
    assert zone_given_in(fleet, location) == zone


@on_sqlite
def test_where_the_caller_comes_from_is_neither_zone_nor_read_out(shift):
    incident = shift.incident(opened(shift, Call("Anrufer kommt aus Seeblick", chosen="R 1")))
    assert (incident.zone, incident.place.match) == ("", None)
    assert "Genauer Einsatzort folgt. Anrufer kommt" in radio_text(incident, None)


def test_the_chain_follows_object_and_zone_and_the_journal_says_so(shift):
    number = opened(shift, Call(chosen="F BMA"))
    plain = shift.incident(number).chain
    at_home = move(shift, number, "Lindenweg 2, Musterstadt")
    assert (at_home.zone, at_home.chain.id, at_home.chain.plans[0].object) == (
        "Altstadt",
        "F BMA",
        "Haus Lindenhof",
    )
    assert ("institution", "care_home") in at_home.call.site
    assert at_home.chain.items != plain.items
    spoken = radio_text(at_home, None)
    assert ("Haus Lindenhof" in spoken, "Haupteingang" in spoken) == (True, False)
    elsewhere = move(shift, number, "Forststraße 2, Waldwinkel")
    assert (elsewhere.zone, elsewhere.chain.items, elsewhere.call.site) == ("Waldwinkel", plain.items, ())
    said = "\n".join(shift.journal(number))
    assert said.index("Objekt Haus Lindenhof") < said.index("Es gilt kein Plan mehr")


@on_sqlite
def test_a_zone_chosen_by_hand_stays_and_a_place_for_an_older_text_is_dropped(shift):
    number = opened(shift, Call(chosen="F 1"), "Lindenweg 4, Musterstadt")
    step(shift, number, kinds.edit_field, name="zone", typed="Waldwinkel", shown="Altstadt")
    assert shift.incident(number).chain.plans[0].zone == "Waldwinkel"
    incident = move(shift, number, "Seepromenade 8, Seeblick")
    assert (incident.zone, incident.place.zone) == ("Waldwinkel", "Seeblick")
    step(shift, number, call_kinds.set_place, place={}, shown="Lindenweg 4, Musterstadt")
    assert shift.incident(number).place == incident.place


@on_sqlite
def test_the_day_plan_holds_after_the_day_has_ended(shift):
    shift.time = MONDAY_17_59 + timedelta(minutes=5)
    early = opened(shift, Call(chosen="F 2"), at=MONDAY_17_59)
    late = opened(shift, Call(chosen="F 2"))
    assert [len(move(shift, one, "Forststraße 2, Waldwinkel").chain.plans) for one in (early, late)] == [1, 0]
    step(shift, early, kinds.revise, how="request", details=["RTW"], shown=shift.incident(early).heading)
    assert "1/46" in shift.alarm(early)


@on_sqlite
def test_a_doubt_gives_no_zone_and_is_read_out_as_one(shift):
    incident = shift.incident(opened(shift, Call(chosen="F 1"), "Hauptstraße 5"))
    assert (incident.zone, incident.place.position, incident.place.drives) == ("", None, ())
    assert all(town in incident.place.doubt for town in ("Nordheide", "Wiesengrund"))
    assert "Einsatzort Hauptstraße 5, noch unsicher" in radio_text(incident, None)


@on_sqlite
def test_positions_find_duplicates_that_no_spelling_shows(shift):
    places = ("Haus Lindenhof", "Lindenweg 2, Musterstadt", "Seepromenade 8, Seeblick")
    home, address, far = (shift.incident(opened(shift, Call(chosen="F 2"), one)) for one in places)
    lat, lon = home.place.spot
    point = Whereabouts(Match("point", lat=lat + 0.0005, lon=lon))
    phone = replace(far, id=9, zone="", location="vom Handy", place=point)
    found = likely_duplicates(home, [address, far, phone])
    assert [(one.id, why) for one, why in found] == [
        (address.id, "gleicher Einsatzort"),
        (9, "ähnlicher Einsatzort"),
    ]


@on_sqlite
def test_two_houses_that_the_map_lacks_have_their_streets_zone_but_are_not_one_place(shift):
    one, other = (
        shift.incident(opened(shift, Call(chosen="F 2"), f"Seepromenade {n}, Seeblick")) for n in (151, 199)
    )
    assert (one.zone, one.place.spot, "151" in one.place.doubt) == ("Seeblick", None, True)
    assert likely_duplicates(one, [other]) == []
    settled = load_finder(shift.store).at(Fleet(), one.location, one.place.match)
    assert (settled.doubt, settled.spot) == ("", None)


@on_sqlite
def test_a_merge_brings_the_place_and_later_guidance_follows(shift):
    first, second = opened(shift, Call(chosen="F BMA")), opened(shift, Call(chosen="F BMA"), "Haus Lindenhof")
    merging.merge(Library(shift.store), second, first, shift.now())
    step(shift, second, call_kinds.note_guidance, typed="Tür schließen")
    assert shift.incident(first).chain.plans[0].object == "Haus Lindenhof"
    assert shift.journal(first)[-1] == "Anleitung: Tür schließen"


def test_erasure_takes_object_notes_position_and_guidance(shift):
    number = opened(shift, Call(chosen="R 2"), "Lindenweg 2, Musterstadt")
    step(shift, number, call_kinds.note_guidance, typed="Reanimation Kind: Beatmen")
    actions.close(shift.store, number, "", shift.now())
    erasure.set_erase_after(shift.store, 0, shift.now())
    assert erasure.erase_due(shift.store, shift.now()) == 1
    assert (shift.incident(number).place, shift.incident(number).location) == (
        Whereabouts(),
        "Lindenweg 2, Musterstadt",
    )
    assert [word for word in ("Nachtwache", "Beatmen") if word.encode() in shift.stored()] == []


@on_sqlite
def test_the_demo_takes_its_map_places_and_plans_along(shift):
    district.remove_demo(shift.store, shift.now())
    left = (
        maps.map_info(shift.store),
        load_finder(shift.store).gazetteer,
        Library(shift.store).planned("he").own_plans,
    )
    assert not any(left)


@on_sqlite
class TestAlarmCommand:
    @pytest.fixture
    def alarm(self, shift, cli):
        def run(*arguments):
            code, out, error = cli("alarm", "he", *arguments, "--json")
            return json.loads(out) if code == 0 else error

        return run

    def test_location_and_time_give_zone_and_plan(self, alarm):
        def at(time):
            return alarm("F 2", "--location", "forststr. 2 waldwinkel", "--at", time, "--dry-run")

        day, night = at("2026-03-02T17:59"), at("2026-03-02T18:00")
        assert (day["zone"], len(day["plans"]), night["plans"]) == ("Waldwinkel", 1, [])
        assert "Florian Demo 1/46" in [unit["call_sign"] for unit in day["units"]]

    def test_an_object_brings_address_notes_and_plan(self, alarm, shift):
        done = alarm("F BMA", "--object", "haus lindenhof")
        assert (done["zone"], done["location"]["street"], len(done["plans"])) == ("Altstadt", "Lindenweg", 1)
        assert "Schlüsseldepot: Links vom Haupteingang" in done["object_notes"]
        assert "Lindenweg 2" in shift.incident(done["incident"]).location
        assert "Haus Lindenhof" in alarm("F BMA", "--object", "Haus Lindenhoff am Berg")
        assert "nicht die Anschrift" in alarm(
            "F BMA", "--object", "Haus Lindenhof", "--location", "Forststraße 2"
        )

    def test_a_second_alarm_to_the_same_place_is_warned_of(self, alarm):
        first, second = (alarm("F 2", "--location", "Forststraße 2, Waldwinkel") for _ in range(2))
        elsewhere = alarm("F 2", "--object", "Haus Lindenhof", "--dry-run")
        assert (first["warnings"], elsewhere["warnings"], second["incident"]) == ([], [], 2)
        (warning,) = second["warnings"]
        assert warning.startswith("Doppelmeldung? Demo-Einsatz 1") and "gleicher Einsatzort" in warning

    def test_a_doubtful_or_missing_place_alarms_nothing_in_silence(self, alarm, shift):
        assert "unsicher" in alarm("F 1", "--location", "Hauptstraße 5")
        assert "--zone" in alarm("F 1", "--location", "xyzzy")
        assert "--location" in alarm("F 1")
        assert storage.open_incidents(shift.store) == []
        assert "UNSICHER" in alarm("F 1", "--location", "Hauptstraße 5", "--zone", "Nordheide")["warnings"][0]

    def test_a_house_that_the_map_lacks_is_accepted_by_a_flag(self, alarm, shift):
        typed = ("H 1", "--location", "Seepromenade 177, Seeblick", "--dry-run")
        assert "--accept" in alarm(*typed)
        done = alarm(*typed, "--accept")
        assert (done["zone"], "177" in done["warnings"][0]) == ("Seeblick", True)

    def test_without_zones_the_driving_time_decides_and_says_so(self, alarm, shift):
        with shift.store.transaction() as db:
            db.execute("DELETE FROM zones")
        done = alarm("H 1", "--location", "Seepromenade 8, Seeblick", "--dry-run")
        assert (done["estimated"], done["units"][0]["station"]) == (True, "Seeblick")
        assert "geschätzt" in done["units"][0]["reason"]
