"""What Notruf hands over: a call, what the caller says later, and the guidance that the caller is given."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

from PySide6.QtWidgets import QWidget

from core.call.state import Call
from core.errors import UserError
from core.incidents import merging, revision, storage
from core.incidents.intake import incident_at
from core.incidents.model import Incident
from core.incidents.times import stamp
from core.incidents.whereabouts import Whereabouts, place_record
from core.places.model import Match
from core.seats import call_kinds, kinds
from core.speech.transcript import Transcript
from ui.dispatch.desk import Desk
from ui.dispatch.details import Details
from ui.shell.workspace import Listener


class Calls:
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        self._desk, self._parent, self._session = desk, parent, desk.session
        self._handed: dict[int, Mapping[str, str]] = {}  # the last call's fields, by its ref

    def take(
        self,
        call: Call,
        fields: Mapping[str, str],
        match: Match | None,
        given: Sequence[tuple[datetime, str]],
        at: datetime | None,
    ) -> int:
        desk = self._desk
        desk.reload()
        draft = self._draft(call, fields, self._place(call, fields["location"], match), at)
        ref = desk.add(draft)
        self._handed = {ref: fields}
        for time, text in given:
            self._session.do(call_kinds.note_guidance, ref, typed=text, at=stamp(time))
        if given:
            desk.show_own_steps()
        return ref

    def update(self, ref: int, call: Call, fields: Mapping[str, str], match: Match | None) -> None:
        """Only a field that has changed in Notruf replaces the incident's, which may have been corrected."""
        desk, session, before = self._desk, self._session, self._handed.get(ref, {})
        desk.reload()
        view = desk.seat.view
        incident = storage.load_incident(view, merging.successor(view, storage.number_of(view, ref)))
        if incident.closed_at:
            raise UserError(f"{incident.name} ist abgeschlossen. Öffnen Sie ihn wieder, um ihn zu ergänzen.")
        desk.select_ref(incident.ref)
        desk.save_typed()
        place = self._place(call, fields["location"], match)
        record = kinds.incident_record(self._draft(call, fields, place, incident.occasion.at))
        for name, text in fields.items():
            if text.strip() and text != before.get(name):
                session.do(kinds.edit_field, incident.ref, name=name, typed=text, shown=before.get(name, ""))
        if fields["location"] != before.get("location") or (place.match and incident.place.doubt):
            session.do(
                call_kinds.set_place, incident.ref, place=place_record(place), shown=fields["location"]
            )
        self._handed = {ref: fields}
        session.notify(desk.do(call_kinds.update_call, incident, record=record, typed=call.report))
        desk.refill(incident)

    def note_guidance(self, ref: int, text: str) -> None:
        self._session.do(call_kinds.note_guidance, ref, typed=text)
        if self._parent.isVisible():  # Else other seats' changes would come along unmarked.
            self._desk.show_own_steps()

    def guide(self) -> None:
        """The running call's guidance, if it is open. Else one whose steps go to the current incident."""
        if self._session.workspace("call").lead_to_guidance():
            return
        from ui.guidance.dialog import GuidanceDialog

        desk = self._desk
        desk.save_typed()
        incident = desk.incident()
        try:
            choice = revision.assessed(desk.seat.view, desk.catalog(), incident).guidance
        except UserError:  # An own catalog may be gone. The dialog then starts with its list.
            choice = None
        GuidanceDialog(self._parent, self._session, choice, partial(self.note_guidance, incident.ref)).show()

    def listener(self, details: Details) -> Listener:
        """Dictation becomes an unsent free entry of the incident at hand, or of the centre."""
        desk, ref = self._desk, self._desk.ref

        def take(transcript: Transcript) -> bool:
            return desk.ref == ref and details.take_dictation(transcript)

        return Listener(f"das Tagebuch von {desk.current.name}" if desk.current else "das Tagebuch", take)

    def _place(self, call: Call, location: str, match: Match | None) -> Whereabouts:
        finder, fleet = self._desk.locator.finder(), self._desk.fleet
        return finder.at(fleet, location, match) if match else finder.find(fleet, location, call.report)

    def _draft(
        self, call: Call, fields: Mapping[str, str], place: Whereabouts, at: datetime | None
    ) -> Incident:
        session = self._session
        draft = incident_at(
            session.catalog, call, session.own_words, place, self._desk.fleet, at or session.now()
        )
        return replace(draft, location=fields["location"], caller=fields["caller"], phone=fields["phone"])
