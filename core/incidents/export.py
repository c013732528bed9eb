"""All incidents as a table, for entry into the main system."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path

from core.incidents import journal
from core.incidents.model import FIELDS, URGENCIES, Incident
from core.incidents.storage import all_incidents
from core.incidents.texts import UNIT_TIMES, unit_times
from core.incidents.times import date_and_time
from core.store import Store
from core.tables import Cell, write_table


def export_incidents(store: Store, path: Path, progress: Callable[[int, int], None] = lambda *_: None) -> int:
    """Returns their number. CSV has one sheet, so there a row holds its journal."""
    with store.reading():
        incidents, entries = all_incidents(store), journal.latest(store)
    head = ["Einsatz", "Eröffnet", "Abgeschlossen", "Katalog", "Stand", "Stichwort", "Bezeichnung"]
    head += ["Dringlichkeit", *FIELDS.values(), "Einsatzmittel", "Demo"]
    rows: list[Sequence[Cell]] = [head, *map(_row, incidents)]
    if path.suffix.lower() == ".csv":
        lines = defaultdict(list)
        for entry in entries:
            lines[entry.incident].append(f"{date_and_time(entry.at)} Nr. {entry.id}: {entry.full_text}")
        journals = ["Tagebuch", *("\n".join(lines[incident.id]) for incident in incidents)]
        _write(path, {"Einsätze": [[*row, text] for row, text in zip(rows, journals, strict=True)]}, progress)
        return len(incidents)
    units: list[Sequence[Cell]] = [["Einsatz", "Funkrufname", "Typ", "Wache", *UNIT_TIMES.values()]]
    units += [
        [incident.id, unit.call_sign, unit.type, unit.station, *map(date_and_time, unit_times(unit))]
        for incident in incidents
        for unit in incident.units
    ]
    diary: list[Sequence[Cell]] = [["Nr.", "Einsatz", "Zeit", "Eintrag"]]
    diary += [[entry.id, entry.incident, date_and_time(entry.at), entry.full_text] for entry in entries]
    _write(path, {"Einsätze": rows, "Einsatzmittel": units, "Tagebuch": diary}, progress)
    return len(incidents)


def _write(
    path: Path, sheets: Mapping[str, Sequence[Sequence[Cell]]], progress: Callable[[int, int], None]
) -> None:
    done, total = count(), sum(map(len, sheets.values()))

    def counted(rows: Iterable[Sequence[Cell]]) -> Iterator[Sequence[Cell]]:
        for row in rows:
            progress(next(done), total)
            yield row

    write_table(path, {name: counted(rows) for name, rows in sheets.items()})


def _row(incident: Incident) -> list[Cell]:
    chain = incident.chain
    return [
        *(incident.id, date_and_time(incident.opened_at), date_and_time(incident.closed_at)),
        *(chain.catalog, chain.edition, chain.id, incident.heading, URGENCIES[incident.urgency]),
        *(getattr(incident, name) for name in FIELDS),
        ", ".join(dict.fromkeys(unit.call_sign for unit in incident.units)),
        "ja" if incident.demo else "nein",
    ]
