"""Vehicle types: their usual figures, and what they can stand for."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property

from core import compiled
from core.fleet.names import role_key
from core.text import words


@dataclass(frozen=True)
class VehicleType:
    name: str
    stands_for: tuple[str, ...] = ()
    equipment: tuple[str, ...] = ()
    crew: int = 0
    water_l: int = 0
    foam_l: int = 0
    breathing_teams: int = 0
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Namesake:
    type: str
    beside: frozenset[str]  # role keys


@dataclass(frozen=True)
class Standards:
    types: tuple[VehicleType, ...]
    essential: frozenset[str]
    tanks: Mapping[str, int]
    formations: Mapping[str, list[list[str]]]
    doubles: Mapping[str, Mapping[str, str]]
    likes: Mapping[str, list[list[str]]]
    station_words: frozenset[str]
    status_words: Mapping[str, int]
    namesakes: Mapping[str, Namesake]  # by role key


@cache
def standards() -> Standards:
    source = compiled.resource("fleet/types")

    def unpacked(names: Iterable[str]) -> Iterator[str]:
        for name in names:
            yield from unpacked(source["kits"][name[1:]]) if name.startswith("+") else [name]

    types = tuple(
        VehicleType(
            name,
            **fields
            | {key: tuple(unpacked(fields.get(key, ()))) for key in ("stands_for", "equipment", "aliases")},
        )
        for name, fields in source["types"].items()
    )
    return Standards(
        types,
        frozenset(source["essential"]),
        source["tanks"],
        source["formations"],
        source["doubles"],
        source["likes"],
        frozenset(map(role_key, source["station_words"])),
        source["status_words"],
        {
            role_key(name): Namesake(fields["type"], frozenset(map(role_key, fields["beside"])))
            for name, fields in source["namesakes"].items()
        },
    )


@dataclass(frozen=True)
class Types:
    """The standard types, overlaid with the centre's own."""

    own: tuple[VehicleType, ...] = ()

    @cached_property
    def all(self) -> tuple[VehicleType, ...]:
        return tuple({role_key(kind.name): kind for kind in (*standards().types, *self.own)}.values())

    def exact(self, typed: str) -> VehicleType | None:
        return self._by_key.get(role_key(typed))

    def family(self, typed: str) -> VehicleType | None:
        """The type itself, or the one left without trailing numbers: "HLF 20" for "HLF 20/24"."""
        parts = words(typed)
        while not (found := self.exact(" ".join(parts))) and parts and parts[-1].isdigit():
            parts.pop()
        return found

    @cached_property
    def _by_key(self) -> Mapping[str, VehicleType]:
        aliases = {role_key(alias): kind for kind in self.all for alias in kind.aliases}
        return aliases | {role_key(kind.name): kind for kind in self.all}
