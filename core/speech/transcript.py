"""Dictated text, and its words that are in doubt."""

from typing import NamedTuple

from core.situation.model import Span


class Heard(NamedTuple):
    word: str  # with its punctuation
    certainty: float


class Doubt(NamedTuple):
    span: Span
    other: str  # what it may be instead, if anything is near; of a mended word, what the model wrote


class Transcript(NamedTuple):
    text: str = ""
    doubts: tuple[Doubt, ...] = ()

    @property
    def doubted(self) -> tuple[tuple[str, str], ...]:
        """Each word in doubt, with what it may be instead."""
        return tuple((self.text[slice(*doubt.span)], doubt.other) for doubt in self.doubts)
