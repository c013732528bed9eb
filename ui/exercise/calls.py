"""The trainee's telephone: the calls that ring, and one of them beside the panes of a real call."""

from datetime import timedelta
from typing import cast

from PySide6.QtWidgets import QHBoxLayout

from core.call.draft import Contact, Draft, Handed
from core.call.place import occasion_at
from core.chain.record import chain_record
from core.decision.wizard import Question
from core.exercise import control, events
from core.exercise.grades import grade_of
from core.exercise.shift import PhoneCall
from core.guidance.run import Given
from core.speech.transcript import Transcript
from ui.call.commands import IN_A_DRILL
from ui.call.handover import hand_over, note_step
from ui.exercise.line import Line
from ui.exercise.ringing import RingingList
from ui.exercise.session import ExerciseSession
from ui.exercise.space import Space
from ui.places.field import LocationField
from ui.shell import widgets
from ui.shell.commands import Acts, Command, listed
from ui.shell.workspace import Listener
from ui.training.caller_pane import CallerPane
from ui.training.caller_voice import CallerVoice
from ui.training.commands import Do
from ui.training.drill_view import DrillView
from ui.training.page import column, pane

TAKE = Command("Anruf annehmen", "Alt+R")
_SPEAKING = (Do.TYPE_QUESTION, Do.TYPE_ADDRESS, Do.ASK_LOCATION, Do.ASK_PHONE, Do.TOGGLE_VOICE)


class _Do:
    OPEN_INCIDENT = Command("Einsatz anlegen oder ergänzen", "F9")
    HANG_UP = Command("Auflegen", "Alt+X")
    FOCUS_LINES = Command("Zu den wartenden Anrufen", "Alt+W")


class CallsWorkspace(Space):
    COMMANDS = (*listed(_Do), *_SPEAKING, *IN_A_DRILL)

    def __init__(self, session: ExerciseSession) -> None:
        super().__init__(session)
        self._wanted = 0  # a call that this seat has grabbed for
        self._handed: Handed | None = None
        self.line = Line(self.seat, lambda: (self.view.call, self.caller.address.line.text()), self)
        self.voice = CallerVoice(session, self)
        self.view, self.caller = DrillView(session), CallerPane(session, self.voice)
        self.lines = RingingList()
        self._located = cast(LocationField, self.caller.address.findChild(LocationField))
        self._lay_out()
        self._connect()
        self._put(None)

    def acts(self) -> Acts:
        return {
            **self.view.do.acts(),
            _Do.OPEN_INCIDENT: self.open_incident,
            _Do.HANG_UP: self.hang_up,
            _Do.FOCUS_LINES: self.lines.setFocus,
            Do.TYPE_QUESTION: self.type_question,
            Do.TYPE_ADDRESS: self.type_address,
            Do.ASK_LOCATION: self.ask_location,
            Do.ASK_PHONE: self.ask_phone,
            Do.TOGGLE_VOICE: self.toggle_voice,
        }

    def activated(self) -> None:
        self.refresh()
        (self.view if self.line.talk else self.lines).setFocus()

    def may_close(self) -> bool:
        self.line.send_typing()
        return True

    def listener(self) -> Listener | None:
        number = self.line.number

        def take(transcript: Transcript) -> bool:
            if is_same := number == self.line.number:
                self.caller.question.insert(transcript.text)
                self.type_question()
            return is_same

        return Listener("den Anrufer", take, self.voice.hush) if self.line.talk else None

    def lead_to_guidance(self) -> bool:
        """For Einsätze: whether this call's guidance is open. It then comes to the front."""
        if is_open := self.view.guiding.is_open:
            self.session.show_workspace("call")
            self.view.guiding.lead_to()
        return is_open

    def take(self, number: int | None = None) -> None:
        self._wanted = control.take(self.seat, number)

    def refresh(self) -> None:
        shift, now = self.session.shift, self.session.now()
        call = None if shift.ended else shift.call_of(self.seat.id)
        self._settle_grab()
        if not self.line.is_on(call):
            if self.line.number and not (shift.ended or shift.calls[self.line.number].is_graded):
                self.session.notify(f"Die Verbindung zu Anruf {self.line.number} ist getrennt.")
            self._put(call)
            (self.caller.question if call else self.lines).setFocus()
        self.lines.show_ringing(shift, now)
        if call:
            shown = self.line.follow(call)
            self.caller.show_call(shown.heard)
            if self.isActiveWindow():
                self.voice.follow(shown.heard)

    def fall_silent(self) -> None:
        """Neither the simulated caller nor a metronome may be heard in a real call."""
        self.voice.hush()
        self.view.guiding.take_up(self.view.guiding.run, is_open=False)

    def toggle_voice(self) -> None:
        self.voice.toggle()

    def type_question(self) -> None:
        self.caller.question.setFocus()

    def type_address(self) -> None:
        self.caller.address.setFocus()

    def ask_location(self) -> None:
        self.line.speak("ask", topic="location", text="")
        self.type_address()

    def ask_phone(self) -> None:
        self.line.speak("ask", topic="phone", text="")

    def open_incident(self) -> None:
        """The caller stays on the line, as in a real call."""
        control.running(self.seat)
        self.view.reassess()
        if not (self.line.talk and (assessment := self.view.do.with_chain()) and assessment.chain):
            return
        chain, draft = chain_record(assessment.chain), self._draft()
        if self.line.talk.conversation.misled and not self.line.talk.voiced:
            self.line.speak("alarm", chain=chain)
            self.session.notify("Der Anrufer berichtigt sich. Es ist noch kein Einsatz angelegt.")
        elif handed := hand_over(self, self.session, draft, assessment, self._located.place):
            self._handed = handed
            self.line.note("alarm", handed.ref, chain=chain)
            self._show_standing()
            self.session.notify("Der Anrufer ist noch dran: Strg+1 führt zu ihm zurück.")

    def hang_up(self) -> None:
        control.running(self.seat)
        draft, number = self._draft(), self.line.number
        doubt = "Der Einsatz kennt das Neue noch nicht." if draft.handed else "Es ist kein Einsatz angelegt."
        is_settled = draft.handed and not draft.has_news
        if not self.line.talk or not (is_settled or widgets.confirm(self, doubt, "&Auflegen")):
            return
        self.line.send_typing()
        control.hang_up(self.seat, self.session.catalog, self.line.talk)
        self.refresh()
        grade = grade_of(self.session.shift.calls[number])
        told = f" Bewertung: {grade.text}, {grade.remark}." * bool(self.session.shift.setup.alone)
        self.session.notify(f"Aufgelegt.{told}")

    def _lay_out(self) -> None:
        self.view.banner.setText(self.session.mark)  # for a copied alarm text; the band shows it already
        self.caller.buttons.show_pills(
            [
                self.pill(Do.ASK_LOCATION, "Ort?"),
                self.pill(Do.ASK_PHONE, "Rückruf?"),
                self.pill(_Do.HANG_UP, "Auflegen"),
            ]
        )
        self.view.column.setContentsMargins(0, 0, 0, 0)
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 6, 6, 0)
        waiting = pane("Wartende Anrufe", self.lines, keys=f"{TAKE.hint} oder Enter")
        row.addLayout(column((waiting, 0), (self.caller.widget, 1)), 25)
        row.addWidget(self.view, 75)

    def _connect(self) -> None:
        view, address = self.view, self.caller.address
        view.occasion = lambda: occasion_at(self._located.place, self.session.now())
        view.set_caller(self._ask_wizard_question)
        view.step_given.connect(self._read_out)
        for signal in (view.changed, address.edited):
            signal.connect(self.line.typed)
        self._located.match_changed.connect(view.reassess)
        address.finished.connect(view.setFocus)
        self.caller.question.returnPressed.connect(self._say_typed_line)
        self.lines.activated.connect(lambda: self.take(self.lines.current_key()))
        self.line.turned.connect(self.refresh)

    def _settle_grab(self) -> None:
        if self._wanted and not self.seat.is_waiting_for(events.TAKE):
            taken = self.seat.courier.standing()[0].calls[self._wanted].taken
            if taken and taken.seat != self.seat.id:
                self.session.notify(f"Anruf {self._wanted} hat {taken.step.author} schon angenommen.")
            self._wanted = 0

    def _put(self, call: PhoneCall | None) -> None:
        entered, address = self.line.connect_to(call)
        self._handed = None
        self.voice.hush()
        if call and (talk := self.line.talk):
            self.voice.begin(talk.heard, hide_text=False)
            if call.refs:
                alarmed = talk.conversation.alarms[-1].call if talk.conversation.alarms else entered
                self._handed = Handed(call.refs[-1], alarmed.with_alarmed(None), Contact(address))
        self.view.guiding.reset()
        self.view.set_call(entered)
        self.caller.address.begin((call or self.session.shift.calls[1]).ring.scenario, address)
        self.caller.question.clear()
        self.caller.transcript.show_lines(())
        for note in (self.caller.mood, self.caller.understood):
            note.hide()
        for part in (self.view, self.caller.widget):
            part.setEnabled(bool(call))
        for command, action in self.commands.items():
            action.setEnabled(bool(call) or command == _Do.FOCUS_LINES)
        self._show_standing()

    def _show_standing(self) -> None:
        talk = self.line.talk
        alarms = talk.conversation.alarms if talk else ()
        took = talk.taken.at if talk else None
        self.caller.timer.set_times(took, took + timedelta(seconds=alarms[0].at) if took and alarms else None)
        self.caller.widget.title.setText(f"Anruf {self.line.number}" if talk else "Kein Anruf")
        self.view.set_main_action(
            f"Einsatz {'ergänzen' if self._handed else 'anlegen'}", "F9", self.open_incident
        )

    def _draft(self) -> Draft:
        contact, view = Contact(self.caller.address.line.text()), self.view
        return Draft(view.catalog.id, view.call, contact=contact, run=view.guiding.run, handed=self._handed)

    def _ask_wizard_question(self, question: Question) -> None:
        self.line.speak("ask", topic=question.id, text=question.text)

    def _say_typed_line(self) -> None:
        if self.line.talk and (typed := self.caller.question.text().strip()):
            understood = self.line.talk.conversation.understanding(typed).text
            self.line.speak("say", text=typed)
            self.caller.show_understood(understood)
            self.caller.question.clear()
        else:
            self.view.wizard.setFocus()

    def _read_out(self, step: Given) -> None:
        self.line.note("guide", None, text=step.say, tags=list(step.tags))
        if self._handed:
            note_step(self.session, self._handed, step)
