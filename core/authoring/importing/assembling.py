"""Puts entries that were read from text into a catalog, with the units and conditions that they bring."""

from collections.abc import Iterable
from dataclasses import replace

from core.authoring.chains.reader import ChainReader
from core.catalog.model import Catalog, Entry, Item, Plan
from core.catalog.rules import Condition
from core.tables.model import quoted
from core.tables.words import word_pattern
from core.text import words

AS_WRITTEN = "Wortlaut der Liste: "
_ORDER = {"alarm": 0, "optional": 1, "inform": 2}


def assembled(
    base: Catalog,
    entries: Iterable[Entry],
    reader: ChainReader,
    warnings: list[str],
    plans: Iterable[Plan] = (),
) -> Catalog:
    """`base` with these entries, and with the units and conditions that `reader` met in their text."""
    conditions = dict(base.conditions)

    def keyed(item: Item) -> Item:
        if not item.condition or item.condition in conditions:
            return item
        endangered = bool(word_pattern("aao", "when_endangered").fullmatch(item.condition))
        key = "_".join(words(item.condition))
        conditions.setdefault(key, Condition(item.condition, "danger=yes" * endangered))
        return replace(item, condition=key)

    by_id = {}
    for entry in entries:
        items = in_source_order([keyed(item) if item.condition else item for item in entry.items])
        by_id[entry.id] = entry if items == entry.items else replace(entry, items=items)
    added = tuple(replace(plan, items=in_source_order(map(keyed, plan.items))) for plan in plans)
    catalog = replace(base, entries=by_id, conditions=conditions, plans=(*base.plans, *added))
    used = (*catalog.used_units, *(name for plan in added for item in plan.items for name in item.unit_names))
    new = {name: reader.names.new[name] for name in used if name in reader.names.new}
    warnings += [
        f"„{name}“ ist kein bekanntes Einsatzmittel und wurde neu angelegt."
        for name in new
        if not reader.names.standard(name)
    ]
    return replace(catalog, units={**reader.names.known, **new})


def in_source_order(items: Iterable[Item]) -> tuple[Item, ...]:
    """The order in which a stored catalog gives its items back."""
    found = list(items)
    conditions = list(dict.fromkeys(["", *[item.condition for item in found]]))
    found.sort(key=lambda it: (conditions.index(it.condition), it.unless_present, _ORDER[it.status]))
    return tuple(found)


def unread_warnings(place: str, unread: Iterable[str]) -> list[str]:
    return [f"{place}: {quoted(text)} bleibt als Text bei der Kette stehen." for text in unread]
