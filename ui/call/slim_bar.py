"""A scroll bar that shows only its handle."""

from PySide6 import QtWidgets  # It builds QStyle when that is first named, and most bars stay hidden.
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QScrollBar, QWidget

from ui.call.sheet import draw_box
from ui.shell.theme import colours


class SlimBar(QScrollBar):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)

    def paintEvent(self, event: QPaintEvent) -> None:
        option, style = QtWidgets.QStyleOptionSlider(), QtWidgets.QStyle
        self.initStyleOption(option)
        control, part = style.ComplexControl.CC_ScrollBar, style.SubControl.SC_ScrollBarSlider
        handle = self.style().subControlRect(control, option, part, self).adjusted(3, 0, -3, 0)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().surface))
            if self.maximum():
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                draw_box(handle, QColor(colours().line), QPen(Qt.PenStyle.NoPen), 2, painter)
