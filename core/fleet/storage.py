"""The fleet in the store: loading it, and changing one part of it."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Collection
from dataclasses import asdict, replace
from datetime import datetime

from core.catalog.names import name_key
from core.errors import UserError
from core.fleet.crew_times import crew_times_text
from core.fleet.model import FIGURES, Fleet, Office, Station, Vehicle, Zone, board_order
from core.fleet.names import checked_name, distinct, role_key, sort_key
from core.fleet.types import Types, VehicleType
from core.plans.storage import follow_rename
from core.store import Store

_VEHICLES = """
SELECT v.*, stations.name AS station_name, a.incident, incidents.urgency
FROM vehicles AS v JOIN stations ON stations.key = v.station
LEFT JOIN assignments AS a ON a.vehicle = v.id AND a.released_at IS NULL
LEFT JOIN incidents ON incidents.id = a.incident
"""
_CAN_WAIT = 3  # an incident's urgency
_WRITTEN = ("key", "call_sign", "type", "station", "aliases", "equipment", "crew_times", *FIGURES)


def load_fleet(store: Store) -> Fleet:
    with store.reading() as db:
        orders = defaultdict(list)
        sql = "SELECT zone, name FROM station_orders JOIN stations ON key = station ORDER BY zone, rank"
        for zone, station in db.execute(sql):
            orders[zone].append(station)

        def rows(table: str) -> list[sqlite3.Row]:
            return sorted(db.execute(f"SELECT * FROM {table}"), key=lambda row: sort_key(row["name"]))

        return Fleet(
            tuple(sorted(map(_vehicle, db.execute(_VEHICLES)), key=board_order)),
            tuple(Station(row["name"], row["phone"], bool(row["demo"])) for row in rows("stations")),
            tuple(Zone(row["name"], tuple(orders[row["key"]]), bool(row["demo"])) for row in rows("zones")),
            tuple(
                Office(row["name"], row["phone"], row["note"], bool(row["demo"])) for row in rows("offices")
            ),
            Types(tuple(_type(record) for (record,) in db.execute("SELECT record FROM vehicle_types"))),
        )


def with_states(store: Store, fleet: Fleet, ids: Collection[int]) -> Fleet | None:
    """`fleet` with the status and incident that these vehicles have now. None if more than that changed."""
    rows = store.query(f"{_VEHICLES} WHERE v.id IN ({', '.join('?' * len(ids))})", *ids) if ids else []
    read = {row["id"]: _vehicle(row) for row in rows}
    if all(fleet.by_id.get(key) == read.get(key) for key in ids):
        return fleet
    blank = {"status": 2, "signal": None, "status_at": None, "incident": None, "can_wait": False}
    for key in ids:
        old, new = fleet.by_id.get(key), read.get(key)
        if old is None or new is None or replace(old, **blank) != replace(new, **blank):  # type: ignore[arg-type]
            return None
    return fleet.with_states(read)


def load_vehicle(store: Store, vehicle_id: int) -> Vehicle:
    rows = store.query(f"{_VEHICLES} WHERE v.id = ?", vehicle_id)
    if not rows:
        raise UserError("Dieses Fahrzeug wurde inzwischen gelöscht.")
    return _vehicle(rows[0])


def save_vehicle(store: Store, vehicle: Vehicle) -> int:
    """Adds a vehicle, or changes the one with its id. A change leaves the status alone."""
    with store.transaction() as db:
        key = name_key(vehicle.call_sign)
        if db.execute("SELECT 1 FROM vehicles WHERE key = ? AND id != ?", (key, vehicle.id)).fetchone():
            raise UserError(f"Den Funkrufnamen „{vehicle.call_sign}“ gibt es schon.")
        values = (
            *(key, vehicle.call_sign, vehicle.type, _station_key(db, vehicle.station, vehicle.demo)),
            *("\n".join(vehicle.aliases), "\n".join(vehicle.equipment)),
            crew_times_text(vehicle.crew_times, "\n"),
            *(getattr(vehicle, figure) for figure in FIGURES),
        )
        if vehicle.id:
            load_vehicle(store, vehicle.id)
            changes = ", ".join(f"{column} = ?" for column in _WRITTEN)
            db.execute(f"UPDATE vehicles SET {changes} WHERE id = ?", (*values, vehicle.id))
            return vehicle.id
        row = (*values, vehicle.status, vehicle.signal, vehicle.demo)
        columns, marks = ", ".join(_WRITTEN), ", ".join("?" * len(row))
        sql = f"INSERT INTO vehicles ({columns}, status, signal, demo) VALUES ({marks}) RETURNING id"
        return int(db.execute(sql, row).fetchall()[0][0])


def delete_vehicle(store: Store, vehicle_id: int) -> None:
    with store.transaction() as db:
        vehicle = load_vehicle(store, vehicle_id)
        if vehicle.incident is not None:
            raise UserError(f"„{vehicle.call_sign}“ ist {vehicle.state}, und lässt sich erst danach löschen.")
        db.execute("DELETE FROM next_jobs WHERE vehicle = ?", (vehicle_id,))
        db.execute("DELETE FROM vehicles WHERE id = ?", (vehicle_id,))


def save_station(store: Store, station: Station, former: str = "") -> None:
    """`former` is the name of the station that is changed; without it, this one is new."""
    with store.transaction() as db:
        _save(
            db, "stations", "Die Wache", station.name, former, {"phone": station.phone, "demo": station.demo}
        )


def delete_station(store: Store, name: str) -> None:
    with store.transaction() as db:
        if db.execute("SELECT 1 FROM vehicles WHERE station = ?", (name_key(name),)).fetchone():
            raise UserError(
                f"An der Wache „{name}“ stehen noch Fahrzeuge. Verlegen oder löschen Sie diese zuerst."
            )
        db.execute("DELETE FROM stations WHERE key = ?", (name_key(name),))


def save_zone(store: Store, zone: Zone, former: str = "") -> None:
    """A zone may lack a station order. Its stations are then ordered by driving time, if there is a map."""
    with store.transaction() as db:
        key = _save(db, "zones", "Der Bereich", zone.name, former, {"demo": zone.demo})
        if former and former != zone.name:
            sql = "UPDATE incidents SET zone = ? WHERE closed_at IS NULL AND zone = ?"
            db.execute(sql, (zone.name, former))
            follow_rename(store, "zone", former, zone.name)
        db.execute("DELETE FROM station_orders WHERE zone = ?", (key,))
        ranked = enumerate(distinct(zone.stations), 1)
        rows = [(key, rank, _station_key(db, station, zone.demo)) for rank, station in ranked]
        db.executemany("INSERT INTO station_orders (zone, rank, station) VALUES (?, ?, ?)", rows)


def delete_zone(store: Store, name: str) -> None:
    with store.transaction() as db:
        db.execute("DELETE FROM zones WHERE key = ?", (name_key(name),))


def save_office(store: Store, office: Office, former: str = "") -> None:
    with store.transaction() as db:
        values = {"phone": office.phone, "note": office.note, "demo": office.demo}
        _save(db, "offices", "Die Stelle", office.name, former, values)


def delete_office(store: Store, name: str) -> None:
    with store.transaction() as db:
        db.execute("DELETE FROM offices WHERE key = ?", (name_key(name),))


def save_type(store: Store, kind: VehicleType) -> None:
    with store.transaction() as db:
        row = (role_key(kind.name), json.dumps(asdict(kind)))
        sql = "INSERT INTO vehicle_types VALUES (?, ?) ON CONFLICT (key) DO UPDATE"
        db.execute(f"{sql} SET record = excluded.record", row)


def reset_type(store: Store, name: str) -> None:
    """A standard type gets its usual figures back; an own type goes."""
    with store.transaction() as db:
        db.execute("DELETE FROM vehicle_types WHERE key = ?", (role_key(name),))


def _save(
    db: sqlite3.Connection, table: str, what: str, name: str, former: str, values: dict[str, object]
) -> str:
    name = checked_name("Der Name", name)
    key = name_key(name)
    if key != name_key(former) and db.execute(f"SELECT 1 FROM {table} WHERE key = ?", (key,)).fetchone():
        raise UserError(f"{what} „{name}“ ist schon angelegt.")
    values = {"key": key, "name": name, **values}
    changes = ", ".join(f"{column} = ?" for column in values)
    update = f"UPDATE {table} SET {changes} WHERE key = ?"
    if not db.execute(update, (*values.values(), name_key(former))).rowcount:
        marks = ", ".join("?" * len(values))
        db.execute(f"INSERT INTO {table} ({', '.join(values)}) VALUES ({marks})", tuple(values.values()))
    return key


def _station_key(db: sqlite3.Connection, name: str, demo: bool) -> str:
    """Naming a station creates it."""
    row = (name_key(name), checked_name("Die Wache", name), demo)
    db.execute("INSERT INTO stations (key, name, demo) VALUES (?, ?, ?) ON CONFLICT DO NOTHING", row)
    return row[0]


def _vehicle(row: sqlite3.Row) -> Vehicle:
    return Vehicle(
        row["call_sign"],
        row["type"],
        row["station_name"],
        row["status"],
        tuple(row["aliases"].splitlines()),
        tuple(row["equipment"].splitlines()),
        signal=row["signal"],
        status_at=row["status_at"] and datetime.fromisoformat(row["status_at"]),
        incident=row["incident"],
        demo=bool(row["demo"]),
        id=row["id"],
        can_wait=row["urgency"] == _CAN_WAIT,
        crew_times=tuple(
            (time, int(crew)) for time, crew in (line.split(" = ") for line in row["crew_times"].splitlines())
        ),
        **{figure: row[figure] for figure in FIGURES},
    )


def _type(record: str) -> VehicleType:
    fields = json.loads(record)
    return VehicleType(**fields | {key: tuple(fields[key]) for key in ("stands_for", "equipment", "aliases")})
