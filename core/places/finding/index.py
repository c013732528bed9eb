"""The names of streets, objects and towns: by their key, their beginning, their sound and likeness."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import inf
from typing import Literal, NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from core.places.kinds import kind_words, usual_kind
from core.places.model import Site
from core.places.register import Register
from core.places.spelling import (
    joined,
    keys_of,
    listed,
    name_key,
    name_words,
    road_spellings,
    short_town_key,
    sound,
    split_ending,
)
from core.places.streets import Street

Target = Street | Site | str  # a town goes by its key
# "short" leaves out what callers leave out; "part" is only a piece of the name; "kind" is an object's kind.
Form = Literal["whole", "short", "part", "kind"]

_MOST_BEGUN, _MOST_ALIKE = 500, 12
_AT_ONCE = 500  # keys; between two such pieces the window's thread gets its turn
_SHORTEST, _TWO_SLIPS_FROM = 4, 6  # letters
_SOUND_SLIP = 0.5  # what it costs to spell a name as it sounds


class Entry(NamedTuple):
    target: Target
    form: Form


class NameIndex:
    def __init__(self, places: Register) -> None:
        entries = defaultdict[str, list[Entry]](list)
        self.alarm_numbers = defaultdict[str, list[Site]](list)
        for street in places.streets:
            for key, form in _street_keys(street):
                entries[key].append(Entry(street, form))
        for site in places.all_sites:
            for key, form in dict(reversed(list(_site_keys(site)))).items():
                entries[key].append(Entry(site, form))
            for key in alarm_keys(site):
                self.alarm_numbers[key].append(site)
        for town, named in places.towns.items():
            entries[town].append(Entry(town, "whole"))
            if (short := short_town_key(named[0].name)) != town:
                entries[short].append(Entry(town, "short"))
        entries.pop("", None)
        self.entries = dict(entries)
        self._sorted = sorted(entries)
        names = [
            key for key, found in entries.items() if any(one.form in ("whole", "short") for one in found)
        ]
        self._by_sound, self._by_spelling = _Forms(), _Forms()
        for start in range(0, len(names), _AT_ONCE):
            keys = names[start : start + _AT_ONCE]
            self._by_sound.add(sound("\n".join(keys)).split("\n"), keys)
            self._by_spelling.add(keys, keys)
        self.alike = lru_cache(maxsize=2048)(self._alike)

    def goes_on(self, key: str) -> bool:
        """Whether any name begins so."""
        at = bisect_left(self._sorted, key)
        return at < len(self._sorted) and self._sorted[at].startswith(key)

    def begun(self, key: str) -> list[str]:
        """The longer keys that begin so."""
        first = bisect_left(self._sorted, key + " ")
        return self._sorted[first : min(bisect_left(self._sorted, key + "\uffff"), first + _MOST_BEGUN)]

    def _alike(self, typed: str) -> list[tuple[str, float]]:
        """Other keys, each with the number of slips that lead to it."""
        found: dict[str, float] = {}
        for key, extra in _mended(typed):
            by_ear = {other: slips + _SOUND_SLIP for other, slips in self._by_sound.near(sound(key), 2)}
            # One slip can change the sound by more: "ei" for "ie".
            for other in {*by_ear, *(other for other, _ in self._by_spelling.near(key, 1))} - {typed}:
                slips = extra + min(OSA.distance(key, other), by_ear.get(other, inf))
                is_long = min(len(split_ending(one)[0]) for one in (key, other)) >= _TWO_SLIPS_FROM
                if slips <= 1 + is_long + _SOUND_SLIP:
                    found[other] = min(slips, found.get(other, slips))
        return sorted(found.items(), key=lambda pair: (pair[1], pair[0]))[:_MOST_ALIKE]


class _Forms:
    """Keys by the length of a form of theirs, since only a form of nearly its length can be near a word."""

    def __init__(self) -> None:
        self._by_length = defaultdict[int, tuple[list[str], list[str]]](lambda: ([], []))

    def add(self, forms: Sequence[str], keys: Sequence[str]) -> None:
        for form, key in zip(forms, keys, strict=True):
            self._by_length[len(form)][0].append(form)
            self._by_length[len(form)][1].append(key)

    def near(self, form: str, most: int) -> Iterator[tuple[str, float]]:
        for length in range(len(form) - most, len(form) + most + 1):
            forms, keys = self._by_length.get(length, ((), ()))
            found = process.extract(form, forms, scorer=OSA.distance, score_cutoff=most, limit=None)
            yield from ((keys[at], distance) for _, distance, at in found)


def alarm_keys(site: Site) -> list[str]:
    """Each number as it is written, and without a "BMA" before it."""
    found = []
    for number in site.alarm_number.replace(";", ",").split(","):
        words = name_words(number)
        found += [joined(words), joined(word for word in words if word not in listed("alarm"))]
    return list(dict.fromkeys(filter(None, found)))


def _mended(key: str) -> Iterator[tuple[str, float]]:
    """The key, and what it would be without a slip in "straße", which the key has as "str"."""
    if len(key) >= _SHORTEST:
        yield key, 0
    if (stem := key.removesuffix("r")).endswith(saint := name_key("St")):
        yield stem.removesuffix(saint) + "str", _SOUND_SLIP
    for length in range(5, 9) if not key.endswith("str") else ():
        tail = key[-length:]
        allowed = 1 + (tail[0] == "s" and length > 5)
        if len(key) > length and min(OSA.distance(tail, right) for right in ("strasse", "strase")) <= allowed:
            yield key[:-length] + "str", _SOUND_SLIP


def _street_keys(street: Street) -> Iterator[tuple[str, Form]]:
    key, words = name_key(street.name), name_words(street.name)
    yield key, "whole"
    if street.sort == "road":
        yield from ((other + joined(words[1:]), "whole") for other in road_spellings().get(words[0], ()))
    elif street.sort == "junction":
        name = street.name.partition(" / ")[2]
        for part in {name, *name.split("/")}:
            yield from ((word + name_key(part), "short") for word in listed("exit"))
        yield name_key(name), "part"
    else:
        first = next((at for at, word in enumerate(words) if word not in listed("openings")), 0)
        if first:
            yield joined(words[first:]), "short"
        # "Stifter-Straße" for "Adalbert-Stifter-Straße"
        for at in range(first + 1, len(words)):
            if len(split_ending(tail := joined(words[at:]))[0]) >= _SHORTEST:
                yield tail, "part"


def _site_keys(site: Site) -> Iterator[tuple[str, Form]]:
    """The better forms come first."""
    words, town = name_words(site.name), name_words(site.town)
    yield from ((key, "whole") for key in (joined(words), *keys_of(site.aliases)))
    if town and words[-len(town) :] == town:
        words = words[: -len(town)]
        yield joined(words), "part" if len(words) > 1 else "kind"
    own = [word for word in words if word not in listed("generic") and not usual_kind(word)]
    while own and own[0] in listed("openings"):
        own.pop(0)
    if len(joined(own)) >= _SHORTEST:
        yield joined(own), "short"
    if len(own) == 2:  # "Lackiererei Kolb" for "Kolb Lackiererei"
        yield joined(own[::-1]), "short"
    kind = usual_kind(site.kind)
    yield from ((key, "kind") for key, other in kind_words().items() if other == kind)
    yield name_key(site.kind), "kind"
    for at, word in enumerate(words):
        if len(word) >= _SHORTEST and word not in listed("generic"):
            yield word, "kind" if usual_kind(word) else "part"
            yield joined(words[at:]), "part"
