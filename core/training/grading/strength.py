"""Weighs one chain against another."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from core.catalog.model import Catalog
from core.chain.model import FORMATIONS, Chain, ChainItem
from core.chain.reinforcement import beyond
from core.chain.resolve import resolve
from core.chain.text import items_text
from core.training.scenarios.solution import levels_above

# Ambulance units have no crew to count. Any other of them weighs 2, like an RTW.
_CARE = {"KTW": 1, "First Responder": 1, "NAW": 5, "ITW": 5, "RTH": 6, "ITH": 6}
_CARE |= dict.fromkeys(("NEF", "Notarzt", "LNA"), 3)
DOCTOR = _CARE["NEF"]
_LEVEL_IN_CODE = re.compile(r"(\D+?) ?(\d+)")


def unstated(chain: Chain) -> bool:
    """The catalog names neither units nor a strength. That is unknown, not nobody."""
    return not chain.items and not _crew(chain)


def care(chain: Chain) -> int:
    return sum(_CARE.get(item.resource, 2) * item.min for item in _ambulances(chain))


def best_care(chain: Chain) -> int:
    return max((_CARE.get(item.resource, 2) for item in _ambulances(chain)), default=0)


def crew_order(catalog: Catalog, given: Chain, expected: Chain) -> int:
    """1 if `given` brings more fire-service people, -1 if fewer, else 0."""
    if _crew(given) and _crew(expected):
        return _order(_crew(given), _crew(expected))
    # A district level has no crew figure, but stands above the levels that raise to it.
    by_level = reaches_above(catalog, given, expected) - reaches_above(catalog, expected, given)
    return by_level or _order(_crew(given), _crew(expected))


def is_far_above(given: Chain, expected: Chain) -> bool:
    """More than twice the people, or the ambulances, with room for one step up from a small chain."""
    return _crew(given) > 2 * _crew(expected) + 12 or care(given) > 2 * care(expected) + 4


def code_order(given: Chain, expected: Chain) -> int:
    """For chains that are alike: "U3.01" stands above "U1.01", and "R 1" above "R 0"."""
    one, other = _LEVEL_IN_CODE.match(given.code), _LEVEL_IN_CODE.match(expected.code)
    return _order(int(one[2]), int(other[2])) if one and other and one[1] == other[1] else 0


def lacking(given: Chain, expected: Chain) -> list[ChainItem]:
    """What `expected` alarms and `given` does not. Formations stand in for one another by size."""
    enough = _formations(given) >= _formations(expected)
    return [
        item
        for item in beyond(given, expected)
        if item.status == "alarm" and not (enough and item.resource in FORMATIONS)
    ]


def lacking_units(given: Chain, expected: Chain) -> list[ChainItem]:
    """The same without offices, which say nothing about a chain's strength."""
    return [item for item in lacking(given, expected) if item.unit.shape != "office"]


def short_list(items: Iterable[ChainItem]) -> str:
    """Counts and names, without the details that the chain itself shows."""
    return items_text(replace(item, detail="", alternatives=(), condition="") for item in items)


def _alarmed(chain: Chain) -> list[ChainItem]:
    return [item for item in chain.items if item.status == "alarm"]


def _ambulances(chain: Chain) -> list[ChainItem]:
    return [item for item in _alarmed(chain) if item.unit.service == "ambulance"]


def _crew(chain: Chain) -> int:
    people = chain.totals.get("crew") or chain.assumed_crew
    return people or sum(item.unit.crew * item.min for item in _alarmed(chain))


def _formations(chain: Chain) -> int:
    return sum(FORMATIONS.get(item.resource, 0) * item.min for item in _alarmed(chain))


def reaches_above(catalog: Catalog, chain: Chain, other: Chain) -> bool:
    """Whether `chain` has all of some level above `other`."""
    sent = Counter(item.resource for item in _alarmed(chain))
    own = Counter(item.resource for item in _alarmed(other))
    levels = (resolve(catalog, level) for level in levels_above(catalog, other.id))
    needs = (Counter(item.resource for item in _alarmed(level)) for level in levels)
    return any(need <= sent and not need <= own for need in needs)


def _order(one: int, other: int) -> int:
    return (one > other) - (one < other)
