"""CSV, plain lists and JSON as people save them."""

import codecs
import json
import random

import pytest

from core import files
from core.errors import UserError
from core.tables import MAX_ROWS, read_table

FLEET = [
    ("Funkrufname", "Typ", "Wache"),
    ("Florian Süd 1/46", "HLF 20", "Mühlstraße"),
    ("RK 83", "RTW", "Nord"),
]


@pytest.fixture
def read(tmp_path):
    def read(content, name="liste.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, **options)

    return read


def cells(sheets):
    return [row.cells for row in sheets[0].rows]


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (b"", "cp1252"),
    ],
)
def test_encodings_separators_and_line_ends_give_one_table(read, mark, encoding):
    for separator in (";", ",", "\t", "|", "; ", ", ", " | "):
        for end in ("\n", "\r\n", "\r", "\r\r\n"):
            text = end.join(separator.join(row) for row in FLEET)
            assert cells(read(mark + text.encode(encoding))) == FLEET, (separator, end)


def test_rows_keep_their_lines_past_titles_gaps_and_line_breaks(read):
    (sheet,) = read('sep=;\nFuhrpark\n\na;b;\n;;\n" x\ny " ;\u00a0Su\u0308d \nlast\n')
    assert [(row.line, row.cells) for row in sheet.rows] == [
        (2, ("Fuhrpark", "")),
        (4, ("a", "b")),
        (6, ("x\ny", "Süd")),
        (8, ("last", "")),
    ]


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("B1;LF, DLK, RTW\nB2;2 LF, DLK, RTW", ("B2", "2 LF, DLK, RTW")),
        ("B1;LF,DLK,RTW\nB2;LF,DLK", ("B2", "LF,DLK")),
        ("B1,1 Trupp; 1 RTW\nB2,1 Zug; 1 RTW", ("B2", "1 Zug; 1 RTW")),
        ('B1,"LF;DLK"\nB2,"LF;RW"', ("B2", "LF;RW")),
        ("LF;1,5\nTLF;4,5", ("TLF", "4,5")),
        ("B1\tLF;DLK\nB2\tLF;RW", ("B2", "LF;RW")),
        ("AAO, Stand 2026\nB1;Brand\nB2;Brand, groß", ("B2", "Brand, groß")),
        ("AAO Kreis Nord\nStand 2026\nCode, Titel\nB0, Rauch\nB1, Brand", ("B1", "Brand")),
        ('B1;Rohr 2" geplatzt\nB2;Rohr 3" geplatzt', ("B2", 'Rohr 3" geplatzt')),
        ("B1\nB2\nB3;Brand\nB4\nB5\nB6;Keller\nB7;Dach\nB8\nB9\nB10\nB11;Halle", ("B11", "Halle")),
        ("sep=#\nB1#a;b", ("B1", "a;b")),
        ("Feuer Garage\nFeuer PKW\nBaum, Hecke\nTH Bahn, Person", ("TH Bahn, Person",)),
        ('Feuer Garage\n"Baum, Hecke"', ("Baum, Hecke",)),
        ('Feuer Garage\n"Notfall" im Haus', ('"Notfall" im Haus',)),
        ("Brand, klein", ("Brand, klein",)),
    ],
)
def test_the_separator_is_told_from_punctuation(read, text, last):
    assert cells(read(text))[-1] == last


def test_the_caller_can_settle_the_separator(read):
    assert cells(read("a;b,c\nd;e,f", separator=",")) == [("a;b", "c"), ("d;e", "f")]
    assert cells(read("a;b\nc;d", separator="")) == [("a;b",), ("c;d",)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "ist leer"),
        (codecs.BOM_UTF8 + b" \r\n;;\r\n", "ist leer"),
        (random.Random(1).randbytes(3000), "Binärdaten"),
        (bytes(3000), "Binärdaten"),
        (b"%PDF-1.7 x", "PDF"),
        (b"<html><table>", "HTML"),
        (b"a;b\nc\x00;d", "Zeile 2 enthält ein Nullbyte"),
        ("a;b,c\nd;e,f", "Semikolon und Komma"),
        ('a;b\nc;"d\ne;f\n', "Zeile 2 ein Anführungszeichen"),
        ('a;"b\nc;d\ne;f\n', "Zeile 1 ein Anführungszeichen"),
        ('a;b\nc;"d\ne;"f"\n', "Zeile 2 ein Anführungszeichen"),
        ("a;Süd\n".encode() + "b;Süd".encode("cp1252"), "Zeile 2 ist kein UTF-8"),
        ("a;b\nc;Köln".encode("cp850"), r"Zeichensatz \(Zeile 2"),
        ("a;b\nc;Süd".encode("mac_roman"), r"Zeichensatz \(Zeile 2"),
        ("a;b\nc;d".encode("utf-16")[:-1], "Zeile 2 ist kein gültiges UTF-16"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_a_refusal_names_file_and_cause(read, content, cause):
    with pytest.raises(UserError, match=f"liste.csv.*{cause}"):
        read(content)


def test_limits(read):
    assert len(cells(read("a;b\n\n" * MAX_ROWS))) == MAX_ROWS
    with pytest.raises(UserError, match=r"50\.000 Zeilen"):
        read("a;b\n" * (MAX_ROWS + 1))
    with pytest.raises(UserError, match="20 MB"):
        read(b"a" * (files.MAX_BYTES + 1))
    with pytest.raises(UserError, match="Zellen"):
        read("a;" * 10_000 + "\n" + "a;b\n" * 1000)


def test_json_rows_under_a_wrapping_key(read):
    records = [{"code": " B 1 ", "n": 2.0}, {"code": "B 2", "units": ["LF", "DLK"], "n": float("nan")}]
    sheets = read(json.dumps({"tags": ["x"], "result": {"data": records}}), "aao.json")
    assert [sheet.name for sheet in sheets] == ["data", "tags"]
    assert [(row.line, row.cells) for row in sheets[0].rows] == [
        (0, ("code", "n", "units")),
        (1, ("B 1", "2", "")),
        (2, ("B 2", "", "LF; DLK")),
    ]


@pytest.mark.parametrize(
    "text",
    [
        '[["code"], ["a"], ["b"]]',
        '["code", "a", "b"]',
        '{"code": "a"}\n{"code": "b"}\n',
    ],
)
def test_other_json_shapes(read, text):
    assert cells(read(text, "ohne-endung")) == [("code",), ("a",), ("b",)]


def test_json_records_keyed_by_their_code(read):
    keyed = '{"B 1": {"titel": "klein", "kette": ["LF"]}, "B 2": {"titel": "groß", "kette": ["LF", "DLK"]}}'
    assert cells(read(keyed, "aao.json")) == [
        ("Schlüssel", "titel", "kette"),
        ("B 1", "klein", "LF"),
        ("B 2", "groß", "LF; DLK"),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('[{"a": 1},\n{"a"', "Zeile 2"),
        ('{"a": 1}', "keine Liste"),
        ("[]", "ist leer"),
        ('[{"a": 1, "a": 2}]', "zweimal"),
        pytest.param("[" * 100_000, "verschachtelt", id="deep"),
        pytest.param(json.dumps([1] * (MAX_ROWS + 1)), "Zeilen", id="long"),
    ],
)
def test_bad_json(read, text, cause):
    with pytest.raises(UserError, match=cause):
        read(text, "aao.json")
