import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import core
from core import paths
from ui.cli import COMMANDS

ROOT = Path(__file__).parents[2]


@pytest.fixture
def as_json(cli):
    def run(*arguments):
        code, output, errors = cli(*arguments, "--json")
        assert (code, errors) == (0, "")
        return json.loads(output)

    return run


def test_catalogs_and_list(as_json):
    ids = [row["id"] for row in as_json("catalogs")]
    assert ids == ["sh", "by", "enz", "he", "rlp"]
    assert [len(as_json("list", catalog)) for catalog in ids] == [389, 106, 148, 52, 109]
    listed = {row["id"]: row for row in as_json("list", "sh")}
    assert (listed["FEU 2"]["initial"], listed["FEU 3"]["initial"]) == (True, False)
    assert listed["M LZG"]["kind"] == "module"


def test_a_long_catalog_id_keeps_its_distance_from_the_name(cli, tmp_path):
    table = tmp_path / "aao.csv"
    table.write_text("Stichwort;Titel;Kette\nB1;Müllbrand;1 LF\n", encoding="utf-8")
    roles = ("--column", "code=Stichwort", "--column", "title=Titel", "--column", "chain=Kette")
    assert cli("import-catalog", str(table), "--id", "musterkreis", *roles)[0] == 0
    lines = cli("catalogs")[1].splitlines()
    assert lines[0].startswith("sh           Schleswig-Holstein")
    assert lines[-1] == "musterkreis  musterkreis"


def test_a_report_may_begin_with_a_dash(as_json):
    assert as_json("suggest", "he", "- keller brennt")["suggestions"][0]["id"] == "F 2"


def test_a_guess_is_marked_as_in_the_window(cli):
    assert (
        "Menschen in Gefahr (vermutet)"
        in cli("suggest", "he", "keller brennt, vielleicht noch jemand drin")[1]
    )


def test_chain_has_the_fields_of_the_contract(as_json):
    chain = as_json("chain", "he", "f2y")
    rtw = next(item for item in chain["items"] if item["resource"] == "RTW")
    assert (rtw["alternatives"], rtw["min"], rtw["max"]) == (["MZF"], 1, 1)
    assert (rtw["status"], rtw["origin"]) == ("alarm", "R 2")
    assert chain["totals"] == {"crew": None, "water_l": 1000, "foam_l": None, "breathing_teams": 4}
    assert (chain["id"], chain["command_level"], chain["personnel_level"]) == ("F 2 Y", None, None)
    assert all(set(switch) == {"id", "text", "active"} for switch in chain["conditions"])


def test_tree_leads_through_the_wizard(as_json):
    for way in as_json("tree", "enz"):
        given = []
        for answer in way["answers"]:
            assert as_json("wizard", "enz", *given)["question"]["id"] == answer.partition("=")[0]
            given += ["--answer", answer]
        assert as_json("wizard", "enz", *given)["suggestions"][0]["id"] == way["id"]


def test_lines_from_standard_input_keep_their_places(cli):
    code, output, _ = cli("suggest", "he", "-", stdin="keller brennt\n\nxqzvw\r\nf2y\n")
    assert code == 0
    firsts = [[found["id"] for found in json.loads(line)["suggestions"][:1]] for line in output.splitlines()]
    assert firsts == [["F 2"], [], [], ["F 2 Y"]]
    code, output, errors = cli("chain", "he", "-", stdin="F 1\nF 9\nF 2\n")
    assert [json.loads(line).get("id") for line in output.splitlines()] == ["F 1", None, "F 2"]
    assert code == 2 and "„F 9“" in errors


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["list", "shh"], "Am nächsten: sh"),
        (["chain", "enz", "F2 Kellr"], "Am nächsten: F2 Keller"),
        (["wizard", "he", "--answer", "kind"], "FRAGE=ANTWORT"),
        (["wizard", "he", "--answer", "kind=feuer"], "„feuer“ gibt es nicht"),
        (["wizard", "he", "--answer", "injured=viele"], "braucht eine Zahl"),
        (["chain", "he"], "Es fehlt"),
        (["chain", "he", "F 1", "--raise", "x"], "keine ganze Zahl"),
        (["chain", "he", "F", "1"], "Zu viele Angaben"),
        (["chain", "he", "F 1", "--jsn"], "gibt es nicht"),
        (["chain", "by", "B Zug", "--injured", "-3"], "nicht negativ"),
        (["suggest", "he", "keller", "--jsn"], "Zu viele Angaben: --jsn"),
        (["chian"], "Am nächsten: chain"),
    ],
)
def test_errors_are_german_and_exit_with_2(cli, arguments, message):
    code, output, errors = cli(*arguments)
    assert (code, output) == (2, "")
    assert message in errors


@pytest.mark.parametrize("content", [None, b"", b"no database" * 100, paths.COMPILED.read_bytes()[:9000]])
def test_a_missing_or_damaged_catalog_file_says_how_to_mend_it(cli, monkeypatch, tmp_path, content):
    monkeypatch.setattr(paths, "COMPILED", tmp_path / "catalogs.sqlite")
    if content is not None:
        paths.COMPILED.write_bytes(content)
    code, _, errors = cli("catalogs")
    assert code == 2 and "python -m core.build" in errors


def test_search_goes_on_beside_a_damaged_store(cli, data_dir):
    data_dir.mkdir()
    (data_dir / "meldebild.sqlite").write_bytes(b"broken" * 1000)
    code, output, errors = cli("suggest", "he", "keller brennt")
    assert code == 0 and "F 2" in output and "beschädigt" in errors


def test_a_command_speaks_utf8_in_any_locale_imports_no_qt_and_creates_no_store(data_dir):
    environment = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    command = [sys.executable, "-X", "importtime", ROOT / "main.py", "suggest", "rlp", "Ölspur"]
    done = subprocess.run(command, env=environment, capture_output=True, check=True)
    assert "1. G1.01 – Ölspur" in done.stdout.decode()
    assert b"PySide6" not in done.stderr
    assert not data_dir.exists()


def test_version_names_the_editions(cli):
    assert "20.02.2026" in cli("--version")[1]


def test_every_command_has_german_help_and_is_documented(cli):
    manual = (ROOT / "docs/command-line.md").read_text(encoding="utf-8")
    for name in COMMANDS:
        code, output, _ = cli(name, "--help")
        assert code == 0 and output.startswith("Aufruf:") and "--json" in output
        assert f"`{name}" in manual


def test_the_python_api_gives_what_the_commands_give(as_json):
    assert core.resolve_chain("enz", "F2 Keller", add=["LF"]) == as_json(
        "chain", "enz", "F2 Keller", "--add", "LF"
    )
    assert core.suggest("he", "keller brennt", {"danger": "yes"})["suggestions"][0]["id"] == "F 2 Y"
    assert core.list_catalogs()[2] == {
        "id": "enz",
        "name": "Enzkreis",
        "edition": "Version 1.0, Stand 20.02.2026",
    }
    with pytest.raises(core.UserError):
        core.resolve_chain("he", "F 9")
