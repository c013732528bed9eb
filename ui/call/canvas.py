"""A SheetView whose spots can be reached by keys and mouse."""

from PySide6.QtCore import QEvent, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QToolTip

from ui.call.sheet import Sheet, Spot, draw_box
from ui.call.sheet_view import MARGIN, SheetView
from ui.shell.widgets import tooltip

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class Canvas(SheetView):
    """Arrow keys move a cursor over the spots, Enter and Space use one, and Delete removes it."""

    def __init__(self, name: str, most_lines: int = 0) -> None:
        self._hovered: Spot | None = None
        self.cursor_key: str | None = None
        self._is_framed = False  # a cursor or a shade was painted since the last layout
        super().__init__(name, most_lines)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMouseTracking(True)

    def spots(self) -> list[Spot]:
        return [spot for spot in self.sheet.spots if spot.by_key]

    def current(self) -> Spot | None:
        return next((spot for spot in self.sheet.spots if spot.key == self.cursor_key), None)

    def place_of(self, spot: Spot) -> QRect:
        """Where a spot is in the widget."""
        return spot.rect.translated(MARGIN, -self.scrolled)

    def move_to(self, spot: Spot | None) -> None:
        self.cursor_key = spot.key if spot else None
        if spot:
            self.reveal(spot)
            self.announce(f"{spot.name}. {spot.tip}")
        self.update()

    def announce(self, text: str) -> None:
        """Has a screen reader say it."""
        from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent  # dear to build

        if QAccessible.isActive():
            QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))

    def step(self, by: int, rows: bool = False) -> None:
        """Moves the cursor; with `rows`, to the nearest spot of the next row. Past the end, it scrolls."""
        spots, current = self.spots(), self.current()
        if current is None:
            ahead = spots[:1]
        else:
            ahead = spots[spots.index(current) + 1 :] if by > 0 else spots[: spots.index(current)][::-1]
            if rows and (ahead := [spot for spot in ahead if spot.rect.top() != current.rect.top()]):
                row = [spot for spot in ahead if spot.rect.top() == ahead[0].rect.top()]
                ahead = sorted(row, key=lambda spot: abs(spot.rect.left() - current.rect.left()))
        if ahead:
            self.move_to(ahead[0])
        else:
            self._bar.setValue(self.scrolled + by * self._bar.singleStep())

    def reveal(self, spot: Spot) -> None:
        room = self.sheet.em
        top = 0 if spot is self.spots()[0] else spot.rect.top() - room
        self._bar.setValue(max(min(self.scrolled, top), spot.rect.bottom() + room - self.height()))

    def shows_cursor(self) -> bool:
        return self.hasFocus()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if self.current() is None:
            self.move_to(next((spot for spot in self.spots() if spot.act), None))
        super().focusInEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, current = event.key(), self.current()
        if event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier):
            event.ignore()
        elif key in (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down):
            forward = key in (Qt.Key.Key_Right, Qt.Key.Key_Down)
            self.step(1 if forward else -1, rows=key in (Qt.Key.Key_Up, Qt.Key.Key_Down))
            self._explain(self.current())
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self._bar.setValue(self.scrolled + self._bar.pageStep() * (-1 if key == Qt.Key.Key_PageUp else 1))
        elif key in (Qt.Key.Key_Home, Qt.Key.Key_End) and self.spots():
            self.move_to(self.spots()[0 if key == Qt.Key.Key_Home else -1])
        elif key in (*ENTER, Qt.Key.Key_Space) and current and current.act:
            current.act()
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and current and current.remove:
            current.remove()
        else:
            event.ignore()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hover(self._spot_at(event.position().toPoint()))

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        spot = self._spot_at(event.position().toPoint())
        if spot and spot.act and event.button() == Qt.MouseButton.LeftButton:
            spot.act()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The second click would land on whatever the first one has put there."""

    def _paint_over(self, painter: QPainter) -> None:
        self._is_framed |= bool(self._hovered or self.cursor_key)
        if self._hovered and self._hovered.act:
            shade = QColor(self.sheet.colour("text"))
            shade.setAlpha(20)
            draw_box(self._hovered.rect, shade, QPen(Qt.PenStyle.NoPen), 6, painter)
        if self.cursor_key and self.shows_cursor() and (current := self.current()):
            frame = current.rect.adjusted(-2, -1, 2, 1)
            draw_box(frame, None, QPen(self.sheet.colour("accent"), 2), 6, painter)

    def _turn_to(self, kept: Sheet | None) -> None:
        before = [spot.key for spot in self.spots()] if self.cursor_key else []
        if self._is_framed or self.cursor_key:
            self.update()
        self._hover(None)
        self._is_framed = False
        super()._turn_to(kept)
        if self.cursor_key in before and self.current() is None:
            spots = self.spots() if self.hasFocus() else []
            place = min(before.index(self.cursor_key), len(spots) - 1)
            self.cursor_key = spots[place].key if spots else None
        if self.cursor_key and self.hasFocus() and (current := self.current()):
            self.move_to(current)

    def _scrolled_to(self, value: int) -> None:
        self._hover(None)
        super()._scrolled_to(value)

    def _spot_at(self, point: QPoint) -> Spot | None:
        return next(
            (spot for spot in reversed(self.sheet.spots) if self.place_of(spot).contains(point)), None
        )

    def _hover(self, spot: Spot | None) -> None:
        if spot is not self._hovered:
            self._hovered = spot
            self.setToolTip(tooltip(spot.tip) if spot and spot.tip else "")
            self.setCursor(
                Qt.CursorShape.PointingHandCursor if spot and spot.act else Qt.CursorShape.ArrowCursor
            )
            self.update()

    def _explain(self, spot: Spot | None) -> None:
        """A spot that only informs shows its tooltip to the keyboard too."""
        if spot and spot.tip and not spot.act:
            QToolTip.showText(self.mapToGlobal(self.place_of(spot).bottomLeft()), tooltip(spot.tip), self)
        else:
            QToolTip.hideText()
