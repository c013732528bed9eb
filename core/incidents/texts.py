"""An incident in words: for the radio, the checklist, and the main system."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path

from core.fleet.model import Fleet
from core.fleet.needs import Check
from core.fleet.proposal import Proposal
from core.incidents import journal
from core.incidents.intake import likely_duplicates
from core.incidents.model import FIELDS, URGENCIES, Assignment, Incident
from core.incidents.storage import all_incidents
from core.incidents.times import clock, date_and_time
from core.store import Store
from core.tables import Cell, write_table

BY_HAND = "Meldebild schlägt vor und protokolliert. Alarmiert wird über Funk oder Telefon."
UNIT_TIMES = {"alarmed_at": "Alarmiert", "left_at": "Aus (3)", "arrived_at": "An (4)", "released_at": "Frei"}
_TASKS = {"alarm": "alarmieren", "inform": "informieren", "equipment": "mitführen lassen"}
_SPOKEN_REPORT = 200
_SHOWN_DUPLICATES = 2


@dataclass(frozen=True)
class Task:
    name: str
    text: str
    title: str
    phone: str
    done_at: datetime | None


def checklist(fleet: Fleet, incident: Incident, checks: Iterable[Check]) -> list[Task]:
    """People and offices first, then equipment that the fleet says nothing about."""
    tasks = []
    for check in sorted(checks, key=lambda check: list(_TASKS).index(check.kind)):
        offices = filter(None, map(fleet.office, dict.fromkeys((*check.names, check.title))))
        phone = " / ".join(f"{o.phone} ({o.note})" if o.note else o.phone for o in offices)
        # An office that was only informed must be called again when a higher level alarms it.
        name = f"{check.label} {_TASKS[check.kind]}"
        text = name + (f" ({check.detail})" if check.detail else "")
        tasks.append(Task(name, text, check.title, phone, incident.checked.get(name)))
    return tasks


def missing_text(fleet: Fleet, proposal: Proposal) -> str:
    if not proposal.missing:
        return ""
    listed = ", ".join(str(missing) for missing in proposal.missing)
    return f"{'FEHLT' if fleet.vehicles else 'Ohne Fuhrpark, bitte selbst einteilen'}: {listed}"


def cautions(fleet: Fleet, incident: Incident, others: Iterable[Incident]) -> Iterator[str]:
    """What the dispatcher should know before relying on the proposal."""
    if incident.closed_at:
        yield (
            f"Abgeschlossen {date_and_time(incident.closed_at)}."
            + " Anruferdaten gelöscht." * incident.erased
        )
        return
    if not incident.saved:
        yield "NICHT GESPEICHERT: Die gedruckte Alarmdepesche ist der einzige Nachweis."
    for other, reason in likely_duplicates(incident, others)[:_SHOWN_DUPLICATES]:
        place = other.location[:60] or "ohne Ort"
        yield f"Doppelmeldung? {other.name}, {other.chain.code}, {place}: {reason}."
    if fleet.vehicles and not fleet.find_zone(incident.zone):
        yield "Kein Bereich gewählt: Der Vorschlag nimmt nicht die nächsten Wachen."
    if not any(item.status == "alarm" for item in incident.chain.items):
        yield "Der Katalog nennt dazu keine Einsatzmittel. Wählen Sie die Fahrzeuge selbst."
    yield from (f"Achtung: {text}" for text in incident.gaps)


def radio_text(incident: Incident, proposal: Proposal | None) -> str:
    """For the vehicles about to be alarmed, else for those alarmed last. It leaves out the caller."""
    if proposal and proposal.picks:
        called, at = [pick.vehicle.call_sign for pick in proposal.picks], None
    else:
        at = incident.active[-1].alarmed_at if incident.active else None
        called = [unit.call_sign for unit in incident.active if unit.alarmed_at == at]
    further = any(unit.call_sign not in called for unit in incident.active)
    place = ", ".join(
        filter(None, (incident.location, "" if incident.zone in incident.location else incident.zone))
    )
    report = " ".join(incident.report.split())
    if len(report) > _SPOKEN_REPORT:
        report = report[:_SPOKEN_REPORT].rpartition(" ")[0] + " …"
    parts = [
        "Übung" if incident.demo else "",
        ("Nachalarm" if further else "Einsatz") + (f" für {', '.join(called)}" if called else ""),
        f"Stichwort {incident.heading}",
        f"Einsatzort {place}" if incident.location else f"{place}, genauer Einsatzort folgt".lstrip(", "),
        report,
        f"Einsatznummer {incident.id}" if incident.saved else "",
        f"Alarmzeit {clock(at)}" if at else "",
    ]
    return " ".join(f"{part[0].upper()}{part[1:].rstrip('.')}." for part in parts if part)


def unit_times(unit: Assignment) -> list[datetime | None]:
    return [getattr(unit, key) for key in UNIT_TIMES]


def export_incidents(store: Store, path: Path, progress: Callable[[int, int], None] = lambda *_: None) -> int:
    """All incidents, for entry into the main system. CSV has one sheet, so there a row holds its journal."""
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
