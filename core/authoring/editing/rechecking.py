"""Checks an edit for faults without going through the whole catalog."""

from dataclasses import replace

from core.authoring.editing.changes import checked
from core.authoring.editing.entries import references
from core.catalog.model import Catalog, Entry
from core.catalog.storage import differing


def rechecked(before: Catalog, after: Catalog) -> Catalog:
    """`before` is free of faults. Where the edit can break no other entry, only its own part is checked."""
    part = _affected(before, after)
    checked(after if part is None else part)
    return after


def renaming(before: Catalog, after: Catalog) -> tuple[str, str] | None:
    """The old and the new id, if the edit has renamed an entry."""
    old, new = tuple(before.entries), tuple(after.entries)
    start, end = differing(old, new)
    return (old[start], new[start]) if len(old) == len(new) == start + end + 1 else None


def _affected(before: Catalog, after: Catalog) -> Catalog | None:
    if after.scales or not (
        before.entries.keys() <= after.entries.keys() and before.units.keys() <= after.units.keys()
    ):
        return None
    if (before.conditions, before.settings, before.plans) != (after.conditions, after.settings, after.plans):
        return None
    old, new = tuple(before.entries.values()), tuple(after.entries.values())
    start, end = differing(old, new)
    changed = new[start : len(new) - end]
    grown = {
        it.id for it in changed if it.id in before.entries and _links(before.entries[it.id]) != _links(it)
    }
    if grown and any(not grown.isdisjoint(references(entry) - {entry.raises_to}) for entry in new):
        return None  # a chain that includes one of them may have become too deep or too long
    start, end = differing(before.rules, after.rules)
    ids = {entry.id for entry in changed}
    rules = (*after.rules[start : len(after.rules) - end], *(it for it in after.rules if it.then in ids))
    wanted = [
        *ids,
        *(name for rule in rules for name in (rule.then, *rule.add)),
        *(it.add for it in after.remedies),
    ]
    entries: dict[str, Entry] = {}
    for key in wanted:
        if key in after.entries and key not in entries:
            entries[key] = after.entries[key]
            wanted += references(entries[key])
    return replace(after, entries=entries, rules=rules, plans=())


def _links(entry: Entry) -> tuple[object, ...]:
    return entry.items, entry.like, entry.extras_like, entry.ambulance
