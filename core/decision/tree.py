"""The wizard's whole tree, walked breadth first."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from core.catalog.model import Catalog, Rule
from core.decision.table import table_of
from core.decision.wizard import Question, answer_finding, next_question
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


def walk(catalog: Catalog) -> Iterator[Node]:
    waiting = deque([node_at(catalog)])
    while waiting:
        node = waiting.popleft()
        yield node
        waiting += children(catalog, node)


def shortest_ways(catalog: Catalog) -> dict[str, Node]:
    """For each keyword that the wizard can reach, in catalog order, the first node that proposes it."""
    wanted = {rule.then for rule in catalog.rules}
    found: dict[str, Node] = {}
    for node in walk(catalog):
        if node.rule:
            found.setdefault(node.rule.then, node)
        if len(found) == len(wanted):
            break
    return {entry_id: found[entry_id] for entry_id in catalog.entries if entry_id in found}
