"""Brings a sheet into the one shape that the import reads: a header row, and a row for each keyword."""

from dataclasses import replace

from core.authoring.chains.reader import ChainReader
from core.authoring.importing.chain_columns import LEVELS, is_slot, status_of, time_in
from core.authoring.importing.layout import (
    CODE,
    SAMPLE,
    Layout,
    all_marks,
    named_roles,
    values_in,
    with_header,
)
from core.errors import UserError
from core.tables import Header, Row, Sheet, find_header, split_titles
from core.tables.words import table_words, word_pattern

_HEADER_ROWS = 4
_MAX_COLUMNS = 1000


def detect(sheet: Sheet, reader: ChainReader) -> Layout:
    if sheet.width > _MAX_COLUMNS:
        raise UserError(
            f"Das Blatt „{sheet.name}“ hat mehr als {_MAX_COLUMNS} Spalten und wird nicht gelesen."
        )
    sheet = _upright(_from_cards(_from_outline(sheet, reader)), reader)
    found = find_header(sheet, table_words("aao")["roles"])
    if found and _is_named_by_its_keyword(sheet, found, reader):
        name = table_words("aao")["roles"]["code"][0]
        rows = [
            Row(row.line, (sheet.name if row.line > found.row.line else name, *row.cells), row.page)
            for row in (found.row, *found.rows)
        ]
        return with_header(replace(sheet, rows=tuple(rows)), rows[0], reader)
    # One known word in a row that begins with a code is a value: "B 1;Stufe;LF".
    if found and not (len(found.columns) == 1 and CODE.fullmatch(found.row.cells[0])):
        sheet, header = _with_one_header_row(_stacked(sheet, found.row), found.row.line, reader)
        return with_header(sheet, header, reader)
    first, *rest = split_titles(sheet)[1][:SAMPLE]
    coded = [row for row in rest if CODE.fullmatch(row.cells[0])]
    counts = [at for at in range(sheet.width) if rest and all_marks(values_in(rest[1:] or rest, at))]
    if any(
        reader.unit(row.cells[at])
        for row in (first, *rest[:1])
        for at in counts
        if not CODE.fullmatch(row.cells[0])
    ):
        return with_header(*_with_one_header_row(sheet, first.line, reader), reader)
    odd = sheet.width > 1 and len(coded) == len(rest) > 1 and not any(map(reader.knows, first.cells))
    return with_header(sheet, first if odd and _is_wordy(first) else None, reader)


def _is_named_by_its_keyword(sheet: Sheet, header: Header, reader: ChainReader) -> bool:
    """A small table of vehicles, under a heading or on a sheet like "F 2 – Zimmerbrand"."""
    if "chain" not in header.columns or {"code", "title"} & header.columns.keys():
        return False
    coded = any(_is_code(text, reader) for row in header.rows[:SAMPLE] for text in row.cells)
    return (
        not coded
        and _is_code(sheet.name, reader)
        and not word_pattern("aao", "edition").fullmatch(sheet.name)
    )


def _from_outline(sheet: Sheet, reader: ChainReader) -> Sheet:
    """Turns a plain list in which the units stand below their keyword into rows."""
    if sheet.width > 1 or len(sheet.rows) > 10 * SAMPLE:
        return sheet
    units = [reader.knows(row.cells[0]) and not _is_code(row.cells[0], reader) for row in sheet.rows]
    if units[0] or sum(units) < 0.4 * len(units):
        return sheet
    rows: list[Row] = []
    for row, is_unit in zip(sheet.rows, units, strict=True):
        if is_unit:
            rows[-1] = replace(
                rows[-1], cells=(rows[-1].cells[0], f"{rows[-1].cells[1]}\n{row.cells[0]}".strip())
            )
        else:
            rows.append(replace(row, cells=(row.cells[0], "")))
    names = table_words("aao")["roles"]
    return replace(sheet, rows=(Row(0, (names["code"][0], names["chain"][0])), *rows))


def _from_cards(sheet: Sheet) -> Sheet:
    """Turns "Stichwort | B 1", "Meldebild | Mülltonne", and so on below each other, into rows."""
    if sheet.width != 2:
        return sheet
    rows = [row for row in sheet.rows if row.cells[0] and row.cells[0] != row.cells[1]]
    labels = list(dict.fromkeys(row.cells[0].rstrip(":") for row in rows))
    roles = named_roles(Row(0, tuple(labels))) if len(labels) < 20 else {}
    if "code" not in roles or len(roles) < 2 or named_roles(Row(0, rows[0].cells[1:])):
        return sheet
    cards: list[tuple[Row, dict[str, str]]] = []
    for row in rows:
        label = row.cells[0].rstrip(":")
        if not cards or label in cards[-1][1]:
            cards.append((row, {}))
        cards[-1][1][label] = row.cells[1]
    turned = [Row(row.line, tuple(card.get(label, "") for label in labels), row.page) for row, card in cards]
    return replace(sheet, rows=(Row(rows[0].line - 1, tuple(labels)), *turned))


def _upright(sheet: Sheet, reader: ChainReader) -> Sheet:
    """Turns a table with a column for each keyword and a row for each unit."""
    titles, (first, *rest) = split_titles(sheet)
    coded = [at for at, text in enumerate(first.cells) if at and _is_code(text, reader)]
    if len(coded) < max(2, sheet.width / 2) or len(rest) > SAMPLE:
        return sheet
    lead = next((at for at in range(1, coded[0]) if all_marks(values_in(rest, at))), coded[0])
    body = [row for row in rest if any(row.cells[lead:]) and len(set(row.cells)) > 1]
    # The rows are units with marks, or else zones, times or slots with chain text.
    units = sum(
        any(map(reader.unit, row.cells[:lead])) or any(map(reader.knows, row.cells[lead:])) for row in body
    )
    if (
        units < max(len(body) / 2, 1)
        or sum(_is_code(row.cells[0], reader) for row in (first, *body)) > len(body) / 2
    ):
        return sheet
    names = (LEVELS.join(dict.fromkeys(filter(None, row.cells[:lead]))) for row in body)
    columns = zip(first.cells[lead:], *(row.cells[lead:] for row in body), strict=True)
    rows = [Row(at, cells) for at, cells in enumerate(columns, lead + 1) if any(cells)]
    header = Row(lead, (table_words("aao")["headings"]["keyword"][2], *names))
    beside = [row.text for row in (*titles, *rest) if row not in body]
    return replace(sheet, rows=(header, *rows), beside=(*sheet.beside, *beside))


def _is_code(text: str, reader: ChainReader) -> bool:
    """ "Wache 1", "Fzg 2" and "LF 10" only look like one."""
    if not CODE.match(text) or _qualifies(text, reader) or word_pattern("aao", "zone_prefix").match(text):
        return False
    return not reader.unit(text)


def _stacked(sheet: Sheet, header: Row) -> Sheet:
    """Lists that stand side by side under the same headings go below each other."""
    starts = [at for at, text in enumerate(header.cells) if text and text == next(filter(None, header.cells))]
    width = starts[1] - starts[0] if len(starts) > 1 else 0

    def part(row: Row, start: int) -> tuple[str, ...]:
        return (*row.cells[start : start + width], *[""] * width)[:width]

    if len(set(part(header, starts[0])) - {""}) < 2 or len({part(header, at) for at in starts}) > 1:
        return sheet
    top = sheet.rows.index(header) + 1
    rows = [replace(row, cells=(row.text, *[""] * (width - 1))) for row in sheet.rows[: top - 1]]
    rows.append(replace(header, cells=part(header, starts[0])))
    for start in starts:
        for row in sheet.rows[top:]:
            struck = tuple(at - start for at in row.struck if start <= at < start + width)
            rows += [Row(row.line, part(row, start), row.page, struck)] * any(part(row, start))
    return replace(sheet, rows=tuple(rows))


def _with_one_header_row(sheet: Sheet, line: int, reader: ChainReader) -> tuple[Sheet, Row]:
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
    if row.cells[code] not in ("", rows[top].cells[code]) or len(own) < 2 or len(set(row.cells)) < 2:
        return False
    # Units above marks are headings; above other units, they are a chain.
    if any(
        reader.unit(text) and all_marks(values_in(body[1:] or body, column)) for column, text in own.items()
    ):
        return True
    return any(_qualifies(text, reader) for text in own.values()) or (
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
    return len(set(own.values())) > 1 or any(_qualifies(text, reader) for text in own.values())


def _qualifies(text: str, reader: ChainReader) -> bool:
    case = word_pattern("aao", "case").search(text)
    slot = is_slot(text) and not text.isdigit()
    return bool(time_in(text) or status_of(text) or slot or case or reader.known.is_station(text))


def _is_wordy(row: Row) -> bool:
    return all(len(cell) < 20 and not any(map(str.isdigit, cell)) for cell in row.cells) and not any(
        cell.isupper() and len(cell) > 2 for cell in row.cells[:1]
    )
