"""The rows of a simple table as text by role, without its titles, sums and notes."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from pathlib import Path

from core.errors import UserError, not_found
from core.tables.header import find_header, stacked, with_subheadings
from core.tables.mapping import IGNORE, Columns, TableKind, Wishes, column_number, detect_columns, with_wishes
from core.tables.model import Row, Sheet, date_note, listed, quoted
from core.tables.reader import read_table
from core.tables.sections import with_section_column
from core.tables.words import word_pattern
from core.text import squash

_SHOWN_FAULTS = 10
_SUBHEADING = "eine Zwischenüberschrift"
_FIGURE = re.compile(r"^\d+ |: ?\d+$")  # "12 Objekte", "Anzahl: 12"


@dataclass(frozen=True)
class Record:
    """`cells` holds the roles that the table has a column for. `place` is like "Zeile 4"."""

    place: str
    cells: Mapping[str, str]
    dates: tuple[str, ...] = ()  # the roles that the spreadsheet holds as dates


@dataclass(frozen=True)
class Source:
    """What a file holds. `name` is the file's."""

    name: str
    records: tuple[Record, ...]
    warnings: tuple[str, ...] = ()


def read_records(
    path: Path, kind: TableKind, columns: Wishes = (), sheet: str | None = None, separator: str | None = None
) -> Source:
    """At least one record, or a UserError. `columns` and `sheet` are the user's wishes."""
    sheets = read_table(path, separator=separator)
    found = map_sheets(sheets if sheet is None else [sheet_named(sheets, sheet)], kind)
    if columns:
        found = _wished(found, kind, columns)
    return source_from(path.name, kind, read_together(found, kind), found)


def sheet_named(sheets: Sequence[Sheet], name: str) -> Sheet:
    found = next((sheet for sheet in sheets if sheet.name.casefold() == name.casefold()), None)
    if found is None:
        raise not_found("Das Blatt", name, [sheet.name for sheet in sheets])
    return found


def map_sheets(sheets: Sequence[Sheet], kind: TableKind) -> list[Columns]:
    """The likeliest first."""
    sheets = [_flat(sheet, kind) for sheet in sheets]
    sheets = [kind.prepare(sheet) for sheet in sheets] if kind.prepare else sheets
    sheets = with_section_column(sheets, kind) if kind.section else sheets
    found = [detect_columns(sheet, kind) for sheet in sheets]
    return sorted(found, key=lambda one: (one.sheet.hidden, len(_missing(one, kind))))


def _flat(sheet: Sheet, kind: TableKind) -> Sheet:
    """A list may be printed in several columns, or have a header of two rows."""
    header = find_header(sheet, kind.columns, kind.required[:1])
    if header is None:
        return sheet
    return (stacked if kind.required[0] in header.rivals else with_subheadings)(sheet, header.row)


def read_together(found: Sequence[Columns], kind: TableKind) -> list[Columns]:
    """The first sheet, and those that continue it. One that names the same records is another edition."""
    taken: list[Columns] = []
    names: set[str] = set()
    for one in found:
        if taken and (one.sheet.hidden or _missing(one, kind)):
            continue
        # A street may lie in the zones of two sheets, but a vehicle is not at two stations.
        parted = [at for role in kind.section[:1] if role not in kind.required for at in one.columns(role)]
        own = {
            " ".join(squash(row.cells[it]) for it in (at, *parted))
            for at in one.columns(kind.required[0])
            for row in one.rows
            if row.cells[at]
        }
        if not taken or len(own & names) <= len(own) / 4:
            taken.append(one)
            names |= own
    return taken


def source_from(name: str, kind: TableKind, read: Sequence[Columns], present: Sequence[Columns]) -> Source:
    """The records of the sheets in `read`. The others in `present` are named as not read."""
    records: list[Record] = []
    warnings: list[str] = []
    for one in read:
        _check(name, one, kind)
        lead = f"Blatt „{one.sheet.name}“, " if len(read) > 1 else ""
        warnings += [lead + note for note in one.sheet.notes]
        if unread := unread_headings(one):
            warnings.append(f"{lead}Nicht gelesene Spalten: {', '.join(unread)[:200]}.")
        if limits := _unread_limits(one):
            warnings.append(f"{lead}Ohne Wirkung, da die Spalte nicht gelesen wird: {listed(limits)}.")
        records += _records(one, kind, lead, warnings)
    names = [one.sheet.name for one in read]
    if others := [one.sheet.label for one in present if one.sheet.name not in names]:
        warnings.insert(0, f"Gelesen wurde das Blatt „{' + '.join(names)}“, nicht gelesen: {listed(others)}.")
    if not records:
        raise UserError(f"„{name}“ hat unter der Kopfzeile keine Einträge.")
    return Source(name, tuple(records), tuple(warnings))


def unread_headings(columns: Columns) -> list[str]:
    """The columns that hold something and have no role. One that repeats its neighbour is merged with it."""
    rows, headings = columns.rows, columns.headings
    return [
        headings[at]
        for at in columns.columns(IGNORE)
        if any(row.cells[at] and at not in row.from_left for row in rows)
        if not at
        or headings[at] != headings[at - 1]
        or any(row.cells[at] != row.cells[at - 1] for row in rows)
    ]


def each_record(source: Source, take: Callable[[Record], None]) -> None:
    """All or nothing: the UserErrors that `take` raises become one, which names their rows."""
    faults = []
    for record in source.records:
        try:
            take(record)
        except UserError as error:
            faults.append(f"{record.place}: {error}")
    if len(faults) > _SHOWN_FAULTS:
        faults[_SHOWN_FAULTS:] = [f"Weitere fehlerhafte Zeilen: {len(faults) - _SHOWN_FAULTS}."]
    if faults:
        raise UserError("\n".join([f"Aus „{source.name}“ wurde nichts übernommen.", *faults]))


def filled_down(source: Source, role: str, label: str) -> Source:
    """A list may name a station or a zone only in its first row. In one that repeats them, a gap is meant."""
    written = [record.cells.get(role, "") for record in source.records]
    if all(written) or not written[0] or any(one and one == other for one, other in pairwise(written)):
        return source
    filled: Iterator[str] = accumulate(written, lambda above, own: own or above)
    records = (
        replace(it, cells={**it.cells, role: text}) for it, text in zip(source.records, filled, strict=True)
    )
    gaps = [record.place for record in source.records if not record.cells.get(role)]
    warning = f"Wo „{label}“ leer ist, gilt die Zeile darüber: {listed(gaps)}."
    return Source(source.name, tuple(records), (*source.warnings, warning))


def _unread_limits(columns: Columns) -> list[str]:
    """Remarks like "außer Dienst" or "nur bis Nr. 20"."""
    limits = word_pattern("general", "limits")
    cells = ((row, row.cells[at]) for at in columns.columns(IGNORE) for row in columns.rows)
    return [f"{row.place} {quoted(text[:60])}" for row, text in cells if limits.search(text)]


def _wished(found: Sequence[Columns], kind: TableKind, wishes: Wishes) -> list[Columns]:
    """The wishes hold for each sheet that has these headings, and those sheets come first."""
    fitting, others, errors = [], [], []
    for one in found:
        try:
            fitting.append(with_wishes(one, kind, wishes))
        except UserError as error:
            errors.append(error)
            others.append(Columns(one.sheet, one.header, (IGNORE,) * one.sheet.width))
    if not fitting:
        raise errors[0]
    return [*sorted(fitting, key=lambda one: (one.sheet.hidden, len(_missing(one, kind)))), *others]


def _missing(columns: Columns, kind: TableKind) -> list[str]:
    return [role for role in kind.required if role not in columns.roles]


def _check(name: str, columns: Columns, kind: TableKind) -> None:
    if missing := _missing(columns, kind):
        raise UserError(
            f"„{name}“ hat keine Kopfzeile mit den Spalten {', '.join(map(kind.label, kind.required))}. "
            f"Es fehlt: {', '.join(map(kind.label, missing))}. "
            f"Ordnen Sie die Spalte zu (--column {missing[0]}=ÜBERSCHRIFT)."
        )
    for role in kind.columns.keys() - set(kind.many):
        if len(both := columns.columns(role)) > 1 and columns.header:
            raise UserError(
                f"„{name}“, {columns.header.place}: Die Spalte „{columns.headings[both[0]]}“ gibt es "
                f"zweimal. Ordnen Sie eine zu (--column {role}={both[0] + 1})."
            )


def _records(columns: Columns, kind: TableKind, lead: str, warnings: list[str]) -> Iterator[Record]:
    headings = columns.headings
    by_role = {
        role: sorted(found, key=lambda at: column_number(headings[at]) or 0)
        for role in kind.columns
        if (found := columns.columns(role))
    }
    ditto, error = word_pattern("general", "ditto"), word_pattern("general", "formula_error")
    above: dict[str, str] = {}
    retired = ""  # the subheading, if it says that the rows below no longer count
    for row in columns.rows:
        cells = {
            role: "\n".join(filter(None, (row.cells[at] for at in ats))) for role, ats in by_role.items()
        }
        if not any(cells.values()) or set(by_role[kind.required[0]]) & set(row.struck):
            continue  # The sheet's notes name what is struck out.
        aside = _aside(row, cells, kind)
        if aside == _SUBHEADING:
            retired = row.text if word_pattern("general", "retired").fullmatch(row.text) else ""
        elif retired:
            aside = f"unter {quoted(retired)} geführt"
        if aside:
            warnings.append(f"{lead}{row.place} ist {aside} und wird übergangen: {quoted(row.text)}")
            above = {}
            continue
        for role, text in cells.items():
            if role in above and (ditto.fullmatch(text) or (not text and role in kind.carried)):
                cells[role] = above[role]
        above = cells
        dated = tuple(role for role, found in by_role.items() if set(found) & set(row.dates))
        warnings += [f"{lead}{row.place}: {date_note(cells[role])}" for role in dated]
        if broken := [kind.label(role) for role, text in cells.items() if error.fullmatch(text)]:
            warnings.append(f"{lead}{row.place}: Unter {listed(broken)} steht ein Formelfehler.")
        yield Record(lead + row.place, cells, dated)


def _aside(row: Row, cells: Mapping[str, str], kind: TableKind) -> str:
    """What the row is, if it is no record."""
    texts = [text for text in row.cells if text]
    if word_pattern("general", "sum").fullmatch(texts[0]):
        # "Gesamt" may be a zone, and "Total" a filling station: a sum has nothing but figures beside it.
        figures = all(text[0].isdigit() or text == texts[0] for text in texts)
        if figures and (len(texts) > 1 or len(kind.required) > 1 or _FIGURE.search(texts[0])):
            return "eine Summenzeile"
        if not all(cells[role] for role in kind.required):
            return "eine Summenzeile"
    # A station may be called "2", and stand alone below its zone.
    unnamed = all(
        not cells[role] or (cells[role].isdigit() and not kind.carried) for role in kind.required[1:]
    )
    if unnamed and not cells[kind.required[0]] and all(text[0].isdigit() for text in texts):
        return "eine Summenzeile"
    if len(set(texts)) > 1:
        return ""
    if len(row.cells) > 1 and word_pattern("general", "note").fullmatch(texts[0]):
        return "eine Anmerkung"
    spans = len(texts) == len(row.cells) and (len(texts) > 2 or row.from_left)
    return _SUBHEADING if spans or word_pattern("general", "retired").fullmatch(texts[0]) else ""
