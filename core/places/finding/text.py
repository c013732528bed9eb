"""A text that is searched for a place: what its words are, apart from any name."""

import re
from functools import cached_property, lru_cache
from typing import NamedTuple

from core.places.spelling import Word, listed, words_of
from core.reading.learned.network import network
from core.reading.lexicon.words import known
from core.reading.small_words import small_words
from core.text import fold

_FIGURE = r"(\d{1,3}(?:[.,]\d{1,3})?)"
_FIGURE_AFTER, _FIGURE_BEFORE = re.compile(rf"[\s.:]*{_FIGURE}(?!\d)"), re.compile(rf"(?<!\d){_FIGURE}\s*$")
_FRACTION = re.compile(r" (1/[2-9])(?!\w|\.)")  # "7 1/2", as in Bavaria
_HOUSE_LETTERS = "abcdefghijk"
_DIRECTION_REACH = 8  # words
_BREAKS = frozenset(",;:!?()\n")
_SMALL = ("openings", "articles", "number", "before_town", "corner", "joining", "beside", "alarm", "km")


class Number(NamedTuple):
    text: str
    start: int  # in words
    end: int
    may_count: bool = False  # "Lindenweg 2 Verletzte"
    is_guess: bool = False  # "2 oder 4", "2, nein 4"


class Kilometre(NamedTuple):
    value: float
    words: range
    doubt: str = ""


class Text:
    """In a `report` most words name no place; in a location field most do."""

    def __init__(self, text: str, report: bool) -> None:
        self.text, self.report = text, report
        self.words: list[Word] = words_of(text)

    def __len__(self) -> int:
        return len(self.words)

    def key(self, at: int) -> str:
        return self.words[at].key if 0 <= at < len(self.words) else ""

    def typed(self, start: int, end: int) -> str:
        return self.text[self.words[start].start : self.words[end - 1].end]

    def is_in(self, at: int, *lists: str) -> bool:
        return any(self.key(at) in listed(name) for name in lists)

    def is_small(self, at: int) -> bool:
        return self.key(at) in _small_words()

    def is_ordinary(self, at: int) -> bool:
        """A word of everyday German, as far as the readers know it."""
        return self.is_small(at) or is_ordinary(fold(self.typed(at, at + 1)))

    def is_common(self, at: int) -> bool:
        """A word that means something to the lexicon. The learned reader has also seen some names."""
        return known(fold(self.typed(at, at + 1))) is not None

    def is_capital(self, at: int) -> bool:
        return self.text[self.words[at].start].isupper()

    def is_hyphenated(self, at: int) -> bool:
        """To the word before."""
        return 0 < at < len(self) and self.text[self.words[at - 1].end : self.words[at].start] == "-"

    def breaks(self, at: int) -> bool:
        """Whether a comma or a full stop stands before the word."""
        if not 0 < at < len(self.words):
            return True
        gap = self.words[at].gap
        return not _BREAKS.isdisjoint(gap) or ("." in gap and not self._ends_short(at))

    def before(self, at: int, *skipped: str) -> int:
        """The word before `at` in its clause, past those of the lists; -1 if there is none."""
        while not self.breaks(at):
            at -= 1
            if not self.is_in(at, *skipped):
                return at
        return -1

    def statement(self, at: int) -> range:
        start, end, joining = at, at + 1, small_words()["joining"]
        while not self.breaks(start) and self.key(start) not in joining:
            start -= 1
        while not self.breaks(end) and self.key(end) not in joining:
            end += 1
        return range(start, end)

    def weight(self, at: int) -> float:
        """What it is worth to a reading that it accounts for this word."""
        letters = len(self.key(at))
        return 0.4 if self.is_small(at) else min(letters, 4) + letters / 10

    def number_at(self, at: int) -> Number | None:
        """The house number that begins there: "12", "12 a", "Nr. 3-5"."""
        start = at
        while self.is_in(at, "number"):
            at += 1
        text, end = self._digits(at), at + 1
        if not 0 < len(text) <= 4 or self._goes_on(at, ".,:") or self._goes_on(at - 1, ".,:/-"):
            return None
        if re.match(r"0\d\d", self.typed(at, end)):  # a telephone number or a postcode
            return None
        letter = self.key(end)
        if len(letter) == 1 and letter.isalpha() and not self.words[end].gap:
            if self.words[end].touches or (letter in _HOUSE_LETTERS and not self._goes_on(end, "")):
                text, end = text + letter, end + 1
        elif self._goes_on(at, "-–/") and len(letter) <= len(text) + 1:
            is_other = self._counts(end + 1) or self._measures(end + 1)  # "4 - 3 Verletzte", "4/3. OG"
            if not is_other:
                text, end = f"{text}{self.words[end].gap.replace('–', '-')}{letter}", end + 1
        elif fraction := _FRACTION.match(self.text, self.words[at].end):
            text, end = f"{text} {fraction[1]}", end + 2
        if text.isdigit() and self._measures(end) and not self._counts(end):
            return None
        may_count = self._counts(end) and start == at and text.isdigit()
        return Number(text, start, end, may_count, self._has_rival(end, "choice", "correcting"))

    def _has_rival(self, at: int, *links: str) -> bool:
        """Whether a word of `links` leads on to a second number: "oder Nummer 6", "äh, nein, 6"."""
        is_linked = False
        while self.is_in(at, *links, "hesitating", "number", "km"):
            is_linked, at = is_linked or self.is_in(at, *links), at + 1
        is_amount = self._counts(at + 1) or (self._measures(at + 1) and not self.is_in(at + 1, "km"))
        return is_linked and bool(self._digits(at)) and not is_amount

    def _digits(self, at: int) -> str:
        """Of a number, also one that is spelt out."""
        key = self.key(at)
        if key.isdigit():
            return key
        return str(small_words().numbers.get(key, ""))

    def _counts(self, at: int) -> bool:
        """Whether the number before the word may count it."""
        return self.key(at) in small_words()["counted"] and not self.breaks(at)

    def _measures(self, at: int) -> bool:
        """Whether the word is the unit of the number before it."""
        key, measures = self.key(at), small_words().measures
        if not key or self.words[at].gap not in ("", ".", "-"):
            return False
        return measures.get(key, ("",))[0] == "floor" or (
            (key in measures or key in listed("units")) and not self.breaks(at)
        )

    @cached_property
    def kilometre(self) -> Kilometre | None:
        """ "km 12,5" goes before "12,5 km", which may be a distance."""
        signs = [at for at in range(len(self)) if self.is_in(at, "km")]
        readers = (self._kilometre_after, self._kilometre_before)
        return next((found for read in readers for at in signs if (found := read(at))), None)

    def _kilometre_after(self, at: int) -> Kilometre | None:
        if not (found := _FIGURE_AFTER.match(self.text, self.words[at].end)):
            return None
        words = range(at, at + 2 + (not found[1].isdigit()))
        is_guess = self._has_rival(words.stop, "choice", "correcting", "spanning")
        return Kilometre(
            float(found[1].replace(",", ".")), words, "Der Kilometer ist nicht sicher." * is_guess
        )

    def _kilometre_before(self, at: int) -> Kilometre | None:
        """It is sure only right after the road's number or "bei", with nothing that makes it a distance."""
        found = _FIGURE_BEFORE.search(self.text, 0, self.words[at].start)
        if not found or self.is_in(at + 1, "distance"):
            return None
        words = range(at - 1 - (not found[1].isdigit()), at + 1)
        is_led = self.key(words.start - 1).isdigit() or self.is_in(words.start - 1, "before_town", "number")
        is_sure = is_led and self.breaks(at + 1)
        doubt = "" if is_sure else f"„{self.typed(words.start, words.stop)}“ kann auch eine Entfernung sein."
        return Kilometre(float(found[1].replace(",", ".")), words, doubt)

    def direction_after(self, at: int) -> range | None:
        """The words of "Richtung Bad Berneck"."""
        for start in range(at, min(at + _DIRECTION_REACH, len(self) - 1)):
            if self.is_in(start, "direction"):
                end = start + 2
                while end < len(self) and (
                    self.words[end].gap == "-" or self.is_in(end - 1, "town_openings")
                ):
                    end += 1
                return range(start, end)
        return None

    def _goes_on(self, at: int, signs: str) -> bool:
        """Whether a number follows the word with one of the signs, or none, between them."""
        if not (at >= 0 and self.key(at + 1).isdigit()):
            return False
        gap = self.text[self.words[at].end : self.words[at + 1].start]
        if not signs:
            return not gap.strip()
        return (
            self.key(at).isdigit() and len(gap := gap.strip() if "-" in signs else gap) == 1 and gap in signs
        )

    def _ends_short(self, at: int) -> bool:
        """Whether the dot before a word belongs to an abbreviation, or to one with a slip: "Hauptsr. 5"."""
        typed = fold(self.typed(at - 1, at))
        is_inside = self.words[at].start == self.words[at - 1].end + 1 and len(self.key(at)) == 1
        if is_inside or len(typed) == 1 or len(self.key(at - 1)) > len(typed) or typed.endswith("str"):
            return True
        is_odd = self.key(at).isdigit() and typed.isalpha() and not is_ordinary(typed)
        return is_odd or typed in small_words()["short"]


@lru_cache(maxsize=8192)
def is_ordinary(folded: str) -> bool:
    return network().knows(folded) or known(folded) is not None


@lru_cache(maxsize=1)
def _small_words() -> frozenset[str]:
    return frozenset[str]().union(*map(listed, _SMALL))
