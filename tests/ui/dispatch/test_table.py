"""The incident table, overdue marks and a large incident, by keyboard."""

from dataclasses import replace
from datetime import timedelta

import pytest
from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.call.assessment import assess
from core.call.state import Call
from core.fleet.model import Fleet, Vehicle
from core.fleet.proposal import Pick
from core.fleet.storage import load_fleet, save_vehicle
from core.incidents import actions, journal, overdue, status, units
from core.incidents.intake import incident_from
from core.seats import presence
from core.store import Store
from ui.dispatch.table_model import cells
from ui.shell.session import Session
from ui.shell.window import MENUS
from ui.shell.workspace import WORKSPACES, workspace_class

CELLAR, TREE, LIFE = "Keller unter Wasser", "Baum auf Straße", "Mann atmet nicht"


@pytest.fixture
def other(keys, session, data_dir):
    """What another seat writes to."""
    with Store.open(data_dir, session.now()) as store:
        yield store


@pytest.fixture
def report(other, session):
    def report(*texts, ago=0):
        at = session.now() - timedelta(minutes=ago)
        with other.transaction():
            for place, text in enumerate(texts):
                draft = incident_from(assess(session.catalog, Call(text)), Fleet(), at)
                actions.open_incident(other, replace(draft, location=f"Weg {10 * place}"), at)
        session.settle()

    return report


@pytest.fixture
def beeps(monkeypatch):
    heard = []
    monkeypatch.setattr("ui.shell.sound.Sound.alert", lambda _: heard.append(True))
    return heard


def numbers(space):
    return [row.incident.id for row in space.queue.table.shown]


def height_of_selected(space):
    table = space.queue.table
    return table.rowViewportPosition(numbers(space).index(space.desk.current.id))


def test_25_rows_show_and_all_are_reached_and_named(keys, space, report, qtbot, qtmodeltester):
    report(*[CELLAR, TREE] * 30)
    table = space.queue.table
    qtbot.waitUntil(lambda: {row.subject.word for row in table.shown} == {"Keller", "Baum auf Fahrbahn"})
    assert len(table.in_sight()) >= 25
    keys.press("Alt+E", "End")
    assert (space.desk.current.id, 59 in table.in_sight()) == (60, True)
    keys.press("Up", "Return")
    assert (space.desk.current.id, keys.focus().accessibleName()) == (59, "Einsatzort")
    qtmodeltester.check(table.model())


def test_the_selected_row_stays_in_place_and_what_others_do_is_marked(keys, space, report, other, session):
    report(*[CELLAR] * 60)
    keys.press("Alt+J", "Alt+E", "End", *["Up"] * 5)
    before = height_of_selected(space)
    actions.close(other, 2, "", session.now())
    actions.set_urgency(other, 58, 2, session.now())
    actions.set_urgency(other, 55, 2, session.now())
    presence.announce(other, "elsewhere", "Funk (mk)", space.queue.table.shown[2].incident.ref, session.now())
    report(LIFE)
    rows = {row.incident.id: row for row in space.queue.table.shown}
    assert (space.desk.current.id, height_of_selected(space), numbers(space)[:2]) == (55, before, [61, 58])
    assert {number: row.news for number, row in rows.items() if row.news} == {61: "neu", 58: "geändert"}
    assert "mk" in cells(rows[3], session.now())
    keys.press("Home")
    assert [row.incident.id for row in space.queue.table.shown if row.news] == [58]


def test_an_own_incident_is_not_marked(keys, space):
    space.take_call(Call(chosen="R 1"), "Altstadt")
    space.take_call(Call(chosen="R 1"), "Seeblick")
    keys.press("F8", "Ctrl+PgUp")
    assert [row.news for row in space.queue.table.shown] == ["", ""]


def test_a_filter_says_that_it_hides_a_life_and_belongs_to_the_seat(
    keys, space, report, session, open_window, data_dir
):
    report(CELLAR, TREE, TREE)
    report(LIFE)
    keys.press("Alt+E")
    keys.type("baum")
    assert (numbers(space), "verbirgt 1× Lebensgefahr" in space.queue.footer.text()) == ([1, 2, 3], True)
    keys.press("Return", "Right", "Space")
    assert (numbers(space), space.desk.current.id) == ([3, 2], 2)
    keys.press("Alt+O")
    assert (numbers(space), "verbirgt" in space.queue.footer.text()) == ([4, 3, 2, 1], False)
    keys.press("Alt+I", "Tab", "Down")
    choice = space.queue.filters.choice
    assert (choice.kind, numbers(space)) == ("Baum", [3, 2])
    second = Session(data_dir)
    assert open_window(second).show_workspace("dispatch").queue.filters.choice.kind == ""
    second.close()
    session.close()
    again = Session(data_dir)
    assert open_window(again).show_workspace("dispatch").queue.filters.choice == choice
    again.close()


def test_a_wide_table_gives_way_to_the_board(keys, space):
    keys.press("Alt+V")
    assert (space.board.isVisible(), space.queue.table.isColumnHidden(9)) == (False, False)
    keys.press("F3")
    assert (space.board.isVisible(), keys.focus()) == (True, space.board.line)


def test_overdue_and_status_0_show_in_notruf_and_sound_until_muted(
    keys, window, session, report, other, beeps
):
    bar, start = window.watch_bar, session.now()
    report(LIFE, ago=3)
    bar.look()
    bar.look()
    assert ("Nr. 1: Lebensgefahr wartet" in bar.text(), len(beeps), session._seat) == (True, 1, None)
    session.now = lambda: start + timedelta(minutes=1)
    bar.look()
    assert len(beeps) == 2
    keys.press("Alt+Y")
    status.set_status(other, save_vehicle(other, Vehicle("Florian 1/46", "HLF 20", "Nord")), 0, start)
    session.now = lambda: start + timedelta(minutes=2)
    bar.look()
    assert ("Status 0: Florian 1/46" in bar.text(), len(beeps)) == (True, 2)
    keys.press("Ctrl+Shift+X", "Return")
    bar.look()
    keys.press("Ctrl+Shift+X")
    space = window.workspace("dispatch")
    assert ("Status 0" in bar.text(), space.queue.table.shown[0].state) == (False, "überfällig")
    assert "Überfällig: Lebensgefahr wartet" in space.pane.notices.text()


def test_the_times_are_the_centres(keys, window, report, other, beeps):
    report(LIFE, ago=3)
    keys.press("Ctrl+Shift+Y")
    keys.type("x", "Return")
    assert "0 bis 720" in keys.focus().window().fault.text()
    keys.press("Backspace")
    keys.type("4", "Return")
    window.watch_bar.look()
    assert (overdue.limits(other)["life"], window.watch_bar.text()) == (4, "")


def test_the_windows_keys_are_free_in_every_workspace():
    everywhere = {command.keys for menu in MENUS.values() for command in menu}
    own = {
        key for name in WORKSPACES for one in workspace_class(name).COMMANDS for key in one.keys.split("; ")
    }
    assert not everywhere & own


def test_a_row_of_the_first_page_brings_the_lives_above_it_into_sight(keys, space, report):
    report(LIFE, *[CELLAR] * 35)
    keys.press("Alt+E", "End")
    space.desk.select_ref(space.queue.table.shown[2].incident.ref)
    assert space.queue.table.in_sight().start == 0


def test_25_units_fit_a_small_screen(keys, space, report, other, session):
    report(TREE)
    sent = [Pick(one, "von Hand") for one in load_fleet(other).vehicles if one.available][:25]
    units.alarm(other, 1, sent, (), session.now())
    for pick in sent:
        status.set_status(other, pick.vehicle.id, 4, session.now())
    keys.press("Ctrl+B", "Ctrl+B", "F2")
    rows = space.pane.units
    assert (len(rows.keys), rows.viewport().height() // rows.rowHeight(0) >= 18) == (25, True)
    keys.press("Alt+M")
    assert rows.verticalHeader().length() <= rows.viewport().height()
    keys.press("F5")
    assert all(pick.vehicle.call_sign in QApplication.clipboard().text() for pick in sent)
    keys.press("F4")
    assert (keys.focus().isVisible(), keys.focus().accessibleName()) == (True, "Freier Eintrag")


def test_a_click_at_the_end_of_the_table_selects_the_row_painted_there(keys, space, report):
    report(*[CELLAR] * 60)
    table = space.queue.table
    keys.press("Alt+E", "End")
    height = table.rowHeight(0)
    assert table.viewport().height() % height
    for line in (3, 10):
        for y in (line * height, (line + 1) * height - 1):
            painted = numbers(space)[table.in_sight()[line]]
            QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(80, y))
            assert space.desk.current.id == painted


def test_a_number_alone_leads_to_its_incident_before_a_house_number(keys, space, report):
    report(*[CELLAR] * 12)
    keys.press("Alt+N")
    keys.type("10", "Return")
    assert (numbers(space), space.desk.current.id) == ([2, 10], 10)


def test_the_list_of_units_takes_the_room_of_a_recorded_radio_text(keys, space, report, other, session):
    report(TREE)
    sent = [Pick(one, "von Hand") for one in load_fleet(other).vehicles if one.available][:25]
    units.alarm(other, 1, sent, (), session.now())
    keys.press("Ctrl+B", "Ctrl+B", "F2")
    radio = space.pane.radio
    whole = radio.height()
    keys.press("Alt+M")
    assert (radio.isVisible(), radio.height() < whole / 2) == (True, True)
    keys.press("F5")
    assert radio.height() == whole


def test_another_seats_change_paints_only_its_row(keys, space, report, other, session):
    report(TREE, CELLAR, TREE)
    keys.press("Alt+J", "Alt+E")
    painted = []

    class Spy(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint and space.isAncestorOf(watched):
                painted.append((watched.parent().accessibleName(), event.rect().height()))
            return False

    def paints(change):
        session.settle()
        QApplication.processEvents()
        painted.clear()
        QApplication.instance().installEventFilter(spy := Spy())
        change()
        session.settle()
        QApplication.processEvents()
        QApplication.instance().removeEventFilter(spy)
        return painted

    assert paints(lambda: journal.note(other, 3, "Lage", session.now())) == []
    vehicle, board = space.desk.fleet.vehicles[0], space.board.rows
    assert paints(lambda: status.set_status(other, vehicle.id, 1, session.now())) == [
        ("Statustafel", board.rowHeight(0))
    ]
