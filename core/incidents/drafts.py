"""What a dispatcher has begun on an incident and not yet confirmed. It survives a kill."""

from dataclasses import dataclass, field

from core.fleet.proposal import Edits
from core.store import Store, settings


@dataclass(frozen=True)
class Draft:
    entry: str = field(default="", repr=False)  # a free entry that is not sent yet
    edits: Edits = field(default_factory=Edits)


def load(store: Store, incident: int | None) -> Draft:
    """None stands for the centre's own journal."""
    if not (record := settings.get(store, _key(incident))):
        return Draft()
    entry, added, removed, avoided = record
    return Draft(entry, Edits(tuple(added), frozenset(removed), frozenset(avoided)))


def save(store: Store, incident: int | None, draft: Draft) -> None:
    if draft == Draft():
        forget(store, incident)
    else:
        edits = draft.edits
        settings.set(store, _key(incident), [draft.entry, edits.added, [*edits.removed], [*edits.avoided]])


def forget(store: Store, incident: int | None) -> None:
    with store.transaction() as db:
        db.execute("DELETE FROM settings WHERE key = ?", (_key(incident),))


def _key(incident: int | None) -> str:
    return f"dispatch.draft.{incident or 0}"
