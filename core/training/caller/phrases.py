"""The notation of resources/training/plain/. A phrase is a row of words, in any spelling of the umlauts.

a|b        either word                      <name>    any word of that class
a_b        two words as one alternative     *tuch     any letters in the place of the star
geh~       with any ending of a verb        .  ..     up to two words between; any number
^  $       the clause's beginning and end   a b & c   both, in any order
raus+zieh~ a verb with its particle: "zieh ihn raus", "rausziehen", "rauszuziehen"
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from core import compiled
from core.text import fold
from core.training.caller.terms import word_list

_SIGNS = {"^": "^", "$": "$", ".": r"(?:\w+ ){0,2}", "..": r"(?:\w+ )*"}
_ENDING = "(?:e|en|t|et|n)?"
_CLASS = re.compile(r"<(\w+)>")


@cache
def plain_data() -> Mapping[str, Any]:
    files = compiled.resources_in("training/plain").values()
    head = next(file for file in files if "words" in file)
    rows = (row for file in files for row in file.get("row", ()))
    rows = (_at_hazard(row, head) if "hazard" in row else row for row in rows)
    return {**head, "row": sorted(rows, key=lambda row: "helps" in row)}


def _at_hazard(row: Mapping[str, Any], head: Mapping[str, Any]) -> Mapping[str, Any]:
    return {**row, "says": head["at_hazard"].replace("<it>", row["hazard"]), "unless": head["off_hazard"]}


def says(phrases: str, line: Sequence[str]) -> bool:
    """Whether the folded words hold one of the phrases, which stand one a line."""
    text = "".join(f"{word} " for word in line)
    return any(all(part.search(text) for part in phrase) for phrase in _compiled(phrases))


def compiling() -> Iterator[None]:
    """Ahead of a call, so that no answer waits for it. It pauses after each phrase."""
    for row in plain_data()["row"]:
        for key in ("says", "unless", "beside", "not_beside"):
            for phrase in row.get(key, "").splitlines():
                _phrase(phrase)
                yield


def is_named(word: str) -> bool:
    """Whether a phrase has this very word, so that it is no typo of another."""
    return word in _named()


@cache
def _compiled(phrases: str) -> list[list[re.Pattern[str]]]:
    return list(map(_phrase, phrases.splitlines()))


@cache
def _phrase(phrase: str) -> list[re.Pattern[str]]:
    return list(map(_pattern, phrase.split(" & ")))


def _pattern(part: str) -> re.Pattern[str]:
    return re.compile(r"\b" + "".join(_SIGNS.get(token) or _token(token) for token in part.split()))


def _token(token: str) -> str:
    if "+" not in token:
        return f"{_either(token)} "
    particle, verb = map(_either, token.split("+"))
    # In "Hören Sie auf mich" it is no particle.
    apart = rf"{verb} (?:\w+ )*{particle} (?!(?:{'|'.join(sorted(word_list('objects')))}) )"
    return f"(?:{particle} ?(?:zu )?{verb} |{apart})"


def _either(token: str) -> str:
    pieces = _CLASS.split(token)
    pieces[::2] = (
        fold(piece).replace("_", " ").replace("*", r"\w*").replace("~", _ENDING) for piece in pieces[::2]
    )
    pieces[1::2] = (_either("".join(plain_data()["words"][name].split())) for name in pieces[1::2])
    return f"(?:{''.join(pieces)})"


@cache
def _named() -> frozenset[str]:
    rows = (text for row in plain_data()["row"] for key, text in row.items() if key in ("says", "unless"))
    text = fold(_CLASS.sub(" ", " ".join((*plain_data()["words"].values(), *rows))))
    verbs = (stem + ending for stem in re.findall(r"([a-z]+)~", text) for ending in ("e", "en", "t", "n"))
    return frozenset((*re.findall("[a-z]+", text), *verbs))
