"""Flat tabs. The style's own clip umlauts and descenders."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QTabBar, QTabWidget

from ui.shell.theme import colours

_MARK = 3


class TabBar(QTabBar):
    """The current tab is bold and underlined, and framed while the bar has the focus."""

    def __init__(self, name: str) -> None:
        super().__init__(drawBase=False, expanding=False, usesScrollButtons=False)
        self.setAccessibleName(name)

    def tabSizeHint(self, index: int) -> QSize:
        metrics = QFontMetrics(self._font(bold=True))
        return metrics.size(Qt.TextFlag.TextShowMnemonic, self.tabText(index)) + QSize(
            round(1.5 * metrics.height()), 4 * _MARK
        )

    def minimumTabSizeHint(self, index: int) -> QSize:
        return self.tabSizeHint(index)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        with QPainter(self) as painter:
            for index in range(self.count()):
                rect, current = self.tabRect(index), index == self.currentIndex()
                painter.setFont(self._font(bold=current))
                painter.setPen(QColor(theme.accent if current else theme.text))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextShowMnemonic
                painter.drawText(rect, flags, self.tabText(index))
                if current:
                    mark = QRect(rect.left(), rect.bottom() - _MARK + 1, rect.width(), _MARK)
                    painter.fillRect(mark, QColor(theme.accent))
                    if self.hasFocus():
                        painter.drawRect(rect.adjusted(0, 0, -1, -1))

    def _font(self, bold: bool) -> QFont:
        font = QFont(self.font())
        font.setBold(bold)
        return font


class Tabs(QTabWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setTabBar(TabBar(name))
        self.setDocumentMode(True)
        self.tabBar().setDrawBase(False)
