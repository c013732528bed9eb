"""The Situation: findings from the report and from answers, completed by what they imply."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Any, Literal

from core.situation.clauses import UNKNOWN, Value
from core.situation.facts import vocabulary

Span = tuple[int, int]
_GIST = attrgetter("__class__", "fact", "value", "origin", "bounds", "provisional", "alternatives", "also")


@dataclass(frozen=True)
class Finding:
    """The value of one fact, and where it came from."""

    fact: str
    value: Value
    origin: Literal["report", "answer", "implied"] = "report"
    spans: tuple[Span, ...] = ()  # the words of the report that say so
    bounds: tuple[int, int | None] | None = None  # for a vague number; rules use `value`
    provisional: bool = False  # a guess: it shapes the proposal, and the wizard still asks
    alternatives: tuple[Value, ...] = ()  # other ways to read the same words
    also: tuple[str, ...] = ()  # for `kind`: further things that happened, besides the leading one

    @property
    def chip(self) -> str:
        return vocabulary().facts[self.fact].chip(self.value, self.bounds)


@dataclass(frozen=True)
class Situation:
    findings: Mapping[str, Finding] = field(default_factory=dict)  # in order of urgency

    @cached_property
    def values(self) -> Mapping[str, Value]:
        return {fact: finding.value for fact, finding in self.findings.items()}

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(frozenset(self.values.items()))

    @cached_property
    def unmarked(self) -> "Situation":
        """Without the places in the report, which most letters change. Caches go by this."""
        return _unmarked(tuple(map(_GIST, self.findings.values())))

    def assuming(self, finding: Finding) -> "Situation":
        """The Situation if `finding` were so."""
        stated = [old for old in self.findings.values() if old.origin != "implied"]
        return situation_from([finding, *stated])


def situation_from(findings: Iterable[Finding]) -> Situation:
    """Of two findings on one fact the earlier counts. One that lies in another branch is left out."""
    return _situation(tuple(findings))


@lru_cache(maxsize=512)
def _unmarked(gists: tuple[tuple[Any, ...], ...]) -> Situation:
    findings = (sort(fact, value, origin, (), *rest) for sort, fact, value, origin, *rest in gists)
    return Situation({finding.fact: finding for finding in findings})


@lru_cache(maxsize=512)
def _situation(findings: tuple[Finding, ...]) -> Situation:
    """Most keys leave the findings as they are. The same object then answers quickly in every other cache."""
    stated: dict[str, Finding] = {}
    for finding in findings:
        stated.setdefault(finding.fact, finding)
    known = _with_branches(stated)
    for rule in vocabulary().implications:
        if rule.when.fact not in known or not rule.when.accepts(known[rule.when.fact].value):
            continue
        cause, old = known[rule.when.fact], known.get(rule.fact)
        # Only a definite answer outweighs an implication: "eingeklemmt" is a danger whatever else is typed.
        is_surer = old is not None and old.provisional and not cause.provisional and old.value == rule.value
        # A floor that was named is the person's, and counts for more than the cellar that burns.
        is_other = (
            old is not None
            and old.value != rule.value
            and not (rule.fact == "floor" and old.value != UNKNOWN)
        )
        if old is None or is_surer or (is_other and (old.origin != "answer" or old.value == UNKNOWN)):
            known[rule.fact] = _implied(rule.fact, rule.value, cause)
    return Situation({fact: known[fact] for fact in sorted(known, key=vocabulary().places.__getitem__)})


def _with_branches(stated: Mapping[str, Finding]) -> dict[str, Finding]:
    known = dict(stated)
    for finding in stated.values():
        branch = vocabulary().ancestors(finding.fact)
        if branch and any(_contradicts(known.get(fact), value) for fact, value in branch):
            del known[finding.fact]
        elif finding.value != UNKNOWN:
            for fact, value in branch:
                known.setdefault(fact, _implied(fact, value, finding))
    return known


def _contradicts(parent: Finding | None, value: str) -> bool:
    return parent is not None and value not in (parent.value, *parent.also, *parent.alternatives)


def _implied(fact: str, value: Value, cause: Finding) -> Finding:
    return Finding(fact, value, "implied", cause.spans, provisional=cause.provisional)
