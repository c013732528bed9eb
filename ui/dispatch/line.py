"""A text field in the look of the call panes."""

from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QLineEdit,
)

from ui.call.sheet import draw_box
from ui.shell.theme import colours


class Line(QLineEdit):
    """A text field whose edge shows on a dark pane too."""

    def __init__(self, name: str, limit: int, prompt: str = "") -> None:
        super().__init__(maxLength=limit, placeholderText=prompt)
        self.setAccessibleName(name)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            edge = QColor(colours().accent if self.hasFocus() else colours().line)
            draw_box(self.rect(), None, QPen(edge, 1), 3, painter)
