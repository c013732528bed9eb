"""The Notruf workspace: one call after another."""

from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QVBoxLayout

from core.call.draft import Draft, draft_from_record, draft_record
from core.call.state import Call
from ui.call.bar import Bar
from ui.call.commands import KEEP_EXAMPLE, hosted_commands
from ui.call.controls import Pill
from ui.call.timer import CallTimer
from ui.call.view import CallView
from ui.shell.session import Session
from ui.shell.workspace import Command, Workspace

EXAMPLE = "Keller brennt, zwei noch drin"
_DRAFT = "call.draft"
_SAVE_AFTER_MS = 500
_SAVE_LATEST_MS = 3000

_NEXT = Command("Neuer Anruf", "Ctrl+N", "next_call")
_LAST = Command("Letzter Anruf", "Ctrl+Shift+N", "last_call")
_INCIDENT = Command("Einsatz anlegen", "F9", "open_incident")
_COMPARE = Command("Alle Kataloge vergleichen …", "Ctrl+G", "compare")


class CallWorkspace(Workspace):
    COMMANDS = (
        _NEXT,
        _LAST,
        _INCIDENT,
        *hosted_commands("view"),
        replace(KEEP_EXAMPLE, method=f"view.do.{KEEP_EXAMPLE.method}"),
        _COMPARE,
        Command("Eigene Wörter …", "Ctrl+Shift+W", "edit_words"),
        Command("Örtliche Werte …", "Ctrl+Shift+O", "edit_figures"),
    )

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.view = CallView(session)
        self.view.chain.keeps_examples = True
        self.view.set_main_action(_INCIDENT.text, _INCIDENT.keys_text, self.open_incident)
        self.timer = CallTimer(session.now)
        self._last: Draft | None = None
        self._buttons = Bar("Befehle zum Anruf")
        self._saver = QTimer(self, singleShot=True)
        self._latest = QTimer(self, singleShot=True, interval=_SAVE_LATEST_MS)
        for timer in (self._saver, self._latest):
            timer.timeout.connect(self._save)
        pane = self.view.panes[0]
        pane.header.addWidget(self.timer, 20)
        pane.header.setContentsMargins(pane.header.contentsMargins().left(), 2, 0, 2)
        pane.column.addWidget(self._buttons)
        self.setTabOrder(self.view.buttons, self._buttons)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.view)
        self.view.changed.connect(self._changed)
        self._show_buttons()
        saved = session.setting(_DRAFT, {})
        if saved and (draft := draft_from_record(saved, session.catalog)):
            self._take_up(draft)
            session.notify(f"Der unterbrochene Anruf ist wieder da. {_NEXT.keys_text} beginnt einen neuen.")

    def activated(self) -> None:
        self.view.setFocus()

    def may_close(self) -> bool:
        if self._saver.isActive():
            self._save()
        return True

    def show_example(self) -> None:
        self._put_aside()
        self.view.change(Call().typed(EXAMPLE))
        self.session.notify(f"Das ist ein Beispiel. {_NEXT.keys_text} beginnt einen neuen Anruf.")

    def next_call(self) -> None:
        self._put_aside()
        self._save_soon()
        self.session.notify("")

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
        if self.view.do.with_chain() and self.session.show_workspace("dispatch").take_call(self.view.call):
            self._put_aside()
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

    def _draft(self) -> Draft | None:
        if self.view.call == Call():
            return None
        return Draft(self.view.catalog.id, self.view.call, self.timer.started, self.timer.stopped)

    def _put_aside(self) -> None:
        self._last = self._draft() or self._last
        self._take_up(Draft(self.view.catalog.id, Call()))

    def _take_up(self, draft: Draft) -> None:
        self.timer.set_times(draft.started, draft.stopped)
        self._show_buttons()
        if self.isVisible():
            self.view.setFocus()
        self.view.set_call(draft.call_under(self.view.catalog))

    def _changed(self, call: Call) -> None:
        if self.timer.started or call != Call():
            now = self.session.now()
            self.timer.set_times(
                self.timer.started or now, (self.timer.stopped or now) if call.alarmed else None
            )
            self._save_soon()

    def _save_soon(self) -> None:
        """Writing waits for a pause in the typing, but not for ever."""
        self._saver.start(_SAVE_AFTER_MS)
        if not self._latest.isActive():
            self._latest.start()

    def _save(self) -> None:
        self._saver.stop()
        self._latest.stop()
        draft = self._draft()
        if draft or self.session.setting(_DRAFT, {}):
            self.session.remember_soon(_DRAFT, draft_record(draft) if draft else {})

    def _show_buttons(self) -> None:
        pills = [Pill("next", _NEXT.text, self.next_call, keys=_NEXT.keys_text)]
        pills.append(Pill("compare", "Vergleichen", self.compare, tip=_COMPARE.keys_text))
        if self._last:
            pills.append(Pill("last", _LAST.text, self.last_call, tip=_LAST.keys_text))
        self._buttons.show_pills(pills)
