import json
import shutil
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from core.errors import UserError
from core.store import Store
from core.training.classroom import exchange, overview, report
from core.training.drills.drill import new_drill
from core.training.learning import learners, results
from core.training.scenarios.solution import first_solution

ANSWERS = {"qualm-im-treppenhaus": "F 2", "auto-am-alleebaum": "H KLEMM 1 Y"}
READERS = {"drill": exchange.read_drill, "results": exchange.read_results}


@pytest.fixture
def written(tmp_path, store, learner, drill, play):
    play(store, learner, drill, ANSWERS)
    paths = {"drill": tmp_path / "a.mbuebung", "results": tmp_path / "a.mbergebnis"}
    exchange.export_drill(drill, paths["drill"])
    exchange.export_results(store, learner, paths["results"])
    return paths


@pytest.fixture
def trainer(tmp_path, now):
    with Store.open(tmp_path / "trainer", now) as opened:
        yield opened


def test_a_drill_reads_back_the_same(written, drill):
    assert exchange.read_drill(written["drill"]) == drill


def test_an_own_catalog_and_local_figures_travel_with_the_drill(tmp_path, he, cellar):
    own = replace(he, id="eigen", name="Eigener Kreis", local={"manv_from": 7})
    exchange.export_drill(new_drill(own, "Titel", [cellar], "d"), tmp_path / "d")
    catalog = exchange.read_drill(tmp_path / "d").catalog
    assert (catalog.name, catalog.figures["manv_from"]) == ("Eigener Kreis", 7)
    assert first_solution(catalog, cellar).keyword == "F 2 Y"


def test_the_same_file_twice_counts_once(written, tmp_path, trainer, store, learner, drill, play):
    (tmp_path / "Stick").mkdir()
    shutil.copy(written["results"], tmp_path / "Stick" / "Kopie.MBERGEBNIS")
    (tmp_path / "kaputt.mbergebnis").write_bytes(written["results"].read_bytes()[:900])
    folder = exchange.read_result_folder(tmp_path)
    assert folder.refusals == ["„kaputt.mbergebnis“ ist beschädigt oder unvollständig kopiert."]
    assert exchange.import_results(trainer, folder.files) == (2, 2)
    run = results.run_results(store)[0].run
    assert results.load_debrief(trainer, run.id, 0) == results.load_debrief(store, run.id, 0)
    play(store, learner, drill, ANSWERS)
    exchange.export_results(store, learner, written["results"])
    assert exchange.import_results(trainer, [exchange.read_results(written["results"])]) == (2, 2)
    assert learners.learners(trainer) == [learner]


def test_two_people_of_one_name_stay_two(written, trainer):
    learners.add_learner(trainer, "=1+1")
    exchange.import_results(trainer, [exchange.read_results(written["results"])])
    assert [learner.name for learner in learners.learners(trainer)] == ["=1+1", "=1+1 (2)"]


@pytest.mark.parametrize("kind", READERS)
@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: b"", "leer"),
        (lambda data: data[: len(data) // 2], "beschädigt"),
        (lambda data: data.replace(b"Treppenhaus", b"Treppenhauz"), "Prüfsumme"),
        (lambda data: b"%PDF-1.7", "keine Meldebild-Datei"),
        (lambda data: data.replace(b'"format": 2', b'"format": 3'), "neueren Version"),
        (lambda data: data + b" " * 21_000_000, "größer als 20 MB"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(written, kind, spoil, cause):
    written[kind].write_bytes(spoil(written[kind].read_bytes()))
    with pytest.raises(UserError, match=cause):
        READERS[kind](written[kind])


def test_the_two_kinds_are_told_apart(written):
    with pytest.raises(UserError, match="Art „Ergebnisse“"):
        exchange.read_drill(written["results"])


@pytest.mark.parametrize("kind", READERS)
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data())
def test_any_value_anywhere_is_taken_or_refused_with_a_message(written, trainer, kind, data):
    """The checksum is made to fit, as it would be in a file from a faulty writer."""
    document = json.loads(written[kind].read_text(encoding="utf-8"))
    holder, key = document["content"], "data"
    while isinstance(holder[key], dict | list) and holder[key] and data.draw(st.integers(0, 5)):
        holder = holder[key]
        key = data.draw(st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder))))
    holder[key] = data.draw(st.sampled_from([None, "", "x", -1, 10**30, 1.5, True, [], {}, [[]], {"a": 1}]))
    document["content"]["checksum"] = exchange._checksum(document["content"]["data"])
    changed = written[kind].with_name("changed")
    changed.write_text(json.dumps(document), encoding="utf-8")
    try:
        found = READERS[kind](changed)
    except UserError as error:
        assert "changed" in str(error)
        return
    if kind == "results":
        exchange.import_results(trainer, [found])
        for scope in overview.scopes(trainer):
            assert report.sheets(trainer, overview.classroom(trainer, scope))["Punkte"]
