"""What a dispatcher has begun on an incident and not yet confirmed. It survives a kill."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from core.fleet.proposal import Edits


@dataclass(frozen=True)
class Draft:
    entry: str = field(default="", repr=False)  # a free entry that is not sent yet
    edits: Edits = field(default_factory=Edits)
    dictated: bool = False  # some of the entry
    doubted: tuple[str, ...] = field(default=(), repr=False)  # its words that may be misheard

    def typed(self, entry: str) -> "Draft":
        """A doubt ends when its word is edited."""
        doubted = tuple(word for word in self.doubted if word in entry)
        return replace(self, entry=entry, dictated=self.dictated and bool(entry), doubted=doubted)

    def heard(self, entry: str, doubted: Sequence[str]) -> "Draft":
        return replace(self, dictated=True, doubted=tuple(dict.fromkeys((*self.doubted, *doubted)))).typed(
            entry
        )


class Drafts:
    """A seat's drafts by their incident's ref. None stands for the centre's own journal."""

    def __init__(self, read: Callable[[str], Any], write: Callable[[str, object], None]) -> None:
        """Both take the key of one of the seat's settings."""
        self._read, self._write = read, write
        self._known: dict[int | None, Draft] = {}

    def __getitem__(self, ref: int | None) -> Draft:
        if ref not in self._known:
            self._known[ref] = from_record(self._read(setting_for(ref)))
        return self._known[ref]

    def __setitem__(self, ref: int | None, draft: Draft) -> None:
        if draft != self[ref]:
            self._known[ref] = draft
            self._write(setting_for(ref), to_record(draft))


def setting_for(ref: int | None) -> str:
    return f"dispatch.draft.{ref or 0}"


def from_record(record: Any) -> Draft:
    if not record:
        return Draft()
    entry, added, removed, avoided, *heard = record
    dictated, doubted = heard or (False, ())
    return Draft(entry, Edits(tuple(added), frozenset(removed), frozenset(avoided)), dictated, tuple(doubted))


def to_record(draft: Draft) -> list[object] | None:
    edits = draft.edits
    listed = [[*edits.added], [*edits.removed], [*edits.avoided]]
    return None if draft == Draft() else [draft.entry, *listed, draft.dictated, [*draft.doubted]]
