"""Commands as data, from which the menus, the shortcuts and the help's key list are made.

A command says what the user sees and presses. What it does stands in the `acts` of whoever carries it out.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget


@dataclass(frozen=True)
class Command:
    text: str
    keys: str  # as QKeySequence reads it; several are separated by "; "
    group: str = ""  # the title of a submenu, for a list too long for a small screen

    @property
    def keys_text(self) -> str:
        """As printed on a German keyboard."""
        sequences = QKeySequence.listFromString(self.keys)
        return ", ".join(keys.toString(QKeySequence.SequenceFormat.NativeText) for keys in sequences)

    @cached_property
    def hint(self) -> str:
        """The first of its keys, short enough for a button."""
        return self.keys_text.partition(", ")[0].replace("Hoch", "↑").replace("Herunter", "↓")


Acts = Mapping[Command, Callable[[], object]]


def listed(table: type) -> tuple[Command, ...]:
    """The commands that a class names, in their order."""
    return tuple(one for one in vars(table).values() if isinstance(one, Command))


def actions_for(
    owner: QWidget, commands: Iterable[Command], acts: Callable[[], Acts]
) -> dict[Command, QAction]:
    """Their keys work once they are added to a visible widget or menu. `acts` is asked at each use."""
    actions = {}
    for command in commands:
        action = actions[command] = QAction(command.text, owner)
        action.setShortcuts(QKeySequence.listFromString(command.keys))
        action.triggered.connect(partial(_run, acts, command))
    return actions


def _run(acts: Callable[[], Acts], command: Command, *_checked: object) -> None:
    acts()[command]()
