"""Fleet and zone files: what they would change, and changing it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from core.catalog.names import name_key
from core.errors import UserError
from core.fleet import storage
from core.fleet.cells import cells_of, vehicle_from, whole_number
from core.fleet.lookup import by_station
from core.fleet.model import FIGURES, Fleet, Vehicle, Zone
from core.fleet.names import checked_name
from core.fleet.tables import FLEET_TABLE, ZONE_TABLE, short_type, stations_in
from core.fleet.zone_shapes import zones_in
from core.store import Store
from core.tables import Record, Source, each_record, write_table
from core.tables.model import listed, quoted
from core.tables.records import filled_down
from core.tables.words import word_pattern

_DATE = re.compile(r"\d\d\.\d\d\.\d{4}( \d\d:\d\d:\d\d)?")


@dataclass(frozen=True)
class Change:
    action: str  # neu, geändert or entfernt
    name: str
    detail: str = ""


@dataclass(frozen=True)
class Plan:
    imported: int  # the rows that were read
    changes: tuple[Change, ...]
    warnings: tuple[str, ...]
    vehicles: tuple[Vehicle, ...] = ()
    zones: tuple[Zone, ...] = ()
    gone_vehicles: tuple[Vehicle, ...] = ()
    gone_zones: tuple[Zone, ...] = ()

    @property
    def summary(self) -> str:
        actions = [change.action for change in self.changes]
        counts = (f"{actions.count(action)} {action}" for action in dict.fromkeys(actions))
        return ", ".join(counts) or "keine Änderung"


def plan_fleet(fleet: Fleet, source: Source, replacing: bool = False) -> Plan:
    """With `replacing`, vehicles that the file does not name go."""
    source = filled_down(source, "station", FLEET_TABLE.label("station"))
    old = {name_key(vehicle.call_sign): vehicle for vehicle in fleet.vehicles}
    stations = {name_key(station.name): station.name for station in fleet.stations}
    places: dict[str, str] = {}
    read: dict[str, Vehicle] = {}
    warnings = list(source.warnings)

    def take(record: Record) -> None:
        place, cells = record.place, {**record.cells, "type": short_type(record.cells["type"], fleet.types)}
        if "call_sign" in record.dates or _DATE.fullmatch(cells["call_sign"]):
            raise UserError(f"Aus dem Funkrufnamen ist das Datum „{cells['call_sign']}“ geworden.")
        key = name_key(cells["call_sign"])
        before = old.get(key)
        vehicle = vehicle_from(cells, fleet.types, before)
        vehicle = replace(vehicle, station=stations.setdefault(name_key(vehicle.station), vehicle.station))
        if before and before.incident is not None and vehicle.status != before.status:
            warnings.append(f"{place}: „{before.call_sign}“ ist {before.state}; der Status bleibt.")
            vehicle = replace(vehicle, status=before.status)
        if key in read:
            if replace(vehicle, call_sign=read[key].call_sign) != read[key]:
                raise UserError(f"„{vehicle.call_sign}“ steht mit anderen Angaben schon in {places[key]}.")
            warnings.append(f"{place} wiederholt {places[key]} und wird übergangen.")
            return
        if before is None and vehicle.signal is not None:
            warnings.append(
                f"{place}: Status {vehicle.signal} sagt nicht, ob das Fahrzeug frei ist; es gilt 2."
            )
        read[key], places[key] = vehicle, place

    each_record(source, take)
    warnings += _type_warnings(fleet, {places[key]: vehicle for key, vehicle in read.items()})
    warnings += _several_in_one("ein Fahrzeug", [record.cells["call_sign"] for record in source.records])
    gone = [vehicle for key, vehicle in old.items() if replacing and key not in read]
    warnings += _alias_warnings((read if replacing else old | read).values())
    if busy := next((vehicle for vehicle in gone if vehicle.incident is not None), None):
        raise UserError(
            f"„{busy.call_sign}“ fehlt in der Datei, ist aber {busy.state}. Nichts wurde übernommen."
        )
    changed = [vehicle for key, vehicle in read.items() if vehicle != old.get(key)]
    changes = [_vehicle_change(old.get(name_key(vehicle.call_sign)), vehicle) for vehicle in changed]
    changes += [Change("entfernt", vehicle.call_sign) for vehicle in gone]
    return Plan(len(read), tuple(changes), tuple(warnings), tuple(changed), gone_vehicles=tuple(gone))


def plan_zones(fleet: Fleet, source: Source, replacing: bool = False) -> Plan:
    """Each zone in the file gets the file's station order. With `replacing`, other zones go."""
    old = {name_key(zone.name): zone for zone in fleet.zones}
    stations = {name_key(station.name): station.name for station in fleet.stations}
    names: dict[str, str] = {}
    orders: dict[str, dict[int, tuple[str, str]]] = {}
    places: dict[tuple[str, str], str] = {}
    warnings = list(source.warnings)

    def take(record: Record) -> None:
        # An export has ranks, and its zones keep their names.
        text = record.cells["zone"]
        zones = [text] if "rank" in record.cells or name_key(text) in old else zones_in(text) or [""]
        if zones[1:]:
            warnings.append(f"{record.place}: Die Zelle gilt als mehrere Bereiche: {listed(zones)}.")
        for zone in zones:
            take_zone(record, checked_name("Der Bereich", zone))

    def take_zone(record: Record, zone: str) -> None:
        key = name_key(zone)
        order = orders.setdefault(key, {})
        names.setdefault(key, zone)
        ranked = "rank" in record.cells
        first = whole_number("Der Rang", record.cells["rank"], 9999) if ranked else len(order) + 1
        for rank, station in enumerate(stations_in(record.cells["station"], stations), first):
            add(record.place, zone, rank, checked_name("Die Wache", station))

    def add(place: str, zone: str, rank: int, station: str) -> None:
        order = orders[key := name_key(zone)]
        if name_key(station) not in stations and (there := by_station(fleet, station)):
            warnings.append(f"„{station}“ gilt als die Wache „{there[0].station}“.")
            stations[name_key(station)] = there[0].station
        if fleet.vehicles and name_key(station) not in stations:
            warnings.append(f"{place}: Die Wache „{station}“ ist neu und hat keine Fahrzeuge.")
        station = stations.setdefault(name_key(station), station)
        if rank in order and order[rank][0] == station:
            warnings.append(f"{place} wiederholt {order[rank][1]} und wird übergangen.")
        elif rank in order:
            raise UserError(f"Rang {rank} von „{zone}“ ist schon in {order[rank][1]} vergeben.")
        elif (key, station) in places:
            raise UserError(f"„{station}“ steht für „{zone}“ schon in {places[key, station]}.")
        else:
            order[rank], places[key, station] = (station, place), place

    each_record(source, take)
    warnings += _several_in_one("ein Bereich", names.values())
    read = {
        key: Zone(names[key], tuple(order[rank][0] for rank in sorted(order)))
        for key, order in orders.items()
    }
    changed = {key: zone for key, zone in read.items() if zone != old.get(key)}
    gone = [zone for key, zone in old.items() if replacing and key not in read]
    changes = [
        Change("geändert" if key in old else "neu", zone.name, ", ".join(zone.stations))
        for key, zone in changed.items()
    ]
    changes += [Change("entfernt", zone.name) for zone in gone]
    return Plan(len(places), tuple(changes), tuple(warnings), (), tuple(changed.values()), (), tuple(gone))


def apply_plan(store: Store, plan: Plan) -> None:
    """The plan must have been made inside the running transaction."""
    with store.transaction() as db:
        for vehicle in plan.gone_vehicles:
            storage.delete_vehicle(store, vehicle.id)
        for vehicle in plan.vehicles:
            row = (vehicle.status, vehicle.signal, vehicle.status, storage.save_vehicle(store, vehicle))
            sql = (
                "UPDATE vehicles SET status = ?, signal = ?, status_at = CASE WHEN status = ? THEN status_at"
            )
            db.execute(f"{sql} END WHERE id = ?", row)
        for zone in plan.gone_zones:
            storage.delete_zone(store, zone.name)
        for zone in plan.zones:
            storage.save_zone(store, zone, former=zone.name)


def export_fleet(fleet: Fleet, path: Path) -> None:
    """In the form that the import reads."""
    rows = [[cells[role] for role in FLEET_TABLE.columns] for cells in map(cells_of, fleet.vehicles)]
    write_table(path, {"Fahrzeuge": [[names[0] for names in FLEET_TABLE.columns.values()], *rows]})


def export_zones(fleet: Fleet, path: Path) -> None:
    rows = [(zone.name, *ranked) for zone in fleet.zones for ranked in enumerate(zone.stations, 1)]
    write_table(path, {"Bereiche": [[names[0] for names in ZONE_TABLE.columns.values()], *rows]})


def _several_in_one(what: str, names: Iterable[str]) -> Iterator[str]:
    if lists := [quoted(name) for name in names if word_pattern("fleet", "several").search(name)]:
        yield f"Gilt als {what}, auch wenn mehrere gemeint sind: {listed(lists)}."


def _alias_warnings(vehicles: Iterable[Vehicle]) -> Iterator[str]:
    """A name that means two vehicles finds neither in a status line."""
    bearers: dict[str, tuple[str, list[str]]] = {}
    for vehicle in vehicles:
        for key, name in {name_key(name): name for name in (*vehicle.aliases, vehicle.call_sign)}.items():
            bearers.setdefault(key, (name, []))[1].append(vehicle.call_sign)
    for name, call_signs in bearers.values():
        if len(call_signs) > 1:
            yield f"Der Kurzname „{name}“ ist mehrfach vergeben: {listed(call_signs)}."


def _type_warnings(fleet: Fleet, by_place: Mapping[str, Vehicle]) -> Iterator[str]:
    first: dict[str, str] = {}
    for place, vehicle in by_place.items():
        first.setdefault(vehicle.type, place)
    for kind, place in first.items():
        if fleet.types.exact(kind):
            continue
        family = fleet.types.family(kind)
        result = f"gilt als {family.name}" if family else "steht nur für sich selbst"
        yield f"{place}: „{kind}“ ist kein Standardtyp und {result}."


def _vehicle_change(old: Vehicle | None, new: Vehicle) -> Change:
    if old is None:
        return Change("neu", new.call_sign, f"{new.type}, {new.station}, Status {new.status}")
    before, after = cells_of(old), cells_of(new)
    labels = {role: names[0] for role, names in FLEET_TABLE.columns.items()} | FIGURES | {"signal": "Signal"}
    differences = (
        f"{label}: {before[role] or '–'} → {after[role] or '–'}"
        for role, label in labels.items()
        if before.get(role) != after.get(role)
    )
    return Change("geändert", new.call_sign, "; ".join(differences))
