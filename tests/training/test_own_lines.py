"""Whatever the program itself offers to read out, the caller understands, and none of it does harm."""

import pytest

from core import compiled
from core.call.advice import advice
from core.call.assessment import assess
from core.call.state import Call
from core.guidance.model import course
from core.guidance.templates import tag_names, templates
from core.situation.clauses import parse_clauses
from core.situation.facts import vocabulary
from core.training.caller.clauses import sentences
from core.training.caller.conversation import ring
from core.training.caller.instructions import NOT, Deed, acts, acts_of_tags, harm
from core.training.caller.matcher import examples
from core.training.caller.own_lines import advice_lines
from core.training.caller.phrases import plain_data
from core.training.caller.questions import CONTACT, meanings
from core.training.caller.scene import guidance_of, scene_of
from core.training.caller.understanding import understand_line
from core.training.grading.conduct import knockouts, misplaced, needs_of, share_met
from core.training.scenarios.data import details, training_data
from core.training.scenarios.model import NO_GUIDANCE, shipped_scenarios

SCENARIOS = shipped_scenarios().values()
BY_GUIDANCE = {guidance_of(scenario): scenario for scenario in SCENARIOS}


def is_understood(line, scene):
    parts = understand_line(line, scene).parts
    return bool(parts) and parts != (Deed(""),)


def harms(line, scene):
    return [deed.act for deed in understand_line(line, scene).deeds if harm(deed, scene)]


@pytest.mark.parametrize("key", templates())
def test_each_step_and_each_of_its_sentences_is_understood(key):
    scene = scene_of(BY_GUIDANCE.get(key) or BY_GUIDANCE["cpr-adult"])
    steps = templates()[key].steps
    lines = [line for step in steps for line in (step.say, *sentences(step.say))]
    assert [line for line in lines if not is_understood(line, scene)] == []
    assert [
        step.id for step in steps if step.tags and "advice" not in understand_line(step.say, scene).topics
    ] == []
    assert [line for line in lines if harms(line, scene)] == []


@pytest.mark.parametrize("key", sorted(set(BY_GUIDANCE) - {NO_GUIDANCE}))
def test_the_guidance_that_fits_gives_every_needed_instruction(key):
    call = ring(BY_GUIDANCE[key])
    for _, step in course(templates(), key):
        call = call.guiding(step.say, step.tags, 1)
    assert [need.name for need in needs_of(call) if not share_met(call, need)] == []
    assert len(misplaced(call)) <= 2


def test_whoever_reads_out_what_the_window_shows_is_understood_and_not_knocked_out(he):
    branches = {(guidance_of(one), one.facts.split()[0]): one for one in SCENARIOS}
    for scenario in [one for one in SCENARIOS if needs_of(ring(one)) or one in branches.values()]:
        call = ring(scenario).locating(scenario.address)
        for line in advice(assess(he, Call(scenario.report)), templates()):
            assert is_understood(line, call.scene), (scenario.id, line)
            call = call.saying(line, 1)
        assert [one.id for one in knockouts(call, False)] == ["no_alarm"], scenario.id


def test_every_line_of_advice_is_an_instruction(cellar):
    assert [
        line for line in advice_lines() if "advice" not in understand_line(line, scene_of(cellar)).topics
    ] == []


def test_the_questions_that_an_author_can_answer_are_understood():
    scene = scene_of(BY_GUIDANCE["fire-trapped"]) | {"condition": "critical"}
    for meaning, question in details().items():
        assert [ask.meaning for ask in understand_line(question, scene).asks] == [meaning]


def test_the_data_of_the_caller_fit_together():
    facts, rules = vocabulary().facts, training_data("instructions")
    assert {meaning for meaning, _ in examples()} <= {*facts, *meanings(), *acts()}
    plain = plain_data()["row"]
    plain_acts, by_example = {row["act"].removeprefix(NOT) for row in plain}, set(dict(examples()))
    assert plain_acts <= set(acts()) <= by_example | plain_acts
    assert set(acts()).isdisjoint({*facts, *meanings()})
    assert set(training_data("cues")) <= {*facts, *meanings(), *CONTACT, *acts()}
    assert [tag for tag in tag_names() if not acts_of_tags([tag])] == []
    developments = training_data("developments")["developments"]
    rows = [*rules["needed"], *rules["harmful"], *rules["too_early"], *rules["reactions"]]
    named = [act for row in rows for key in ("acts", "at_least", "until") for act in row.get(key, "").split()]
    named += acts_of_tags(set(tag_names()) - {"reassure"})
    named += [act for row in developments for key in ("since", "unless") for act in row.get(key, "").split()]
    assert {act.removeprefix(NOT) for act in named} <= {*acts(), "alarm"}
    harmful = {act for row in rules["harmful"] for act in row["acts"].split()}
    assert harmful == {row["act"] for row in plain if "adds" not in row}
    tests = [row.get(key, "") for row in rows for key in ("when", "unless", "vital")] + [
        row.get("when", "") for row in (*developments, *plain, *rules["traits"])
    ]
    tests += [row.get("usual", "") for row in (*acts().values(), *meanings().values())]
    tests += [when for row in meanings().values() for when, _ in row.get("topics", ())]
    for clause in parse_clauses(" ".join(tests).replace(";", " ")):
        if clause.fact == "guidance":
            assert {value.replace("_", "-") for value in clause.values} <= {*templates(), NO_GUIDANCE}
        elif clause.fact not in ("caller", *(row["trait"] for row in rules["traits"])):
            vocabulary().check((clause,))
    voices = compiled.resource("training/voices")
    assert all(set(voices["calm"]) <= set(voice) for name, voice in voices.items() if name != "officer")


@pytest.mark.parametrize(
    "line", ["atmet sie normal", "Reagiert sie.", "kann die person noch kräftig husten oder sprechen"]
)
def test_a_question_of_a_guidance_stays_one_without_its_question_mark(line):
    assert understand_line(line, scene_of(BY_GUIDANCE["cpr-adult"])).topics == ["condition"]
