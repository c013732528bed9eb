"""All known places in memory: the map's, with the centre's own laid over them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from math import inf

from core.places.atlas import SCALE, Atlas
from core.places.geometry import METRES_PER_DEGREE
from core.places.localities import Locality
from core.places.map_records import Point
from core.places.model import Site, StreetRow
from core.places.numbers import number_key
from core.places.spelling import name_key, road_spellings, short_town_key
from core.places.streets import Street, Town


class Register:
    """It does not change once it is made, so threads can share it. It is false if there are no places."""

    def __init__(
        self,
        atlas: Atlas | None = None,
        rows: Sequence[StreetRow] = (),
        own_sites: Sequence[Site] = (),
        dismissed: Iterable[str] = (),
        zones: Iterable[str] = (),
    ) -> None:
        self.atlas, self.rows, self.own_sites = atlas or Atlas(), rows, own_sites
        self.from_map = bool(self.atlas.spots) and not self.atlas.demo
        self.zones = {name_key(zone): zone for zone in (*(row.zone for row in rows), *zones) if zone}
        self.towns = defaultdict[str, list[Town]](list)
        self._by_key = defaultdict[str, list[Street]](list)
        self._street_of: dict[Site, Street] = {}
        self._add_map()
        self._mapped_towns = {short_town_key(one[0].name): one for one in self.towns.values()} | self.towns
        for row in rows:
            self._add_row(row)
        self.all_sites = [*own_sites, *_not_replaced(self.atlas.sites, own_sites, set(dismissed))]
        for site in self.all_sites:
            self._add_site(site)
        self.streets = [street for streets in self._by_key.values() for street in streets]
        for key, zone in self.zones.items() if self else ():
            self.towns.setdefault(key, [Town(zone, Locality(zone))])

    def __bool__(self) -> bool:
        return bool(self.streets or self.all_sites or self.towns)

    @cached_property
    def zones_by_town(self) -> Mapping[str, set[str]]:
        """By the town's key. An empty zone stands for houses that are in none."""
        found = defaultdict[str, set[str]](set)
        for street in self.streets if self.zones else ():
            zones = {row.zone for row in street.rows if row.zone and street.sort == "street"}
            if not zones and street.mapped and street.mapped.numbers:
                zones = {self.zone_in(self.atlas.locality(street.mapped.centre))}
            for town in street.towns:
                found[town] |= zones
        return dict(found)

    @property
    def sites(self) -> list[Site]:
        """Without those that the map only proposes."""
        return [site for site in self.all_sites if not site.proposed]

    def streets_for(self, site: Site) -> list[Street]:
        """The known streets that the object's address may be in."""
        named = self.streets_named(site.street)
        found = self._in_town(named, site.town) if site.town else list(named)
        found = found or [one for one in named if one.rows and not any(row.town for row in one.rows)]
        found = [one for one in found if name_key(site.zone) in one.towns] or found
        if (
            len(found) > 1
            and site.lat is not None
            and site.lon is not None
            and all(one.mapped for one in found)
        ):
            point = site.lat, site.lon
            return [min(found, key=lambda one: one.mapped.metres_to(point) if one.mapped else inf)]
        return [one for one in found if len(found) > 1 and one.has_number(number_key(site.number))] or found

    def streets_named(self, name: str) -> Sequence[Street]:
        return self._by_key.get(name_key(name), ())

    def street_of(self, site: Site) -> Street | None:
        return self._street_of.get(site)

    def streets_around(self, point: Point, reach: float) -> list[tuple[float, Street]]:
        """The map's streets whose extent is within `reach` metres, nearest first, with that distance."""
        lat, margin = point[0] * SCALE, reach / METRES_PER_DEGREE * SCALE
        found = [
            (gap, street)
            for street in self.streets
            if street.mapped
            and street.mapped.box[0] - margin < lat < street.mapped.box[2] + margin
            and (gap := street.mapped.metres_to(point)) < reach
        ]
        return sorted(found, key=lambda pair: pair[0])

    def zone_in(self, locality: Locality) -> str:
        """The zone that is called like the smallest area around a place."""
        names = (locality.part, *locality.areas, locality.town)
        return next((self.zones[key] for name in names if (key := name_key(name)) in self.zones), "")

    def _add_map(self) -> None:
        atlas = self.atlas
        for name, spot, reach in atlas.towns:
            self.towns[name_key(name)].append(Town(name, atlas.locality(spot), atlas.point(spot), reach))
        for locality in atlas.localities:
            self._town(locality.town, Locality(locality.town))
            self._town(locality.part, Locality(locality.town, locality.part))
            self._town(locality.postcode, Locality(locality.town))
        keys = [_keys(town, part, postcode, *areas) for town, part, postcode, areas in atlas.localities]
        for one in atlas.streets:
            first, *more = (keys[locality] for locality in one.localities)
            towns = first.union(*more) if more else first
            self._by_key[name_key(one.name)].append(Street(one.name, one.sort, towns, one))

    def _add_row(self, row: StreetRow) -> None:
        names = _keys(row.town, row.part)
        for street in self._mapped(row) or [self._unmapped(row.street, names)]:
            street.rows += (row,)
            street.towns |= _keys(row.town, row.part, row.zone)
        self._town(row.town, Locality(row.town))
        self._town(row.part, Locality(row.town, row.part))

    def _mapped(self, row: StreetRow) -> list[Street]:
        """The map's streets that a row of the directory is about."""
        found = [street for street in self.streets_named(row.street) if street.mapped]
        if row.town:
            roads = [street for street in found if street.sort == "road"]
            found = roads or self._in_town(found, row.town)
        for name in filter(None, (row.part, row.zone)):
            if narrower := self._in_town(found, name):
                return narrower
        is_elsewhere = name_key(row.part) in self._mapped_towns and not row.town
        return [] if is_elsewhere else found

    def _in_town(self, streets: Sequence[Street], name: str) -> list[Street]:
        """A centre may write a town's name more briefly than the map, and know its border better."""
        towns = self._mapped_towns.get(name_key(name)) or self._mapped_towns.get(short_town_key(name), [])
        keys = _keys(name, *(town.name for town in towns))
        if found := [street for street in streets if not keys.isdisjoint(street.towns)]:
            return found
        close = [
            (far, street)
            for street in streets
            for town in towns
            if street.mapped and town.point and (far := street.mapped.metres_to(town.point)) < 2 * town.reach
        ]
        unplaced = [one for one in streets if one.mapped and not self.atlas.locality(one.mapped.centre).town]
        return [min(close, key=lambda pair: pair[0])[1]] if close else unplaced

    def _unmapped(self, name: str, towns: frozenset[str]) -> Street:
        streets = self._by_key[name_key(name)]
        for street in streets:
            if not street.mapped and street.rows and _keys(street.rows[0].town, street.rows[0].part) == towns:
                return street
        letter = name_key(name).rstrip("0123456789")
        is_road = letter != name_key(name) and letter in road_spellings()
        streets.append(Street(name, "road" if is_road else "street", towns))
        return streets[-1]

    def _add_site(self, site: Site) -> None:
        self._town(site.town, Locality(site.town))
        if not name_key(site.street):
            return
        found = self.streets_for(site)
        if len(found) > 1:  # A guess would give it another village's zone.
            return
        street = found[0] if found else self._unmapped(site.street, _keys(site.town))
        street.sites += (site,)
        street.towns |= _keys(site.town)
        self._street_of[site] = street

    def _town(self, name: str, locality: Locality) -> None:
        if key := name_key(name):
            self.towns.setdefault(key, [Town(name, locality)])


def site_key(site: Site) -> str:
    """What tells one object from another."""
    return "|".join(
        (name_key(site.name), name_key(site.town), name_key(site.street), number_key(site.number))
    )


def _not_replaced(mapped: Sequence[Site], own: Sequence[Site], dismissed: set[str]) -> Iterable[Site]:
    """An own object takes the place of the map's with its name in its town, or at its address."""
    names = {(name_key(site.name), name_key(site.town)) for site in own}
    addresses = {site_key(site).partition("|")[2] for site in own if site.number}
    for site in mapped:
        key = site_key(site)
        is_named = not names.isdisjoint((name_key(site.name), town) for town in (name_key(site.town), ""))
        if not (is_named or key in dismissed or key.partition("|")[2] in addresses):
            yield site


@lru_cache(maxsize=4096)
def _keys(*names: str) -> frozenset[str]:
    return frozenset(filter(None, map(name_key, names)))
