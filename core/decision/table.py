"""A catalog's rules, prepared for quick evaluation. A set of rules is an int with one bit for each row."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property, lru_cache, reduce
from itertools import islice, product
from operator import or_
from typing import NamedTuple

from core.catalog.model import Catalog
from core.catalog.revised import differing
from core.catalog.rules import Rule
from core.situation.clauses import Clause, Clauses, Value, holds, parse_clauses, parse_ways
from core.situation.facts import vocabulary
from core.situation.model import Finding, situation_from

Band = tuple[int, int | None]
_MAX_CASES = 16
_NEAR_ROWS = 40


class _Prepared(NamedTuple):
    settings: object  # which a rule may name
    rules: tuple[Rule, ...]
    clauses: list[Clauses]
    rows: dict[Clause, int]


_NONE = _Prepared(None, (), [], {})
_last = [_NONE]


class Table:
    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self.rules = catalog.rules
        self.clauses, by_clause = self._prepared()
        self.everything = (1 << len(self.rules)) - 1
        self.testing: dict[str, int] = defaultdict(int)  # fact → the rows that test it
        self._rows: dict[str, dict[Clause, int]] = defaultdict(dict)
        for clause, rows in by_clause.items():
            self.testing[clause.fact] |= rows
            self._rows[clause.fact][clause] = rows
        self.passing = lru_cache(maxsize=4096)(self._passing)
        self._testing_only = lru_cache(maxsize=512)(self._rows_within)
        self._holding = lru_cache(maxsize=512)(self._rows_for)
        self.provided_for = lru_cache(maxsize=1024)(self._provided_for)

    def _prepared(self) -> tuple[list[Clauses], dict[Clause, int]]:
        """Each row's tests, and the rows of each test. An edit leaves most as they were in the last table."""
        settings = self.catalog.settings, self.catalog.local
        last = _last[0] if _last[0].settings == settings else _NONE
        start, end = differing(last.rules, self.rules)
        was, stop, head = len(last.rules) - end, len(self.rules) - end, (1 << start) - 1
        moved = ((clause, rows & head | rows >> was << stop) for clause, rows in last.rows.items())
        by_clause = {clause: rows for clause, rows in moved if rows}
        new = [self.parse(rule.when) for rule in self.rules[start:stop]]
        for row, clauses in enumerate(new, start):
            for clause in clauses:
                by_clause[clause] = by_clause.get(clause, 0) | 1 << row
        _last[0] = made = _Prepared(
            settings, self.rules, last.clauses[:start] + new + last.clauses[was:], by_clause
        )
        return made.clauses, made.rows

    def parse(self, when: str) -> Clauses:
        """The figures are worked out from all entries, so only a rule that names one asks for them."""
        return parse_clauses(when, self.catalog.figures) if "$" in when else _plain_clauses(when)

    def matching(self, values: Mapping[str, Value]) -> Iterator[int]:
        """The rows that hold, best first. They end at one that says that the case has no keyword."""
        rows = self._holding(tuple(values.items()))
        while rows and self.rules[row := first_row(rows)].then:
            yield row
            rows &= rows - 1

    def deciding(self, values: Mapping[str, Value]) -> int | None:
        """The first row that holds, with or without a keyword."""
        rows = self._holding(tuple(values.items()))
        return first_row(rows) if rows else None

    def declines(self, values: Mapping[str, Value]) -> bool:
        """Whether a rule says that this case has no keyword."""
        row = self.deciding(values)
        return row is not None and not self.rules[row].then

    def _rows_for(self, facts: tuple[tuple[str, Value], ...]) -> int:
        rows = self._testing_only(frozenset(dict(facts)))
        for fact, value in facts:
            rows &= self.passing(fact, value)
        return rows

    def _rows_within(self, facts: frozenset[str]) -> int:
        """The rows that test no other fact, since one that is not known passes no test."""
        return self.everything & ~reduce(or_, map(self.testing.__getitem__, self._rows.keys() - facts), 0)

    def nearly(self, values: Mapping[str, Value], row: int, kept: Collection[str]) -> list[int]:
        """The rows that would hold if one fact outside `kept` were otherwise, nearest to `row` first."""
        passing, failed_once = self.everything, 0
        for fact in self._rows:
            rows = self.passing(fact, values.get(fact))
            failed_once = (failed_once & rows) | (0 if fact in kept else passing & ~rows)
            passing &= rows
        window = range(max(row - _NEAR_ROWS, 0), min(row + _NEAR_ROWS, len(self.rules)))
        near = (at for at in window if failed_once >> at & 1 and self.rules[at].then)
        return sorted(near, key=lambda at: abs(at - row))

    def decide(self, values: Mapping[str, Value]) -> Rule | None:
        rows = self._holding(tuple(values.items()))
        return rule if rows and (rule := self.rules[first_row(rows)]).then else None

    def alike(self, row: int) -> int:
        """The rows with the same result as this one."""
        return self._alike[_outcome(self.rules[row])]

    @cached_property
    def _alike(self) -> Mapping[tuple[object, ...], int]:
        found: dict[tuple[object, ...], int] = defaultdict(int)
        for row, rule in enumerate(self.rules):
            found[_outcome(rule)] |= 1 << row
        return found

    def active_conditions(self, values: Mapping[str, Value]) -> set[str]:
        return {key for key, ways in self.presets.items() if any(holds(way, values) for way in ways)}

    @cached_property
    def presets(self) -> Mapping[str, tuple[Clauses, ...]]:
        """For each condition, the ways in which a Situation switches it on."""
        return {
            key: parse_ways(condition.when, self.catalog.figures)
            for key, condition in self.catalog.conditions.items()
        }

    @cached_property
    def bands(self) -> Mapping[str, list[Band]]:
        """For each number, the ranges that this catalog tells apart."""
        clauses = [clause for rows in self._rows.values() for clause in rows]
        clauses += [clause for ways in self.presets.values() for way in ways for clause in way]
        clauses += [clause for remedy in self.catalog.remedies for clause in self.parse(remedy.when)]
        starts: dict[str, set[int]] = {fact.id: {0} for fact in vocabulary().facts.values() if fact.count}
        for clause in clauses:
            if not clause.values:
                starts[clause.fact] |= {clause.low, 0 if clause.high is None else clause.high + 1}
        return {fact: _bands(sorted(numbers)) for fact, numbers in starts.items()}

    def cases_of(self, keyword: str) -> list[Mapping[str, Value]]:
        """The least that is known where a rule sends this keyword."""
        rows = (
            clauses for rule, clauses in zip(self.rules, self.clauses, strict=True) if rule.then == keyword
        )
        return [case for clauses in rows for case in islice(_least_cases(clauses), _MAX_CASES)]

    def _provided_for(self, keyword: str) -> frozenset[str]:
        """The dangers that some rule sends this keyword for. A row that can never win does not count."""
        found: set[str] = set()
        for row, (rule, clauses) in enumerate(zip(self.rules, self.clauses, strict=True)):
            if rule.then == keyword:
                cases = list(islice(_least_cases(clauses), _MAX_CASES))
                winning = [case for case in cases if next(self.matching(case), None) == row]
                tested = {
                    danger.fact
                    for danger in vocabulary().dangers
                    if winning and all(holds((danger.when,), case) for case in cases)
                }
                found |= (tested | set(rule.covers)) - set(rule.lacks)
        return frozenset(found)

    def _passing(self, fact: str, value: Value | None) -> int:
        """The rows that this value does not rule out."""
        rows = self.everything
        for clause, tested in self._rows.get(fact, {}).items():
            if not clause.accepts(value):
                rows &= ~tested
        return rows


_plain_clauses = lru_cache(maxsize=8192)(parse_clauses)  # an edit leaves most rules as they are
_table_of = lru_cache(maxsize=16)(Table)


def table_of(catalog: Catalog) -> Table:
    return _table_of(catalog.bare)


def first_row(rows: int) -> int:
    return (rows & -rows).bit_length() - 1


def _outcome(rule: Rule) -> tuple[object, ...]:
    return rule.then, rule.gap, rule.lacks, rule.add


def _bands(starts: list[int]) -> list[Band]:
    return [(low, above and above - 1) for low, above in zip(starts, [*starts[1:], None], strict=True)]


def _least_cases(clauses: Clauses) -> Iterator[Mapping[str, Value]]:
    """The Situations in which the clauses hold and nothing else is known."""
    options = [
        [Finding(clause.fact, value) for value in clause.values] or [Finding(clause.fact, clause.low)]
        for clause in reversed(clauses)
    ]
    return (situation_from(findings).values for findings in product(*options))
