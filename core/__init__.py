"""Meldebild without its window. The names in `__all__` are offered and kept; everything else is internal."""

from typing import TYPE_CHECKING

from core.errors import UserError

if TYPE_CHECKING:
    from core.api import list_catalogs, resolve_chain, suggest

__all__ = ["UserError", "list_catalogs", "resolve_chain", "suggest"]


def __getattr__(name: str) -> object:
    """Loads the API on first use, so that importing one module of `core` does not load them all."""
    if name not in __all__:
        raise AttributeError(f"module 'core' has no attribute {name!r}")
    from core import api

    return getattr(api, name)
