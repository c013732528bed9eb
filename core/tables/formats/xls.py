"""XLS, the format of Excel 97 to 2003."""

import io
from datetime import date
from itertools import pairwise
from typing import Any

import xlrd

from core.tables.formats.archive import PASSWORD
from core.tables.formats.document import with_symbols
from core.tables.formats.grid import ERROR_TEXT, Grid, Position, Run, sheets_from
from core.tables.formats.number_formats import BUILT_IN, shown
from core.tables.model import Sheet, Unreadable

_WHITE = (9, 64, 65)  # in the palette


def read_xls(data: bytes) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise Unreadable(PASSWORD) from error
        raise
    return sheets_from(_grid(book, sheet) for sheet in book.sheets())


def _grid(book: Any, sheet: Any) -> Grid:
    grid = Grid(sheet.name, bool(sheet.visibility))
    grid.hidden_rows = {at for at, row in sheet.rowinfo_map.items() if row.hidden}
    grid.hidden_columns = {
        at for at, column in sheet.colinfo_map.items() if column.hidden or not column.width
    }
    grid.merges = [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in sheet.merged_cells]
    grid.comments = {position: note.text for position, note in sheet.cell_note_map.items()}
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind != xlrd.XL_CELL_EMPTY:
                _put(grid, (row, column), book, sheet)
    return grid


def _put(grid: Grid, position: Position, book: Any, sheet: Any) -> None:
    cell = sheet.cell(*position)
    style, value = book.xf_list[cell.xf_index], cell.value
    if style.background.fill_pattern and style.background.pattern_colour_index not in _WHITE:
        grid.colours[position] = str(style.background.pattern_colour_index)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        value = ERROR_TEXT
    elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
        value = bool(value)
    elif cell.ctype == xlrd.XL_CELL_DATE and 0 <= value < date.max.toordinal() / 2:
        value = xlrd.xldate_as_datetime(value, book.datemode)
        if cell.value >= 1:  # else a time of day
            grid.dates.add(position)
    own = book.format_map.get(style.format_key)
    text = shown(value, BUILT_IN.get(style.format_key) or (own and own.format_str) or "")
    fonts = [(0, style.font_index), *sheet.rich_text_runlist_map.get(position, ()), (len(text), 0)]
    runs = [_run(text[start:end], book.font_list, font) for (start, font), (end, _) in pairwise(fonts)]
    grid.put(position, runs)


def _run(text: str, fonts: Any, at: int) -> Run:
    if at >= len(fonts):
        return text, False
    return with_symbols(text, fonts[at].name, fonts[at].escapement == 1), bool(fonts[at].struck_out)
