"""The columns of the incident table, and its model."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt

from core.fleet.model import number_text
from core.incidents.listing import CHANGED, NEW, Row
from core.incidents.model import URGENCIES
from core.incidents.times import clock, elapsed
from ui.shell.table import Index
from ui.shell.widgets import tooltip

_ROOT = QModelIndex()
_NAMED = 2  # units
_URGENCY_SIGNS = {1: "!!", 2: "!", 3: ""}
_NEWS_SIGNS = {NEW: "+", CHANGED: "•", "": ""}


class Column(NamedTuple):
    order: str  # a key of listing.ORDERS
    header: str
    name: str
    sample: str  # as wide as it needs to be
    share: int = 0  # of the room that is left
    whole: str = ""  # as wide as it gets before a column beyond the essential ones is shown


ALWAYS, ESSENTIAL = 5, 7
# A narrow table drops columns from the end. The cells of `cells` are in this order.
COLUMNS = (
    Column("rank", "!", "Vorrang", "!!+"),
    Column("number", "Nr.", "Nummer", "888"),
    Column("subject", "Was", "Art", "Brand Gebäude", 3, "Baum auf Stromleitung"),
    Column("place", "Ort", "Einsatzort", "Hauptstraße 112", 6, "Friedrich-Ebert-Str. 112"),
    Column("state", "Stand", "Stand", "Ort unsicher"),
    Column("age", "Seit", "Alter", "88 min"),
    Column("viewers", "Bei", "Platz", "MW+"),
    Column("keyword", "Stichwort", "Stichwort", "H KLEMM 1"),
    Column("zone", "Bereich", "Bereich", "Nordheide", 1),
    Column("units", "Einheiten", "Einheiten", "1/46, 6/83-1", 2),
)


def cells(row: Row, now: datetime) -> tuple[str, ...]:
    one, more = row.incident, len(row.units) - _NAMED
    return (
        ("" if one.closed_at else _URGENCY_SIGNS[one.urgency]) + _NEWS_SIGNS[row.news],
        number_text(one.id) if one.saved else "V",
        row.subject.word,
        row.place,
        row.state,
        clock(one.closed_at) or elapsed(one.opened_at, now),
        _initials(row.viewers[0]) + "+" * (len(row.viewers) > 1) if row.viewers else "",
        one.chain.code,
        one.zone,
        ", ".join(name.rpartition(" ")[2] for name in row.units[:_NAMED]) + f" +{more}" * (more > 0),
    )


def described(row: Row) -> str:
    """The whole row, for the tooltip and a screen reader."""
    one = row.incident
    lines = (
        f"{one.name}: {row.subject.word}" + f" ({row.news})" * bool(row.news),
        one.heading,
        ", ".join(dict.fromkeys(filter(None, (row.place, one.zone)))),
        f"{URGENCIES[one.urgency]} · {one.stage}",
        ", ".join(row.units),
        *row.alerts,
        f"Geöffnet: {', '.join(row.viewers)}" * bool(row.viewers),
    )
    return "\n".join(filter(None, lines))


def _initials(author: str) -> str:
    """ "Funk (mk)" is "mk", and "Platz 2" is "P2"."""
    if author.endswith(")"):
        return author[:-1].rpartition("(")[2]
    *first, last = author.split() or [""]
    return first[0][0] + last if first else last


class IncidentModel(QAbstractTableModel):
    """Never reset: it announces the places whose row is another one, so only those are painted."""

    def __init__(self, now: Callable[[], datetime]) -> None:
        super().__init__()
        self.now = now
        self.rows: Sequence[Row] = ()

    def show_rows(self, rows: Sequence[Row]) -> list[int]:
        """Returns the places that have changed."""
        old = self.rows
        if len(rows) > len(old):
            self.beginInsertRows(_ROOT, len(old), len(rows) - 1)
            self.rows = rows
            self.endInsertRows()
        elif len(rows) < len(old):
            self.beginRemoveRows(_ROOT, len(rows), len(old) - 1)
            self.rows = rows
            self.endRemoveRows()
        self.rows = rows
        changed = [place for place, (was, now) in enumerate(zip(old, rows, strict=False)) if was is not now]
        if changed:
            self.dataChanged.emit(self.index(changed[0], 0), self.index(changed[-1], len(COLUMNS) - 1))
        return changed

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if not index.isValid():
            return None
        row = self.rows[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return cells(row, self.now())[index.column()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(described(row))
        return described(row) if role == Qt.ItemDataRole.AccessibleTextRole and not index.column() else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        named = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return COLUMNS[section].name if named and 0 <= section < len(COLUMNS) else None
