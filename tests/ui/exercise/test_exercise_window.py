import csv
import os
import shutil
import subprocess
import sys
from datetime import UTC, datetime, timedelta

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit

from core import paths
from core.call.state import Call
from core.errors import UserError
from core.exercise import pin
from core.fleet.model import Vehicle, Zone
from core.fleet.storage import save_vehicle, save_zone
from core.incidents.status import set_status
from core.store.sharing import EXERCISE_TABLES, SHARED
from ui.exercise.lobby import Lobby
from ui.exercise.marks import Band
from ui.maps.link import map_link
from ui.shell import widgets
from ui.shell.session import Session


class Desk:
    """A real window with a centre's own fleet, and the exercise that it opens."""

    def __init__(self, qtbot, open_window, folder, url):
        self.qtbot, self.ahead = qtbot, timedelta()
        self.session = Session(folder, lambda: datetime.now(UTC) + self.ahead, server=url)
        self.session.select_catalog("he")
        self.real = open_window(self.session)
        self.real.safekeeping.stop()

    def with_fleet(self):
        for number in (1, 2):
            save_vehicle(self.session.store, Vehicle(f"Florian Echt {number}/46", "HLF 20", "Mitte"))
        save_zone(self.session.store, Zone("Mitte", ("Mitte",)))

    def open(self, how):
        self.press(self.real, "Ctrl+5")
        getattr(self.real.findChildren(Lobby)[-1], how)()
        self.window = self.real.exercise
        self.window.session.settle()
        return self.window

    def press(self, window, *keys):
        for key in keys:
            window.activateWindow()
            QTest.qWaitForWindowActive(window)
            combination = QKeySequence(key)[0]
            QTest.keyClick(window.focusWidget() or window, combination.key(), combination.keyboardModifiers())
            if self.real.exercise:
                self.real.exercise.session.settle()

    def answer_first_call(self):
        self.ahead += timedelta(seconds=5)
        self.press(self.window, "Alt+R")
        calls, scenario = self.window.workspace("call"), self.window.session.shift.calls[1].ring.scenario
        calls.caller.address.begin(scenario, scenario.address)
        calls.view.change(Call().typed(scenario.report))
        self.press(self.window, "F9", "F8")
        return self.window.workspace("dispatch")

    def real_rows(self):
        self.session.settle()
        with self.session.store.again() as twin:
            names = (*SHARED.keys() - {*EXERCISE_TABLES, "presence"},)
            return {name: list(map(tuple, twin.original().query(f"SELECT * FROM {name}"))) for name in names}


@pytest.fixture
def open_desk(qtbot, german_app, open_window, data_dir):
    desks = []
    yield lambda url="": desks.append(Desk(qtbot, open_window, data_dir, url)) or desks[-1]
    for desk in desks:
        if desk.real.exercise:
            desk.real.exercise.close()
        desk.session.close()


def test_an_exercise_never_touches_real_incidents_or_statuses(open_desk, either_url, qtbot):
    desk = open_desk(either_url)
    desk.with_fleet()
    desk.session.settle()
    desk.real.show_workspace("dispatch").take_call(Call(chosen="H 1"), "Echte Straße 1")
    desk.press(desk.real, "F8")
    before = desk.real_rows()
    assert len(before["incidents"]) == len(before["assignments"]) == 1

    window = desk.open("lead_new")
    desk.press(window, "Alt+P")
    space = desk.answer_first_call()
    assert [unit.call_sign for unit in space.desk.current.units] == ["Florian Echt 1/46"]  # really bound
    space.board.line.setFocus()
    space.board.line.setText("2/46 6")
    desk.press(window, "Return")
    desk.ahead += timedelta(seconds=265)
    qtbot.waitUntil(lambda: [one.status for one in space.desk.fleet.vehicles] == [3, 6])
    with pytest.raises(UserError, match="In einer Übung"):
        space.desk.write(lambda store: set_status(store, 1, 4, datetime.now(UTC)))
    assert "Echte Straße" not in str([one.location for one in space.desk.incidents])
    window.close()
    assert desk.real_rows() == before


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_all_that_leaves_the_window_is_marked(open_desk, tmp_path, monkeypatch):
    desk = open_desk()
    desk.with_fleet()
    window = desk.open("practise_alone")
    space = desk.answer_first_call()
    desk.press(window, "F5")
    assert QApplication.clipboard().text().startswith("Übung. Einsatz für")
    desk.press(window, "Ctrl+1", "F5")
    assert QApplication.clipboard().text().startswith("ÜBUNG\n")
    monkeypatch.setattr(
        widgets, "file_to_save", lambda _p, _t, name, _f: tmp_path / name.replace("xlsx", "csv")
    )
    monkeypatch.setattr(widgets, "confirm", lambda *_: True)
    desk.press(window, "Alt+X", "Ctrl+2", "Ctrl+Shift+P", "Ctrl+Shift+J", "Ctrl+Shift+F11", "Ctrl+Shift+E")
    assert space.desk.current.name == "Übungseinsatz 1"
    desk.press(window, "Ctrl+Alt+X", "Ctrl+Shift+P")
    papers = list(tmp_path.glob("ÜBUNG*.pdf"))
    assert len(papers) == 4
    for paper in papers:
        text = subprocess.run(["pdftotext", paper, "-"], capture_output=True, text=True, check=True).stdout
        assert text and all("ÜBUNG –" in page for page in text.split("\f")[:-1])
    rows = csv.reader((tmp_path / "ÜBUNG Einsätze.csv").open(encoding="utf-8-sig"), delimiter=";")
    assert [row[0] for row in rows] == ["ÜBUNG"] * 2


def test_every_window_is_marked_and_shows_a_real_status_0_and_leads_to_the_real_call(open_desk, qtbot):
    desk = open_desk()
    window = desk.open("practise_alone")
    assert desk.answer_first_call().desk.fleet.demo and not desk.real_rows()["vehicles"]
    desk.press(window, "Ctrl+Shift+O", "Ctrl+N")
    desk.with_fleet()
    set_status(desk.session.store, 1, 0, datetime.now(UTC))
    desk.session.announce_change()
    shown = [
        window,
        map_link(window.session).window,
        *filter(QDialog.isVisible, window.findChildren(QDialog)),
    ]
    assert len(shown) == 3
    qtbot.waitUntil(lambda: all((b := one.findChild(Band)) and "Echt 1/46" in b.real.text() for one in shown))
    assert all(one.windowTitle().startswith("ÜBUNG") for one in shown) and not desk.real.findChild(Band)
    for one in reversed(shown):
        desk.real.show_workspace("dispatch")
        desk.press(one, "Ctrl+0")
        qtbot.waitUntil(desk.real.workspace("call").view.report.hasFocus)
    assert window.session.shift.wall is None
    shown[2].reject()
    QTimer.singleShot(50, lambda: desk.press(QApplication.activeModalWidget(), "Ctrl+0"))
    assert not widgets.confirm(window, "Eine Frage, die beide Fenster sperrt", "Ja")


def test_file_and_print_dialogs_are_marked(open_desk, qtbot):
    def own_dialogs():
        return QApplication.testAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)

    def look():
        dialog = QApplication.activeModalWidget()
        qtbot.waitUntil(dialog.isActiveWindow)
        seen.append((type(dialog).__name__, dialog.windowTitle()[:5], bool(dialog.findChild(Band))))
        dialog.reject()

    desk, seen = open_desk(), []
    desk.with_fleet()
    window = desk.open("lead_new")
    debrief = window.show_workspace("debrief")
    qtbot.waitUntil(own_dialogs)
    # The print dialog of Windows cannot be replaced.
    kinds = {"QFileDialog": debrief.save_pdf} | (
        {} if os.name == "nt" else {"QPrintDialog": debrief.print_out}
    )
    for show in kinds.values():
        QTimer.singleShot(0, look)
        show()
    assert seen == [(name, "ÜBUNG", True) for name in kinds]
    desk.press(window, "Ctrl+0")
    qtbot.waitUntil(lambda: not own_dialogs())


def test_the_list_opens_once(open_desk):
    desk = open_desk()
    desk.press(desk.real, "Ctrl+5", "Ctrl+5")
    (lobby,) = desk.real.findChildren(Lobby)
    lobby.reject()


def test_a_grade_is_overruled_only_after_the_call_and_that_is_said_at_once(open_desk):
    desk = open_desk()
    desk.with_fleet()
    window = desk.open("lead_new")
    with pytest.raises(UserError, match="erst nach dem Gespräch"):
        window.workspace("trainer").calls.overrule()
    assert not window.findChildren(QDialog)


def test_no_two_commands_share_a_key(open_desk):
    desk = open_desk()
    desk.with_fleet()
    window = desk.open("lead_new")
    everywhere = [command for menu in window.MENUS.values() for command in menu]
    for name in window.TABS:
        window.show_workspace(name)
        commands = (*everywhere, *window.workspace_class(name).COMMANDS)
        keys = [key for command in commands for key in command.keys.split("; ")]
        assert len(keys) == len(set(keys)), name


def test_a_pin_guards_the_trainers_pages_and_training(open_desk):
    desk = open_desk()
    desk.with_fleet()
    desk.open("lead_new").close()
    pin.change(desk.session.store, "", "4711", datetime.now(UTC))

    def typing(typed):
        def answer():
            dialog = QApplication.activeModalWidget()
            dialog.findChild(QLineEdit).setText(typed)
            dialog.accept()
            if dialog.isVisible():
                dialog.reject()

        QTimer.singleShot(0, answer)

    training = desk.real.show_workspace("training")
    typing("0000")
    assert type(training.show_tab("scenarios")).__name__ == "PracticePage"
    window = desk.open("join")
    for name in ("trainer", "debrief"):
        typing("0000")
        assert window.show_workspace(name) is window.workspace("call")
    typing("0000")
    window.toggle_clock()
    assert not window.session.seat.outbox.waiting() and not window.session.shift.begun
    typing("4711")
    assert window.show_workspace("trainer") is window.workspace("trainer")
    assert type(training.show_tab("scenarios")).__name__ == "ScenariosPage"


def test_the_start_imports_nothing_of_it():
    code = "import sys, ui.app; print([m for m in sys.modules if 'exercise' in m or m.endswith('.pin')])"
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, cwd=paths.ROOT, check=True
    )
    assert done.stdout.strip() == "[]"
