"""A large incident on a small screen, and long tables on paper."""

import shutil
import subprocess
from dataclasses import replace
from datetime import timedelta

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QPageRanges
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QApplication, QScrollArea

from core.call.state import Call
from core.chain.model import Note
from core.errors import UserError
from core.fleet.model import Vehicle
from core.fleet.storage import save_vehicle
from core.incidents import actions, conflicts, journal
from ui.dispatch import papers
from ui.shell import printing

REPORT = (
    "Lagerhalle brennt in voller Ausdehnung, mehrere Personen vermisst, Gasflaschen im Gebäude, starke "
    "Rauchentwicklung zieht Richtung Schule, Zufahrt nur über den Hof der Spedition, 6 Verletzte vor dem Tor"
)
needs_pdftotext = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")


def pages(path):
    return (
        subprocess.run(["pdftotext", path, "-"], capture_output=True, check=True)
        .stdout.decode()
        .split("\f")[:-1]
    )


def in_sight(space, part):
    window = space.pane.findChild(QScrollArea).viewport()
    return part.isVisible() and part.mapTo(window, QPoint(0, part.height())).y() <= window.height()


@pytest.fixture
def large(keys, space, session):
    """Over twenty units, with news, a conflict, an overdue mark, missing units, a task and a duplicate."""
    space.take_call(Call(chosen="F 1"), "Hafenmole 4, Altstadt")
    space.take_call(Call(REPORT, chosen="F 4", added=("R 2", "F 3", "RTW")), "Hafenmole 4, Altstadt")
    keys.press("F8")
    text = (
        "Florian Demo 1/46 wurde zu Einsatz 2 alarmiert, ist aber in Einsatz 1. Klären Sie, wohin es fährt."
    )
    conflicts.record(session.store, 2, "vehicle", text, session.now())
    actions.save_field(session.store, 2, "location", "Hafenmole 6, Altstadt")
    actions.settle_fields(session.store, 2, session.now())
    session.settle()
    later = session.now() + timedelta(minutes=6)
    session.now = lambda: later
    space.window().watch_bar.look()
    keys.press("F2")
    return space


def test_ten_units_the_whole_radio_text_and_every_notice_show(large, keys):
    pane = large.pane
    assert len(pane.units.keys) > 20
    assert pane.units.viewport().height() // pane.units.rowHeight(0) >= 10
    assert (in_sight(large, pane.radio), pane.radio.height()) == (True, pane.radio.sheet.y)
    assert (in_sight(large, pane.notices), pane.notices.height()) == (True, pane.notices.sheet.y)
    for begun in ("Inzwischen", "KONFLIKT", "Überfällig", "FEHLT", "Noch offen", "Doppelmeldung?"):
        assert begun in pane.notices.text()
    diary = pane.details.entries
    assert (pane.details.entry.isVisible(), diary.isVisible()) == (True, True)
    assert diary.viewport().height() // diary.fontMetrics().lineSpacing() >= 2


def test_shortened_notices_say_which_key_shows_them_whole(large, keys, window):
    window.resize(1366, 700)
    keys.press("F2", "F2")
    assert (large.pane.notices.shortened, "Alt+W" in large.pane.hint.text()) == (True, True)
    keys.press("Alt+W")
    assert (large.pane.notices.shortened, "Alt+W" in large.pane.hint.text()) == (False, False)
    keys.press("F7", "F7", "F7")
    assert keys.focus().accessibleName() == "Einsatztagebuch"


def test_a_narrow_window_shows_table_or_board_beside_the_incident(keys, space, window):
    space.take_call(Call(chosen="F 2"), "Altstadt")
    window.resize(910, 470)  # 1366x768 at 150%
    for key, table, board in (
        ("Alt+E", True, False),
        ("F3", False, True),
        ("F2", False, True),
        ("Alt+N", True, False),
    ):
        keys.press(key)
        assert (space.queue.isVisible(), space.board.isVisible(), keys.focus().isVisible()) == (
            table,
            board,
            True,
        )
        assert space.pane.width() > 500
    window.resize(1366, 768)
    keys.press("F2")
    assert (space.queue.isVisible(), space.board.isVisible()) == (True, True)


def test_a_reader_of_the_journal_stays_where_they_are(keys, space, session):
    space.take_call(Call(chosen="F 2 Y"), "Altstadt")
    keys.press("F8")
    bar = space.pane.details.entries.verticalScrollBar()
    for reading in (False, True):
        bar.setValue(0 if reading else bar.maximum())
        journal.note(session.store, 1, "Lage", session.now())
        keys.press("F2", "F2")
        assert space.desk.entries[-1].text == "Lage"
        assert (bar.value(), bar.maximum() > 0) == (0 if reading else bar.maximum(), True)


def test_the_banner_keeps_its_time(large, session, window):
    bar, (mark,) = window.watch_bar, [one for one in session.overdue if one.units]
    shown = bar.fitted(bar.fontMetrics(), 400)
    assert ("…" in shown, shown.endswith(mark.since_text)) == (True, True)
    assert bar.fontMetrics().horizontalAdvance(shown) <= 400


def test_long_call_signs_push_no_column_out_of_the_board(keys, space):
    long = Vehicle("Florian Neudrossenfeld-Waldau 40/1", "HLF 20", "Neudrossenfeld")
    space.desk.write(lambda store: save_vehicle(store, long))
    keys.press("F3")
    assert space.board.rows.horizontalHeader().length() <= space.board.rows.viewport().width()


def test_no_blank_row_pushes_the_radio_text_out(keys, space):
    space.take_call(Call("Mann gestürzt, blutet am Kopf. " * 28, chosen="R 1"), "Altstadt")
    keys.press("F2")
    QApplication.processEvents()
    assert in_sight(space, space.pane.radio)


@needs_pdftotext
def test_a_row_stays_on_one_page_under_its_header(german_app, tmp_path):
    rows = [[f"Anfang{n}\n" + "Mitte\n" * (n % 7) + f"Ende{n}", "x"] for n in range(60)]
    rows.append(["\n".join(f"Zeile{n}." for n in range(150)), "höher als eine Seite"])
    html = printing.tag("h1", "Übergabe") + printing.table(["Kopfzeile", "Mehr"], rows)
    printing.save_pdf(printing.Document("Titel", html), tmp_path / "a.pdf")
    printed = [page.split() for page in pages(tmp_path / "a.pdf")]
    assert all(page.count("Kopfzeile") == 1 for page in printed)
    for n in range(60):
        assert [f"Ende{n}" in page for page in printed if f"Anfang{n}" in page] == [True]
    assert all(any(f"Zeile{n}." in page for page in printed) for n in range(150))


@needs_pdftotext
def test_only_the_chosen_pages_are_printed(german_app, tmp_path):
    document = printing.Document("Titel", printing.PAGE_BREAK.join(f"<p>Blatt{n}</p>" for n in range(1, 6)))
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "a.pdf"))
    printer.setPageRanges(QPageRanges.fromString("2,4-9"))
    printing.print_on(printer, document)
    printed = pages(tmp_path / "a.pdf")
    assert [page.split()[0] for page in printed] == ["Blatt2", "Blatt4", "Blatt5"]
    assert "Seite 4 von 5" in printed[1]
    printer.setPageRanges(QPageRanges.fromString("6"))
    with pytest.raises(UserError, match="Die letzte ist Seite 5"):
        printing.print_on(printer, document)


def test_a_large_depesche_with_object_and_map_is_one_page(space):
    space.take_call(Call(REPORT, chosen="F 3 Y"), "Lindenweg 2, Musterstadt")
    sheet = space.office._sheet()
    assert (printing.page_count(sheet), len(space.desk.proposal.picks) > 15) == (1, True)
    for part in (
        "<img",
        "Sauerstofflager",
        REPORT,
        *(p.vehicle.call_sign for p in space.desk.proposal.picks),
    ):
        assert part in sheet.html


def test_a_catalogs_notes_never_begin_a_second_page(space):
    space.take_call(Call(chosen="F 2"), "Altstadt")
    desk = space.desk
    notes = tuple(Note("remark", f"Hinweis {n}: " + "viele Worte " * 30) for n in range(40))
    incident = replace(desk.current, chain=replace(desk.current.chain, notes=notes))
    sheet = papers.dispatch_sheet(desk.fleet, incident, desk.proposal, "Stand")
    shown = sheet.html.count("viele Worte") // 30
    assert (printing.page_count(sheet), 0 < shown < 40) == (1, True)
    assert f"Weitere Hinweise des Katalogs: {40 - shown}." in sheet.html
