"""Between a Catalog and its source form: plain data with the keys of docs/catalog-format.md.

A source is catalog.toml's table with four more keys: `entries`, `rules`, `remedies` and `plans`.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import MISSING, asdict, fields, replace
from functools import cache
from typing import Any

from core import compiled
from core.catalog.items import parse_item, write_item
from core.catalog.model import Catalog, Entry, Item, Plan, Status, Unit
from core.catalog.rules import Condition, Remedy, Rule, Scale, Setting

Source = Mapping[str, Any]
_STATUSES: tuple[Status, ...] = ("alarm", "optional", "inform")
_ITEM_KEYS = (*_STATUSES, "unless_present", "when")


@cache
def shared_units() -> Mapping[str, Unit]:
    return units_from(compiled.resource("units"))


def units_from(source: Source) -> dict[str, Unit]:
    return {name: Unit(**body) for name, body in source.get("units", {}).items()}


def catalog_from_source(source: Source, shared: Mapping[str, Unit] | None = None) -> Catalog:
    """Trusts its input: pass a file from outside through `core.catalog.check.checked_catalog` instead."""
    structured: dict[str, Any] = {
        "personnel_levels": tuple(
            (step.get("up_to"), step["level"]) for step in source.get("personnel_levels", ())
        ),
        "units": {**(shared_units() if shared is None else shared), **units_from(source)},
        "conditions": {key: Condition(**body) for key, body in source.get("conditions", {}).items()},
        "settings": {key: Setting(**body) for key, body in source.get("settings", {}).items()},
        "scales": {
            key: Scale(body["fact"], {int(start): entry for start, entry in body["steps"].items()})
            for key, body in source.get("scales", {}).items()
        },
        "entries": {body["id"]: entry_from_source(body) for body in source.get("entries", ())},
        "rules": tuple(Rule(**frozen(body)) for body in source.get("rules", ())),
        "remedies": tuple(Remedy(**body) for body in source.get("remedies", ())),
        "plans": tuple(map(plan_from_source, source.get("plans", ()))),
    }
    return Catalog(**(frozen(source) | structured))


def entry_from_source(body: Source) -> Entry:
    plain = frozen({key: value for key, value in body.items() if key not in _ITEM_KEYS})
    plain.setdefault("code", body["id"])
    plain.setdefault("initial", body.get("kind", "keyword") == "keyword")
    return Entry(**plain, items=tuple(_items(body)))


def plan_from_source(body: Source) -> Plan:
    plain = frozen({key: value for key, value in body.items() if key not in (*_ITEM_KEYS, "units")})
    return Plan(**plain, items=tuple(_items(body)), units=units_from(body))


def frozen(body: Source) -> dict[str, Any]:
    """The same table with tuples for lists."""
    return {key: tuple(value) if isinstance(value, list) else value for key, value in body.items()}


def catalog_to_source(catalog: Catalog) -> dict[str, Any]:
    """Stands alone: it holds every unit that the catalog uses, shared ones too."""
    units = {
        name: _stated(unit)
        for name, unit in catalog.units.items()
        if name in catalog.used_units or shared_units().get(name) != unit
    }
    source = _stated(replace(catalog, local={}, own_examples=None, own_plans=())) | {
        "personnel_levels": [
            {"level": level} if up_to is None else {"up_to": up_to, "level": level}
            for up_to, level in catalog.personnel_levels
        ],
        "units": units,
        "conditions": {key: _stated(condition) for key, condition in catalog.conditions.items()},
        "settings": {key: asdict(setting) for key, setting in catalog.settings.items()},
        "scales": {
            key: {"fact": scale.fact, "steps": {str(start): entry for start, entry in scale.steps.items()}}
            for key, scale in catalog.scales.items()
        },
        "entries": [entry_to_source(entry) for entry in catalog.entries.values()],
        "rules": [_stated(rule) for rule in catalog.rules],
        "remedies": [_stated(remedy) for remedy in catalog.remedies],
        "plans": [plan_to_source(plan) for plan in catalog.plans],
    }
    return {key: value for key, value in source.items() if value not in ([], {})}


def entry_to_source(entry: Entry) -> dict[str, Any]:
    return _stated(entry, without="items") | {"initial": entry.initial} | _item_lines(entry.items)


def plan_to_source(plan: Plan) -> dict[str, Any]:
    units = {name: _stated(unit) for name, unit in plan.units.items()}
    body = _stated(replace(plan, items=(), units={}, id=0, demo=False)) | _item_lines(plan.items)
    return body | {"units": units} if units else body


def _item_lines(items: Iterable[Item]) -> dict[str, Any]:
    body: dict[str, Any] = {}
    for item in items:
        if item.condition:
            lines = body.setdefault("when", {}).setdefault(item.condition, [])
        else:
            lines = body.setdefault("unless_present" if item.unless_present else item.status, [])
        lines.append(write_item(item))
    return body


def _items(body: Source) -> Iterator[Item]:
    for status in _STATUSES:
        for line in body.get(status, ()):
            yield parse_item(line) if status == "alarm" else replace(parse_item(line), status=status)
    for line in body.get("unless_present", ()):
        yield replace(parse_item(line), unless_present=True)
    for condition, lines in body.get("when", {}).items():
        for line in lines:
            yield replace(parse_item(line), condition=condition)


def _stated(record: Any, without: str = "") -> dict[str, Any]:
    """The fields of a dataclass that differ from their defaults, as plain data."""
    body = {}
    for name, default in _defaults(record.__class__).items():
        value = getattr(record, name)
        if value != default and name != without:
            body[name] = list(value) if isinstance(value, tuple) else value
    return body


@cache
def _defaults(kind: Any) -> dict[str, Any]:
    return {
        spec.name: spec.default if spec.default_factory is MISSING else spec.default_factory()
        for spec in fields(kind)
    }
