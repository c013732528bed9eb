"""What the learned reader makes of a report: how likely each value of each fact is."""

from collections.abc import Collection, Mapping, Sequence
from functools import cache, cached_property
from itertools import accumulate, repeat
from math import exp, log
from operator import itemgetter, sub, truediv
from typing import NamedTuple

from core.reading.learned.features import cues_of
from core.reading.learned.network import network
from core.reading.learned.tally import tally
from core.reading.learned.weights import weights
from core.reading.statements import Statement
from core.situation.model import Span

_SHOWN_WORDS = 3
_FEW_STATEMENTS = 3
_FAINT = 8  # a word's vote
_LEAST_ODDS = 0.002  # the network is now and then far too sure


class _Head(NamedTuple):
    names: list[str]  # of one fact's classes
    part: slice  # where their scores stand
    mixture: tuple[float, float]  # how much the network and the tally count


_UNLEARNED = _Head([], slice(0, 0), (0, 0))


class Opinion:
    def __init__(self, statements: Sequence[Statement], shares: Sequence[float]) -> None:
        """`shares` says how much each statement counts."""
        heard = [pair for pair in zip(statements, shares, strict=True) if pair[1]]
        self._heard, self.is_short = heard, len(heard) <= _FEW_STATEMENTS
        cues: dict[str, float] = {}
        for statement, share in sorted(heard, key=itemgetter(1)):
            cues |= dict.fromkeys(cues_of(statement.words), share)
        self._scores: dict[str, dict[str, float]] = {}
        self._deep, self._wide = network().scores(statements, shares), tally().scores(cues)

    def parts(self, fact: str) -> dict[str, tuple[float, float]]:
        """For each class the network's score and the tally's. Empty for a fact that was not learned."""
        names, part, _ = _heads().get(fact, _UNLEARNED)
        deep = [log(odds + _LEAST_ODDS) for odds in odds_of(self._deep[part])]
        return dict(zip(names, zip(deep, self._wide[part], strict=True), strict=True))

    def scores(self, fact: str) -> dict[str, float]:
        """Logarithms of the odds, given the branch that the fact lies in."""
        if fact not in self._scores:
            names, part, (deep, wide) = _heads().get(fact, _UNLEARNED)
            columns = zip(names, odds_of(self._deep[part]), self._wide[part], strict=True)
            self._scores[fact] = {
                name: deep * log(odds + _LEAST_ODDS) + wide * score for name, odds, score in columns
            }
        return self._scores[fact]

    def spans(self, fact: str, name: str) -> tuple[Span, ...]:
        """The words that weigh most for a class."""
        names, part, _ = _heads().get(fact, _UNLEARNED)
        if name not in names:
            return ()
        number = part.start + names.index(name)
        votes = {span: cast[number] for span, cast in self._votes.items() if cast[number] > _FAINT}
        heaviest = sorted(votes, key=lambda span: -votes[span])[:_SHOWN_WORDS]
        return tuple(sorted(span for span in heaviest if votes[span] >= votes[heaviest[0]] / 2))

    @cached_property
    def _votes(self) -> dict[Span, Sequence[int]]:
        votes = tally().votes
        return {(word.start, word.end): votes(word.text) for one, _ in self._heard for word in one.tokens}


def odds_from(scores: Mapping[str, float]) -> dict[str, float]:
    return dict(zip(scores, odds_of(scores.values()), strict=True))


def odds_of(scores: Collection[float]) -> list[float]:
    shares = list(map(exp, map(sub, scores, repeat(max(scores) if scores else 0.0))))
    return list(map(truediv, shares, repeat(sum(shares))))


@cache
def _heads() -> dict[str, _Head]:
    header = weights().header
    ends = accumulate(map(len, header["heads"].values()))
    return {
        fact: _Head(names, slice(end - len(names), end), header["mixture"].get(fact, (0, 0)))
        for (fact, names), end in zip(header["heads"].items(), ends, strict=True)
    }
