"""DOCX: its tables, and the text between them."""

from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement

from core.tables.formats.archive import Archive, is_on
from core.tables.formats.document import Block, document_sheets, is_legend_line, with_symbols
from core.tables.formats.grid import Grid, Position, Run
from core.tables.model import Sheet, Unreadable

_GAPS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_NO_TEXT = ("pPr", "rPr", "tcPr", "sdtPr", "Fallback", "instrText")
_WHITE = ("auto", "FFFFFF", "ffffff")


def read_word(archive: Archive) -> list[Sheet]:
    document = archive.xml("word/document.xml")
    _apply_struck_styles(document, archive.xml("word/styles.xml"))
    notes = (note for note in archive.xml("word/footnotes.xml") if "type" not in note.attrib)
    found = document_sheets([*_blocks(document), *(f"{note.get('id')}) {_text(note)}" for note in notes)])
    parts = (it for it in archive.links("word/document.xml").values() if "footer" in it)
    foot = [line for part in parts for line in _text(archive.xml(part)).split("\n") if is_legend_line(line)]
    found = [replace(sheet, beside=(*sheet.beside, *foot)) for sheet in found]
    if not found and document.find(".//drawing") is not None:
        raise Unreadable("enthält nur Bilder und keinen Text. Eine Tabelle in einem Bild ist nicht lesbar.")
    return found


def _apply_struck_styles(document: Element, styles: Element) -> None:
    """Text may be struck out by the style of its run or paragraph. Such a run is marked like any other."""
    struck = {it.get("styleId") for it in styles.iter("style") if _is_struck(it)}
    owners = (("p", "pPr/pStyle"), ("r", "rPr/rStyle")) if struck else ()
    for tag, path in owners:
        for owner in document.iter(tag):
            if (style := owner.find(path)) is not None and style.get("val") in struck:
                for run in list(owner.iter("r")):
                    SubElement(SubElement(run, "rPr"), "strike")


def _is_struck(element: Element) -> bool:
    return any(is_on(element.find(f"rPr/{mark}")) for mark in ("strike", "dstrike", "vanish"))


def _blocks(parent: Element) -> Iterator[Block]:
    for element in parent:
        if element.tag == "tbl" and not _is_frame(element):
            yield _grid(element)
        elif element.tag == "p" and element.find(".//tbl") is None:
            yield _text(element)
        elif element.tag not in _NO_TEXT:
            yield from _blocks(element)


def _is_frame(table: Element) -> bool:
    """A table of one column that only lays out the page around the real ones."""
    narrow = all(len(list(_within(row, "tc"))) == 1 for row in _within(table, "tr"))
    return narrow and table.find(".//tbl") is not None


def _grid(table: Element) -> Grid:
    grid = Grid("")
    spans: dict[Position, Position] = {}
    above: dict[int, Position] = {}  # by column, the cell that a vertical merge continues
    for row, line in enumerate(_within(table, "tr")):
        column = _number(line.find("trPr/gridBefore"), 0)
        for cell in _within(line, "tc"):
            width, merge = _number(cell.find("tcPr/gridSpan"), 1), cell.find("tcPr/vMerge")
            if merge is None or merge.get("val") == "restart" or column not in above:
                above[column] = row, column
                deleted = line.find("trPr/del") is not None
                grid.put((row, column), list(_runs(cell, deleted)))
            spans[above[column]] = row, column + width - 1
            if (shade := cell.find("tcPr/shd")) is not None and shade.get("fill", "auto") not in _WHITE:
                grid.colours[row, column] = shade.get("fill", "")
            column += width
    grid.merges = [(first, last) for first, last in spans.items() if first != last]
    return grid


def _text(element: Element) -> str:
    return "".join(text for text, struck in _runs(element, False) if not struck)


def _runs(element: Element, struck: bool) -> Iterator[Run]:
    """Tracked deletions and hidden text count as struck out."""
    if element.tag == "r":
        struck |= _is_struck(element)
    for child in element:
        if child.tag in ("t", "delText"):
            fonts = element.find("rPr/rFonts")
            raised = element.find("rPr/vertAlign[@val='superscript']") is not None
            yield (
                with_symbols(child.text or "", "" if fonts is None else fonts.get("ascii", ""), raised),
                struck,
            )
        elif child.tag == "sym":
            yield with_symbols(chr(int(child.get("char", "20"), 16)), child.get("font", "")), struck
        elif child.tag == "footnoteReference":
            yield with_symbols(child.get("id", ""), "", raised=True), struck
        elif child.tag == "checkBox":
            box = child.find("checked")
            yield "☒" if is_on(child.find("default") if box is None else box) else "☐", struck
        elif child.tag in _GAPS:
            yield _GAPS[child.tag], False
        elif child.tag not in _NO_TEXT:
            yield from _runs(child, struck or child.tag in ("del", "moveFrom"))
    if element.tag == "p":
        yield "\n", False


def _within(parent: Element, tag: str) -> Iterator[Element]:
    """Rows and cells may be wrapped in content controls."""
    for child in parent:
        if child.tag == tag:
            yield child
        elif child.tag in ("sdt", "sdtContent", "customXml"):
            yield from _within(child, tag)


def _number(element: Element | None, default: int) -> int:
    return default if element is None else max(int(element.get("val", default)), default)
