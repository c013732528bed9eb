"""A titled card, whose edge shows that the keys go to it."""

from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QApplication, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from ui.call.sheet import draw_box
from ui.call.sheet_view import MARGIN
from ui.shell.theme import colours
from ui.shell.widgets import label

_RADIUS = 6


class Pane(QWidget):
    def __init__(self, title: str, keys: str) -> None:
        super().__init__()
        self._active = False
        self.setAccessibleName(title)
        self.title, self.hint = label(title, size=1.1, bold=True), label(keys, size=0.8)
        self.hint.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.title.setSizePolicy(QSizePolicy.Policy.Minimum, QSizePolicy.Policy.Preferred)
        self.hint.setMinimumWidth(1)  # It gives way to the title.
        self.header = QHBoxLayout()
        self.header.setContentsMargins(MARGIN, 2, MARGIN, 2)
        self.header.addWidget(self.title)
        self.header.addWidget(self.hint, 1, Qt.AlignmentFlag.AlignVCenter)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(3, 6, 3, 6)
        self.column.setSpacing(4)
        self.column.addLayout(self.header)

    def follow_focus(self) -> None:
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._focus_moved)

    def _focus_moved(self, _old: QWidget | None, new: QWidget | None) -> None:
        active = new is not None and self.isAncestorOf(new)
        if active != self._active:
            self._active = active
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        pen = QPen(QColor(theme.accent), 2) if self._active else QPen(QColor(theme.line), 1)
        with QPainter(self) as painter:
            # Smoothing so large a shape is slow, and only the edge needs it.
            inside = self.rect().adjusted(2, _RADIUS, -2, -_RADIUS)
            if inside.contains(event.rect()):
                painter.fillRect(event.rect(), QColor(theme.surface))
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            draw_box(self.rect(), QColor(theme.surface), pen, _RADIUS, painter)
