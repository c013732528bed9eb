"""The guesser's weights: their file, and the likelihoods that they give for a report."""

import json
import sys
import zlib
from array import array
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from itertools import accumulate
from math import exp

from core import paths
from core.errors import UserError
from core.reading.guess_cues import Cue, Sort, damping, features_of
from core.situation.model import Span

MODEL = paths.RESOURCES / "guesser.bin"
STEP = 0.04  # a weight is stored as one signed byte of this size
UNSTATED = ""  # as a value: the report does not speak of the fact
_COLUMNS = "IHHb"  # per feature its key and how many weights it has; per weight its class and size
_SHOWN_CUES = 3

Heads = Mapping[str, Mapping[str, float]]  # fact → value → bias; the classes are numbered in this order


def key_of(feature: str) -> int:
    return zlib.crc32(feature.encode())


def packed(heads: Heads, weights: Mapping[int, Sequence[tuple[int, int]]]) -> bytes:
    """The file's content. `weights` gives, for a feature's key, pairs of a class and a number of steps."""
    keys = sorted(weights)
    pairs = [pair for key in keys for pair in weights[key]]
    values = (
        keys,
        [len(weights[key]) for key in keys],
        [pair[0] for pair in pairs],
        [pair[1] for pair in pairs],
    )
    header = json.dumps({"heads": heads, "sizes": list(map(len, values))}).encode()
    columns = (_little_endian(array(code, column)) for code, column in zip(_COLUMNS, values, strict=True))
    return zlib.compress(header + b"\n" + b"".join(column.tobytes() for column in columns), 9)


class Model:
    def __init__(self, content: bytes) -> None:
        header, _, body = zlib.decompress(content).partition(b"\n")
        described, columns, at = json.loads(header), [], 0
        for code, size in zip(_COLUMNS, described["sizes"], strict=True):
            end = at + size * array(code).itemsize
            columns.append(_little_endian(array(code, body[at:end])))
            at = end
        self._keys, counts, self._classes, self._steps = columns
        self._starts = array("I", accumulate(counts, initial=0))
        self.heads: Heads = described["heads"]
        *firsts, self._size = accumulate(map(len, self.heads.values()), initial=0)
        self.first_class = dict(zip(self.heads, firsts, strict=True))
        self.votes = lru_cache(maxsize=1024)(self._votes)

    def _votes(self, sort: Sort, text: str) -> "array[float] | None":
        """What one cue adds to each class, or None if the model has never seen anything like it."""
        votes = [0.0] * self._size
        for feature, size in features_of(sort, text):
            key = key_of(feature)
            row = bisect_left(self._keys, key)
            if row < len(self._keys) and self._keys[row] == key:
                part = slice(self._starts[row], self._starts[row + 1])
                for number, steps in zip(self._classes[part], self._steps[part], strict=True):
                    votes[number] += steps * size
        return array("f", votes) if any(votes) else None


class Opinion:
    """The model on one report."""

    def __init__(self, model: Model, cues: list[Cue]) -> None:
        self._model, self._scale = model, STEP * damping(cues)
        self._votes = [(cue, votes) for cue in cues if (votes := model.votes(cue.sort, cue.text))]
        self._odds: dict[str, dict[str, float]] = {}

    def odds(self, fact: str) -> Mapping[str, float]:
        """How likely each value is, given the branch that the fact lies in. Empty for a fact not learned."""
        if fact not in self._odds:
            biases = self._model.heads.get(fact, {})
            scores = [
                bias + self._scale * sum([votes[number] for _, votes in self._votes])
                for number, bias in enumerate(biases.values(), self._model.first_class.get(fact, 0))
            ]
            top = max(scores, default=0.0)
            shares = [exp(score - top) for score in scores]
            total = sum(shares)
            self._odds[fact] = {value: share / total for value, share in zip(biases, shares, strict=True)}
        return self._odds[fact]

    def spans(self, fact: str, value: str) -> tuple[Span, ...]:
        """The words that weigh most for a value. None do where it is only the usual one."""
        number = self._model.first_class[fact] + list(self._model.heads[fact]).index(value)
        weights: dict[Span, float] = {}
        for cue, votes in self._votes:
            for span in cue.spans:
                weights[span] = weights.get(span, 0.0) + votes[number] / len(cue.spans)
        heaviest = sorted(weights, key=lambda span: -weights[span])[:_SHOWN_CUES]
        return tuple(sorted(span for span in heaviest if weights[span] > max(weights[heaviest[0]] / 2, 0)))


@cache
def model() -> Model:
    try:
        return Model(MODEL.read_bytes())
    except (OSError, zlib.error) as error:
        raise UserError(
            f"Die Datei {MODEL} fehlt oder ist beschädigt. Installieren oder kopieren Sie Meldebild neu. "
            "Ihre Daten sind nicht betroffen."
        ) from error


def _little_endian(column: "array[int]") -> "array[int]":
    if sys.byteorder == "big":
        column.byteswap()
    return column
