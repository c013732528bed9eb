import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from core.errors import UserError
from core.tables import read_table, write_csv, write_table, write_xlsx

PIECES = [*"aü1 ;,|\t\n\"'=+-@[{<&\x01\x1a🚒", "sep=", "_x0041_", "_x005F_", "#N/A", "007", "1.0", ", ", '""']
TEXT = st.lists(st.sampled_from(PIECES), max_size=5).map(lambda pieces: "".join(pieces).strip())
TABLES = st.integers(1, 4).flatmap(
    lambda width: st.lists(st.tuples(*[TEXT] * width).filter(lambda row: row[-1]), min_size=1, max_size=4)
)


@pytest.mark.parametrize(("ending", "examples"), [("csv", 300), ("xlsx", 40)])
def test_export_then_import_loses_nothing(tmp_path, ending, examples):
    @settings(max_examples=examples, derandomize=True, deadline=None, database=None)
    @given(TABLES)
    @example([("sep=-",), ("a-b",)])
    @example([("", ',"a')])
    def check(rows):
        write_table(tmp_path / f"a.{ending}", {"Blatt": rows})
        assert [row.cells for row in read_table(tmp_path / f"a.{ending}")[0].rows] == rows

    check()


def test_csv_form(tmp_path):
    write_csv(tmp_path / "a.csv", [["Süd", "=1+1", " @x", "'-y", "a,=b"], [-3, 1.5, None, "+49", 'a"b']])
    expected = '\ufeffSüd;\'=1+1;\'@x;\'\'-y;"a,=b"\r\n-3;"1,5";;\'+49;"a""b"\r\n'
    assert (tmp_path / "a.csv").read_bytes() == expected.encode()


def test_xlsx_form(tmp_path):
    rows = [["Name", "Zahl"], ["=1+1", 3], ["#N/A", "0171"], ["x" * 500, None]]
    write_xlsx(tmp_path / "a.xlsx", {"B/1: [alt]": rows, "x" * 40: [], "X" * 40: []})
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames == ["B 1   alt", "x" * 31, "X" * 26 + " 2"]
    sheet = book.worksheets[0]
    assert [(sheet[at].value, sheet[at].data_type) for at in ("A2", "B2", "A3", "B3")] == [
        ("=1+1", "s"),
        (3, "n"),
        ("#N/A", "s"),
        ("0171", "s"),
    ]
    assert (sheet.freeze_panes, sheet["A1"].font.bold) == ("A2", True)
    assert sheet.column_dimensions["B"].width < sheet.column_dimensions["A"].width <= 60


def test_refusals_write_nothing(tmp_path):
    with pytest.raises(UserError, match=r"Zeile 1.*32\.767"):
        write_xlsx(tmp_path / "a.xlsx", {"Blatt": [["x" * 40_000]]})
    with pytest.raises(UserError, match=r"\.xlsx oder \.csv"):
        write_table(tmp_path / "a.doc", {"Blatt": [["x"]]})
    assert not list(tmp_path.iterdir())
