"""The words of a text, and keys under which the spellings of one name meet."""

import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from core import compiled
from core.text import fold

_WORD = re.compile(r"[0-9]+|[^\W\d_](?:[^\W\d_]|[\u0300-\u036f])*")
_STREET = re.compile(r"str(?:as{1,4}e|ass?|a|aze)?$")
# Applied in order, to whole keys. Vowels stay apart, or "Bergstraße" would sound like "Burgstraße".
_SOUNDS = [
    (re.compile(pattern), sound)
    for pattern, sound in (
        ("chs|cks|ks|x", "ks"),
        ("[ae][iy]", "ei"),
        ("oi|oy", "eu"),
        ("ie|y", "i"),
        ("pf|ph|v", "f"),
        ("qu", "kw"),
        ("t[zs]", "z"),
        ("[cg]", "k"),
        ("d", "t"),
        ("b", "p"),
        ("(?<=[aeioutr])h", ""),
        (r"(?<=([a-z]))\1", ""),
    )
]


class Word(NamedTuple):
    key: str
    start: int
    end: int
    gap: str  # what stands between it and the word before, without spaces
    touches: bool  # nothing at all does

    @property
    def is_number(self) -> bool:
        return self.key.isdigit()


def words_of(text: str) -> list[Word]:
    found, last = [], 0
    for match in _WORD.finditer(text):
        start, end = match.span()
        gap = text[last:start]
        found.append(Word(word_key(match[0]), start, end, gap.replace(" ", ""), not gap and last > 0))
        last = end
    return found


@lru_cache(maxsize=32768)
def word_key(word: str) -> str:
    if word.isdigit():
        return word.lstrip("0") or "0"
    folded = fold(word)
    if short := _spellings().get(folded):
        return short
    return folded + "atz" if folded.endswith("pl") else _STREET.sub("str", folded)


def name_words(name: str) -> list[str]:
    return [word_key(word) for word in _WORD.findall(name)]


def joined(keys: Iterable[str]) -> str:
    """Spaces and hyphens do not count, but "1/46" stays apart from "14/6"."""
    found = ""
    for key in keys:
        found += f" {key}" if found[-1:].isdigit() and key[:1].isdigit() else key
    return found


@lru_cache(maxsize=32768)
def name_key(name: str) -> str:
    """One key for "St.-Georgen-Straße" and "sankt georgenstr"."""
    return joined(name_words(name))


@lru_cache(maxsize=4096)
def short_town_key(name: str) -> str:
    """One key for "Stadt Bad Berneck i. Fichtelgebirge" and "Bad Berneck", or "Halle (Saale)" and "Halle"."""
    words = name_words(name.replace("/", "(").partition("(")[0])
    words = words[len(words) > 1 and words[0] in listed("before_town") :]
    ends = (at for at, word in enumerate(words) if at and (word in listed("openings") or len(word) == 1))
    return joined(words[: next(ends, None)])


def sound(keys: str) -> str:
    """One key for "Meyerstr" and "Maierstr". Several keys can be given at once, one a line."""
    for pattern, same in _SOUNDS:
        keys = pattern.sub(same, keys)
    return keys


def split_ending(key: str) -> tuple[str, str]:
    """ "linden" and "weg"; the ending is empty where it is none of a street."""
    found = _ending().search(key)
    return (key[: found.start()], found[0]) if found else (key, "")


def keys_of(listing: str) -> list[str]:
    """The keys of a list that is parted by commas."""
    return [key for item in listing.split(",") if (key := name_key(item))]


@cache
def listed(name: str) -> frozenset[str]:
    """A word list of resources/places/words.toml."""
    return frozenset(keys_of(_source()["words"][name]))


def any_of(*names: str) -> str:
    """A pattern for the words of these lists, as they are written."""
    items = (item.strip().lower() for name in names for item in _source()["words"][name].split(","))
    return f"(?:{'|'.join(map(re.escape, items))})"


@cache
def road_spellings() -> Mapping[str, list[str]]:
    return {name_key(letter): keys_of(others) for letter, others in _source()["roads"].items()}


@cache
def _ending() -> re.Pattern[str]:
    return re.compile(f"(?:{'|'.join(listed('endings'))})$")


@cache
def _spellings() -> Mapping[str, str]:
    pairs = _source()["spellings"].items()
    return {fold(other.strip()): fold(word) for word, others in pairs for other in others.split(",")}


@cache
def _source() -> Mapping[str, Mapping[str, str]]:
    source: Mapping[str, Mapping[str, str]] = compiled.resource("places/words")
    return source
