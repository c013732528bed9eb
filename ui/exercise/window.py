"""The window of an exercise. The real one stays open behind it, with its own session."""

from contextlib import suppress

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from core.errors import UserError
from core.exercise import control, events
from core.exercise.review import span
from core.incidents.times import clock
from ui.dispatch.workspace import DispatchWorkspace
from ui.exercise.calls import TAKE, CallsWorkspace
from ui.exercise.debrief import DebriefWorkspace
from ui.exercise.marks import REAL, Band, Marker, use_own_dialogs
from ui.exercise.session import ExerciseSession
from ui.exercise.space import CLOCK, END, SKIP
from ui.exercise.trainer import TrainerWorkspace
from ui.maps.link import map_link
from ui.shell import widgets
from ui.shell.commands import Acts, Command
from ui.shell.frame import HELP, TALK, WATCH, Frame, tab_commands
from ui.shell.pin import gate_of
from ui.shell.window import MainWindow
from ui.shell.workspace import Workspace

_TICK_MS = 500
_TABS = {"call": "Anrufe", "dispatch": "Einsätze", "trainer": "Übungsleitung", "debrief": "Nachbesprechung"}
_CLASSES = (CallsWorkspace, DispatchWorkspace, TrainerWorkspace, DebriefWorkspace)
_CLOSE = Command("Fenster schließen", "Ctrl+Q")
_MENUS = {
    "&Übung": (REAL, TAKE, CLOCK, SKIP, END, TALK, _CLOSE),
    "Ansich&t": (*tab_commands(_TABS), *WATCH),
    "&Hilfe": (HELP,),
}


class ExerciseWindow(Frame):
    TABS, MENUS, HELP_TOPIC = _TABS, _MENUS, "Schichtübung"
    session: ExerciseSession

    def __init__(self, session: ExerciseSession, real: MainWindow, leads: bool) -> None:
        """Whoever `leads` has given the PIN, and is not asked again in this window."""
        super().__init__(session, real.data_folder)
        self._real, self._leads, self._name = real, leads, "call"
        self._is_alone = bool(session.shift.setup.alone)
        self._heard, self._ringing, self._ended = len(session.shift.radio), set[int](), session.shift.ended
        session.admits = self._admits
        self.setWindowTitle(f"{session.mark} – {session.shift.setup.title} – Meldebild")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.band, self.phone = Band(session.mark), widgets.label(bold=True)
        self._column.insertWidget(0, self.band)
        self._top.addWidget(self.phone)
        self.marker = Marker(self, session, self.to_real_call)
        self.watch_bar.muted, self._silenced = real.watch_bar.muted, False  # for a real call
        self.resize(real.size())
        ticker = QTimer(self, interval=_TICK_MS)
        ticker.timeout.connect(self.tick)
        ticker.start()
        session.shift_changed.connect(self.tick)
        real.session.appearance_changed.connect(self._restyle)
        sees_all = self._is_alone or leads
        self.show_workspace("debrief" if self._ended and sees_all else "trainer" if leads else "call")
        self.tick()

    def acts(self) -> Acts:
        return {
            **super().acts(),
            REAL: self.to_real_call,
            TAKE: self.take_call,
            CLOCK: self.toggle_clock,
            SKIP: self.skip,
            END: self.end,
            _CLOSE: self.close,
        }

    def workspace_class(self, name: str) -> type[Workspace]:
        return _CLASSES[list(_TABS).index(name)]

    def show_workspace(self, name: str) -> Workspace:
        """Both of the trainer's pages show solutions. Who has practised alone may see the debrief."""
        is_guarded = name == "trainer" or (name == "debrief" and not (self._is_alone and self._ended))
        if not is_guarded or self._admits(self):
            self._name = name
        return super().show_workspace(self._name)

    def bring_up(self) -> None:
        _raise(self)

    def to_real_call(self) -> None:
        """A dialog that would bar the real window is cancelled. An exercise of one person waits."""
        for window in list(self.marker.others()):
            if isinstance(window, QDialog) and window.isModal():
                window.reject()
        if self._is_alone:
            control.pause(self.session.seat)
        if isinstance(calls := self._workspaces.get("call"), CallsWorkspace):
            calls.fall_silent()
        self._silenced, self.watch_bar.muted = self._silenced or not self.watch_bar.muted, True
        self._real.show_workspace("call")
        _raise(self._real)
        self._real.session.notify("Das ist der echte Notruf. Strg+5 führt zurück zur Übung.")

    def take_call(self) -> None:
        self.session.show_workspace("call").take()

    def toggle_clock(self) -> None:
        if self._may_direct():
            (control.pause if self.session.shift.wall else control.run)(self.session.seat)

    def skip(self) -> None:
        if self._may_direct():
            control.skip(self.session.seat)

    def end(self) -> None:
        control.unended(self.session.seat)
        question = "Die Übung endet an allen Plätzen und lässt sich nicht fortsetzen."
        if self._may_direct() and widgets.confirm(self, question, "&Beenden"):
            control.end(self.session.seat)

    def tick(self) -> None:
        session = self.session
        if session.closed:
            return
        shift, now = session.shift, session.now()
        alarm = self._real.watch_bar.text().replace("&&", "&")
        self.band.show_alarm(alarm)
        self.marker.mark(alarm)
        radio = f" · Funk, {events.radio_line(shift.radio[-1])}" if shift.radio and not shift.ended else ""
        self.band.state.setText(f"{shift.setup.title} · Übungszeit {clock(now)} · {self._state()}{radio}")
        ringing, own = shift.ringing(now), None if shift.ended else shift.call_of(session.seat.id)
        parts = [f"Anruf {own.number} in der Leitung"] if own else []
        if ringing:
            waited = span(shift.waited(ringing[0], now))
            parts.append(f"☎ {len(ringing)} wartend, seit {waited}" + f" ({TAKE.hint})" * (not own))
        # A real warning takes the band, and must not hide why nothing happens.
        parts += ["‖ angehalten"] * bool(alarm and not (shift.wall or shift.ended))
        self.phone.setText(" · ".join(parts))
        if {call.number for call in ringing} - self._ringing and not self.watch_bar.muted:
            QApplication.beep()
        self._ringing = {call.number for call in ringing}
        if len(shift.radio) > self._heard:
            self._heard = len(shift.radio)
            session.notify(f"Funk, {events.radio_line(shift.radio[-1])}")
        if shift.ended and not self._ended:
            self._ended = True
            self._wind_up()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and self._silenced:
            self._silenced = self.watch_bar.muted = False
            self.watch_bar.update()

    def closeEvent(self, event: QCloseEvent) -> None:
        """Nothing is lost, so nothing is asked. A room goes on without this seat."""
        session = self.session
        for workspace in self._workspaces.values():
            with suppress(UserError):
                workspace.may_close()
        if self._is_alone:
            control.pause(session.seat)
        if map_window := map_link(session).window:
            map_window.close()
        session.close()
        use_own_dialogs(False)
        self._real.exercise = None
        event.accept()

    def _admits(self, parent: QWidget) -> bool:
        return self._leads or gate_of(self._real.session).admits(parent)

    def _may_direct(self) -> bool:
        return self._is_alone or self._admits(self)

    def _state(self) -> str:
        shift, now = self.session.shift, self.session.now()
        keys = self._is_alone or self._leads
        if shift.ended:
            return "beendet"
        if not shift.wall:
            state = "‖ angehalten" if shift.begun else "noch nicht gestartet"
            return state + f", {CLOCK.hint} {'setzt fort' if shift.begun else 'startet'}" * keys
        is_done = all(call.hung_up for call in shift.calls.values())
        hint = f"alle Anrufe erledigt, {END.hint} beendet" if is_done else f"{CLOCK.hint} hält an"
        return f"läuft seit {span(shift.seconds(now))}" + f", {hint}" * keys

    def _wind_up(self) -> None:
        if self._is_alone or self._leads:
            self.show_workspace("debrief")
        self.session.notify(control.OVER)

    def _restyle(self) -> None:
        widgets.rescale_labels(self)
        self.session.appearance_changed.emit()


def _raise(window: Frame) -> None:
    window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
    window.show()
    window.raise_()
    window.activateWindow()
