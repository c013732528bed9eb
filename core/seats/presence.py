"""Who has which incident open."""

from datetime import datetime, timedelta

from core.incidents.times import stamp
from core.store import Store

RENEWED = timedelta(seconds=30)
_STALE = 3 * RENEWED


def announce(store: Store, window: str, author: str, ref: int | None, now: datetime) -> None:
    with store.transaction() as db:
        db.execute("DELETE FROM presence WHERE window_id = ? OR seen_at < ?", (window, stamp(now - _STALE)))
        if ref is not None:
            db.execute("INSERT INTO presence VALUES (?, ?, ?, ?)", (window, author, ref, stamp(now)))


def others(store: Store, window: str, now: datetime) -> dict[int, tuple[str, ...]]:
    """By ref, the authors in other windows."""
    sql = "SELECT incident_ref, author FROM presence WHERE window_id != ? AND seen_at >= ? ORDER BY 2"
    found: dict[int, tuple[str, ...]] = {}
    for ref, author in store.query(sql, window, stamp(now - _STALE)):
        found[ref] = (*found.get(ref, ()), author)
    return found
