"""Spreadsheets as they show. looks.* is one invented sheet, saved by LibreOffice in three formats."""

import io
from datetime import date, time
from pathlib import Path

import pytest
from openpyxl import Workbook
from openpyxl.styles import Font

from core.errors import UserError
from core.tables import guard, read_table
from core.tables.formats.choose import read_sheets
from core.tables.formats.number_formats import shown

HERE = Path(__file__).parent


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_what_is_hidden_or_struck_out_is_left_out_and_named(ending):
    sheet, hidden = read_sheets((HERE / f"looks.{ending}").read_bytes())
    assert [(row.line, row.cells[0], *row.cells[2:5]) for row in sheet.rows] == [
        (1, "Stichwort", "Florian 1/11", "Florian 1/46", ""),
        (2, "1,10", "", "x", ""),
        (3, "1.2", "", "x", ""),
        (5, "B 08", "x", "", ""),
    ]
    assert (sheet.rows[1].cells[5], sheet.rows[3].cells[5]) == ("LF, RW", "#FEHLER!")
    assert (sheet.rows[2].struck, sheet.rows[2].dates, hidden.hidden) == ((2,), (0,), True)
    named = ["4 („7“)", "E („Alt“)", "F2 („DLK,“), C3 („x“)", "D2 („nur tags“)", "leer: C2."]
    assert [name in note for name, note in zip(named, sheet.notes, strict=True)] == [True] * 5


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (7.0, "000", "007"),
        (110.0, '0"."00', "1.10"),
        (2.0, "0\\.", "2."),
        (2.675, "0.00", "2,68"),
        (0.5, "#.0#", ",5"),
        (1600.0, '#,##0 "l"', "1.600 l"),
        (0.0, '0;-0;"-"', "-"),
        (1.0, '"x";;', "x"),
        (-3.0, "[Red]0", "-3"),
        (1 / 46, "# ??/??", "1/46"),
        (3.0, '"B "General', "B 3"),
        (date(1946, 1, 1), "mmm\\ yy", "Jan 46"),
        (date(2026, 3, 2), "[$-407]ddd dd/mm/yyyy", "Mo 02/03/2026"),
        (time(6, 5), "h:mm", "6:05"),
    ],
)
def test_number_formats(value, code, text):
    assert shown(value, code) == text


@pytest.mark.parametrize(
    ("name", "cause"), [("far-cells.xls", "Zellen"), ("one-long-text.xlsx", "zu viel|Zeichen")]
)
def test_small_files_that_ask_for_gigabytes_are_refused(name, cause):
    with pytest.raises(UserError, match=cause):
        read_table(HERE / name)


def test_a_child_that_takes_too_long_is_ended(monkeypatch):
    monkeypatch.setattr(guard, "MAX_SECONDS", 0)
    with pytest.raises(UserError, match="Speicher oder Zeit"):
        read_table(HERE / "looks.xlsx")


def test_symbol_fonts_invisible_cells_and_a_legend_at_the_foot():
    book = Workbook()
    book.active.append(["F 1", "ü", "P", "a", "x"])
    for cell, font in zip(book.active[1][1:], ("Wingdings", "Wingdings 2", "Marlett"), strict=False):
        cell.font = Font(name=font)
    book.active["E1"].number_format = ";;;"
    book.active.oddFooter.left.text, book.active.oddFooter.right.text = "o = nur nachts", "Seite &P"
    book.save(data := io.BytesIO())
    (sheet,) = read_sheets(data.getvalue())
    assert (sheet.rows[0].cells, sheet.beside) == (("F 1", "✓", "✓", "✓"), ("o = nur nachts",))
