"""One step of a guidance in large type, with the ways on from it."""

from datetime import datetime
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QColor, QFocusEvent, QFontMetrics, QKeyEvent, QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from core.guidance import run as runs
from core.guidance.check import MAX_BRANCHES
from core.guidance.choice import Choice as Chosen
from core.guidance.run import BEATS_PER_MINUTE, Run
from ui.guidance.metronome import Metronome
from ui.guidance.parts import Choice, LargeText, Standing, key_button
from ui.guidance.shelf import book_of
from ui.shell.session import Session
from ui.shell.theme import colours, scaled_font
from ui.shell.widgets import label

_MUTED = "guidance.muted"
_LINES = 10  # of ordinary text: the height of the band
_ROWS = 3
_ON = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Right)
_BACK = (Qt.Key.Key_Backspace, Qt.Key.Key_Left)


class GuidancePane(QWidget):
    """It takes no letter, so that words meant for the report can never move the guidance on."""

    given = Signal(object)  # each Given
    moved = Signal()  # `run` is another one
    ended = Signal()
    other_wanted = Signal()
    unwanted_key = Signal(object)  # the QKeyEvent

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.run, self.book = Run(), book_of(session)
        self.is_open = False
        self._news = self._reminder = ""
        self.setAccessibleName("Anleitung")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.title, self.standing, self.alert = label(size=1.1, bold=True), Standing(), label(bold=True)
        self.say, self.note = LargeText(), label(wrap=True, size=0.95)
        self.metronome, self.elapsed, self.rate = Metronome(), label(size=1.4, bold=True), label(size=0.85)
        self.onward = Choice(self.advance)
        self.choices = [Choice(partial(self.advance, at)) for at in range(MAX_BRANCHES)]
        self._back = key_button("←  Zurück", self.back)
        self._relief = key_button("9  Wechsel", self.relieve)
        self._tone = key_button("", self.toggle_sound)
        self._beat, self._ways = QWidget(), QGridLayout()
        self._ticker = QTimer(self, interval=500)
        self._ticker.timeout.connect(self.tick)
        self._lay_out()
        self.metronome.mute(session.setting(_MUTED, False))
        self.metronome.sound.failed.connect(self.tick)
        session.appearance_changed.connect(self._restyle)

    def begin(self, chosen: Chosen) -> None:
        """The centre's latest wording counts from here on. An edit never changes a step while it is read."""
        self.book = book_of(self._session)
        earlier = runs.fitted(self.run, self.book)
        self._go(runs.opened(earlier, self.book, chosen.id, chosen.age, self._session.now()))

    def take_up(self, run: Run, is_open: bool) -> None:
        self.book = book_of(self._session)
        self.run = runs.fitted(run, self.book)
        self.is_open = is_open and bool(self.run.path)
        self._show()

    def advance(self, branch: int | None = None) -> None:
        self._go(runs.advanced(self.run, self.book, self._session.now(), branch))

    def back(self) -> None:
        self._go(runs.went_back(self.run))

    def relieve(self) -> None:
        if self.run.helper_since:
            self._go(runs.relieved(self.run, self.book, self._session.now()))

    def toggle_sound(self) -> None:
        """Where there was no sound, it tries again."""
        muted = not (self.metronome.is_muted or self.metronome.sound.is_silent)
        self.metronome.mute(muted)
        self._session.remember_soon(_MUTED, muted)
        self.tick()

    def end(self) -> None:
        self.is_open = False
        self._show()
        self.ended.emit()

    def show_news(self, news: str, reminder: str = "") -> None:
        if (news, reminder) != (self._news, self._reminder):
            self._news, self._reminder = news, reminder
            self.tick()

    def tick(self) -> None:
        now, metronome = self._session.now(), self.metronome
        self.elapsed.setText(_since(self.run.pressing_since, now))
        is_silent = metronome.sound.is_silent and not metronome.is_muted
        heard = "Ton aus" if metronome.is_muted else "kein Ton!" if is_silent else "mit Ton"
        self.rate.setText(f"{BEATS_PER_MINUTE}/min, {heard}" if metronome.is_running else "Takt ruht")
        self._tone.setText("0  Ton an" if metronome.is_muted or is_silent else "0  Ton aus")
        due = "9: Helfer wechseln" * self.run.relief_is_due(now)
        silent = "Kein Ton: laut vorzählen" * (is_silent and metronome.is_running)
        alert = due or self._news or self._reminder or silent
        self.alert.setText(f" ⚠ {alert} " if alert else "")
        self.alert.setVisible(bool(alert))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, text = event.key(), event.text()
        acts = {"9": self.relieve, "0": self.toggle_sound}
        acts |= {str(at + 1): partial(self.advance, at) for at in range(MAX_BRANCHES)}
        act = self.advance if key in _ON else self.back if key in _BACK else acts.get(text)
        act = self.end if key == Qt.Key.Key_Delete else act
        if key == Qt.Key.Key_F12 and event.modifiers() == Qt.KeyboardModifier.ShiftModifier:
            act = self.other_wanted.emit  # Only Notruf and drills have a command for it.
        if act is None or event.modifiers() & (
            Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
        ):
            self.unwanted_key.emit(event)
        elif not event.isAutoRepeat():  # A key held down would give steps that nobody has read.
            act()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme.accent), 2) if self.hasFocus() else QPen(QColor(theme.line), 1))
            painter.setBrush(QColor(theme.surface))
            painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 6, 6)

    def _go(self, run: Run) -> None:
        if run == self.run and self.is_open:
            return
        new, self.run, self.is_open = run.given[len(self.run.given) :], run, True
        self._show()
        for one in new:
            self.given.emit(one)
        self.moved.emit()

    def _show(self) -> None:
        self.metronome.run(self.is_open and self.run.step(self.book).beat)
        if not self.is_open:
            self._ticker.stop()
            return
        guidance, step = self.book[self.run.path[-1].guidance], self.run.step(self.book)
        self.title.setText(guidance.title)
        self.standing.show_text(guidance.standing)
        self.say.show_text(step.say)
        last = "" if step.targets else "Das war der letzte Schritt."
        self.note.setText(" ".join(filter(None, (step.note, last))))
        self.onward.offer("Enter", "Weiter" if step.next else "")
        self.onward.setMinimumWidth(self.onward.one_line_width())
        for at, choice in enumerate(self.choices):
            choice.offer(str(at + 1), step.branches[at].text if at < len(step.branches) else "")
        for column, share in enumerate((5, 5 * (len(step.branches) > _ROWS), 3 * bool(step.next))):
            self._ways.setColumnStretch(column, share)
        self._back.setEnabled(len(self.run.path) > 1)
        is_resuscitation = self.run.pressing_since is not None or guidance.id.startswith("cpr")
        for part in (self._beat, self._relief, self._tone):
            part.setVisible(is_resuscitation)
        self._relief.setEnabled(self.run.helper_since is not None)
        ways = [choice.accessibleName() for choice in (self.onward, *self.choices) if not choice.isHidden()]
        self.setAccessibleDescription("\n".join((guidance.title, step.say, *ways, guidance.standing)))
        self._ticker.start()
        self.tick()

    def _lay_out(self) -> None:
        for faint in (self.standing, self.note, self.rate):
            faint.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.alert.setAutoFillBackground(True)
        head = QHBoxLayout()
        head.addWidget(self.title)
        head.addWidget(self.standing, 1)
        head.addWidget(self.alert)
        other = key_button("Andere …", self.other_wanted.emit)
        other.setToolTip("Umschalt+F12")
        for part in (self._back, self._relief, self._tone, other, key_button("Entf  Schließen", self.end)):
            head.addWidget(part)
        beat = QVBoxLayout(self._beat)
        beat.setContentsMargins(0, 0, 0, 0)
        beat.setSpacing(0)
        for shown in (self.metronome, self.elapsed, self.rate):
            beat.addWidget(shown, 0, Qt.AlignmentFlag.AlignCenter)
        words, ways = QVBoxLayout(), self._ways
        words.addWidget(self.say, 1)
        words.addWidget(self.note)
        ways.setSpacing(3)
        for at, choice in enumerate(self.choices):
            ways.addWidget(choice, at % _ROWS, at // _ROWS)
        ways.addWidget(self.onward, 0, 2, _ROWS, 1)
        for row in range(_ROWS):
            ways.setRowStretch(row, 1)
        body = QHBoxLayout()
        body.addWidget(self._beat)
        body.addLayout(words, 6)
        body.addLayout(ways, 5)
        column = QVBoxLayout(self)
        column.setContentsMargins(12, 6, 8, 8)
        column.addLayout(head)
        column.addLayout(body, 1)
        self._restyle()

    def _restyle(self) -> None:
        line = QFontMetrics(scaled_font()).height()  # The widget's own font follows only later.
        self.standing.setMinimumWidth(5 * line)
        self.standing.setFont(scaled_font(0.9))
        self.setFixedHeight(_LINES * line)
        self.setMinimumWidth(1)  # Large text must not widen the window.
        self._beat.setFixedWidth(8 * line)
        _tint(self.alert, colours().warning, colours().warning_surface)
        self.say.show_text(self.say.text())


def _tint(text: QLabel, ink: str, surface: str) -> None:
    palette = text.palette()
    palette.setColor(QPalette.ColorRole.WindowText, QColor(ink))
    palette.setColor(QPalette.ColorRole.Window, QColor(surface))
    text.setPalette(palette)


def _since(start: datetime | None, now: datetime) -> str:
    minutes, seconds = divmod(max(int((now - start).total_seconds()), 0) if start else 0, 60)
    return f"{minutes}:{seconds:02}"
