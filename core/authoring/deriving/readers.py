"""Reads one case of a list: by the terms of the trade, else by the lexicon, else by the learned reader."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from core.authoring.deriving.circumstances import is_circumstance
from core.authoring.deriving.scenes import least_values
from core.authoring.deriving.wording import telling_words, wording
from core.call.state import Call
from core.call.understanding import understand
from core.reading.reader import read_report
from core.situation.clauses import UNKNOWN, Clause, Clauses
from core.situation.facts import vocabulary
from core.situation.model import Finding

_LEARNED_DOUBT = 0.25  # the learned reader is heard where its other readings are less likely than this
_FOR_WANT_OF_BETTER = (None, "building", "other")  # the branches that it guesses for any unknown word
_ANY_CHORE = Clause("damage", ("other",))
_ANY_FIRE = (Clause("kind", ("fire",)),)
_GUESS = 2  # a guess counts as so many unread words
_WORD = re.compile(r"[^\W\d]{2,}")


class Read(NamedTuple):
    clauses: Clauses
    unread: int
    is_sure: bool


@lru_cache(maxsize=8192)
def read_case(text: str, kinds: tuple[str, ...], may_guess: bool) -> Read | None:
    """`kinds` are those that the keyword's family is for. Among fires, "Keller" is a fire in a cellar."""
    if term := _by_term(text, kinds[0] if len(kinds) == 1 else None):
        return term
    if all(map(wording().empty.fullmatch, _WORD.findall(text))):
        return None
    own = _by_lexicon(text, None)
    if (own is None or _ANY_CHORE in own.clauses) and wording().helps.search(text):
        return _beside_help(" ".join(wording().helps.sub("", text).split()), kinds, may_guess)
    is_own_kind = own is not None and (not kinds or least_values(own.clauses)["kind"] in kinds)
    if kinds == ("fire",):
        if own and own.is_sure and (len(own.clauses) > 1 or not is_own_kind):
            return own
        bare, text = text, f"{wording().burns} {text}"
        told = (_by_lexicon(said, "fire") for said in (bare, text))
        found = next((one for one in told if one and len(one.clauses) > 1), None)
    elif own and (own.is_sure or is_own_kind):
        return (_by_term(text, "fire") if own.clauses == _ANY_FIRE else None) or own
    elif not kinds:
        found = _by_term(text, "fire")
    else:
        found = _by_lexicon(text, kinds[0]) if len(kinds) == 1 else None
    return found or (_by_learning(text, kinds) if may_guess and telling_words(text) else None)


def _beside_help(rest: str, kinds: tuple[str, ...], may_guess: bool) -> Read:
    """ "Hilfeleistung Sturm" is for a storm. In "Hilfeleistung an Bächen" the rest is no case."""
    read = None if wording().continues.match(rest) else read_case(rest, kinds, may_guess)
    return read or Read((Clause("kind", (UNKNOWN,)),), len(telling_words(rest)), True)


def _by_term(text: str, kind: str | None) -> Read | None:
    own = _among_terms(text, kind) if kind in wording().terms else None
    return own or (None if kind == "fire" else _among_terms(text, "any"))


@lru_cache(maxsize=8192)
def _among_terms(text: str, group: str) -> Read | None:
    for pattern, clauses in wording().terms[group]:
        if found := pattern.search(text):
            rest = f"{text[: found.start()]} {text[found.end() :]}"
            beside = _by_lexicon(rest, str(least_values(clauses)["kind"])) if telling_words(rest) else None
            details = tuple(filter(is_circumstance, beside.clauses if beside else ()))
            unread = beside.unread if beside and details else len(telling_words(rest))
            return Read((*details, *clauses), unread, True)
    return None


@lru_cache(maxsize=8192)
def _by_lexicon(text: str, kind: str | None) -> Read | None:
    findings = read_report(text, kind=kind)
    if not findings:
        return None
    spans = [span for finding in findings for span in finding.spans]
    unread = sum(
        not any(start < word.end() and word.start() < end for start, end in spans)
        for word in telling_words(text)
    )
    return Read(tuple(_stated(findings)), unread, not findings[0].provisional)


def _stated(findings: tuple[Finding, ...]) -> Iterator[Clause]:
    """A guess at the branch is the best there is; a guess at a detail would narrow the keyword."""
    kind = findings[0].value
    for finding in findings:
        fact, value = finding.fact, finding.bounds[0] if finding.bounds else finding.value
        above = vocabulary().ancestors(fact)
        is_guess = finding.provisional and fact not in ("kind", kind, "condition", "trapped", "escort")
        # Any fire has flames, and any crash a number of vehicles.
        is_idle = (
            value in (0, UNKNOWN, "flames") or fact == "vehicles" or (value == "no" and fact != "indoors")
        )
        if not (is_guess or is_idle) and (not above or above[-1] == ("kind", kind)):
            yield Clause(fact, (value,)) if isinstance(value, str) else Clause(fact, low=value)


def _by_learning(text: str, kinds: tuple[str, ...]) -> Read | None:
    """Only the kind and its branch, and only where both readers together are fairly sure of them."""
    understood = understand(Call(report=f"{text}."))
    values = understood.situation.values
    kind = str(values.get("kind", UNKNOWN))
    doubts = sum(doubt.odds for doubt in understood.verdict.doubts if doubt.fact in ("kind", kind))
    if doubts >= _LEARNED_DOUBT or values.get(kind) in _FOR_WANT_OF_BETTER or (kinds and kind not in kinds):
        return None
    return Read((Clause("kind", (kind,)), Clause(kind, (str(values[kind]),))), _GUESS, False)
