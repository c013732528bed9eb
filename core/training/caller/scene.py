"""What the rules for the caller test: a scenario's facts, its kind of caller, and the guidance that fits."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from core.call.state import Call
from core.call.understanding import understand
from core.guidance.choice import choose
from core.situation.clauses import Value, holds, parse_ways
from core.situation.model import Situation, situation_from
from core.training.scenarios.data import training_data
from core.training.scenarios.model import NO_GUIDANCE, Scenario, stated

Scene = Mapping[str, Value]

_ways = lru_cache(maxsize=512)(parse_ways)


def guidance_of(scenario: Scenario) -> str:
    """The id of the guidance that this call needs, or NO_GUIDANCE."""
    return scenario.guidance or _derived_guidance(scenario.facts, scenario.report)


def scene_of(scenario: Scenario, now: Situation | None = None) -> Scene:
    """`now` is what has become of the scenario's facts."""
    values, guidance = (now or scenario.situation).values, guidance_of(scenario)
    if is_arrest(values) and not guidance.startswith("cpr"):
        is_infant = guidance in ("birth", "choking-infant")
        age = "infant" if is_infant else "child" if values.get("patient") == "child" else "adult"
        guidance = f"cpr-{age}"
    traits = {
        row["trait"]: row["value"]
        for row in training_data("instructions")["traits"]
        if passes(row["when"], values) and re.search(row["report"], scenario.report, re.IGNORECASE)
    }
    return {**traits, **values, "caller": scenario.caller, "guidance": guidance.replace("-", "_")}


def is_arrest(scene: Scene) -> bool:
    return scene.get("condition") == "cpr"


def passes(test: str, scene: Scene) -> bool:
    """An empty test always holds."""
    return not test or any(holds(way, scene) for way in _ways(test))


def applies(rule: Mapping[str, Any], scene: Scene) -> bool:
    """For a row with `when`, and perhaps `unless`."""
    return passes(rule["when"], scene) and not ("unless" in rule and passes(rule["unless"], scene))


@lru_cache(maxsize=256)
def _derived_guidance(facts: str, report: str) -> str:
    read = understand(Call().typed(report))
    choice = choose(situation_from(stated(facts)).values, read.signs, read.age)
    return choice.id if choice else NO_GUIDANCE
