"""Writing tables that open well in a German spreadsheet, and in which text stays text."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from core import files
from core.errors import UserError
from core.tables.formulas import guard
from core.tables.model import cell_text
from core.text import german_number

Cell = str | int | float | None
Rows = Iterable[Sequence[Cell]]

_MAX_CELL_LENGTH = 32_767
_MAX_WIDTH = 60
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
    table = [[_csv_cell(value) for value in row] for row in rows]
    width = max(map(len, table), default=0)
    text = "".join(";".join(row + [""] * (width - len(row))) + "\r\n" for row in table)
    files.write_atomically(path, text.encode("utf-8-sig"))


def write_xlsx(path: Path, sheets: Mapping[str, Rows]) -> None:
    """One sheet for each name. The first row of each is its header."""
    from openpyxl import Workbook  # type: ignore[import-untyped, unused-ignore]
    from openpyxl.styles import Alignment, Font  # type: ignore[import-untyped, unused-ignore]
    from openpyxl.utils import get_column_letter  # type: ignore[import-untyped, unused-ignore]

    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "Meldebild"
    bold, wrapped = Font(bold=True), Alignment(wrap_text=True, vertical="top")
    for name, rows in sheets.items():
        sheet = book.create_sheet(_sheet_name(name, book.sheetnames))
        widths: dict[int, int] = {}
        for line, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                if not (text := cell_text(value)):
                    continue
                cell = sheet.cell(line, column)
                if isinstance(value, str | bool):
                    cell.value = _xlsx_text(text, name, line)
                    # Set after the value, from which openpyxl would guess a formula or an error.
                    cell.data_type = "s"
                    cell.number_format = "@"
                else:
                    cell.value = value
                cell.alignment = wrapped
                if line == 1:
                    cell.font = bold
                widths[column] = max(widths.get(column, 6), *map(len, text.split("\n")))
        for column, width in widths.items():
            sheet.column_dimensions[get_column_letter(column)].width = min(width + 3, _MAX_WIDTH)
        sheet.freeze_panes = "A2"
        sheet.print_title_rows = "1:1"
    with files.replacing(path) as draft:  # Inside, since openpyxl's own temporary files can fail too.
        buffer = io.BytesIO()
        book.save(buffer)
        draft.write_bytes(buffer.getvalue())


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
