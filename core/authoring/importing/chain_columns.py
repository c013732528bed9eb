"""What the heading of a column of units says: which unit, when, where from, and whether it goes at once."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.authoring.chains.items import ORDINAL, is_condition
from core.authoring.chains.named_vehicles import is_time
from core.authoring.chains.reader import ChainReader
from core.catalog.model import Status
from core.tables import Row
from core.tables.words import table_words, word_pattern
from core.text import squash

LEVELS = " · "  # between the rows of a header: "Abt. Stadt · HLF 20"
FOOTNOTE = re.compile(r"\s?(\*{1,3}\)?|[¹²³⁴⁵⁶⁷⁸⁹]+[⁾)]?)")
_COMPARED = 60  # rows
_HOURS = re.compile(r"0?[5-8] ?[-–] ?(?:1[5-9]|2[0-2])|(?:1[5-9]|2[0-2]) ?[-–] ?0?[5-8]")
_BRACKETS = re.compile(r"(.*?)\s*\(([^()]*)\)")


@dataclass(frozen=True)
class Meaning:
    unit: str = ""  # as chain text; in a column of marks, what they stand for
    status: Status = "alarm"
    time: str = ""
    case: str = ""  # one that the program cannot tell, such as "außerorts"
    place: str = ""  # what is left of the heading: a station, a zone, or nothing that matters
    adds: bool = False  # it says "zusätzlich"
    ordered: bool = False  # it says that its units stand in their turnout order
    footnote: str = ""
    guessed_station: bool = False


def meaning_of(heading: str, marks: bool, reader: ChainReader) -> Meaning:
    """`marks`: the cells hold marks or counts, so the heading has to name the unit."""
    note = FOOTNOTE.search(heading)
    found = Meaning(footnote=note[1] if note else "", ordered=_has("ordered", heading))
    labels = FOOTNOTE.sub("", heading).split(LEVELS)
    units, rest = [], []
    for label in labels:
        # Above marks, "6-18" may be a call sign.
        found, text = _peeled(
            found, label + " Uhr" * bool(not marks and _HOURS.fullmatch(label)), len(labels) > 1
        )
        if marks and text and reader.unit(text):
            units.append(ORDINAL.sub("", text))
        elif text:
            rest.append(text)
    places = [text for text in rest if not word_pattern("aao", "service").fullmatch(text)]
    if marks and not units and rest:
        units.append((places or rest)[-1])
        places = places[:-1]
    # "HLF 20" above "1/46" is one vehicle; "Löschzug" above "DLK" is not.
    unit = f"{units[-2]} ({units[-1]})" if len(units) > 1 else "".join(units)
    if len(units) > 1 and not ((both := reader.unit(unit)) and both.call_sign):
        unit = units[-1]
    return replace(found, unit=unit, place=" ".join(places))


def _peeled(found: Meaning, label: str, among_others: bool) -> tuple[Meaning, str]:
    """Takes from a label what says when and how, and gives the rest."""
    if is_slot(label) and (among_others or not label.isdigit()):
        return replace(found, ordered=True), ""
    found = replace(found, adds=found.adds or bool(word_pattern("aao", "adds").match(label)))
    if status := status_of(label):
        bracketed = _BRACKETS.fullmatch(label)
        rest = bracketed[1] if bracketed and not status_of(bracketed[1]) else ""
        return replace(found, status=status), rest
    limited = _BRACKETS.fullmatch(label)
    if limited and is_condition(limited[2]) and not is_time(limited[2]) and not _has("case", limited[2]):
        found, label = replace(found, case=limited[2], adds=True), limited[1]  # "RD (nur bei Verletzten)"
    text = " ".join(word_pattern("aao", "filler").sub("", label).split()).lstrip("+ ")
    text = text[1:-1] if text[:1] == "(" and text[-1] == ")" and text.count("(") == 1 else text
    if case := word_pattern("aao", "case").search(text):
        return replace(found, case=case[0].lower()), "" if " " not in text else _without(text, case)
    if time := time_in(text, among_others):
        return replace(found, time=f"{found.time} {time}".strip()), ""
    words = text.split()
    for at in range(1, len(words)):
        head, tail = " ".join(words[:at]), " ".join(words[at:])
        for name, when in ((head, tail), (tail, head)):
            # In "LF 20 Tag" the number is no hour.
            worded = when[0].isalpha() or any(sign in when for sign in ("(", ":", "Uhr"))
            if worded and (time := time_in(when.strip("()") if when[0] == "(" else when, when is tail)):
                always = word_pattern("aao", "any_case").fullmatch(time)  # "HLF (Tag/Nacht)"
                return replace(found, time="" if always else time), name.rstrip(" :,-–")
    return found, text


def _without(text: str, match: re.Match[str]) -> str:
    return " ".join(f"{text[: match.start()]} {text[match.end() :]}".replace("()", "").split())


def time_in(text: str, letters: bool = True) -> str:
    """The text, if it is a time. With `letters`, "T" and "N" are day and night."""
    if letters and text.casefold() in ("t", "n"):
        return str(table_words("aao")["times"][text.casefold()])
    return text if is_time(text) else table_words("aao")["named_times"].get(text.casefold(), "")


def status_of(heading: str) -> Status | None:
    """Optional for "Nachalarmierung", inform for "Zu verständigen"."""
    return "optional" if _has("later", heading) else "inform" if _has("told", heading) else None


def is_slot(heading: str) -> bool:
    """ "1. Fahrzeug", "Fzg 2"."""
    return bool(word_pattern("aao", "slot").fullmatch(squash(heading))) and not re.search(
        r"\d[/-]\d", heading
    )


def case_of(meaning: Meaning) -> str:
    return meaning.case or meaning.place * bool(word_pattern("aao", "circumstance").fullmatch(meaning.place))


def repeats(rows: Sequence[Row], first: int, second: int, reader: ChainReader) -> bool:
    """Whether two columns of chain text mostly name some of the same units."""
    pairs = [(row.cells[first], row.cells[second]) for row in rows if row.cells[first] and row.cells[second]]
    fresh = reader.fresh()
    units = (
        [{item.resource for item in fresh.read(text).items} for text in pair] for pair in pairs[:_COMPARED]
    )
    return sum(bool(one & other) for one, other in units) > len(pairs[:_COMPARED]) / 2


def refined(roles: Sequence[str], headings: Sequence[str], reader: ChainReader) -> list[str]:
    """Columns such as "innerorts" and "außerorts" stand for each other. The usual one is the chain."""
    found = [
        status_of(heading) or role if role == "chain" else role
        for role, heading in zip(roles, headings, strict=True)
    ]
    if not {"chain", "unit"} & set(found):  # "Alarmierung und Verständigung" is the chain itself
        found = [old if new == "inform" else new for old, new in zip(roles, found, strict=True)]
    if any(
        role in ("chain", "unit") and _has("target", it) for role, it in zip(found, headings, strict=True)
    ):
        found = ["details" if _has("least", it) else role for role, it in zip(found, headings, strict=True)]
    meanings = {
        at: meaning_of(headings[at], role == "unit", reader)
        for at, role in enumerate(found)
        if role in ("chain", "unit")
    }
    districts = any(meaning.place and not case_of(meaning) for meaning in meanings.values())
    cases = {at: meaning.case if districts else case_of(meaning) for at, meaning in meanings.items()}
    named = [case for case in dict.fromkeys(cases.values()) if case]
    if all(map(str.isdigit, named)):  # editions
        named.sort(reverse=True)
    named.sort(key=lambda case: bool(word_pattern("aao", "unusual").fullmatch(case)))
    first = next((case for case in named if not word_pattern("aao", "never_first").fullmatch(case)), "")
    # Beside "Einsatzmittel", a column "Ersatz" is meant instead. "TLF außerorts" is clear.
    plain = any(found[at] == "chain" and not case for at, case in cases.items())
    if plain and (len(named) == 1 or all(word_pattern("aao", "unusual").fullmatch(case) for case in named)):
        cases, first = {at: case for at, case in cases.items() if found[at] == "chain"}, ""
    elif len(named) < 2:
        return found
    return ["other_chain" if cases.get(at, "") not in ("", first) else role for at, role in enumerate(found)]


def _has(pattern: str, text: str) -> bool:
    return bool(word_pattern("aao", pattern).search(text))
