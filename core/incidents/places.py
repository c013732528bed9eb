"""Whether two locations, as dispatchers type them, may be one place."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from core.text import fold, words

Nearness = Literal["same", "near", "apart"]

_NEIGHBOURS = 4  # house numbers
_SAME_KM, _NEAR_KM = 0.3, 1.0
_ALIKE = 85
_FEWEST_LETTERS = 4  # In a shorter name one letter makes another word: "Ost", "Post".
_ROADS = {
    "a": "a|bab|autobahn|bundesautobahn",
    "b": "b|bundesstr",
    "l": "l|landesstr|landstr|st|s|staatsstr",
    "k": "k|kreisstr",
}
# "Landstraße 12" alone is an address, and "St. 5" no road.
_ROAD = re.compile(
    rf"(?<![a-z0-9])(?!landstr\W*\d)({'|'.join(_ROADS.values())})(?:(?<=str)\.)?[ -]?(\d{{1,4}})(?!\d)"
)
_FIGURE = r"(\d{1,3}(?:[.,]\d{1,3})?)"
_KM = re.compile(
    rf"(?<![a-z])(?:strecken|str\.?-?)?(?:km|kilometer(?:stein)?)[\s.:]*{_FIGURE}|{_FIGURE}\s*(?:km|kilometer)\b"
)
_DIRECTION = re.compile(r"\b(?:fahrtrichtung|richtung|ri|fr|rtg)\b\.?\s+[a-z-]+")
_INSIDE = re.compile(r"\b\d+\.?\s*(?:og|ug|stock|etage)\b|\b(?:eg|dg|ug|og)\b")
_HOUSE = re.compile(r"(?<!\d)(\d{1,4})(?!\d|\.\s*[a-z])")
_ENDING = re.compile(r"(.*?)(str|weg|platz|gasse|allee|ring|damm|ufer)?")
_SHORT = {"st": "sankt", "dr": "doktor", "prof": "professor", "bgm": "burgermeister", "bhf": "bahnhof"}
_FILLERS = frozenset(
    words(
        "am an auf bei beim der die das dem den des im in vor nr nummer hausnummer höhe ecke kreuzung "
        "gegenüber ggü nahe neben hinter ca etwa zwischen und"
    )
)


@dataclass(frozen=True)
class Place:
    names: tuple[tuple[str, str], ...]  # each word's stem, and its ending such as "str" or "weg"
    house: int | None
    roads: frozenset[str]
    km: float | None


@lru_cache(maxsize=4096)
def place_of(location: str, zones: str = "") -> Place:
    """The names of `zones` tell no two places in them apart, and are left out."""
    text = re.sub(r"pl\.", "platz ", fold(location).replace("strasse", "str"))
    roads = frozenset(
        f"{key}{int(number)}"
        for name, number in _ROAD.findall(text)
        for key, spellings in _ROADS.items()
        if name in spellings.split("|")
    )
    text = _ROAD.sub(" ", text)
    marker = _KM.search(text)
    text = _INSIDE.sub(" ", _DIRECTION.sub(" ", _KM.sub(" ", text)))
    house, left_out = _HOUSE.search(text), _FILLERS.union(words(zones))
    spelled = "|".join(_ROADS.values()).split("|") if roads else ()
    names: list[tuple[str, str]] = []
    for word in re.findall("[a-z]{2,}", text):
        found = _ENDING.fullmatch(_SHORT.get(word, word))
        assert found is not None
        if not found[1] and names and not names[-1][1]:  # "Haupt Straße"
            names[-1] = (names[-1][0], found[2])
        elif word not in left_out and word not in spelled:
            names.append((found[1], found[2] or "") if found[1] else (word, ""))
    km = float((marker[1] or marker[2]).replace(",", ".")) if marker else None
    return Place(tuple(names), int(house[1]) if house else None, roads, km)


@lru_cache(maxsize=4096)  # Each change at any seat compares the current incident with all others again.
def nearness(one: Place, other: Place) -> Nearness:
    if one.roads and other.roads and one.roads.isdisjoint(other.roads):
        return "apart"
    same_road = bool(one.roads & other.roads)
    if one.km is not None and other.km is not None:
        distance = abs(one.km - other.km)
        if distance > _NEAR_KM or not (same_road or _same_names(one, other)):
            return "apart"
        return "same" if distance <= _SAME_KM else "near"
    if same_road and not (one.names and other.names):
        return "near"
    if not _same_names(one, other):
        return "apart"
    if one.house is None or other.house is None:
        return "near"
    return (
        "same"
        if one.house == other.house
        else "near"
        if abs(one.house - other.house) <= _NEIGHBOURS
        else "apart"
    )


def _same_names(one: Place, other: Place) -> bool:
    """All words of the shorter are in the longer, or they are alike when written as one."""
    shorter, longer = sorted((one.names, other.names), key=len)
    if not shorter:
        return False
    joined = [("".join(stem for stem, _ in names), names[-1][1]) for names in (shorter, longer)]
    return _alike(*joined) or all(any(_alike(name, rival) for rival in longer) for name in shorter)


def _alike(one: tuple[str, str], other: tuple[str, str]) -> bool:
    from rapidfuzz import fuzz

    endings_fit = one[1] == other[1] or not (one[1] and other[1])
    short = min(len(one[0]), len(other[0])) < _FEWEST_LETTERS
    return endings_fit and (one[0] == other[0] if short else fuzz.ratio(one[0], other[0]) >= _ALIKE)
