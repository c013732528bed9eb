"""The tabs below an incident: its journal, the vehicles passed over, and its chain."""

import sys

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from core.incidents import journal
from core.incidents.times import clock
from core.speech.transcript import Transcript
from ui.call.chain_view import ChainView
from ui.dispatch.board import status_text, status_tone
from ui.dispatch.commands import keys_of
from ui.dispatch.desk import Desk
from ui.dispatch.lists import Line, TonedRows
from ui.shell.tabs import Tabs
from ui.shell.widgets import label, tooltip


class Details(Tabs):
    def __init__(self, desk: Desk) -> None:
        super().__init__("Einzelheiten")
        self._desk = desk
        self.entries = TonedRows("Einsatztagebuch", ["Nr.", "Zeit", "Eintrag"], roomy=sys.maxsize)
        self.entries.horizontalHeader().hide()
        self.entries.setMinimumHeight(1)
        prompt = f"Freier Eintrag, etwa eine Lagemeldung ({keys_of('pane.details.focus_entry')})"
        self.entry = Line("Freier Eintrag", journal.MAX_ENTRY, prompt)
        self.passed = TonedRows("Übergangene Fahrzeuge", ["FMS", "Funkrufname", "Typ", "Grund"], spare=2)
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
            self.setTabToolTip(self.addTab(page, name), keys_of("pane.details.next_tab"))
        self.entries.verticalScrollBar().rangeChanged.connect(self._keep_to_end)
        self.entry.textEdited.connect(self._typed)
        self.entry.returnPressed.connect(desk.send_entry)
        desk.changed.connect(self._show)
        self.currentChanged.connect(self._show)

    def set_bare(self, bare: bool) -> None:
        """Only the line for a free entry."""
        if bare != self.tabBar().isHidden():
            self.setCurrentIndex(0 if bare else self.currentIndex())
            for part in (self.tabBar(), self.entries):
                part.setHidden(bare)
            self.setMinimumHeight(self.least_height(bare))

    def least_height(self, bare: bool) -> int:
        """Unless `bare`, with the tabs and the journal's last line."""
        above = self.tabBar().sizeHint().height() + self.entries.verticalHeader().defaultSectionSize() + 2
        return self.entry.sizeHint().height() + 4 + (0 if bare else above)

    def next_tab(self) -> None:
        self.set_bare(False)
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
        self.set_bare(False)
        self.setCurrentIndex(0)
        self.entries.selectRow(len(self.entries.keys) - 1)
        self.entries.setFocus()

    def _typed(self, text: str) -> None:
        """An unsent entry stays with the incident that it was begun for."""
        self._desk.drafts[self._desk.ref] = self._desk.draft.typed(text)
        self._show_heard()

    def _keep_to_end(self, _least: int, most: int) -> None:
        """The latest entry stays in view when the room changes, unless the dispatcher is reading."""
        if not self.entries.hasFocus():
            self.entries.verticalScrollBar().setValue(most)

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
        numbers = [entry.id for entry in desk.entries]
        grown = numbers[-1:] != list(self.entries.keys[-1:])
        rows = [
            (
                str(entry.id),
                clock(entry.at, "%H:%M:%S"),
                f"{entry.author} · " * bool(entry.author.seat) + entry.full_text,
            )
            for entry in desk.entries
        ]
        self.entries.show_rows(rows, numbers)
        if grown:
            self.entries.scrollToBottom()
        passed = proposal.passed_over if incident and proposal and not incident.closed_at else ()
        listed = passed if self.currentWidget() is self.passed else ()  # It can be most of the fleet.
        self.passed.show_rows(
            [(status_text(p.vehicle), p.vehicle.call_sign, p.vehicle.type, p.reason) for p in listed],
            [pick.vehicle.id for pick in listed],
            [(status_tone(pick.vehicle),) for pick in listed],
        )
        if (text := f"Übergangen ({len(passed)})") != self.tabText(1):
            self.setTabText(1, text)
