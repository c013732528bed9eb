"""Parts a sheet where another header begins. Under the first one, its marks would alarm the wrong units."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from core.authoring.chains.reader import ChainReader
from core.authoring.importing.chain_columns import LEVELS
from core.authoring.importing.layout import CODE, Layout
from core.authoring.importing.marks import is_mark
from core.authoring.importing.roles import with_header
from core.authoring.importing.shapes import detect
from core.errors import UserError
from core.tables import Row, Sheet, find_header
from core.tables.words import table_words

_MAX_BLOCKS = 200


def blocks_of(sheet: Sheet, reader: ChainReader) -> list[Layout]:
    """They all keep the sheet's name, and the first its notes."""
    found: list[Layout] = []
    for block in _at_headers(sheet):
        layout: Layout | None = detect(block, reader)
        while layout:
            above, layout = _at_new_units(layout, reader)
            found.append(above)
            if len(found) > _MAX_BLOCKS:
                raise UserError(f"Das Blatt „{sheet.name}“ hat mehr als {_MAX_BLOCKS} Kopfzeilen.")
    return found


def _at_headers(sheet: Sheet) -> Iterator[Sheet]:
    header = find_header(sheet, table_words("aao")["roles"], ["code"]) if sheet.width > 2 else None
    if header is None:
        yield sheet
        return
    rows, code = sheet.rows, header.columns["code"]
    name = header.row.cells[code]

    def is_heading(at: int) -> bool:
        return 0 <= at < len(rows) and rows[at].cells[code] in ("", name) and not _has_marks(rows[at])

    def shape(at: int) -> list[tuple[str, ...]]:
        near = [other for other in (at - 1, at + 1) if is_heading(other) and len(set(rows[other].cells)) > 2]
        return [rows[other].cells for other in (at, *near)]

    heads = [at for at, row in enumerate(rows) if row.cells[code] == name]
    heads = [at for at in heads if not at or rows[at - 1].cells[code] != name]
    cuts = []
    for before, at in pairwise(heads):
        if shape(at) != shape(before):
            start = at - (is_heading(at - 1) and rows[at - 1].cells in shape(at))
            cuts.append(start - (len(set(rows[start - 1].cells) - {""}) == 1 and start - 1 > before + 1))
    for start, end in pairwise([0, *cuts, len(rows)]):
        yield replace(sheet, rows=rows[start:end], notes=() if start else sheet.notes)


def _at_new_units(layout: Layout, reader: ChainReader) -> tuple[Layout, Layout | None]:
    """ "Hilfeleistung | | RW | GW-L" in the middle of a matrix names other units for the rows below."""
    units, rows = layout.columns("unit"), layout.sheet.rows
    if len(units) < 2 or layout.header is None or "code" not in layout.roles:
        return layout, None
    code = layout.roles.index("code")
    for row, below in pairwise(layout.rows[1:]):
        named = [row.cells[at] for at in units if row.cells[at]]
        if len(set(named)) < 2 or CODE.match(row.cells[code]) or _has_marks(row) or not _has_marks(below):
            continue
        if sum(bool(reader.unit(text)) for text in named) > len(named) / 2:
            cells = list(layout.header.cells)
            for at, role in enumerate(layout.roles):
                if role in ("unit", "ignore"):
                    upper = cells[at].split(LEVELS)[:-1]
                    cells[at] = LEVELS.join((*upper, row.cells[at])) if row.cells[at] else ""
            header, cut = replace(row, cells=tuple(cells)), rows.index(row)
            rest = replace(layout.sheet, rows=(header, *rows[cut + 1 :]), notes=())
            return replace(layout, sheet=replace(layout.sheet, rows=rows[:cut])), with_header(
                rest, header, reader
            )
    return layout, None


def _has_marks(row: Row) -> bool:
    """ "T" and "N" head columns too."""
    return any(is_mark(text) and text not in ("T", "N") for text in row.cells[1:] if text)
