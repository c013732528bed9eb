"""For the main window, which must not wait for the rest of this package to be imported."""

from core.store import Store


def count_open(store: Store) -> int:
    return int(store.query("SELECT count(*) FROM incidents WHERE closed_at IS NULL")[0][0])
