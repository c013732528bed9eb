"""Own catalogs in the user store: each as a whole, and after it its edits, which are quick to write."""

import json
import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from core.catalog.model import Catalog
from core.catalog.revised import difference, differing, spliced
from core.catalog.source import catalog_from_source, catalog_to_source
from core.store import Store

MOST_EDITS = 200  # then the catalog is written whole again, so that opening it stays quick
_LARGEST_EDIT = 500  # entries, rules and plans
T = TypeVar("T")


class Version(NamedTuple):
    digest: str
    edits: int
    stamp: str


def version(store: Store, catalog_id: str) -> Version | None:
    """None where there is no own catalog with this id."""
    whole = store.query("SELECT digest FROM own_catalogs WHERE id = ?", catalog_id)
    if not whole:
        return None
    sql = "SELECT number, stamp FROM catalog_edits WHERE catalog = ? ORDER BY number DESC LIMIT 1"
    last = store.query(sql, catalog_id)
    return Version(whole[0]["digest"], *(last[0] if last else (0, "")))


def load(store: Store, catalog_id: str) -> Catalog:
    # One statement, so that the edits belong to this very source although another seat may be writing.
    sql = (
        "SELECT 0 AS number, source AS body FROM own_catalogs WHERE id = ? "
        "UNION ALL SELECT number, body FROM catalog_edits WHERE catalog = ? ORDER BY number"
    )
    source, *edits = (json.loads(row["body"]) for row in store.query(sql, catalog_id, catalog_id))
    catalog = catalog_from_source(source)
    for edit in edits:
        catalog = _applied(catalog, edit)
    return catalog


def save(
    store: Store, catalog: Catalog, held: tuple[Version, Catalog] | None
) -> tuple[Version, Catalog] | None:
    """`held` is what was last read. Returns what the store holds now, if that is known without reading it."""
    edit = _edit(held[1], catalog) if held and held[0].edits < MOST_EDITS else None
    with store.transaction() as db:
        if held and edit and version(store, catalog.id) == held[0]:
            new = held[0]._replace(edits=held[0].edits + 1, stamp=os.urandom(8).hex())
            body = json.dumps(edit)
            db.execute(
                "INSERT INTO catalog_edits VALUES (?, ?, ?, ?)", (catalog.id, new.edits, new.stamp, body)
            )
            return new, _applied(held[1], json.loads(body))
        import hashlib

        source = json.dumps(catalog_to_source(catalog), check_circular=False)
        digest = hashlib.sha256(source.encode()).hexdigest()
        delete(store, catalog.id)
        db.execute(
            "INSERT INTO own_catalogs VALUES (?, ?, ?, ?, ?, ?, ?)", (*_heading(catalog), digest, source)
        )
    return None


def delete(store: Store, catalog_id: str) -> bool:
    with store.transaction() as db:
        db.execute("DELETE FROM catalog_edits WHERE catalog = ?", (catalog_id,))
        return bool(db.execute("DELETE FROM own_catalogs WHERE id = ?", (catalog_id,)).rowcount)


def _edit(old: Catalog, new: Catalog) -> dict[str, Any] | None:
    """A small catalog with just what is new in each list, and where that goes. None if it is not small."""
    entries = difference(old.entries, new.entries)
    kept = {"entries": entries[:2], "rules": differing(old.rules, new.rules)}
    kept["plans"] = differing(old.plans, new.plans)
    rules, plans = _between(new.rules, *kept["rules"]), _between(new.plans, *kept["plans"])
    if _heading(old) != _heading(new) or len(entries.new) + len(rules) + len(plans) > _LARGEST_EDIT:
        return None
    part = replace(new, entries={entry.id: entry for entry in entries.new}, rules=rules, plans=plans)
    return {"kept": kept, "source": catalog_to_source(part)}


def _applied(catalog: Catalog, edit: Mapping[str, Any]) -> Catalog:
    changed, kept = catalog_from_source(edit["source"]), edit["kept"]
    return replace(
        changed,
        entries=spliced(catalog.entries, changed.entries, *kept["entries"]),
        rules=_joined(catalog.rules, changed.rules, *kept["rules"]),
        plans=_joined(catalog.plans, changed.plans, *kept["plans"]),
    )


def _between(listed: tuple[T, ...], start: int, end: int) -> tuple[T, ...]:
    return listed[start : len(listed) - end]


def _joined(old: tuple[T, ...], new: tuple[T, ...], start: int, end: int) -> tuple[T, ...]:
    return old if not new and start + end == len(old) else old[:start] + new + old[len(old) - end :]


def _heading(catalog: Catalog) -> tuple[str, ...]:
    return catalog.id, catalog.name, catalog.edition, catalog.title, catalog.status
