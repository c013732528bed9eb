"""The debrief: the shift on a timeline that can be played, its calls and grades, and the same on paper."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QSlider, QVBoxLayout

from core.exercise.review import Review, review, span
from core.incidents.times import date_and_time
from ui.exercise import timeline
from ui.exercise.call_list import HEADERS, OVERRULE, CallList, cells
from ui.exercise.rows import DenseRows
from ui.exercise.session import ExerciseSession
from ui.exercise.space import Space
from ui.shell import printing, widgets
from ui.shell.commands import Acts, Command, listed
from ui.shell.printing import table, tag
from ui.training.page import Drawing, column, pane

_PLAY_MS, _SPEED = 100, 30
_NOTHING = "Keine übersehene Doppelmeldung und kein anderer Befund."
_SEATS = ("Platz", "Anrufe", "Nicht bestanden", "Punkte im Mittel", "Wartezeit im Mittel")


class _Do:
    PLAY = Command("Abspielen oder anhalten", "Alt+A")
    PRINT_OUT = Command("Drucken …", "Ctrl+P")
    SAVE_PDF = Command("Als PDF speichern …", "Ctrl+Shift+P")
    FOCUS_SLIDER = Command("Zur Zeitachse", "F2")
    FOCUS_CALLS = Command("Zu den Anrufen", "F3")
    FOCUS_MOMENTS = Command("Zum Verlauf", "F4")


class DebriefWorkspace(Space):
    COMMANDS = (*listed(_Do), OVERRULE)

    def __init__(self, session: ExerciseSession) -> None:
        super().__init__(session)
        self.review = self._reviewed()
        self._grounds: object = None
        self.summary, self.standing = widgets.label(bold=True, wrap=True), widgets.label(wrap=True)
        self.picture = Drawing("Zeitachse", lambda sheet: timeline.draw(sheet, self.review, self._at), 14)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(0)
        self.slider.setSingleStep(10)
        self.slider.setPageStep(60)
        self.slider.setAccessibleName("Zeit")
        self.calls, self.moments = CallList(session), DenseRows("Verlauf", ("Zeit", "Ereignis"))
        self.findings = QListWidget()
        self.findings.setWordWrap(True)
        self.findings.setSpacing(3)
        self.findings.setAccessibleName("Befunde")
        self._player = QTimer(self, interval=_PLAY_MS)
        self._player.timeout.connect(self._play_on)
        self.slider.valueChanged.connect(self._show_moment)
        self.moments.activated.connect(self._go_to_moment)
        self._lay_out()

    def acts(self) -> Acts:
        return {
            _Do.PLAY: self.play,
            _Do.PRINT_OUT: self.print_out,
            _Do.SAVE_PDF: self.save_pdf,
            _Do.FOCUS_SLIDER: self.slider.setFocus,
            _Do.FOCUS_CALLS: self.calls.setFocus,
            _Do.FOCUS_MOMENTS: self.moments.setFocus,
            OVERRULE: self.overrule,
        }

    @property
    def _at(self) -> float:
        return self.review.seconds if self.slider.value() == self.slider.maximum() else self.slider.value()

    def activated(self) -> None:
        self._grounds = None
        self.refresh()
        self.calls.setFocus()

    def refresh(self) -> None:
        """While the exercise runs it shows how things stood when it was opened, so that nothing moves."""
        shift = self.session.shift
        grounds = shift.ended, [(call.ruling, shift.ended and call.hung_up) for call in shift.calls.values()]
        if grounds == self._grounds:
            return
        self._grounds, self.review = grounds, self._reviewed()
        self.summary.setText("Zwischenstand: " * (not shift.ended) + self.review.summary)
        self.calls.show_rows(self.review.calls)
        self.findings.clear()
        self.findings.addItems(list(self.review.findings or [_NOTHING]))
        self.moments.set_rows([(span(one.at), one.text) for one in self.review.moments])
        was_at_end = self.slider.value() == self.slider.maximum()
        self.slider.setMaximum(int(self.review.seconds))
        if was_at_end:
            self.slider.setValue(self.slider.maximum())
        self._show_moment()

    def play(self) -> None:
        if self._player.isActive():
            self._player.stop()
            return
        if self.slider.value() == self.slider.maximum():
            self.slider.setValue(0)
        self._player.start()

    def overrule(self) -> None:
        if self.session.admits(self):
            self.calls.overrule()

    def print_out(self) -> None:
        printing.print_document(self, self.document())

    def save_pdf(self) -> None:
        name = f"{self.session.mark} – {self.review.title}.pdf"
        if path := widgets.file_to_save(self, "Als PDF speichern", name, "PDF (*.pdf)"):
            printing.save_pdf(self.document(), path)
            self.session.notify(f"Gespeichert: {path}")

    def document(self) -> printing.Document:
        shown, shift = self.review, self.session.shift
        title = f"Nachbesprechung: {shown.title}, {date_and_time(shift.setup.begins)}"
        seats = [
            (one.name, one.calls, one.failed, "" if one.score is None else one.score, span(one.waited))
            for one in shown.seats
        ]
        calls = [cells(row, shown.seconds, shift.ended) for row in shown.calls]
        parts = [
            tag("h1", title),
            tag("p", f"{self.summary.text()} · Dauer {span(shown.seconds)}. Alle Zeiten in Minuten."),
            tag("h2", "Befunde"),
            *(tag("p", line) for line in shown.findings or [_NOTHING]),
            tag("h2", "Plätze") + table(_SEATS, seats),
            tag("h2", "Anrufe") + table(HEADERS, calls, (4, 6, 26, 13, 8, 7, 8, 28)),
            tag("h2", "Verlauf") + table(("Zeit", "Ereignis"), self.moments.table.rows, (8, 92)),
        ]
        return printing.Document(title, "".join(parts), landscape=True, mark=self.session.mark)

    def _reviewed(self) -> Review:
        session = self.session
        return review(session.store, session.catalog, session.shift, session.now())

    def _lay_out(self) -> None:
        buttons = self.bar(
            "Nachbesprechung",
            (_Do.PLAY, "Abspielen"),
            (OVERRULE, "Bewertung ändern …"),
            (_Do.PRINT_OUT, "Drucken …"),
            (_Do.SAVE_PDF, "PDF …"),
        )
        top = pane(
            "Zeitachse", self.summary, self.picture, self.slider, self.standing, keys="F2 · ← → spulen"
        )
        findings, moments = pane("Befunde", self.findings), pane("Verlauf", self.moments, keys="F4")
        row = QHBoxLayout()
        row.addWidget(pane("Anrufe", self.calls, buttons, keys="F3 · Enter zeigt die Bewertung"), 66)
        row.addLayout(column((findings, 2), (moments, 3)), 34)
        whole = QVBoxLayout(self)
        whole.setContentsMargins(6, 6, 6, 0)
        whole.addWidget(top)
        whole.addLayout(row, 1)

    def _play_on(self) -> None:
        self.slider.setValue(self.slider.value() + _SPEED * _PLAY_MS // 1000)
        if self.slider.value() == self.slider.maximum():
            self._player.stop()

    def _show_moment(self) -> None:
        said = f"{span(self._at)} · {self.review.standing(self._at)}"
        self.standing.setText(said)
        self.picture.redraw(said)
        self.moments.select(max(sum(one.at < self._at + 1 for one in self.review.moments) - 1, 0))
        self.moments.scrollTo(self.moments.currentIndex())

    def _go_to_moment(self) -> None:
        moment = self.review.moments[place := self.moments.current_key()]
        self.slider.setValue(int(moment.at))
        self.moments.select(place)
        self.calls.select(moment.call)
