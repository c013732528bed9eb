"""Learners by scenarios. A cell shows the verdict as a sign and the points as figure and colour."""

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from core.training.classroom.overview import Cell, Classroom
from core.training.grading.verdict import VERDICT_NAMES
from ui.shell.table import Index
from ui.shell.theme import Colours, colours
from ui.shell.widgets import tooltip

_ROOT = QModelIndex()
_ROLE = Qt.ItemDataRole


def heat(score: int, theme: Colours) -> tuple[str, str]:
    """Fill and ink."""
    if score < 20:
        return theme.danger, theme.surface
    return (
        theme.danger_surface if score < 50 else theme.warning_surface if score < 80 else theme.good_surface,
        theme.text,
    )


class HeatModel(QAbstractTableModel):
    """The first row and the first column hold the means."""

    def __init__(self) -> None:
        super().__init__()
        self.room: Classroom | None = None
        self._scenarios: list[str] = []

    def show_room(self, room: Classroom | None) -> None:
        self.beginResetModel()
        self.room, self._scenarios = room, list(room.scenarios) if room else []
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.room.learners) + 1 if self.room and not parent.isValid() else 0

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self._scenarios) + 1 if self.room and not parent.isValid() else 0

    def cell(self, index: Index) -> Cell | None:
        if self.room is None or index.row() < 1 or index.column() < 1:
            return None
        return self.room.cells.get(
            (self.room.learners[index.row() - 1].id, self._scenarios[index.column() - 1])
        )

    def score(self, index: Index) -> int | None:
        row, column = index.row(), index.column()
        if self.room and row > 0 and column == 0:
            return self.room.learner_means.get(self.room.learners[row - 1].id)
        if self.room and row == 0 and column > 0:
            return self.room.scenario_means[self._scenarios[column - 1]]
        return cell.score if (cell := self.cell(index)) else None

    def shade(self, index: Index) -> int | None:
        """The score that gives the colour."""
        row, column = index.row(), index.column()
        if self.room and (row == 0) != (column == 0):
            return self.room.shades.get(
                self.room.learners[row - 1].id if row else self._scenarios[column - 1]
            )
        return cell.shade if (cell := self.cell(index)) else None

    def explanation(self, index: Index) -> str:
        cell, score = self.cell(index), self.score(index)
        if not index.isValid() or index.row() == index.column() == 0:
            return ""
        who, what = (
            self._name(index.row(), Qt.Orientation.Vertical),
            self._name(index.column(), Qt.Orientation.Horizontal),
        )
        if cell is None:
            return f"{who} · {what}: {'nicht bearbeitet' if score is None else f'{score} Punkte'}"
        verdict = VERDICT_NAMES[cell.verdict] + f", nicht bestanden: {cell.failure}" * bool(cell.failure)
        return f"{who} · {what}: {verdict} ({cell.given}), {score} Punkte, Versuche: {cell.attempts}"

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> str | None:
        if not index.isValid():
            return None
        if role == _ROLE.DisplayRole:
            cell, score = self.cell(index), self.score(index)
            return cell.text if cell else "" if score is None else f"Ø {score}"
        if role == _ROLE.AccessibleTextRole:
            return self.explanation(index)
        return tooltip(self.explanation(index)) if role == _ROLE.ToolTipRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole
    ) -> str | None:
        size = self.rowCount() if orientation == Qt.Orientation.Vertical else self.columnCount()
        if not 0 <= section < size or role not in (_ROLE.DisplayRole, _ROLE.ToolTipRole):
            return None
        name = self._name(section, orientation)
        return name if role == _ROLE.DisplayRole else tooltip(name)

    def _name(self, section: int, orientation: Qt.Orientation) -> str:
        if self.room is None or section == 0:
            return "Mittel"
        if orientation == Qt.Orientation.Vertical:
            return self.room.learners[section - 1].name
        return self.room.scenarios[self._scenarios[section - 1]]


class _Cells(QStyledItemDelegate):
    def __init__(self, view: "HeatMap") -> None:
        super().__init__(view)
        self._model = view.table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, score = colours(), self._model.shade(index)
        rect = option.rect.adjusted(1, 1, -1, -1)
        fill, ink = (theme.raised, theme.text) if score is None else heat(score, theme)
        painter.save()
        painter.fillRect(rect, QColor(fill))
        painter.setPen(QColor(ink))
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, index.data())
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setPen(QPen(QColor(theme.text), 2))
            painter.drawRect(rect)
        painter.restore()


class _UprightHeader(QHeaderView):
    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() * 9)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        title = self.model().headerData(section, Qt.Orientation.Horizontal) or ""
        painter.fillRect(rect, QColor(colours().surface))
        painter.save()
        painter.setPen(QColor(colours().text))
        painter.translate(rect.bottomLeft())
        painter.rotate(-90)
        flags = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap
        short = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, round(1.6 * rect.height()))
        painter.drawText(QRect(4, 0, rect.height() - 6, rect.width()), flags, short)
        painter.restore()


class HeatMap(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.table = HeatModel()
        self.setHorizontalHeader(_UprightHeader(Qt.Orientation.Horizontal, self))
        self.setModel(self.table)
        self.setItemDelegate(_Cells(self))
        self.setAccessibleName("Lernende und Szenarien")
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setCornerButtonEnabled(False)
        self.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)

    def show_room(self, room: Classroom | None) -> None:
        row, column = max(self.currentIndex().row(), 1), max(self.currentIndex().column(), 1)
        self.table.show_room(room)
        em = self.fontMetrics().height()
        self.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("▼ 100") + em // 2)
        self.verticalHeader().setMinimumSectionSize(em)
        self.verticalHeader().setDefaultSectionSize(em + 6)
        self.verticalHeader().setMaximumWidth(12 * em)
        self.setCurrentIndex(
            self.table.index(min(row, self.table.rowCount() - 1), min(column, self.table.columnCount() - 1))
        )
