import pytest
from PySide6.QtWidgets import QApplication


def marked(desk):
    selections = desk.view.report.extraSelections()
    return {selection.cursor.selectedText() for selection in selections}


@pytest.mark.parametrize(
    ("catalog", "keyword", "unit"),
    [
        ("sh", "FEU Y", "1 Zug"),
        ("by", "B 3 Person", "1 Zug"),
        ("enz", "F3 Keller, Menschenleben in Gefahr", "4 LF"),
        ("he", "F 2 Y", "2 Gruppe"),
        ("rlp", "B3.01", "1 Zug"),
    ],
)
def test_typing_a_report_shows_keyword_and_units(open_desk, catalog, keyword, unit):
    desk = open_desk(catalog)
    desk.type("keller brennt, zwei noch drin")
    assert desk.chain.id == keyword
    assert any(spot.name.startswith(unit) for spot in desk.view.chain.spots())


def test_understood_words_are_marked_even_after_an_emoji(desk):
    desk.view.report.insertPlainText("🔥🔥 xqzv Keller brennt")
    assert marked(desk) == {"Keller", "brennt"}


def test_a_long_report_is_cut_with_a_notice(desk):
    QApplication.clipboard().setText("keller brennt " + "x " * 500_000)
    desk.press("Ctrl+V")
    assert len(desk.view.report.toPlainText()) == len(desk.view.call.report) == 2000
    assert "2.000 Zeichen" in desk.view.suggestions.accessibleDescription()
    assert desk.facts["room"] == "cellar"
    full = desk.view.call.report
    desk.press("Ctrl+Home")
    desk.type("y")
    assert desk.view.call.report == full
    desk.press("Ctrl+Z")
    assert desk.view.call.report == ""


def test_nonsense_says_so_and_shows_no_chain(desk):
    desk.type("xqzvw")
    assert desk.chain is None
    assert "kein Stichwort" in desk.view.suggestions.accessibleDescription()


def test_a_weak_match_says_so_in_words(desk):
    desk.type("hilfeleist")
    assert "Unsicherer Vorschlag" in desk.shown
    assert desk.view.suggestions.spots()[0].name.endswith("unsicher")


def test_a_choice_wins_until_it_is_given_up(desk):
    desk.type("keller brennt")
    second = desk.view.assessment.suggestions[1].id
    desk.press("Down", "Down", "Return")
    desk.type(", zwei noch drin")
    assert desk.chain.id == second
    assert any(spot.name.startswith("Zurück zum Vorschlag F3 Keller") for spot in desk.view.chain.spots())
    desk.press("Ctrl+R")
    assert desk.chain.id == "F3 Keller, Menschenleben in Gefahr"


def test_enter_never_chooses_or_answers_by_accident(desk):
    desk.type("keller")
    desk.press("Down")
    desk.type(" brennt")
    desk.press("Return", "Return", "Return")
    assert (desk.view.call.chosen, desk.view.call.answers) == (None, ())


def test_an_empty_search_browses_by_group(desk):
    assert [spot.key for spot in desk.view.suggestions.spots()] == [
        "group Feuer",
        "group Technische Hilfe",
        "group Module",
    ]
    desk.press("Down", "Return", "Down", "Return")
    assert desk.chain.id == next(iter(desk.session.catalog.entries))


def test_a_keyword_can_be_searched_apart_from_the_report(desk):
    desk.type("keller brennt")
    desk.press("Ctrl+F")
    desk.type("wald groß")
    desk.press("Return")
    assert (desk.chain.id, desk.view.call.report) == ("F3 Wald groß", "keller brennt")
    assert desk.focus is desk.view.report


def test_a_module_is_added_and_never_replaces_the_keyword(desk):
    desk.type("keller brennt")
    desk.press("Ctrl+F")
    desk.type("modul rw")
    desk.press("Return")
    assert (desk.chain.id, desk.chain.added) == ("F2 Keller", ("Modul RW",))


def test_a_chip_taken_away_is_asked_again(desk):
    desk.type("keller brennt im wohnhaus, zwei noch drin")
    desk.press("Tab")
    desk.go_to(desk.view.chips, "fact danger")
    desk.press("Del")
    assert desk.chain.id == "F2 Keller"
    assert desk.view.wizard.question.id == "danger"
    assert "Gefahr" not in desk.view.chips.accessibleDescription()


def test_the_mouse_removes_and_corrects_chips(desk):
    desk.type("keller brennt im wohnhaus, zwei noch drin")
    desk.click(desk.view.chips, "fact danger ×")
    desk.click(desk.view.chips, "fact room")
    desk.click(desk.view.wizard, "option roof")
    assert (desk.facts["danger"], desk.facts["room"]) == ("unknown", "roof")


def test_a_danger_that_follows_from_another_fact_stays_and_says_why(desk):
    desk.type("verkehrsunfall, fahrer eingeklemmt")
    desk.click(desk.view.chips, "fact danger ×")
    assert desk.facts["danger"] == "yes"
    assert "folgt aus einer anderen Angabe" in desk.status


def test_facts_and_exact_counts_can_be_added(desk):
    desk.type("verkehrsunfall")
    for wanted in ("12 verletzt", "dachstuhl"):
        desk.press("Ctrl+L")
        desk.type(wanted)
        desk.press("Return")
    assert {"kind": "fire", "room": "roof", "injured": 12}.items() <= desk.facts.items()
    desk.click(desk.view.chips, "fact injured")
    desk.type("3")
    desk.press("Return")
    assert desk.facts["injured"] == 3
