"""The pane of a drill in which the trainee talks to the caller and writes the address down."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit

from core.training.caller.questions import MAX_QUESTION
from core.training.caller.state import PANIC, UPSET, CallState, Line
from ui.call import controls
from ui.call.bar import Bar
from ui.call.sheet import Sheet
from ui.call.timer import CallTimer
from ui.shell import widgets
from ui.shell.session import Session
from ui.training.address_line import AddressLine
from ui.training.caller_voice import CallerVoice
from ui.training.commands import Do
from ui.training.page import Drawing, pane
from ui.training.transcript import Transcript


class CallerPane:
    def __init__(self, session: Session, voice: CallerVoice) -> None:
        self._hint, self._voice = "", voice
        self._lines: tuple[Line, ...] = ()
        self.transcript = Transcript("Gespräch", live=True)
        self.address = AddressLine(session)
        self.question = QLineEdit(maxLength=MAX_QUESTION)
        self.question.setPlaceholderText(f"Fragen, anweisen, beruhigen ({Do.TYPE_QUESTION.keys_text})")
        self.question.setAccessibleName("Zum Anrufer sprechen")
        self.mood, self.understood = widgets.label(size=0.86, bold=True), widgets.label(size=0.86, wrap=True)
        self.hint = Drawing("Tipp", self._draw_hint, most_lines=8)
        self.timer, self.buttons = CallTimer(session.now), Bar("Befehle zum Gespräch")
        parts = (
            self.address,
            self.transcript,
            self.hint,
            self.mood,
            self.understood,
            self.question,
            self.buttons,
        )
        self.widget = pane("Anruf", *parts)
        self.widget.header.addWidget(self.timer, 20)

    def show_call(self, state: CallState) -> None:
        """A hint and the note on the last line stay until something is said or entered."""
        if state.lines != self._lines:
            self._lines = state.lines
            self.show_hint("")
            self.show_understood("")
        mood = "in Panik" if state.stress >= PANIC else "aufgeregt" * (state.stress >= UPSET)
        self.mood.setText(f"Anrufer: {mood}")
        self.mood.setVisible(bool(mood) and not state.briefed)
        lines = [line for line in state.lines if line.who != "entry"]
        if self._voice.hides_text:
            heard = f"(gesprochen; {Do.REPEAT_LINE.keys_text} wiederholt)"
            lines = [
                replace(line, text=heard) if line.who in ("caller", "officer") else line for line in lines
            ]
        self.transcript.show_lines(lines)

    def show_hint(self, hint: str) -> None:
        self._hint = hint
        self.hint.redraw(hint)

    def show_understood(self, note: str) -> None:
        self.understood.setText(note)
        self.understood.setVisible(bool(note))

    def _draw_hint(self, sheet: Sheet) -> None:
        if self._hint:
            controls.callout(sheet, self._hint, "good")
