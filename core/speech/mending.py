"""Mends what was nearly understood, by sound, and says which words are in doubt."""

import re
from collections.abc import Sequence

from core.reading.lexicon.entries import SURE_RANK
from core.reading.lexicon.mentions import Mention
from core.reading.lexicon.reader import GRAVE_GROUPS, LexiconReading
from core.reading.lexicon.words import analyse
from core.reading.tokens import tokens_of
from core.speech.readings import usual_words
from core.speech.rewording import reworded
from core.speech.sounds import Vocabulary, keys_of
from core.speech.transcript import Doubt, Heard, Transcript, Word
from core.speech.usage import is_known, usage
from core.text import fold

_DOUBTED_BELOW, _CERTAIN_FROM = 0.5, 0.9
_SHORTEST_PART = 3
_USUAL_BELOW = 11  # by `usage`; shorthand like "Vollbr" is rarer
_WORD = re.compile(r"(\W*)(.*?)(\W*)", re.DOTALL)
_SPELLED = re.compile(r"[A-Z]([-.][A-Z]){1,12}")
_SUBSTANCES = frozenset(["@gas_word", "@smoke", "@burning"])
_DANGERS = (*GRAVE_GROUPS, "@danger=yes", "@threat", "@hazard=gas", "@hazard=co")


def mended(heard: Sequence[Heard], names: Vocabulary | None = None) -> Transcript:
    """`names` are the centre's streets, towns and objects."""
    words = list(reworded([_unspelled(_without_punctuation(word)) for word in heard], names))
    words = [_as_danger(words, at) for at in range(len(words))]
    doubts, start = [], 0
    for word in words:
        is_odd = word.certainty < _CERTAIN_FROM and not _is_ordinary(word.text)
        if word.text and (word.other or word.certainty < _DOUBTED_BELOW or is_odd):
            first = start + len(word.lead)
            doubts.append(Doubt((first, first + len(word.text)), word.other))
        start += len(str(word)) + 1
    return Transcript(" ".join(map(str, words)), tuple(doubts))


def _without_punctuation(heard: Heard) -> Word:
    parts = _WORD.fullmatch(heard.word)
    assert parts
    return Word(parts[1], parts[2], parts[3], heard.certainty)


def _unspelled(word: Word) -> Word:
    """ "L-K-W" and "C.O.", whose last dot ends no sentence."""
    if not _SPELLED.fullmatch(word.text):
        return word
    end = word.end.removeprefix(".") if "." in word.text else word.end
    return word._replace(end=end).turned_to(_as_abbreviations(re.sub(r"\W", "", word.text)))


def _as_abbreviations(letters: str) -> str:
    """ "VULKW" is "VU LKW"."""
    cuts = (cut for cut in range(len(letters), 1, -1) if is_known(letters[:cut]))
    cut = next(cuts, len(letters))
    return f"{letters[:cut]} {_as_abbreviations(letters[cut:])}" if letters[cut:] else letters


def _as_danger(words: Sequence[Word], at: int) -> Word:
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
    for near in usual_words().near(keys_of([word.text])[0], 1):
        starts = {0, len(near.word) + 1}
        found = (one for one in _mentions(f"{near.word} {rest}") if _is_danger(one))
        is_substance = not _SUBSTANCES.isdisjoint(analyse(fold(near.word))[0].keys)
        is_usual = usage().alone(near.word.lower()) < _USUAL_BELOW
        if is_substance and is_usual and any(starts <= {start for start, _ in one.spans} for one in found):
            is_kept = _meanings(f"{word.text} {rest}")
            return word._replace(other=near.word) if is_kept else word.turned_to(near.word)
    return word


def _mentions(text: str) -> list[Mention]:
    return LexiconReading(tokens_of(text)).mentions


def _meanings(text: str) -> set[str]:
    return {group for one in _mentions(text) if one.rank >= SURE_RANK for group in one.entry.groups}


def _is_danger(mention: Mention) -> bool:
    return not mention.negated and not mention.entry.groups.isdisjoint(_DANGERS)


def _is_ordinary(text: str) -> bool:
    """Each word is known, or made of known parts alone."""
    for word in (token.text for token in tokens_of(text) if token.text.isalpha()):
        sure = "".join(part.text for part in analyse(word) if part.entries and not part.fuzzy)
        if not is_known(word) and len(sure) < len(word) - 2:  # a linking "es" is no part
            return False
    return True
