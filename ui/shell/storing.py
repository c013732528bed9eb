"""Writing to the shared store, which may be on a server, without freezing the window."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from core.store import Store
from ui.shell.session import Session
from ui.shell.tasks import run_to_the_end

Result = TypeVar("Result")


def write_in_thread(parent: QWidget, session: Session, text: str, write: Callable[[Store], Result]) -> Result:
    """Every view then shows the store anew, also after a refusal: another seat's change may be its cause."""
    store = session.store.again()
    store.author = session.author

    def work() -> Result:
        with store:
            return write(store)

    try:
        return run_to_the_end(parent, text, work)
    finally:
        session.announce_change()
