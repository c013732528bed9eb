"""Joins the parts of a chain so that nothing is counted twice."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from core.chain.model import ChainItem
from core.chain.parts import Part

# The water for the one hazmat unit, however many entries name that unit.
_NOT_SUMMED = ("hazmat_water_l",)


def merged_items(parts: Sequence[Part]) -> tuple[ChainItem, ...]:
    """Alarmed items first, so that nothing is left as an option or a notice that is alarmed anyway."""
    merged: list[ChainItem] = []
    held: Counter[str] = Counter()
    own: list[Counter[str]] = [Counter() for _ in parts]  # a part is never topped up by its own items
    for status in ("alarm", "inform", "optional"):
        for part, counted in zip(parts, own, strict=True):
            for item in part.items:
                if item.status != status:
                    continue
                present = 0
                if item.unit.comes_once:
                    present = held[item.resource]
                elif part.topping_up:
                    present = max(held[item.resource] - counted[item.resource], 0)
                counted[item.resource] += item.min
                if present < item.min or item.min == 0:
                    held[item.resource] += item.min - present
                    merged.append(less(item, present))
                elif status == "alarm" and present == item.min and not item.unit.comes_once:
                    _widen(merged, item)
    return tuple(merged)


def _widen(merged: list[ChainItem], covered: ChainItem) -> None:
    """A range that the chain covers at its lower end keeps its upper end: 1 RTW and 1-3 RTW are 1-3 RTW."""
    place = max(place for place, item in enumerate(merged) if item.resource == covered.resource)
    old = merged[place]
    if old.max is not None:
        upper = covered.max and max(old.max, old.min + covered.max - covered.min)
        merged[place] = replace(old, max=upper)


def less(item: ChainItem, present: int) -> ChainItem:
    """The item without `present` units that are there already."""
    if not present:
        return item
    return replace(item, min=item.min - present, max=item.max and item.max - present)


def merged_totals(parts: Iterable[Part]) -> dict[str, int]:
    totals: dict[str, int] = {}
    for part in parts:
        for key, figure in part.totals.items() if part.alarmed else ():
            before = totals.get(key, 0)
            totals[key] = max(before, figure) if part.topping_up or key in _NOT_SUMMED else before + figure
    return totals
