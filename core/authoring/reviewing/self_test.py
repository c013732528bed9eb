"""Tries a catalog's rules on its own examples and on everyday reports."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice

from core import compiled
from core.authoring.deriving.circumstances import DANGER, Case, case_of
from core.authoring.deriving.derive import Derivation
from core.authoring.deriving.scenes import Values, is_wide, scenes
from core.authoring.deriving.wording import wording
from core.authoring.editing.rule_text import clauses_text
from core.call.state import Call
from core.call.understanding import understand
from core.catalog.model import Catalog
from core.catalog.rules import PROPOSED, Rule
from core.decision.table import Table, table_of
from core.tables.model import listed

# The most urgent first.
STATES = {
    "dangerous": "Gefährlich",
    "example": "Beispiel verfehlt",
    "doubtful": "Zweifelhaft",
    "open": "Unbestätigt",
    "rare": "Seltener Fall",
    "settled": "Geklärt",
}
MOST_CHOICES = 5
_MOST_EXAMPLES = 300  # a longer list is settled in several rounds


@dataclass(frozen=True)
class Probe:
    """An everyday report, a phrase of the list with the keywords that have it, or a rare case."""

    text: str
    case: Case
    values: Values
    owners: tuple[str, ...] = ()
    is_rare: bool = False


@dataclass(frozen=True)
class Result:
    probe: Probe
    keyword: str | None
    state: str
    reason: str
    add: tuple[str, ...] = ()  # what is offered with the keyword

    @property
    def urgency(self) -> int:
        """The lower, the sooner it should be settled."""
        return list(STATES).index(self.state)


def probes(catalog: Catalog, derivation: Derivation) -> list[Probe]:
    """The everyday reports, each case that the list names and does not get, and the rarer guesses."""
    table = table_of(catalog)
    missed: dict[str, Probe] = {}
    for case, (text, owners) in derivation.named_cases.items():
        rule = table.decide(case.stated)
        if not table.declines(case.stated) and (
            rule is None or ({rule.then, *rule.add}.isdisjoint(owners) and rule.origin == PROPOSED)
        ):
            missed.setdefault(text, Probe(text, case, case.stated, owners))
    found = [*everyday(), *islice(missed.values(), _MOST_EXAMPLES)]
    tried = {probe.case for probe in found}
    for case in (Case(scene) for scene in scenes().values() if not is_wide(scene)):
        rule = table.decide(case.stated)
        if case not in tried and rule and rule.origin == PROPOSED and rule.gap:
            found.append(Probe(clauses_text(case.tests), case, case.stated, is_rare=True))
    return found


def results(catalog: Catalog, tried: Sequence[Probe]) -> list[Result]:
    table = table_of(catalog)
    return [_result(table, probe) for probe in tried]


def choices(derivation: Derivation, result: Result) -> list[str]:
    """The present keyword, the list's own, and then the nearest."""
    nearest = derivation.chooser.candidates(result.probe.case)
    found = dict.fromkeys(filter(None, (result.keyword, *result.probe.owners[:2], *nearest)))
    return list(found)[:MOST_CHOICES]


def self_test_warnings(catalog: Catalog, derivation: Derivation) -> Iterator[str]:
    found = results(catalog, probes(catalog, derivation))
    counts = Counter(result.state for result in found if not result.probe.owners)
    yield (
        f"Selbsttest mit {len(everyday())} Alltagsmeldungen: {counts['dangerous']} gefährlich, "
        f"{counts['doubtful']} zweifelhaft. Klären Sie sie unter Kataloge, „Durchsicht“; "
        "bis dahin gelten die Vorschläge als unsicher."
    )
    if dangerous := [_line(it) for it in found if it.state == "dangerous"]:
        yield f"Selbsttest, gefährlich: {listed(dangerous, 5)}."
    if missed := [_line(it) for it in found if it.probe.owners]:
        yield f"Selbsttest, Beispiele der Liste führen zu einem anderen Stichwort: {listed(missed, 5)}."
    if unread := derivation.unread:
        named = listed([f"„{text[:60]}“" for text in unread], 5)
        yield f"Selbsttest, nicht verstanden und nur im Wortlaut zu finden: {named}."


def _line(result: Result) -> str:
    instead = f" statt {result.probe.owners[0]}" if result.probe.owners else ""
    return f"„{result.probe.text[:80]}“ → {result.keyword or 'kein Stichwort'}{instead}"


@cache
def everyday() -> list[Probe]:
    reports = compiled.resource("deriving/everyday")["reports"]
    read = ((text, understand(Call(report=text)).situation.values) for text in reports)
    return [Probe(text, case_of(values), values) for text, values in read]


def _result(table: Table, probe: Probe) -> Result:
    rule = table.decide(probe.values)
    return Result(probe, rule.then if rule else None, *_judged(table, probe, rule), rule.add if rule else ())


def _judged(table: Table, probe: Probe, rule: Rule | None) -> tuple[str, str]:
    if table.declines(probe.values):
        return "settled", "Dafür gibt es hier kein Stichwort."
    if rule is None:
        return "doubtful", "Die Liste nennt dafür kein Stichwort."
    if rule.origin != PROPOSED:
        return "settled", ""
    if probe.is_rare:
        return "rare", rule.gap
    if probe.owners and {rule.then, *rule.add}.isdisjoint(probe.owners):
        return "example", f"Die Liste nennt dies bei {listed(list(probe.owners), 3)}."
    is_added = any(DANGER in wording().suffixes.get(key.lower(), ()) for key in rule.add)
    if probe.values.get("danger") == "yes" and not (is_added or "danger" in table.provided_for(rule.then)):
        return "dangerous", "Menschenleben in Gefahr, aber das Stichwort nennt das nicht."
    if rule.gap:
        return "dangerous" if probe.values.get("danger") == "yes" else "doubtful", rule.gap
    return "open", ""
