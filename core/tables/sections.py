"""Makes a column of what a table says only in its subheadings, or in the names of its sheets."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from core.tables.header import Header, find_header
from core.tables.mapping import TableKind
from core.tables.model import Row, Sheet, listed
from core.tables.words import word_pattern

_CALL_SIGN = re.compile(r"\d[/-]\d")  # alone in its row, it is a record with gaps


def with_section_column(sheets: Sequence[Sheet], kind: TableKind) -> list[Sheet]:
    """Sheets that have a column for `kind.section`, or nothing to fill one with, stay as they are."""
    others = [role for role in kind.required if role not in kind.section]
    headers = [find_header(sheet, kind.columns, others) for sheet in sheets]
    alike = Counter(header.row.cells for header in headers if header)
    return [
        _with_column(sheet, header, kind, alike[header.row.cells] > 1)
        if header and header.columns.keys().isdisjoint(kind.section)
        else sheet
        for sheet, header in zip(sheets, headers, strict=True)
    ]


def _with_column(sheet: Sheet, header: Header, kind: TableKind, is_one_of_several: bool) -> Sheet:
    heading = kind.label(kind.section[0])
    above = sheet.rows[: sheet.rows.index(header.row)]
    is_named = is_one_of_several and not word_pattern("general", "unnamed").fullmatch(sheet.name)
    name = sheet.name if is_named else ""
    if above and any(
        _is_subheading(row, kind) for row in header.rows
    ):  # The first one may stand above the header.
        name = above[-1].text
    rows = []
    for row in header.rows:
        if _is_subheading(row, kind):
            name = row.text
        else:
            is_record = len(set(row.cells) - {""}) > 1 or not (
                kind.required[1:] or row.from_left or _is_aside(row)
            )
            own = word_pattern("general", "zone_word").sub("", name.rstrip(":"))
            rows.append(replace(row, cells=(*row.cells, own * is_record)))
    names = list(dict.fromkeys(row.cells[-1] for row in rows if row.cells[-1]))
    if not names:
        return sheet
    top = [replace(row, cells=(*row.cells, heading * (row is header.row))) for row in (*above, header.row)]
    note = f"Die Spalte „{heading}“ fehlt. Dafür gelten die Überschriften: {listed(names)}."
    return replace(sheet, rows=(*top, *rows), notes=(*sheet.notes, note))


def _is_subheading(row: Row, kind: TableKind) -> bool:
    """Where a name alone is a record, as a street's is, a subheading is merged or says what it is."""
    if set(row.cells) - {""} != {row.cells[0]} or _is_aside(row) or _CALL_SIGN.search(row.text):
        return False
    return bool(kind.required[1:] or row.from_left or word_pattern("general", "zone_word").match(row.text))


def _is_aside(row: Row) -> bool:
    return any(
        word_pattern("general", key).fullmatch(row.text) for key in ("sum", "note", "unnamed", "retired")
    )
