"""XLSX, XLS and ODS."""

import io
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from core.tables.archive import DAMAGED, Findings, Merge, inspect_archive
from core.tables.model import Sheet, Unreadable, check_size, make_sheets

# An empty cell in place of a broken formula would pass for "nothing to alarm".
ERROR_TEXT = "#FEHLER!"
_PASSWORD = "ist mit einem Kennwort geschützt. Speichern Sie eine Kopie ohne Kennwort."


def read_workbook(data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise Unreadable(_PASSWORD)
    findings = inspect_archive(data) if data.startswith(b"PK") else {}
    sheets: list[Sheet] = []
    cells = 0
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            for about in book.sheets_metadata:
                if about.typ != SheetTypeEnum.WorkSheet:
                    continue
                sheet = book.get_sheet_by_name(about.name)
                if sheet.end is None:
                    continue
                cells += (sheet.end[0] + 1) * (sheet.end[1] + 1)
                check_size(0, cells)
                grid = sheet.to_python(skip_empty_area=False)
                found = findings.get(about.name, Findings())
                for row, column in found.errors:
                    grid += ([] for _ in range(len(grid), row + 1))
                    grid[row] += [""] * (column + 1 - len(grid[row]))
                    grid[row][column] = ERROR_TEXT
                _fill(grid, sheet.merged_cell_ranges or found.merges)
                sheets += make_sheets(
                    about.name, enumerate(grid, 1), about.visible != SheetVisibleEnum.Visible
                )
    except PasswordError as error:
        raise Unreadable(_PASSWORD) from error
    except (Unreadable, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the library's Rust code is no Exception.
        raise Unreadable(DAMAGED) from error
    return sorted(sheets, key=lambda sheet: sheet.hidden)


def _fill(grid: list[list[Any]], merges: list[Merge]) -> None:
    """Give each merged cell the value it shows. A row that holds nothing of its own stays empty."""
    used = [any(value != "" for value in row) for row in grid] if merges else []
    filled = 0
    for (top, left), (bottom, right) in merges:
        if top >= len(grid) or left >= len(grid[top]):
            continue
        value = grid[top][left]
        width = max(0, min(right + 1, len(grid[top])) - left)
        for row in range(top, min(bottom + 1, len(grid))):
            filled += width
            if used[row]:
                grid[row][left : left + width] = [value] * width
        check_size(0, filled)
