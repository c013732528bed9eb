"""Starts the window."""

import gc
import os
import signal
import sys
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QLibraryInfo, QLocale, QTimer, QTranslator
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from core import paths
from core.errors import UserError
from ui.shell.errors import ErrorHandler
from ui.shell.session import Session
from ui.shell.widgets import show_message
from ui.shell.window import MainWindow

_WARM_UP_MS = 300


def speak_german(app: QApplication) -> None:
    """Qt's own buttons, dialogs and key names too."""
    QLocale.setDefault(QLocale(QLocale.Language.German, QLocale.Country.Germany))
    translator = QTranslator(app)
    if translator.load("qtbase_de", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
        app.installTranslator(translator)


def run(
    folder: Path, exit_when_ready: bool = False, server: str | None = None, seat: str | None = None
) -> int:
    if sys.platform == "linux" and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    ):
        raise UserError(
            "Es gibt keinen Bildschirm (DISPLAY ist nicht gesetzt). Befehle nennt meldebild --help."
        )
    app = QApplication(["meldebild", "-style", "fusion"])  # The system's style would ignore the palette.
    app.setApplicationName("Meldebild")
    app.setWindowIcon(QIcon(str(paths.RESOURCES / "icon.png")))
    speak_german(app)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        session = Session(folder, server=server, seat=seat)
        window = MainWindow(session)
    except UserError as error:
        # Someone who started the program by a click sees no console.
        if not exit_when_ready and app.platformName() != "offscreen":
            sys.stderr.write(f"{error}\n")
            show_message(None, str(error), warning=True)
            return 2
        raise
    window.appear()
    # What exists now lives as long as the program, so no collection needs to look at it again.
    gc.freeze()
    gc.enable()
    if exit_when_ready:
        return _answer_once(app, session, window)
    sys.excepthook = ErrorHandler(session)
    QTimer.singleShot(0, window.welcome)
    # Needed for the first typo. Loading it while the window is idle spares that key press the wait.
    QTimer.singleShot(_WARM_UP_MS, lambda: import_module("rapidfuzz.process"))
    code = app.exec()
    session.close()
    return code


def _answer_once(app: QApplication, session: Session, window: MainWindow) -> int:
    """The start-up measurement. It leaves without closing the window, so that the example is not saved."""
    call = session.workspace("call")
    call.show_example()
    app.processEvents()
    window.repaint()
    window.safekeeping.stop()
    return 0 if call.view.assessment and call.view.assessment.chain else 1
