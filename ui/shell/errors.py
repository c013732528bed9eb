"""Errors that escape a slot: a UserError is shown; anything else is logged and shown."""

import sys
import traceback
from contextlib import suppress
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication

from core.errors import UserError
from core.store import StoreDamaged
from core.version import __version__
from ui.shell.session import Session
from ui.shell.widgets import show_message

LOG_NAME = "fehler.log"
_MAX_LOG_BYTES = 1_000_000


class ErrorHandler:
    """An instance serves as `sys.excepthook`."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._showing = False

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, UserError):
            if isinstance(error, StoreDamaged) and error.path == self._session.local.path:
                self._session.report_problem(error)
            self._show(str(error))
            return
        log = self._session.local.folder / LOG_NAME
        where = f"Einzelheiten stehen in {log}." if self._log(log, kind, trace) else ""
        if not self._showing:
            self._show(
                f"Unerwarteter Fehler ({kind.__name__}). Prüfen Sie die letzte Eingabe. {where}",
                failed=True,
            )

    def _log(self, log: Path, kind: type[BaseException], trace: TracebackType | None) -> bool:
        """The error's own message stays out, since it could quote a caller's details."""
        stack = "".join(traceback.format_tb(trace))
        entry = (
            f"{self._session.now():%Y-%m-%d %H:%M:%S %Z} Meldebild {__version__} {kind.__name__}\n{stack}\n"
        )
        sys.stderr.write(entry)
        with suppress(OSError):
            log.parent.mkdir(parents=True, exist_ok=True)
            if log.exists() and log.stat().st_size > _MAX_LOG_BYTES:
                log.replace(log.with_suffix(".alt.log"))
            with log.open("a", encoding="utf-8") as file:
                file.write(entry)
            return True
        return False

    def _show(self, text: str, failed: bool = False) -> None:
        # An error that repeats while painting must not pile up message boxes.
        showing, self._showing = self._showing, True
        try:
            if failed:
                self._session.failed.emit()
            show_message(QApplication.activeWindow(), text, warning=True)
        finally:
            self._showing = showing
