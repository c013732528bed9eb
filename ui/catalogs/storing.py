"""Writing many rows without freezing the window."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from core.store import Store
from ui.shell.session import Session
from ui.shell.tasks import run_to_the_end

Result = TypeVar("Result")


def write_in_thread(parent: QWidget, session: Session, text: str, write: Callable[[Store], Result]) -> Result:
    store = session.store.again()

    def work() -> Result:
        with store:
            return write(store)

    result = run_to_the_end(parent, text, work)
    session.announce_change()
    return result
