"""Faults that make a catalog unusable: doubled ids, and references that lead nowhere or in a circle."""

from collections import Counter
from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from core.catalog.model import MAX_PLAN_ITEMS, MAX_PLAN_REFERENCES, NO_AMBULANCE, Catalog, Entry, Plan, Unit
from core.catalog.schema import CatalogSource, check_shape
from core.catalog.source import Source, catalog_from_source
from core.errors import UserError
from core.situation.clauses import parse_clauses
from core.situation.facts import Vocabulary, vocabulary

MAX_DEPTH = 12
MAX_EXPANDED_ITEMS = 2000


def checked_catalog(
    source: Source, units: Mapping[str, Unit] | None = None, facts: Vocabulary | None = None
) -> Catalog:
    """The catalog of a source from outside, or an error that lists its faults."""
    check_shape(CatalogSource, source, "Der Katalog")
    catalog = catalog_from_source(source, units)
    counts = Counter(body["id"] for body in source.get("entries", ()))
    found = [f"{entry_id}: steht {count}-mal im Katalog" for entry_id, count in counts.items() if count > 1]
    found += faults(catalog, facts)
    if found:
        raise UserError("\n".join([f"Der Katalog „{catalog.id}“ ist fehlerhaft:", *found[:40]]))
    return catalog


def faults(catalog: Catalog, facts: Vocabulary | None = None) -> list[str]:
    found = [
        f"{entry.id}: {fault}" for entry in catalog.entries.values() for fault in _in_entry(catalog, entry)
    ]
    found += [
        f"Plan für {plan.keyword}: {fault}" for plan in catalog.plans for fault in plan_faults(catalog, plan)
    ]
    found += _in_rules(catalog, facts or vocabulary())
    return found or list(_in_references(catalog))


def _in_entry(catalog: Catalog, entry: Entry) -> Iterator[str]:
    for target in (*_included(catalog, entry), entry.raises_to):
        if target and target not in catalog.entries:
            yield f"verweist auf „{target}“, das es nicht gibt"
    for item in entry.items:
        if item.condition and item.condition not in catalog.conditions:
            yield f"die Bedingung „{item.condition}“ ist nicht erklärt"
        for name in item.unit_names:
            if name not in catalog.units:
                yield f"das Einsatzmittel „{name}“ ist nicht erklärt"


def plan_faults(catalog: Catalog, plan: Plan) -> Iterator[str]:
    """An entry that it names may be gone: the plan then says so in the chain, and the check reports it."""
    from core.catalog.time_text import parse_times

    if len(plan.items) > MAX_PLAN_ITEMS or sum(item.reference for item in plan.items) > MAX_PLAN_REFERENCES:
        yield f"nennt mehr als {MAX_PLAN_ITEMS} Einsatzmittel oder mehr als {MAX_PLAN_REFERENCES} Stichworte"
    try:
        parse_times(plan.time)
    except UserError as error:
        yield str(error)
    for name in (name for item in plan.items for name in item.unit_names):
        if name not in catalog.units and name not in plan.units:
            yield f"das Einsatzmittel „{name}“ ist nicht erklärt"


def _in_rules(catalog: Catalog, facts: Vocabulary) -> Iterator[str]:
    rows = [
        (rule.when, (*filter(None, [rule.then]), *(name for name in rule.add if name not in catalog.units)))
        for rule in catalog.rules
    ]
    rows += [(remedy.when, (remedy.add,)) for remedy in catalog.remedies]
    rows += [(when, ()) for condition in catalog.conditions.values() for when in condition.when.split(";")]
    rows += [(f"{scale.fact}>=0", ()) for scale in catalog.scales.values()]
    for when, targets in rows:
        try:
            facts.check(parse_clauses(when, catalog.figures))
        except UserError as error:
            yield f"Regel „{when}“: {error}"
        for target in targets:
            if target not in catalog.entries:
                yield f"Regel „{when}“: führt zu „{target}“, das es nicht gibt"
    for rule in catalog.rules:
        if rule.then in catalog.entries and not catalog.entries[rule.then].initial:
            yield f"Regel „{rule.when}“: „{rule.then}“ ist kein Stichwort für die Erstalarmierung"


def _in_references(catalog: Catalog) -> Iterator[str]:
    entries = catalog.entries.values()
    # Most entries of a long list refer to nothing. They matter only where another includes them.
    includes = {
        entry.id: found
        for entry in entries
        if (found := _included(catalog, entry)) or len(entry.items) > MAX_EXPANDED_ITEMS
    }
    raises = {entry.id: [entry.raises_to] for entry in entries if entry.raises_to}
    try:
        TopologicalSorter(raises).prepare()
        order = list(TopologicalSorter(includes).static_order())
    except CycleError as error:
        yield "Verweise laufen im Kreis: " + " > ".join(reversed(error.args[1]))
        return
    depth: dict[str, int] = {}
    size: dict[str, int] = {}
    for entry_id in order:
        targets = includes.get(entry_id, ())
        depth[entry_id] = 1 + max((depth[target] for target in targets), default=0)
        size[entry_id] = len(catalog.entries[entry_id].items) + sum(map(size.__getitem__, targets))
        if depth[entry_id] > MAX_DEPTH or size[entry_id] > MAX_EXPANDED_ITEMS:
            yield f"{entry_id}: mehr als {MAX_DEPTH} Verweise tief oder über {MAX_EXPANDED_ITEMS} Einträge"
            return


def _included(catalog: Catalog, entry: Entry) -> list[str]:
    """The entries whose items can end up in this entry's chain."""
    targets = [entry.like, entry.extras_like, entry.ambulance]
    for item in entry.items:
        if item.reference:
            scale = catalog.scales.get(item.resource)
            targets += scale.steps.values() if scale else [item.resource]
    return [target for target in targets if target not in ("", NO_AMBULANCE)] if any(targets) else []
