"""Types into the real window of the checkout that it is started in, and prints the times as JSON.

It uses nothing that the release of format 1 lacks, so the same file measures that too.
"""

import json
import sys
import time
from pathlib import Path

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QWidget

_LONGEST = 2000
_TYPED_AT_THE_END = 150


def press(app: QApplication, field: QWidget, text: str) -> float:
    """Milliseconds until it is painted."""
    started = time.perf_counter()
    event = QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_unknown, Qt.KeyboardModifier.NoModifier, text)
    app.sendEvent(field, event)
    # Once for layouts, and once for the painting that they ask for.
    app.processEvents()
    app.processEvents()
    return (time.perf_counter() - started) * 1000


def main() -> None:
    sys.path.insert(0, str(Path.cwd()))
    from core import paths
    from ui.shell.session import Session
    from ui.shell.window import MainWindow

    usual, hard = json.load(sys.stdin)
    app, session = QApplication([]), Session(paths.data_dir())
    window = MainWindow(session)
    window.resize(1366, 768)
    window.show()
    call = session.show_workspace("call")
    times: dict[str, list[float]] = {"usual": [], "long": []}
    for number, report in enumerate(usual):
        session.select_catalog(("sh", "by", "enz", "he", "rlp")[number * 5 // len(usual)])
        call.next_call()
        app.processEvents()
        times["usual"] += [press(app, call.view.report, char) for char in report]
    for start in range(0, len(hard), 10):
        text = " ".join(hard[start : start + 10])[:_LONGEST]
        call.next_call()
        press(app, call.view.report, text[:-_TYPED_AT_THE_END])
        times["long"] += [press(app, call.view.report, char) for char in text[-_TYPED_AT_THE_END:]]
    call.next_call()
    window.close()
    json.dump(times, sys.stdout)


if __name__ == "__main__":
    main()
