"""Changes to the centre's map, with their effect on the demo district and their line in the journal."""

from datetime import datetime

from core.catalog.names import name_key
from core.errors import UserError
from core.fleet.model import Zone
from core.fleet.names import distinct
from core.fleet.storage import load_fleet, save_zone
from core.incidents import journal
from core.incidents.district import DEMO_GOES, remove_demo
from core.maps import importing, storage
from core.maps.driving import station_positions, unplaced_text
from core.maps.orders import Comparison
from core.maps.zones import boundary_names
from core.places.map_records import Point
from core.store import Store


def take_map(store: Store, read: importing.ReadMap, now: datetime) -> list[str]:
    """All or nothing. Invented vehicles must not be sent to real addresses. Returns the warnings."""
    with store.transaction():
        if demo := load_fleet(store).demo:
            remove_demo(store, now)
        importing.store_map(store, read)
        journal.write(store, None, now, f"Karte aus {read.map.info.name}. {read.summary}")
    unplaced = [name for name, position in station_positions(store).items() if not position.point]
    return [DEMO_GOES] * demo + read.warnings + [unplaced_text(unplaced)] * bool(unplaced)


def drop_map(store: Store, now: datetime) -> None:
    if not storage.map_info(store):
        raise UserError("Es ist keine Karte eingelesen.")
    with store.transaction():
        importing.remove_map(store)
        journal.write(store, None, now, "Karte entfernt")


def place_station(store: Store, station: str, point: Point | None, now: datetime) -> str:
    """Returns the station's name as the fleet spells it."""
    with store.transaction():
        name = storage.set_position(store, station, point)
        where = "{:.5f}, {:.5f}".format(*point) if point else "wieder nach der Karte"
        journal.write(store, None, now, f"Standort der Wache {name}: {where}")
    return name


def take_over(store: Store, compared: Comparison, now: datetime) -> None:
    """The journal keeps the former order, so that it can be typed in again."""
    zone = compared.zone
    with store.transaction():
        fleet = load_fleet(store)
        stations = {station.name for station in fleet.stations}
        if fleet.find_zone(zone.name) != zone or not stations.issuperset(compared.taken_over.stations):
            raise UserError(
                f"Der Bereich „{zone.name}“ oder eine Wache wurde inzwischen geändert. Prüfen Sie neu."
            )
        save_zone(store, compared.taken_over, zone.name)
        former = ", ".join(zone.stations) or "keine"
        journal.write(
            store, None, now, f"Bereichsfolge {zone.name} nach Fahrzeit übernommen. Vorher: {former}"
        )


def add_zones(store: Store, level: str, now: datetime) -> list[str]:
    """A zone for each boundary of that level that has none yet. They get no station order."""
    if not (shown := storage.load_map(store)):
        raise UserError("Es ist keine Karte eingelesen.")
    if not (names := boundary_names(shown, level)):
        raise UserError("Die Karte enthält keine vollständigen Grenzen dieser Art.")
    with store.transaction():
        fleet = load_fleet(store)
        added = [name for name in distinct(names) if name_key(name) and not fleet.find_zone(name)]
        for name in added:
            save_zone(store, Zone(name, demo=shown.info.demo))
        if added:
            journal.write(store, None, now, f"Bereiche aus den Grenzen der Karte: {', '.join(added)}")
    return added
