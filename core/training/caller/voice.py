"""The words of a simulated caller. The same scenario always gets the same words."""

from random import Random
from typing import Literal

from core.situation.clauses import Value
from core.situation.facts import vocabulary
from core.situation.model import Situation
from core.training.caller.scene import passes
from core.training.scenarios.data import training_data
from core.training.scenarios.model import Scenario


def phrase(fact_id: str, value: Value, random: Random, scene: Situation | None = None) -> str:
    """One plain sentence for the value of a fact."""
    for row in training_data("generator")["in_context"] if scene else ():
        if row["fact"] == fact_id and scene and passes(row["when"], scene.values):
            return str(row["say"]).format(value)
    phrases, fact = training_data("phrases").get(fact_id, {}), vocabulary().facts[fact_id]
    found = phrases.get(str(value)) or phrases.get("n")
    if found is None:
        return f"{fact.choices[value].text if isinstance(value, str) else fact.chip(value)}."
    sentence: str = found if isinstance(found, str) else random.choice(found)
    return sentence.format(value)


def in_voice(voice: str, occasion: str, random: Random, words: str = "") -> str:
    pattern: str = random.choice(training_data("voices")[voice][occasion])
    return pattern.format(words)


def phone_number(scenario: Scenario) -> str:
    random = Random(scenario.id)
    return scenario.phone or f"{random.choice(training_data('places')['phones'])}{random.randrange(100):02}"


def caller_name(scenario: Scenario) -> str:
    names = training_data("places")["children" if scenario.caller == "child" else "adults"]
    return scenario.name or Random(scenario.id).choice(names)


def speaker_of(scenario: Scenario) -> Literal["woman", "man", "child"]:
    """Whose voice the caller has when they speak aloud."""
    if (scenario.speaker or scenario.caller) == "child":
        return "child"
    is_man = caller_name(scenario).startswith(tuple(training_data("places")["mens_titles"]))
    return "man" if scenario.speaker == "man" or (is_man and not scenario.speaker) else "woman"
