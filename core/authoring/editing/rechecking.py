"""Checks an edit for faults without going through the whole catalog."""

from dataclasses import replace

from core.authoring.editing.changes import checked
from core.authoring.editing.entries import references
from core.catalog.model import Catalog, Entry
from core.catalog.revised import difference, differing


def rechecked(before: Catalog, after: Catalog) -> Catalog:
    """`before` is free of faults. Where the edit can break no other entry, only its own part is checked."""
    part = _affected(before, after)
    checked(after if part is None else part)
    return after


def renaming(before: Catalog, after: Catalog) -> tuple[str, str] | None:
    """The old and the new id, if the edit has renamed an entry."""
    change = difference(before.entries, after.entries)
    old, new = ([entry.id for entry in side] for side in (change.old, change.new))
    start, end = differing(old, new)
    return (old[start], new[start]) if len(old) == len(new) == start + end + 1 else None


def _affected(before: Catalog, after: Catalog) -> Catalog | None:
    """The changed entries and rules, with all that they name. None where anything may be broken."""
    if after.scales or not before.units.keys() <= after.units.keys():
        return None
    if (before.conditions, before.settings, before.plans) != (after.conditions, after.settings, after.plans):
        return None
    _, _, replaced, changed = difference(before.entries, after.entries)
    if any(entry.id not in after.entries for entry in replaced):
        return None
    start, end = differing(before.rules, after.rules)
    rules = after.rules[start : len(after.rules) - end]
    if barred := {entry.id for entry in changed if not entry.initial}:
        rules += tuple(rule for rule in after.rules if rule.then in barred)
    wanted = [
        *(entry.id for entry in changed),
        # They may have become too deep or too long.
        *after.including([it.id for it in replaced if _has_grown(it, after.entries[it.id])]),
        *(name for rule in rules for name in (rule.then, *rule.add)),
        *(it.add for it in after.remedies),
    ]
    entries: dict[str, Entry] = {}
    for key in wanted:
        if key in after.entries and key not in entries:
            entries[key] = after.entries[key]
            wanted += references(entries[key])
    return replace(after, entries=entries, rules=rules, plans=())


def _has_grown(old: Entry, new: Entry) -> bool:
    return len(new.items) > len(old.items) or new.includes != old.includes
