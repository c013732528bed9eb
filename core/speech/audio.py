"""Sound as samples between -1 and 1, one channel, 16,000 a second."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import soundfile

from core import files
from core.errors import UserError

Samples: TypeAlias = Any  # numpy's float32; the type checker does not see the extra
RATE = 16_000
MOST_SECONDS, PIECE_SECONDS = 120, 20
_RATES = range(4_000, 192_001)
_MOST_CHANNELS = 8
_FRAME = RATE // 50
_AUDIBLE = 0.002
_LEAST_FRAMES = 8


def read_sound(path: Path) -> Samples:
    content = io.BytesIO(files.read_bytes(path))
    try:
        with soundfile.SoundFile(content) as sound:
            if sound.samplerate not in _RATES or sound.channels > _MOST_CHANNELS:
                raise UserError(f"„{path.name}“ hat eine unübliche Abtastrate oder Kanalzahl.")
            samples = sound.read(MOST_SECONDS * sound.samplerate + 1, dtype="float32", always_2d=True)
    except soundfile.SoundFileError as error:
        raise UserError(f"„{path.name}“ ist keine WAV-Datei oder ist beschädigt.") from error
    if len(samples) > MOST_SECONDS * sound.samplerate:
        raise UserError(f"„{path.name}“ ist länger als {MOST_SECONDS} Sekunden und wird nicht gelesen.")
    return resampled(np.nan_to_num(samples).clip(-1, 1).mean(axis=1), sound.samplerate)


def resampled(samples: Samples, rate: int, to: int = RATE) -> Samples:
    length = round(len(samples) * to / rate)
    if rate == to or not length:
        return samples[:length]
    return (np.fft.irfft(np.fft.rfft(samples), length) * (to / rate)).astype("f")


def is_silent(samples: Samples) -> bool:
    """A click is silence too."""
    return bool((_loudness(samples) > _AUDIBLE).sum() < _LEAST_FRAMES)


def in_pieces(samples: Samples) -> Iterator[Samples]:
    """Each is short enough for the recogniser, and ends at the longest pause in its last third."""
    longest = PIECE_SECONDS * RATE
    while len(samples) > longest:
        first = longest * 2 // 3
        pauses = np.convolve(_loudness(samples[first:longest]), np.ones(_LEAST_FRAMES), "valid")
        cut = first + (int(pauses.argmin()) + _LEAST_FRAMES // 2) * _FRAME
        yield samples[:cut]
        samples = samples[cut:]
    yield samples


def _loudness(samples: Samples) -> Samples:
    return samples[: len(samples) // _FRAME * _FRAME].reshape(-1, _FRAME).std(axis=1)
