"""Where the emergency is, who is calling, and under which number."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QPalette, QShowEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QLineEdit, QWidget

from core.call.draft import Contact
from core.call.place import address_in, facts_at, occasion_at
from core.situation.model import Span
from ui.call.view import CallView
from ui.maps.link import map_link
from ui.places.field import LocationField
from ui.shell.widgets import label

if TYPE_CHECKING:
    from core.places.model import Match

_LOOK_AFTER_MS = 200
_LONGEST = 200
_PROMPT = "Wo ist der Notfall?"


class ContactRow(QWidget):
    """It looks for the place in the view's report, and gives the view the place's zone and object."""

    edited = Signal()

    def __init__(self, view: CallView, keys: str) -> None:
        super().__init__()
        self._view, self._keys = view, keys
        self._address = ""  # in the report, where there are no places to look it up in
        self._zone, self._is_offering = "", False
        self._searched: object = None
        self.location = LocationField(view.session)
        self.location.line.setPlaceholderText(_PROMPT)
        self.caller, self.phone = _line("Anrufer"), _line("Rückrufnummer")
        self._looker = QTimer(self, singleShot=True, interval=_LOOK_AFTER_MS)
        self._lay_out()
        view.occasion = lambda: occasion_at(self.location.place, view.session.now())
        self._looker.timeout.connect(self.look)
        view.changed.connect(self._look_soon)
        self.location.source.changed.connect(self.look)
        self.location.match_changed.connect(self._placed)
        self.location.edited.connect(self._placed)
        for signal in (self.location.edited, self.caller.textEdited, self.phone.textEdited):
            signal.connect(self.edited)
        for finished in (self.location.finished, self.phone.returnPressed):
            finished.connect(view.report.setFocus)
        map_link(view.session).place_chosen.connect(self._chosen_on_map)
        self.caller.returnPressed.connect(self.phone.setFocus)

    @property
    def contact(self) -> Contact:
        return Contact(*(field.text().strip() for field in (self.location, self.caller, self.phone)))

    def set_contact(self, contact: Contact) -> None:
        """After the view has its call."""
        self.caller.setText(contact.caller)
        self.phone.setText(contact.phone)
        self.location.set_text(contact.location)
        self._searched = None
        self.look()
        self._placed()

    def focus_location(self) -> None:
        """An address that the report names is put into the empty field, where typing replaces it."""
        self.look()
        self.location.setFocus()
        if self._address and not self.location.text():
            self.location.set_text(self._address)
            self.location.line.selectAll()
            self._placed()
            self.edited.emit()
        elif not self.location.place and self._is_offering:  # A doubtful place is chosen from the list.
            down = QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_Down, Qt.KeyboardModifier.NoModifier)
            QApplication.sendEvent(self.location.line, down)

    def settle(self) -> None:
        """Before an alarm, which must not go out without a place that is only a pause away."""
        self.location.source.wait()
        self.look()

    def look(self) -> None:
        """It runs in the pauses, so that no key press waits for the search."""
        self._looker.stop()
        view, places = self._view, self.location.source.gazetteer
        report = view.call.report
        if self._searched == (report, places):
            return
        self._searched, self._address = (report, places), ""
        marks: list[Span] = []
        if places:
            from core.places.search import find_in_report

            matches = find_in_report(places, report)
            marks = [match.span for match in matches[:1]]
            self.location.offer(matches)
        elif view.assessment and (span := address_in(report, view.assessment.understanding.reading.scope)):
            marks, self._address = [span], report[span[0] : span[1]]
        offer = f"{self._keys} übernimmt: {self._address}"
        self.location.line.setPlaceholderText(offer if self._address else _PROMPT)
        self._is_offering = bool(places and marks)
        view.mark_places(marks)

    def show_map(self) -> None:
        self._tell_map()
        map_link(self._view.session).open(self)

    def showEvent(self, event: QShowEvent) -> None:
        self._tell_map()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._view.report.setFocus()
        else:
            event.ignore()

    def _look_soon(self) -> None:
        self._looker.start()

    def _placed(self) -> None:
        view, place = self._view, self.location.place
        site, where = place.object if place else None, place.zone if place else ""
        view.location = self.location.text().strip()
        call = view.call.at_site(facts_at(place))
        if (call, site, where) != (view.call, view.chain.site, self._zone):
            view.chain.site, self._zone = site, where
            view.change(call)
        self._tell_map()

    def _tell_map(self) -> None:
        if self.isVisible():
            map_link(self._view.session).show_place(self, self.location.text(), self.location.match)

    def _chosen_on_map(self, place: "Match") -> None:
        if map_link(self._view.session).host is self:
            self.location.choose(place)

    def _lay_out(self) -> None:
        hint = label(self._keys, size=0.8)
        hint.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        policy = self.location.note.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.location.note.setSizePolicy(policy)
        row = QHBoxLayout(self)
        row.setContentsMargins(18, 6, 6, 0)
        row.addWidget(label("Ort", size=1.1, bold=True))
        row.addWidget(hint)
        for part, share in (
            (self.location, 27),
            (self.location.note, 46),
            (self.caller, 13),
            (self.phone, 14),
        ):
            row.addWidget(part, share)


def _line(name: str) -> QLineEdit:
    line = QLineEdit(placeholderText=name, maxLength=_LONGEST)
    line.setAccessibleName(name)
    return line
