"""Finds words by how they sound."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from core import compiled
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.places.spelling import sound
from core.text import fold

# A stem of the lexicon ends in "*". Only a long one is a word by itself.
_SPELLED_OUT = re.compile(r"(?<![@=\w-])(?:[^\W\d_]{3,}(?![*\w-])|[^\W\d_]{9,}(?=\*))")
# What a recogniser confuses, beyond what is spelled differently and sounds the same.
_ALIKE = str.maketrans("eiouwpmSXz", "aaaaffnsss")
_UNHEARD = re.compile(r"(?<=a)r(?!a)|h|(?<=(.))\1")
_MOST_NEAR = 30


class Near(NamedTuple):
    clear: int  # differences that are easy to hear
    misses: int  # differences in all
    word: str


class Vocabulary:
    def __init__(self, words: Iterable[str]) -> None:
        """Of words that sound the same, the first is kept."""
        spelled = list(dict.fromkeys(words))[::-1]
        self._words = dict(zip(_keys(spelled), spelled, strict=False))
        self._keys = list(self._words)

    def near(self, heard: str, misses: int) -> list[Near]:
        (key,) = _keys([heard])
        found = process.extract(
            key, self._keys, scorer=Levenshtein.distance, score_cutoff=misses, limit=_MOST_NEAR
        )
        return [
            Near(Levenshtein.distance(_blurred(key), _blurred(other)), int(distance), self._words[other])
            for other, distance, _ in found
        ]


@cache
def trade_words() -> Vocabulary:
    """Those of the lexicon, and the compounds that the catalogs spell out."""
    german = (file for name, file in compiled.resources_in("lexicon").items() if name != "lexicon/english")
    entries = [entry for file in german for entry in file.get("entry", ())]
    texts = [entry.get(key, "") for key in ("words", "phrases") for entry in entries]
    for info in builtin_catalogs():
        for entry in builtin_catalog(info.id).entries.values():
            texts += (entry.title, *entry.examples)
    return Vocabulary(word for text in texts for word in _SPELLED_OUT.findall(text))


def _keys(words: Sequence[str]) -> list[str]:
    lines = fold("\n".join(" ".join(word.split()) for word in words).casefold().replace("ä", "e"))
    return re.sub(r"(?m)er$", "e", sound(re.sub(r"[^a-z\n]", "", lines))).split("\n")


def _blurred(key: str) -> str:
    return _UNHEARD.sub("", key.translate(_ALIKE))
