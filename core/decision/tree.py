"""The wizard's whole tree, walked breadth first."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from core.catalog.model import Catalog, Rule
from core.decision.table import Table, table_of
from core.decision.wizard import Question, answer_finding, next_question
from core.situation.clauses import UNKNOWN
from core.situation.facts import vocabulary
from core.situation.model import Finding, Situation, situation_from


@dataclass(frozen=True)
class Node:
    answers: tuple[tuple[str, str], ...]  # question and answer, from the first question on
    situation: Situation
    rule: Rule | None
    question: Question | None


def node_at(catalog: Catalog, answers: tuple[tuple[str, str], ...] = ()) -> Node:
    table = table_of(catalog)
    findings: list[Finding] = [answer_finding(*answer) for answer in answers]
    situation = situation_from(findings)
    return Node(answers, situation, table.decide(situation.values), next_question(table, situation))


def children(catalog: Catalog, node: Node) -> list[Node]:
    if node.question is None:
        return []
    return [
        node_at(catalog, (*node.answers, (node.question.id, option.id))) for option in node.question.options
    ]


def walk(catalog: Catalog, opens: Callable[[Node], bool] = lambda _: True) -> Iterator[Node]:
    waiting = deque([node_at(catalog)])
    while waiting:
        node = waiting.popleft()
        yield node
        if opens(node):
            waiting += children(catalog, node)


def shortest_ways(catalog: Catalog) -> dict[str, Node]:
    """For each keyword that the wizard can reach, in catalog order, the first node that proposes it."""
    table = table_of(catalog)
    rows_of: dict[str, int] = defaultdict(int)
    for row, rule in enumerate(catalog.rules):
        rows_of[rule.then] |= 1 << row
    wanted = table.everything
    found: dict[str, Node] = {}

    def promises_more(node: Node) -> bool:
        return bool(wanted & _possible_rows(table, node))

    for node in walk(catalog, promises_more):
        if node.rule:
            found.setdefault(node.rule.then, node)
            wanted &= ~rows_of[node.rule.then]
        if not wanted:
            break
    return {entry_id: found[entry_id] for entry_id in catalog.entries if entry_id in found}


def _possible_rows(table: Table, node: Node) -> int:
    """The rows that no answer so far rules out. Only "unbekannt" can give way to what a later one implies."""
    implied = {rule.fact for rule in vocabulary().implications}
    given = {fact: node.situation.values.get(fact) for fact, _ in node.answers}
    given = {fact: value for fact, value in given.items() if value != UNKNOWN or fact not in implied}
    rows = table.everything
    for fact, tested in table.testing.items():
        if fact in given:
            rows &= table.passing(fact, given[fact])
        elif any(given.get(parent, value) != value for parent, value in vocabulary().ancestors(fact)):
            rows &= ~tested
    return rows
