"""Distances and areas, flat-earth, which is exact enough within a district."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Generic, TypeVar

from core.places.map_records import Point

Item = TypeVar("Item")
METRES_PER_DEGREE = 111_200


def metres(one: Point, other: Point) -> float:
    east = (one[1] - other[1]) * math.cos(math.radians(one[0]))
    return math.hypot(one[0] - other[0], east) * METRES_PER_DEGREE


def between(one: Point, other: Point, share: float) -> Point:
    return one[0] + (other[0] - one[0]) * share, one[1] + (other[1] - one[1]) * share


def middle(points: Sequence[Point]) -> Point:
    """The one of the points that is nearest to their mean, so that it lies on a bent street."""
    mean = sum(lat for lat, _ in points) / len(points), sum(lon for _, lon in points) / len(points)
    return min(points, key=lambda point: metres(point, mean))


def evenly(line: Sequence[Point], step: float) -> list[Point]:
    """Both ends of a line, and a point after each `step` metres."""
    found, due = list(line[:1]), step
    for one, other in pairwise(line):
        length = metres(one, other)
        while due < length:
            found.append(between(one, other, due / length))
            due += step
        due -= length
    return found + list(line[1:][-1:])


def cell_of(point: Point, size: float) -> tuple[int, int]:
    """In a grid whose cells are at least `size` metres wide, south of 55 degrees."""
    degrees = size / METRES_PER_DEGREE
    return int(point[0] // degrees), int(point[1] // (degrees * 1.75))


def around(cell: tuple[int, int]) -> Iterator[tuple[int, int]]:
    return ((cell[0] + north, cell[1] + east) for north in (-1, 0, 1) for east in (-1, 0, 1))


class Grid(Generic[Item]):
    """Finds the items within `reach` metres of a point, and some that are further."""

    def __init__(self, items: Iterable[tuple[Point, Item]], reach: float) -> None:
        self._reach = reach
        self._cells = defaultdict[tuple[int, int], list[tuple[Point, Item]]](list)
        for point, item in items:
            self._cells[cell_of(point, reach)].append((point, item))

    def near(self, point: Point) -> list[tuple[Point, Item]]:
        return [one for cell in around(cell_of(point, self._reach)) for one in self._cells.get(cell, ())]

    def nearest(self, point: Point) -> Item | None:
        found = min(self.near(point), key=lambda one: metres(one[0], point), default=None)
        return found[1] if found and metres(found[0], point) <= self._reach else None


class Areas(Generic[Item]):
    """Finds the polygons that hold a point."""

    def __init__(
        self, polygons: Iterable[tuple[Sequence[Sequence[Point]], Item]], band: float = 0.001
    ) -> None:
        self._band = band
        # For each thin band of latitude: the polygons in it, with their extent and their edges there.
        self._bands = defaultdict[int, list[tuple[float, float, list[tuple[Point, Point]], Item]]](list)
        for rings, item in polygons:
            edges = defaultdict(list)
            for ring in rings:
                for edge in pairwise([*ring, *ring[:1]]):
                    low, high = sorted(int(end[0] // band) for end in edge)
                    for number in range(low, high + 1):
                        edges[number].append(edge)
            for number, crossing in edges.items():
                lons = [end[1] for edge in crossing for end in edge]
                self._bands[number].append((min(lons), max(lons), crossing, item))

    def holding(self, point: Point) -> list[Item]:
        lat, lon = point
        found = []
        for west, east, edges, item in self._bands.get(int(lat // self._band), ()):
            inside = False
            for a, b in edges if west <= lon <= east else ():
                if (a[0] > lat) != (b[0] > lat):
                    inside ^= lon < a[1] + (lat - a[0]) / (b[0] - a[0]) * (b[1] - a[1])
            if inside:
                found.append(item)
        return found
