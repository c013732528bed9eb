"""Two readings in the real window, by keyboard."""

from core.call.assessment import assess
from core.call.state import Call
from scripts.evaluate import REPORTS, rows_of


def contested(desk):
    texts = (row["text"] for row in rows_of(REPORTS / "tuning-hard.tsv"))
    found = (assess(desk.view.catalog, Call(report=text)) for text in texts)
    desk.view.change(next(one for one in found if one.rival and one.question.id == "kind").call)
    return desk.view.assessment


def test_both_readings_stand_side_by_side_and_the_second_can_be_chosen(desk):
    shown = contested(desk)
    own, rival = desk.view.suggestions.spots()[:2]
    assert (own.key, rival.key) == (f"entry {shown.keyword}", f"entry {shown.rival.keyword}")
    assert own.rect.top() == rival.rect.top() and own.rect.right() < rival.rect.left()
    assert "Zwei Lesarten" in desk.view.suggestions.accessibleDescription()
    desk.press("Down", "Down", "Return")
    assert desk.view.call.chosen == shown.rival.keyword


def test_one_key_answers_the_separating_question(desk):
    shown = contested(desk)
    desk.press(f"Alt+{desk.digit_of(shown.situation.values['kind'])}")
    assert desk.view.assessment.keyword == shown.keyword
    assert desk.view.wizard.question is None or desk.view.wizard.question.id != "kind"


def test_a_title_of_short_words_is_shortened_between_them(desk):
    face, title = desk.view.suggestions.sheet.face("body"), "Brand in Haus und Hof, mit Rauch und Gas im Bau"
    short = face.shortened(title, face.width(title) - 20)
    assert short.startswith("Brand in ") and short.endswith(" im Bau")
    assert set(short.split()) - set(title.split()) == {"…"}


def test_a_name_is_greyed_and_gives_no_fact(desk):
    desk.type("Mülltonne brennt Euskirchen")
    assert "Euskirchen" in [one.cursor.selectedText() for one in desk.view.report.extraSelections()]
    assert "building" not in desk.view.assessment.situation.values
