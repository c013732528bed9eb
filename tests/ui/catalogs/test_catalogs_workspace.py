import re
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QPlainTextEdit, QSpinBox, QTableView

from core.authoring.editing.rules import with_rules_confirmed
from core.authoring.loading import import_file
from core.catalog.builtin import builtin_catalog
from core.errors import UserError
from core.fleet.demo import add_demo
from core.library import Library
from tests.ui.catalogs.keyboard import press
from ui.catalogs.commands import Do
from ui.catalogs.paper import paper_fallback
from ui.shell.printing import PAGE_BREAK, save_pdf


@pytest.fixture
def space(window):
    window.session.select_catalog("rlp")
    return window.show_workspace("catalogs")


@pytest.fixture
def own(space, window, qtbot):
    press("Ctrl+Shift+K", "'Nord'", "Return")
    with qtbot.waitActive(window):
        window.activateWindow()
    return space


def stored(space):
    return Library(space.session.store).catalog("nord")


def test_a_level_gets_local_vehicles_by_keyboard_and_undo_takes_them_back(own):
    press("Ctrl+F", "'stufe b1'", "Return", "'2x HLF, DLK'", "Return")
    assert own.entries.chain.chain.count("HLF") == 2
    own.entries.go_to("B1.01")
    assert own.entries.chain.chain.count("DLK") == 1
    press("Ctrl+Z")
    assert stored(own).entries == builtin_catalog("rlp").entries
    press("Ctrl+Y")
    assert "HLF" in stored(own).used_units


def test_built_in_catalogs_are_read_only(space):
    assert space.entries.form.fields["title"].isReadOnly()
    with pytest.raises(UserError, match="Kopie"):
        space.entries.new()


def test_a_field_is_saved_when_left_and_when_the_window_closes(own):
    press("F2", "Ctrl+A", "'<b>Klein'", "Tab")
    assert stored(own).entries["B1"].title == "<b>Klein"
    own.entries.form.fields["examples"].setText("Eimer")
    assert own.may_close()
    assert stored(own).entries["B1"].examples == ("Eimer",)


def test_a_refused_field_says_why_and_keeps_the_text(own):
    own.entries.form.fields["like"].setText("B1.01")
    assert not own.entries.form.commit()
    assert "Kreis" in own.entries.note.text()
    assert (stored(own).entries["B1"].like, own.entries.form.fields["like"].text()) == ("", "B1.01")
    own.entries.form.fields["like"].setText("")


def test_renaming_keeps_the_selection(own):
    own.entries.form.fields["id"].setText("Stufe 1")
    assert own.entries.form.commit()
    assert (own.entries.form.entry.id, stored(own).entries["B1.01"].like) == ("Stufe 1", "Stufe 1")


def test_from_nothing_to_a_keyword_with_a_rule(space):
    space.new_catalog()
    press("'Nord'", "Return")
    space.entries.new()
    press("'F 2'", "Tab", "'Kellerbrand'", "Return")
    assert [rule.then for rule in stored(space).rules] == ["F 2"]


def test_a_rule_is_made_by_ticking_german_answers(own):
    own.show_page(own.rules)
    own.rules.new("B1.01")
    dialog = QApplication.activeModalWidget()
    press("'Dehnfuge'", "Return", "Tab", *["Down"] * 5, "Space")
    assert dialog.when.sentence.text() == "Wenn: Dehnfuge"
    dialog.accept()
    rule = stored(own).rules[own.rules.rows.current_key()]
    assert (rule.when, rule.then) == ("room=joint", "B1.01")


def test_a_condition_and_an_item_that_depends_on_it(own):
    own.parts.new()
    press("'nachts'", "Return")
    own.entries.form.new_item()
    dialog = QApplication.activeModalWidget()
    dialog.name.setText("Drehleiter")
    dialog.use.setCurrentText("Wenn: nachts")
    dialog.accept()
    assert [switch.text for switch in own.entries.chain.chain.conditions] == ["nachts"]
    assert stored(own).entries["B1"].items[-1].resource == "DLK"


def test_the_preview_follows_a_corrected_column_and_stores_only_on_request(space, tmp_path):
    (path := tmp_path / "nord.csv").write_text(
        "Stichwort;Titel;Wer\nF 2;Kellerbrand;Bauhof\n", encoding="utf-8"
    )
    dialog = space.import_file(path)
    box = dialog.grid.roles[2]
    box.setCurrentIndex(box.findData("chain"))
    box.activated.emit(box.currentIndex())
    assert "Bauhof" in dialog.entries.table.rows[0][2]
    assert space.session.catalog.id == "rlp"
    dialog.accept()
    assert (space.page, stored(space).used_units) == (space.review, ("Bauhof",))
    space.show_page(space.rules)
    space.commands[Do.CONFIRM_ALL].trigger()
    assert {rule.origin for rule in stored(space).rules} == {""}


def test_an_unreadable_file_says_why(space, tmp_path):
    (path := tmp_path / "leer.csv").write_text("")
    dialog = space.import_file(path)
    dialog.accept()
    assert dialog.isVisible()
    assert "leer" in dialog.problem.text()
    dialog.reject()


def test_another_workstation_s_change_is_not_overwritten(own):
    Library(own.session.store).save_catalog(replace(stored(own), edition="von nebenan"))
    with pytest.raises(UserError, match="anderer Stelle"):
        own.editor.change("Name", replace(own.session.catalog, name="Süd"))
    assert own.session.catalog.edition == "von nebenan"


def test_check_comparison_and_tree(own):
    add_demo(own.session.store)
    own.entries.form.adding.setText("99 DLK")
    own.entries.form.adding.returnPressed.emit()
    own.show_page(own.comparison)
    assert ("Geändert", "B1.01", "DLK", "–", "99 DLK") in own.comparison.rows.table.rows
    own.show_page(own.check)
    own.check.rows.select(next(it for it in own.check.problems if (it.kind, it.entry) == ("fleet", "B1.02")))
    own.check.edit()
    assert own.entries.form.entry.id == "B1.02"
    own.show_page(own.tree)
    QTest.keyClick(own.tree.tree, Qt.Key.Key_Down)
    QTest.keyClick(own.tree.tree, Qt.Key.Key_Right)
    assert own.tree.tree.currentItem().child(0).text(0) == "Ein Gebäude oder etwas darin"


def test_the_list_of_differences_keeps_its_height_under_a_long_one(space):
    space.session.select_catalog("he")
    page = space.comparison
    space.show_page(page)
    page.other.setCurrentIndex(page.other.findData("sh"))
    page.other.activated.emit(page.other.currentIndex())
    lengths = [len("".join(row)) for row in page.rows.table.rows]
    heights = set()
    for length in (min(lengths), max(lengths)):
        page.rows.selectRow(lengths.index(length))
        QTest.qWait(20)
        heights.add(page.rows.height())
    assert max(lengths) > 500
    assert len(heights) == 1


def test_every_control_has_a_name(space):
    kinds = (QLineEdit, QPlainTextEdit, QComboBox, QSpinBox, QTableView)
    controls = [control for kind in kinds for control in space.findChildren(kind)]
    assert [control for control in controls if not control.accessibleName()] == []


def test_no_row_runs_over_the_end_of_a_page(space, tmp_path):
    document = paper_fallback(builtin_catalog("he"))
    save_pdf(document, tmp_path / "k.pdf")
    pages = re.findall(rb"/Type /Page\b", (tmp_path / "k.pdf").read_bytes())
    assert len(pages) == document.html.count(PAGE_BREAK) + 1


def test_the_window_writes_the_paper_fallback(space, tmp_path):
    space.export_to(tmp_path / "k.pdf")
    assert (tmp_path / "k.pdf").read_bytes().startswith(b"%PDF")


def test_an_abbreviation_is_added_renamed_and_deleted(own):
    own.show_page(own.parts)
    own.parts.abbreviations.rows.setFocus()
    own.commands[Do.NEW].trigger()
    press("'ZBF'", "Tab", "'Zielbereichsfolge'", "Return")
    assert stored(own).abbreviations["ZBF"] == "Zielbereichsfolge"
    own.commands[Do.EDIT].trigger()
    press("Ctrl+A", "'ZB'", "Return")
    assert stored(own).abbreviations == {**builtin_catalog("rlp").abbreviations, "ZB": "Zielbereichsfolge"}
    own.commands[Do.DELETE].trigger()
    assert stored(own).abbreviations == builtin_catalog("rlp").abbreviations


ODD_LIST = (
    "Stichwort;Titel;Kette\nF 1;Kleinbrand;LF\n"
    "F 2;Kellerbrand;2 LF, 50 kg Pulver\nF 3;Dachstuhlbrand;wie F 2\n"
)


def test_a_warning_of_the_import_leads_to_its_keyword(space, tmp_path):
    (path := tmp_path / "nord.csv").write_text(ODD_LIST, encoding="utf-8")
    space.import_file(path).accept()
    space.show_page(space.check)
    space.check.edit()
    assert (space.page, space.entries.form.entry.id) == (space.entries, "F 2")


def test_the_paper_marks_unconfirmed_rules_and_keeps_unread_text_with_each_chain(space, tmp_path):
    (path := tmp_path / "nord.csv").write_text(ODD_LIST, encoding="utf-8")
    catalog = import_file(path, "nord").catalog
    html = paper_fallback(catalog).html
    assert ("unbestätigt" in html, html.count("50 kg Pulver")) == (True, 2)
    assert "unbestätigt" not in paper_fallback(with_rules_confirmed(catalog, range(len(catalog.rules)))).html


def test_a_call_sign_and_a_station_survive_the_item_s_form(own):
    form = own.entries.form
    form.adding.setText("Florian Muster 1/46, LF 10 von FF Oberdorf, FF Unterdorf")
    form.adding.returnPressed.emit()
    before = form.entry.items
    assert [(it.call_sign, it.station) for it in before[-3:]] == [
        (True, ""),
        (False, "FF Oberdorf"),
        (False, "FF Unterdorf"),
    ]
    for row in range(len(before)):
        form.items.selectRow(row)
        form.edit_item()
        press("Return")
        assert QApplication.activeModalWidget() is None
    assert form.entry.items == before
