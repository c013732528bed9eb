"""Work that waits its turn: a vehicle's list of next jobs, and incidents left to a local command post."""

from collections.abc import Iterable
from datetime import datetime

from core.errors import UserError
from core.fleet.model import number_text
from core.fleet.names import checked_name
from core.fleet.storage import load_vehicle
from core.incidents import journal
from core.incidents.model import Incident, NextJob
from core.incidents.storage import load_incident, still_open
from core.store import Store


def plan(store: Store, number: int, vehicle_id: int, now: datetime) -> str:
    """Puts the incident at the end of the vehicle's list. That binds neither of them."""
    with store.transaction() as db:
        incident, vehicle = still_open(store, number), load_vehicle(store, vehicle_id)
        listed = _list(store, vehicle_id)
        if vehicle.incident == number:
            raise UserError(f"„{vehicle.call_sign}“ ist schon in diesem Einsatz.")
        if number in listed:
            raise UserError(f"{incident.name} ist für „{vehicle.call_sign}“ schon vorgemerkt.")
        row = (number, vehicle_id, vehicle.call_sign, len(listed) + 1)
        db.execute("INSERT INTO next_jobs VALUES (?, ?, ?, ?)", row)
        text = f"Vorgemerkt für {vehicle.call_sign} als {len(listed) + 1}. Folgeauftrag"
        journal.write(store, number, now, text)
        return f"{incident.name}: {text}."


def unplan(store: Store, number: int, vehicle_id: int, now: datetime) -> None:
    with store.transaction():
        job = _job(store, number, vehicle_id)
        strike(store, number, vehicle_id)
        journal.write(store, number, now, f"Nicht mehr vorgemerkt für {job.call_sign}")


def move(store: Store, number: int, vehicle_id: int, by: int, now: datetime) -> None:
    with store.transaction():
        job, listed = _job(store, number, vehicle_id), _list(store, vehicle_id)
        place = min(max(job.place + by, 1), len(listed))
        if place != job.place:
            listed.insert(place - 1, listed.pop(job.place - 1))
            _number(store, vehicle_id, listed)
            journal.write(store, number, now, f"Vorgemerkt für {job.call_sign} als {place}. Folgeauftrag")


def strike(store: Store, number: int, vehicle_id: int | None = None) -> None:
    """Takes the incident off that vehicle's list, or off all lists."""
    with store.transaction() as db:
        for (vehicle,) in store.query("SELECT vehicle FROM next_jobs WHERE incident = ?", number):
            if vehicle_id in (None, vehicle):
                db.execute("DELETE FROM next_jobs WHERE incident = ? AND vehicle = ?", (number, vehicle))
                _number(store, vehicle, _list(store, vehicle))


def transfer(store: Store, number: int, into: int) -> None:
    """`into` takes the place of `number` with each vehicle that does not have it yet."""
    target = load_incident(store, into)
    has_it = {job.vehicle for job in target.planned} | {unit.vehicle for unit in target.active}
    with store.transaction() as db:
        for job in load_incident(store, number).planned:
            if job.vehicle not in has_it:
                db.execute("DELETE FROM next_jobs WHERE incident = ? AND vehicle = ?", (number, job.vehicle))
                row = (into, job.vehicle, job.call_sign, job.place)
                db.execute("INSERT INTO next_jobs VALUES (?, ?, ?, ?)", row)
    for unit in target.active:
        strike(store, into, unit.vehicle)


def next_text(store: Store, vehicle_id: int) -> str:
    """For the moment at which the vehicle reports free."""
    listed = _list(store, vehicle_id)
    return f"Nächster Auftrag: Einsatz {number_text(listed[0])}" if listed else ""


def lists(incidents: Iterable[Incident]) -> list[tuple[NextJob, Incident]]:
    """All next jobs, by vehicle and in their order."""
    found = ((job, incident) for incident in incidents for job in incident.planned)
    return sorted(found, key=lambda pair: (pair[0].call_sign, pair[0].vehicle, pair[0].place))


def delegate(store: Store, number: int, post: str, now: datetime) -> None:
    """Without a `post`, the centre takes the incident back."""
    post = checked_name("Die Befehlsstelle", post) if post else ""
    with store.transaction() as db:
        if (before := still_open(store, number).post) != post:
            db.execute("UPDATE incidents SET post = ? WHERE id = ?", (post, number))
            text = (
                f"An Befehlsstelle {post} übergeben" if post else f"Von Befehlsstelle {before} zurückgeholt"
            )
            journal.write(store, number, now, text)


def _job(store: Store, number: int, vehicle_id: int) -> NextJob:
    incident = load_incident(store, number)
    job = next((one for one in incident.planned if one.vehicle == vehicle_id), None)
    if job is None:
        raise UserError(f"{incident.name} ist für dieses Fahrzeug nicht mehr vorgemerkt.")
    return job


def _list(store: Store, vehicle_id: int) -> list[int]:
    sql = "SELECT incident FROM next_jobs WHERE vehicle = ? ORDER BY place"
    return [number for (number,) in store.query(sql, vehicle_id)]


def _number(store: Store, vehicle_id: int, listed: list[int]) -> None:
    with store.transaction() as db:
        for place, number in enumerate(listed, 1):
            sql = "UPDATE next_jobs SET place = ? WHERE incident = ? AND vehicle = ? AND place != ?"
            db.execute(sql, (place, number, vehicle_id, place))
