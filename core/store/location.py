"""Where the shared data lives: in the data folder's own file, or on a server."""

import os

from core.store import settings
from core.store.errors import StoreError
from core.store.store import Store

SETTING = "server"


def server_url(local: Store, given: str | None = None) -> str:
    """The option, else MELDEBILD_SERVER, else what the window's dialog has stored. Empty without a server."""
    if given is None:
        given = os.environ.get("MELDEBILD_SERVER") or _stored(local)
    return given.strip()


def _stored(local: Store) -> str:
    try:
        return str(settings.get(local, SETTING, ""))
    except StoreError:  # Whoever reads the store next reports it.
        return ""


def shared_store(local: Store, given: str | None = None) -> Store:
    """Without a mirror: it fails when the server does."""
    if not (url := server_url(local, given)):
        return local
    from core.store.server import ServerStore

    store = ServerStore(url)
    store.reopen()
    return store
