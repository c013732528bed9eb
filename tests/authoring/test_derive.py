import pytest

from core.authoring.review import review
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
