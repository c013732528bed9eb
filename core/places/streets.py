"""A street and a town as the register knows them, whatever they were made from."""

from dataclasses import dataclass
from functools import lru_cache

from core.places.atlas import MapStreet
from core.places.localities import Locality
from core.places.map_records import Point
from core.places.model import Site, Sort, StreetRow
from core.places.numbers import WHOLE_STREET, House, covered, house_of, ranges_of


@dataclass(eq=False, slots=True)
class Street:
    """A street of one town, from the map, the directory, the objects' addresses or all of them."""

    name: str
    sort: Sort
    towns: frozenset[str]  # the keys of all that it lies in: towns, parts, postcodes, zones
    mapped: MapStreet | None = None
    rows: tuple[StreetRow, ...] = ()
    sites: tuple[Site, ...] = ()

    def spots_of(self, number: str) -> list[int]:
        """Where the map has that house."""
        if not (number and self.mapped):
            return []
        houses = _houses(self.mapped.numbers)
        found = next((houses[one] for one in covered(number) if one in houses), [])
        return [self.mapped.first + at for at in found]

    def rows_for(self, house: House | None) -> list[StreetRow]:
        """The rows that hold the house most narrowly, one for each zone."""
        widths = {}
        for row in self.rows:
            ranges = ranges_of(row.numbers)
            if house and (holding := [one.width for one in ranges or [WHOLE_STREET] if one.holds(house)]):
                widths[row] = min(holding)
        narrowest = min(widths.values(), default=None)
        return list({row.zone: row for row, width in widths.items() if width == narrowest}.values())

    def has_number(self, number: str) -> bool:
        return bool(self.spots_of(number) or (self.rows and self.rows_for(house_of(number))))


@dataclass(frozen=True, eq=False)
class Town:
    """A town, a part of one, a postcode or a zone."""

    name: str
    locality: Locality
    point: Point | None = None
    reach: int = 0  # metres


@lru_cache(maxsize=1024)
def _houses(numbers: str) -> dict[str, list[int]]:
    """The places in a street's list of numbers. A house of its own goes before one of "3-7"."""
    listed = list(enumerate(numbers.split("\t")))
    found: dict[str, list[int]] = {}
    for at, number in listed:
        found.setdefault(number, []).append(at)
    for at, number in listed:
        for other in () if number.isalnum() else covered(number):
            found.setdefault(other, [at])
    return found
