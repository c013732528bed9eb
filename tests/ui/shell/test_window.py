import sys
from collections import Counter

import pytest
from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QAccessible, QColor, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QMessageBox,
    QWidget,
)

from core.errors import UserError
from core.store import backups
from ui.call.commands import Do
from ui.shell import theme, widgets
from ui.shell.errors import LOG_NAME, ErrorHandler
from ui.shell.help import HelpDialog
from ui.shell.session import Session
from ui.shell.welcome import WelcomeDialog
from ui.shell.window import MENUS
from ui.shell.workspace import WORKSPACES, workspace_class


def press(qtbot, keys):
    qtbot.keySequence(QApplication.focusWidget() or QApplication.activeWindow(), QKeySequence(keys))


def answer_message(button_text=None):
    """Presses a button of the next message box, and keeps its text."""
    texts = []

    def answer():
        box = QApplication.activeModalWidget()
        assert isinstance(box, QMessageBox) and box.textFormat() == Qt.TextFormat.PlainText
        texts.append(box.text())
        next(button for button in box.buttons() if (button_text or "") in button.text()).click()

    QTimer.singleShot(0, answer)
    return texts


def test_first_start_asks_for_the_catalog_and_shows_an_example(qtbot, window, session):
    window.welcome()
    dialog = window.findChild(WelcomeDialog)
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Return):
        qtbot.keyClick(dialog.catalogs, key)
    assert session.setting("catalog") == "enz"
    assert window.workspace("call").view.assessment.keyword == "F3 Keller, Menschenleben in Gefahr"
    window.welcome()
    assert not any(found.isVisible() for found in window.findChildren(QDialog))


def test_catalog_theme_text_size_and_window_size_are_remembered(
    qtbot, window, session, open_window, data_dir
):
    session.select_catalog("rlp")
    press(qtbot, "Ctrl+Shift+D")
    press(qtbot, "Ctrl++")
    window.close()
    session.close()
    theme.apply_theme(False, theme.DEFAULT_TEXT_SIZE)
    later = Session(data_dir)
    assert later.setting("window")
    assert open_window(later).catalogs.currentData() == "rlp"
    assert theme.colours() is theme.DARK
    assert QApplication.font().pointSize() == theme.DEFAULT_TEXT_SIZE + 1
    later.close()


@pytest.mark.parametrize("name", WORKSPACES)
def test_every_command_has_a_key_of_its_own(german_app, name):
    commands = [*workspace_class(name).COMMANDS, *(command for menu in MENUS.values() for command in menu)]
    keys = Counter(
        key.toString() for command in commands for key in QKeySequence.listFromString(command.keys)
    )
    keys.update(QKeySequence.mnemonic(title).toString() for title in MENUS)
    keys.update(f"Alt+{digit}" for digit in range(10) if name in ("call", "training"))
    # Windows reports AltGr as Ctrl and Alt, and these type ², ³, brackets, @, € and µ.
    keys.update(f"Ctrl+Alt+{key}" for key in "237890QEM")
    assert all(command.keys_text for command in commands)
    assert [key for key, count in keys.items() if count > 1] == []


def test_every_command_does_something(window):
    assert window.acts().keys() == {command for menu in MENUS.values() for command in menu}
    for space in map(window.workspace, ("call", "dispatch")):
        assert space.acts().keys() == set(space.COMMANDS)
    catalogs, done = window.workspace("catalogs"), set()
    for place in range(catalogs.tabs.count()):
        catalogs.tabs.setCurrentIndex(place)
        done |= catalogs.acts().keys()
    assert done == set(catalogs.COMMANDS)


def test_a_submenu_shows_only_while_it_has_a_command(window):
    training = window.show_workspace("training")
    (submenu,) = (action for action in training.menu_actions if action.text() == "Kette ändern")
    assert not submenu.isVisible()
    training.commands[Do.RAISE_LEVEL].setVisible(True)
    assert submenu.isVisible()


def test_the_first_window_fills_a_small_screen(window):
    assert window.screen().availableSize().width() < 1600
    window.appear()
    assert window.isMaximized()


@pytest.mark.parametrize("kind", [QListWidget, QCheckBox, QLineEdit])
def test_an_empty_box_or_field_has_a_visible_edge_in_the_dark(qtbot, window, kind):
    window.toggle_dark()
    qtbot.addWidget(shown := kind())
    if kind is QListWidget:
        shown.setFrameShape(QListWidget.Shape.NoFrame)
        QListWidgetItem("", shown).setCheckState(Qt.CheckState.Unchecked)
    image = shown.grab(QRect(0, 0, 24, 18)).toImage()
    brightest = max(image.pixelColor(x, y).lightness() for x in range(24) for y in range(18))
    window.toggle_dark()
    assert brightest >= QColor(theme.DARK.line).lightness()


@pytest.mark.parametrize(("place", "name"), list(enumerate(WORKSPACES, 1)))
def test_each_workspace_opens_by_key_fits_a_small_screen_and_names_its_controls(qtbot, window, place, name):
    press(qtbot, f"Ctrl+{place}")
    assert window.workspace(name).isVisible()
    needed = window.minimumSizeHint()
    assert needed.width() <= 1280 and needed.height() <= 660

    controls = [
        found
        for found in window.findChildren(QWidget)
        if found.focusPolicy() & Qt.FocusPolicy.TabFocus
        and not found.focusProxy()
        and found.window() is window
    ]
    unnamed = [
        found
        for found in controls
        if not QAccessible.queryAccessibleInterface(found).text(QAccessible.Text.Name)
    ]
    assert controls and unnamed == []


def test_f1_opens_the_manual_at_the_workspace_and_lists_the_keys(qtbot, window):
    press(qtbot, "F1")
    dialog = window.findChild(HelpDialog)
    assert "Notruf" in dialog.topics.currentItem().text()
    dialog.topics.setCurrentRow(dialog.topics.count() - 1)
    assert "Strg+K" in dialog.page.toPlainText()


def test_an_unexpected_error_is_logged_without_details_and_leaves_no_chain(window, session, data_dir):
    call = window.workspace("call")
    call.show_example()
    texts = answer_message()
    name = "Erika " + "Beispiel"
    try:
        raise KeyError(name)
    except KeyError:
        ErrorHandler(session)(*sys.exc_info())
    log = (data_dir / LOG_NAME).read_text(encoding="utf-8")
    assert "KeyError" in log and name not in log
    assert LOG_NAME in texts[0]
    assert call.view.assessment is None


def test_a_user_error_is_shown_as_it_is(window, session, data_dir):
    texts = answer_message()
    ErrorHandler(session)(UserError, UserError("<b>zu groß</b>"), None)
    assert texts == ["<b>zu groß</b>"]
    assert not (data_dir / LOG_NAME).exists()


def test_a_damaged_store_is_set_aside_for_the_last_good_backup(session, open_window, data_dir):
    session.select_catalog("he")
    backups.make(data_dir, session.now())
    session.close()
    session.store.path.write_bytes(b"broken" * 1000)
    damaged = Session(data_dir)
    window = open_window(damaged)
    assert window.safekeeping.isVisible()
    window.workspace("call").show_example()
    assert window.workspace("call").view.assessment.chain
    answer_message("Sicherung vom")
    window.safekeeping.mend()
    assert not window.safekeeping.isVisible()
    assert damaged.setting("catalog") == "he"
    assert [path.read_bytes()[:6] for path in data_dir.glob("*beschaedigt*")] == [b"broken"]
    damaged.close()


def test_backup_and_restore_from_the_menu(qtbot, window, session, monkeypatch, tmp_path):
    target = tmp_path / "Stick.sqlite"
    monkeypatch.setattr(widgets, "file_to_save", lambda *_: target)
    monkeypatch.setattr(widgets, "file_to_open", lambda *_: target)
    session.remember("probe", "vorher")
    press(qtbot, "Ctrl+Alt+S")
    session.remember("probe", "nachher")
    answer_message("Wiederherstellen")
    window.safekeeping.restore()
    assert session.setting("probe") == "vorher"


def test_the_automatic_backup_runs_once_an_hour(window, session, data_dir):
    session.remember("probe", 1)
    for _ in range(2):
        window.safekeeping.look_after_store()
        window.safekeeping.stop()
    assert len(backups.listing(data_dir)) == 1


def test_help_turns_pages_by_key_and_lists_the_workspaces_keys_first(qtbot, window):
    window.show_workspace("dispatch")
    window.show_help()
    dialog = window.findChild(HelpDialog)
    with qtbot.waitActive(dialog):
        dialog.activateWindow()
    dialog.topics.setCurrentRow(dialog.topics.count() - 1)
    assert dialog.page.toPlainText().split()[:2] == ["Tasten", "Einsätze"]
    qtbot.waitUntil(lambda: dialog.page.verticalScrollBar().maximum() > 0)
    qtbot.keyClick(dialog.topics, Qt.Key.Key_PageDown)
    assert dialog.page.verticalScrollBar().value() > 0


def test_a_message_does_not_follow_into_another_workspace(window, session):
    session.notify("Strg+N beginnt einen neuen Anruf.")
    window.show_workspace("call")
    assert window.statusBar().currentMessage()
    window.show_workspace("dispatch")
    assert not window.statusBar().currentMessage()


@pytest.mark.parametrize("back", [False, True])
@pytest.mark.parametrize("name", WORKSPACES)
def test_tab_comes_round_to_the_workspace_tabs(qtbot, window, name, back):
    window.show_workspace(name)
    window.tabs.setFocus()
    for _ in range(60):
        qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Backtab if back else Qt.Key.Key_Tab)
        if window.tabs.hasFocus():
            break
    assert window.tabs.hasFocus()


@pytest.mark.parametrize(("changed", "kept"), [(False, 1), (True, 2)])
def test_closing_backs_up_what_was_changed_since_the_last_backup(window, session, data_dir, changed, kept):
    session.remember("probe", 1)
    window.safekeeping.look_after_store()
    window.safekeeping.stop()
    if changed:
        window.show_workspace("dispatch").office.toggle_demo()
    window.close()
    assert len(backups.listing(data_dir)) == kept
    assert (b"Florian Demo" in backups.last_good(data_dir).path.read_bytes()) == changed
