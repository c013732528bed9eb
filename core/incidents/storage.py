"""Reading incidents from the store."""

import hashlib
import json
import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import datetime
from functools import lru_cache

from core.call.state import call_from_record, call_record
from core.chain.model import Chain
from core.chain.record import chain_from_record, chain_record
from core.errors import UserError
from core.fleet.model import number_text
from core.incidents.model import FIELDS, Assignment, Conflict, Incident, NextJob, queue_order
from core.incidents.times import moment, stamp
from core.incidents.whereabouts import Whereabouts, place_from_record, place_record
from core.store import Store, settings

EXERCISE = "exercise"  # a centre setting that only the store of an exercise has
_BATCH = 250


def is_exercise(store: Store) -> bool:
    return bool(settings.get(store, EXERCISE, "", settings.CENTRE))


def load_incident(store: Store, incident_id: int) -> Incident:
    found = _load(store, "?", incident_id)
    if not found:
        raise UserError(f"Den Einsatz {incident_id} gibt es nicht.")
    return found[0]


def still_open(store: Store, number: int) -> Incident:
    incident = load_incident(store, number)
    name = f"Einsatz {number_text(number)}"
    if incident.merged_into:
        raise UserError(f"{name} ist schon mit Einsatz {number_text(incident.merged_into)} zusammengeführt.")
    if incident.closed_at:
        raise UserError(f"{name} ist abgeschlossen. Öffnen Sie ihn wieder, um ihn zu ändern.")
    return incident


def open_incidents(store: Store) -> list[Incident]:
    """In the order of the queue."""
    return sorted(_load(store, "SELECT id FROM incidents WHERE closed_at IS NULL"), key=queue_order)


def these_incidents(store: Store, numbers: Collection[int]) -> list[Incident]:
    return _load(store, ", ".join("?" * len(numbers)), *numbers) if numbers else []


def closed_refs(store: Store, numbers: Collection[int]) -> dict[int, int]:
    """By number, the refs of those among them that are closed and have no conflict."""
    sql = f"""SELECT id, ref FROM incidents WHERE id IN ({", ".join("?" * len(numbers))})
              AND closed_at IS NOT NULL AND id NOT IN (SELECT incident FROM conflicts)"""
    return {number: ref for number, ref in store.query(sql, *numbers)} if numbers else {}  # noqa: C416


def in_batches(store: Store) -> Iterator[list[Incident]]:
    """All of them by number, through short reads that hold up no writer."""
    last = 0
    while batch := _load(store, "SELECT id FROM incidents WHERE id > ? ORDER BY id LIMIT ?", last, _BATCH):
        last = batch[-1].id
        yield batch


def number_of(store: Store, ref: int) -> int:
    if not (rows := store.query("SELECT id FROM incidents WHERE ref = ?", ref)):
        raise UserError("Diesen Einsatz gibt es im Datenbestand nicht.")
    return int(rows[0][0])


def call_column(incident: Incident) -> str:
    planned_for = incident.planned_for and stamp(incident.planned_for)
    return json.dumps(call_record(incident.call) | {"asked_after": incident.asked_after, "at": planned_for})


def place_column(incident: Incident) -> str:
    return json.dumps(record) if (record := place_record(incident.place)) else ""


def keep_chain(db: sqlite3.Connection, chain: Chain) -> str:
    """Stores the chain as it is now, and returns what an incident refers to it by."""
    record = json.dumps(chain_record(chain), ensure_ascii=False)
    digest = hashlib.sha256(record.encode()).hexdigest()[:32]
    db.execute("INSERT INTO chains VALUES (?, ?) ON CONFLICT DO NOTHING", (digest, record))
    return digest


def _load(store: Store, ids: str, *parameters: object) -> list[Incident]:
    with store.reading() as db:
        units = defaultdict(list)
        for row in db.execute(f"SELECT * FROM assignments WHERE incident IN ({ids}) ORDER BY id", parameters):
            units[row["incident"]].append(_assignment(row))
        checked: defaultdict[int, dict[str, datetime]] = defaultdict(dict)
        for incident, name, at in db.execute(f"SELECT * FROM checks WHERE incident IN ({ids})", parameters):
            checked[incident][name] = datetime.fromisoformat(at)
        conflicts = defaultdict(list)
        sql = f"SELECT incident, subject, at, text FROM conflicts WHERE incident IN ({ids}) ORDER BY 3, 2"
        for incident, subject, at, text in db.execute(sql, parameters):
            conflicts[incident].append(Conflict(subject, datetime.fromisoformat(at), text))
        planned = defaultdict(list)
        sql = f"SELECT * FROM next_jobs WHERE incident IN ({ids}) ORDER BY place, vehicle"
        for incident, *job in db.execute(sql, parameters):
            planned[incident].append(NextJob(*job))
        sql = f"SELECT * FROM incidents JOIN chains ON digest = chain WHERE id IN ({ids}) ORDER BY id"
        exercise, rows = is_exercise(store), db.execute(sql, parameters)
        return [
            _incident(
                row,
                tuple(units[row["id"]]),
                checked[row["id"]],
                tuple(conflicts[row["id"]]),
                tuple(planned[row["id"]]),
                exercise,
            )
            for row in rows
        ]


def _incident(
    row: sqlite3.Row,
    units: tuple[Assignment, ...],
    checked: dict[str, datetime],
    conflicts: tuple[Conflict, ...],
    planned: tuple[NextJob, ...],
    exercise: bool,
) -> Incident:
    call = json.loads(row["call"])
    asked_after, planned_for = tuple(call.pop("asked_after", ())), moment(call.pop("at", None))
    return Incident(
        id=row["id"],
        opened_at=datetime.fromisoformat(row["opened_at"]),
        chain=_chain(row["record"]),
        call=call_from_record(call),
        urgency=row["urgency"],
        closed_at=moment(row["closed_at"]),
        gaps=tuple(row["gaps"].splitlines()),
        asked_after=asked_after,
        demo=bool(row["demo"]),
        exercise=exercise,
        erased=bool(row["erased"]),
        units=units,
        checked=checked,
        conflicts=conflicts,
        planned=planned,
        place=_place(row["place"]),
        planned_for=planned_for,
        tasks=tuple(row["tasks"].splitlines()),
        handed_back_at=moment(row["handed_back_at"]),
        **{name: row[name] for name in (*FIELDS, "ref", "post", "merged_into", "main_number")},
    )


@lru_cache(maxsize=1024)
def _chain(record: str) -> Chain:
    return chain_from_record(json.loads(record))


def _place(record: str) -> Whereabouts:
    return place_from_record(json.loads(record or "{}"))


def _assignment(row: sqlite3.Row) -> Assignment:
    fields = {key: row[key] for key in ("vehicle", "call_sign", "type", "station", "reason")}
    fields |= {key: moment(row[key]) for key in ("alarmed_at", "left_at", "arrived_at", "released_at")}
    return Assignment(**fields, counts=bool(row["counts"]), back_dated=tuple(row["back_dated"].split()))
