"""The Abfrage pane: the open question and the answers so far."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent

from core.call.assessment import Assessment
from core.call.explanation import effects
from core.call.listing import answer_chip
from core.call.state import Call
from core.decision import vitals
from core.decision.table import table_of
from core.decision.wizard import Question, question_on
from core.situation.clauses import UNKNOWN
from ui.call import controls
from ui.call.canvas import ENTER, Canvas
from ui.call.controls import Pill
from ui.call.sheet import Sheet, Spot, Style

_ONE_WORD = timedelta(milliseconds=700)
_LONGEST_NUMBER = 3
_HINTS = {
    "aside": ("Alt+Ziffer antwortet", "Enter wechselt hierher"),
    "focused": ("Ziffer antwortet", "Buchstaben gehen in die Meldung"),
    "revising": ("Korrektur", "Esc lässt alles, wie es ist"),
}


class _DigitRun(NamedTuple):
    """Digits in quick succession. If a space follows, they were the "12" of "12 verletzt" and no answers."""

    before: Call
    digits: str
    at: datetime


class Wizard(Canvas):
    answered = Signal(object, str)  # the Question and the option's id
    withdrawn = Signal(str)
    caller_asked = Signal(object)
    number_meant = Signal(object, str)  # the Call before the digits, and what was typed
    pages_kept = 8

    def __init__(self, now: Callable[[], datetime]) -> None:
        super().__init__("Abfrage")
        self._now = now
        self._run: _DigitRun | None = None
        self.question: Question | None = None
        self.has_caller = False
        self._assessment: Assessment | None = None
        self._hints = True
        self._revising: str | None = None
        self._notes: dict[str, str] = {}

    def show_assessment(self, assessment: Assessment | None, hints: bool = True) -> None:
        if not (assessment and self._assessment and assessment.call is self._assessment.call):
            self._revising = None
        self._assessment, self._hints = assessment, hints
        self._show()

    def revise(self, fact: str | None) -> None:
        """Asks about one fact again, out of turn. None goes back to the open question."""
        self._revising = fact
        if fact:
            self.setFocus()
        self._show()

    def press(self, digit: int) -> None:
        """1 to 9 are the answers, and 0 is "Unbekannt"."""
        if self.question and digit < len(self.question.options):
            self.answered.emit(self.question, self.question.options[digit - 1].id)

    def compose(self, sheet: Sheet) -> None:
        assessment, question = self._assessment, self.question
        if assessment is None:
            return
        if question is None:
            sheet.paragraph("Keine weitere Frage", "question", "muted")
            done = "Keine Antwort würde Stichwort oder Kette noch ändern."
            sheet.paragraph(done if assessment.chain else "Wählen Sie ein Stichwort.", ink="muted")
        else:
            self._draw_question(sheet, question)
        if assessment.call.answers:
            sheet.heading("Bisher")
        controls.pills(
            sheet,
            (
                Pill(
                    f"answer {old.question}",
                    answer_chip(old),
                    partial(self.revise, old.question),
                    partial(self.withdrawn.emit, old.question),
                    "fact",
                    tip="Enter ändert die Antwort, Entf nimmt sie zurück.",
                )
                for old in assessment.call.answers
            ),
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, text, current = event.key(), event.text(), self.current()
        answers = self._assessment.call.answers if self._assessment else ()
        run, self._run = self._run, None
        if run and self._now() - run.at > _ONE_WORD:
            run = None
        if len(text) == 1 and text in "0123456789" and self._assessment:
            if not event.isAutoRepeat():  # a key held down would answer questions that nobody has read
                before, digits = (run.before, run.digits) if run else (self._assessment.call, "")
                self.press(int(text))
                self._run = _DigitRun(before, digits + text, self._now())
        elif run and text in (" ", ".") and len(run.digits) <= _LONGEST_NUMBER:
            self.number_meant.emit(run.before, run.digits + text)
        elif key == Qt.Key.Key_Escape and self._revising:
            self.revise(None)
        elif key in ENTER and current is None and self.question and self.has_caller:
            self.caller_asked.emit(self.question)
        elif key == Qt.Key.Key_Backspace and answers and not (current and current.remove):
            self.withdrawn.emit(answers[-1].question)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self.setFocus()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """No cursor at first: a second Enter must not give the first answer."""
        self.cursor_key = self._run = None
        self._show()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._show()

    def _show(self) -> None:
        assessment, before = self._assessment, self.question
        self.question = assessment.question if assessment else None
        if assessment is None:
            self.refresh(None)
            return
        if self._revising:
            self.question = question_on(table_of(assessment.catalog), assessment.situation, self._revising)
        if self.question != before:
            self.cursor_key = None
            self.scroll_to_top()
        self._notes = self._notes_on(assessment, self.question) if self.question else {}
        modes = (self._revising, self.hasFocus(), self.has_caller, assessment.chain is None)
        self.refresh(self.question, self._notes, modes, assessment.call.answers)
        if self.question != before:
            self.setAccessibleDescription(_spoken(self.question))
            if self.hasFocus():
                self.announce(self.accessibleDescription())

    def _tells_effects(self, assessment: Assessment) -> bool:
        """Against a chosen keyword or a typed code, no answer would have the effect shown."""
        proposed = assessment.standing in ("weak", "proposed")
        return self._hints and proposed and assessment.suggestions[0].source != "code"

    def _notes_on(self, assessment: Assessment, question: Question) -> dict[str, str]:
        """What stands beside each answer."""
        changes = effects(assessment, question) if self._tells_effects(assessment) else {}
        known = assessment.situation.findings.get(question.id)
        notes = {option: f"→ {change}" for option, change in changes.items()}
        # To the rules "bewusstlos" is `critical`, whose answer begins "Sie reagiert".
        is_down = question.id == vitals.FACT and "unresponsive" in assessment.understanding.signs
        if known and known.value != UNKNOWN and not (is_down and known.value == vitals.UNRESPONSIVE_MEANS):
            notes[str(known.value)] = "vermutet" if known.provisional else "bisher"
        return notes

    def _draw_question(self, sheet: Sheet, question: Question) -> None:
        sheet.paragraph(question.text, "unit" if sheet.is_narrow else "question")
        hint = _HINTS["revising" if self._revising else "focused" if self.hasFocus() else "aside"]
        sheet.paragraph(
            hint[0] if sheet.is_narrow else " · ".join(hint),
            "small",
            "accent" if self.hasFocus() else "muted",
        )
        if self.has_caller:
            ask = partial(self.caller_asked.emit, question)
            controls.pills(sheet, [Pill("ask", "Anrufer fragen", ask, look="primary", keys="Enter")])
        style: Style = "body" if sheet.is_narrow else "title" if len(question.options) <= 5 else "option"
        sheet.y += sheet.gap
        for place, option in enumerate(question.options, 1):
            digit = place % len(question.options)
            act = partial(self.answered.emit, question, option.id)
            top, note = sheet.y, self._notes.get(option.id, "")
            self._draw_option(sheet, digit, option.text, note, style)
            rect = QRect(0, top, sheet.width, sheet.y - top)
            sheet.spots.append(Spot(f"option {option.id}", rect, f"{digit}: {option.text}", act, tip=note))

    def _draw_option(self, sheet: Sheet, digit: int, text: str, note: str, style: Style) -> None:
        top, gap, focused = sheet.y, sheet.gap, self.hasFocus()
        pad = {"title": gap + 2, "option": gap - 1}.get(style, 1)
        cap = QRect(2, top + pad, sheet.em + 2 * gap, sheet.em + 2 * gap)
        sheet.box(cap, "accent" if focused else "raised", "" if focused else "line")
        left = cap.left() + (cap.width() - sheet.face("strong").width(str(digit))) // 2
        sheet.line(left, cap.top() + gap, str(digit), "strong", "on_accent" if focused else "text")
        face, small, left = sheet.face(style), sheet.face("small"), cap.right() + 2 * gap + 2
        beside = left + face.width(text) + (3 * gap + small.width(note) if note else 0) <= sheet.width
        ink = "accent" if note.startswith("→") else "muted"
        y = cap.top() + ((cap.height() - face.height) // 2 if beside else -1)
        y += sheet.text(left, y, text, style, "text" if digit else "muted")
        if beside:
            middle = cap.top() + (cap.height() - small.height) // 2
            sheet.line(sheet.width - small.width(note) - gap, middle, note, "small", ink)
        elif note:
            sheet.line(left, y, note, "small", ink)
            y += small.height
        sheet.y = max(y, cap.bottom() + 1) + pad


def _spoken(question: Question | None) -> str:
    if question is None:
        return "Keine weitere Frage"
    answers = [f"{digit}: {option.text}" for digit, option in enumerate(question.options[:-1], 1)]
    return "\n".join((question.text, *answers, f"0: {question.options[-1].text}"))
