"""Other Situations that a report may describe, for the places after the first suggestion."""

from collections.abc import Iterator
from functools import cache

from core.reading.guess import branch_of, fits
from core.reading.guess_model import UNSTATED, Opinion
from core.situation.clauses import holds
from core.situation.facts import vocabulary
from core.situation.model import Finding, Situation, situation_from

_AGAINST_SURE = 0.5  # what is left of a value's likelihood where the reader is sure of another
_LEAST = 0.01


def rivals(opinion: Opinion, situation: Situation, facts: frozenset[str]) -> Iterator[Situation]:
    """Each differs in one of `facts` and in what lies below it. The likeliest comes first."""
    stated = [finding for finding in situation.findings.values() if finding.origin != "implied"]
    answered = [finding.fact for finding in stated if finding.origin == "answer"]
    settled = {*answered, *(above for fact in answered for above, _ in vocabulary().ancestors(fact))}
    branches = {branch_of(fact, value) for fact, value in situation.values.items()}
    changes = []
    for fact in vocabulary().facts:
        if fact not in facts or fact in settled or not fits(fact, branches):
            continue
        old = situation.findings.get(fact)
        share = _AGAINST_SURE if old and not old.provisional else 1.0
        for value, odds in opinion.odds(fact).items():
            if value != UNSTATED and odds * share >= _LEAST and not (old and old.value == value):
                changes.append((odds * share, fact, value))
    for _, fact, value in sorted(changes, key=lambda change: -change[0]):
        yield situation_from([*_with_branch_below(opinion, fact, value), *stated])


def _with_branch_below(opinion: Opinion, fact: str, value: str) -> Iterator[Finding]:
    yield Finding(fact, int(value) if value.isdigit() else value)
    for below in _below(fact, value):
        odds = opinion.odds(below)
        if likeliest := max(odds, key=odds.__getitem__, default=UNSTATED):
            yield from _with_branch_below(opinion, below, likeliest)


@cache
def _below(fact: str, value: str) -> list[str]:
    """The facts that the wizard asks about only after this answer."""
    return [
        below.id
        for below in vocabulary().facts.values()
        if below.choices and below.ask_when and holds(below.ask_when, {fact: value})
    ]
