"""Changes to a catalog. Each returns a new one, so that undoing is going back to the old."""

from collections.abc import Callable, Collection
from dataclasses import replace

from core.authoring.chains.reader import ChainReader, code_key
from core.authoring.chains.unit_names import UnitNames
from core.authoring.importing.assembling import AS_WRITTEN, assembled, in_source_order
from core.authoring.importing.keyword_rows import MAX_CODE
from core.catalog.check import faults
from core.catalog.items import parse_item, write_item
from core.catalog.model import PROPOSED, Catalog, Condition, Entry, Item, Rule, Scale, Unit
from core.catalog.source import shared_units
from core.decision.table import Table
from core.decision.witnesses import winners
from core.errors import UserError
from core.tables.model import listed
from core.text import words

MAX_ID = 60


def check_id(catalog_id: str) -> None:
    if not 0 < len(catalog_id) <= MAX_ID or catalog_id != catalog_id.strip() or not catalog_id.isprintable():
        raise UserError(
            f"Die Kennung eines Katalogs braucht 1 bis {MAX_ID} Zeichen, ohne Leerzeichen am Rand."
        )


def free_id(name: str, taken: Collection[str]) -> str:
    base = "-".join(words(name))[: MAX_ID - 5] or "katalog"
    candidates = (f"{base}-{number}" if number > 1 else base for number in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)


def checked(catalog: Catalog) -> Catalog:
    if found := faults(catalog):
        raise UserError("\n".join(["So wäre der Katalog fehlerhaft:", *found[:20]]))
    return catalog


def with_heading(catalog: Catalog, name: str) -> Catalog:
    if not 0 < len(name.strip()) <= MAX_CODE:
        raise UserError(f"Der Name eines Katalogs braucht 1 bis {MAX_CODE} Zeichen.")
    return replace(catalog, name=name.strip())


def empty_catalog(catalog_id: str, name: str) -> Catalog:
    return Catalog(catalog_id, name, units=shared_units())


def copy_of(catalog: Catalog, catalog_id: str, name: str) -> Catalog:
    edition = f"Eigene Fassung nach {catalog.name}" + f", {catalog.edition}" * bool(catalog.edition)
    return replace(with_local_figures(catalog), id=catalog_id, name=name, edition=edition)


def with_local_figures(catalog: Catalog) -> Catalog:
    """The centre's figures and plans become the catalog's own, so that they travel with it."""
    figures = {key: value for key, value in catalog.figures.items() if key in catalog.local}
    settings = {
        key: replace(old, default=figures.get(key, old.default)) for key, old in catalog.settings.items()
    }
    units = {
        name: replace(old, crew=figures.get(f"crew.{name}", old.crew)) for name, old in catalog.units.items()
    }
    return replace(catalog.with_plans_inside(), settings=settings, units=units, local={}, own_examples=None)


def with_entry(catalog: Catalog, entry: Entry) -> Catalog:
    """Replaces the entry with this id. Its rules go when it may no longer be a first alarm."""
    for item in entry.items:
        if parse_item(write_item(item)).resource != item.resource:
            raise UserError(f"„{item.resource}“ ist kein Name für ein Einsatzmittel.")
    entries = {**catalog.entries, entry.id: replace(entry, items=in_source_order(entry.items))}
    return without_dangling_rules(_passed_down(catalog, replace(catalog, entries=entries), entry.id))


def with_new_entry(catalog: Catalog, entry: Entry, after: str | None = None) -> Catalog:
    _check_new_id(catalog, entry.id)
    entries = list(catalog.entries.values())
    entries.insert(list(catalog.entries).index(after) + 1 if after else len(entries), entry)
    return replace(catalog, entries={one.id: one for one in entries})


def with_chain_text(catalog: Catalog, entry_id: str, text: str) -> tuple[Catalog, list[str]]:
    """Adds what a text like "2x LF, ggf. RW" names. Also returns what the user should know."""
    codes = {code_key(key): key for key in (*catalog.scales, *catalog.entries)}
    reader = ChainReader(UnitNames(catalog.units), codes)
    needs, entry = reader.read(text), catalog.entries[entry_id]
    entry = replace(
        entry,
        items=(*entry.items, *needs.items),
        totals={**entry.totals, **needs.totals},
        remarks=(*entry.remarks, *(AS_WRITTEN + piece for piece in needs.unread)),
    )
    notes = [f"„{piece}“ steht als Hinweis bei der Kette." for piece in needs.unread]
    changed = assembled(catalog, {**catalog.entries, entry_id: entry}.values(), reader, notes)
    return _passed_down(catalog, changed, entry_id), notes


def _passed_down(old: Catalog, new: Catalog, entry_id: str) -> Catalog:
    """`like` leaves out what is optional or conditional. An entry's first such item reaches its heirs too."""

    def has_extras(catalog: Catalog) -> bool:
        items = catalog.entries[entry_id].items if entry_id in catalog.entries else ()
        return any(item.status == "optional" or item.condition for item in items)

    if has_extras(old) or not has_extras(new):
        return new
    entries, parents = dict(new.entries), {entry_id}
    while parents:
        heirs = [it for it in entries.values() if it.like in parents and not it.extras_like]
        entries |= {heir.id: replace(heir, extras_like=heir.like) for heir in heirs}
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


def without_dangling_rules(catalog: Catalog) -> Catalog:
    entries = catalog.entries
    rules = tuple(
        replace(rule, add=tuple(name for name in rule.add if name in entries or name in catalog.units))
        if rule.add
        else rule
        for rule in catalog.rules
        if not rule.then or (rule.then in entries and entries[rule.then].initial)
    )
    return replace(catalog, rules=rules, remedies=tuple(it for it in catalog.remedies if it.add in entries))


def with_rule(catalog: Catalog, position: int, rule: Rule | None, replacing: bool) -> Catalog:
    """Inserts, replaces, or with None removes a rule."""
    rules = catalog.rules
    return replace(catalog, rules=(*rules[:position], *filter(None, [rule]), *rules[position + replacing :]))


def with_new_rule(catalog: Catalog, rule: Rule) -> tuple[Catalog, int]:
    """Puts the rule above the first row that would take its cases, and says where that is."""
    table = Table(replace(catalog, rules=(*catalog.rules, rule)))
    position = min(winners(table, len(catalog.rules), by_wizard=False), default=None)
    if position is None:
        raise UserError("Die Merkmale dieser Regel schließen einander aus.")
    return with_rule(catalog, position, rule, replacing=False), position


def with_rule_moved(catalog: Catalog, position: int, to: int) -> Catalog:
    return with_rule(with_rule(catalog, position, None, True), to, catalog.rules[position], False)


def with_rules_confirmed(catalog: Catalog, positions: Collection[int]) -> Catalog:
    rules = (
        replace(rule, origin="") if at in positions and rule.origin == PROPOSED else rule
        for at, rule in enumerate(catalog.rules)
    )
    return replace(catalog, rules=tuple(rules))


def with_condition(catalog: Catalog, key: str | None, condition: Condition) -> Catalog:
    """With None for `key`, a new one."""
    if not condition.text.strip():
        raise UserError("Eine Bedingung braucht einen Text, etwa „ab 3. OG“.")
    key = key or free_id(condition.text, catalog.conditions)
    return replace(catalog, conditions={**catalog.conditions, key: condition})


def without_condition(catalog: Catalog, key: str) -> Catalog:
    _refuse_if_used(catalog, catalog.conditions[key].text, lambda item: item.condition == key)
    return replace(catalog, conditions={at: old for at, old in catalog.conditions.items() if at != key})


def with_unit(catalog: Catalog, name: str, unit: Unit) -> Catalog:
    if not 0 < len(name) <= MAX_CODE or parse_item(name) != Item(name, counted=False):
        raise UserError(f"„{name[:60]}“ ist kein Name für ein Einsatzmittel: ohne Anzahl, Klammer und „ / “.")
    return replace(catalog, units={**catalog.units, name: unit})


def without_unit(catalog: Catalog, name: str) -> Catalog:
    if name in shared_units():
        raise UserError(f"„{name}“ gehört zu den üblichen Einsatzmitteln, die jeder Katalog kennt.")
    _refuse_if_used(catalog, name, lambda item: name in (item.resource, *item.alternatives))
    return replace(catalog, units={key: unit for key, unit in catalog.units.items() if key != name})


def with_abbreviation(catalog: Catalog, old: str | None, short: str, meaning: str) -> Catalog:
    """With None for `old`, a new one."""
    short, meaning = short.strip(), meaning.strip()
    if not 0 < len(short) <= MAX_CODE or not meaning:
        raise UserError(
            "Nennen Sie die Abkürzung und ihre Bedeutung, etwa „AAO“ und „Alarm- und Ausrückeordnung“."
        )
    if short != old and short in catalog.abbreviations:
        raise UserError(f"„{short}“ gibt es schon.")
    renamed = {short if key == old else key: text for key, text in catalog.abbreviations.items()}
    return replace(catalog, abbreviations=renamed | {short: meaning})


def without_abbreviation(catalog: Catalog, short: str) -> Catalog:
    kept = {key: text for key, text in catalog.abbreviations.items() if key != short}
    return replace(catalog, abbreviations=kept)


def _refuse_if_used(catalog: Catalog, name: str, uses: Callable[[Item], bool]) -> None:
    users = [entry.id for entry in catalog.entries.values() if any(map(uses, entry.items))]
    if users:
        raise UserError(f"„{name}“ wird noch gebraucht von: {listed(users)}.")


def references(entry: Entry) -> set[str]:
    included = {item.resource for item in entry.items if item.reference}
    return included | {entry.like, entry.extras_like, entry.ambulance, entry.raises_to}


def _check_new_id(catalog: Catalog, entry_id: str, but: str = "") -> None:
    if not 0 < len(entry_id.strip()) <= MAX_CODE:
        raise UserError(f"Ein Stichwort braucht eine Kennung von 1 bis {MAX_CODE} Zeichen.")
    for other in (*catalog.entries, *catalog.scales):
        if other != but and code_key(other) == code_key(entry_id):
            raise UserError(f"„{other}“ gibt es in diesem Katalog schon.")
