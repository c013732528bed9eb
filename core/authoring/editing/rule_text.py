"""Rules in German words, and what a form needs to change them."""

import re
from collections.abc import Iterable

from core.authoring.deriving.scenes import written
from core.catalog.model import Catalog
from core.catalog.rules import Rule
from core.situation.clauses import Clause, parse_clauses
from core.situation.facts import vocabulary

NO_KEYWORD = "kein Stichwort"
ALWAYS = "immer"


def by_fact(clauses: Iterable[Clause]) -> dict[str, Clause]:
    """One clause for each fact: "ab 3" and "bis 6" are "3 bis 6"."""
    found: dict[str, Clause] = {}
    for clause in clauses:
        old = found.get(clause.fact, clause)
        values = tuple(value for value in old.values if value in clause.values) or old.values
        high = min((end for end in (old.high, clause.high) if end is not None), default=None)
        found[clause.fact] = Clause(clause.fact, values, max(old.low, clause.low), high)
    return found


def with_clause(when: str, fact_id: str, clause: Clause | None) -> str:
    """Replaces or removes what `when` says of one fact. The rest stays as written, settings included."""
    parts = [part for part in when.split() if re.split("[<>=]", part)[0] != fact_id]
    order = list(vocabulary().facts)
    parts += written(clause).split() if clause else ()
    return " ".join(sorted(parts, key=lambda part: order.index(re.split("[<>=]", part)[0])))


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
    return " + ".join(map(clause_text, by_fact(clauses).values())) or ALWAYS


def when_text(catalog: Catalog, when: str) -> str:
    return clauses_text(parse_clauses(when, catalog.figures))


def outcome_text(rule: Rule) -> str:
    return " + ".join((rule.then or NO_KEYWORD, *rule.add))


def warning_text(rule: Rule) -> str:
    lacking = [danger.text for danger in vocabulary().dangers if danger.fact in rule.lacks]
    return " ".join(filter(None, (rule.gap, f"Nicht abgedeckt: {', '.join(lacking)}." * bool(lacking))))
