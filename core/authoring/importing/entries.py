"""Makes an entry and its plans from the rows of each keyword."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from core.authoring.chains.needs import Needs
from core.authoring.chains.pieces import NOTHING
from core.authoring.chains.reader import ChainReader, code_key
from core.authoring.importing.assembling import AS_WRITTEN, unread_warnings
from core.authoring.importing.cases import case_columns, surplus
from core.authoring.importing.chain_columns import time_in
from core.authoring.importing.describing import described, texts_in
from core.authoring.importing.keyword_rows import Keyword, Line
from core.authoring.importing.layout import tidy
from core.authoring.importing.parts import Part
from core.authoring.importing.removals import with_removals
from core.authoring.importing.row_chains import RowReader
from core.authoring.importing.variants import ALWAYS, Rows, Scope, chains_of, check_chains, summed, zones_in
from core.catalog.items import write_item
from core.catalog.model import Entry, Plan
from core.errors import UserError
from core.progress import Progress, counted
from core.tables.model import quoted
from core.tables.words import word_pattern
from core.text import german_number

_MAX_PLANS = 100_000
_ByStation = dict[Scope, dict[str, list[Part]]]


def entries_of(
    keywords: Sequence[Keyword], cells: RowReader, warnings: list[str], progress: Progress
) -> tuple[list[Entry], list[Plan]]:
    uses = Counter(title for keyword in keywords for title in {line.title for line in keyword.lines})
    read: dict[str, tuple[Rows, list[str]]] = {}
    above, last = "", keywords[0]
    for keyword in counted(keywords, progress):
        if keyword.lines[0].place != last.lines[0].place:  # "B 1 / B 2" share a row
            above = last.code
        read[keyword.code], last = _rows(keyword, above, cells, warnings), keyword
    chains_by_code = {code: rows for code, (rows, _) in read.items()}
    has_cases = any("other_chain" in line.layout.roles for keyword in keywords for line in keyword.lines)
    entries, plans = [], []
    for keyword in keywords:
        rows, rivals = read[keyword.code]
        if any(part.needs.without or part.by_column for parts in rows.values() for part in parts):
            rows = {
                scope: with_removals(parts, partial(_parts_for, chains_by_code, scope))
                for scope, parts in rows.items()
            }
        chains = chains_of(keyword.code, rows, cells.reader.known)
        written = [part.needs for parts in rows.values() for part in parts]
        unread = [text for needs in written for text in needs.unread]
        warnings += unread_warnings(f"{keyword.lines[0].place} ({keyword.code})", unread) + chains.warnings
        switched, others = case_columns(keyword.lines, chains, cells) if has_cases else ([], [])
        in_order = any(needs.in_order for needs in written)
        own = Needs([*chains.own.items, *switched], chains.own.totals, unread, in_order=in_order)
        entry = described(keyword, uses, own, [*rivals, *others])
        entries.append(_without_circle(_raised(entry, keyword, cells.reader, warnings), warnings))
        plans += chains.plans
        if len(plans) > _MAX_PLANS:
            raise UserError(f"Die Liste ergibt mehr als {german_number(_MAX_PLANS)} Pläne.")
    return entries, plans


def _parts_for(by_code: Mapping[str, Rows], scope: Scope, code: str) -> list[Part]:
    """What another keyword has for this scope, or else in general, with its other rows' zones and times."""
    rows = by_code[code]
    if scope != ALWAYS and scope in rows:
        return rows[scope]
    if ALWAYS in rows or scope != ALWAYS:
        return rows.get(ALWAYS) or next(iter(rows.values()), [])
    return [
        replace(part, zone=part.zone or own.zone, time=part.time or own.time)
        for own, parts in rows.items()
        for part in parts
        if not own.object
    ]


def _rows(keyword: Keyword, above: str, cells: RowReader, warnings: list[str]) -> tuple[Rows, list[str]]:
    """In each scope the first chain counts. A later row adds to it, or else it is a rival."""
    rows: Rows = {}
    by_station: _ByStation = {}
    firsts: dict[Scope, Line] = {}
    seen: set[tuple[Scope, str]] = set()
    rivals = []

    for at, line in enumerate(keyword.lines):
        parts = cells.parts(line, above, keyword.lines[at - 1] if at else None)
        if not any(part.needs.asks for part in parts):
            continue
        for scope in _scopes(line, keyword, cells, warnings):
            first = firsts.setdefault(scope, line)
            key = scope, repr(parts) if keyword.lines[1:] else ""
            if key in seen and not _is_one_more(line, parts):
                continue
            seen.add(key)
            check_chains(len(seen), f"{line.place}: {keyword.code}")
            case = _case(line, first) if first is not line else ""
            # "mit Menschenrettung | + RTW" is a case too, with only what it adds.
            plus = (
                first is not line
                and (case or line.title not in ("", first.title))
                and _says_plus(line, cells)
            )
            case = case or line.title * bool(plus)
            if (
                case
                and (more := surplus(summed(parts), summed([] if plus else rows[scope]), case)) is not None
            ):
                rows[scope].append(Part(Needs(more)))
            elif first is line or (not case and _adds(line, first, parts, rows[scope])):
                rows[scope] = [*rows.get(scope, ()), *parts]
                station = line.station or line.part * (not cells.either)
                by_station.setdefault(scope, {}).setdefault(station, []).extend(parts)
            else:
                title = case or line.title or first.title or keyword.code
                rivals.append(f"Zu „{title}“ nennt die Liste eine andere Kette: {_as_text(parts)}")
                warnings.append(f"{line.place} ({keyword.code}): {rivals[-1]}. Es gilt die erste.")
    if len(rows) > 1:
        _add_other_stations(rows, by_station, keyword, cells)
    return rows, rivals


def _add_other_stations(rows: Rows, by_station: _ByStation, keyword: Keyword, cells: RowReader) -> None:
    """One station's row for the day replaces only that station's vehicles."""
    for scope, own in by_station.items():
        if scope.time and not scope.adds and "" not in own:
            for station, parts in by_station.get(scope._replace(time=""), {}).items():
                if station and station not in own:
                    rows[scope] += parts
                    cells.tell("Wachen ohne Zeit fahren auch zu den Zeiten der anderen", keyword.code)


def _case(line: Line, first: Line) -> str:
    """From its column, or from a title like "Zimmerbrand mit Menschenrettung" below "Zimmerbrand"."""
    rest = line.title.removeprefix(first.title).strip(" ,()")
    return line.layout.cell(line.row, "case") or rest * bool(
        word_pattern("aao", "when_endangered").fullmatch(rest)
    )


def _says_plus(line: Line, cells: RowReader) -> bool:
    """Whether the row's chain begins with "+", or stands under "zusätzlich"."""
    at = next((at for at in line.layout.columns("chain") if line.row.cells[at]), None)
    if at is None:
        return False
    return cells.meanings[id(line.layout)][at].adds or bool(
        word_pattern("aao", "adds").match(line.row.cells[at])
    )


def _adds(line: Line, first: Line, parts: Sequence[Part], held: Sequence[Part]) -> bool:
    """A row for each vehicle, for each station or for each service; or the rest of a cell."""
    if (line.station, line.part) != (first.station, first.part) or _is_one_more(line, parts):
        return True
    own, others = (
        {
            (it.resource, it.station, it.detail, part.time * part.besides)
            for part in group
            for it in part.needs.items
        }
        for group in (parts, held)
    )
    further = line.is_nameless or line.layout is not first.layout or line.section != first.section
    return own.isdisjoint(others) and (further or (len(own) <= 1 and line.title in ("", first.title)))


def _is_one_more(line: Line, parts: Sequence[Part]) -> bool:
    """In a list with a row for each vehicle, a second "LF" is a second vehicle."""
    single = sum(len(part.needs.items) for part in parts) == 1 and "unit" not in line.layout.roles
    return bool(line.layout.columns("rank")) or (single and line.is_nameless)


def _as_text(parts: Sequence[Part]) -> str:
    marks = {"alarm": "", "optional": "ggf. ", "inform": "Info "}
    texts = [
        marks[item.status] + write_item(item).replace("@", "") for part in parts for item in part.needs.items
    ]
    return ", ".join([*texts, *(tidy(text) for part in parts for text in part.needs.unread)]) or "nur Summen"


def _scopes(line: Line, keyword: Keyword, cells: RowReader, warnings: list[str]) -> Iterator[Scope]:
    zones = line.zone or (line.part if cells.either else "")
    if not (zones or line.object or line.time):
        yield ALWAYS
        return
    time = cells.legend.hours(time_in(line.time))
    if line.time and not time:
        warnings.append(
            f"{line.place} entfällt, die Zeit {quoted(line.time)} ist nicht lesbar: {quoted(line.row.text)}"
        )
        return
    adds = _says_plus(line, cells)
    if line.layout.rows_add_up and not adds and keyword.has_general_row:
        adds = True
        cells.tell("Zeilen mit Zeit oder Bereich kommen zu den Zeilen ohne hinzu", line.place)
    for zone in zones_in(zones, cells.reader.known):
        yield Scope(zone, line.object, time, adds)


def _raised(entry: Entry, keyword: Keyword, reader: ChainReader, warnings: list[str]) -> Entry:
    level = next((text for _, text in texts_in(keyword.lines, "raises_to")), "")
    if level in NOTHING:
        return entry
    if code_key(level) in reader.codes:
        return replace(entry, raises_to=reader.codes[code_key(level)])
    warnings.append(f"{entry.id}: Die nächste Stufe {quoted(level)} steht nicht in der Liste.")
    return replace(entry, remarks=(*entry.remarks, f"{AS_WRITTEN}Nächste Stufe {level}"))


def _without_circle(entry: Entry, warnings: list[str]) -> Entry:
    """An entry that names itself means a unit or a level of that name. Longer circles are refused."""
    own = [item for item in entry.items if item.reference and item.resource == entry.id]
    if not own and entry.raises_to != entry.id:
        return entry
    warnings.append(f"{entry.id} verweist auf sich selbst. Der Verweis bleibt als Text stehen.")
    return replace(
        entry,
        items=tuple(item for item in entry.items if item not in own),
        raises_to="" if entry.raises_to == entry.id else entry.raises_to,
        remarks=(*entry.remarks, *(AS_WRITTEN + write_item(item) for item in own)),
    )
