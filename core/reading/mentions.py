"""Mentions: the lexicon's words and phrases as one report uses them."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate

from core.reading.lexicon import Claim, Entry
from core.reading.phrases import Run, phrases_in, places_by_key
from core.reading.scope import Role, is_negated, role_of
from core.reading.terms import Term
from core.situation.model import Span

_LANDMARKS = frozenset(["@fire=building", "@fire=outdoor", "@fire=plant", "@fire=rail"])


@dataclass(frozen=True, slots=True)
class Mention:
    entry: Entry
    places: Run
    spans: tuple[Span, ...]
    clause: int
    negated: bool
    unsure: bool  # doubted by the caller, or read through a typo
    role: Role
    revision: int  # how many corrections come before it

    @property
    def claims(self) -> Mapping[str, Claim]:
        return self.entry.denied if self.negated else self.entry.claims

    @property
    def rank(self) -> int:
        return 0 if self.negated else self.entry.rank


def mentions_of(terms: list[Term]) -> list[Mention]:
    places = places_by_key(terms)
    phrases = list(phrases_in(terms, places))
    silenced = {at for entry, runs in phrases if entry.overrides for run in runs for at in run}
    matches = [
        (entry, runs)
        for entry, runs in phrases
        if entry.overrides or not all(at in silenced for run in runs for at in run)
    ]
    matches += [
        (entry, [(at,)])
        for at, term in enumerate(terms)
        if at not in silenced
        for entry in term.entries
        if entry.unless.isdisjoint(places)
    ]
    doubted = {terms[at].clause for at in places.get("@doubt", ())}
    revisions = list(accumulate(int("@correction" in term.keys) for term in terms))
    negating = {terms[at].clause for at in places.get("@negation", ())}
    mentions = []
    for entry, runs in matches:
        if not entry.claims and not entry.denied:
            continue
        matched = tuple(at for run in runs for at in run)
        first = terms[matched[0]]
        is_landmark = not entry.rank and not _LANDMARKS.isdisjoint(first.keys)
        mention = Mention(
            entry,
            matched,
            spans=tuple(span for at in matched for span in terms[at].spans),
            clause=first.clause,
            negated=any(terms[run[0]].clause in negating and is_negated(terms, run) for run in runs),
            unsure=(first.clause in doubted and not is_landmark) or any(terms[at].fuzzy for at in matched),
            role=role_of(terms, matched[0]) if is_landmark else "subject",
            revision=revisions[max(matched)],
        )
        mentions.append(mention)
    return _without_retracted(sorted(mentions, key=lambda mention: mention.places))


def _without_retracted(mentions: list[Mention]) -> list[Mention]:
    """ "Es brennt. Nein, doch kein Feuer" takes back what was said before the correction."""
    retractions = [mention for mention in mentions if mention.negated and mention.revision]
    return [
        mention
        for mention in mentions
        if not any(
            later.revision > mention.revision and later.entry.claims == mention.entry.claims
            for later in retractions
        )
    ]
