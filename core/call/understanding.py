"""Joins what the report says with what was answered."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from core.call import floor
from core.call.site import site_findings
from core.call.state import DISMISSED, Answer, Call
from core.decision import vitals
from core.decision.wizard import answer_finding
from core.guidance.age import age_of
from core.guidance.model import Age
from core.guidance.signs import Signs, signs_in
from core.reading.arbiter import Guess, Verdict
from core.reading.own_words import OwnWord
from core.reading.report import Reading, reading_of
from core.reading.weighing import Doubt
from core.situation.clauses import UNKNOWN, Value
from core.situation.facts import branch_of, vocabulary
from core.situation.model import Finding, Situation, situation_from

_MOST_RIVALS = 6
_RIVAL_FROM = 0.04
_WITH_SIGNS = ("damage", "medical", "rescue", "fire")
_GRAVITY = {"cpr": 2, "critical": 1}


class Rival(NamedTuple):
    """Another way to read the report. It differs in one fact, and in what lies below that."""

    doubt: Doubt
    situation: Situation


@dataclass(frozen=True, eq=False)
class Understanding:
    reading: Reading
    verdict: Verdict
    answers: tuple[Answer, ...]
    site: tuple[tuple[str, Value], ...] = ()

    @cached_property
    def situation(self) -> Situation:
        return self._joined(self._read)

    @cached_property
    def said(self) -> Mapping[str, Value]:
        """A guess is not said: a danger that is typed later counts as news, even if it was guessed."""
        return {fact: found.value for fact, found in self._read.items() if not isinstance(found, Guess)}

    @cached_property
    def rivals(self) -> list[Rival]:
        """The likeliest first."""
        settled = self._settled
        doubts = [one for one in self.verdict.doubts if one.fact not in settled and one.odds >= _RIVAL_FROM]
        others = (
            (doubt, self.reading.arbiter.instead(self.verdict, doubt)) for doubt in doubts[:_MOST_RIVALS]
        )
        return [Rival(doubt, self._joined(self._floored(findings, doubt.fact))) for doubt, findings in others]

    @cached_property
    def hints_at_danger(self) -> bool:
        return floor.hints_at_danger(self.reading, self.verdict, self.situation)

    @cached_property
    def signs(self) -> frozenset[str]:
        """The report's. An answer on reaction and breathing takes the place of what it says on these."""
        signs = frozenset(self._signs)
        condition = self.situation.findings.get(vitals.FACT)
        if condition and condition.value == "cpr" and not condition.provisional:
            return signs | {"stated_arrest"}
        given = next((one for one in self.answers if one.question == vitals.FACT), None)
        if given is None or given.answer in (DISMISSED, UNKNOWN, "unbekannt"):
            return signs
        if given.answer == vitals.UNRESPONSIVE:
            return signs - {"awake"} | {"unresponsive", "breathes", "breathes_normally", "checked"}
        # "Bewusstlos" may be typed after the answer, so only a lesser answer that still stands takes it away.
        is_up = self.situation.values.get(vitals.FACT) not in _GRAVITY
        return signs - {"unresponsive"} | {"awake"} if is_up else signs | {"awake"}

    @cached_property
    def age(self) -> Age:
        return age_of(self.reading, self._signs, self.situation)

    @cached_property
    def _signs(self) -> Signs:
        """Only a patient or a fire has any, which spares the other calls the search."""
        values = self.situation.values
        return signs_in(self.reading) if vitals.FACT in values or values.get("kind") in _WITH_SIGNS else {}

    @cached_property
    def _read(self) -> Mapping[str, Finding]:
        return self._floored(self.verdict.findings)

    def _floored(self, findings: Mapping[str, Finding], doubted: str = "") -> Mapping[str, Finding]:
        """What the floor only guesses would silence the doubt about it."""
        stated = floor.stated_danger(self.reading, findings)
        if isinstance(stated.get(doubted), Guess):
            del stated[doubted]
        return {**findings, **stated}

    def _joined(self, read: Mapping[str, Finding]) -> Situation:
        findings = [*(_in_force(one, read.get(one.question)) for one in self.answers), *read.values()]
        situation = situation_from(findings)
        if not self.site:
            return situation
        return situation_from([*site_findings(dict(self.site), situation, self._settled), *findings])

    @cached_property
    def _settled(self) -> set[str]:
        """An answer settles its fact, and that fact's branch."""
        answered = {answer.question for answer in self.answers if answer.answer not in (UNKNOWN, "unbekannt")}
        return answered.union(above for fact in answered for above, _ in vocabulary().ancestors(fact))


def understand(call: Call, own_words: tuple[OwnWord, ...] = ()) -> Understanding:
    return _understand(reading_of(call.report, own_words), call.answers, call.site)


@lru_cache(maxsize=4)
def _understand(
    reading: Reading, answers: tuple[Answer, ...], site: tuple[tuple[str, Value], ...]
) -> Understanding:
    verdict = (
        floor.floored(reading, dict(_branches(answers))) if reading.scope.tokens else Verdict({}, (), {})
    )
    return Understanding(reading, verdict, answers, site)


def _branches(answers: tuple[Answer, ...]) -> Iterator[tuple[str, str]]:
    """The answers in whose light the rest of the report is read."""
    for answer in answers:
        if branch_of(answer.question, answer.answer) in vocabulary().branches:
            yield answer.question, answer.answer


def _in_force(answer: Answer, read: Finding | None) -> Finding:
    if isinstance(read, Guess) and answer.answer not in (UNKNOWN, "unbekannt"):
        read = None
    if answer.answer == DISMISSED:
        # Provisional, since taking a misreading away leaves the question open.
        unread = Finding(answer.question, UNKNOWN, "answer", provisional=True)
        return read if read and read.value != answer.read else unread
    given = answer_finding(answer.question, answer.answer)
    if read is None:
        return given
    if given.value == UNKNOWN:
        # Not knowing more does not undo what the caller said.
        return replace(read, provisional=False)
    if read.value != answer.read and _is_worse(read, given):
        return read
    events = (read.value, *read.also) if read.also else ()
    return replace(given, also=tuple(str(kind) for kind in events if kind != given.value))


def _is_worse(read: Finding, given: Finding) -> bool:
    """A danger that is typed after an answer outweighs that answer."""
    if isinstance(read.value, int) and isinstance(given.value, int):
        return read.value > given.value
    if read.fact == "condition":
        return _GRAVITY.get(str(read.value), 0) > _GRAVITY.get(str(given.value), 0)
    return any(
        danger.fact == read.fact and danger.when.accepts(read.value) for danger in vocabulary().dangers
    )
