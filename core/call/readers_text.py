"""For "Warum?": what was set aside, what each reader saw, and what decided between them."""

from collections.abc import Iterable, Iterator

from core.call.assessment import Assessment
from core.call.understanding import Understanding
from core.reading.learned.features import UNSTATED
from core.reading.learned.reader import Opinion, odds_from
from core.reading.weighing import value_of
from core.situation.facts import branch_of, fits, vocabulary
from core.situation.model import Situation

_SORTS = {
    "address": "Ortsangabe",
    "chatter": "Gerede",
    "demand": "Aufforderung",
    "denied": "verneint",
    "fear": "nur befürchtet",
    "figure": "Redensart",
    "greeting": "Begrüßung",
    "past": "vergangen",
    "responder": "Einsatzkräfte oder Stellen",
    "whereabouts": "Aufenthalt des Anrufers",
    "work": "Beruf",
}
_SHOWN_FROM = 0.5


def reading_lines(assessment: Assessment) -> Iterator[str]:
    understanding, report = assessment.understanding, assessment.call.report
    scope, arbiter = understanding.reading.scope, understanding.reading.arbiter
    if scope.names:
        yield "Namen und Adressen: " + ", ".join(f"„{report[start:end]}“" for start, end in scope.names) + "."
    for aside in scope.asides:
        yield f"Beiseitegelassen ({_SORTS[aside.sort]}): „{report[slice(*aside.statement.span)]}“."
    if scope.tokens:
        read = arbiter.read({}).values()
        yield f"Die Wortliste las: {_listed(one.chip + '?' * one.provisional for one in read)}."
        yield f"Das gelernte Modell las: {_listed(_likeliest(arbiter.opinion) if arbiter.opinion else ())}."
    yield from _floor_lines(understanding)
    if rival := assessment.rival:
        own, other = sides(assessment)
        yield f"Es konkurrieren „{own}“ ({assessment.keyword}) und „{other}“ ({rival.keyword})."
    if barred := assessment.precedents.barred:
        yield (
            f"Sicherheitsregel: Das eigene Beispiel „{barred.example}“ ({barred.keyword}) "
            "schickt zu wenig und geht nicht vor."
        )


def sides(assessment: Assessment) -> tuple[str, str]:
    """The proposal's reading and its rival's, each in a few words."""
    assert assessment.rival is not None
    doubt, other = assessment.rival.rival
    return _side(assessment.situation, doubt.fact), _side(other, doubt.fact)


def _side(situation: Situation, fact: str) -> str:
    finding = situation.findings.get(fact)
    return finding.chip if finding else f"{vocabulary().facts[fact].label}: offen"


def _floor_lines(understanding: Understanding) -> Iterator[str]:
    answered = {answer.question for answer in understanding.answers}
    for fact in understanding.verdict.given.keys() - answered:
        if finding := understanding.verdict.findings.get(fact):
            yield f"Sicherheitsregel: „{finding.chip}“ geht im Zweifel vor."


def _likeliest(opinion: Opinion) -> Iterator[str]:
    branches: set[str] = set()
    for fact in vocabulary().facts.values():
        odds = odds_from(opinion.scores(fact.id)) if fits(fact.id, branches) else {}
        name = max(odds, key=odds.__getitem__, default=UNSTATED)
        if name != UNSTATED and (odds[name] >= _SHOWN_FROM or fact.id == "kind"):
            value = value_of(name)
            branches.add(branch_of(fact.id, value))
            yield f"{fact.chip(value)} ({min(odds[name], 0.99) * 100:.0f}\u00a0%)"
        elif fact.id == "kind":
            return


def _listed(items: Iterable[str]) -> str:
    return " · ".join(items) or "nichts"
