"""The append-only journal. Its order is the order of writing, whatever the clock did meanwhile."""

import sqlite3
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime

from core.errors import UserError
from core.incidents.times import stamp
from core.store import Author, Store
from core.text import german_number

MAX_ENTRY = 2000
STEP, NOTE = "step", "note"  # every other kind is the name of a field
_SELECT = "SELECT *, (SELECT max(id) FROM journal c WHERE c.corrects = j.id) AS corrected_by FROM journal j"


@dataclass(frozen=True)
class Entry:
    id: int
    incident: int | None
    at: datetime
    text: str = field(repr=False)
    corrected_by: int | None = None
    author: Author = field(default_factory=Author)

    @property
    def full_text(self) -> str:
        return self.text + (f" [berichtigt durch Nr. {self.corrected_by}]" if self.corrected_by else "")


def write(
    store: Store,
    incident: int | None,
    now: datetime,
    text: str,
    typed: str = "",
    kind: str = STEP,
    author: Author | None = None,
) -> None:
    """`text` is the program's wording; whatever may name a caller belongs in `typed`."""
    with store.transaction() as db:
        sql = "INSERT INTO journal (incident, at, kind, text, typed, seat, initials)"
        db.execute(
            f"{sql} VALUES (?, ?, ?, ?, ?, ?, ?)",
            (incident, stamp(now), kind, text, typed, *(author or store.author)),
        )
        if typed and incident:  # so that the next erasure comes back to a closed incident
            db.execute("UPDATE incidents SET erased = 0 WHERE id = ? AND erased = 1", (incident,))


def note(store: Store, incident: int | None, typed: str, now: datetime) -> None:
    write(store, incident, now, "", checked_entry(typed), NOTE)


def correct(store: Store, entry_id: int, typed: str, now: datetime) -> None:
    with store.transaction() as db:
        row = (
            stamp(now),
            NOTE,
            f"Berichtigung zu Nr. {entry_id}",
            checked_entry(typed),
            *store.author,
            entry_id,
        )
        sql = """INSERT INTO journal (incident, at, kind, text, typed, seat, initials, corrects)
                 SELECT incident, ?, ?, ?, ?, ?, ?, id FROM journal WHERE id = ?"""
        if not db.execute(sql, row).rowcount:
            raise UserError(f"Den Eintrag Nr. {entry_id} gibt es nicht.")
        sql = "UPDATE incidents SET erased = 0 WHERE id = (SELECT incident FROM journal WHERE id = ?)"
        db.execute(sql, (entry_id,))


def checked_entry(typed: str) -> str:
    if not typed.strip():
        raise UserError("Der Eintrag ist leer.")
    if len(typed) > MAX_ENTRY:
        raise UserError(f"Ein Eintrag darf höchstens {german_number(MAX_ENTRY)} Zeichen haben.")
    return typed.strip()


def entries(store: Store, incident: int) -> list[Entry]:
    return [_entry(row) for row in store.query(f"{_SELECT} WHERE incident = ? ORDER BY id", incident)]


def latest(store: Store, limit: int = sys.maxsize) -> list[Entry]:
    """The last entries of the whole centre, oldest first; all of them without a limit."""
    return [_entry(row) for row in reversed(store.query(f"{_SELECT} ORDER BY id DESC LIMIT ?", limit))]


def between(store: Store, first: int, last: int) -> list[Entry]:
    """Of the incidents with these numbers and those in between."""
    rows = store.query(f"{_SELECT} WHERE incident BETWEEN ? AND ? ORDER BY id", first, last)
    return list(map(_entry, rows))


def everything(store: Store) -> Iterator[Entry]:
    """Oldest first, through short reads that hold up no writer."""
    last = 0
    while rows := store.query(f"{_SELECT} WHERE id > ? ORDER BY id LIMIT 2000", last):
        last = rows[-1]["id"]
        yield from map(_entry, rows)


def _entry(row: sqlite3.Row) -> Entry:
    text = ": ".join(filter(None, (row["text"], row["typed"])))
    return Entry(
        row["id"],
        row["incident"],
        datetime.fromisoformat(row["at"]),
        text,
        row["corrected_by"],
        Author(row["seat"], row["initials"]),
    )
