"""A sheet of a list, with a role for each column."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from core.authoring.importing.marks import is_mark
from core.authoring.importing.scope_columns import joined_time
from core.errors import UserError
from core.tables import Row
from core.tables.mapping import Columns
from core.text import german_number

ROLES = {
    "code": "Stichwort (Kürzel)",
    "level": "Stufe zum Kürzel",
    "title": "Titel",
    "examples": "Beispielbegriffe",
    "chain": "Kette als Text",
    "optional": "Nach Lage",
    "inform": "Zu informieren",
    "other_chain": "Abweichende Kette",
    "unit": "Kreuz oder Zahl",
    "count": "Anzahl zur Kette",
    "status": "Status der Zeile",
    "rank": "Platz in der Folge",
    "zone": "Gilt im Bereich",
    "object": "Gilt am Objekt",
    "time": "Gilt zur Zeit",
    "case": "Gilt im Fall",
    "station": "Kommt von Wache",
    "group": "Gruppe",
    "raises_to": "Nächste Stufe",
    "remarks": "Hinweis",
    "details": "Weitere Angabe",
    "ignore": "Nicht übernehmen",
}
SCOPES = ("zone", "object", "time", "station")
SINGLE = ("code", "level", "title", "group", "status", "rank", "raises_to", "case", *SCOPES)
CODE = re.compile(r"[A-ZÄÖÜ][A-Za-zÄÖÜ]{0,5}[ _.-]?\d{1,4}(?:\.\d{1,3})*(?:[ _-]?[A-Z]\b)?")

SAMPLE = 300
MAX_TEXT = 10_000  # in a chain's cell


@dataclass(frozen=True)
class Layout(Columns):
    doubt: str = ""  # why the user must decide
    ticked: bool = False  # its column of times was made from crosses

    @cached_property
    def has_chain(self) -> bool:
        return "chain" in self.roles or "unit" in self.roles

    @cached_property
    def has_remarks(self) -> bool:
        """Whether some column is kept as text."""
        return not {"remarks", "details", "status", "case"}.isdisjoint(self.roles)

    @cached_property
    def has_one_chain(self) -> bool:
        return len(self.columns("chain")) == 1 and "unit" not in self.roles

    @cached_property
    def rows_add_up(self) -> bool:
        """Whether a row names one vehicle, or some, and not a whole chain."""
        return (
            self.ticked
            or "rank" in self.roles
            or len(self.columns("count")) == len(self.columns("chain")) == 1
        )

    @cached_property
    def scopes(self) -> tuple[str, ...]:
        """The roles that limit a row to a case, from left to right."""
        return tuple(dict.fromkeys(role for role in self.roles if role in SCOPES))

    def cell(self, row: Row, role: str) -> str:
        """On one line; empty where no column has the role."""
        found = self.columns(role)
        if role == "time":
            return joined_time([tidy(row.cells[at]) for at in found])
        return tidy(row.cells[found[0]]) if found else ""

    def count_beside(self, row: Row, column: int) -> str:
        """The count for a chain's cell. Several columns of counts all stand on the same side of theirs."""
        counts = self.columns("count")
        if len(counts) < 2:
            return self.cell(row, "count")
        beside = column + (1 if counts[0] > min(self.columns("chain"), default=0) else -1)
        return tidy(row.cells[beside]) if beside in counts else ""

    def with_rows(self, rows: Iterable[Row], notes: Sequence[str] = ()) -> "Layout":
        """With other rows below the header, and further warnings."""
        above = (*self.titles, *filter(None, [self.header]))
        sheet = replace(self.sheet, rows=(*above, *rows), notes=(*self.sheet.notes, *notes))
        return replace(self, sheet=sheet)

    def holds_marks(self, column: int) -> bool:
        return all_marks(values_in(self.rows[:SAMPLE], column))

    def with_role(self, column: int, role: str) -> "Layout":
        roles = ["details" if old == role and role in SINGLE else old for old in self.roles]
        roles[column] = role
        return replace(self, roles=tuple(roles), doubt="" if role == "code" else self.doubt)


def too_long(row: Row) -> UserError:
    return UserError(f"{row.place}: Die Kette ist länger als {german_number(MAX_TEXT)} Zeichen.")


def tidy(text: str) -> str:
    return " ".join(text.split())


def values_in(rows: Iterable[Row], column: int) -> list[str]:
    """Without rows that hold one text only, which may be headings."""
    return [
        row.cells[column]
        for row in rows
        if row.cells[column] and (len(row.cells) == 1 or len(set(row.cells) - {""}) > 1)
    ]


def all_marks(values: Sequence[str]) -> bool:
    """Nearly all, since one cell with a remark does not change what a column is."""
    return sum(map(is_mark, values)) >= 0.65 * len(values)
