"""Writes "wie B 2, ohne DLK" out, and "wie B 2" for one column, since a reference cannot say them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from core.authoring.chains.needs import Needs
from core.authoring.importing.parts import Part
from core.catalog.check import MAX_DEPTH, MAX_EXPANDED_ITEMS
from core.catalog.model import Item
from core.catalog.names import name_key
from core.errors import UserError
from core.tables.words import word_pattern

_TOO_DEEP = "Die Stichworte verweisen im Kreis oder zu oft aufeinander."


def with_removals(parts: list[Part], parts_of: Callable[[str], list[Part]], depth: int = 0) -> list[Part]:
    """`parts_of` gives the parts of another keyword."""
    found: list[Part] = []
    for part in parts:
        if not (part.needs.without or part.by_column):
            found.append(part)
            continue
        copied = list(islice(_copied(part, parts_of, depth), MAX_EXPANDED_ITEMS + 1))
        if len(copied) + len(found) > MAX_EXPANDED_ITEMS:
            raise UserError(_TOO_DEEP)
        items = [item for item in part.needs.items if not _is_copied(item, part)]
        rest = Needs(items, part.needs.totals, _apply(part.needs, copied))
        found += [*copied, replace(part, needs=rest, by_column=False)]
    return found


def changed(base: Needs, changes: Needs) -> Needs:
    """Another cell's chain with these changes. Where that cell refers on, they wait for `with_removals`."""
    if not any(item.reference for item in base.items):
        changes = replace(changes, unread=_apply(changes, [Part(base)]), without=[])
    base.extend(changes)
    return base


def _apply(changes: Needs, parts: Sequence[Part]) -> list[str]:
    """Takes from the parts what is to go, and gives what stays unread."""
    applied = {text for text, _ in changes.without}
    for text, gone in changes.without:
        # "mit 2 TLF" gives their number, whether or not the other chain has any.
        if not _remove(parts, gone) and not any(
            word_pattern("chains", it).match(text) for it in ("besides", "held")
        ):
            applied.discard(text)
    return [text for text in changes.unread if text not in applied]


def _is_copied(item: Item, part: Part) -> bool:
    """ "ggf. B 3" stays a reference, or its units would go at once."""
    return item.reference and (item.status == "alarm" or part.by_column) and not item.condition


def _copied(part: Part, parts_of: Callable[[str], list[Part]], depth: int) -> Iterator[Part]:
    """The parts of all that `part` refers to, directly or not, as far as they hold in its zone and time."""
    if depth > MAX_DEPTH:
        raise UserError(_TOO_DEEP)
    for reference in (item for item in part.needs.items if _is_copied(item, part)):
        for other in with_removals(parts_of(reference.resource), parts_of, depth + 1):
            if (other.column == part.column or not part.by_column) and all(
                not own or theirs in ("", own)
                for own, theirs in ((part.zone, other.zone), (part.time, other.time))
            ):
                needs = replace(other.needs, unread=[], without=[], items=list(other.needs.items))
                copy = replace(other, needs=needs, zone=part.zone or other.zone, time=part.time or other.time)
                copy.column = part.column
                yield from _copied(copy, parts_of, depth + 1)
                needs.items = [item for item in needs.items if not _is_copied(item, copy)]
                yield copy


def _remove(parts: Sequence[Part], gone: Item) -> bool:
    """ "ohne HLF" takes all of them, "ohne 1 HLF" one in each zone and time."""
    left: dict[tuple[str, str], int] = {}
    hit = False
    for part in reversed(parts):
        kept = []
        for item in part.needs.items:
            most = left.setdefault((part.zone, part.time), gone.min) if gone.counted else item.min
            taken = min(most, item.min) if _is_meant(item, gone) else 0
            left[part.zone, part.time] = most - taken
            hit |= bool(taken)
            if not taken:
                kept.append(item)
            elif taken < item.min:
                kept.append(replace(item, min=item.min - taken, max=item.max and item.max - taken))
        part.needs.items = kept
    return hit


def _is_meant(item: Item, gone: Item) -> bool:
    if gone.station and name_key(gone.station).split()[-1:] != name_key(item.station).split()[-1:]:
        return False
    if item.call_sign:
        own, named = name_key(item.resource), name_key(gone.resource)
        return f" {own}".endswith(f" {named}") or f"{name_key(item.detail)} ".startswith(f"{named} ")
    return (
        not gone.unit_names and not gone.call_sign and bool(gone.station)
    ) or item.resource == gone.resource
