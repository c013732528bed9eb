"""A call of a drill: the simulated caller beside the panes of a real call."""

from datetime import timedelta

from PySide6.QtGui import QHideEvent

from core.call.state import Call
from core.decision.wizard import Question
from core.guidance.run import Given
from core.speech.transcript import Transcript
from core.training.grading.hints import hint
from core.training.learning.runs import Run
from ui.shell.commands import Acts
from ui.shell.workspace import Listener
from ui.training.caller_pane import CallerPane
from ui.training.caller_voice import CallerVoice
from ui.training.commands import Do
from ui.training.drill_view import DrillView
from ui.training.page import Host
from ui.training.run_page import RunPage
from ui.training.transcript import clock


class DrillPage(RunPage):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.voice = CallerVoice(self.session, self)
        self.voice.lost.connect(self._show)
        self.view = DrillView(self.session, self.session.catalog)
        self.view.banner.setMinimumWidth(1)
        self.view.set_caller(self._ask_wizard_question)
        self.view.changed.connect(self._entered)
        self.view.step_given.connect(self._read_out)
        self.caller = CallerPane(self.session, self.voice)
        self.caller.question.returnPressed.connect(self._say_typed_line)
        self.caller.address.edited.connect(lambda text: self._typing(self._now().locating(text)))
        self.caller.address.finished.connect(self.escape)
        self._action = ""
        if layout := self.view.layout():
            layout.setContentsMargins(0, 0, 0, 0)
        self.row.addWidget(self.caller.widget, 25)
        self.row.addWidget(self.view, 75)
        self.setFocusProxy(self.view.wizard)

    def acts(self) -> Acts:
        return {
            **super().acts(),
            **self.view.do.acts(),
            Do.TYPE_QUESTION: self.type_question,
            Do.TYPE_ADDRESS: self.type_address,
            Do.ASK_LOCATION: self.ask_location,
            Do.ASK_PHONE: self.ask_phone,
            Do.TOGGLE_VOICE: self.toggle_voice,
            Do.REPEAT_LINE: self.repeat_line,
            Do.SHOW_HINT: self.show_hint,
            Do.PROCEED: self.proceed,
        }

    def take(self, run: Run) -> None:
        super().take(run)
        self.voice.begin(run.conversation, run.drill.hide_text)
        self.view.set_call(Call())
        self.view.set_catalog(run.drill.catalog)
        self.view.set_hints(not run.drill.exam)
        self.view.guiding.reset()
        self.view.set_call(run.conversation.call)
        self.caller.question.clear()
        self.caller.address.begin(run.conversation.scenario, run.conversation.address)
        pills = [self.pill(Do.ASK_LOCATION, "Ort?"), self.pill(Do.ASK_PHONE, "Rückruf?")]
        pills += [] if run.drill.exam else [self.pill(Do.SHOW_HINT, "Tipp")]
        self.caller.buttons.show_pills(
            [*pills, self.pill(Do.LEAVE, "Abgeben" if run.drill.exam else "Beenden")]
        )
        self._show()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.voice.hush()

    def type_question(self) -> None:
        self.caller.question.setFocus()

    def type_address(self) -> None:
        self.caller.address.setFocus()

    def ask_location(self) -> None:
        self._talk(self._now().asking("location", self.run.call_seconds))
        self.type_address()

    def ask_phone(self) -> None:
        self._talk(self._now().asking("phone", self.run.call_seconds))

    def toggle_voice(self) -> None:
        self.voice.toggle()

    def repeat_line(self) -> None:
        self.voice.repeat(self.run.conversation)

    def listener(self) -> Listener:
        """What the trainee dictates is said to the caller of this very call."""
        call = (self.run.id, self.run.position, self.run.conversation.scenario)

        def take(spoken: Transcript) -> bool:
            run = self.run
            if not self._clock.runs or call != (run.id, run.position, run.conversation.scenario):
                return False
            doubted = ", ".join(word for word, _ in spoken.doubted)
            self._say(spoken.text, "Gesprochen" + f", unsicher: {doubted}" * bool(doubted) + ". ")
            return True

        return Listener("den Anrufer der Übung", take, self.voice.hush, self._hold_clock)

    def show_hint(self) -> None:
        if self.run.drill.exam:
            self.session.notify("In der Prüfung gibt es keine Tipps.")
        else:
            self.caller.show_hint(hint(self.run.drill.catalog, self.run.conversation))

    def proceed(self) -> None:
        """Alarms the chain on screen. Once that has gone out, hangs up."""
        self.tick()
        if not self._clock.runs:
            return
        key = Do.PROCEED.keys_text
        if self._may_hang_up():
            after = self._now().hanging_up(self.run.drill.catalog, self.run.call_seconds)
            notice = f"Es kommt eine Lagemeldung: Passen Sie die Kette an, dann {key}."
            self.view.guiding.reset()
        elif chain := self.view.chain_to_alarm(self.run.conversation):
            before = self._now()
            after = before.alarming(chain, self.run.call_seconds)
            notice = f"Alarmiert. Der Anrufer ist noch dran: Leiten Sie an. {key} legt auf."
            notice = "Der Anrufer berichtigt sich. Es ist noch nicht alarmiert." if before.misled else notice
        else:
            return
        if after.over:
            self._close_call(after)
            return
        self.view.set_call(after.call)
        self._talk(after)
        self._show_timer()
        self.session.notify(notice)

    def escape(self) -> None:
        self.view.wizard.setFocus()

    def _ask_wizard_question(self, question: Question) -> None:
        """The trainee enters the answer: hearing it right is part of the job."""
        self._talk(self._now().asking(question.id, self.run.call_seconds, question.text))

    def _say_typed_line(self) -> None:
        if typed := self.caller.question.text().strip():
            self.caller.question.clear()
            self._say(typed)
        else:
            self.view.wizard.setFocus()

    def _say(self, line: str, note: str = "") -> None:
        before = self._now().waiting(self.run.call_seconds)
        self._talk(before.saying(line, self.run.call_seconds))
        self.caller.show_understood(note + before.understanding(line).text)

    def _start_clock(self) -> None:
        super()._start_clock()
        self._show_timer()
        self._show()
        if self.run.drill.hide_text and self.voice.problem:
            self.session.notify(f"{self.voice.problem} Deshalb steht sein Text da.")

    def _stop_clock(self) -> None:
        super()._stop_clock()
        self.voice.hush()
        self.caller.timer.set_times(None)

    def _hold_clock(self, held: bool) -> None:
        """The time that speech takes to be recognised is not the trainee's."""
        self._now()
        self._clock.hold(held)
        if self._clock.runs:
            self._show_timer()

    def _read_out(self, step: Given) -> None:
        if self._clock.runs:
            self._talk(self._now().guiding(step.say, step.tags, self.run.call_seconds))

    def _entered(self, call: Call) -> None:
        if self._clock.runs:
            before = self._now()
            take = self._talk if call.report == before.call.report else self._typing
            take(before.entering(call, self.run.call_seconds))

    def _may_hang_up(self) -> bool:
        conversation = self.run.conversation
        return not conversation.briefed and self.view.is_alarmed(conversation)

    def _show_timer(self) -> None:
        """It stops at the first alarm."""
        rang, alarms = (
            self.session.now() - timedelta(seconds=self.run.call_seconds),
            self.run.conversation.alarms,
        )
        self.caller.timer.set_times(rang, rang + timedelta(seconds=alarms[0].at) if alarms else None)

    def _show(self) -> None:
        if self._clock.runs:
            self.voice.follow(self.run.conversation)
        self.caller.show_call(self.run.conversation)
        self._show_action()
        self._show_banner()

    def _show_action(self) -> None:
        again = "Nachalarmieren" if self.run.conversation.alarms else "Alarmieren"
        if (action := "Auflegen" if self._may_hang_up() else again) != self._action:
            self._action = action
            self.view.set_main_action(action, Do.PROCEED.keys_text, self.proceed)

    def _show_banner(self) -> None:
        run = self.run
        parts = ["ÜBUNG", run.drill.title[:30] if run.id else "Probelauf ohne Wertung"]
        parts += [run.drill.catalog.name[:25], f"Anruf {run.position + 1} von {len(run.order)}"]
        if (left := run.seconds_left) is not None:
            parts.append(f"Prüfung, noch {clock(max(left - self._clock.waited, 0))}")
        self.view.set_banner("   ·   ".join(parts))
