import json

import pytest

from core.authoring.own_calls.keywords import KeywordReader
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.tables import write_xlsx

# Hesse sends F 1 to a bin and F 2 to a cellar. The last row is a centre's own habit.
ROWS = "Mülltonne brennt;F 1\nKeller brennt;f2\nPkw brennt;H 1\n"


@pytest.fixture
def run(cli, tmp_path):
    def run(command, table, *options, catalog="he"):
        (tmp_path / "calls.csv").write_text(table, encoding="utf-8")
        code, output, errors = cli(command, catalog, tmp_path / "calls.csv", *options, "--json")
        return json.loads(output) if code == 0 else (code, errors)

    return run


def stored(cli, catalog="he"):
    return {it["report"]: it["keyword"] for it in json.loads(cli("examples", catalog, "--json")[1])}


def test_evaluate_counts_lists_the_misses_and_stores_nothing(run, data_dir):
    found = run("evaluate", f"Meldung;Stichwort\n{ROWS}")
    counts = [found[name] for name in ("reports", "first", "sure", "sure_wrong")]
    assert (counts, found["warnings"]) == ([3, 2, 3, 1], [])
    (miss,) = found["misses"]
    assert miss.pop("proposed")[0] == "F 1"
    assert miss == {"line": 4, "report": "Pkw brennt", "expected": ["H 1"], "sure": True}
    assert not data_dir.exists()


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (ROWS, ()),
        (f"Einsätze 2025\n\nFreitext;Einsatzstichwort\n{ROWS}", ()),
        (f"Was war;Alarmiert\n{ROWS}", ()),
        (f"Was war;Alarmiert\n{ROWS}", ("--column", "report=Was war", "--column", "keyword=2")),
        ("text\tby\the\nMülltonne brennt\tB 1\tF 1\nKeller brennt\tB 3\tF 2\nPkw brennt\tB 2\tH 1", ()),
        ("Notruf;F 1;Lindenweg 2;Mülltonne brennt\nNotruf;F 2;Markt 1;Keller brennt\n;H 1;;Pkw brennt", ()),
        (
            "catalog;text;accepted\nhe;Mülltonne brennt;F 1\n;Keller brennt;F 2|F 1\n"
            "HE;Pkw brennt;H 1\nsh;Bad;F 1",
            (),
        ),
    ],
)
def test_layouts(run, cli, table, options):
    assert run("import-examples", table, *options)["imported"] == 3
    assert stored(cli) == {"Mülltonne brennt": "F 1", "Keller brennt": "F 2", "Pkw brennt": "H 1"}


def test_the_sheet_with_keywords_is_found_or_named(cli, tmp_path):
    head, path = ["Meldung", "Stichwort"], tmp_path / "calls.xlsx"
    may, june = [["Keller brennt", "F 2"], ["Küche brennt", "F 2"]], [["Pkw brennt", "F 1"]]
    write_xlsx(path, {"Info": [["Auszug"]], "Mai": [head, *may], "Juni": [head, *june]})
    assert "„Mai“, nicht gelesen: Info, Juni" in cli("evaluate", "he", path)[1]
    assert "Meldungen: 1." in cli("evaluate", "he", path, "--sheet", "juni")[1]
    assert "Das Blatt „Juli“ gibt es nicht" in cli("evaluate", "he", path, "--sheet", "Juli")[2]


@pytest.mark.parametrize("catalog", [info.id for info in builtin_catalogs()])
def test_every_entry_is_found_by_id_code_alias_and_with_its_title(catalog):
    reader = KeywordReader(builtin_catalog(catalog))
    for entry in builtin_catalog(catalog).entries.values():
        assert reader.alternatives(entry.id) == [(entry.id, (entry.id,))]
        titled = (f"{entry.code} {entry.title}", f"{entry.code} – {entry.title}")
        for cell in (entry.id.lower().replace(" ", ""), entry.code, *entry.aliases, *titled):
            assert entry.id in reader.alternatives(cell)[0][1], cell


def test_a_code_for_several_entries(run, cli):
    table = "Meldung;Stichwort\nKeller brennt;F 2\n"
    assert run("evaluate", table, catalog="enz")["first"] == 1
    assert (
        "Zeile 2: Das Kürzel steht für mehrere" in run("import-examples", table, catalog="enz")["warnings"][0]
    )
    assert stored(cli, "enz") == {"Keller brennt": "F2 Keller"}


def test_no_row_is_dropped_in_silence(run):
    table = (
        f"Meldung;Stichwort\nKeller brennt;F 2 Z\n;F 1\nPkw brennt;\nBad brennt;F 2|Q\n{'Rauch ' * 400};F 2"
    )
    found = run("evaluate", table)
    assert found["reports"] == 2
    assert sorted(warning.partition(":")[0] for warning in found["warnings"]) == [
        f"Zeile {n}" for n in range(2, 7)
    ]


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("Meldung;Stichwort\n", (), "Unter der Kopfzeile steht nichts"),
        ("Meldung;Stichwort\nKeller brennt;XY 9\n", (), "Zeile 2: Das Stichwort „XY 9“ gibt es"),
        ("Funkrufname;Typ\nFlorian 1/46;Drehleiter\n", (), "Keine Spalte enthält Stichworte"),
        ("1;F 1\n2;F 2\n", (), "Keine Spalte enthält Meldungen"),
        ("catalog;text;accepted\nby;Keller brennt;B 3\n", (), "andere Kataloge (by)"),
        (ROWS, ("--column", "report=9"), "Die Spalte „9“ gibt es nicht"),
        (ROWS, ("--column", "chain=1"), "Die Rolle „chain“ gibt es nicht"),
        (ROWS, ("--column", "report"), "ROLLE=SPALTE"),
    ],
)
def test_refusals_name_the_cause(run, data_dir, table, options, cause):
    code, message = run("import-examples", table, *options)
    assert code == 2 and cause in message and not data_dir.exists()


def test_of_a_repeated_report_the_most_frequent_keyword_counts(run, cli):
    found = run("import-examples", "Meldung;Stichwort\nRauch;F 2\nrauch!;F 2\nRauch;F 1\n")
    assert found["imported"] == 1 and found["warnings"][0].startswith("Zeilen 2, 3, 4: Dieselbe Meldung")
    assert stored(cli) == {"Rauch": "F 2"}
    assert "ersetzt: 1." in run("import-examples", "Meldung;Stichwort\nRauch;F 1\n")["warnings"][0]
    assert (
        "1 von 2 Meldungen" in run("evaluate", "Meldung;Stichwort\nRAUCH;F 1\nBad brennt;F 2")["warnings"][0]
    )


def test_deleting(run, cli):
    run("import-examples", ROWS)
    for refused in (("he",), ("he", 1, "--all"), ("he", 1, 99), ("by", 1), ("he", 10**30), ("xx", "--all")):
        assert cli("delete-examples", *refused)[0] == 2
    assert "Sicherungen" in cli("delete-examples", "he", 1, 3)[1]
    assert stored(cli) == {"Keller brennt": "F 2"}
    assert json.loads(cli("delete-examples", "he", "--all", "--json")[1])["deleted"] == 1
    assert stored(cli) == {}
