"""What a keyword's code says by itself: its family, its own words, and the dangers in its suffix."""

import re
from collections.abc import Sequence
from functools import lru_cache

from core.authoring.deriving.meanings import meanings_of
from core.authoring.deriving.wording import Family, parts_of, wording
from core.catalog.model import Entry
from core.situation.clauses import Clauses
from core.text import squash

_LONGEST_CODE = 80
_SHORTEST_WORD = 6
_ROMAN = {"I": "1", "II": "2", "III": "3", "IV": "4"}  # "V" stands for the injured
_CODE_WORD = re.compile(r"[^\W\d_]+|\d+")
_LETTERS = re.compile(r"[^\W\d_]{2}")
_JOINTS = re.compile(r"(?<=\w)-(?=\w)|_|^[\W\d]+|(?<=[^\W\d]{3})(?=\d$)")


@lru_cache(maxsize=8)  # An entry's code and group are asked for several times in a row.
def parted(code: str) -> tuple[str, ...]:
    first, *rest = _CODE_WORD.findall(wording().before_number.sub("", code[:_LONGEST_CODE])) or [""]
    return (*_unglued(first), *[_ROMAN.get(word, word) for word in rest]) if first else ()


@lru_cache(maxsize=1024)
def _unglued(word: str) -> tuple[str, ...]:
    """ "THY" is "TH Y", "BF" is "B", and "HGAS" is "H GAS". "TIER" and "BAUM" stay whole."""
    for cut in range(len(word) - 1, 0, -1) if not family_of(word) else ():
        head, tail = word[:cut], word[cut:]
        if not (family := family_of(head)):
            continue
        if tail.lower() in wording().suffixes or tail.lower() in wording().sizes:
            return head, tail
        if family is family_of(tail):
            return (head,)
        if tail.isupper() and _is_a_case(tail, family) and (cut > 1 or not _is_a_case(word, None)):
            return head, tail
    return (word,)


def _is_a_case(word: str, family: Family | None) -> bool:
    return any(not (one.is_general or one.unread) for one in meanings_of(word, family, False))


@lru_cache(maxsize=1024)
def family_of(word: str) -> Family | None:
    return wording().families.get(squash(word))


def coded_family(entry: Entry) -> Family | None:
    return next(map(family_of, parted(entry.code)), None)


def spoken_words(code: str, parts: Sequence[str], family: Family | None) -> str:
    """The words of a code without its family, number and suffix: "H:VU-Klemm" says "VU Klemm"."""
    if wording().counts_vehicles.fullmatch(code):
        return code
    if family and len(parts) == 2 and len(parts[0]) < _SHORTEST_WORD and parts[1].isdecimal():
        return ""
    code = wording().before_number.sub("", code)
    rest = code.partition(parts[0])[2] if family else code
    if family and len(parts[0]) >= _SHORTEST_WORD and not _is_a_case(rest.strip(" :>-"), family):
        rest = code  # "Gefahrgut groß" needs its first word, and "Gefahrgut Gas" is about gas
    elif family and family.otherwise and parts[1:2] == ("B",):  # "ABC B" is a fire
        rest = rest.replace("B", wording().burns, 1)
    words = _JOINTS.sub(" ", rest).split() if _LETTERS.search(rest) else []
    while words and (words[-1].isdigit() or words[-1] in _ROMAN or is_suffix(words[-1], family)):
        words.pop()
    if words[1:] and family and words[0].lower() in wording().sizes:
        del words[0]  # "TH K WASSER"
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


def coded_size(parts: Sequence[str], title: str) -> int | None:
    """The "G" of "H G" is no size where its title is "Gasgeruch"."""
    for word in map(str.lower, parts[1:]):
        if word in wording().sizes and not title.lower().startswith(word):
            return wording().sizes[word]
    return None


def coded_count(entry: Entry) -> Clauses:
    """The 20 of "MANV 20", unless the words give a number themselves."""
    if not wording().counting_code.search(entry.code):
        return ()
    told = casualties(f"{entry.title}, {entry.description}") or casualties(entry.code.replace("_", " "))
    return told or wording().stages.get(parted(entry.code)[-1], ())


@lru_cache(maxsize=1024)
def casualties(text: str) -> Clauses:
    marks = (mark for part in (parts_of(text) if text else ()) for mark in part.marks)
    return tuple(mark for mark in marks if mark.fact == "injured" and mark.low > 1)
