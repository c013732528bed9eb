"""What Word and PDF have in common: tables, with text between them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

from core.tables.formats.grid import Grid, sheets_from
from core.tables.model import Sheet, cell_text, make_sheets

Block = Grid | str  # a table or a paragraph

_MAX_NAME = 80
_BY_TABS = "Die Spalten sind mit Tabulatoren gesetzt und nicht sicher zu erkennen. Prüfen Sie das Ergebnis."
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
# Symbol fonts keep their signs at the codes of letters, or at those codes plus 0xF000.
_SYMBOL_FONTS = {
    "wingdings": dict(zip("lmnoq¡§¨ûüýþx\x9f", "●○■☐☐○•☐✗✓☒☑☒•", strict=True)),
    "wingdings2": dict(zip("OPQRST£", "✗✓☒☑☒☒☐", strict=True)),
    "webdings": dict(zip("acgnr", "✓☐■●✗", strict=True)),
    "marlett": dict(zip("abr", "✓✓✗", strict=True)),
}


@lru_cache(maxsize=256)
def symbol_font(name: str) -> str:
    """Empty for a font of letters. A PDF calls one "ABCDEF+Wingdings2" or "Wingdings-Regular"."""
    key = re.sub(r".*\+|[-,].*|[ ']", "", name.lower())
    return key if key in _SYMBOL_FONTS else ""


def with_symbols(text: str, font: str, raised: bool = False) -> str:
    """The characters that are seen. A raised digit is a footnote, and must not become a count."""
    if signs := _SYMBOL_FONTS.get(symbol_font(font)):
        return "".join(
            signs.get(chr(ord(char) - 0xF000) if char >= "\uf000" else char, char) for char in text
        )
    text = text.replace("\uf0b7", "•")
    return text.translate(_RAISED) if raised else text


def is_legend_line(line: str) -> bool:
    """At the foot of a page, most lines only name the file, its author or the page."""
    return "=" in line or "*" in line


def document_sheets(blocks: Iterable[Block]) -> list[Sheet]:
    """A sheet for each table, named by the line above it. Without a table, the lines are the rows."""
    sheets: list[Sheet] = []
    lines: list[str] = []
    above = ""
    for block in blocks:
        if isinstance(block, str):
            own = [text for line in block.split("\n") if (text := cell_text(line))]
            lines += own
            above = " ".join(own[-1].split()) if own else above
            continue
        titled = 0 < len(above) <= _MAX_NAME and not above.endswith(".")
        name = above.rstrip(":") if titled else f"Tabelle {len(sheets) + 1}"
        if any(sheet.name == name for sheet in sheets):
            name = f"{name} ({len(sheets) + 1})"
        sheets += sheets_from([replace(block, name=name)])
        above = ""
    tabbed = sum("\t" in line for line in lines)
    if not sheets or tabbed > max(3, sum(len(sheet.rows) for sheet in sheets)):
        sheets += _from_lines(lines)
        lines = []
    return [replace(sheet, beside=tuple(lines)) for sheet in sheets]


def _from_lines(lines: Sequence[str]) -> list[Sheet]:
    """Several tabs skip cells, unless that makes more columns than any line fills. Then they only align."""
    exact, aligned = ([re.split(gap, line) for line in lines] for gap in (r"\t", r"\t+"))
    skips = max(map(len, exact), default=0) == max(map(len, aligned), default=0)
    sheets = make_sheets("Text", enumerate(exact if skips else aligned, 1))
    return [replace(sheet, notes=(_BY_TABS,)) for sheet in sheets] if exact != aligned else sheets
