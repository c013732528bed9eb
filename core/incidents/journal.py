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
STEP, NOTE, PLACE, GUIDANCE = "step", "note", "place", "guidance"  # every other kind is the name of a field
DICTATED = "Diktiert"
MERGED = "merged "  # before the name of a field, if it was a duplicate's
_SELECT = "SELECT *, (SELECT max(id) FROM journal c WHERE c.corrects = j.id) AS corrected_by FROM journal j"


@dataclass(frozen=True)
class Entry:
    id: int
    incident: int | None
    at: datetime
    text: str = field(repr=False)
    corrected_by: int | None = None
    author: Author = field(default_factory=Author)
    free: bool = False  # in a dispatcher's own words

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
    corrects: int | None = None,
) -> int:
    """Returns its number. `text` is the program's wording; what may name a caller belongs in `typed`."""
    with store.transaction() as db:
        sql = "INSERT INTO journal (incident, at, kind, text, typed, seat, initials, corrects)"
        written = db.execute(
            f"{sql} VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            (incident, stamp(now), kind, text, typed, *(author or store.author), corrects),
        ).fetchall()
        if typed and incident:  # so that the next erasure comes back to a closed incident
            db.execute("UPDATE incidents SET erased = 0 WHERE id = ? AND erased = 1", (incident,))
        return int(written[0][0])


def note(store: Store, incident: int | None, typed: str, now: datetime, dictated: bool = False) -> None:
    write(store, incident, now, DICTATED * dictated, checked_entry(typed), NOTE)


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


def last_notes(store: Store) -> dict[int, Entry]:
    """By number, the latest free entry of each open incident."""
    running = "SELECT id FROM incidents WHERE closed_at IS NULL"
    latest_ids = f"SELECT max(id) FROM journal WHERE kind = ? AND incident IN ({running}) GROUP BY incident"
    return {
        row["incident"]: _entry(row) for row in store.query(f"{_SELECT} WHERE id IN ({latest_ids})", NOTE)
    }


def everything(store: Store, centre_only: bool = False) -> Iterator[Entry]:
    """Oldest first, through short reads that hold up no writer."""
    last, condition = 0, "incident IS NULL AND id > ?" if centre_only else "id > ?"
    while rows := store.query(f"{_SELECT} WHERE {condition} ORDER BY id LIMIT 2000", last):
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
        row["kind"] == NOTE and bool(row["typed"]),
    )
