"""What is wrong with a catalog, or worth a second look."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from core.authoring.editing.rule_text import NO_KEYWORD, when_text
from core.authoring.importing.assembling import AS_WRITTEN
from core.authoring.plans.centre import Centre, centre_of
from core.authoring.plans.check import findings, plan_name
from core.catalog.check import faults
from core.catalog.model import Catalog, Entry
from core.chain.model import FORMATIONS, Chain
from core.chain.resolve import resolve
from core.chain.text import figures
from core.decision.table import Table
from core.decision.witnesses import winners
from core.fleet.model import Fleet
from core.fleet.needs import Needs, needs_of
from core.fleet.proposal import propose
from core.progress import Progress, counted, silent

KINDS = {
    "import": "Beim Einlesen",
    "reference": "Verweis",
    "unread": "Nicht verstanden",
    "unreachable": "Nicht erreichbar",
    "collision": "Regel greift nie",
    "escalation": "Erhöhung schickt weniger",
    "plan": "Plan",
    "fleet": "Eigene Fahrzeuge reichen nicht",
}
_ROW = re.compile(r"^Zeile \d+ \((.+?)\): ")
_SERVICES = ("fire", "ambulance", "thw", "other")


@dataclass(frozen=True)
class Problem:
    kind: str
    entry: str
    text: str
    rule: int | None = None
    noted: bool = False  # a contradiction or an assumption in the catalog says so itself


def review(
    catalog: Catalog, fleet: Fleet | None = None, progress: Progress = silent, centre: Centre | None = None
) -> list[Problem]:
    """Broken references come alone, since nothing else can be judged until they are mended."""
    if broken := faults(catalog):
        return [Problem("reference", _named(catalog, text), text) for text in broken]
    found, shortfall = list(_in_rules(catalog, progress)), _Shortfall(fleet or Fleet())
    found += [
        Problem("plan", one.plan.keyword, f"{plan_name(one.plan)}: {one.text}")
        for one in findings(catalog, centre or centre_of(fleet or Fleet()))
    ]
    raised_to = Counter(entry.raises_to for entry in catalog.entries.values())
    for entry in counted(catalog.entries.values(), progress):
        chain = resolve(catalog, entry.id)
        found += [
            Problem(
                "unread", entry.id, f"„{text.removeprefix(AS_WRITTEN)}“ steht nur als Hinweis bei der Kette."
            )
            for text in entry.remarks
            if text.startswith(AS_WRITTEN)
        ]
        found += _in_escalation(catalog, entry, chain, shared=raised_to[entry.raises_to] > 1)
        if lacking := shortfall.of(chain):
            found.append(Problem("fleet", entry.id, f"Auch wenn alle frei sind, fehlt: {lacking}"))
    return sorted(found, key=lambda problem: list(KINDS).index(problem.kind))


def import_problems(catalog: Catalog, warnings: Iterable[str]) -> list[Problem]:
    """The warnings of an import, each with the entry that it names."""
    return [Problem("import", _named(catalog, _ROW.sub(r"\1: ", text)), text) for text in warnings]


class _Shortfall:
    """What a chain would lack with every vehicle free. Without vehicles, there is nothing to say."""

    def __init__(self, fleet: Fleet) -> None:
        self._fleet = replace(
            fleet, vehicles=tuple(replace(one, status=2, incident=None) for one in fleet.vehicles)
        )
        self._known: dict[Needs, str] = {}

    def of(self, chain: Chain) -> str:
        if not self._fleet.vehicles:
            return ""
        needs = needs_of(chain, self._fleet.roles)
        if needs not in self._known:
            self._known[needs] = ", ".join(map(str, propose(self._fleet, chain, None).missing))
        return self._known[needs]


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
        # Composing makes every combination, needed or not. A row below one with its result does no harm.
        elif rule.origin != "composed" and {table.rules[other].then for other in deciding} != {rule.then}:
            cause = "Ihre Merkmale schließen einander aus."
            if deciding:
                above = table.rules[deciding[0]]
                said = f"{when_text(catalog, above.when)} → {above.then or NO_KEYWORD}"
                cause = f"Regel {deciding[0] + 1} ({said}) geht vor."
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


def _in_escalation(catalog: Catalog, entry: Entry, lower: Chain, shared: bool) -> Iterator[Problem]:
    """Judged in the service that the higher level is about: a larger fire need not repeat the ambulances."""
    if not entry.raises_to:
        return
    higher = resolve(catalog, entry.raises_to)
    service = max(
        _SERVICES, key=lambda name: _strengths(higher, name).total() or _strengths(lower, name).total() / 1e6
    )
    before, after = _strengths(lower, service), _strengths(higher, service)
    less = {
        name: f"{name} {after[name]} statt {count}"
        for name, count in before.items()
        if 0 < after[name] < count
    }
    # A level for many keywords leaves their special vehicles out; raising keeps those anyway.
    grows = any(count > before[name] for name, count in after.items()) or any(
        figure > lower.totals.get(key, figure) for key, figure in higher.totals.items()
    )
    if not (shared and grows):
        less |= {name: f"ohne {name}" for name in _left_out(lower, higher, service)}
    fallen = {key for key, figure in lower.totals.items() if higher.totals.get(key, figure) < figure}
    less |= {
        new: f"{new} statt {old}"
        for old, new in zip(_totals(lower, fallen), _totals(higher, fallen), strict=True)
    }
    if less:
        named = [(note, higher.id) for note in lower.notes] + [(note, lower.id) for note in higher.notes]
        noted = any(note.kind != "remark" and other in note.text for note, other in named)
        yield Problem("escalation", entry.id, f"Auf {higher.id}: {', '.join(less.values())}", noted=noted)


def _left_out(lower: Chain, higher: Chain, service: str) -> list[str]:
    """Vehicles and formations. Equipment rides on larger vehicles, and a formation may stand for another."""
    before, after = (
        {
            it.resource: it.unit.shape
            for it in chain.items
            if it.status == "alarm" and it.unit.service == service
        }
        for chain in (lower, higher)
    )
    shapes = {"vehicle", "boat", "aircraft", "formation"}
    if any(shape == "formation" and name not in before for name, shape in after.items()):
        shapes.remove("formation")
    kept_formation = not FORMATIONS.keys().isdisjoint(after)
    return [
        name
        for name, shape in before.items()
        if shape in shapes and name not in after and not (name in FORMATIONS and kept_formation)
    ]


def _strengths(chain: Chain, service: str) -> Counter[str]:
    """Formations count as one kind, since a Gruppe stands for a Staffel."""
    found = Counter[str]()
    for item in chain.items:
        if item.status == "alarm" and item.unit.service == service:
            name = "Mannschaft in Trupps" if item.resource in FORMATIONS else item.resource
            found[name] += item.min * FORMATIONS.get(item.resource, 1)
    return found


def _totals(chain: Chain, keys: set[str]) -> list[str]:
    return figures(Chain("", "", "", "", "", totals={key: chain.totals[key] for key in keys}))
