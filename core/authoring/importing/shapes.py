"""Brings a sheet into the one shape that the import reads: a header row, and a row for each keyword."""

import re
from dataclasses import replace

from core.authoring.chains.reader import ChainReader
from core.authoring.importing.chain_columns import LEVELS
from core.authoring.importing.headers import qualifies, with_one_header_row
from core.authoring.importing.layout import CODE, SAMPLE, Layout, all_marks, values_in
from core.authoring.importing.roles import named_roles, with_header
from core.errors import UserError
from core.tables import Header, Row, Sheet, find_header, split_titles
from core.tables.header import stacked
from core.tables.model import listed, quoted
from core.tables.words import table_words, word_pattern

_MAX_COLUMNS = 1000
_WORD = re.compile(r"\w+")


def detect(sheet: Sheet, reader: ChainReader) -> Layout:
    if sheet.width > _MAX_COLUMNS:
        raise UserError(
            f"Das Blatt „{sheet.name}“ hat mehr als {_MAX_COLUMNS} Spalten und wird nicht gelesen."
        )
    layout = _laid_out(_upright(_from_cards(_from_outline(_from_labels(sheet), reader)), reader), reader)
    if layout.sheet is sheet or not (lost := _lost(sheet, layout.sheet)):
        return layout
    return layout.with_rows(layout.rows, [f"Beim Umstellen der Tabelle blieb ungelesen: {listed(lost)}."])


def _lost(given: Sheet, made: Sheet) -> list[str]:
    """Each text of the given sheet that has a word which the new one lacks."""
    texts = (*made.beside, *made.notes, *(row.text for row in made.rows))
    kept = {word for text in texts for word in _WORD.findall(text)}
    return [
        f"{row.place} {quoted(text)}"
        for row in given.rows
        for text in dict.fromkeys(row.cells)
        if not kept.issuperset(_WORD.findall(text)) and not named_roles(Row(0, (text,)))
    ]


def _laid_out(sheet: Sheet, reader: ChainReader) -> Layout:
    found = find_header(sheet, table_words("aao")["roles"])
    if found and (keyword := _keyword_in_name(sheet, found, reader)):
        name = table_words("aao")["roles"]["code"][0]
        rows = [
            Row(row.line, (keyword if row.line > found.row.line else name, *row.cells), row.page)
            for row in (found.row, *found.rows)
        ]
        return with_header(replace(sheet, rows=tuple(rows)), rows[0], reader)
    # One known word in a row that begins with a code is a value: "B 1;Stufe;LF".
    if found and not (len(found.columns) == 1 and CODE.fullmatch(found.row.cells[0])):
        sheet, header = with_one_header_row(stacked(sheet, found.row), found.row.line, reader)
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
        return with_header(*with_one_header_row(sheet, first.line, reader), reader)
    odd = sheet.width > 1 and len(coded) == len(rest) > 1 and not any(map(reader.knows, first.cells))
    return with_header(sheet, first if odd and _is_wordy(first) else None, reader)


def _keyword_in_name(sheet: Sheet, header: Header, reader: ChainReader) -> str:
    """Of a small table of vehicles, under a heading or on a sheet like "3.1 F 2 – Zimmerbrand"."""
    name = word_pattern("aao", "before_keyword").sub("", sheet.name, count=1)
    if {"code", "title"} & header.columns.keys() or word_pattern("aao", "edition").fullmatch(name):
        return ""
    texts = [text for row in header.rows[:SAMPLE] for text in row.cells if text]
    if not _is_code(name, reader) or any(_is_code(text, reader) for text in texts):
        return ""
    return name if "chain" in header.columns or any(map(reader.knows, texts)) else ""


def _from_labels(sheet: Sheet) -> Sheet:
    """Turns a plain list with lines like "Fahrzeuge: LF" below each keyword into cards."""
    if sheet.width > 1 or len(sheet.rows) > 10 * SAMPLE:
        return sheet
    halves = [row.cells[0].partition(":")[::2] for row in sheet.rows]
    roles = {label: named_roles(Row(0, (label,))) for label in {label for label, text in halves if text}}
    if sum("chain" in roles.get(label, ()) for label, _ in halves) < 2:
        return sheet
    codes = [label for label, role in roles.items() if "code" in role]
    name = "" if codes else table_words("aao")["roles"]["code"][0]
    rows = (
        replace(row, cells=(label, text.strip()) if roles.get(label) else (name, row.cells[0]))
        for row, (label, text) in zip(sheet.rows, halves, strict=True)
    )
    return replace(sheet, rows=tuple(rows))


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
    name = table_words("aao")["roles"]["code"][0]
    rows = [
        replace(row, cells=(name, row.text)) if row.from_left and CODE.match(row.text) else row
        for row in sheet.rows
    ]
    rows = [row for row in rows if row.cells[0] and row.cells[0] != row.cells[1]]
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
    return replace(
        sheet, rows=(Row(rows[0].line - 1, tuple(labels)), *(it for it in turned if any(it.cells)))
    )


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
    if not CODE.match(text) or qualifies(text, reader) or word_pattern("aao", "zone_prefix").match(text):
        return False
    return not reader.unit(text)


def _is_wordy(row: Row) -> bool:
    return all(len(cell) < 20 and not any(map(str.isdigit, cell)) for cell in row.cells) and not any(
        cell.isupper() and len(cell) > 2 for cell in row.cells[:1]
    )
