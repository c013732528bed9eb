"""Records while Ctrl+Space is held, or from one tap to the next, and hands the text to the listener."""

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QElapsedTimer, QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QProgressBar, QWidget

from core.errors import UserError
from core.places.loading import gazetteer
from core.speech import audio
from core.speech.devices import Recording
from core.speech.listening import Utterance
from core.speech.names import names_in
from core.speech.transcript import Transcript
from core.store import StoreError
from ui.shell import widgets
from ui.shell.session import Session
from ui.shell.workspace import Listener

_MODIFIER, _KEY = Qt.KeyboardModifier.ControlModifier, Qt.Key.Key_Space
# A tap is counted in the window's ticks and not by the clock, so that a stall never turns it into a hold.
_TICK_MS, _TICKS_A_TAP = 100, 4
_TICKS_A_LOOK = 20  # for a piece of a long utterance that can be recognised already
_AFTER_RELEASE_MS = 150  # people let go on their last syllable
_LEVELS = 100


class PushToTalk(QWidget):
    """For the status bar: what the microphone and the recogniser are doing."""

    _recognised = Signal(object)  # from the worker

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.state = widgets.label(bold=True)
        self._level = QProgressBar(maximum=_LEVELS, textVisible=False)
        self._level.setMaximumWidth(80)
        self._level.setAccessibleName("Pegel des Mikrofons")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 12, 0)
        row.addWidget(self.state)
        row.addWidget(self._level)
        self._worker = ThreadPoolExecutor(1)
        self._running: tuple[Recording, Listener, Utterance] | None = None
        self._waiting: deque[Listener] = deque()  # for the recogniser, which takes them in turn
        self._is_held, self._ticks = False, 0
        self._since = QElapsedTimer()
        self._tick = QTimer(self, interval=_TICK_MS)
        self._tick.timeout.connect(self._watch)
        self._ending = QTimer(self, interval=_AFTER_RELEASE_MS, singleShot=True)
        self._ending.timeout.connect(self._recognise)
        self._recognised.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def begin(self, listener: Listener, model: Path) -> None:
        if self._running:
            self._ending.start()
            return
        listener.begun()
        recording = Recording()
        utterance = Utterance(model, self._names, recording.so_far)
        self._running = recording, listener, utterance
        self._worker.submit(utterance.prepare)
        self._is_held, self._ticks = True, 0
        self._since.start()
        self._tick.start()
        _application().installEventFilter(self)
        self._show_state()

    @property
    def is_past_a_tap(self) -> bool:
        return self._ticks >= _TICKS_A_TAP

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.ApplicationDeactivate:  # The key's release would go to another program.
            self._ending.start()
        if not isinstance(event, QKeyEvent):
            return False
        is_press, has_control = kind == QEvent.Type.KeyPress, bool(event.modifiers() & _MODIFIER)
        if event.key() == Qt.Key.Key_Escape:
            if is_press:
                self._stop()
                self._session.notify("Die Aufnahme ist verworfen.")
        elif event.key() == _KEY and is_press and self._ending.isActive():
            # A busy or remote screen reports a key that repeats as released and pressed again.
            self._ending.stop()
            self._is_held = True
        elif event.key() != _KEY or not (self._is_held or has_control):  # After a tap, typing goes on.
            return False
        elif kind == QEvent.Type.KeyRelease and self._is_held and not event.isAutoRepeat():
            self._is_held = False
            if self.is_past_a_tap:
                self._ending.start()
        elif is_press and not self._is_held:
            self._ending.start()
        event.accept()
        return True

    def _watch(self) -> None:
        if self._running:
            recording, _, utterance = self._running
            self._ticks += 1
            self._level.setValue(round(_LEVELS * recording.level()))
            seconds = self._since.elapsed() / 1000
            if seconds >= audio.MOST_SECONDS:
                self._recognise()
            elif seconds > audio.PIECE_SECONDS and self._ticks % _TICKS_A_LOOK == 0:
                self._worker.submit(utterance.follow)

    def _stop(self) -> None:
        assert self._running
        recording, self._running = self._running[0], None
        _application().removeEventFilter(self)
        self._tick.stop()
        self._ending.stop()
        self._show_state()
        recording.end()

    def _recognise(self) -> None:
        assert self._running
        _, listener, utterance = self._running
        self._waiting.append(listener)
        self._stop()
        listener.waiting(True)
        self._worker.submit(utterance.finish).add_done_callback(self._announce)

    def _announce(self, done: Future[Transcript]) -> None:
        with suppress(RuntimeError):  # The window has gone.
            self._recognised.emit(done)

    def _deliver(self, done: Future[Transcript]) -> None:
        listener = self._waiting.popleft()
        self._show_state()
        listener.waiting(any(other.name == listener.name for other in self._waiting))
        try:
            heard = done.result()
        except UserError as error:
            self._session.notify(str(error))
            return
        if not heard.text:
            self._session.notify("Es war nichts zu verstehen. Halten Sie Strg+Leertaste beim Sprechen.")
        elif not listener.take(heard):
            QApplication.clipboard().setText(heard.text)
            self._session.notify(
                f"Das Diktat passt hier nicht mehr und liegt in der Zwischenablage: {heard.text}"
            )

    def _names(self) -> tuple[str, ...]:
        try:
            with self._session.store.again() as store:
                return names_in(gazetteer(store))
        except StoreError:  # Dictation goes on without the street names.
            return ()

    def _show_state(self) -> None:
        if self._running:
            self.state.setText(f"● Aufnahme für {self._running[1].name} (Esc verwirft)")
        else:
            self.state.setText("Diktat wird erkannt …")
        self._level.setVisible(bool(self._running))
        self.setVisible(bool(self._running or self._waiting))


def _application() -> QObject:
    application = QApplication.instance()
    assert application
    return application
