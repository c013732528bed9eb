"""Reads one entry of a list: its code, title and examples, and the dangers that hold for all of them."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from types import MappingProxyType
from typing import NamedTuple

from core.authoring.deriving.circumstances import HAZMAT, circumstance
from core.authoring.deriving.codes import (
    casualties,
    coded_count,
    coded_dangers,
    coded_family,
    coded_size,
    family_of,
    is_suffix,
    parted,
    spoken_words,
)
from core.authoring.deriving.known import with_known_titles
from core.authoring.deriving.meanings import Meaning, family_meanings, is_plain, meanings_of
from core.authoring.deriving.neighbours import Placed, families_by_code, families_by_place
from core.authoring.deriving.scenes import Scene, wider
from core.authoring.deriving.titles import (
    MOST_PHRASES,
    NUMBERED,
    continued,
    example_meanings,
    family_in_words,
    title_meanings,
    title_of,
)
from core.authoring.deriving.wording import Family, parts_of
from core.catalog.model import Entry
from core.progress import Progress, counted
from core.situation.clauses import Clauses
from core.text import squash

_LONG_LIST = 2000  # so many keywords name every case outright, so nothing needs to be guessed
_LONGEST_INITIALS = 2
_DIGITS = frozenset("0123456789")
_UPPER_RUNGS = ("2", "3", "4")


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
    if is_long:
        return [_keyword(entry, True, coded_family(entry)) for entry in counted(first_alarms, progress)]
    titled = with_known_titles(first_alarms)
    coded = families_by_code(titled)
    keywords = [_keyword(one, False, own) for one, own in zip(counted(titled, progress), coded, strict=True)]
    hints = zip(keywords, coded, families_by_place([_placed(one) for one in keywords]), strict=True)
    return [_hinted(one, hint) if hint and not own else one for one, own, hint in hints]


def _hinted(one: Keyword, family: Family) -> Keyword:
    """Neighbours may be chance, as in a list by the alphabet, so they count only where they help."""
    other = _keyword(one.entry, False, None, family)
    if not other.examples and len(other.named) * 2 < len(parts_of(other.title[0])):
        return one  # most of its title is about something else
    is_clear = any(not it.unread for it in other.named)
    return other if other.specific or (is_clear and not one.specific) else one


def _placed(one: Keyword) -> Placed:
    if one.family:
        return Placed(one.entry, one.family.kinds[:1], True)
    is_sure = any(is_plain(text) for text in (one.entry.title, *one.entry.examples[:MOST_PHRASES]))
    return Placed(one.entry, tuple(it.scene.kind for it in (*one.named, *one.examples)), is_sure)


def _keyword(entry: Entry, is_long: bool, own: Family | None, hint: Family | None = None) -> Keyword:
    """`own` is the family of its code, and `hint` that of its neighbours."""
    code = parted(entry.code)
    family = own or next(map(family_of, parted(entry.group)), None)
    family = family or family_in_words(entry, is_long) or hint
    if family and not family.scene:
        return Keyword(entry)
    title, spoken = title_of(entry), spoken_words(entry.code, code, own)
    # Under "H 1 P", "Tür" is a person behind it, and "Wasser" a person in it.
    lead = "P " if code[1:][-1:] == ("P",) and not is_suffix("P", family) else ""
    named, read = (
        title_meanings(title and lead + title, family, is_long),
        example_meanings(entry, lead, family, is_long),
    )
    examples = tuple(chain.from_iterable(read.values()))
    if (size := coded_size(code, title)) is not None:
        bare = family_meanings(family) if family and not (title or examples or spoken) else ()  # "FEU K"
        named = tuple(one.sized(size) for one in named or bare)
    elif not own and NUMBERED.fullmatch(title) and title[-1] in _UPPER_RUNGS:
        named = tuple(one if one.is_general else one.sized(2) for one in named)
    is_cipher = spoken.isupper() and " " in spoken and not all(one.is_general for one in named)
    coded = meanings_of(spoken, family, not is_long) if spoken and not is_cipher else ()
    if coded and len(spoken) <= _LONGEST_INITIALS:  # too short to count as an unread word
        coded = tuple(one.with_unread(1) if one.is_general and not one.clauses else one for one in coded)
    for start in (spoken, entry.group) if title and not is_long else ():
        if joined := continued(start, title, named, family):
            named, coded = joined, ()
    home = _home(coded, named)
    if coded and (title or examples):
        coded = tuple(one for one in coded if _adds(one, (*named, *examples) if title else ()))
        if coded and squash(spoken) in squash(entry.title):
            coded = _as_spelt_out(coded, (*named, *examples))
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


@lru_cache(maxsize=4096)
def _home(coded: tuple[Meaning, ...], named: tuple[Meaning, ...]) -> Scene | None:
    """The special scene that the code is all about, or else the title."""
    homes = {one.special for one in coded if not one.unread}
    if not any(homes):
        homes = {one.special for one in named if not (one.is_general and one.clauses)}
    return homes.pop() if len(homes) == 1 else None


def _as_spelt_out(coded: Sequence[Meaning], worded: Sequence[Meaning]) -> tuple[Meaning, ...]:
    """The title "Person im Wasser" says that the "WASSER" of its code is no water damage."""
    kinds = [one.scene.kind for one in worded if not one.is_general]
    return tuple(it for it in coded if not kinds or it.special or kinds.count(it.scene.kind) * 2 > len(kinds))


def _adds(coded: Meaning, worded: Sequence[Meaning]) -> bool:
    """A code abbreviates, so it counts only where it is clear, and says what the words do not."""
    if coded.unread or (coded.is_general and coded.size is None and HAZMAT not in coded.clauses):
        return False
    return (
        coded.is_general
        or coded.size is not None
        or not any(coded.scene in wider(one.scene) for one in worded)
    )


@lru_cache(maxsize=4096)
def _of_all(named: tuple[Meaning, ...]) -> Clauses:
    """What the title says of all its parts."""
    return tuple(
        clause
        for clause in (named[0].clauses if named else ())
        if circumstance(clause).is_decisive and all(clause in one.clauses or one.is_general for one in named)
    )
