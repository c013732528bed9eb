"""Plane geometry in Mercator's projection. A spot is a complex number: x to the east, y to the south."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from core.places.geometry import Areas
from core.places.map_records import Point

Line = Sequence[complex]
_RADIUS = 6_371_000.0
MAX_LATITUDE = 85.0


def project(lat: float, lon: float) -> complex:
    """A unit is a metre at the equator, and `metres_per_unit` elsewhere."""
    lat = max(-MAX_LATITUDE, min(MAX_LATITUDE, lat))
    return complex(math.radians(lon) * _RADIUS, -math.asinh(math.tan(math.radians(lat))) * _RADIUS)


def unproject(spot: complex) -> Point:
    lat = math.degrees(math.atan(math.sinh(-spot.imag / _RADIUS)))
    return round(lat, 7), round(math.degrees(spot.real / _RADIUS), 7)


def metres_per_unit(spot: complex) -> float:
    return 1 / math.cosh(spot.imag / _RADIUS)


def metres(first: complex, second: complex) -> float:
    return abs(second - first) * metres_per_unit((first + second) / 2)


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    @property
    def size(self) -> float:
        return max(self.right - self.left, self.bottom - self.top)

    @property
    def corners(self) -> tuple[complex, complex]:
        return complex(self.left, self.top), complex(self.right, self.bottom)

    def holds(self, spot: complex) -> bool:
        return self.left <= spot.real <= self.right and self.top <= spot.imag <= self.bottom

    def meets(self, other: "Box") -> bool:
        return (
            self.left <= other.right
            and other.left <= self.right
            and self.top <= other.bottom
            and other.top <= self.bottom
        )

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)


def box_of(spots: Line) -> Box:
    xs, ys = [spot.real for spot in spots], [spot.imag for spot in spots]
    return Box(min(xs), min(ys), max(xs), max(ys))


def cell_of(spot: complex, size: float) -> tuple[int, int]:
    return int(spot.real // size), int(spot.imag // size)


def cells_in(box: Box, size: float) -> Iterator[tuple[int, int]]:
    (left, top), (right, bottom) = (cell_of(corner, size) for corner in box.corners)
    return ((x, y) for x in range(left, right + 1) for y in range(top, bottom + 1))


def length(line: Line) -> float:
    return sum(abs(second - first) for first, second in pairwise(line))


def along(line: Line, distance: float) -> complex:
    """The spot at that distance from the start. Beyond its ends, the line goes straight on."""
    found = line[0]
    for first, second in pairwise(line):
        if step := abs(second - first):
            found = first + (second - first) * distance / step
            if distance <= step:
                break
            distance -= step
    return found


def thinned(line: Line, gap: float) -> list[complex]:
    """Both ends, and between them no spot that is nearer than `gap` to the one before."""
    kept = [line[0]]
    for spot in line[1:-1]:
        if abs(spot - kept[-1]) >= gap:
            kept.append(spot)
    return [*kept, line[-1]]


def area(ring: Line) -> float:
    """Its sign tells the ring's direction."""
    start = ring[0]
    return sum(((a - start).conjugate() * (b - start)).imag for a, b in pairwise(ring)) / 2


def middle(ring: Line) -> complex:
    spots = ring[1:] if len(ring) > 1 and ring[0] == ring[-1] else ring
    return sum(spots) / len(spots)


def joined(pieces: Iterable[Line]) -> list[list[complex]]:
    """Pieces that share an end, as the longest lines that they form. A ring ends where it starts."""
    left = dict(enumerate(pieces))
    ends: dict[complex, list[int]] = defaultdict(list)
    for number, piece in left.items():
        ends[piece[0]].append(number)
        ends[piece[-1]].append(number)
    lines = []
    while left:
        line = list(left.popitem()[1])
        for _ in range(2):
            while line[0] != line[-1] and (following := [one for one in ends[line[-1]] if one in left]):
                piece = left.pop(following[0])
                line += piece[1:] if piece[0] == line[-1] else piece[-2::-1]
            line.reverse()
        lines.append(line)
    return lines


def is_ring(line: Line) -> bool:
    return len(line) > 3 and line[0] == line[-1]


class Region:
    """What closed rings enclose, outer and inner alike."""

    _BANDS = 256

    def __init__(self, rings: Sequence[Line]) -> None:
        self.box = box_of([spot for ring in rings for spot in ring])
        points = [[(spot.imag, spot.real) for spot in ring] for ring in rings]
        self._areas = Areas([(points, self.box)], (self.box.bottom - self.box.top) / self._BANDS or 1.0)

    def holds(self, spot: complex) -> bool:
        return self.box.holds(spot) and bool(self._areas.holding((spot.imag, spot.real)))
