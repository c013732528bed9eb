import os
import subprocess
import sys
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog
from rapidfuzz import fuzz

from core import paths
from core.call.state import Call
from core.speech import listening
from core.speech.audio import RATE, is_silent
from core.speech.devices import play
from core.speech.dictation import hear
from core.text import words
from core.training.drills.drill import new_drill
from core.training.scenarios.model import shipped_scenarios
from scripts.virtual_audio import EAR
from ui.speech import loudspeaker

SAID = "Der Keller brennt und zwei Personen sind noch im Haus."


@pytest.fixture
def call(installed, session, window):
    session.select_catalog("he")
    return session.show_workspace("call")


@pytest.fixture
def recognised(until, window):
    return lambda: until(window.push_to_talk.isHidden)


@pytest.fixture
def listen(until, tmp_path, monkeypatch):
    """Gives the next line that the caller says: as it was made, and as the loudspeaker played it."""
    options = ("--format=float32le", f"--rate={RATE}", "--channels=1", "--latency-msec=50")
    tape, lines = tmp_path / "tape", []
    monkeypatch.setattr(loudspeaker, "play", lambda made, hushed: (play(made, hushed), lines.append(made)))

    def taped():
        return np.fromfile(tape, "f")

    def next_line():
        start = len(taped())
        until(lambda: bool(lines))
        end = len(taped())
        until(lambda: len(taped()) > end + RATE and is_silent(taped()[-RATE:]))
        return lines.pop(0), taped()[start:]

    with tape.open("wb") as file, subprocess.Popen(["parec", "-d", EAR, *options], stdout=file) as ear:
        until(lambda: bool(len(taped())))
        yield next_line
        ear.terminate()


def share_played(made, played):
    """Of its audible tenths of a second. Each is looked for alone, as a busy machine may leave gaps."""
    size, length = RATE // 10, 2 ** len(played).bit_length()
    blocks = [block for block in made[: len(made) // size * size].reshape(-1, size) if block.std() > 0.02]
    spectrum, power = np.fft.rfft(played, length), np.cumsum(played.astype("d") ** 2)
    norms = np.sqrt(power[size:] - power[:-size]) + 1e-3
    fits = (np.fft.irfft(spectrum * np.fft.rfft(one, length).conj())[1 : len(norms) + 1] for one in blocks)
    return np.mean(
        [(fit / norms).max() > 0.95 * np.linalg.norm(one) for fit, one in zip(fits, blocks, strict=True)]
    )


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


def test_after_a_tap_typing_goes_on_and_escape_discards(window, call, keys, until):
    keys("key", "ctrl+space", "type", "baum auf weg")
    until(lambda: call.view.call.report == "baum auf weg")
    assert "Aufnahme" in window.push_to_talk.state.text()
    keys("key", "Escape")
    until(window.push_to_talk.isHidden)
    assert ("verworfen" in window.statusBar().currentMessage(), call.view.call.report) == (
        True,
        "baum auf weg",
    )


def test_a_repeat_that_looks_like_a_release_neither_types_nor_ends_the_recording(qtbot, window, call, until):
    window.talk()
    talk = window.push_to_talk
    until(lambda: talk.is_past_a_tap)
    qtbot.keyRelease(call.view.report, Qt.Key.Key_Space)
    qtbot.keyPress(call.view.report, Qt.Key.Key_Space)
    qtbot.wait(300)
    assert ("Aufnahme" in talk.state.text(), call.view.call.report) == (True, "")
    qtbot.keyClick(call.view.report, Qt.Key.Key_Escape)


def test_silence_is_named_and_adds_nothing(window, call, keys, until, recordings, recognised):
    keys("key", "ctrl+space")
    until(lambda: bool(recordings) and len(recordings[0].so_far()) > RATE // 2)
    keys("key", "ctrl+space")
    recognised()
    assert (call.view.call.report, "nichts zu verstehen" in window.statusBar().currentMessage()) == ("", True)


def test_a_dictated_entry_reaches_the_journal_only_with_enter(session, call, keys, until, speak, recognised):
    space = session.show_workspace("dispatch")
    space.take_call(Call(chosen="F 1"), "Altstadt")
    session.settle()
    before = len(space.desk.entries)
    speak("Das Feuer ist aus, die Polizei ist verständigt.")
    recognised()
    session.settle()
    assert len(space.desk.entries) == before
    keys("type", " Meier")
    keys("key", "Return")
    until(lambda: len(space.desk.entries) > before)
    session.settle()
    assert [words(entry.text) for entry in space.desk.entries[before:]] == [
        words("Diktiert: Das Feuer ist aus, die Polizei ist verständigt. Meier")
    ]


def test_a_drill_by_ear_and_voice(
    session, window, call, fetched, listen, speak, until, recognised, monkeypatch
):
    clock = SimpleNamespace(now=datetime(2026, 3, 2, 10, tzinfo=UTC))
    monkeypatch.setattr(session, "now", lambda: clock.now)
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("Kim", True))
    scenario = shipped_scenarios()["qualm-im-treppenhaus"]
    training = session.show_workspace("training")
    training.start(replace(new_drill(session.catalog, "Probe", [scenario]), hide_text=True))
    page, opening = training.page, listen()
    assert scenario.opening not in page.caller.transcript.accessibleDescription()
    clock.now += timedelta(seconds=3)
    speak("Wo genau ist der Notfallort?")
    with listening._TURN:  # The text cannot come before the minute has passed.
        until(lambda: "erkannt" in window.push_to_talk.state.text())
        clock.now += timedelta(minutes=1)
    recognised()
    assert page.run.conversation.asked == ("location",)
    assert page.run.conversation.lines[-2].at == 3
    assert "Einsatzort" in page.caller.understood.text()
    answer = listen()
    for (made, played), text in ((opening, scenario.opening), (answer, scenario.location)):
        assert fuzz.ratio(" ".join(one.word for one in hear(fetched, made)), text) > 80
        assert share_played(made, played) > 0.8
    assert share_played(opening[0], answer[1]) < 0.5
    power, hertz = np.abs(np.fft.rfft(answer[1])) ** 2, np.fft.rfftfreq(len(answer[1]), 1 / RATE)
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
