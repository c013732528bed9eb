"""A linear model over letter groups and word pairs. It remembers rare words better than the network does."""

from array import array
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from operator import itemgetter, mul

from core.reading.learned.features import features_of
from core.reading.learned.lanes import Lanes, Scores
from core.reading.learned.weights import Weights, weights

RARITY_STEP = 1 / 20
_SHARE_STEPS = 10


class Tally:
    def __init__(self, source: Weights) -> None:
        self._keys, self._rarities, self._starts, self._classes, self._votes = (
            source[f"tally_{name}"] for name in ("keys", "rarities", "starts", "classes", "votes")
        )
        self._bias: list[float] = source.header["tally_bias"]
        self._step: float = source.header["tally_step"]
        self._lanes = Lanes(len(self._bias))
        self._feature = lru_cache(maxsize=1024)(self._new_feature)
        self._cue = lru_cache(maxsize=2048)(self._new_cue)
        self.votes = lru_cache(maxsize=64)(self._by_class)
        self._last: tuple[Mapping[str, float], int] = {}, 0

    def scores(self, cues: Mapping[str, float]) -> Scores:
        """One for each class of each fact. `cues` says how much each word or pair counts."""
        before, total = self._last  # A letter changes few cues.
        for cue, share in cues.items() ^ before.items():
            weight = round(share * _SHARE_STEPS) * (1 if cues.get(cue) == share else -1)
            total += weight * self._cue(cue)[0]
        self._last = cues, total
        length = sum(map(mul, cues.values(), map(itemgetter(1), map(self._cue, cues))))
        step = self._step / _SHARE_STEPS / max(length, 1) ** 0.5
        return Scores(self._lanes.apart(total), step, self._bias)

    def _by_class(self, cue: str) -> Sequence[int]:
        return self._lanes.apart(self._cue(cue)[0])

    def _new_cue(self, cue: str) -> tuple[int, float]:
        """Its votes as lanes, and the square of its length."""
        votes, squares = zip(*map(self._feature, features_of(cue)), strict=True)
        return sum(votes), sum(squares)

    def _new_feature(self, key: int) -> tuple[int, float]:
        row = bisect_left(self._keys, key)
        if row == len(self._keys) or self._keys[row] != key:
            return 0, 0.0
        votes, part = array("i", [0]) * len(self._bias), slice(self._starts[row], self._starts[row + 1])
        for number, vote in zip(self._classes[part], self._votes[part], strict=True):
            votes[number] = vote
        return self._lanes.joined(votes), (self._rarities[row] * RARITY_STEP) ** 2


@cache
def tally() -> Tally:
    return Tally(weights())
