"""What the dispatcher does about an incident's place: settling a doubt, and taking a place from elsewhere."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.call.listing import Pick
from core.incidents.model import Incident
from core.incidents.whereabouts import place_record
from core.incidents.zones import zones_mentioned
from core.places.model import Match
from core.seats import call_kinds
from ui.call.picker import Picker
from ui.dispatch.commands import Do
from ui.dispatch.desk import Desk
from ui.shell import widgets


class PlaceActions:
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        self._desk, self._parent = desk, parent
        desk.locator.loaded.connect(self._renew_drives)

    def settle(self) -> None:
        """Offers what location and report may mean. Typing searches for another place."""
        desk = self._desk
        desk.save_typed()
        incident, finder = desk.incident(), desk.locator.finder()
        offered: dict[str, tuple[str, Match | None] | str] = {}  # a location with its match, or a zone

        def pick(name: str, text: str, tag: str, what: tuple[str, Match | None] | str) -> Pick:
            offered[key := f"{name} {text}"] = what
            return Pick(key, name, text, tag)

        def place(match: Match, within: str, tag: str) -> Pick:
            start, end = match.span if within and match.span != (0, 0) else (0, len(within))
            text = within[:start] + match.text + within[end:]  # "Hinterhaus" and the like stay.
            about = "; ".join(filter(None, (match.zone and f"Bereich {match.zone}", match.doubt)))
            return pick(match.text, about, tag, (text, replace(match, doubt="")))

        def search(typed: str) -> list[Pick]:
            if typed.strip():
                return [place(match, "", "Ort") for match in finder.matches(typed)]
            named = [(match, "", "aus der Meldung") for match in finder.in_report(incident.report)]
            found = [(match, incident.location, "Ort") for match in finder.matches(incident.location)]
            known = {match.text for match, _, _ in found}
            picks = [place(*one) for one in (*found, *(one for one in named if one[0].text not in known))]
            for zone in zones_mentioned(desk.fleet, incident.location, incident.report):
                picks.append(pick(f"Bereich {zone}", "Setzt nur den Bereich", "Bereich", zone))
            kept = pick(
                "So lassen", "Der Einsatzort stimmt so", "", (incident.location, incident.place.match)
            )
            return [kept, *picks] if incident.place.match else [*picks, kept]

        def take(key: str) -> None:
            if not self._still_shown(incident):
                return
            if isinstance(chosen := offered[key], str):
                desk.type_into({"zone": chosen})
                desk.save_typed()
            else:
                desk.put_place(*chosen)

        Picker(self._parent, "Einsatzort klären", "Anderer Ort: Straße, Nummer, Objekt", search, take).open()

    def take(self, match: Match) -> None:
        """One that was chosen on the map."""
        desk = self._desk
        if desk.current is None or desk.current.closed_at:
            desk.session.notify("Es ist kein offener Einsatz gewählt, der diesen Ort bekommen könnte.")
        else:
            desk.put_place(match.text, match)

    def allow_alarm(self) -> bool:
        """Only what was on screen is recorded. A doubt that leaves the vehicles to chance is asked about."""
        desk = self._desk
        shown = desk.proposal
        desk.save_typed()
        incident, proposal = desk.incident(), desk.proposal
        if (
            shown
            and proposal
            and [p.vehicle.id for p in shown.picks] != [p.vehicle.id for p in proposal.picks]
        ):
            text = "Noch ist nichts eingetragen. Mit dem Einsatzort hat sich der Vorschlag eben geändert."
            widgets.show_message(self._parent, f"{text} Prüfen Sie ihn, und drücken Sie {Do.ALARM.hint}.")
            return False
        if not incident.place.doubt or incident.place.match or incident.zone or incident.dispatched:
            return True
        question = f"Der Einsatzort ist unsicher. {incident.place.doubt}"
        chosen = widgets.choose(self._parent, question, ["&Ort klären", "&Trotzdem eintragen"])
        if chosen == 0:
            self.settle()
        return chosen == 1

    def _renew_drives(self) -> None:
        """A station has been given its position, say. What that changes in the proposal is marked."""
        desk, finder = self._desk, self._desk.locator.finder(wait=False)
        if (incident := desk.current) and not incident.closed_at and finder.turnout:
            place = finder.renewed(desk.fleet, incident.place, incident.zone)
            if place != incident.place:
                record = place_record(replace(place, suggests=""))
                desk.session.do(call_kinds.set_place, incident.ref, place=record, shown=incident.location)
                desk.reload()

    def _still_shown(self, incident: Incident) -> bool:
        desk = self._desk
        desk.select_ref(incident.ref)
        current = desk.current
        if current and (current.ref, current.location) == (incident.ref, incident.location):
            return True
        desk.session.notify("Der Einsatzort wurde inzwischen an einem anderen Platz geändert.")
        return False
