"""The network: which statements are about the incident, and what those say together.

Words become vectors by their letter groups, a window of three words slides over each statement, and the
strongest answers describe it. scripts/learning/network.py is the same network in PyTorch, for training.
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache, lru_cache, reduce
from itertools import groupby
from math import exp
from typing import NamedTuple

from core.reading.learned.features import features_of
from core.reading.learned.lanes import ONE, Lanes, Layer, Scores, stepped
from core.reading.learned.weights import Weights, weights
from core.reading.statements import Statement

Words = tuple[str, ...]
_Heard = tuple[Words, float, Words, float]  # a statement and its share, and the same of the one before it
_SURE_ASIDE, _SURE_KEPT = 0.92, 0.3
_UNSIGNED = bytes(byte ^ 128 for byte in range(256))


class Judgement(NamedTuple):
    aside: float  # how likely the statement is not about the incident
    sort: str  # what else it is likeliest about


class _Described(NamedTuple):
    vector: int
    narrow: int
    word_sum: int


def presence(aside: float) -> float:
    """How much a statement counts. One that is clearly in or out counts exactly 1 or 0."""
    return round(min(max((_SURE_ASIDE - aside) / (_SURE_ASIDE - _SURE_KEPT), 0.0), 1.0), 1)


class Network:
    def __init__(self, source: Weights) -> None:
        self._keys, self._vectors = source["keys"], source["vectors"]
        self._word_lanes = Lanes(len(self._vectors) // len(self._keys))
        self._step = source.header["vector_step"] * ONE
        self._sorts: list[str] = source.header["sorts"]
        self._window, self._narrow, self._context, self._scope, self._meaning, self._facts = (
            Layer(source, name) for name in ("window", "narrow", "context", "scope", "meaning", "facts")
        )
        # While a report is typed, only its last word and statement are new.
        self._feature = lru_cache(maxsize=256)(self._new_feature)
        self._word = lru_cache(maxsize=512)(self._new_word)
        self._in_window = lru_cache(maxsize=1024)(self._window_part)
        self._inner = lru_cache(maxsize=8)(self._inner_windows)
        self._described = lru_cache(maxsize=128)(self._describe)
        self._judged = lru_cache(maxsize=128)(self._judge)
        self._meant = lru_cache(maxsize=128)(self._mean)
        self._pooled = lru_cache(maxsize=8)(self._pool)
        self._strongest = lru_cache(maxsize=8)(self._strongest_of)
        self._seen = lru_cache(maxsize=512)(self._seen_by_context)

    def judged(self, statements: Sequence[Statement]) -> list[Judgement]:
        """Each is judged beside its neighbours, its sentence and the whole report."""
        if not statements:
            return []
        narrow, seen = [self._described(statement.words).narrow for statement in statements], self._seen
        whole = self._around(tuple(statement.words for statement in statements), 4)
        found: list[Judgement] = []
        for _, run in groupby(statements, key=lambda statement: statement.sentence):
            sentence = tuple(statement.words for statement in run)
            shared = whole + self._around(sentence, 3)
            for at in range(len(found), len(found) + len(sentence)):
                before = seen(narrow[at - 1], 1) if at else 0
                after = seen(narrow[at + 1], 2) if at + 1 < len(narrow) else 0
                found.append(self._judged(seen(narrow[at], 0) + before + after + shared))
        return found

    def scores(self, statements: Sequence[Statement], shares: Sequence[float]) -> Scores:
        """One for each class of each fact. `shares` says how much each statement counts."""
        heard: list[_Heard] = []
        words = 0.0
        for at, (statement, share) in enumerate(zip(statements, shares, strict=True)):
            if share:
                leads = at > 0 and shares[at - 1] > 0 and statements[at - 1].sentence == statement.sentence
                leading = (statements[at - 1].words, shares[at - 1]) if leads else ((), 0.0)
                heard.append((statement.words, share, *leading))
                words += share * len(statement.words)
        meaning, word_sum = self._pool(heard[-1:])
        if earlier := tuple(heard[:-1]):
            before, sum_before = self._pooled(earlier)
            meaning, word_sum = self._meaning.lanes.larger(before, meaning), sum_before + word_sum
        bag = self._word_lanes.times(word_sum, max(words, 1) ** -0.5)
        return self._facts.scores(self._facts.product_near(self._meaning.lanes.followed(meaning, bag)))

    def knows(self, word: str) -> bool:
        """As a whole word, and not only by its letters."""
        return self._row(features_of(word)[0]) is not None

    def _row(self, key: int) -> int | None:
        row = bisect_left(self._keys, key)
        return row if row < len(self._keys) and self._keys[row] == key else None

    def _judge(self, product: int) -> Judgement:
        hidden = self._context.rectified(product)
        aside, *sorts = self._scope.scores(self._scope.product_near(hidden))[:]
        return Judgement(1 / (1 + exp(-max(aside, -30))), self._sorts[sorts.index(max(sorts))])

    def _new_feature(self, key: int) -> int | None:
        if (row := self._row(key)) is None:
            return None
        width = self._word_lanes.count
        numbers = self._vectors[row * width : (row + 1) * width].tobytes()
        return self._word_lanes.widened(numbers.translate(_UNSIGNED))[0]

    def _new_word(self, word: str) -> int:
        rows = [row for row in map(self._feature, features_of(word)) if row is not None]
        return self._word_lanes.times(sum(rows), self._step / max(len(rows), 1) ** 0.5)

    def _window_part(self, word: str, place: int) -> int:
        """What a word adds to a window as its first, second or third."""
        steps = stepped(self._word_lanes, self._word(word))
        return self._window.product(steps, place * len(steps))

    def _window_at(self, words: Words, at: int) -> int:
        return sum(
            self._in_window(words[one], one - at + 1) for one in (at - 1, at, at + 1) if 0 <= one < len(words)
        )

    def _inner_windows(self, words: Words) -> list[int]:
        """The strongest answers of the windows that a further word leaves as they are, if there are any."""
        answers = [self._window_at(words, at) for at in range(len(words) - 1)]
        return [reduce(self._window.lanes.larger, answers)] if answers else []

    def _describe(self, words: Words) -> _Described:
        last = (self._window_at(words, at) for at in range(len(words))[-2:])
        vector = self._window.rectified(reduce(self._window.lanes.larger, (*self._inner(words[:-1]), *last)))
        narrow = self._narrow.rectified(self._narrow.product_near(vector))
        return _Described(vector, narrow, sum(map(self._word, words)))

    def _around(self, statements: tuple[Words, ...], place: int) -> int:
        strongest = self._described(statements[-1]).narrow
        if earlier := statements[:-1]:
            strongest = self._narrow.lanes.larger(self._strongest(earlier), strongest)
        return self._seen(strongest, place)

    def _seen_by_context(self, narrow: int, place: int) -> int:
        """By `place`: a statement's own, the one before, the one after, its sentence's and the report's."""
        steps = stepped(self._narrow.lanes, narrow)
        return self._context.product(steps, place * len(steps))

    def _strongest_of(self, statements: tuple[Words, ...]) -> int:
        return reduce(self._narrow.lanes.larger, (self._described(words).narrow for words in statements))

    def _pool(self, heard: Sequence[_Heard]) -> tuple[int, int]:
        """The strongest meanings, and the sum of the words."""
        lanes = self._meaning.lanes
        meanings = (lanes.times(self._meant(words, *leading), share) for words, share, *leading in heard)
        sums = (
            self._word_lanes.times(self._described(words).word_sum, share) for words, share, _, _ in heard
        )
        return reduce(lanes.larger, meanings), sum(sums)

    def _mean(self, words: Words, leading: Words, share: float) -> int:
        vector = self._described(words).vector
        before = self._narrow.lanes.times(self._described(leading).narrow, share) if leading else 0
        both = self._window.lanes.followed(vector, before)
        return vector + self._meaning.rectified(self._meaning.product_near(both))


@cache
def network() -> Network:
    return Network(weights())
