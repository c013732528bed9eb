"""Whoever is named at a fire, a collapse or a gas leak is in danger until the report clears them."""

from collections.abc import Mapping

from core.reading.lexicon.grammar import is_negated
from core.reading.lexicon.terms import Term
from core.situation.model import Finding

_ENCLOSING = {
    "fire": ("building", "vehicle", "rail", "vessel"),
    "collapse": ("building", "partial", "scaffold", "crane"),
    "flood": ("landslide",),
    "hazard": ("gas", "co"),
}
_ACCOUNTED_FOR = frozenset(["@onlooking", "@out_word"])
_OWNING = frozenset(["@at", "@of"])


def presumed_danger(terms: list[Term], known: Mapping[str, Finding]) -> Finding | None:
    """A guess, for a report that says neither "in danger" nor "all clear"."""
    values = {fact: finding.value for fact, finding in known.items()}
    if "danger" in values or values.get("blaze") == "out" or values.get("injured") == 0:
        return None
    if not any(values.get(fact) in enclosing for fact, enclosing in _ENCLOSING.items()):
        return None
    settled = {
        term.clause
        for at, term in enumerate(terms)
        if not _ACCOUNTED_FOR.isdisjoint(term.keys)
        and term.text != "raus"  # "winkt zum Fenster raus"
        and not is_negated(terms, (at,))
    }
    spans = tuple(
        span
        for at, term in enumerate(terms)
        if "@person" in term.keys and term.clause not in settled and _is_present(terms, at)
        for span in term.spans
    )
    return Finding("danger", "yes", spans=spans, provisional=True) if spans else None


def _is_present(terms: list[Term], at: int) -> bool:
    """Not "kein Mensch", "beim Nachbarn", "das Auto meiner Frau", or a caller who only gives a name."""
    clause = terms[at].clause
    before = [term for term in terms[max(at - 2, 0) : at] if term.clause == clause]
    is_owner = any("@at" in term.keys or term.text in ("von", "vom") for term in before) or (
        len(before) == 2 and "@fire" in before[0].keys and not _OWNING.isdisjoint(before[1].keys)
    )
    says_more = any(
        term.clause == clause and {"@person", "@address", "@filler", "@auxiliary"}.isdisjoint(term.keys)
        for term in terms[max(at - 4, 0) : at + 5]
    )
    return says_more and not is_owner and not is_negated(terms, (at,))
