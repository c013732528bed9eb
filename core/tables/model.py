"""A table as importers see it, whatever file it came from."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta

from core.text import german_number

MAX_ROWS = 50_000
# Rows times columns, empty cells included: two far-apart cells must not fill the memory.
MAX_CELLS = 5_000_000
MAX_CHARACTERS = 20_000_000
_BASE_CHARACTERS, _CHARACTERS_PER_BYTE = 500_000, 50
_INVISIBLE = re.compile("[\u200b\u2060\ufeff\u00ad]")
_BEYOND_LATIN = re.compile("[\u00a0\u00ad\u0100-\U0010ffff]")  # Umlauts alone need no tidying.
_SURROGATE = re.compile("[\ud800-\udfff]")


class Unreadable(Exception):
    """Why a file is refused, as the rest of a sentence that starts with its name."""


@dataclass(frozen=True)
class Row:
    """`line` counts from 1 as the user's editor does. In JSON it is the record's number, 0 for the keys."""

    line: int
    cells: tuple[str, ...]
    page: int = 0  # in a PDF, where lines are only counted
    struck: tuple[int, ...] = ()  # the columns that are empty because all their text is struck out
    dates: tuple[int, ...] = ()  # the columns that a spreadsheet holds as dates
    from_left: tuple[int, ...] = ()  # the columns that only continue a merged cell on their left
    from_above: tuple[int, ...] = ()  # those that continue one in the row above

    @property
    def place(self) -> str:
        return f"Seite {self.page}, Zeile {self.line}" if self.page else f"Zeile {self.line}"

    @property
    def text(self) -> str:
        return "; ".join(dict.fromkeys(" ".join(cell.split()) for cell in self.cells if cell))

    def with_cell(self, column: int, text: str) -> "Row":
        return replace(self, cells=(*self.cells[:column], text, *self.cells[column + 1 :]))

    def part(self, start: int, width: int) -> "Row":
        """So many columns from `start` on, filled up with empty ones."""
        cells = (*self.cells[start : start + width], *[""] * width)[:width]
        marks = (self.struck, self.dates, self.from_left, self.from_above)
        shifted = (tuple(at - start for at in own if 0 <= at - start < width) for own in marks)
        return Row(self.line, cells, self.page, *shifted)


@dataclass(frozen=True)
class Sheet:
    """At least one row. No row is empty, and all have the same number of cells.

    `notes` are warnings about how it was read, such as what was left out because it is hidden.
    """

    name: str
    rows: tuple[Row, ...]
    hidden: bool = False
    notes: tuple[str, ...] = ()
    beside: tuple[str, ...] = ()  # a document's lines outside its tables

    @property
    def label(self) -> str:
        return f"{self.name} (ausgeblendet)" if self.hidden else self.name

    @property
    def width(self) -> int:
        return len(self.rows[0].cells)


def quoted(text: str) -> str:
    """A cell's text in a message."""
    return f"„{text[:150]}{'…' * (len(text) > 150)}“"


def listed(names: Sequence[str], limit: int = 12) -> str:
    return ", ".join(names[:limit]) + (f" und {len(names) - limit} weitere" if len(names) > limit else "")


def date_note(shown: str) -> str:
    """Spreadsheets turn "1.2" and "1-19" into dates as they are typed."""
    return f"{quoted(shown)} ist als Datum gespeichert und wird so gelesen, wie die Tabelle es anzeigt."


def check_size(rows: int, cells: int = 0) -> None:
    if rows > MAX_ROWS:
        raise Unreadable(f"hat mehr als {german_number(MAX_ROWS)} Zeilen und wird nicht gelesen.")
    if cells > MAX_CELLS:
        raise Unreadable(
            f"umfasst mehr als {german_number(MAX_CELLS)} Zellen und wird nicht gelesen. "
            "Löschen Sie Einträge weit rechts oder unterhalb der Tabelle."
        )


def check_text(sheets: Iterable[Sheet], file_size: int) -> None:
    """A small file can hold one long text, and show it in every cell."""
    most = min(_BASE_CHARACTERS + _CHARACTERS_PER_BYTE * file_size, MAX_CHARACTERS)
    if sum(len(cell) for sheet in sheets for row in sheet.rows for cell in row.cells) > most:
        raise Unreadable(f"entfaltet sich zu mehr als {german_number(most)} Zeichen und wird nicht gelesen.")


def make_sheets(
    name: str, lines: Iterable[tuple[int, Iterable[object]]], hidden: bool = False
) -> list[Sheet]:
    """The sheet of these numbered rows, or none if they are all empty."""
    kept: list[tuple[int, list[str]]] = []
    width = 0
    for line, values in lines:
        cells = [cell_text(value) if value != "" else "" for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append((line, cells))
            width = max(width, len(cells))
            check_size(len(kept), len(kept) * width)
    rows = tuple(Row(line, (*cells, *[""] * (width - len(cells)))) for line, cells in kept)
    return [Sheet(name, rows, hidden)] if rows else []


def cell_text(value: object) -> str:
    """A value as a German spreadsheet shows it, trimmed."""
    match value:
        case str():
            if not value.isascii() and _BEYOND_LATIN.search(value):
                value = _SURROGATE.sub("\ufffd", _INVISIBLE.sub("", value)).replace("\u00a0", " ")
                value = unicodedata.normalize("NFC", value)
            return value.replace("\r\n", "\n").replace("\r", "\n").strip()
        case None:
            return ""
        case bool():
            return "ja" if value else "nein"
        case float():
            return str(int(value)) if value.is_integer() else f"{value:.15g}".replace(".", ",")
        case datetime():
            return f"{value:%d.%m.%Y %H:%M:%S}"
        case date():
            return f"{value:%d.%m.%Y}"
        case time():
            return f"{value:%H:%M:%S}"
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)
