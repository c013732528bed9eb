"""A scenario's address, and its check: the spelling may differ, the number and the street may not."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal

from core.places.spelling import Word, name_words, sound, split_ending, words_of
from core.reading.small_words import small_words
from core.training.scenarios.data import training_data
from core.training.scenarios.model import Scenario

MAX_ADDRESS = 200
_NAME = r"[A-ZÄÖÜ][\w.-]*"
_POSTCODE_DIGITS = 5


@dataclass(frozen=True)
class AddressCheck:
    standing: Literal["right", "no_town", "wrong", "missing"]
    remark: str = ""


_WRONG_STREET = AddressCheck("wrong", "Die Straße oder die Stelle stimmt nicht.")
_sound = lru_cache(maxsize=4096)(sound)


def address_of(scenario: Scenario) -> str:
    """What a trainee has to enter: the author's address, else the one in the caller's words, else those."""
    return scenario.address or _address_in(scenario.location) or scenario.location


def is_house(address: str) -> bool:
    """A street with a house number, and no kilometre of a road."""
    spot = address.partition(", ")[0]
    return bool(_pattern("house").fullmatch(spot)) and _listed("marks").isdisjoint(name_words(spot))


def check_address(scenario: Scenario, entered: str) -> AddressCheck:
    written = words_of(entered[: 10 * MAX_ADDRESS])
    if not written:
        return AddressCheck("missing", "Es wurde kein Einsatzort eingetragen.")
    address = address_of(scenario)
    if address == scenario.location != scenario.address:
        return _check_description(address, written)
    spot, _, town = address.partition(", ")
    names, numbers = _names(spot), _numbers(words_of(spot))
    places = [_find(names, index, written) for index in range(len(names))]
    if town and not scenario.address:  # Which of the caller's words is the town is only a guess.
        town = " ".join(word for word in re.findall(_NAME, scenario.location) if word not in spot)
    town_names = [name for name in _names(town) if len(name) > 4 and name not in _listed("leads")] or _names(
        town
    )
    in_town = [_find(town_names, index, written) is not None for index in range(len(town_names))]
    found = [place for place in places if place is not None]
    # A spot without a number has several descriptions, so most of its words will do.
    is_described = (
        not numbers
        and (found or sum(in_town) > 1)
        and 2 * (len(found) + sum(in_town)) > len(names) + len(in_town)
    )
    is_complete = len(found) == len(names)
    if not (is_complete or is_described):
        return _WRONG_STREET
    strange = [] if is_complete and any(in_town) else _strange_words(scenario, written)
    if not is_complete and any(split_ending(key)[1] for key in strange):
        return _WRONG_STREET
    if numbers and not _has_numbers(numbers, written, max(found, default=0)):
        return AddressCheck("wrong", "Die Nummer stimmt nicht." if _numbers(written) else "Die Nummer fehlt.")
    if in_town and not any(in_town):
        return (
            AddressCheck("wrong", "Der Ort stimmt nicht.")
            if strange
            else AddressCheck("no_town", "Der Ort fehlt.")
        )
    return AddressCheck("right")


def _address_in(location: str) -> str:
    for house in _pattern("house").finditer(location):
        if street := _street_in(house[1].split()):
            towns = (
                *_pattern("town").finditer(location[house.end() :]),
                *_pattern("town").finditer(location[: house.start()]),
            )
            named = (town[1] for town in towns)
            town = next((name for name in named if name_words(name)[0] not in _listed("notes")), "")
            return f"{street} {house[2]}" + f", {town}" * bool(town)
    return ""


def _street_in(parts: list[str]) -> str:
    """The last word, with those before it that belong to it: "Am Anger", "Berliner Straße"."""
    if name_words(parts[-1])[-1] in _listed("numbered"):
        return ""
    start = len(parts) - 1
    while start and (
        _is_lead(parts[start - 1]) or not split_ending("".join(name_words(" ".join(parts[start:]))))[0]
    ):
        start -= 1
    street = " ".join(parts[start:])
    return street if _names(street) else ""


def _is_lead(word: str) -> bool:
    return name_words(word)[0] in _listed("leads")


def _check_description(location: str, written: Sequence[Word]) -> AddressCheck:
    """Nobody has said which of the words make the address, so a third of the nouns will do."""
    names = _names(" ".join(re.findall(_NAME, location))) or _names(location)
    found = sum(_find(names, index, written) is not None for index in range(len(names)))
    told = _numbers(words_of(location))
    if 3 * found < len(names) or (told and not set(_numbers(written)) <= set(told)):
        return AddressCheck("wrong", "Das passt nicht zu dem, was der Anrufer sagt.")
    return AddressCheck("right")


def _names(text: str) -> list[str]:
    """The words that tell this place from others. "Bahnhof Straße" is one word."""
    names: list[str] = []
    for key in name_words(text):
        if key == "str" and names:
            names[-1] += key
        elif (
            len(key) > 1
            and not key.isdigit()
            and key not in _listed("idle")
            and key not in small_words().numbers
        ):
            names.append(key)
    return names


def _numbers(written: Sequence[Word], start: int = 0) -> list[str]:
    """Each with its letter. Postcodes and storeys are left out."""
    found = []
    for at in range(start, len(written)):
        key, following = written[at].key, "".join(word.key for word in written[at + 1 : at + 2])
        if key not in _listed("idle") and not key.startswith("ein"):
            key = str(small_words().numbers.get(key, key))
        is_road = at > 0 and written[at - 1].key in _listed("roads") and not written[at - 2].is_number
        if (
            key.isdigit()
            and len(key) < _POSTCODE_DIGITS
            and following not in _listed("storeys")
            and not is_road
        ):
            found.append(
                key + following * (len(following) == 1 and following.isalpha() and not written[at + 1].gap)
            )
    return found


def _has_numbers(numbers: list[str], written: Sequence[Word], street_end: int) -> bool:
    """Those right after the street count, and only without any the ones before it."""
    after = _numbers(written, street_end)
    return after[: len(numbers)] == numbers if after else _numbers(written)[-len(numbers) :] == numbers


def _find(names: Sequence[str], index: int, written: Sequence[Word]) -> int | None:
    """Where the name ends in what was written, be it written apart or together with its neighbours."""
    forms = {
        "".join(names[start:end])
        for start in range(max(index - 2, 0), index + 1)
        for end in range(index + 1, index + 4)
    }
    for start in range(len(written)):
        for end in range(start + 1, min(start + 3, len(written)) + 1):
            joined = "".join(word.key for word in written[start:end])
            plain = (joined.removeprefix(lead) for lead in ("", *_listed("joined_leads")))
            if joined.isalpha() and any(_is_alike(form, one) for one in plain for form in forms):
                return end
    return None


def _is_alike(name: str, written: str) -> bool:
    from rapidfuzz.distance import OSA

    if abs(len(name) - len(written)) > 4:
        return False
    if _sound(name) == _sound(written) or (
        len(name) > 4 and sorted(name) == sorted(written) and OSA.distance(name, written) == 1
    ):
        return True
    (stem, ending), (other, other_ending) = split_ending(name), split_ending(written)
    if ending and other_ending and ending != other_ending and stem == other:
        return False
    if ending and not other_ending:  # a slip in the ending itself, which may be abbreviated
        full = [stem + ending, *[f"{stem}strasse"] * (ending == "str")]
        return any(OSA.distance(one, written) <= 1 for one in full)
    # One letter makes another street of a short name: "Bergstraße", "Burgstraße".
    slips = 0 if len(stem) < 5 else 1 if len(stem) < 11 else 2
    return (
        min(OSA.distance(name, written), OSA.distance(_sound(name), _sound(written)) + (len(stem) < 8))
        <= slips
    )


def _strange_words(scenario: Scenario, written: Sequence[Word]) -> list[str]:
    """Words that the caller never said, apart from a name after "bei"."""
    texts = (
        scenario.location,
        scenario.address,
        scenario.name,
        scenario.opening,
        scenario.report,
        *scenario.says.values(),
    )
    known = {key for text in texts for key in name_words(text)} | _listed("idle") | _listed("notes")
    return [
        word.key
        for at, word in enumerate(written)
        if len(word.key) > 3
        and not word.is_number
        and not (at and written[at - 1].key in _listed("before_names"))
        and not any(word.key in key or _is_alike(key, word.key) for key in known)
    ]


@cache
def _listed(name: str) -> frozenset[str]:
    return frozenset(name_words(training_data("addresses")[name]))


@cache
def _pattern(name: str) -> re.Pattern[str]:
    return re.compile(training_data("addresses")["patterns"][name].replace("<name>", _NAME))
