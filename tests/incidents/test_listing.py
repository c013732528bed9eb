from dataclasses import replace
from datetime import UTC, datetime

import pytest

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog
from core.fleet.model import Fleet
from core.incidents import listing
from core.incidents.intake import incident_from
from core.incidents.listing import Choice, Row
from core.incidents.model import Assignment
from core.incidents.subject import Subject, subject_of
from core.seats.suspects import Suspects

NOW = datetime(2026, 3, 1, tzinfo=UTC)


def row(number, report, keyword="H 1", **fields):
    draft = incident_from(assess(builtin_catalog("he"), Call(report, chosen=keyword)), Fleet(), NOW)
    incident = replace(draft, id=number, ref=number, **fields)
    return Row(incident, subject_of(incident))


def numbers(rows, choice, selected=None, held_at=None):
    return [one.incident.id for one in listing.arranged(rows, choice, selected, held_at)]


@pytest.fixture(scope="module")
def rows():
    sent = (Assignment(1, "Florian Nord 1/46", "HLF 20", "Nord", "", NOW),)
    return [
        row(1, "Keller unter Wasser", zone="Nord", location="Mühlweg 1", caller="Frau Müller"),
        row(2, "Baum auf Straße", zone="Süd", location="Allee 46, Haus 1"),
        row(3, "Mann atmet nicht", "R 2", zone="Nord", location="Markt 3", units=sent),
        row(4, "Keller unter Wasser", location="Zollweg 14"),
    ]


@pytest.mark.parametrize(
    ("report", "subject"),
    [
        ("Baum auf Straße", Subject("Baum auf Fahrbahn", "damage", "Baum")),
        ("Keller steht unter Wasser", Subject("Keller", "damage", "Keller")),
        ("Dach abgedeckt", Subject("Dach abgedeckt", "damage", "lose Teile")),
        ("Keller brennt", Subject("Brand Keller", "fire")),
        ("Mann atmet nicht", Subject("Reanimation", "medical")),
        ("Auto gegen Baum, Fahrer eingeklemmt", Subject("Unfall, eingeklemmt", "crash")),
    ],
)
def test_a_row_says_what_it_is(report, subject):
    assert row(1, report).subject == subject


def test_without_a_report_the_keywords_title_stands():
    assert row(1, "").subject.word == "Einfache technische Hilfeleistung"


@pytest.mark.parametrize("order", listing.ORDERS)
@pytest.mark.parametrize("descending", [False, True])
def test_a_life_in_danger_is_on_top_in_every_order_even_above_a_held_row(rows, order, descending):
    assert numbers(rows, Choice(order, descending))[0] == 3
    assert numbers(rows, Choice(order, descending), selected=4, held_at=0)[:2] == [3, 4]


@pytest.mark.parametrize(
    ("choice", "found"),
    [
        (Choice(zone="Nord"), [3, 1]),
        (Choice(zone=listing.NO_ZONE), [4]),
        (Choice(kind="damage"), [1, 2, 4]),
        (Choice(kind="Baum"), [2]),
        (Choice(kind="Keller", zone="Nord"), [1]),
        (Choice(state="alarmiert"), [3]),
        (Choice(unit="Florian Nord 1/46"), [3]),
        (Choice(search="1/46"), [3]),
        (Choice(search="mueller kell"), [1]),
        (Choice(search="4"), [4]),
        (Choice("place", descending=True), [3, 4, 1, 2]),
    ],
)
def test_filters_search_and_order(rows, choice, found):
    assert numbers(rows, choice) == found


def test_a_stored_choice_has_no_search_and_survives_damage():
    choice = Choice("age", True, zone="Nord", search="Müller")
    assert listing.choice_from(listing.choice_record(choice)) == replace(choice, search="")
    assert listing.choice_from({"order": "gone", "zone": 3}) == Choice()


def test_suspects_follow_changes_on_either_side(rows):
    one, other, *rest = (each.incident for each in rows)
    suspects, near = Suspects(), replace(other, zone="Nord", location="Mühlweg 1")
    assert suspects.among(one, [one, other, *rest]) == []
    assert suspects.among(one, [one, near, *rest]) == suspects.among(one, [one, near, *rest]) == [near]
    assert suspects.among(replace(one, location="Markt 3"), [near, *rest]) == rest[:1]


@pytest.mark.parametrize(
    ("location", "longest", "shortest"),
    [
        ("Goethestraße 12, Waldwinkel", "Goethestr. 12, Waldwinkel", "Goethestr. 12"),
        ("Bundesstraße 27 bei Kilometer 14,2", "B 27 km 14,2", "B 27 km 14,2"),
    ],
)
def test_a_shortened_place_keeps_street_and_number(shift, location, longest, shortest):
    forms = Row(shift.incident(shift.open("H 1", location=location)), Subject("")).place_forms
    assert (forms[0], forms[-1]) == (longest, shortest)
