"""What a dispatcher has begun on an incident and not yet confirmed. It survives a kill."""

from dataclasses import dataclass, field
from typing import Any

from core.fleet.proposal import Edits


@dataclass(frozen=True)
class Draft:
    entry: str = field(default="", repr=False)  # a free entry that is not sent yet
    edits: Edits = field(default_factory=Edits)


def setting_for(ref: int | None) -> str:
    """The key among a seat's settings. None stands for the centre's own journal."""
    return f"dispatch.draft.{ref or 0}"


def from_record(record: Any) -> Draft:
    if not record:
        return Draft()
    entry, added, removed, avoided = record
    return Draft(entry, Edits(tuple(added), frozenset(removed), frozenset(avoided)))


def to_record(draft: Draft) -> list[object] | None:
    edits = draft.edits
    return None if draft == Draft() else [draft.entry, [*edits.added], [*edits.removed], [*edits.avoided]]
