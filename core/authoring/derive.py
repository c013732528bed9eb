"""Proposes rules: reads each keyword's title and examples as if they were reports."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from core.authoring.phrase_facts import Facts, Reading, readings_of
from core.authoring.progress import Progress, counted, silent
from core.authoring.witnesses import live_rows
from core.catalog.model import Catalog, Rule
from core.chain.model import FORMATIONS
from core.chain.resolve import resolve
from core.decision.table import Table
from core.situation.facts import vocabulary

BY_ANALOGY = "Die Liste nennt dafür kein eigenes Stichwort; dies ist das ähnlichste. Bitte prüfen."
_COUNTS = ("injured", "trapped", "persons")
_DANGERS = (*_COUNTS, "danger", "hazmat")


@dataclass(frozen=True)
class _Row:
    facts: Facts
    keyword: str
    gap: str = ""
    lacks: tuple[str, ...] = ()


def derived_rules(catalog: Catalog, progress: Progress = silent) -> tuple[Rule, ...]:
    """A whole table, the more dangerous and the more specific rows first."""
    entries = [entry for entry in catalog.entries.values() if entry.initial]
    claims: dict[Facts, list[tuple[Reading, str]]] = defaultdict(list)
    for entry in counted(entries, progress):
        for reading in readings_of(entry):
            claims[reading.facts].append((reading, entry.id))
    sizes = _Sizes(catalog)
    rows = [_Row(facts, _best(rivals, sizes)) for facts, rivals in claims.items()]
    rows += _by_analogy(rows)
    rows += _guards(rows, sizes)
    rows.sort(key=lambda row: _precedence(row, sizes), reverse=True)
    rules = tuple(Rule(_when(row.facts), row.keyword, row.gap, lacks=row.lacks) for row in rows)
    return tuple(rules[row] for row in live_rows(replace(catalog, rules=rules)))


def with_rules_for(catalog: Catalog, entry_ids: Collection[str]) -> Catalog:
    """Adds rules for these keywords, each above the first row that would otherwise take its cases.

    Facts that a row already tests exactly stay with that row.
    """
    rules = list(catalog.rules)
    for entry_id in entry_ids:
        entry = catalog.entries[entry_id]
        for reading in readings_of(entry) if entry.initial else ():
            table = Table(replace(catalog, rules=tuple(rules)))
            row = next(table.matching(dict(reading.facts)), len(rules))
            tested = {clause.fact for clause in table.clauses[row]} if row < len(rules) else set()
            if row == len(rules) or (rules[row].then != entry_id and _leaves(reading.facts) - tested):
                rules.insert(row, Rule(_when(reading.facts), entry_id))
    return replace(catalog, rules=tuple(rules))


class _Sizes(dict[str, int]):
    """How much each keyword sends, to compare one with another."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog

    def __missing__(self, entry_id: str) -> int:
        items = resolve(self._catalog, entry_id).items
        self[entry_id] = sum(FORMATIONS.get(it.resource, 1) * it.min for it in items if it.status == "alarm")
        return self[entry_id]


def _best(rivals: list[tuple[Reading, str]], sizes: Mapping[str, int]) -> str:
    """The keyword whose words say these facts and least else; among equals, the one that says them most."""
    fit = max(reading.fit for reading, _ in rivals)
    votes = Counter(keyword for reading, keyword in rivals if reading.fit == fit)
    most = [keyword for keyword, count in votes.items() if count == max(votes.values())][:20]
    return most[0] if len(most) == 1 else max(most, key=sizes.__getitem__)


def _by_analogy(rows: list[_Row]) -> Iterator[_Row]:
    """A row for each branch that has none, so that a case which the list does not name finds a neighbour."""
    votes: dict[Facts, Counter[str]] = defaultdict(Counter)
    plain = {row.facts for row in rows}
    for row in rows:
        dangers = _dangers(row.facts)
        for branch in _branches(row.facts):
            # A far relative counts less, and one that needs a danger counts only where nothing else does.
            weight = max(10 - 2 * len(row.facts - branch), 1)
            votes[branch][row.keyword] += 1 if dangers else 100 * weight
            if dangers == {("danger", "yes")} and len(branch) == 2:
                votes[branch | dangers][row.keyword] += weight
    for facts, count in votes.items():
        if facts not in plain:
            yield _Row(facts, count.most_common(1)[0][0], BY_ANALOGY)


def _guards(rows: list[_Row], sizes: Mapping[str, int]) -> Iterator[_Row]:
    """A general row for a danger must not replace a larger chain: "Hochhaus" stays, with its warning."""
    taken = {row.facts for row in rows}
    general = [row for row in rows if _dangers(row.facts) == {("danger", "yes")}]
    for row in rows:
        facts = row.facts | {("danger", "yes")}
        if facts not in taken and not _dangers(row.facts):
            above = [other for other in general if other.facts < facts]
            if above and sizes[max(above, key=lambda it: len(it.facts)).keyword] < sizes[row.keyword]:
                yield _Row(facts, row.keyword, row.gap, ("danger",))


def _precedence(row: _Row, sizes: Mapping[str, int]) -> tuple[int, ...]:
    """Rows of one kind stand together. A row always goes before one that tests only part of its facts."""
    facts = dict(row.facts)
    kinds = list(vocabulary().facts["kind"].choices)
    people = max((int(facts.get(fact, 0)) for fact in _COUNTS), default=0)
    return (
        -kinds.index(str(facts["kind"])),
        people if people > 1 else 0,
        facts.get("danger") == "yes",
        facts.get("hazmat") == "yes",
        facts.get("blaze") == "explosion",
        len(facts),
        sum(value for value in facts.values() if isinstance(value, int)),
        not row.gap,
        sizes[row.keyword],
    )


def _dangers(facts: Facts) -> Facts:
    return frozenset(pair for pair in facts if pair[0] in _DANGERS)


def _branches(facts: Facts) -> set[Facts]:
    found = {frozenset(pair for pair in facts if pair[0] == "kind")}
    for pair in facts:
        if above := vocabulary().ancestors(pair[0]):
            found.add(frozenset(above))
    return found


def _leaves(facts: Iterable[tuple[str, object]]) -> set[str]:
    """The facts that the others do not imply."""
    values = dict(facts)
    implied = {parent for fact in values for parent, _ in vocabulary().ancestors(fact)}
    implied |= {
        rule.fact
        for rule in vocabulary().implications
        if isinstance(value := values.get(rule.when.fact), str | int) and rule.when.accepts(value)
    }
    return values.keys() - implied


def _when(facts: Facts) -> str:
    values, stated = dict(facts), _leaves(facts) | {"kind"}
    return " ".join(
        f"{fact}{'>=' if isinstance(values[fact], int) else '='}{values[fact]}"
        for fact in vocabulary().facts
        if fact in stated
    )
