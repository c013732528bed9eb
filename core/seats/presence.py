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


def others_at(store: Store, window: str, ref: int, now: datetime) -> list[str]:
    sql = "SELECT author FROM presence WHERE incident_ref = ? AND window_id != ? AND seen_at >= ? ORDER BY 1"
    return [author for (author,) in store.query(sql, ref, window, stamp(now - _STALE))]
