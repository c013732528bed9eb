"""From a report to the keyword and its warnings. The expected keywords come from the documents."""

import pytest

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog


def assessed(catalog, report):
    return assess(builtin_catalog(catalog), Call(report=report))


@pytest.mark.parametrize(
    ("catalog", "keyword"), [("sh", "FEU"), ("by", "B 3"), ("he", "F 2"), ("rlp", "B2.08")]
)
def test_injured_who_are_out_of_danger_give_a_warning_and_no_rescue_keyword(catalog, keyword):
    assessment = assessed(catalog, "Wohnungsbrand, alle sind draußen, zwei Verletzte")
    assert assessment.keyword == keyword
    assert any("verletzt" in gap.text.lower() for gap in assessment.gaps)


@pytest.mark.parametrize(
    ("report", "keyword"),
    [("Lkw-Unfall, ein Fass Säure läuft aus", "H GEFAHR 1"), ("Tanklastzug umgekippt", "H GEFAHR 2")],
)
def test_drums_are_less_than_a_tanker(report, keyword):
    assert assessed("he", report).keyword == keyword


@pytest.mark.parametrize(
    ("catalog", "needless"), [("he", "K"), ("by", "Krankentransport"), ("sh", "KBF AMBU")]
)
def test_an_intensive_care_transfer_is_offered_no_ordinary_transport(catalog, needless):
    assessment = assessed(catalog, "Intensivtransport, beatmeter Patient mit Polytrauma")
    assert needless not in [entry for gap in assessment.gaps for entry in gap.add]


@pytest.mark.parametrize(
    "report", ["Gebietsabdeckung", "RTW fordert Notarzt nach", "Betreuung von Evakuierten nach Räumung"]
)
def test_a_fire_service_catalog_says_what_it_does_not_regulate(report):
    assert "rule" in [gap.about for gap in assessed("rlp", report).gaps]


def test_a_code_that_is_half_typed_goes_before_what_its_first_word_means():
    assert assessed("sh", "FEU G BA").keyword == "FEU G BAHN"


@pytest.mark.parametrize(
    "report", ["Pkw in Vollbrand", "Vor der Post kommen Flammen unter einem Kombi hervor"]
)
def test_a_burning_car_with_nobody_named_is_a_small_fire(report):
    assert assessed("sh", report).keyword == "FEU K"


def test_flames_beside_a_detector_are_a_fire():
    report = "Rauchmelder piept und jetzt sieht man Flammen hinterm Küchenfenster, Bewohner sind verreist"
    assert assessed("he", report).keyword == "F 2"


def test_smoke_from_nothing_named_looks_weak():
    assert assessed("by", "rauch").standing == "weak"


def test_a_forest_fire_stays_one_when_lives_are_in_danger():
    assessment = assessed("rlp", "Waldbrand, Wanderer vom Feuer eingeschlossen")
    assert assessment.keyword == "B2.02"
    assert "danger" in [gap.about for gap in assessment.gaps]


def test_someone_trapped_is_surely_in_danger():
    assert not assessed("he", "Lkw brennt, Fahrer eingeklemmt").situation.findings["danger"].provisional


def test_repeating_a_word_changes_nothing():
    assert assessed("he", "brand " * 30).situation.values == assessed("he", "brand").situation.values


def test_a_further_event_brings_its_additions_and_nothing_that_is_there():
    gaps = assessed("he", "Lkw mit Gefahrgut brennt auf der Autobahn, Fahrer eingeklemmt").gaps
    assert [entry for gap in gaps if gap.about == "kind" for entry in gap.add] == ["H KLEMM 1 Y"]


@pytest.mark.parametrize(
    ("catalog", "report", "keyword"),
    [
        ("sh", "Klinikum Süd, Pforte, Herr Baumann. Unsere Brandmeldeanlage hat ausgelöst.", "FEU BMA"),
        ("rlp", "Hotel Adler, Rezeption, guten Abend. Im dritten Stock brennt ein Zimmer", "B3.02"),
        ("enz", "Hotel Adler, Rezeption, guten Abend. Gegenüber brennt ein Dachstuhl", "F3 Dachstuhl"),
    ],
)
def test_a_house_that_opens_the_call_is_the_scene_unless_the_fire_is_next_door(catalog, report, keyword):
    assert assessed(catalog, report).keyword == keyword


def test_a_corrected_count_is_still_of_the_injured():
    assert assessed("he", "VU, drei Verletzte, nein, zwei").situation.values["injured"] == 2


def test_someone_just_found_hanged_is_no_recovery_of_a_body():
    assert assessed("rlp", "Mein Bruder hat sich aufgehängt, er ist noch warm").keyword == "H2.04"


def test_a_keyword_that_rests_on_an_unknown_number_of_people_looks_weak():
    assert assessed("by", "Die Kinder sind bewusstlos").standing != "proposed"
    assert assessed("by", "Zwei Männer sind bewusstlos").standing == "proposed"


def test_a_rider_who_lies_free_and_unconscious_gets_the_doctor_first():
    assert assessed("sh", "Motorradfahrer gestürzt, liegt auf der Straße, bewusstlos").keyword == "NOTF NA"
    assert assessed("sh", "VU, Motorradfahrer unter Pkw eingeklemmt, bewusstlos").keyword == "TH Y"
