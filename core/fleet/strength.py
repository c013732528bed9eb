"""Trupp, Staffel, Gruppe and Zug as numbers of engines and people."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from core.chain.model import Chain, ChainItem
from core.fleet.abilities import Abilities


class Strength(NamedTuple):
    """What formations are made of. Each figure includes the one before it."""

    engines: int = 0  # fire engines with at least a Staffel on board
    fighters: int = 0  # people on engines and tankers
    people: int = 0  # and on the other vehicles of a Zug

    def plus(self, other: "Strength") -> "Strength":
        return Strength(self[0] + other[0], self[1] + other[1], self[2] + other[2])

    def reaches(self, other: "Strength") -> bool:
        return self[0] >= other[0] and self[1] >= other[1] and self[2] >= other[2]


# After FwDV 3. A Zug is two Gruppen and four more people.
STRENGTHS = {
    "Zug": Strength(2, 18, 22),
    "Gruppe": Strength(1, 9, 9),
    "Staffel": Strength(1, 6, 6),
    "Trupp": Strength(0, 3, 3),
}
_ENGINE = frozenset({"gruppe", "staffel"})
_GROUP = STRENGTHS["Gruppe"].people
PEOPLE = "Einsatzkräfte"


@dataclass(frozen=True)
class Formation:
    name: str
    strength: Strength
    detail: str = ""


def strength_of(abilities: Abilities) -> Strength:
    crew = abilities.crew
    if abilities.roles & _ENGINE:
        return Strength(max(crew // _GROUP, 1) if crew >= STRENGTHS["Staffel"].people else 0, crew, crew)
    if "trupp" in abilities.roles:
        return Strength(0, crew, crew)
    return Strength(0, 0, crew if "zug" in abilities.roles else 0)


def total(strengths: Iterable[Strength]) -> Strength:
    return Strength(*map(sum, zip(*strengths, strict=True)))


def formations_of(items: list[ChainItem], chain: Chain) -> tuple[Formation, ...]:
    """The totals describe the same people as the formations, so they add only what goes beyond them."""
    strengths = dict(STRENGTHS)
    groups = chain.totals.get("groups", 0)
    if groups:  # A catalog that reckons in Gruppen leaves the Zugtrupp out.
        strengths["Zug"] = total([strengths["Gruppe"]] * 2)
    found = []
    for item in items:
        smallest = min(strengths[name] for name in (item.resource, *item.alternatives) if name in strengths)
        found += [Formation(item.resource, smallest, item.detail)] * item.min
    if found:
        beyond = groups - total(formation.strength for formation in found).fighters // _GROUP
        found += [Formation("Gruppe", strengths["Gruppe"], "Gruppengleichwert")] * beyond
    return tuple(sorted(found, key=lambda formation: formation.strength, reverse=True))


def stated_crew(totals: Mapping[str, int], items: Iterable[ChainItem], has_formations: bool) -> int:
    """The strength that the chain states, unless its formations account for it already."""
    stated = max(totals.get("crew", 0), 0 if has_formations else totals.get("groups", 0) * _GROUP)
    alarmed = [item for item in items if item.status == "alarm"]
    named = sum(STRENGTHS[item.resource].people * item.min for item in alarmed if item.resource in STRENGTHS)
    special = sum(
        item.unit.crew * item.min for item in alarmed if item.resource not in STRENGTHS and item.unit.size
    )
    if has_formations:
        named = max(named, totals.get("groups", 0) * _GROUP)
    return stated - special if stated - special > named else 0
