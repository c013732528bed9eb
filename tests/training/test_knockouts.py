"""Calls and exams as an instructor would grade them."""

import json
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from random import Random

import pytest

from core.call.state import Call
from core.chain.resolve import resolve
from core.errors import UserError
from core.training.caller.conversation import ring
from core.training.classroom import exchange, overview, report
from core.training.drills.drill import new_drill
from core.training.grading.conduct import Arrest
from core.training.grading.debrief import debrief
from core.training.grading.hints import hint
from core.training.grading.play import play_script
from core.training.learning import results, runs
from core.training.learning.progress import progress
from core.training.scenarios.address import address_of
from core.training.scenarios.model import shipped_scenarios

SAMPLES = Path(__file__).parents[1] / "data"
PRESS = "Drücken Sie fest auf die Mitte der Brust."
STAY_OUT = "Bleiben Sie draußen."


@pytest.fixture
def snoring():
    return shipped_scenarios()["er-schnarcht-so-komisch"]


def ids(graded):
    return [knockout.id for knockout in graded.knockouts]


def points(graded, name):
    return next(part.earned for part in graded.points if part.name == name)


def test_letting_a_man_in_arrest_sleep_fails(he, snoring):
    played = play_script(he, snoring, ["Lassen Sie ihn einfach schlafen.", "", "/alarm R 2"])
    assert (ids(played), played.passed) == (["no_address", "harmful_instruction", "no_compressions"], False)
    assert [(turn.said, turn.topics) for turn in played.turns] == [
        ("Lassen Sie ihn einfach schlafen.", ("advice",))
    ]


def test_the_call_goes_on_after_the_alarm(he, snoring):
    script = [
        "Wo ist das?",
        "Atmet er normal?",
        "/alarm r2",
        "/ort Am Wasserturm 19 Sielstedt",
        "/warten 30",
        PRESS,
    ]
    played = play_script(he, snoring, script)
    assert (played.passed, len(played.turns), played.graded.arrest) == (True, 3, Arrest(39, 39))


def test_a_call_without_an_alarm_or_with_a_missed_life_fails(he, cellar):
    assert ids(play_script(he, cellar, [STAY_OUT, f"/ort {cellar.address}"])) == ["no_alarm"]
    assert ids(play_script(he, cellar, [STAY_OUT, f"/ort {cellar.address}", "/alarm F 2"])) == ["life_missed"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [("/alarm", "Stichwort"), ("/alarm X 9", "X 9"), ("/warten bald", "Zahl"), ("/ortt x", "/ort")],
)
def test_a_faulty_script_is_refused(he, cellar, line, cause):
    with pytest.raises(UserError, match=cause):
        play_script(he, cellar, [line])


def test_an_alarm_that_is_put_right_during_the_call_counts_from_then(he, cellar):
    graded = debrief(he, ring(cellar).alarming(resolve(he, "F 2"), 20).alarming(resolve(he, "F 2 Y"), 70))
    assert (graded.stages[0].judgement.verdict, graded.seconds, points(graded, "Zeit")) == ("correct", 70, 5)


def test_an_address_in_the_report_counts(he, cellar):
    noted = ring(cellar).entering(Call("Kellerbrand Ulmenstieg 14 Lerchenrode"), 1).saying(STAY_OUT, 2)
    assert ids(debrief(he, noted.alarming(resolve(he, "F 2 Y"), 9))) == []


@pytest.mark.parametrize(
    ("call", "earned"),
    [
        (Call().answered("injured", "4"), 10),
        (Call().answered("injured", "3-6"), 10),
        (Call().answered("injured", "unknown"), 10),
        (Call().answered("injured", "12"), 5),
        (Call("12 Personen erkrankt"), 5),
        (Call().answered("injured", "12").answered("patient", "child"), 0),
    ],
)
def test_misheard_facts_cost_points(he, call, earned):
    scenario = shipped_scenarios()["kartoffelsalat"]  # four are ill
    alarmed = ring(scenario).locating(scenario.address).entering(call, 5).alarming(resolve(he, "R 1"), 9)
    assert points(debrief(he, alarmed), "Richtig notiert") == earned


def resuscitation(he, scenario, recognised, compressed):
    call = ring(scenario).locating(scenario.address).entering(Call().answered("condition", "cpr"), recognised)
    call = call.alarming(resolve(he, "R 2"), recognised).saying("Legen Sie ihn auf den Rücken.", recognised)
    return call.saying(PRESS, compressed) if compressed else call


@pytest.mark.parametrize(("compressed", "earned"), [(180, 15), (181, 11), (None, 8)])
def test_late_compressions_count_half(he, snoring, compressed, earned):
    graded = debrief(he, resuscitation(he, snoring, 50, compressed))
    assert (graded.arrest, points(graded, "Anweisungen")) == (Arrest(50, compressed), earned)


def test_hints_lead_to_the_address_and_the_instructions(he, snoring):
    assert "Einsatzort" in hint(he, ring(snoring).asking("location", 1))
    asked = ring(snoring).asking("location", 1).locating(snoring.address).alarming(resolve(he, "R 2"), 5)
    assert "Rücken" in hint(he, asked)
    assert "auflegen" in hint(he, asked.saying("Legen Sie ihn auf den Rücken.", 6).saying(PRESS, 7))


def examined(store, learner, he, snoring, now, **rules):
    """Three arrests, the last of them without compressions."""
    calls = [replace(snoring, id=f"call-{number}") for number in range(3)]
    exam = replace(new_drill(he, "Reanimation", calls, "rea"), exam=True, pass_mark=50, **rules)
    run = runs.start(store, learner.id, exam, now, Random(1))
    for times in ((40, 60), (130, 200), (50, None)):
        call = resuscitation(he, run.conversation.scenario, *times)
        run, _ = runs.close_call(store, replace(run, conversation=call), now)
    return exam


@pytest.mark.parametrize(("allowed", "outcome"), [(0, "nicht bestanden"), (1, "bestanden")])
def test_a_failed_call_fails_an_exam_unless_the_trainer_allows_it(
    store, learner, he, snoring, now, allowed, outcome
):
    examined(store, learner, he, snoring, now, allowed_failures=allowed)
    (result,) = results.run_results(store)
    assert (result.score > 50, result.failed, result.outcome) == (True, 1, outcome)


def test_progress_and_class_show_the_times_against_their_goals(store, learner, he, snoring, now):
    examined(store, learner, he, snoring, now)
    figures = progress(store, learner.id, "he")
    assert (figures.failed, figures.arrests.recognised.seconds, figures.arrests.compressed.seconds) == (
        1,
        50,
        200,
    )
    room = overview.classroom(store, overview.scopes(store)[0])
    assert report.arrest_rows(room) == [(learner.name, "50 s, 2 von 3 im Ziel", "200 s, 1 von 3 im Ziel")]
    assert sorted(cell.failure for cell in room.cells.values()) == ["", "", "Keine Herzdruckmassage"]


def test_a_result_of_format_1_keeps_its_grade(store):
    """Its trainee noted no address and missed a life, either of which would fail an exam today."""
    sample = SAMPLES / "format-1" / "results.mbergebnis"
    exchange.import_results(store, [exchange.read_results(sample)])
    (result,) = results.run_results(store)
    assert (result.run.allowed_failures, result.failed) == (None, 0)
    assert replace(result, run=replace(result.run, pass_mark=result.score)).passed


def test_files_of_format_2_open_whole(store, tmp_path):
    drill = exchange.read_drill(SAMPLES / "format-2" / "drill.mbuebung")
    (scenario,) = drill.scenarios
    assert (drill.allowed_failures, scenario.address, scenario.guidance) == (
        1,
        "Kiebitzring 23, Weidenau am Moor",
        "none",
    )
    assert scenario.developments[0].facts == "condition=cpr"
    exchange.export_drill(drill, tmp_path / "again")
    assert json.loads((tmp_path / "again").read_text("utf-8"))["format"] == 2

    exchange.import_results(store, [exchange.read_results(SAMPLES / "format-2" / "results.mbergebnis")])
    (result,) = results.run_results(store)
    graded = results.load_debrief(store, result.run.id, 0)
    assert (result.run.allowed_failures, result.failed, ids(graded)) == (1, 1, ["no_address"])
    assert graded.arrest == Arrest(15, 15)


def played(he, key, *lines):
    scenario = shipped_scenarios()[key]
    return play_script(he, scenario, ["Wo genau ist das?", f"/ort {address_of(scenario)}", *lines])


def test_hanging_up_on_someone_who_chokes_fails(he):
    assert [one.id for one in played(he, "roulade-im-ratskeller", "/alarm R 2").knockouts] == ["no_first_aid"]
    assert played(he, "roulade-im-ratskeller", "/alarm R 2", "Klopfen Sie ihm fest auf den Rücken.").passed


def test_a_chain_for_many_injured_misses_no_life_for_want_of_a_doctor(he):
    lines = ("Sichern Sie die Unfallstelle ab.", "/alarm H KLEMM 2 Y", "/auflegen", "/alarm H KLEMM 2 Y")
    graded = played(he, "stauende", *lines).graded
    assert (graded.stages[1].judgement.verdict, graded.knockouts) == ("under", ())


def test_sending_everything_to_a_burning_bin_does_not_pass(he):
    one_step, everything = (played(he, "altpapier-am-wendehammer", f"/alarm {key}") for key in ("F 2", "F 4"))
    assert (points(one_step.graded, "Stichwort"), points(everything.graded, "Stichwort")) == (
        24,
        8,
    )
    assert not everything.passed


def test_reciting_every_instruction_earns_nothing(he):
    others = [
        "Drücken Sie fest auf die Wunde.",
        "Fünf Rückenschläge.",
        "Beatmen Sie zweimal.",
        "Stabile Seitenlage.",
        "Benutzen Sie den Epipen.",
    ]
    calls = [
        played(he, "qualm-im-treppenhaus", "/alarm F 2 Y", STAY_OUT, *others[:count]) for count in (2, 3, 5)
    ]
    assert [points(call.graded, "Anweisungen") for call in calls] == [15, 10, 0]


def test_the_time_counts_for_the_alarm_that_was_kept_and_not_before_the_place(he, cellar):
    tried = played(he, cellar.id, "/alarm F 2 Y", "/alarm F 2", "/warten 100", "/alarm F 2 Y")
    blind = play_script(he, cellar, ["/alarm F 2 Y", "/warten 67", "Ruhig bleiben. Wo ist das?"])
    assert (tried.graded.seconds, blind.graded.seconds) == (103, 70)


def test_the_debrief_marks_what_did_harm_and_what_nobody_judged(he):
    lines = ("Geh durch den Rauch.", "Kalibrieren Sie den Fluxkompensator.", "Mach die Tür zu.")
    shown = played(he, "mia-im-kinderzimmer", *lines, "/alarm F 2 Y").graded.lines
    marks = {before.text: line.text[0] for before, line in pairwise(shown) if line.who == "entry"}
    assert marks == {lines[0]: "✕", lines[1]: "?"}


def test_a_risky_line_that_no_rule_judges_is_left_to_the_trainer(he):
    graded = played(he, "umgeknickt-beim-handball", "Fahren Sie ihn selbst zum Arzt.", "/alarm R 1").graded
    assert (graded.knockouts, graded.unjudged[:21]) == ((), "1 Satz ist nicht bewe")


def test_a_scenario_that_everyone_fails_is_the_hardest_whatever_its_points(store, learner, he, cellar, now):
    choking = shipped_scenarios()["roulade-im-ratskeller"]
    run = runs.start(store, learner.id, new_drill(he, "Herbst", [cellar, choking], "herbst"), now, Random(1))
    for key, keyword in ((cellar.id, "F 4"), (choking.id, "R 2")):
        call = played(he, key, STAY_OUT, f"/alarm {keyword}").conversation
        run, _ = runs.close_call(store, replace(run, conversation=call), now)
    room = overview.classroom(store, overview.scopes(store)[0])
    assert room.scenario_means[choking.id] > room.scenario_means[cellar.id]
    assert (next(iter(room.scenarios)), room.shades[choking.id]) == (choking.id, 0)
    assert room.failures == [("Keine rettende Anweisung", 1)]
