"""The terms by which two lines are compared: stems, the groups that words belong to, and neighbours."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from itertools import pairwise

from core.reading.small_words import small_words
from core.text import words
from core.training.scenarios.data import training_data

_ENDING = re.compile(r"(?<=...)(ungen|ung|est|ern|ten|tet|en|er|es|em|et|st|te|e|t|n|s)$")
_PARTICIPLE = re.compile(r"^ge(?=[a-z]{4,}t$)")
_GRAM, _PART = 4, 4
_LIGHT, _PAIR, _GROUP, _GRAMS = 0.8, 0.6, 1.0, 0.8  # the share of each kind of term


@cache
def word_list(name: str) -> frozenset[str]:
    return frozenset(words(training_data("wording")["words"][name]))


@cache
def pattern(name: str) -> re.Pattern[str]:
    return re.compile(training_data("wording")["patterns"][name])


def standard_words(text: str) -> list[str]:
    """Folded, and with dialect in its standard spelling."""
    spellings = small_words().spellings
    return " ".join(
        word if word in word_list("negations") else spellings.get(word, word) for word in words(text)
    ).split()


def terms_of(line: Sequence[str]) -> dict[str, float]:
    """Each term with its share. The letter groups of a word weigh as much together as its stem."""
    kept = [word for word in line if word not in word_list("idle")] or line
    terms: dict[str, float] = {}
    for word in kept:
        terms |= _word_terms(word)
    heads = ["^", *(_groups().get(word) or stem(word) for word in kept), "$"]
    return terms | {f"{one} {other}": _PAIR for one, other in pairwise(heads)}


@lru_cache(maxsize=8192)
def _word_terms(word: str) -> Mapping[str, float]:
    if word in word_list("negations"):
        return {"@not": 0.5}
    root = stem(word)
    if word in word_list("light"):
        return {word: _LIGHT}
    marked = f"<{root}"
    grams = [marked[at : at + _GRAM] for at in range(len(marked) - _GRAM + 1)] if len(root) > 3 else []
    terms = {f"#{gram}": _GRAMS / len(grams) ** 0.5 for gram in grams} | {root: 0.8 if grams else 1}
    if word in _groups():
        return terms | {_groups()[word]: _GROUP}
    # The last part of a compound says what it is: "Wohngebäude".
    tails = (word[at:] for at in range(_PART - 1, len(word) - _PART + 1))
    return terms | next(({_groups()[tail]: 0.6} for tail in tails if tail in _groups()), {})


def roots_of(word: str) -> set[str]:
    """Its stem and group, and whatever may be the first or last part of a compound."""
    tails = (stem(word[at:]) for at in range(_PART - 1, len(word) - _PART))
    heads = (word[:at] for at in range(_PART + 2, len(word) - _PART))
    return {stem(word), *heads, *tails, *(term for term in _word_terms(word) if term.startswith("@"))}


def stem(word: str) -> str:
    return "0" if word.isdigit() else _ENDING.sub("", _PARTICIPLE.sub("", word))


@cache
def _groups() -> Mapping[str, str]:
    groups = training_data("wording")["alike"]
    return {word: f"@{group}" for group, text in groups.items() for word in words(text)}


def grouped_words() -> list[str]:
    return list(_groups())


def group_of(word: str) -> str:
    return _groups().get(word, "")
