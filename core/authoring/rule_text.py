"""Rules in German words, and as the rows of a form."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.catalog.model import Catalog, Rule
from core.errors import UserError
from core.situation.clauses import Clause, parse_clauses
from core.situation.facts import vocabulary

ALWAYS = "immer"


@dataclass(frozen=True)
class Test:
    """One line of a rule's form. `written` keeps a reference to a setting while the line is unchanged."""

    clause: Clause
    written: str = ""


def tests_of(catalog: Catalog, when: str) -> list[Test]:
    return [Test(parse_clauses(part, catalog.figures)[0], part) for part in when.split()]


def when_of(tests: Iterable[Test]) -> str:
    return " ".join(test.written or _written(test.clause) for test in tests)


def fact_name(fact_id: str) -> str:
    """Labels repeat from branch to branch, so the branch is part of the name."""
    facts = vocabulary().facts
    above = vocabulary().ancestors(fact_id)
    branch = facts["kind"].chip(above[-1][1]) if above and above[-1][0] == "kind" else ""
    return f"{branch}: {facts[fact_id].label}" if branch else facts[fact_id].label


def clause_text(clause: Clause) -> str:
    fact = vocabulary().facts[clause.fact]
    if not clause.values:
        return fact.chip(clause.low, (clause.low, clause.high))
    text = " oder ".join(fact.chip(value) for value in clause.values)
    # "droht" or "klein" says little without its question.
    return f"{fact.label}: {text}" if text[0].islower() and " " not in text else text


def clauses_text(clauses: Iterable[Clause]) -> str:
    return " + ".join(map(clause_text, clauses)) or ALWAYS


def when_text(catalog: Catalog, when: str) -> str:
    return clauses_text(parse_clauses(when, catalog.figures))


def outcome_text(rule: Rule) -> str:
    return " + ".join((rule.then, *rule.add))


def warning_text(rule: Rule) -> str:
    lacking = [danger.text for danger in vocabulary().dangers if danger.fact in rule.lacks]
    return " ".join(filter(None, (rule.gap, f"Nicht abgedeckt: {', '.join(lacking)}." * bool(lacking))))


def _written(clause: Clause) -> str:
    fact = vocabulary().facts[clause.fact]
    if clause.values:
        return f"{fact.id}={'|'.join(clause.values)}"
    if fact.choices:
        raise UserError(f"Wählen Sie zu „{fact.label}“ mindestens eine Antwort.")
    if clause.high is not None and clause.high < clause.low:
        raise UserError(f"„{fact.label}“: Die Obergrenze liegt unter der Untergrenze.")
    return f"{fact.id}>={clause.low}" + ("" if clause.high is None else f" {fact.id}<={clause.high}")
