"""The program's own lines, which the caller knows by heart: the wizard's questions, advice and guidance."""

from collections.abc import Mapping
from functools import cache

from core import compiled
from core.guidance.templates import templates
from core.situation.facts import vocabulary
from core.text import words
from core.training.caller.clauses import sentences
from core.training.caller.scene import Scene


def key_of(text: str) -> str:
    return " ".join(words(text))


def wizard_fact(line: str, scene: Scene) -> str | None:
    """The fact that the wizard asks for in these words. Of several, the one of this scene."""
    asking = _wizard_questions().get(key_of(line), [])
    return next((fact for fact in asking if fact in scene), asking[0] if asking else None)


def step_tags(line: str) -> tuple[str, ...] | None:
    """The tags of the guidance's step that has exactly these words."""
    return _steps().get(key_of(line))


def is_own(sentence: str) -> bool:
    return key_of(sentence) in _sentences()


def is_own_question(sentence: str) -> bool:
    """Also where it is typed without its question mark."""
    return _sentences().get(key_of(sentence), "").endswith("?")


def advice_lines() -> list[str]:
    groups = compiled.resource("advice").values()
    return [line for group in groups for row in group for line in row["say"]]


@cache
def _wizard_questions() -> Mapping[str, list[str]]:
    found: dict[str, list[str]] = {}
    for fact in vocabulary().facts.values():
        for question in (fact.question, *(text for _, text in fact.variants)):
            found.setdefault(key_of(question), []).append(fact.id)
    return found


@cache
def _steps() -> Mapping[str, tuple[str, ...]]:
    return {key_of(step.say): step.tags for guidance in templates().values() for step in guidance.steps}


@cache
def _sentences() -> Mapping[str, str]:
    steps = [step.say for guidance in templates().values() for step in guidance.steps]
    return {key_of(sentence): sentence for line in (*steps, *advice_lines()) for sentence in sentences(line)}
