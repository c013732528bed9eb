"""The runs of words in a text that may be a name."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple

from core.places.finding.index import Entry, Form, NameIndex, Target
from core.places.finding.text import Text
from core.places.spelling import joined, listed, split_ending
from core.places.streets import Street

_LONGEST, _LONGEST_ALIKE = 12, 5  # words
_REPEATS = 3  # More of the same words say nothing new, and a pasted list would stall the window.
_COSTS: dict[Form, float] = {"whole": 0, "short": 0.7, "part": 2.2, "kind": 2.5}
_SLIP, _BEGUN, _OTHER_ENDING = 1.3, 2.0, 2.6
_NO_STREET = 0.45
_BEGUN_FROM = 3  # letters, unless the word is still being typed
_STOPS = frozenset("(.,")  # A name with one of these may run over a report's punctuation.
How = Literal["exact", "alike", "begun", "ending", "alarm"]


class Hit(NamedTuple):
    start: int  # in words
    end: int
    target: Target
    form: Form
    how: How
    cost: float
    slips: float = 0


def hits_in(index: NameIndex, text: Text) -> list[Hit]:
    found, times = list[Hit](), Counter[tuple[str, str]]()
    for start in range(len(text)):
        times[opening := (text.key(start), text.key(start + 1))] += 1
        if times[opening] <= _REPEATS or text.is_small(start):
            found += _from(index, text, start)
    found += _alarm_numbers(index, text)
    # A name with slips must not swallow the small words beside the name as it is.
    best: dict[object, list[Hit]] = {}
    for hit in sorted(found, key=lambda hit: hit.cost):
        others = best.setdefault(hit.target if isinstance(hit.target, str) else id(hit.target), [])
        if not any(_outdoes(other, hit) for other in others):
            others.append(hit)
    return [hit for hits in best.values() for hit in hits]


def _outdoes(better: Hit, hit: Hit) -> bool:
    if (better.start, better.end) == (hit.start, hit.end):
        return True
    is_inside = hit.start <= better.start and better.end <= hit.end
    return hit.how == "alike" and is_inside and better.form == "whole" and better.how != "begun"


def _from(index: NameIndex, text: Text, start: int) -> Iterator[Hit]:
    key, is_plain, has_name = "", True, False
    for end in range(start + 1, min(start + _LONGEST, len(text)) + 1):
        key = joined((key, text.key(end - 1)))
        is_broken = end - start > 1 and text.breaks(end - 1)
        is_plain = (
            is_plain and not is_broken and not text.key(end - 1).isdigit() and end - start <= _LONGEST_ALIKE
        )
        has_name = has_name or not text.is_small(end - 1)
        for target, form in index.entries.get(key, ()):
            if not (
                is_broken and text.report and isinstance(target, Street) and _STOPS.isdisjoint(target.name)
            ):
                yield Hit(start, end, target, form, "exact", _COSTS[form])
        goes_on = index.goes_on(key)
        if not text.report and goes_on and not key.isdigit():
            yield from _begun(index, text, start, end, key)
        if is_plain and has_name and (not text.report or _may_be_misspelt(text, start, end)):
            for other, slips in index.alike(key):
                for target, form in _names(index, other):
                    yield Hit(start, end, target, form, "alike", _COSTS[form] + _SLIP * slips, slips)
            yield from _other_endings(index, text, start, end, key)
        if not (goes_on or is_plain):
            return


def _names(index: NameIndex, key: str) -> Iterator[Entry]:
    for entry in index.entries.get(key, ()):
        is_road = isinstance(entry.target, Street) and entry.target.sort == "road"
        if entry.form in ("whole", "short") and not is_road:
            yield entry


def _begun(index: NameIndex, text: Text, start: int, end: int, key: str) -> Iterator[Hit]:
    """Short names come first, streets before towns, and roads last."""
    is_long = len(key) >= _BEGUN_FROM and not text.is_small(end - 1)
    if not (is_long or end == len(text)) or (start and text.is_in(start, "details")):
        return
    least = min(_BEGUN, text.weight(end - 1) / 2)
    for other in index.begun(key):
        cost = least + min(len(other) - len(key), 20) / 50 + other[-1].isdigit()
        for target, form in index.entries[other]:
            if form != "kind" or len(key) > _BEGUN_FROM:
                more = _COSTS[form] / 3 + (not isinstance(target, Street)) * _NO_STREET
                yield Hit(start, end, target, form, "begun", cost + more)


def _other_endings(index: NameIndex, text: Text, start: int, end: int, key: str) -> Iterator[Hit]:
    """ "Birkenweg", where there is only a "Birkenstraße"."""
    stem, ending = split_ending(key)
    for other in sorted(listed("endings") - {ending}) if ending and len(stem) > 2 else ():
        for target, form in _names(index, stem + other):
            if isinstance(target, Street):
                yield Hit(start, end, target, form, "ending", _COSTS[form] + _OTHER_ENDING)


def _may_be_misspelt(text: Text, start: int, end: int) -> bool:
    """In a report: a street's ending or a number, or a word that is no German."""
    if split_ending(text.key(end - 1))[1] or (text.key(end).isdigit() and not text.breaks(end)):
        return end - start <= 3 or not text.is_ordinary(start)
    return end - start == 1 and len(text.key(start)) > 4 and not text.is_ordinary(start)


def _alarm_numbers(index: NameIndex, text: Text) -> Iterator[Hit]:
    """A number counts after a word like "BMA", or where it is all there is."""
    for start in range(len(text)) if index.alarm_numbers else ():
        lead = text.before(start, "number", "articles", "alarming")
        if ":" in text.words[start].gap or "." in text.words[start].gap:
            lead = start - 1 - text.is_in(start - 1, "number")
        is_announced = text.is_in(lead, "alarm") or text.is_in(start, "alarm")
        for end in range(start + 1, min(start + 4, len(text)) + 1):
            is_cut = text.key(end).isdigit() and text.words[end].gap in ("-", "/")
            if not is_cut and (is_announced or (not text.report and (start, end) == (0, len(text)))):
                for site in index.alarm_numbers.get(joined(map(text.key, range(start, end))), ()):
                    yield Hit(start, end, site, "whole", "alarm", -3)
