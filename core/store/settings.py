"""Small JSON values by key."""

import json
from typing import Any

from core.store.store import Store


def get(store: Store, key: str, default: Any = None) -> Any:
    """The stored value, or `default` where there is none or it is unreadable."""
    rows = store.query("SELECT value FROM settings WHERE key = ?", key)
    try:
        return json.loads(rows[0]["value"]) if rows else default
    except ValueError:
        return default


def set(store: Store, key: str, value: object) -> None:
    """Store a value, as part of the running transaction if there is one."""
    with store.transaction() as db:
        db.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (key, json.dumps(value)))
