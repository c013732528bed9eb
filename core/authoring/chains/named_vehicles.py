"""Call signs, stations and times in a planner's text."""

import re
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from core.catalog.names import name_key
from core.catalog.time_text import parse_times
from core.errors import UserError
from core.fleet.lookup import by_call_sign
from core.fleet.model import Fleet, Vehicle
from core.tables.words import table_words, word_pattern
from core.text import squash

_NUMBERS = r"\d{1,3}(?:[/-]\d{1,3}){1,3}"
_WITH_TYPE = r"\d{1,2}[/ -](?-i:[A-Z][A-Za-z]{1,4})[ -]?\d{0,4}[/ -]\d{1,2}"  # "1-HLF20-1"
_NAME = r"(?-i:[A-ZÄÖÜ])[^\W\d]*(?:[.-][^\W\d]*)*"
NUMBERED = re.compile(rf"{_NUMBERS}|\d{{1,2}}[/-][A-Z][A-Za-z]{{1,4}} ?\d{{0,4}}[/-]\d{{1,2}}")
_AFTER_A_NAME = re.compile(rf"{_NAME}(?: {_NAME})? \d{{1,3}}(?:/\d{{1,3}}|(?:[/-]\d{{1,3}}){{2,3}})")
_WITHOUT_STATION = re.compile(r"[1-9]\d[/-]\d")  # "40/1": a type and a running number
_PROPER = re.compile(rf"(?:{_NAME}|\d{{1,3}})(?: (?:{_NAME}|\d{{1,3}})){{0,2}}")


@dataclass(frozen=True)
class KnownNames:
    """What a centre's fleet calls its vehicles, stations and zones. Without one, names go by their sound."""

    call_signs: tuple[str, ...] = ()
    stations: tuple[str, ...] = ()
    zones: tuple[str, ...] = ()

    def is_call_sign(self, text: str) -> bool:
        named = (NUMBERED.fullmatch(text) and not _is_strength(text)) or _radio_name().fullmatch(text)
        return bool(named) or name_key(text) in self._call_signs

    def is_place(self, text: str) -> bool:
        sounds = text[:1].isupper() and word_pattern("aao", "place").fullmatch(text)
        return bool(sounds) or name_key(text) in self._places

    def is_station(self, text: str) -> bool:
        """ "FF Oberdorf" is one whatever its name."""
        return has_station_prefix(text) or self.is_place(text)

    def zone(self, text: str) -> str:
        """ "Ortsteil Oberdorf" is the zone Oberdorf, unless the fleet calls it so."""
        prefix = word_pattern("aao", "zone_prefix").match(text) or word_pattern(
            "aao", "station_prefix"
        ).match(text)
        rest = text[prefix.end() :] if prefix else text
        return text if name_key(text) in self._places or not rest[:1].isalpha() or len(rest) < 3 else rest

    def bearers(self, call_sign: str) -> int:
        """How many of the fleet's vehicles it may mean."""
        return len(by_call_sign(self._fleet, call_sign))

    def in_full(self, call_sign: str, station: str) -> str:
        """Every brigade may have a "40/1", so such a number needs the brigade's name."""
        if not NUMBERED.fullmatch(call_sign) or (bearers := self.bearers(call_sign)) == 1:
            return call_sign
        prefix = word_pattern("aao", "station_prefix").match(station)
        name = station[prefix.end() :] if prefix else station
        shared = bearers or _WITHOUT_STATION.fullmatch(call_sign)
        return f"{name} {call_sign}" if shared and name[:1].isalpha() else call_sign

    @cached_property
    def _fleet(self) -> Fleet:
        return Fleet(tuple(Vehicle(name, "", "", id=at) for at, name in enumerate(self.call_signs)))

    @cached_property
    def _call_signs(self) -> frozenset[str]:
        return frozenset(map(name_key, self.call_signs))

    @cached_property
    def _places(self) -> frozenset[str]:
        return frozenset(map(name_key, (*self.stations, *self.zones)))


def known_names(fleet: Fleet) -> KnownNames:
    """The demo district is nobody's own."""
    if fleet.demo:
        return KnownNames()
    return KnownNames(
        tuple(name for vehicle in fleet.vehicles for name in (vehicle.call_sign, *vehicle.aliases)),
        tuple(station.name for station in fleet.stations),
        tuple(zone.name for zone in fleet.zones),
    )


def has_station_prefix(text: str) -> bool:
    prefix = word_pattern("aao", "station_prefix").match(text)
    return bool(prefix and _PROPER.fullmatch(text, prefix.end()))


def is_proper_name(text: str) -> bool:
    return bool(_PROPER.fullmatch(text))


def zone_in(condition: str) -> str:
    """ "Berg" for "nur im Ortsteil Berg", and "Oberdorf" for "in Oberdorf". "im Gebäude" names none."""
    inside = word_pattern("chains", "inside").match(condition)
    if inside is None:
        return ""
    prefix = word_pattern("aao", "zone_prefix").match(condition, inside.end())
    name = condition[(prefix or inside).end() :]
    return name if is_proper_name(name) and (prefix or word_pattern("aao", "place").fullmatch(name)) else ""


def may_be_call_sign(text: str) -> bool:
    """ "Oberdorf 2/42", if its words are no unit."""
    name, _, numbers = text.rpartition(" ")
    figure = word_pattern("aao", "no_unit").fullmatch(squash(name))
    return bool(_AFTER_A_NAME.fullmatch(text)) and not figure and not _is_strength(numbers)


def _is_strength(text: str) -> bool:
    """ "1/8" and "1/3/18/22" count people."""
    if not re.fullmatch(r"[0-3](?:/\d{1,2}){1,3}", text):
        return False
    *ranks, last = map(int, text.split("/"))
    return last < 10 if len(ranks) == 1 else last == sum(ranks)


def is_model(unit: str, numbers: str) -> bool:
    """Whether "20/16" after "HLF" is its size. 41 to 49 is the radio number of such a vehicle."""
    first, second, *_ = (int(part) for part in (*re.findall(r"\d+", numbers), "0"))
    return first in table_words("aao")["model_sizes"] and not (unit in ("LF", "HLF") and 40 < second < 50)


@lru_cache(maxsize=4096)
def is_time(text: str) -> bool:
    """ "1-46" would be hours to the parser, so bare numbers need a colon or "Uhr"."""
    if not re.search(r"[^\W\d]|:", text):
        return False
    try:
        return bool(parse_times(text))
    except UserError:
        return False


def is_bare_shift(time: str) -> bool:
    """ "Tag" or "nachts", without hours."""
    return bool(time) and not any(map(str.isdigit, time)) and bool(shift_of(time))


def shift_of(time: str) -> str:
    """ "t" for "tagsüber", "n" for "Nachtalarm", else empty."""
    words = table_words("aao")["times"]
    return next((key for key in "tn" if parse_times(words[key]) == parse_times(time)), "")


@cache
def _radio_name() -> re.Pattern[str]:
    name = table_words("aao")["patterns"]["radio_name"]
    number = rf"{_WITH_TYPE}|\d{{1,3}}(?:[/. -]\d{{1,3}}){{0,3}}"
    return re.compile(rf"(?:{name})(?: {_NAME}){{0,3}} (?:{number})", re.IGNORECASE)
