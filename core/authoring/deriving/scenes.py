"""The scenes of resources/deriving/scenes.toml, and how far each is from the others."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from heapq import heappop, heappush
from typing import Any

from core import compiled
from core.situation.clauses import UNKNOWN, Clause, Clauses, Value, holds, parse_clauses
from core.situation.facts import vocabulary
from core.situation.model import Finding, situation_from
from core.text import squash

Values = Mapping[str, Value]

# What a step costs: to the wider scene, to a narrower one by its role, to the first and each further `like`.
_UP = 0.6
_DOWN = {"usual": 0.5, "": 1.2, "aside": 2.2, "special": 5.0}
_LIKE, _NEXT_LIKE = 0.7, 0.4
_FURTHEST = 6.0  # beyond this, no keyword is better than that one
_NOUN = re.compile(r"\b(?!Ein|D[aei][sre]\b|Sie\b)[A-ZÄÖÜ]\w{2,}")
_STEM = 5


@dataclass(frozen=True, eq=False)
class Scene:
    name: str
    kind: str
    clauses: Clauses  # with the kind
    values: Values  # its plainest Situation
    level: float
    sizes: tuple[float, ...]
    like: tuple[str, ...]
    under: str | None
    role: str
    grave: bool
    errand: bool
    apart: float
    borrows: tuple[str, ...]

    def settles(self, fact: str) -> bool:
        return fact in self.values or (fact == "danger" and self.grave)


@cache
def scenes() -> Mapping[str, Scene]:
    """By name, in the order in which they are tried."""
    source = compiled.resource("deriving/scenes")["scenes"]
    return {row["when"]: _scene(kind, row) for kind, rows in source.items() for row in rows}


def scene_of(values: Values) -> Scene:
    return _scene_of(tuple(values.items()))


@lru_cache(maxsize=4096)
def _scene_of(facts: tuple[tuple[str, Value], ...]) -> Scene:
    values = dict(facts)
    kind = str(values.get("kind", UNKNOWN))
    return next(scene for scene in of_kind(kind) if holds(scene.clauses[1:], values))


def least_values(clauses: Iterable[Clause]) -> Values:
    """The plainest Situation in which the clauses hold."""
    return _least_values(tuple(clauses))


@lru_cache(maxsize=8192)
def _least_values(clauses: Clauses) -> Values:
    findings = (Finding(one.fact, one.values[0] if one.values else one.low) for one in clauses)
    return situation_from(findings).values


@cache
def wider(scene: Scene) -> tuple[Scene, ...]:
    """The scene itself, and then each that it lies under."""
    if scene.under is not None:
        return (scene, *wider(scenes()[scene.under])) if scene.under else (scene,)
    own = of_kind(scene.kind)
    later = (other for other in own[own.index(scene) + 1 :] if holds(other.clauses, scene.values))
    return scene, *wider(next(later, of_kind(UNKNOWN)[0]))


@cache
def is_wide(scene: Scene) -> bool:
    return any(scene in wider(other)[1:] for other in of_kind(scene.kind) if other.role != "special")


@lru_cache(maxsize=4096)
def is_called(scene: Scene, text: str) -> bool:
    """Whether the text has a word of the scene's own answer in the wizard."""
    squashed = squash(text)
    return any(stem in squashed for stem in _stems(scene))


@cache
def _stems(scene: Scene) -> set[str]:
    named = [clause for clause in scene.clauses[1:] if clause.values][-1:] or scene.clauses[:1]
    choices = (vocabulary().facts[one.fact].choices.get(value) for one in named for value in one.values)
    nouns = (noun for choice in choices if choice for noun in _NOUN.findall(f"{choice.chip} {choice.text}"))
    return {squash(noun)[:_STEM] for noun in nouns}


def is_vague(scene: Scene) -> bool:
    """ "Feuer" or "im Gebäude": a rule for it would take many cases that were not meant."""
    return len(wider(scene)) < 3 and is_wide(scene)


@cache
def distances(start: Scene) -> Mapping[Scene, float]:
    """How badly a keyword for each other scene suits this one, the nearest first."""
    found: dict[Scene, float] = {}
    queue = [(0.0, start.name)]
    while queue:
        far, name = heappop(queue)
        if (scene := scenes()[name]) not in found:
            found[scene] = far
            for other, cost in _steps()[scene]:
                if other not in found and far + cost <= _FURTHEST:
                    heappush(queue, (far + cost, other.name))
    borrows = of_kind(start.kind)[-1].borrows
    return {
        it: far for it, far in found.items() if not borrows or it.kind == start.kind or it.name in borrows
    }


@cache
def is_unrelated(scene: Scene, other: Scene) -> bool:
    """All that a smell of gas has in common with "Person in Not" is that both are calls for help."""
    top, far = wider(scene)[-1], distances(scene)
    if top.kind != UNKNOWN or scene is top or other is top:
        return False
    if other.kind == scene.kind:
        return any(it.role == "aside" and it not in wider(scene) for it in wider(other))
    is_any_chore = other.kind == "damage" and all(it.role == "usual" for it in wider(other)[:-1])
    return far[other] > far[top] and not is_any_chore


def by_urgency(clauses: Iterable[Clause]) -> list[Clause]:
    places = vocabulary().places
    return sorted(clauses, key=lambda clause: places[clause.fact])


def written(clause: Clause) -> str:
    if clause.values:
        return f"{clause.fact}={'|'.join(clause.values)}"
    return f"{clause.fact}>={clause.low}" + ("" if clause.high is None else f" {clause.fact}<={clause.high}")


@cache
def of_kind(kind: str) -> list[Scene]:
    return [scene for scene in scenes().values() if scene.kind == kind]


@cache
def _steps() -> Mapping[Scene, list[tuple[Scene, float]]]:
    steps: dict[Scene, list[tuple[Scene, float]]] = {scene: [] for scene in scenes().values()}
    for scene in steps:
        steps[scene] += [(scenes()[name], _LIKE + at * _NEXT_LIKE) for at, name in enumerate(scene.like)]
        for above in wider(scene)[1:2]:
            steps[scene].append((above, _UP + scene.apart))
            steps[above].append((scene, _DOWN[scene.role] + scene.apart))
    return steps


def _scene(kind: str, row: Mapping[str, Any]) -> Scene:
    own = (clause for clause in parse_clauses(row["when"]) if clause.fact != "kind")
    clauses, level = (Clause("kind", (kind,)), *own), row["level"]
    return Scene(
        row["when"],
        kind,
        clauses,
        least_values(clauses),
        level,
        tuple(row.get("sizes", (level - 0.8, level, level + 1.1))),
        _names(row.get("like", "")),
        row.get("under"),
        row.get("role", ""),
        row.get("grave", False),
        row.get("errand", False),
        row.get("apart", 0.0),
        _names(row.get("borrows", "")),
    )


def _names(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(";"))))
