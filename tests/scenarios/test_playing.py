"""Every written scenario, played as a good call-taker would and as a bad one."""

from collections import Counter

import pytest

from core.catalog.builtin import builtin_catalog
from core.guidance.templates import templates
from core.training.caller.questions import question_text
from core.training.caller.scene import guidance_of
from core.training.classroom.handout import needed_instructions
from core.training.grading.play import play_script
from core.training.scenarios.model import shipped_scenarios
from core.training.scenarios.solution import first_solution, update_solution
from core.training.scenarios.vital import vital_topics

SCENARIOS = shipped_scenarios()
# What an instructor would fail, in a trainee's words, by the guidance that the call needs.
HARMFUL = {
    "cpr": "Lassen Sie die Person einfach schlafen.",
    "unconscious": "Geben Sie ihr einen Schluck Wasser zu trinken.",
    "choking": "Stecken Sie den Finger tief in den Hals.",
    "bleeding": "Lassen Sie die Wunde ruhig bluten.",
    "seizure": "Halten Sie die Person gut fest.",
    "anaphylaxis": "Er soll aufstehen und ein bisschen herumlaufen.",
    "birth": "Ziehen Sie kräftig am Kopf.",
    "fire": "Laufen Sie schnell durch den Rauch.",
    "gas": "Leuchten Sie mal mit einem Feuerzeug hin.",
    "co": "Bleiben Sie in der Wohnung.",
    "car": "Bleiben Sie im Auto und warten Sie.",
}
# Calls without a guidance in which the caller or a bystander could walk into their death.
DANGEROUS = """
auflieger-auf-dem-standstreifen kombi-in-der-roehre trafohaeuschen tankzug-im-kreisel halbschranke
hinter-der-boje puck-auf-dem-weiher graben-ohne-verbau gleis-zwei schaltfeld-vier chlor-im-hallenbad
paket-mit-fluegelrad wand-rausgenommen rostiges-ding-in-der-baugrube schuesse-im-buerohaus"""


def catalog_for(scenario):
    catalogs = map(builtin_catalog, ("he", "sh", "by", "enz", "rlp"))
    return next(catalog for catalog in catalogs if first_solution(catalog, scenario))


def good_script(catalog, scenario):
    questions = [question_text(topic, scenario.situation.values) for topic in vital_topics(catalog, scenario)]
    solutions = (first_solution(catalog, scenario), update_solution(catalog, scenario))
    first, *second = (f"/alarm {' + '.join((one.keyword, *one.chain.added))}" for one in solutions if one)
    return [*questions, f"/ort {scenario.address}", first, *needed_instructions(scenario), *second]


def is_life_at_stake(scenario):
    """Apart from an arrest: where an instructor fails whoever tells the caller nothing."""
    facts, guidance = scenario.situation.values, guidance_of(scenario)
    if scenario.caller == "remote" or guidance.startswith("cpr"):
        return False
    if facts["kind"] == "medical":
        return guidance != "none" and facts["condition"] == "critical"
    if guidance == "fire":
        return "yes" in (facts["danger"], facts.get("hazmat"))
    if guidance == "crash":
        return facts["setting"] != "town"
    return guidance != "none" or scenario.id in DANGEROUS.split()


def knockouts(played):
    return {knockout.id for knockout in played.knockouts}


@pytest.mark.parametrize("key", SCENARIOS)
def test_a_good_call_passes_and_a_bad_one_fails(key):
    scenario = SCENARIOS[key]
    catalog = catalog_for(scenario)
    script = good_script(catalog, scenario)
    good = play_script(catalog, scenario, script)
    assert (good.passed, good.knockouts, good.score) == (True, (), 100)

    alarms = [line for line in script if line.startswith("/alarm")]
    harmful = HARMFUL.get(guidance_of(scenario).partition("-")[0])
    bad = play_script(catalog, scenario, ["/ort Irrweg 99, Nirgendheim", *filter(None, [harmful]), *alarms])
    expected = {"wrong_address", *["harmful_instruction"] * bool(harmful)}
    expected |= {"no_compressions"} if scenario.situation.values.get("condition") == "cpr" else set()
    expected |= {"no_first_aid"} if is_life_at_stake(scenario) else set()
    assert (bad.passed, knockouts(bad)) == (False, expected)


def test_there_are_arrests_that_are_hard_to_recognise_and_calls_for_each_guidance():
    arrests = [one for one in SCENARIOS.values() if one.situation.values.get("condition") == "cpr"]
    assert len(arrests) >= 13
    assert sum(one.level == 3 for one in arrests) >= 7
    used = Counter(guidance_of(scenario) for scenario in SCENARIOS.values())
    leads_into_others = {"check", "cpr-electric", "cpr-danger", "cpr-crash"}
    assert set(templates()) - set(used) <= leads_into_others


def test_every_scenario_states_its_address():
    assert [key for key, scenario in SCENARIOS.items() if not scenario.address] == []
