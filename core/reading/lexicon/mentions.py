"""Mentions: the lexicon's words and phrases as one report uses them."""

from collections.abc import Mapping
from itertools import accumulate
from typing import NamedTuple

from core.reading.lexicon.entries import SURE_RANK, Claim, Entry
from core.reading.lexicon.grammar import Role, Run, is_owner, role_of
from core.reading.lexicon.phrases import Match, Matcher
from core.reading.lexicon.terms import Term, neighbour
from core.situation.model import Span

_NO_EMERGENCY = ("transport", "transfer")
_LANDMARKS = frozenset(["@fire=building", "@fire=outdoor", "@fire=plant", "@fire=rail"])


class Mention(NamedTuple):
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

    def is_guess(self, fact: str) -> bool:
        return self.unsure or (fact in self.claims and self.claims[fact].guess)

    @property
    def is_involved(self) -> bool:
        return self.role in ("subject", "inside")

    @property
    def is_symptom(self) -> bool:
        condition = self.claims.get("condition")
        return self.rank >= SURE_RANK and condition is not None and condition.value not in _NO_EMERGENCY

    @property
    def rank(self) -> int:
        return 0 if self.negated else self.entry.rank


def mentions_of(terms: list[Term]) -> list[Mention]:
    matcher = Matcher(terms)
    overriding = [match for match in matcher.phrases(frozenset(), overriding=True) if not match.negated]
    if overriding:
        matcher = Matcher(_overridden(terms, overriding))
    events = [*overriding, *matcher.phrases(frozenset(), from_rank=SURE_RANK)]
    context = frozenset[str]().union(*(match.entry.groups for match in events if match.is_event))
    phrases = [*overriding, *matcher.phrases(context)]
    doubted = {term.clause for term in terms if "@doubt" in term.keys}
    revisions = list(accumulate(int("@correction" in term.keys) for term in terms))
    mentions = []
    for entry, run, support, negated in (*phrases, *matcher.words(context)):
        first = terms[run[0]]
        is_landmark = not entry.rank and not support and not _LANDMARKS.isdisjoint(first.keys)
        mention = Mention(
            entry,
            run,
            spans=tuple(span for at in run + support for span in terms[at].spans),
            clause=first.clause,
            negated=negated or _is_taken_back(terms, run[-1]),
            unsure=(first.clause in doubted and not is_landmark) or any(terms[at].fuzzy for at in run),
            role=_role(terms, run[0]) if is_landmark else "subject",
            revision=revisions[run[-1]],
        )
        mentions.append(mention)
    return _without_retracted(sorted(mentions, key=lambda mention: mention.places))


def _role(terms: list[Term], at: int) -> Role:
    return "owner" if is_owner(terms, at) else role_of(terms, at)


def _overridden(terms: list[Term], matches: list[Match]) -> list[Term]:
    """In "das Licht brennt", "brennt" loses its meaning."""
    result = list(terms)
    for match in matches:
        for at in match.run + match.support:
            if not match.entry.overrides.isdisjoint(terms[at].keys):
                result[at] = terms[at]._replace(
                    entries=(), keys=frozenset([terms[at].text]) - match.entry.overrides
                )
    return result


def _is_taken_back(terms: list[Term], at: int) -> bool:
    """ "Fahrer eingeklemmt, nein, doch nicht"."""
    for place in range(at + 1, min(at + 3, len(terms))):
        if "@takes_back" in terms[place].keys:
            denied = neighbour(terms, place, 1)
            return "@grammar" in terms[at + 1].keys and (denied is None or "@state" not in denied.keys)
    return False


def _without_retracted(mentions: list[Mention]) -> list[Mention]:
    """ "Es brennt. Nein, doch kein Feuer" takes back what was said before the correction."""
    retractions = [mention for mention in mentions if mention.negated and mention.revision]
    return [
        mention
        for mention in mentions
        if not any(
            later.revision > mention.revision and _says_the_same(later, mention) for later in retractions
        )
    ]


def _says_the_same(later: Mention, earlier: Mention) -> bool:
    """ "Fahrer doch nicht eingeklemmt" implies a crash, but does not take the word "Unfall" back."""
    is_implied = len(later.places) > len(earlier.places) and "@crashed" in earlier.entry.groups
    return later.entry.claims == earlier.entry.claims and not is_implied
