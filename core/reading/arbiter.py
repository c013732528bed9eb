"""Decides between the two readers, fact by fact from `kind` down, and keeps what competes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from core.reading.learned.features import UNSTATED, class_of
from core.reading.learned.reader import Opinion
from core.reading.lexicon.reader import LexiconReading
from core.reading.weighing import (
    SURE_FROM,
    Doubt,
    Ruling,
    Stance,
    event_of,
    is_weighed,
    ruling,
    stance_on,
    value_of,
)
from core.situation.clauses import Value
from core.situation.facts import branch_of, vocabulary
from core.situation.model import Finding


@dataclass(frozen=True)
class Guess(Finding):
    """A finding that the lexicon does not share. It never outweighs an answer."""

    provisional: bool = True


@dataclass(frozen=True, eq=False)
class Verdict:
    """The findings that stand, and what speaks against them."""

    findings: Mapping[str, Finding]
    doubts: tuple[Doubt, ...]  # the likeliest first
    given: Mapping[str, Value]

    @cached_property
    def values(self) -> Mapping[str, Value]:
        return {fact: finding.value for fact, finding in self.findings.items()}

    def odds(self, fact: str, value: Value) -> float:
        """Of a value that was not chosen."""
        return sum(doubt.odds for doubt in self.doubts if doubt.fact == fact and doubt.value == value)


class Arbiter:
    def __init__(self, lexicon: LexiconReading, opinion: Opinion | None) -> None:
        """Without an opinion, the lexicon's reading stands."""
        self.lexicon, self.opinion = lexicon, opinion
        self._rulings: dict[tuple[str, Stance, tuple[str, ...]], Ruling | None] = {}

    def verdict(self, given: Mapping[str, Value], marked: bool = True) -> Verdict:
        """What is `given` is not weighed; the rest is read in its light. `marked` finds a guess's words."""
        steered: dict[str, Value] = {}
        read, branches = self.read(steered), set[str]()
        findings: dict[str, Finding] = {}
        values: dict[str, Value] = {}
        doubts: list[Doubt] = []
        event: tuple[str, ...] = ()
        for fact, described in vocabulary().facts.items():
            if described.branches and described.branches.isdisjoint(branches):
                continue
            finding = read.get(fact)
            ruled = (
                Ruling(class_of(fact, given[fact]), 0, [])
                if fact in given
                else self._ruling(fact, read, values, event)
            )
            if ruled:
                finding = self._finding(fact, ruled, finding, marked)
                doubts += ruled.doubts
            if finding is None:
                if fact == "kind":
                    break
                continue
            if fact in vocabulary().opening and (fact not in read or read[fact].value != finding.value):
                read = self.read(steered := steered | {fact: finding.value})
                finding = replace(finding, also=read[fact].also) if fact == "kind" else finding
            findings[fact], values[fact] = finding, finding.value
            if fact in ("kind", values["kind"]):
                event = event_of(values)
            branches.update((branch_of(fact, finding.value), *finding.also))
        doubts.sort(key=lambda doubt: -doubt.odds)
        return Verdict(dict(_consistent(findings, values, self.opinion is not None)), tuple(doubts), given)

    def instead(self, verdict: Verdict, doubt: Doubt) -> Mapping[str, Finding]:
        """The findings if the doubt were right."""
        if doubt.fact in vocabulary().opening or doubt.fact in ("hazmat", "danger"):
            above = {fact: verdict.values[fact] for fact, _ in vocabulary().ancestors(doubt.fact)}
            return self.verdict({**verdict.given, **above, doubt.fact: doubt.value}, marked=False).findings
        findings = {fact: found for fact, found in verdict.findings.items() if fact != doubt.fact}
        return (
            findings if doubt.value == UNSTATED else findings | {doubt.fact: Guess(doubt.fact, doubt.value)}
        )

    def read(self, given: Mapping[str, Value]) -> Mapping[str, Finding]:
        """The lexicon's findings."""
        own = self.lexicon.findings({})
        is_own = given.keys() == {"kind"} and "kind" in own and own["kind"].value == given["kind"]
        return own if is_own or not given else self.lexicon.findings(given)

    def _ruling(
        self, fact: str, read: Mapping[str, Finding], above: Mapping[str, Value], event: tuple[str, ...]
    ) -> Ruling | None:
        """None where only the lexicon can judge."""
        if self.opinion is None or not is_weighed(fact, above):
            return None
        stance = stance_on(fact, read)
        key = fact, stance, event
        if key not in self._rulings:
            self._rulings[key] = ruling(fact, stance, self.lexicon.named, event, self.opinion)
        return self._rulings[key]

    def _finding(self, fact: str, ruled: Ruling, read: Finding | None, marked: bool) -> Finding | None:
        if read and class_of(fact, read.value) == ruled.name:
            return read if ruled.odds >= SURE_FROM else replace(read, provisional=True)
        if ruled.name == UNSTATED:
            return None
        spans = self.opinion.spans(fact, ruled.name) if self.opinion and marked else ()
        return Guess(fact, value_of(ruled.name), spans=spans)


def _consistent(
    findings: dict[str, Finding], values: Mapping[str, Value], is_judged: bool
) -> Iterator[tuple[str, Finding]]:
    """Leaves out what would bring a rejected danger back, and guesses that repeat what follows anyway."""
    rules = (rule for rule in vocabulary().implications if rule.when.fact in values)
    implied = {(rule.fact, rule.value) for rule in rules if rule.when.accepts(values[rule.when.fact])}
    dropped: set[str] = set()
    if (
        is_judged
        and ("hazmat", "yes") in implied
        and values.get("hazmat") != "yes"
        and values["kind"] != "hazard"
    ):
        dropped |= {"substance", "hazard"}
    is_rejected = is_judged and is_weighed("danger", values) and values.get("danger") != "yes"
    if values.get("condition") == "critical" and is_rejected:
        dropped.add("condition")
    for fact, finding in findings.items():
        if fact == "kind" and "hazard" in dropped:
            finding = replace(finding, also=tuple(kind for kind in finding.also if kind != "hazard"))
        if fact not in dropped and not ((fact, finding.value) in implied and isinstance(finding, Guess)):
            yield fact, finding
