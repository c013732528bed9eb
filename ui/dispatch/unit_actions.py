"""The commands for an incident's vehicles: changing the proposal, alarming it, and undoing a status."""

from collections.abc import Sequence
from dataclasses import replace

from core.errors import UserError
from core.fleet.model import Vehicle
from core.fleet.proposal import Edits
from core.incidents import status
from core.incidents.model import ALARMED_WITHOUT_FLEET
from core.incidents.times import clock, moment
from core.seats import kinds
from ui.dispatch.commands import Do
from ui.dispatch.desk import Desk
from ui.dispatch.dialogs import pick_vehicle
from ui.dispatch.incident_pane import IncidentPane
from ui.dispatch.place_actions import PlaceActions
from ui.shell import widgets


class UnitActions:
    def __init__(self, desk: Desk, pane: IncidentPane, place: PlaceActions) -> None:
        self._desk, self._pane, self._session = desk, pane, desk.session
        self._place = place

    def alarm(self) -> None:
        desk = self._desk
        if not self._place.allow_alarm():
            return
        # What is on screen now is what the dispatcher has read out.
        incident, proposal = self._desk.running()
        called = False
        if news := desk.news.lines(incident, proposal, spoken=True):
            earlier = desk.news.read_out if desk.news.read_out and desk.news.read_out[1].picks else None
            text = "\n".join(["Noch ist nichts eingetragen. Inzwischen hat sich geändert:", "", *news])
            choices = ["&Neuen Stand ansehen", *["&Bisherigen Vorschlag eintragen"] * bool(earlier)]
            chosen = widgets.choose(self._pane, text, choices)
            if chosen == 0 and desk.news.lines(desk.current, desk.proposal, spoken=True) == news:
                desk.acknowledge()
            if chosen != 1 or earlier is None:
                return
            (incident, proposal), called = earlier, True
        if not desk.fleet.vehicles:
            desk.do(kinds.tick, incident, name=ALARMED_WITHOUT_FLEET, done=True)
            self._session.notify("Als alarmiert vermerkt. Schreiben Sie ins Tagebuch, wer fährt.")
            return
        if not proposal.picks:
            keys = Do.ADD_VEHICLE.hint
            self._session.notify(f"Es ist kein Fahrzeug vorgeschlagen. {keys} fügt eines hinzu.")
            return
        arguments = kinds.alarm_arguments(desk.seat.view, incident, proposal.picks, proposal.missing)
        busy = [
            f"{p.vehicle.call_sign}: {p.vehicle.state}" for p in proposal.picks if not p.vehicle.available
        ]
        question = "\n".join(["Nicht frei:", *busy, "", "Ein Fahrzeug im Einsatz wird von dort abgezogen."])
        if busy and not widgets.confirm(self._pane, question, "Trotzdem zuteilen"):
            return
        desk.do(kinds.alarm, incident, **arguments, called=called)
        desk.news.forget("picks")
        # Vehicles chosen by hand are units from now on, and must not be proposed again once they are free.
        desk.edit(replace(desk.drafts[incident.ref].edits, added=()), incident)
        then = (
            "Die Besatzungen sind simuliert."
            if incident.exercise
            else "Alarmieren Sie über Funk oder Telefon."
        )
        self._session.notify(f"{incident.name}: eingetragen. {then}")

    def add_vehicle(self) -> None:
        _, proposal = self._desk.running()
        fleet = self._desk.fleet
        if not fleet.vehicles:
            self._session.notify(f"Es gibt keine Fahrzeuge. {Do.IMPORT_VEHICLES.hint} liest sie ein.")
            return
        self._pick_vehicle("Fahrzeug hinzufügen", sorted(fleet.vehicles, key=proposal.ranking.rank), None)

    def swap_vehicle(self) -> None:
        _, proposal = self._desk.running()
        old = self._selected(proposed_only=True)
        self._pick_vehicle(f"{old.call_sign} ersetzen durch", proposal.substitutes(old), old)

    def remove_vehicle(self) -> None:
        desk, (incident, _) = self._desk, self._desk.running()
        vehicle = self._selected()
        if self._pane.units.current_key()[1] is None:
            desk.edit(desk.draft.edits.removing(vehicle.id))
        elif widgets.confirm(self._pane, f"{vehicle.call_sign} aus {incident.name} nehmen?", "Herausnehmen"):
            desk.do(kinds.withdraw, incident, vehicle=vehicle.id)
            desk.refill(incident, vehicle.id)

    def reset_proposal(self) -> None:
        self._desk.edit(Edits())

    def undo_status(self) -> None:
        """This seat's latest status comes first, so that Enter takes it back."""
        desk, fleet = self._desk, self._desk.fleet
        last = status.last_statuses(desk.seat.view)
        ordered = sorted(last, key=lambda key: last[key].seat != desk.seat.author.seat)

        def row(vehicle: Vehicle) -> tuple[str, str, str]:
            one = last[vehicle.id]
            return one.text, f"danach gilt Status {one.before[0]}", f"{clock(moment(one.entered))} {one.seat}"

        def take(vehicle: int) -> None:
            shown = [last[vehicle].text, last[vehicle].entered]
            self._session.notify(desk.do(kinds.undo_status, None, vehicle=vehicle, shown=shown))

        if vehicles := [fleet.by_id[key] for key in ordered if key in fleet.by_id]:
            pick_vehicle(self._pane, "Status zurücknehmen", fleet, vehicles, row, take)
        else:
            self._session.notify("Es gibt keinen Status, der sich zurücknehmen lässt.")

    def _selected(self, proposed_only: bool = False) -> Vehicle:
        key = self._pane.units.current_key()
        if key is None or key[0] not in self._desk.fleet.by_id:
            keys = Do.FOCUS_UNITS.hint
            raise UserError(f"Wählen Sie zuerst ein Fahrzeug in der Liste der Einsatzmittel ({keys}).")
        if proposed_only and key[1] is not None:
            raise UserError("Dieses Fahrzeug ist schon alarmiert. Entf nimmt es aus dem Einsatz.")
        return self._desk.fleet.by_id[key[0]]

    def _pick_vehicle(self, title: str, candidates: Sequence[Vehicle], old: Vehicle | None) -> None:
        desk, (incident, proposal) = self._desk, self._desk.running()
        taken = {pick.vehicle.id for pick in proposal.picks}
        others = [one for one in candidates if one.id not in taken and one.incident != incident.id]
        others.sort(key=lambda one: (not one.available, not one.can_wait))

        def row(v: Vehicle) -> tuple[str, str, str]:
            return v.call_sign, f"{v.station}; {v.state}" + "; kann warten" * v.can_wait, v.type

        def take(vehicle: int) -> None:
            desk.select_ref(incident.ref)
            if desk.ref == incident.ref:
                edits = desk.draft.edits
                desk.edit((edits.removing(old.id) if old else edits).adding(vehicle))

        pick_vehicle(self._pane, title, desk.fleet, others, row, take)
