"""A read-only table of text rows, each with a key."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QTableView

from ui.shell.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class RowsModel(QAbstractTableModel):
    def __init__(self, headers: Sequence[str]) -> None:
        super().__init__()
        self.headers = headers
        self.rows: Sequence[Sequence[str]] = ()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if index.isValid() and role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            text = self.rows[index.row()][index.column()]
            return text if role == Qt.ItemDataRole.DisplayRole else tooltip(text)
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        if orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole:
            return self.headers[section] if 0 <= section < len(self.headers) else None
        return None


class RowsView(QTableView):
    """`activated` fires on Enter and on a double click."""

    def __init__(self, name: str, headers: Sequence[str]) -> None:
        super().__init__()
        self.table = RowsModel(headers)
        self.keys: Sequence[Any] = ()
        self.setModel(self.table)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setResizeContentsPrecision(50)
        header.setMaximumSectionSize(2000)

    def set_rows(self, rows: Sequence[Sequence[str]], keys: Sequence[Any] | None = None) -> None:
        """Keeps the selected key and the scroll position. Keys default to the row numbers."""
        selected, scrolled = self.current_key(), self.verticalScrollBar().value()
        self.table.beginResetModel()
        self.table.rows, self.keys = rows, range(len(rows)) if keys is None else keys
        self.table.endResetModel()
        self.fit_columns()
        self.select(selected)
        self.verticalScrollBar().setValue(scrolled)

    def change_row(self, key: Any, cells: Sequence[str]) -> None:
        row = self.keys.index(key)
        self.table.rows = [*self.table.rows[:row], cells, *self.table.rows[row + 1 :]]
        self.table.dataChanged.emit(self.table.index(row, 0), self.table.index(row, len(cells) - 1))

    def fit_columns(self) -> None:
        for column in range(len(self.table.headers) - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + 8, self.fontMetrics().height() * 24))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange and self.keys:
            self.fit_columns()

    def current_key(self) -> Any:
        row = self.currentIndex().row()
        return self.keys[row] if 0 <= row < len(self.keys) else None

    def select(self, key: Any) -> None:
        if key is not None and key in self.keys:
            self.selectRow(self.keys.index(key))
