"""What an incident is about, in a word or two: "Baum", "Keller"."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from core.call.state import Call
from core.call.understanding import understand
from core.incidents.model import Incident
from core.incidents.words import german
from core.reading.own_words import OwnWord
from core.situation.clauses import Value
from core.situation.facts import vocabulary
from core.text import fold

_SHORT_REPORT = 22  # characters
_FIRE_PLACES = ("room", "outdoor", "vehicle", "plant", "building", "fire")


class Subject(NamedTuple):
    word: str
    kind: str = ""  # the answer to the fact `kind`; empty if it is unknown
    family: str = ""  # In a storm nearly all is damage, so its sorts are told apart: "Baum", "Keller".


def kind_names() -> dict[str, str]:
    return {value: choice.chip for value, choice in vocabulary().facts["kind"].choices.items()}


def grounds(incident: Incident) -> object:
    """All of an incident that its subject follows from."""
    return incident.report, incident.call.answers, incident.chain.title


def subject_of(incident: Incident, own_words: tuple[OwnWord, ...] = ()) -> Subject:
    """From the report and the answers; if those say nothing, the keyword's title. It takes milliseconds."""
    call, title = Call(incident.report, answers=incident.call.answers), incident.chain.title
    values = understand(call, own_words).situation.values if call != Call() else {}
    if not _chip(values, "kind"):
        return Subject(title, _kind_of_title(title))
    word, kind, sort = _word(values, incident.report), str(values["kind"]), values.get("damage")
    if kind != "damage":
        return Subject(word, kind)
    if sort == "tree":
        return Subject(word, kind, _chip(values, kind))
    # "Dach abgedeckt" says more than "lose Teile".
    report = " ".join(incident.report.split())
    return Subject(report if sort != "water" and 0 < len(report) <= _SHORT_REPORT else word, kind, word)


@lru_cache(maxsize=1024)
def _kind_of_title(title: str) -> str:
    values = understand(Call().typed(title)).situation.values
    return str(values["kind"]) if _chip(values, "kind") else ""


def _word(values: Mapping[str, Value], report: str) -> str:
    kind = str(values["kind"])
    name, detail = german().subjects.get(kind) or _chip(values, "kind"), _chip(values, kind)
    match kind, values.get(kind):
        case "damage", "water":
            return cellar if fold(cellar := german().cellar) in fold(report) else detail
        case "damage", "tree" if values.get("target") != "nothing":
            return f"{detail} {_chip(values, 'target')}".strip()
        case "medical", _:
            return _chip(values, "condition") or name
        case "fire", "alarm":
            return _chip(values, "alarm") or detail
        case "fire", _:
            return f"{name} {next(filter(None, (_chip(values, fact) for fact in _FIRE_PLACES)), '')}".strip()
        case "crash", _ if isinstance(trapped := values.get("trapped"), int) and trapped:
            return f"{name}, eingeklemmt"
        case "crash" | "rescue", _:
            return f"{name} {detail}".strip()
    return detail or name


def _chip(values: Mapping[str, Value], fact: str) -> str:
    known = vocabulary().facts.get(fact)
    choice = known.choices.get(str(values.get(fact))) if known else None
    return choice.chip if choice else ""
