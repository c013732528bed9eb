"""What an incident is about, in a word or two: "Baum", "Keller"."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from core.call.state import Call
from core.call.understanding import understand
from core.incidents.model import Incident
from core.reading.own_words import OwnWord
from core.situation.clauses import Value
from core.situation.facts import vocabulary
from core.text import fold

_BRIEF = {"crash": "Unfall", "hazard": "Gefahrstoff", "rescue": "Person"}
_FIRE_PLACES = ("room", "outdoor", "vehicle", "plant", "building", "fire")


class Subject(NamedTuple):
    word: str
    kind: str = ""  # the answer to the fact `kind`; empty if it is unknown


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
    return Subject(_word(values, incident.report), str(values["kind"]))


@lru_cache(maxsize=1024)
def _kind_of_title(title: str) -> str:
    values = understand(Call().typed(title)).situation.values
    return str(values["kind"]) if _chip(values, "kind") else ""


def _word(values: Mapping[str, Value], report: str) -> str:
    kind = str(values["kind"])
    name, detail = _BRIEF.get(kind) or _chip(values, "kind"), _chip(values, kind)
    match kind, values.get(kind):
        case "damage", "water":
            return "Keller" if "keller" in fold(report) else detail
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
