"""How long work reports its progress. The receiver cancels by raising."""

from collections.abc import Callable, Collection, Iterator
from typing import TypeVar

Progress = Callable[[int, int], None]  # done, total; a total of 0 is not known
T = TypeVar("T")
_STEP = 25


def silent(done: int, total: int) -> None:
    """For callers that show no progress."""


def counted(things: Collection[T], progress: Progress) -> Iterator[T]:
    for done, thing in enumerate(things):
        if done % _STEP == 0:
            progress(done, len(things))
        yield thing
