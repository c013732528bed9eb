"""Which words of a report are about the incident, here and now. This comes before any meaning."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from core.reading.learned.network import Judgement, network, presence
from core.reading.names import without_names
from core.reading.small_words import small_words
from core.reading.statements import Statement, statements_of
from core.reading.tokens import Token
from core.situation.model import Span

_ASIDE_FROM = 0.75
_BARE_OPENER = 4  # words
_BELIEVED_ASIDE = 0.9  # not so certain that the floor would keep silent on a life in it


class Aside(NamedTuple):
    statement: Statement
    sort: str  # what it is about instead, such as "work" or "past"
    certainty: float


@dataclass(frozen=True, eq=False)
class Scope:
    """The statements of one report, and how each was judged."""

    statements: list[Statement]  # that may say something
    judged: list[Judgement]  # of each
    names: list[Span]
    dangers: list[Span]  # statements that say only that a life is in danger

    @cached_property
    def shares(self) -> list[float]:
        """How much each statement counts for the learned reader."""
        return [presence(one.aside) for one in self.judged]

    @cached_property
    def tokens(self) -> list[Token]:
        """For the lexicon's reader, which takes a statement whole or not at all."""
        pairs = zip(self.statements, self.judged, strict=True)
        return [token for statement, one in pairs if one.aside < _ASIDE_FROM for token in statement.tokens]

    @cached_property
    def asides(self) -> list[Aside]:
        pairs = zip(self.statements, self.judged, strict=True)
        return [Aside(statement, one.sort, one.aside) for statement, one in pairs if one.aside >= _ASIDE_FROM]

    @property
    def set_aside(self) -> list[Span]:
        """Names and side remarks, in the report's order."""
        spans = [aside.statement.span for aside in self.asides]
        alone = [name for name in self.names if not any(start <= name[0] < end for start, end in spans)]
        return sorted(spans + alone)

    def taking_back(self, wanted: list[Statement]) -> "Scope":
        if not wanted:
            return self
        pairs = zip(self.statements, self.judged, strict=True)
        return replace(
            self, judged=[one._replace(aside=0) if statement in wanted else one for statement, one in pairs]
        )


def scope_of(words: list[Token]) -> Scope:
    tokens, names = without_names(words)
    every = statements_of(tokens)
    statements = [statement for statement in every if statement.sort == "open"]
    dangers = [statement.span for statement in every if statement.sort == "danger"]
    judged = list(network().judged(statements)) if statements else []
    for at in _first_beliefs(statements):
        if judged[at - 1].aside >= _ASIDE_FROM and judged[at].aside < _BELIEVED_ASIDE:
            judged[at] = judged[at]._replace(aside=_BELIEVED_ASIDE, sort="past")
    scope = Scope(statements, judged, names, dangers)
    # Where nothing seems to be about an incident, the readers get to see all of it.
    return scope if scope.tokens else scope.taking_back(statements)


def _first_beliefs(statements: list[Statement]) -> Iterator[int]:
    """ "Erst hieß es, die Oma sei noch drin, aber ...": the belief is set aside with its opener."""
    lists = small_words()
    for at, (opener, belief, but) in enumerate(
        zip(statements, statements[1:], statements[2:], strict=False), 1
    ):
        is_opened = not any(lists[name].isdisjoint(opener.words) for name in ("at_first", "believed"))
        is_bare = len(opener.words) <= _BARE_OPENER and opener.sentence == belief.sentence
        if is_opened and is_bare and not lists["but"].isdisjoint(but.words):
            yield at
