"""Which of the things in a fire report is the one that burns."""

from collections import Counter

from core.reading.lexicon import lexicon
from core.reading.mentions import Mention
from core.reading.terms import Term

_CLEARING = frozenset(["@nobody", "leer", "geraumt"])  # "im Haus ist keiner" does not set the house on fire
_BARE_CLAUSE = 3  # terms; "Pkw brennt, Tiefgarage" names the place and no second subject


def burning_things(mentions: list[Mention], terms: list[Term]) -> list[Mention]:
    """The mentions that say what burns. Landmarks, and a detector beside real smoke, drop out."""
    things = [mention for mention in mentions if "fire" in mention.claims]
    signs = [mention for mention in mentions if mention.rank and "blaze" in mention.claims]
    alarms = [thing for thing in things if _what(thing) == "alarm"]
    if alarms and not signs:
        return alarms
    things = [thing for thing in things if _what(thing) != "alarm"]
    involved = [thing for thing in things if thing.role in ("subject", "inside")]
    named = [thing for thing in involved if not thing.claims["fire"].guess] or involved
    if not named:
        # With nothing else named, "am Wohnhaus" and "über dem Wald" are where it burns.
        return [thing for thing in things if thing.role == "at" or _what(thing) == "outdoor"]
    latest = max(thing.revision for thing in named)
    named = [thing for thing in named if thing.revision == latest]
    burning, sizes = {sign.clause for sign in signs}, Counter(term.clause for term in terms)
    if any(thing.clause in burning for thing in named):
        cleared = {term.clause for term in terms if not _CLEARING.isdisjoint(term.keys)} - burning
        named = [thing for thing in named if thing.clause not in cleared]
        named = [
            thing
            for thing in named
            if thing.clause in burning
            or thing.rank
            or (
                _what(thing) == "building" and (thing.role == "inside" or sizes[thing.clause] <= _BARE_CLAUSE)
            )
        ]
    order = lexicon().precedence["fire"]
    leading = max(named, key=lambda thing: (thing.entry.priority, -order.index(_what(thing))))
    return [thing for thing in involved if _what(thing) == _what(leading)]


def _what(thing: Mention) -> str:
    return str(thing.claims["fire"].value)
