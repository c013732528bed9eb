"""The tables and notices of the workspace."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QKeyEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QLabel,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from ui.shell.table import Index, RowsView
from ui.shell.theme import colours, scaled_font


class TonedRows(RowsView):
    """Rows tinted by a tone: danger, warning, good or accent. The text always says the same as the colour."""

    def __init__(self, name: str, headers: Sequence[str], wrap: bool = False) -> None:
        super().__init__(name, headers)
        self.tones: Sequence[str] = ()
        self.typed: Mapping[str, Callable[[], object]] = {}  # what a typed character does
        self.setItemDelegate(_Tinting(self))
        self.setWordWrap(wrap)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setMinimumSectionSize(10)
        self.horizontalHeader().setStretchLastSection(False)  # It would never shrink below 100 pixels.
        self.horizontalHeader().setSectionResizeMode(len(headers) - 1, QHeaderView.ResizeMode.Stretch)
        self.tinted_columns = len(headers)

    def show_rows(
        self, rows: Sequence[Sequence[str]], keys: Sequence[Any], tones: Sequence[str] = ()
    ) -> None:
        header = self.verticalHeader()
        header.setMinimumSectionSize(self.fontMetrics().height() + 6)
        header.setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.tones = tones
        if (rows, keys) != (self.table.rows, self.keys):
            scrolled = self.verticalScrollBar().value()
            self.set_rows(rows, keys)
            self._fit_rows()
            self.updateGeometries()
            self.verticalScrollBar().setValue(scrolled)
        self.viewport().update()

    def take_focus(self) -> None:
        self.setFocus()
        self.selectRow(max(self.currentIndex().row(), 0))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        action = self.typed.get("\x7f" if event.key() == Qt.Key.Key_Delete else event.text().lower())
        if action and self.current_key() is not None:
            action()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def _fit_rows(self) -> None:
        if self.wordWrap():
            self.resizeRowsToContents()


class _Tinting(QStyledItemDelegate):
    def __init__(self, view: TonedRows) -> None:
        super().__init__(view)
        self._view = view

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        tones = self._view.tones
        if index.column() < self._view.tinted_columns and index.row() < len(tones) and tones[index.row()]:
            option.backgroundBrush = QBrush(QColor(getattr(colours(), f"{tones[index.row()]}_surface")))


class Notice(QLabel):
    """Plain text on a tinted ground; hidden while it has none."""

    def __init__(self, name: str, tone: str, size: float = 1.0, bold: bool = False) -> None:
        super().__init__(wordWrap=True, margin=5)
        self.setAutoFillBackground(True)
        self._look = tone, size, bold
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumWidth(100)  # one long word must not widen the window
        self.setAccessibleName(name)
        self.hide()

    def say(self, text: str) -> None:
        tone, size, bold = self._look
        palette = self.palette()
        palette.setColor(QPalette.ColorRole.Window, QColor(getattr(colours(), f"{tone}_surface")))
        palette.setColor(QPalette.ColorRole.WindowText, QColor(getattr(colours(), tone if bold else "text")))
        self.setPalette(palette)
        self.setFont(scaled_font(size, bold))
        self.setText(text)
        self.setAccessibleDescription(text)
        self.setVisible(bool(text))
