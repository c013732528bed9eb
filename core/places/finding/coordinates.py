"""Coordinates in a text, as phones, eCall and maps give them. All are WGS 84."""

import math
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from core.places.map_records import Point
from core.places.spelling import any_of
from core.situation.model import Span

# Without letters or degree signs, a pair of numbers counts only if it lies in central Europe.
_LATITUDES, _LONGITUDES = (45, 56), (4, 18)
_NUMBER = r"\d{1,2}(?:[.,]\d+)?"
_MINUTE, _SECOND = r"['′’´`]", r"(?:[\"″”“]|['′’´`]{2})"
_ANGLE = (
    rf"(\d{{1,3}})\s*(?:°|º|grad)\s*({_NUMBER})(?![\d°])\s*(?:(?:{_MINUTE}|min\w*)\s*(?:({_NUMBER})\s*(?:{_SECOND}|sek\w*|(?=[NEO]\b)))?)?"
    rf"|(\d{{1,3}}[.,]\d{{2,}})\s*(?:°|º|grad)?"
    rf"|(\d{{1,3}})[ :](?:(\d{{1,2}}[.,]\d+)|(\d{{1,2}})(?:[ :]({_NUMBER}))?)"
)
_ONE_ANGLE = re.compile(_ANGLE, re.IGNORECASE)
_UTM = re.compile(
    r"(?<![\w.,])(3[1-3])\s?[NTU]?[\s,]*(?:[EO][\s:]*)?0?(\d{6})(?:[.,]\d+)?(?:\s?m?\s?[EO])?[\s,;/]+(?:N[\s:]*)?([56]\d{6})(?:[.,]\d+)?(?:\s?m?\s?N\b)?(?!\d)",
    re.IGNORECASE,
)
_MGRS = re.compile(
    r"(?<!\w)(3[1-3])\s?([TU])\s?([A-HJ-NP-Z])\s?([A-HJ-NP-V])\s?(\d{2,5}\s\d{2,5}|\d{4,10})(?!\d)",
    re.IGNORECASE,
)
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
_BAND_STARTS = {"T": 4_400_000, "U": 5_300_000}  # northings, a little south of each band
_SQUARE, _ROW_CYCLE = 100_000, 2_000_000
_RADIUS, _FLATTENING, _UTM_SCALE = 6_378_137, 1 / 298.257223563, 0.9996


class Position(NamedTuple):
    point: Point
    span: Span
    doubt: str = ""


def position_in(text: str) -> Position | None:
    if sum(map(str.isdigit, text)) < 6:
        return None
    return next((one for find in (_grid_positions, _angle_positions) for one in find(text)), None)


def point_text(point: Point) -> str:
    return f"{point[0]:.5f}, {point[1]:.5f}"


def _grid_positions(text: str) -> Iterator[Position]:
    for found in _UTM.finditer(text):
        yield Position(from_utm(*map(int, found.groups())), found.span())
    for found in _MGRS.finditer(text):
        zone, digits = int(found[1]), found[5].split()
        east, north = (
            digits if len(digits) == 2 else (digits[0][: (half := len(digits[0]) // 2)], digits[0][half:])
        )
        column = _LETTERS.index(found[3].upper()) - (zone - 1) % 3 * 8
        if len(east) == len(north) and 0 <= column < 8:
            unit = 10 ** (5 - len(east))
            row = (_LETTERS.index(found[4].upper()) - (0 if zone % 2 else 5)) % 20
            start = _BAND_STARTS[found[2].upper()]
            northing = start + (row * _SQUARE - start) % _ROW_CYCLE + (int(north) + 0.5) * unit
            point = from_utm(zone, (column + 1) * _SQUARE + (int(east) + 0.5) * unit, northing)
            yield Position(point, found.span(), _rough(unit))


def _angle_positions(text: str) -> Iterator[Position]:
    at = 0
    while found := _pair().search(text, at):
        at = found.start() + 1
        (lat, unit), (lon, _) = _degrees(found["one"]), _degrees(found["other"])
        is_lettered = (found["n1"] or found["n2"]) and (found["e1"] or found["e2"])
        is_marked = is_lettered or "°" in found[0]
        if is_marked and math.inf in (lat, lon):  # or a part of it would pass for a position
            at = found.end()
        if not is_marked and unit > (20 if re.search("[ :]", found["one"]) else 200):
            continue
        span = found.start(), found.start() + len(found[0].rstrip())
        if _is_central(lat, lon) or (is_marked and lat <= 90 and lon <= 180 and not _is_central(lon, lat)):
            yield Position((lat, lon), span, _rough(unit))
        elif _is_central(lon, lat):
            yield Position((lon, lat), span, "Breite und Länge scheinen vertauscht zu sein.")


def _degrees(angle: str) -> tuple[float, float]:
    """The angle, and how many metres its last digit stands for."""
    found = _ONE_ANGLE.fullmatch(angle) or _ONE_ANGLE.match(angle + " N")
    parts = [part.replace(",", ".") for part in (found.groups() if found else ()) if part]
    if not parts or any(float(part) >= 60 for part in parts[1:]):
        return math.inf, math.inf
    unit = 111_200 / 60 ** (len(parts) - 1) / 10 ** len(parts[-1].partition(".")[2])
    return sum(float(part) / 60**at for at, part in enumerate(parts)), unit


def _is_central(lat: float, lon: float) -> bool:
    return _LATITUDES[0] < lat < _LATITUDES[1] and _LONGITUDES[0] < lon < _LONGITUDES[1]


def _rough(unit: float) -> str:
    return "Die Koordinaten sind nur auf etwa einen Kilometer genau." if unit > 500 else ""


def from_utm(zone: int, easting: float, northing: float) -> Point:
    """Krüger's series to the third order, which is right to a millimetre."""
    n = _FLATTENING / (2 - _FLATTENING)
    radius = _UTM_SCALE * _RADIUS / (1 + n) * (1 + n**2 / 4 + n**4 / 64)
    betas = (n / 2 - 2 * n**2 / 3 + 37 * n**3 / 96, n**2 / 48 + n**3 / 15, 17 * n**3 / 480)
    deltas = (2 * n - 2 * n**2 / 3 - 2 * n**3, 7 * n**2 / 3 - 8 * n**3 / 5, 56 * n**3 / 15)
    x, y = northing / radius, (easting - 500_000) / radius
    xi = x - sum(b * math.sin(2 * j * x) * math.cosh(2 * j * y) for j, b in enumerate(betas, 1))
    eta = y - sum(b * math.cos(2 * j * x) * math.sinh(2 * j * y) for j, b in enumerate(betas, 1))
    chi = math.asin(math.sin(xi) / math.cosh(eta))
    lat = chi + sum(d * math.sin(2 * j * chi) for j, d in enumerate(deltas, 1))
    return math.degrees(lat), zone * 6 - 183 + math.degrees(math.atan2(math.sinh(eta), math.cos(xi)))


@cache
def _pair() -> re.Pattern[str]:
    return re.compile(
        rf"(?<![\w.,])(?P<n1>{any_of('north', 'north_label')}[\s.:=]*)?\+?(?P<one>{_ANGLE})"
        rf"(?P<n2>\s*{any_of('north')}(?![a-z]))?(?:[\s,;/&]+|(?<=[n'\"°])|(?=[eo]))"
        rf"(?P<e1>{any_of('east', 'east_label')}[\s.:=]*)?\+?(?P<other>{_ANGLE})"
        rf"(?(e1)|(?P<e2>\s*{any_of('east')}\b)?)(?!\d|[.,]\d|°?\s*w(?:est)?\b)",
        re.IGNORECASE,
    )
