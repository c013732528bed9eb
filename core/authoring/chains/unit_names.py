"""From the way a list names a unit to its usual short name."""

import re
from collections.abc import Mapping
from copy import copy
from functools import cache

from core.catalog.model import Unit
from core.catalog.source import shared_units
from core.fleet.types import Types
from core.tables.words import table_words
from core.text import squash

_WORDS = table_words("units")
_MODEL = re.compile(r"(.*?[^\W\d_]\)?)[ -]?(\d+(?:[/.-]\d+)*(?:-?[A-Z]{1,3})?)")


class UnitNames:
    """The units of one catalog in the making. `new` collects those that a list brings along."""

    def __init__(self, known: Mapping[str, Unit] | None = None) -> None:
        self.known = shared_units() if known is None else known
        self.new: dict[str, Unit] = {}
        self._by_key = {squash(unit.title): name for name, unit in shared_units().items()}
        self._by_key |= {squash(other): name for name, row in _WORDS["synonyms"].items() for other in row}
        self._by_key |= {squash(name): name for name in self.known}
        self._by_key.pop("", None)
        self._standard: dict[str, tuple[str, str] | None] = {}

    def fresh(self) -> "UnitNames":
        """For a trial, whose new units are not to count."""
        made = copy(self)
        made.new = {}
        return made

    def is_plain(self, written: str) -> bool:
        return written in self.known

    def standard(self, written: str) -> tuple[str, str] | None:
        """As `usual`, but a standard vehicle that no catalog lists, such as a TSF-W, counts too."""
        if written not in self._standard:
            kind = _types().exact(written) if "+" not in written and "?" not in written else None
            self._standard[written] = self.usual(written) or ((kind.name, "") if kind else None)
        hit = self._standard[written]
        if hit and hit[0] not in self.known:
            self.new.setdefault(
                hit[0], Unit(hit[0], "ambulance" if hit[0].endswith(("RTW", "KTW")) else "fire")
            )
        return hit

    def usual(self, written: str) -> tuple[str, str] | None:
        """The usual name, and the detail that it lacks: "HLF 20" is an HLF."""
        if written in self.known:
            return written, ""
        if "+" in written or "?" in written:
            return None
        if name := _singular(written, self._by_key):
            return name, ""
        model = _MODEL.fullmatch(written)
        name = self._by_key.get(squash(model[1])) if model else None
        # The number of an ELW is its kind, not its model.
        return (name, written) if name and not name[-1].isdigit() else None

    def declare(self, written: str) -> str:
        """The name of a unit that is not known, one for all its spellings."""
        name = _singular(written, {squash(name): name for name in self.new}) if len(self.new) < 500 else None
        if name is None or "+" in name + written:
            name = written
            guesses = (kind for pattern, *kind in _WORDS["guesses"] if re.search(pattern, name))
            service, shape = next(guesses, ("other", "equipment"))
            self.new[name] = Unit(name, service, shape)
        return name


@cache
def _types() -> Types:
    return Types()


def says_nothing(name: str) -> bool:
    """Whether the name gives no hint of what kind of unit it is."""
    return not any(re.search(pattern, name) for pattern, _, _ in _WORDS["guesses"])


def _singular(written: str, by_key: Mapping[str, str]) -> str | None:
    key = squash(written)
    # Abbreviations take an "s" at most, so that "RWE" is no RW.
    endings = [
        end
        for end in _WORDS["plural_endings"]
        if written.endswith(end) and (len(key) > 4 or end in ("", "s"))
    ]
    return next((by_key[stem] for end in endings if (stem := key.removesuffix(end)) and stem in by_key), None)
