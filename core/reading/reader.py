"""Reads a report: picks what happened, then one value for each fact that the text speaks of."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from core.reading.fire_scene import burning_things
from core.reading.lexicon import COUNTED, SURE_RANK, lexicon
from core.reading.mentions import Mention, mentions_of
from core.reading.own_words import OwnWord, with_own_words
from core.reading.presence import presumed_danger
from core.reading.quantities import quantities
from core.reading.terms import Term, terms_of
from core.reading.tokens import tokens_of
from core.situation.facts import Fact, vocabulary
from core.situation.model import Finding

_SECOND_EVENT_RANK = 4
_LONE_WORDS = 3
_GRAVE = ("cpr", "critical")


def read_report(
    text: str, own_words: tuple[OwnWord, ...] = (), kind: str | None = None
) -> tuple[Finding, ...]:
    """The findings of a report, `kind` first. A given `kind` is what the wizard was already told."""
    terms = terms_of(with_own_words(tokens_of(text), own_words))
    mentions = mentions_of(terms)
    told = kind if kind in vocabulary().facts["kind"].choices else None
    leading = _kind(mentions, terms, told)
    if leading is None:
        return ()
    kinds = (str(leading.value), *leading.also)
    mentions = [mention for mention in mentions if not _is_stray_hint(mention, kinds)]
    candidates = _by_fact(mentions, terms, kinds)
    known = {"kind": leading}
    for fact in vocabulary().facts.values():
        if fact.id in candidates and _fits(fact, known, kinds):
            finding = _choose(fact, candidates[fact.id])
            # Beside another event a lesser complaint only counts as an injury.
            if fact.id != "condition" or "medical" in kinds or finding.value in _GRAVE:
                known[fact.id] = finding
    for finding in quantities(terms, mentions, known):
        if _fits(vocabulary().facts[finding.fact], known, kinds) and _outweighs(finding, known):
            known[finding.fact] = finding
    if danger := presumed_danger(terms, known):
        known["danger"] = danger
    if not leading.spans and len(known) == 1:
        return ()
    return tuple(_tidy(known[fact]) for fact in vocabulary().facts if fact in known)


def _kind(mentions: list[Mention], terms: list[Term], told: str | None) -> Finding | None:
    order = lexicon().precedence["kind"]
    events = sorted(
        (mention for mention in mentions if mention.rank and "kind" in mention.claims),
        key=lambda event: (-event.rank, event.is_guess("kind"), order.index(_kind_of(event))),
    )
    if not events and not told and _is_lone_thing(terms):
        events = [mention for mention in mentions if "kind" in mention.claims and mention.role != "beside"]
    if not events and not told:
        return None
    value = told or _kind_of(events[0])
    own = [event for event in events if _kind_of(event) == value]
    sure = bool(told) or any(event.rank >= SURE_RANK and not event.is_guess("kind") for event in own)
    further = (
        _kind_of(event)
        for event in events
        if event.rank >= _SECOND_EVENT_RANK and not event.claims["kind"].guess
    )
    also = [other for other in dict.fromkeys(further) if other in lexicon().goes_with[value]]
    return Finding(
        "kind",
        value,
        spans=tuple(span for event in own for span in event.spans),
        provisional=not sure,
        alternatives=() if sure else own[0].claims["kind"].alternatives,
        also=tuple(also),
    )


def _is_lone_thing(terms: list[Term]) -> bool:
    """ "im Keller": the report names a thing and nothing that happened to it."""
    words = [term for term in terms if "@grammar" not in term.keys]
    return len(words) <= _LONE_WORDS and all("@kind" in term.keys for term in words)


def _kind_of(mention: Mention) -> str:
    return str(mention.claims["kind"].value)


def _is_stray_hint(mention: Mention, kinds: tuple[str, ...]) -> bool:
    """A weak hint at something that turned out not to have happened."""
    return 0 < mention.rank < SURE_RANK and "kind" in mention.claims and _kind_of(mention) not in kinds


def _by_fact(mentions: list[Mention], terms: list[Term], kinds: tuple[str, ...]) -> dict[str, list[Mention]]:
    """Who may speak on each fact. A landmark says nothing, and in a fire only what burns names the scene."""
    burning = set(map(id, burning_things(mentions, terms))) if "fire" in kinds else set()
    candidates: dict[str, list[Mention]] = {}
    for mention in mentions:
        if mention.role in ("at", "beside") and id(mention) not in burning:
            continue
        for fact, claim in mention.claims.items():
            names_scene = "fire" in mention.claims and (fact == "fire" or _lies_under_fire(fact))
            if fact != "kind" and claim.value != COUNTED and (not names_scene or id(mention) in burning):
                candidates.setdefault(fact, []).append(mention)
    return candidates


@cache
def _lies_under_fire(fact: str) -> bool:
    return any(parent == "fire" for parent, _ in vocabulary().ancestors(fact))


def _fits(fact: Fact, known: Mapping[str, Finding], kinds: tuple[str, ...]) -> bool:
    if fact.parent:
        parent, value = fact.parent
        return value in kinds if parent == "kind" else parent in known and known[parent].value == value
    branches = {*kinds, *(f"{name}={finding.value}" for name, finding in known.items())}
    return fact.id not in lexicon().fits or not branches.isdisjoint(lexicon().fits[fact.id])


def _choose(fact: Fact, mentions: list[Mention]) -> Finding:
    precedence, choices = lexicon().precedence.get(fact.id, []), list(fact.choices)

    def weight(mention: Mention) -> tuple[int, ...]:
        claim = mention.claims[fact.id]
        value = claim.value
        if fact.id == "danger":  # any sign of danger outweighs any all-clear that does not correct it
            return mention.revision, mention.entry.priority, value == "yes", not claim.guess
        place = -precedence.index(str(value)) if value in precedence else -len(precedence)
        size = value if isinstance(value, int) else -choices.index(value)
        return mention.revision, mention.entry.priority, not claim.guess, place, mention.rank, size

    best = max(mentions, key=weight).claims[fact.id]
    agreeing = [mention for mention in mentions if mention.claims[fact.id].value == best.value]
    return Finding(
        fact.id,
        best.value,
        spans=tuple(span for mention in agreeing for span in mention.spans),
        provisional=all(mention.is_guess(fact.id) for mention in agreeing),
        alternatives=best.alternatives,
    )


def _outweighs(number: Finding, known: Mapping[str, Finding]) -> bool:
    """A figure goes before a word ("knietief, 60 cm"), and a later figure before an earlier one."""
    old = known.get(number.fact)
    if old is None:
        return True
    if isinstance(old.value, str):
        return old.value in ("urgent", "minor", "outpatient")
    assert isinstance(number.value, int)
    is_precise = not number.provisional and (number.value > 1 or not old.provisional)
    return is_precise or number.value > old.value


def _tidy(finding: Finding) -> Finding:
    spans = tuple(sorted(set(finding.spans)))
    return finding if spans == finding.spans else replace(finding, spans=spans)
