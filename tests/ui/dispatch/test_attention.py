"""What must not be overlooked, lost or cut off."""

import pytest
from PySide6.QtWidgets import QApplication, QMenu

from core.call.state import Call
from core.incidents import journal
from core.store import settings
from ui.shell.session import Session


def alerts(space, number):
    return next(row.alerts for row in space.queue.table.shown if row.incident.id == number)


def test_a_request_stands_out_in_incident_and_queue_until_it_is_alarmed(keys, space):
    space.take_call(Call(chosen="R 1"), "Lindenweg 4, Musterstadt")
    keys.press("F8", "Ctrl+M")
    keys.type("RTW", "Return")
    assert space.pane.notices.text() == "Nachforderung RTW noch nicht alarmiert: Rettung Demo 6/83-2"
    assert alerts(space, 1) == ("Offen: 1 RTW (nachgefordert)",)
    keys.press("F8")
    assert (space.pane.notices.text(), alerts(space, 1)) == ("", ())


def test_a_calls_warning_follows_into_the_incident_and_f6_closes_it(keys, space):
    space.take_call(Call(chosen="F 1").answered("injured", "1"), "Altstadt")
    space.session.settle()
    (gap,) = space.desk.current.gaps
    assert (gap in space.pane.notices.text(), alerts(space, 1)) == (True, (f"Warnung: {gap}",))
    keys.press("F6")
    assert space.desk.current.gaps == ()
    assert "RTW" in [pick.vehicle.type for pick in space.desk.proposal.picks]
    keys.press("Shift+F6")
    assert space.desk.current.gaps == (gap,)
    keys.press("Alt+C", "End", "Space")
    assert (gap in space.pane.notices.text(), alerts(space, 1)) == (True, ())
    assert space.desk.entries[-1].text == f"Erledigt: Warnung prüfen: {gap}"


def test_a_danger_typed_into_the_report_later_raises_a_warning(keys, space):
    space.take_call(Call(chosen="F 1"))
    keys.press("F2", *["Tab"] * 5)
    keys.type("zwei verletzt", "Return")
    assert "verletzt" in space.pane.notices.text()
    assert space.desk.current.chain.id == "F 1"


def test_an_unsent_entry_and_a_swap_stay_with_their_incident_and_survive_a_kill(
    keys, space, session, qtbot, open_window, data_dir
):
    space.take_call(Call(chosen="R 1"), "Altstadt")
    space.take_call(Call(chosen="R 1"), "Seeblick")
    session.settle()
    keys.press("Ctrl+PgUp", "Alt+M", "Return")
    keys.type("6/83-3", "Return", "F4")
    keys.type("Tür ist ver", "Ctrl+PgDown")
    assert space.pane.details.entry.text() == ""
    keys.press("Ctrl+PgUp")
    keys.type("sperrt")
    qtbot.waitUntil(lambda: "ist versperrt" in str(settings.texts(session.local)))
    session.close()
    second = Session(data_dir)
    again = open_window(second).show_workspace("dispatch")
    assert again.pane.details.entry.text() == "Tür ist versperrt"
    assert [pick.vehicle.call_sign for pick in again.desk.proposal.picks] == ["Rettung Demo 6/83-3"]
    again.desk.send_entry()
    second.settle()
    assert journal.entries(second.store, 1)[-1].text == "Tür ist versperrt"
    assert (again.pane.details.entry.text(), "versperrt" in str(settings.texts(second.local))) == ("", False)
    second.close()


def test_the_tab_counts_open_incidents_after_a_restart(space, qtbot, open_window, data_dir):
    space.take_call(Call(chosen="R 1"))
    second = Session(data_dir)
    window = open_window(second)
    qtbot.waitUntil(lambda: window.tabs.tabText(1) == "Einsätze (1 offen)")
    second.close()


def test_without_a_fleet_an_alarm_can_be_noted(keys, window):
    space = window.show_workspace("dispatch")
    space.take_call(Call(chosen="R 1"))
    keys.press("F8")
    assert space.desk.current.stage == "alarmiert"


def test_a_key_of_both_workspaces_does_the_corresponding_thing(window):
    def by_key(workspace):
        return {key: act.__name__ for one, act in workspace.acts().items() for key in one.keys.split("; ")}

    call, dispatch = by_key(window.workspace("call")), by_key(window.workspace("dispatch"))
    assert {(call[key], dispatch[key]) for key in call.keys() & dispatch.keys()} == {
        ("next_call", "new_incident"),
        ("focus_report", "focus_location"),
        ("focus_location", "focus_location"),
        ("guide", "guide"),
        ("confirm", "acknowledge"),
        ("show_map", "open_window"),
        ("focus_wizard", "focus_line"),
        ("focus_chain", "focus_entry"),
        ("copy_alarm_text", "copy_radio_text"),
        ("add_recommended", "request_recommended"),
        ("remove_addition", "withdraw_request"),
        ("explain", "next_tab"),
        ("mark_alarmed", "alarm"),
        ("unmark_alarmed", "remove_vehicle"),
        ("pick_keyword", "reassess"),
        ("pick_addition", "request"),
        ("back_to_proposal", "reset_proposal"),
        ("raise_level", "escalate"),
        ("lower_level", "deescalate"),
    }


def test_keys_of_a_submenu_rest_in_another_workspace(keys, space):
    keys.press("Ctrl+1", "Ctrl+Shift+L", "Ctrl+2")
    assert space.desk.fleet.demo


@pytest.mark.parametrize("larger", [0, 3])
def test_nothing_is_cut_off_on_a_small_screen(keys, space, window, larger):
    window.resize(1280, 720)
    space.take_call(Call(chosen="F 2 Y"), "Altstadt")
    keys.press("F8", *["Ctrl++"] * larger)
    QApplication.processEvents()
    try:
        assert (window.width(), window.height()) == (1280, 720)
        assert all(menu.sizeHint().height() <= 720 for menu in window.findChildren(QMenu))
        for rows, cut in ((space.pane.units, 0), (space.board.rows, 1)):  # "Wo" may be a long station's name.
            assert rows.horizontalHeader().length() <= rows.viewport().width()
            for place, row in enumerate(rows.table.rows):
                lines = rows.rowHeight(place) // rows.fontMetrics().height()
                for column, text in enumerate(row[: len(row) - cut]):
                    forms = rows.shorter(text) if column == len(row) - 1 else [rows.shown(text)]
                    room = lines * (rows.columnWidth(column) - 8)
                    assert "…" not in rows.narrowing.fitted(tuple(forms), room)[1]
    finally:
        keys.press(*["Ctrl+-"] * larger)


def test_tab_leads_through_the_incident_to_the_board(keys, space):
    space.take_call(Call(chosen="F 2 Y"), "Altstadt")
    keys.press("Alt+E")
    names = []
    for _ in range(14):
        keys.press("Tab")
        names.append(keys.focus().accessibleName())
    assert names == [
        *("Einsatzort", "Bereich", "Anrufer", "Rufnummer", "Dringlichkeit", "Meldung", "Einsatzmittel"),
        *("Befehle zum Einsatz", "Checkliste", "Einzelheiten", "Einsatztagebuch", "Freier Eintrag"),
        *("Status eingeben", "Statustafel"),
    ]
    keys.press("Tab")
    assert keys.focus().accessibleName() == "Arbeitsbereich"


def test_the_journals_height_is_remembered(space, qtbot, open_window, data_dir):
    space.pane.body.moveSplitter(300, 1)
    sizes = space.pane.body.sizes()
    qtbot.waitUntil(lambda: bool(space.desk.session.setting("dispatch.split")))
    space.session.close()
    later = Session(data_dir)
    splitter = open_window(later).show_workspace("dispatch").pane.body
    qtbot.waitUntil(lambda: splitter.sizes() == sizes)
    later.close()
