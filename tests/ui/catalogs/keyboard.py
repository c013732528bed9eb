from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication


def press(*steps):
    """Keys go to whatever has the focus. A step in quotes is typed."""
    for step in steps:
        QApplication.processEvents()
        if step.startswith("'"):
            QTest.keyClicks(QApplication.focusWidget(), step.strip("'"))
        else:
            QTest.keySequence(QApplication.focusWidget(), QKeySequence(step))
    QApplication.processEvents()
