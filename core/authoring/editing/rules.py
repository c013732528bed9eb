"""Changes to the decision table."""

from collections.abc import Collection
from dataclasses import replace

from core.catalog.model import Catalog
from core.catalog.rules import PROPOSED, Rule
from core.decision.table import Table
from core.decision.witnesses import winners
from core.errors import UserError


def with_rule(catalog: Catalog, position: int, rule: Rule | None, replacing: bool) -> Catalog:
    """Inserts, replaces, or with None removes a rule."""
    rules = catalog.rules
    return replace(catalog, rules=(*rules[:position], *filter(None, [rule]), *rules[position + replacing :]))


def with_new_rule(catalog: Catalog, rule: Rule) -> tuple[Catalog, int]:
    """Puts the rule above the first row that would take its cases, and says where that is."""
    table = Table(replace(catalog, rules=(*catalog.rules, rule)))
    position = min(winners(table, len(catalog.rules), by_wizard=False), default=None)
    if position is None:
        raise UserError("Die Merkmale dieser Regel schließen einander aus.")
    return with_rule(catalog, position, rule, replacing=False), position


def with_rule_moved(catalog: Catalog, position: int, to: int) -> Catalog:
    return with_rule(with_rule(catalog, position, None, True), to, catalog.rules[position], False)


def with_rules_confirmed(catalog: Catalog, positions: Collection[int]) -> Catalog:
    rules = (
        replace(rule, origin="") if at in positions and rule.origin == PROPOSED else rule
        for at, rule in enumerate(catalog.rules)
    )
    return replace(catalog, rules=tuple(rules))


def without_dangling_rules(catalog: Catalog) -> Catalog:
    entries = catalog.entries
    rules = tuple(
        replace(rule, add=tuple(name for name in rule.add if name in entries or name in catalog.units))
        if rule.add
        else rule
        for rule in catalog.rules
        if not rule.then or (rule.then in entries and entries[rule.then].initial)
    )
    return replace(catalog, rules=rules, remedies=tuple(it for it in catalog.remedies if it.add in entries))
