"""The field for the place of an incident. With no places imported it is a plain line of text."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from ui.places.choices import Choices, facts_about
from ui.places.note import Note
from ui.places.source import places_of
from ui.shell.session import Session

if TYPE_CHECKING:
    from core.places.model import Match

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_STEPS: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
_CLOSING = (QEvent.Type.FocusOut, QEvent.Type.Hide, QEvent.Type.Resize, QEvent.Type.Move)


class LocationField(QWidget):
    """`match` is the best reading of the text, and `place` the same once it is sure or chosen.

    A host may bring its own `line`, and may move `note` into its own layout.
    """

    edited = Signal(str)  # by the user or by an offer, but not by `set_text`
    match_changed = Signal(object)
    finished = Signal()  # Enter, with nothing left to choose

    def __init__(self, session: Session, line: QLineEdit | None = None) -> None:
        super().__init__()
        self.source = places_of(session)
        self.line, self.note = line or QLineEdit(maxLength=200, placeholderText="Einsatzort"), Note()
        self.line.setAccessibleName(self.line.accessibleName() or "Einsatzort")
        self.match: Match | None = None
        self.is_chosen = False
        self.is_offered = False  # the text came from the report, and follows it
        self._matches: Sequence[Match] = ()
        self._offers: Sequence[Match] = ()
        self._declined = ""  # an offer that the user has deleted
        self._choices: Choices | None = None
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(1)
        column.addWidget(self.line)
        column.addWidget(self.note)
        self.setFocusProxy(self.line)
        self.line.installEventFilter(self)
        self.line.textEdited.connect(self._typed)
        self.line.returnPressed.connect(self.finished)
        self.source.changed.connect(self._read_again)
        self._explain()

    @property
    def place(self) -> "Match | None":
        return self.match if self.match and (self.is_chosen or not self.match.weak) else None

    @property
    def choices(self) -> Choices:
        if self._choices is None:
            self._choices = Choices(self.line)
            self._choices.picked.connect(self._pick)
            self.destroyed.connect(self._choices.deleteLater)
        return self._choices

    def text(self) -> str:
        return self.line.text()

    def set_text(self, text: str) -> None:
        """Begins anew with this text, as for another call or incident."""
        self._offers, self._declined, self.is_offered, self.is_chosen = (), "", False, False
        self.line.setText(text)
        self.line.setCursorPosition(len(text) if self.line.hasFocus() else 0)
        self._close()
        self._read()

    def choose(self, match: "Match", text: str = "") -> None:
        """Takes a place that the user has chosen, in the list or on the map."""
        from core.places.search import complete, confirmed

        self.line.setText(text or match.text)
        self.is_offered, self.is_chosen = False, True
        self._close()
        places = self.source.gazetteer
        self._matches = complete(places, self.text()) if places else ()
        self._set_match(confirmed(places, match) if places else match, tell=True)
        self.edited.emit(self.text())

    def offer(self, matches: Sequence["Match"]) -> None:
        """What the report names. A sure place fills an empty field; a doubtful one waits to be chosen."""
        self._offers = matches
        sure = matches[0] if matches and not matches[0].weak and matches[0].text != self._declined else None
        if (self.is_offered or not self.text().strip()) and not self.line.isReadOnly():
            text, self.is_offered = sure.text if sure else "", bool(sure)
            if text != self.text().strip():
                self.line.setText(text)
                self.line.setCursorPosition(0)
                self._matches = ()
                self._set_match(sure)
                self.edited.emit(text)
        self._explain()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _CLOSING:
            self._close()
        elif isinstance(event, QKeyEvent) and not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
            is_open = bool(self._choices and self._choices.isVisible())
            if event.type() == QEvent.Type.ShortcutOverride and is_open:
                if event.key() in (*_ENTER, *_STEPS, Qt.Key.Key_Escape):
                    event.accept()
                    return True
            elif event.type() == QEvent.Type.KeyPress and not self.line.isReadOnly():
                return self._pressed(event.key(), is_open)
        return False

    def _pressed(self, key: int, is_open: bool) -> bool:
        if key in _STEPS and is_open:
            self.choices.step(_STEPS[key])
        elif key == Qt.Key.Key_Down and (matches := self._listed()):
            self.choices.show_matches(matches)
            if not self.choices.current:
                self.choices.step(1)
        elif key in _ENTER and is_open and (current := self.choices.current):
            self._pick(current)
            return current.sort == "street"  # which still lacks its number
        elif key == Qt.Key.Key_Escape and is_open:
            self._close()
        else:
            if key in _ENTER:
                self._close()
            return False
        return True

    def _listed(self) -> list["Match"]:
        own = [] if self.is_offered else list(self._matches)
        texts = {match.text for match in own}
        return own + [match for match in self._offers if match.text not in texts]

    def _pick(self, match: "Match") -> None:
        """What was typed beside the place, such as a floor, stays."""
        before = after = ""
        if match in self._matches and not self.is_offered:
            before, after = self.text()[: match.span[0]], self.text()[match.span[1] :].lstrip(".)")
        self.choose(match, before + match.text + after)
        if match.sort == "street":
            self.line.setCursorPosition(len(before + match.street))

    def _typed(self, text: str) -> None:
        if self.is_offered and self._offers:
            self._declined = self._offers[0].text
        self.is_offered = self.is_chosen = False
        self._read()
        if self._matches or self._choices:
            self.choices.show_matches(self._matches)
        self.edited.emit(text)

    def _read_again(self) -> None:
        self._close()
        self._read()

    def _read(self) -> None:
        self._matches = ()
        if (places := self.source.gazetteer) and self.text().strip():
            from core.places.search import complete

            self._matches = complete(places, self.text())
        best = self._matches[0] if self._matches else None
        if self.is_chosen and places and (chosen := self.match):
            from core.places.search import confirmed

            # An address that the directory has in two zones, or the map twice, has one text for both.
            same = [one for one in self._matches if one.text == chosen.text]
            again = min(
                same, key=lambda one: (one.zone != chosen.zone, one.point != chosen.point), default=None
            )
            self.is_chosen, best = bool(again), confirmed(places, again) if again else best
        self._set_match(best)

    def _set_match(self, match: "Match | None", tell: bool = False) -> None:
        is_other, self.match = match != self.match, match
        self._explain()
        if is_other or tell:
            self.match_changed.emit(match)

    def _explain(self) -> None:
        match, offer = self.match, self._offers[0] if self._offers else None
        self.note.setVisible(bool(self.source.state.stamps))
        if match is None and offer and not self.text().strip():
            # Without its town, which may be the very thing in doubt.
            name = offer.text.partition(", ")[0] if offer.weak and offer.sort != "point" else offer.text
            self.note.say(f"Vorschlag (↓): {name}? {offer.doubt}".strip(), "warning", offer.from_map)
        elif match is None:
            is_unknown = self.source.gazetteer and self.text().strip()
            self.note.say("Nicht gefunden. Der Text bleibt, wie er ist." if is_unknown else "")
        elif match.weak:
            lead = "Gewählt" if self.is_chosen else "Unsicher (↓)"
            self.note.say(f"{lead}: {match.doubt}", "warning", match.from_map)
        elif offer and not offer.weak and _differ(match, offer):
            self.note.say(f"Die Meldung nennt einen anderen Ort (↓): {offer.text}", "warning", offer.from_map)
        else:
            found = [] if match.text in self.text() else [match.text]
            lead = "Aus der Meldung" if self.is_offered else "Gefunden"
            self.note.say(" · ".join([f"✓ {lead}", *found, *facts_about(match)]), "good", match.from_map)
        self.line.setAccessibleDescription(self.note.text())

    def _close(self) -> None:
        if self._choices:
            self._choices.hide()


def _differ(match: "Match", offer: "Match") -> bool:
    """A report that says less than the field does not contradict it."""
    pairs = ((match.street, offer.street), (match.number, offer.number), (match.place, offer.place))
    return match.sort != "point" and any(own != named for own, named in pairs if own and named)
