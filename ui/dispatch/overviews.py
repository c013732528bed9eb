"""Many incidents on paper: the hand-over sheet, and a batch for a command post or a vehicle."""

from collections.abc import Mapping, Sequence

from core.fleet.model import STATUS_NAMES, Fleet, number_text
from core.fleet.needs import needs_of
from core.fleet.proposal import Missing
from core.incidents import jobs
from core.incidents.journal import Entry
from core.incidents.model import URGENCIES, Incident
from core.incidents.place_texts import doubt_text, object_lines
from core.incidents.texts import arrangements, checklist, unit_stage
from core.incidents.times import clock
from ui.shell.printing import Document, table, tag

_DAY_AND_TIME = "%d.%m. %H:%M"


def handover_sheet(
    fleet: Fleet,
    incidents: Sequence[Incident],
    shortfalls: Mapping[int, Sequence[Missing]],
    notes: Mapping[int, Entry],
    stand: str,
) -> Document:
    """`notes` has each incident's latest free entry. A closed incident is listed while it has a conflict."""
    listed = [one for one in incidents if not one.closed_at or one.conflicts]
    listed.sort(key=lambda one: (one.urgency, not one.waiting, one.opened_at))
    rows = [
        (
            _lines(number_text(one.id), clock(one.opened_at, _DAY_AND_TIME)),
            f"{URGENCIES[one.urgency]},\n{one.stage}",
            _lines(one.heading, _place(one), one.report, _note(notes.get(one.id))),
            _lines(*(f"{unit.call_sign}, {unit_stage(unit)}" for unit in one.active), *arrangements(one)),
            _lines(*_undone(fleet, one, shortfalls.get(one.id, ()))),
        )
        for one in listed
    ]
    running = [one for one in listed if not one.closed_at]
    free = [one.call_sign for one in fleet.vehicles if one.available]
    counts = (
        f"Offene Einsätze: {len(running)}, davon wartend: {sum(one.waiting for one in running)}, "
        f"mit Lebensgefahr: {sum(one.urgency == 1 for one in running)}. "
        f"Freie Fahrzeuge: {len(free)} von {len(fleet.vehicles)}."
    )
    heads = ["Nr., eröffnet", "Stand", "Einsatz", "Einsatzmittel", "Offene Aufgaben"]
    parts = [
        *(tag("h1", "Übergabe"), _exercise(listed), tag("p", stand), tag("p", counts)),
        tag("p", f"\nÜbergeben: {'_' * 30}   Übernommen: {'_' * 30}   Uhrzeit: {'_' * 10}"),
        tag("h2", "Einsätze und Aufgaben"),
        table(heads, rows, [10, 11, 31, 23, 25]) if rows else tag("p", "Kein offener Einsatz."),
        *(
            tag("h2", "Fahrzeuge"),
            _vehicles(fleet, running),
            tag("p", f"Frei: {', '.join(free) or 'keines'}"),
        ),
    ]
    return Document(f"Übergabe, {stand}", "".join(parts), landscape=True)


def batch(title: str, incidents: Sequence[Incident], stand: str) -> Document:
    """With room to write down who went and when it was done."""
    rows = [
        (
            _lines(number_text(one.id), clock(one.opened_at, _DAY_AND_TIME)),
            URGENCIES[one.urgency],
            _lines(_place(one), one.caller, one.phone),
            _lines(one.heading, one.report, *(f"ACHTUNG: {gap}" for gap in one.gaps)),
            _lines(*(unit.call_sign for unit in one.active)),
            "",
        )
        for one in incidents
    ]
    heads = ["Nr., eröffnet", "Dringlichkeit", "Einsatzort, Anrufer", "Meldung", "Fahrzeug", "Erledigt, Zeit"]
    parts = [tag("h1", title), _exercise(incidents), tag("p", f"Einsätze: {len(incidents)}. {stand}")]
    return Document(f"{title}, {stand}", "".join(parts) + table(heads, rows, [10, 11, 22, 30, 15, 12]), True)


def _vehicles(fleet: Fleet, incidents: Sequence[Incident]) -> str:
    """Those that are not free, ask to speak, or have next jobs."""
    following: dict[int, list[str]] = {}
    for job, incident in jobs.lists(incidents):
        following.setdefault(job.vehicle, []).append(number_text(incident.id))
    rows = [
        (
            one.call_sign,
            one.type,
            one.state + ("" if one.signal is None else f"; {STATUS_NAMES[one.signal]} offen"),
            clock(one.status_at, _DAY_AND_TIME),
            ", ".join(following.get(one.id, ())),
        )
        for one in fleet.vehicles
        if not one.available or one.signal is not None or one.id in following
    ]
    heads = ["Funkrufname", "Typ", "Stand", "Letzter Status", "Folgeaufträge"]
    return table(heads, rows, [22, 13, 35, 13, 17]) if rows else ""


def _undone(fleet: Fleet, incident: Incident, missing: Sequence[Missing]) -> list[str]:
    lines = [f"KONFLIKT: {conflict.text}" for conflict in incident.conflicts]
    if incident.closed_at:
        return lines
    lines += ["Noch nicht alarmiert"] * incident.waiting
    lines += [f"Es fehlt: {', '.join(map(str, missing))}"] * bool(missing)
    checks = needs_of(incident.chain, fleet.roles, incident.requests()).checklist
    return lines + [f"[ ] {task.text}" for task in checklist(fleet, incident, checks) if not task.done_at]


def _place(incident: Incident) -> str:
    zone = "" if incident.zone in incident.location else incident.zone
    place = ", ".join(filter(None, (incident.location or "Einsatzort fehlt", zone)))
    return _lines(place, doubt_text(incident), *object_lines(incident)[:2])


def _note(entry: Entry | None) -> str:
    return f"Zuletzt {clock(entry.at)}: {entry.full_text}" if entry else ""


def _exercise(incidents: Sequence[Incident]) -> str:
    return tag("p", "ÜBUNG: Fahrzeuge und Rufnummern sind erfunden.") * any(one.demo for one in incidents)


def _lines(*lines: str) -> str:
    return "\n".join(filter(None, lines))
