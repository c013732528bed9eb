"""Mends what was nearly understood, by sound, and says which words are in doubt."""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from core.reading.learned.network import network
from core.reading.lexicon.entries import SURE_RANK
from core.reading.lexicon.mentions import Mention
from core.reading.lexicon.reader import GRAVE_GROUPS, LexiconReading
from core.reading.lexicon.words import analyse, known, number_of
from core.reading.tokens import tokens_of
from core.speech.sounds import Vocabulary, trade_words
from core.speech.transcript import Doubt, Heard, Transcript
from core.text import fold

_DOUBTED_BELOW, _CERTAIN_FROM = 0.5, 0.9
_LETTERS_A_MISS, _LETTERS_A_CLEAR_MISS = 4, 8
_SHORTEST_PART = 3
_SHORTEST_NEAR = 7  # a shorter word is near too many others
_WORD = re.compile(r"(\W*)(.*?)(\W*)", re.DOTALL)
_SPELLED = re.compile(r"[A-Z](-[A-Z]){1,12}")
_SUBSTANCES = frozenset(["@gas_word", "@smoke", "@burning"])
_PEOPLE = frozenset(["@person", "@casualty"])
_DANGERS = (*GRAVE_GROUPS, "@danger=yes", "@threat", "@hazard=gas", "@hazard=co")


class _Word(NamedTuple):
    lead: str
    text: str
    end: str
    certainty: float
    other: str = ""

    def __str__(self) -> str:
        return self.lead + self.text + self.end

    def turned_to(self, text: str) -> "_Word":
        return self._replace(text=text, other=self.text)


def mended(heard: Sequence[Heard], names: Vocabulary | None = None) -> Transcript:
    """`names` are the centre's streets, towns and objects."""
    vocabularies = [names, trade_words()] if names else [trade_words()]
    words: list[_Word] = []
    for word in map(_without_punctuation, heard):
        if words and (joined := _joined(words[-1], word, vocabularies)):
            words[-1] = joined
        else:
            words.append(word)
    words = [word if word.other else _respelled(word, vocabularies) for word in words]
    words = [_as_danger(words, at) for at in range(len(words))]
    doubts, start = [], 0
    for word in words:
        is_odd = word.certainty < _CERTAIN_FROM and not _is_ordinary(word.text)
        if word.text and (word.other or word.certainty < _DOUBTED_BELOW or is_odd):
            first = start + len(word.lead)
            doubts.append(Doubt((first, first + len(word.text)), word.other))
        start += len(str(word)) + 1
    return Transcript(" ".join(map(str, words)), tuple(doubts))


def dangers_in(text: str) -> set[str]:
    return set(filter(LexiconReading(tokens_of(text)).says, _DANGERS))


def _without_punctuation(heard: Heard) -> _Word:
    parts = _WORD.fullmatch(heard.word)
    assert parts
    return _Word(parts[1], parts[2], parts[3], heard.certainty)


def _joined(first: _Word, second: _Word, vocabularies: Sequence[Vocabulary]) -> _Word | None:
    """One word that was heard as two: "bewusst los", "nach Stuhlbrand"."""
    both = _Word(
        first.lead, f"{first.text} {second.text}", second.end, min(first.certainty, second.certainty)
    )
    if both.certainty >= _CERTAIN_FROM or first.other or not (first.text + second.text).isalpha():
        return None
    is_plain = _is_known(first.text) and _is_known(second.text)
    word = _nearest(both.text, vocabularies, exactly=is_plain)
    # A long word is near itself with a short one beside it.
    if len(word) <= max(len(first.text), len(second.text), 2 * _SHORTEST_PART) + 1:
        return None
    # Two words that make sense stay, unless the one says more: "Fahrer raus" is no "Fahrerhaus".
    return None if is_plain and _meanings(word) <= _meanings(both.text) else both.turned_to(word)


def _respelled(word: _Word, vocabularies: Sequence[Vocabulary]) -> _Word:
    text = word.text
    if len(text) < _SHORTEST_PART or not text.replace("-", "").isalpha() or _is_known(text):
        return word
    if _SPELLED.fullmatch(text):
        return word.turned_to(_as_abbreviations(text.replace("-", "")))
    if parted := _parted(text):
        return word.turned_to(parted)
    if "-" in text and not _nearest(text, vocabularies):
        parts = (_respelled(word._replace(text=part), vocabularies).text for part in text.split("-"))
        return word if (each := "-".join(parts)) == text else word.turned_to(each)
    near = _nearest(text, vocabularies, exactly=True)
    if not near and ("-" in text or not _is_ordinary(text)):
        if word.certainty < _CERTAIN_FROM:
            near = _around_small_word(text) or _nearest(text, vocabularies)
        near = near or _as_compound(text, vocabularies)
    is_same = fold(text).replace("-", "").startswith(fold(near).replace("-", ""))  # or merely inflected
    return word if is_same else word.turned_to(near)


def _parted(word: str) -> str:
    """Two words that were run together, and are no compound: "Gasströmt", "Feuergrundschule"."""
    for cut in range(len(word) - _SHORTEST_PART - 1, _SHORTEST_PART - 1, -1):
        first, second = word[:cut], word[cut:]
        if _is_known(first) and _is_known(second):
            before, after = (analyse(fold(part))[-1].keys for part in (first, second))
            if "@burning" in before and "@fire" in after:
                return f"{first} {second.capitalize()}"
            if not _PEOPLE.isdisjoint(after) and ("@one" in before or number_of(fold(first))):
                return f"{first} {second.capitalize()}"
            if any(len(one.spans) > 1 and one.rank for one in _mentions(f"{first} {second}")) and (
                "@kind" not in after or "@verb" in after or "@state" in after
            ):
                return f"{first} {second}"
    return ""


def _as_abbreviations(letters: str) -> str:
    """ "VULKW" is "VU LKW"."""
    cuts = (cut for cut in range(len(letters), 1, -1) if _is_known(letters[:cut]))
    cut = next(cuts, len(letters))
    return f"{letters[:cut]} {_as_abbreviations(letters[cut:])}" if letters[cut:] else letters


def _around_small_word(word: str) -> str:
    """A thing after a preposition, and perhaps one before it: "Personunterzug", "Imkeller"."""
    for start, end in combinations(range(len(word) - _SHORTEST_PART + 1), 2):
        before, small, after = word[:start], word[start:end], word[end:]
        is_led = not before or (len(before) >= _SHORTEST_PART and _is_noun(before))
        if is_led and "@preposition" in _keys(small) and _is_noun(after) and not _keys(small + after):
            return f"{before} {small} {after.capitalize()}".lstrip()
    return ""


def _as_compound(word: str, vocabularies: Sequence[Vocabulary]) -> str:
    """One part is known and the other near ("Konteinebrand"), or a long first part sounds right."""
    cuts = [(word[:cut], word[cut:]) for cut in range(_SHORTEST_PART + 1, len(word) - _SHORTEST_PART)]
    if any(_is_known(first.removesuffix("s")) and _is_known(second) for first, second in cuts):
        return ""
    for first, second in cuts:
        if known(fold(second)) and not _is_ordinary(first) and (near := _nearest(first, vocabularies)):
            return near.capitalize() + second
        # A short last part may be an everyday word that neither reader knows: "Infektionsschutz".
        is_open = len(second) > _SHORTEST_NEAR and not _is_ordinary(second)
        if known(fold(first)) and is_open and (near := _nearest(second, vocabularies)):
            return first + near.lower()
    for first, second in reversed(cuts):
        if (
            len(first) > _LETTERS_A_CLEAR_MISS
            and not _is_ordinary(first)
            and (near := _nearest(first, vocabularies, exactly=True))
        ):
            return near + (_nearest(second, vocabularies, exactly=True) or second).lower()
    return ""


def _nearest(heard: str, vocabularies: Sequence[Vocabulary], exactly: bool = False) -> str:
    misses = 0 if exactly or len(heard) < _SHORTEST_NEAR else len(heard) // _LETTERS_A_MISS
    fitting = (
        near
        for vocabulary in vocabularies
        for near in vocabulary.near(heard, misses)
        if near.clear <= min(len(heard) // _LETTERS_A_CLEAR_MISS, 1)
        and near.clear + near.misses <= misses
        and fold(near.word).startswith("un") == fold(heard).startswith("un")  # never the opposite
    )
    return min(fitting, key=lambda near: near.clear + near.misses, default=("", "", ""))[2]


def _as_danger(words: Sequence[_Word], at: int) -> _Word:
    """A word one sound away makes a danger together with the next: "Das strömt" may be "Gas strömt".

    It takes the place of what was heard only where that means nothing.
    """
    word, rest = words[at], " ".join(map(str, words[at + 1 : at + 4]))
    if word.other or word.end or not rest or len(word.text) < _SHORTEST_PART or not word.text.isalpha():
        return word
    as_heard = _mentions(f"{word.text} {rest}")
    if word.certainty >= _CERTAIN_FROM and "@grammar" not in analyse(fold(word.text))[0].keys:
        return word
    if any(map(_is_danger, as_heard)):
        return word
    for near in trade_words().near(word.text, 1):
        starts = {0, len(near.word) + 1}
        found = (one for one in _mentions(f"{near.word} {rest}") if _is_danger(one))
        is_substance = not _SUBSTANCES.isdisjoint(analyse(fold(near.word))[0].keys)
        if is_substance and any(starts <= {start for start, _ in one.spans} for one in found):
            is_kept = _meanings(f"{word.text} {rest}")
            return word._replace(other=near.word) if is_kept else word.turned_to(near.word)
    return word


def _mentions(text: str) -> list[Mention]:
    return LexiconReading(tokens_of(text)).mentions


def _meanings(text: str) -> set[str]:
    return {group for one in _mentions(text) if one.rank >= SURE_RANK for group in one.entry.groups}


def _is_noun(word: str) -> bool:
    return bool(keys := _keys(word)) and keys.isdisjoint(("@grammar", "@verb", "@short"))


def _keys(word: str) -> frozenset[str]:
    """Its groups in the lexicon, which has it as a whole."""
    return found.keys if (found := known(fold(word))) else frozenset()


def _is_danger(mention: Mention) -> bool:
    return not mention.negated and not mention.entry.groups.isdisjoint(_DANGERS)


def _is_known(word: str) -> bool:
    return bool(word) and (bool(known(fold(word))) or network().knows(fold(word)))


def _is_ordinary(text: str) -> bool:
    """Each word is known, or made of known parts alone."""
    for word in (token.text for token in tokens_of(text) if token.text.isalpha()):
        sure = "".join(part.text for part in analyse(word) if part.entries and not part.fuzzy)
        if not _is_known(word) and len(sure) < len(word) - 2:  # a linking "es" is no part
            return False
    return True
