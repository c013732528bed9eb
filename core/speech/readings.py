"""The words that some letters of a clause may stand for, and what each costs by its sound.

The costs add to those of `usage`. They were fitted to transcripts of tuning reports.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from math import log
from typing import NamedTuple

from core.reading.lexicon.words import LONGEST_WORD, known, number_of
from core.speech.sounds import Near, Vocabulary, keys_of
from core.speech.transcript import Word
from core.speech.usage import denies, is_address, is_known, key_of, listed, usage
from core.text import fold

_CHANGE, _MISS, _CLEAR_MISS = 2.0, 3.5, 2.0
_CROWDING = 2.0  # Misses weigh more in a short word.
_SENSE = 2.5  # for changing words that exist, but not for merely joining them
_CAPITAL = 3.0  # for turning what the recogniser took for a noun into something else
_TRUST, _SURE = 1.0, 0.99  # in the recogniser's certainty, and the most of it that counts
_NAME, _FEWEST_NAMES = 3.0, 1000  # for any of the centre's names, which share that chance
_MOST_JOINED, _SHORTEST_PART, _SHORTEST_NEAR, _MOST_MISSES = 3, 2, 6, 4
_MOST_READINGS = 12
_USUAL_BELOW = 10  # Rarer words of two letters are dialect or shorthand.


class Reading(NamedTuple):
    start: int  # among the clause's letters
    end: int
    text: str
    key: str
    cost: float  # by sound
    alone: float  # by usage, with no word before it


class _Span(NamedTuple):
    start: int
    end: int
    run: Sequence[Word]  # the words that it touches
    is_whole: bool
    is_far: bool  # whether a clear miss is looked for
    is_name: bool = False  # Only the centre's own names may replace it.


def bounds_of(words: Sequence[Word]) -> list[int]:
    return [0, *accumulate(len(word.text) or 1 for word in words)]


def readings_of(words: Sequence[Word], names: Vocabulary | None) -> Iterator[Reading]:
    """Each word as it was heard is among them, and costs nothing by sound."""
    bounds, letters = bounds_of(words), "".join(word.text or " " for word in words)
    trust: list[float] = []  # what it costs to overrule each letter
    for word, start, end in zip(words, bounds, bounds[1:], strict=False):
        trust += [-_TRUST * log(1 - min(word.certainty, _SURE)) / (end - start)] * (end - start)
        yield Reading(start, end, word.text, key_of(word.text), 0, usage().alone(key_of(word.text)))
    spans = list(_spans(words, bounds))
    for span, key in zip(spans, keys_of([letters[one.start : one.end] for one in spans]), strict=False):
        heard = letters[span.start : span.end]
        base = _CHANGE * (span.start in bounds) + sum(trust[span.start : span.end])
        found = (
            Reading(*span[:2], near.word, near.word.lower(), base + _by_sound(span, key, near), alone)
            for near, alone in _near(span, key, names)
            if _may_replace(span, heard, near)
        )
        yield from sorted(found, key=lambda one: one.cost + one.alone)[:_MOST_READINGS]


@cache
def usual_words() -> Vocabulary:
    spellings, alone = usage().spellings, usage().alone
    return Vocabulary(
        word
        for key, word in spellings.items()
        if len(key) > _SHORTEST_PART or (len(key) == _SHORTEST_PART and alone(key) < _USUAL_BELOW)
    )


def _near(span: _Span, key: str, names: Vocabulary | None) -> Iterator[tuple[Near, float]]:
    misses = min((len(key) + 1) // 3, _MOST_MISSES)
    if not span.is_name:
        for near in usual_words().near(key, misses, span.is_far):
            yield near, usage().alone(near.word.lower())
    if names and span.is_whole:
        for near in names.near(key, misses, span.is_far):
            yield near, _NAME + log(max(len(names), _FEWEST_NAMES))


def _by_sound(span: _Span, key: str, near: Near) -> float:
    sense = _SENSE * all(is_known(word.text) for word in span.run)
    if not near.misses:
        return sense * (len(span.run) == 1)
    loses_capital = span.is_whole and span.start and span.run[0].text.istitle() and near.word.islower()
    return (
        _MISS * near.misses
        + _CLEAR_MISS * near.clear
        + _CROWDING * (near.misses + near.clear) ** 2 / len(key)
        + sense
        + _CAPITAL * bool(loses_capital)
    )


def _spans(words: Sequence[Word], bounds: Sequence[int]) -> Iterator[_Span]:
    """The runs of letters that may be one word."""
    for first in range(len(words)):
        for last in range(first, min(first + _MOST_JOINED, len(words))):
            if not _is_open(words[last]):
                break
            run, start, end = words[first : last + 1], bounds[first], bounds[last + 1]
            is_name = any(_is_name(words, at) for at in range(first, last + 1))
            is_odd = not all(is_known(word.text) for word in run)
            is_unsure = is_odd or min(word.certainty for word in run) < _SURE
            yield _Span(start, end, run, True, is_unsure, is_name)
            if is_name or not is_unsure or len(run) == _MOST_JOINED:
                continue
            for left in range(start, bounds[first + 1]):
                for right in range(max(bounds[last] + 1, left + _SHORTEST_PART), end + 1):
                    if (left == start) != (right == end):
                        yield _Span(left, right, run, False, is_odd and right - left >= _SHORTEST_NEAR)
                    elif left != start and is_odd and first == last:
                        yield _Span(left, right, run, False, False)


def _is_name(words: Sequence[Word], at: int) -> bool:
    """A street, or a strange word before "Straße" or after "Herr"."""
    text = words[at].text
    if not text.istitle() or known(fold(text)):
        return False
    following = known(fold(words[at + 1].text)) if at + 1 < len(words) else None
    is_titled = at > 0 and words[at - 1].text in listed("titles")
    return is_titled or is_address(text) or (following is not None and "@street" in following.keys)


def _is_open(word: Word) -> bool:
    """Denials and numbers stay as they were heard."""
    letters = word.text.replace("-", "")
    is_plain = letters.isalpha() and len(letters) <= LONGEST_WORD and not word.other
    return is_plain and not denies(letters) and number_of(fold(letters)) is None


def _may_replace(span: _Span, heard: str, near: Near) -> bool:
    """No word is swallowed by its neighbour, and no denial is made up."""
    if len(span.run) > 1:
        is_one_of_them = any(near.word.lower() == word.text.lower() for word in span.run)
        return not (is_one_of_them or denies(near.word))
    return not (denies(near.word) and near.misses) or fold(heard)[:2] == fold(near.word)[:2] == "un"
