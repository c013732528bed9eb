"""The tables of the workspace, in the look of the call panes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from PySide6.QtCore import QEvent, QRect, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from ui.call.sheet import draw_box
from ui.call.slim_bar import SlimBar
from ui.dispatch.narrowing import LEFT, Narrowing
from ui.shell.table import Index, RowsView
from ui.shell.theme import colours, scaled_font

DELETE = "\x7f"
_PAD = 4
_BRIEF_HEADERS = {"Funkrufname": "Name"}
_NAME_LINES, _LAST_LINES = 6, 5  # the least widths of a name and of the last column, in line heights
_SIZED_SINGLY = 300  # More rows get one line each, since sizing them would hold up a status.
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap


class TonedRows(RowsView):
    """A row's first cells can be badges in a tone: danger, warning, good or accent. The last column wraps.

    More rows than `roomy` get one line each, and a tooltip has what is cut. The call signs take their `brief`
    form where that helps the last column to the width that it `wants`, in line heights.
    """

    walked = Signal(str)  # the whole of a one-line row that a key has led to

    def __init__(
        self,
        name: str,
        headers: Sequence[str],
        roomy: int = _SIZED_SINGLY,
        wants: int = 12,
        pad: int = _PAD - 1,
    ) -> None:
        super().__init__(name, headers)
        self.tones: Sequence[Sequence[str]] = ()
        self.typed: Mapping[str, Callable[[], object]] = {}  # what a typed character does
        self.brief: Mapping[str, str] = {}
        self.shorter: Callable[[str], Sequence[str]] = lambda text: [text]  # a last cell's forms for one line
        self.narrowing = Narrowing(self.font())
        self.wants, self._roomy, self._pad = wants, roomy, pad
        self._briefly = False
        self._whole = self._shortest = [0] * (len(headers) - 1)  # widths of the columns before the last
        self._heights: dict[str, int] = {}  # of the last column's texts, at its present width
        self.setItemDelegate(_Cells(self))
        self.setHorizontalHeader(_Header(self))
        self.setFrameShape(self.Shape.NoFrame)
        self.setAlternatingRowColors(False)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBar(SlimBar(self))
        # Always there, so that showing it changes no line break.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setFixedWidth(11)
        self.verticalHeader().setMinimumSectionSize(1)

    @property
    def dense(self) -> bool:
        return len(self.table.rows) > self._roomy

    @property
    def pad(self) -> int:
        return 1 if self.dense else self._pad

    def heading(self, text: str) -> str:
        return _BRIEF_HEADERS.get(text, text) if self._briefly and self.brief else text

    def shown(self, text: str) -> str:
        return self.brief.get(text, text) if self._briefly else text

    def wanted_width(self) -> int:
        return (
            sum(self._shortest) + self.wants * self.fontMetrics().height() + self.verticalScrollBar().width()
        )

    def show_rows(
        self, rows: Sequence[Sequence[str]], keys: Sequence[Any], tones: Sequence[Sequence[str]] = ()
    ) -> None:
        toned, self.tones = self.tones, tones
        if self.dense and keys == self.keys and len(tones) == len(toned):
            self._replace(
                rows, [at for at, (old, new) in enumerate(zip(toned, tones, strict=True)) if old != new]
            )
        elif (rows, keys) != (self.table.rows, self.keys):
            scrolled = self.verticalScrollBar().value()
            self.set_rows(rows, keys)
            self.updateGeometries()
            self.verticalScrollBar().setValue(scrolled)
        elif tones != toned:
            self.viewport().update()

    def _replace(self, rows: Sequence[Sequence[str]], retoned: list[int]) -> None:
        """A status on a large board measures and paints only its own row."""
        changed = [at for at, (old, new) in enumerate(zip(self.table.rows, rows, strict=True)) if old != new]
        self.table.rows, width = rows, self.fontMetrics().horizontalAdvance
        if any(
            width(text) > self._whole[at] - 2 * _PAD
            for place in changed
            for at, text in enumerate(rows[place][:-1])
        ):
            self.fit_columns()
        for place in {*changed, *retoned}:
            self.viewport().update(0, self.rowViewportPosition(place), self.width(), self.rowHeight(place))

    def fit_columns(self) -> None:
        metrics, table = self.fontMetrics(), self.table
        width = cache(metrics.horizontalAdvance)

        def widest(texts: Iterable[str]) -> int:
            return min(max(map(width, texts)), 20 * metrics.height()) + 2 * _PAD + 1

        brief = self.brief and {**self.brief, **_BRIEF_HEADERS}
        columns = [{name, *(row[at] for row in table.rows)} for at, name in enumerate(table.headers[:-1])]
        self._whole = list(map(widest, columns))
        self._shortest = [widest(brief.get(text, text) for text in texts) for texts in columns]
        self._fit_rows()

    def height_for(self, rows: int) -> int:
        """With the header, and a row's room even if there is none."""
        heights = map(self.rowHeight, range(min(rows, len(self.table.rows))))
        least = self.verticalHeader().defaultSectionSize()
        return self.horizontalHeader().sizeHint().height() + max(sum(heights), least)

    def take_focus(self) -> None:
        self.setFocus()
        self.selectRow(max(self.currentIndex().row(), 0))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        action = self.typed.get(DELETE if event.key() == Qt.Key.Key_Delete else event.text().lower())
        if action and self.current_key() is not None:
            action()
        else:
            before = self.current_key()
            super().keyPressEvent(event)
            if self.dense and self.current_key() != before:
                self.walked.emit(" · ".join(filter(None, self.table.rows[self.currentIndex().row()])))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit_rows()
        super().resizeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self.narrowing, self._heights = Narrowing(self.font()), {}
        super().changeEvent(event)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.viewport().update()  # A line that the top edge cut was left out.

    def _fit_rows(self) -> None:
        metrics, last = self.fontMetrics(), len(self.table.headers) - 1
        line, room = metrics.height(), self.viewport().width()
        self._briefly = room - sum(self._whole) < self.wants * line
        widths = list(self._shortest if self._briefly else self._whole)
        # Long names are cut in the middle, rather than push the last column out of sight.
        if longest := max(widths, default=0):
            lacking = _LAST_LINES * line + sum(widths) - room
            widths[widths.index(longest)] -= max(min(lacking, longest - _NAME_LINES * line), 0)
        room = max(room - sum(widths), 3 * line)
        if room != self.columnWidth(last):
            self._heights = {}
        for column, width in enumerate((*widths, room)):
            self.setColumnWidth(column, width)
        rows = self.verticalHeader()
        rows.setDefaultSectionSize(line + 2 * self.pad + self.dense)
        # Qt keeps the heights that these places had before a reset.
        for place in range(rows.count() if rows.length() != rows.count() * rows.defaultSectionSize() else 0):
            rows.resizeSection(place, rows.defaultSectionSize())
        box, known, self._heights = QRect(0, 0, room - 2 * _PAD, 0), self._heights, {}
        for place, (*_, text) in enumerate(() if self.dense else self.table.rows):
            self._heights[text] = known.get(text) or metrics.boundingRect(box, _WRAPPED, text).height()
            if self._heights[text] > line:
                rows.resizeSection(place, self._heights[text] + 2 * self.pad)


class _Header(QHeaderView):
    def __init__(self, view: TonedRows) -> None:
        super().__init__(Qt.Orientation.Horizontal, view)
        self._view = view
        self.setMinimumSectionSize(10)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.rect(), QColor(theme.surface))
            painter.fillRect(0, self.height() - 2, self.width(), 1, QColor(theme.line))
            painter.setFont(scaled_font(0.82, bold=True))
            painter.setPen(QColor(theme.muted))
            for at, text in enumerate(self._view.table.headers):
                rect = QRect(self.sectionViewportPosition(at), 0, self.sectionSize(at), self.height())
                painter.drawText(rect.adjusted(_PAD, 0, 0, 0), LEFT, self._view.heading(text))


class _Cells(QStyledItemDelegate):
    def __init__(self, view: TonedRows) -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, theme, rect = self._view, colours(), option.rect
        row, column, metrics = index.row(), index.column(), view.fontMetrics()
        cells, tones = view.table.rows[row], view.tones[row] if row < len(view.tones) else ()
        tone, text = tones[column] if column < len(tones) else "", cells[column]
        painter.save()
        painter.setFont(view.font())
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, QColor(theme.accent_surface if view.hasFocus() else theme.raised))
            for y in (rect.top(), rect.bottom()) if view.hasFocus() else ():
                painter.fillRect(rect.left(), y, rect.width(), 1, QColor(theme.accent))
        inside, is_last = rect.adjusted(_PAD, view.pad, -_PAD, 0), column == len(cells) - 1
        if inside.top() < 0:  # Half a line cannot be read.
            lines = inside.top() // metrics.lineSpacing()
            painter.setClipRect(0, inside.top() - lines * metrics.lineSpacing(), view.width(), view.height())
        if tone and text:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            badge = QRect(rect.left(), inside.top() - 1, rect.width() - 2, metrics.height() + 2)
            draw_box(badge, QColor(getattr(theme, f"{tone}_surface")), QPen(Qt.PenStyle.NoPen), 4, painter)
        painter.setPen(QColor(getattr(theme, tone or "text")))
        if is_last and not view.dense:
            painter.drawText(inside, _WRAPPED, text)
        else:
            inside.setHeight(metrics.height())
            forms = view.shorter(text) if is_last else [view.shown(text)]
            view.narrowing.draw(painter, inside, forms)
        painter.restore()
