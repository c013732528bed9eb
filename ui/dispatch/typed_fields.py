"""What is being typed into the current incident, on its way to becoming steps."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from core.fleet.model import Fleet
from core.incidents.model import Incident
from core.incidents.placing import zone_with
from core.incidents.whereabouts import Whereabouts, place_record
from core.places.model import Match
from core.seats import call_kinds, kinds
from ui.dispatch.locator import Locator
from ui.shell.session import Session

_SAVE_AFTER_MS, _PAUSE_MS, _PAINTED_MS = 700, 250, 5


class TypedFields(QObject):
    due = Signal()  # for `flush`

    def __init__(self, session: Session, locator: Locator, fleet: Callable[[], Fleet]) -> None:
        super().__init__(locator)
        self._session, self._locator, self._fleet = session, locator, fleet
        self._typed: dict[str, tuple[str, str]] = {}  # each field's text, and what it held at the first key
        self._unfinished = self._unlocated = False
        self._chosen: Match | None = None  # what the location means, if the dispatcher has said so
        self._saver = QTimer(self, singleShot=True)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        for timer in (self._saver, self._pause):
            timer.timeout.connect(self.due)

    def over(self, incident: Incident) -> Incident:
        texts: dict[str, Any] = {name: text for name, (text, _) in self._typed.items()}
        return replace(incident, **texts) if texts else incident

    def add(self, before: Incident, name: str, text: str) -> None:
        if text != getattr(before, name):
            self._typed[name] = text, self._typed.get(name, ("", getattr(before, name)))[1]
        if not self._saver.isActive():  # Further keys do not put it off.
            self._saver.start(_SAVE_AFTER_MS)
        elif self._saver.remainingTime() < _PAUSE_MS:  # Just after a key, saving is done before the next.
            self._saver.start(_PAINTED_MS)

    def locate_soon(self, chosen: Match | None) -> None:
        self._unlocated, self._chosen = True, chosen
        if self._locator.finder(wait=False).gazetteer:
            self._pause.start()

    def forget(self) -> None:
        self._typed, self._unfinished, self._unlocated = {}, False, False

    def flush(self, incident: Incident, finished: bool) -> bool:
        """`incident` is as it is shown. With `finished`, the fields go into the journal. Tells of a step."""
        self._saver.stop()
        self._pause.stop()
        typed, self._typed = self._typed, {}
        for name, (text, shown) in typed.items():
            self._session.do(kinds.edit_field, incident.ref, name=name, typed=text, shown=shown)
            self._unfinished = True
        if located := self._unlocated and (finished or "location" in typed or self._chosen is not None):
            self._locate(incident, finished)
        elif "zone" in typed:
            self._set_place(incident, replace(incident.place, suggests=""))
        if finished and self._unfinished:
            self._unfinished = False
            self._session.do(kinds.finish_fields, incident.ref)
            return True
        return bool(typed) or located

    def settle_place(self, incident: Incident, match: Match | None) -> None:
        """The dispatcher's word on the location. Without a match, its text stands alone."""
        self._unlocated = False
        self.flush(incident, finished=False)
        self._set_place(incident, self._locator.finder().at(self._fleet(), incident.location, match))

    def _locate(self, incident: Incident, finished: bool) -> None:
        """Half a word is always in doubt, so a doubt is raised only when the field is left."""
        self._unlocated = not finished
        finder, fleet = self._locator.finder(wait=finished), self._fleet()
        if self._chosen:
            self._set_place(incident, finder.at(fleet, incident.location, self._chosen))
        else:
            place = finder.find(fleet, incident.location, incident.report)
            self._set_place(incident, place if finished or place.match else replace(place, doubt=""))

    def _set_place(self, incident: Incident, place: Whereabouts) -> None:
        """Even an unchanged one: another seat's location may have arrived in between, with its place."""
        place = self._locator.finder(wait=False).in_zone(self._fleet(), place, zone_with(incident, place))
        self._session.do(
            call_kinds.set_place, incident.ref, place=place_record(place), shown=incident.location
        )
        self._unfinished = True
