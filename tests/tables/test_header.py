from core.tables import Row, Sheet, find_header, split_titles

SYNONYMS = {"name": ["Funkrufname", "Name"], "station": ["Wache"], "water": ["Löschwasser"]}


def sheet(*lines):
    return Sheet("", tuple(Row(number, tuple(line.split(";"))) for number, line in enumerate(lines, 1)))


def test_header_below_titles_in_any_spelling():
    table = sheet(
        "Wache;Wache;Wache", "Wache:;Nord;", "LOESCHWASSER (l);Funk-Rufname;wache", "1600;1/46;Nord"
    )
    header = find_header(table, SYNONYMS)
    assert (header.row.line, header.columns) == (3, {"water": 0, "name": 1, "station": 2})
    assert [header.cell(row, "name") for row in header.rows] == ["1/46"]


def test_earlier_synonyms_win_and_doubled_headings_are_reported():
    header = find_header(sheet("Name;Funkrufname;Wache;Wache", "a;b;c;d"), SYNONYMS)
    assert (header.columns, header.rivals) == ({"name": 1, "station": 2}, {"station": (3,)})
    assert header.cell(header.rows[0], "water") == ""


def test_a_header_repeated_for_printing_is_no_data():
    header = find_header(sheet("Name;Wache", "a;b", "Name;Wache", "c;d"), SYNONYMS)
    assert [row.line for row in header.rows] == [2, 4]


def test_no_header():
    assert find_header(sheet("1/46;Nord", "1/33;Süd", "1/11;Wache"), SYNONYMS) is None
    assert find_header(sheet("Wache;", "1/46;Nord"), SYNONYMS) is None
    assert find_header(sheet("Name;Typ", "1/46;LF"), SYNONYMS, required=["station"]) is None


def test_header_of_a_plain_list():
    assert find_header(sheet("Name", "1/46"), SYNONYMS).columns == {"name": 0}


def test_titles_above_a_table_without_header():
    titles, rows = split_titles(sheet("AAO;AAO", "Stand 2026;", "B 1;klein", "B 2;groß"))
    assert ([row.line for row in titles], [row.line for row in rows]) == ([1, 2], [3, 4])
    assert split_titles(sheet("B 1;", "B 2;groß", "B 3;"))[0] == ()
    assert split_titles(sheet("B 1", "B 2"))[0] == ()
