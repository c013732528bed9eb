"""Speech to words, with how sure the model is of each."""

import json
import os
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import ctranslate2
import numpy as np

from core.errors import UserError
from core.speech import audio
from core.speech.audio import RATE, Samples
from core.speech.transcript import Heard
from core.speech.usage import denies, usage
from core.text import words

_PROMPT = ("<|startoftranscript|>", "<|de|>", "<|transcribe|>", "<|notimestamps|>")
_SECONDS, _WINDOW, _HOP, _BANDS = 30, 400, 160, 80  # what the model was trained with
# Half of those seconds cost a quarter of the time. With less, or too little silence, the model starts over.
_LEAST_SECONDS, _SILENT_SECONDS = 15, 5
_BEAMS = 5
_USAGE = 0.5  # its weight beside the model's own, in choosing among the beams
_NO_SPEECH_FROM = 0.5
_TOKENS_A_SECOND = 12  # beyond it the model is repeating itself
_MOST_THREADS = 4
# The model's vocabulary writes each byte as a printable character.
_PRINTABLE = (*range(33, 127), *range(161, 173), *range(174, 256))
_BYTES = {chr(byte): byte for byte in _PRINTABLE} | {
    chr(256 + at): byte for at, byte in enumerate(sorted(set(range(256)).difference(_PRINTABLE)))
}


class Recogniser:
    def __init__(self, folder: Path) -> None:
        try:
            self._tokens: list[str] = json.loads((folder / "vocabulary.json").read_bytes())
            threads = min(max((os.cpu_count() or 1) - 1, 1), _MOST_THREADS)  # one core stays free for typing
            self._model = ctranslate2.models.Whisper(str(folder), compute_type="int8", intra_threads=threads)
            self._prompt = [self._tokens.index(token) for token in _PROMPT]
            self._first_special = self._tokens.index("<|endoftext|>")
        except (OSError, ValueError, RuntimeError) as error:
            raise UserError(
                f"Das Sprachmodell in „{folder}“ ist beschädigt. Richten Sie es neu ein."
            ) from error

    def hear(self, samples: Samples) -> list[Heard]:
        """Of one of `audio.in_pieces`."""
        if audio.is_silent(samples):
            return []
        seconds = min(max(len(samples) // RATE + 1 + _SILENT_SECONDS, _LEAST_SECONDS), _SECONDS)
        heard = list(self._decode(samples, seconds))
        starts_over = seconds < _SECONDS and _repeats(words(" ".join(one.word for one in heard)))
        return list(self._decode(samples, _SECONDS)) if starts_over else heard

    def _decode(self, samples: Samples, seconds: int) -> Iterator[Heard]:
        encoded = self._model.encode(ctranslate2.StorageView.from_array(_spectrogram(samples, seconds)))
        most = min(2 * (len(samples) * _TOKENS_A_SECOND // RATE + _TOKENS_A_SECOND), 448)
        (result,) = self._model.generate(
            encoded,
            [self._prompt],
            beam_size=_BEAMS,
            num_hypotheses=_BEAMS,
            max_length=most,
            return_scores=True,
            return_no_speech_prob=True,
        )
        # Where nobody speaks, the model makes up a film's subtitles.
        if result.no_speech_prob < _NO_SPEECH_FROM and (numbers := self._likeliest(result)):
            (aligned,) = self._model.align(encoded, self._prompt[:-1], [numbers], len(samples) // _HOP)
            yield from _words([self._tokens[number] for number in numbers], aligned.text_token_probs)

    def _likeliest(self, result: Any) -> list[int]:
        """The model knows little of emergencies: "Kellerbremse" sounds as good to it as "Keller brennt"."""
        beams = [[number for number in ids if number < self._first_special] for ids in result.sequences_ids]
        texts = [
            b"".join(_bytes(self._tokens[one]) for one in beam).decode("utf-8", "ignore") for beam in beams
        ]
        denials = [sum(map(denies, words(text))) for text in texts]
        # A score is the mean over a beam's tokens and its end.
        return min(
            (_USAGE * usage().of_text(text) - score * (len(beam) + 1), beam)
            for beam, text, score, count in zip(beams, texts, result.scores, denials, strict=True)
            if count == denials[0]
        )[1]


def _bytes(token: str) -> bytes:
    return bytes(_BYTES[char] for char in token)


def _repeats(said: Sequence[str]) -> bool:
    """It starts over, or has three words in a row twice. A speaker's "Hilfe, Hilfe, es brennt" does not."""
    runs = [tuple(said[at : at + 3]) for at in range(len(said))]
    return len(set(runs)) < len(runs) or any(run == runs[0][: len(run)] for run in runs[1:])


def _words(tokens: Sequence[str], odds: Sequence[float]) -> Iterator[Heard]:
    joined: list[tuple[bytes, float]] = []
    for token, chance in zip(tokens, odds, strict=True):
        piece = _bytes(token)
        before, least = joined.pop() if joined and not piece.startswith(b" ") else (b"", 1.0)
        joined.append((before + piece, least if piece.strip(b" .,!?") == b"" else min(least, chance)))
    for raw, least in joined:
        if word := raw.decode("utf-8", "ignore").strip():
            yield Heard(word, least)


def _spectrogram(samples: Samples, seconds: int) -> Any:
    whole = np.pad(samples / np.abs(samples).max() / 2, (0, seconds * RATE - len(samples)))
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(whole, _WINDOW // 2, "reflect"), _WINDOW)
    power = np.abs(np.fft.rfft(frames[:-1:_HOP] * np.hanning(_WINDOW + 1)[:-1])) ** 2
    # einsum stays on this thread, where a matrix product would set more of them spinning.
    bands = np.log10(np.maximum(np.einsum("bf,tf->bt", _mel_filters(), power), 1e-10))
    return np.ascontiguousarray((np.maximum(bands, bands.max() - 8)[None] + 4) / 4, "f")


@cache
def _mel_filters() -> Any:
    """Triangles of equal area on Slaney's scale, linear up to 1 kHz (15 mel) and logarithmic above."""
    step = np.log(6.4) / 27
    mels = np.linspace(0, 15 + np.log(RATE / 2000) / step, _BANDS + 2)
    edges = np.where(mels < 15, mels * 1000 / 15, 1000 * np.exp((mels - 15) * step))
    hertz = np.fft.rfftfreq(_WINDOW, 1 / RATE)
    triangles = np.lib.stride_tricks.sliding_window_view(edges, 3)
    return np.array(
        [np.interp(hertz, corners, (0, 2 / (corners[2] - corners[0]), 0)) for corners in triangles]
    )
