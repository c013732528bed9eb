"""Spelling-blind forms of German text."""

import re
import unicodedata

_ACCENTS = re.compile("[\u0300-\u036f]")
_UMLAUT_SPELLED_OUT = re.compile(r"e(?<=[aou]e)e*")
_WORD = re.compile(r"[a-z]+|[0-9]+")


def fold(text: str) -> str:
    """Lower case, and one spelling for "Öl", "Oel" and "ol". The result is a key, not a word."""
    plain = (
        text.lower() if text.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    )
    return _UMLAUT_SPELLED_OUT.sub("", plain)


def words(text: str) -> list[str]:
    """The folded runs of letters and of digits."""
    return _WORD.findall(fold(text))


def squash(text: str) -> str:
    """One key for a code however it is typed: "F 2 Y" and "f2y", "B2.08" and "b2.8"."""
    return _UMLAUT_SPELLED_OUT.sub("", "".join([word.lstrip("0") or "0" for word in words(text)]))


def german_number(value: int) -> str:
    return f"{value:,}".replace(",", ".")
