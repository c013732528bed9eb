"""Joins what the report says with what was answered."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from core.call.state import DISMISSED, Answer, Call
from core.decision.wizard import answer_finding
from core.reading.guess import Guess, read_and_guess
from core.reading.own_words import OwnWord
from core.situation.clauses import UNKNOWN, Value
from core.situation.facts import vocabulary
from core.situation.model import Finding, Situation, situation_from

_read = lru_cache(maxsize=8)(read_and_guess)


def understand(call: Call, own_words: tuple[OwnWord, ...] = ()) -> tuple[Situation, Mapping[str, Value]]:
    """The Situation, and what the report alone says."""
    kinds = vocabulary().facts["kind"].choices
    kind = next((old.answer for old in call.answers if old.question == "kind" and old.answer in kinds), None)
    read = {finding.fact: finding for finding in _read(call.report, own_words, kind)} if call.report else {}
    answered = [_in_force(answer, read.get(answer.question)) for answer in call.answers]
    # A guess is not said: a danger that is typed later must count as news, even if it had been guessed.
    said = {fact: found.value for fact, found in read.items() if not isinstance(found, Guess)}
    return situation_from([*answered, *read.values()]), said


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
    return any(
        danger.fact == read.fact and danger.when.accepts(read.value) for danger in vocabulary().dangers
    )
