"""Finds the most urgent open fact whose answer can still change the table's result.

A fact matters if some answer to it and "unbekannt" lead to different results under the same later answers.
The search for such answers stops at the first difference, and skips every fact that no remaining row tests.
"""

from collections.abc import Mapping, Set
from functools import cache

from core.decision.table import Table, first_row
from core.situation.clauses import UNKNOWN, Value, holds
from core.situation.facts import vocabulary

# The rows still in the running, and the answers given on the way that later facts depend on.
_State = tuple[int, frozenset[tuple[str, Value]]]


def first_relevant(table: Table, values: Mapping[str, Value], open_facts: Set[str]) -> str | None:
    """`values` holds what is known, with the guesses for those `open_facts` that have one."""
    search = _Search(table, values, [fact for fact in vocabulary().facts if fact in open_facts])
    state = search.start
    for position, fact in enumerate(search.order):
        unanswered = search.step(position, state, UNKNOWN)
        # Confirming a guess rarely changes anything, and proving that takes the whole search: it goes last.
        answers = sorted(search.answers(fact), key=lambda value: value == values.get(fact))
        if search.may_ask(position, state) and any(
            search.differ(position + 1, search.step(position, state, value), unanswered) for value in answers
        ):
            return fact
        state = unanswered
    return None


@cache
def _steering_facts() -> frozenset[str]:
    """Facts that decide whether a later question is asked."""
    return frozenset(clause.fact for fact in vocabulary().facts.values() for clause in fact.ask_when)


class _Search:
    def __init__(self, table: Table, values: Mapping[str, Value], open_facts: list[str]) -> None:
        self.table, self.values = table, values
        rows = table.everything
        for fact in table.testing.keys() - set(open_facts):
            rows &= table.passing(fact, values.get(fact))
        # A question matters to the rows that test it, and to those of the questions it opens.
        self.concerns = {fact: table.testing.get(fact, 0) & rows for fact in open_facts}
        for fact in reversed(open_facts):
            for clause in vocabulary().facts[fact].ask_when:
                if clause.fact in self.concerns:
                    self.concerns[clause.fact] |= self.concerns[fact]
        self.order = [fact for fact in open_facts if self.concerns[fact]]
        self.waiting = [0] * (len(self.order) + 1)  # the rows that test a fact at or after each position
        for position in reversed(range(len(self.order))):
            self.waiting[position] = self.waiting[position + 1] | table.testing.get(self.order[position], 0)
        self.start: _State = (self._cut(0, rows), frozenset())
        self._same: set[tuple[int, _State, _State]] = set()

    def answers(self, fact: str) -> list[Value]:
        return [*vocabulary().facts[fact].choices] or [low for low, _ in self.table.bands[fact]]

    def may_ask(self, position: int, state: _State) -> bool:
        fact, (rows, given) = self.order[position], state
        if not rows & self.concerns[fact]:
            return False
        answered = dict(given)
        return fact not in answered and holds(vocabulary().facts[fact].ask_when, {**self.values, **answered})

    def step(self, position: int, state: _State, answer: Value) -> _State:
        fact, (rows, given) = self.order[position], state
        if answer == UNKNOWN or not self.may_ask(position, state):
            value = dict(given).get(fact, self.values.get(fact, UNKNOWN))
        else:
            value = answer
            implied = (rule for rule in vocabulary().implications if rule.when.fact == fact)
            given |= {(rule.fact, rule.value) for rule in implied if rule.when.accepts(value)}
            if fact in _steering_facts():
                given |= {(fact, value)}
        return self._cut(position + 1, rows & self.table.passing(fact, value)), given

    def differ(self, position: int, one: _State, other: _State) -> bool:
        rows = one[0] | other[0]
        if one == other or not rows or (position, one, other) in self._same:
            return False
        if position == len(self.order):
            return not (one[0] and other[0]) or bool(rows & ~self.table.alike(first_row(rows)))
        settled = one[0] & ~self.waiting[position] and other[0] & ~self.waiting[position]
        if settled and not rows & ~self.table.alike(first_row(rows)):
            return False
        asked = self.may_ask(position, one) or self.may_ask(position, other)
        for value in (UNKNOWN, *self.answers(self.order[position])) if asked else (UNKNOWN,):
            if self.differ(position + 1, self.step(position, one, value), self.step(position, other, value)):
                return True
        self._same.add((position, one, other))
        return False

    def _cut(self, position: int, rows: int) -> int:
        """Rows below one that holds for certain can no longer win."""
        certain = rows & ~self.waiting[position]
        return rows & (((certain & -certain) << 1) - 1) if certain else rows
