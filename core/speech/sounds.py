"""Finds words by how they sound."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from core.places.spelling import sound
from core.text import fold

# A blurred key keeps only the rough shape of a word. "S" stands for "sch".
_ALIKE = str.maketrans("eiouwpmSz", "aaaaffnss")
_UNHEARD = re.compile(r"(?<=a)r(?!a)|h")
_DOUBLED = re.compile(r"(?<=(.))\1")
# What a recogniser confuses, and what it drops or adds, more easily than other sounds.
_CONFUSED = ("ae", "ei", "ao", "ou", "iu", "eo", "mnl", "fpw", "ptk", "sSzf", "hw", "tz")
_WEAK = "erhtn"
_MOST_NEAR = 40


class Near(NamedTuple):
    clear: int  # differences that are easy to hear
    misses: int  # differences in all
    word: str


class Vocabulary:
    def __init__(self, words: Iterable[str]) -> None:
        spelled = list(dict.fromkeys(words))
        self._words: defaultdict[str, list[str]] = defaultdict(list)
        for key, word in zip(keys_of(spelled), spelled, strict=False):
            self._words[key].append(word)
        self._by_length: defaultdict[int, list[str]] = defaultdict(list)
        self._by_blur: defaultdict[str, list[str]] = defaultdict(list)
        for key in self._words:
            self._by_length[len(key)].append(key)
            self._by_blur[_blurred(key)].append(key)

    def __len__(self) -> int:
        return len(self._words)

    def near(self, key: str, misses: int, clearly: bool = True) -> Iterator[Near]:
        """Without `clearly`, only words of the same rough shape, which are much quicker to find."""
        blur = _blurred(key)
        found = dict.fromkeys(self._by_blur.get(blur, ()))
        for length in range(len(key) - misses, len(key) + misses + 1) if clearly else ():
            keys = self._by_length.get(length, ())
            best = process.extract(
                key, keys, scorer=Levenshtein.distance, score_cutoff=misses, limit=_MOST_NEAR
            )
            found.update((other, None) for other, _, _ in best)
        for other in found:
            if (distance := Levenshtein.distance(key, other)) <= misses:
                clear = sum(
                    _is_clear(key, other, *edit) for edit in Levenshtein.editops(key, other).as_list()
                )
                yield from (Near(clear, distance, word) for word in self._words[other])


def keys_of(words: Sequence[str]) -> list[str]:
    """One key for "Gastherme" and "Gasterme"."""
    lines = "\n".join(" ".join(word.split()) for word in words).casefold().replace("ä", "e")
    letters = re.sub(r"[^a-z\n]", "", fold(lines)).replace("sch", "S")
    return re.sub(r"(?m)er$", "e", sound(letters)).split("\n")


def _is_clear(one: str, other: str, edit: str, at: int, other_at: int) -> bool:
    if edit == "replace":
        return not any(one[at] in group and other[other_at] in group for group in _CONFUSED)
    return (one[at] if edit == "delete" else other[other_at]) not in _WEAK


@lru_cache(maxsize=4096)
def _blurred(key: str) -> str:
    return _DOUBLED.sub("", _UNHEARD.sub("", key.translate(_ALIKE)))
