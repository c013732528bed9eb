"""Finds the known words that a typed word may mean: whole, begun, part of a compound, or mistyped."""

from collections.abc import Callable, Iterable
from functools import lru_cache

_MIN_PART = 4


class WordFinder:
    def __init__(self, known: Iterable[str]) -> None:
        self._known = [word for word in known if not word.isdigit()]
        self._all = set(known)
        self._holding: Callable[[str], list[str]] = lru_cache(maxsize=256)(self._words_with)
        self.find = lru_cache(maxsize=2048)(self._find)

    def _words_with(self, part: str) -> list[str]:
        """A further letter only narrows what the letters before it have found."""
        return [word for word in (self._holding(part[:-1]) if len(part) > 2 else self._known) if part in word]

    def _find(self, typed: str, typos: bool) -> tuple[tuple[str, float], ...]:
        """Known words with their likeness, 0 to 1."""
        found = {typed: 1.0} if typed in self._all else {}
        if typed.isdigit() or not 2 <= len(typed) <= 60:
            return tuple(found.items())
        for word in self._holding(typed):
            share = len(typed) / len(word)
            if word.startswith(typed):
                found.setdefault(word, 0.7 + 0.2 * share)
            elif len(typed) >= _MIN_PART or (len(typed) == 3 and word.endswith(typed)):
                found.setdefault(word, 0.6 + 0.2 * share)
        for size in range(_MIN_PART, len(typed)):
            for word in self._all.intersection((typed[:size], typed[-size:])):
                found.setdefault(word, 0.25 + 0.65 * size / len(typed))
        if typos and len(typed) >= 5 and typed not in self._all:
            from rapidfuzz import process
            from rapidfuzz.distance import OSA

            allowed = 2 if len(typed) >= 9 else 1
            for word, edits, _ in process.extract(
                typed, self._known, scorer=OSA.distance, score_cutoff=allowed
            ):
                found[word] = max(found.get(word, 0), 0.95 - 0.1 * edits)
        return tuple(found.items())
