"""A catalog as a table that planners can read and change, and that imports again without loss.

What a row's cells cannot say exactly stands as JSON in its last cell; a cell that was changed wins over it.
What belongs to the whole catalog stands as JSON too, in rows of its own.
"""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.authoring.chains.reader import ChainReader, code_key
from core.authoring.chains.unit_names import UnitNames
from core.authoring.importing.assembling import AS_WRITTEN, assembled, unread_warnings
from core.catalog.model import Catalog, Entry, Status
from core.catalog.schema import CatalogSource, EntrySource, check_shape
from core.catalog.source import catalog_from_source, catalog_to_source, entry_from_source
from core.chain.resolve import resolve
from core.chain.text import chain_lines
from core.errors import UserError
from core.progress import Progress, counted
from core.tables import Row, Sheet
from core.tables.model import cell_text

FORMAT = 1
DATA = "Meldebild-Daten (nicht ändern)"
_VIEW = "Ganze Kette (nur zur Ansicht)"
_COLUMNS = {
    "id": "Kennung",
    "code": "Stichwort",
    "title": "Titel",
    "group": "Kategorie",
    "examples": "Beispiele",
    "alarm": "Alarmieren",
    "optional": "Nach Lage",
    "inform": "Informieren",
    "like": "Kette wie",
    "ambulance": "Rettungsdienst-Stichwort",
    "raises_to": "Nächste Stufe",
    "remarks": "Hinweise",
}
_CHAINS: tuple[Status, ...] = ("alarm", "optional", "inform")
_SEPARATORS = {"examples": "; ", "remarks": "\n", "alarm": ", ", "optional": ", ", "inform": ", "}
_PART = re.compile(r"Katalog Format (\d{1,4}) Teil (\d{1,4}) von (\d{1,4}) <(.*)>")
_PART_LENGTH = 8000


def planner_rows(catalog: Catalog, progress: Progress) -> tuple[list[list[str]], list[list[str]]]:
    """The header with a row for each entry, and the rows with the catalog's own data."""
    source = catalog_to_source(catalog)
    rows = [[*_COLUMNS.values(), _VIEW, DATA]]
    for body in counted(source.pop("entries", []), progress):
        cells = {key: _cell(key, body.get(key)) for key in _COLUMNS}
        exact = {
            key: value
            for key, value in body.items()
            if key not in _COLUMNS or key in _CHAINS or not cells[key] or _value(key, cells[key]) != value
        }
        view = "\n".join(chain_lines(resolve(catalog, body["id"]))[1:])
        rows.append([*cells.values(), view[:5000], _json(exact)])
    text = _json(source)
    parts = [text[start : start + _PART_LENGTH] for start in range(0, len(text), _PART_LENGTH)]
    labelled = (f"Katalog Format {FORMAT} Teil {at} von {len(parts)} <{p}>" for at, p in enumerate(parts, 1))
    return rows, [[part] for part in labelled]


def is_planner_table(sheets: Sequence[Sheet]) -> bool:
    return _header(sheets[0]) is not None


def read_planner_table(
    sheets: Sequence[Sheet], progress: Progress, warnings: list[str]
) -> tuple[Catalog, list[str]]:
    """The catalog, not yet checked, and the ids of the rows that were added to the table."""
    source = _catalog_data(sheets)
    check_shape(CatalogSource, source, "Der Katalog")
    base = catalog_from_source(source)
    header = _header(sheets[0])
    assert header is not None
    rows = {
        row.line: dict(zip(header.cells, row.cells, strict=True))
        for row in sheets[0].rows
        if row.line > header.line and any(cell and not _PART.fullmatch(cell) for cell in row.cells)
    }
    if unknown := [name for name in header.cells if name and name not in (*_COLUMNS.values(), _VIEW, DATA)]:
        warnings.append(f"Als weitere Angabe übernommen: {', '.join(unknown)}.")
    ids = [*base.scales, *(cells.get("Kennung") or cells.get("Stichwort", "") for cells in rows.values())]
    reader = ChainReader(UnitNames(base.units), {code_key(entry_id): entry_id for entry_id in ids})
    entries: dict[str, Entry] = {}
    added = []
    for line, cells in counted(rows.items(), progress):
        entry = _entry(line, cells, reader, warnings)
        if entry.id in entries:
            raise UserError(f"Zeile {line}: Die Kennung „{entry.id}“ steht schon weiter oben.")
        extra = {name: cells[name] for name in unknown if cells[name]}
        entries[entry.id] = replace(entry, details={**entry.details, **extra})
        added += [] if cells[DATA] else [entry.id]
    return assembled(base, entries.values(), reader, warnings), added


def _entry(line: int, cells: Mapping[str, str], reader: ChainReader, warnings: list[str]) -> Entry:
    body = _loaded(cells[DATA] or "{}", f"Zeile {line}")
    changed: dict[Status, str] = {}
    for key, heading in _COLUMNS.items():
        if heading not in cells or (key in body and cells[heading] == _cell(key, body[key])):
            continue
        body.pop(key, None)
        if cells[heading] and key not in _CHAINS:
            body[key] = _value(key, cells[heading])
        changed |= {status: cells[heading] for status in _CHAINS if status == key and cells[heading]}
    body.setdefault("id", body.get("code", ""))
    body.setdefault("title", "")
    if not body["id"]:
        raise UserError(f"Zeile {line} hat weder Kennung noch Stichwort.")
    check_shape(EntrySource, body, f"Zeile {line}")
    entry = entry_from_source(body)
    for status, text in changed.items():
        needs = reader.read(text, status)
        warnings += unread_warnings(f"Zeile {line} ({entry.id})", needs.unread)
        entry = replace(
            entry,
            items=(*entry.items, *needs.items),
            totals={**entry.totals, **needs.totals},
            remarks=(*entry.remarks, *(AS_WRITTEN + text for text in needs.unread)),
        )
    return entry


def _header(sheet: Sheet) -> Row | None:
    return next((row for row in sheet.rows[:30] if DATA in row.cells), None)


def _catalog_data(sheets: Sequence[Sheet]) -> dict[str, Any]:
    cells = (cell for sheet in sheets for row in sheet.rows for cell in row.cells)
    parts = sorted(filter(None, map(_PART.fullmatch, cells)), key=lambda part: int(part[2]))
    if parts and int(parts[0][1]) > FORMAT:
        raise UserError("Die Tabelle stammt aus einer neueren Version von Meldebild.")
    if not parts or [int(part[2]) for part in parts] != list(range(1, int(parts[0][3]) + 1)):
        raise UserError(
            "Der Tabelle fehlen Katalogdaten (das Blatt „Katalogdaten“, in CSV die letzten Zeilen). "
            f"Ohne die Spalte „{DATA}“ lässt sie sich als einfache Liste einlesen."
        )
    return _loaded("".join(part[4] for part in parts), "Katalogdaten")


def _loaded(text: str, place: str) -> dict[str, Any]:
    try:
        body = json.loads(text)
        json.dumps(body, ensure_ascii=False).encode()  # Half a surrogate pair cannot be stored.
    except (ValueError, RecursionError):
        body = None
    if not isinstance(body, dict):
        raise UserError(f"{place}: Die Spalte „{DATA}“ wurde verändert und ist nicht mehr lesbar.")
    return body


def _json(body: Mapping[str, Any]) -> str:
    """ASCII, which no spreadsheet or character set changes."""
    return json.dumps(body, separators=(",", ":"))


def _cell(key: str, value: Any) -> str:
    text = _SEPARATORS.get(key, "").join(map(str, value)) if isinstance(value, list) else str(value or "")
    return cell_text(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]", " ", text))


def _value(key: str, cell: str) -> str | list[str]:
    if key not in _SEPARATORS:
        return cell
    return [part.strip() for part in re.split(r"[;\n]" if key == "examples" else r"\n", cell) if part.strip()]
