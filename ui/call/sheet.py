"""A page that is laid out once and painted often: texts, boxes, symbols, and the spots that react."""

from collections.abc import Callable
from functools import cache, cached_property, lru_cache
from math import ceil
from typing import Literal, NamedTuple

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFont,
    QFontMetrics,
    QPainter,
    QPen,
    QStaticText,
    QTextOption,
    QTransform,
)

from core.catalog.model import Unit
from ui.call import symbols
from ui.shell.theme import Colours, colours

Style = Literal[
    "caption", "small", "key", "body", "guess", "strong", "option", "unit", "title", "question", "code"
]
# Top, bottom, a function, and what that gets after the painter. Plain values, so that pages can be compared.
Stroke = tuple[int, int, Callable[..., None], tuple[object, ...]]
_Place = tuple[int, int, int, int]
_NARROW = 19  # em, as a pane of Notruf is on a small screen at 150%

# Size relative to the window's font, and whether it is bold.
_STYLES: dict[Style, tuple[float, bool]] = {
    "caption": (0.82, True),
    "small": (0.86, False),
    "key": (0.76, False),
    "body": (1.0, False),
    "guess": (1.0, False),
    "strong": (1.0, True),
    "option": (1.1, False),
    "unit": (1.15, True),
    "title": (1.2, False),
    "question": (1.5, True),
    "code": (2.8, True),
}


class Spot(NamedTuple):
    key: str  # keeps the cursor in place when the page is laid out again
    rect: QRect
    name: str  # what a screen reader says
    act: Callable[[], object] | None = None
    remove: Callable[[], object] | None = None
    tip: str = ""
    by_key: bool = True  # false for a mouse target inside another spot


class Face:
    """One style of one font. Shaping text is the dear part of a key press, so the results are kept."""

    def __init__(self, base: str, style: Style) -> None:
        scale, bold = _STYLES[style]
        self.font = QFont()
        self.font.fromString(base)
        self.font.setPointSizeF(self.font.pointSizeF() * scale)
        self.font.setBold(bold)
        self.font.setItalic(style == "guess")
        self._metrics = QFontMetrics(self.font)
        self.height = self._metrics.height()
        self.width = lru_cache(maxsize=1024)(self._width)
        self.wrapped = lru_cache(maxsize=256)(self._wrapped)
        self.line = lru_cache(maxsize=512)(self._line)

    def cut(self, text: str, width: int) -> str:
        """Shortened at its end, where a line would be shortened in the middle."""
        if self.width(text) <= width:
            return text
        return self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, width - 1)

    def shortened(self, text: str, width: int) -> str:
        """In its middle, since titles differ at their ends; between words where that keeps most of it."""
        if self.width(text) <= width:
            return text
        short = self._metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, width)
        head, _, tail = short.partition("…")
        worded = f"{head.rpartition(' ')[0]} … {tail.partition(' ')[2]}"
        is_fair = " " in head and " " in tail and 3 * len(worded) > 2 * len(short)
        return worded if is_fair and self.width(worded) <= width else short

    def _width(self, text: str) -> int:
        """Caching Qt's method itself would have PySide parse the signatures of its class."""
        return self._metrics.horizontalAdvance(text)

    def _wrapped(self, text: str, width: int) -> tuple[QStaticText, int]:
        static = QStaticText(text.replace("\n", "\u2028"))  # It would swallow a line feed.
        static.setTextFormat(Qt.TextFormat.PlainText)
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        static.setTextOption(option)
        static.setTextWidth(width)
        static.prepare(QTransform(), self.font)
        return static, ceil(static.size().height())

    def _line(self, text: str, width: int) -> QStaticText:
        static = QStaticText(self.shortened(text, width))
        static.setTextFormat(Qt.TextFormat.PlainText)
        return static


class _Faces(dict[Style, Face]):
    def __init__(self, font: str) -> None:
        self._font = font

    def __missing__(self, style: Style) -> Face:
        return self.setdefault(style, Face(self._font, style))


_faces = lru_cache(maxsize=2)(_Faces)


@cache
def _inks(theme: Colours) -> dict[str, str]:
    return theme._asdict()


class Sheet:
    """`y` is where the next row goes. Distances come from `em`, so the page grows with the font."""

    def __init__(self, font: QFont, width: int) -> None:
        self.face: Callable[[Style], Face] = _faces(font.toString()).__getitem__
        self._inks = _inks(colours())
        self.em = self.face("body").height
        self.gap = round(self.em / 4)
        self.width = max(width, 6 * self.em)
        self.is_narrow = self.width < _NARROW * self.em
        self.y = 0
        self.strokes: list[Stroke] = []
        self.spots: list[Spot] = []

    def colour(self, ink: str) -> QColor:
        return _colour(self._inks[ink])

    def changed_rows(self, before: "Sheet") -> list[list[int]]:
        """The bands in which this page looks different, each from top to bottom."""
        bands: list[list[int]] = []
        for top, bottom in sorted({one[:2] for one in self._drawn ^ before._drawn}):
            if bands and top <= bands[-1][1] + self.em:
                bands[-1][1] = max(bands[-1][1], bottom)
            else:
                bands.append([top, bottom])
        return bands

    @cached_property
    def _drawn(self) -> set[Stroke]:
        """Asked for only once the page is complete."""
        return set(self.strokes)

    def line(self, x: int, y: int, text: str, style: Style = "body", ink: str = "text", room: int = 0) -> int:
        """One line, shortened to `room`. Returns where it ends."""
        face = self.face(style)
        width = min(face.width(text), room or self.width - x)
        if text:
            self.strokes.append((y, y + face.height, _draw_line, (face, self._inks[ink], x, y, text, width)))
        return x + width

    def text(self, x: int, y: int, text: str, style: Style = "body", ink: str = "text", room: int = 0) -> int:
        """Wrapped text. Returns its height."""
        face, room = self.face(style), room or self.width - x
        if face.width(text) <= room and "\n" not in text:
            self.line(x, y, text, style, ink, room)
            return face.height if text else 0
        height = face.wrapped(text, room)[1]
        self.strokes.append((y, y + height, _draw_wrapped, (face, self._inks[ink], x, y, text, room)))
        return height

    def paragraph(self, text: str, style: Style = "body", ink: str = "text") -> None:
        self.y += self.text(0, self.y, text, style, ink) + self.gap

    def heading(self, text: str, ink: str = "muted") -> None:
        """A caption with a rule to its right."""
        self.y += 2 * self.gap if self.y else 0
        height = self.face("caption").height
        end = self.line(0, self.y, text.upper(), "caption", ink) + 2 * self.gap
        self.fill(QRect(end, self.y + height // 2, max(self.width - end, 0), 1), "line")
        self.y += height + self.gap

    def fill(self, rect: QRect, ink: str) -> None:
        _, top, _, height = place = _place_of(rect)
        self.strokes.append((top, top + height, _draw_fill, (place, self._inks[ink])))

    def box(
        self,
        rect: QRect,
        fill: str = "",
        edge: str = "",
        radius: int = 5,
        dashed: bool = False,
        under: int | None = None,
    ) -> None:
        """With `under`, the box goes below all that was drawn since `len(strokes)` had that value."""
        _, top, _, height = place = _place_of(rect)
        look = (fill and self._inks[fill], edge and self._inks[edge], dashed, radius)
        stroke = (top, top + height, _draw_box, (place, *look))
        self.strokes.insert(len(self.strokes) if under is None else under, stroke)

    def symbol_size(self, scale: float) -> QSize:
        height = round(self.em * scale)
        return QSize(height * symbols.WIDTH // symbols.HEIGHT, height)

    def symbol(self, x: int, y: int, unit: Unit, size: QSize) -> None:
        width, height = size.width(), size.height()
        self.strokes.append((y, y + height, _draw_symbol, ((x, y, width, height), unit, self._inks["text"])))


def draw_box(rect: QRect, fill: QColor | None, pen: QPen, radius: int, painter: QPainter) -> None:
    inset = pen.widthF() / 2
    painter.setPen(pen)
    painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else fill)
    painter.drawRoundedRect(QRectF(rect).adjusted(inset, inset, -inset, -inset), radius, radius)


def _place_of(rect: QRect) -> _Place:
    return rect.x(), rect.y(), rect.width(), rect.height()


@cache
def _colour(ink: str) -> QColor:
    return QColor(ink)


@cache
def _pen(ink: str, dashed: bool) -> QPen:
    if not ink:
        return QPen(Qt.PenStyle.NoPen)
    return QPen(_colour(ink), 1, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)


@cache
def _brush(ink: str) -> QBrush:
    return QBrush(_colour(ink)) if ink else QBrush()


def _draw_box(painter: QPainter, place: _Place, fill: str, edge: str, dashed: bool, radius: int) -> None:
    x, y, width, height = place
    painter.setPen(_pen(edge, dashed))
    painter.setBrush(_brush(fill))
    painter.drawRoundedRect(QRectF(x + 0.5, y + 0.5, width - 1, height - 1), radius, radius)


def _draw_fill(painter: QPainter, place: _Place, ink: str) -> None:
    painter.fillRect(*place, _colour(ink))


def _draw_line(painter: QPainter, face: Face, ink: str, x: int, y: int, text: str, width: int) -> None:
    painter.setFont(face.font)
    painter.setPen(_pen(ink, False))
    painter.drawStaticText(x, y, face.line(text, width))


def _draw_wrapped(painter: QPainter, face: Face, ink: str, x: int, y: int, text: str, width: int) -> None:
    painter.setFont(face.font)
    painter.setPen(_pen(ink, False))
    painter.drawStaticText(x, y, face.wrapped(text, width)[0])


def _draw_symbol(painter: QPainter, place: _Place, unit: Unit, outline: str) -> None:
    x, y, *size = place
    ratio = painter.device().devicePixelRatioF()
    painter.drawPixmap(x, y, symbols.symbol(unit, QSize(*size), _colour(outline), ratio))
