"""For the main window, which must not wait for the rest of this package to be imported."""

from core.store import Store


def count_open(store: Store) -> int:
    return int(store.query("SELECT count(*) FROM incidents WHERE closed_at IS NULL")[0][0])


def count_left_steps(local: Store) -> int:
    """Those that a window took for this very file, and that it does not have yet."""
    sql = "SELECT count(*) FROM outbox WHERE NOT for_server AND uid NOT IN (SELECT uid FROM steps)"
    return int(local.query(sql)[0][0])
