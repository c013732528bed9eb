"""ODS and ODT. They store each cell's text as it is shown."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from xml.etree.ElementTree import Element

from core.tables.formats.archive import Archive
from core.tables.formats.document import Block, document_sheets, with_symbols
from core.tables.formats.grid import ERROR_TEXT, Grid, Position, Run, sheets_from
from core.tables.model import Sheet, cell_text, check_size

_CELLS = ("table-cell", "covered-table-cell")
_NO_TEXT = ("annotation", "note", "frame", "tracked-changes")
_GAPS = {"s": " ", "tab": "\t", "line-break": "\n"}
_MAX_COLUMNS = 16_384
_RAISED = re.compile(r"super|[1-9]")
_WITH_POINT = re.compile(r"-?\d+\.\d+")


@dataclass(frozen=True)
class _Styles:
    struck: dict[str, bool]  # only those that say so, either way
    hidden: set[str]
    colours: dict[str, str]
    raised: set[str]
    fonts: dict[str, str]


def read_open_document(archive: Archive) -> list[Sheet]:
    content = archive.xml("content.xml")
    styles = _styles([*archive.xml("styles.xml").iter("style"), *content.iter("style")])
    if (text := content.find("body/text")) is not None:
        return document_sheets(_blocks(text, styles))
    return sheets_from(_grid(table, styles) for table in content.findall("body/spreadsheet/table"))


def _styles(elements: list[Element]) -> _Styles:
    found = _Styles({}, set(), {}, set(), {})
    for style in elements:
        name = style.get("name", "")
        said = {key: value for part in style for key, value in part.items()}
        if line := said.get("text-line-through-style") or said.get("text-line-through-type"):
            found.struck[name] = line != "none"
        elif style.get("parent-style-name") in found.struck:
            found.struck[name] = found.struck[style.get("parent-style-name", "")]
        if _RAISED.match(said.get("text-position", "")):
            found.raised.add(name)
        if font := said.get("font-name"):
            found.fonts[name] = font
        if said.get("display") == "false":
            found.hidden.add(name)
        if said.get("background-color", "transparent") not in ("transparent", "#ffffff"):
            found.colours[name] = said["background-color"]
    return found


def _blocks(parent: Element, styles: _Styles) -> Iterator[Block]:
    for element in parent:
        if element.tag == "table":
            yield _grid(element, styles)
        elif element.tag in ("p", "h"):
            yield "".join(text for text, struck in _runs(element, styles, False) if not struck)
        elif element.tag not in _NO_TEXT:
            yield from _blocks(element, styles)


def _grid(table: Element, styles: _Styles) -> Grid:
    grid = Grid(table.get("name", ""), table.get("style-name") in styles.hidden)
    defaults: list[str] = []
    for column in _within(table, "table-column"):
        count = min(_count(column, "columns-repeated"), _MAX_COLUMNS - len(defaults))
        if column.get("visibility", "visible") != "visible":
            grid.hidden_columns.update(range(len(defaults), len(defaults) + count))
        defaults += [column.get("default-cell-style-name", "")] * count
    top = used = 0
    for row in _within(table, "table-row"):
        rows = range(top, top := top + _count(row, "rows-repeated"))
        cells = [cell for cell in row if cell.tag in _CELLS]
        if not any(len(cell) or "value-type" in cell.attrib for cell in cells):
            continue  # Sheets are padded with a million empty rows.
        check_size(used := used + len(rows))
        if row.get("visibility", "visible") != "visible":
            grid.hidden_rows.update(rows)
        left = 0
        for cell in cells:
            columns = range(left, left := left + _count(cell, "columns-repeated"))
            if cell.tag == "table-cell" and (len(cell) or "value-type" in cell.attrib or len(columns) < 50):
                check_size(0, top * left)
                for position in product(rows, columns):
                    default = defaults[position[1]] if position[1] < len(defaults) else ""
                    _put(grid, position, cell, styles, cell.get("style-name", default))
    return grid


def _put(grid: Grid, position: Position, cell: Element, styles: _Styles, style: str) -> None:
    kind = cell.get("value-type")
    runs = list(_runs(cell, styles, styles.struck.get(style, False), styles.fonts.get(style, "")))
    text = "".join(part for part, _ in runs).strip()
    if kind == "error" or (not kind and not len(cell) and "formula" in cell.attrib):
        runs = [(ERROR_TEXT, False)]
    elif kind == "boolean":
        runs = [(cell_text(cell.get("boolean-value") == "true"), False)]
    elif kind == "float" and (not len(cell) or set(text) == {"#"}):
        runs = [(cell_text(float(cell.get("value", 0))), styles.struck.get(style, False))]
    elif kind == "float" and _WITH_POINT.fullmatch(text) and float(text) == float(cell.get("value", 0)):
        runs = [(part.replace(".", ","), struck) for part, struck in runs]  # saved in another language
    grid.put(position, runs)
    if kind == "date":
        grid.dates.add(position)
    if style in styles.colours:
        grid.colours[position] = styles.colours[style]
    if (comment := cell.find("annotation")) is not None:
        grid.comments[position] = " ".join("".join(line.itertext()) for line in comment.iter("p"))
    last = position[0] + _count(cell, "rows-spanned") - 1, position[1] + _count(cell, "columns-spanned") - 1
    if last != position:
        grid.merges.append((position, last))


def _runs(element: Element, styles: _Styles, struck: bool, font: str = "") -> Iterator[Run]:
    style = element.get("style-name", "")
    struck, font = styles.struck.get(style, struck), styles.fonts.get(style, font)
    is_text = element.tag in ("p", "h", "span", "a")
    if is_text and element.text:
        yield with_symbols(element.text, font, style in styles.raised), struck
    for child in element:
        if child.tag in _GAPS:
            yield _GAPS[child.tag], False
        elif child.tag == "note":  # a footnote, as a remark in brackets
            yield f" ({' '.join(''.join(line.itertext()) for line in child.iter('p'))})", struck
        elif child.tag not in _NO_TEXT:
            yield from _runs(child, styles, struck, font)
        if is_text and child.tail:
            yield child.tail, struck
    if element.tag in ("p", "h"):
        yield "\n", False


def _within(parent: Element, tag: str) -> Iterator[Element]:
    """Rows and columns may stand in groups. Those of a table inside a cell do not count."""
    for child in parent:
        if child.tag == tag:
            yield child
        elif child.tag != "table-row":
            yield from _within(child, tag)


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(f"number-{name}", 1)))
