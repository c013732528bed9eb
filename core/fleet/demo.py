"""The invented demo district."""

from dataclasses import replace

from core import compiled
from core.errors import UserError
from core.fleet import storage
from core.fleet.model import Fleet, Office, Vehicle, Zone
from core.store import Store


def add_demo(store: Store) -> None:
    source = compiled.resource("fleet/demo")
    with store.transaction():
        fleet = storage.load_fleet(store)
        if fleet.demo:
            raise UserError("Der Demo-Landkreis ist schon geladen.")
        if fleet.vehicles or fleet.zones:
            raise UserError(
                "Es gibt schon eigene Fahrzeuge oder Bereiche. Der Demo-Landkreis wird nicht dazu geladen, "
                "damit kein erfundenes Fahrzeug für einen echten Einsatz vorgeschlagen wird."
            )
        for station, vehicles in source["stations"].items():
            for call_sign, kind in vehicles.items():
                storage.save_vehicle(store, Vehicle(call_sign, kind, station, demo=True))
        for name, stations in source["zones"].items():
            storage.save_zone(store, Zone(name, tuple(stations), demo=True))
        for name, phone in source["offices"].items():
            if not fleet.office(name):
                storage.save_office(store, Office(name, phone, "erfunden", demo=True))


def delete_demo(store: Store) -> None:
    """A demo station that own vehicles or zones use stays, as an own one."""
    with store.transaction() as db:
        for table in ("vehicles", "zones", "offices"):
            db.execute(f"DELETE FROM {table} WHERE demo = 1")
        used = "SELECT station FROM vehicles UNION SELECT station FROM station_orders"
        db.execute(f"DELETE FROM stations WHERE demo = 1 AND key NOT IN ({used})")
        db.execute("UPDATE stations SET demo = 0")


def without_demo(fleet: Fleet) -> Fleet:
    return replace(
        fleet,
        vehicles=tuple(vehicle for vehicle in fleet.vehicles if not vehicle.demo),
        stations=tuple(station for station in fleet.stations if not station.demo),
        zones=tuple(zone for zone in fleet.zones if not zone.demo),
    )
