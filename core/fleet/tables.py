"""The shapes in which planners write fleets and Bereichsfolgen."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

from core.catalog.names import name_key
from core.tables import Header, Row, Sheet, TableKind, find_header
from core.tables.header import with_column
from core.tables.mapping import IGNORE, columns_under
from core.tables.model import listed
from core.tables.words import table_words, word_pattern

_HEADINGS = table_words("fleet")
_BETWEEN_STATIONS = re.compile(r"[,;|>→]|\s[-–/]\s|->|\s(?=[2-9][.)]\s)")
_RANK = re.compile(r"[0-9]{1,3}\.?|[-–]?")
_RANK_IN_FRONT = re.compile(r"^[0-9]{1,2}[.)]\s+")
_DECIMAL = re.compile(r"\d{1,3}(?:[.,]\d{1,3})?")

_Ranked = tuple[Row, str, str, str]  # a zone, a rank or a distance, and a station


def stations_in(text: str, known: Container[str]) -> list[str]:
    """The stations of one row, in order: a line each, or "Stadt, Oberdorf". `known` holds name keys."""
    found = []
    for line in text.split("\n"):
        parts = [line] if name_key(line) in known else _BETWEEN_STATIONS.split(line)
        for part in map(str.strip, parts):
            if part.strip("-–"):
                found.append(part if name_key(part) in known else _RANK_IN_FRONT.sub("", part))
    return found or [""]


def _prepared_zones(sheet: Sheet) -> Sheet:
    """A matrix of zones and stations, either way round, and a list by distance get a row for each rank."""
    header = find_header(sheet, _HEADINGS["zones"] | _HEADINGS["spare_zones"])
    if header is None or "rank" in header.columns:
        return sheet
    if {"zone", "station", "distance"} <= header.columns.keys():
        found, read = list(_by_distance(header)), list(header.columns.values())
        note = f"Die Wachen sind nach „{header.cell(header.row, 'distance')}“ gereiht."
    else:
        read = _matrix_columns(sheet, header)
        found = list(_from_matrix(sheet, header, read)) if len(read) > 2 else []
        what = "Wachen" if "zone" in header.columns else "Bereiche"
        note = f"Die Spalten gelten als {what}, und die Zahlen darunter geben die Reihenfolge."
    if not found:
        return _with_further_stations(sheet, header)
    names = tuple(headings[0] for headings in _HEADINGS["zones"].values())
    rows = (replace(row, cells=tuple(cells)) for row, *cells in found)
    unread = [text for at, text in enumerate(header.row.cells) if text and at not in read]
    notes = (*sheet.notes, note, *[f"Nicht gelesene Spalten: {listed(unread)}."] * bool(unread))
    return replace(sheet, rows=(Row(header.row.line, names), *rows), notes=notes)


def _by_distance(header: Header) -> Iterator[_Ranked]:
    found, zone = [], ""
    for row in header.rows:
        zone = header.cell(row, "zone") or zone
        found.append((row, zone, header.cell(row, "distance"), header.cell(row, "station")))
    distance = word_pattern("fleet", "distance")
    measured = [one for one in found if distance.fullmatch(one[2])]
    if len(measured) >= len(found) / 2:
        yield from _ranked(measured)
        yield from (one for one in found if not distance.fullmatch(one[2]))  # to be refused: it has no rank


def _matrix_columns(sheet: Sheet, header: Header) -> list[int]:
    """The one that names the rows, and those that hold nothing but figures."""
    first = header.columns.get("zone", header.columns.get("station", sheet.width))
    distance, roles = word_pattern("fleet", "distance"), columns_under(sheet, header.row, ZONE_TABLE).roles
    columns = [
        at
        for at, heading in enumerate(header.row.cells)
        if heading and at > first
        if all(_RANK.fullmatch(row.cells[at]) or distance.fullmatch(row.cells[at]) for row in header.rows)
    ]
    # "1. Wache" above stations that are called 1, 2 and 3 is a list, not a matrix.
    is_list = any(roles[at] != IGNORE and not header.row.cells[at][0].isalpha() for at in columns)
    return [] if is_list else [first, *columns]


def _from_matrix(sheet: Sheet, header: Header, read: Sequence[int]) -> Iterator[_Ranked]:
    (first, *columns), is_turned = read, "zone" not in header.columns
    found = []
    for row in header.rows:
        for at in columns:
            zone, station = (row.cells[first], header.row.cells[at])[:: -1 if is_turned else 1]
            found += [(row, zone, row.cells[at].rstrip("."), station)] * (row.cells[at].strip("0-–") != "")
    texts = [row.text for row in sheet.rows[: sheet.rows.index(header.row) + 1]]
    if any(map(word_pattern("fleet", "measured").search, (*texts, *(figure for _, _, figure, _ in found)))):
        yield from _ranked(found)
    elif {it[1] for it in found} == {zone for _, zone, figure, _ in found if figure == "1"}:
        yield from found


def _ranked(measured: Sequence[_Ranked]) -> Iterator[_Ranked]:
    """The nearest station of each zone first."""
    by_zone = defaultdict(list)
    for one in measured:
        by_zone[name_key(one[1])].append(one)
    for own in by_zone.values():
        own.sort(key=lambda one: _measure(one[2]))
        yield from ((row, zone, str(rank), station) for rank, (row, zone, _, station) in enumerate(own, 1))


def _measure(text: str) -> float:
    """Of "4,5 km" or "4:30 min"."""
    whole, _, seconds = text.partition(":")
    return sum(
        float(figure[0].replace(",", ".")) / parts
        for part, parts in ((whole, 1), (seconds, 60))
        if (figure := _DECIMAL.match(part))
    )


def _with_further_stations(sheet: Sheet, header: Header) -> Sheet:
    """ "Unterstützung" and "Überörtlich" to the right of "Zuständig" are the next ranks."""
    name = _HEADINGS["zones"]["station"][0]
    for at, heading in enumerate(header.row.cells):
        if word_pattern("fleet", "further").fullmatch(heading):
            sheet = with_column(sheet, header.row.line, at, f"{at + 1}. {name}")
    return sheet


def _prepared_fleet(sheet: Sheet) -> Sheet:
    header = find_header(sheet, _HEADINGS["fleet"] | _HEADINGS["spare"], ["type"])
    if header is None:
        return sheet
    columns, line = header.columns, header.row.line
    # "Fahrzeug" is the type beside "Funkrufname", and the call sign beside "Typ".
    if "vehicle" in columns and "call_sign" not in columns:
        sheet = with_column(sheet, line, columns["vehicle"], FLEET_TABLE.label("call_sign"))
    if "ready" in columns and "status" not in columns:
        states = _HEADINGS["ready"]
        label = FLEET_TABLE.label("status")
        sheet = with_column(sheet, line, columns["ready"], label, lambda it: states.get(it.casefold(), it))
    for role in {"water_l", "foam_l"} & columns.keys():
        if word_pattern("fleet", "cubic").search(header.cell(header.row, role)):
            sheet = with_column(sheet, line, columns[role], FLEET_TABLE.label(role), _litres)
    return sheet


def _litres(cubic_metres: str) -> str:
    return str(round(_measure(cubic_metres) * 1000)) if _DECIMAL.fullmatch(cubic_metres) else cubic_metres


FLEET_TABLE = TableKind(
    _HEADINGS["fleet"], ("call_sign", "type", "station"), section="station", prepare=_prepared_fleet
)
ZONE_TABLE = TableKind(
    _HEADINGS["zones"], ("zone", "station"), many=("station",), carried=("zone",), prepare=_prepared_zones
)
