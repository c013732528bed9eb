"""The course of a run: its clock, its saving, and the way from one call to the next."""

from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QDialog

from core.store import StoreError
from core.training.caller.conversation import Conversation
from core.training.learning import runs
from core.training.learning.runs import Run
from ui.shell import widgets
from ui.shell.commands import Acts
from ui.training.commands import Do
from ui.training.debrief_page import DebriefPage
from ui.training.page import Host, Page
from ui.training.run_clock import RunClock
from ui.training.summary_page import SummaryPage

_SAVE_TYPING_MS = 700
_SAVE_CLOCK_SECONDS = 5


class RunPage(Page):
    """A subclass shows the call."""

    run: Run

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._clock = RunClock(self.session.now)
        self._ticker = QTimer(self, interval=500)
        self._ticker.timeout.connect(self.tick)
        self._saver = QTimer(self, singleShot=True, interval=_SAVE_TYPING_MS)
        self._saver.timeout.connect(self._save)

    def acts(self) -> Acts:
        return {Do.LEAVE: self.leave}

    def take(self, run: Run) -> None:
        self.run = run
        self._clock.stop()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._clock.runs and not self.run.finished:
            self._start_clock()

    def hideEvent(self, event: QHideEvent) -> None:
        """Practice rests while a real call is taken. An exam goes on, and its timeline tells."""
        if not self._clock.runs or event.spontaneous():
            return
        if self.run.drill.exam:
            self._talk(
                self._now().noting("entry", "Die Prüfungsansicht wurde verlassen.", self.run.call_seconds)
            )
        else:
            self._save()
            self._stop_clock()

    def may_close(self) -> bool:
        if self._clock.runs:
            self._save()
        return True

    def tick(self) -> None:
        if not self._clock.runs:
            return
        waited, left = self._clock.waited, self.run.seconds_left
        if left is not None and waited >= left:
            self._finish()
            self.session.notify("Die Zeit ist um. Die Prüfung ist abgegeben.")
            return
        before = self.run.conversation
        if (after := before.waiting(round(self.run.call_seconds + waited, 1))) is not before:
            self._now()
            self._talk(after)
        elif waited >= _SAVE_CLOCK_SECONDS:
            self._save()
        self._show_banner()

    def leave(self) -> None:
        run = self.run
        question = "Prüfung jetzt abgeben? Offene Anrufe zählen 0 Punkte und sind nicht bestanden."
        if run.drill.exam and run.id and not widgets.confirm(self, question, "Abgeben"):
            return
        if not self.run.finished:  # The time may have run out behind the question.
            self._finish()

    def _now(self) -> Conversation:
        """Brings the run's clock up to date."""
        self.run = replace(self.run, elapsed=self.run.elapsed + self._clock.take())
        return self.run.conversation

    def _talk(self, conversation: Conversation) -> None:
        self.run = replace(self.run, conversation=conversation)
        self._show()
        self._save()

    def _typing(self, conversation: Conversation) -> None:
        """A key press does not wait for the store."""
        self.run = replace(self.run, conversation=conversation)
        self._show()
        if not self._saver.isActive():
            self._saver.start()

    def _save(self) -> None:
        self._saver.stop()
        self._now()
        try:
            self.run = runs.save(self.store, self.run)
        except StoreError as error:  # The call goes on, and the next step tries again.
            self.session.report_problem(error)
        except runs.RunMoved as error:
            self._abandon(error)

    def _close_call(self, conversation: Conversation) -> None:
        try:
            run, graded = runs.close_call(
                self.store, replace(self.run, conversation=conversation), self.session.now()
            )
        except runs.RunMoved as error:
            self._abandon(error)
            return
        self._stop_clock()
        self.run = run
        self.session.notify("")
        if not run.drill.exam:
            text, stop = ("Abschluss", None) if run.finished else ("Nächster Anruf", self._break_off)
            self.host.push(DebriefPage(self.host, graded, self._go_on, text, stop))
        elif run.finished:
            self._sum_up()
        else:
            self.take(run)
            self._start_clock()
            self.setFocus()
            self.session.notify("Der nächste Anruf ist in der Leitung.")

    def _go_on(self) -> None:
        if not self.run.finished:
            self.take(self.run)
        self.host.pop()
        if self.run.finished:
            self._sum_up()

    def _break_off(self) -> None:
        self._go_on()
        self._finish()

    def _finish(self) -> None:
        self._now()
        self._ticker.stop()  # or a store that cannot be written would be reported twice a second
        try:
            self.run = runs.finish(self.store, self.run, self.session.now())
        except runs.RunMoved as error:
            self._abandon(error)
            return
        self._stop_clock()
        self._sum_up()

    def _sum_up(self) -> None:
        for dialog in self.findChildren(QDialog):
            dialog.reject()
        self.session.notify("")
        run = self.run
        stored = run.id and (run.position or run.drill.exam)
        self.host.pop(SummaryPage(self.host, run.learner, run.id) if stored else None)

    def _abandon(self, error: runs.RunMoved) -> None:
        self._stop_clock()
        self.run = replace(self.run, finished=True)
        self.host.pop()
        self.session.notify(str(error))

    def _start_clock(self) -> None:
        self._clock.start()
        self._ticker.start()

    def _stop_clock(self) -> None:
        self._clock.stop()
        self._ticker.stop()
        self._saver.stop()

    def _show(self) -> None:
        raise NotImplementedError

    def _show_banner(self) -> None:
        raise NotImplementedError
