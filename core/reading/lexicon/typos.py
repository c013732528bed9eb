"""Which word of the lexicon a misspelled one stands for."""

import re
from functools import cache, lru_cache

from core.reading.lexicon.entries import lexicon

_DOUBLED = re.compile(r"(.)\1")
_LONG_WORD = 13  # from here any two wrong letters are a typo
_CONFUSED = "qwertzuiop asdfghjkl yxcvbnm dt bp gk fv iy ae sz ck"  # neighbouring keys, and like sounds
_NEVER_MISSPELLED = frozenset(["@whole_word", "@grammar", "@short", "@other"])


def meant_by(form: str) -> str | None:
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    allowed = _edits_allowed(len(form))
    near = process.extract(form, _within_reach(form[0], len(form)), scorer=OSA.distance, score_cutoff=allowed)
    # The same letters come first: "keler" is a Keller before it is a Keiler.
    words = sorted((found[0] for found in near), key=lambda word: set(word) != set(form))
    return next((word for word in words if len(word) >= _LONG_WORD or _is_slip(form, word)), None)


def _is_slip(typed: str, word: str) -> bool:
    """Whether one edit is a likely slip. The shorter the word, the fewer kinds count."""
    if sorted(typed) == sorted(word) or _DOUBLED.sub(r"\1", typed) == _DOUBLED.sub(r"\1", word):
        return True
    if len(typed) != len(word):
        return len(word) >= 8 or (len(word) >= 6 and len(typed) < len(word) and typed[-1] == word[-1])
    one, other = next(pair for pair in zip(typed, word, strict=True) if pair[0] != pair[1])
    return len(word) >= 6 and (one + other in _CONFUSED or other + one in _CONFUSED)


def _edits_allowed(length: int) -> int:
    return 2 if length >= _LONG_WORD else 1


@lru_cache(maxsize=1024)
def _within_reach(initial: str, length: int) -> list[str]:
    allowed = _edits_allowed(length)
    return [word for word in _by_initial().get(initial, ()) if -allowed <= len(word) - length <= allowed]


@cache
def _by_initial() -> dict[str, list[str]]:
    words = lexicon().words
    groups: dict[str, list[str]] = {}
    for word in sorted(words.keys() | {literal for literal in lexicon().literals if len(literal) > 6}):
        if len(word) >= 4 and all(
            _NEVER_MISSPELLED.isdisjoint(entry.groups) for entry in words.get(word, ())
        ):
            groups.setdefault(word[0], []).append(word)
    return groups
