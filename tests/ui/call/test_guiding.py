"""The guidance in the real window."""

import os
import sys
import wave

import pytest
from PySide6.QtCore import QObject, QProcess, Qt
from PySide6.QtWidgets import QApplication, QWidget

from core.guidance.model import TEMPLATE
from ui.guidance.chooser import Chooser
from ui.guidance.dialog import GuidanceDialog
from ui.guidance.editor import GuidanceEditor
from ui.guidance.shelf import book_of
from ui.shell import sound
from ui.shell.session import Session

ARREST = "mein Mann atmet nicht"


@pytest.fixture(autouse=True)
def no_player(monkeypatch):
    monkeypatch.setattr(sound, "PLAYERS", ())


def begun(desk, report):
    desk.type(report)
    desk.press("F12")
    assert desk.focus is desk.view.guiding.pane
    return desk.view.guiding.pane


def test_a_resuscitation_by_keyboard(desk, clock):
    pane = begun(desk, ARREST)
    assert (pane.title.text(), pane.standing.text()) == ("Reanimation Erwachsene", TEMPLATE)
    desk.type("2")
    assert pane.title.text() == "Reanimation Säugling"
    desk.press("Backspace", "Return")
    assert not pane.metronome.is_running
    desk.press("Return")
    assert pane.metronome.is_running and "5 bis 6 cm" in pane.say.text()
    assert sys.platform == "win32" or "Kein Ton" in pane.alert.text()
    for _ in range(2):
        clock.advance(119)
        pane.tick()
        assert "wechseln" not in pane.alert.text()
        clock.advance(1)
        pane.tick()
        assert "Helfer wechseln" in pane.alert.text()
        desk.type("9")
        assert "wechseln Sie sich jetzt ab" in pane.say.text()
    desk.press("Return")
    desk.type("1")
    desk.press("Return", "Return")
    assert "berührt niemand" in pane.say.text() and not pane.metronome.is_running
    desk.press("Return")
    assert pane.metronome.is_running and pane.elapsed.text() == "4:00"
    desk.press("Delete")
    assert not (pane.isVisible() or pane.metronome.is_running) and desk.focus is desk.view.report
    desk.press("F12")
    assert pane.metronome.is_running and "sofort weiter" in pane.say.text()


def test_below_another_workspace_no_key_leads_out_of_sight(desk, qtbot):
    pane = begun(desk, ARREST)
    for key in ("Esc", "A", "Delete"):
        desk.window.show_workspace("dispatch")
        desk.press("F12", key)
        assert desk.focus.isVisible() and desk.view.isVisible() == (key != "Delete")
    desk.view.guiding.lead_to()
    desk.press("Shift+F12")
    chooser = desk.window.findChild(Chooser)
    assert chooser.isVisible() and pane.is_open
    chooser.reject()


def test_a_step_that_only_confirms_the_report_announces_no_change(desk):
    begun(desk, "Mann bewusstlos, atmet nicht")
    desk.press("Return", "Return")
    assert "Lage geändert" not in desk.window.statusBar().currentMessage()


def test_the_caller_s_answers_in_the_guidance_change_the_keyword(open_desk):
    desk = open_desk("he")
    pane = begun(desk, "Opa ist umgekippt")
    desk.type("12")
    assert "Seitenlage" in pane.say.text() and (desk.facts["condition"], desk.chain.id) == ("critical", "R 2")
    desk.type("3")
    assert desk.facts["condition"] == "cpr" and "Neue Lage" not in pane.alert.text()


def test_news_is_announced_and_never_changes_the_step(desk):
    pane = begun(desk, "Mann krampft")
    desk.type("jetzt atmet er nicht mehr")
    assert desk.view.call.report == "Mann krampft jetzt atmet er nicht mehr"
    assert pane.title.text() == "Krampfanfall" and "Neue Lage: Reanimation" in pane.alert.text()
    desk.press("F12")
    assert pane.title.text() == "Reanimation Erwachsene" and pane.alert.isHidden()


def test_it_ends_with_the_call_and_returns_with_it_and_after_a_crash(desk, open_desk, clock):
    pane = begun(desk, ARREST)
    desk.press("Return", "Return", "Ctrl+N")
    assert not (pane.isVisible() or pane.metronome.is_running)
    desk.press("Ctrl+Shift+N")
    assert pane.isVisible() and pane.metronome.is_running
    desk.workspace.may_close()
    again = open_desk().view.guiding.pane
    assert again.isVisible() and again.run == pane.run
    clock.advance(3600)
    assert not open_desk().view.guiding.is_open


def test_from_an_incident_it_begins_with_the_list(desk, qtbot):
    lines = []
    dialog = GuidanceDialog(desk.window, desk.session, None, lines.append)
    dialog.show()
    qtbot.waitUntil(lambda: dialog.findChild(Chooser) is not None)
    chooser = dialog.findChild(Chooser)
    qtbot.keyClicks(chooser.rows, "Geb")
    qtbot.keyClick(chooser.rows, Qt.Key.Key_Return)
    qtbot.keyClick(dialog.pane, Qt.Key.Key_1)
    assert len(lines) == 2 and lines[1].startswith("Geburt: (Baby ist schon da) „Ist das Baby da")
    dialog.close()


def test_an_approval_reaches_another_seat_on_the_server(german_app, server_url, tmp_path, qtbot):
    first, second = (Session(tmp_path / name, server=server_url) for name in "ab")
    parent = QWidget()
    editor = GuidanceEditor(parent, first)
    editor.name.setText("Dr. Muster")
    editor.approve()
    assert editor.standing.text().startswith("Freigegeben von Dr. Muster")
    second.resume()
    qtbot.waitUntil(lambda: book_of(second)["cpr-adult"].approval is not None)
    for session in (first, second):
        session.close()


def test_a_centre_words_and_approves_a_guidance(desk):
    desk.press("Ctrl+F12")
    editor = QApplication.activeModalWidget()
    editor.form.say.setPlainText("<b>Lautsprecher</b> an & zuhören.")
    editor.add_step()
    assert not editor.save() and "Schritt 2: Der Text darf nicht leer" in editor.message.text()
    editor.form.say.setPlainText("Hilfe ist unterwegs.")
    editor.approve()
    assert "wer die Anleitung freigibt" in editor.message.text()
    editor.name.setText("Dr. Muster")
    editor.approve()
    editor.reject()
    pane = begun(desk, ARREST)
    assert pane.say.text() == "<b>Lautsprecher</b> an & zuhören."
    assert pane.standing.text() == "Freigegeben von Dr. Muster am 01.03.2026"
    desk.press("Return")
    assert pane.say.text() == "Hilfe ist unterwegs."


@pytest.mark.skipif(sys.platform == "win32", reason="Windows needs no player")
def test_the_beat_goes_to_the_first_player_that_works(qtbot, tmp_path, monkeypatch):
    for name, script in (
        ("broken", "exit 1"),
        ("good", f'cp "$1" {tmp_path}/a; mv {tmp_path}/a {tmp_path}/heard; exec sleep 9'),
    ):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setattr(sound, "PLAYERS", ("absent", "broken", "good"))
    owner = QObject()
    voice = sound.Sound(owner)
    voice.beat(110)
    qtbot.waitUntil((tmp_path / "heard").exists)
    voice.stop()
    with wave.open(str(tmp_path / "heard")) as file:
        minute = file.readframes(60 * file.getframerate())
    assert len([tone for tone in minute.split(b"\0" * 2000) if tone.strip(b"\0")]) in (110, 111)
    monkeypatch.setattr(sound, "PLAYERS", ("broken",))
    with qtbot.waitSignal(voice.failed):
        voice.alert()
    assert voice.is_silent


@pytest.mark.skipif(sys.platform == "win32", reason="Windows needs no player")
def test_a_sound_ends_quietly_with_its_window(qtbot, qtlog, tmp_path, monkeypatch):
    for name, script in (("unstartable", "#!/absent\n"), ("endless", "#!/bin/sh\nexec sleep 60\n")):
        (tmp_path / name).write_text(script)
        (tmp_path / name).chmod(0o755)
    monkeypatch.setattr(sound, "PLAYERS", (str(tmp_path / "unstartable"), str(tmp_path / "endless")))
    owner = QObject()
    voice = sound.Sound(owner)
    with qtbot.waitSignal(voice.started):
        voice.beat(110)
    player = voice.findChild(QProcess).processId()
    with qtbot.waitSignal(owner.destroyed):
        owner.deleteLater()
    assert not qtlog.records
    with pytest.raises(ProcessLookupError):
        os.kill(player, 0)
