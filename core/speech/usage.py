"""How usual a word is in a report, after the word before it. A cost is a negative natural logarithm."""

import gzip
import json
import re
import zlib
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import pairwise
from math import exp, log

from core import compiled, paths
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.errors import UserError
from core.places.spelling import split_ending, word_key
from core.reading.learned.network import network
from core.reading.lexicon.words import LONGEST_WORD, known
from core.reading.small_words import small_words
from core.text import fold

COUNTS = paths.RESOURCES / "usage.json.gz"  # scripts/count_usage.py writes it
BREAK = "."  # any punctuation, and both ends of a text
TOKEN = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*|[0-9]+(?:[.,][0-9]+)*|[.,:;!?]")
# A stem of the lexicon ends in "*". Only a long one is a word by itself.
_SPELLED_OUT = re.compile(r"(?<![@=\w-])(?:[^\W\d_]{3,}(?![*\w-])|[^\W\d_]{9,}(?=\*))")
_DISCOUNT = 0.9
_UNCOUNTED = 0.5  # how often a word counts that only the lexicon or a catalog has
_RARE = 14.0  # the cost of a word that exists and was not counted
_STRANGE_LETTER = 0.8  # what each letter adds to that, where the word may not exist
_COMPOUND = 2.0  # by which two nouns are likelier as one word
_COSTLIEST = 100
_SHORTEST_PART, _SHORTEST_STEM = 3, 6
_ENDINGS = ("", "e", "n", "s", "en", "er", "es", "em")


class Usage:
    """It takes words by `key_of`."""

    def __init__(self, words: dict[str, float], pairs: dict[str, dict[str, int]]) -> None:
        self.spellings = {word.lower(): word for word in words}
        self._counts = {word.lower(): count for word, count in words.items()}
        self._total, self._pairs = sum(words.values()), pairs
        self._left = {
            first: 1 - (sum(seconds.values()) - _DISCOUNT * len(seconds)) / self._counts[first]
            for first, seconds in pairs.items()
        }
        self.alone = lru_cache(maxsize=4096)(self._alone)

    def after(self, before: str, key: str, alone: float) -> float:
        """Pairs that were seen give up a little of their count to those that were not."""
        if before not in self._pairs:
            return alone
        seen = self._pairs[before].get(key, _DISCOUNT) - _DISCOUNT
        return -log(seen / self._counts[before] + self._left[before] * exp(-alone))

    def of_text(self, text: str) -> float:
        keys = [BREAK, *map(key_of, TOKEN.findall(text.rstrip(".!?"))), BREAK]
        return sum(self.after(before, key, self.alone(key)) for before, key in pairwise(keys))

    def _alone(self, key: str) -> float:
        if key in self._counts:
            return log(self._total / self._counts[key])
        if len(key) > LONGEST_WORD:
            return _COSTLIEST
        if "-" in key:
            return sum(map(self.alone, filter(None, key.split("-"))))
        if is_known(key) or self._inflected(key):
            return _RARE
        return min([_RARE + _STRANGE_LETTER * len(key), *self._as_compound(key)])

    def _inflected(self, key: str) -> bool:
        stems = (key.removesuffix(ending) for ending in _ENDINGS if key.endswith(ending))
        return any(
            stem + ending in self._counts
            for stem in stems
            if len(stem) >= _SHORTEST_STEM
            for ending in _ENDINGS
        )

    def _as_compound(self, key: str) -> Iterator[float]:
        for cut in range(_SHORTEST_PART, len(key) - _SHORTEST_PART + 1):
            front, head = key[:cut], key[cut:]
            for first in (front, front.removesuffix("s"), front.removesuffix("n"), front + "e"):
                if self._is_noun(first) and self._is_noun(head) and not _is_on_fire(first, head):
                    yield max(self.alone(first) + self.alone(head) - _COMPOUND, _RARE)
        for particle in listed("particles"):
            rest = key.removeprefix(particle)
            if (
                rest != key
                and len(rest) > _SHORTEST_PART
                and (is_known(rest) or is_known(rest.removeprefix("ge")))
            ):
                yield _RARE

    def _is_noun(self, key: str) -> bool:
        return len(key) >= _SHORTEST_PART and self.spellings.get(key, "").istitle()


@cache
def usage() -> Usage:
    try:
        counted = json.loads(gzip.decompress(COUNTS.read_bytes()))
    except (OSError, EOFError, zlib.error) as error:
        raise UserError(
            f"Die Datei {COUNTS} fehlt oder ist beschädigt. Installieren oder kopieren Sie Meldebild neu."
        ) from error
    keys = {word.lower() for word in counted["words"]}
    further = {word: _UNCOUNTED for word in _trade_words() if word.lower() not in keys}
    return Usage(further | counted["words"], counted["pairs"])


def key_of(token: str) -> str:
    """All numbers share one."""
    return token.lower() if token[:1].isalpha() else "0" if token[:1].isdigit() else BREAK


@lru_cache(maxsize=4096)
def is_known(word: str) -> bool:
    """To either reader, as a whole."""
    return bool(key := fold(word)) and (bool(known(key)) or network().knows(key))


@lru_cache(maxsize=4096)
def denies(word: str) -> bool:
    """ "nicht" and "unverletzt" do, "Unfall" does not. Usage must never decide between opposites."""
    key = fold(word)
    return key in small_words()["negations"] or (key[:2] == "un" and len(key) > 6 and is_known(key[2:]))


def is_address(word: str) -> bool:
    return all(split_ending(word_key(word))) and not known(fold(word))


def _is_on_fire(first: str, second: str) -> bool:
    """Dispatchers say "Feuer Pflegeheim". As one word it would be a kind of home."""
    one, other = known(fold(first)), known(fold(second))
    return bool(one and other and "@burning" in one.keys and "@fire" in other.keys)


@cache
def listed(name: str) -> list[str]:
    """A word list of resources/speech.toml."""
    return list(compiled.resource("speech")[name])


def _trade_words() -> Iterator[str]:
    """Those of the lexicon, and the compounds that the catalogs spell out."""
    german = (file for name, file in compiled.resources_in("lexicon").items() if name != "lexicon/english")
    entries = [entry for file in german for entry in file.get("entry", ())]
    texts = [entry.get(key, "") for key in ("words", "phrases") for entry in entries]
    for info in builtin_catalogs():
        for entry in builtin_catalog(info.id).entries.values():
            texts += (entry.title, *entry.examples)
    return (word for text in texts for word in _SPELLED_OUT.findall(text))
