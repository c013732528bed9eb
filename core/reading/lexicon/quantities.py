"""The findings that are numbers, and what a number says about other facts."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from core.reading.lexicon.counting import count_people, count_vehicles
from core.reading.lexicon.entries import COUNTED
from core.reading.lexicon.mentions import Mention
from core.reading.lexicon.numbers import critical_vitals, measures, numbers_of
from core.reading.lexicon.terms import Term
from core.situation.model import Finding

_FALLING_THINGS = frozenset(["@tree_word", "@branch", "@fixture", "@load", "@animal_word"])
_OLDEST_CHILD = 13
_HEAVY_KG = 150
_HIGHRISE_FLOOR = 8  # its floor lies above the 22 m from which a building is a high-rise
_DRUM_L = 220
_LONG_TRIP_M = 100_000
_HIGH_FALL_M = 3  # from here a fall calls for the emergency doctor


class Quantities:
    """The numbers are found once, whichever event they are then read for."""

    def __init__(self, terms: list[Term]) -> None:
        self._terms, self._numbers = terms, numbers_of(terms)
        self._measures = list(measures(terms, self._numbers))
        self._vitals = list(critical_vitals(terms))
        self._vehicles = count_vehicles(terms, self._numbers)

    def found(self, mentions: list[Mention], known: Mapping[str, Finding]) -> list[Finding]:
        found = [one for measure in self._measures for one in _interpreted(measure, self._terms, known)]
        if "patient" not in known or known["patient"].value != "child":  # whose normal figures differ
            found += self._vitals
        for fact in ("injured", "trapped", "persons"):
            about = [mention for mention in mentions if fact in mention.claims]
            latest = max((mention.revision for mention in about), default=0)
            counting = [m for m in about if m.revision == latest and _is_counted(m, fact)]
            symptoms = (
                [m for m in mentions if m.is_symptom and m.revision >= latest] if fact == "injured" else []
            )
            if counting or symptoms:
                count = count_people(fact, counting + symptoms, self._terms, self._numbers)
                # One person who is ill is what every medical call is about, and a hint gives way to a denial.
                if counting or count.value != 1 or (known["kind"].value != "medical" and not about):
                    found.append(count)
        return [*found, self._vehicles] if self._vehicles else found


def _interpreted(measure: Finding, terms: list[Term], known: Mapping[str, Finding]) -> Iterator[Finding]:
    """A length is a depth of water, a trail of oil or the height of a fall, depending on what happened."""
    assert isinstance(measure.value, int)
    if measure.fact == "centimetres":
        metres = measure.value // 100
        if "damage" in known and known["damage"].value in ("water", "flood"):
            yield replace(measure, fact="depth_cm")
        elif "spill" in known and known["spill"].value == "trail":
            yield replace(measure, fact="length_m", value=metres)
        elif "condition" in known and known["condition"].value == "transport":
            if metres >= _LONG_TRIP_M:
                yield replace(measure, fact="trip", value="long_distance")
        elif metres >= _HIGH_FALL_M and _someone_fell(terms, known):
            yield replace(measure, fact="condition", value="critical")
    elif measure.fact == "months":
        is_pregnancy = any("@pregnant" in term.keys for term in terms)
        if 0 < measure.value < 12 * (_OLDEST_CHILD + 1) and not is_pregnancy:
            yield replace(measure, fact="patient", value="child")
    elif measure.fact == "kilograms":
        if measure.value >= _HEAVY_KG:
            yield replace(measure, fact="patient", value="heavy")
    elif measure.fact == "litres":
        yield measure
        if "amount" not in known:
            amount = "small" if measure.value < 10 else "medium" if measure.value <= _DRUM_L else "large"
            yield replace(measure, fact="amount", value=amount, provisional=True)
    elif measure.fact == "floor" and measure.value >= _HIGHRISE_FLOOR:
        yield from (measure, replace(measure, fact="building", value="highrise", provisional=True))
    elif measure.fact != "nothing":
        yield measure


def _someone_fell(terms: list[Term], known: Mapping[str, Finding]) -> bool:
    """A tree that falls from 15 m needs no doctor."""
    falls = {term.clause for term in terms if "@fell" in term.keys}
    things = {term.clause for term in terms if not _FALLING_THINGS.isdisjoint(term.keys)}
    people = {term.clause for term in terms if "@person" in term.keys}
    return bool(falls) if known["kind"].value in ("medical", "rescue") else bool((falls & people) - things)


def _is_counted(mention: Mention, fact: str) -> bool:
    return mention.claims[fact].value == COUNTED
