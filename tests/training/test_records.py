"""Runs, cards, progress and the class, in the store."""

from dataclasses import replace
from datetime import timedelta
from random import Random

import pytest

from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.errors import UserError
from core.store import Store
from core.training.classroom import overview, report
from core.training.drills import shelf
from core.training.learning import cards, learners, results, runs, schedule
from core.training.learning.progress import progress

CELLAR, CRASH = "qualm-im-treppenhaus", "auto-am-alleebaum"
RIGHT = {CELLAR: "F 2 Y", CRASH: "H KLEMM 1 Y"}
MIXED = {CELLAR: "F 2", CRASH: "H KLEMM 1 Y"}


def test_each_step_is_on_disk(store, learner, drill, now):
    run = runs.start(store, learner.id, drill, now, Random(1))
    run = runs.save(store, replace(run, conversation=run.conversation.asking("danger", 4), elapsed=4))
    with Store.open(store.folder, now) as other:
        assert runs.unfinished(other, learner.id) == run


def test_a_second_window_cannot_overwrite_a_run(store, learner, drill, now):
    run = runs.start(store, learner.id, drill, now, Random(1))
    runs.save(store, run)
    with pytest.raises(runs.RunMoved):
        runs.finish(store, run, now)
    assert runs.unfinished(store, learner.id).step == 1


def test_an_exam_is_shuffled_and_practice_is_not(store, learner, drill, now):
    def orders(drill):
        return {runs.start(store, learner.id, drill, now, Random(seed)).order for seed in range(8)}

    assert orders(drill) == {(0, 1)}
    assert orders(replace(drill, exam=True)) == {(0, 1), (1, 0)}


def test_an_exam_shows_nothing_before_its_end(store, learner, drill, now, play, he):
    exam = replace(drill, exam=True, pass_mark=50)
    first = exam.scenarios[
        runs.start(store, learners.add_learner(store, "B").id, exam, now, Random(1)).order[0]
    ]
    run = play(store, learner, exam, {first.id: "F 1"})
    assert run.position == 1
    assert not results.run_results(store)
    assert not overview.scopes(store)
    assert not progress(store, learner.id, "he").verdicts
    assert not schedule.weak_spots(store, learner.id, "he", now + timedelta(days=9))
    runs.finish(store, run, now)
    (result,) = results.run_results(store)
    assert (result.done, result.outcome) == (1, "nicht bestanden")
    assert schedule.weak_spots(store, learner.id, "he", now + timedelta(days=9)) == [first]


@pytest.mark.parametrize(("points", "outcome"), [(210, "bestanden"), (209, "nicht bestanden")])
def test_calls_not_reached_count_as_zero(points, outcome):
    run = results.RunInfo("r", "l", "", "T", "he", "Hessen", "", True, 70, 3, "", True)
    assert results.RunResult(run, 2, points, 0, 0).outcome == outcome


@pytest.mark.parametrize(
    ("allowed", "outcome"), [(0, "nicht bestanden"), (1, "bestanden"), (None, "bestanden")]
)
def test_handing_in_before_the_last_alarm_fails_that_call(allowed, outcome):
    run = results.RunInfo("r", "l", "", "T", "he", "Hessen", "", True, 70, 5, "", True, allowed)
    assert results.RunResult(run, 4, 400, 0, 0).outcome == outcome


def test_a_debrief_is_kept_as_it_was(store, learner, drill, play):
    run = play(store, learner, drill, MIXED)
    graded = results.load_debrief(store, run.id, 0)
    assert (graded.stages[0].given.id, graded.stages[0].expected.count("NEF"), graded.score) == ("F 2", 1, 0)


def test_a_weak_spot_comes_back_ever_later(store, learner, drill, now, play, cellar):
    play(store, learner, drill, MIXED)
    assert schedule.weak_spots(store, learner.id, "he", now + timedelta(minutes=2)) == [cellar]
    gaps, at = [], now
    for _ in range(4):
        at = schedule.scheduled(store, learner.id, "he", schedule.WEAK)[CELLAR].due
        play(store, learner, drill, RIGHT, at)
        gaps.append(schedule.scheduled(store, learner.id, "he", schedule.WEAK)[CELLAR].due - at)
    assert gaps == sorted(gaps)
    assert gaps[-1] > timedelta(days=1)


@pytest.mark.parametrize("deck", cards.DECKS)
@pytest.mark.parametrize("info", builtin_catalogs(), ids=lambda info: info.id)
def test_a_forgotten_card_returns_before_a_known_one(store, learner, now, info, deck):
    catalog = builtin_catalog(info.id)
    forgotten = cards.next_card(store, learner.id, catalog, deck, now)
    assert forgotten.front
    assert forgotten.back or forgotten.chain.items
    schedule.review(store, forgotten.key, 1, now)
    known = cards.next_card(store, learner.id, catalog, deck, now)
    schedule.review(store, known.key, 4, now)
    later = now + timedelta(minutes=5)
    assert cards.next_card(store, learner.id, catalog, deck, later).key == forgotten.key != known.key
    state = cards.deck_state(store, learner.id, catalog, deck, later)
    assert (state.due, state.learned) == (1, 1)


def test_progress_and_class(store, learner, drill, now, play):
    other = learners.add_learner(store, "<b>")
    for person in (learner, other):
        play(store, person, drill, MIXED)
    play(store, other, drill, RIGHT, now + timedelta(hours=1))
    figures = progress(store, other.id, "he")
    assert (figures.verdicts, figures.lives_missed) == ({"correct": 3, "under": 1}, 1)
    assert [(block.accuracy, block.seconds) for block in figures.blocks] == [(75, 30)]
    room = overview.classroom(store, overview.scopes(store)[0])
    assert list(room.scenarios) == [CELLAR, CRASH]
    assert room.cells[learner.id, CELLAR].text == "! 0"
    assert (room.cells[other.id, CELLAR].verdict, room.cells[other.id, CELLAR].attempts) == ("correct", 2)
    assert report.mistake_rows(room) == [("F 2 Y", "F 2", "Unteralarmiert", 2, 2)]


def test_deleting_a_learner_leaves_nothing_of_them(store, drill, play):
    gone = learners.add_learner(store, "Zacharias Unverwechselbar")
    play(store, gone, drill, {CELLAR: "F 2"})
    learners.delete_learner(store, gone.id)
    for table in ("learners", "runs", "open_runs", "attempts", "debriefs", "cards"):
        assert not store.query(f"SELECT * FROM {table}"), table
    assert b"Unverwechselbar" not in store.path.read_bytes()


@pytest.mark.parametrize("name", ["", "   ", "x" * 81, "a\0b", " =1+1 "])
def test_bad_and_doubled_names_are_refused(store, learner, name):
    with pytest.raises(UserError):
        learners.add_learner(store, name)
    assert learners.learners(store) == [learner]


def test_own_scenarios_and_drills(store, cellar, drill):
    own = replace(cellar, id="eigen-1", title="'; DROP TABLE drills; --")
    shelf.save_scenario(store, own)
    shelf.save_drill(store, replace(drill, scenarios=(own,)))
    assert shelf.all_scenarios(store)["eigen-1"] == own
    shelf.delete_scenario(store, own.id)
    assert shelf.load_drill(store, drill.id).scenarios == (own,)
    with pytest.raises(UserError, match="Kopie"):
        shelf.save_scenario(store, cellar)
    with pytest.raises(UserError, match="kein passendes Stichwort"):
        ill = replace(own, facts="kind=medical", told=())
        shelf.save_drill(store, replace(drill, catalog_id="enz", scenarios=(ill,)))
