"""Numbers, and what they measure."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from core.reading.lexicon.terms import Term, neighbour
from core.reading.lexicon.words import number_of
from core.reading.small_words import small_words
from core.situation.model import Finding, Span

LARGEST = 999_999_999
_THOUSANDS = re.compile(r"[0-9]{1,3}(\.[0-9]{3})+")
_DECIMAL = re.compile(r"[0-9]{1,9}([.,][0-9]{1,3})?")
_BEFORE_NOUN = frozenset(["@adjective", "@degree", "@filler"])
_BEFORE_READING = frozenset(["@grammar", "@verb"])
_TO_READING = 5  # terms between a vital sign and its figure


class Number(NamedTuple):
    value: float
    spans: tuple[Span, ...]
    bounds: tuple[int, int | None] | None = None
    noun: int = -1  # the place of the term that it counts
    is_share: bool = False  # "davon zwei"


def numbers_of(terms: list[Term]) -> dict[int, Number]:
    """By place. House numbers, road numbers and the lower end of a range are left out."""
    numbers: dict[int, Number] = {}
    for at, term in enumerate(terms):
        reading = _value(term)
        if reading is None or _is_label(terms, at):
            continue
        value, bounds = reading
        before, spans = neighbour(terms, at, -1), term.spans
        if at - 1 in numbers and before:
            earlier = numbers.pop(at - 1).value  # "zwei Dutzend", "ein halber", "3-4"
            value = value * earlier if "@multiple" in term.keys else value
        elif before and "@more_than" in before.keys:
            value, bounds = value + 1, (int(value) + 1, None)
        elif before and "@less_than" in before.keys:
            value = max(value - 1, 0)
        elif before and before.text in ("bis", "oder") and at - 2 in numbers:
            low = numbers.pop(at - 2)
            bounds, spans = (int(min(low.value, value)), int(value)), low.spans + spans
        elif before and before.text == "von" and at - 2 in numbers and "@one" not in term.keys:
            part = numbers.pop(at - 2)  # "vierzehn von sechzig Gästen"
            value, bounds, spans = part.value, part.bounds, part.spans
        share = any("@share" in other.keys for other in terms[max(at - 2, 0) : at])
        noun = _noun_after(terms, at)
        is_all = term.text in ("beide", "beiden") or (before is not None and before.text == "alle")
        recounts = is_all and "@person" not in terms[noun].keys  # "zwei Kinder, beide krank"
        numbers[at] = Number(value, spans, bounds, noun, share or recounts)
    return numbers


def _value(term: Term) -> tuple[float, tuple[int, int | None] | None] | None:
    text = term.text
    if "@number" in term.keys:
        text = text.replace(".", "") if _THOUSANDS.fullmatch(text) else text
        return (float(text.replace(",", ".")), None) if _DECIMAL.fullmatch(text) else None
    if "@one" in term.keys:
        return 1, None
    if "@half" in term.keys:
        return 0.5, None
    if vague := small_words().vague_numbers.get(text):
        return vague[0], (vague[1], vague[2] if len(vague) > 2 else None)
    value = number_of(text)
    return None if value is None else (value, None)


def _is_label(terms: list[Term], at: int) -> bool:
    before, after = neighbour(terms, at, -1), neighbour(terms, at, 1)
    if after and "@he" in after.keys and after.spans[0][0] == terms[at].spans[-1][1]:
        return True  # "125er"
    if "@number" not in terms[at].keys or before is None:
        return False
    if "@before_label" in before.keys:
        return True
    if "@address" not in before.keys or (after and after.text in small_words().measures):
        return False
    # Behind a town a number may count, behind a street it is the house.
    return "@road" in before.keys or after is None or "@grammar" in after.keys


def _noun_after(terms: list[Term], at: int) -> int:
    place = at
    while place < at + 4 and (term := neighbour(terms, place, 1)):
        place += 1
        is_adjective = not term.entries and term.text.endswith(("e", "en")) and place == at + 1
        following = neighbour(terms, place, 1)
        if term.text in small_words().measures:
            break
        if is_adjective and following and ("@person" in following.keys or "@vehicle" in following.keys):
            continue
        if _BEFORE_NOUN.isdisjoint(term.keys) or "@article" in term.keys:
            break
    return place


def measures(terms: list[Term], numbers: dict[int, Number]) -> Iterator[Finding]:
    """Litres, lengths, areas, weights, ages and the floor, each under the name of what it measures."""
    units = small_words().measures
    for at, number in numbers.items():
        unit, before = terms[number.noun], neighbour(terms, at, -1)
        if number.noun != at and unit.text in units:
            fact, factor = units[unit.text]
            is_period = fact == "months" and before is not None and before.text in ("seit", "vor")
            if is_period or ("@one" in terms[at].keys and fact == "floor"):
                continue
        elif before and units.get(before.text, ("",))[0] == "floor" and "@number" in terms[at].keys:
            unit, fact, factor = before, "floor", 1  # "Etage 4"
        else:
            continue
        value = min(round(number.value * factor), LARGEST)
        yield Finding(fact, value, spans=number.spans + unit.spans, provisional=number.bounds is not None)


def critical_vitals(terms: list[Term]) -> Iterator[Finding]:
    """ "RR 70/40", "Sättigung nur noch bei 80"."""
    vitals, units = small_words().vitals, small_words().measures
    for at, term in enumerate(terms):
        if term.text not in vitals:
            continue
        first = at + 2 if term.text == "spo" else at + 1  # SpO2
        for place, later in enumerate(terms[first : first + _TO_READING], first):
            if "@number" in later.keys and (reading := _value(later)):
                unit = neighbour(terms, place, 1)
                is_measure = unit is not None and unit.text in units and unit.text != "prozent"
                if not is_measure and any(low <= reading[0] <= high for low, high in vitals[term.text]):
                    yield Finding("condition", "critical", spans=term.spans + later.spans)
            if later.clause != term.clause or _BEFORE_READING.isdisjoint(later.keys):
                break
