"""The words and numbers of a text, with their place in it."""

import re
from functools import lru_cache
from typing import NamedTuple

from core.reading.small_words import small_words
from core.text import fold

_TOKEN = re.compile(
    r"(?P<word>[0-9]+(?:[.,:][0-9]+)*|(?<![^\W\d_])[mM][2²](?![0-9])|[^\W\d_](?:[^\W\d_]|[\u0300-\u036f])*|[<>])"
    r"|(?P<stop>[.!?\n])|[,;:()/#|–—]|\s-\s"
)
_NEXT_WORD = re.compile(r" *(\w{1,20})")


class Token(NamedTuple):
    text: str  # folded
    start: int
    end: int
    clause: int
    sentence: int
    hyphenated: bool = False  # joined to the word before


class _Read(NamedTuple):
    text: str
    tokens: list[Token]
    clause: int
    sentence: int


_NOTHING = _Read("", [], 0, 0)
_latest = [_NOTHING]  # the whole words of the last text, which the next key leaves as they are


def tokens_of(text: str) -> list[Token]:
    head = _latest[0]
    if not (text.startswith(head.text) and text.startswith(" ", len(head.text))):
        head = _NOTHING
    # Nothing looks ahead past a letter or a comma with a space after it.
    cut = text.rfind(" ")
    if cut > len(head.text) and (text[cut - 1].isalpha() or text[cut - 1] == ","):
        head = _latest[0] = _continued(head, text[:cut])
    return _continued(head, text).tokens


def _continued(head: _Read, text: str) -> _Read:
    tokens, clause, sentence = list(head.tokens), head.clause, head.sentence
    spellings = small_words().spellings
    for match in _TOKEN.finditer(text, len(head.text)):
        if match.lastgroup == "word":
            if folded := _fold(match[0]):
                start, end = match.span()
                hyphenated = bool(tokens) and text[tokens[-1].end : start] == "-"
                for word in spellings.get(folded, folded).split():
                    tokens.append(Token(word, start, end, clause, sentence, hyphenated))
        elif not (match[0] == "." and tokens and _is_short(tokens, text, match.start())):
            clause += 1
            sentence += match.lastgroup == "stop"
    return _Read(text, tokens, clause, sentence)


@lru_cache(maxsize=8192)
def _fold(word: str) -> str:
    return fold(small_words().look_alikes.get(word.lower(), word))


def _is_short(tokens: list[Token], text: str, dot: int) -> bool:
    """The dot of "2. OG" and "Pers." ends no sentence."""
    token = tokens[-1]
    if token.end != dot:
        return False
    if token.text.isdigit():
        following = _NEXT_WORD.match(text, dot + 1)
        return following is not None and small_words().measures.get(_fold(following[1]), ("",))[0] == "floor"
    if token.text in small_words().measures and tokens[-2:][0].text[0].isdigit():
        return False  # "30 m."
    return len(token.text) == 1 or token.text in small_words()["short"] or token.text.endswith("str")
