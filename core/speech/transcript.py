"""Dictated text, and its words that are in doubt."""

from typing import NamedTuple

from core.situation.model import Span


class Heard(NamedTuple):
    word: str  # with its punctuation
    certainty: float


class Word(NamedTuple):
    """One while it is being mended."""

    lead: str  # punctuation
    text: str
    end: str
    certainty: float
    other: str = ""  # as in `Doubt`

    def __str__(self) -> str:
        return self.lead + self.text + self.end

    def turned_to(self, text: str) -> "Word":
        return self._replace(text=text, other=self.text)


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
