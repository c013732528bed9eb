from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from core.fleet.tables import FLEET_TABLE
from ui.catalogs.import_dialog import ImportDialog
from ui.shell.mapping import MappingDialog, map_table


def opened(qtbot, tmp_path, text):
    qtbot.addWidget(parent := QWidget())
    (path := tmp_path / "a.csv").write_text(text, encoding="utf-8")
    return parent, path, []


def test_a_table_that_is_understood_needs_no_dialog(qtbot, tmp_path):
    parent, path, taken = opened(qtbot, tmp_path, "Funkrufname;Typ;Wache\n1/46;HLF;Nord\n")
    map_table(parent, path, FLEET_TABLE, taken.append)
    assert (parent.findChild(MappingDialog), len(taken[0].records)) == (None, 1)


def test_a_missing_column_is_asked_for(qtbot, tmp_path):
    parent, path, taken = opened(qtbot, tmp_path, "Liste\nName;Typ;Wache\n1/46;HLF;Nord\n")
    map_table(parent, path, FLEET_TABLE, taken.append)
    dialog = parent.findChild(MappingDialog)
    assert ("Es fehlt: Funkrufname" in dialog.problem.text(), dialog.ok.isEnabled()) == (True, False)
    box = dialog.grid.roles[0]
    box.setCurrentIndex(box.findData("call_sign"))
    box.activated.emit(box.currentIndex())
    dialog.ok.click()
    assert taken[0].records[0].cells == {"call_sign": "1/46", "type": "HLF", "station": "Nord"}


def test_a_list_with_two_readings_waits_for_the_answer(qtbot, tmp_path):
    parent, path, taken = opened(qtbot, tmp_path, "Stichwort;Titel;ELW;HLF;DLK\nF 2;Zimmerbrand;1;2;3\n")
    dialog = ImportDialog(parent, path, taken.append)
    count, order = (dialog.questions.buttons["numbers", answer] for answer in ("count", "order"))
    assert ("3 DLK" in count.accessibleDescription(), "1 DLK" in order.accessibleDescription()) == (
        True,
        True,
    )
    dialog.accept()
    assert (taken, dialog.isVisible()) == ([], True)
    count.click()
    dialog.accept()
    assert [item.min for item in taken[0].catalog.entries["F 2"].items] == [1, 2, 3]


def test_enter_goes_on(qtbot, tmp_path):
    parent, path, taken = opened(qtbot, tmp_path, "Funkrufname;Typ;Wache;Baujahr\n1/46;HLF;Nord;2020\n")
    map_table(parent, path, FLEET_TABLE, taken.append)
    qtbot.keyClick(parent.findChild(MappingDialog), Qt.Key.Key_Return)
    assert len(taken) == 1


def test_warnings_show_beside_the_preview(qtbot, tmp_path):
    parent, path, taken = opened(qtbot, tmp_path, "Stichwort;Titel;Kette\nF 2;Zimmerbrand;LF, alle TLF\n")
    dialog = ImportDialog(parent, path, taken.append)
    assert dialog.notes.isVisible()
    assert "„alle TLF“" in dialog.notes.item(0).text()
