"""What a chain asks of a fleet, and what is left for a checklist."""

from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from core.catalog.model import ANY_VEHICLE, Unit
from core.chain.additions import REQUESTED
from core.chain.model import Chain, ChainItem
from core.fleet.abilities import Abilities
from core.fleet.equipment import with_equipment
from core.fleet.names import role_key
from core.fleet.strength import (
    PEOPLE,
    STRENGTHS,
    Formation,
    Strength,
    formations_of,
    stated_crew,
    strength_of,
    total,
)
from core.fleet.types import standards

# The figure of a vehicle that counts, its name, and the totals of a chain that add up to it.
_VALUES = (
    ("water_l", "Löschwasser", ("water_l", "hazmat_water_l", "shuttle_water_l")),
    ("foam_l", "Schaummittel", ("foam_l",)),
    ("breathing_teams", "Atemschutztrupps", ("breathing_teams",)),
    ("breathing_sets", "Atemschutzgeräte", ("breathing_sets",)),
)


@dataclass(frozen=True)
class Need:
    """So many vehicles that are or carry one of `names`; with `figure`, so much of that figure."""

    names: tuple[str, ...]
    count: int
    detail: str = ""
    figure: str = ""
    tank_l: int = 0
    barred: frozenset[int] = frozenset()  # vehicle ids
    double: bool = False  # each vehicle replaces two
    only: frozenset[int] | None = None  # vehicle ids
    call_sign: bool = False  # `names` are call signs
    station: str = ""
    reason: str = ""  # for a named vehicle or its like, instead of "als …"

    @property
    def is_named(self) -> bool:
        return self.call_sign or bool(self.station)

    def admits(self, vehicle: int) -> bool:
        return vehicle not in self.barred and (self.only is None or vehicle in self.only)

    @cached_property
    def roles(self) -> frozenset[str]:
        keys = frozenset(map(role_key, self.names))
        namesakes = (standards().namesakes.get(key) for key in keys)
        return keys | {role_key(it.type) for it in namesakes if it and keys.isdisjoint(it.beside)}

    @property
    def label(self) -> str:
        return " / ".join(self.names)

    def is_first_choice(self, abilities: Abilities) -> bool:
        return bool(self.only) or role_key(self.names[0]) in abilities.roles

    def supplied_by(self, abilities: Abilities) -> int:
        if self.figure == "crew":
            return abilities.crew if strength_of(abilities).people else 0
        if self.figure:
            return int(getattr(abilities, self.figure))
        return int(abilities.water_l >= self.tank_l and not self.roles.isdisjoint(abilities.roles))


class Request(NamedTuple):
    """A Nachforderung asks for one more, so the vehicles that were there already cannot meet it."""

    name: str
    barred: frozenset[int]


@dataclass(frozen=True)
class Check:
    kind: Literal["alarm", "inform", "equipment"]
    names: tuple[str, ...]
    title: str
    detail: str = ""

    @property
    def label(self) -> str:
        return " / ".join(self.names)


@dataclass(frozen=True)
class Needs:
    """A vehicle takes one seat, or belongs to the formations. Either way it counts toward `shared`."""

    seats: tuple[Need, ...] = ()
    formations: tuple[Formation, ...] = ()  # one for each formation, largest first
    shared: tuple[Need, ...] = ()
    checklist: tuple[Check, ...] = ()

    @cached_property
    def singled_out(self) -> frozenset[int]:
        """The vehicles for which `Need.admits` differs from the others'."""
        return frozenset(
            one for need in (*self.seats, *self.shared) for one in (*need.barred, *(need.only or ()))
        )

    @cached_property
    def strength(self) -> Strength:
        return total(formation.strength for formation in self.formations)


def needs_of(chain: Chain, roles: Set[str], requests: Sequence[Request] = ()) -> Needs:
    """`roles` is all that the fleet's vehicles stand for or carry, whether they are available or not."""
    seats: list[Need] = []
    carried: list[Need] = []
    plain: list[ChainItem] = []
    checklist: dict[str, Check] = {}
    pending = [request for request in requests if request.barred]
    for item in _made_up(with_equipment(chain, roles), roles):
        need = Need((item.resource, *item.alternatives), item.min, item.detail, tank_l=_tank(item.detail))
        need = replace(need, call_sign=item.call_sign, station=item.station)
        if item.status == "inform" or _is_for_checklist(item, need, roles):
            checklist.setdefault(item.key if need.is_named else need.label, _check(item, need))
        elif need.is_named or (item.kept and item.resource not in STRENGTHS):
            (carried if item.kept else seats).append(need)
        elif item.resource in STRENGTHS:
            plain.append(item)
        elif item.unit.shape == "equipment":
            carried.append(need)
        elif item.origin == REQUESTED and (found := [one for one in pending if one.name == item.resource]):
            pending.remove(found[0])
            seats.append(replace(need, detail="nachgefordert", barred=found[0].barred))
        else:
            seats.append(need)
    formations = formations_of(plain, chain)
    values = _values(chain, plain, bool(formations))
    return Needs(_summed(seats), formations, (*values, *_summed(carried)), tuple(checklist.values()))


def _made_up(items: Iterable[ChainItem], roles: Set[str]) -> Iterator[ChainItem]:
    """The items that count, with special formations taken apart where the fleet has only their vehicles."""
    for item in items:
        if item.status == "optional" or not item.min:
            continue
        parts = standards().formations.get(item.resource) if item.status == "alarm" else None
        if not parts or role_key(item.resource) in roles or roles.isdisjoint(map(role_key, parts[0])):
            yield item
            continue
        for first, *others in parts:
            detail = f"für {item.resource}, Annahme"
            yield replace(item, resource=first, alternatives=tuple(others), detail=detail, unit=Unit(first))


def _is_for_checklist(item: ChainItem, need: Need, roles: Set[str]) -> bool:
    if item.unit.shape not in ("office", "person", "equipment"):
        return False
    return need.roles.isdisjoint(roles) and item.resource not in standards().essential


def _check(item: ChainItem, need: Need) -> Check:
    if item.station:
        need = replace(need, names=(item.station if item.resource == ANY_VEHICLE else item.names,))
    if item.status == "inform":
        return Check("inform", need.names, item.unit.title, item.detail)
    detail = ", ".join(filter(None, (f"{item.min}×" if item.min > 1 else "", item.detail)))
    return Check(
        "equipment" if item.unit.shape == "equipment" else "alarm", need.names, item.unit.title, detail
    )


def _tank(detail: str) -> int:
    return max((litres for wording, litres in standards().tanks.items() if wording in detail), default=0)


def _summed(needs: Iterable[Need]) -> tuple[Need, ...]:
    found: dict[tuple[object, ...], Need] = {}
    for need in needs:
        key = (need.names, need.tank_l, need.barred, need.station and (need.station, need.detail))
        if old := found.get(key):
            detail = old.detail if need.detail in old.detail else f"{old.detail}; {need.detail}".strip("; ")
            need = replace(old, count=old.count + need.count, detail=detail)
        found[key] = need
    return tuple(found.values())


def _values(chain: Chain, plain: list[ChainItem], has_formations: bool) -> list[Need]:
    amounts = {figure: sum(chain.totals.get(key, 0) for key in keys) for figure, _, keys in _VALUES}
    amounts["water_l"] = max(amounts["water_l"], sum(_tank(item.detail) * item.min for item in plain))
    found = [Need((name,), amounts[figure], figure=figure) for figure, name, _ in _VALUES if amounts[figure]]
    if (crew := stated_crew(chain.totals, chain.items, has_formations)) > 0:
        found.insert(0, Need((PEOPLE,), crew, figure="crew"))
    return found
