import json
import subprocess
import sys

import pytest

from core import paths
from core.store import backups
from scripts import kill_test


@pytest.fixture
def centre(cli, tmp_path, either_url, monkeypatch):
    monkeypatch.setenv("MELDEBILD_SERVER", either_url)
    rows = "".join(f"Rettung {number};RTW;{'Nord' if number < 3 else 'Süd'};2\n" for number in range(1, 5))
    (tmp_path / "f.csv").write_text(f"Funkrufname;Typ;Wache;Status\n{rows}", encoding="utf-8")
    (tmp_path / "z.csv").write_text("Bereich;Rang;Wache\nAltstadt;1;Süd\nAltstadt;2;Nord\n", encoding="utf-8")

    def run(*arguments):
        code, out, error = cli(*arguments, "--json")
        assert (code, error) == (0, "")
        return json.loads(out)

    assert run("import-fleet", tmp_path / "f.csv")["imported"] == 4
    assert run("import-zones", tmp_path / "z.csv")["warnings"] == []
    return run


def test_a_dry_run_changes_nothing_and_an_alarm_binds_its_vehicles(centre):
    trial = centre("alarm", "he", "r2", "--zone", "altstadt", "--dry-run")
    assert (trial["incident"], centre("incidents")) == (None, [])
    assert [(gap["resource"], gap["count"]) for gap in trial["missing"]] == [("NEF", 1)]
    assert centre("alarm", "he", "R 2", "--zone", "Altstadt")["units"] == trial["units"]
    centre("alarm", "by", "RD 1", "--zone", "Altstadt")
    listed = [(one["incident"], one["catalog"], one["id"], one["units"]) for one in centre("incidents")]
    assert listed == [(1, "he", "R 2", ["Rettung 3"]), (2, "by", "RD 1", ["Rettung 4"])]


def test_an_import_does_not_free_a_bound_vehicle(centre, tmp_path):
    centre("alarm", "he", "R 1", "--zone", "Altstadt")
    centre("import-fleet", tmp_path / "f.csv")
    assert centre("alarm", "he", "R 1", "--zone", "Altstadt")["units"][0]["call_sign"] == "Rettung 4"


def test_an_unknown_zone_gets_the_nearest(centre, cli):
    code, _, error = cli("alarm", "he", "R 1", "--zone", "Altstat")
    assert (code, "Altstadt" in error, centre("incidents")) == (2, True, [])


def test_rival_processes_never_share_a_vehicle(centre):
    command = [sys.executable, paths.ROOT / "main.py", "alarm", "he", "R 1", "--zone", "Altstadt", "--json"]
    rivals = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(5)]
    answers = [json.loads(rival.communicate()[0]) for rival in rivals]
    assert sorted(unit["call_sign"][-1] for answer in answers for unit in answer["units"]) == list("1234")
    assert sum(len(answer["missing"]) for answer in answers) == 1


def test_kills_lose_nothing(tmp_path):
    result = kill_test.run(tmp_path, faults=8, seed=1)
    assert (result.done["kill"], result.faults) == (8, [])
    assert result.steps >= 8


@pytest.mark.parametrize("either_url", ["sqlite"], indirect=True)
def test_an_import_is_backed_up_without_the_window(centre, data_dir):
    assert b"Altstadt" in backups.last_good(data_dir).path.read_bytes()


def test_merge_and_hand_back(centre, cli):
    for keyword in ("R 1", "R 2"):
        centre("alarm", "he", keyword, "--zone", "Altstadt")
    assert centre("merge", 2, 1)["incident"] == 1
    assert all(entry["seat"] for entry in centre("journal", 1))
    assert centre("hand-back", 1, "4711") == {"incident": 1, "main_number": "4711", "handed_back": True}
    first, second = centre("incidents")
    assert (first["id"], len(first["units"]), first["handed_back"], second["merged_into"]) == (
        "R 2",
        2,
        True,
        1,
    )
    assert [cli("merge", *numbers)[0] for numbers in ((2, 1), (1, 1), (1, 9), ("x", 1))] == [2] * 4
