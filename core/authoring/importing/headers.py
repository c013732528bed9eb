"""Joins a header of several rows into one."""

from dataclasses import replace

from core.authoring.chains.reader import ChainReader
from core.authoring.importing.chain_columns import LEVELS, is_slot, status_of, time_in
from core.authoring.importing.layout import SAMPLE, all_marks, values_in
from core.authoring.importing.roles import named_roles
from core.tables import Row, Sheet
from core.tables.words import word_pattern

_HEADER_ROWS = 4


def with_one_header_row(sheet: Sheet, line: int, reader: ChainReader) -> tuple[Sheet, Row]:
    """ "Abt. Stadt" above "ELW" and "DLK": the rows become one, with "Abt. Stadt · ELW"."""
    rows = sheet.rows
    first = last = next(at for at, row in enumerate(rows) if row.line == line)
    code = named_roles(rows[first]).get("code", 0)
    while (
        last - first < _HEADER_ROWS - 1
        and last + 2 < len(rows)
        and _is_below(rows, first, last + 1, code, reader)
    ):
        last += 1
    while last - first < _HEADER_ROWS - 1 and first and _is_above(rows[first - 1], rows[first], code, reader):
        first -= 1
    if first == last:
        return sheet, rows[first]
    block = rows[first : last + 1]
    headings, spans = [], [""] * len(block)
    for at, texts in enumerate(zip(*_with_groups_filled([row.cells for row in block]), strict=True)):
        # A CSV file has a merged cell's text in its first column only.
        for level, text in enumerate(texts):
            if (text and text != spans[level]) or not any(texts[level:]) or level == len(block) - 1:
                spans[level:] = [text, *[""] * (len(block) - level - 1)]
        own = [" ".join(text.split()) for text in dict.fromkeys(spans) if text]
        named = [
            text
            for text in own
            if set(named_roles(Row(0, (text,)))) & {"code", "title", "examples", "remarks"}
        ]
        headings.append(named[-1] if named and at not in block[-1].struck else LEVELS.join(own))
    header = replace(block[-1], cells=tuple(headings))
    repeated = {row.cells for row in block}
    below = [row for row in rows[last + 1 :] if row.cells not in repeated]
    return replace(sheet, rows=(*rows[:first], header, *below)), header


def _with_groups_filled(levels: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
    """Above "HLF, DLK, HLF, DLK", a name holds for both its columns, whichever it stands in."""
    *others, upper, lower = levels
    starts = [at for at, text in enumerate(lower) if text and lower.count(text) > 1]
    starts = [at for at in starts if lower[at] == lower[starts[0]]]
    width = starts[1] - starts[0] if starts else 0
    names = [set(upper[at : at + width]) - {""} for at in starts]
    if width < 2 or len({lower[at : at + width] for at in starts}) > 1 or any(len(it) != 1 for it in names):
        return levels
    filled = list(upper)
    for at, (name,) in zip(starts, names, strict=True):
        filled[at : at + width] = [name] * width
    return [*others, tuple(filled), lower]


def _is_below(rows: tuple[Row, ...], top: int, at: int, code: int, reader: ChainReader) -> bool:
    row, body = rows[at], rows[at + 1 : at + SAMPLE]
    own = {
        column: text for column, text in enumerate(row.cells) if text and text != rows[at - 1].cells[column]
    }
    if word_pattern("aao", "header_label").fullmatch(row.cells[code]) and len(own) > 2:
        return True
    if row.cells[code] not in ("", rows[top].cells[code]) or len(own) < 2 or len(set(row.cells)) < 2:
        return False
    # Units above marks are headings; above other units, they are a chain.
    if any(
        reader.unit(text) and all_marks(values_in(body[1:] or body, column)) for column, text in own.items()
    ):
        return True
    return any(qualifies(text, reader) for text in own.values()) or (
        (row.cells[code] == rows[top].cells[code] or not any(map(reader.knows, own.values())))
        and len(set(own.values())) > 1
    )


def _is_above(row: Row, header: Row, code: int, reader: ChainReader) -> bool:
    """Names of groups stand above the units only. A title begins on the left."""
    own = {at: text for at, text in enumerate(row.cells) if text and text != header.cells[at]}
    if not own or row.line < header.line - 1 or row.cells[code] not in ("", header.cells[code]):
        return False
    if min(own) <= code or any(
        word_pattern("general", "note").fullmatch(text) or "=" in text for text in own.values()
    ):
        return False
    return len(set(own.values())) > 1 or any(qualifies(text, reader) for text in own.values())


def qualifies(text: str, reader: ChainReader) -> bool:
    case = word_pattern("aao", "case").search(text)
    slot = is_slot(text) and not text.isdigit()
    return bool(time_in(text) or status_of(text) or slot or case or reader.known.is_station(text))
