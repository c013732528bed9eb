"""One fact: from what each reader says of it to the odds of its values."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from core.reading.learned.features import UNSTATED, class_of
from core.reading.learned.reader import Opinion, odds_from, odds_of
from core.reading.learned.weights import weights
from core.situation.clauses import Value
from core.situation.facts import Implication, vocabulary
from core.situation.model import Finding

# What the lexicon says of one value: it is sure, read a denial, guesses, saw words for it, or is silent.
Support = Literal["sure", "denial", "guess", "named", "silent", "none"]
SURE_FROM = 0.8
_GUESSED_FROM, _KIND_GUESSED_FROM = 0.55, 0.3
_NOTED_FROM = 0.02
_DISSENT = 0.15  # the least odds of what one reader holds firmly and the arbiter rejects
_DENIALS = ("no", "0", "calm")
_ALWAYS_THERE = ("condition", "vehicle", "vessel", "aircraft")  # something burns or ails in any case
_CIRCUMSTANCES = ("near_building", "amount", "setting", "patient")  # which the labels often leave out


class Doubt(NamedTuple):
    fact: str
    value: Value  # UNSTATED where the report may not speak of the fact at all
    odds: float


class Stance(NamedTuple):
    """The lexicon on one fact."""

    name: str  # of the class
    support: Support
    is_firm: bool  # rejecting it leaves a doubt
    is_default: bool  # it yields only to another value, and not to "the report does not say"


_SILENT = Stance(UNSTATED, "silent", False, False)


class Ruling(NamedTuple):
    name: str
    odds: float
    doubts: list[Doubt]


def is_weighed(fact: str, above: Mapping[str, Value]) -> bool:
    """The learned reader knows only the leading event, so the facts of a further one are the lexicon's."""
    kind = above.get("kind")
    if fact == "condition":
        return kind == "medical"
    if fact == "injured":
        return kind != "medical"
    if fact == "danger":  # of a patient, it follows from the condition
        return kind != "medical" and above.get("rescue") != "door"
    return _kind_above(fact) in (None, kind)


def stance_on(fact: str, read: Mapping[str, Finding]) -> Stance:
    if (said := _with_implied(fact, read)) is None:
        return _SILENT
    own, name = read.get(fact), class_of(fact, said.value)
    in_branch = vocabulary().facts[fact].parent is not None or fact in _ALWAYS_THERE
    is_counted = isinstance(said.value, int) and said.value > 1
    if said.provisional:
        is_default = own is not None and (in_branch or is_counted)
        return Stance(name, "guess", fact in vocabulary().opening, is_default)
    is_plain = fact in _CIRCUMSTANCES or is_counted
    return Stance(
        name, "denial" if name in _DENIALS else "sure", True, own is not None and (in_branch or is_plain)
    )


def supports(
    fact: str, names: list[str], stance: Stance, named: frozenset[tuple[str, Value]]
) -> dict[str, Support]:
    """For each class that may be chosen."""
    found: dict[str, Support] = {name: "named" if (fact, name) in named else "none" for name in names}
    if stance.name in found:
        found[stance.name] = stance.support
    if stance.is_default:
        found.pop(UNSTATED, None)
    return found


def ruling(
    fact: str,
    stance: Stance,
    named: frozenset[tuple[str, Value]],
    event: tuple[str, ...],
    opinion: Opinion,
) -> Ruling | None:
    """None for a fact that the learned reader does not know."""
    if not (scores := opinion.scores(fact)):
        return None
    trusted = _trusted(fact, stance, named & _classes(fact), event)
    chances = odds_of([scores[name] + trust for name, trust in trusted.items()])
    if stance is _SILENT and chances[0] > 1 - _NOTED_FROM and scores[UNSTATED] == max(scores.values()):
        return Ruling(UNSTATED, chances[0], [])  # as for most facts: neither reader has anything on it
    odds = dict(zip(trusted, chances, strict=True))
    # That a report may be about nothing makes the lexicon's event unsure, but does not take it away.
    has_event = fact == "kind" and stance.support != "silent"
    best = max(filter(None, odds) if has_event else odds, key=odds.__getitem__)
    if stance.support == "silent" and odds[best] < (_KIND_GUESSED_FROM if fact == "kind" else _GUESSED_FROM):
        best = UNSTATED  # a guess has to be likely, and not only likelier than the other guesses
    if stance.support == "sure" and opinion.is_short and stance.name in odds and odds[best] < SURE_FROM:
        best = stance.name  # a few plain words yield only to a reading that is sure itself
    firm = {stance.name} if stance.is_firm else set()
    if (own := max(scores, key=scores.__getitem__)) not in (best, UNSTATED):
        firm.update([own] * (odds_from(scores)[own] >= SURE_FROM))
    doubts = [
        Doubt(fact, value_of(name), max(chance, _DISSENT) if name in firm else chance)
        for name, chance in odds.items()
        if name != best and (chance >= _NOTED_FROM or name in firm)
    ]
    return Ruling(best, odds[best], doubts)


def event_of(values: Mapping[str, Value]) -> tuple[str, ...]:
    """Its kind and sort, as "kind=fire" and "fire=building". A life is oftener at stake in some."""
    return tuple(f"{fact}={values[fact]}" for fact in ("kind", str(values.get("kind"))) if fact in values)


def reasons(name: str, support: Support, event: tuple[str, ...]) -> list[str]:
    """What speaks for a class besides the learned reader. Training gives each reason a weight."""
    return [support, *(f"{reason} {name}" for reason in ("any", support, *event))]


@lru_cache(maxsize=1024)
def _trusted(
    fact: str, stance: Stance, named: frozenset[tuple[str, Value]], event: tuple[str, ...]
) -> dict[str, float]:
    """What the reasons add to the score of each class that may be chosen. UNSTATED is first."""
    header = weights().header
    trust = header["trust"][fact]
    return {
        name: sum(trust.get(reason, 0) for reason in reasons(name, support, event))
        for name, support in supports(fact, header["heads"][fact], stance, named).items()
    }


@cache
def _classes(fact: str) -> frozenset[tuple[str, Value]]:
    return frozenset((fact, name) for name in weights().header["heads"][fact])


def value_of(name: str) -> Value:
    return int(name) if name.isdigit() else name


def _with_implied(fact: str, read: Mapping[str, Finding]) -> Finding | None:
    """ "eingeklemmt" speaks on danger too, and outweighs an all-clear."""
    own = read.get(fact)
    for rule in _implying(fact):
        cause = read.get(rule.when.fact)
        if (
            cause
            and rule.when.accepts(cause.value)
            and (not own or own.provisional or own.value != rule.value)
        ):
            own = replace(cause, value=rule.value)
    return own


@cache
def _implying(fact: str) -> list[Implication]:
    return [rule for rule in vocabulary().implications if rule.fact == fact]


@cache
def _kind_above(fact: str) -> str | None:
    return dict(vocabulary().ancestors(fact)).get("kind")
