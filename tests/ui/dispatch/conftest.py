import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog


class Keyboard:
    """Keys go to whatever has the focus, as a user's do."""

    def __init__(self, window):
        self.window = window
        self.patient = True  # It lets each key's step reach the store before the next.

    def focus(self):
        QApplication.processEvents()
        dialogs = [dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()]
        top = dialogs[-1] if dialogs else self.window
        if not top.isActiveWindow():  # There is no window manager to do it.
            top.activateWindow()
            QTest.qWaitForWindowActive(top)
        return top.focusWidget() or top

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(self.focus(), combination.key(), combination.keyboardModifiers())
            if self.patient:
                self.window.session.settle()
        self.focus()

    def type(self, text, *then):
        for char in text:
            event = QKeyEvent(QKeyEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, char)
            QApplication.sendEvent(self.focus(), event)
        self.press(*then)

    def select(self, number):
        self.press("Alt+N")
        self.type(str(number), "Return", "Alt+O")

    def answer_next_box(self, button):
        """Returns a list that gets the box's text."""
        seen = []

        def answer():
            box = QApplication.activeModalWidget()
            seen.append(box.text())
            next(one for one in box.buttons() if button in one.text()).click()

        timer = QTimer(self.window, interval=10)
        timer.timeout.connect(lambda: QApplication.activeModalWidget() and (timer.stop(), answer()))
        timer.start()
        return seen


@pytest.fixture
def keyboard():
    return Keyboard


@pytest.fixture
def keys(window, session):
    session.select_catalog("he")
    return Keyboard(window)


@pytest.fixture
def space(keys, window, session):
    """The workspace, with the demo district and its map put away."""
    session.remember("dispatch.map", False)
    keys.press("Ctrl+2", "Ctrl+Shift+L")
    return window.workspace("dispatch")
