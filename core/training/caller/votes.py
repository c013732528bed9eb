"""A linear model that tells meanings apart where their examples look alike. It is learned on first use."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from hashlib import blake2s
from operator import itemgetter

Vector = Mapping[str, float]
_ROUNDS, _LONGEST_STEP = 3, 0.3


class Votes:
    """Passive-aggressive: an example moves the weights only until its meaning leads by a margin of 1."""

    def __init__(self) -> None:
        self._weights: dict[str, dict[str, float]] = defaultdict(dict)

    def learning(self, examples: Sequence[tuple[str, Vector]]) -> Iterator[None]:
        """It pauses after each example. One more example leaves the order of the others as it is."""
        for turn in range(_ROUNDS):
            order = []
            for meaning, vector in examples:
                order.append((blake2s(f"{turn} {' '.join(vector)}".encode()).digest(), meaning, vector))
                yield
            for _, meaning, vector in sorted(order, key=itemgetter(0)):
                self._learn(meaning, vector)
                yield

    def scores(self, vector: Vector) -> dict[str, float]:
        scores: dict[str, float] = defaultdict(float)
        for term, value in vector.items():
            if weights := self._weights.get(term):
                for meaning, weight in weights.items():
                    scores[meaning] += value * weight
        return scores

    def _learn(self, meaning: str, vector: Vector) -> None:
        scores = self.scores(vector)
        own = scores.pop(meaning, 0)
        rival = max(scores, key=scores.__getitem__, default=None)
        step = min((1 - own + (scores[rival] if rival else 0)) / 2, _LONGEST_STEP)
        for term, value in vector.items() if step > 0 else ():
            weights = self._weights[term]
            weights[meaning] = weights.get(meaning, 0) + step * value
            if rival:
                weights[rival] = weights.get(rival, 0) - step * value
