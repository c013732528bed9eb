"""Counts the people and the vehicles of a report."""

from collections.abc import Iterable

from core.reading.lexicon.mentions import Mention
from core.reading.lexicon.numbers import LARGEST, Number
from core.reading.lexicon.terms import Term, neighbour
from core.reading.small_words import small_words
from core.situation.model import Finding, Span

_REACH = 9  # terms between a number of people and what befell them
_AHEAD = 7  # and the other way round
_BEFORE_PREDICATE = frozenset(["@grammar", "@verb", "@state"])
_BEFORE_TALLY = frozenset(["@grammar", "@degree", "@in_all", "@more_than", "@less_than", "@number"])
_CORRECTING = frozenset(["@correction", "@but", "@recount"])
_MOST_UNNAMED = 12  # a higher bare number is more likely an age


def count_people(
    fact: str, mentions: list[Mention], terms: list[Term], numbers: dict[int, Number]
) -> Finding:
    """Adds up "zwei schwer und drei leicht verletzt". Without a number it is one, or several."""
    counted: dict[int, Number] = {}
    for mention in mentions:
        counted.update(_numbers_for(mention, terms, numbers))
    spans = tuple(span for mention in mentions for span in mention.spans)
    unsure = all(mention.is_guess(fact) for mention in mentions)
    exact = [number for number in counted.values() if not number.bounds and not number.is_share]
    total = _total(fact, exact, terms)
    tally = _corrected(mentions, terms, numbers) or (fact == "injured" and _tally(mentions, terms, numbers))
    if tally:
        return _counted(fact, tally.value, spans + tally.spans, None, unsure)
    vague = max((n for n in counted.values() if n not in exact), key=lambda n: n.value, default=None)
    if vague and vague.value > total:
        return _counted(fact, vague.value, spans + vague.spans, vague.bounds, unsure)
    if total <= 1 and any(_is_plural(mention, terms, bool(exact)) for mention in mentions):
        return _counted(fact, 2, spans, (2, None), unsure)
    return _counted(fact, total if exact else 1, spans + _spans(exact), None, unsure)


def _corrected(mentions: list[Mention], terms: list[Term], numbers: dict[int, Number]) -> Number | None:
    """ "zwanzig Verletzte, es sind aber fünf": a bare number that follows a correction."""
    last = max(max(mention.places) for mention in mentions)
    for at, number in numbers.items():
        is_bare = number.noun == at and "@one" not in terms[at].keys
        is_next = 0 < terms[at].clause - terms[last].clause <= 2
        if is_bare and is_next and any(not _CORRECTING.isdisjoint(one.keys) for one in terms[at - 2 : at]):
            return number
    return None


def _tally(mentions: list[Mention], terms: list[Term], numbers: dict[int, Number]) -> Number | None:
    """The caller's own sum: "also vier Verletzte", "mehrere Schüler kollabiert, vier Patienten"."""
    for at, number in reversed(numbers.items()):
        noun, before = terms[number.noun], neighbour(terms, at, -1)
        if number.bounds or number.value < 2 or "@degree" in terms[number.noun - 1].keys:
            continue
        is_sum = before is not None and "@in_all" in before.keys and "@casualty" in noun.keys
        is_alone = before is None and neighbour(terms, number.noun, 1) is None and "@tallied" in noun.keys
        is_last = all(max(mention.places) <= number.noun for mention in mentions)
        if is_last and (is_sum or is_alone) and not noun.text.startswith(("leicht", "schwer")):
            return number
    return None


def _total(fact: str, numbers: list[Number], terms: list[Term]) -> float:
    """ "Ein Mann ist gestürzt, eine Platzwunde" is one man, and "drei im Wasser, zwei gehen unter" three."""
    if _is_broken_down(numbers, terms):
        return max(n.value for n in numbers)
    summed = [
        n.value for n in numbers if n.value > 1 or "@degree" in terms[n.noun - 1].keys or len(numbers) > 1
    ]
    return sum(summed) if fact != "persons" and summed else max((n.value for n in numbers), default=0)


def _is_broken_down(numbers: list[Number], terms: list[Term]) -> bool:
    """In "sieben Verletzte, zwei bewusstlos" the two are among the seven."""
    if len(numbers) < 2:
        return False
    whole, *parts = sorted(numbers, key=lambda n: n.noun)
    noun = terms[whole.noun]
    is_graded = "@degree" in terms[whole.noun - 1].keys or noun.text.startswith(("leicht", "schwer"))
    is_tally = not {"@casualty", "@person"}.isdisjoint(noun.keys) and not is_graded
    bare = all({"@person", "@plural"}.isdisjoint(terms[n.noun].keys) for n in parts)
    more = any(term.text.startswith("weiter") for term in terms[whole.noun : parts[-1].noun + 1])
    return is_tally and bare and not more and sum(n.value for n in parts) < whole.value


def count_vehicles(terms: list[Term], numbers: dict[int, Number]) -> Finding | None:
    """The numbered vehicles, and those named one by one: "Pkw gegen Lkw"."""
    by_noun = {number.noun: number for at, number in numbers.items() if not _is_age(terms, at, number)}
    largest: dict[str, float] = {}
    spans: tuple[Span, ...] = ()
    bounds = None
    for at, term in enumerate(terms):
        if "@correction" in term.keys and any("@vehicle" in later.keys for later in terms[at : at + _REACH]):
            largest, spans, bounds = {}, (), None
        before = neighbour(terms, at, -1)
        if "@vehicle" not in term.keys or "@part" in term.keys or (before and "@negation" in before.keys):
            continue
        number = by_noun.get(at) or Number(2 if "@plural" in term.keys else 1, ())
        sort = next(key for key in sorted(term.keys) if key.startswith("@vehicle="))
        another = before is not None and "@against" in before.keys and sort in largest
        largest[sort] = max(largest.get(sort, 0) + another, number.value)
        spans, bounds = spans + number.spans + term.spans, bounds or number.bounds
    total = sum(largest.values())
    return _counted("vehicles", total, spans, bounds, False) if total > 1 else None


def _is_age(terms: list[Term], at: int, number: Number) -> bool:
    """ "Radfahrer 74 von Pkw erfasst"."""
    return number.value > _MOST_UNNAMED and any("@of" in term.keys for term in terms[at : number.noun])


def _counted(
    fact: str, value: float, spans: tuple[Span, ...], bounds: tuple[int, int | None] | None, unsure: bool
) -> Finding:
    count = min(round(value), LARGEST)
    bounds = bounds and (min(bounds[0], count), bounds[1] and max(bounds[1], count))
    return Finding(fact, count, spans=spans, bounds=bounds, provisional=unsure or bounds is not None)


def _spans(numbers: Iterable[Number]) -> tuple[Span, ...]:
    return tuple(span for number in numbers for span in number.spans)


def _numbers_for(mention: Mention, terms: list[Term], numbers: dict[int, Number]) -> dict[int, Number]:
    """The nearest number of people in the clause, or else in the clause before."""
    first, last = min(mention.places), max(mention.places)
    before = range(last, max(first - _REACH, 0) - 1, -1)
    same = [at for at in before if terms[at].clause >= terms[first].clause]
    after = [
        at
        for at in range(last + 1, min(last + _AHEAD, len(terms)))
        if terms[at].clause <= terms[last].clause + 1
    ]
    for at in same:
        if at in numbers and _counts_people(at, numbers[at], terms, mention):
            return {at: numbers[at], **_listed_before(at, terms, numbers)}
        if "@person" in terms[at].keys and not any(n.noun == at for n in numbers.values()):
            break
    is_tally = "@casualty" in terms[last].keys or "@pinned_word" in terms[last].keys
    for at in after:  # "verletzt sind drei", "Verletzte: 3"
        if at in numbers and "@one" not in terms[at].keys:
            noun, bare = terms[numbers[at].noun], numbers[at].noun == at
            # In "Schnittverletzung Hand, m 33" the number is an age.
            bare = bare and all(not _BEFORE_TALLY.isdisjoint(term.keys) for term in terms[last + 1 : at])
            if (bare and is_tally) or ("@person" in noun.keys and terms[at].clause == terms[last].clause):
                return {at: numbers[at]}
    if not any("@person" in terms[at].keys and "@plural" not in terms[at].keys for at in same):
        for at in before[len(same) :]:  # "zwölf Schüler, alle mit Atemnot"
            if (
                at in numbers
                and "@person" in terms[numbers[at].noun].keys
                and "@condition" in mention.entry.groups
            ):
                return {at: numbers[at]}
    return {}


def _counts_people(at: int, number: Number, terms: list[Term], mention: Mention) -> bool:
    noun = terms[number.noun]
    verb = neighbour(terms, number.noun, 1)
    if noun.text in small_words().measures or (verb and "@helping" in verb.keys):
        return False
    before = neighbour(terms, at, -1)
    if before and "@person" in before.keys and "@casualty" not in noun.keys and "@person" not in noun.keys:
        return False  # "Mann 80 gestürzt"
    if before and "@sex" in before.keys and number.value > _MOST_UNNAMED:
        return False
    if before and before.text in ("ist", "wird") and number.value > 1 and "@person" not in noun.keys:
        return False  # "unser Sohn ist drei"
    is_placed = before is not None and "@grammar" not in before.keys and not _is_event(before)
    if is_placed and "@number" in terms[at].keys and number.value > 1 and noun.text in small_words()["one"]:
        return False  # "Buchhof 12 Mann bewusstlos"
    if "@one" in terms[at].keys and terms[at].text not in ("einer", "eins"):
        return "@person" in noun.keys or (number.noun in mention.places and "@casualty" in noun.keys)
    if "@condition" in noun.keys and "@casualty" not in noun.keys and "@state" not in noun.keys:
        return False  # "zwei Krampfanfälle"
    if "@person" in noun.keys or "@casualty" in noun.keys or "@pinned_word" in noun.keys:
        return True
    # A bare number counts people in "zwei sind bewusstlos", but is an age in "Mann 80 bewusstlos".
    after_noun = before is not None and "@grammar" not in before.keys
    after_noun = after_noun and ("@number" in terms[at].keys or "@numbered" in terms[at - 1].keys)
    is_no_age = number.value <= _MOST_UNNAMED or "@several" in noun.keys
    is_bare = not _BEFORE_PREDICATE.isdisjoint(noun.keys) and is_no_age
    return is_bare and not after_noun


def _is_event(term: Term) -> bool:
    return any(entry.rank for entry in term.entries)


def _listed_before(at: int, terms: list[Term], numbers: dict[int, Number]) -> dict[int, Number]:
    """ "zwei Erwachsene und drei Kinder verletzt", "2 schwer 3 leicht verletzt"."""
    for place in (at - 2, at - 3):
        if place in numbers and terms[place].clause == terms[at].clause:
            between = terms[place + 1 : at]
            joined = "@person" in between[0].keys and "@conjunction" in between[-1].keys
            if joined or "@degree" in between[0].keys:
                return {place: numbers[place]}
    return {}


def _is_plural(mention: Mention, terms: list[Term], numbered: bool) -> bool:
    if numbered:
        return False
    last = max(mention.places)
    if (noun := neighbour(terms, last, 1)) and "@person" in noun.keys:
        return "@plural" in noun.keys  # "mit eingeklemmten Personen"
    for at in range(last, max(min(mention.places) - 5, 0) - 1, -1):
        term = terms[at]
        if term.clause < mention.clause:
            break
        if "@person" in term.keys or "@casualty" in term.keys:
            following = neighbour(terms, at, 1)
            if not (following and "@person" in following.keys and "@plural" not in following.keys):
                before = (other for other in terms[max(at - 2, 0) : at] if other.clause == term.clause)
                in_front = {key for other in before for key in other.keys}
                beside = {other.text for other in (neighbour(terms, at, -1), following) if other}
                if following and ("@helping" in following.keys or following.spans == term.spans):
                    return False
                is_many = "@plural" in term.keys and beside.isdisjoint(small_words()["singular"])
                return is_many or {"@person", "und"} <= in_front or "sind" in in_front
    return False
