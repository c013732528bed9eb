"""The Alarmdepesche and the Einsatztagebuch."""

from collections.abc import Sequence
from datetime import datetime

from core.catalog.builtin import builtin_catalogs
from core.chain.text import chain_lines
from core.fleet.model import Fleet
from core.fleet.proposal import Proposal
from core.incidents.journal import Entry
from core.incidents.model import CALLER_FIELDS, FIELDS, URGENCIES, Incident
from core.incidents.texts import (
    UNIT_TIMES,
    cautions,
    checklist,
    missing_text,
    pending_text,
    radio_text,
    unit_times,
)
from core.incidents.times import clock, date_and_time
from ui.shell.printing import Document, table, tag, text

_BLANK_ROWS = 6


def dispatch_sheet(fleet: Fleet, incident: Incident, proposal: Proposal, now: datetime) -> Document:
    running = not incident.closed_at
    phones = {station.name: station.phone for station in fleet.stations}

    def station(name: str) -> str:
        return f"{name}, Tel. {phones[name]}" if phones.get(name) else name

    rows = [
        (unit.call_sign, unit.type, station(unit.station), *map(clock, unit_times(unit)))
        for unit in incident.units
    ]
    rows += [
        (pick.vehicle.call_sign, pick.vehicle.type, station(pick.vehicle.station), "Vorschlag", "", "", "")
        for pick in (proposal.picks if running else ())
    ]
    parts = [
        _head("Alarmdepesche", incident),
        tag("h2", "Einsatzmittel"),
        _units(rows or [("",) * 7] * _BLANK_ROWS),
    ]
    gaps = (f"ACHTUNG: {gap}" for gap in incident.gaps)
    urgent = (*gaps, pending_text(incident, proposal), missing_text(fleet, proposal)) if running else ()
    parts += [f'<p style="font-size: 12pt"><b>{text(line)}</b></p>' for line in urgent if line]
    parts += [tag("p", line) for line in cautions(fleet, incident, ()) if running]
    if tasks := checklist(fleet, incident, proposal.needs.checklist):
        listed = [(task.text, task.phone, clock(task.done_at)) for task in tasks]
        parts += [tag("h2", "Checkliste"), table(["Aufgabe", "Telefon", "Erledigt"], listed, [55, 33, 12])]
    if running:
        parts += [tag("h2", "Funktext"), tag("p", radio_text(incident, proposal))]
    parts += [tag("h2", "Einsatzmittelkette"), *(tag("p", line) for line in chain_lines(incident.chain)[1:])]
    parts += [tag("p", note) for note in incident.chain.notes]
    return Document(f"Alarmdepesche, {incident.name}, Stand {date_and_time(now)}", "".join(parts))


def diary(incident: Incident | None, entries: Sequence[Entry], now: datetime) -> Document:
    """Of one incident, or without one, of the whole centre."""
    if incident is None:
        rows = [(e.id, date_and_time(e.at), e.incident or "", e.full_text) for e in entries]
        cut = (
            tag("p", "Ältere Einträge stehen in der Excel-Ausgabe.") if entries and entries[0].id > 1 else ""
        )
        html = (
            tag("h1", "Einsatztagebuch")
            + cut
            + table(["Nr.", "Zeit", "Einsatz", "Eintrag"], rows, [7, 21, 9, 63])
        )
        return Document(f"Einsatztagebuch, Stand {date_and_time(now)}", html)
    units = [
        (unit.call_sign, unit.type, unit.station, *map(clock, unit_times(unit))) for unit in incident.units
    ]
    parts = [_head("Einsatztagebuch", incident), tag("h2", "Einsatzmittel") + _units(units) if units else ""]
    listed = [(entry.id, date_and_time(entry.at), entry.full_text) for entry in entries]
    parts += [tag("h2", "Verlauf"), table(["Nr.", "Zeit", "Eintrag"], listed, [7, 21, 72])]
    return Document(f"Einsatztagebuch, {incident.name}, Stand {date_and_time(now)}", "".join(parts))


def _head(title: str, incident: Incident) -> str:
    chain, names = incident.chain, {info.id: info.name for info in builtin_catalogs()}
    times = date_and_time(incident.opened_at)
    times += f", abgeschlossen {date_and_time(incident.closed_at)}" if incident.closed_at else ""
    rows = [
        *((FIELDS[name], getattr(incident, name)) for name in ("zone", *CALLER_FIELDS)),
        ("Eröffnet", times),
        ("Dringlichkeit", URGENCIES[incident.urgency]),
        ("Katalog", f"{names.get(chain.catalog, chain.catalog)}, {chain.edition}"),
    ]
    large = (incident.heading, f"Einsatzort: {incident.location or '_' * 40}")
    return "".join(
        (
            tag("h1", f"{title}: {incident.name}"),
            tag("p", "ÜBUNG: Fahrzeuge und Rufnummern sind erfunden.") if incident.demo else "",
            *(f'<p style="font-size: 15pt"><b>{text(line)}</b></p>' for line in large),
            table([], rows, [16, 84]),
        )
    )


def _units(rows: Sequence[Sequence[str]]) -> str:
    return table(["Funkrufname", "Typ", "Wache", *UNIT_TIMES.values()], rows, [26, 13, 23, 11, 9, 9, 9])
