"""Which entries a cell of a centre's table names."""

import re
from collections import defaultdict

from core.catalog.model import Catalog
from core.text import squash

_LONGEST = 400
_WORD_END = re.compile(r"\w(?!\w)")
# Only what cannot be part of a code: in "F 2 Z" the Z may be what makes it another keyword.
_BEFORE_A_TITLE = re.compile(r"\s[-–—]\s|[:(\n\t]")


class KeywordReader:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._read: dict[str, tuple[str, ...]] = {}
        self._codes: dict[str, list[str]] = defaultdict(list)
        self._titles: dict[str, list[str]] = defaultdict(list)
        for entry in catalog.entries.values():
            self._titles[_key(entry.title)].append(entry.id)
            for key in {_key(name) for name in (entry.id, entry.code, *entry.aliases)}:
                self._codes[key].append(entry.id)
        self._ids = {_key(entry.id): entry.id for entry in catalog.entries.values()}

    def alternatives(self, cell: str) -> list[tuple[str, tuple[str, ...]]]:
        """Each keyword of a cell as it is written, with the ids it stands for: none if it is unknown."""
        names = [cell] if cell in self._catalog.entries else filter(None, map(str.strip, cell.split("|")))
        return [(name, self._ids_of(name)) for name in names]

    def knows(self, cell: str) -> bool:
        return any(ids for _, ids in self.alternatives(cell))

    def knows_code(self, cell: str) -> bool:
        """Not by a title alone, which a short report may equal."""
        return self.knows(cell) and (_key(cell) in self._codes or _key(cell) not in self._titles)

    def _ids_of(self, name: str) -> tuple[str, ...]:
        if name not in self._read:
            self._read[name] = tuple(self._find(name)) if len(name) <= _LONGEST and _key(name) else ()
        return self._read[name]

    def _find(self, name: str) -> list[str]:
        key, entry = _key(name), self._catalog.entries.get(name)
        if entry:
            return [entry.id]
        if key in self._ids:
            return [self._ids[key]]
        if key in self._codes:
            return self._codes[key]
        return self._code_and_title(name) or self._titles.get(key, [])

    def _code_and_title(self, name: str) -> list[str]:
        for end in reversed([found.end() for found in _WORD_END.finditer(name[:80])]):
            ids, rest = self._codes.get(_key(name[:end])), name[end:]
            if ids:
                titled = [it for it in ids if it in self._titles.get(_key(rest), ())]
                # The centre's own wording of the title leaves the code as it is.
                if titled or _BEFORE_A_TITLE.match(rest.lstrip(" ")) or _BEFORE_A_TITLE.match(rest):
                    return titled or ids
                if any(self._is_worded_like(it, rest) for it in ids):
                    return [it for it in ids if self._is_worded_like(it, rest)]
        return []

    def _is_worded_like(self, entry_id: str, text: str) -> bool:
        entry, key = self._catalog.entries[entry_id], _key(text)
        return len(key) > 3 and any(key in _key(known) for known in (entry.title, *entry.examples))


def _key(text: str) -> str:
    return squash(text) + "".join(re.findall("[<>]", text))
