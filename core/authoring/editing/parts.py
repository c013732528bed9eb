"""Changes to conditions, units and abbreviations."""

from collections.abc import Callable
from dataclasses import replace

from core.authoring.editing.changes import free_id
from core.authoring.importing.keyword_rows import MAX_CODE
from core.catalog.items import parse_item
from core.catalog.model import Catalog, Item, Unit
from core.catalog.rules import Condition
from core.catalog.source import shared_units
from core.errors import UserError
from core.tables.model import listed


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
    plans = (*catalog.plans, *catalog.own_plans)
    users += dict.fromkeys(f"Plan für {plan.keyword}" for plan in plans if any(map(uses, plan.items)))
    if users:
        raise UserError(f"„{name}“ wird noch gebraucht von: {listed(users)}.")
