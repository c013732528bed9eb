"""The table of calls, for the trainer's page and the debrief, with a call's grade and its overruling."""

from collections.abc import Sequence
from typing import cast

from PySide6.QtWidgets import QCheckBox, QDialog, QVBoxLayout, QWidget

from core.errors import UserError
from core.exercise import control
from core.exercise.grades import debrief_of, grade_of
from core.exercise.review import CallRow, span
from core.exercise.shift import PhoneCall
from core.training.grading.debrief import SCORING, Debrief
from ui.dispatch.dialogs import Field, FormDialog
from ui.exercise.rows import DenseRows
from ui.exercise.session import ExerciseSession
from ui.shell import widgets
from ui.shell.commands import Acts, Command, actions_for
from ui.training.commands import Do
from ui.training.debrief_page import DebriefPage
from ui.training.page import Host

HEADERS = ("Nr.", "Zeit", "Anruf", "Platz", "Wartezeit", "Einsatz", "Bis Alarm", "Bewertung")
OVERRULE = Command("Bewertung ändern …", "Alt+B")
_ON_A_GRADE = (Do.PROCEED, Do.REPLAY, Do.EXPLAIN_SCORE)


def cells(row: CallRow, seconds: float, ended: bool) -> tuple[str, ...]:
    call, has_rung = row.call, row.call.ring.at <= seconds
    graded = f"{row.grade.text} {row.grade.remark}"
    if not ended and not call.hung_up:
        talking = "Ausbilder spricht" if call.voiced else "im Gespräch"
        graded = talking if call.taken else "☎ klingelt" if has_rung else "kommt noch"
    # A duplicate's incident may have had its vehicles long before.
    sent = span(row.dispatched - call.ring.at) if row.dispatched and row.dispatched >= call.ring.at else ""
    waited = span(row.waited) * has_rung
    return (
        str(call.number),
        span(call.ring.at),
        row.title,
        row.seat,
        waited,
        str(row.incident or ""),
        sent,
        graded,
    )


class CallList(DenseRows):
    def __init__(self, session: ExerciseSession) -> None:
        super().__init__("Anrufe", HEADERS)
        self._session = session
        self.activated.connect(self.show_grade)

    def show_rows(self, rows: Sequence[CallRow]) -> None:
        shift = self._session.shift
        seconds = shift.seconds(self._session.now())
        self.follow([cells(row, seconds, shift.ended) for row in rows], [row.call.number for row in rows])

    def current(self) -> PhoneCall | None:
        return self._session.shift.calls.get(self.current_key())

    def chosen(self) -> PhoneCall:
        if call := self.current():
            return call
        raise UserError("Wählen Sie zuerst einen Anruf.")

    def show_grade(self) -> None:
        call = self.chosen()
        if graded := debrief_of(self._session.catalog, call):
            _GradeDialog(self, self._session, call, graded).show()
        else:
            self._session.notify(f"Aus Anruf {call.number} ist kein Einsatz entstanden.")

    def overrule(self) -> None:
        control.check_gradable(self._session.seat, call := self.chosen())
        grade, passed = grade_of(call), QCheckBox("&Bestanden")
        passed.setChecked(bool(grade.passed))

        def save(values: dict[str, str]) -> None:
            score = int(typed) if (typed := values["score"]).isdecimal() and len(typed) < 4 else -1
            now = self._session.shift.calls[call.number]
            control.overrule(self._session.seat, now, score, passed.isChecked(), values["reason"])

        fields = (Field("score", "Punkte"), Field("reason", "Begründung"))
        values = {"score": "" if grade.score is None else str(grade.score)}
        text = f"{call.ring.scenario.title}. Bisher: {grade.text}, {grade.remark}"
        dialog = FormDialog(self, f"Bewertung von Anruf {call.number}", fields, values, save, text)
        dialog.body.addWidget(passed)
        dialog.setTabOrder(dialog.inputs["reason"], passed)
        dialog.open()


class _GradeDialog(QDialog):
    """The debrief page of a drill, of which it is the host."""

    def __init__(self, parent: QWidget, session: ExerciseSession, call: PhoneCall, graded: Debrief) -> None:
        super().__init__(parent)
        self.session = session
        self.setWindowTitle(f"Anruf {call.number}")
        self.page = DebriefPage(cast(Host, self), graded, self.accept)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 6)
        if call.ruling or not call.is_graded:
            grade = grade_of(call)
            column.addWidget(widgets.label(f" Es gilt: {grade.text}, {grade.remark}", wrap=True, bold=True))
        column.addWidget(self.page, 1)
        self.addActions(list(actions_for(self, _ON_A_GRADE, self.acts).values()))
        self.finished.connect(self.deleteLater)
        self.resize(parent.window().size() * 0.95)
        self.page.setFocus()

    def acts(self) -> Acts:
        return {**self.page.acts(), Do.EXPLAIN_SCORE: self.explain_score}

    def explain_score(self) -> None:
        widgets.show_message(self, "\n\n".join(SCORING))
