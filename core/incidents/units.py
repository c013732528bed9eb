"""Vehicles and incidents: alarming, releasing, and FMS status."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from core.errors import UserError
from core.fleet.model import FREE, OUT_OF_SERVICE, SIGNALS, STATUS_NAMES, Fleet, Vehicle, number_text
from core.fleet.proposal import Edits, Missing, Pick, Proposal, propose, shortfall
from core.fleet.storage import load_vehicle
from core.incidents import conflicts, journal
from core.incidents.actions import settle_fields, still_open
from core.incidents.model import Incident
from core.incidents.times import stamp
from core.store import Store

_TIMES = {3: "left_at", 4: "arrived_at", 7: "arrived_at"}


def proposal_for(fleet: Fleet, incident: Incident, edits: Edits | None = None) -> Proposal:
    """Only what is missing beyond the units already sent."""
    edits, bound = edits or Edits(), {unit.vehicle for unit in incident.active}
    edits = replace(edits, added=tuple(one for one in edits.added if one not in bound))
    requests = incident.requests(edits.added)
    return propose(fleet, incident.chain, fleet.find_zone(incident.zone), incident.sent, edits, requests)


def shortfalls(fleet: Fleet, incidents: Iterable[Incident]) -> dict[int, list[Missing]]:
    """By number, the open incidents that have units but not all that their chain asks for."""
    running = (one for one in incidents if one.sent and not one.closed_at)
    found = {one.id: shortfall(fleet, one.chain, one.sent, one.requests()) for one in running}
    return {number: missing for number, missing in found.items() if missing}


def alarm(
    store: Store,
    number: int,
    picks: Sequence[Pick],
    missing: Sequence[object],
    now: datetime,
    called: bool = False,
) -> None:
    """Records the alarm of all picks, or of none.

    A pick holds the vehicle as the dispatcher saw it. One that was busy then is taken from its incident; one
    that has become busy since is refused. If they have been `called` already, that is a conflict instead.
    """
    with store.transaction():
        still_open(store, number)
        settle_fields(store, number, now)
        for pick in picks:
            seen = pick.vehicle
            known = store.query("SELECT 1 FROM vehicles WHERE id = ?", seen.id)
            vehicle = load_vehicle(store, seen.id) if known or not called else None
            unchanged = vehicle and (vehicle.incident, vehicle.status) == (seen.incident, seen.status)
            if vehicle and vehicle.incident != number and (vehicle.available or unchanged):
                if vehicle.incident is not None:
                    _release(store, vehicle, now, done=False)
                    text = f"{vehicle.call_sign} abgezogen zu Einsatz {number_text(number)}"
                    journal.write(store, vehicle.incident, now, text)
                _assign(store, number, replace(pick, vehicle=vehicle), now, bound=True)
            elif vehicle and not called:
                raise UserError(
                    f"„{vehicle.call_sign}“ ist inzwischen {vehicle.state}. "
                    "Nichts wurde eingetragen; prüfen Sie den neuen Vorschlag."
                )
            else:
                _assign(store, number, pick, now, bound=False)
                _contest(store, number, seen, vehicle, now)
        if missing:
            journal.write(store, number, now, "Nicht gedeckt: " + ", ".join(map(str, missing)))


def _assign(store: Store, number: int, pick: Pick, now: datetime, bound: bool) -> None:
    """A vehicle that is not `bound` is on record, but its need stays open."""
    one = pick.vehicle
    reason = pick.reason if bound else f"KONFLIKT, zählt nicht: {pick.reason}"
    row = (number, one.id, one.call_sign, one.type, one.station, reason, stamp(now))
    columns = "incident, vehicle, call_sign, type, station, reason, alarmed_at, released_at, counts"
    with store.transaction() as db:
        sql = f"INSERT INTO assignments ({columns}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)"
        db.execute(sql, (*row, None if bound else stamp(now), bound))
        journal.write(store, number, now, f"Alarmiert: {one.call_sign} ({one.type}), {pick.reason}")


def _contest(store: Store, number: int, seen: Vehicle, vehicle: Vehicle | None, now: datetime) -> None:
    text = (
        f"{seen.call_sign} wurde von {store.author} zu Einsatz {number_text(number)} alarmiert, ist aber "
        f"{vehicle.state if vehicle else 'gelöscht'}. Klären Sie über Funk, wohin es fährt."
    )
    for incident in sorted({number, (vehicle and vehicle.incident) or number}):
        conflicts.record(store, incident, f"vehicle {seen.id} {number}", text, now)


def withdraw(store: Store, number: int, vehicle_id: int, now: datetime) -> None:
    """Takes a vehicle off its incident. Its need is open again."""
    with store.transaction():
        vehicle = load_vehicle(store, vehicle_id)
        if vehicle.incident != number:
            raise UserError(f"„{vehicle.call_sign}“ gehört nicht mehr zu Einsatz {number_text(number)}.")
        _release(store, vehicle, now, done=False)
        journal.write(store, number, now, f"{vehicle.call_sign} aus dem Einsatz genommen")


def set_status(store: Store, vehicle_id: int, status: int | None, now: datetime, late: bool = False) -> str:
    """Returns the journal's line. None answers a request to speak; 1, 2 and 6 end the vehicle's incident.

    A status that comes `late` is on record, but undoes neither a newer status nor a newer alarm.
    """
    with store.transaction() as db:
        vehicle = load_vehicle(store, vehicle_id)
        if status is None:
            if vehicle.signal is None:
                raise UserError(f"„{vehicle.call_sign}“ hat keinen offenen Sprechwunsch.")
            text = f"{vehicle.call_sign}: {STATUS_NAMES[vehicle.signal]} erledigt"
        else:
            text = f"{vehicle.call_sign}: Status {status}, {STATUS_NAMES[status]}"
        if status is None or status in SIGNALS:
            db.execute("UPDATE vehicles SET signal = ? WHERE id = ?", (status, vehicle_id))
        elif late and _overtaken(store, vehicle, status, now):
            text += "; nachgetragen und inzwischen überholt"
        else:
            db.execute(
                "UPDATE vehicles SET status = ?, status_at = ? WHERE id = ?", (status, stamp(now), vehicle_id)
            )
            if vehicle.incident is not None:
                text += _advance(store, vehicle, status, now)
        journal.write(store, vehicle.incident, now, text)
        return text


def _overtaken(store: Store, vehicle: Vehicle, status: int, at: datetime) -> bool:
    """The time out or on scene is kept all the same, if it belongs to the vehicle's present incident."""
    current = "vehicle = ? AND released_at IS NULL AND alarmed_at"
    if store.query(f"SELECT 1 FROM assignments WHERE {current} > ?", vehicle.id, stamp(at)):
        return status != OUT_OF_SERVICE or bool(vehicle.status_at and vehicle.status_at > at)
    if vehicle.status_at is None or vehicle.status_at <= at:
        return False
    if column := _TIMES.get(status):
        with store.transaction() as db:
            sql = f"UPDATE assignments SET {column} = coalesce({column}, ?) WHERE {current} <= ?"
            db.execute(sql, (stamp(at), vehicle.id, stamp(at)))
    return True


def _advance(store: Store, vehicle: Vehicle, status: int, now: datetime) -> str:
    current = "vehicle = ? AND released_at IS NULL"
    with store.transaction() as db:
        if column := _TIMES.get(status):
            sql = f"UPDATE assignments SET {column} = coalesce({column}, ?) WHERE {current}"
            db.execute(sql, (stamp(now), vehicle.id))
        if status not in (*FREE, OUT_OF_SERVICE):
            return ""
        (arrived,) = db.execute(
            f"SELECT arrived_at FROM assignments WHERE {current}", (vehicle.id,)
        ).fetchone()
        done = status in FREE and bool(arrived)
        _release(store, vehicle, now, done)
    return f"; aus Einsatz {number_text(vehicle.incident or 0)} entlassen" + (
        "" if done else ", Bedarf wieder offen"
    )


def _release(store: Store, vehicle: Vehicle, now: datetime, done: bool) -> None:
    with store.transaction() as db:
        sql = "UPDATE assignments SET released_at = ?, counts = ? WHERE vehicle = ? AND released_at IS NULL"
        db.execute(sql, (stamp(now), done, vehicle.id))
