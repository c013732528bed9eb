"""The fleet in memory."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from core.catalog.names import name_key
from core.errors import not_found
from core.fleet.abilities import Abilities, abilities_of, with_crew
from core.fleet.names import brief_forms, ending_of, role_key, sort_key
from core.fleet.types import Types, standards

STATUS_NAMES = {
    1: "frei über Funk",
    2: "frei auf Wache",
    3: "Einsatz übernommen",
    4: "am Einsatzort",
    5: "Sprechwunsch",
    6: "nicht einsatzbereit",
    7: "Patient aufgenommen",
    8: "am Transportziel",
    9: "örtliche Meldung",
    0: "dringender Sprechwunsch",
}
FREE = (1, 2)
OUT_OF_SERVICE = 6
URGENT = 0
SIGNALS = (0, 5, 9)  # they stand beside the status and leave availability alone
FIGURES = {
    "crew": "Besatzung",
    "water_l": "Wasser",
    "foam_l": "Schaummittel",
    "breathing_teams": "Atemschutztrupps",
}
_LASTING = (
    "demo",
    "brief",
    "abilities",
    "roles",
    "named",
    "orders",
    "_crew_times",
)  # No status changes them.


def number_text(incident: int) -> str:
    """Until the shared store has numbered an incident, its id is negative and its name provisional."""
    return str(incident) if incident > 0 else f"V{-incident % 100_000:05}"


@dataclass(frozen=True)
class Vehicle:
    """A figure that is None follows the type."""

    call_sign: str
    type: str
    station: str
    status: int = 2
    aliases: tuple[str, ...] = ()
    equipment: tuple[str, ...] = ()  # beyond the type's; "ohne X" takes X away
    crew: int | None = None
    water_l: int | None = None
    foam_l: int | None = None
    breathing_teams: int | None = None
    signal: int | None = None
    status_at: datetime | None = None
    incident: int | None = None
    demo: bool = False
    id: int = 0
    can_wait: bool = False  # its incident can
    crew_times: tuple[tuple[str, int], ...] = ()  # a time condition and the crew then; the first that holds

    @property
    def available(self) -> bool:
        return self.status in FREE and self.incident is None

    @property
    def state(self) -> str:
        if self.incident is None:
            return f"Status {self.status}, {STATUS_NAMES[self.status]}"
        doing = "alarmiert" if self.status in FREE else f"Status {self.status}"
        return f"in Einsatz {number_text(self.incident)}, {doing}"


@dataclass(frozen=True)
class Station:
    name: str
    phone: str = ""
    demo: bool = False


@dataclass(frozen=True)
class Zone:
    name: str
    stations: tuple[str, ...] = ()  # nearest first
    demo: bool = False


@dataclass(frozen=True)
class Office:
    name: str
    phone: str = ""
    note: str = ""
    demo: bool = False


@dataclass(frozen=True)
class Fleet:
    vehicles: tuple[Vehicle, ...] = ()
    stations: tuple[Station, ...] = ()
    zones: tuple[Zone, ...] = ()
    offices: tuple[Office, ...] = ()
    types: Types = field(default_factory=Types)

    @cached_property
    def demo(self) -> bool:
        return any(part.demo for parts in (self.stations, self.zones, self.offices) for part in parts) or any(
            vehicle.demo for vehicle in self.vehicles
        )

    @cached_property
    def by_id(self) -> Mapping[int, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.vehicles}

    @cached_property
    def brief(self) -> Mapping[str, str]:
        """Short call signs for narrow lists."""
        return brief_forms([vehicle.call_sign for vehicle in self.vehicles])

    @cached_property
    def by_ending(self) -> Mapping[str, list[Vehicle]]:
        found: dict[str, list[Vehicle]] = {}
        for vehicle in self.vehicles:
            for ending in set(map(ending_of, (vehicle.call_sign, *vehicle.aliases))):
                found.setdefault(ending, []).append(vehicle)
        return found

    @cached_property
    def abilities(self) -> Mapping[int, Abilities]:
        """By vehicle id. Vehicles that are alike share one object."""
        alike: dict[tuple[object, ...], Abilities] = {}
        found = {}
        for one in map(self._as_meant, self.vehicles):
            key = (one.type, one.equipment, one.crew, one.water_l, one.foam_l, one.breathing_teams)
            if key not in alike:
                alike[key] = abilities_of(one, self.types)
            found[one.id] = alike[key]
        return found

    def _as_meant(self, vehicle: Vehicle) -> Vehicle:
        """A brigade's MZF is no ambulance."""
        namesake = standards().namesakes.get(role_key(vehicle.type))
        if namesake is None or vehicle.station not in self._engine_stations:
            return vehicle
        kinds = (self.types.family(one.type) for one in self.vehicles if one.station == vehicle.station)
        rescues = any(kind and role_key(kind.name) in namesake.beside for kind in kinds)
        return vehicle if rescues else replace(vehicle, type=namesake.type)

    @cached_property
    def _engine_stations(self) -> frozenset[str]:
        kinds = ((one.station, self.types.family(one.type)) for one in self.vehicles)
        return frozenset(station for station, kind in kinds if kind and kind.breathing_teams)

    @cached_property
    def roles(self) -> frozenset[str]:
        return frozenset().union(*{abilities.roles for abilities in self.abilities.values()})

    def at(self, moment: datetime | None, state: str) -> "Fleet":
        """With the abilities that its vehicles have then. The vehicles themselves stay as they are."""
        if moment is None or not self._crew_times:
            return self
        from core.catalog.time_text import parse_times

        holding = frozenset(time for time in self._crew_times if parse_times(time).holds(moment, state))
        if holding not in self._by_time:
            abilities = dict(self.abilities)
            for one in self.vehicles:
                for time, crew in [pair for pair in one.crew_times if pair[0] in holding][:1]:
                    abilities[one.id] = with_crew(self._as_meant(one), self.types, crew, time)
            self._by_time[holding] = made = replace(self)
            vars(made).update(abilities=abilities, roles=self.roles, by_id=self.by_id, named=self.named)
        return self._by_time[holding]

    @cached_property
    def _crew_times(self) -> frozenset[str]:
        return frozenset(time for one in self.vehicles for time, _ in one.crew_times)

    @cached_property
    def _by_time(self) -> dict[frozenset[str], "Fleet"]:
        return {}

    @cached_property
    def named(self) -> dict[tuple[bool, str], tuple[int, ...]]:
        """What `core.fleet.named` has looked up, since a proposal follows every key press."""
        return {}

    @cached_property
    def orders(self) -> dict[object, Any]:
        """The latest that `core.fleet.ranking` has worked out, since a proposal follows every status."""
        return {}

    def with_states(self, changed: Mapping[int, Vehicle]) -> "Fleet":
        """These vehicles, by id, differ only in status and incident."""
        by_id = {**self.by_id, **changed}
        made = replace(self, vehicles=tuple(by_id.values()))
        vars(made).update({name: getattr(self, name) for name in _LASTING}, by_id=by_id)
        return made

    def is_free(self, vehicle: Vehicle) -> bool:
        return vehicle.available and self.abilities[vehicle.id].staffed

    def state_of(self, vehicle: Vehicle) -> str:
        abilities = self.abilities[vehicle.id]
        unstaffed = vehicle.available and not abilities.staffed
        return f"nicht besetzt: {abilities.crew_time}" if unstaffed else vehicle.state

    def find_zone(self, typed: str) -> Zone | None:
        return next((zone for zone in self.zones if name_key(zone.name) == name_key(typed)), None)

    def zone(self, typed: str) -> Zone:
        found = self.find_zone(typed)
        if found is None:
            raise not_found("Den Bereich", typed, (zone.name for zone in self.zones))
        return found

    def office(self, name: str) -> Office | None:
        return next((office for office in self.offices if name_key(office.name) == name_key(name)), None)


def board_order(vehicle: Vehicle) -> tuple[str, str]:
    return sort_key(vehicle.station), sort_key(vehicle.call_sign)
