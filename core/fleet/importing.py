"""Fleet and zone files: what they would change, and changing it."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from core.errors import UserError
from core.fleet import storage
from core.fleet.cells import cells_of, vehicle_from, whole_number
from core.fleet.model import FIGURES, Fleet, Vehicle, Zone
from core.fleet.names import checked_name, name_key
from core.store import Store
from core.tables import find_header, read_table, write_table

_STATION = ["Wache", "Standort", "Feuerwache", "Rettungswache", "Abteilung", "Station"]
FLEET_COLUMNS = {
    "call_sign": ["Funkrufname", "Rufname", "Funkname", "Funkkenner", "call_sign"],
    "type": ["Typ", "Fahrzeugtyp", "Fahrzeugart", "Art", "type"],
    "station": _STATION,
    "status": ["Status", "FMS", "FMS-Status"],
    "aliases": ["Kurznamen", "Kurzname", "Alias", "Aliase", "Aliasse", "Aliasnamen", "aliases"],
    "crew": ["Besatzung", "Stärke", "Mannschaft", "Personal", "crew"],
    "water_l": ["Wasser", "Löschwasser", "Wassertank", "Tank", "Wasser l", "water", "water_l"],
    "foam_l": ["Schaummittel", "Schaum", "Schaum l", "Schaummittel l", "foam", "foam_l"],
    "breathing_teams": ["Atemschutztrupps", "AGT-Trupps", "PA-Trupps", "breathing_teams"],
    "equipment": ["Ausstattung", "Ausrüstung", "Beladung", "equipment"],
}
ZONE_COLUMNS = {
    "zone": ["Bereich", "Ausrückebereich", "Zielbereich", "Zone", "Ortsteil"],
    "rank": ["Rang", "Reihenfolge", "Folge", "Rangfolge", "Position", "rank"],
    "station": _STATION,
}
_SHOWN_FAULTS = 10
_DATE = re.compile(r"\d\d\.\d\d\.\d{4}( \d\d:\d\d:\d\d)?")


@dataclass(frozen=True)
class Source:
    """A file's rows by line, each as text by role."""

    name: str
    rows: Mapping[int, Mapping[str, str]]
    warnings: tuple[str, ...] = ()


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


def read_fleet_file(path: Path) -> Source:
    return _read(path, FLEET_COLUMNS, ("call_sign", "type", "station"))


def read_zone_file(path: Path) -> Source:
    return _read(path, ZONE_COLUMNS, ("zone", "rank", "station"))


def plan_fleet(fleet: Fleet, source: Source, replacing: bool = False) -> Plan:
    """With `replacing`, vehicles that the file does not name go."""
    old = {name_key(vehicle.call_sign): vehicle for vehicle in fleet.vehicles}
    stations = {name_key(station.name): station.name for station in fleet.stations}
    lines: dict[str, int] = {}
    read: dict[str, Vehicle] = {}
    warnings = list(source.warnings)

    def take(line: int, cells: Mapping[str, str]) -> None:
        if _DATE.fullmatch(cells["call_sign"]):
            raise UserError(f"Aus dem Funkrufnamen ist das Datum „{cells['call_sign']}“ geworden.")
        key = name_key(cells["call_sign"])
        before = old.get(key)
        vehicle = vehicle_from(cells, fleet.types, before)
        vehicle = replace(vehicle, station=stations.setdefault(name_key(vehicle.station), vehicle.station))
        if before and before.incident is not None and vehicle.status != before.status:
            warnings.append(f"Zeile {line}: „{before.call_sign}“ ist {before.state}; der Status bleibt.")
            vehicle = replace(vehicle, status=before.status)
        if key in read:
            if replace(vehicle, call_sign=read[key].call_sign) != read[key]:
                raise UserError(
                    f"„{vehicle.call_sign}“ steht mit anderen Angaben schon in Zeile {lines[key]}."
                )
            warnings.append(f"Zeile {line} wiederholt Zeile {lines[key]} und wird übergangen.")
            return
        if before is None and vehicle.signal is not None:
            warnings.append(
                f"Zeile {line}: Status {vehicle.signal} sagt nicht, ob das Fahrzeug frei ist; es gilt 2."
            )
        read[key], lines[key] = vehicle, line

    _each_row(source, take)
    warnings += _type_warnings(fleet, {lines[key]: vehicle for key, vehicle in read.items()})
    gone = [vehicle for key, vehicle in old.items() if replacing and key not in read]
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
    orders: dict[str, dict[int, tuple[str, int]]] = {}
    listed: dict[tuple[str, str], int] = {}
    warnings = list(source.warnings)

    def take(line: int, cells: Mapping[str, str]) -> None:
        zone, station = (
            checked_name("Der Bereich", cells["zone"]),
            checked_name("Die Wache", cells["station"]),
        )
        rank = whole_number("Der Rang", cells["rank"], 9999)
        key = name_key(zone)
        order = orders.setdefault(key, {})
        names.setdefault(key, zone)
        if fleet.vehicles and name_key(station) not in stations:
            warnings.append(f"Zeile {line}: Die Wache „{station}“ ist neu und hat keine Fahrzeuge.")
        station = stations.setdefault(name_key(station), station)
        if rank in order and order[rank][0] == station:
            warnings.append(f"Zeile {line} wiederholt Zeile {order[rank][1]} und wird übergangen.")
        elif rank in order:
            raise UserError(f"Rang {rank} von „{zone}“ ist schon in Zeile {order[rank][1]} vergeben.")
        elif listed.setdefault((key, station), line) != line:
            raise UserError(f"„{station}“ steht für „{zone}“ schon in Zeile {listed[key, station]}.")
        else:
            order[rank] = station, line

    _each_row(source, take)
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
    return Plan(len(listed), tuple(changes), tuple(warnings), (), tuple(changed.values()), (), tuple(gone))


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
    rows = [[cells[role] for role in FLEET_COLUMNS] for cells in map(cells_of, fleet.vehicles)]
    write_table(path, {"Fahrzeuge": [[names[0] for names in FLEET_COLUMNS.values()], *rows]})


def export_zones(fleet: Fleet, path: Path) -> None:
    rows = [(zone.name, *ranked) for zone in fleet.zones for ranked in enumerate(zone.stations, 1)]
    write_table(path, {"Bereiche": [[names[0] for names in ZONE_COLUMNS.values()], *rows]})


def _read(path: Path, columns: Mapping[str, list[str]], required: tuple[str, ...]) -> Source:
    found = [
        (sheet, header) for sheet in read_table(path) if (header := find_header(sheet, columns, required))
    ]
    if not found:
        wanted = ", ".join(columns[role][0] for role in required)
        raise UserError(f"„{path.name}“ hat keine Kopfzeile mit den Spalten {wanted}.")
    (sheet, header), *others = found
    if header.rivals:
        heading = header.row.cells[header.columns[next(iter(header.rivals))]]
        raise UserError(f"„{path.name}“, Zeile {header.row.line}: Die Spalte „{heading}“ gibt es zweimal.")
    warnings = [f"Gelesen wurde das Blatt „{sheet.name}“, nicht auch „{other.name}“." for other, _ in others]
    unread = [name for at, name in enumerate(header.row.cells) if name and at not in header.columns.values()]
    if unread:
        warnings.append(f"Nicht gelesene Spalten: {', '.join(unread)[:200]}.")
    rows = {row.line: {role: header.cell(row, role) for role in header.columns} for row in header.rows}
    rows = {line: cells for line, cells in rows.items() if any(cells.values())}
    if not rows:
        raise UserError(f"„{path.name}“ hat unter der Kopfzeile keine Einträge.")
    return Source(path.name, rows, tuple(warnings))


def _each_row(source: Source, take: Callable[[int, Mapping[str, str]], None]) -> None:
    faults = []
    for line, cells in source.rows.items():
        try:
            take(line, cells)
        except UserError as error:
            faults.append(f"Zeile {line}: {error}")
    if len(faults) > _SHOWN_FAULTS:
        faults[_SHOWN_FAULTS:] = [f"Weitere fehlerhafte Zeilen: {len(faults) - _SHOWN_FAULTS}."]
    if faults:
        raise UserError("\n".join([f"Aus „{source.name}“ wurde nichts übernommen.", *faults]))


def _type_warnings(fleet: Fleet, by_line: Mapping[int, Vehicle]) -> Iterator[str]:
    first = {vehicle.type: line for line, vehicle in sorted(by_line.items(), reverse=True)}
    for kind, line in sorted(first.items(), key=lambda pair: pair[1]):
        if fleet.types.exact(kind):
            continue
        family = fleet.types.family(kind)
        result = f"gilt als {family.name}" if family else "steht nur für sich selbst"
        yield f"Zeile {line}: „{kind}“ ist kein Standardtyp und {result}."


def _vehicle_change(old: Vehicle | None, new: Vehicle) -> Change:
    if old is None:
        return Change("neu", new.call_sign, f"{new.type}, {new.station}, Status {new.status}")
    before, after = cells_of(old), cells_of(new)
    labels = {role: names[0] for role, names in FLEET_COLUMNS.items()} | FIGURES | {"signal": "Signal"}
    differences = (
        f"{label}: {before[role] or '–'} → {after[role] or '–'}"
        for role, label in labels.items()
        if before[role] != after[role]
    )
    return Change("geändert", new.call_sign, "; ".join(differences))
