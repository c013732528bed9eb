"""The safety floor, rule by rule. tests/reading/test_properties.py holds it over all tuning reports."""

import pytest

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog


def assessed(catalog, report):
    return assess(builtin_catalog(catalog), Call(report=report))


@pytest.mark.parametrize(
    ("report", "kind"),
    [
        ("Brandsicherheitswache im Theater, jetzt brennt die Bühne", "fire"),
        ("Überörtliche Hilfe, Scheune in Vollbrand", "fire"),
        ("Bitte Unfallstelle ausleuchten, Pkw gegen Baum, Fahrer noch eingeklemmt", "crash"),
        ("Wir wollten ein Feuer anmelden, aber jetzt brennt der Wald", "fire"),
        ("Probealarm läuft, und am See ertrinkt gerade ein Kind", "rescue"),
    ],
)
def test_no_service_outranks_an_emergency(report, kind):
    assert assessed("he", report).situation.values["kind"] == kind


@pytest.mark.parametrize(
    "report",
    [
        "Küche brennt, das muss sofort gelöscht werden",
        "Der Schuppen ist nur halb gelöscht",
        "Die Wiese war schon gelöscht und brennt jetzt wieder",
        "Die Fassade brennt, die Mülltonne haben wir gelöscht",
        "Auto brennt, gelöscht hat noch keiner",
        "Zimmerbrand, das Feuer ist fast erstickt",
        "Der Melder piept und das Sofa brennt",
    ],
)
def test_a_fire_that_is_not_wholly_out_is_live(report):
    values = assessed("sh", report).situation.values
    assert values["blaze"] in ("flames", "small", "large")
    assert values.get("fire") != "alarm"


@pytest.mark.parametrize(
    "report", ["Mülleimer hat gebrannt, ist gelöscht", "Papierkorb brennt, ist schon gelöscht"]
)
def test_a_fire_that_is_out_is_out(report):
    assert assessed("sh", report).keyword == "FEU AUS"


@pytest.mark.parametrize("catalog", ["sh", "by", "enz", "he", "rlp"])
@pytest.mark.parametrize(
    "report", ["Hallo, hier in der Lindenstraße 14. Menschenleben in Gefahr", "Es besteht Lebensgefahr"]
)
def test_a_danger_without_an_event_is_known_and_shown(catalog, report):
    found = assessed(catalog, report)
    assert found.situation.values["danger"] == "yes"
    assert "Menschenleben in Gefahr" in found.gaps[0].text
    assert (found.question.id, found.standing) == ("kind", "weak")


def test_an_errand_does_not_lead_once_a_life_is_in_danger():
    found = assessed("he", "Dienstfahrt zur Werkstatt. Eine Person ist in Gefahr")
    assert (found.keyword, found.standing) == ("H 1 Y", "weak")


def test_a_patient_in_danger_of_life_gets_the_doctor():
    assert assessed("he", "Meine Frau ist gestürzt. Es besteht Lebensgefahr").keyword == "R 2"


def test_an_arrest_that_is_typed_later_outweighs_an_answer():
    first = assessed("sh", "Opa ist schwindelig")
    call = first.call.answered("condition", "urgent", first.read.get("condition"))
    assert (
        assess(first.catalog, call.typed("Opa ist schwindelig, jetzt atmet er nicht mehr")).keyword
        == "NOTF NA REA"
    )


def test_the_floor_of_the_person_switches_the_ladder_on():
    chain = assessed("he", "Keller brennt, Kind am Fenster im 4. OG").chain
    assert "building_height" in [switch.id for switch in chain.conditions if switch.active]


def test_smoke_beside_gas_bottles_warns_as_flames_do():
    smoke, flames = (
        assessed("he", f"{what}, Gasflaschen im Keller") for what in ("Rauch aus Keller", "Keller brennt")
    )
    assert smoke.situation.values["hazmat"] == "yes"
    assert (smoke.gaps, smoke.chain.conditions) == (flames.gaps, flames.chain.conditions)
