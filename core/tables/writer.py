"""Writing tables that open well in a German spreadsheet, and in which text stays text."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain, islice, zip_longest
from pathlib import Path
from typing import Any

from core import files
from core.errors import UserError
from core.tables.formulas import guard
from core.tables.model import cell_text
from core.text import german_number

Cell = str | int | float | None
Rows = Iterable[Sequence[Cell]]

_MAX_CELL_LENGTH = 32_767
_MAX_WIDTH = 60
_MAX_ROWS = 1_048_576
# Rows are written as they come, so only the first of them can decide the width.
_MEASURED_ROWS = 5000
# Every usual separator is quoted, so that no program and no locale splits the cell.
_NEEDS_QUOTES = re.compile(r'[;,|\t\n"]|^[<\[{]')
# What XML cannot hold, and text that looks like the format's own escape for it.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]|_(?=x[0-9A-Fa-f]{4})")
_NO_CHARACTER = re.compile("[\ufffe\uffff]")


def write_table(path: Path, sheets: Mapping[str, Rows]) -> None:
    """Write XLSX or CSV by the file's ending. CSV holds the first sheet only."""
    match path.suffix.lower():
        case ".xlsx":
            write_xlsx(path, sheets)
        case ".csv":
            write_csv(path, next(iter(sheets.values())))
        case _:
            raise UserError(f"„{path.name}“ muss auf .xlsx oder .csv enden.")


def write_csv(path: Path, rows: Rows) -> None:
    """UTF-8 with a byte-order mark and semicolons."""
    rest = iter(rows)
    first = list(rest if isinstance(rows, Sequence) else islice(rest, _MEASURED_ROWS))
    width = max(map(len, first), default=0)
    with files.replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        file.write("\ufeff")
        for row in chain(first, rest):
            file.write(";".join([*map(_csv_cell, row), *[""] * (width - len(row))]) + "\r\n")


def write_xlsx(path: Path, sheets: Mapping[str, Rows]) -> None:
    """One sheet for each name, continued on another when it is full. The first row of each is its header."""
    from zipfile import ZIP_DEFLATED, ZipFile

    from openpyxl import Workbook  # type: ignore[import-untyped, unused-ignore]
    from openpyxl.writer.excel import ExcelWriter  # type: ignore[import-untyped, unused-ignore]

    book = Workbook(write_only=True)
    book.properties.creator = "Meldebild"
    with files.replacing(path) as draft:  # Inside, since openpyxl's own temporary files can fail too.
        try:
            for name, rows in sheets.items():
                rest = iter(rows)
                head = list(islice(rest, 1))
                _fill_sheet(book, name, chain(head, islice(rest, _MAX_ROWS - 1)))
                for row in rest:
                    _fill_sheet(book, name, chain(head, [row], islice(rest, _MAX_ROWS - 2)))
            with ZipFile(draft, "w", ZIP_DEFLATED) as archive:
                ExcelWriter(book, archive).write_data()
        except BaseException:
            for sheet in book.worksheets:  # Their temporary files hold what was written so far.
                with suppress(Exception):
                    sheet.close()
                with suppress(Exception):
                    sheet._writer.cleanup()
            raise


def _fill_sheet(book: Any, name: str, rows: Iterator[Sequence[Cell]]) -> None:
    from openpyxl.cell import WriteOnlyCell  # type: ignore[import-untyped, unused-ignore]
    from openpyxl.styles import Alignment, Font  # type: ignore[import-untyped, unused-ignore]
    from openpyxl.utils import get_column_letter  # type: ignore[import-untyped, unused-ignore]

    sheet = book.create_sheet(_sheet_name(name, book.sheetnames))
    first = list(islice(rows, _MEASURED_ROWS))
    for column, values in enumerate(zip_longest(*first), 1):
        if widest := max(len(line) for value in values for line in cell_text(value).split("\n")):
            sheet.column_dimensions[get_column_letter(column)].width = min(max(widest, 6) + 3, _MAX_WIDTH)
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"

    @cache
    def cell_for(column: int, is_text: bool, bold: bool) -> Any:
        """A row is written at once, so its cells serve again. Styling each anew would be slow."""
        cell = WriteOnlyCell(sheet)
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        if is_text:
            cell.number_format = "@"
        if bold:
            cell.font = Font(bold=True)
        return cell

    def filled(line: int, column: int, value: Cell) -> Any:
        if not (text := cell_text(value)):
            return None
        is_text = isinstance(value, str | bool)
        cell = cell_for(column, is_text, line == 1)
        cell.value = _xlsx_text(text, name, line) if is_text else value
        if is_text:  # Set after the value, from which openpyxl would guess a formula or an error.
            cell.data_type = "s"
        return cell

    for line, row in enumerate(chain(first, rows), 1):
        sheet.append([filled(line, column, value) for column, value in enumerate(row)])


def _csv_cell(value: Cell) -> str:
    text = cell_text(value)
    if isinstance(value, str):
        text = guard(text.replace("\x00", "\ufffd"))
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _xlsx_text(text: str, sheet: str, line: int) -> str:
    escaped = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", _NO_CHARACTER.sub("\ufffd", text))
    if len(escaped) > _MAX_CELL_LENGTH:
        raise UserError(
            f"Blatt „{sheet}“, Zeile {line}: Eine XLSX-Zelle fasst höchstens "
            f"{german_number(_MAX_CELL_LENGTH)} Zeichen. Speichern Sie die Tabelle als CSV."
        )
    return escaped


def _sheet_name(wish: str, taken: list[str]) -> str:
    """Excel allows 31 characters, none of []:*?/\\, and no name twice in any letter case."""
    base = re.sub(r"[\[\]:*?/\\\x00-\x1f\ufffe\uffff]", " ", cell_text(wish))[:31].strip(" '") or "Tabelle"
    name, number = base, 1
    while name.casefold() in map(str.casefold, taken):
        number += 1
        name = f"{base[:26]} {number}"
    return name
