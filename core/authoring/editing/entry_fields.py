"""An entry's fields as the text of a form, and back."""

import re
from dataclasses import replace
from typing import Any

from core.authoring.editing.entries import renamed, with_entry
from core.catalog.model import NO_AMBULANCE, Catalog, Entry
from core.errors import UserError

TOTALS = {
    "crew": "Einsatzkräfte",
    "leaders": "davon Führung",
    "groups": "Gruppengleichwert",
    "breathing_teams": "Atemschutztrupps",
    "breathing_sets": "Atemschutzgeräte",
    "water_l": "Wasser (l)",
    "hazmat_water_l": "für Gefahrgut (l)",
    "shuttle_water_l": "Pendelverkehr (l)",
    "foam_l": "Schaummittel (l)",
}
REFERENCES = ("like", "ambulance", "raises_to", "extras_like")
_ONE_A_LINE = ("examples", "remarks", "contradictions", "assumptions")
_IN_ONE_LINE = ("aliases", "without")


def field_text(entry: Entry, key: str) -> str:
    if key in TOTALS:
        return str(entry.totals.get(key, ""))
    if key == "details":
        return "\n".join(f"{name}: {value}" for name, value in entry.details.items())
    value = getattr(entry, key)
    return str(value) if isinstance(value, str) else ("\n" if key in _ONE_A_LINE else "; ").join(value)


def with_field(catalog: Catalog, entry_id: str, key: str, text: str) -> Catalog:
    entry, text = catalog.entries[entry_id], text.strip()
    if key == "id":
        return renamed(catalog, entry_id, text)
    changes: dict[str, Any] = {key: text}
    if key in TOTALS:
        changes = {"totals": _totals(entry, key, text)}
    elif key in (*_ONE_A_LINE, *_IN_ONE_LINE):
        parts = (part.strip() for part in text.split("\n" if key in _ONE_A_LINE else ";"))
        changes[key] = tuple(dict.fromkeys(filter(None, parts)))
    elif key == "details":
        pairs = (line.partition(":") for line in text.split("\n") if line.strip())
        changes[key] = {name.strip(): value.strip() for name, _, value in pairs}
    elif key in REFERENCES and text and (key, text) != ("ambulance", NO_AMBULANCE):
        changes[key] = catalog.entry(text).id
    elif key == "code":
        changes[key] = text or entry_id
    return with_entry(catalog, replace(entry, **changes))


def _totals(entry: Entry, key: str, text: str) -> dict[str, int]:
    if not text:
        return {name: figure for name, figure in entry.totals.items() if name != key}
    if not re.fullmatch(r"[0-9]{1,8}|[0-9]{1,2}(?:\.[0-9]{3}){1,2}|[0-9]{3}\.[0-9]{3}", text):
        raise UserError(f"„{TOTALS[key]}“ braucht eine ganze Zahl, nicht „{text[:40]}“.")
    return {**entry.totals, key: int(text.replace(".", ""))}
