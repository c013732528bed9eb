"""Small JSON values by key: those of one data folder, or with `table=CENTRE` the shared ones."""

import json
from typing import Any

from core.store.store import Store

CENTRE = "centre_settings"


def get(store: Store, key: str, default: Any = None, table: str = "settings") -> Any:
    """The stored value, or `default` where there is none or it is unreadable."""
    rows = store.query(f"SELECT value FROM {table} WHERE key = ?", key)
    try:
        return json.loads(rows[0]["value"]) if rows else default
    except ValueError:
        return default


def set(store: Store, key: str, value: object, table: str = "settings") -> None:
    """Store a value, as part of the running transaction if there is one."""
    with store.transaction() as db:
        sql = f"INSERT INTO {table} VALUES (?, ?) ON CONFLICT (key) DO UPDATE SET value = excluded.value"
        db.execute(sql, (key, json.dumps(value)))


def texts(store: Store) -> dict[str, str]:
    """All of a data folder's settings, each as its JSON."""
    return {key: value for key, value in store.query("SELECT key, value FROM settings")}  # noqa: C416
