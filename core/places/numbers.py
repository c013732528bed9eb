"""House numbers, and the ranges of a street directory."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from core.errors import UserError
from core.places.spelling import any_of, listed, word_key

_END = 99_999
_LONGEST_RUN = 20  # "3-5" on a house covers both numbers; "1-199" is a slip
_HOUSE = re.compile(r"0*(\d{1,5})([a-z]?)")
_RUN = re.compile(r"(\d{1,5})[a-z]?[-/+](\d{1,5})[a-z]?")
_LETTERS = re.compile(r"(\d{1,5})([a-z])-([a-z])")
_PIECE = re.compile(r"(\d{1,5})(?: ?([a-z])(?![a-zäöüß]))?|([a-zäöüß]+)|(-)|([^\s().:])")

House = tuple[float, str]  # the number, or a road's kilometre, and its letter


class Range(NamedTuple):
    low: House
    high: House
    side: int | None = None  # the remainder of its numbers when halved

    def holds(self, house: House) -> bool:
        return self.low <= house <= self.high and self.side in (None, house[0] % 2)

    def meets(self, other: "Range") -> bool:
        low = max(self.low, other.low)
        return any(self.holds(one) and other.holds(one) for one in (low, (low[0] + 1, "")))

    @property
    def width(self) -> tuple[float, int]:
        return (self.high[0] - self.low[0]) / (1 if self.side is None else 2), -len(self.low[1])


WHOLE_STREET = Range((0, ""), (2 * _END + 1, ""))  # wider than any other


def number_key(number: str) -> str:
    """ "12a" for "12 A". "7 1/2" keeps its space, or it would be "71/2"."""
    spaced = " ".join(number.lower().replace("–", "-").replace("½", " 1/2").split())
    return re.sub(r"(?<!\d) | (?!\d)", "", spaced)


def house_of(number: str) -> House | None:
    found = _HOUSE.match(number_key(number))
    return (int(found[1]), found[2]) if found else None


def covered(number: str) -> list[str]:
    """The numbers that a house answers to: "3-7" is also 3, 5 and 7."""
    key = number_key(number)
    if run := _RUN.fullmatch(key):
        low, high = int(run[1]), int(run[2])
        if 0 < high - low <= _LONGEST_RUN:
            return [key, *map(str, range(low, high + 1, 1 if (high - low) % 2 else 2))]
    if letters := _LETTERS.fullmatch(key):
        return [key, *(letters[1] + chr(one) for one in range(ord(letters[2]), ord(letters[3]) + 1))]
    return [key]


@lru_cache(maxsize=8192)
def ranges_of(numbers: str) -> tuple[Range, ...]:
    """ "1-19 ungerade, 2a, ab 40 gerade", or "km 3,5-12". Nothing stands for the whole street."""
    text = re.sub("[–—−]", "-", numbers.lower())
    if stretches := _stretch().findall(text):
        ends = [sorted(float(end.replace(",", ".")) for end in stretch) for stretch in stretches]
        if not _stretch().sub("", text).strip(" ,;"):
            return tuple(Range((low, ""), (high, "")) for low, high in ends)
    parts = [part for part in re.split(rf"[,;/+&\n]|\b{any_of('also')}\b", text) if part.strip(" -*")]
    found = [_range(part, numbers) for part in parts]
    return () if None in found else tuple(one for one in found if one)


@cache
def _stretch() -> re.Pattern[str]:
    km = r"(\d{1,3}(?:[.,]\d+)?)"
    return re.compile(rf"km\s*{km}\s*(?:-|{any_of('up_to')})\s*(?:km\s*)?{km}")


def _range(part: str, whole: str) -> Range | None:
    houses: list[House] = []
    side, is_run, onwards, up_to = None, False, False, False
    for digits, letter, word, dash, other in _PIECE.findall(part):
        # "1-19 u" is a side, and "ab 8 g"; a house's letter is rarely so late in the alphabet.
        if digits and (houses or onwards or is_run) and letter in listed("odd") | listed("even"):
            word, letter = letter, ""
        if digits:
            houses.append((int(digits), letter))
        key = word_key(word) if word else ""
        if dash or key in listed("up_to"):
            is_run, up_to = True, not houses
        elif key in listed("odd") or key in listed("even"):
            side = int(key in listed("odd"))
        elif key in listed("onwards"):
            onwards = True
        elif len(key) == 1 and is_run and len(houses) == 1:
            houses.append((houses[0][0], key))
        elif other or (key and key not in listed("all")):
            raise _unreadable(whole)
    if not houses:
        return None if side is None else Range((0, ""), (_END, ""), side)
    low, high = houses[0], houses[-1]
    if len(houses) > 1 + is_run or high < low:
        raise _unreadable(whole)
    if len(houses) == 1 and up_to:
        low = (0, "")
    elif len(houses) == 1 and (onwards or is_run):
        high = (_END, "")
    return Range(low, (high[0], high[1] or "z"), side)


def _unreadable(numbers: str) -> UserError:
    return UserError(
        f"Die Hausnummern „{numbers[:60]}“ sind nicht lesbar. Möglich ist etwa „1-19 ungerade, 2a, ab 40“."
    )
