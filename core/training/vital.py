"""Which questions a scenario turns on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from core.call.understanding import understand
from core.catalog.model import Catalog
from core.decision.table import table_of
from core.decision.wizard import next_question
from core.situation.clauses import UNKNOWN, Value
from core.situation.facts import vocabulary
from core.situation.model import Finding, Situation, situation_from
from core.training.conversation import Conversation
from core.training.questions import question_text
from core.training.scenario import Scenario, situation_of
from core.training.solution import solve
from core.training.verdict import Judgement
from core.training.voice import reply

# Asked for even where the answer turns out to be harmless.
_ABOUT_LIVES = ("condition", "trapped", "danger", "injured")
_SOME_COUNTS = (0, 1, 2, 5, 10, 25, 50, 100)


@dataclass(frozen=True)
class TurningPoint:
    """The question that would have changed the result."""

    question: str
    answer: str
    remark: str


def wizard_path(catalog: Catalog, truth: Situation) -> list[str]:
    """The questions that the wizard asks when each gets its true answer."""
    findings: list[Finding] = []
    while question := next_question(table_of(catalog), situation_from(findings)):
        findings.append(Finding(question.id, truth.values.get(question.id, UNKNOWN), "answer"))
    return [finding.fact for finding in findings]


def deciding_facts(catalog: Catalog, truth: Situation) -> dict[str, str | None]:
    """Each fact without which the rules give another keyword, and that keyword."""
    expected = _keyword(catalog, truth.values)
    without = {fact: _keyword(catalog, _forgetting(truth, fact)) for fact in truth.values}
    return {fact: keyword for fact, keyword in without.items() if keyword != expected}


def vital_topics(catalog: Catalog, scenario: Scenario) -> list[str]:
    truth = scenario.situation
    deciding = deciding_facts(catalog, truth)
    facts = [fact for fact in wizard_path(catalog, truth) if fact in deciding or fact in _ABOUT_LIVES]
    facts += adding_facts(catalog, truth)
    return ["location", "phone", *(fact for fact in dict.fromkeys(facts) if fact not in scenario.told)]


def adding_facts(catalog: Catalog, truth: Situation) -> list[str]:
    """The dangers that call for an addition to the keyword. The wizard may not ask for them."""
    solution = solve(catalog, truth)
    if solution is None or not solution.chain.added:
        return []
    dangers = [danger.fact for danger in vocabulary().dangers if danger.fact in truth.values]
    without = {fact: solve(catalog, situation_of(_forgetting(truth, fact))) for fact in dangers}
    return [fact for fact, other in without.items() if other and other.chain.added != solution.chain.added]


def turning_point(catalog: Catalog, conversation: Conversation, judgement: Judgement) -> TurningPoint | None:
    """For a first alarm that was not correct."""
    scenario, alarm = conversation.scenario, conversation.alarms[0]
    truth, heard = scenario.situation, conversation.heard()
    entered = understand(alarm.call).situation
    deciding, path = deciding_facts(catalog, truth), wizard_path(catalog, truth)
    expected = _keyword(catalog, truth.values)

    wrong_kind = judgement.verdict == "wrong" and not judgement.alike

    def mends(fact: str) -> bool:
        mended = entered.assuming(Finding(fact, truth.values[fact], "answer")).values
        return _keyword(catalog, mended) == expected != _keyword(catalog, entered.values)

    def suspicion(fact: str) -> tuple[bool, ...]:
        # A harmless truth decides too: "niemand in Gefahr" is what rules the larger keyword out.
        choices: Sequence[Value] = [*vocabulary().facts[fact].choices] or _SOME_COUNTS
        explains = any(
            _keyword(catalog, {**truth.values, fact: value}) == alarm.chain.id for value in choices
        )
        # Some other kind explains nearly any keyword, but only a wrong kind was a mistake about it.
        explains = (explains or deciding.get(fact) == alarm.chain.id) and (fact != "kind" or wrong_kind)
        about_lives = judgement.life_missed and not wrong_kind and fact in _ABOUT_LIVES and fact in deciding
        return mends(fact), about_lives, explains, fact in deciding and fact not in heard, fact in deciding

    candidates = [fact for fact in truth.values if fact in path or fact in deciding]
    fact = max(candidates if wrong_kind else reversed(candidates), key=suspicion, default=None)
    if fact is None or not any(suspicion(fact)):
        return None
    if fact not in heard:
        remark = "Diese Frage haben Sie nicht gestellt."
    elif fact in entered.values and entered.values[fact] != truth.values[fact]:
        remark = f"Eingetragen war „{entered.findings[fact].chip}“."
    else:
        remark = "Das war gesagt worden, ging aber nicht in das Stichwort ein."
    correction = scenario.correction
    answer = correction.says if correction and correction.fact == fact else reply(scenario, fact)
    return TurningPoint(question_text(fact, truth.values), answer, remark)


def _forgetting(truth: Situation, fact: str) -> Mapping[str, Value]:
    """Without the fact, its branch, and what only it implies."""
    kept = (
        found
        for found in truth.findings.values()
        if found.fact != fact
        and fact not in dict(vocabulary().ancestors(found.fact))
        and (
            found.origin != "implied"
            or found.fact in dict(vocabulary().ancestors(fact))
            or found.fact == "kind"
        )
    )
    return situation_from(kept).values


def _keyword(catalog: Catalog, facts: Mapping[str, Value]) -> str | None:
    rule = table_of(catalog).decide(facts)
    return rule.then if rule else None
