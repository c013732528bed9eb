"""The address, the guidance, time passing and speech in a drill's window."""

import sys
from dataclasses import replace
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QObject, Signal

from core.maps.demo import add_demo_map
from core.speech.transcript import Doubt, Transcript
from core.training.drills.drill import new_drill
from core.training.grading.conduct import Arrest
from core.training.scenarios.model import Development, shipped_scenarios
from ui.places.field import LocationField
from ui.places.source import places_of
from ui.training import caller_voice, paper
from ui.training.scenario_editor import ScenarioEditor

ARREST, CELLAR = "umgefallen-beim-schneeschippen", "qualm-im-treppenhaus"


def start(desk, *ids, **rules):
    drill = new_drill(desk.session.catalog, "Probe", [shipped_scenarios()[key] for key in ids])
    desk.training.start(replace(drill, **rules))


def shown(desk):
    return desk.page.caller.transcript.accessibleDescription()


def test_the_guidance_is_said_to_the_caller_after_the_alarm(desk):
    start(desk, ARREST)
    desk.interview()
    recognised = desk.page.run.conversation.recognised
    desk.press("F9", "F12")
    desk.wait(20)
    desk.press("Return", "Return")
    assert "Ich drücke." in shown(desk)
    compressed = desk.page.run.call_seconds
    desk.press("F9")
    assert (desk.page.graded.score, desk.page.graded.arrest) == (100, Arrest(recognised, compressed))


def test_in_an_exam_a_typed_code_is_alarmed_and_no_address_fails(desk):
    start(desk, CELLAR, exam=True, pass_mark=10)
    desk.press("F2")
    desk.type("F 2")
    desk.press("F9", "Ctrl+A")
    desk.type("F 2 Y")
    desk.press("F9")
    assert [alarm.chain.id for alarm in desk.page.run.conversation.alarms] == ["F 2", "F 2 Y"]
    desk.press("F9")
    assert (desk.page.result.outcome, desk.page.calls.table.rows[0][-1]) == (
        "nicht bestanden",
        "Kein Einsatzort, Keine rettende Anweisung",
    )


def test_the_scene_goes_on_while_the_trainee_is_silent(desk):
    start(desk, ARREST)
    desk.wait(80)
    desk.page.tick()
    assert "ganz blau" in shown(desk)
    assert desk.page.caller.mood.text() == "Anrufer: in Panik"


def test_only_a_call_on_the_centres_own_streets_is_helped_by_its_gazetteer(desk):
    with desk.session.store.transaction():
        add_demo_map(desk.session.store)
    desk.session.announce_change()
    places_of(desk.session).wait()
    desk.page.own_streets.setChecked(True)
    scenarios = shipped_scenarios()
    calls = [*desk.page.own_streets.applied([scenarios[CELLAR]], 1), scenarios[ARREST]]
    assert calls[0].address != scenarios[CELLAR].address
    desk.training.start(new_drill(desk.session.catalog, "Probe", calls))
    assert isinstance(desk.page.caller.address.line.parent(), LocationField)
    desk.locate()
    desk.choose("F 2 Y")
    desk.press("F9", "F9")
    assert [one.id for one in desk.page.graded.knockouts] == ["no_first_aid"]  # and none for the address
    desk.press("F9")
    assert not isinstance(desk.page.caller.address.line.parent(), LocationField)


def test_the_editor_keeps_and_writes_the_new_parts(desk):
    scenario = replace(shipped_scenarios()["sodbrennen-nach-dem-essen"], id="eigen")
    editor = ScenarioEditor(desk.training, scenario, True, lambda _: None)
    desk.training.push(editor)
    editor.developments.add(Development(30, "Er wird blass."))
    written = editor.scenario()
    assert (written.address, written.guidance, written.says) == (scenario.address, "none", scenario.says)
    assert written.developments == (*scenario.developments, Development(30, "Er wird blass."))
    handout = paper.role_play(new_drill(desk.session.catalog, "Probe", [written])).html
    assert all(text in handout for text in ("60 s nach dem Alarm", scenario.address, "Abwarten"))


def test_dictation_is_said_to_the_caller_and_its_delay_is_not_counted(desk):
    start(desk, CELLAR, ARREST)
    listener = desk.training.listener()
    desk.wait(4)
    listener.waiting(True)
    desk.wait(30)
    listener.waiting(False)
    assert listener.take(Transcript("Wo wohnen Sie?", (Doubt((3, 9), ""),)))
    assert (desk.page.run.call_seconds, desk.page.run.conversation.asked) == (4, ("location",))
    assert desk.page.caller.understood.text() == "Gesprochen, unsicher: wohnen. Verstanden als: Einsatzort"
    desk.choose("F 2 Y")
    desk.press("F9", "F9", "F9")
    assert not listener.take(Transcript("Hallo?"))


@pytest.fixture
def spoken(monkeypatch):
    """Stands in for the speech extra, and records what is said."""
    lines = []

    class Recorder(QObject):
        failed = Signal(str)

        def say(self, text, voice):
            lines.append((text, voice))

        def hush(self):
            pass

    monkeypatch.setattr(caller_voice, "has_extra", lambda: True)
    monkeypatch.setitem(sys.modules, "ui.speech.loudspeaker", SimpleNamespace(Loudspeaker=Recorder))
    monkeypatch.setitem(sys.modules, "core.speech.voices", SimpleNamespace(voice_of=lambda who, *_: who))
    return lines


def test_the_voice_is_off_until_it_is_switched_on(desk, spoken):
    start(desk, CELLAR)
    desk.press("Alt+V", "F11", "Ctrl+Shift+W")
    assert spoken == [(shipped_scenarios()[CELLAR].location, "woman")] * 2


def test_hidden_text_is_shown_once_the_voice_fails(desk, spoken):
    start(desk, CELLAR, hide_text=True)
    opening = shipped_scenarios()[CELLAR].opening
    assert (spoken, opening in shown(desk)) == ([(opening, "woman")], False)
    desk.page.voice._loudspeaker.failed.emit("Kein Lautsprecher.")
    assert opening in shown(desk)
