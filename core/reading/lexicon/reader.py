"""What the lexicon makes of a report: what happened, then one value for each fact that the text speaks of."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, cached_property, lru_cache

from core.reading.lexicon.entries import COUNTED, SURE_RANK, lexicon
from core.reading.lexicon.extinction import is_still_burning
from core.reading.lexicon.fire_scene import burning_things
from core.reading.lexicon.mentions import Mention, mentions_of
from core.reading.lexicon.presence import presumed_danger
from core.reading.lexicon.quantities import Quantities
from core.reading.lexicon.terms import Term, is_blank, terms_of
from core.reading.tokens import Token
from core.situation.clauses import Value
from core.situation.facts import Fact, branch_of, fits, vocabulary
from core.situation.model import Finding, Span

_SECOND_EVENT_RANK = 4
GRAVE_GROUPS = ("@peril", "@condition=cpr", "@condition=critical", "@police=rampage", "@police=hostage")
_A_THREAT = "rauch"
_BLANK = "xqx"
_LONE_WORDS = 3
GRAVE_CONDITIONS = ("cpr", "critical")


class LexiconReading:
    """The words are matched once. `findings` can then read them within any branch."""

    def __init__(self, tokens: list[Token]) -> None:
        self.terms = terms_of(tokens)
        self._read: dict[frozenset[tuple[str, Value]], Mapping[str, Finding]] = {}
        mentions = mentions_of(self.terms)
        put_out = [one for one in mentions if "@blaze=out" in one.entry.groups]
        failed = [one for one in put_out if is_still_burning(one, mentions, self.terms)]
        self.mentions = [one for one in mentions if one not in put_out] if failed else mentions
        self.mentions += [one._replace(entry=lexicon().still_burning, negated=False) for one in failed]

    def findings(self, given: Mapping[str, Value]) -> Mapping[str, Finding]:
        """By fact, `kind` first. What lies below a `given` fact is read as if that were so."""
        if (key := frozenset(given.items())) not in self._read:
            self._read[key] = self._findings(given)
        return self._read[key]

    def _findings(self, given: Mapping[str, Value]) -> dict[str, Finding]:
        terms, leading = self.terms, _kind(self.mentions, self.terms, given.get("kind"))
        if leading is None:
            return {}
        kinds = (str(leading.value), *leading.also)
        mentions = [mention for mention in self.mentions if not _is_stray_hint(mention, kinds)]
        candidates = _by_fact(mentions, terms, kinds, given.get("fire"))
        known = {"kind": leading}
        branches = {*kinds, *(branch_of(*pair) for pair in given.items())}
        for fact in sorted(candidates, key=vocabulary().places.__getitem__):
            if fits(fact, branches):
                finding = _choose(vocabulary().facts[fact], candidates[fact])
                # Beside another event a lesser complaint only counts as an injury.
                if fact != "condition" or "medical" in kinds or finding.value in GRAVE_CONDITIONS:
                    known[fact] = finding
                    branches.add(branch_of(fact, given.get(fact, finding.value)))
        for finding in self._quantities.found(mentions, known):
            if fits(finding.fact, branches) and _outweighs(finding, known):
                known[finding.fact] = finding
        if danger := presumed_danger(terms, known):
            known["danger"] = danger
        return {fact: _tidy(known[fact]) for fact in sorted(known, key=vocabulary().places.__getitem__)}

    def says(self, group: str) -> tuple[Span, ...]:
        """Where words or phrases of a group stand without being denied."""
        return self._affirmed.get(group, ())

    def events(self, without: tuple[str, ...] = ()) -> list[str]:
        """The kinds of event that are named, the highest rank first."""
        ranked = sorted((one for one in self.mentions if one.rank >= SURE_RANK), key=lambda one: -one.rank)
        return [_kind_of(event) for event in ranked if _kind_of(event) not in without]

    @cached_property
    def _quantities(self) -> Quantities:
        return Quantities(self.terms)

    @cached_property
    def _affirmed(self) -> dict[str, tuple[Span, ...]]:
        found: dict[str, tuple[Span, ...]] = {}
        for mention in self.mentions:
            for group in () if mention.negated else mention.entry.groups:
                found[group] = found.get(group, ()) + mention.spans
        return found

    @cached_property
    def named(self) -> frozenset[tuple[str, Value]]:
        """Each value of a fact that some words could mean, whether or not they were chosen."""
        return frozenset(
            (fact, value)
            for mention in self.mentions
            for fact, claim in mention.claims.items()
            if fact != "kind" or mention.rank >= SURE_RANK
            for value in (claim.value, *claim.alternatives)
        )


def lexicon_reading(tokens: list[Token]) -> LexiconReading:
    """The same object while a word is typed that means nothing to the lexicon, as most do until complete."""
    if tokens and is_blank(tokens[-1].text):
        last = tokens[-1]
        tokens = [*tokens[:-1], last._replace(text=_BLANK, end=last.start + 1)]
    return _kept(tuple(tokens))


@lru_cache(maxsize=4)
def _kept(tokens: tuple[Token, ...]) -> LexiconReading:
    return LexiconReading(list(tokens))


@lru_cache(maxsize=256)
def names_a_peril(words: tuple[str, ...], threatened: bool) -> bool:
    """Whether one statement has someone trapped, gravely ill or in danger; if `threatened`, also inside."""
    tokens = [Token(word, at, at + 1, 1, 1) for at, word in enumerate(words)]
    reading = LexiconReading([Token(_A_THREAT, 0, 1, 0, 0)] * threatened + tokens)
    is_inside = any(
        "@danger=yes" in one.entry.groups and not (one.negated or one.is_guess("danger"))
        for one in reading.mentions
    )
    return is_inside or any(map(reading.says, GRAVE_GROUPS))


def _kind(mentions: list[Mention], terms: list[Term], told: Value | None) -> Finding | None:
    order = lexicon().precedence["kind"]
    events = sorted(
        (mention for mention in mentions if mention.rank and "kind" in mention.claims),
        key=lambda event: (-event.rank, event.is_guess("kind"), order.index(_kind_of(event))),
    )
    if not events and not told and _is_lone_thing(terms):
        events = [mention for mention in mentions if "kind" in mention.claims and mention.role != "beside"]
    if not events and not told:
        return None
    value = str(told or _kind_of(events[0]))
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


def _by_fact(
    mentions: list[Mention], terms: list[Term], kinds: tuple[str, ...], burns: Value | None
) -> dict[str, list[Mention]]:
    """Who may speak on each fact. A landmark says nothing, and in a fire only what burns names the scene."""
    burning = burning_things(mentions, terms, burns) if "fire" in kinds else []
    alight = {(thing.entry, thing.places) for thing in burning}
    others = [one for one in mentions if one.is_involved and (one.entry, one.places) not in alight]
    candidates: dict[str, list[Mention]] = {}
    for at, mention in enumerate((*burning, *others)):
        for fact, claim in mention.claims.items():
            names_scene = "fire" in mention.claims and (fact == "fire" or _lies_under_fire(fact))
            if fact != "kind" and claim.value != COUNTED and (not names_scene or at < len(burning)):
                candidates.setdefault(fact, []).append(mention)
    return candidates


@cache
def _lies_under_fire(fact: str) -> bool:
    return any(parent == "fire" for parent, _ in vocabulary().ancestors(fact))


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
        return old.value in ("urgent", "minor", "outpatient", "dwelling")
    assert isinstance(number.value, int)
    is_precise = not number.provisional and (number.value > 1 or not old.provisional)
    return is_precise or number.value > old.value


def _tidy(finding: Finding) -> Finding:
    spans = tuple(sorted(set(finding.spans)))
    return finding if spans == finding.spans else replace(finding, spans=spans)
