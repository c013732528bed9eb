"""The base of the exercise's own workspaces."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent

from ui.call.bar import Bar
from ui.call.controls import Look, Pill
from ui.exercise.session import ExerciseSession
from ui.shell.commands import Command
from ui.shell.workspace import Workspace
from ui.training.warm_up import WarmUp

# The window's own, since one who practises alone needs them everywhere.
CLOCK = Command("Starten, anhalten", "Alt+P")
SKIP = Command("Vorspulen", "Alt+S")
END = Command("Übung beenden …", "Ctrl+Alt+X")
_TICK_MS = 500


class Space(Workspace):
    session: ExerciseSession

    def __init__(self, session: ExerciseSession) -> None:
        super().__init__(session)
        self.seat, self._warm_up = session.seat, WarmUp(self)
        for action in self.commands.values():
            action.setAutoRepeat(False)
        ticker = QTimer(self, interval=_TICK_MS)
        ticker.timeout.connect(self._follow)
        ticker.start()
        session.shift_changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._warm_up.start()

    def refresh(self) -> None:
        """Shows how the exercise stands. Called only while the workspace is in front."""
        raise NotImplementedError

    def pill(self, command: Command, text: str, primary: bool = False) -> Pill:
        look: Look = "primary" if primary else "button"
        return Pill(
            f"{command.text} {text}", text, self.commands[command].trigger, look=look, keys=command.hint
        )

    def bar(self, name: str, *buttons: tuple[Command, str]) -> Bar:
        made = Bar(name)
        made.show_pills([self.pill(*button) for button in buttons])
        return made

    def _follow(self) -> None:
        if self.isVisible() and not self.session.closed:
            self.refresh()
