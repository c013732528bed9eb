"""The network: which statements are about the incident, and what those say together.

Words become vectors by their letter groups, a window of three words slides over each statement, and the
strongest answers describe it. scripts/learning/network.py is the same network in PyTorch, for training.
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache, lru_cache, reduce
from itertools import groupby, starmap
from math import exp
from typing import NamedTuple

from core.reading.learned.features import features_of
from core.reading.learned.lanes import ONE, Lanes, Layer, Scores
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


class _Begun(NamedTuple):
    """What the words before a statement's last one add to it."""

    inner: int | None  # the strongest answers of the windows that do not reach the last word
    before_last: int  # the window around the word before the last, without the last
    last: int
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
        self._feature = lru_cache(maxsize=1024)(self._new_feature)
        self._word = lru_cache(maxsize=2048)(self._new_word)
        self._steps = lru_cache(maxsize=16)(self._steps_of)
        self._in_window = lru_cache(maxsize=3072)(self._window_part)
        self._begun = lru_cache(maxsize=8)(self._begin)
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
        narrow, seen = tuple([self._described(one.words).narrow for one in statements]), self._seen
        whole = self._around(narrow, 4)
        found: list[Judgement] = []
        for _, run in groupby([statement.tokens[0].sentence for statement in statements]):
            places = range(len(found), len(found) + len(list(run)))
            shared = whole + self._around(narrow[places.start : places.stop], 3)
            for at in places:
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
        meaning, word_sum = self._weighed(*heard[-1])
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

    def _steps_of(self, lanes: Lanes, vector: int) -> Sequence[int]:
        return lanes.listed(lanes.stepped(vector))

    def _window_part(self, word: str, place: int) -> int:
        """What a word adds to a window as its first, second or third."""
        steps = self._steps(self._word_lanes, self._word(word))
        return self._window.product(steps, place * len(steps))

    def _begin(self, words: Words) -> _Begun:
        part, inner, before_last, last = self._in_window, None, 0, 0
        for at, word in enumerate(words):
            if at:
                answer = before_last + part(word, 2)
                inner = answer if inner is None else self._window.lanes.larger(inner, answer)
            before_last, last = last + part(word, 1), part(word, 0)
        return _Begun(inner, before_last, last, sum(map(self._word, words)))

    def _describe(self, words: Words) -> _Described:
        begun, word, larger = self._begun(words[:-1]), words[-1], self._window.lanes.larger
        strongest = begun.last + self._in_window(word, 1)
        if len(words) > 1:
            strongest = larger(strongest, begun.before_last + self._in_window(word, 2))
        vector = self._window.rectified(strongest if begun.inner is None else larger(begun.inner, strongest))
        narrow = self._narrow.rectified(self._narrow.product_near(vector))
        return _Described(vector, narrow, begun.word_sum + self._word(word))

    def _around(self, narrow: tuple[int, ...], place: int) -> int:
        strongest = narrow[-1]
        if earlier := narrow[:-1]:
            strongest = self._narrow.lanes.larger(self._strongest(earlier), strongest)
        return self._seen(strongest, place)

    def _seen_by_context(self, narrow: int, place: int) -> int:
        """By `place`: a statement's own, the one before, the one after, its sentence's and the report's."""
        steps = self._steps(self._narrow.lanes, narrow)
        return self._context.product(steps, place * len(steps))

    def _strongest_of(self, narrow: tuple[int, ...]) -> int:
        return reduce(self._narrow.lanes.larger, narrow)

    def _pool(self, heard: Sequence[_Heard]) -> tuple[int, int]:
        """The strongest meanings, and the sum of the words."""
        meanings, sums = zip(*starmap(self._weighed, heard), strict=True)
        return reduce(self._meaning.lanes.larger, meanings), sum(sums)

    def _weighed(self, words: Words, share: float, leading: Words, leading_share: float) -> tuple[int, int]:
        meaning = self._meaning.lanes.times(self._meant(words, leading, leading_share), share)
        return meaning, self._word_lanes.times(self._described(words).word_sum, share)

    def _mean(self, words: Words, leading: Words, share: float) -> int:
        vector = self._described(words).vector
        before = self._narrow.lanes.times(self._described(leading).narrow, share) if leading else 0
        both = self._window.lanes.followed(vector, before)
        return vector + self._meaning.rectified(self._meaning.product_near(both))


@cache
def network() -> Network:
    return Network(weights())
