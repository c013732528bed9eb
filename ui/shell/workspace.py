"""A workspace: one tab of a window, with its commands."""

from collections.abc import Callable
from functools import cached_property, partial
from importlib import import_module
from typing import ClassVar, NamedTuple

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from core.speech.transcript import Transcript
from ui.shell.commands import Acts, Command, actions_for
from ui.shell.session import Session

# Name, tab text and class. A workspace's module is imported when it is first shown.
WORKSPACES = {
    "call": ("Notruf", "CallWorkspace"),
    "dispatch": ("Einsätze", "DispatchWorkspace"),
    "training": ("Training", "TrainingWorkspace"),
    "catalogs": ("Kataloge", "CatalogsWorkspace"),
}


class Listener(NamedTuple):
    """Where dictated text goes. It is chosen when the speaking begins."""

    name: str  # to follow "Aufnahme für"
    take: Callable[[Transcript], bool]  # False where that call or incident is no longer at hand
    begun: Callable[[], None] = lambda: None
    waiting: Callable[[bool], None] = lambda _: None  # for the recogniser


class Workspace(QWidget):
    COMMANDS: ClassVar[tuple[Command, ...]] = ()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        # In the menu while the workspace is shown. Disable those that do not apply.
        self.commands = actions_for(self, self.COMMANDS, self.acts)

    def acts(self) -> Acts:
        """What each of its commands does."""
        raise NotImplementedError

    @cached_property
    def menu_actions(self) -> list[QAction]:
        """The commands without a group, then a submenu for each group."""
        groups: dict[str, list[QAction]] = {"": []}
        for command in self.COMMANDS:
            groups.setdefault(command.group, []).append(self.commands[command])
        listed = groups.pop("")
        for title, actions in groups.items():
            menu = QMenu(title, self)
            menu.addActions(actions)
            listed.append(menu.menuAction())
            _hide_if_empty(menu)
            for action in actions:
                action.visibleChanged.connect(partial(_hide_if_empty, menu))
        return listed

    def activated(self) -> None:
        """Called each time the workspace comes to the front: the place to set the focus."""

    def listener(self) -> Listener | None:
        """None where nothing can be dictated now."""
        return None

    def may_close(self) -> bool:
        """Called before the window closes: the place to save, or to ask about unsaved work."""
        return True


def _hide_if_empty(menu: QMenu) -> None:
    menu.menuAction().setVisible(any(action.isVisible() for action in menu.actions()))


def workspace_class(name: str) -> type[Workspace]:
    found: type[Workspace] = getattr(import_module(f"ui.{name}.workspace"), WORKSPACES[name][1])
    return found
