"""Long work in a thread, with a progress dialog that can cancel it."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from threading import Event
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from core.progress import Progress
from ui.shell.widgets import label

Result = TypeVar("Result")
_QUIET_SECONDS = 0.2


class _Cancelled(Exception):
    pass


def run_to_the_end(parent: QWidget, text: str, work: Callable[[], Result]) -> Result:
    """For a write, which cannot be taken back half-way: the dialog offers no Abbrechen."""
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work)
        _show_progress(parent, text, future, [0, 0], None)
    return future.result()


def run_with_progress(parent: QWidget, text: str, work: Callable[[Progress], Result]) -> Result | None:
    """The result of `work`, or None if it was cancelled. Its errors are raised here.

    `work` must touch neither widgets nor the session's store. Cancelling makes its next progress call raise.
    """
    cancelled, state = Event(), [0, 0]

    def progress(done: int, total: int) -> None:
        if cancelled.is_set():
            raise _Cancelled
        state[:] = done, total

    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work, progress)
        _show_progress(parent, text, future, state, cancelled)
    return None if cancelled.is_set() else future.result()


def _show_progress(
    parent: QWidget, text: str, future: Future[Result], state: list[int], cancelled: Event | None
) -> None:
    if wait([future], _QUIET_SECONDS).not_done:
        dialog = QProgressDialog(parent)
        dialog.setLabel(label(text))
        dialog.setWindowTitle("Meldebild")
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        dialog.setAutoReset(False)
        if cancelled:
            dialog.canceled.connect(cancelled.set)
        else:
            dialog.setCancelButton(None)
        loop = QEventLoop()

        def refresh() -> None:
            dialog.setMaximum(state[1])
            dialog.setValue(min(state[0], state[1]))
            if future.done():
                loop.quit()

        timer = QTimer(dialog, interval=50)
        timer.timeout.connect(refresh)
        timer.start()
        dialog.show()
        loop.exec()
        timer.stop()
        dialog.hide()
        dialog.deleteLater()
