"""A table of reports that can be sorted, and in which several rows can be marked."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtWidgets import QAbstractItemView

from core.text import fold
from ui.catalogs.forms import text_box
from ui.shell.table import RowsView

_WIDEST_LINES = 15


class ReportRows(RowsView):
    """The last column holds the report; `detail` shows the current row in full."""

    def __init__(self, name: str, headers: Sequence[str]) -> None:
        super().__init__(name, headers)
        self.detail = text_box("Gewählte Zeile", 4)
        self._cells: Mapping[Any, Sequence[str]] = {}
        self._order: Mapping[Any, Sequence[Any]] = {}
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        header = self.horizontalHeader()
        header.setSectionsClickable(True)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._list)
        self.selectionModel().currentRowChanged.connect(self._show_current)

    def show_rows(self, cells: Mapping[Any, Sequence[str]], order: Mapping[Any, Sequence[Any]]) -> None:
        """Both by key. `order` has what each cell is sorted by."""
        self._cells, self._order = cells, order
        self._list()

    def sort_by_next(self) -> None:
        """The keyboard's way: each column up, then down, and at last the order that the rows came in."""
        header, up = self.horizontalHeader(), Qt.SortOrder.AscendingOrder
        column = header.sortIndicatorSection()
        if column >= 0 and header.sortIndicatorOrder() == up:
            header.setSortIndicator(column, Qt.SortOrder.DescendingOrder)
        else:
            header.setSortIndicator(column + 1 if column + 1 < header.count() else -1, up)

    def marked(self) -> list[Any]:
        # By ranges: selectedRows() asks the model about every cell.
        spans = self.selectionModel().selection().toList()
        return [
            self.keys[row] for row in sorted({r for it in spans for r in range(it.top(), it.bottom() + 1)})
        ]

    def fit_columns(self) -> None:
        super().fit_columns()
        widest = self.fontMetrics().height() * _WIDEST_LINES
        for column in range(len(self.table.headers) - 1):
            self.setColumnWidth(column, min(self.columnWidth(column), widest))

    def _list(self) -> None:
        header, keys = self.horizontalHeader(), list(self._cells)
        if (column := header.sortIndicatorSection()) >= 0:
            down = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            keys.sort(key=lambda key: _sortable(self._order[key][column]), reverse=down)
        place, current = self.currentIndex().row(), self.current_key()
        self.set_rows([self._cells[key] for key in keys], keys)
        # Not selectRow(), which would obey the Ctrl or Shift of the command's keys.
        place = keys.index(current) if current in self._cells else min(max(place, 0), len(keys) - 1)
        flags = QItemSelectionModel.SelectionFlag
        self.selectionModel().setCurrentIndex(self.table.index(place, 0), flags.ClearAndSelect | flags.Rows)
        self._show_current()

    def _show_current(self) -> None:
        cells = self._cells.get(self.current_key())
        facts = (f"{name}: {cell}" for name, cell in zip(self.table.headers[:-1], cells or (), strict=False))
        self.detail.setPlainText(f"{cells[-1]}\n{'  ·  '.join(facts)}" if cells else "")


def _sortable(value: Any) -> Any:
    return fold(value[:60]) if isinstance(value, str) else value
