"""The system's default microphone and loudspeaker. What is recorded stays in memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event
from typing import Any

import numpy as np

from core.errors import UserError
from core.speech.audio import RATE, Samples, resampled

_BLOCKS_A_SECOND = 20
# A quarter of a second's buffer: with the default, sound breaks up whenever the window is busy.
_STREAM = {"channels": 1, "dtype": "float32", "latency": 0.25}


class Recording:
    """It runs from the moment it is made."""

    def __init__(self) -> None:
        self._blocks: list[Samples] = []
        with _device("Mikrofon") as system:
            self._stream = system.InputStream(callback=self._keep, blocksize=1024, **_STREAM)
            self._stream.start()
        self._rate = round(self._stream.samplerate)

    def level(self) -> float:
        """Of the last moment, from 0 to 1."""
        return float(min(np.abs(self._blocks[-1]).max() ** 0.5, 1)) if self._blocks else 0.0

    def end(self) -> None:
        self._stream.close()

    def so_far(self) -> Samples:
        """Another thread may ask."""
        return resampled(np.concatenate([np.zeros(0, "f"), *self._blocks]), self._rate)

    def _keep(self, block: Any, *_: object) -> None:
        self._blocks.append(block[:, 0].copy())


def play(samples: Samples, hushed: Event) -> None:
    """Returns when it has been played, or soon after `hushed` is set."""
    with _device("Lautsprecher") as system, system.OutputStream(**_STREAM) as stream:
        rate = round(stream.samplerate)
        sound, step = resampled(samples, RATE, rate), rate // _BLOCKS_A_SECOND
        for start in range(0, len(sound), step):
            if hushed.is_set():
                stream.abort()
                break
            stream.write(sound[start : start + step])


@contextmanager
def _device(name: str) -> Iterator[Any]:
    try:
        import sounddevice
    except OSError as error:
        raise UserError(
            "Für Mikrofon und Lautsprecher fehlt die Systembibliothek PortAudio. Unter Debian und Ubuntu: "
            "sudo apt-get install libportaudio2"
        ) from error
    try:
        yield sounddevice
    except sounddevice.PortAudioError as error:
        # PortAudio looks for devices only once.
        raise UserError(
            f"Es ist kein {name} bereit. Prüfen Sie Anschluss und Toneinstellungen, und starten Sie "
            "Meldebild dann neu."
        ) from error
