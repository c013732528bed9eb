"""Reads a centre's table of reports and their keywords. Each row that is left out gets a warning."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from core.authoring.own_calls.keywords import KeywordReader
from core.call.state import MAX_REPORT
from core.catalog.model import Catalog
from core.errors import UserError, not_found
from core.examples.gist import gist_of
from core.progress import Progress, counted, silent
from core.tables import Row, Sheet, find_header, read_table
from core.tables.header import SEARCHED_ROWS
from core.tables.model import listed
from core.tables.words import table_words
from core.text import german_number, squash

_SAMPLED = 200
_UNKNOWN_NAMED = 100


@dataclass(frozen=True)
class LabelledReport:
    line: int
    report: str
    keywords: tuple[tuple[str, ...], ...]  # for each alternative in the cell, the ids that it stands for

    @property
    def accepted(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(entry for ids in self.keywords for entry in ids))


@dataclass(frozen=True)
class CallTable:
    rows: tuple[LabelledReport, ...]
    warnings: tuple[str, ...]
    sheet: str
    sheets: tuple[str, ...]
    columns: Mapping[str, int]


@dataclass(frozen=True)
class _Layout:
    sheet: Sheet
    header: Row | None
    columns: dict[str, int]
    rows: Sequence[Row]
    notes: tuple[str, ...]


def read_calls(
    path: Path,
    catalog: Catalog,
    sheet: str | None = None,
    columns: Sequence[tuple[str, str]] = (),
    separator: str | None = None,
    progress: Progress = silent,
) -> CallTable:
    """`columns` pairs a role with a heading or a column's number."""
    sheets, reader = read_table(path, separator=separator), KeywordReader(catalog)
    names = tuple(it.name for it in sheets)
    chosen = [it for it in sheets if sheet is None or squash(it.name) == squash(sheet)]
    if not chosen:
        raise not_found("Das Blatt", sheet or "", names)
    layouts, refusals = [], []
    for candidate in chosen:
        try:
            layouts.append(_layout(candidate, catalog, reader, columns))
        except UserError as refusal:
            refusals.append(refusal)
    if not layouts:
        raise UserError(f"„{path.name}“: {refusals[0]}")
    layout = max(layouts, key=lambda it: _count(it.rows, it.columns["keyword"], reader.knows_code))
    warnings = [*layout.sheet.notes, *layout.notes]
    if others := [it.name for it in chosen if it is not layout.sheet]:
        warnings.append(f"Gelesen wurde das Blatt „{layout.sheet.name}“, nicht gelesen: {listed(others)}.")
    left_out: list[str] = []
    rows = tuple(_rows(layout, catalog, reader, left_out, progress))
    if not rows:
        cause = " ".join(left_out[:3]) or "Unter der Kopfzeile steht nichts."
        raise UserError(f"„{path.name}“ hat keine brauchbare Zeile für den Katalog „{catalog.id}“. {cause}")
    return CallTable(rows, (*warnings, *left_out), layout.sheet.name, names, layout.columns)


def lines_text(lines: Sequence[int]) -> str:
    return f"Zeile{'n' * (len(lines) > 1)} {listed(list(map(str, lines)), 20)}"


def _layout(
    sheet: Sheet, catalog: Catalog, reader: KeywordReader, given: Sequence[tuple[str, str]]
) -> _Layout:
    synonyms = {role: list(names) for role, names in table_words("calls")["columns"].items()}
    synonyms["keyword"][:0] = catalog.id, catalog.name
    named = {_role(role): name for role, name in given}
    synonyms |= {role: [name] for role, name in named.items() if not name.isdecimal()}
    found = find_header(sheet, synonyms)
    # "Notruf" in a row of data is no heading.
    if found and len(found.columns) == 1 and any(map(reader.knows_code, _unnamed(found.row, found.columns))):
        found = None
    columns = dict(found.columns) if found else {}
    for role, name in named.items():
        if name.isdecimal() and len(name) < 8 and 1 <= int(name) <= sheet.width:
            columns = {other: at for other, at in columns.items() if at != int(name) - 1}
            columns[role] = int(name) - 1
        elif name.isdecimal() or role not in columns:
            raise not_found("Die Spalte", name, filter(None, (found.row if found else sheet.rows[0]).cells))
    header, rows = (found.row, found.rows) if found else (None, sheet.rows)
    notes = []
    if "keyword" not in named and not (
        "keyword" in columns and _count(rows, columns["keyword"], reader.knows)
    ):
        free = [at for at in range(sheet.width) if at not in columns.values()]
        best = max(free, key=lambda at: _count(rows, at, reader.knows_code), default=None)
        if best is not None and _count(rows, best, reader.knows_code):
            columns["keyword"] = best
            notes.append(f"Als Stichwort gilt {_column_name(header, best)}.")
    if "keyword" not in columns:
        raise UserError(
            f"Keine Spalte enthält Stichworte des Katalogs „{catalog.id}“. Nötig sind eine Spalte „Meldung“ "
            "und eine Spalte „Stichwort“."
        )
    if "report" not in columns:
        free = [at for at in range(sheet.width) if at not in columns.values()]
        best = max(free, key=lambda at: _prose(rows, at), default=None)
        if best is None or not _prose(rows, best):
            raise UserError("Keine Spalte enthält Meldungen. Geben Sie ihr die Überschrift „Meldung“.")
        columns["report"] = best
        notes.append(f"Als Meldung gilt {_column_name(header, best)}.")
    for role, rivals in found.rivals.items() if found else ():
        if role not in named and role in columns and header:
            notes.append(
                f"{len(rivals) + 1} Spalten heißen „{header.cells[rivals[0]][:60]}“. "
                f"Es gilt Spalte {columns[role] + 1}."
            )
    if header and (above := [row.line for row in sheet.rows[:SEARCHED_ROWS] if row.line < header.line]):
        notes.append(f"{lines_text(above)}: steht über der Kopfzeile und wurde nicht gelesen.")
    return _Layout(sheet, header, columns, rows, tuple(notes))


def _rows(
    layout: _Layout, catalog: Catalog, reader: KeywordReader, warnings: list[str], progress: Progress
) -> Iterator[LabelledReport]:
    troubles: dict[str, list[int]] = defaultdict(list)
    unknown: dict[str, list[int]] = defaultdict(list)
    for row in counted(_of_catalog(layout, catalog, warnings), progress):
        report, cell = (row.cells[layout.columns[role]] for role in ("report", "keyword"))
        alternatives = reader.alternatives(cell)
        if not gist_of(report[:MAX_REPORT]).words:
            troubles["Die Meldung fehlt oder sagt nichts. Ausgelassen."].append(row.line)
            continue
        if not alternatives:
            troubles["Das Stichwort fehlt. Ausgelassen."].append(row.line)
        for name in (name for name, ids in alternatives if not ids):
            unknown[name[:60]].append(row.line)
        if keywords := tuple(ids for _, ids in alternatives if ids):
            if len(report) > MAX_REPORT:
                troubles[f"Die Meldung ist nach {german_number(MAX_REPORT)} Zeichen gekürzt."].append(
                    row.line
                )
            yield LabelledReport(row.line, report[:MAX_REPORT], keywords)
    names = sorted(unknown, key=lambda name: -len(unknown[name]))
    for name in names[:_UNKNOWN_NAMED]:
        troubles[f"Das Stichwort „{name}“ gibt es in diesem Katalog nicht. Ausgelassen."] = unknown[name]
    if rest := sorted(line for name in names[_UNKNOWN_NAMED:] for line in unknown[name]):
        troubles["Weitere unbekannte Stichworte. Ausgelassen."] = rest
    warnings += [f"{lines_text(lines)}: {text}" for text, lines in troubles.items()]


def _of_catalog(layout: _Layout, catalog: Catalog, warnings: list[str]) -> Sequence[Row]:
    """A row that names no catalog is for any."""
    if "catalog" not in layout.columns:
        return layout.rows
    at, own = layout.columns["catalog"], {"", squash(catalog.id), squash(catalog.name)}
    rows = [row for row in layout.rows if squash(row.cells[at]) in own]
    if others := sorted({row.cells[at][:40] for row in layout.rows if squash(row.cells[at]) not in own}):
        count = german_number(len(layout.rows) - len(rows))
        warnings.append(f"Zeilen für andere Kataloge ({listed(others)}), ausgelassen: {count}.")
    return rows


def _role(given: str) -> str:
    for role, names in table_words("calls")["roles"].items():
        if squash(given) in map(squash, names):
            return str(role)
    raise UserError(f"Die Rolle „{given[:100]}“ gibt es nicht. Möglich: report, keyword, catalog.")


def _unnamed(row: Row, columns: Mapping[str, int]) -> list[str]:
    return [cell for at, cell in enumerate(row.cells) if at not in columns.values()]


def _sample(rows: Sequence[Row]) -> Sequence[Row]:
    return rows[:: len(rows) // _SAMPLED + 1]


def _count(rows: Sequence[Row], column: int, test: Callable[[str], bool]) -> float:
    """About how many of the column's cells pass."""
    sample = _sample(rows)
    return sum(test(row.cells[column]) for row in sample) * len(rows) / max(len(sample), 1)


def _prose(rows: Sequence[Row], column: int) -> int:
    """Dates, addresses and what repeats, like a town, count for little."""
    cells = {row.cells[column][:300] for row in _sample(rows)}
    return sum(len(word) for cell in cells for word in gist_of(cell).words if word.isalpha())


def _column_name(header: Row | None, column: int) -> str:
    heading = header.cells[column][:60] if header else ""
    return f"Spalte {column + 1}" + f" („{heading}“)" * bool(heading)
