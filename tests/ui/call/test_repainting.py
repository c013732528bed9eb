"""Only what has changed is painted or marked anew. It must look as if all had been."""

from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from ui.call.canvas import Canvas
from ui.call.sheet import Sheet


def stale(desk):
    QApplication.processEvents()
    QApplication.processEvents()
    window, plain = desk.view.window(), QImage.Format.Format_RGB32
    screen = window.screen().grabWindow(window.winId()).toImage().convertToFormat(plain)
    fresh = window.grab().toImage().convertToFormat(plain)
    places = {
        one.accessibleName(): one.rect().translated(one.mapTo(window, QPoint()))
        for one in desk.view.findChildren(Canvas)
        if one.isVisible()
    }
    return [name for name, place in places.items() if screen.copy(place) != fresh.copy(place)]


def test_no_old_row_stays_on_the_screen(desk):
    for letter in "Pkw brennt, Öl läuft aus, zwei eingeklemmt":
        desk.type(letter)
        assert stale(desk) == []
    for key in ("Down", "Down", "Backspace", "Return", "Down", "Down", "1", "Down", "Escape", "Backspace"):
        desk.press(key)
        assert stale(desk) == [], key


def test_a_page_that_is_kept_is_the_page_that_would_be_made(desk):
    canvases = desk.view.findChildren(Canvas)
    for letter in "Da qualmt was hinter der Halle am Auto, mein Mann ist umgekippt und bewusstlos":
        desk.type(letter)
        for canvas in canvases:
            canvas.compose(fresh := Sheet(canvas.font(), canvas.sheet.width))
            assert fresh.strokes == canvas.sheet.strokes, (canvas.accessibleName(), desk.view.call.report)


def test_marks_follow_edits_before_in_and_after_them(desk):
    def marked():
        return sorted(one.cursor.selectedText() for one in desk.view.report.extraSelections())

    desk.type("Keller brennt xq")
    assert marked() == ["Keller", "brennt"]
    desk.press("Ctrl+Home")
    desk.type("xq ")
    assert marked() == ["Keller", "brennt"]
    QApplication.clipboard().setText("xq Keller brennt xq")
    desk.press("Ctrl+A", "Ctrl+V")
    assert marked() == ["Keller", "brennt"]
    desk.press("Ctrl+A", "Delete")
    assert marked() == []
