"""From a point, or a road's kilometre, to the street, town and zone there."""

from collections.abc import Collection
from dataclasses import replace

from core.places.geometry import between, metres
from core.places.map_records import Point
from core.places.model import Match, Site
from core.places.numbers import house_of, number_key
from core.places.register import Register
from core.places.resolving import match_at, street_matches, town_match
from core.places.spelling import name_key
from core.places.streets import Street

_REACH = 2000  # metres within which a point has a town and a zone
_HEAD_START = 40  # metres by which a house may be further from a point than the street
_WIDEST_GAP = 10  # kilometres between two milestones that a position is still worked out from
_BEYOND = 0.5  # kilometres past a milestone that count as at it
_OFF_ROAD = 100  # metres


def site_match(places: Register, site: Site) -> Match:
    street, towns = places.street_of(site), places.towns.get(name_key(site.town))
    unplaced = Match("object", site.street, number_key(site.number))
    found = street_matches(places, street, number_key(site.number))[0] if street else unplaced
    if site.lat is not None and site.lon is not None:
        zone = found.zone
        if places.zones and not (zone and site.number):
            zone = surroundings(places, (site.lat, site.lon)).zone or zone
        found = replace(found, zone=zone, lat=site.lat, lon=site.lon)
    return replace(
        found,
        sort="object",
        object=site,
        place=found.place or site.town,
        zone=site.zone or found.zone or (town_match(places, towns[0]).zone if towns else ""),
        doubt="",
        from_map=found.from_map or site.proposed,
    )


def spot_match(places: Register, street: Street, spot: int) -> Match:
    """A point on a street. Where the directory divides the street, the nearest house decides."""
    rows = list(street.rows)
    if len({row.zone for row in rows}) > 1 or any(row.numbers for row in rows):
        houses = dict(places.atlas.houses(street.mapped)) if street.mapped else {}
        house = _nearest(places, houses, places.atlas.point(spot))
        rows = [] if house is None else street.rows_for(house_of(houses[house]))
    return match_at(places, street, spot, rows[0] if rows else None)


def road_match(places: Register, road: Street, km: float) -> Match:
    spot, point = _at_kilometre(places, road, km) or (None, None)
    rows = road.rows_for((km, ""))
    found = match_at(places, road, spot, rows[0] if rows else None)
    lat, lon = point or (found.lat, found.lon)
    doubt = "" if point or rows else "Wo dieser Kilometer liegt, ist nicht bekannt."
    return replace(found, lat=lat, lon=lon, detail=f"km {km:g}".replace(".", ","), doubt=doubt)


def road_match_near(places: Register, road: Street, town: Point | None) -> Match:
    spot = _nearest(places, _spots(road), town) if town else None
    if spot is None:
        return Match("road", road.name, doubt="Es fehlt der Kilometer, ein Ort oder eine Anschlussstelle.")
    return replace(spot_match(places, road, spot), doubt="Die Stelle ist nur ungefähr bekannt.")


def surroundings(places: Register, point: Point) -> Match:
    """The nearest house, or the street where that is much nearer; a blank match if none is in reach."""
    atlas, least = places.atlas, float(_REACH)
    best: tuple[Street, int, str] | None = None
    for gap, street in places.streets_around(point, _REACH):
        if gap - _HEAD_START >= least or not street.mapped:
            break
        houses = dict(atlas.houses(street.mapped))
        for spots, head_start in ((houses, _HEAD_START), (_spots(street)[len(houses) :], 0)):
            spot = _nearest(places, spots, point)
            if spot is not None and (far := metres(atlas.point(spot), point) - head_start) < least:
                least, best = far, (street, spot, houses.get(spot, ""))
    if best is None:
        return Match("point")
    street, spot, number = best
    here = [one for one in street_matches(places, street, number) if one.point == atlas.point(spot)]
    return here[0] if number and here else spot_match(places, street, spot)


def _at_kilometre(places: Register, road: Street, km: float) -> tuple[int, Point] | None:
    """The spot that says where it is, and the position."""
    atlas, marks = places.atlas, places.atlas.milestones.get(name_key(road.name), [])
    before = max((mark for mark in marks if mark[0] <= km), default=None)
    after = min((mark for mark in marks if mark[0] >= km), default=None)
    if not (before and after and 0 < after[0] - before[0] <= _WIDEST_GAP):
        close = [spot for at, spot in filter(None, (before, after)) if abs(at - km) <= _BEYOND]
        return (close[0], atlas.point(close[0])) if close else None
    point = between(atlas.point(before[1]), atlas.point(after[1]), (km - before[0]) / (after[0] - before[0]))
    spot = _nearest(places, [*_spots(road), before[1], after[1]], point) or before[1]
    # The road may bend between its milestones.
    return spot, atlas.point(spot) if road.mapped and metres(atlas.point(spot), point) > _OFF_ROAD else point


def _spots(street: Street) -> range:
    return range(street.mapped.first, street.mapped.end) if street.mapped else range(0)


def _nearest(places: Register, spots: Collection[int], point: Point) -> int | None:
    return min(spots, key=lambda spot: metres(places.atlas.point(spot), point), default=None)
