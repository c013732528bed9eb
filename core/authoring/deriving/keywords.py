"""Reads one entry of a list: its code, title and examples, and the dangers that hold for all of them."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from types import MappingProxyType
from typing import NamedTuple

from core.authoring.deriving.circumstances import circumstance
from core.authoring.deriving.codes import (
    casualties,
    coded_count,
    coded_dangers,
    coded_size,
    family_of,
    is_suffix,
    parted,
    spoken_words,
)
from core.authoring.deriving.meanings import Meaning, family_meanings, is_plain, meanings_of
from core.authoring.deriving.neighbours import Placed, families_by_place
from core.authoring.deriving.scenes import Scene, wider
from core.authoring.deriving.wording import Family, parts_of, wording
from core.catalog.model import CONTEXT_MARK, Entry
from core.progress import Progress, counted
from core.situation.clauses import Clauses

_LONG_LIST = 2000  # so many keywords name every case outright, so nothing needs to be guessed
_MOST_PHRASES = 200
_LONGEST_ABBREVIATION = 4
_DIGITS = frozenset("0123456789")
_UPPER_RUNGS = ("2", "3", "4")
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
    title: tuple[str, tuple[Meaning, ...]] = ("", ())  # with what it means
    read: Mapping[str, tuple[Meaning, ...]] = MappingProxyType({})  # the same for each example

    @property
    def phrases(self) -> dict[Meaning, str]:
        """Where each meaning was first read."""
        texts = (self.title, *reversed([*self.read.items()]))
        return {one: text for text, meanings in texts for one in meanings}

    @property
    def unread(self) -> list[str]:
        """The examples without a meaning."""
        return [text for text in self.entry.examples if not self.read.get(text, True)]

    @property
    def specific(self) -> list[Meaning]:
        return [meaning for meaning in (*self.named, *self.examples) if not meaning.is_general]


def keywords_of(entries: Collection[Entry], progress: Progress) -> list[Keyword]:
    first_alarms = [entry for entry in entries if entry.initial]
    is_long = len(first_alarms) > _LONG_LIST
    keywords = [_keyword(entry, is_long) for entry in counted(first_alarms, progress)]
    if is_long:
        return keywords
    hints = families_by_place([_placed(one) for one in keywords])
    return [_hinted(one, hint) if hint else one for one, hint in zip(keywords, hints, strict=True)]


def _hinted(one: Keyword, family: Family) -> Keyword:
    """Neighbours may be chance, as in a list by the alphabet, so they count only where they help."""
    other = _keyword(one.entry, False, family)
    is_clear = any(not it.unread for it in other.named)
    return other if other.specific or (is_clear and not one.specific) else one


def _placed(one: Keyword) -> Placed:
    if one.family:
        return Placed(one.entry, one.family.kinds[:1], True)
    is_sure = any(is_plain(text) for text in (one.entry.title, *one.entry.examples[:_MOST_PHRASES]))
    return Placed(one.entry, tuple(it.scene.kind for it in (*one.named, *one.examples)), is_sure)


def _keyword(entry: Entry, is_long: bool, hint: Family | None = None) -> Keyword:
    code = parted(entry.code)
    own = family_of(code[0]) if code else None
    family = own or next(map(family_of, parted(entry.group)), None)
    family = family or _family_in_words(entry, is_long) or hint
    if family and not family.scene:
        return Keyword(entry)
    title, spoken = _title(entry), spoken_words(entry.code, code, own)
    # Under "H 1 P", "Tür" is a person behind it, and "Wasser" a person in it.
    lead = "P " if code[1:][-1:] == ["P"] and not is_suffix("P", family) else ""
    named, read = _titled(title and lead + title, family, is_long), _examples(entry, lead, family, is_long)
    examples = tuple(chain.from_iterable(read.values()))
    if (size := coded_size(code, title)) is not None:
        bare = family_meanings(family) if family and not (title or examples or spoken) else ()  # "FEU K"
        named = tuple(one.sized(size) for one in named or bare)
    is_cipher = spoken.isupper() and " " in spoken and not all(one.is_general for one in named)
    coded = meanings_of(spoken, family, not is_long) if spoken and not is_cipher else ()
    for start in (spoken, entry.group) if title and not is_long else ():
        if joined := _continued(start, title, named, family):
            named, coded = joined, ()
    home = _home(coded, named)
    if coded and (title or examples):
        coded = tuple(one for one in coded if _adds(one, (*named, *examples) if title else ()))
    elif coded and code[-1] in _UPPER_RUNGS:  # "Öl 2" is a larger "Öl 1"
        coded = tuple(one.sized(2) for one in coded)
    if coded and any(not one.is_general for one in (*named, *examples)):  # the words go before the code
        coded = tuple(one if one.size is not None else one.with_unread(1) for one in coded)
    worded = (*_of_all((*named, *coded)), *casualties(entry.description))
    in_code = (*coded_count(entry), *coded_dangers(entry.code, code, family))
    shared = {clause.fact: clause for clause in (*worded, *in_code)}
    is_rung = family and not hint and len(code) > 1 and code[0].isalpha() and code[1] in _DIGITS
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
        home=home,
        title=(title, named),
        read=read,
    )


def _continued(
    start: str, title: str, named: Sequence[Meaning], family: Family | None
) -> tuple[Meaning, ...]:
    """A title may go on from its code or its heading: "VU" with "Person eingeklemmt", "Öl" with "klein"."""
    above = {one.scene for one in meanings_of(start, family, False) if not (one.is_general or one.unread)}
    if not above or any(above.intersection(wider(one.scene)) for one in named):
        return ()
    joined = meanings_of(f"{start} {title}", family, False)
    is_lost = all(one.is_general or one.unread for one in named) or not (family or is_plain(title))
    is_within = all(above.intersection(wider(one.scene)) for one in joined)
    says_more = all(one.scene not in above and not one.unread for one in joined)
    return joined if (is_within and says_more) or (is_lost and not any(one.unread for one in joined)) else ()


@lru_cache(maxsize=4096)
def _home(coded: tuple[Meaning, ...], named: tuple[Meaning, ...]) -> Scene | None:
    """The special scene that the code is all about, or else the title."""
    homes = {one.special for one in coded if not one.unread}
    if not any(homes):
        homes = {one.special for one in named if not (one.is_general and one.clauses)}
    return homes.pop() if len(homes) == 1 else None


def _family_in_words(entry: Entry, is_long: bool) -> Family | None:
    """Under the code 101, "Kleinbrand" and "Hilfeleistung" say which family it is of."""
    title = _LAST_NAME.sub("", entry.title) if is_long else entry.title  # so that it is read only once
    texts = (title, *entry.examples[:1], *entry.details.values())
    leads = (it.partition(" ")[0] for text in texts for it in (parts_of(text)[0].text, text))
    return next(filter(None, (family_of(lead) for lead in leads if len(lead) > _LONGEST_ABBREVIATION)), None)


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


def _adds(coded: Meaning, worded: Sequence[Meaning]) -> bool:
    """A code abbreviates, so it counts only where it is clear, and says what the words do not."""
    if coded.unread or (coded.is_general and coded.size is None):
        return False
    return coded.size is not None or not any(coded.scene in wider(one.scene) for one in worded)


@lru_cache(maxsize=4096)
def _of_all(named: tuple[Meaning, ...]) -> Clauses:
    """What the title says of all its parts."""
    return tuple(
        clause
        for clause in (named[0].clauses if named else ())
        if circumstance(clause).is_decisive and all(clause in one.clauses or one.is_general for one in named)
    )
