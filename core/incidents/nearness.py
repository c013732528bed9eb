"""Whether two locations, as dispatchers type them, may be one place. It needs no list of streets."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Literal, NamedTuple

from core.places.spelling import Word, listed, name_words, road_spellings, sound, split_ending, words_of

Nearness = Literal["same", "near", "apart"]

_NEIGHBOURS = 4  # house numbers
_SAME_KM, _NEAR_KM = 0.3, 1.0
_ALIKE = 85
_FEWEST_LETTERS = 4  # In a shorter name one letter makes another word: "Ost", "Post".
_MOST_DIGITS = 4  # of a road or a house; a postcode has more
_FILLERS = ("openings", "articles", "contracted", "number", "corner", "beside", "details", "numbered", "exit")


class Name(NamedTuple):
    words: tuple[str, ...]
    ending: str = ""  # such as "str" or "weg"


@dataclass(frozen=True, eq=False)
class Place:
    """Compared by identity, which is quick: `place_of` makes one for each text."""

    streets: tuple[Name, ...]
    others: tuple[str, ...]  # the remaining words: a town, an object, a landmark
    house: int | None
    roads: frozenset[str]
    km: float | None

    @cached_property
    def words(self) -> tuple[str, ...]:
        return (*(word for street in self.streets for word in street.words), *self.others)


@lru_cache(maxsize=4096)
def place_of(location: str, zones: str = "") -> Place:
    """The names of `zones` tell no two places in them apart, and are left out."""
    words = [word for word in words_of(location) if word.key.isascii() or not word.is_number]  # "²" is none.
    roads = frozenset(_take_roads(words))
    km = _take_km(words)
    _drop_direction(words, bool(roads))
    left_out = {*name_words(zones), *(key for name in _FILLERS for key in listed(name))}
    streets: list[Name] = []
    others: list[str] = []
    run: list[Word] = []  # the words since the last street, number or comma
    house = None
    for at, word in enumerate(words):
        if word.gap.strip(".-"):
            others, run = others + _keys(run), []
        stem, ending = split_ending(word.key)
        if word.is_number:
            if house is None and _is_house(words, at):
                house = int(word.key)
                if run and not streets:
                    streets, run = [Name(tuple(_keys(run)))], []
        elif ending and (stem or run):
            start = _start_of_name([*run, word], bool(stem))
            streets.append(Name((*_keys(run[start:]), *filter(None, [stem])), ending))
            others, run = others + _keys(run[:start]), []
        elif word.key not in left_out and len(word.key) > 1:
            run.append(word)
    return Place(tuple(streets), (*others, *_keys(run)), house, roads, km)


@lru_cache(maxsize=4096)
def nearness(one: Place, other: Place) -> Nearness:
    if one.roads and other.roads and one.roads.isdisjoint(other.roads):
        return "apart"
    same_road = bool(one.roads & other.roads)
    shared = sum(any(_alike(street, rival) for rival in other.streets) for street in one.streets)
    if one.streets and other.streets:
        same_name = bool(shared) and not _in_two_towns(one, other)
    else:
        same_name = _alike(Name(one.words), Name(other.words))
    if one.km is not None and other.km is not None:
        distance = round(abs(one.km - other.km), 3)
        if distance > _NEAR_KM or not (same_road or same_name):
            return "apart"
        return "same" if distance <= _SAME_KM else "near"
    if not same_name:
        if not same_road:
            return "apart"
        marked = one.km is not None or other.km is not None  # A kilometre may be at any place name.
        return "near" if marked or not _differ(one.words, other.words) else "apart"
    if one.house is None or other.house is None:
        return "same" if shared > 1 else "near"  # Two streets are a junction.
    distance = abs(one.house - other.house)
    return "apart" if distance > _NEIGHBOURS else "near" if distance else "same"


def _take_roads(words: list[Word]) -> Iterator[str]:
    """Removes them from `words`. The letter of "12a" begins none."""
    for at in reversed(range(1, len(words))):
        if (
            at < len(words)
            and words[at].is_number
            and len(words[at].key) <= _MOST_DIGITS
            and not words[at].gap.strip(".-")
        ):
            for start in range(max(at - 3, 0), at):
                letter = _road_letters().get("".join(_keys(words[start:at])))
                if letter and not words[start].touches and all(one.gap != "-" for one in words[start:at]):
                    yield letter + words[at].key
                    del words[start : at + 1]
                    break


def _take_km(words: list[Word]) -> float | None:
    """Removes "km 14,2" or "14,2 km" from `words`. In "2 km vor Seeblick" it is only a distance."""
    at = next((at for at, word in enumerate(words) if word.key in listed("km")), None)
    if at is None:
        return None
    after = at + 1 < len(words) and words[at + 1].is_number
    pair = words[at + 1 : at + 3] if after else words[max(at - 2, 0) : at]
    decimal = len(pair) == 2 and pair[0].is_number and pair[1].is_number and pair[1].start == pair[0].end + 1
    figure = pair if decimal and pair[1].gap else pair[:1] if after else [w for w in pair[-1:] if w.is_number]
    distance = not after and not listed("distance").isdisjoint(_keys(words[at + 1 : at + 2]))
    words[:] = [word for word in words if word is not words[at] and word not in figure]
    if distance or not figure or any(word.end - word.start > _MOST_DIGITS for word in figure):
        return None
    return int(figure[0].key) + sum(int(word.key) / 10 ** (word.end - word.start) for word in figure[1:])


def _drop_direction(words: list[Word], on_a_road: bool) -> None:
    """Off a road, "Fr." is more likely a first name."""
    for at, word in enumerate(words):
        if word.key in listed("direction") and (on_a_road or len(word.key) >= _FEWEST_LETTERS):
            del words[at : at + 2]


def _is_house(words: Sequence[Word], at: int) -> bool:
    """Not the number of "Wohnung 3", "3. OG" or "17. Juni"."""
    counted = at > 0 and words[at - 1].key in listed("numbered")
    ordinal = at + 1 < len(words) and words[at + 1].gap == "."
    return len(words[at].key) <= _MOST_DIGITS and not (counted or ordinal)


def _start_of_name(words: Sequence[Word], compound: bool) -> int:
    """Back from the word with the ending: over hyphens, and to the "Alte" of "Alte Dorfstraße"."""
    start = len(words) - (1 if compound else 2)
    while start and ("-" in words[start].gap or words[start - 1].key in listed("qualifiers")):
        start -= 1
    return start


def _in_two_towns(one: Place, other: Place) -> bool:
    endings = tuple(listed("town_endings"))
    first, second = ([word for word in place.others if word.endswith(endings)] for place in (one, other))
    return _differ(first, second)


def _differ(first: Sequence[str], second: Sequence[str]) -> bool:
    return bool(first and second) and not any(_same_word(a, b) for a in first for b in second)


def _alike(one: Name, other: Name) -> bool:
    """All words of the shorter are in the longer, or they are alike when written as one."""
    shorter, longer = sorted((one.words, other.words), key=len)
    if not shorter or (one.ending and other.ending and one.ending != other.ending):
        return False
    if _same_word("".join(shorter), "".join(longer)):
        return True
    if (one.ending or other.ending) and listed("qualifiers") & ({*shorter} ^ {*longer}):
        return False
    if not any(_same_word(shorter[-1], rival) for rival in longer):
        return False
    # "Fr.-Ebert-Straße": a first name may be cut short.
    return all(
        any(_same_word(word, rival) or rival.startswith(word) or word.startswith(rival) for rival in longer)
        for word in shorter[:-1]
    )


@lru_cache(maxsize=16384)
def _same_word(one: str, other: str) -> bool:
    if min(len(one), len(other)) < _FEWEST_LETTERS:
        return one == other
    return _sound(one) == _sound(other) or _ratio()(one, other) >= _ALIKE


_sound = lru_cache(maxsize=4096)(sound)


def _keys(words: Sequence[Word]) -> list[str]:
    return [word.key for word in words]


@cache
def _road_letters() -> dict[str, str]:
    return {name: letter for letter, names in road_spellings().items() for name in (letter, *names)}


@cache
def _ratio() -> Callable[[str, str], float]:
    """Imported late, and once: PySide looks at every import statement."""
    from rapidfuzz import fuzz

    return fuzz.ratio
