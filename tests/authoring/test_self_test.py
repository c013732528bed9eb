from dataclasses import replace

import pytest

from core.authoring.deriving.derive import Derivation
from core.authoring.editing.check import review
from core.authoring.exporting.files import export_data
from core.authoring.loading import import_file
from core.authoring.reviewing.self_test import everyday, probes, results
from core.authoring.reviewing.settling import settled, without_keyword
from core.call.requests import assess_report
from core.catalog.rules import Rule

LIST = """Stichwort;Titel;Beispiele;Kette
F 1;Kleinbrand;Mülltonne, Pkw, Zitronenfalter;LF
F 2;Gebäudebrand;Keller, Wohnung;2 LF
F 2 Y;Gebäudebrand mit Menschenleben in Gefahr;;3 LF, RTW
F 3;Großbrand;Lagerhalle;6 LF
TH 1;Hilfeleistung klein;Ölspur;LF
"""


@pytest.fixture
def imported(read):
    return read(LIST)


def settle(catalog, report, keyword):
    probe = next(probe for probe in everyday() if probe.text == report)
    return settled(catalog, Derivation(catalog), probe, keyword)


def proposal(catalog, report):
    found = assess_report(catalog, report)
    return found.keyword, found.standing


def test_each_everyday_report_is_read_as_a_case_of_its_own():
    assert len({probe.case for probe in everyday()}) == len(everyday()) >= 60


def test_the_import_names_what_is_dangerous_and_what_it_did_not_understand(imported):
    _, dangerous, unread = imported.self_test
    assert "eingeklemmt“ → TH 1" in dangerous
    assert "„Zitronenfalter“" in unread


def test_an_example_that_leads_elsewhere_is_found_and_can_be_settled(imported):
    wrong = Rule("kind=fire room=cellar", "F 1", origin="proposed")
    catalog = replace(imported.catalog, rules=(wrong, *imported.catalog.rules))
    derivation = Derivation(catalog)
    (missed,) = (it for it in results(catalog, probes(catalog, derivation)) if it.state == "example")
    assert (missed.probe.text, missed.keyword, missed.probe.owners) == ("Keller", "F 1", ("F 2",))
    mended = settled(catalog, derivation, missed.probe, "F 2")
    assert proposal(mended, "Bei uns brennt der Keller") == ("F 2", "proposed")


def test_a_larger_keyword_holds_with_people_in_danger_too(imported):
    catalog = settle(imported.catalog, "Keller brennt im Mehrfamilienhaus", "F 3")
    assert proposal(catalog, "Keller brennt, ein Mann ist noch unten") == ("F 3", "weak")
    assert proposal(catalog, "Küche brennt, ein Mann ist noch drin") == ("F 2 Y", "weak")
    assert not [problem for problem in review(catalog) if problem.kind == "collision"]


def test_a_smaller_keyword_does_not_hold_with_people_in_danger(imported):
    catalog = settle(imported.catalog, "Keller brennt im Mehrfamilienhaus", "F 1")
    assert proposal(catalog, "Keller brennt, ein Mann ist noch unten")[0] == "F 2 Y"


def test_settling_a_wide_case_confirms_no_narrower_one(imported):
    catalog = settle(imported.catalog, "Rauch aus einem Wohnhaus, keine Flammen zu sehen", "F 2")
    assert proposal(catalog, "Bei uns brennt der Dachstuhl")[1] == "weak"
    states = [result.state for result in results(catalog, everyday())]
    assert states.count("settled") == 1


def test_no_settled_case_is_undone_by_a_later_one(imported):
    catalog, derivation = imported.catalog, Derivation(imported.catalog)
    fires = [probe for probe in everyday() if probe.case.scene.kind == "fire"]
    wanted = {probe.text: ("F 1", "F 2", "F 3")[at % 3] for at, probe in enumerate(fires)}
    for probe in fires:
        catalog = settled(catalog, derivation, probe, wanted[probe.text])
    assert {it.probe.text: it.keyword for it in results(catalog, fires) if it.state == "settled"} == wanted


def test_many_casualties_are_not_settled_with_the_plain_case(imported):
    catalog = settle(imported.catalog, "Auffahrunfall mit zwei Pkw, niemand verletzt", "TH 1")
    assert proposal(catalog, "Auffahrunfall mit zwei Pkw, niemand verletzt") == ("TH 1", "proposed")
    assert proposal(catalog, "Auffahrunfall mit zwei Pkw, acht Verletzte")[1] == "weak"


def decline(catalog, report):
    return without_keyword(catalog, next(probe for probe in everyday() if probe.text == report))


def test_no_keyword_for_a_case_leaves_graver_and_other_cases_theirs(imported):
    catalog = decline(imported.catalog, "Garage brennt")
    assert proposal(catalog, "Bei uns brennt die Garage") == (None, "none")
    assert proposal(catalog, "Garage brennt, ein Mann ist noch drin") == ("F 2 Y", "weak")
    assert proposal(catalog, "Bei uns brennt der Keller") == ("F 2", "weak")
    assert proposal(catalog, "F 2")[0] == "F 2"
    assert not [problem for problem in review(catalog) if problem.kind == "collision"]


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_a_case_without_a_keyword_stays_so_in_a_file(imported, tmp_path, suffix):
    export_data(decline(imported.catalog, "Garage brennt"), tmp_path / f"liste.{suffix}")
    catalog = import_file(tmp_path / f"liste.{suffix}", "eigen").catalog
    assert proposal(catalog, "Bei uns brennt die Garage") == (None, "none")


def test_every_everyday_report_can_be_left_without_a_keyword(imported):
    for probe in everyday():
        (result,) = results(without_keyword(imported.catalog, probe), [probe])
        assert (result.keyword, result.state) == (None, "settled"), probe.text
