"""Addresses for drills."""

from random import Random

from core.places.kinds import usual_kind
from core.places.model import Match
from core.places.numbers import ranges_of
from core.places.positions import site_match
from core.places.register import Register
from core.places.resolving import street_matches
from core.places.streets import Street

_TRIES, _HIGHEST = 50, 40


def draw(places: Register, random: Random, kind: str = "") -> Match | None:
    """An object of that kind; without one, a house that is no object. None if there is none."""
    if kind:
        sites = [site for site in places.all_sites if usual_kind(site.kind) == (usual_kind(kind) or None)]
        return site_match(places, random.choice(sites)) if sites else None
    streets = [
        one
        for one in places.streets
        if one.sort == "street" and (one.rows or (one.mapped and one.mapped.numbers))
    ]
    for _ in range(_TRIES if streets else 0):
        street = random.choice(streets)
        match, *twins = street_matches(places, street, _number(street, random))
        if not (twins or match.weak or match.object):
            return match
    return None


def _number(street: Street, random: Random) -> str:
    if street.mapped and street.mapped.numbers:
        return random.choice(street.mapped.numbers.split("\t"))
    ranges = ranges_of(random.choice(street.rows).numbers)
    low = max(int(random.choice(ranges).low[0]), 1) if ranges else 1
    held = [
        one for one in range(low, low + _HIGHEST) if not ranges or any(r.holds((one, "")) for r in ranges)
    ]
    return str(random.choice(held or [low]))
