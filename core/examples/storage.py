"""Examples in the user store, with the index that is kept beside them."""

import hashlib
import os
import re
import sqlite3
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

from core.errors import UserError
from core.examples.index import EDITION, Index
from core.examples.model import Label, Loaded
from core.progress import Progress, silent
from core.store import Store
from core.text import german_number, words

MAX_EXAMPLES = 50_000  # for each catalog
BACKUPS_NOTE = (
    "Frühere Sicherungen enthalten gelöschte Beispiele noch etwa 30 Tage, "
    "selbst gespeicherte Kopien unbegrenzt."
)
# Fewer examples than this are indexed when they are read, in a few milliseconds.
_UNINDEXED = 200
_WAIT_SECONDS = 0.25  # a key press may be waiting
_STEP = 250
IGNORED = "nicht mehr im Katalog, ohne Wirkung"
Origin = Literal["imported", "kept"]
ORIGINS: dict[Origin, str] = {"imported": "eingelesen", "kept": "im Notruf gemerkt"}


@dataclass(frozen=True)
class Example:
    id: int
    report: str
    keyword: str
    origin: Origin
    at: datetime


def digest(report: str) -> bytes:
    """One key for a report however it is spelled. Only a sign tells "<50 l" from ">50 l"."""
    key = " ".join([*words(report), *re.findall("[<>]", report)])
    return hashlib.blake2b(key.encode(), digest_size=16).digest()


def listing(store: Store, catalog: str) -> list[Example]:
    """Newest first."""
    sql = "SELECT id, report, keyword, origin, at FROM examples WHERE catalog = ? ORDER BY id DESC"
    return [
        Example(example, report, keyword, origin, datetime.fromisoformat(at))
        for example, report, keyword, origin, at in store.query(sql, catalog)
    ]


def digests(store: Store, catalog: str) -> set[bytes]:
    return {row[0] for row in store.query("SELECT digest FROM examples WHERE catalog = ?", catalog)}


def count(store: Store, catalog: str) -> int:
    return int(store.query("SELECT count(*) FROM examples WHERE catalog = ?", catalog)[0][0])


def add(store: Store, catalog: str, labels: Collection[Label], origin: Origin, now: datetime) -> int:
    """Stores all or none, and returns how many replace an earlier one. After many, call `reindex`."""
    at = now.astimezone(UTC).isoformat(timespec="seconds")
    rows = [(catalog, digest(label[0]), *label, origin, at) for label in labels]
    with store.transaction() as db:
        before = count(store, catalog)
        # Not an upsert, which would use up a number. A replaced example keeps its place in the index.
        for row in rows:
            if not db.execute(_REPLACE, (*row[2:], *row[:2])).rowcount:
                db.execute(_INSERT, row)
        after = count(store, catalog)
        if after > MAX_EXAMPLES:
            raise UserError(
                f"Ein Katalog fasst {german_number(MAX_EXAMPLES)} Beispiele; es wären "
                f"{german_number(after)}. Nichts wurde gespeichert. Löschen Sie zuerst ältere Beispiele."
            )
        _restamp(db, catalog)
    return len(rows) - (after - before)


_INSERT = (
    "INSERT INTO examples (catalog, digest, report, keyword, agreement, origin, at) "
    "VALUES (?, ?, ?, ?, ?, ?, ?)"
)
_REPLACE = (
    "UPDATE examples SET report = ?, keyword = ?, agreement = ?, origin = ?, at = ? "
    "WHERE catalog = ? AND digest = ?"
)


def delete(store: Store, catalog: str, ids: Collection[int] | None = None) -> int:
    """Erases these examples, or with None all, and returns how many. Afterwards call `reindex`."""
    held = {row[0] for row in store.query("SELECT id FROM examples WHERE catalog = ?", catalog)}
    doomed = held if ids is None else set(ids)
    if unknown := sorted(doomed - held):
        raise UserError(
            f"Der Katalog „{catalog}“ hat kein Beispiel mit der Nummer {', '.join(map(str, unknown[:10]))}. "
            "Nichts wurde gelöscht."
        )
    if doomed:
        with store.transaction() as db:
            _erase(db, catalog, doomed)
    return len(doomed)


def rename_keyword(store: Store, catalog: str, old: str, new: str) -> None:
    """The index holds no keywords, so it stays."""
    with store.transaction() as db:
        sql = "UPDATE examples SET keyword = ? WHERE catalog = ? AND keyword = ?"
        if db.execute(sql, (new, catalog, old)).rowcount:
            _restamp(db, catalog)


def blank_caller(db: sqlite3.Connection, report: str, mentions: re.Pattern[str], blank: str) -> None:
    """Takes a caller out of the examples that are this report. In others, "Koch" need not be a name."""
    sql = "SELECT id, catalog, report, keyword, agreement, origin, at FROM examples WHERE digest = ?"
    for example, catalog, text, *rest in db.execute(sql, (digest(report),)).fetchall():
        if (blanked := mentions.sub(blank, text)) != text:
            row = (catalog, digest(blanked), blanked, *rest)
            _erase(db, catalog, [example])
            db.execute(f"{_INSERT} ON CONFLICT DO NOTHING", row)
            _restamp(db, catalog)


def reindex(store: Store, progress: Progress = silent) -> None:
    """Stores a new index for each catalog with many examples that its index lacks. It takes seconds."""
    for catalog, stamp in store.query("SELECT catalog, stamp FROM example_sets"):
        lacking = store.query(
            "SELECT count(*) FROM examples WHERE catalog = ? AND id > coalesce("
            "(SELECT last_example FROM example_indexes WHERE catalog = ? AND edition = ?), 0)",
            *(catalog, catalog, EDITION),
        )
        if lacking[0][0] < _UNINDEXED:
            continue
        reports = dict(map(tuple, store.query("SELECT id, report FROM examples WHERE catalog = ?", catalog)))
        body = Index.build(_shortest_first(reports, progress)).packed()
        with store.transaction() as db:
            # An example that was deleted meanwhile must not live on in the index.
            if store.query("SELECT 1 FROM example_sets WHERE catalog = ? AND stamp = ?", catalog, stamp):
                row = (catalog, EDITION, max(reports), body)
                db.execute("DELETE FROM example_indexes WHERE catalog = ?", (catalog,))
                db.execute("INSERT INTO example_indexes VALUES (?, ?, ?, ?)", row)


def load(store: Store, catalog: str) -> Loaded:
    """Through a connection of its own, so that any thread may be the first to need the examples."""
    with store.detached(_WAIT_SECONDS) as db:
        if db is None:
            return indexed({})
        sql = "SELECT id, report, keyword, agreement FROM examples WHERE catalog = ?"
        labels = {row[0]: row[1:] for row in db.execute(sql, (catalog,))}
        sql = "SELECT last_example, body FROM example_indexes WHERE catalog = ? AND edition = ?"
        last, body = db.execute(sql, (catalog, EDITION)).fetchone() or (0, b"")
    index = Index.unpacked(body)
    if index is None:
        return indexed(labels)
    for example in sorted(example for example in labels if example > last):
        index.add(example, labels[example][0])
    return Loaded(labels, index)


def indexed(labels: dict[int, Label]) -> Loaded:
    return Loaded(labels, Index.build(_shortest_first({key: label[0] for key, label in labels.items()})))


def _shortest_first(reports: dict[int, str], progress: Progress = silent) -> Iterator[tuple[int, str]]:
    """Of two examples with a report's words, the shorter is more about them."""
    for done, pair in enumerate(sorted(reports.items(), key=lambda pair: len(pair[1]))):
        if done % _STEP == 0:
            progress(done, len(reports))
        yield pair


def _erase(db: sqlite3.Connection, catalog: str, ids: Collection[int]) -> None:
    """The index goes too if it knows one of them, since it holds parts of their words."""
    db.executemany("DELETE FROM examples WHERE id = ?", [(example,) for example in ids])
    db.execute("DELETE FROM example_indexes WHERE catalog = ? AND last_example >= ?", (catalog, min(ids)))
    _restamp(db, catalog)


def _restamp(db: sqlite3.Connection, catalog: str) -> None:
    """A random stamp, since a counter would repeat itself after a restore."""
    db.execute("DELETE FROM example_sets WHERE catalog = ?", (catalog,))
    db.execute(
        "INSERT INTO example_sets SELECT catalog, ? FROM examples WHERE catalog = ? LIMIT 1",
        (os.urandom(8).hex(), catalog),
    )
