"""The next question for a Situation, and the answers that it offers."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from core.chain.resolve import resolve
from core.decision import vitals
from core.decision.gaps import may_need_remedy
from core.decision.relevance import first_relevant
from core.decision.table import Band, Table
from core.errors import UserError, not_found
from core.situation.clauses import UNKNOWN, Value, holds
from core.situation.facts import vocabulary
from core.situation.model import Finding, Situation

MAX_ANSWERS = 9
_RANGE = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9})|(\+))?")


class Option(NamedTuple):
    id: str
    text: str


class Question(NamedTuple):
    id: str  # the fact
    text: str
    options: tuple[Option, ...]  # "unbekannt" is last, and belongs on the key 0


@lru_cache(maxsize=256)
def next_question(table: Table, situation: Situation) -> Question | None:
    """First whether a patient breathes, then what can change the keyword, then what can add to its chain."""
    if vitals.is_unchecked(situation):
        return vitals_question(table, situation)
    open_facts = frozenset(fact for fact in vocabulary().facts if _is_open(table, situation, fact))
    fact = _next_fact(table, tuple(situation.values.items()), open_facts)
    return None if fact is None else question_on(table, situation, fact)


@lru_cache(maxsize=64)
def vitals_question(table: Table, situation: Situation) -> Question:
    question = question_on(table, situation, vitals.FACT)
    kept = (*vitals.answers_for(situation, [option.id for option in question.options[:-1]]), UNKNOWN)
    return question._replace(options=tuple(option for option in question.options if option.id in kept))


@lru_cache(maxsize=128)
def question_on(table: Table, situation: Situation, fact_id: str) -> Question:
    fact = vocabulary().fact(fact_id)
    options = [Option(value, choice.text) for value, choice in fact.choices.items()]
    if fact.count:
        options = [_band_option(fact_id, band) for band in _offered_bands(table, fact_id)]
    if fact_id == vitals.FACT:
        options.insert(1, Option(vitals.UNRESPONSIVE, vitals.UNRESPONSIVE_TEXT))
    return Question(fact_id, fact.question_for(situation.values), (*options, Option(UNKNOWN, "Unbekannt")))


@lru_cache(maxsize=512)
def answer_finding(fact_id: str, answer: str) -> Finding:
    """An answer is an option's id. A number takes "9", "7-10" or "26+"; rules use a range's upper end."""
    fact = vocabulary().fact(fact_id)
    if answer in (UNKNOWN, "unbekannt"):
        return Finding(fact_id, UNKNOWN, "answer")
    if answer in fact.choices:
        return Finding(fact_id, answer, "answer")
    if (fact_id, answer) == (vitals.FACT, vitals.UNRESPONSIVE):
        return Finding(fact_id, vitals.UNRESPONSIVE_MEANS, "answer")
    if fact.choices:
        raise not_found(f"Zur Frage „{fact_id}“: Die Antwort", answer, (*fact.choices, UNKNOWN))
    match = _RANGE.fullmatch(answer)
    if match is None or int(match[2] or match[1]) < int(match[1]):
        raise UserError(
            f"Die Frage „{fact_id}“ braucht eine Zahl oder einen Bereich wie 3-6, nicht „{answer[:50]}“."
        )
    low, high = int(match[1]), int(match[2] or match[1])
    bounds = (low, None) if match[3] else (low, high) if high > low else None
    return Finding(fact_id, high, "answer", bounds=bounds)


def _is_open(table: Table, situation: Situation, fact: str) -> bool:
    finding = situation.findings.get(fact)
    if not vocabulary().facts[fact].asked:
        return False
    if finding is None or finding.provisional:
        return True
    # A range that was answered under another catalog may straddle one of this catalog's thresholds.
    if finding.origin != "answer" or finding.bounds is None:
        return False
    low, high = finding.bounds
    return any(low < start and (high is None or start <= high) for start, _ in _offered_bands(table, fact))


@lru_cache(maxsize=512)
def _next_fact(table: Table, known: tuple[tuple[str, Value], ...], open_facts: frozenset[str]) -> str | None:
    values = dict(known)
    if fact := first_relevant(table, values, open_facts):
        return fact
    rule = table.decide(values)
    if rule is None:
        return None
    settled = {fact: value for fact, value in values.items() if fact not in open_facts}
    active = table.active_conditions(settled)
    askable = {fact for fact in open_facts if holds(vocabulary().facts[fact].ask_when, values)}
    chain = resolve(table.catalog, rule.then, when=active)
    wanted = {
        danger.fact
        for danger in vocabulary().dangers
        if danger.fact in askable
        and any(holds(way, values) for way in danger.ask_when)
        and may_need_remedy(table, chain, danger)
    }
    wanted |= {
        clause.fact
        for switch in chain.conditions
        if switch.id not in active
        for way in table.presets[switch.id]
        if all(clause.fact in askable or clause.accepts(values.get(clause.fact)) for clause in way)
        for clause in way
    }
    return next((fact for fact in vocabulary().facts if fact in wanted & askable), None)


def _offered_bands(table: Table, fact: str) -> Iterable[Band]:
    """With more ranges than keys, the highest ones share the last key."""
    bands = table.bands[fact]
    if len(bands) > MAX_ANSWERS:
        return [*bands[: MAX_ANSWERS - 1], (bands[MAX_ANSWERS - 1][0], None)]
    return bands


def _band_option(fact_id: str, band: Band) -> Option:
    fact, (low, high) = vocabulary().facts[fact_id], band
    key = f"{low}+" if high is None else str(low) if high == low else f"{low}-{high}"
    text = fact.count[1] if fact.count and high == 0 else fact.quantity(low, high, fact.unit)
    return Option(key, text[:1].upper() + text[1:])
