"""All that has happened in one simulated call. Times are seconds since it began."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, Self

from core.call.state import Call
from core.chain.model import Chain
from core.reading.reader import read_report
from core.situation.model import Finding, Situation, situation_from
from core.training.caller.instructions import COMPRESS
from core.training.caller.scene import Scene, is_arrest, scene_of
from core.training.scenarios.model import Scenario, stated

Speaker = Literal["caller", "trainee", "officer", "entry", "alarm"]
SPEAKERS = {
    "caller": "Anrufer",
    "trainee": "Sie",
    "officer": "Einsatzstelle",
    "entry": "Eingabe",
    "alarm": "Alarm",
}
# From UPSET on, a panicked caller sounds so. In PANIC, any caller misses a question.
UPSET, PANIC = 2, 4
FIRST_STRESS: Mapping[str, int] = {"panicked": UPSET, "child": 1}


@dataclass(frozen=True)
class Line:
    at: float
    who: Speaker
    text: str


@dataclass(frozen=True)
class Alarm:
    at: float
    call: Call
    chain: Chain


@dataclass(frozen=True)
class Told:
    """An instruction that the caller understood."""

    at: float
    act: str
    said: str
    harm: str = ""  # why it does harm


@dataclass(frozen=True)
class Happened:
    """A development that has come about."""

    at: float
    says: str
    facts: str = ""


@dataclass(frozen=True)
class CallState:
    scenario: Scenario
    lines: tuple[Line, ...]
    call: Call = field(default_factory=Call)
    asked: tuple[str, ...] = ()  # the topics that the caller has answered
    misled: bool = False  # the caller has said something wrong, and not yet taken it back
    alarms: tuple[Alarm, ...] = ()
    over: bool = False
    briefed: int = 0  # the number of alarms before the Lagemeldung; 0 until it has come
    address: str = ""  # as the trainee wrote it down
    told: tuple[Told, ...] = ()
    happened: tuple[Happened, ...] = ()
    stress: int = 0
    recognised: float | None = None  # when the trainee first treated an arrest as one

    @cached_property
    def developed(self) -> Situation:
        """The truth for the caller, with all that has happened since the ring."""
        news = [finding for event in reversed(self.happened) for finding in stated(event.facts)]
        return situation_from([*news, *stated(self.scenario.facts)]) if news else self.scenario.situation

    @property
    def situation(self) -> Situation:
        """The truth at this moment."""
        return self.scenario.updated_situation if self.briefed else self.developed

    @property
    def scene(self) -> Scene:
        return scene_of(self.scenario, self.situation)

    @property
    def first_alarms(self) -> tuple[Alarm, ...]:
        """Those before the Lagemeldung."""
        return self.alarms[: self.briefed or None]

    @property
    def arrest_since(self) -> float | None:
        if is_arrest(self.scenario.situation.values):
            return 0
        return next((one.at for one in self.happened if "condition=cpr" in one.facts.split()), None)

    @property
    def compressed(self) -> float | None:
        """When the caller was first told to press, once there was an arrest."""
        since = self.arrest_since
        return None if since is None else self.first_told(COMPRESS, since=since)

    @property
    def voice(self) -> str:
        if self.briefed:
            return "officer"
        return "calm" if self.scenario.caller == "panicked" and self.stress < UPSET else self.scenario.caller

    def first_told(self, *acts: str, since: float = 0) -> float | None:
        return next((one.at for one in self.told if one.act in acts and one.at >= since), None)

    def noting(self, who: Speaker, text: str, at: float) -> Self:
        """Two questions in one line that have the same answer get it once."""
        line = Line(at, who, text)
        return (
            self if who == "caller" and self.lines[-1] == line else replace(self, lines=(*self.lines, line))
        )

    def stressed(self, by: int) -> Self:
        return replace(self, stress=min(max(self.stress + by, 0), PANIC))

    def heard(self) -> set[str]:
        """The topics that the trainee asked for, or could learn from what the caller said anyway."""
        truth = self.scenario.situation.values
        said = (line.text for line in self.lines if line.who == "caller")
        read = (found for text in said for found in read_report(text, (), str(truth["kind"])))
        offered = [found.fact for found in read if found.spans and truth.get(found.fact) == found.value]
        topics = {*self.asked, *self.scenario.told, *offered}
        implied = situation_from(Finding(fact, truth[fact]) for fact in topics if fact in truth)
        return topics | set(implied.values)
