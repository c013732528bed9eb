"""An incident in words: for the screen, the radio and the checklist."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime

from core.fleet.model import Fleet, number_text
from core.fleet.needs import Check
from core.fleet.proposal import Proposal
from core.incidents.intake import likely_duplicates
from core.incidents.model import Assignment, Incident, gap_task
from core.incidents.times import clock, date_and_time

BY_HAND = "Meldebild schlägt vor und protokolliert. Alarmiert wird über Funk oder Telefon."
UNIT_TIMES = {"alarmed_at": "Alarmiert", "left_at": "Aus (3)", "arrived_at": "An (4)", "released_at": "Frei"}
_TASKS = {"alarm": "alarmieren", "inform": "informieren", "equipment": "mitführen lassen"}
_SPOKEN_REPORT = 200
_SHOWN_DUPLICATES = 2


@dataclass(frozen=True)
class Task:
    name: str
    text: str
    phone: str
    done_at: datetime | None


def checklist(fleet: Fleet, incident: Incident, checks: Iterable[Check]) -> list[Task]:
    """People and offices, then equipment that the fleet says nothing about, then the warnings."""
    tasks = []
    for check in sorted(checks, key=lambda check: list(_TASKS).index(check.kind)):
        offices = filter(None, map(fleet.office, dict.fromkeys((*check.names, check.title))))
        phone = " / ".join(f"{o.phone} ({o.note})" if o.note else o.phone for o in offices)
        # An office that was only informed must be called again when a higher level alarms it.
        name = f"{check.label} {_TASKS[check.kind]}"
        text = name + (f" ({check.detail})" if check.detail else "")
        tasks.append(Task(name, text, phone, incident.checked.get(name)))
    return tasks + [Task(name, name, "", incident.checked.get(name)) for name in map(gap_task, incident.gaps)]


def missing_text(fleet: Fleet, proposal: Proposal) -> str:
    if not proposal.missing:
        return ""
    listed = ", ".join(str(missing) for missing in proposal.missing)
    return f"{'FEHLT' if fleet.vehicles else 'Ohne Fuhrpark, bitte selbst einteilen'}: {listed}"


def cautions(
    fleet: Fleet, incident: Incident, others: Iterable[Incident], unsaved: bool = False
) -> Iterator[str]:
    """What the dispatcher should know before relying on the proposal."""
    if incident.closed_at:
        yield (
            f"Abgeschlossen {date_and_time(incident.closed_at)}."
            + " Anruferdaten gelöscht." * incident.erased
        )
        return
    if unsaved:
        yield "NICHT GESPEICHERT: Die gedruckte Alarmdepesche ist der einzige Nachweis."
    for other, reason in likely_duplicates(incident, others)[:_SHOWN_DUPLICATES]:
        place = other.location[:60] or "ohne Ort"
        yield f"Doppelmeldung? {other.name}, {other.chain.code}, {place}: {reason}."
    if fleet.vehicles and not fleet.find_zone(incident.zone):
        yield "Kein Bereich gewählt: Der Vorschlag nimmt nicht die nächsten Wachen."
    if not any(item.status == "alarm" for item in incident.chain.items):
        yield "Der Katalog nennt dazu keine Einsatzmittel. Wählen Sie die Fahrzeuge selbst."


def pending_text(incident: Incident, proposal: Proposal) -> str:
    """What still has to go out to an incident that has units already."""
    if incident.closed_at or not incident.sent:
        return ""
    asked = zip(incident.chain.added, incident.asked_after, strict=False)
    listed = {name for check in proposal.needs.checklist for name in check.names}
    names = ", ".join(name for name, after in asked if after == len(incident.units) and name not in listed)
    if proposal.picks:
        called = ", ".join(pick.vehicle.call_sign for pick in proposal.picks)
        return f"{f'Nachforderung {names}' if names else 'Nachalarm'} noch nicht alarmiert: {called}"
    if names and not proposal.missing:
        return (
            f"Nachforderung {names}: Die alarmierten Kräfte reichen rechnerisch. Wählen Sie weitere selbst."
        )
    return ""


def unit_stage(unit: Assignment) -> str:
    """Its latest step, with the time."""
    steps = zip(("Alarm", "aus", "an", "frei"), unit_times(unit), strict=True)
    return [f"{name} {clock(at)}" for name, at in steps if at][-1]


def closing_text(incident: Incident, tasks: Iterable[Task]) -> str:
    """What the dispatcher should know before closing."""
    bound = ", ".join(unit.call_sign for unit in incident.active)
    undone = ", ".join(task.name for task in tasks if not task.done_at)
    lines = (
        incident.heading,
        bound and f"Noch im Einsatz, wird entlassen: {bound}",
        "" if incident.units else "Es wurde kein Fahrzeug alarmiert.",
        undone and f"Nicht abgehakt: {undone}",
    )
    return "\n".join(filter(None, lines))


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
        f"{'Einsatznummer' if incident.saved else 'Vorläufige Nummer'} {number_text(incident.id)}"
        if incident.id
        else "",
        f"Alarmzeit {clock(at)}" if at else "",
    ]
    return " ".join(f"{part[0].upper()}{part[1:].rstrip('.')}." for part in parts if part)


def unit_times(unit: Assignment) -> list[datetime | None]:
    return [getattr(unit, key) for key in UNIT_TIMES]
