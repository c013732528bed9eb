"""Line and bar charts. Every value also stands as text, for those who cannot see the drawing."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from ui.shell.theme import colours

_ALIGN = Qt.AlignmentFlag


class Chart(QWidget):
    def __init__(self, name: str, empty: str) -> None:
        super().__init__()
        self._empty = empty
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def describe(self, text: str) -> None:
        """An empty text means that there is nothing to draw."""
        self.setAccessibleDescription(text)
        self.update()

    def draw(self, painter: QPainter, em: int) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.accessibleDescription():
                self.draw(painter, self.fontMetrics().height())
            else:
                painter.setPen(QColor(colours().muted))
                painter.drawText(self.rect(), _ALIGN.AlignCenter | Qt.TextFlag.TextWordWrap, self._empty)


class LineChart(Chart):
    def __init__(self, name: str, unit: str, ticks: Sequence[int], marks: Mapping[int, str]) -> None:
        """`marks` are targets, drawn as dashed lines."""
        super().__init__(name, "Nach Ihrem ersten Anruf steht hier der Verlauf.")
        self._unit, self._ticks, self._marks = unit, ticks, marks
        self.points: Sequence[tuple[int, float]] = ()

    def show_points(self, points: Sequence[tuple[int, float]]) -> None:
        """The number of calls so far, and the value."""
        self.points = points
        self.describe("; ".join(f"bis Anruf {calls}: {value:.0f} {self._unit}" for calls, value in points))

    def draw(self, painter: QPainter, em: int) -> None:
        theme, calls = colours(), self.points[-1][0]
        area = QRectF(3.4 * em, 1.3 * em, self.width() - 4.9 * em, self.height() - 2.7 * em)
        highest = max(value for _, value in self.points)
        stretch = max(-(-round(highest) // self._ticks[-1]), 1)

        def y_of(value: float) -> float:
            return area.bottom() - area.height() * value / (self._ticks[-1] * stretch)

        def write(x: float, y: float, text: str, align: Qt.AlignmentFlag, ink: str = theme.muted) -> None:
            painter.setPen(QColor(ink))
            left = x - {_ALIGN.AlignRight: 10 * em, _ALIGN.AlignHCenter: 5 * em}.get(align, 0)
            painter.drawText(QRectF(left, y - em / 2, 10 * em, em), align | _ALIGN.AlignVCenter, text)

        for tick in (tick * stretch for tick in self._ticks):
            painter.setPen(QPen(QColor(theme.line), 0.6))
            painter.drawLine(QPointF(area.left(), y_of(tick)), QPointF(area.right(), y_of(tick)))
            write(area.left() - 6, y_of(tick), f"{tick} {self._unit}", _ALIGN.AlignRight)
        for mark, name in self._marks.items():
            painter.setPen(QPen(QColor(theme.warning), 1, Qt.PenStyle.DashLine))
            painter.drawLine(QPointF(area.left(), y_of(mark)), QPointF(area.right(), y_of(mark)))
            write(area.left() + 4, y_of(mark) - em / 2, name, _ALIGN.AlignLeft, theme.warning)
        places = [QPointF(area.left() + area.width() * x / calls, y_of(value)) for x, value in self.points]
        painter.setPen(QPen(QColor(theme.accent), 2))
        painter.setBrush(QColor(theme.accent))
        painter.drawPolyline(places)
        for place in places:
            painter.drawEllipse(place, 2.5, 2.5)
        free = area.right() + em
        for place, (x, _) in reversed(list(zip(places, self.points, strict=True))):
            if place.x() <= free:
                write(place.x(), area.bottom() + 0.8 * em, str(x), _ALIGN.AlignHCenter)
                free = place.x() - 3 * em
        write(area.left() - 6, area.bottom() + 0.9 * em, "Anruf", _ALIGN.AlignRight)
        last = f"{self.points[-1][1]:.0f} {self._unit}"
        write(places[-1].x(), places[-1].y() - 0.7 * em, last, _ALIGN.AlignHCenter, theme.text)


class BarChart(Chart):
    def __init__(self, name: str, empty: str) -> None:
        super().__init__(name, empty)
        self.bars: Sequence[tuple[str, int]] = ()

    def show_bars(self, bars: Sequence[tuple[str, int]]) -> None:
        self.bars = bars
        self.describe("; ".join(f"{name}: {count}-mal" for name, count in bars))

    def draw(self, painter: QPainter, em: int) -> None:
        theme, most = colours(), max(count for _, count in self.bars)
        step = min(self.height() / len(self.bars), 2.4 * em)
        for place, (name, count) in enumerate(self.bars):
            top = place * step
            painter.setPen(QColor(theme.text))
            short = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, self.width() - 3 * em)
            painter.drawText(QRectF(0, top, self.width(), em), _ALIGN.AlignLeft, short)
            painter.drawText(QRectF(0, top, self.width(), em), _ALIGN.AlignRight, f"{count} ×")
            painter.fillRect(
                QRectF(0, top + em + 2, self.width() * count / most, 0.4 * em), QColor(theme.accent)
            )
