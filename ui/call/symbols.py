"""Tactical symbols after DV 102: the shape says what a unit is, colour and initials whose it is."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPen, QPixmap, QPixmapCache, QPolygonF

from core.catalog.model import Unit

# Symbols are drawn on a field of this size, and scaled.
WIDTH, HEIGHT = 44, 36
_BODY = QRectF(3, 8, 38, 21)
_DARK, _WHITE = "#15181c", "#ffffff"
# Fill, ink and initials. The fills are those of the regulation, so they do not follow the theme.
_SERVICES = {
    "fire": ("#d92b25", _WHITE, "Fw"),
    "ambulance": (_WHITE, _DARK, ""),
    "thw": ("#1d4fb8", _WHITE, "THW"),
    "command": ("#ffd921", _DARK, "Fü"),
    "police": ("#1d8440", _WHITE, "Pol"),
    "other": ("#f39324", _DARK, ""),
}
_SIZE_DOTS: dict[int, list[tuple[float, float]]] = {
    1: [(22, 4)],
    2: [(22, 4.6), (22, 1.6)],
    3: [(18, 4), (26, 4)],
    4: [(14, 4), (22, 4), (30, 4)],
}


def symbol(unit: Unit, size: QSize, outline: QColor, ratio: float) -> QPixmap:
    key = f"unit {unit.service} {unit.shape} {unit.size} {size.width()} {outline.rgba()} {ratio}"
    pixmap = QPixmap()
    if not QPixmapCache.find(key, pixmap):
        pixmap = QPixmap(size * ratio)
        pixmap.setDevicePixelRatio(ratio)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(size.width() / WIDTH, size.height() / HEIGHT)
            _draw(painter, unit, outline)
        QPixmapCache.insert(key, pixmap)
    return pixmap


def _draw(painter: QPainter, unit: Unit, outline: QColor) -> None:
    fill, ink, initials = _SERVICES.get(unit.service, _SERVICES["other"])
    body = _body(unit.shape)
    painter.setPen(QPen(outline, 1.3))
    painter.setBrush(QColor(fill))
    painter.drawPath(body)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    if unit.shape == "vehicle":
        for axle in (10, 34):
            painter.drawEllipse(QPointF(axle, 32), 2.8, 2.8)
    elif unit.shape == "aircraft":
        painter.drawLines([QPointF(22, 16), QPointF(22, 32), QPointF(13, 32), QPointF(31, 32)])
        return
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(outline)
    radius = 1.4 if unit.size == 2 else 2.3
    for x, y in _SIZE_DOTS.get(unit.size, ()) if unit.shape == "formation" else ():
        painter.drawEllipse(QPointF(x, y), radius, radius)
    painter.setPen(QPen(QColor(ink), 1.2))
    middle = QPointF(22, 20 if unit.shape == "vehicle" else 18.5)
    if unit.service == "ambulance":
        painter.setClipPath(body)
        painter.drawLines(
            [QPointF(22, 0), QPointF(22, HEIGHT), QPointF(0, middle.y()), QPointF(WIDTH, middle.y())]
        )
    font = QFont(painter.font())
    font.setPixelSize(9 if len(initials) > 2 else 11)
    font.setBold(True)
    painter.setFont(font)
    painter.drawText(QRectF(0, middle.y() - 10, WIDTH, 20), Qt.AlignmentFlag.AlignCenter, initials)


def _body(shape: str) -> QPainterPath:
    path = QPainterPath()
    if shape == "vehicle":
        path.moveTo(3, 7)
        path.quadTo(22, 15, 41, 7)
        path.lineTo(_BODY.bottomRight())
        path.lineTo(_BODY.bottomLeft())
    elif shape == "boat":
        path.moveTo(3, 11)
        path.arcTo(QRectF(3, -8, 38, 38), 180, 180)
    elif shape == "aircraft":
        path.addPolygon(_polygon((3, 8), (41, 24), (41, 8), (3, 24)))
    elif shape == "person":
        path.addPolygon(_polygon((22, 2.5), (38, 18.5), (22, 34.5), (6, 18.5)))
    elif shape == "office":
        path.addEllipse(QPointF(22, 18.5), 14, 14)
    elif shape == "equipment":
        path.addPolygon(_polygon((13, 8), (31, 8), (37, 18.5), (31, 29), (13, 29), (7, 18.5)))
    else:
        path.addRect(_BODY)
    path.closeSubpath()
    return path


def _polygon(*points: tuple[float, float]) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points])
