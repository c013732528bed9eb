"""A linear model over letter groups and word pairs. It remembers rare words better than the network does."""

from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache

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
        self._feature = lru_cache(maxsize=256)(self._new_feature)
        self._cue = lru_cache(maxsize=768)(self._new_cue)

    def scores(self, cues: Mapping[str, float]) -> Scores:
        """One for each class of each fact. `cues` says how much each word or pair counts."""
        by_share: dict[float, int] = defaultdict(int)
        length = 0.0
        for cue, share in cues.items():
            votes, squares = self._cue(cue)
            by_share[share] += votes
            length += share * squares
        total = sum(round(share * _SHARE_STEPS) * votes for share, votes in by_share.items())
        step = self._step / _SHARE_STEPS / max(length, 1) ** 0.5
        return Scores(self._lanes.apart(total), step, self._bias)

    def votes(self, cue: str) -> Sequence[int]:
        """By class."""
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
