"""The likeliest words behind what was heard: they sound nearly the same, and are usual in a report.

The cheapest way through the readings of a clause's letters wins, so one search joins, parts and respells.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from core.speech.readings import Reading, bounds_of, readings_of
from core.speech.sounds import Vocabulary
from core.speech.transcript import Word
from core.speech.usage import BREAK, usage

_Way = tuple[float, tuple[Reading, ...]]
_MOST_WAYS = 12


def reworded(words: Sequence[Word], names: Vocabulary | None) -> Iterator[Word]:
    start = 0
    for end, word in enumerate(words, 1):
        if word.end or end == len(words) or words[end].lead:
            yield from _clause(words[start:end], names)
            start = end


def _clause(words: Sequence[Word], names: Vocabulary | None) -> Iterator[Word]:
    bounds, first, texts = bounds_of(words), 0, []
    for reading in _cheapest(readings_of(words, names), bounds[-1]):
        texts.append(reading.text)
        if reading.end in bounds:
            last = bounds.index(reading.end)
            yield from _replaced(words[first:last], " ".join(texts), opens=not first)
            first, texts = last, []


def _cheapest(readings: Iterable[Reading], end: int) -> tuple[Reading, ...]:
    after = usage().after
    # For each letter, the cheapest way that reaches it with each last word.
    ways = defaultdict[int, dict[str, _Way]](dict, {0: {BREAK: (0, ())}})
    for start, starting in groupby(sorted(readings), key=lambda reading: reading.start):
        best = sorted(ways[start].items(), key=lambda pair: pair[1])[:_MOST_WAYS]
        for one in starting if best else ():
            cost, taken = min((cost + after(key, one.key, one.alone), taken) for key, (cost, taken) in best)
            way = cost + one.cost, (*taken, one)
            ways[one.end][one.key] = min(ways[one.end].get(one.key, way), way)
    closing = usage().alone(BREAK)
    return min((cost + after(key, BREAK, closing), taken) for key, (cost, taken) in ways[end].items())[1]


def _replaced(words: Sequence[Word], text: str, opens: bool) -> Sequence[Word]:
    heard = " ".join(word.text for word in words)
    if text.lower() == heard.lower():
        return words
    if opens and heard[0].isupper():
        text = text[0].upper() + text[1:]
    return [Word(words[0].lead, text, words[-1].end, min(word.certainty for word in words), heard)]
