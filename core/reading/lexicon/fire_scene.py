"""Binds a fire to its subject: which of the things in a report is the one that burns."""

from collections import Counter

from core.reading.lexicon.entries import lexicon
from core.reading.lexicon.mentions import Mention
from core.reading.lexicon.terms import Term
from core.situation.clauses import Value

_ELSEWHERE = frozenset(
    ["@nobody", "@person", "@empty"]
)  # "im Haus ist keiner" does not set the house on fire
_BARE_CLAUSE = 3  # terms; "Pkw brennt, Tiefgarage" names the place and no second subject


def burning_things(mentions: list[Mention], terms: list[Term], given: Value | None = None) -> list[Mention]:
    """The mentions that say what burns. Landmarks, and a detector beside real smoke, drop out."""
    things = [mention for mention in mentions if "fire" in mention.claims]
    if given:
        fitting = [thing for thing in things if _what(thing) == given]
        return [thing for thing in fitting if thing.is_involved] or fitting
    signs = [mention for mention in mentions if mention.rank and "blaze" in mention.claims]
    alarms = [thing for thing in things if _what(thing) == "alarm"]
    if alarms and not signs:
        return alarms
    things = [thing for thing in things if _what(thing) != "alarm"]
    involved = [thing for thing in things if thing.is_involved]
    named = [thing for thing in involved if not thing.claims["fire"].guess] or involved
    if not named:
        # With nothing else named, "am Wohnhaus" and "über dem Wald" are where it burns.
        near = (thing for thing in things if thing.role in ("at", "owner") or _what(thing) == "outdoor")
        return [thing._replace(unsure=True) if _what(thing) == "building" else thing for thing in near]
    latest = max(thing.revision for thing in named)
    named = _with_the_fire([thing for thing in named if thing.revision == latest], signs, terms)
    order = lexicon().precedence["fire"]
    leading = max(named, key=lambda thing: (thing.entry.priority, -order.index(_what(thing))))
    # "Die Laube brennt, der Pächter liegt im Krankenhaus"; but "Bett brennt, Bewohner im Altenheim vermisst".
    is_settled = any("building" in one.claims and not one.claims["building"].guess for one in named)
    is_settled = is_settled and all(one.claims.get("room") is None for one in named)
    return [thing for thing in (named if is_settled else involved) if _what(thing) == _what(leading)]


def _with_the_fire(things: list[Mention], signs: list[Mention], terms: list[Term]) -> list[Mention]:
    """A thing in the fire's own clause goes before one in another, unless that only adds the building."""
    burning = {sign.clause for sign in signs}
    if not any(thing.clause in burning for thing in things):
        return things
    sizes = Counter(term.clause for term in terms)
    elsewhere = {term.clause for term in terms if not _ELSEWHERE.isdisjoint(term.keys)}
    return [
        thing
        for thing in things
        if thing.clause in burning
        or (thing.rank and thing.clause not in elsewhere)
        or (
            _what(thing) == "building"
            and thing.clause not in elsewhere
            and (thing.role == "inside" or sizes[thing.clause] <= _BARE_CLAUSE)
        )
    ]


def _what(thing: Mention) -> str:
    return str(thing.claims["fire"].value)
