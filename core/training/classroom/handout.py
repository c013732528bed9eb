"""A scenario in plain words, for the projector, the caller's card and the solution sheet."""

from collections.abc import Iterator

from core.catalog.model import Catalog
from core.chain.text import heading
from core.situation.facts import vocabulary
from core.training.caller import instructions
from core.training.caller.answers import reply
from core.training.caller.questions import question_text
from core.training.caller.scene import scene_of
from core.training.scenarios.model import Development, Scenario
from core.training.scenarios.solution import Solution, first_solution, update_solution
from core.training.scenarios.vital import adding_facts, vital_topics, wizard_path

ROLE_NOTES = {
    "calm": "Sie sind ruhig und antworten knapp.",
    "panicked": "Sie sind in Panik: laut, hastig, Sie drängen.",
    "child": "Sie sind ein Kind und kennen keine Fachwörter.",
    "remote": "Sie sind nicht vor Ort und geben nur weiter, was Sie gehört haben.",
    "correcting": "Sie irren sich einmal und berichtigen sich nach der nächsten Frage.",
}


def dialogue(catalog: Catalog, scenario: Scenario, complete: bool = False) -> Iterator[tuple[str, str]]:
    """Questions and answers in the wizard's order. `complete` adds whatever else the caller knows."""
    truth, correction = scenario.situation.values, scenario.correction
    topics = [
        "location",
        *wizard_path(catalog, scenario.situation),
        *adding_facts(catalog, scenario.situation),
    ]
    topics += [fact for fact in truth if not vocabulary().facts[fact].asked]
    if complete:
        stated = (fact for fact, found in scenario.situation.findings.items() if found.origin != "implied")
        topics += [*scenario.says, *stated, "name"]
    for topic in dict.fromkeys((*topics, "phone")):
        if correction and correction.fact == topic:
            yield question_text(topic, truth), correction.first_says
            yield "Kurz darauf, ungefragt:" * complete, correction.says
        elif topic not in scenario.told or topic in scenario.says:
            yield question_text(topic, truth), reply(scenario, topic)


def solutions(catalog: Catalog, scenario: Scenario) -> list[Solution]:
    return [
        found for found in (first_solution(catalog, scenario), update_solution(catalog, scenario)) if found
    ]


def solution_name(solution: Solution) -> str:
    chain = solution.chain
    name = " + ".join((heading(chain.code, chain.title), *chain.added))
    return name + (f" (auch richtig: {', '.join(solution.accepted[1:])})" if solution.accepted[1:] else "")


def vital_questions(catalog: Catalog, scenario: Scenario) -> list[str]:
    return [question_text(topic, scenario.situation.values) for topic in vital_topics(catalog, scenario)]


def needed_instructions(scenario: Scenario) -> list[str]:
    return [need.say for need in instructions.needs(scene_of(scenario))]


def saving_instructions(scenario: Scenario) -> list[str]:
    """The names of those without which the call fails."""
    needs = instructions.needs(scene_of(scenario))
    return [need.name for need in needs if need.saving or instructions.COMPRESS in need.acts]


def harmful_instructions(scenario: Scenario) -> list[str]:
    scene, name = scene_of(scenario), instructions.act_name
    early = [f"{name(act)} vor dem Eigenschutz" for act in instructions.early_acts(scene)]
    return [*early, *map(name, reversed(instructions.harmful_acts(scene)))]


def cue_for(development: Development) -> str:
    """When whoever plays the caller is to say it."""
    since = "dem Alarm" if development.since == "alarm" else _named(development.since) or "Beginn"
    unless = f", wenn {_named(development.unless)} ausbleibt" * bool(development.unless)
    return f"{development.after} s nach {since}{unless}"


def _named(acts: str) -> str:
    return " oder ".join(f"„{instructions.act_name(act)}“" for act in acts.split())
