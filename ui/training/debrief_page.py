"""The debrief of one call: verdict and points, the call on a timeline, and the two chains."""

from collections.abc import Callable

from PySide6.QtCore import QRect, QTimer

from core.training.grading.conduct import (
    COMPRESS_SECONDS,
    KNOCKOUT_NAMES,
    RECOGNISE_SECONDS,
    Arrest,
    seconds_text,
)
from core.training.grading.debrief import LIMIT_SECONDS, TARGET_SECONDS, Debrief
from core.training.grading.strength import lacking, short_list, unstated
from core.training.grading.verdict import VERDICT_NAMES, VERDICT_SIGNS
from ui.call import controls
from ui.call.chain_view import ChainView
from ui.call.sheet import Sheet
from ui.shell.commands import Acts
from ui.training.commands import Do
from ui.training.page import VERDICT_TONES, Drawing, Host, Page, pane
from ui.training.transcript import Transcript, clock

_REPLAY_SPEED = 4
_STAGE_NAMES = ("Erster Alarm", "Nach der Lagemeldung")


class DebriefPage(Page):
    def __init__(
        self,
        host: Host,
        graded: Debrief,
        then: Callable[[], object] | None = None,
        text: str = "Zurück",
        stop: Callable[[], object] | None = None,
    ) -> None:
        """`then` and `text` make the main button. `stop` ends a drill that has calls left."""
        super().__init__(host)
        self.graded, self._then = graded, then or host.pop
        self._stop = stop or self._then
        self.stage = graded.stages.index(graded.worst)
        self._shown = len(graded.lines)  # fewer during a replay
        self.verdict = Drawing("Bewertung", self._draw_verdict)
        self.axis = Drawing("Zeitachse", self._draw_axis, most_lines=4)
        self.transcript = Transcript("Verlauf", live=False)
        self.given, self.expected = ChainView("Ihre Kette"), ChainView("Erwartete Kette")
        self._player = QTimer(self, singleShot=True)
        self._player.timeout.connect(self._play_on)
        buttons = self.bar(
            (Do.PROCEED, text), (Do.EXPLAIN_SCORE, "Punkte?"), *([(Do.LEAVE, "Beenden")] if stop else [])
        )
        switch = (
            [self.bar((Do.SWITCH_STAGE, "Anderer Alarm"), primary=False)] if len(graded.stages) > 1 else []
        )
        self.row.addWidget(pane("Übung: Nachbesprechung", self.verdict, buttons), 27)
        self.row.addWidget(
            pane("Verlauf", self.axis, self.transcript, self.bar((Do.REPLAY, "Abspielen"), primary=False)), 23
        )
        self.row.addWidget(pane("Ihre Kette", self.given, *switch), 25)
        self.row.addWidget(pane("Erwartete Kette", self.expected), 25)
        self.setFocusProxy(buttons)
        self._show_chains()
        self._show_call()

    def acts(self) -> Acts:
        return {
            Do.PROCEED: self.proceed,
            Do.LEAVE: self.leave,
            Do.SWITCH_STAGE: self.switch_stage,
            Do.REPLAY: self.replay,
        }

    def proceed(self) -> None:
        self._then()

    def leave(self) -> None:
        self._stop()

    def escape(self) -> None:
        self._then()

    def switch_stage(self) -> None:
        self.stage = (self.stage + 1) % len(self.graded.stages)
        self._show_chains()

    def replay(self) -> None:
        """Starts the replay, or skips to its end."""
        if self._player.isActive():
            self._player.stop()
            self._shown = len(self.graded.lines)
            self._show_call()
        else:
            self._shown = 0
            self._play_on()

    def _play_on(self) -> None:
        lines = self.graded.lines
        self._shown += 1
        self._show_call()
        if spots := self.transcript.spots():
            self.transcript.move_to(spots[-1])
        if self._shown < len(lines):
            pause = (lines[self._shown].at - lines[self._shown - 1].at) / _REPLAY_SPEED
            self._player.start(round(1000 * min(max(pause, 0.7), 4)))

    def _show_call(self) -> None:
        self.transcript.show_lines(self.graded.lines[: self._shown])
        self.axis.redraw(f"Alarm nach {self.graded.seconds:.0f} Sekunden")

    def _show_chains(self) -> None:
        stage = self.graded.stages[self.stage]
        verdict, warnings = stage.judgement.verdict, []
        if (verdict != "correct" or stage.faults) and (missing := lacking(stage.given, stage.expected)):
            warnings.append(f"Es fehlen: {short_list(missing)}")
        if (verdict in ("over", "wrong") or (verdict == "correct" and stage.faults)) and (
            surplus := lacking(stage.expected, stage.given)
        ):
            warnings.append(f"Zu viel: {short_list(surplus)}")
        self.given.set_chain(stage.given, [] if unstated(stage.expected) else warnings)
        self.expected.set_chain(stage.expected)
        judgement = stage.judgement
        self.verdict.redraw(
            f"{VERDICT_NAMES[judgement.verdict]}. {judgement.reason} {self.graded.score} Punkte."
            + "".join(f" Nicht bestanden: {knockout.text}" for knockout in self.graded.knockouts)
        )

    def _draw_verdict(self, sheet: Sheet) -> None:
        graded = self.graded
        sheet.paragraph(graded.title, "strong")
        if graded.knockouts:
            sheet.paragraph("✕ Nicht bestanden", "question", "danger")
        for knockout in graded.knockouts:
            controls.callout(sheet, f"{KNOCKOUT_NAMES[knockout.id]}: {knockout.text}", "danger")
        if graded.unjudged:
            controls.callout(sheet, graded.unjudged, "warning")
        if graded.arrest:
            self._draw_arrest(sheet, graded.arrest)
        for place, stage in enumerate(graded.stages):
            judgement = stage.judgement
            if len(graded.stages) > 1:
                sheet.heading(_STAGE_NAMES[place] + " (rechts gezeigt)" * (place == self.stage))
            elif graded.knockouts or graded.arrest:
                sheet.heading("Stichwort")
            name = f"{VERDICT_SIGNS[judgement.verdict]} {VERDICT_NAMES[judgement.verdict]}"
            sheet.paragraph(name, "question", VERDICT_TONES[judgement.verdict])
            sheet.paragraph(judgement.reason)
            if stage.accepted[1:]:
                sheet.paragraph(f"Als richtig gelten: {', '.join(stage.accepted)}", "small", "muted")
        if turning := graded.turning_point:
            sheet.heading("Diese Frage entscheidet")
            sheet.paragraph(turning.question, "strong")
            sheet.paragraph(f"„{turning.answer}“")
            sheet.paragraph(turning.remark, "small", "muted")
        sheet.heading(f"{graded.score} von 100 Punkten", "text")
        if graded.life_missed:
            sheet.paragraph("Ein übersehenes Menschenleben setzt den Anruf auf 0 Punkte.", ink="danger")
        for part in graded.points:
            earned = f"{part.earned} / {part.possible}"
            sheet.line(sheet.width - sheet.face("strong").width(earned), sheet.y, earned, "strong")
            sheet.line(0, sheet.y, part.name, "strong")
            sheet.y += sheet.em
            sheet.paragraph(part.remark, "small", "muted")
        for heading, lines in (("Nicht gefragt", graded.unasked), ("Nicht angeleitet", graded.untold)):
            if lines:
                sheet.heading(heading)
            for line in lines:
                sheet.paragraph(line)
        if graded.lesson:
            sheet.heading("Merke")
            sheet.paragraph(graded.lesson)

    def _draw_arrest(self, sheet: Sheet, arrest: Arrest) -> None:
        sheet.heading("Reanimation")
        for name, seconds, goal in (
            ("Stillstand erkannt", arrest.recognised, RECOGNISE_SECONDS),
            ("Erste Kompression", arrest.compressed, COMPRESS_SECONDS),
        ):
            sign, tone = ("✓", "good") if seconds is not None and int(seconds) <= goal else ("✕", "danger")
            sheet.paragraph(f"{sign} {name}: {seconds_text(seconds)} (Ziel {goal} s)", ink=tone)

    def _draw_axis(self, sheet: Sheet) -> None:
        lines, em = self.graded.lines, sheet.em
        span = max([LIMIT_SECONDS * 1.15, *(line.at for line in lines)])

        def x_of(seconds: float) -> int:
            return 4 + round((sheet.width - 8) * seconds / span)

        sheet.fill(QRect(0, em, sheet.width, 2), "line")
        end = 0
        for mark in (0, TARGET_SECONDS, LIMIT_SECONDS):
            sheet.fill(QRect(x_of(mark), em - 5, 1, 12), "muted")
            left = max(x_of(mark) - em * 2 // 3, 0)
            if left >= end:
                end = sheet.line(left, em + 8, clock(mark), "key", "muted") + 2
        for line in lines[: self._shown]:
            if line.who == "alarm":
                sheet.fill(QRect(x_of(line.at) - 1, 2, 3, em + 4), "text")
            elif line.who != "entry":
                sheet.box(QRect(x_of(line.at) - 4, em - 3, 8, 8), "accent", radius=4)
        if self._shown == len(lines):
            note = f"Alarm {clock(self.graded.seconds)}"
            x, width = x_of(self.graded.seconds), sheet.face("key").width(note)
            sheet.line(x - 5 - width if x > width + 5 else x + 5, 0, note, "key")
        sheet.y = 2 * em + 8
