"""Zones that a text names. Only a location that names one as its town gives the incident a zone."""

import re
from collections.abc import Iterable

from core.catalog.names import name_key
from core.fleet.model import Fleet
from core.incidents.words import german

# What stands between the parts of an address: punctuation, a house number or postcode, or "in".
_BETWEEN = r"[,;()]|\s-\s|\b\d+\s?[a-z]?\b|"
_NUMBERED = re.compile(r"\s*\d")


def zone_given_in(fleet: Fleet, location: str) -> str:
    """ "Markt 1, Seeblick" gives one. "Am Seeblick 3", "Seeblick 3" and "Richtung Seeblick" do not."""
    gaps = list(re.finditer(_BETWEEN + german().patterns["before_zone"], location, re.IGNORECASE))
    starts = [0, *(gap.end() for gap in gaps)]
    ends = [*(gap.start() for gap in gaps), len(location)]
    parts = [location[a:b] for a, b in zip(starts, ends, strict=True) if not _NUMBERED.match(location, b)]
    return zone_among(fleet, [*parts, *location.split(",")])


def zone_among(fleet: Fleet, names: Iterable[str]) -> str:
    """The zone of one of these names, if no other of them is one too."""
    keys = set(map(name_key, names))
    found = [zone.name for zone in fleet.zones if name_key(zone.name) in keys]
    return found[0] if len(found) == 1 else ""


def has_order(fleet: Fleet, zone: str) -> bool:
    found = fleet.find_zone(zone)
    return bool(found and found.stations)


def zones_mentioned(fleet: Fleet, *texts: str) -> list[str]:
    """To be offered, never taken: the caller may only come from there."""
    spaced = f" {' '.join(map(name_key.__wrapped__, texts))} "  # past the cache, which would keep a report
    return [zone.name for zone in fleet.zones if f" {name_key(zone.name)} " in spaced]
