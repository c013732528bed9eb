"""The tabs below an incident: its journal, the vehicles passed over, and its chain."""

import sys

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from core.incidents import journal
from core.incidents.times import clock
from core.speech.transcript import Transcript
from ui.call.chain_view import ChainView
from ui.dispatch.board import status_text, status_tone
from ui.dispatch.commands import Do
from ui.dispatch.desk import Desk
from ui.dispatch.line import Line
from ui.dispatch.lists import TonedRows
from ui.shell.tabs import Tabs
from ui.shell.theme import scaled_font
from ui.shell.widgets import label, tooltip


class Details(Tabs):
    def __init__(self, desk: Desk) -> None:
        super().__init__("Einzelheiten")
        self._desk = desk
        self._listed: list[journal.Entry] = []
        self.entries = TonedRows("Einsatztagebuch", ["Nr.", "Zeit", "Eintrag"], roomy=sys.maxsize, pad=1)
        self.entries.horizontalHeader().hide()
        self.entries.setMinimumHeight(1)
        prompt = f"Freier Eintrag, etwa eine Lagemeldung ({Do.FOCUS_ENTRY.hint})"
        self.entry = Line("Freier Eintrag", journal.MAX_ENTRY, prompt)
        self.passed = TonedRows("Übergangene Fahrzeuge", ["FMS", "Funkrufname", "Typ", "Grund"])
        self.passed.horizontalHeader().hide()
        self.chain = ChainView(empty="Kein Einsatz ausgewählt.")
        diary = QWidget()
        column = QVBoxLayout(diary)
        column.setContentsMargins(0, 2, 0, 2)
        column.setSpacing(2)
        column.addWidget(self.entries)
        self.heard = label(size=0.85, bold=True)
        self.heard.hide()
        column.addLayout(last := QHBoxLayout())
        last.addWidget(self.entry, 1)
        last.addWidget(self.heard)
        for page, name in ((diary, "Tagebuch"), (self.passed, "Übergangen"), (self.chain, "Kette")):
            self.setTabToolTip(self.addTab(page, name), Do.NEXT_TAB.hint)
        self._end = 0
        self.entries.verticalScrollBar().rangeChanged.connect(self._keep_to_end)
        self.entry.textEdited.connect(self._typed)
        self.entry.returnPressed.connect(desk.send_entry)
        desk.changed.connect(self._show)
        desk.session.appearance_changed.connect(self._scale)
        self._scale()
        self.currentChanged.connect(self._show)

    def set_least(self, lines: int, tabs: bool) -> None:
        """With so many lines of the journal above the line for a free entry."""
        if not tabs:
            self.setCurrentIndex(0)
        self.tabBar().setVisible(tabs)
        self.entries.setVisible(bool(lines))
        self.setMinimumHeight(self.least_height(lines, tabs))

    def least_height(self, lines: int, tabs: bool) -> int:
        above = self.tabBar().sizeHint().height() * tabs + lines * (self.entries.fontMetrics().height() + 2)
        return above + self.entry.sizeHint().height() + 6

    def next_tab(self) -> None:
        self.setCurrentIndex((self.currentIndex() + 1) % self.count())
        (self.entries, self.passed, self.chain)[self.currentIndex()].setFocus()

    def focus_entry(self) -> None:
        self.setCurrentIndex(0)
        self.entry.setFocus()

    def take_dictation(self, transcript: Transcript) -> bool:
        """False if it does not fit into one entry."""
        text = " ".join(filter(None, (self.entry.text().rstrip(), *transcript.text.split())))
        if len(text) > journal.MAX_ENTRY:
            return False
        self._desk.drafts[self._desk.ref] = self._desk.draft.heard(
            text, [word for word, _ in transcript.doubted]
        )
        self.focus_entry()
        self.entry.setText(text)
        self._show_heard()
        return True

    def continue_from(self, begun: str) -> None:
        """Takes over the typing that a field of a closed incident has refused."""
        text = " · ".join(filter(None, (self.entry.text(), begun)))
        self._typed(text)
        self.focus_entry()
        self.entry.setText(text)
        self._desk.session.notify("Der Einsatz ist abgeschlossen. Was Sie tippen, wird ein freier Eintrag.")

    def focus_last_entry(self) -> None:
        self.setCurrentIndex(0)
        self.entries.selectRow(len(self.entries.keys) - 1)
        self.entries.setFocus()

    def _scale(self) -> None:
        for rows in (self.entries, self.passed):
            rows.setFont(scaled_font(0.9))

    def _typed(self, text: str) -> None:
        """An unsent entry stays with the incident that it was begun for."""
        self._desk.drafts[self._desk.ref] = self._desk.draft.typed(text)
        self._show_heard()

    def _keep_to_end(self, _least: int, most: int) -> None:
        """The latest entry stays in view when the room changes, if it was."""
        bar = self.entries.verticalScrollBar()
        if bar.value() >= self._end:
            bar.setValue(most)
        self._end = most

    def _show_heard(self) -> None:
        draft = self._desk.draft
        text = "Diktiert." + f" Bitte prüfen: {', '.join(draft.doubted)}" * bool(draft.doubted)
        if draft.dictated:
            room = self.width() // 2
            self.heard.setText(self.heard.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room))
            self.heard.setToolTip(tooltip(text))
        self.heard.setVisible(draft.dictated)
        self.entry.setAccessibleDescription(text * draft.dictated)

    def _show(self) -> None:
        desk = self._desk
        incident, proposal = desk.current, desk.proposal
        self.chain.set_chain(incident.chain if incident else None, incident.gaps if incident else ())
        if self.entry.text() != desk.draft.entry:
            self.entry.setText(desk.draft.entry)
        self._show_heard()
        if desk.entries != self._listed:
            self._list(desk.entries)
        # It can be most of the fleet, so it is worked out only while it is shown.
        wanted = incident and not incident.closed_at and self.currentWidget() is self.passed
        passed = proposal.passed_over if proposal and wanted else ()
        self.passed.brief = desk.fleet.brief
        self.passed.show_rows(
            [(status_text(p.vehicle), p.vehicle.call_sign, p.vehicle.type, p.reason) for p in passed],
            [pick.vehicle.id for pick in passed],
            [(status_tone(pick.vehicle),) for pick in passed],
        )

    def _list(self, entries: list[journal.Entry]) -> None:
        """A dispatcher who is reading further up stays there."""
        bar, self._listed = self.entries.verticalScrollBar(), entries
        same = bool(entries) and entries[0].id in self.entries.keys[:1]
        reading = same and bar.value() < bar.maximum()
        rows = [
            (
                str(one.id),
                clock(one.at, "%H:%M:%S"),
                f"{one.author} · " * bool(one.author.seat) + one.full_text,
            )
            for one in entries
        ]
        tones = [("", "accent" * one.free) for one in entries]
        self.entries.show_rows(rows, [one.id for one in entries], tones)
        if not reading:
            self.entries.scrollToBottom()
