import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog
from rapidfuzz import fuzz

from core import paths
from core.call.state import Call
from core.speech.audio import RATE, is_silent
from core.speech.recognition import Recogniser
from core.text import words
from core.training.drills.drill import new_drill
from core.training.scenarios.model import shipped_scenarios
from scripts.virtual_audio import EAR

SAID = "Der Keller brennt und zwei Personen sind noch im Haus."


@pytest.fixture
def call(installed, session, window):
    session.select_catalog("he")
    return session.show_workspace("call")


@pytest.fixture
def recognised(qtbot, window):
    return lambda: qtbot.waitUntil(window.push_to_talk.isHidden, timeout=120_000)


@pytest.fixture
def listen(qtbot, tmp_path):
    """Gives what the loudspeaker has played since the last time, once it has been silent for 2 s."""
    command = [
        "parec",
        "-d",
        EAR,
        "--format=float32le",
        f"--rate={RATE}",
        "--channels=1",
        "--latency-msec=50",
    ]
    tape, parts = tmp_path / "tape", []

    def has_ended():
        parts.append(reader.read())
        content = b"".join(parts)
        sound = np.frombuffer(content, "f", len(content) // 4)
        return not is_silent(sound) and is_silent(sound[-2 * RATE :])

    def heard():
        parts.clear()
        qtbot.waitUntil(has_ended, timeout=120_000)
        return np.trim_zeros(np.frombuffer(b"".join(parts), "f"))

    with tape.open("wb") as file, tape.open("rb") as reader, subprocess.Popen(command, stdout=file) as ear:
        yield heard
        ear.terminate()


def test_a_dictated_report_gets_its_chain_and_alarms_nobody(session, call, speak, recognised):
    speak(SAID)
    recognised()
    assert call.view.assessment.keyword == "F 2 Y"
    assert call.view.call.dictated
    assert not call.view.call.report.startswith(" ")  # the held key repeats
    assert session.settle() and session.count_open() == 0


def test_text_that_comes_after_the_next_call_has_begun_stays_out_of_it(qapp, call, speak, recognised):
    speak(SAID)
    call.next_call()
    recognised()
    assert call.view.call.report == ""
    assert "Personen" in qapp.clipboard().text()


def test_after_a_tap_typing_goes_on_and_escape_discards(window, call, keys):
    keys("key", "ctrl+space")
    keys("type", "baum auf weg")
    assert "Aufnahme" in window.push_to_talk.state.text()
    keys("key", "Escape")
    assert (window.push_to_talk.isHidden(), call.view.call.report) == (True, "baum auf weg")


def test_a_repeat_that_looks_like_a_release_neither_types_nor_ends_the_recording(qtbot, window, call):
    window.talk()
    qtbot.wait(500)
    qtbot.keyRelease(call.view.report, Qt.Key.Key_Space)
    qtbot.keyPress(call.view.report, Qt.Key.Key_Space)
    qtbot.wait(300)
    assert ("Aufnahme" in window.push_to_talk.state.text(), call.view.call.report) == (True, "")
    qtbot.keyClick(call.view.report, Qt.Key.Key_Escape)


def test_silence_is_named_and_adds_nothing(qtbot, window, call, keys, recognised):
    keys("key", "ctrl+space")
    qtbot.wait(600)
    keys("key", "ctrl+space")
    recognised()
    assert (call.view.call.report, "nichts zu verstehen" in window.statusBar().currentMessage()) == ("", True)


def test_a_dictated_entry_reaches_the_journal_only_with_enter(session, window, call, keys, speak, recognised):
    keys("key", "ctrl+2")
    space = window.workspace("dispatch")
    space.take_call(Call(chosen="F 1"), "Altstadt")
    session.settle()
    before = len(space.desk.entries)
    speak("Das Feuer ist aus, die Polizei ist verständigt.")
    recognised()
    session.settle()
    assert len(space.desk.entries) == before
    keys("type", " Meier")
    keys("key", "Return")
    session.settle()
    assert [words(entry.text) for entry in space.desk.entries[before:]] == [
        words("Diktiert: Das Feuer ist aus, die Polizei ist verständigt. Meier")
    ]


def test_a_drill_by_ear_and_voice(
    qtbot, session, window, call, fetched, listen, speak, recognised, monkeypatch
):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("Kim", True))
    scenario, ear = shipped_scenarios()["qualm-im-treppenhaus"], Recogniser(fetched)

    def likeness(sound, text):
        return fuzz.ratio(" ".join(one.word for one in ear.hear(sound)), text)

    training = session.show_workspace("training")
    training.start(replace(new_drill(session.catalog, "Probe", [scenario]), hide_text=True))
    page, opening = training.page, listen()
    assert scenario.opening not in page.caller.transcript.accessibleDescription()
    speak("Wo genau ist der Notfallort?")
    qtbot.waitUntil(lambda: "erkannt" in window.push_to_talk.state.text())
    asked_at = page.run.call_seconds
    recognised()
    assert page.run.conversation.asked == ("location",)
    assert page.run.conversation.lines[-2].at == pytest.approx(asked_at, abs=0.3)
    assert "Einsatzort" in page.caller.understood.text()
    answer = listen()
    assert min(likeness(opening, scenario.opening), likeness(answer, scenario.location)) > 80
    power, hertz = np.abs(np.fft.rfft(answer)) ** 2, np.fft.rfftfreq(len(answer), 1 / RATE)
    assert power[(hertz > 250) & (hertz < 3500)].sum() > 0.95 * power.sum()
    training.may_close = lambda: True


@pytest.mark.parametrize(
    ("use", "missing"),
    [("Recording()", "kein Mikrofon"), ("play(np.zeros(99), Event())", "kein Lautsprecher")],
)
def test_a_missing_device_is_named(use, missing, tmp_path):
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", f"from core.speech.devices import *; {use}"],
        cwd=paths.ROOT,
        env=os.environ | {"PULSE_SERVER": f"unix:{tmp_path}/none"},
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert f"UserError: Es ist {missing} bereit" in done.stderr
