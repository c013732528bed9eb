"""The first rows of a file, under a choice of meaning for each column."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from core.errors import UserError
from core.tables import Sheet
from core.tables.mapping import Columns
from ui.shell.widgets import label, tooltip

_SHOWN_ROWS = 30
_SHOWN_COLUMNS = 300


def without_option(error: UserError) -> str:
    """The message without its hint for the command line."""
    return re.sub(r" \(--column [^)]*\)", "", str(error))


class MappingGrid(QWidget):
    """`roles` gives each role the name that the user sees."""

    sheet_chosen = Signal(int)
    sheets_ticked = Signal()
    header_chosen = Signal(object)  # the row, or None
    role_chosen = Signal(int, str)

    def __init__(self, roles: Mapping[str, str]) -> None:
        super().__init__()
        self._names = roles
        self._shown: Sheet | None = None
        self._ticks: list[bool] = []
        self.roles: list[QComboBox] = []
        self.sheet = QComboBox()
        self.sheet.setMinimumContentsLength(24)
        self.read = QCheckBox("Dieses Blatt &lesen")
        self.header = QSpinBox(minimum=0, maximum=10**7)
        self.header.setSpecialValueText("keine")
        self._options, self._fields = QHBoxLayout(), list[QWidget]()
        self.add_option("Blatt", self.sheet)
        self._options.addWidget(self.read)
        self._fields.append(self.read)
        self.add_option("Kopfzeile", self.header)
        self.table = QTableWidget()
        self.table.setTabKeyNavigation(False)
        self.table.setWordWrap(False)
        self.table.setAccessibleName("Die Datei, mit der Bedeutung jeder Spalte")
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        top = QHBoxLayout()
        top.addLayout(self._options)
        top.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        column.addWidget(self.table)
        self.sheet.activated.connect(self._sheet_chosen)
        self.read.clicked.connect(self._ticked)
        self.header.valueChanged.connect(self._line_chosen)

    def add_option(self, name: str, field: QWidget) -> None:
        field.setAccessibleName(name)
        self._options.addWidget(label(name))
        self._options.addWidget(field)
        self._fields.append(field)

    def set_sheets(self, names: Sequence[str], ticks: Sequence[bool]) -> None:
        self._ticks = list(ticks)
        self.sheet.clear()
        self.sheet.addItems(list(names))
        self.read.setVisible(len(names) > 1)
        self.read.setChecked(bool(ticks) and ticks[0])
        self.table.setColumnCount(0)
        self._shown = None

    def ticked(self) -> list[int]:
        """The sheets to read."""
        return [at for at, tick in enumerate(self._ticks) if tick]

    def show_columns(self, columns: Columns) -> None:
        rows, headings = columns.rows[:_SHOWN_ROWS], columns.headings[:_SHOWN_COLUMNS]
        if columns.sheet is not self._shown:  # Else the user is turning the number, maybe past empty lines.
            with QSignalBlocker(self.header):
                self.header.setMinimum(columns.sheet.rows[0].line - 1)
                self.header.setValue(columns.header.line if columns.header else self.header.minimum())
        self._shown = columns.sheet
        self.table.clear()
        self.table.setColumnCount(len(headings))
        self.table.setRowCount(len(rows) + 1)
        self.table.setVerticalHeaderLabels(["Bedeutung", *(row.place for row in rows)])
        self.roles = []
        for column, heading in enumerate(headings):
            head = QTableWidgetItem(heading[:40])
            head.setToolTip(tooltip(heading[:400]))
            self.table.setHorizontalHeaderItem(column, head)
            box = self._role_box(column, heading)
            self.table.setCellWidget(0, column, box)
            self.roles.append(box)
            for at, row in enumerate(rows, 1):
                self.table.setItem(at, column, QTableWidgetItem(row.cells[column][:200].replace("\n", " ⏎ ")))
            line = self.fontMetrics().height()
            widest = max(
                (self.fontMetrics().horizontalAdvance(row.cells[column][:80]) for row in rows), default=0
            )
            self.table.setColumnWidth(column, min(max(widest + line, line * 10), line * 24))
        self.show_roles(columns.roles)
        for before, after in pairwise([*self._fields, self.table, *self.roles]):
            self.setTabOrder(before, after)

    def show_roles(self, roles: Sequence[str]) -> None:
        for box, role in zip(self.roles, roles, strict=False):
            box.setCurrentIndex(box.findData(role))

    def _role_box(self, column: int, heading: str) -> QComboBox:
        box = QComboBox()
        for role, name in self._names.items():
            box.addItem(name, role)
        box.setMaxVisibleItems(len(self._names))
        box.setAccessibleName(f"Bedeutung der Spalte {heading}")
        box.activated.connect(partial(self._role_chosen, column))
        return box

    def _role_chosen(self, column: int, _position: int) -> None:
        self.role_chosen.emit(column, self.roles[column].currentData())

    def _sheet_chosen(self, at: int) -> None:
        self.read.setChecked(self._ticks[at])
        self.sheet_chosen.emit(at)

    def _ticked(self, checked: bool) -> None:
        self._ticks[self.sheet.currentIndex()] = checked
        self.sheets_ticked.emit()

    def _line_chosen(self, line: int) -> None:
        if self._shown:
            rows = self._shown.rows if line >= self._shown.rows[0].line else ()
            self.header_chosen.emit(next((row for row in rows if row.line >= line), None))
