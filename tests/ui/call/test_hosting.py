"""What drills and incidents rely on."""

from core.call.state import Call
from core.catalog.builtin import builtin_catalog


def test_signals_tell_the_users_changes_only(desk):
    changes, answers = [], []
    desk.view.changed.connect(changes.append)
    desk.view.answered.connect(lambda question, option: answers.append((question.id, option)))
    desk.view.set_call(Call().typed("keller brennt"))
    assert (changes, desk.view.report.toPlainText()) == ([], "keller brennt")
    desk.press("Alt+1")
    assert (changes, answers) == ([desk.view.call], [("danger", "yes")])


def test_a_fixed_catalog_ignores_the_chooser(desk):
    desk.view.set_catalog(builtin_catalog("he"))
    desk.type("keller brennt, zwei noch drin")
    desk.session.select_catalog("sh")
    assert desk.chain.id == "F 2 Y"


def test_an_exam_shows_no_proposal_and_no_hint(desk):
    desk.view.set_hints(False)
    desk.type("keller brennt, 12 verletzte")
    assert (desk.chain, desk.view.assessment.suggestions) == (None, ())
    assert desk.view.advice.accessibleDescription() == ""
    desk.press("Ctrl+A")
    desk.type("f2 keller")
    assert desk.chain is None
    desk.press("Down", "Return")
    desk.type(" brennt, 12 verletzte, zwei noch drin")
    desk.press("F7")
    assert (desk.chain.id, desk.dialog) == ("F2 Keller", None)
    assert "Achtung" not in desk.shown
    assert not any("Vorschlag" in spot.name for spot in desk.view.chain.spots())
    assert not any(spot.tip.startswith("→") for spot in desk.view.wizard.spots())


def test_enter_asks_the_simulated_caller(desk):
    desk.view.set_caller(lambda question: {"kind": "fire"}.get(question.id))
    desk.press("F3", "Return", "Return")
    assert dict(desk.facts) == {"kind": "fire"}


def test_the_banner_travels_with_the_alarm_text(desk, qapp):
    desk.view.set_banner("Übung")
    desk.type("keller brennt")
    desk.press("F5")
    assert desk.view.banner.isVisible()
    assert qapp.clipboard().text().startswith("Übung\nF2")
