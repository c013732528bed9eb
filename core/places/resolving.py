"""From a street and a number, or a town, to a position, a zone and an object."""

from collections.abc import Iterable
from dataclasses import replace

from core.places.localities import Locality
from core.places.model import Match, Site, StreetRow
from core.places.numbers import House, covered, house_of
from core.places.register import Register
from core.places.spelling import name_key
from core.places.streets import Street, Town

_OTHER_SIDE = 6  # A house across the street counts as so many numbers further off.
_NAMED = 4


def street_matches(places: Register, street: Street, number: str = "") -> list[Match]:
    """One, unless the street has the number twice, or the directory has it in two zones."""
    house, spots = house_of(number), street.spots_of(number)
    rows = street.rows_for(house)
    sites = [
        site for site in street.sites if number and not {*covered(number)}.isdisjoint(covered(site.number))
    ]
    # A row for the whole street vouches for any number only where nothing knows better.
    has_houses = bool(street.mapped and street.mapped.numbers)
    doubt = ""
    if number and not (spots or sites or any(row.numbers or not has_houses for row in rows)):
        doubt = unknown_number(number)
    elif len({site.name for site in sites if not site.proposed}) > 1:
        doubt = f"Dort sind mehrere Objekte: {listing(site.name for site in sites)}."
    found = []
    for spot in spots or (_stand_in(places, street, house),):
        for row in rows or (None,):
            match = match_at(places, street, spot, row, number, sites[0] if sites else None, doubt)
            found.append(match if row else _without_row(places, street, match))
    return found


def unknown_number(number: str) -> str:
    return f"Die Hausnummer {number} ist dort nicht bekannt."


def town_match(places: Register, town: Town) -> Match:
    """Its zone is the one that is called like it, or that all of it lies in."""
    (name, part, *_), key = town.locality, name_key(town.name)
    zones = places.zones_by_town.get(key) or {places.zone_in(town.locality)}
    zone = places.zones.get(key) or (next(iter(zones)) if len(zones) == 1 else "")
    lat, lon = town.point or (None, None)
    from_map = places.from_map and bool(town.point)
    return Match("town", "", "", name or part, name and part, zone, None, lat, lon, from_map=from_map)


def match_at(
    places: Register,
    street: Street,
    spot: int | None,
    row: StreetRow | None,
    number: str = "",
    site: Site | None = None,
    doubt: str = "",
) -> Match:
    """The object outweighs the directory, and the directory the map."""
    locality = _locality(places, street, spot, row)
    lat, lon = (None, None) if spot is None else places.atlas.point(spot)
    if spot is None or not (number and street.mapped and street.mapped.numbers):
        placed = [one for one in (site, row, *street.rows) if one and one.lat is not None]
        lat, lon = (placed[0].lat, placed[0].lon) if placed and street.sort == "street" else (lat, lon)
    is_part = locality.town and name_key(locality.part) != name_key(locality.town)
    return Match(
        "address" if number else street.sort,
        street.name,
        number,
        locality.town or locality.part,
        locality.part if is_part else "",
        (site and site.zone) or (row and row.zone) or places.zone_in(locality),
        site,
        lat,
        lon,
        doubt=doubt,
        from_map=places.from_map and spot is not None,
    )


def listing(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(filter(None, names)))
    return ", ".join(distinct[:_NAMED]) + " und weitere" * (len(distinct) > _NAMED)


def _locality(places: Register, street: Street, spot: int | None, row: StreetRow | None) -> Locality:
    found = Locality() if spot is None else places.atlas.locality(spot)
    if street.sort == "road" and row is None:
        return found
    if named := row or next(iter(street.rows), None):
        part = named.part if row or spot is None else ""
        return found._replace(town=named.town or found.town, part=part or found.part)
    return Locality(street.sites[0].town) if spot is None and street.sites else found


def _without_row(places: Register, street: Street, match: Match) -> Match:
    """A house that no row holds has the map's zone. A street has one only if all of it lies in one."""
    if match.number:
        is_placed = street.mapped or not street.rows or (match.object and match.object.zone)
        return match if is_placed else replace(match, zone="")
    zones = _zones_along(places, street)
    if len(zones) > 1:
        doubt = f"Der Bereich hängt von der Hausnummer ab: {listing(sorted(zones))}."
        return replace(match, zone="", doubt=match.doubt or doubt)
    return replace(match, zone=next(iter(zones), match.zone))


def _zones_along(places: Register, street: Street) -> set[str]:
    zones, atlas = {row.zone for row in street.rows if row.zone}, places.atlas
    if street.mapped and places.zones and not zones:
        return {places.zone_in(atlas.localities[at]) for at in street.mapped.localities} - {""}
    if street.mapped and zones and all(row.numbers for row in street.rows):
        others = (
            spot for spot, number in atlas.houses(street.mapped) if not street.rows_for(house_of(number))
        )
        zones.update(places.zone_in(atlas.locality(spot)) for spot in others)
    return zones


def _stand_in(places: Register, street: Street, house: House | None) -> int | None:
    """For a house that the map lacks: the next one on its side, or else the middle of the street."""
    if not (street.mapped and house):
        return street.mapped.centre if street.mapped else None
    gaps = [
        (abs(other[0] - house[0]) + _OTHER_SIDE * ((other[0] - house[0]) % 2), spot)
        for spot, number in places.atlas.houses(street.mapped)
        if (other := house_of(number))
    ]
    return min(gaps)[1] if gaps else street.mapped.centre
