"""XLSX. The library gives the values; how they look stands only in the file's XML."""

import io
import re
from collections.abc import Collection, Container, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from math import prod
from xml.etree.ElementTree import Element

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from core.tables.formats.archive import Archive, is_on, parsed
from core.tables.formats.document import is_legend_line, symbol_font, with_symbols
from core.tables.formats.grid import ERROR_TEXT, Grid, Position, Run, sheets_from
from core.tables.formats.number_formats import BUILT_IN, shown
from core.tables.model import Sheet, cell_text, check_size

_REFERENCE = re.compile(r"([A-Za-z]{1,3})([0-9]+)")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_FOOT_PARTS, _FOOT_CODE = re.compile(r"&[LCR]|\n"), re.compile(r'&(?:"[^"]*"|K\w{6}|\d+|[A-Z])')
_MAX_COLUMNS = 16_384
_WHITE = ("FFFFFFFF", "00FFFFFF", "theme 0", "indexed 9", "indexed 64")


@dataclass(frozen=True)
class _Style:
    code: str = ""
    struck: bool = False
    colour: str = ""
    font: str = ""  # one of symbols


def read_xlsx(archive: Archive, data: bytes) -> list[Sheet]:
    links = archive.links("xl/workbook.xml")
    parts = {
        sheet.get("name"): links.get(sheet.get("id", ""), "")
        for sheet in archive.xml("xl/workbook.xml").iter("sheet")
    }
    styles = _styles(archive.xml("xl/styles.xml"))
    has_runs = b"rPr>" in archive.read("xl/sharedStrings.xml")
    texts = list(archive.xml("xl/sharedStrings.xml")) if has_runs else []
    grids = []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            source = archive.read(parts[about.name])
            try:
                sheet = book.get_sheet_by_name(about.name)
            except BaseException:  # The library lays out the whole grid, and fails on one that is too large.
                cells = parsed(source, prefixed_attributes=False).iter("c")
                ends = [_position(cell.get("r", "")) or (0, 0) for cell in cells if len(cell)]
                check_size(0, prod(max(axis) + 1 for axis in zip(*ends, strict=True)))
                raise
            if sheet.end:
                check_size(0, (sheet.end[0] + 1) * (sheet.end[1] + 1))
            values = {
                (row, column): value
                for row, line in enumerate(sheet.to_python(skip_empty_area=False) if sheet.end else ())
                for column, value in enumerate(line)
                if value != ""
            }
            grid = Grid(about.name, about.visible != SheetVisibleEnum.Visible)
            root = parsed(_without_plain_rows(source, styles, has_runs), prefixed_attributes=False)
            for position, cell in _unusual_cells(root, grid, styles, has_runs):
                style = styles.get(cell.get("s", "0"), _Style())
                _put(grid, position, cell, values.pop(position, ""), style, texts)
            grid.cells |= {position: text for position, value in values.items() if (text := cell_text(value))}
            _add_layout(grid, root)
            _add_attached(grid, archive, parts[about.name])
            grids.append(grid)
    return sheets_from(grids)


def _styles(root: Element) -> dict[str, _Style]:
    """By number, those that change what a cell shows."""
    own = {int(it.get("numFmtId", 0)): it.get("formatCode", "") for it in root.findall("numFmts/*")}
    codes = {key: code for key, code in (BUILT_IN | own).items() if code not in ("General", "@")}
    struck = {at for at, font in enumerate(root.findall("fonts/*")) if is_on(font.find("strike"))}
    fonts = dict(enumerate(_symbol_font(font.find("name")) for font in root.findall("fonts/*")))
    colours = dict(enumerate(map(_colour, root.findall("fills/*"))))
    styles = (
        _Style(
            codes.get(int(style.get("numFmtId", 0)), ""),
            int(style.get("fontId", 0)) in struck,
            colours.get(int(style.get("fillId", 0)), ""),
            fonts.get(int(style.get("fontId", 0)), ""),
        )
        for style in root.findall("cellXfs/*")
    )
    return {str(at): style for at, style in enumerate(styles) if style != _Style()}


def _symbol_font(name: Element | None) -> str:
    return "" if name is None else symbol_font(name.get("val", ""))


def _colour(fill: Element) -> str:
    colour = fill.find("patternFill[@patternType='solid']/fgColor")
    name = " ".join(part for pair in colour.items() for part in pair) if colour is not None else ""
    return "" if name.removeprefix("rgb ") in _WHITE else name


def _without_plain_rows(source: bytes, styles: Collection[str], has_runs: bool) -> bytes:
    """Parsing takes most of a long sheet's time, so rows in which no cell can be unusual are cut first."""
    rows = source.split(b'<row r="')
    if has_runs or "0" in styles or len(rows) - 1 != source.count(b"<row") - source.count(b"<rowBreaks"):
        return source
    unusual = re.compile(rf"""<f|<rPr|hidden|ht=["']0|t=["']e|s=["'](?:{"|".join(styles)})["']""".encode())
    return b'<row r="'.join([rows[0], *filter(unusual.search, rows[1:-1]), *rows[1:][-1:]])


def _unusual_cells(
    root: Element, grid: Grid, styles: Container[str], has_runs: bool
) -> Iterator[tuple[Position, Element]]:
    """Those that show more or less than their value. Hidden rows are entered on the way."""
    row = -1
    kinds = ("e", "s") if has_runs else ("e",)
    for line in root.findall("sheetData/row"):
        row = int(line.get("r", row + 2)) - 1
        if _is_hidden(line, "ht"):
            grid.hidden_rows.add(row)
        nested = next(line.iter("f"), None) is not None or next(line.iter("rPr"), None) is not None
        for column, cell in enumerate(line.findall("c")):
            if nested or cell.get("s", "0") in styles or cell.get("t") in kinds:
                yield _position(cell.get("r", "")) or (row, column), cell


def _put(
    grid: Grid, position: Position, cell: Element, value: object, style: _Style, texts: Sequence[Element]
) -> None:
    kind = cell.get("t", "n")
    if style.colour:
        grid.colours[position] = style.colour
    # A formula whose result is text may rightly give an empty one.
    if kind == "e" or (kind == "n" and value == "" and cell.find("f") is not None):
        value = ERROR_TEXT
    if value == "":
        return
    rich = texts[int(cell.findtext("v", "0"))] if kind == "s" and texts else cell.find("is")
    runs = list(_runs(rich, style)) if rich is not None else []
    grid.put(position, runs or [(with_symbols(shown(value, style.code), style.font), style.struck)])
    if isinstance(value, date):
        grid.dates.add(position)


def _runs(rich: Element, style: _Style) -> Iterator[Run]:
    """A run without a font of its own has the cell's."""
    for run in rich.findall("r"):
        text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), run.findtext("t", ""))
        raised = run.find("rPr/vertAlign[@val='superscript']") is not None
        if run.find("rPr") is None:
            yield with_symbols(text, style.font), style.struck
        else:
            yield (
                with_symbols(text, _symbol_font(run.find("rPr/rFont")), raised),
                is_on(run.find("rPr/strike")),
            )


def _add_layout(grid: Grid, root: Element) -> None:
    for columns in root.findall("cols/col"):
        if _is_hidden(columns, "width"):
            last = min(int(columns.get("max", 0)), _MAX_COLUMNS)
            grid.hidden_columns.update(range(int(columns.get("min", 1)) - 1, last))
    for merge in root.findall("mergeCells/mergeCell"):
        corners = merge.get("ref", "").partition(":")
        if (start := _position(corners[0])) and (end := _position(corners[2])):
            grid.merges.append((start, end))
    foot = (
        cell_text(_FOOT_CODE.sub("", line)) for line in _FOOT_PARTS.split(root.findtext("*/oddFooter", ""))
    )
    grid.beside += filter(is_legend_line, foot)


def _add_attached(grid: Grid, archive: Archive, part: str) -> None:
    """Comments, and text boxes, where a legend may stand."""
    for target in archive.links(part).values():
        if target.endswith(".xml") and ("comment" in target or "drawing" in target):
            root = archive.xml(target)
            grid.beside += filter(None, map(_text, root.findall(".//txBody/p")))
            for comment in root.iter("comment"):
                if position := _position(comment.get("ref", "")):
                    grid.comments[position] = _text(comment)


def _text(element: Element) -> str:
    return cell_text("".join(text.text or "" for text in element.iter("t")))


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in ("1", "true") or float(element.get(size) or 1) == 0


def _position(reference: str) -> Position | None:
    match = _REFERENCE.fullmatch(reference)
    return (int(match[2]) - 1, _column(match[1])) if match else None


@cache
def _column(letters: str) -> int:
    return sum(26**at * (ord(letter) - ord("A") + 1) for at, letter in enumerate(letters.upper()[::-1])) - 1
