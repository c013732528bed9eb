"""Brings the shapes in which planners write a Bereichsfolge into one: a row for each rank."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.catalog.names import name_key
from core.tables import Header, Row, Sheet, TableKind, find_header
from core.tables.header import unread_note, with_column, with_records
from core.tables.mapping import IGNORE, columns_under
from core.tables.words import table_words, word_pattern

_HEADINGS = table_words("fleet")
BY_RANK = TableKind(_HEADINGS["zones"], ("zone", "station"), many=("station",), carried=("zone",))
DECIMAL = re.compile(r"\d{1,3}(?:[.,]\d{1,3})?")
_RANK = re.compile(r"[0-9]{1,3}\.?|[-–]?")
_Ranked = tuple[Row, str, str, str]  # a zone, a rank or a distance, and a station


def zones_in(text: str) -> list[str]:
    return [name for part in word_pattern("fleet", "several").split(text) if (name := part.strip(" -–"))]


def prepared_zones(sheet: Sheet) -> Sheet:
    """For a matrix of zones and stations, either way round, and for lists by distance or by station."""
    header = find_header(sheet, _HEADINGS["zones"] | _HEADINGS["spare_zones"])
    if header is None or "rank" in header.columns:
        return sheet
    if {"zone", "station", "distance"} <= header.columns.keys():
        found, read = list(_by_distance(header)), list(header.columns.values())
        note = f"Die Wachen sind nach „{header.cell(header.row, 'distance')}“ gereiht."
    elif "own_zones" in header.columns and "station" in header.columns:
        further = word_pattern("fleet", "further")
        read = [header.columns["station"], header.columns["own_zones"]]
        read += (at for at, heading in enumerate(header.row.cells) if further.fullmatch(heading))
        found = list(_by_station(header, read))
        note = "Nach der zuständigen Wache folgen die unterstützenden, in der Reihenfolge der Tabelle."
    else:
        read = _matrix_columns(sheet, header)
        found = list(_from_matrix(sheet, header, read)) if len(read) > 2 else []
        what = "Wachen" if "zone" in header.columns else "Bereiche"
        note = f"Die Spalten gelten als {what}, und die Einträge darunter geben die Reihenfolge."
    if not found:
        return _with_further_stations(sheet, header)

    rows = (replace(row, cells=tuple(cells)) for row, *cells in found)
    names = list(map(BY_RANK.label, BY_RANK.columns))
    return with_records(sheet, header.row, names, rows, note, *unread_note(header.row, read))


def _by_station(header: Header, read: Sequence[int]) -> Iterator[_Ranked]:
    station, *columns = read
    cells = ((row, str(rank), row.cells[at]) for rank, at in enumerate(columns) for row in header.rows)
    return _ranked(
        [(row, zone, rank, row.cells[station]) for row, rank, text in cells for zone in zones_in(text)]
    )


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
    """The one that names the rows, and those that hold nothing but figures or marks."""
    first = header.columns.get("zone", header.columns.get("station", sheet.width))
    distance, roles = word_pattern("fleet", "distance"), columns_under(sheet, header.row, BY_RANK).roles
    columns = [
        at
        for at, heading in enumerate(header.row.cells)
        if heading and at > first and heading != header.cell(header.row, "distance")
        if all(
            _RANK.fullmatch(text) or distance.fullmatch(text) or text.casefold() in _HEADINGS["marks"]
            for text in (row.cells[at] for row in header.rows)
        )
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
    elif all(figure.casefold() in _HEADINGS["marks"] for _, _, figure, _ in found):
        yield from _ranked(
            [(row, zone, _HEADINGS["marks"][it.casefold()], by) for row, zone, it, by in found]
        )
    elif {it[1] for it in found} == {zone for _, zone, figure, _ in found if figure == "1"}:
        yield from found


def _ranked(measured: Sequence[_Ranked]) -> Iterator[_Ranked]:
    """The nearest station of each zone first."""
    by_zone = defaultdict(list)
    for one in measured:
        by_zone[name_key(one[1])].append(one)
    for own in by_zone.values():
        own.sort(key=lambda one: measure(one[2]))
        yield from ((row, zone, str(rank), station) for rank, (row, zone, _, station) in enumerate(own, 1))


def measure(text: str) -> float:
    """Of "4,5 km" or "4:30 min"."""
    whole, _, seconds = text.partition(":")
    return sum(
        float(figure[0].replace(",", ".")) / parts
        for part, parts in ((whole, 1), (seconds, 60))
        if (figure := DECIMAL.match(part))
    )


def _with_further_stations(sheet: Sheet, header: Header) -> Sheet:
    """ "Unterstützung" and "Überörtlich" to the right of "Zuständig" are the next ranks."""
    name = _HEADINGS["zones"]["station"][0]
    has_first = "station" in columns_under(sheet, header.row, BY_RANK).roles
    for at, heading in enumerate(header.row.cells):
        if has_first and word_pattern("fleet", "further").fullmatch(heading):
            sheet = with_column(sheet, header.row.line, at, f"{at + 1}. {name}")
    return sheet
