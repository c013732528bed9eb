"""The guidance of a CallView: offered from its assessment, and built when it is first opened."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core.guidance.choice import Choice
from core.guidance.run import Run
from ui.call.commands import Do
from ui.guidance.shelf import book_of
from ui.shell.session import Session

if TYPE_CHECKING:
    from ui.guidance.pane import GuidancePane


class Guiding(QObject):
    given = Signal(object)  # each Given
    changed = Signal()  # the run, or whether it is open
    unwanted_key = Signal(object)  # the QKeyEvent

    def __init__(self, host: QWidget, session: Session, place: Callable[[QWidget], QWidget]) -> None:
        """`place` puts the pane on screen, and returns what is to be shown and hidden with it."""
        super().__init__(host)
        self.place = place
        self.pane: GuidancePane | None = None
        self._host, self._session = host, session
        self._frame: QWidget | None = None
        self._reminder = ""
        self._offer: Choice | None = None
        self._heeded: Choice | None = None  # the offer as it was when the user last acted on it

    @property
    def run(self) -> Run:
        return self.pane.run if self.pane else Run()

    @property
    def is_open(self) -> bool:
        return self.pane is not None and self.pane.is_open

    def offer(self, choice: Choice | None) -> None:
        """What is being read out never changes by itself. A new offer is only announced."""
        if choice != self._offer:
            self._offer = choice
            self._announce()

    def lead_to(self) -> None:
        """To a new offer; else to where the guidance stands; else to the list."""
        if (news := self._news()) is not None:
            self._begin(news)
        elif self.run.path:
            self.take_up(self.run, is_open=True)
            self._built().setFocus()
        else:
            self.choose()

    def choose(self) -> None:
        from ui.guidance.chooser import Chooser

        Chooser(self._host, book_of(self._session), self._offer, self._begin).open()

    def take_up(self, run: Run, is_open: bool) -> None:
        if self.pane or run.path:
            self._heeded = self._offer if run.path else None
            self._built().take_up(run, is_open)
            self._moved()

    def remind(self, text: str) -> None:
        """A line in the pane, for something that is left to do elsewhere."""
        self._reminder = text
        self._announce()

    def reset(self) -> None:
        self.take_up(Run(), is_open=False)

    def _news(self) -> Choice | None:
        offer, path = self._offer, self.run.path
        if offer is None or not path:
            return offer
        is_there = offer.id == path[-1].guidance
        # A call that was led into a resuscitation is offered one next, which is no news.
        is_echo = self.run.helper_since is not None and offer.age == (self._heeded or offer).age
        return (
            None if offer == self._heeded or is_there or (is_echo and offer.id.startswith("cpr")) else offer
        )

    def _announce(self) -> None:
        if self.pane:
            news = self._news()
            text = f"{Do.GUIDE.hint} · Neue Lage: {self.pane.book[news.id].title}" if news else ""
            self.pane.show_news(text, self._reminder)

    def _begin(self, choice: Choice) -> None:
        self._heeded = self._offer
        pane = self._built()
        pane.begin(choice)
        pane.setFocus()

    def _built(self) -> "GuidancePane":
        if self.pane is None:
            from ui.guidance.pane import GuidancePane

            pane = self.pane = GuidancePane(self._session)
            self._frame = self.place(pane)
            pane.given.connect(self.given)
            pane.other_wanted.connect(self.choose)
            pane.unwanted_key.connect(self.unwanted_key)
            for signal in (pane.moved, pane.ended):
                signal.connect(self._moved)
        return self.pane

    def _moved(self) -> None:
        if self.run.path and self._offer and self._offer.id == self.run.path[-1].guidance:
            self._heeded = self._offer
        self._show()
        self.changed.emit()

    def _show(self) -> None:
        if self._frame and self.pane:
            if not self.is_open and self.pane.hasFocus() and self._host.isVisible():
                self._host.setFocus()
            self._frame.setVisible(self.is_open)
            self._announce()
