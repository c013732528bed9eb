"""What is wrong with a catalog, or worth a second look."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from core.authoring.progress import Progress, counted, silent
from core.authoring.rule_text import when_text
from core.authoring.witnesses import winners
from core.catalog.check import faults
from core.catalog.model import Catalog, Entry
from core.chain.model import FORMATIONS, Chain
from core.chain.resolve import resolve
from core.chain.text import figures
from core.decision.table import Table

KINDS = {
    "reference": "Verweis",
    "unreachable": "Nicht erreichbar",
    "collision": "Regel greift nie",
    "escalation": "Erhöhung schickt weniger",
    "fleet": "Eigene Fahrzeuge reichen nicht",
}
Shortfall = Callable[[Chain], list[str]]  # what the whole fleet cannot supply for a chain


@dataclass(frozen=True)
class Problem:
    kind: str
    entry: str
    text: str
    rule: int | None = None
    noted: bool = False  # the catalog names a contradiction of its document at this place


def review(
    catalog: Catalog, shortfall: Shortfall | None = None, progress: Progress = silent
) -> list[Problem]:
    """Broken references come alone, since nothing else can be judged until they are mended."""
    if broken := faults(catalog):
        return [Problem("reference", _named(catalog, text), text) for text in broken]
    found = list(_in_rules(catalog, progress))
    for entry in counted(catalog.entries.values(), progress):
        chain = resolve(catalog, entry.id)
        found += _in_escalation(catalog, entry, chain)
        if shortfall and (lacking := shortfall(chain)):
            found.append(Problem("fleet", entry.id, f"Auch wenn alle frei sind, fehlt: {', '.join(lacking)}"))
    return sorted(found, key=lambda problem: list(KINDS).index(problem.kind))


def _named(catalog: Catalog, fault: str) -> str:
    name = fault.partition(": ")[0]
    return name if name in catalog.entries else ""


def _in_rules(catalog: Catalog, progress: Progress) -> Iterator[Problem]:
    table = Table(catalog)
    by_report, by_wizard = set(), set()
    for row in counted(range(len(table.rules)), progress):
        rule = table.rules[row]
        if row in winners(table, row, by_wizard=True):
            by_wizard.add(rule.then)
        elif row in (deciding := list(winners(table, row, by_wizard=False))):
            by_report.add(rule.then)
        # A row below one with the same result does no harm.
        elif not deciding or any(table.rules[other].then != rule.then for other in deciding):
            cause = "Ihre Merkmale schließen einander aus."
            if deciding:
                above = table.rules[deciding[0]]
                cause = f"Regel {deciding[0] + 1} ({when_text(catalog, above.when)} → {above.then}) geht vor."
            yield Problem(
                "collision", rule.then, f"Regel {row + 1} ({when_text(catalog, rule.when)}): {cause}", row
            )
    ruled = {rule.then for rule in table.rules}
    for entry in catalog.entries.values():
        if entry.initial and entry.id not in by_wizard:
            cause = "Keine seiner Regeln greift" if entry.id in ruled else "Keine Regel führt hierher"
            if entry.id in by_report:
                cause = "Die Abfrage fragt nicht nach den Merkmalen seiner Regel"
            yield Problem("unreachable", entry.id, f"{cause}. Die Suche findet es weiterhin.")


def _in_escalation(catalog: Catalog, entry: Entry, lower: Chain) -> Iterator[Problem]:
    if not entry.raises_to:
        return
    higher = resolve(catalog, entry.raises_to)
    before, after = _strengths(lower), _strengths(higher)
    less = [
        f"{name} {after[name]} statt {count}" for name, count in before.items() if 0 < after[name] < count
    ]
    if not less and after.total() < before.total():
        less = [f"ohne {name}" for name, count in before.items() if count and not after[name]]
    fallen = {key for key, figure in lower.totals.items() if higher.totals.get(key, figure) < figure}
    less += [
        f"{new} statt {old}"
        for old, new in zip(*(_totals(it, fallen) for it in (lower, higher)), strict=True)
    ]
    if less:
        noted = any(note.kind == "contradiction" for note in (*lower.notes, *higher.notes))
        yield Problem("escalation", entry.id, f"Auf {higher.id}: {', '.join(less)}", noted=noted)


def _strengths(chain: Chain) -> Counter[str]:
    """Formations count as one kind, since a Gruppe stands for a Staffel."""
    found = Counter[str]()
    for item in chain.items:
        if item.status == "alarm":
            name = "Mannschaft in Trupps" if item.resource in FORMATIONS else item.resource
            found[name] += item.min * FORMATIONS.get(item.resource, 1)
    return found


def _totals(chain: Chain, keys: set[str]) -> list[str]:
    return figures(Chain("", "", "", "", "", totals={key: chain.totals[key] for key in keys}))
