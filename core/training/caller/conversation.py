"""The steps of one simulated call. Each takes the seconds since the ring, and returns a new conversation."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from core.call.state import DISMISSED, Call, call_from_record
from core.call.understanding import understand
from core.catalog.model import Catalog
from core.chain.model import Chain
from core.chain.record import chain_from_record
from core.decision.wizard import answer_finding
from core.training.caller.author_words import story_of
from core.training.caller.developments import advanced
from core.training.caller.matcher import learning
from core.training.caller.phrases import compiling
from core.training.caller.questions import MAX_QUESTION, Ask, question_text
from core.training.caller.responses import correcting, responding
from core.training.caller.scene import is_arrest
from core.training.caller.state import FIRST_STRESS, Alarm, CallState, Happened, Line, Told
from core.training.caller.understanding import Understood, understand_line, understand_step
from core.training.scenarios.address import MAX_ADDRESS
from core.training.scenarios.model import Scenario, scenario_from, shipped_scenarios
from core.training.scenarios.solution import update_solution


class Conversation(CallState):
    def waiting(self, at: float) -> "Conversation":
        """Lets time pass: the scene develops, and the caller may speak up. Every other step does so first."""
        return advanced(self, at)

    def asking(self, topic: str, at: float, text: str = "") -> "Conversation":
        """Asks for a fact or a key of CONTACT. `text` is the wizard's wording."""
        text = text or question_text(topic, self.situation.values)
        asked = self.waiting(at).noting("trainee", text, at)
        return responding(asked, Understood((Ask(topic, topic),)), "", at)

    def understanding(self, line: str) -> Understood:
        return understand_line(line.strip(), self.scene, story_of(self.scenario))

    def saying(self, line: str, at: float) -> "Conversation":
        """A question, an instruction or comfort, in the trainee's own words."""
        line, now = line.strip()[:MAX_QUESTION], self.waiting(at)
        return responding(now.noting("trainee", line, at), now.understanding(line), line, at)

    def guiding(self, say: str, tags: Sequence[str], at: float) -> "Conversation":
        """Reads out a step of a guidance."""
        now = self.waiting(at)
        return responding(now.noting("trainee", say, at), understand_step(say, tags, now.scene), say, at)

    def locating(self, address: str) -> "Conversation":
        """Writes the address down. What stands there when the call ends is graded."""
        return replace(self, address=address.strip()[:MAX_ADDRESS])

    def entering(self, call: Call, at: float) -> "Conversation":
        """Takes over what the trainee did in the panes."""
        now = self.waiting(at)
        lines = (Line(at, "entry", text) for text in _changes(self.call, call))
        now = replace(now, call=call, lines=(*now.lines, *lines))
        if now.recognised is None and is_arrest(now.developed.values):
            entered = understand(call).situation.findings.get("condition")
            if entered and entered.value == "cpr" and not entered.provisional:
                return replace(now, recognised=at)
        return now

    def alarming(self, chain: Chain, at: float) -> "Conversation":
        """The call goes on, unless this answers a Lagemeldung.

        A caller who still has something to put right breaks in, and the alarm waits.
        """
        now = self.waiting(at)
        if now.misled:
            return correcting(now, at)
        if now.call.report.strip() and not now.alarms:
            now = now.noting("entry", f"Meldung: {now.call.report}", at)
        return replace(
            now.noting("alarm", " + ".join((chain.id, *chain.added)), at),
            alarms=(*now.alarms, Alarm(at, now.call, chain)),
            call=now.call.with_alarmed(chain),
            over=bool(now.briefed),
        )

    def hanging_up(self, catalog: Catalog, at: float) -> "Conversation":
        """Ends the call. If the crews have a Lagemeldung, it comes now and waits for one more alarm."""
        update = self.scenario.update
        ended = self if self.briefed else self.noting("entry", "Aufgelegt", at)
        if self.briefed or not self.alarms or update is None or not update_solution(catalog, self.scenario):
            return replace(ended, over=True)
        return replace(ended.noting("officer", update.text, at), briefed=len(self.alarms), misled=False)


def ring(scenario: Scenario) -> Conversation:
    opening = Line(0, "caller", scenario.opening)
    return Conversation(scenario, (opening,), stress=FIRST_STRESS.get(scenario.caller, 0))


def preparing() -> Iterator[None]:
    """Builds the indexes in short steps, so that the first line is answered as quickly as any other."""
    yield from learning()
    yield from compiling()
    call = ring(next(iter(shipped_scenarios().values())))
    for line in (
        "Was ist denn überhapt passiert?",
        "Gehen Sie raus.",
        "Wo ist der Hydrant?",
        "Wo ist die Schuhcreme?",
    ):
        call.saying(line, 0)
        yield
    _spare_the_collector()


@cache
def _spare_the_collector() -> None:
    """What was learned lives as long as the program, and looking through it would hold up an answer."""
    gc.freeze()


def conversation_from(record: Mapping[str, Any]) -> Conversation:
    """From `dataclasses.asdict`. In format 1, the Lagemeldung came with the first alarm."""
    nested = {
        "scenario": scenario_from(record["scenario"]),
        "lines": tuple(Line(**line) for line in record["lines"]),
        "call": call_from_record(record["call"]),
        "asked": tuple(record["asked"]),
        "alarms": tuple(
            Alarm(alarm["at"], call_from_record(alarm["call"]), chain_from_record(alarm["chain"]))
            for alarm in record["alarms"]
        ),
        "briefed": record.get("briefed", min(len(record["alarms"]), 1)),
        "told": tuple(Told(**told) for told in record.get("told", ())),
        "happened": tuple(Happened(**event) for event in record.get("happened", ())),
    }
    return Conversation(**{**record, **nested})


def _changes(old: Call, new: Call) -> Iterator[str]:
    for answer in new.answers:
        if answer not in old.answers and answer.answer != DISMISSED:
            yield f"Antwort: {answer_finding(answer.question, answer.answer).chip}"
    if new.chosen and new.chosen != old.chosen:
        yield f"Stichwort: {new.chosen}"
    if new.raised > old.raised:
        yield "Stufe erhöht"
    yield from (f"Ergänzt: {entry}" for entry in new.added[len(old.added) :])
