"""Resolves a keyword, with what the dispatcher adds, into one flat chain."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from core.catalog.model import Catalog, Entry, Item
from core.chain.model import FORMATIONS, Chain, ChainItem, Note, Switch
from core.chain.parts import Part, Unfolding
from core.errors import UserError, not_found
from core.situation.clauses import Value
from core.text import squash

REQUESTED = "Nachforderung"


def resolve(
    catalog: Catalog,
    entry_id: str,
    *,
    add: Sequence[str] = (),
    when: Iterable[str] = (),
    raise_by: int = 0,
    facts: Mapping[str, Value] | None = None,
) -> Chain:
    """`add` names entries or units, `when` the active conditions; `facts` let a scale find its level."""
    unfolding = Unfolding(catalog, {_condition_id(catalog, typed) for typed in when}, facts or {})
    base = catalog.entry(entry_id)
    entry = _raised(catalog, base, raise_by)
    parts = list(unfolding.parts(entry))
    if entry is not base:
        parts += _carried_over(list(unfolding.parts(base)), _merge(parts))
    additions = [list(_addition(unfolding, typed)) for typed in add]
    parts += [part for addition in additions for part in addition]
    added = tuple(
        addition[0].items[0].resource if addition[0].origin == REQUESTED else addition[0].origin
        for addition in additions
    )

    items = _merge(parts)
    alarmed = [part for part in parts if part.alarmed]
    totals = _totals(catalog, alarmed, items)
    assumed_crew = None if "crew" in totals else _crew(items, catalog.figures, "crew.")
    personnel_level = _personnel_level(catalog, totals.get("crew", assumed_crew))
    notes = _notes(catalog, entry, alarmed)
    if personnel_level and assumed_crew:
        notes.append(
            Note(
                "assumption",
                f"Die Personalalarmstufe folgt aus {assumed_crew} Einsatzkräften bei üblichen Besatzungen.",
            )
        )
    return Chain(
        catalog=catalog.id,
        edition=catalog.edition,
        id=entry.id,
        code=entry.code,
        title=entry.title,
        items=items,
        totals=totals,
        assumed_crew=assumed_crew,
        command_level=max(part.command_level for part in alarmed) or None,
        personnel_level=personnel_level,
        conditions=tuple(
            Switch(key, catalog.conditions[key].text, key in unfolding.active)
            for key in dict.fromkeys(key for part in alarmed for key in part.conditions)
        ),
        notes=tuple(dict.fromkeys(notes)),
        details=parts[0].details,
        added=added,
        offers=tuple(dict.fromkeys(offer for part in alarmed for offer in part.offers if offer not in added)),
        raises_to=entry.raises_to or None,
    )


def _condition_id(catalog: Catalog, typed: str) -> str:
    for key, condition in catalog.conditions.items():
        if typed == key or squash(typed) in (squash(key), squash(condition.text)):
            return key
    raise not_found("Die Bedingung", typed, catalog.conditions)


def _raised(catalog: Catalog, base: Entry, steps: int) -> Entry:
    if steps < 0:
        raise UserError("Die Stufe lässt sich nur erhöhen, nicht senken.")
    entry = base
    for done in range(steps):
        if not entry.raises_to:
            possible = f"nur um {done} {'Stufe' if done == 1 else 'Stufen'}" if done else "nicht"
            raise UserError(
                f"„{base.id}“ lässt sich {possible} erhöhen: Über „{entry.id}“ steht keine Stufe."
            )
        entry = catalog.entries[entry.raises_to]
    return entry


def _carried_over(base: Sequence[Part], higher: Sequence[ChainItem]) -> list[Part]:
    """What the first alarm sent stays at the higher level, unless that level's own units stand for it."""
    items = _merge(base)
    if _formation_size(higher) >= _formation_size(items):
        items = tuple(item for item in items if item.resource not in FORMATIONS)
    roles = {item.detail for item in higher if _is_leader(item)}
    items = tuple(item for item in items if not (_is_leader(item) and item.detail in roles))
    alarmed = [part for part in base if part.alarmed]
    return [
        replace(
            base[0],
            items=items,
            topping_up=True,
            totals=sum((Counter(part.totals) for part in alarmed), Counter()),
            conditions=tuple(key for part in alarmed for key in part.conditions),
            notes=(),
        )
    ]


def _formation_size(items: Iterable[ChainItem]) -> int:
    return sum(FORMATIONS.get(item.resource, 0) * item.min for item in items if item.status == "alarm")


def _is_leader(item: ChainItem) -> bool:
    return item.unit.service == "command" and item.unit.shape == "person" and bool(item.detail)


def _addition(unfolding: Unfolding, typed: str) -> Iterator[Part]:
    catalog = unfolding.catalog
    # A unit's exact name goes before a loose spelling of an entry.
    entry = catalog.entries.get(typed) or (None if typed in catalog.units else catalog.find(typed))
    if entry is None and typed in catalog.scales:
        entry = unfolding.step_of(typed)
        if entry is None:
            raise UserError(f"„{typed}“ braucht eine Zahl von Verletzten, zu der es eine Stufe gibt.")
    if entry is not None:
        yield from unfolding.parts(entry)
        return
    name = next(
        (name for name in (typed, *catalog.units) if name in catalog.units and squash(name) == squash(typed)),
        None,
    )
    if name is None:
        raise not_found("Das Modul oder Einsatzmittel", typed, (*catalog.entries, *catalog.used_units))
    yield Part(REQUESTED, (unfolding.chain_item(Item(name), "alarm", REQUESTED),))


def _merge(parts: Sequence[Part]) -> tuple[ChainItem, ...]:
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
    return tuple(merged)


def less(item: ChainItem, present: int) -> ChainItem:
    """The item without `present` units that are there already."""
    if not present:
        return item
    return replace(item, min=item.min - present, max=item.max and item.max - present)


def _totals(catalog: Catalog, parts: Iterable[Part], items: Iterable[ChainItem]) -> dict[str, int]:
    totals: dict[str, int] = {}
    for part in parts:
        for key, figure in part.totals.items():
            totals[key] = max(totals.get(key, 0), figure) if part.topping_up else totals.get(key, 0) + figure
    if "crew" not in totals and (crew := _crew(items, catalog.strengths)):
        totals["crew"] = crew
    return totals


def _crew(items: Iterable[ChainItem], crews: Mapping[str, int], prefix: str = "") -> int | None:
    alarmed = (item for item in items if item.status == "alarm")
    return sum(crews.get(prefix + item.resource, 0) * item.min for item in alarmed) or None


def _personnel_level(catalog: Catalog, crew: int | None) -> str | None:
    fitting = (level for up_to, level in catalog.personnel_levels if up_to is None or (crew or 0) <= up_to)
    return next(fitting, None) if crew else None


def _notes(catalog: Catalog, entry: Entry, parts: Sequence[Part]) -> list[Note]:
    notes = [Note("remark", f"Stand des Katalogs: {catalog.status}")] if catalog.superseded else []
    for part in parts:
        prefix = "" if part.origin == entry.id else f"{part.origin}: "
        notes += [replace(note, text=prefix + note.text) for note in part.notes]
    if any("crew" in part.totals for part in parts):
        uncounted = dict.fromkeys(
            part.origin
            for part in parts
            if "crew" not in part.totals and any(item.resource in FORMATIONS for item in part.items)
        )
        notes += [
            Note("remark", f"{origin}: Diese Mannschaft ist in den Summen nicht enthalten.")
            for origin in uncounted
        ]
    return notes
