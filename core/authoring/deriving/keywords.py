"""Reads one entry of a list: its code, title and examples, and the dangers that hold for all of them."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

from core.authoring.deriving.circumstances import circumstance
from core.authoring.deriving.meanings import Meaning, family_meanings, meanings_of
from core.authoring.deriving.scenes import Scene, wider
from core.authoring.deriving.wording import Family, parts_of, wording
from core.catalog.model import CONTEXT_MARK, Entry
from core.progress import Progress, counted
from core.situation.clauses import Clauses
from core.text import squash

_LONG_LIST = 2000  # so many keywords name every case outright, so nothing needs to be guessed
_MOST_PHRASES = 200
_LONGEST_CODE = 80
_LONGEST_ABBREVIATION = 4
_UPPER_RUNGS = ("2", "3", "4")
_CODE_WORD = re.compile(r"[^\W\d_]+|\d+")
_LETTERS = re.compile(r"[^\W\d_]{2}")
_JOINTS = re.compile(r"(?<=\w)-(?=\w)|_|^[\W\d]+")
_LAST_NAME = re.compile(r" (?:(?:Bad|Sankt) \w+|[A-ZÄÖÜ][a-zäöüß]{5,})$")
_NUMBERED = re.compile(r"(?:[^\W\d]+ ){1,2}\d")  # "Gefahrgut 2" only spells out the code


class Keyword(NamedTuple):
    entry: Entry
    family: Family | None = None
    rung: tuple[str, int] | None = None  # "B 3" is the third of the ladder "b"
    code_words: int = 0
    is_named: bool = False  # its code has words of its own: "F WALD 1"
    named: tuple[Meaning, ...] = ()  # by its code and title
    examples: tuple[Meaning, ...] = ()
    shared: Clauses = ()  # dangers, and the like, that hold for all of its cases
    is_worded: bool = False  # the words name those, and not just a suffix of the code
    home: Scene | None = None  # the special scene that the whole keyword is about
    phrases: Mapping[Meaning, str] = MappingProxyType({})  # where each meaning was first read
    unread: tuple[str, ...] = ()  # examples without a meaning

    @property
    def specific(self) -> list[Meaning]:
        return [meaning for meaning in (*self.named, *self.examples) if not meaning.is_general]


def keywords_of(entries: Collection[Entry], progress: Progress) -> list[Keyword]:
    first_alarms = [entry for entry in entries if entry.initial]
    return [_keyword(entry, len(first_alarms) > _LONG_LIST) for entry in counted(first_alarms, progress)]


def _keyword(entry: Entry, is_long: bool) -> Keyword:
    code = _parted(entry.code[:_LONGEST_CODE])
    own = _family(code[0]) if code else None
    family = own or next(map(_family, _CODE_WORD.findall(entry.group[:_LONGEST_CODE])), None)
    family = family or _family_in_words(entry, is_long)
    if family and not family.scene:
        return Keyword(entry)
    title, spoken = _title(entry), _spoken(entry.code, code, own)
    # Under "H 1 P", "Tür" is a person behind it, and "Wasser" a person in it.
    lead = "P " if code[1:][-1:] == ["P"] and not _is_suffix("P", family) else ""
    named, read = _titled(title and lead + title, family, is_long), _examples(entry, lead, family, is_long)
    examples = tuple(one for meanings in read.values() for one in meanings)
    phrases = {one: text for text, meanings in reversed(read.items()) for one in meanings}
    if sizes := [wording().sizes[word] for word in map(str.lower, code[1:]) if word in wording().sizes]:
        bare = family_meanings(family) if family and not (title or examples or spoken) else ()  # "FEU K"
        named = tuple(one.sized(sizes[0]) for one in named or bare)
    is_cipher = spoken.isupper() and " " in spoken and not all(one.is_general for one in named)
    coded = meanings_of(spoken, family, not is_long) if spoken and not is_cipher else ()
    homes = {one.special for one in coded if not one.unread} - {None}
    homes = homes or {one.special for one in named if not (one.is_general and one.clauses)}
    if title or examples:
        coded = tuple(one for one in coded if _adds(one, (*named, *examples) if title else ()))
    elif coded and code[-1] in _UPPER_RUNGS:  # "Öl 2" is a larger "Öl 1"
        coded = tuple(one.sized(2) for one in coded)
    if any(not one.is_general for one in (*named, *examples)):  # the words go before the code
        coded = tuple(one if one.size is not None else one.with_unread(1) for one in coded)
    worded = _worded(entry, (*named, *coded))
    coded_dangers = (*_coded_count(entry), *_coded_dangers(entry.code, code, family))
    shared = {clause.fact: clause for clause in (*worded, *coded_dangers)}
    is_rung = family and len(code) > 1 and code[1].isascii() and code[1].isdigit() and len(code[1]) == 1
    return Keyword(
        entry,
        family,
        rung=(code[0].lower(), int(code[1])) if is_rung else None,
        code_words=len(code),
        is_named=bool(spoken) or entry.id != entry.code,
        named=(*named, *coded),
        examples=examples,
        shared=tuple(shared.values()),
        is_worded=bool(worded),
        home=homes.pop() if len(homes) == 1 else None,
        phrases=dict.fromkeys(named, title) | phrases,
        unread=tuple(text for text in entry.examples if not read.get(text, True)),
    )


def _parted(code: str) -> list[str]:
    """ "THY" is "TH Y", and "BF2" is "B 2". "TIER" and "BAUM" stay whole."""
    first, *rest = _CODE_WORD.findall(code) or [""]
    for cut in range(len(first) - 1, 0, -1) if not _family(first) else ():
        head, tail = _family(first[:cut]), first[cut:].lower()
        if head and (tail in wording().suffixes or tail in wording().sizes):
            return [first[:cut], first[cut:], *rest]
        if head and head is _family(tail):
            return [first[:cut], *rest]
    return [first, *rest] if first else []


def _family_in_words(entry: Entry, is_long: bool) -> Family | None:
    """Under the code 101, "Kleinbrand" and "Hilfeleistung" say which family it is of."""
    title = _LAST_NAME.sub("", entry.title) if is_long else entry.title  # so that it is read only once
    texts = (title, *entry.examples[:1], *entry.details.values())
    leads = (parts_of(text)[0].text for text in texts)
    return next(filter(None, (_family(lead) for lead in leads if len(lead) > _LONGEST_ABBREVIATION)), None)


@lru_cache(maxsize=1024)
def _family(word: str) -> Family | None:
    return wording().families.get(squash(word))


def _title(entry: Entry) -> str:
    """Empty where it only spells out the code, or only repeats some of the many rows of a keyword."""
    title = entry.title
    heads = [example.partition(CONTEXT_MARK)[0] for example in entry.examples[:_MOST_PHRASES]]
    listed = title.rpartition(": ")[2]
    is_a_row = len(heads) > 1 and (
        (listed.endswith(tuple(heads)) and any(listed.startswith(f"{head}, ") for head in heads))
        or (listed in heads and heads != list(entry.examples))
    )
    if is_a_row or title == entry.code or (entry.examples and _NUMBERED.fullmatch(title)):
        return ""
    return wording().refers.sub(" ", title)


def _titled(title: str, family: Family | None, is_long: bool) -> tuple[Meaning, ...]:
    """A long list repeats one case for many places. Without their names, it is read only once."""
    name = _LAST_NAME.search(title) if is_long else None
    if name and (short := _before_a_name(title[: name.start()], family)) is not None:
        return short
    return meanings_of(title, family, not is_long) if title else ()


@lru_cache(maxsize=16384)
def _before_a_name(start: str, family: Family | None) -> tuple[Meaning, ...] | None:
    """None where what follows is the case and no name: "Brand Scheune"."""
    short = meanings_of(start, family, False)
    is_a_case = " " in start or any(one.unread or not one.is_general for one in short)
    return tuple(one.with_unread(1) for one in short) if is_a_case else None


def _examples(
    entry: Entry, lead: str, family: Family | None, is_long: bool
) -> dict[str, tuple[Meaning, ...]]:
    """Without examples, a further column may hold some."""
    phrases = entry.examples or [text for text in entry.details.values() if not text[:1].isdigit()]
    return {text: _understood(lead + text, family, not is_long) for text in phrases[:_MOST_PHRASES]}


@lru_cache(maxsize=16384)
def _understood(example: str, family: Family | None, may_guess: bool) -> tuple[Meaning, ...]:
    """An example that names no more than its family says nothing."""
    return tuple(
        one
        for one in meanings_of(example, family, may_guess)
        if not one.is_general or (not one.unread and (one.clauses or one.denies or one.size is not None))
    )


def _spoken(code: str, parts: Sequence[str], family: Family | None) -> str:
    """The words of a code without its family, number and suffix: "H:VU-Klemm" says "VU Klemm"."""
    rest = code.partition(parts[0])[2] if family and len(parts[0]) < 6 else code
    words = _JOINTS.sub(" ", rest).split() if _LETTERS.search(rest) else []
    while words and (words[-1].isdigit() or _is_suffix(words[-1], family)):
        words.pop()
    if len(words) > 2 and len(words[1]) == 1 and words[1].isdigit():
        del words[1]  # the 2 of "VU 2 P-Klemm" counts nobody
    return " ".join(words)


def _is_suffix(word: str, family: Family | None) -> bool:
    """Only in a fire does "P" stand for a danger, and not for the case."""
    is_fire = family is not None and family.kinds == ("fire",)
    return word.lower() in wording().suffixes and (is_fire or not word.lower().startswith("p"))


def _adds(coded: Meaning, worded: Sequence[Meaning]) -> bool:
    """A code abbreviates, so it counts only where it is clear, and says what the words do not."""
    if coded.unread or (coded.is_general and coded.size is None):
        return False
    return coded.size is not None or not any(coded.scene in wider(one.scene) for one in worded)


def _worded(entry: Entry, named: Sequence[Meaning]) -> Clauses:
    """What the title says of all its parts, and a number of casualties in the description."""
    found = [
        clause
        for clause in (named[0].clauses if named else ())
        if circumstance(clause).is_decisive and all(clause in one.clauses or one.is_general for one in named)
    ]
    return *found, *_casualties(entry.description)


def _coded_count(entry: Entry) -> Clauses:
    """The 20 of "MANV 20", unless the words give a number themselves."""
    if not wording().counting_code.search(entry.code):
        return ()
    return _casualties(f"{entry.title}, {entry.description}") or _casualties(entry.code.replace("_", " "))


def _casualties(text: str) -> Clauses:
    marks = (mark for part in (parts_of(text) if text else ()) for mark in part.marks)
    return tuple(mark for mark in marks if mark.fact == "injured" and mark.low > 1)


def _coded_dangers(code: str, parts: Sequence[str], family: Family | None) -> Clauses:
    is_for_both = "/" in code or "(" in code  # "F 2 / F 2 Y" in one row
    if len(parts) < 2 or is_for_both or not _is_suffix(parts[-1], family):
        return ()
    return wording().suffixes[parts[-1].lower()]
