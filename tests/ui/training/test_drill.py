from dataclasses import replace

import pytest
from PySide6.QtWidgets import QAbstractButton, QWidget

from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.store import StoreFull
from core.training.drills.drill import generated_calls, new_drill
from core.training.learning import results, runs
from core.training.scenarios.model import Update, shipped_scenarios
from ui.training.commands import COMMANDS, TABS
from ui.training.debrief_page import DebriefPage
from ui.training.summary_page import SummaryPage

CELLAR, CAR, CRASH = "qualm-im-treppenhaus", "auto-im-hof", "auto-am-alleebaum"


def start(desk, *ids, **rules):
    drill = new_drill(desk.session.catalog, "Probe", [shipped_scenarios()[key] for key in ids])
    desk.training.start(replace(drill, **rules))


def said(desk):
    return desk.page.run.conversation.lines[-1].text


def test_a_whole_drill_by_keyboard(desk):
    start(desk, CELLAR, CAR, CRASH)
    assert "ÜBUNG" in desk.page.view.banner.text()
    desk.press("F9")
    assert not desk.page.run.conversation.alarms  # there is no keyword yet
    desk.press("Ctrl+H")
    assert "Wo genau" in desk.page.caller.hint.accessibleDescription()
    desk.interview()
    desk.press("F9")
    assert "Auflegen" in desk.page.view.buttons.accessibleDescription()
    desk.say("Gehen Sie nicht wieder ins Haus.")
    desk.press("F9")
    assert (desk.page.graded.score, desk.page.given.chain.id, desk.page.expected.chain.id) == (
        100,
        "F 2 Y",
        "F 2 Y",
    )
    desk.wait(600)  # reading the debrief costs no time

    desk.press("F9")
    desk.interview()
    desk.press("F9", "F9")
    assert "Dachstuhl" in said(desk)
    desk.choose("F 2 Y")
    desk.press("F9")
    assert (desk.page.graded.score, len(desk.page.graded.stages)) == (100, 2)
    desk.press("Alt+Z")
    assert desk.page.given.chain.id == "F 2 Y"

    desk.press("F9", "F10")
    desk.type("Ist jemand eingeklemmt?")
    desk.press("Return")
    assert "steigt wohl gleich aus" in said(desk)
    assert (desk.page.caller.understood.isVisible(), desk.page.caller.understood.text()) == (
        True,
        "Verstanden als: Eingeklemmte",
    )
    desk.choose("H 1")
    desk.press("F9")
    assert "klemmen" in said(desk)
    assert "Alarmiert" not in desk.page.view.buttons.accessibleDescription()
    desk.press("F9", "F9")
    assert desk.page.graded.life_missed
    assert "eingeklemmt" in desk.page.graded.turning_point.question
    desk.press("Alt+A")
    assert len(desk.page.transcript.spots()) == 1

    desk.press("F9")
    assert (desk.page.result.score, desk.page.result.lives_missed) == (66, 1)
    desk.press("Return")
    assert isinstance(desk.page, DebriefPage)
    desk.press("Esc", "Esc")
    desk.wait(120)
    desk.press("Ctrl+W")
    assert [scenario.id for scenario in desk.page.run.drill.scenarios] == [CRASH]
    assert not desk.session.store.query("SELECT * FROM incidents")
    assert desk.session.workspace("call").view.call.answers == ()


@pytest.mark.parametrize("info", builtin_catalogs(), ids=lambda info: info.id)
def test_generated_calls_can_be_solved_in_each_catalog(desk, info):
    catalog = builtin_catalog(info.id)
    desk.training.start(new_drill(catalog, "Probe", generated_calls(catalog, 2, 5, "fire")))
    for _ in range(2):
        desk.interview()
        desk.press("F9", "F9")
        assert desk.page.graded.stages[0].judgement.verdict == "correct"
        desk.press("F9")
    assert desk.page.result.done == 2


def test_a_drill_can_be_ended_from_a_debrief(desk):
    start(desk, CELLAR, CRASH)
    desk.interview()
    desk.say("Bleiben Sie draußen.")
    desk.press("F9", "F9", "Alt+X")
    assert (desk.page.result.done, desk.page.result.score, desk.page.result.run.finished) == (1, 100, True)
    desk.press("Alt+X")
    assert desk.training.tabs.isVisible()


def test_an_exam_hides_proposals_and_ends_on_time(desk):
    start(desk, CELLAR, CRASH, exam=True, minutes=2, pass_mark=60)
    first = desk.page.run.conversation.scenario.id
    desk.interview()
    desk.press("Ctrl+H")
    assert (desk.page.view.assessment.chain, desk.page.view.assessment.suggestions) == (None, ())
    assert not desk.page.caller.hint.accessibleDescription()
    desk.choose({CELLAR: "F 2 Y", CRASH: "H KLEMM 1 Y"}[first])
    desk.press("F9", "F9")
    assert desk.page.run.position == 1  # no debrief in between
    desk.press("Ctrl+1")
    desk.wait(120)
    desk.training.drill_page.tick()
    assert isinstance(desk.page, SummaryPage)
    assert (desk.page.result.done, desk.page.result.outcome) == (1, "nicht bestanden")


def test_practice_rests_during_a_real_call(desk):
    start(desk, CELLAR)
    desk.wait(10)
    desk.press("Ctrl+1")
    desk.wait(500)
    desk.press("Ctrl+3", "F11")
    assert desk.page.run.call_seconds == 10


def test_a_drill_survives_a_program_that_never_closed(desk_at):
    killed = desk_at("same")
    start(killed, CELLAR, exam=True)
    killed.wait(7)
    killed.press("Return", "1", "F11")
    before = killed.page.run
    killed.session.close()  # A dead process holds no seat. Its window is never asked to save.
    again = desk_at("same")
    again.wait(86400)
    again.press("Ctrl+J")
    assert (again.page.run.conversation, again.page.run.call_seconds) == (before.conversation, 7)
    assert again.page.view.call.answers[0].answer == "fire"
    again.press("Shift+F11")
    killed.page.ask_phone()
    assert killed.page is not killed.training.drill_page


def test_a_full_disk_loses_no_step(desk, monkeypatch):
    start(desk, CELLAR)
    with monkeypatch.context() as patch:

        def full(*_):
            raise StoreFull(desk.session.store.path, "voll")

        patch.setattr(runs, "save", full)
        desk.press("F11")
    assert isinstance(desk.session.problem, StoreFull)
    desk.press("Shift+F11")
    stored = runs.unfinished(desk.session.store, desk.training.profiles.current.id)
    assert stored.conversation.asked == ("location", "phone")


def test_free_practice_and_leaving_at_once_store_nothing(desk):
    desk.page.seed.setValue(42)
    desk.press("F9")
    calls = desk.page.run.drill.scenarios
    desk.press("Alt+X", "F9")
    assert (len(calls), desk.page.run.drill.scenarios) == (5, calls)
    desk.press("Alt+X")
    assert not results.run_results(desk.session.store)


def test_flash_cards(desk):
    desk.press("Alt+K", "Space")
    assert desk.training.profiles.current.name == "<b>"
    first = desk.page.card
    desk.press("Space", "4", "3")  # the second digit meets a card that is not turned yet
    assert (desk.page.card.key != first.key, desk.page.decks.table.rows[0][3]) == (True, "1")
    desk.press("Down", "Down")
    assert desk.page.card.key.deck == "abbreviation"


def test_each_key_is_unique_and_each_control_has_a_name(desk):
    keys = [key for command in COMMANDS for key in command.keys.split("; ")]
    assert len(keys) == len(set(keys))
    for key in (tab.keys for tab in TABS.values()):
        desk.press(key)
        desk.window.grab()
    desk.press("Alt+S", "Ctrl+N")
    unnamed = [
        widget
        for widget in desk.training.findChildren(QWidget)
        if widget.focusPolicy().value & 1
        and not (widget.accessibleName() or widget.focusProxy() or widget.window() is not desk.window)
        and not isinstance(widget, QAbstractButton)
    ]
    assert not unnamed


def test_a_lagemeldung_is_met_by_raising_the_level_in_an_own_catalog(desk):
    desk.session.library.save_catalog(replace(desk.session.catalog, id="eigen", name="Eigener Kreis"))
    desk.session.select_catalog("eigen")
    scenario = replace(shipped_scenarios()[CAR], update=Update("Wir brauchen mehr Kräfte.", raise_by=1))
    desk.training.start(new_drill(desk.session.catalog, "Probe", [scenario]))
    desk.session.select_catalog("sh")  # the drill keeps its own
    desk.interview()
    desk.press("F9", "F9", "Ctrl+Up", "F9")
    graded = desk.page.graded
    assert ([stage.given.id for stage in graded.stages], graded.score) == (["F 1", "F 2"], 100)


def test_unconfirmed_rules_are_named_before_a_drill(desk):
    assert "unbestätigte Regeln" not in desk.page.status.accessibleDescription()
    catalog = desk.session.catalog
    unconfirmed = replace(catalog, rules=tuple(replace(rule, origin="proposed") for rule in catalog.rules))
    desk.session.catalog = unconfirmed
    desk.page.refresh()
    assert "unbestätigte Regeln" in desk.page.status.accessibleDescription()
