"""What the main window and an exercise's window share: menus, tabs, the watch and the status bar."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property, partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QStackedWidget, QVBoxLayout, QWidget

from core.speech import model as speech
from core.store import StoreError
from ui.shell.commands import Acts, Command, actions_for
from ui.shell.seat_bar import SeatBar
from ui.shell.session import Session
from ui.shell.tabs import TabBar
from ui.shell.watch_bar import WatchBar
from ui.shell.workspace import Workspace, workspace_class

if TYPE_CHECKING:
    from ui.speech.push_to_talk import PushToTalk

AFTER_START_MS = 400
TALK = Command("Sprechen (Taste halten)", "Ctrl+Space")
NEXT_WATCHED = Command("Zu Status 0 und Überfälligem", "Ctrl+Shift+X")
TOGGLE_SOUND = Command("Warnton aus oder an", "Alt+Y")
WATCH = (NEXT_WATCHED, TOGGLE_SOUND)
HELP = Command("Handbuch", "F1")


def tab_commands(tabs: Mapping[str, str]) -> tuple[Command, ...]:
    return tuple(Command(text, f"Ctrl+{key}") for key, text in enumerate(tabs.values(), 1))


class Frame(QMainWindow):
    TABS: ClassVar[Mapping[str, str]]  # each workspace's name and text
    MENUS: ClassVar[Mapping[str, Sequence[Command]]]
    HELP_TOPIC: ClassVar[str] = ""  # the manual's page, if it is not the workspace's

    def __init__(self, session: Session, data_folder: Path) -> None:
        super().__init__()
        self.session, self.data_folder = session, data_folder
        session.workspace, session.show_workspace = self.workspace, self.show_workspace
        self._workspaces: dict[str, Workspace] = {}
        self.seat_bar, self.watch_bar = SeatBar(session), WatchBar(session)
        self.tabs = TabBar("Arbeitsbereich")
        self._stack, self._top, self._column = QStackedWidget(), QHBoxLayout(), QVBoxLayout()
        self._build_menus()
        self._build_frame()
        self.tabs.currentChanged.connect(lambda place: self.show_workspace(list(self.TABS)[place]))
        session.notified.connect(lambda text: self.statusBar().showMessage(text, 15_000))
        for signal in (session.store_changed, session.seat_changed, session.stepped):
            signal.connect(self._count_incidents)
        QTimer.singleShot(0, self, self._after_start)

    def acts(self) -> Acts:
        tabs = zip(tab_commands(self.TABS), self.TABS, strict=True)
        return {
            **{command: partial(self.show_workspace, name) for command, name in tabs},
            TALK: self.talk,
            NEXT_WATCHED: self.watch_bar.go_to_next,
            TOGGLE_SOUND: self.watch_bar.toggle_sound,
            HELP: self.show_help,
        }

    def workspace_class(self, name: str) -> type[Workspace]:
        return workspace_class(name)

    def workspace(self, name: str) -> Workspace:
        if name not in self._workspaces:
            self._workspaces[name] = self.workspace_class(name)(self.session)
            self._stack.addWidget(self._workspaces[name])
        return self._workspaces[name]

    def show_workspace(self, name: str) -> Workspace:
        if self._workspaces.get(name) is not self._stack.currentWidget():
            self.statusBar().clearMessage()  # It may name a key of the workspace that is left.
        shown = self.workspace(name)
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(list(self.TABS).index(name))
        self._stack.setCurrentWidget(shown)
        self._workspace_menu.setTitle(self.TABS[name])
        for action in self._workspace_menu.actions():
            self._workspace_menu.removeAction(action)
        self._workspace_menu.addActions(shown.menu_actions)
        shown.activated()
        return shown

    def talk(self) -> None:
        speech.require_extra()
        listener = self.workspace(list(self.TABS)[self.tabs.currentIndex()]).listener()
        if not speech.is_installed(self.data_folder):
            self.set_up_speech()
        elif listener is None:
            self.session.notify("Diktieren lassen sich die Meldung, das Tagebuch und Fragen in einer Übung.")
        else:
            self.push_to_talk.begin(listener, speech.require_model(self.data_folder))

    def set_up_speech(self) -> None:
        speech.require_extra()
        import_module("ui.speech.setup").set_up(self, self.data_folder)

    @cached_property
    def push_to_talk(self) -> "PushToTalk":
        made: PushToTalk = import_module("ui.speech.push_to_talk").PushToTalk(self.session)
        self.statusBar().insertPermanentWidget(0, made)
        return made

    def show_help(self) -> None:
        from ui.shell.help import HelpDialog, help_pages

        topic = self._workspace_menu.title()
        lists = {text: self.workspace_class(name).COMMANDS for name, text in self.TABS.items()}
        everywhere = tuple(command for menu in self.MENUS.values() for command in menu)
        pages = help_pages({topic: lists[topic], "Überall": everywhere} | lists)
        dialog = HelpDialog(self, pages, self.HELP_TOPIC or topic)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.show()

    def _build_menus(self) -> None:
        for place, (title, commands) in enumerate(self.MENUS.items()):
            actions = actions_for(self, commands, self.acts)
            self.menuBar().addMenu(title).addActions(list(actions.values()))
            if TALK in actions:
                actions[TALK].setAutoRepeat(False)
            if place == 0:
                self._workspace_menu = self.menuBar().addMenu("")

    def _after_start(self) -> None:
        """The wait begins once the window is built, or a slow computer would do this before it paints."""
        QTimer.singleShot(AFTER_START_MS, self, self._count_incidents)
        QTimer.singleShot(AFTER_START_MS, self, self.watch_bar.look)

    def _count_incidents(self) -> None:
        """After a crash the window opens on Notruf, and open incidents must not be forgotten."""
        with suppress(StoreError):
            count = self.session.count_open()
            text = self.TABS["dispatch"] + (f" ({count} offen)" if count else "")
            if text != self.tabs.tabText(place := list(self.TABS).index("dispatch")):
                self.tabs.setTabText(place, text)

    def _build_frame(self) -> None:
        for key, text in enumerate(self.TABS.values(), 1):
            self.tabs.setTabToolTip(self.tabs.addTab(text), f"Strg+{key}")
        self._top.setContentsMargins(6, 2, 6, 0)
        self._top.addWidget(self.tabs)
        self._top.addWidget(self.watch_bar, 1)
        centre = QWidget()
        self.setCentralWidget(centre)
        centre.setLayout(self._column)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self._column.addLayout(self._top)
        self._column.addWidget(self.seat_bar)
        self._column.addWidget(self._stack, 1)
        self.statusBar().addPermanentWidget(self.seat_bar.name)
        self.statusBar().setSizeGripEnabled(False)
