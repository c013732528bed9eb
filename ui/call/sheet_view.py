"""A widget that lays out a Sheet, scrolls it, and paints only the rows that have changed."""

from bisect import bisect_left
from collections import deque
from math import inf

from PySide6.QtCore import QEvent, QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from ui.call.sheet import Sheet
from ui.call.slim_bar import SlimBar

MARGIN = 12  # left and right; the scroll bar lies in it, so that showing it changes no line break
_OVERHANG = 4  # how far a letter or a smoothed edge may reach beyond its rows
_SMOOTH = QPainter.RenderHint.Antialiasing


class SheetView(QWidget):
    """A subclass draws in `compose` and calls `refresh` when it has something else to show.

    With `most_lines`, the widget is as high as its content, up to that many lines.
    """

    ground = "surface"  # one of the theme's colours
    pages_kept = 0  # for use again, where a half-typed word swings the page to and fro

    def __init__(self, name: str, most_lines: int = 0) -> None:
        super().__init__()
        self._most_lines = most_lines
        self._shown: object = None
        self._pages: deque[tuple[object, Sheet]] = deque(maxlen=self.pages_kept)
        self._height = 0
        self._fitted: object = None
        self.sheet = Sheet(self.font(), 0)
        self.scrolled = 0
        self._bar = SlimBar(self)
        self._bar.setAccessibleName(f"{name} rollen")
        self._bar.hide()
        self._bar.valueChanged.connect(self._scrolled_to)
        self.setAccessibleName(name)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_StaticContents)  # A new height leaves the rest as it is.
        upright = QSizePolicy.Policy.Fixed if most_lines else QSizePolicy.Policy.Expanding
        self.setSizePolicy(QSizePolicy.Policy.Expanding, upright)

    def compose(self, sheet: Sheet) -> None:
        raise NotImplementedError

    def refresh(self, *shown: object) -> bool:
        """`shown` is all that the page depends on. While it stays the same, nothing is done."""
        if shown == self._shown:
            return False
        self._shown = None
        self._turn_to(next((sheet for made_for, sheet in self._pages if made_for == shown), None))
        self._shown = shown
        self._pages.appendleft((shown, self.sheet))
        return True

    def scroll_to_top(self) -> None:
        if self.scrolled:
            self._bar.setValue(0)

    def sizeHint(self) -> QSize:
        return QSize(24 * self.sheet.em, self._height if self._most_lines else 20 * self.sheet.em)

    def paintEvent(self, event: QPaintEvent) -> None:
        scrolled, region = self.scrolled, event.region()
        # A region's rectangles come in rows from the top down, so both lists are sorted.
        rects: list[QRect] = [region[at] for at in range(region.rectCount())]  # type: ignore[index]
        tops = [rect.top() + scrolled - _OVERHANG for rect in rects] + [inf]
        bottoms = [rect.bottom() + scrolled + _OVERHANG for rect in rects]
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), self.sheet.colour(self.ground))
            painter.setRenderHint(_SMOOTH)
            painter.translate(MARGIN, -scrolled)
            for start, end, draw, what in self.sheet.strokes:
                if tops[bisect_left(bottoms, start)] <= end:
                    draw(painter, *what)
            self._paint_over(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._bar.setGeometry(self.width() - MARGIN + 1, 0, MARGIN - 1, self.height())
        if event.size().width() != event.oldSize().width():
            self._lay_out()
        else:
            self._fit_bar()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange):
            self.update()
            self._lay_out()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._bar.setValue(self.scrolled - event.angleDelta().y() * self._bar.singleStep() // 120)

    def _paint_over(self, painter: QPainter) -> None:
        """For what no stroke tells of."""

    def _lay_out(self) -> None:
        self._pages.clear()
        self._turn_to(None)

    def _turn_to(self, kept: Sheet | None) -> None:
        # Blank first: if composing fails, the old page must not stay up.
        old, width = self.sheet, self.width()
        self.sheet = kept or Sheet(self.font(), width - 2 * MARGIN)
        try:
            if kept is None:
                self.compose(self.sheet)
        except Exception:
            self.update()
            raise
        for top, bottom in self.sheet.changed_rows(old):
            self.update(0, top - _OVERHANG - self.scrolled, width, bottom - top + 2 * _OVERHANG + 1)
        height = min(self.sheet.y, self._most_lines * self.sheet.em)
        if height != self._height:
            self._height = height
            self.updateGeometry()
        self._fit_bar()

    def _fit_bar(self) -> None:
        height, em = self.height(), self.sheet.em
        hidden = max(self.sheet.y - (self._height if self._most_lines else height), 0)
        if (hidden, height, em) != self._fitted:
            self._fitted = hidden, height, em
            self._bar.setRange(0, hidden)
            self._bar.setPageStep(height)
            self._bar.setSingleStep(3 * em)
            self._bar.setVisible(hidden > 0)

    def _scrolled_to(self, value: int) -> None:
        self.scrolled = value
        self.update()
