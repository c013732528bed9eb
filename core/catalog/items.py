"""An item as one line of text: "1-3 RTW / MZF (mit Sondersignal)" or "+ Modul RW"."""

import re
from functools import lru_cache

from core.catalog.model import Item
from core.errors import UserError

_ITEM = re.compile(r"(?:(n|\d{1,4})(?:-(n|\d{1,4}))? )?(.+?)(?: \((.*)\))?", re.DOTALL)


@lru_cache(maxsize=4096)
def parse_item(text: str) -> Item:
    text = text.strip()
    if text.startswith("+ "):
        return Item(text[2:].strip(), reference=True)
    match = _ITEM.fullmatch(text)
    if match is None:
        raise UserError("Ein Einsatzmittel ist leer.")
    first, last, names, detail = match.groups()
    low = int(first) if first and first != "n" else 1
    high = None if "n" in (first, last) else int(last) if last else low
    if high is not None and high < low:
        raise UserError(f"„{text}“: Die Obergrenze liegt unter der Untergrenze.")
    resource, *alternatives = (name.strip() for name in names.split(" / "))
    return Item(resource, tuple(alternatives), low, high, counted=first is not None, detail=detail or "")


def write_item(item: Item) -> str:
    """The text that `parse_item` reads back."""
    if item.reference:
        return f"+ {item.resource}"
    count = f"{item.min} " if item.max == item.min else f"{item.min}-{item.max or 'n'} "
    names = " / ".join((item.resource, *item.alternatives))
    return f"{count if item.counted else ''}{names}{f' ({item.detail})' if item.detail else ''}"
