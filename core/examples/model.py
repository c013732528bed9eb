"""The examples that travel with a Catalog. Light, since it is imported at start-up."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from core.store import StoreError

if TYPE_CHECKING:
    from core.examples.index import Index

Label = tuple[str, str, float]  # report, keyword, agreement


@dataclass(frozen=True)
class Loaded:
    labels: Mapping[int, Label]  # by the example's id
    index: "Index"


class Examples:
    """One state of a catalog's examples, read when a report first needs them. Any thread may ask."""

    def __init__(self, load: Callable[[], Loaded]) -> None:
        self._load = load
        self._loaded: Loaded | None = None

    def loaded(self) -> Loaded | None:
        """None while the store is locked or unreadable: a call goes on without, and the next tries again."""
        if self._loaded is None:
            try:
                self._loaded = self._load()
            except StoreError:
                return None
        return self._loaded
