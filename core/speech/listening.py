"""Dictation for the window, done in a child process.

A thread would hold Python's lock while the model loads and while words are mended, so that typing and the
microphone would have to wait.
"""

import atexit
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any, BinaryIO

from core import children
from core.errors import UserError
from core.speech.audio import Samples, in_pieces
from core.speech.transcript import Heard, Transcript

_TURN = Lock()


class Utterance:
    """Its methods wait for the child, so the window calls them from another thread, one after the other."""

    def __init__(
        self, folder: Path, names: Callable[[], tuple[str, ...]], sound: Callable[[], Samples]
    ) -> None:
        """`sound` gives all that has been said so far."""
        self._folder, self._names, self._sound = folder, cache(names), sound
        self._heard: list[Heard] = []
        self._done = 0  # samples

    def prepare(self) -> None:
        """The first time it takes a few seconds, which can pass while the user is still speaking."""
        _ask("prepare", self._folder, self._names())

    def follow(self) -> None:
        """Recognises the pieces that further speech cannot change."""
        self._hear(slice(-1))

    def finish(self) -> Transcript:
        self._hear(slice(None))
        found: Transcript = _ask("mend", self._heard, self._names())
        return found

    def _hear(self, which: slice) -> None:
        for piece in list(in_pieces(self._sound()[self._done :]))[which]:
            self._heard += _ask("hear", self._folder, piece)
            self._done += len(piece)


def serve(source: BinaryIO, target: BinaryIO) -> None:
    """The child's side. It ends with its parent, whose end of the pipe then closes."""
    from core.speech import dictation

    with suppress(EOFError):
        while True:
            function, arguments = pickle.load(source)
            try:
                answer = getattr(dictation, function)(*arguments)
            except Exception as error:
                answer = error
            pickle.dump(answer, target)
            target.flush()


def _ask(function: str, *arguments: object) -> Any:
    """Calls a function of `dictation` in the child."""
    with _TURN:
        try:
            if _child().poll() is not None:
                _end_child()
            child = _child()
            pickle.dump((function, arguments), child.stdin)
            child.stdin.flush()
            answer = pickle.load(child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            _end_child()
            raise UserError(
                "Die Spracherkennung wurde unerwartet beendet, vielleicht fehlt Arbeitsspeicher. "
                "Sprechen Sie noch einmal, oder tippen Sie."
            ) from error
    if isinstance(answer, Exception):
        raise answer
    return answer


@cache
def _child() -> Any:
    return children.start("--recognise", yielding=True)


@atexit.register
def _end_child() -> None:
    if _child.cache_info().currsize:
        with suppress(OSError), _child() as child:
            child.kill()
        _child.cache_clear()
