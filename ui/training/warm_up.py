"""Gets the simulated caller ready while the window has nothing else to do."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from core.training.caller.conversation import preparing

_SLICE_SECONDS = 0.004


class WarmUp(QTimer):
    """It stops while its page is hidden, so that it takes nothing from a real call."""

    def __init__(self, page: QWidget) -> None:
        super().__init__(page, interval=0)
        self._page, self._steps = page, preparing()
        self.timeout.connect(self._work)

    def _work(self) -> None:
        until = time.perf_counter() + _SLICE_SECONDS
        for _ in self._steps if self._page.isVisible() else ():
            if time.perf_counter() > until:
                return
        self.stop()
