from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.call.understanding import understand
from core.errors import UserError
from core.incidents import actions, erasure, jobs, journal, merging, storage
from core.incidents.duplicates import likely_duplicates
from core.incidents.model import TELL_PLACE
from core.incidents.nearness import nearness, place_of
from core.incidents.texts import radio_text
from core.library import Library
from core.seats import handover
from core.seats.step import Step
from core.store import Author


def merge(shift, number, into):
    merging.merge(Library(shift.store), number, into, shift.now())
    return shift.incident(into)


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("B 27 km 14", "B27 bei Kilometer 14", "same"),
        ("Bundesstraße 27, km 14,2", "b27 Km 14.0 Richtung Fulda", "same"),
        ("BAB 7 km 312", "Autobahn A7, Kilometer 312,8", "near"),
        ("L 3041", "Landesstraße 3041 km 2", "near"),
        ("St 2240 km 3", "Staatsstraße 2240 3 km", "same"),
        ("B 27 km 14", "B 27 km 17", "apart"),
        ("B 27 km 14", "B 28 km 14", "apart"),
        ("A 7 km 14", "B 7 km 14", "apart"),
        ("Goethe-Straße 5", "Goethestr. 5, 3. OG", "same"),
        ("Königsplatz 2", "Koenigspl. 2", "same"),
        ("St.-Georg-Weg 1", "Sankt Georg Weg 1", "same"),
        ("Straße des 17. Juni 40", "Str. des 17. Juni 90", "apart"),
        ("Landstraße 12", "Landstr. 14", "near"),
        ("Lindenweg 3", "Lindenstraße 3", "apart"),
        ("B 27 km 14, Ost", "Poststraße 77", "apart"),
        ("Oststraße 3", "Poststraße 3", "apart"),
        ("Bergstraße 3", "Burgstraße 3", "apart"),
        ("Hauptstraße 5, Hinterhaus", "Musterstadt, Hauptstr. Nr. 5", "same"),
        ("bei Edeka Hauptstraße 5", "12345 Musterstadt Haupt-Str 5 Whg 12", "same"),
        ("Hauptstraße 5, Oberdorf", "Hauptstraße 5, Unterhausen", "apart"),
        ("Friedrich-Ebert-Straße 12a, 3. OG", "Fr.-Ebert-Str. 12", "same"),
        ("Friedrich-Ebert-Straße 12", "Ebertstr 14", "near"),
        ("Karl-Marx-Straße 2", "Wilhelm-Marx-Straße 2", "apart"),
        ("Alte Dorfstraße 2", "Dorfstraße 2", "apart"),
        ("Meyerweg 7", "Maierweg 7", "same"),
        ("Am Markt 1", "Marktplatz 1", "same"),
        ("Hauptstr. Ecke Lindenweg", "Kreuzung Lindenweg/Hauptstraße", "same"),
        ("Hauptstr. Ecke Lindenweg", "Lindenweg 1", "near"),
        ("K 12 zwischen Seeblick und Waldwinkel", "Kreisstraße 12 kurz vor Waldwinkel", "near"),
        ("K 12 bei Seeblick", "K12 Ortsausgang Waldwinkel", "apart"),
        ("B 27, 2 km vor Seeblick", "B 27 km 14 Seeblick", "near"),
        ("B 27 km 14,05", "B-27, Kilometer 14,3", "same"),
        ("A7 FR Kassel, AS Fulda Nord", "Autobahn 7 Ausfahrt Fulda-Nord", "near"),
        ("Parkplatz Edeka", "Edeka-Parkplatz", "near"),
        ("Rathaus", "vor dem Rathaus, Marktplatz 1", "near"),
        ("km " + "9" * 250, "B 27 km 14", "apart"),
    ],
)
def test_spellings_of_a_place(one, other, expected):
    assert nearness(place_of(one), place_of(other)) == nearness(place_of(other), place_of(one)) == expected


TREE, CELLAR = ("H 1", "Baum auf der Straße"), ("H 1", "Wasser im Keller")


@pytest.mark.parametrize(
    ("one", "other", "alike"),
    [
        (TREE, TREE, True),
        (TREE, ("R 2", "Reanimation"), False),
        (TREE, CELLAR, False),
        (CELLAR, CELLAR, False),
        (CELLAR, ("H GAS 1", "Gasgeruch"), False),
        (("F 2", "Haus brennt"), ("H GAS 1", "Gasgeruch"), True),
    ],
)
def test_next_door_only_events_that_fit_are_duplicates(shift, one, other, alike):
    shift.open(one[0], report=one[1], location="Hauptstraße 12")
    second = shift.incident(shift.open(other[0], report=other[1], location="Hauptstr. 14"))
    assert bool(likely_duplicates(second, storage.open_incidents(shift.store))) == alike


def test_a_kilometre_is_one_place_in_any_zone(shift):
    shift.open("H 1", location="B 27 km 14", zone="Seeblick")
    second = shift.incident(shift.open("H 1", location="B27 bei Kilometer 14"))
    assert likely_duplicates(second, storage.open_incidents(shift.store))[0][1] == "gleicher Einsatzort"


def test_the_second_callers_news_brings_more_units(shift):
    first = shift.open("F 2", report="Keller brennt", location="Markt 1")
    sent = shift.alarm(first)
    news = "Kellerbrand, ein Kind ist eingeschlossen, Menschenleben in Gefahr"
    second = shift.open("F 2", report=news, caller="Herr Roth")
    merged = merge(shift, second, first)
    assert (merged.chain.id, merged.urgency, merged.caller) == ("F 2 Y", 1, "Herr Roth")
    assert (merged.report, merged.open_tasks) == (
        f"Keller brennt. {news}",
        ["Nachmeldung an die Kräfte durchgeben"],
    )
    more = shift.alarm(first)
    assert "6/82" in more
    assert not set(more) & set(sent)
    assert [one.id for one in storage.open_incidents(shift.store)] == [first]


def test_another_kind_of_event_is_added_and_a_smaller_keyword_changes_nothing(shift):
    first = shift.open("F 2 Y")
    assert merge(shift, shift.open("F 1"), first).heading == shift.incident(shift.open("F 2 Y")).heading
    merged = merge(shift, shift.open("H GAS 2"), first)
    assert (merged.chain.id, merged.chain.added) == ("F 2 Y", ("H GAS 2",))


def test_a_fire_that_was_chosen_by_hand_leads_over_a_fallen_tree(shift):
    assert merge(shift, shift.open("F 2"), shift.open("H 1")).chain.id == "F 2"


def test_the_radio_text_tells_all_units_what_they_do_not_know_yet(shift):
    first = shift.open("F 2", report="Keller brennt", location="Markt 1")
    shift.alarm(first)
    merged = merge(shift, shift.open("F 2", report="Zufahrt über den Hof"), first)
    everyone = ", ".join(unit.call_sign for unit in merged.active)
    assert f"Nachmeldung für {everyone}." in radio_text(merged, None)
    actions.save_field(shift.store, first, "location", "Markt 11")
    actions.settle_fields(shift.store, first, shift.now())
    assert f"Neuer Einsatzort für {everyone}." in radio_text(shift.incident(first), None)
    for task in shift.incident(first).tasks:
        actions.tick(shift.store, first, task, True, shift.now())
    assert f"Einsatz für {everyone}." in radio_text(shift.incident(first), None)


def test_two_callers_count_the_same_injured(shift):
    reports = ("Verkehrsunfall, 3 Verletzte", "Auffahrunfall, 3 Verletzte")
    first, second = (shift.open("H 1", report=report) for report in reports)
    assert understand(merge(shift, second, first).call).situation.values["injured"] == 3


def test_units_notes_and_next_jobs_go_along(shift):
    first, second = shift.open("R 1", location="Markt 1"), shift.open("R 1", location="Markt 3")
    shift.alarm(second)
    shift.status("6/83-1 3")
    journal.note(shift.store, second, "Hintereingang", shift.now())
    jobs.plan(shift.store, second, shift.vehicle("6/82").id, shift.now())
    left = shift.incident(second).units[0].left_at
    merged = merge(shift, second, first)
    assert (shift.vehicle("6/83-1").incident, shift.vehicle("6/83-1").status) == (first, 3)
    assert (merged.units[0].left_at, merged.open_tasks, len(merged.planned)) == (left, [TELL_PLACE], 1)
    assert any(line.endswith(": Hintereingang") for line in shift.journal(first))


def test_a_note_that_arrives_after_the_merge_follows(shift):
    first, second = shift.open("F 1"), shift.open("F 1")
    merge(shift, second, first)
    step = Step("late", "note", shift.now(), Author("B"), shift.incident(second).ref, {"typed": "Gasflasche"})
    handover.apply(Library(shift.store), step)
    assert shift.journal(first)[-1] == "Aus Einsatz 2: Gasflasche"


def test_long_reports_and_another_catalog_lose_nothing(shift):
    reports = "Rauch " * 300 + "Ende", "Qualm " * 300 + "Schluss"
    first, second = shift.open("F 1", report=reports[0]), shift.open("FEU Y", "sh", report=reports[1])
    merged = merge(shift, second, first)
    assert merged.report.endswith("Schluss")
    assert all(any(report in line for line in shift.journal(first)) for report in reports)
    assert "FEU Y" in merged.open_tasks[0]


def test_erasure_reaches_the_second_caller(shift):
    first = shift.open("F 1", caller="Frau Adler", phone="0661 11111")
    second = shift.open("F 1", caller="Herr Quasnitz", phone="0171 555123", report="Zuckerwatte")
    merge(shift, second, first)
    actions.close(shift.store, first, "Quasnitz unter +49 171 555123 erreicht", shift.now())
    erasure.set_erase_after(shift.store, 1, shift.now())
    assert erasure.erase_due(shift.store, shift.time + timedelta(days=2)) == 2
    assert [word for word in (b"Quasnitz", b"555123", b"Zuckerwatte") if word in shift.stored()] == []


def test_what_cannot_be_merged(shift):
    first, second, closed = (shift.open("F 1") for _ in range(3))
    actions.close(shift.store, closed, "", shift.now())
    merge(shift, second, first)
    for number, into, cause in (
        (first, first, "selbst"),
        (first, closed, "abgeschlossen"),
        (first, second, "schon mit"),
    ):
        with pytest.raises(UserError, match=cause):
            merge(shift, number, into)


def test_the_radio_text_has_the_news_of_every_merged_call(shift):
    first = shift.open("F 2", report="Rauch aus dem Dach, die Nachbarn stehen auf der Straße. " * 5)
    news = ("Ein Kind ist noch im Haus", "Im Keller stehen Gasflaschen")
    for report in news:
        merge(shift, shift.open("F 2", report=report), first)
    text = radio_text(shift.incident(first), shift.proposal(first))
    assert [report for report in news if report not in text] == []


_PARTS = [
    "B",
    "27",
    "km",
    "14,2",
    "Straße",
    "Alte",
    "Fr.",
    "-",
    ",",
    "3.",
    "OG",
    "Richtung",
    "Ecke",
    "٣",
    "weg",
]


@given(st.lists(st.sampled_from(_PARTS) | st.text(max_size=4), max_size=8), st.sampled_from(["", " "]))
def test_any_location_with_a_street_is_near_itself(parts, gap):
    place = place_of(gap.join(parts))
    assert nearness(place, place) != "apart" or not place.streets
