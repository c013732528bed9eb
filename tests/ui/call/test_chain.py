import pytest
from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.catalog.model import Unit
from core.chain.resolve import resolve
from core.chain.text import summed
from ui.call.chain_view import ChainView
from ui.call.sheet import Sheet
from ui.call.symbols import symbol


def additional(desk):
    return {item.resource: item.min for item in summed(desk.view.assessment.reinforcement.items)}


@pytest.mark.parametrize("catalog", [info.id for info in builtin_catalogs()])
@pytest.mark.parametrize("width", [230, 500])
def test_every_unit_of_every_chain_is_drawn_once_and_apart(qtbot, catalog, width):
    view = ChainView()
    qtbot.addWidget(view)
    view.resize(width, 600)
    opened = builtin_catalog(catalog)
    for entry in opened.entries:
        chain = resolve(opened, entry)
        view.set_chain(chain)
        tiles = [spot.rect for spot in view.spots() if spot.key.startswith("unit")]
        assert len(tiles) == len(summed(chain.items)), entry
        assert all(QRect(0, 0, view.sheet.width, view.sheet.y).contains(tile) for tile in tiles), entry
        assert not any(one.intersects(other) for at, one in enumerate(tiles) for other in tiles[:at]), entry


def test_symbols_differ_without_their_colour(qapp):
    shapes = ("vehicle", "formation", "boat", "aircraft", "person", "equipment", "office")
    units = [Unit("", "fire", shape) for shape in shapes]
    units += [Unit("", "fire", "formation", size) for size in range(1, 5)]
    images = [symbol(unit, QSize(44, 36), QColor("black"), 1).toImage() for unit in units]
    assert len({bytes(image.constBits()) for image in images}) == len(units)


def test_a_unit_names_itself_in_full(desk):
    desk.type("keller brennt")
    tip = next(spot.tip for spot in desk.view.chain.spots() if spot.name == "1 DLK")
    assert tip.startswith("Drehleiter")


def test_an_empty_chain_says_so(open_desk):
    desk = open_desk("rlp")
    desk.type("u1.01")
    assert "keine Einsatzmittel" in desk.shown


def test_a_condition_is_switched_by_keyboard(open_desk):
    desk = open_desk("he")
    desk.type("f 3")
    desk.press("F4")
    desk.go_to(desk.view.chain, "switch building_height")
    assert desk.chain.count("DLK") == 0
    desk.press("Space")
    assert desk.chain.count("DLK") == 1
    assert desk.view.chain.current().name.endswith(": ein")
    panel = desk.view.chain
    desk.go_to(panel, "switch hazmat")
    desk.press("Space")
    assert panel.rect().contains(panel.place_of(panel.current()))


def test_one_key_closes_a_gap(open_desk):
    desk = open_desk("sh")
    desk.type("waldbrand, menschen in gefahr")
    assert "Achtung" in desk.shown
    assert desk.chain.count("NEF") == 0
    desk.press("F6")
    assert desk.chain.count("NEF") == 1


def test_modules_and_vehicles_are_added_and_removed(desk):
    desk.type("keller brennt")
    for wanted in ("modul rw", "dlk"):
        desk.press("Ctrl+M")
        desk.type(wanted)
        desk.press("Return")
    assert (desk.chain.count("RW"), desk.chain.count("DLK")) == (1, 2)
    desk.press("F4")
    desk.go_to(desk.view.chain, "added 0")
    desk.press("Del")
    assert (desk.chain.count("RW"), desk.chain.count("DLK")) == (0, 2)
    desk.press("Shift+F6")
    assert desk.chain.added == ()


def test_the_picker_takes_nothing_when_nothing_is_found(desk):
    desk.type("keller brennt")
    desk.press("Ctrl+M")
    desk.type("xqzvw")
    desk.press("Return")
    assert desk.dialog is not None
    desk.press("Esc")
    assert desk.view.call.added == ()


def test_the_level_goes_up_and_down_within_the_catalog(desk):
    desk.type("keller brennt")
    desk.press("Ctrl+Up")
    assert desk.chain.code == "F3"
    desk.press("Ctrl+Up", "Ctrl+Up")
    assert desk.chain.code == "F4"
    assert "keine Stufe" in desk.status
    desk.press(*["Ctrl+Down"] * 3)
    assert desk.chain.code == "F2"


def test_after_the_alarm_only_the_difference_is_additional(desk):
    desk.type("keller brennt")
    desk.press("F8")
    desk.type(", zwei noch drin")
    assert additional(desk) == {"LF": 1}
    desk.press("F8")
    assert additional(desk) == {}


def test_what_has_gone_out_stays_out_after_a_smaller_keyword(desk):
    desk.type("keller brennt, zwei noch drin")
    desk.press("F8")
    desk.view.do.choose("F2 Keller")
    desk.press("F8", "Ctrl+R")
    assert additional(desk) == {}


def test_the_alarm_text_carries_warnings_and_status(open_desk):
    desk = open_desk("enz")
    desk.type("keller brennt, 12 verletzte")
    desk.press("F5")
    assert "ACHTUNG: 12 verletzt" in QApplication.clipboard().text()
    desk.session.select_catalog("by")
    desk.press("Ctrl+Shift+C")
    assert "Überholter Entwurf" in QApplication.clipboard().text()


def test_why_gives_reasons_and_keeps_markup_as_text(desk):
    desk.type("zwei <b> noch drin, keller brennt")
    desk.press("F7")
    text = desk.dialog.page.toPlainText()
    assert "Regel für F3 Keller" in text
    assert "DLK: Drehleiter" in text
    assert "<b>" in text
    desk.press("Esc")


@pytest.mark.parametrize("key", ["F5", "F7", "F8", "F9", "Ctrl+M", "Ctrl+Up"])
def test_a_command_without_a_chain_says_why(desk, key):
    desk.press(key)
    assert "noch kein Stichwort" in desk.status
    assert desk.dialog is None


def test_a_line_feed_in_drawn_text_begins_a_line(qapp):
    sheet = Sheet(qapp.font(), 600)
    assert sheet.text(0, 0, "Zeile 6\nZeile 7") >= 2 * sheet.em - 2
