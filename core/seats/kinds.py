"""The steps of Einsätze, and how their arguments are taken from what is shown. See context.py."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any

from core.call.state import call_from_record, call_record
from core.chain.record import chain_from_record, chain_record
from core.errors import UserError
from core.fleet.model import Vehicle, number_text
from core.fleet.proposal import Pick
from core.fleet.storage import load_vehicle
from core.incidents import actions, conflicts, jobs, journal, merging, revision, units
from core.incidents import status as statuses
from core.incidents.model import FIELDS, Incident
from core.incidents.storage import number_of
from core.incidents.times import clock, moment, stamp
from core.incidents.whereabouts import place_from_record, place_record
from core.seats.context import Context, kind, unless_catalog_gone
from core.store import Store

_PLAIN = ("urgency", "gaps", "asked_after", "demo", *FIELDS)


def incident_record(draft: Incident) -> dict[str, Any]:
    plain = {name: getattr(draft, name) for name in _PLAIN}
    plain |= {"place": place_record(draft.place), "at": draft.planned_for and stamp(draft.planned_for)}
    return plain | {"chain": chain_record(draft.chain), "call": call_record(draft.call)}


def incident_of(record: dict[str, Any], at: datetime) -> Incident:
    fields: dict[str, Any] = {name: tuple(v) if isinstance(v := record[name], list) else v for name in _PLAIN}
    fields |= {"place": place_from_record(record.get("place", {})), "planned_for": moment(record.get("at"))}
    return Incident(0, at, chain_from_record(record["chain"]), call_from_record(record["call"]), **fields)


def alarm_arguments(
    view: Store, incident: Incident, picks: Sequence[Pick], missing: Sequence[object]
) -> dict[str, Any]:
    seen = [(pick.vehicle, pick.reason) for pick in picks]
    return {
        "picks": [
            [v.id, v.call_sign, v.type, v.station, v.status, _ref(view, v.incident), why] for v, why in seen
        ],
        "missing": list(map(str, missing)),
        "shown": incident.heading,
        "typed": ", ".join(vehicle.call_sign for vehicle, _ in seen),
    }


def status_arguments(
    view: Store, vehicle: Vehicle, status: int | None, at: datetime | None = None
) -> dict[str, Any]:
    """`at` back-dates it."""
    typed = f"{vehicle.call_sign} {'j' if status is None else status} {clock(at)}".strip()
    shown = _status_seen(view, vehicle)
    return {"vehicle": vehicle.id, "status": status, "shown": shown, "typed": typed, "at": at and stamp(at)}


def _status_seen(store: Store, vehicle: Vehicle) -> list[Any]:
    return [vehicle.status, str(vehicle.status_at), _ref(store, vehicle.incident)]


def _ref(store: Store, number: int | None) -> int | None:
    rows = store.query("SELECT ref FROM incidents WHERE id = ?", number) if number else []
    return rows[0][0] if rows else None


@kind("Neuer Einsatz")
def open_incident(on: Context, record: dict[str, Any]) -> None:
    assert on.ref is not None
    draft = replace(incident_of(record, on.at), id=on.ref if on.preview else 0, ref=on.ref)
    number = actions.open_incident(on.store, draft, on.at)
    if on.late:
        journal.write(on.store, number, on.at, f"Vorläufige Nummer war {number_text(on.ref)}")


@kind("Eingabe")
def edit_field(on: Context, name: str, typed: str, shown: str) -> None:
    """The text that is being typed stands. One that it replaces unseen is kept as a conflict."""
    incident, label = on.incident(), FIELDS[name]
    value, found = actions.checked_field(name, typed), getattr(incident, name)
    if incident.closed_at:
        text = f"Der Einsatz war schon abgeschlossen. Nicht übernommen von {on.store.author}: {label}"
        conflicts.record(on.store, incident.id, name, text, on.at, value, name)
        return
    if found not in (shown.strip(), value):
        text = f"{label}: zwei Eingaben. Es gilt die von {on.store.author}. Die andere war"
        conflicts.record(on.store, incident.id, name, text + " leer" * (not found), on.at, found, name)
    actions.save_field(on.store, incident.id, name, value)
    if name == "zone":
        with unless_catalog_gone():
            revision.replan(on.store, on.catalog(), incident, on.at)


@kind("Eingabe")
def finish_fields(on: Context) -> None:
    if not on.incident().closed_at:
        actions.settle_fields(on.store, on.number, on.at)
        with unless_catalog_gone():
            revision.reread(on.store, on.catalog(), on.number, on.at)


@kind("Dringlichkeit")
def set_urgency(on: Context, urgency: int, shown: int) -> None:
    if on.incident().urgency < min(shown, urgency):
        raise UserError("Ein anderer Platz hat den Einsatz inzwischen dringender eingestuft.")
    actions.set_urgency(on.store, on.number, urgency, on.at)


@kind("Haken in der Checkliste")
def tick(on: Context, name: str, done: bool) -> None:
    actions.tick(on.store, on.number, name, done, on.at)


@kind("Alarmierung")
def alarm(
    on: Context, picks: list[list[Any]], missing: list[str], shown: str, typed: str, called: bool = False
) -> None:
    """`shown` is the keyword that was read out. With `called`, a conflict is accepted from the start."""
    incident, called = on.incident(), called or not on.fresh
    if called and incident.closed_at:
        actions.reopen(on.store, incident.id, on.at)
        text = (
            f"Der Einsatz war abgeschlossen, aber {on.store.author} hat dazu alarmiert. Er ist wieder offen."
        )
        conflicts.record(on.store, incident.id, "closed", text, on.at)
    if incident.heading != shown:
        text = f"{on.store.author} hat mit dem Stichwort {shown} alarmiert. Es gilt aber {incident.heading}."
        conflicts.record(on.store, incident.id, "keyword", text, on.at)
    seen = []
    for key, call_sign, type_, station, status, ref, reason in picks:
        rows = on.store.query("SELECT id FROM incidents WHERE ref = ?", ref) if ref else []
        vehicle = Vehicle(call_sign, type_, station, status, incident=rows[0][0] if rows else None, id=key)
        seen.append(Pick(vehicle, reason))
    units.alarm(on.store, incident.id, seen, missing, on.at, called)


@kind("Fahrzeug herausnehmen")
def withdraw(on: Context, vehicle: int) -> None:
    units.withdraw(on.store, on.number, vehicle, on.at)


@kind("Status")
def set_status(
    on: Context, vehicle: int, status: int | None, shown: list[Any], typed: str, at: str | None = None
) -> str:
    late = _status_seen(on.store, load_vehicle(on.store, vehicle)) != shown
    return statuses.set_status(on.store, vehicle, status, on.at, late, moment(at))


@kind("Status zurücknehmen")
def undo_status(on: Context, vehicle: int, shown: list[str]) -> str:
    return statuses.undo(on.store, vehicle, shown, on.at)


@kind("Zusammenführen")
def merge(on: Context, into: int) -> str:
    """`into` is a ref. If that incident has been merged meanwhile, this one follows it."""
    target = number_of(on.store, into)
    return merging.merge(on.library, on.number, merging.successor(on.store, target), on.at)


@kind("Vormerken")
def plan_job(on: Context, vehicle: int) -> str:
    return jobs.plan(on.store, on.number, vehicle, on.at)


@kind("Vormerkung streichen")
def unplan_job(on: Context, vehicle: int) -> None:
    jobs.unplan(on.store, on.number, vehicle, on.at)


@kind("Vormerkung verschieben")
def move_job(on: Context, vehicle: int, by: int) -> None:
    jobs.move(on.store, on.number, vehicle, by, on.at)


@kind("Übergabe an eine Befehlsstelle")
def delegate(on: Context, typed: str, shown: str) -> None:
    if (post := on.incident().post) not in (shown, typed, ""):
        raise UserError(f"Der Einsatz ist inzwischen an die Befehlsstelle {post} übergeben.")
    jobs.delegate(on.store, on.number, typed, on.at)


@kind("Nachtrag im Einsatzleitsystem")
def hand_back(on: Context, typed: str, entered: bool, shown: str) -> str:
    if (found := on.incident().main_number) not in (shown, typed, ""):
        raise UserError(f"Ein anderer Platz hat inzwischen die Nummer {found} eingetragen.")
    return actions.hand_back(on.store, on.number, typed, entered, on.at)


@kind("Änderung der Kette")
def revise(on: Context, how: str, details: list[Any], shown: str, typed: str = "") -> str:
    """Two seats that raise the same level raise it once."""
    if (heading := on.incident().heading) != shown:
        raise UserError(f"Gezeigt war {shown}, inzwischen gilt {heading}.")
    revision.REVISIONS[how](on.store, on.catalog(), on.number, *details, on.at)
    return f"Einsatz {number_text(on.number)}: Es gilt {on.incident().heading}."


@kind("Eintrag")
def note(on: Context, typed: str, unsent: bool = False, dictated: bool = False) -> None:
    if unsent:
        actions.keep_unsent(on.store, on.number, typed, on.at, dictated)
    else:
        journal.note(on.store, on.number if on.ref else None, typed, on.at, dictated)
    if on.ref and (into := merging.successor(on.store, on.number)) != on.number:
        text = f"Aus Einsatz {number_text(on.number)}" + ", nicht abgeschickter Eintrag" * unsent
        journal.write(on.store, into, on.at, text + ", diktiert" * dictated, typed.strip(), journal.NOTE)


@kind("Berichtigung")
def correct(on: Context, entry: int, typed: str, shown: list[str]) -> None:
    """`shown` is the entry's time and seat: before it is handed over, its number can still change."""
    with suppress(IndexError):
        at, seat = on.store.query("SELECT at, seat FROM journal WHERE id = ?", entry)[0]
        if [at, seat] != shown:
            raise UserError(f"Nr. {entry} ist inzwischen ein anderer Eintrag.")
    journal.correct(on.store, entry, typed, on.at)


@kind("Abschluss")
def close(on: Context, typed: str, shown: dict[str, Any]) -> None:
    incident = on.incident()
    if further := [unit.call_sign for unit in incident.active if unit.vehicle not in shown["units"]]:
        raise UserError(f"Inzwischen alarmiert: {', '.join(further)}. Der Einsatz bleibt offen.")
    if incident.heading != shown["heading"]:
        raise UserError(f"Inzwischen gilt {incident.heading}. Der Einsatz bleibt offen.")
    actions.close(on.store, incident.id, typed, on.at)


@kind("Wieder öffnen")
def reopen(on: Context) -> None:
    actions.reopen(on.store, on.number, on.at)


@kind("Konflikt klären")
def settle_conflict(on: Context, subject: str, shown: str) -> None:
    conflicts.settle(on.store, on.number, subject, shown, on.at)
