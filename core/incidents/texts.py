"""An incident in words: for the screen, the radio and the checklist."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from core.fleet.model import Fleet, number_text
from core.fleet.names import in_one_breath
from core.fleet.needs import Check
from core.fleet.proposal import Proposal
from core.incidents.callers import without_numbers
from core.incidents.model import TELL_NEWS, TELL_PLACE, Assignment, Incident, gap_task
from core.incidents.place_texts import order_cautions, spoken_place
from core.incidents.times import clock, date_and_time

BY_HAND = "Meldebild schlägt vor und protokolliert. Alarmiert wird über Funk oder Telefon."
UNIT_TIMES = {"alarmed_at": "Alarmiert", "left_at": "Aus (3)", "arrived_at": "An (4)", "released_at": "Frei"}
_TASKS = {"alarm": "alarmieren", "inform": "informieren", "equipment": "mitführen lassen"}
_LEADS = {TELL_PLACE: "Neuer Einsatzort", TELL_NEWS: "Nachmeldung"}
_GIST, _NAMED_SINGLY = 70, 6
_SHOWN_DUPLICATES, _SHOWN_SPARE = 2, 3


@dataclass(frozen=True)
class Task:
    name: str
    text: str
    phone: str
    done_at: datetime | None


def checklist(fleet: Fleet, incident: Incident, checks: Iterable[Check]) -> list[Task]:
    """What the units must be told, people and offices, equipment unknown to the fleet, then the warnings."""
    tasks = [Task(name, name, "", incident.checked.get(name)) for name in incident.tasks]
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
    text = f"{'FEHLT' if fleet.vehicles else 'Ohne Fuhrpark, bitte selbst einteilen'}: {listed}"
    return "\n".join(filter(None, (text, spare_text(proposal))))


def spare_text(proposal: Proposal) -> str:
    if not (spare := proposal.spare):
        return ""
    named = (
        f"{v.call_sign} ({v.type}, Einsatz {number_text(v.incident or 0)})" for v in spare[:_SHOWN_SPARE]
    )
    more = len(spare) - _SHOWN_SPARE
    rest = "" if more < 1 else " und ein weiteres" if more == 1 else f" und {more} weitere"
    return f"In Einsätzen, die warten können: {', '.join(named)}{rest}"


def handed_back_text(incident: Incident) -> str:
    number = f"Nummer {incident.main_number}" * bool(incident.main_number)
    mark = f"nachgetragen {clock(incident.handed_back_at, '%d.%m. %H:%M')}" * bool(incident.handed_back_at)
    return ", ".join(filter(None, (number, mark)))


def arrangements(incident: Incident) -> list[str]:
    """Who is to work the incident off later, or elsewhere."""
    planned = ", ".join(f"{job.call_sign} ({job.place}. Folgeauftrag)" for job in incident.planned)
    post = f"An Befehlsstelle {incident.post} übergeben." * bool(incident.post)
    return list(filter(None, (post, planned and f"Vorgemerkt für {planned}.")))


def duplicates_text(found: Sequence[tuple[Incident, str]]) -> str:
    return "\n".join(
        f"Doppelmeldung? {other.name}, {other.chain.code}, {other.location[:60] or 'ohne Ort'}: {reason}."
        for other, reason in found[:_SHOWN_DUPLICATES]
    )


def cautions(fleet: Fleet, incident: Incident, unsaved: bool = False) -> Iterator[str]:
    """What the dispatcher should know before relying on the proposal."""
    if handed_back := handed_back_text(incident):
        yield f"Einsatzleitsystem: {handed_back}."
    if incident.merged_into:
        yield f"Doppelmeldung, weitergeführt in Einsatz {number_text(incident.merged_into)}."
    if incident.closed_at:
        yield (
            f"Abgeschlossen {date_and_time(incident.closed_at)}."
            + " Anruferdaten gelöscht." * incident.erased
        )
        return
    if unsaved:
        yield "NICHT GESPEICHERT: Die gedruckte Alarmdepesche ist der einzige Nachweis."
    yield from (f"Noch offen: {task}." for task in incident.open_tasks)
    yield from arrangements(incident)
    yield from order_cautions(fleet, incident)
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
        called = _named([pick.vehicle.call_sign for pick in proposal.picks])
        return f"{f'Nachforderung {names}' if names else 'Nachalarm'} noch nicht alarmiert: {called}"
    if names and not proposal.missing:
        return (
            f"Nachforderung {names}: Die alarmierten Kräfte reichen rechnerisch. Wählen Sie weitere selbst."
        )
    return ""


def gist(incident: Incident) -> str:
    """One line by which to tell it from others in a list."""
    zone = "" if incident.zone in incident.location else incident.zone
    place = ", ".join(filter(None, (incident.location[:80] or "ohne Ort", zone)))
    told = textwrap.shorten(incident.report, _GIST, placeholder=" …") or incident.chain.title
    return f"{incident.chain.code} · {place} · {told}"


def unit_stage(unit: Assignment) -> str:
    """Its latest step, with the time."""
    steps = zip(("Alarm", "aus", "an", "frei"), unit_clocks(unit), strict=True)
    return [f"{name} {at}" for name, at in steps if at][-1]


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


def untold(incident: Incident) -> str:
    """What the units have not been told yet, as a radio call begins it."""
    return next(
        (lead for task, lead in _LEADS.items() if incident.active and task in incident.open_tasks), ""
    )


def radio_text(incident: Incident, proposal: Proposal | None, grouped: bool = False) -> str:
    """For the vehicles about to be alarmed, else for all that must be told news, else for those alarmed last.

    It leaves out the caller. Where room is short, many call signs are `grouped`.
    """

    called, at = [unit.call_sign for unit in incident.active], None
    if proposal and proposal.picks:
        lead, called = (
            "Nachalarm" if called else "Einsatz",
            [pick.vehicle.call_sign for pick in proposal.picks],
        )
    elif not (lead := untold(incident)):
        at = incident.active[-1].alarmed_at if called else None
        last = [unit.call_sign for unit in incident.active if unit.alarmed_at == at]
        lead, called = "Einsatz" if last == called else "Nachalarm", last
    # Never cut: the latest news, such as that of a merged call, stands at its end.
    report = without_numbers(" ".join(incident.report.split()), incident.phone)
    parts = [
        "Übung" if incident.demo or incident.exercise else "",
        lead + f" für {_named(called) if grouped else ', '.join(called)}" * bool(called),
        f"Stichwort {incident.heading}",
        spoken_place(incident),
        report,
        f"{'Einsatznummer' if incident.saved else 'Vorläufige Nummer'} {number_text(incident.id)}"
        if incident.id
        else "",
        f"Alarmzeit {clock(at)}" if at else "",
    ]
    spoken = filter(None, (part.rstrip(" .,;:") for part in parts))
    return " ".join(part[0].upper() + part[1:] + "." * (part[-1] not in "!?…") for part in spoken)


def _named(call_signs: Sequence[str]) -> str:
    return in_one_breath(call_signs) if len(call_signs) > _NAMED_SINGLY else ", ".join(call_signs)


def unit_times(unit: Assignment) -> list[datetime | None]:
    return [getattr(unit, key) for key in UNIT_TIMES]


def unit_clocks(unit: Assignment) -> list[str]:
    return [clock(getattr(unit, key)) + " nachgetr." * (key in unit.back_dated) for key in UNIT_TIMES]
