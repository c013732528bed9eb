"""What a vehicle can do, from its type and its own figures."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from core.fleet.names import role_key
from core.fleet.types import Types, VehicleType

if TYPE_CHECKING:
    from core.fleet.model import Vehicle

_WITHOUT = "ohne "


@dataclass(frozen=True)
class Abilities:
    roles: frozenset[str]  # the role keys of all that it is, stands for or carries
    crew: int
    water_l: int
    foam_l: int
    breathing_teams: int
    crew_time: str = ""  # the time condition that this crew is for

    @property
    def staffed(self) -> bool:
        return bool(self.crew or not self.crew_time)

    @property
    def breathing_sets(self) -> int:
        return 2 * self.breathing_teams


def abilities_of(vehicle: "Vehicle", types: Types) -> Abilities:
    kind = types.family(vehicle.type) or VehicleType(vehicle.type)
    crew = kind.crew if vehicle.crew is None else vehicle.crew
    foam = kind.foam_l if vehicle.foam_l is None else vehicle.foam_l
    names = [vehicle.type, kind.name, *kind.stands_for, *kind.equipment, *vehicle.equipment]
    # Two generic units of the catalogs follow from the figures.
    names += ["Schaum"] * bool(foam) + ["Fahrzeug"] * bool(kind.crew and "Boot" not in kind.stands_for)
    lacking = [name[len(_WITHOUT) :] for name in vehicle.equipment if name.lower().startswith(_WITHOUT)]
    teams = min(kind.breathing_teams, _most_teams(crew))
    return Abilities(
        frozenset(map(role_key, names)) - frozenset(map(role_key, lacking)),
        crew,
        kind.water_l if vehicle.water_l is None else vehicle.water_l,
        foam,
        teams if vehicle.breathing_teams is None else vehicle.breathing_teams,
    )


def with_crew(vehicle: "Vehicle", types: Types, crew: int, time: str) -> Abilities:
    """While the time condition `time` holds."""
    then = abilities_of(replace(vehicle, crew=crew), types)
    return replace(then, crew_time=time, breathing_teams=min(then.breathing_teams, _most_teams(crew)))


def _most_teams(crew: int) -> int:
    """The driver works the pump, so a thin crew fields fewer teams than the type's."""
    return max(crew - 1, 0) // 2
