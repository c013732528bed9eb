"""Instructions by what they tell the caller to do, and what that is worth in a scene."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any

from core.training.caller.scene import Scene, applies, passes
from core.training.scenarios.data import training_data

NOT = "not:"
COMPRESS = "compress"
_NONE = frozenset[str]()


@dataclass(frozen=True)
class Deed:
    act: str  # a key of acts.toml, perhaps after NOT; empty for an instruction that was not understood
    conditional: bool = False

    @property
    def name(self) -> str:
        return act_name(self.act)


@dataclass(frozen=True)
class Need:
    name: str
    acts: tuple[str, ...]
    say: str
    saving: tuple[str, ...]  # the call fails without one of these acts; empty where no life hangs on it


def acts() -> Mapping[str, Mapping[str, str]]:
    found: Mapping[str, Mapping[str, str]] = training_data("acts")["acts"]
    return found


def act_name(act: str) -> str:
    row = acts().get(act.removeprefix(NOT), {"name": "Anweisung"})
    return row.get("forbidden", f"nicht: {row['name']}") if act.startswith(NOT) else row["name"]


def acts_of_tags(tags: Iterable[str]) -> list[str]:
    """For a step of a guidance."""
    known = training_data("acts")["tags"]
    return list(dict.fromkeys(known[tag] for tag in tags if tag in known))


def needs(scene: Scene) -> list[Need]:
    """Someone who is not on the scene can do none of it, unless it is to pass a resuscitation on."""
    if scene.get("caller") == "remote" and scene.get("condition") != "cpr":
        return []
    return [
        Need(row["name"], tuple(row["acts"].split()), row["say"], _saving(row, scene))
        for row in _rules("needed", scene)
    ]


def _saving(row: Mapping[str, Any], scene: Scene) -> tuple[str, ...]:
    is_vital = "vital" in row and passes(row["vital"], scene)
    return (*row["acts"].split(), *row.get("at_least", "").split()) if is_vital else ()


def is_usual(act: str, scene: Scene) -> bool:
    return passes(acts()[act].get("usual", ""), scene)


def is_risky(act: str) -> bool:
    return act in training_data("instructions")["risky"].split()


def harmful_acts(scene: Scene) -> dict[str, Mapping[str, Any]]:
    return _by_act("harmful", scene)


def early_acts(scene: Scene) -> dict[str, Mapping[str, Any]]:
    """Those that are right once the helper is safe."""
    return _by_act("too_early", scene)


def harm(
    deed: Deed, scene: Scene, misled: bool = False, earlier: Set[str] = _NONE, along: Set[str] = _NONE
) -> str:
    """Why the deed does harm; empty if it does none. `earlier` and `along` are told before it and with it."""
    told, early = {*earlier, *along}, early_acts(scene).get(deed.act)
    if early and told.isdisjoint(early["until"].split()):
        return str(early["why"])
    rule = harmful_acts(scene).get(deed.act, {})
    if not rule or (deed.conditional and not rule.get("always")) or (misled and rule.get("unknowing")):
        return ""
    if rule.get("until") in told or (rule.get("insisting") and deed.act not in earlier):
        return ""
    return str(rule["why"])


def reaction(act: str, scene: Scene) -> str:
    """What the caller says in place of a plain yes; empty if nothing."""
    return next((row["say"] for row in _rules("reactions", scene) if act in row["acts"].split()), "")


def _by_act(table: str, scene: Scene) -> dict[str, Mapping[str, Any]]:
    return {act: row for row in reversed(_rules(table, scene)) for act in row["acts"].split()}


def _rules(table: str, scene: Scene) -> list[Mapping[str, Any]]:
    return [row for row in training_data("instructions")[table] if applies(row, scene)]
