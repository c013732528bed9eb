"""Writes the rule for a case that a planner has settled. Other cases change only as follows from it."""

from collections.abc import Iterator
from dataclasses import replace

from core.authoring.deriving.choosing import Choice, Chooser
from core.authoring.deriving.circumstances import DANGER, Case, case_of, least_case
from core.authoring.deriving.claims import Claim
from core.authoring.deriving.derive import Derivation, rule_for, without_dead_proposals
from core.authoring.deriving.scenes import Scene, least_values, of_kind, wider
from core.authoring.reviewing.self_test import Probe, everyday
from core.catalog.model import Catalog
from core.catalog.rules import PROPOSED, Rule
from core.decision.table import Table, table_of
from core.errors import UserError
from core.situation.clauses import Clause, Clauses, holds

_MANY_HURT = Clause("injured", low=3)
_SETTLED = -1.0  # a planner's word goes before whatever the list says of the same case


def settled(catalog: Catalog, derivation: Derivation, probe: Probe, keyword: str) -> Catalog:
    entry, before = catalog.entry(keyword), table_of(catalog)
    if not entry.initial:
        raise UserError(f"„{entry.id}“ ist nicht als Erstalarm erlaubt.")
    if probe.case.is_live and entry.id in derivation.errands:
        raise UserError(
            f"„{entry.id}“ steht laut Liste nur für Fälle ohne Notfall, hier aber brennt es oder ist "
            "jemand in Gefahr. Soll es trotzdem gelten, legen Sie die Regel unter „Regeln“ an."
        )
    row, case = before.deciding(probe.values), settled_case(catalog, probe)
    # To be chosen for a fire with people in danger does not make a keyword one for that: its warning stays.
    heeds = (before.provided_for(entry.id) - {"injured"}) | ({"danger"} if case.scene.grave else set())
    choice = Choice(
        entry.id,
        "",
        heeds,
        () if row is None else tuple(it for it in before.rules[row].add if it != entry.id),
    )
    rule = replace(rule_for(case.tests, choice), origin="")
    table = _with_row(before, row, rule)
    if row is None or before.rules[row].then != entry.id:
        claim = Claim(entry.id, case.scene, case.clauses, case.level, _SETTLED)
        table = _mended(table, before, rule, case, derivation.chooser.with_claim(catalog, claim))
    for tests in _unseen(case):
        values = least_values(tests)
        taken, old = next(table.matching(values), None), before.decide(values)
        if taken is not None and table.rules[taken] == rule and (old is None or old.origin == PROPOSED):
            table = _with_row(table, taken, rule_for(tests, choice), unless=rule)
    return without_dead_proposals(table.catalog, case.scene.kind)


def without_keyword(catalog: Catalog, probe: Probe) -> Catalog:
    """Says that the case has no keyword. What the planner has not seen keeps the keyword that it had."""
    before, case = table_of(catalog), settled_case(catalog, probe)
    rule = Rule(rule_for(case.tests, Choice("", "", frozenset())).when, "")
    table = _with_row(before, before.deciding(probe.values), rule)
    for tests in _unseen(case):
        values = least_values(tests)
        taken, old = table.deciding(values), before.decide(values)
        if old and taken is not None and table.rules[taken] == rule and not holds(tests, probe.values):
            kept = rule_for(tests, Choice(old.then, old.gap, before.provided_for(old.then) - {"injured"}))
            table = _with_row(table, taken, replace(kept, add=old.add, origin=old.origin), unless=rule)
    return without_dead_proposals(table.catalog, case.scene.kind)


def settled_case(catalog: Catalog, probe: Probe) -> Case:
    """What the rule will be about. It keeps the distinctions of the row that decides so far."""
    table = table_of(catalog)
    row = table.deciding(probe.values)
    return probe.case if probe.owners or row is None else case_of(probe.values, table.clauses[row])


def _mended(table: Table, before: Table, settled: Rule, own: Case, chooser: Chooser) -> Table:
    """The new row takes narrower cases too, and a danger must still not lead to less than the plain case."""
    new = {settled}
    for case in (case for scene in _within(own.scene) for case in chooser.cases(scene)):
        tests, choice = _tests(own, case), chooser.choice(case)
        row = next(table.matching(least_values(tests)), None)
        if row is None or choice is None or table.rules[row].then == choice.keyword:
            continue
        rule, old = table.rules[row], before.decide(least_values(tests))
        wanted = rule_for(tests, choice)
        is_graver = case.scene is own.scene and DANGER in case.clauses and rule.origin == PROPOSED
        if rule in new and old and old.origin != PROPOSED and case.scene is not own.scene:
            wanted = replace(old, when=wanted.when)
        if rule in new or (is_graver and chooser.size(rule.then) < chooser.size(settled.then)):
            table = _with_row(table, row, wanted, unless=settled)
            new.add(wanted)
    return table


def _unseen(own: Case) -> Iterator[Clauses]:
    """To settle "Gebäude" is not to have seen the hospital, nor the same case with lives at stake."""
    others = (probe.case.clauses for probe in everyday() if probe.case.scene is own.scene)
    for clauses in (*others, (DANGER,), (_MANY_HURT,)):
        yield least_case(own.scene, (*own.clauses, *clauses)).tests
    for scene in _within(own.scene)[1:]:
        yield _tests(own, least_case(scene, own.clauses))


def _within(scene: Scene) -> list[Scene]:
    """The scene and those under it, the widest first."""
    return [other for other in reversed(of_kind(scene.kind)) if scene in wider(other)]


def _tests(own: Case, narrower: Case) -> Clauses:
    """The cellar of a dwelling, and not any cellar."""
    needed = (clause for clause in own.scene.clauses if clause.fact not in narrower.stated)
    return *needed, *narrower.tests


def _with_row(table: Table, row: int | None, rule: Rule, unless: Rule | None = None) -> Table:
    """Above the row that decides so far, or in its place if it tests the same and is not `unless`."""
    rules = table.rules
    at = len(rules) if row is None else row
    is_same = row is not None and set(table.clauses[row]) == set(table.parse(rule.when))
    if is_same and rules[at] == unless:
        return table
    return Table(replace(table.catalog, rules=(*rules[:at], rule, *rules[at + is_same :])))
