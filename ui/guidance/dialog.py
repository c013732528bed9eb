"""The guidance in a window of its own, for a caller who rings again about an incident."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from core.guidance.choice import Choice
from ui.guidance.chooser import Chooser
from ui.guidance.pane import GuidancePane
from ui.shell.session import Session


class GuidanceDialog(QDialog):
    """It is not modal. Esc leads back to the main window, and the beat goes on."""

    def __init__(
        self, parent: QWidget, session: Session, choice: Choice | None, on_given: Callable[[str], object]
    ) -> None:
        """`on_given` gets each step's line for the journal. Without `choice` it begins with the list."""
        super().__init__(parent)
        self.setWindowTitle("Anleitung")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._choice = choice
        self.pane = GuidancePane(session)
        self.pane.given.connect(lambda given: on_given(given.text))
        self.pane.ended.connect(self.close)
        self.pane.other_wanted.connect(self.choose)
        self.pane.unwanted_key.connect(self._other_key)
        self.finished.connect(lambda: self.pane.take_up(self.pane.run, is_open=False))
        QVBoxLayout(self).addWidget(self.pane)
        self.resize(min(parent.window().width() - 40, 1300), self.pane.height())
        self.pane.setFocus()
        if choice:
            self.pane.begin(choice)
        else:
            self.pane.hide()
            QTimer.singleShot(0, self, self.choose)

    def choose(self) -> None:
        chooser = Chooser(self, self.pane.book, self._choice, self._begin)
        if not self.pane.is_open:
            chooser.rejected.connect(self.close)
        chooser.open()

    def _begin(self, choice: Choice) -> None:
        self.pane.begin(choice)
        self.pane.show()
        self.pane.setFocus()

    def _other_key(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and (behind := self.parentWidget()):
            behind.window().activateWindow()
