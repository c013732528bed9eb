"""Changes to one entry, and to what refers to it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from core.authoring.chains.named_vehicles import KnownNames
from core.authoring.chains.reader import ChainReader, code_key
from core.authoring.chains.unit_names import UnitNames
from core.authoring.editing.rules import without_dangling_rules
from core.authoring.importing.assembling import AS_WRITTEN, assembled, in_source_order
from core.authoring.importing.keyword_rows import MAX_CODE
from core.catalog.items import parse_item, write_item
from core.catalog.model import Catalog, Entry, Item
from core.catalog.revised import revised
from core.catalog.rules import Scale
from core.errors import UserError
from core.tables.model import listed


def with_entry(catalog: Catalog, entry: Entry) -> Catalog:
    """Replaces the entry with this id. Its rules go when it may no longer be a first alarm."""
    for item in entry.items:
        if parse_item(write_item(item)).resource != item.resource:
            raise UserError(f"„{item.resource}“ ist kein Name für ein Einsatzmittel.")
    entries = revised(catalog.entries, {entry.id: replace(entry, items=in_source_order(entry.items))})
    changed = _passed_down(catalog, replace(catalog, entries=entries), entry.id)
    return changed if entry.initial else without_dangling_rules(changed)


def with_new_entry(catalog: Catalog, entry: Entry, after: str | None = None) -> Catalog:
    _check_new_id(catalog, entry.id)
    entries = list(catalog.entries.values())
    entries.insert(list(catalog.entries).index(after) + 1 if after else len(entries), entry)
    return replace(catalog, entries={one.id: one for one in entries})


def with_chain_text(
    catalog: Catalog, entry_id: str, text: str, known: KnownNames | None = None
) -> tuple[Catalog, list[str]]:
    """Adds what a text like "2x LF, ggf. RW" names. Also returns what the user should know."""
    reader = ChainReader(UnitNames(catalog.units), _codes((*catalog.scales, *catalog.entries)), known)
    needs, entry = reader.read(text), catalog.entries[entry_id]
    entry = replace(
        entry,
        items=(*entry.items, *needs.items),
        totals={**entry.totals, **needs.totals},
        remarks=(*entry.remarks, *(AS_WRITTEN + piece for piece in needs.unread)),
    )
    notes = [f"„{piece}“ steht als Hinweis bei der Kette." for piece in needs.unread]
    alone = assembled(catalog, [entry], reader, notes)
    changed = replace(alone, entries=revised(catalog.entries, alone.entries))
    return _passed_down(catalog, changed, entry_id), notes


@lru_cache(maxsize=1)
def _codes(ids: tuple[str, ...]) -> Mapping[str, str]:
    return {code_key(key): key for key in ids}


def _passed_down(old: Catalog, new: Catalog, entry_id: str) -> Catalog:
    """`like` leaves out what is optional or conditional. An entry's first such item reaches its heirs too."""

    def has_extras(catalog: Catalog) -> bool:
        items = catalog.entries[entry_id].items if entry_id in catalog.entries else ()
        return any(item.status == "optional" or item.condition for item in items)

    if has_extras(old) or not has_extras(new):
        return new
    entries, parents, users = new.entries, {entry_id}, [new.entries[key] for key in new.including([entry_id])]
    while parents:
        heirs = [it for it in users if it.like in parents and not it.extras_like]
        entries = revised(entries, {heir.id: replace(heir, extras_like=heir.like) for heir in heirs})
        parents = {heir.id for heir in heirs}
    return replace(new, entries=entries)


def renamed(catalog: Catalog, old: str, new: str) -> Catalog:
    """Gives an entry a new id, and follows every reference to it."""
    _check_new_id(catalog, new, but=old)

    def name(entry_id: str) -> str:
        return new if entry_id == old else entry_id

    def items(listed: tuple[Item, ...]) -> tuple[Item, ...]:
        return tuple(replace(it, resource=name(it.resource)) if it.reference else it for it in listed)

    planned = any(old in (plan.keyword, *(it.resource for it in plan.items)) for plan in catalog.own_plans)

    def follow(entry: Entry) -> Entry:
        return replace(
            entry,
            id=name(entry.id),
            code=name(entry.code) if entry.id == old else entry.code,
            # The centre's own plans are kept apart from the catalog, and find the entry by its former id.
            aliases=(*entry.aliases, old) if entry.id == old and planned else entry.aliases,
            like=name(entry.like),
            without=tuple(map(name, entry.without)),
            extras_like=name(entry.extras_like),
            ambulance=name(entry.ambulance),
            raises_to=name(entry.raises_to),
            items=items(entry.items),
        )

    return replace(
        catalog,
        entries={name(key): follow(entry) for key, entry in catalog.entries.items()},
        rules=tuple(replace(it, then=name(it.then), add=tuple(map(name, it.add))) for it in catalog.rules),
        plans=tuple(replace(it, keyword=name(it.keyword), items=items(it.items)) for it in catalog.plans),
        remedies=tuple(replace(remedy, add=name(remedy.add)) for remedy in catalog.remedies),
        scales={
            key: Scale(scale.fact, {start: name(step) for start, step in scale.steps.items()})
            for key, scale in catalog.scales.items()
        },
    )


def without_entry(catalog: Catalog, entry_id: str) -> Catalog:
    """Its rules go with it. It stays while another chain needs it, which would change unseen."""
    users = [entry.id for entry in catalog.entries.values() if entry_id in references(entry)]
    users += [key for key, scale in catalog.scales.items() if entry_id in scale.steps.values()]
    plans = (plan for plan in (*catalog.plans, *catalog.own_plans) if plan.keyword != entry_id)
    users += [
        f"Plan für {one.keyword}"
        for one in plans
        if any(it.reference and it.resource == entry_id for it in one.items)
    ]
    if users:
        raise UserError(f"„{entry_id}“ wird noch gebraucht von: {listed(users)}. Ändern Sie zuerst diese.")
    entries = {key: entry for key, entry in catalog.entries.items() if key != entry_id}
    kept = tuple(plan for plan in catalog.plans if plan.keyword != entry_id)
    return without_dangling_rules(replace(catalog, entries=entries, plans=kept))


def references(entry: Entry) -> set[str]:
    return {*entry.includes, entry.raises_to}


def _check_new_id(catalog: Catalog, entry_id: str, but: str = "") -> None:
    if not 0 < len(entry_id.strip()) <= MAX_CODE:
        raise UserError(f"Ein Stichwort braucht eine Kennung von 1 bis {MAX_CODE} Zeichen.")
    key = code_key(entry_id)
    for other in (*catalog.entries, *catalog.scales):
        if other != but and code_key(other) == key:
            raise UserError(f"„{other}“ gibt es in diesem Katalog schon.")
