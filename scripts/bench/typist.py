"""Types into the real window of the checkout that it is started in, and prints the times as JSON.

Each line of its input names a catalog, what stands in the field and what is then typed.
It uses nothing that the release of format 1 lacks, so the same file measures that too.
"""

import json
import sys
import time
from pathlib import Path

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QWidget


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

    app, session = QApplication([]), Session(paths.data_dir())
    window = MainWindow(session)
    window.resize(1366, 768)
    window.show()
    call = session.show_workspace("call")
    chosen = ""
    for catalog, standing, typed in map(json.loads, sys.stdin):
        if catalog != chosen:
            session.select_catalog(chosen := catalog)
        call.next_call()
        app.processEvents()
        if standing:
            press(app, call.view.report, standing)
        print(json.dumps([press(app, call.view.report, char) for char in typed]), flush=True)
    call.next_call()
    window.close()


if __name__ == "__main__":
    main()
