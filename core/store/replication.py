"""Copying what has changed from one store to another: server to mirror, and file to memory."""

import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from core.store.sharing import NO_INCIDENT, SHARED
from core.store.store import Store

KEPT_CLOSED = 200
_KEPT_ENTRIES, _KEPT_STEPS, _MOST_KEYS = 200, 5000, 5000
_RUNNING = "SELECT id FROM incidents WHERE closed_at IS NULL UNION SELECT incident FROM conflicts"
_LATEST_CLOSED = (
    f"SELECT id FROM incidents WHERE closed_at IS NOT NULL ORDER BY closed_at DESC LIMIT {KEPT_CLOSED}"
)
_CHAINS_OF = "digest IN (SELECT chain FROM incidents WHERE id IN ({}))"
_Wanted = tuple[str, str, str]  # a table, which of the copy's rows go, and which of the source's come
_CENTRE_ENTRIES = "journal", "incident IS NULL", f"incident IS NULL ORDER BY id DESC LIMIT {_KEPT_ENTRIES}"
# A copy that is in a hurry takes the closed incidents "later", and then asks for them "now".
Closed = Literal["kept", "later", "now"]


class Position(NamedTuple):
    """Revisions can be compared only within one epoch: a restore or a failover starts another."""

    epoch: str = ""
    revision: int = -1


class Part(NamedTuple):
    table: str
    replaces: str  # a condition on the copy's rows
    rows: list[sqlite3.Row]


@dataclass(frozen=True)
class Delta:
    position: Position
    whole: bool
    parts: list[Part]


def read_changes(
    source: Store, since: Position, tables: Collection[str] = SHARED, closed: Closed = "kept"
) -> Delta | None:
    """From one state of `source`. A copy holds the open incidents and the latest closed ones."""
    with source.reading() as db:
        # The revision of `since` is asked for too: no row at all shows that the source has gone back.
        sql = "SELECT revision, topic, key FROM changes WHERE revision >= ? ORDER BY 1 DESC LIMIT ?"
        rows = db.execute(sql, (since.revision, _MOST_KEYS)).fetchall()
        whole = source.epoch() != since.epoch or len(rows) == _MOST_KEYS or (not rows and since.revision > 0)
        if whole:
            rows = db.execute("SELECT coalesce(max(revision), 0), '', 0 FROM changes").fetchall()
        position = Position(source.epoch(), rows[0][0] if rows else 0)
        if position == since and closed != "now":
            return None
        changed = defaultdict[str, list[int]](list)
        for revision, topic, key in rows:
            changed[topic] += [key] * (revision > since.revision)
        if closed == "now":
            changed["incident"] += [key for (key,) in db.execute(_LATEST_CLOSED)]
        wanted = list(_everything(tables, closed) if whole else _changed(tables, changed))
        found = source.query_each([f"SELECT * FROM {table} WHERE {which}" for table, _, which in wanted])
    parts = [Part(table, replaces, rows) for (table, replaces, _), rows in zip(wanted, found, strict=True)]
    return Delta(position, whole, parts)


def _everything(tables: Collection[str], closed: Closed) -> Iterator[_Wanted]:
    held = _RUNNING if closed == "later" else f"{_RUNNING} UNION SELECT id FROM ({_LATEST_CLOSED}) c"
    for table in tables:
        topic, column = SHARED[table]
        limits = {"incident": f"{column} IN ({held})", "step": f"TRUE ORDER BY id DESC LIMIT {_KEPT_STEPS}"}
        yield table, "TRUE", _CHAINS_OF.format(held) if table == "chains" else limits.get(topic, "TRUE")
    yield _CENTRE_ENTRIES


def _changed(tables: Collection[str], changed: Mapping[str, list[int]]) -> Iterator[_Wanted]:
    for table in tables:
        topic, column = SHARED[table]
        if keys := ", ".join(str(int(key)) for key in changed.get(topic or "incident", ())):
            which = f"{column} IN ({keys})" if column else "TRUE"
            yield (table, "FALSE", _CHAINS_OF.format(keys)) if table == "chains" else (table, which, which)
    if NO_INCIDENT in changed.get("incident", ()):
        yield _CENTRE_ENTRIES


def apply_changes(db: sqlite3.Connection, delta: Delta) -> None:
    """`db` is a copy: see `unguard`."""
    for table, replaces, _ in delta.parts:
        db.execute(f"DELETE FROM {table} WHERE {replaces}")
    for table, _, rows in delta.parts:
        if rows:
            names = rows[0].keys()
            marks = ", ".join("?" * len(names))
            db.executemany(f"INSERT OR REPLACE INTO {table} ({', '.join(names)}) VALUES ({marks})", rows)


def unguard(db: sqlite3.Connection) -> None:
    """A copy replaces rows in any order, the journal's too. The original keeps the rules."""
    db.execute("PRAGMA foreign_keys = OFF")
    db.execute("DROP TRIGGER IF EXISTS journal_keeps_entries")
