"""From sound to text that can be trusted as far as it is not marked."""

from functools import lru_cache
from pathlib import Path

from core.speech.audio import Samples, in_pieces
from core.speech.mending import mended
from core.speech.recognition import Recogniser
from core.speech.sounds import Vocabulary
from core.speech.transcript import Heard, Transcript


def transcribed(folder: Path, samples: Samples, names: tuple[str, ...] = ()) -> Transcript:
    return mend([word for piece in in_pieces(samples) for word in hear(folder, piece)], names)


def prepare(folder: Path, names: tuple[str, ...]) -> None:
    _recogniser(folder)
    mend([Heard("Gasterme", 0)], names)  # A near miss loads all that mending needs.


def hear(folder: Path, piece: Samples) -> list[Heard]:
    return _recogniser(folder).hear(piece)


def mend(heard: list[Heard], names: tuple[str, ...]) -> Transcript:
    return mended(heard, _vocabulary(names))


@lru_cache(maxsize=1)
def _recogniser(folder: Path) -> Recogniser:
    return Recogniser(folder)


@lru_cache(maxsize=1)
def _vocabulary(names: tuple[str, ...]) -> Vocabulary:
    return Vocabulary(names)
