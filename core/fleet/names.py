"""Names as people type them."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache

from core.catalog.names import name_key
from core.errors import UserError
from core.text import squash

MAX_NAME = 100

role_key = lru_cache(maxsize=4096)(squash)


@lru_cache(maxsize=16384)
def sort_key(name: str) -> str:
    """Puts "Wache 2" before "Wache 10"."""
    return " ".join(word.zfill(8) if word.isdigit() else word for word in name_key(name).split())


def ending_of(name: str) -> str:
    """The last number of a call sign, else its last word. All ways of writing one agree in it."""
    parts = name_key(name).split()
    return next((part for part in reversed(parts) if part.isdigit()), parts[-1] if parts else "")


def brief_forms(call_signs: Collection[str]) -> dict[str, str]:
    """Without the words before their numbers, or without the first word, if that still tells all apart."""
    for pattern in (r"^\D+ (?=\d+\D)", r"^[^\d ]+ (?=\D)"):
        found = {name: re.sub(pattern, "", name) for name in call_signs}
        if len(set(found.values())) == len(found):
            return found
    return {}


def in_one_breath(call_signs: Iterable[str]) -> str:
    """Those that begin alike as a group: "Florian Nord 1/46, 1/33; Rettung Süd 83-1"."""
    groups: dict[str, list[str]] = {}
    for name in call_signs:
        words, _, number = name.rpartition(" ")
        if words and number[0].isdigit():
            groups.setdefault(f"{words} ", []).append(number)
        else:
            groups[name] = []
    return "; ".join(words + ", ".join(numbers) for words, numbers in groups.items())


def checked_name(what: str, typed: str) -> str:
    name = " ".join(typed.split())
    if not name:
        raise UserError(f"{what} fehlt.")
    if len(name) > MAX_NAME:
        raise UserError(f"{what} ist länger als {MAX_NAME} Zeichen.")
    if not name_key(name) or not name.isprintable() or name.startswith("#"):
        raise UserError(f"{what} „{name}“ ist kein gültiger Name.")
    return name


def checked_list(what: str, typed: str) -> tuple[str, ...]:
    """The names in a cell, parted by commas, semicolons, bars or lines."""
    return distinct(checked_name(what, part) for part in re.split(r"[,;|\n]", typed) if part.strip(" -–"))


def distinct(names: Iterable[str]) -> tuple[str, ...]:
    found: dict[str, str] = {}
    for name in names:
        found.setdefault(name_key(name), name)
    return tuple(found.values())
