"""What a kind of step is. Its name and arguments are stored in outboxes, so they never change.

A kind runs when the key is pressed, on the seat's view, where a UserError stops the dispatcher. It runs again
on the shared store, perhaps much later, where a UserError becomes a conflict. It reads only its store.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from core.catalog.model import Catalog
from core.errors import UserError
from core.incidents.model import Incident
from core.incidents.storage import load_incident, number_of
from core.library import Library
from core.store import Store, StoreError


@dataclass(frozen=True)
class Context:
    library: Library
    ref: int | None
    at: datetime  # the step's own time
    fresh: bool  # the key has just been pressed, so the dispatcher can still be stopped
    preview: bool  # on the seat's view
    late: bool = False  # it has waited in the outbox

    @property
    def store(self) -> Store:
        return self.library.store

    @cached_property
    def number(self) -> int:
        return number_of(self.store, self.ref or 0)

    def incident(self) -> Incident:
        return load_incident(self.store, self.number)

    def catalog(self) -> Catalog:
        return self.library.planned(self.incident().chain.catalog)


Kind = Callable[..., str | None]  # it may return a line for the status bar
KINDS: dict[str, tuple[Kind, str]] = {}


def kind(label: str) -> Callable[[Kind], Kind]:
    """`label` names the step in a conflict. Its argument `typed` goes into the journal if it is refused."""

    def register(function: Kind) -> Kind:
        KINDS[function.__name__] = function, label
        return function

    return register


@contextmanager
def unless_catalog_gone() -> Iterator[None]:
    """An own catalog or its keyword may be; what was typed is saved all the same."""
    try:
        yield
    except StoreError:
        raise
    except UserError:
        pass
