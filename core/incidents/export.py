"""All incidents as a table, for entry into the main system. It reads in batches and holds up no writer."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

from core.incidents import journal
from core.incidents.model import FIELDS, URGENCIES, Incident
from core.incidents.storage import in_batches, is_exercise
from core.incidents.texts import UNIT_TIMES, unit_times
from core.incidents.times import date_and_time
from core.progress import Progress, silent
from core.store import Store
from core.tables import Cell, write_table
from core.text import german_number

SHEET_ROWS = 1_048_576  # the most that a spreadsheet program opens
Rows = Iterator[Sequence[Cell]]
_HEAD = (
    *("Einsatz", "Eröffnet", "Abgeschlossen", "Katalog", "Stand", "Stichwort", "Bezeichnung"),
    *("Dringlichkeit", *FIELDS.values(), "Einsatzmittel", "Demo"),
    *("Zusammengeführt mit", "Befehlsstelle", "Nummer im Einsatzleitsystem", "Nachgetragen"),
    *("Objekt", "Breite", "Länge", "Meldung diktiert"),
)


class Export(NamedTuple):
    path: Path
    incidents: int
    overlong: tuple[str, ...]  # the sheets with more than SHEET_ROWS

    @property
    def warning(self) -> str:
        if not self.overlong:
            return ""
        limit = f"mehr Zeilen, als Excel auf einem Blatt fasst ({german_number(SHEET_ROWS)})"
        if self.path.suffix.lower() == ".csv":
            return f"Die Datei hat {limit}. Excel zeigt sie nur zum Teil; wählen Sie dafür .xlsx."
        return " ".join(
            f"„{name}“ hat {limit}, und geht auf weiteren Blättern weiter." for name in self.overlong
        )

    def __str__(self) -> str:
        return f"Gespeichert: {self.path}. Einsätze: {self.incidents}. {self.warning}".strip()


def export_incidents(store: Store, path: Path, progress: Progress = silent) -> Export:
    """CSV has one sheet: there a row holds its journal, and the centre's entries follow without a number."""
    csv, done, written = path.suffix.lower() == ".csv", count(), 0
    lengths: Counter[str] = Counter()
    tables = ("incidents",) if csv else ("incidents", "assignments", "journal")
    total = sum(store.query(f"SELECT coalesce(max(id), 0) FROM {table}")[0][0] for table in tables)

    def incidents() -> Rows:
        nonlocal written
        yield (*_HEAD, "Tagebuch") if csv else _HEAD
        for batch in in_batches(store):
            written += len(batch)
            lines = defaultdict(list)
            for entry in journal.between(store, batch[0].id, batch[-1].id) if csv else ():
                lines[entry.incident].append(_line(entry))
            yield from (_row(one) + ["\n".join(lines[one.id])] * csv for one in batch)
        for entry in journal.everything(store, centre_only=True) if csv else ():
            cells = {"Eröffnet": date_and_time(entry.at), "Bezeichnung": "Tagebuch der Leitstelle"}
            yield [*(cells.get(name, "") for name in _HEAD), _line(entry)]

    mark = ["ÜBUNG"] * is_exercise(store)  # in front of every row, since rows get copied

    def counted(name: str, rows: Rows) -> Rows:
        for row in rows:
            lengths[name] += 1
            progress(min(next(done), total), total)
            yield [*mark, *row]

    sheets = {"Einsätze": incidents(), "Einsatzmittel": _units(store), "Tagebuch": _diary(store)}
    write_table(path, {name: counted(name, rows) for name, rows in sheets.items()})
    return Export(path, written, tuple(name for name, length in lengths.items() if length > SHEET_ROWS))


def _line(entry: journal.Entry) -> str:
    by = f", {entry.author}" * bool(entry.author.seat)
    return f"{date_and_time(entry.at)} Nr. {entry.id}{by}: {entry.full_text}"


def _units(store: Store) -> Rows:
    yield ["Einsatz", "Funkrufname", "Typ", "Wache", *UNIT_TIMES.values(), "Nachgetragene Zeiten"]
    for batch in in_batches(store):
        for incident in batch:
            for unit in incident.units:
                yield [
                    incident.id,
                    unit.call_sign,
                    unit.type,
                    unit.station,
                    *map(date_and_time, unit_times(unit)),
                    ", ".join(name for key, name in UNIT_TIMES.items() if key in unit.back_dated),
                ]


def _diary(store: Store) -> Rows:
    yield ["Nr.", "Einsatz", "Zeit", "Eintrag", "Platz", "Kürzel"]
    for entry in journal.everything(store):
        yield [entry.id, entry.incident, date_and_time(entry.at), entry.full_text, *entry.author]


def _row(incident: Incident) -> list[Cell]:
    chain, spot = incident.chain, incident.place.spot
    return [
        *(incident.id, date_and_time(incident.opened_at), date_and_time(incident.closed_at)),
        *(chain.catalog, chain.edition, chain.id, incident.heading, URGENCIES[incident.urgency]),
        *(getattr(incident, name) for name in FIELDS),
        ", ".join(dict.fromkeys(unit.call_sign for unit in incident.units)),
        "ja" if incident.demo else "nein",
        *(incident.merged_into, incident.post, incident.main_number, date_and_time(incident.handed_back_at)),
        incident.place.object_text,
        *([f"{degrees:.6f}" for degrees in spot] if spot else ["", ""]),
        "ja" if incident.call.dictated else "nein",
    ]
