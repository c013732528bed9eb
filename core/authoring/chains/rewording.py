"""Turns of phrase that hide a unit in a remark, put into the plain pieces that the chain reader takes."""

import re
from collections.abc import Sequence

from core.authoring.chains.items import ItemReader, is_condition
from core.authoring.chains.pieces import MAX_PIECE, groups, without_brackets
from core.catalog.model import Status
from core.chain.model import FORMATIONS
from core.tables.words import table_words, word_pattern

_HELD_BACK: dict[Status, re.Pattern[str]] = {
    status: re.compile(words, re.IGNORECASE) for status, words in table_words("chains")["held_back"].items()
}


def reworded(group: Sequence[str], reader: ItemReader) -> list[str]:
    """`group` holds pieces that "und" joins, so a condition before the first holds for all."""
    if len(group[0]) > MAX_PIECE or (len(group) == 1 and group[0].count(" ") < 2 and "(" not in group[0]):
        return list(group)
    if each := word_pattern("chains", "each").fullmatch(group[0]):
        return [f"{each[1]} {unit}" for unit in (each[2], *group[1:])]
    return _added_under_condition(group, reader) or [new for piece in group for new in _opened(piece, reader)]


def held_back(detail: str) -> Status | None:
    """The status of a unit whose remark says that it does not go at once."""
    return next((status for status, pattern in _HELD_BACK.items() if pattern.fullmatch(detail)), None)


def is_unheeded(detail: str, reader: ItemReader) -> bool:
    """Whether a unit's remark would change who goes: "nachts nur TSF", "nur Kernstadt"."""
    change = word_pattern("chains", "restricts").search(detail) if detail else None
    if change is None:
        return False
    return any(reader.names.standard(word) or reader.known.is_place(word) for word in detail.split())


def _added_under_condition(group: Sequence[str], reader: ItemReader) -> list[str]:
    """ "tagsüber zusätzlich TLF" is "TLF (tagsüber)"."""
    match = word_pattern("chains", "then_also").fullmatch(group[0])
    if match is None or not is_condition(match[1][0].lower() + match[1][1:]):
        return []
    units = [match[2], *group[1:]]
    if not all("(" not in unit and reader.item(unit, declare=False) for unit in units):
        return []
    return [f"{unit} ({match[1][0].lower()}{match[1][1:]})" for unit in units]


def _opened(piece: str, reader: ItemReader) -> list[str]:
    name, remark = without_brackets(piece) if piece.endswith(")") else (piece, "")
    unit = reader.item(name, declare=False) if remark else None
    if unit is None:
        return [piece]
    inner = list(groups(remark))
    if len(inner) == 1 and (added := _added_under_condition(inner[0], reader)):
        return [name, *added]
    if (spare := word_pattern("chains", "or_else").fullmatch(remark)) and reader.item(
        spare[1], declare=False
    ):
        return [f"{name} oder {spare[1]}"]
    # "Löschzug (ELW, 2 HLF, DLK)": a Zug by its strength alone would leave the ladder at home.
    members = [member for group in inner for member in group]
    found = [reader.item(member, declare=False) for member in members]
    listed = len(members) > 1 and all(it and it.resource not in FORMATIONS for it in found)
    return members if listed and unit.resource == "Zug" and unit.max == 1 else [piece]
