"""The content of the paper fallback: keywords with chains, an index of terms, and the decision tree."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from core.authoring.editing.rule_text import by_fact, clauses_text, outcome_text, warning_text
from core.catalog.model import Catalog
from core.catalog.rules import PROPOSED
from core.decision.table import Table, table_of
from core.situation.clauses import UNKNOWN, Clause, Value, holds
from core.situation.facts import Fact, vocabulary
from core.situation.model import Finding, situation_from
from core.text import fold

OTHERWISE = "sonst"
UNCONFIRMED = "(unbestätigt)"
_MANY = 10**10
_LONGEST_LIST = 14  # a longer one is split by a further question


@dataclass(frozen=True)
class Branch:
    """Either a question with a branch for each answer, or lines of which the first that holds decides."""

    answer: str
    question: str = ""
    branches: tuple["Branch", ...] = ()
    lines: tuple[tuple[str, str, str], ...] = ()  # if, keyword, warning


def term_index(catalog: Catalog) -> dict[str, list[tuple[str, str]]]:
    """By first letter, each title and example term with its keywords. Umlauts sort as in a dictionary."""
    keywords: dict[str, dict[str, None]] = defaultdict(dict)
    for entry in catalog.entries.values():
        # Composed titles ("…, Großeinsatz Stufe 3") would bury the terms that callers use.
        titled = entry.kind == "keyword" and len(entry.title) <= 60 and not entry.title.endswith(" u. a.")
        for term in (*[entry.title] * titled, *entry.examples):
            keywords[term][entry.id] = None
    letters: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for term in sorted(filter(None, keywords), key=_sort_key):
        first = _sort_key(term)[:1].upper()
        letters[first if first.isalpha() else "0–9"].append((term, "; ".join(keywords[term])))
    return letters


def decision_tree(catalog: Catalog) -> Branch:
    """The wizard's own tree runs to thousands of leaves. This one asks the branching questions only."""
    return _branch(table_of(catalog), "", {})


def _branch(table: Table, answer: str, given: Mapping[str, Value]) -> Branch:
    lines = tuple(_lines(table, given))
    fact = _branching_fact(given)
    if fact is None or not lines or (given and len(lines) <= _LONGEST_LIST):
        return Branch(answer, lines=lines)
    answers = {value: choice.text for value, choice in fact.choices.items()} | {UNKNOWN: "Unbekannt"}
    alike: dict[Branch, list[str]] = defaultdict(list)
    for value, text in answers.items():
        alike[_branch(table, "", {**given, fact.id: value})].append(text)
    branches = (Branch(" / ".join(texts), it.question, it.branches, it.lines) for it, texts in alike.items())
    return Branch(answer, fact.question, tuple(branches))


def _branching_fact(given: Mapping[str, Value]) -> Fact | None:
    """First the kind, then the first question of that kind."""
    facts = vocabulary().facts
    if len(given) != 1:
        return None if given else facts["kind"]
    return next((fact for fact in facts.values() if fact.ask_when and holds(fact.ask_when, given)), None)


def _lines(table: Table, given: Mapping[str, Value]) -> Iterator[tuple[str, str, str]]:
    known = situation_from(Finding(fact, value) for fact, value in given.items()).values
    rows = table.everything
    for fact, tested in table.testing.items():
        if fact in known:
            rows &= table.passing(fact, known[fact])
        elif any(known.get(parent, value) != value for parent, value in vocabulary().ancestors(fact)):
            rows &= ~tested
    seen: list[Mapping[str, Clause]] = []
    for row in (row for row in range(len(table.rules)) if rows >> row & 1):
        rule, rest = table.rules[row], by_fact(it for it in table.clauses[row] if it.fact not in known)
        if any(_covers(above, rest) for above in seen):
            continue
        warning = f"{UNCONFIRMED * (rule.origin == PROPOSED)} {warning_text(rule)}".strip()
        yield clauses_text(rest.values()) if rest else OTHERWISE, outcome_text(rule), warning
        seen.append(rest)


def _covers(above: Mapping[str, Clause], below: Mapping[str, Clause]) -> bool:
    """Whether a line above holds wherever the one below does, which then need not be printed."""
    return above.keys() <= below.keys() and all(
        all(map(clause.accepts, below[fact].values or (below[fact].low, below[fact].high or _MANY)))
        for fact, clause in above.items()
    )


def _sort_key(term: str) -> str:
    return fold(term.replace("ue", "u\0e").replace("ae", "a\0e")).replace("\0", "").lstrip("(„\"' <>")
