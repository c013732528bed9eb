"""The shapes in which planners write fleets and Bereichsfolgen."""

import re
from collections import defaultdict
from collections.abc import Container
from dataclasses import replace

from core.catalog.names import name_key
from core.fleet.names import role_key
from core.fleet.types import Types
from core.fleet.zone_shapes import BY_RANK, DECIMAL, measure, prepared_zones
from core.tables import Header, Row, Sheet, TableKind, find_header
from core.tables.header import unread_note, with_column, with_joined, with_records
from core.tables.words import table_words, word_pattern

_HEADINGS = table_words("fleet")

_NUMBERED = re.compile(r"\d[/-]\d|\w \d")
_RANK_IN_FRONT = re.compile(r"^[0-9]{1,2}[.)]\s+")


def stations_in(text: str, known: Container[str]) -> list[str]:
    """The stations of one row, in order: a line each, or "Stadt, Oberdorf". `known` holds name keys."""
    found = []
    for line in text.split("\n"):
        parts = [line] if name_key(line) in known else word_pattern("fleet", "between_stations").split(line)
        for part in map(str.strip, parts):
            if part.strip("-–"):
                found.append(part if name_key(part) in known else _RANK_IN_FRONT.sub("", part))
    return found or [""]


def short_type(written: str, types: Types) -> str:
    """ "DLK 23/12" for "Drehleiter (DLK 23/12)"."""
    match = None if types.family(written) else word_pattern("fleet", "spelled_out").fullmatch(written)
    short = match and (match[1] or match[2])
    return short if short and types.family(short) else written


def _prepared_fleet(sheet: Sheet) -> Sheet:
    header = find_header(sheet, _HEADINGS["fleet"] | _HEADINGS["spare"], ["type"])
    if header is None:
        return _from_types(sheet)
    columns, line = header.columns, header.row.line
    # "Fahrzeug" is the type beside "Funkrufname", and the call sign beside "Typ".
    if "vehicle" in columns and "call_sign" not in columns:
        sheet = with_column(sheet, line, columns["vehicle"], FLEET_TABLE.label("call_sign"))
    if "status" not in columns and (role := next((it for it in ("ready", "unready") if it in columns), "")):
        states = _HEADINGS[role]
        label = FLEET_TABLE.label("status")
        sheet = with_column(sheet, line, columns[role], label, lambda it: states.get(it.casefold(), it))
    if "status" in columns:
        words, label = _HEADINGS["states"], header.cell(header.row, "status")
        sheet = with_column(sheet, line, columns["status"], label, lambda it: words.get(it.casefold(), it))
    for role in {"water_l", "foam_l"} & columns.keys():
        if word_pattern("fleet", "cubic").search(header.cell(header.row, role)):
            sheet = with_column(sheet, line, columns[role], FLEET_TABLE.label(role), _litres)
    sheet = _with_ticked_equipment(sheet, header)
    if {"call_sign", "number"} <= columns.keys() and not any(
        _NUMBERED.search(header.cell(row, "call_sign")) for row in header.rows
    ):
        top = next(row for row in sheet.rows if row.line == line)
        return with_joined(sheet, top, columns["call_sign"], columns["number"], " ")
    return sheet


def _from_types(sheet: Sheet) -> Sheet:
    """A row for each station and a column for each type, with the call signs in the cells."""
    header = find_header(sheet, {"station": _HEADINGS["fleet"]["station"]})
    if header is None:
        return sheet
    types = {at: heading for at, heading in enumerate(header.row.cells) if Types().family(heading)}
    rows = [
        Row(row.line, (name.strip(), kind, header.cell(row, "station")), row.page)
        for row in header.rows
        for at, kind in types.items()
        for name in word_pattern("fleet", "several").split(row.cells[at])
        if name.strip(" -–")
    ]
    if not rows or not all(_NUMBERED.search(row.cells[0]) for row in rows):
        return sheet
    unread = unread_note(header.row, [*types, *header.columns.values()])
    return with_records(sheet, header.row, list(map(FLEET_TABLE.label, FLEET_TABLE.required)), rows, *unread)


def _with_ticked_equipment(sheet: Sheet, header: Header) -> Sheet:
    """A column "Rettungssatz" with crosses is one more column of equipment."""
    known, ticks = {role_key(name) for kind in Types().all for name in kind.equipment}, _HEADINGS["ticked"]
    for at, name in enumerate(header.row.cells):
        texts = {row.cells[at] for row in header.rows if len(set(row.cells) - {""}) > 1} - {""}
        if at in header.columns.values() or role_key(name) not in known:
            continue
        if all(text.casefold() in ticks for text in texts):
            meant = defaultdict(str, {text: ticks[text.casefold()].format(name) for text in texts})
            sheet = with_column(sheet, header.row.line, at, FLEET_TABLE.label("equipment"), meant.__getitem__)
    return sheet


def _litres(cubic_metres: str) -> str:
    return str(round(measure(cubic_metres) * 1000)) if DECIMAL.fullmatch(cubic_metres) else cubic_metres


FLEET_TABLE = TableKind(
    _HEADINGS["fleet"],
    ("call_sign", "type", "station"),
    many=("equipment",),
    section=("station",),
    prepare=_prepared_fleet,
)
ZONE_TABLE = replace(BY_RANK, prepare=prepared_zones)
