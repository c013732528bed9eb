"""Which questions a scenario turns on."""

from collections.abc import Mapping

from core.catalog.model import Catalog
from core.decision.table import table_of
from core.decision.wizard import next_question
from core.situation.clauses import UNKNOWN, Value
from core.situation.facts import vocabulary
from core.situation.model import Finding, Situation, situation_from
from core.training.scenarios.model import Scenario, situation_of
from core.training.scenarios.solution import solve

# Asked for even where the answer turns out to be harmless.
ABOUT_LIVES = ("condition", "trapped", "danger", "injured")


def wizard_path(catalog: Catalog, truth: Situation) -> list[str]:
    """The questions that the wizard asks when each gets its true answer."""
    findings: list[Finding] = []
    while question := next_question(table_of(catalog), situation_from(findings)):
        findings.append(Finding(question.id, truth.values.get(question.id, UNKNOWN), "answer"))
    return [finding.fact for finding in findings]


def deciding_facts(catalog: Catalog, truth: Situation) -> dict[str, str | None]:
    """Each fact without which the rules give another keyword, and that keyword."""
    expected = keyword_for(catalog, truth.values)
    without = {fact: keyword_for(catalog, _forgetting(truth, fact)) for fact in truth.values}
    return {fact: keyword for fact, keyword in without.items() if keyword != expected}


def vital_topics(catalog: Catalog, scenario: Scenario) -> list[str]:
    truth = scenario.situation
    deciding = deciding_facts(catalog, truth)
    # No instructor has a relative asked how many are ill.
    is_one_patient = truth.values["kind"] == "medical" and truth.values.get("injured", 1) == 1
    lives = set(ABOUT_LIVES) - ({"injured"} if is_one_patient else set())
    facts = [fact for fact in wizard_path(catalog, truth) if fact in deciding or fact in lives]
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


def keyword_for(catalog: Catalog, facts: Mapping[str, Value]) -> str | None:
    rule = table_of(catalog).decide(facts)
    return rule.then if rule else None
