"""Resolves a keyword, with what the dispatcher adds, into one flat chain."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from core.catalog.model import Catalog, Entry, Item
from core.chain.levels import raised
from core.chain.merge import merged_items, merged_totals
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
    entry, parts = raised(unfolding, base, raise_by)
    additions = [list(_addition(unfolding, typed)) for typed in add]
    parts += [part for addition in additions for part in addition]
    added = tuple(
        addition[0].items[0].resource if addition[0].origin == REQUESTED else addition[0].origin
        for addition in additions
    )

    items = merged_items(parts)
    alarmed = [part for part in parts if part.alarmed]
    totals = merged_totals(parts)
    if "crew" not in totals and (crew := _crew(items, catalog.strengths)):
        totals["crew"] = crew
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
            if key in unfolding.active or any(item.condition == key for item in items)
        ),
        notes=tuple(dict.fromkeys(notes)),
        details=parts[0].details,
        added=added,
        offers=tuple(dict.fromkeys(offer for part in alarmed for offer in part.offers if offer not in added)),
        raises_to=entry.raises_to or None,
        raised_from=base.id if raise_by else None,
    )


def _condition_id(catalog: Catalog, typed: str) -> str:
    for key, condition in catalog.conditions.items():
        if typed == key or squash(typed) in (squash(key), squash(condition.text)):
            return key
    raise not_found("Die Bedingung", typed, catalog.conditions)


def _addition(unfolding: Unfolding, typed: str) -> Iterator[Part]:
    catalog = unfolding.catalog
    # A unit's exact name goes before a loose spelling of an entry.
    entry = catalog.entries.get(typed) or (None if typed in catalog.units else catalog.find(typed))
    if entry is None and typed in catalog.scales:
        entry = unfolding.step_of(typed)
        if entry is None:
            raise UserError(f"„{typed}“ braucht eine Zahl von Verletzten, zu der es eine Stufe gibt.")
    if entry is not None:
        # An ambulance keyword replaces the row's own, as it does in the document.
        replaces = any(other.ambulance == entry.id for other in catalog.entries.values())
        yield from (replace(part, topping_up=part.topping_up or replaces) for part in unfolding.parts(entry))
        return
    name = next(
        (name for name in (typed, *catalog.units) if name in catalog.units and squash(name) == squash(typed)),
        None,
    )
    if name is None:
        raise not_found("Das Modul oder Einsatzmittel", typed, (*catalog.entries, *catalog.used_units))
    yield Part(REQUESTED, (unfolding.chain_item(Item(name), "alarm", REQUESTED),))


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
