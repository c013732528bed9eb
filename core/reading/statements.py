"""Splits a report into statements: its clauses, and the parts that "und" or "weil" join."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from typing import Literal, NamedTuple

from core.reading.small_words import small_words
from core.reading.tokens import Token
from core.situation.model import Span

# "danger" says only that a life is in danger. It goes to the safety floor, and changes no other reading.
Sort = Literal["open", "chatter", "danger"]


class Statement(NamedTuple):
    tokens: list[Token]
    words: tuple[str, ...]
    sort: Sort

    @property
    def span(self) -> Span:
        return self.tokens[0].start, self.tokens[-1].end

    @property
    def sentence(self) -> int:
        return self.tokens[0].sentence


def statements_of(tokens: list[Token]) -> list[Statement]:
    found = []
    for run in chain.from_iterable(map(_with_the_end_apart, _runs(tokens))):
        words = tuple([token.text for token in run])
        found.append(Statement(run, words, _sort(words)))
    return found


def _runs(tokens: list[Token]) -> Iterator[list[Token]]:
    joining, start = small_words()["joining"], 0
    for at, token in enumerate(tokens):
        begins = token.text in joining and tokens[at - 1].text not in joining
        if begins and at:
            begins = " ".join(one.text for one in tokens[at - 1 : at + 2]) not in small_words()["pairs"]
        if at > start and (token.clause != tokens[start].clause or begins):
            yield tokens[start:at]
            start = at
    if tokens:
        yield tokens[start:]


def _with_the_end_apart(run: list[Token]) -> list[list[Token]]:
    """The dot of "noch im Fzg." does end a sentence before "Eine Person ist in Gefahr" or "Danke"."""
    lists = small_words().lists
    if run[-1].text in lists["peril"] or run[-1].text in lists["chatter"]:
        for at, token in enumerate(run[:-1], 1):
            goes_on = token.text in lists["imperilled"] and run[at].text not in lists["subjects"]
            if (
                token.text in lists["short"]
                and not goes_on
                and _sort(tuple(one.text for one in run[at:])) != "open"
            ):
                return [run[:at], run[at:]]
    return [run]


@lru_cache(maxsize=128)
def _sort(words: tuple[str, ...]) -> Sort:
    lists = small_words().lists
    if lists["chatter"].issuperset(words):
        return "chatter"
    rest = set(words) - lists["imperilled"]
    is_peril = rest <= lists["peril"] and not lists["peril"].isdisjoint(words)
    return "danger" if is_peril and not lists["lives"].isdisjoint(words) else "open"
