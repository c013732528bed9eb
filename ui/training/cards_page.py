"""Flash cards: Space turns the card, and 1 to 4 say how well it was known."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from core.training.learning import cards, schedule
from core.training.learning.cards import DECKS, FlashCard
from ui.call import chain_view, controls
from ui.call.bar import Bar
from ui.call.controls import Pill
from ui.call.sheet import Sheet
from ui.shell import widgets
from ui.shell.commands import Acts
from ui.shell.table import RowsView
from ui.training.commands import Do
from ui.training.page import Drawing, Host, Page, pane


class CardsPage(Page):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.card: FlashCard | None = None
        self.turned = False
        self._dealt: object = None  # learner, catalog and deck of the card
        self._empty = ""
        self.decks = RowsView("Stapel", ("Stapel", "Fällig", "Neu", "Gelernt"))
        self.face, self._buttons = Drawing("Karte", self._draw_card), Bar("Antworten")
        note = "Was Sie sicher wissen, kommt immer seltener wieder. Was Sie vergessen, kommt bald."
        self.row.addWidget(pane("Stapel", self.decks, widgets.label(note, wrap=True), keys="↓ ↑"), 1)
        self.row.addWidget(pane("Karte", self.face, self._buttons), 2)
        self.decks.set_rows([(name, "", "", "") for name in DECKS.values()], list(DECKS))
        self.decks.selectRow(0)
        self.decks.selectionModel().selectionChanged.connect(self._deal_if_changed)
        # The page takes the keys itself, so that they work the same after every click.
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Karteikarten")
        for part in (self.decks, self.face):
            part.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def acts(self) -> Acts:
        return {Do.PROCEED: self.proceed}

    def refresh(self) -> None:
        states = [self._state(deck) for deck in DECKS]
        rows = [
            (name, str(state.due), str(state.new), str(state.learned))
            for name, state in zip(DECKS.values(), states, strict=True)
        ]
        self.decks.set_rows(rows, list(DECKS))
        self._deal_if_changed()

    def proceed(self) -> None:
        if self.host.profiles.needed() and self.card:
            self.turned = True
            self._show()
            self.setFocus()

    def rate(self, rating: int) -> None:
        if self.card and self.turned:
            schedule.review(self.store, self.card.key, rating, self.session.now())
            self._dealt = None
            self.refresh()
            self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.isAutoRepeat():
            return
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.proceed()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.decks.selectRow(
                (self.decks.currentIndex().row() + (1 if event.key() == Qt.Key.Key_Down else -1)) % len(DECKS)
            )
        elif event.key() in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self.face.keyPressEvent(event)
        elif event.text() in map(str, schedule.RATINGS):
            self.rate(int(event.text()))
        else:
            super().keyPressEvent(event)

    def _learner(self) -> str:
        return learner.id if (learner := self.host.profiles.current) else ""

    def _state(self, deck: str) -> cards.DeckState:
        return cards.deck_state(self.store, self._learner(), self.session.catalog, deck, self.session.now())

    def _deal_if_changed(self) -> None:
        deck, catalog, now = self.decks.current_key(), self.session.catalog, self.session.now()
        wanted = (self._learner(), catalog, deck)
        if deck is None or (wanted == self._dealt and self.card):
            return
        self._dealt, self.turned = wanted, False
        self.card = (
            cards.next_card(self.store, self._learner(), catalog, deck, now) if self._learner() else None
        )
        if not self._learner():
            self._empty = "Karteikarten brauchen ein Profil, das sich Ihren Lernstand merkt."
        elif due := self._state(deck).next_due:
            self._empty = f"Alles gelernt. Bis zur nächsten Karte: {schedule.span_text(due - now)}"
        else:
            self._empty = f"Der Katalog {catalog.name} gibt für diesen Stapel keine Karte her."
        self._show()

    def _show(self) -> None:
        card = self.card
        spoken = f"{card.prompt} {card.front} {card.back if self.turned else ''}" if card else self._empty
        self.face.redraw(spoken)
        self.face.scroll_to_top()
        self.face.announce(spoken)
        pills = [] if self._learner() else [self.pill(Do.PROCEED, "Profil anlegen oder wählen", primary=True)]
        if card and self.turned:
            spans = schedule.intervals(self.store, card.key, self.session.now())
            for rating, name in schedule.RATINGS.items():
                text = f"{name} · {schedule.span_text(spans[rating])}"
                pills.append(Pill(f"rate {rating}", text, partial(self.rate, rating), keys=str(rating)))
        elif card:
            pills.append(Pill("turn", "Aufdecken", self.proceed, look="primary", keys="Leertaste"))
        self._buttons.show_pills(pills)

    def _draw_card(self, sheet: Sheet) -> None:
        card = self.card
        if card is None:
            sheet.paragraph(self._empty, "title", "muted")
            return
        sheet.paragraph(card.prompt, ink="muted")
        sheet.paragraph(card.front, "code" if len(card.front) < 24 else "question")
        if not self.turned:
            return
        sheet.heading("Antwort", "accent")
        if card.chain is None:
            sheet.paragraph(card.back, "question", "accent")
            return
        if card.back:
            chain_view.draw_keyword(sheet, card.chain, "accent")
            controls.pills(sheet, (Pill(name, f"+ {name}", look="fact") for name in card.chain.added))
        chain_view.draw_units(sheet, card.chain)
