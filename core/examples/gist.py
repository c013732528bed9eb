"""What two reports are compared by. Raise `index.EDITION` with any change here."""

import re
from dataclasses import dataclass
from functools import lru_cache

from core.text import fold, words

_TOKEN = re.compile(r"[a-z]+|[0-9]+|[<>]")
_PART = 4
_STEM = 5
_FILLER = frozenset(
    words(
        "der die das den dem des ein eine einer einem einen eines und oder in im an am auf bei beim von "
        "vom zu zum zur ist sind hat haben es da hier ich wir sie er uns mir sich so also ja mal äh ähm "
        "hallo guten tag morgen abend moin servus grüß grüss gott grüezi hi bitte danke schnell kommen "
        "nr nummer hausnummer hausnr"
    )
)
_NEGATIONS = frozenset(
    words("kein keine keiner keinen keinem keines nicht nichts nix net niemand niemanden ohne nie no not")
)
_NEGATING_BACKWARDS = frozenset(words("nicht net not"))  # "atmet nicht"
_SKIPPED_BY_NEGATION = frozenset(words("mehr noch weitere weiteren richtig"))
_NUMBER_WORDS = (
    {
        word: str(value)
        for value, word in enumerate(words("zwei drei vier fünf sechs sieben acht neun zehn elf zwölf"), 2)
    }
    | {"zwo": "2", "beide": "2"}
    | dict.fromkeys(words("mehrere einige"), "3")
    | {"viele": "10"}
)
_COUNTED = re.compile(
    fold(
        "(schwer|leicht)?verl|pers|pat|mensch|leute|kind|mann|männer|frau|bewohner|arbeiter|insasse|schüler|"
        "betroffen|tote|vermisst|eingekl|eingeschl|bewusstlos|noch$|drin|davon|sind$|pkw|lkw|auto|fahrzeug|"
        "stock|etage|obergesch|og$|liter|meter|quadrat|hektar|prozent|grad|(l|m|qm|km|ha|kg|x)$|manv|stufe|"
        "ca$|etwa$|mindestens|[<>]"
    )
)
# A "Landstraße" or a "Parkplatz" tells something, and a number after it is a count.
_NO_ADDRESS = fold(
    "(?!land|bundes|kreis|schnell|feldw|waldw|rad|geh|fuß|flucht|atem|wander|parkp|spielp|sportp)"
)
_STREET = re.compile(_NO_ADDRESS + r".*(strasse|str|.weg|gasse|allee|platz|ring|damm|ufer|nr|nummer)$")
_STREET_NAME = re.compile(_NO_ADDRESS + r".{3,}(strasse|str|weg|gasse|allee)$")


@dataclass(frozen=True)
class Gist:
    words: tuple[str, ...]  # without greetings, small words, street names and house numbers
    denied: frozenset[str]  # the stems beside a negation
    stated: frozenset[str]  # the other stems
    counts: frozenset[str]

    @property
    def parts(self) -> set[str]:
        return set().union(*map(_parts, self.words), (f"!{stem}" for stem in self.denied))


def gist_of(report: str) -> Gist:
    """Blind to punctuation, which a call-taker types or leaves out at will."""
    tokens = _TOKEN.findall(fold(report))
    kept: list[str] = []
    for before, token, after in zip(("", *tokens), tokens, (*tokens[1:], ""), strict=False):
        if token.isdigit():
            if not _STREET.match(before) and (_COUNTED.match(after) or _COUNTED.match(before)):
                kept.append(token.lstrip("0")[:6] or "0")
        elif _tells(token) and not (before.isdigit() and token in ("a", "b", "c", "d")):
            kept.append(_NUMBER_WORDS.get(token, token))
    denied = _denied(kept) if not _NEGATIONS.isdisjoint(kept) else frozenset()
    stated = frozenset(word[:_STEM] for word in kept) - denied
    return Gist(tuple(kept), denied, stated, frozenset(filter(str.isdigit, kept)) - {"1"})


def _denied(kept: list[str]) -> frozenset[str]:
    telling = [word for word in kept if word not in _SKIPPED_BY_NEGATION]
    beside: list[str] = []
    for place, word in enumerate(telling):
        if word in _NEGATIONS:
            backwards = place > 0 and (word in _NEGATING_BACKWARDS or place == len(telling) - 1)
            beside += telling[place - backwards : place + 2]
    return frozenset(word[:_STEM] for word in beside if word not in _NEGATIONS)


@lru_cache(maxsize=8192)
def _tells(word: str) -> bool:
    return word not in _FILLER and not _STREET_NAME.match(word)


@lru_cache(maxsize=8192)
def _parts(word: str) -> tuple[str, ...]:
    """Overlapping runs of letters, so that "Kellerbrand" meets "Keller" and "Brandes"."""
    padded = " kein " if word in _NEGATIONS else f" {word[:40]} "
    return tuple(padded[start : start + _PART] for start in range(max(len(padded) - _PART + 1, 1)))
