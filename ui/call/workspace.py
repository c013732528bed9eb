"""The Notruf workspace: one call after another."""

from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QVBoxLayout

from core.call.draft import Draft, Handed, draft_from_record, draft_record
from core.call.state import Call
from core.guidance.run import Given, Run
from core.speech.transcript import Transcript
from ui.call import layout
from ui.call.bar import Bar
from ui.call.commands import IN_NOTRUF, Centre, Notruf
from ui.call.contact_row import ContactRow
from ui.call.controls import Pill
from ui.call.dictation import Dictation
from ui.call.timer import CallTimer
from ui.call.view import CallView
from ui.shell.commands import Acts
from ui.shell.session import Session
from ui.shell.workspace import Listener, Workspace

EXAMPLE = "Keller brennt, zwei noch drin"
_DRAFT = "call.draft"
_SAVE_AFTER_MS = 500
_SAVE_LATEST_MS = 3000

_GOES_ON = "Der Einsatz ist angelegt, und dieser Anruf läuft weiter. Strg+N beginnt den nächsten."
_NEWS = "⚠ Der Einsatz kennt das Neue noch nicht: F9 ergänzt ihn. Strg+N beginnt den nächsten Anruf."


class CallWorkspace(Workspace):
    COMMANDS = IN_NOTRUF

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        view = self.view = CallView(session)
        view.chain.keeps_examples = True
        view.set_main_action(Notruf.OPEN_INCIDENT.text, Notruf.OPEN_INCIDENT.keys_text, self.open_incident)
        view.guiding.place = lambda pane: layout.docked(self, pane)
        self.timer = CallTimer(session.now)
        self.contact, self.standing = ContactRow(view, Notruf.FOCUS_LOCATION.hint), layout.banner()
        self.dictation = Dictation(view, Notruf.CONFIRM_DICTATION.hint)
        self._turn = 0  # counts the calls that were taken up
        self._last: Draft | None = None
        self._handed: Handed | None = None
        self._resumed: Draft | None = None
        self._buttons = Bar("Befehle zum Anruf")
        self._saver = QTimer(self, singleShot=True)
        self._latest = QTimer(self, singleShot=True, interval=_SAVE_LATEST_MS)
        for timer in (self._saver, self._latest):
            timer.timeout.connect(self._save)
        self._lay_out()
        view.step_given.connect(self._step_given)
        view.guiding.unwanted_key.connect(self._come_forward)
        for signal in (view.changed, view.guiding.changed, self.contact.edited):
            signal.connect(self._changed)
        self._show_buttons()
        saved = session.setting(_DRAFT, {})
        if saved and (draft := draft_from_record(saved, session.catalog)):
            self._take_up(replace(draft, run=Run()))
            self._resumed = draft  # Its guidance needs the window, which this workspace is not yet in.
            session.notify(
                f"Der unterbrochene Anruf ist wieder da. {Notruf.NEXT_CALL.keys_text} beginnt einen neuen."
            )

    def acts(self) -> Acts:
        return {
            **self.view.do.acts(),
            Notruf.NEXT_CALL: self.next_call,
            Notruf.LAST_CALL: self.last_call,
            Notruf.OPEN_INCIDENT: self.open_incident,
            Notruf.FOCUS_LOCATION: self.contact.focus_location,
            Notruf.FOCUS_CALLER: self.contact.caller.setFocus,
            Notruf.SHOW_MAP: self.contact.show_map,
            Notruf.CONFIRM_DICTATION: self.dictation.confirm,
            Notruf.COMPARE: self.compare,
            Centre.EDIT_WORDS: self.edit_words,
            Centre.EDIT_FIGURES: self.edit_figures,
            Centre.EDIT_GUIDANCE: self.edit_guidance,
            Centre.KEEP_EXAMPLE: self.view.do.keep_example,
        }

    def activated(self) -> None:
        self.view.setFocus()
        if draft := self._resumed:
            self._resumed = None
            self.view.guiding.take_up(draft.run, draft.is_guiding and draft.run.is_recent(self.session.now()))

    def may_close(self) -> bool:
        if self._saver.isActive():
            self._save()
        return True

    def listener(self) -> Listener:
        turn = self._turn

        def take(transcript: Transcript) -> bool:
            if turn == self._turn:
                self.dictation.insert(transcript)
            return turn == self._turn

        return Listener("die Meldung", take)

    def lead_to_guidance(self) -> bool:
        """For another workspace: whether the running call's guidance is open. It then has the focus."""
        if is_open := self.view.guiding.is_open:
            self.view.guiding.lead_to()
        return is_open

    def show_example(self) -> None:
        self._put_aside()
        self.view.change(Call().typed(EXAMPLE))
        self.session.notify(f"Das ist ein Beispiel. {Notruf.NEXT_CALL.keys_text} beginnt einen neuen Anruf.")

    def next_call(self) -> None:
        left = self._draft()
        self._put_aside()
        self._save_soon()
        lacking = (
            f"Dem Einsatz fehlt das Neue aus dem letzten Anruf. {Notruf.LAST_CALL.keys_text} holt ihn zurück."
        )
        self.session.notify(lacking * left.has_news)

    def last_call(self) -> None:
        """Swaps the two, so that neither is lost."""
        if last := self._last:
            self._last = None
            self._put_aside()
            self._take_up(last)
            self._save_soon()
        else:
            self.session.notify("Es gibt keinen früheren Anruf.")

    def open_incident(self) -> None:
        """The call goes on: the caller may need guiding, and may say more."""
        from ui.call.handover import hand_over

        self.contact.settle()
        self.view.reassess()  # The hour of a plan may have come since the last key.
        assessment, place = self.view.do.with_chain(), self.contact.location.place
        if assessment and (handed := hand_over(self, self.session, self._draft(), assessment, place)):
            self._handed = handed
            self._changed()
            self._save()

    def compare(self) -> None:
        from ui.call.compare_dialog import CompareDialog

        CompareDialog(self, self.session, self.view.call).open()

    def edit_words(self) -> None:
        from ui.call.words_dialog import WordsDialog

        WordsDialog(self, self.session, self.view.report.textCursor().selectedText()).open()

    def edit_figures(self) -> None:
        if not self.session.catalog.adjustable:
            self.session.notify(f"Der Katalog {self.session.catalog.name} hat keine örtlichen Werte.")
            return
        from ui.call.figures_dialog import FiguresDialog

        FiguresDialog(self, self.session).open()

    def edit_guidance(self) -> None:
        from ui.guidance.editor import GuidanceEditor

        GuidanceEditor(self, self.session).open()

    def _lay_out(self) -> None:
        pane, contact = self.view.panes[0], self.contact
        pane.hint.setMinimumWidth(0)  # as wide as its text: here the timer gives way
        pane.header.addWidget(self.timer, 20)
        pane.header.setContentsMargins(pane.header.contentsMargins().left(), 2, 0, 2)
        pane.column.insertWidget(pane.column.indexOf(self.view.chips), self.dictation)
        pane.column.addWidget(self._buttons)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.standing)
        column.addWidget(contact)
        column.addWidget(self.view, 1)
        order = (self.view.buttons, self._buttons, contact.location.line, contact.caller, contact.phone)
        for before, after in pairwise(order):
            self.setTabOrder(before, after)

    def _draft(self) -> Draft:
        view, timer = self.view, self.timer
        talk = (self.contact.contact, view.guiding.run, view.guiding.is_open)
        return Draft(view.catalog.id, view.call, timer.started, timer.stopped, *talk, self._handed)

    def _put_aside(self) -> None:
        draft = self._draft()
        self._last = self._last if draft.is_empty else draft
        self._take_up(Draft(self.view.catalog.id, Call()))

    def _take_up(self, draft: Draft) -> None:
        self._handed, self._turn = draft.handed, self._turn + 1
        self._show_buttons()
        if self.isVisible():
            self.view.setFocus()
        self.view.guiding.reset()
        self.view.set_call(draft.call_under(self.view.catalog))
        self.contact.set_contact(draft.contact)
        self.view.guiding.take_up(draft.run, draft.is_guiding)
        self.timer.set_times(draft.started, draft.stopped)
        self._show_standing()

    def _changed(self) -> None:
        if self.timer.started or not self._draft().is_empty:
            now, is_out = self.session.now(), self.view.call.alarmed or self._handed
            self.timer.set_times(self.timer.started or now, (self.timer.stopped or now) if is_out else None)
            self._save_soon()
        self._show_standing()

    def _show_standing(self) -> None:
        has_news = self._handed is not None and self._draft().has_news
        text = "" if self._handed is None else _NEWS if has_news else _GOES_ON
        if text != self.standing.text():
            self.standing.setText(text)
            self.standing.setVisible(bool(text))
            action = "Einsatz ergänzen" if self._handed else Notruf.OPEN_INCIDENT.text
            self.view.set_main_action(action, Notruf.OPEN_INCIDENT.keys_text, self.open_incident)
            self.view.guiding.remind("F9 in Notruf ergänzt den Einsatz" * has_news)

    def _come_forward(self) -> None:
        """The guidance stands below other workspaces too, and must not lead into a report out of sight."""
        if self.view.report.hasFocus() and not self.isVisible():
            self.session.show_workspace("call")

    def _step_given(self, given: Given) -> None:
        if self._handed:
            from ui.call.handover import note_step

            note_step(self.session, self._handed, given)

    def _save_soon(self) -> None:
        """Writing waits for a pause in the typing, but not for ever."""
        self._saver.start(_SAVE_AFTER_MS)
        if not self._latest.isActive():
            self._latest.start()

    def _save(self) -> None:
        self._saver.stop()
        self._latest.stop()
        draft = self._draft()
        if draft.is_worth_saving or self.session.setting(_DRAFT, {}):
            self.session.remember_soon(_DRAFT, draft_record(draft) if draft.is_worth_saving else {})

    def _show_buttons(self) -> None:
        pills = [Pill("next", Notruf.NEXT_CALL.text, self.next_call, keys=Notruf.NEXT_CALL.keys_text)]
        pills.append(Pill("compare", "Vergleichen", self.compare, tip=Notruf.COMPARE.keys_text))
        if self._last:
            pills.append(Pill("last", Notruf.LAST_CALL.text, self.last_call, tip=Notruf.LAST_CALL.keys_text))
        self._buttons.show_pills(pills)
