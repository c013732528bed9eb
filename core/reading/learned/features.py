"""What the network sees of a word, and the classes that it tells apart."""

import zlib
from functools import lru_cache
from itertools import pairwise

from core.reading.small_words import small_words
from core.situation.clauses import Value

UNSTATED = ""  # as a value: the report does not speak of the fact
# Of these it judges only whether there is anybody. The lexicon's reader does the counting.
COUNTS = ("trapped", "injured")
_GRAM_SIZES = (3, 4, 5)
_LONGEST = 40
_HIGHEST_SPELLED = 12
_STEM = 5  # letters that stand for a word in a pair


@lru_cache(maxsize=8)  # The network and the tally ask in turn.
def features_of(word: str) -> list[int]:
    """Keys for the word itself and for its groups of letters, so that a new word is read by its parts."""
    if " " in word:
        features = [word]
    elif word[0].isdigit():
        is_small = word.isdigit() and len(word) <= 2 and int(word) <= _HIGHEST_SPELLED
        features = [" #", f" {word}" if is_small else f" #{min(len(word), 4)}"]
    else:
        marked = f"<{word[:_LONGEST]}>"
        grams = [marked[at : at + size] for size in _GRAM_SIZES for at in range(len(marked) - size + 1)]
        # The last part of a compound says what it is.
        features = [f" {word}", *grams, *[marked[-size:] for size in (6, 7) if size < len(marked)]]
    return list(map(zlib.crc32, map(str.encode, features)))


@lru_cache(maxsize=128)
def cues_of(words: tuple[str, ...]) -> list[str]:
    """The words of a statement and each pair of neighbours. Beside a negation, a word is another cue."""
    pairs = [f"{one[:_STEM]} {other[:_STEM]}" for one, other in pairwise(words)]
    negations = small_words()["negations"]
    if negations.isdisjoint(words):
        return [*words, *pairs]
    plain = [word for at, word in enumerate(words) if negations.isdisjoint(words[max(at - 2, 0) : at])]
    return [*plain, *pairs, *(f"- {word[:_STEM]}" for word in words)]


def class_of(fact: str, value: Value) -> str:
    return str(min(value, 1) if fact in COUNTS and isinstance(value, int) else value)
