"""Word and PDF. The files are written here, a PDF in Courier, whose letters are 6 points wide."""

import io
import zipfile

import pytest

from core.errors import UserError
from core.tables import read_table
from core.tables.formats.choose import read_sheets
from core.tables.formats.document import document_sheets

HEAD = ("Stichwort", "Meldebild", "Fahrzeuge")
EDGES = (50, 120, 190, 290)


def cells(data):
    return [[row.cells for row in sheet.rows] for sheet in read_sheets(data)]


def docx(body):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", f'<w:document xmlns:w="w"><w:body>{body}</w:body></w:document>')
    return data.getvalue()


def run(text, look=""):
    return f"<w:r><w:rPr>{look}</w:rPr><w:t>{text}</w:t></w:r>"


def tr(*parts):
    """Each part is the content of a paragraph, or that and the cell's properties."""
    pairs = ((part, "") if isinstance(part, str) else part for part in parts)
    return (
        "<w:tr>" + "".join(f"<w:tc><w:tcPr>{it}</w:tcPr><w:p>{p}</w:p></w:tc>" for p, it in pairs) + "</w:tr>"
    )


def pdf(*pages):
    font = "/Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Courier >> >> >>"
    kids = " ".join(f"{3 + 2 * at} 0 R" for at in range(len(pages)))
    objects = ["<< /Type /Catalog /Pages 2 0 R >>", f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>"]
    for page in pages:
        contents = f"/Contents {len(objects) + 2} 0 R"
        objects.append(f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] {contents} {font} >>")
        objects.append(f"<< /Length {len(page)} >>\nstream\n{page}\nendstream")
    body = "".join(f"{at} 0 obj\n{it}\nendobj\n" for at, it in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer\n<< /Root 1 0 R >>\n%%EOF".encode()


def text(x, y, words, matrix="1 0 0 1"):
    return f"BT /F 10 Tf {matrix} {x} {y} Tm ({words}) Tj ET\n"


def table(rows, ruled=True, low=False):
    """A cell's lines are parted by "|". None continues the cell on its left."""
    page, top = "", 760
    for row in rows:
        height = 12 * max(cell.count("|") + 1 for cell in row if cell is not None) + 4
        for at, cell in enumerate(row):
            if cell is not None:
                right = EDGES[at + 1 + row[at + 1 :].count(None)]
                page += f"{EDGES[at]} {top - height} {right - EDGES[at]} {height} re S\n" * ruled
                first = top - height + 12 * cell.count("|") + 4 if low else top - 12
                page += "".join(
                    text(EDGES[at] + 4, first - 12 * n, it) for n, it in enumerate(cell.split("|"))
                )
        top -= height
    return page


def test_word_tables_with_merges_deletions_and_signs():
    rows = [
        tr(run("Stichwort"), (run("Stadt"), '<w:gridSpan w:val="2"/>')),
        tr(
            (run("B ") + run("1"), '<w:vMerge w:val="restart"/>'), run("LF") + run(", DLK", "<w:strike/>"), ""
        ),
        tr(
            ("", "<w:vMerge/>"),
            run("2") + run("1", '<w:vertAlign w:val="superscript"/>'),
            '<w:r><w:sym w:font="Wingdings" w:char="F0FC"/></w:r>',
        ),
        tr(
            run("B 2"),
            "<w:del><w:r><w:delText>RW</w:delText></w:r></w:del>",
            run("x", '<w:strike w:val="0"/>'),
        ),
    ]
    (sheet,) = read_sheets(docx(f"<w:p>{run('Brand')}</w:p><w:tbl>{''.join(rows)}</w:tbl>"))
    assert [row.cells for row in sheet.rows] == [
        ("Stichwort", "Stadt", "Stadt"),
        ("B 1", "LF", ""),
        ("B 1", "2¹", "✓"),
        ("B 2", "", "x"),
    ]
    assert (sheet.name, "DLK" in sheet.notes[0], "RW" in sheet.notes[0]) == ("Brand", True, True)


def test_a_word_file_without_a_table_is_a_list():
    assert cells(docx(f"<w:p>{run('F 1')}<w:r><w:tab/></w:r>{run('Müll')}</w:p>")) == [[("F 1", "Müll")]]


def test_a_ruled_table_across_pages():
    first = [
        HEAD,
        ("Brand", None, None),
        ("B 1", "Wohnungsbr|and", "ELW, 2|HLF"),
        ("B 2", "Keller-|brand", "2 HLF, DLK, RW,"),
    ]
    second = [HEAD, ("", "", "GW-A"), ("B 3", "Zimmer-|oder Dach", "LF|DLK")]
    pages = [table(rows) + text(50, 30, f"Seite {at} von 2") for at, rows in enumerate((first, second), 1)]
    assert cells(pdf(*pages)) == [
        [
            HEAD,
            ("Brand",) * 3,
            ("B 1", "Wohnungsbrand", "ELW, 2 HLF"),
            ("B 2", "Kellerbrand", "2 HLF, DLK, RW, GW-A"),
            ("B 3", "Zimmer- oder Dach", "LF\nDLK"),
        ]
    ]


@pytest.mark.parametrize("low", [False, True])
def test_a_table_without_lines_however_it_is_aligned(low):
    rows = [("B 1", "Hecke,|Wiese", "LF"), ("B 2", "Dach", "ELW,|2 LF,|DLK"), ("B 3", "Hecke,|Halle", "RW")]
    (sheet,) = read_sheets(pdf(table([HEAD, *rows[:2]], False, low), table([HEAD, rows[2]], False, low)))
    assert [row.cells for row in sheet.rows] == [
        HEAD,
        *(tuple(it.replace("|", " ") for it in row) for row in rows),
    ]
    assert "Linien fehlen" in sheet.notes[0]


def test_a_heading_on_end_and_a_struck_out_word():
    page = table([("Stichwort", "|", ""), ("B 1", "x", "LF, DLK")]) + text(140, 736, "HLF", "0 1 -1 0")
    (sheet,) = read_sheets(pdf(page + "218 723 m 236 723 l S"))
    assert [row.cells for row in sheet.rows] == [("Stichwort", "HLF", ""), ("B 1", "x", "LF,")]
    assert "DLK" in sheet.notes[0]


def test_text_that_its_cell_cuts_off_stays_in_that_cell():
    cut = f"q 190 728 100 16 re W n {text(194, 745, 'ELW, HLF, DLK,')}{text(194, 732, 'RW')} Q"
    assert cells(pdf(table([HEAD, ("B 1", "Dach", "")]) + cut)) == [
        [HEAD, ("B 1", "Dach", "ELW, HLF, DLK, RW")]
    ]


@pytest.mark.parametrize("recognised", ["", "3 Tr " + table([HEAD] * 9, ruled=False)], ids=["bare", "ocr"])
def test_a_scan_is_refused(tmp_path, recognised):
    picture = "q 595 0 0 842 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID a EI Q\n"
    (tmp_path / "a.pdf").write_bytes(pdf(picture + recognised))
    with pytest.raises(UserError, match="gescannt"):
        read_table(tmp_path / "a.pdf")


def test_narrow_columns_without_lines_stay_apart():
    rows = [
        ("Stichwort", "Was ist los", "ELW", "HLF"),
        ("B 1", "Brand im Hof", "", "x"),
        ("B 2", "Brand im Haus", "x", ""),
    ]
    page = "".join(
        text(x, 700 - 14 * at, it)
        for at, row in enumerate(rows)
        for x, it in zip((50, 120, 220, 241), row, strict=True)
        if it
    )
    assert cells(pdf(page)) == [rows]


def test_numbers_on_the_right_belong_to_the_heading_on_their_left():
    head = "".join(text(x, 700, it) for x, it in ((50, "Stichwort"), (120, "LF"), (180, "DLK"), (240, "ELW")))
    rows = [("B 1", "2", "0", "0"), ("B 2", "3", "1", "1")]
    body = "".join(
        text(x, 686 - 14 * at, it)
        for at, row in enumerate(rows)
        for x, it in zip((50, 172, 232, 292), row, strict=True)
    )
    assert cells(pdf(head + body)) == [[("Stichwort", "LF", "DLK", "ELW"), *rows]]


@pytest.mark.parametrize(
    ("line", "expected"),
    [("F 1\t\tx", ("F 1", "", "x")), ("F 1\t\t\tx\tx", ("F 1", "x", "x"))],
)
def test_tabs_skip_cells_or_only_align(line, expected):
    (sheet,) = document_sheets(["Stichwort\tHLF\tDLK", line])
    assert sheet.rows[1].cells == expected
    assert "Tabulatoren" in sheet.notes[0]


def test_word_strikes_by_style_and_keeps_a_legend_at_the_foot():
    row = tr(run("F 1"), run("LF") + run(", DLK", '<w:rStyle w:val="Alt"/>'))
    with zipfile.ZipFile(data := io.BytesIO(docx(f"<w:tbl>{row}</w:tbl>")), "a") as archive:
        archive.writestr("word/styles.xml", '<s><style styleId="Alt"><rPr><strike/></rPr></style></s>')
        archive.writestr("word/_rels/document.xml.rels", '<r><link Id="1" Target="footer1.xml"/></r>')
        archive.writestr("word/footer1.xml", "<ftr><p><r><t>* nur nachts</t></r></p></ftr>")
    (sheet,) = read_sheets(data.getvalue())
    assert (sheet.rows[0].cells, sheet.beside) == (("F 1", "LF"), ("* nur nachts",))
