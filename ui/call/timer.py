"""How long the call has taken, with marks at 60 and 90 seconds."""

from collections.abc import Callable
from datetime import datetime

from PySide6.QtCore import QRect, Qt, QTimer

from ui.call.canvas import Canvas
from ui.call.sheet import Sheet

MARKS = (60, 90)
_SCALE = 100  # seconds that the bar spans


class CallTimer(Canvas):
    def __init__(self, now: Callable[[], datetime]) -> None:
        super().__init__("Gesprächsdauer", most_lines=2)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.started: datetime | None = None
        self.stopped: datetime | None = None
        self._now = now
        self._seconds = 0
        self._ticker = QTimer(self, interval=250)
        self._ticker.timeout.connect(self.tick)
        self.tick()

    def set_times(self, started: datetime | None, stopped: datetime | None = None) -> None:
        if (started, stopped) != (self.started, self.stopped):
            self.started, self.stopped = started, stopped
            if started and not stopped:
                self._ticker.start()
            else:
                self._ticker.stop()
            self.tick()

    def tick(self) -> None:
        elapsed = ((self.stopped or self._now()) - self.started).total_seconds() if self.started else 0
        self._seconds = max(int(elapsed), 0)
        if self.refresh(self._seconds, self.started, self.stopped):
            self.setAccessibleDescription(" ".join(self._texts()).strip())

    def compose(self, sheet: Sheet) -> None:
        (time, note), passed = self._texts(), sum(self._seconds >= mark for mark in MARKS)
        tone, face = ("accent", "warning", "danger")[passed], sheet.face("unit")
        right = sheet.width - face.width(time)
        sheet.line(right, 0, time, "unit", tone if passed else "text" if self.started else "muted")
        right -= 2 * sheet.gap
        width, noted = 4 * sheet.em, sheet.face("caption").width(note)
        if right - width >= noted + 2 * sheet.gap * bool(note):  # In a narrow pane the bar gives way.
            self._draw_track(sheet, QRect(right - width, face.height // 2 - 2, width, 4), tone)
            right -= width + 2 * sheet.gap
        left = right - noted
        sheet.line(max(left, 0), (face.height - sheet.face("caption").height) // 2, note, "caption", tone)
        sheet.y = face.height

    def _draw_track(self, sheet: Sheet, track: QRect, tone: str) -> None:
        sheet.fill(track, "window")
        sheet.fill(track.adjusted(0, 0, -track.width() * max(_SCALE - self._seconds, 0) // _SCALE, 0), tone)
        for mark in MARKS:
            sheet.fill(QRect(track.left() + track.width() * mark // _SCALE, track.top() - 3, 1, 10), "muted")

    def _texts(self) -> tuple[str, str]:
        minutes, seconds = divmod(self._seconds, 60)
        passed = [mark for mark in MARKS if self._seconds >= mark]
        note = "bis Alarm" if self.stopped else f"{'!' * len(passed)} über {passed[-1]} s" if passed else ""
        return f"{minutes}:{seconds:02}" if minutes < 100 else "99:59+", note
