"""Whether a word for putting out a fire says that it is out: done, wholly, and with nothing against it."""

from core.reading.lexicon.mentions import Mention
from core.reading.lexicon.terms import Term

_UNFINISHED = frozenset(["@intended", "@partly"])


def is_still_burning(out: Mention, mentions: list[Mention], terms: list[Term]) -> bool:
    """ "muss gelöscht werden", "etwas gelöscht", "die Tonne ist gelöscht, aber die Fassade brennt"."""
    first = min(out.places)
    is_participle = "@put_out" in terms[max(out.places)].keys
    near = [term for term in terms[max(first - 7, 0) : max(out.places) + 3] if term.clause == out.clause]
    if out.negated or (is_participle and any(not _UNFINISHED.isdisjoint(term.keys) for term in near)):
        return True
    live = [one for one in mentions if "@ablaze" in one.entry.groups and not one.negated]
    live = [
        one for one in live if one.places[0] not in out.places and "@doubt" not in _keys(one.clause, terms)
    ]
    if any(one.places[0] > first and one.clause != out.clause for one in live):
        return True
    # "Die Fassade brennt, die Tonne haben wir gelöscht" puts out another thing than the one that burns.
    named = {_things(clause, mentions) for clause in (out.clause, *(one.clause for one in live))}
    return bool(_things(out.clause, mentions)) and len(named - {frozenset()}) > 1


def _keys(clause: int, terms: list[Term]) -> frozenset[str]:
    return frozenset[str]().union(*(term.keys for term in terms if term.clause == clause))


def _things(clause: int, mentions: list[Mention]) -> frozenset[object]:
    own = (one for one in mentions if one.clause == clause and one.role == "subject" and "fire" in one.claims)
    return frozenset(one.claims["fire"].value for one in own if not one.claims["fire"].guess)
