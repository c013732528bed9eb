import os
import subprocess
import sys
from pathlib import Path

import pytest

from core.authoring.editing.check import review
from core.authoring.editing.rules import with_rules_confirmed
from core.call.requests import assess_report
from core.decision.tree import shortest_ways

LIST = """Stichwort;Titel;Beispiele;Kette
F 1;Kleinbrand;Mülltonne, PKW;LF
F 2;Wohnungsbrand;Keller;2 LF
F 2 Y;Wohnungsbrand mit Menschenleben in Gefahr;;3 LF, RTW
F 3;Brand Krankenhaus;;6 LF
TH 1;Ölspur;;GW-L
TH 2;Verkehrsunfall;;HLF
TH 3;Verkehrsunfall, Person eingeklemmt;;2 HLF, RW
X 9;Zitronenfalter;;LF
"""


@pytest.mark.parametrize(
    ("report", "keyword"),
    [
        ("Mein Auto brennt", "F 1"),
        ("Bei uns brennt der Keller", "F 2"),
        ("Keller brennt, zwei Kinder noch im Haus", "F 2 Y"),
        ("Zwei Autos sind zusammengestoßen", "TH 2"),
        ("Autounfall, der Fahrer ist eingeklemmt", "TH 3"),
        ("Autounfall, niemand eingeklemmt", "TH 2"),
    ],
)
def test_the_more_specific_and_dangerous_rule_wins(read, report, keyword):
    assert assess_report(read(LIST).catalog, report).keyword == keyword


def test_a_danger_never_shrinks_the_chain(read):
    result = assess_report(read(LIST).catalog, "Krankenhaus brennt", [("danger", "yes")])
    assert result.keyword == "F 3"
    assert "danger" in [gap.about for gap in result.gaps]


def test_a_case_that_the_list_lacks_is_marked(read):
    result = assess_report(read(LIST).catalog, "", [("kind", "hazard"), ("hazard", "gas")])
    assert "kein eigenes Stichwort" in result.gaps[0].text


def test_the_wizard_reaches_what_was_understood_and_the_rest_is_listed(read):
    imported = read(LIST)
    assert set(shortest_ways(imported.catalog)) == set(imported.catalog.entries) - {"X 9"}
    assert "X 9" in imported.warnings[-1]
    assert [(problem.kind, problem.entry) for problem in review(imported.catalog)] == [("unreachable", "X 9")]
    assert {rule.origin for rule in imported.catalog.rules} == {"proposed"}


def test_a_list_that_names_a_phrase_under_each_service(read):
    catalog = read(
        "ABC B;#A1#Gefahrstoff#Brand Chemie PKW\nB 2;#B1#Verkehr#PKW brennt\nRD 1;#B1#Verkehr#PKW brennt\n"
        "RD 1;#R1#Sonstige#Bauchweh\nRD 1;#R2#Sonstige#Unwohlsein\nRD 1;#R3#Sonstige#Schwindel\n"
    ).catalog
    assert assess_report(catalog, "Mein Auto brennt").keyword == "B 2"
    assert assess_report(catalog, "Mein Auto brennt", [("hazmat", "yes")]).keyword == "ABC B"
    assert assess_report(catalog, "", [("kind", "medical")]).keyword == "RD 1"


def test_two_keywords_for_one_case_give_the_larger_and_name_the_other(read):
    result = assess_report(
        read("Stichwort;Titel;Kette\nF 2;Kellerbrand;LF\nF 3;Kellerbrand;2 LF\n").catalog, "Keller brennt"
    )
    assert (result.keyword, "F 2" in result.gaps[0].text) == ("F 3", True)


def test_an_escalation_is_no_first_alarm_and_no_federal_road(read):
    catalog = read(
        "B 3;#B1#Haus#Keller\nB 3;#B2#Alarmstufenerhöhung#auf B 3\nB 8;#B3#Alarmstufenerhöhung#auf B 8\n"
    ).catalog
    assert [entry.initial for entry in catalog.entries.values()] == [True, False]
    assert not any("setting" in rule.when for rule in catalog.rules)


def test_a_proposal_is_weak_until_its_rule_is_confirmed(read):
    catalog, report = read(LIST).catalog, "Bei uns brennt der Keller"
    assert assess_report(catalog, report).standing == "weak"
    assert assess_report(catalog, "", [("kind", "crash"), ("crash", "road")]).standing == "weak"
    confirmed = with_rules_confirmed(catalog, range(len(catalog.rules)))
    assert assess_report(confirmed, report).standing == "proposed"


def test_the_list_s_own_words_need_no_rule_unless_it_uses_them_twice(read):
    catalog = read(LIST + "F 4;Großbrand;Keller;8 LF\n").catalog
    standings = [assess_report(catalog, report).standing for report in ("F 2", "Mülltonne", "Keller")]
    assert standings == ["proposed", "proposed", "weak"]


@pytest.mark.parametrize(
    ("report", "keyword"),
    [
        ("Bei uns im Wohnhaus brennt das Schlafzimmer", "F 2"),
        ("Ein Einfamilienhaus brennt", "F 3"),
        ("Autounfall, der Fahrer ist eingeklemmt", "TH 2"),
        ("Autounfall, zwei Personen eingeklemmt", "TH 3"),
    ],
)
def test_a_narrower_case_is_not_swallowed_by_a_wider_one(read, report, keyword):
    catalog = read(
        "Stichwort;Titel;Kette\nF 3;Wohnhausbrand;3 LF\nF 2;Zimmerbrand;2 LF\n"
        "TH 2;Verkehrsunfall, Person eingeklemmt;HLF\n"
        "TH 3;Verkehrsunfall, mehrere Personen eingeklemmt;3 HLF\n"
    ).catalog
    assert assess_report(catalog, report).keyword == keyword


def test_a_file_gives_the_same_rules_in_every_run(tmp_path):
    (path := tmp_path / "liste.csv").write_text(LIST + "TH 4;Baum auf Straße;Wasser im Keller;LF\n", "utf-8")
    program = (
        "import sys, pathlib; from core.authoring.loading import import_file;"
        "print(ascii(import_file(pathlib.Path(sys.argv[1]), 'x').catalog.rules))"
    )
    root = Path(__file__).parents[2]
    runs = {
        subprocess.check_output(
            [sys.executable, "-c", program, path], cwd=root, env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "1234"
    }
    assert len(runs) == 1


def test_a_keyword_for_people_in_danger_or_for_aircraft_does_not_take_the_plain_case(read):
    catalog = read(
        "B 1;#B1#im Freien#Mülltonne\nB 2 PERSON;#B2#im Freien#Person\nTHL 1;#T1#VU#Verkehrsunfall mit PKW\n"
        "THL FLUG;#T2#Luft#Notlandung\nTHL FLUG;#T3#Luft#Flugzeugabsturz\n"
    ).catalog
    outdoors = [("kind", "fire"), ("fire", "outdoor")]
    assert assess_report(catalog, "", outdoors).keyword == "B 1"
    assert assess_report(catalog, "", [*outdoors, ("danger", "yes")]).keyword == "B 2 PERSON"
    assert assess_report(catalog, "", [("kind", "crash")]).keyword == "THL 1"
