"""The wizard's whole tree, walked breadth first."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from core.catalog.model import Catalog
from core.catalog.rules import Rule
from core.decision.table import Table, table_of
from core.decision.wizard import Question, answer_finding, next_question
from core.situation.clauses import UNKNOWN, Value
from core.situation.facts import vocabulary
from core.situation.model import Finding, Situation, situation_from


@dataclass(frozen=True)
class Node:
    answers: tuple[tuple[str, str], ...]  # question and answer, from the first question on
    situation: Situation
    rule: Rule | None
    table: Table = field(repr=False)

    @cached_property
    def question(self) -> Question | None:
        """Found on first use: it is the dear part, and a search leaves most nodes unopened."""
        return next_question(self.table, self.situation)


def node_at(catalog: Catalog, answers: tuple[tuple[str, str], ...] = ()) -> Node:
    table = table_of(catalog)
    findings: list[Finding] = [answer_finding(*answer) for answer in answers]
    situation = situation_from(findings)
    return Node(answers, situation, table.decide(situation.values), table)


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
    rows = table.everything
    for fact, _ in node.answers:
        rows &= _rows_left(table, fact, node.situation.values.get(fact))
    return rows


@lru_cache(maxsize=1024)
def _rows_left(table: Table, answered: str, answer: Value | None) -> int:
    if answer == UNKNOWN and any(rule.fact == answered for rule in vocabulary().implications):
        return table.everything
    rows = table.passing(answered, answer)
    for fact, tested in table.testing.items():
        if any(parent == answered and value != answer for parent, value in vocabulary().ancestors(fact)):
            rows &= ~tested
    return rows
