"""What a text asks for: units, totals, and what was not understood."""

import re
from dataclasses import dataclass, field

from core.catalog.model import Item
from core.tables.words import table_words

_TOTALS = {
    key: re.compile(rf"(\d{{1,3}}(?:\.\d{{3}}){{1,2}}|\d{{1,7}})\s*{words}", re.IGNORECASE)
    for key, words in table_words("chains")["totals"].items()
}


@dataclass
class Needs:
    """An item's `condition` is the condition's text.

    `without` is what "wie B 2, ohne DLK" takes away, by the words that say so. Those also stand in `unread`,
    until someone who knows the other chain has applied them.
    """

    items: list[Item] = field(default_factory=list)
    totals: dict[str, int] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)
    without: list[tuple[str, Item]] = field(default_factory=list)
    in_order: bool = False

    @property
    def asks(self) -> bool:
        return bool(self.items or self.totals or self.unread)

    def extend(self, more: "Needs") -> None:
        self.items += more.items
        self.unread += more.unread
        self.without += more.without
        self.in_order |= more.in_order
        for key, figure in more.totals.items():
            self.totals[key] = self.totals.get(key, 0) + figure


def total_in(text: str) -> tuple[str, int, str] | None:
    """For "1.600 l Löschwasser": which total it is, its figure, and the text behind it."""
    for key, pattern in _TOTALS.items() if text[0].isdigit() else ():
        if match := pattern.fullmatch(text):
            return key, int(match[1].replace(".", "")), match[2]
    return None
