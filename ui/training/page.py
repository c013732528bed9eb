"""What the pages of the workspace are built from."""

from collections.abc import Callable
from random import Random
from typing import Protocol

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLayout,
    QVBoxLayout,
    QWidget,
)

from core.training.drills.drill import Drill
from core.training.learning.runs import Run
from ui.call.bar import Bar
from ui.call.canvas import Canvas
from ui.call.controls import Look, Pill
from ui.call.pane import Pane
from ui.call.sheet import Sheet
from ui.call.sheet_view import MARGIN
from ui.shell.commands import Acts, Command
from ui.shell.session import Session
from ui.training.commands import Do
from ui.training.profiles import Profiles

MODES = ((False, "Übung mit Tipps und Nachbesprechung"), (True, "Prüfung ohne Vorschläge"))
VERDICT_TONES = {"correct": "good", "over": "warning", "under": "danger", "wrong": "danger"}


class Host(Protocol):
    """What a page may ask of its workspace."""

    session: Session
    profiles: Profiles
    random: Random

    def push(self, page: "Page") -> None: ...

    def pop(self, instead: "Page | None" = None) -> None: ...

    def start(self, drill: Drill) -> None: ...

    def play(self, run: Run) -> None: ...

    def explain_score(self) -> None: ...


class Page(QWidget):
    def __init__(self, host: Host) -> None:
        super().__init__()
        self.host, self.session, self.store = host, host.session, host.session.local
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(6, 6, 6, 0)

    def refresh(self) -> None:
        """Called when the page comes to the front, and while it is there after each change of the data."""

    def may_close(self) -> bool:
        return True

    def acts(self) -> Acts:
        """What the commands do on this page. The others are hidden meanwhile."""
        return {}

    def pill(self, command: Command, text: str, primary: bool = False) -> Pill:
        look: Look = "primary" if primary else "button"
        return Pill(
            f"{command.text} {text}", text, lambda: self._run(command), look=look, keys=command.keys_text
        )

    def _run(self, command: Command) -> None:
        {Do.EXPLAIN_SCORE: self.host.explain_score, **self.acts()}[command]()

    def bar(self, *buttons: tuple[Command, str], primary: bool = True) -> Bar:
        """Command and text of each button. The first is the main one."""
        made = Bar("Befehle")
        made.show_pills([self.pill(*button, primary and not place) for place, button in enumerate(buttons)])
        return made

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.escape()
        else:
            super().keyPressEvent(event)

    def escape(self) -> None:
        """Esc leaves only a page on which nothing can be lost."""


class Drawing(Canvas):
    """A canvas that a function of its page composes."""

    def __init__(self, name: str, draw: Callable[[Sheet], None], most_lines: int = 0) -> None:
        self._draw: Callable[[Sheet], None] | None = None
        super().__init__(name, most_lines)
        self._wanted = draw
        if most_lines:
            self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def compose(self, sheet: Sheet) -> None:
        if self._draw:
            self._draw(sheet)

    def redraw(self, spoken: str = "") -> None:
        """`spoken` is for a screen reader. Before the first call, the page has nothing to draw."""
        self._draw = self._wanted
        self.refresh(object())
        self.setAccessibleDescription(spoken)


def pane(title: str, *parts: QWidget | QLayout, keys: str = "") -> Pane:
    made = Pane(title, keys)
    for part in parts:
        if isinstance(part, Canvas):
            made.column.addWidget(part)
            continue
        padded = QVBoxLayout()
        padded.setContentsMargins(MARGIN, 0, MARGIN, 2)
        made.column.addLayout(padded)
        if isinstance(part, QLayout):
            padded.addLayout(part)
        else:
            padded.addWidget(part)
    return made


def column(*parts: tuple[QWidget, int]) -> QVBoxLayout:
    made = QVBoxLayout()
    for widget, share in parts:
        made.addWidget(widget, share)
    return made
