"""The main window: menu, workspace tabs, catalog chooser."""

import gc
from importlib import import_module
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QComboBox

from core.version import __version__
from ui.shell import theme, widgets
from ui.shell.commands import Acts, Command
from ui.shell.frame import AFTER_START_MS, HELP, TALK, WATCH, Frame, tab_commands
from ui.shell.safekeeping import Safekeeping
from ui.shell.session import Session
from ui.shell.workspace import WORKSPACES

if TYPE_CHECKING:
    from ui.exercise.window import ExerciseWindow

# New objects between collections. A key press makes thousands that die with the next, and hardly a cycle.
_COLLECT_AFTER = 20_000
_FIRST_SIZE, _FRAME = QSize(1600, 900), QSize(20, 50)
TABS = {name: text for name, (text, _) in WORKSPACES.items()}


class _Do:
    SIGN_ON = Command("Anmelden …", "Ctrl+Alt+A")
    CHOOSE_SERVER = Command("Server …", "Ctrl+Alt+V")
    SET_LIMITS = Command("Fristen …", "Ctrl+Shift+Y")
    CHANGE_PIN = Command("Ausbilder-PIN …", "Ctrl+Alt+P")
    SAVE_COPY = Command("Sicherung speichern …", "Ctrl+Alt+S")
    RESTORE_COPY = Command("Sicherung wiederherstellen …", "Ctrl+Alt+W")
    SET_UP_SPEECH = Command("Sprache einrichten …", "Ctrl+Alt+D")
    CLOSE = Command("Beenden", "Ctrl+Q")
    SHOW_EXERCISES = Command("Schichtübung …", "Ctrl+5")
    CHOOSE_CATALOG = Command("Katalog wählen", "Ctrl+K")
    TOGGLE_DARK = Command("Hell oder dunkel", "Ctrl+Shift+D")
    ENLARGE_TEXT = Command("Größere Schrift", "Ctrl++")
    SHRINK_TEXT = Command("Kleinere Schrift", "Ctrl+-")
    SHOW_ABOUT = Command("Über Meldebild", "Shift+F1")


MENUS = {
    "&Datei": (
        _Do.SIGN_ON,
        _Do.CHOOSE_SERVER,
        _Do.SET_LIMITS,
        _Do.CHANGE_PIN,
        _Do.SAVE_COPY,
        _Do.RESTORE_COPY,
        TALK,
        _Do.SET_UP_SPEECH,
        _Do.CLOSE,
    ),
    "Ansich&t": (
        *tab_commands(TABS),
        _Do.SHOW_EXERCISES,
        *WATCH,
        _Do.CHOOSE_CATALOG,
        _Do.TOGGLE_DARK,
        _Do.ENLARGE_TEXT,
        _Do.SHRINK_TEXT,
    ),
    "&Hilfe": (HELP, _Do.SHOW_ABOUT),
}


class MainWindow(Frame):
    TABS, MENUS = TABS, MENUS

    def __init__(self, session: Session) -> None:
        gc.set_threshold(_COLLECT_AFTER)
        self._dark = session.setting("dark", False)
        self._text_size = session.setting("text_size", theme.DEFAULT_TEXT_SIZE)
        theme.apply_theme(self._dark, self._text_size)
        super().__init__(session, session.local.folder)
        session.show_exercises = self.show_exercises
        self.exercise: ExerciseWindow | None = None
        self.safekeeping = Safekeeping(session)
        self.catalogs = QComboBox()
        self.catalogs.setAccessibleName("Katalog")
        self.setWindowTitle("Meldebild")
        self._add_own_parts()
        self._list_catalogs()
        self.catalogs.activated.connect(self._catalog_chosen)
        session.catalog_changed.connect(self._list_catalogs)
        session.store_changed.connect(self._list_catalogs)
        self._is_cramped = False
        if not self.restoreGeometry(QByteArray.fromBase64(session.setting("window", "").encode())):
            room = self.screen().availableSize()
            self._is_cramped = room.boundedTo(_FIRST_SIZE + _FRAME) != _FIRST_SIZE + _FRAME
            self.resize(room.boundedTo(_FIRST_SIZE))
        self.show_workspace("call")
        QTimer.singleShot(AFTER_START_MS, self, session.resume)

    def acts(self) -> Acts:
        return {
            **super().acts(),
            _Do.SIGN_ON: self.seat_bar.sign_on,
            _Do.CHOOSE_SERVER: self.seat_bar.choose_server,
            _Do.SET_LIMITS: self.watch_bar.set_limits,
            _Do.CHANGE_PIN: self.change_pin,
            _Do.SAVE_COPY: self.safekeeping.save_copy,
            _Do.RESTORE_COPY: self.safekeeping.restore,
            _Do.SET_UP_SPEECH: self.set_up_speech,
            _Do.CLOSE: self.close,
            _Do.SHOW_EXERCISES: self.show_exercises,
            _Do.CHOOSE_CATALOG: self.choose_catalog,
            _Do.TOGGLE_DARK: self.toggle_dark,
            _Do.ENLARGE_TEXT: self.enlarge_text,
            _Do.SHRINK_TEXT: self.shrink_text,
            _Do.SHOW_ABOUT: self.show_about,
        }

    def appear(self) -> None:
        """On a small screen the title bar would push the lowest row out of sight, unless maximized."""
        if self._is_cramped:
            self.showMaximized()
        else:
            self.show()

    def show_exercises(self) -> None:
        """Back to the open exercise, or to the list."""
        import_module("ui.exercise.lobby").show_exercises(self)

    def change_pin(self) -> None:
        from ui.shell.pin import ChangeDialog

        ChangeDialog(self, self.session).open()

    def choose_catalog(self) -> None:
        self.catalogs.setFocus()
        self.catalogs.showPopup()

    def toggle_dark(self) -> None:
        self._dark = not self._dark
        self._restyle()

    def enlarge_text(self) -> None:
        self._text_size = min(self._text_size + 1, theme.TEXT_SIZES[-1])
        self._restyle()

    def shrink_text(self) -> None:
        self._text_size = max(self._text_size - 1, theme.TEXT_SIZES[0])
        self._restyle()

    def show_about(self) -> None:
        from ui.shell.welcome import DISCLAIMER

        lines = [f"Meldebild {__version__}", DISCLAIMER, f"Eigene Daten: {self.session.local.folder}"]
        lines.append(
            "Freie Software unter der MIT-Lizenz. Verwendet Qt und PySide6 (© The Qt Company Ltd.) und "
            "Psycopg (© The Psycopg Team) unter der LGPL 3. Im Programmpaket stehen die Texte in „Lizenzen“."
        )
        widgets.show_message(self, "\n\n".join(lines))

    def welcome(self) -> None:
        """Asks for the catalog, unless one was chosen before. An unreadable store does not tell which."""
        if self.session.setting("catalog"):
            return
        from ui.shell.welcome import WelcomeDialog

        dialog = WelcomeDialog(self, self.session.catalogs)
        dialog.example.setChecked(self.session.problem is None)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.accepted.connect(
            lambda: self._begin(dialog.catalogs.current_key(), dialog.example.isChecked())
        )
        dialog.open()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not all(workspace.may_close() for workspace in self._workspaces.values()) or not self._may_leave():
            event.ignore()
            return
        if self.exercise and not self.exercise.close():
            event.ignore()
            return
        # Looking around must not create a store.
        if self.session.local.path.exists():
            self.session.remember("window", self.saveGeometry().toBase64().toStdString())
        self.safekeeping.leave()
        event.accept()

    def _may_leave(self) -> bool:
        if self.session.settle(1):
            return True
        outbox = self.session.outbox
        if outbox.unsaved() or any(
            "draft" in key and value for key, value in outbox.unwritten_settings().items()
        ):
            question = "Einsätze oder Eingaben sind nicht gespeichert und gehen beim Beenden verloren."
        elif waiting := len(outbox.waiting()):
            question = (
                f"Wartende Schritte: {waiting}. Die anderen Plätze sehen sie erst nach dem nächsten Start."
            )
        else:
            return True
        return widgets.confirm(self, question, "Beenden")

    def _begin(self, catalog_id: str, example: bool) -> None:
        self.session.select_catalog(catalog_id)
        call = self.session.show_workspace("call")
        if example:
            call.show_example()

    def _add_own_parts(self) -> None:
        self.catalogs.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.catalogs.setMaximumWidth(560)  # An own catalog's name may be long.
        self.catalogs.setMinimumWidth(200)  # Large text must not widen the window.
        self.catalogs.setToolTip("Katalog wählen (Strg+K)")
        self._top.addWidget(self.catalogs)
        self._column.insertWidget(1, self.safekeeping)

    def _list_catalogs(self) -> None:
        found = self.session.catalogs
        listed = [(", ".join(filter(None, (info.name, info.edition))), info.id) for info in found]
        shown = [
            (self.catalogs.itemText(row), self.catalogs.itemData(row)) for row in range(self.catalogs.count())
        ]
        if listed != shown:
            self.catalogs.clear()
            for text, catalog_id in listed:
                self.catalogs.addItem(text, catalog_id)
        self.catalogs.setCurrentIndex(self.catalogs.findData(self.session.catalog.id))

    def _catalog_chosen(self) -> None:
        self.session.select_catalog(self.catalogs.currentData())
        self.show_workspace(list(WORKSPACES)[self.tabs.currentIndex()])

    def _restyle(self) -> None:
        theme.apply_theme(self._dark, self._text_size)
        widgets.rescale_labels(self)
        self.session.appearance_changed.emit()
        self.session.remember("dark", self._dark)
        self.session.remember("text_size", self._text_size)
