from dataclasses import replace

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QPushButton

from core.authoring.editing.changes import copy_of
from core.authoring.editing.entries import renamed
from core.call.requests import assess_report
from core.examples import storage
from core.tables import read_table
from tests.ui.catalogs.keyboard import press
from ui.shell import widgets

# Hesse sends F 1 to a bin or a car, so only the first row agrees with it.
TABLE = "Meldung;Stichwort\nMülltonne brennt;F 1\nqwzx vbnm;H 1\n=Pkw brennt <b>Meier;F 2\nBad brennt;XY\n"


@pytest.fixture
def space(window, tmp_path, monkeypatch):
    (tmp_path / "calls.csv").write_text(TABLE, encoding="utf-8")
    monkeypatch.setattr(widgets, "file_to_open", lambda *_: tmp_path / "calls.csv")
    monkeypatch.setattr(widgets, "file_to_save", lambda *_: tmp_path / "misses.csv")
    monkeypatch.setattr(widgets, "confirm", lambda *_: True)
    window.session.select_catalog("he")
    return window.show_workspace("catalogs")


def column(page, at):
    return [row[at] for row in page.rows.table.rows]


def test_measuring_sorting_and_exporting_by_keyboard(space, tmp_path):
    press("Alt+7", "Ctrl+M")
    page = space.measure
    assert "Meldungen: 3. Ihr Stichwort steht bei 1 (33,3\u00a0%) an erster Stelle" in page.summary.text()
    assert "Zeile 5" in page.notes.toPlainText()
    assert (column(page, 0), column(page, 1)[0]) == (["4", "3"], "⚠ sicher")
    assert page.rows.detail.toPlainText().startswith("=Pkw brennt <b>Meier")
    press("F6", "Ctrl+S")
    assert column(page, 0) == ["3", "4"]
    assert "'=Pkw" in (tmp_path / "misses.csv").read_text(encoding="utf-8")
    assert len(read_table(tmp_path / "misses.csv")[0].rows) == 3
    assert storage.count(space.session.store, "he") == 0
    page.measure_file(tmp_path / "misses.csv")
    assert page.result.figures.reports == 2
    space.session.select_catalog("by")
    assert column(page, 0) == []


def test_taking_searching_and_deleting_by_keyboard(space):
    press("Alt+7", "Ctrl+M", "Ctrl+Return")
    assert "F5 misst neu" in space.measure.source.text()
    press("F5")
    assert "1 von 3 Meldungen" in space.measure.notes.toPlainText()
    press("Alt+8")
    assert column(space.examples, 3) == ["F 2"]
    press("Alt+7", "Ctrl+Shift+M", "Alt+8", "Ctrl+F", "'meier'", "Return")
    assert space.examples.summary.text() == "Beispiele: 3. Gefunden: 1."
    press("Del")
    assert b"Meier" not in space.session.store.path.read_bytes()
    press("Ctrl+F", "Backspace", "Return", "Ctrl+A", "Del")
    assert space.examples.summary.text().startswith("Noch keine Beispiele")


def test_a_long_measurement_can_be_cancelled(space, tmp_path):
    path = tmp_path / "long.csv"
    path.write_text("".join(f"Keller {n} brennt;F 2\n" for n in range(30_000)), encoding="utf-8")
    QTimer.singleShot(300, lambda: QApplication.activeModalWidget().findChild(QPushButton).click())
    space.measure.measure_file(path)
    assert space.measure.result is None


def test_an_example_outlives_its_keyword_and_does_not_end_the_undo_steps(space):
    session = space.session
    space.editor.add(copy_of(session.catalog, "nord", "Nord"))
    entries = {
        **session.catalog.entries,
        "Z 9": replace(session.catalog.entries["H 1"], id="Z 9", code="Z 9"),
    }
    space.editor.change("Neu", replace(session.catalog, entries=entries))
    storage.add(session.store, "nord", [("Maibaum wankt", "Z 9", 1.0)], "kept", session.now())
    session.announce_change()
    press("Alt+8")
    assert column(space.examples, 3) == ["Z 9"]
    press("Ctrl+Z")
    assert column(space.examples, 3) == ["⚠ Z 9 (nicht mehr im Katalog, ohne Wirkung)"]


def test_the_columns_can_be_chosen(space, tmp_path):
    table = "Meldung;Erst;Zuletzt;Notiz\nKeller brennt;F 1;F 2;Mülltonne brennt\n"
    (tmp_path / "calls.csv").write_text(table, encoding="utf-8")
    press("Alt+7", "Ctrl+M")
    assert len(space.measure.result.figures.misses) == 1
    press("Ctrl+L")
    dialog = QApplication.activeModalWidget()
    assert dialog.columns["keyword"].currentText() == "Spalte 2: Erst | F 1"
    dialog.columns["keyword"].setCurrentIndex(0)
    dialog.accept()
    assert "eigene Spalte" in dialog.problem.text()
    dialog.columns["keyword"].setCurrentIndex(2)
    dialog.accept()
    space.recompute()
    assert [row.accepted for row in space.measure.result.table.rows] == [("F 2",)]


def test_a_renamed_keyword_takes_its_examples_along_and_back(space):
    session = space.session
    space.editor.add(copy_of(session.catalog, "eigen", "Eigen"))
    storage.add(session.store, "eigen", [("Der Maibaum wankt", "H 2", 1.0)], "kept", session.now())
    space.editor.change("Umbenennen", renamed(session.catalog, "H 2", "TH groß"))
    assert assess_report(session.catalog, "Der Maibaum wankt").keyword == "TH groß"
    space.undo()
    assert [example.keyword for example in storage.listing(session.store, "eigen")] == ["H 2"]
