"""Where two seats did things that do not fit together. A person decides; nothing is dropped."""

from datetime import datetime

from core.incidents import journal
from core.incidents.times import stamp
from core.store import Store


def record(
    store: Store,
    incident: int,
    subject: str,
    text: str,
    now: datetime,
    typed: str = "",
    kind: str = journal.STEP,
) -> None:
    """It takes the place of an earlier one on the same subject. `typed` and `kind` are as in the journal."""
    with store.transaction() as db:
        sql = "INSERT INTO conflicts VALUES (?, ?, ?, ?) ON CONFLICT (incident, subject) DO UPDATE"
        row = (incident, subject, stamp(now), ": ".join(filter(None, (text, typed))))
        db.execute(f"{sql} SET at = excluded.at, text = excluded.text", row)
        journal.write(store, incident, now, f"KONFLIKT: {text}", typed, kind)


def settle(store: Store, incident: int, subject: str, text: str, now: datetime) -> None:
    """Only the conflict that was shown: a newer one on the subject stays."""
    with store.transaction() as db:
        sql = "DELETE FROM conflicts WHERE incident = ? AND subject = ? AND text = ?"
        if db.execute(sql, (incident, subject, text)).rowcount:
            journal.write(store, incident, now, "Konflikt geklärt")
