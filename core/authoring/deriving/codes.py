"""What a keyword's code says by itself: its family, its own words, and the dangers in its suffix."""

import re
from collections.abc import Sequence
from functools import lru_cache

from core.authoring.deriving.wording import Family, parts_of, wording
from core.catalog.model import Entry
from core.situation.clauses import Clauses
from core.text import squash

_LONGEST_CODE = 80
_CODE_WORD = re.compile(r"[^\W\d_]+|\d+")
_LETTERS = re.compile(r"[^\W\d_]{2}")
_JOINTS = re.compile(r"(?<=\w)-(?=\w)|_|^[\W\d]+")


def parted(code: str) -> list[str]:
    """ "THY" is "TH Y", and "BF2" is "B 2". "TIER" and "BAUM" stay whole."""
    first, *rest = _CODE_WORD.findall(code[:_LONGEST_CODE]) or [""]
    for cut in range(len(first) - 1, 0, -1) if not family_of(first) else ():
        head, tail = family_of(first[:cut]), first[cut:].lower()
        if head and (tail in wording().suffixes or tail in wording().sizes):
            return [first[:cut], first[cut:], *rest]
        if head and head is family_of(tail):
            return [first[:cut], *rest]
    return [first, *rest] if first else []


@lru_cache(maxsize=1024)
def family_of(word: str) -> Family | None:
    return wording().families.get(squash(word))


def spoken_words(code: str, parts: Sequence[str], family: Family | None) -> str:
    """The words of a code without its family, number and suffix: "H:VU-Klemm" says "VU Klemm"."""
    rest = code.partition(parts[0])[2] if family and len(parts[0]) < 6 else code
    words = _JOINTS.sub(" ", rest).split() if _LETTERS.search(rest) else []
    while words and (words[-1].isdigit() or is_suffix(words[-1], family)):
        words.pop()
    if len(words) > 2 and len(words[1]) == 1 and words[1].isdigit():
        del words[1]  # the 2 of "VU 2 P-Klemm" counts nobody
    return " ".join(words)


def is_suffix(word: str, family: Family | None) -> bool:
    """Only in a fire does "P" stand for a danger, and not for the case."""
    is_fire = family is not None and family.kinds == ("fire",)
    return word.lower() in wording().suffixes and (is_fire or not word.lower().startswith("p"))


def coded_dangers(code: str, parts: Sequence[str], family: Family | None) -> Clauses:
    is_for_both = "/" in code or "(" in code  # "F 2 / F 2 Y" in one row
    if len(parts) < 2 or is_for_both or not is_suffix(parts[-1], family):
        return ()
    return wording().suffixes[parts[-1].lower()]


def coded_count(entry: Entry) -> Clauses:
    """The 20 of "MANV 20", unless the words give a number themselves."""
    if not wording().counting_code.search(entry.code):
        return ()
    return casualties(f"{entry.title}, {entry.description}") or casualties(entry.code.replace("_", " "))


def casualties(text: str) -> Clauses:
    marks = (mark for part in (parts_of(text) if text else ()) for mark in part.marks)
    return tuple(mark for mark in marks if mark.fact == "injured" and mark.low > 1)
