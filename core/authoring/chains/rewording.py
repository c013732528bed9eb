"""Turns of phrase that hide a unit in a remark, put into the plain pieces that the chain reader takes."""

import re
from collections.abc import Sequence

from core.authoring.chains.items import ItemReader, is_condition
from core.authoring.chains.named_vehicles import is_time
from core.authoring.chains.pieces import MAX_PIECE, groups, status_in, without_brackets
from core.catalog.model import ANY_VEHICLE, Status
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


def under_leading_condition(group: Sequence[str], reader: ItemReader) -> list[str]:
    """ "bei Personen RTW und NEF" with the condition behind each unit. Empty for any other wording."""
    words = group[0][:MAX_PIECE].split()
    if len(words) < 2 or status_in(group[0])[0] or word_pattern("chains", "then_also").fullmatch(group[0]):
        return []
    for at in range(1, len(words)) if ":" not in group[0] else ():
        head, tail = " ".join(words[:at]), " ".join(words[at:])
        if _is_whole_condition(head) and (found := _under(head, [tail, *group[1:]], reader)):
            return [] if reader.item(group[0], declare=False) else found
    return []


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
    if match is None or not is_condition(_small(match[1])):
        return []
    return _under(match[1], [match[2], *group[1:]], reader)


def _under(condition: str, units: Sequence[str], reader: ItemReader) -> list[str]:
    if not all("(" not in unit and reader.item(unit, declare=False) for unit in units):
        return []
    return [f"{unit} ({_small(condition)})" for unit in units]


def _is_whole_condition(text: str) -> bool:
    """A bare "bei" is none: "bei RTW" asks for no ambulance."""
    return is_condition(_small(text)) and not word_pattern("chains", "preposition").fullmatch(text)


def _small(text: str) -> str:
    return text[0].lower() + text[1:]


def _opened(piece: str, reader: ItemReader) -> list[str]:
    cases = word_pattern("chains", "between_cases").split(piece)
    if cases[1:] and all(is_time(without_brackets(case)[1]) for case in cases):
        return cases
    if several := word_pattern("chains", "times_these").fullmatch(piece):
        return [member for group in groups(several[2] or several[3]) for member in group] * int(several[1])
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
    if unit.resource == ANY_VEHICLE and members and all(it and it.unit_names for it in found):
        return [f"{member} von {name}" for member in members]  # "FF Aach (HLF, DLK)"
    listed = len(members) > 1 and all(it and it.resource not in FORMATIONS for it in found)
    return members if listed and unit.resource == "Zug" and unit.max == 1 else [piece]
