"""The wordings that change another keyword's chain: "wie B 2 ohne DLK", "TM statt DLK"."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from core.authoring.chains.items import ItemReader
from core.authoring.chains.named_vehicles import is_time
from core.authoring.chains.pieces import MAX_PIECE
from core.catalog.model import Item
from core.tables.words import table_words, word_pattern

_SEPARATOR = re.compile("[,;+]")


def with_plain_reference(text: str, refers: Callable[[str], object]) -> str:
    """ "B 2 - DLK" is "B 2, ohne DLK", and "zusätzlich zu B 2: TLF" is "B 2, TLF"."""
    if (base := word_pattern("chains", "on_top_of").match(text)) and refers(base[1]):
        return f"{base[1]}, {text[base.end() :]}"
    match = word_pattern("chains", "minus").search(text, 0, MAX_PIECE)
    if match and refers(text[: match.start()]) and not refers(_SEPARATOR.split(text)[0]):
        return f"{text[: match.start()]}, ohne {text[match.end() :]}"
    return text


def with_commas(line: str, refers: Callable[[str], object]) -> str:
    """ "wie B 2 ohne DLK" and "wie B 2 (ohne DLK)" say what "wie B 2, ohne DLK" says."""
    for match in word_pattern("chains", "change").finditer(line, 0, MAX_PIECE):
        if refers(line[: match.start()]) and not refers(line.partition(",")[0]):
            rest = line[match.end() :].replace(")", "", match[0].count("("))
            return f"{line[: match.start()]}, {rest}"
    return line


def swapped(text: str, reader: ItemReader) -> tuple[str, str] | None:
    """What comes and what goes in "TM statt DLK", "statt DLK ein TM" and "nur 1 HLF"."""
    if match := word_pattern("chains", "instead_first").fullmatch(text[:MAX_PIECE]):
        words = [word for word in match[1].split() if not word_pattern("chains", "article").fullmatch(word)]
        halves = ((" ".join(words[at:]), " ".join(words[:at])) for at in range(1, len(words)))
        return next((it for it in halves if all(reader.item(half, declare=False) for half in it)), None)
    match = word_pattern("chains", "instead").fullmatch(text) or word_pattern("chains", "only").fullmatch(
        text
    )
    return (match[1], match[2]) if match else None


def with_time_off(items: Sequence[Item], text: str, reader: ItemReader) -> list[Item] | None:
    """After "nachts ohne DLK", the DLK goes at all other times. None for any other wording."""
    match = word_pattern("chains", "then_without").fullmatch(text[:MAX_PIECE])
    if match is None or not is_time(others := f"{table_words('aao')['times']['except']} {match[1]}"):
        return None
    gone = reader.item(match[2], declare=False)
    meant = [it for it in items if gone and it.resource == gone.resource and not gone.counted]
    if not meant or any(it.condition or it.status != "alarm" for it in meant):
        return None
    return [replace(item, condition=others) if item in meant else item for item in items]


def without_besides(text: str) -> str:
    """ "zusätzlich TLF" is "TLF". In "LF mit Rettungssatz", "mit" adds no vehicle."""
    plain = "(" not in text and " mit " not in text
    return word_pattern("chains", "besides").sub("", text, count=1) if plain else text
