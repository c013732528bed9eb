"""What the commands do to the current incident."""

from collections.abc import Callable, Sequence
from functools import partial

from core.call.listing import Pick
from core.catalog.model import Catalog
from core.errors import UserError
from core.fleet.lookup import matching
from core.fleet.model import Vehicle
from core.fleet.proposal import Edits, Proposal
from core.incidents import actions, journal, revision, storage, units
from core.incidents.intake import keyword_choices
from core.incidents.model import ALARMED_WITHOUT_FLEET, Incident
from core.incidents.texts import closing_text
from core.store import StoreError
from ui.call.picker import Picker
from ui.dispatch.commands import keys_of
from ui.dispatch.desk import Desk
from ui.dispatch.dialogs import Field, FormDialog
from ui.dispatch.incident_pane import IncidentPane
from ui.shell import widgets


class Operations:
    """A dialog acts on the incident that it was opened for, whatever is selected when it closes."""

    def __init__(self, desk: Desk, pane: IncidentPane) -> None:
        self._desk, self._pane, self._session = desk, pane, desk.session

    def alarm(self) -> None:
        desk = self._desk
        # What is on screen now is what the dispatcher has read out.
        incident, proposal = self._running()
        if not desk.fleet.vehicles:
            number = desk.number()
            with desk.writing() as store:
                actions.tick(store, number, ALARMED_WITHOUT_FLEET, True, self._session.now())
            self._session.notify("Als alarmiert vermerkt. Schreiben Sie ins Tagebuch, wer fährt.")
            return
        if not proposal.picks:
            keys = keys_of("do.add_vehicle")
            self._session.notify(f"Es ist kein Fahrzeug vorgeschlagen. {keys} fügt eines hinzu.")
            return
        busy = [
            f"{p.vehicle.call_sign}: {p.vehicle.state}" for p in proposal.picks if not p.vehicle.available
        ]
        question = "\n".join(["Nicht frei:", *busy, "", "Ein Fahrzeug im Einsatz wird von dort abgezogen."])
        if busy and not widgets.confirm(self._pane, question, "Trotzdem zuteilen"):
            return
        desk.select(incident.id)
        number = desk.number()
        with desk.writing() as store:
            units.alarm(store, number, proposal.picks, proposal.missing, self._session.now())
        self._session.notify(f"Einsatz {number}: eingetragen. Alarmieren Sie über Funk oder Telefon.")

    def add_vehicle(self) -> None:
        _, proposal = self._running()
        fleet = self._desk.fleet
        if not fleet.vehicles:
            self._session.notify(
                f"Es gibt keine Fahrzeuge. {keys_of('office.import_vehicles')} liest sie ein."
            )
            return
        self._pick_vehicle("Fahrzeug hinzufügen", sorted(fleet.vehicles, key=proposal.ranking.rank), None)

    def swap_vehicle(self) -> None:
        _, proposal = self._running()
        old = self._selected(proposed_only=True)
        self._pick_vehicle(f"{old.call_sign} ersetzen durch", proposal.substitutes(old), old)

    def remove_vehicle(self) -> None:
        desk, (incident, _) = self._desk, self._running()
        vehicle = self._selected()
        if self._pane.units.current_key()[1] is None:
            desk.edit(desk.draft.edits.removing(vehicle.id))
        elif widgets.confirm(self._pane, f"{vehicle.call_sign} aus {incident.name} nehmen?", "Herausnehmen"):
            with desk.writing() as store:
                units.withdraw(store, incident.id, vehicle.id, self._session.now())
                desk.refill(incident.id, vehicle.id)

    def reset_proposal(self) -> None:
        self._desk.edit(Edits())

    def escalate(self) -> None:
        self._revise(revision.escalate)

    def deescalate(self) -> None:
        self._revise(revision.deescalate)

    def request_recommended(self) -> None:
        if name := self._desk.recommended():
            self._revise(revision.request, name)
        else:
            self._session.notify("Es ist keine Ergänzung empfohlen.")

    def withdraw_request(self) -> None:
        if added := self._desk.incident().chain.added:
            self._revise(revision.withdraw_request, added[-1])
        else:
            self._session.notify("Es ist nichts nachgefordert.")

    def reassess(self) -> None:
        catalog, number = self._desk.catalog(), self._desk.number()

        def take(keyword: str, _typed: str) -> None:
            self._apply(number, partial(revision.reassess, self._session.store, catalog, number, keyword))

        self.pick_keyword(catalog, "Umbewerten", take)

    def pick_keyword(self, catalog: Catalog, title: str, take: Callable[[str, str], object]) -> None:
        """`take` gets the keyword and what was typed."""
        picker = Picker(
            self._pane,
            title,
            "Meldung, Stichwort oder Kürzel",
            lambda typed: keyword_choices(catalog, typed, self._session.own_words),
            lambda keyword: take(keyword, picker.query.text()),
        )
        picker.open()

    def request(self) -> None:
        catalog, number, incident = self._desk.catalog(), self._desk.number(), self._desk.incident()
        changes: dict[str, revision.Change] = {}

        def search(typed: str) -> list[Pick]:
            found = revision.choices(self._session.store, catalog, incident, typed)
            changes.update({pick.id: change for pick, change in found.items()})
            return list(found)

        prompt = "Modul, Fahrzeug oder Bedingung"
        Picker(
            self._pane, "Nachfordern", prompt, search, lambda key: self._apply(number, changes[key])
        ).open()

    def correct_entry(self) -> None:
        desk, rows = self._desk, self._pane.details.entries
        entry = next((one for one in desk.entries if one.id == rows.current_key()), None)
        if entry is None or not rows.hasFocus():
            self._pane.details.focus_last_entry()
            self._session.notify("Wählen Sie den Eintrag, und drücken Sie die Eingabetaste.")
            return

        def save(values: dict[str, str]) -> None:
            with desk.writing() as store:
                journal.correct(store, entry.id, values["text"], self._session.now())

        text = f"Der Eintrag bleibt sichtbar:\n{entry.text[:400]}"
        FormDialog(
            self._pane, f"Nr. {entry.id} berichtigen", [Field("text", "Richtig ist")], {}, save, text
        ).open()

    def close_incident(self) -> None:
        desk, incident = self._desk, self._desk.incident()
        if not incident.saved:
            if widgets.confirm(self._pane, "Dieser Einsatz ist nicht gespeichert. Verwerfen?", "Verwerfen"):
                desk.discard(incident.id)
            return
        desk.save_typed()

        def save(values: dict[str, str]) -> None:
            with desk.writing() as store:
                actions.close(store, incident.id, values["remark"], self._session.now())
            self._session.notify(f"{incident.name} ist abgeschlossen.")

        fields = [Field("remark", "Bemerkung", "etwa: Doppelmeldung zu Nr. 3")]
        text = closing_text(incident, desk.tasks())
        FormDialog(self._pane, f"{incident.name} abschließen", fields, {}, save, text, "Abschließen").open()

    def reopen_incident(self) -> None:
        number = self._desk.number()
        with self._desk.writing() as store:
            actions.reopen(store, number, self._session.now())

    def _running(self) -> tuple[Incident, Proposal]:
        incident = self._desk.incident()
        assert self._desk.proposal is not None
        return incident, self._desk.proposal

    def _revise(self, step: Callable[..., None], *arguments: str) -> None:
        """As in Notruf, a step that does not apply says why in the status bar."""
        catalog, number = self._desk.catalog(), self._desk.number()
        try:
            self._apply(number, partial(step, self._session.store, catalog, number, *arguments))
        except StoreError:
            raise
        except UserError as refusal:
            self._session.notify(str(refusal))

    def _apply(self, number: int, change: revision.Change) -> None:
        with self._desk.writing() as store:
            change(self._session.now())
            self._desk.refill(number)
            heading = storage.load_incident(store, number).heading
        self._session.notify(f"Einsatz {number}: Es gilt {heading}.")

    def _selected(self, proposed_only: bool = False) -> Vehicle:
        key = self._pane.units.current_key()
        if key is None or key[0] not in self._desk.fleet.by_id:
            keys = keys_of("pane.focus_units")
            raise UserError(f"Wählen Sie zuerst ein Fahrzeug in der Liste der Einsatzmittel ({keys}).")
        if proposed_only and key[1] is not None:
            raise UserError("Dieses Fahrzeug ist schon alarmiert. Entf nimmt es aus dem Einsatz.")
        return self._desk.fleet.by_id[key[0]]

    def _pick_vehicle(self, title: str, candidates: Sequence[Vehicle], old: Vehicle | None) -> None:
        desk, (incident, proposal) = self._desk, self._running()
        fleet = desk.fleet
        taken = {pick.vehicle.id for pick in proposal.picks}
        others = [one for one in candidates if one.id not in taken and one.incident != incident.id]
        others.sort(key=lambda one: not one.available)

        def search(typed: str) -> list[Pick]:
            wanted = {one.id for one in matching(fleet, typed)}
            shown = (one for one in others if one.id in wanted or not typed.strip())
            return [Pick(str(v.id), v.call_sign, f"{v.station}; {v.state}", v.type) for v in shown]

        def take(key: str) -> None:
            desk.select(incident.id)
            if desk.current and desk.current.id == incident.id:
                edits = desk.draft.edits
                desk.edit((edits.removing(old.id) if old else edits).adding(int(key)))

        Picker(self._pane, title, "Funkrufname, Typ oder Wache", search, take).open()
