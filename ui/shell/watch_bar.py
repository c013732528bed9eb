"""Status 0 and what is overdue, beside the tabs of every workspace, with their sound."""

from datetime import datetime, timedelta
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QSizePolicy

from core.store import StoreError
from ui.shell.session import Session
from ui.shell.theme import colours, scaled_font
from ui.shell.widgets import literal, tooltip

if TYPE_CHECKING:
    from core.incidents.overdue import Watch
    from ui.shell.sound import Sound

_MUTED = "watch.muted"
_TICK_MS, _AFTER_CHANGE_MS = 5000, 100
_REPEATED, _PAUSE = timedelta(seconds=30), timedelta(seconds=3)
_TOLD = 12


class WatchBar(QAbstractButton):
    """It fills room that is free anyway, so that a warning moves nothing."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._watch: Watch | None = None
        self._sounded: datetime | None = None
        self._unheard = False
        self._voice: Sound | None = None
        self._said = self._since = ""
        self.muted: bool = session.setting(_MUTED, False)
        self.setAccessibleName("Status 0 und Überfälliges")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.look)
        self.clicked.connect(self.go_to_next)
        for signal in (session.store_changed, session.seat_changed, session.stepped):
            signal.connect(self._look_soon)

    def look(self) -> None:
        """The first call comes after the window is painted, and starts the rounds."""
        from core.incidents import overdue

        session = self._session
        if session.closed:
            return
        self._timer.start(_TICK_MS)
        try:
            watch = session.read_shared(lambda store: overdue.watch(store, session.now()))
        except StoreError:  # What was shown stays, and the banner names the trouble.
            return
        before, self._watch = self._watch or overdue.Watch(), watch
        if watch != before:
            self._unheard = (self._unheard or watch.has_news(before)) and watch != overdue.Watch()
            self._show()
            session.show_overdue(watch.marks)
        self._sound(watch)

    def go_to_next(self) -> None:
        """To the board for a status 0, else from one overdue incident to the next."""
        watch = self._watch
        if watch and (watch.calling or watch.marks):
            answering = self._session.workspace("dispatch").board.line.hasFocus()
            space = self._session.show_workspace("dispatch")
            if watch.calling and not (answering and watch.marks):
                space.board.begin_answer(watch.calling[0])
            else:
                space.show_next_of(list(dict.fromkeys(mark.ref for mark in watch.marks)))
        else:
            self._session.notify("Nichts ist überfällig.")

    def toggle_sound(self) -> None:
        self.muted = not self.muted
        self._session.remember(_MUTED, self.muted)
        self._session.notify(f"Der Warnton ist an diesem Platz {'aus' if self.muted else 'an'}.")
        self._show()
        if not self.muted:
            self._beep()

    def set_limits(self) -> None:
        from ui.shell.seat_dialogs import LimitsDialog

        LimitsDialog(self.window(), self._session).open()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, watch = colours(), self._watch
        rect = self.rect().adjusted(6, 2, -6, -2)
        ink = theme.muted
        with QPainter(self) as painter:
            if watch and (watch.calling or watch.marks):
                ink = theme.surface if watch.grave else theme.warning
                painter.fillRect(rect, QColor(theme.danger if watch.grave else theme.warning_surface))
            painter.setFont(scaled_font(0.95, bold=True))
            painter.setPen(QColor(ink))
            rect.adjust(6, 0, -6, 0)
            if self.muted:
                painter.drawText(rect, Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, "Ton aus")
                rect.adjust(0, 0, -painter.fontMetrics().horizontalAdvance("Ton aus  "), 0)
            painter.drawText(
                rect, Qt.AlignmentFlag.AlignVCenter, self.fitted(painter.fontMetrics(), rect.width())
            )

    def fitted(self, metrics: QFontMetrics, room: int) -> str:
        """The names of units give way, and the time stays as long as there is room for what it is about."""
        if room < 4 * metrics.horizontalAdvance(self._since):
            return metrics.elidedText(self._said, Qt.TextElideMode.ElideRight, room)
        room -= metrics.horizontalAdvance(self._since)
        return (
            metrics.elidedText(self._said.removesuffix(self._since), Qt.TextElideMode.ElideRight, room)
            + self._since
        )

    def _look_soon(self) -> None:
        if not self._timer.isActive() or self._timer.remainingTime() > _AFTER_CHANGE_MS:
            self._timer.start(_AFTER_CHANGE_MS)

    def _show(self) -> None:
        from core.fleet.model import number_text

        calling, marks = (self._watch.calling, self._watch.marks) if self._watch else ((), ())
        lines = [f"Nr. {number_text(mark.number)}: {mark.text}" for mark in marks[:_TOLD]]
        parts = [f"Status 0: {calling[0]}" + f" +{len(calling) - 1}" * (len(calling) > 1)] if calling else []
        parts += [f"{len({mark.ref for mark in marks})} überfällig", lines[0]] if marks else []
        mark = self._session.mark and f"{self._session.mark}: "
        self._said = f"⚠ {mark}" * bool(parts) + " · ".join(parts)
        self._since = marks[0].since_text if marks else ""
        self.setText(literal(self._said))
        self.setToolTip(tooltip("\n".join([*(f"Status 0: {name}" for name in calling), *lines])))
        self.update()

    def _sound(self, watch: "Watch") -> None:
        """Once for what is new; again and again while a status 0 or a life in danger waits."""
        now = self._session.now()
        quiet = abs(now - self._sounded) if self._sounded else _REPEATED
        if (self._unheard and quiet >= _PAUSE) or (watch.grave and quiet >= _REPEATED):
            self._unheard, self._sounded = False, now
            QApplication.alert(self.window())
            if not self.muted:
                self._beep()

    def _beep(self) -> None:
        """The system's bell is switched off on many desktops, so it only stands in."""
        if self._voice is None:
            from ui.shell.sound import Sound

            self._voice = Sound(self)
            self._voice.failed.connect(QApplication.beep)
        self._voice.alert()
