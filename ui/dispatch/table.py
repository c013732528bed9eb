"""The incident table's view: one line for each incident."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRect, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from core.incidents.listing import Choice, Row, place_of
from ui.call.slim_bar import SlimBar
from ui.dispatch.narrowing import LEFT, Narrowing
from ui.dispatch.table_model import ALWAYS, COLUMNS, ESSENTIAL, IncidentModel, cells
from ui.shell.table import Index
from ui.shell.theme import colours, scaled_font

_PAD, _SCALE = 3, 0.9


class IncidentTable(QTableView):
    chosen = Signal(object)  # a ref, by key or mouse
    sorted_by = Signal(str)
    typed = Signal(str)

    def __init__(self, table: IncidentModel) -> None:
        super().__init__()
        self.table, self.choice = table, Choice()
        self._selected: int | None = None
        self._with_viewers = False  # The column comes with the first colleague, and stays.
        self.setModel(table)
        self.setAccessibleName("Einsätze")
        self.setHorizontalHeader(_Header(self))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setAutoScroll(False)
        self.setFrameShape(self.Shape.NoFrame)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerItem)
        self.setVerticalScrollBar(SlimBar(self))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalScrollBar().setFixedWidth(11)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.horizontalHeader().sectionClicked.connect(lambda at: self.sorted_by.emit(COLUMNS[at].order))
        self._fit()

    @property
    def shown(self) -> Sequence[Row]:
        return self.table.rows

    def in_sight(self) -> range:
        first = self.verticalScrollBar().value()
        room = self.viewport().height() // self.verticalHeader().defaultSectionSize()
        return range(first, min(first + room, len(self.shown)))

    def show_rows(self, rows: Sequence[Row], selected: int | None, reveal: bool) -> None:
        """A scrolled table keeps the selected row at its height. At the top, it shows what arrives there."""
        bar, before, place = (
            self.verticalScrollBar(),
            place_of(self.shown, selected),
            place_of(rows, selected),
        )
        scrolled, visible, counted = bar.value(), before in self.in_sight(), len(self.shown)
        self._selected = selected
        changed = self.table.show_rows(rows)
        if not self._with_viewers and any(row.viewers for row in rows):
            self._with_viewers = True
            self._fit()
        if len(rows) != counted:
            self.updateGeometries()
        if place is not None and place != self.currentIndex().row():
            self.setCurrentIndex(self.table.index(place, 0))
        if scrolled and visible and place is not None and before is not None:
            bar.setValue(scrolled + place - before)
        if place is not None and (reveal or visible) and place not in self.in_sight():
            if place < len(self.in_sight()):  # The lives in danger above it come into sight with it.
                bar.setValue(0)
            self.scrollTo(self.table.index(place, 0))
        sight = self.in_sight()
        for at in changed:
            if sight.start <= at <= sight.stop:
                self.viewport().update(0, self.rowViewportPosition(at), self.width(), self.rowHeight(at))

    def dataChanged(self, first: Index, last: Index, roles: Sequence[int] = ()) -> None:
        """Qt would paint the whole range; `show_rows` knows better."""

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.viewport().update()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._align_rows()
        self.viewport().update()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self._align_rows()

    def _align_rows(self) -> None:
        """Rows are painted from the top edge. At the end Qt would count them from the bottom one."""
        header = self.verticalHeader()
        if header.offset() != (offset := self.verticalScrollBar().value() * header.defaultSectionSize()):
            header.setOffset(offset)
            self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, plain = event.key(), event.modifiers() == Qt.KeyboardModifier.NoModifier
        if plain and key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            orders = [column.order for column in COLUMNS]
            by = 1 if key == Qt.Key.Key_Right else -1
            self.sorted_by.emit(orders[(orders.index(self.choice.order) + by) % len(orders)])
        elif key == Qt.Key.Key_Space:
            self.sorted_by.emit(self.choice.order)
        elif event.text().isalnum():
            self.typed.emit(event.text())
        elif key in (Qt.Key.Key_Home, Qt.Key.Key_End) and self.shown:
            self.chosen.emit(self.shown[0 if key == Qt.Key.Key_Home else -1].incident.ref)
        else:
            super().keyPressEvent(event)
            self._choose_current()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._choose_current()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Dragging selects nothing: the rows may have moved since the click."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)
        if (place := place_of(self.shown, self._selected)) is not None:
            self.scrollTo(self.table.index(place, 0))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Row by row, since a delegate's call for each cell costs several times as much."""
        area, height = event.rect(), self.verticalHeader().defaultSectionSize()
        first = self.verticalScrollBar().value()
        with QPainter(self.viewport()) as painter:
            for top in range(area.top() // height * height, area.bottom() + 1, height):
                place, rect = first + top // height, QRect(0, top, self.viewport().width(), height)
                if place < len(self.shown) and event.region().intersects(rect):
                    self._paint_row(painter, place, rect)

    def _paint_row(self, painter: QPainter, place: int, rect: QRect) -> None:
        row, theme = self.shown[place], colours()
        selected, life = row.incident.ref == self._selected, row.tier == 0
        ground = theme.danger_surface if life else theme.raised if place % 2 else theme.surface
        painter.fillRect(rect, QColor(theme.accent_surface if selected else ground))
        ink = theme.muted if row.incident.closed_at else theme.text
        state = theme.danger if row.alerts else theme.warning if row.needy else theme.good
        inks = {"rank": theme.danger if life else theme.accent, "state": ink if row.tier == 2 else state}
        face, left = self._faces[bool(row.news)], _PAD
        for column, width, text in zip(COLUMNS, self._widths, cells(row, self.table.now()), strict=True):
            if text and width:
                painter.setPen(QColor(inks.get(column.order, ink)))
                box = QRect(left, rect.top(), width - 2 * _PAD, rect.height())
                face.draw(painter, box, row.place_forms if column.order == "place" else [text])
            left += width
        if selected:
            painter.setPen(QColor(theme.accent if self.hasFocus() else theme.muted))
            painter.drawRect(rect.adjusted(0, 0, -1, -1))

    def _choose_current(self) -> None:
        if 0 <= (place := self.currentIndex().row()) < len(self.shown):
            self.chosen.emit(self.shown[place].incident.ref)

    def _fit(self) -> None:
        self._faces = [Narrowing(scaled_font(_SCALE, bold)) for bold in (False, True)]
        metrics, room = QFontMetrics(scaled_font(_SCALE)), self.viewport().width()
        shown = [column for column in COLUMNS if column.order != "viewers" or self._with_viewers]
        least = {column: metrics.horizontalAdvance(column.sample) + 2 * _PAD for column in shown}
        more = sum(metrics.horizontalAdvance(one.whole) + 2 * _PAD - least[one] for one in least if one.whole)
        for place, column in reversed(list(enumerate(COLUMNS))[ALWAYS:]):
            if sum(least.values()) + more * (place >= ESSENTIAL) > room:
                least.pop(column, None)
        spare, shares = room - sum(least.values()), sum(column.share for column in least)
        self._widths = [
            max(least[one] + spare * one.share // shares, 1) if one in least else 0 for one in COLUMNS
        ]
        for at, width in enumerate(self._widths):
            self.setColumnHidden(at, not width)
            self.setColumnWidth(at, width)
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 5)
        self.horizontalHeader().setFixedHeight(metrics.height() + 6)


class _Header(QHeaderView):
    def __init__(self, view: IncidentTable) -> None:
        super().__init__(Qt.Orientation.Horizontal, view)
        self._view = view
        self.setMinimumSectionSize(1)
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, choice = colours(), self._view.choice
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.rect(), QColor(theme.surface))
            painter.fillRect(0, self.height() - 1, self.width(), 1, QColor(theme.line))
            painter.setFont(scaled_font(0.8, bold=True))
            for at, column in enumerate(COLUMNS):
                if not self.isSectionHidden(at):
                    arrow = "▴▾"[choice.descending] * (column.order == choice.order)
                    painter.setPen(QColor(theme.accent if arrow else theme.muted))
                    left, width = self.sectionViewportPosition(at) + _PAD, self.sectionSize(at)
                    painter.drawText(left, 0, width, self.height(), LEFT, column.header + arrow)
