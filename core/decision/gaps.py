"""What a keyword leaves uncovered in a Situation. No danger is dropped silently."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from core.catalog.model import Catalog
from core.catalog.rules import Remedy, Rule
from core.chain.model import Chain
from core.chain.resolve import resolve
from core.decision.table import Table
from core.situation.clauses import holds
from core.situation.facts import Danger, vocabulary
from core.situation.model import Situation

_UNTYPED = "Prüfen Sie, ob die genannten Fahrzeuge das abdecken."


class Gap(NamedTuple):
    about: str  # a danger's fact, "kind" for a further event, or "rule" for the rule's own remark
    text: str
    add: tuple[str, ...] = ()  # entries that would close it


def gaps(table: Table, situation: Situation, keyword: str, chain: Chain) -> tuple[Gap, ...]:
    """`chain` is that of `keyword`, perhaps raised and with additions."""
    found = []
    entries = {keyword, chain.id, *chain.added}
    entries |= {item.origin for item in chain.items if item.condition and item.status == "alarm"}
    rule = table.decide(situation.values)
    if rule and rule.then == keyword and (rule.gap or set(rule.add) - entries):
        missing = tuple(entry for entry in rule.add if entry not in entries)
        text = rule.gap or f"Zur gemeldeten Lage passt als Ergänzung: {', '.join(missing)}."
        found.append(Gap("rule", text, missing))
    for danger in vocabulary().dangers:
        if danger.when.accepts(situation.values.get(danger.fact)):
            by_rule = any(danger.fact in table.provided_for(entry) for entry in entries)
            found += _uncovered(table, situation, chain, danger, by_rule)
    for kind, further in further_events(table, situation):
        is_met = not entries.isdisjoint((further.then, table.catalog.entries[further.then].raises_to))
        needed = further.add if is_met else (further.then, *further.add)
        if missing := tuple(entry for entry in needed if entry not in entries):
            found.append(Gap("kind", f"Außerdem gemeldet: {vocabulary().facts['kind'].chip(kind)}.", missing))
    return tuple(found)


def further_events(table: Table, situation: Situation) -> Iterator[tuple[str, Rule]]:
    """The rule for each thing that happened besides the leading one."""
    leading = situation.findings.get("kind")
    for kind in leading.also if leading else ():
        if rule := table.decide({**situation.values, "kind": kind}):
            yield kind, rule


def may_need_remedy(table: Table, chain: Chain, danger: Danger) -> bool:
    """Whether the danger, at its worst, is more than the chain provides for."""
    largest = next((remedy for remedy in table.catalog.remedies if remedy.danger == danger.fact), None)
    return largest is not None and not _holds_enough(table, chain, largest)


def _uncovered(
    table: Table, situation: Situation, chain: Chain, danger: Danger, by_rule: bool
) -> Iterator[Gap]:
    counted = vocabulary().facts[danger.fact].count is not None
    # A keyword for "injured" may still send too few, so a count is always held against the chain.
    if by_rule and not counted:
        return
    name = situation.findings[danger.fact].chip.capitalize() if counted else danger.text
    for remedy in (remedy for remedy in table.catalog.remedies if remedy.danger == danger.fact):
        if _holds_enough(table, chain, remedy):
            return
        if holds(table.parse(remedy.when), situation.values):
            verdict = _UNTYPED if chain.has_untyped_vehicles else f"{chain.code} deckt das nicht ab."
            yield Gap(danger.fact, f"{name}: {verdict}", (remedy.add,))
            return
    if not counted:
        yield Gap(danger.fact, f"{name}: {chain.code} sieht das nicht eigens vor.")
    # A list without chains says nothing about what is sent.
    elif chain.items and not any(
        it.unit.service == "ambulance" and it.status == "alarm" for it in chain.items
    ):
        yield Gap(danger.fact, f"{name}: Die Kette enthält keinen Rettungsdienst. Gesondert alarmieren.")


def _holds_enough(table: Table, chain: Chain, remedy: Remedy) -> bool:
    """Remedies stand largest first, so a chain that matches a larger one is enough too."""
    return remedy.add in chain.added or chain.count(remedy.unit) >= _brought_by(table.catalog, remedy)


@lru_cache(maxsize=128)
def _brought_by(catalog: Catalog, remedy: Remedy) -> int:
    return max(resolve(catalog, remedy.add).count(remedy.unit), 1)
