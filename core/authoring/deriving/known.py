"""What the built-in catalogs know of a list: the titles of a state's codes, and how the trade spells."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache

from core.authoring.deriving.wording import wording
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.catalog.model import Entry
from core.reading.lexicon.words import known
from core.text import fold, squash

_FEWEST_CODES, _LEAST_SHARE = 12, 0.4  # fewer may be alike by chance: most lists have a "B 1"
_SAME_EDITION = 0.8
_LEVEL = re.compile(r"[^\W\d]+ ?\d")
_WORD = re.compile(r"([^\W\d_]{4,})(\.)?")
_LONG = 15  # letters, of which two may be wrong
_SHORTEST_CUT, _SHORTEST_NOUN, _SHORTEST_OTHER = 4, 6, 10


def with_known_titles(entries: Sequence[Entry]) -> Sequence[Entry]:
    """A list of bare codes that are those of a built-in catalog means by them what that catalog does."""
    bare = [one.code for one in entries if one.title == one.code and not (one.examples or one.details)]
    if len(bare) < _FEWEST_CODES:
        return entries
    same = max((_matched(bare, info.id) for info in builtin_catalogs()), key=len)
    if len(same) < max(_FEWEST_CODES, len(bare) * _LEAST_SHARE):
        return entries
    if len(same) < len(bare) * _SAME_EDITION:  # another edition may number its levels anew
        same = {code: one for code, one in same.items() if not _LEVEL.fullmatch(code)}
    return [
        replace(one, title=own.title, examples=own.examples, description=own.description)
        if (own := same.get(one.code))
        else one
        for one in entries
    ]


def _matched(codes: Sequence[str], catalog_id: str) -> dict[str, Entry]:
    """One edition writes "THL P ZUG", and the next "P Zug"."""
    own = {squash(key): one for key, one in builtin_catalog(catalog_id).entries.items()}
    found = {code: own.get(squash(code)) or own.get(squash(code.partition(" ")[2])) for code in codes}
    return {code: one for code, one in found.items() if one}


@lru_cache(maxsize=4096)
def respelled(text: str) -> str:
    """With a word of the trade for each that is a letter off, or cut short: "Ölspuhr", "EINST", "Erkund."."""
    return _WORD.sub(_meant, text)


def _meant(found: re.Match[str]) -> str:
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    word, spellings = fold(found[1]), _spellings()
    if word in spellings or known(word):
        return found[0]
    is_cut = (found[2] or found[1].isupper()) and len(word) >= _SHORTEST_CUT
    if is_cut and (whole := next((one for one in spellings if one.startswith(word)), None)):
        return spellings[whole]
    # Another end is an inflection, and another start a code: "Rüstzüge", "PWasser".
    alike = [one for one in spellings if one[0] == word[0] and one[-1] == word[-1]]
    near = process.extractOne(word, alike, scorer=OSA.distance, score_cutoff=1 + (len(word) >= _LONG))
    meant = spellings[near[0]] if near else ""
    # A short verb is often a letter off another word: "besetzen", "besetzten".
    is_typo = len(meant) >= (_SHORTEST_NOUN if meant.istitle() else _SHORTEST_OTHER)
    return meant + (found[2] or "") if is_typo else found[0]


@cache
def _spellings() -> Mapping[str, str]:
    """By their folded form, the commonest first."""
    entries = (one for info in builtin_catalogs() for one in builtin_catalog(info.id).entries.values())
    texts = {text for one in entries for text in (one.title, *one.examples)}
    counts = Counter(
        found[1] for text in (*sorted(texts), wording().spellings) for found in _WORD.finditer(text)
    )
    spellings: dict[str, str] = {}
    for word, _ in counts.most_common():
        if not word.isupper():
            spellings.setdefault(fold(word), word)
    return spellings
