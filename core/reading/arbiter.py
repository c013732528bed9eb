"""Weighs the two readers against each other, fact by fact from `kind` down, and keeps what competes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal, NamedTuple

from core.reading.learned.features import UNSTATED, class_of
from core.reading.learned.reader import Opinion, odds_from
from core.reading.learned.weights import weights
from core.reading.lexicon.reader import LexiconReading
from core.situation.clauses import Value
from core.situation.facts import branch_of, fits, vocabulary
from core.situation.model import Finding

# What the lexicon has to say for one value: it is sure, read a denial, guesses, saw words for it, or is silent.
Support = Literal["sure", "denial", "guess", "named", "silent", "none"]
_SURE_FROM = 0.8
_NOTED_FROM = 0.02
_GUESSED_FROM, _KIND_GUESSED_FROM = 0.55, 0.3
_DENIALS = ("no", "0", "calm")
_DISSENT = 0.15  # the least odds of what one reader holds and the arbiter rejects
_DECIDING = ("kind", "rescue")
_ALWAYS_THERE = ("condition", "vehicle", "vessel", "aircraft")


@dataclass(frozen=True)
class Guess(Finding):
    """A finding that the lexicon does not share. It never outweighs an answer."""

    provisional: bool = True


class Doubt(NamedTuple):
    fact: str
    value: Value  # UNSTATED where the report may not speak of the fact at all
    odds: float


@dataclass(frozen=True)
class Verdict:
    findings: Mapping[str, Finding]
    doubts: tuple[Doubt, ...]  # the likeliest first
    given: Mapping[str, Value]

    @property
    def values(self) -> dict[str, Value]:
        return {fact: finding.value for fact, finding in self.findings.items()}

    def odds(self, fact: str, value: Value) -> float:
        """Of a value that was not chosen."""
        return sum(doubt.odds for doubt in self.doubts if doubt[:2] == (fact, value))


class Arbiter:
    def __init__(self, lexicon: LexiconReading, opinion: Opinion | None) -> None:
        """Without an opinion, the lexicon's reading stands."""
        self.lexicon, self.opinion = lexicon, opinion
        self._read: dict[frozenset[tuple[str, Value]], Mapping[str, Finding]] = {}
        self._scores: dict[str, dict[str, float]] = {}

    def verdict(self, given: Mapping[str, Value]) -> Verdict:
        """What is `given` is not weighed, and the rest is read in its light."""
        steered: dict[str, Value] = {}
        read, branches = self.read(steered), set[str]()
        findings: dict[str, Finding] = {}
        doubts: list[Doubt] = []
        for fact in vocabulary().facts:
            if not fits(fact, branches):
                continue
            finding = read.get(fact)
            if fact in given:
                finding = self._finding(fact, class_of(fact, given[fact]), finding, 0.0)
            elif odds := self._odds(fact, read, findings):
                name = _chosen(fact, odds, finding)
                held = self._held(fact, finding)
                doubts += (
                    Doubt(fact, _value(other), max(chance, _DISSENT * (other in held)))
                    for other, chance in odds.items()
                    if other != name
                )
                finding = self._finding(fact, name, finding, odds[name])
            if finding is None and fact == "kind":
                break
            if finding and fact in _steering() and (fact not in read or read[fact].value != finding.value):
                read = self.read(steered := steered | {fact: finding.value})
                finding = replace(finding, also=read[fact].also) if fact == "kind" else finding
            if finding:
                findings[fact] = finding
                branches |= {branch_of(fact, finding.value), *finding.also}
        noted = sorted(
            (doubt for doubt in doubts if doubt.odds >= _NOTED_FROM), key=lambda doubt: -doubt.odds
        )
        return Verdict(dict(_consistent(findings)), tuple(noted), given)

    def instead(self, verdict: Verdict, doubt: Doubt) -> Mapping[str, Finding]:
        """The findings if the doubt were right."""
        if doubt.fact in _steering() or doubt.fact == "hazmat":
            above = {fact: verdict.findings[fact].value for fact, _ in vocabulary().ancestors(doubt.fact)}
            return self.verdict({**verdict.given, **above, doubt.fact: doubt.value}).findings
        findings = {fact: found for fact, found in verdict.findings.items() if fact != doubt.fact}
        return (
            findings if doubt.value == UNSTATED else findings | {doubt.fact: Guess(doubt.fact, doubt.value)}
        )

    def read(self, given: Mapping[str, Value]) -> Mapping[str, Finding]:
        """The lexicon's findings."""
        key = frozenset(given.items())
        if key not in self._read:
            self._read[key] = self.lexicon.findings(given)
        return self._read[key]

    def support(self, fact: str, names: list[str], read: Mapping[str, Finding]) -> dict[str, Support]:
        said = _with_implied(fact, read)
        own = class_of(fact, said.value) if said else UNSTATED
        if fact == "injured" and own in (UNSTATED, "0") and read["kind"].value == "medical":
            own = "1"  # every medical call is about a patient
        strength: Support = "silent" if said is None else "guess" if said.provisional else "sure"
        if strength == "sure" and own in _DENIALS:
            strength = "denial"
        named = self.lexicon.named
        return {
            name: strength if name == own else "named" if (fact, name) in named else "none" for name in names
        }

    def _odds(self, fact: str, read: Mapping[str, Finding], known: Mapping[str, Finding]) -> dict[str, float]:
        """Empty where only the lexicon can judge."""
        if self.opinion is None or (
            known and not is_weighed(fact, {key: one.value for key, one in known.items() if key in _DECIDING})
        ):
            return {}
        if fact not in self._scores:
            self._scores[fact] = self.opinion.scores(fact)
        if not (scores := self._scores[fact]):
            return {}
        trust, support = weights().header["trust"][fact], self.support(fact, list(scores), read)
        total = {name: score + trust[support[name]] for name, score in scores.items()}
        total[UNSTATED] += trust["unstated"]
        if is_default(fact, read):
            del total[UNSTATED]
        return odds_from(total)

    def _held(self, fact: str, read: Finding | None) -> list[str]:
        """What each reader would say by itself, where it is sure enough to dissent."""
        own = [class_of(fact, read.value)] if read and (not read.provisional or fact in _steering()) else []
        return own + [
            name for name, odds in odds_from(self._scores[fact]).items() if name and odds >= _SURE_FROM
        ]

    def _finding(self, fact: str, name: str, read: Finding | None, odds: float) -> Finding | None:
        if read and class_of(fact, read.value) == name:
            return read if odds >= _SURE_FROM else replace(read, provisional=True)
        if name == UNSTATED:
            return None
        return Guess(fact, _value(name), spans=self.opinion.spans(fact, name) if self.opinion else ())


def _chosen(fact: str, odds: Mapping[str, float], read: Finding | None) -> str:
    """A guess has to be likely, and not only likelier than the other guesses."""
    # That a report may be about nothing makes the lexicon's event unsure, but does not take it away.
    best = max((name for name in odds if name or not (read and fact == "kind")), key=odds.__getitem__)
    if read is None and odds[best] < (_KIND_GUESSED_FROM if fact == "kind" else _GUESSED_FROM):
        return UNSTATED
    return best


def is_default(fact: str, read: Mapping[str, Finding]) -> bool:
    """Something burns or ails in any case, so a value of the lexicon's yields only to another value."""
    return fact in read and (vocabulary().facts[fact].parent is not None or fact in _ALWAYS_THERE)


def is_weighed(fact: str, above: Mapping[str, Value]) -> bool:
    """The learned reader knows only the leading event, so the facts of a further one are the lexicon's."""
    kind = above["kind"]
    if fact == "condition":
        return kind == "medical"
    if fact == "danger":  # of a patient, it follows from the condition
        return kind != "medical" and above.get("rescue") != "door"
    return _kind_above(fact) in (None, kind)


@cache
def _kind_above(fact: str) -> str | None:
    return dict(vocabulary().ancestors(fact)).get("kind")


def _value(name: str) -> Value:
    return int(name) if name.isdigit() else name


def _with_implied(fact: str, read: Mapping[str, Finding]) -> Finding | None:
    causes = [
        replace(read[rule.when.fact], value=rule.value)
        for rule in vocabulary().implications
        if rule.fact == fact and rule.when.fact in read and rule.when.accepts(read[rule.when.fact].value)
    ]
    own = read.get(fact)
    return (
        min([*causes, *([own] if own and own.value == causes[0].value else [])], key=_is_guess)
        if causes
        else own
    )


def _is_guess(finding: Finding) -> bool:
    return finding.provisional


def _consistent(findings: dict[str, Finding]) -> Iterator[tuple[str, Finding]]:
    """Leaves out what would bring a rejected hazard back in, and guesses that only repeat what follows anyway."""
    values = {fact: finding.value for fact, finding in findings.items()}
    rejected = values.get("hazmat") != "yes" and values.get("kind") != "hazard"
    implied = {
        (rule.fact, rule.value): rule.when.fact
        for rule in vocabulary().implications
        if rule.when.accepts(values.get(rule.when.fact))
    }
    dropped = {"substance", "hazard"} if rejected and ("hazmat", "yes") in implied else set()
    for fact, finding in findings.items():
        if fact == "kind" and dropped:
            finding = replace(finding, also=tuple(kind for kind in finding.also if kind != "hazard"))
        repeats = (fact, finding.value) in implied or (fact, finding.value, values["kind"]) == (
            "injured",
            1,
            "medical",
        )
        if fact not in dropped and not (repeats and isinstance(finding, Guess)):
            yield fact, finding


@cache
def _steering() -> frozenset[str]:
    """The facts that open a branch."""
    return frozenset(
        branch.partition("=")[0] if "=" in branch else "kind" for branch in vocabulary().branches
    )
