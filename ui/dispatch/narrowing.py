"""One line of a table, set narrower before it is cut."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter

LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value | Qt.TextFlag.TextSingleLine.value
_STRETCHES = (100, 88, 76)


class Narrowing:
    def __init__(self, font: QFont) -> None:
        self._faces = []
        for stretch in _STRETCHES:
            (face := QFont(font)).setStretch(stretch)
            self._faces.append((face, QFontMetrics(face)))
        self.fitted = lru_cache(maxsize=1024)(self._fitted)

    def draw(self, painter: QPainter, rect: QRect, forms: Sequence[str]) -> None:
        font, text = self.fitted(tuple(forms), rect.width())
        painter.setFont(font)
        painter.drawText(rect, LEFT, text)

    def _fitted(self, forms: tuple[str, ...], room: int) -> tuple[QFont, str]:
        """The first of these ever shorter `forms` that fits; else the last one, cut."""
        for text in forms:
            for font, metrics in self._faces:
                if metrics.horizontalAdvance(text) <= room:
                    return font, text
        # A number at the end is a house's or a vehicle's, and tells more than the middle of a name.
        mode = (
            Qt.TextElideMode.ElideMiddle if any(map(str.isdigit, text[-2:])) else Qt.TextElideMode.ElideRight
        )
        return font, metrics.elidedText(text, mode, room)
