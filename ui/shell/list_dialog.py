"""A dialog whose lists take Enter for themselves."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog


class ListDialog(QDialog):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A list passes Enter on, and Qt would press the default button of the form that it just opened."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
