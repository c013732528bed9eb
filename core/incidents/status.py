"""A vehicle's FMS status: as it is reported, given afterwards with its time, or taken back."""

import json
import sqlite3
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from typing import Any

from core.errors import UserError
from core.fleet.model import FREE, OUT_OF_SERVICE, SIGNALS, STATUS_NAMES, Vehicle, number_text
from core.fleet.storage import load_vehicle
from core.incidents import jobs, journal
from core.incidents.times import clock, stamp
from core.store import Store

_TIMES = {3: "left_at", 4: "arrived_at", 7: "arrived_at"}
_VEHICLE = ("status", "status_at", "signal")
_ASSIGNMENT = ("id", "incident", "left_at", "arrived_at", "back_dated")


@dataclass(frozen=True)
class LastStatus:
    """What it takes to undo a vehicle's last status."""

    text: str
    entered: str
    seat: str
    entry: int  # in the journal
    before: list[Any]  # the values of _VEHICLE
    after: list[Any]
    assignment: list[Any] | None  # the values of _ASSIGNMENT before
    released: bool


def set_status(
    store: Store,
    vehicle_id: int,
    status: int | None,
    now: datetime,
    late: bool = False,
    at: datetime | None = None,
) -> str:
    """Returns the journal's line. None answers a request to speak; 1, 2 and 6 end the vehicle's incident.

    One that comes `late`, or is back-dated to `at`, is on record, but undoes no newer status or alarm.
    """
    with store.transaction() as db:
        vehicle, before = load_vehicle(store, vehicle_id), _state(store, vehicle_id)
        time = now if at is None else _within_the_minute(store, vehicle, at)
        job = _assignment_at(store, vehicle, time if late or at else None, bool(at) and status in _TIMES)
        text = name = _name(vehicle, status)
        then = clock(time) if now - time < timedelta(days=1) else clock(time, "%d.%m.%Y %H:%M")
        text += f"; nachgetragen um {clock(now)} für {then}" * bool(at)
        if at and (alarmed := later_alarm(store, vehicle, at)):
            text += f", vor der Alarmierung um {clock(alarmed)}"
        released = False
        if status is None or status in SIGNALS:
            db.execute("UPDATE vehicles SET signal = ? WHERE id = ?", (status, vehicle_id))
        else:
            if job and (column := _TIMES.get(status)) and (not job[column] or (at and status != 7)):
                _record_time(db, job, column, time, bool(at))
            if (late or at) and _overtaken(vehicle, job, status, time):
                text += "; inzwischen überholt" if at else "; nachgetragen und inzwischen überholt"
            else:
                sql = "UPDATE vehicles SET status = ?, status_at = ? WHERE id = ?"
                db.execute(sql, (status, stamp(time), vehicle_id))
                if released := vehicle.incident is not None and status in (*FREE, OUT_OF_SERVICE):
                    job = _assignment_at(store, vehicle, None, False)
                    assert job is not None
                    text += _release(db, job, status, time, bool(at))
                if status in FREE and (following := jobs.next_text(store, vehicle_id)):
                    text += f". {following}"
        entry = journal.write(store, job["incident"] if job else vehicle.incident, time, text)
        kept = [job[column] for column in _ASSIGNMENT] if job else None
        after = _state(store, vehicle_id)
        last = LastStatus(name, stamp(now), store.author.seat, entry, before, after, kept, released)
        db.execute("UPDATE vehicles SET last_status = ? WHERE id = ?", (json.dumps(asdict(last)), vehicle_id))
        return text


def later_alarm(store: Store, vehicle: Vehicle, at: datetime) -> datetime | None:
    """When the vehicle was alarmed to its present incident, if a status back-dated to `at` is before that."""
    job = _assignment_at(store, vehicle, None, False)
    alarmed = datetime.fromisoformat(job["alarmed_at"]) if job else None
    return alarmed if alarmed and alarmed > _within_the_minute(store, vehicle, at) else None


def last_statuses(store: Store) -> dict[int, LastStatus]:
    """By vehicle, the newest first."""
    rows = store.query("SELECT id, last_status FROM vehicles WHERE last_status != ''")
    found = ((key, LastStatus(**json.loads(record))) for key, record in rows)
    return dict(sorted(found, key=lambda pair: -pair[1].entry))


def undo(store: Store, vehicle_id: int, shown: list[str], now: datetime) -> str:
    """Takes back the last status, whose text and time were `shown`. Its entry stays, marked as corrected."""
    with store.transaction() as db:
        vehicle = load_vehicle(store, vehicle_id)
        record = store.query("SELECT last_status FROM vehicles WHERE id = ?", vehicle_id)[0][0]
        last = LastStatus(**json.loads(record)) if record else None
        if not last or [last.text, last.entered] != shown or last.after != _state(store, vehicle_id):
            raise UserError(
                f"„{vehicle.call_sign}“ hat inzwischen einen anderen Status oder Einsatz. "
                "Geben Sie den richtigen Status ein."
            )
        sql = "UPDATE vehicles SET status = ?, status_at = ?, signal = ?, last_status = '' WHERE id = ?"
        db.execute(sql, (*last.before, vehicle_id))
        text, incident = f"Zurückgenommen: {last.text}. Es gilt Status {last.before[0]}", vehicle.incident
        if last.assignment:
            key, incident, *times = last.assignment
            sql = "UPDATE assignments SET left_at = ?, arrived_at = ?, back_dated = ? WHERE id = ?"
            db.execute(sql, (*times, key))
            if last.released and store.query(
                "SELECT 1 FROM incidents WHERE id = ? AND closed_at IS NULL", incident
            ):
                db.execute("UPDATE assignments SET released_at = NULL, counts = 1 WHERE id = ?", (key,))
                text += f"; wieder in Einsatz {number_text(incident)}"
            elif last.released:
                text += f"; Einsatz {number_text(incident)} ist inzwischen abgeschlossen"
        journal.write(store, incident, now, text, corrects=last.entry)
        return text


def _name(vehicle: Vehicle, status: int | None) -> str:
    if status is not None:
        return f"{vehicle.call_sign}: Status {status}, {STATUS_NAMES[status]}"
    if vehicle.signal is None:
        raise UserError(f"„{vehicle.call_sign}“ hat keinen offenen Sprechwunsch.")
    return f"{vehicle.call_sign}: {STATUS_NAMES[vehicle.signal]} erledigt"


def _state(store: Store, vehicle_id: int) -> list[Any]:
    return list(store.query(f"SELECT {', '.join(_VEHICLE)} FROM vehicles WHERE id = ?", vehicle_id)[0])


def _within_the_minute(store: Store, vehicle: Vehicle, at: datetime) -> datetime:
    """A typed time has no seconds: 15:48 is not before an alarm at 15:48:30."""
    sql = "SELECT alarmed_at FROM assignments WHERE vehicle = ? AND released_at IS NULL"
    known = [vehicle.status_at, *(datetime.fromisoformat(row[0]) for row in store.query(sql, vehicle.id))]
    minute = timedelta(minutes=0 if at.second else 1)
    return max([at, *(time for time in known if time and at < time < at + minute)])


def _assignment_at(store: Store, vehicle: Vehicle, at: datetime | None, early: bool) -> sqlite3.Row | None:
    """The one that the vehicle had at that time, or has now.

    With `early` its present one counts from the incident's opening, since an alarm can be entered late too.
    """
    select = "SELECT * FROM assignments WHERE vehicle = ?"
    if at is None:
        return next(iter(store.query(f"{select} AND released_at IS NULL", vehicle.id)), None)
    sql = f"{select} AND alarmed_at <= ? AND (released_at IS NULL OR released_at > ?) ORDER BY id DESC"
    rows = store.query(sql, vehicle.id, stamp(at), stamp(at))
    if early and not rows:
        sql = (
            f"{select} AND released_at IS NULL AND (SELECT opened_at FROM incidents WHERE id = incident) < ?"
        )
        rows = store.query(sql, vehicle.id, stamp(at + timedelta(minutes=1)))
    return next(iter(rows), None)


def _overtaken(vehicle: Vehicle, job: sqlite3.Row | None, status: int, at: datetime) -> bool:
    alarmed_since = vehicle.incident is not None and (job is None or job["released_at"] is not None)
    return (alarmed_since and status != OUT_OF_SERVICE) or bool(vehicle.status_at and vehicle.status_at > at)


def _record_time(
    db: sqlite3.Connection, job: sqlite3.Row, column: str, at: datetime, back_dated: bool
) -> None:
    marks = " ".join(sorted({*job["back_dated"].split(), *[column] * back_dated}))
    db.execute(
        f"UPDATE assignments SET {column} = ?, back_dated = ? WHERE id = ?", (stamp(at), marks, job["id"])
    )


def _release(db: sqlite3.Connection, job: sqlite3.Row, status: int, at: datetime, back_dated: bool) -> str:
    done = status in FREE and bool(job["arrived_at"])
    _record_time(db, job, "released_at", at, back_dated)
    db.execute("UPDATE assignments SET counts = ? WHERE id = ?", (done, job["id"]))
    return f"; aus Einsatz {number_text(job['incident'])} entlassen" + ", Bedarf wieder offen" * (not done)
