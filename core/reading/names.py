"""Takes the names of people, streets and towns out of a report, since "Euskirchen" is no church."""

from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import compress, count
from operator import attrgetter
from typing import NamedTuple

from core import paths
from core.reading.small_words import small_words
from core.reading.tokens import Token
from core.situation.model import Span

TOWNS = paths.RESOURCES / "towns"
ORDINARY = "?"  # in the list of towns, before a name that is also an ordinary word: "Halle", "Brand"
_ROAD = "strasse"  # stands in for the name of a street that the report is about
_LONGEST_NAME = 3  # words between "am" and a house number


class _Towns(NamedTuple):
    single: frozenset[str]
    ordinary: frozenset[str]
    longer: Mapping[str, list[list[str]]]  # the further words, by the first


def without_names(tokens: list[Token]) -> tuple[list[Token], list[Span]]:
    """The other words, and where the names stood."""
    words, kept, names = _Words(tokens), list[Token](), list[Span]()
    done = 0
    for at in compress(count(), map(_may_be_in_a_name, map(attrgetter("text"), tokens))):
        if at < done:
            continue
        found = words.street(at) or words.address(at) or words.town(at) or words.surname(at)
        if found is None:
            continue
        start, end, is_road = max(found[0], done), found[1], found[2]
        kept += tokens[done:start]
        if is_road:
            kept.append(tokens[start]._replace(text=_ROAD, end=tokens[end - 1].end))
        else:
            names.append((tokens[start].start, tokens[end - 1].end))
        done = words.last_name = end
    return kept + tokens[done:], names


def is_town_name(word: str) -> bool:
    """Whether a folded word is the name of a German town, and no everyday word."""
    return word in _towns().single


_Found = tuple[int, int, bool]  # where a name begins and ends, and whether a road takes its place


class _Words:
    def __init__(self, tokens: list[Token]) -> None:
        self._tokens, self._lists, self._towns = tokens, small_words().lists, _towns()
        self._streets, self._any_streets = _street_endings()
        self.last_name = -1  # where the last name ended

    def street(self, at: int) -> _Found | None:
        """ "Lindenweg 12", "Industriestraße", "Robert-Koch-Straße", "Brandenburger Straße 3"."""
        text = self._tokens[at].text
        if not text.endswith(self._any_streets):
            return None
        end, start = self._after_house_number(at), at
        while self._is_hyphenated(start):
            start -= 1
        if start == at and text in self._any_streets and self._names_street(at, end > at + 1):
            start -= 1
        if start == at and (text in self._lists["roads"] or text in self._any_streets):
            return None
        if end == at + 1 and start == at and not text.endswith(self._streets):
            return None
        lead = start - (self._near(start, -1) in self._lists["articles"])
        preposition = self._near(lead, -1)
        is_subject = lead < start and preposition not in self._lists["before_address"]
        if (
            preposition in self._lists["onto"]
            or is_subject
            or self._near(end - 1, 1) in self._lists["road_states"]
        ):
            return start, end, True
        return lead - (preposition in self._lists["before_address"]), end, False

    def address(self, at: int) -> _Found | None:
        """ "Am Gaswerk 5", "Hinter der alten Schule 2"."""
        lists, opening = self._lists, self._tokens[at].text
        if opening not in lists["before_address"]:
            return None
        first = at + 1 + (self._near(at, 1) in lists["articles"])
        if first == at + 1 and opening not in lists["contracted"]:
            return None
        for last in range(first, first + _LONGEST_NAME):
            word = self._near(at, last - at)
            if not word.isalpha() or word in lists["numbered"] or word in lists["roads"]:
                return None
            if (end := self._after_house_number(last)) > last + 1:
                following = self._near(end - 1, 1)
                ends = not following or following in lists["after_address"] or following in self._towns.single
                counts = following in lists["counted"] or (opening in lists["inside"] and not ends)
                return None if counts else (at, end, False)
            if not word.endswith(("en", "er")):  # only an adjective stands before the noun
                return None
        return None

    def town(self, at: int) -> _Found | None:
        """ "in Euskirchen", "53879 Halle", "Brand-Erbisdorf"; but "der Steinbach" is a stream."""
        lists, text, before = self._lists, self._tokens[at].text, self._near(at, -1)
        postcode = len(before) == 5 and before.isdigit()
        for rest in self._towns.longer.get(text, ()):
            if [token.text for token in self._tokens[at + 1 : at + 1 + len(rest)]] == rest:
                end = at + 1 + len(rest)
                break
        else:
            end = at + 1
            is_placed = postcode or (self.last_name == at and before.isdigit() and not self._near(at, 1))
            if text not in self._towns.single and not (is_placed and text in self._towns.ordinary):
                return None
        if before in lists["articles"] or before in lists["contracted"]:
            return None
        if self._near(self._after_house_number(end - 1) - 1, 1) in lists["one"]:  # a hamlet has no streets
            end = self._after_house_number(end - 1)
        start = at - postcode
        return start - (self._near(start, -1) in lists["before_town"]), end, False

    def surname(self, at: int) -> _Found | None:
        """ "Frau Rauch", "hier Brand,"; but "meine Frau Rauch eingeatmet" is none."""
        lists = self._lists
        if self._tokens[at].text not in lists["surnames"]:
            return None
        before, earlier, after = self._near(at, -1), self._near(at, -2), self._near(at, 1)
        titled = before in lists["titles"] and (earlier not in lists["articles"] or earlier in ("die", "der"))
        introduced = earlier in lists["titles"] and before in lists["chatter"] and not after
        return (at, at + 1, False) if (titled or introduced) and after not in lists["suffered"] else None

    def _near(self, at: int, step: int) -> str:
        """The word so many places on, or "" beyond the clause."""
        other, tokens = at + step, self._tokens
        return (
            tokens[other].text
            if 0 <= other < len(tokens) and tokens[other].clause == tokens[at].clause
            else ""
        )

    def _after_house_number(self, at: int) -> int:
        """Where "12", "12a" or "12-14" ends behind the word; right behind it if there is none."""
        number = self._near(at, 1)
        if not (number.isdigit() and len(number) <= 3) or self._near(at, 2) in small_words().measures:
            return at + 1
        more, end = self._near(at, 2), at + 2
        is_letter = len(more) == 1 and more in "abcdefg" and not self._near(at, 3).isdigit()
        return end + (is_letter or (more.isdigit() and self._is_hyphenated(end)))

    def _is_hyphenated(self, at: int) -> bool:
        return bool(self._near(at, -1)) and self._tokens[at].hyphenated

    def _names_street(self, at: int, numbered: bool) -> bool:
        """Whether the word before a bare "Straße" is its name."""
        name, lists = self._near(at, -1), self._lists
        if name in lists["articles"] or name in lists["onto"] or name in lists["before_address"]:
            return False
        towns = (name[:-2] + ending for ending in ("", "e", "en", "n"))
        is_town = name.endswith("er") and not self._towns.single.isdisjoint(towns)
        return is_town or (numbered and name.endswith(("e", "er", "en")))


@lru_cache(maxsize=2048)
def _may_be_in_a_name(word: str) -> bool:
    lists, towns = small_words(), _towns()
    groups = (lists["before_address"], lists["surnames"], towns.single, towns.ordinary, towns.longer)
    return word.endswith(_street_endings()[1]) or any(word in group for group in groups)


@cache
def _street_endings() -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Those that make a street by themselves; and all, with those that need a house number."""
    lists = small_words()
    return tuple(lists["streets"]), (*lists["streets"], *lists["numbered_streets"])


@cache
def _towns() -> _Towns:
    lines = [line for file in sorted(TOWNS.glob("*.txt")) for line in file.read_text("utf-8").splitlines()]
    longer: dict[str, list[list[str]]] = {}
    for name in sorted((line for line in lines if " " in line and line[0] != "#"), key=len, reverse=True):
        first, *rest = name.split()
        longer.setdefault(first, []).append(rest)
    return _Towns(frozenset(lines), frozenset(line[1:] for line in lines if line[0] == ORDINARY), longer)
