"""What the other readings of a report come to under one catalog, and so how sure its proposal is."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from core.call.floor import keyword_for, may_replace
from core.call.understanding import Rival, Understanding
from core.catalog.rules import PROPOSED
from core.decision.table import Table
from core.reading.arbiter import Guess
from core.situation.model import Finding, Situation, situation_from

# A proposal is sure only while the readings that lead to other keywords are less likely than this together.
_COMPETING_FROM = 0.06
_WAVERING_FROM = 0.4
_FEW = 3
_PEOPLE = ("injured", "trapped", "persons")


class Alternative(NamedTuple):
    keyword: str
    odds: float
    rival: Rival  # the likeliest reading that leads to it


class Doubts(NamedTuple):
    keyword: str | None  # by the rules
    alternatives: list[Alternative]  # the weightiest first
    is_ruled: bool  # by a rule that a planner has confirmed, and not one that an import derived
    is_stand_in: bool  # the catalog has no keyword that fits, and its rule says so
    is_thin: bool  # next to nothing was understood
    is_guess: bool  # the result rests on one reader, or leaves open what burns or leaks, or how many

    @property
    def competing(self) -> Alternative | None:
        competes = sum(alternative.odds for alternative in self.alternatives) >= _COMPETING_FROM
        return self.alternatives[0] if competes else None

    @property
    def is_sure(self) -> bool:
        return self.is_ruled and not (self.is_stand_in or self.is_thin or self.is_guess or self.competing)


@lru_cache(maxsize=8)
def doubts_of(table: Table, understanding: Understanding) -> Doubts:
    situation = understanding.situation.unmarked
    own, rule = keyword_for(table, situation), table.decide(situation.values)
    if own and rule and rule.origin == PROPOSED and not may_replace(table, situation, None, own):
        own = None  # the list has nothing but an all-clear or an errand for this emergency
    found: dict[str, Alternative] = {}
    for rival in understanding.rivals:
        if (keyword := keyword_for(table, rival.situation)) and keyword != own:
            known = found.get(keyword, Alternative(keyword, 0.0, rival))
            found[keyword] = known._replace(odds=known.odds + rival.doubt.odds)
    alternatives = sorted(found.values(), key=_weight, reverse=True)
    is_ruled = rule is not None and rule.then == own and rule.origin != PROPOSED
    return Doubts(
        own,
        alternatives,
        is_ruled,
        is_stand_in=rule is not None and bool(rule.gap or rule.lacks),
        is_thin=_is_thin(understanding),
        is_guess=_is_guess(table, situation, own, bool(alternatives)),
    )


def _weight(alternative: Alternative) -> float:
    """Another event counts double, since it calls for other help and other advice."""
    return alternative.odds * (2 if alternative.rival.doubt.fact == "kind" else 1)


def _is_thin(understanding: Understanding) -> bool:
    if sum(not finding.provisional for finding in understanding.situation.findings.values()) > 1:
        return False
    wavering = sum(doubt.odds for doubt in understanding.verdict.doubts if doubt.fact == "kind")
    return (
        understanding.reading.arbiter.opinion is None
        or wavering >= _WAVERING_FROM
        or len(understanding.situation.values) < 2
    )


@lru_cache(maxsize=256)
def _is_guess(table: Table, situation: Situation, keyword: str | None, is_contested: bool) -> bool:
    kind = situation.findings.get("kind")
    if kind is None or isinstance(kind, Guess):
        return True
    if kind.value in table.testing and kind.value not in situation.values:  # the fact of the same name
        return True  # "Rauch", and nothing on what burns
    stated = [finding for finding in situation.findings.values() if finding.origin != "implied"]
    certain = [
        replace(one, value=1) if _is_unnumbered(one) else one for one in stated if not isinstance(one, Guess)
    ]
    rests_on_a_guess = certain != stated and keyword_for(table, situation_from(certain)) != keyword
    return rests_on_a_guess or (is_contested and kind.provisional)


def _is_unnumbered(finding: Finding) -> bool:
    """Several people are read from a plural or from "einige", and the report gives no figure."""
    least = finding.bounds[0] if finding.bounds and finding.provisional else None
    return finding.fact in _PEOPLE and least is not None and least <= _FEW
