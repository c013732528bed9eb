"""The five lists of the fleet editor: what each shows, and how its form is saved."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from core.catalog.model import Catalog
from core.fleet import storage
from core.fleet.cells import cells_of, type_from, vehicle_from, zone_from
from core.fleet.crew_times import crew_times_text
from core.fleet.model import FIGURES, Fleet, Office, Station, Vehicle, Zone
from core.fleet.types import VehicleType
from core.store import Store
from ui.dispatch.dialogs import Field

Cells = Mapping[str, str]
_FIGURE_NAMES = FIGURES | {"water_l": "Wasser (l)", "foam_l": "Schaummittel (l)"}


@dataclass(frozen=True)
class Page:
    """`save` gets the typed cells and the record that is changed, or None for a new one."""

    name: str
    one: str
    headers: Sequence[str]
    rows: Mapping[Any, Sequence[str]]  # by record
    fields: Sequence[Field]
    values: Callable[[Any], Cells]
    save: Callable[[Store, Cells, Any], object]
    delete: Callable[[Store, Any], None]
    text: str = ""


def pages(fleet: Fleet, catalog: Catalog) -> list[Page]:
    return [
        _vehicles(fleet, catalog),
        _stations(fleet),
        _zones(fleet),
        _offices(fleet, catalog),
        _types(fleet),
    ]


def _vehicles(fleet: Fleet, catalog: Catalog) -> Page:
    def row(one: Vehicle) -> list[str]:
        figures = (str(getattr(fleet.abilities[one.id], figure) or "") for figure in FIGURES)
        more = (*one.aliases, *one.equipment, *filter(None, [crew_times_text(one.crew_times)]))
        return [one.call_sign, one.type, one.station, *figures, ", ".join(more)]

    kinds = list(dict.fromkeys((*(kind.name for kind in fleet.types.all), *catalog.used_units)))
    return Page(
        "Fahrzeuge",
        "Fahrzeug",
        [
            "Funkrufname",
            "Typ",
            "Wache",
            *_FIGURE_NAMES.values(),
            "Weiteres",
        ],
        {one: row(one) for one in fleet.vehicles},
        [
            Field("call_sign", "Funkrufname", "Florian Nord 1/46"),
            Field("type", "Typ", "HLF 20", kinds),
            Field(
                "station", "Wache", "Ein neuer Name legt die Wache an", [one.name for one in fleet.stations]
            ),
            Field("aliases", "Kurznamen", "durch Komma getrennt"),
            *(Field(key, name, "leer: wie der Typ") for key, name in _FIGURE_NAMES.items()),
            Field("crew_times", "Besatzung nach Zeit", "etwa: Mo-Fr 06:00-18:00 = 4; 0 heißt nicht besetzt"),
            Field("equipment", "Ausstattung", "zusätzlich zum Typ, etwa: Sprungretter, ohne Rettungssatz"),
        ],
        lambda one: cells_of(one) if one else {},
        lambda store, cells, old: storage.save_vehicle(store, vehicle_from(cells, fleet.types, old)),
        lambda store, one: storage.delete_vehicle(store, one.id),
    )


def _stations(fleet: Fleet) -> Page:
    def save(store: Store, cells: Cells, old: Station | None) -> None:
        storage.save_station(
            store, Station(cells["name"], cells["phone"], bool(old and old.demo)), _name(old)
        )

    return Page(
        "Wachen",
        "Wache",
        ["Wache", "Telefon"],
        {one: (one.name, one.phone) for one in fleet.stations},
        [Field("name", "Name"), Field("phone", "Telefon")],
        lambda one: vars(one) if one else {},
        save,
        lambda store, one: storage.delete_station(store, one.name),
    )


def _zones(fleet: Fleet) -> Page:
    def save(store: Store, cells: Cells, old: Zone | None) -> None:
        storage.save_zone(store, replace(zone_from(cells, fleet), demo=bool(old and old.demo)), _name(old))

    everything = [station.name for station in fleet.stations]
    return Page(
        "Bereiche",
        "Bereich",
        ["Bereich", "Bereichsfolge"],
        {one: (one.name, " › ".join(one.stations)) for one in fleet.zones},
        [Field("name", "Name"), Field("stations", "Bereichsfolge", lines=True)],
        lambda one: {"name": _name(one), "stations": "\n".join(one.stations if one else everything)},
        save,
        lambda store, one: storage.delete_zone(store, one.name),
        "Eine Wache je Zeile, die nächste zuerst. Andere Wachen kommen zuletzt. Strg+Eingabe speichert.",
    )


def _offices(fleet: Fleet, catalog: Catalog) -> Page:
    def save(store: Store, cells: Cells, old: Office | None) -> None:
        storage.save_office(store, Office(cells["name"], cells["phone"], cells["note"]), _name(old))

    names = [name for name in catalog.used_units if catalog.unit(name).shape in ("office", "person")]
    return Page(
        "Stellen",
        "Stelle",
        ["Stelle", "Telefon", "Hinweis"],
        {one: (one.name, one.phone, one.note) for one in fleet.offices},
        [Field("name", "Name", "Polizei", names), Field("phone", "Telefon"), Field("note", "Hinweis")],
        lambda one: vars(one) if one else {},
        save,
        lambda store, one: storage.delete_office(store, one.name),
        "Heißt die Stelle wie im Katalog, steht ihre Nummer in der Checkliste.",
    )


def _types(fleet: Fleet) -> Page:
    def row(kind: VehicleType) -> list[str]:
        figures = (str(getattr(kind, figure) or "") for figure in FIGURES)
        origin = "eigene" if kind in fleet.types.own else "übliche"
        return [kind.name, origin, *figures, ", ".join((*kind.stands_for, *kind.equipment))]

    return Page(
        "Typen",
        "Typ",
        ["Typ", "Werte", *_FIGURE_NAMES.values(), "Steht für, Ausstattung"],
        {kind: row(kind) for kind in fleet.types.all},
        [
            Field("name", "Name"),
            Field("stands_for", "Steht für", "LF, Gruppe"),
            *(Field(key, name, "0") for key, name in _FIGURE_NAMES.items()),
            Field("equipment", "Ausstattung", "Rettungssatz, Sprungretter"),
            Field("aliases", "Andere Schreibweisen"),
        ],
        lambda one: cells_of(one) if one else {},
        lambda store, cells, _: storage.save_type(store, type_from(cells)),
        lambda store, one: storage.reset_type(store, one.name),
        "Gilt für Fahrzeuge dieses Typs ohne eigene Angabe. Löschen stellt die üblichen Werte wieder her.",
    )


def _name(record: Station | Zone | Office | None) -> str:
    return record.name if record else ""
