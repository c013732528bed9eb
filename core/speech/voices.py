"""A simulated caller's voice, as it sounds on the telephone."""

import re
import zlib
from typing import Literal, NamedTuple

import numpy as np
from py_nanotts import NanoTTS

from core import compiled
from core.speech.audio import RATE, Samples, resampled

Speaker = Literal["woman", "man", "child"]
# There is one German voice, a woman's. Played slower or faster, it comes from a larger or smaller throat.
_BUILDS = {"woman": (1.0, 1.0), "man": (0.72, 0.86), "child": (1.0, 1.16)}
# Gain by hertz. A little treble stays, or the hasty synthetic voice loses its consonants.
_LINE = {250: 0, 350: 1, 3300: 1, 3500: 0.35, 7000: 0.35, 7500: 0}
_HISS = 0.002
_LONGEST = 1000
_UNSPOKEN = re.compile(r"[^\w\s.,!?:;/%°+-]")  # the synthesiser reads <…> as commands


class Voice(NamedTuple):
    pitch: float = 1.0
    throat: float = 1.0
    speed: float = 1.0


def voice_of(speaker: Speaker, name: str, haste: float = 0.0) -> Voice:
    """The same name always gets the same voice. `haste` runs from 0 for a calm caller to 1 for panic."""
    (pitch, throat), own = _BUILDS[speaker], zlib.crc32(name.encode()).to_bytes(4)
    shifts = [1 + (byte / 255 - 0.5) * spread for byte, spread in zip(own, (0.2, 0.08, 0.12), strict=False)]
    return Voice(pitch * shifts[0] * (1 + haste / 8), throat * shifts[1], shifts[2] * (1 + haste / 5))


def spoken(text: str, voice: Voice) -> Samples:
    plain = _UNSPOKEN.sub(" ", text[:_LONGEST].replace("…", ",")).strip()
    if not any(map(str.isalnum, plain)):
        return np.zeros(0, "f")
    for word, said in compiled.resource("speech")["pronounced"].items():
        plain = re.sub(rf"\b{word}", said, plain)
    raw = NanoTTS().speak(plain, voice="de-DE", speed=voice.speed / voice.throat, pitch=voice.pitch)
    return resampled(np.frombuffer(raw, "<i2").astype("f") / 32768, round(RATE * voice.throat))


def on_the_line(samples: Samples) -> Samples:
    """The telephone's band, a little overdrive, and hiss."""
    if not len(samples):
        return samples
    noisy = np.tanh(1.4 * samples) + np.random.default_rng(0).normal(0, _HISS, len(samples))
    band = np.interp(np.fft.rfftfreq(len(samples), 1 / RATE), list(_LINE), list(_LINE.values()))
    return (0.7 * np.fft.irfft(np.fft.rfft(noisy) * band, len(samples))).astype("f")
