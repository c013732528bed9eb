"""The commands for an incident's course: closing, merging, opening again, and correcting its journal."""

from core.call.listing import Pick
from core.errors import UserError
from core.incidents.duplicates import likely_duplicates
from core.incidents.listing import searcher
from core.incidents.texts import closing_text, gist
from core.incidents.times import stamp
from core.seats import kinds
from ui.call.picker import Picker
from ui.dispatch.desk import Desk
from ui.dispatch.dialogs import Field, FormDialog
from ui.dispatch.incident_pane import IncidentPane
from ui.shell import widgets


class CourseActions:
    def __init__(self, desk: Desk, pane: IncidentPane) -> None:
        self._desk, self._pane, self._session = desk, pane, desk.session

    def close_incident(self) -> None:
        desk, incident = self._desk, self._desk.incident()
        desk.save_typed()
        shown = {"heading": incident.heading, "units": [unit.vehicle for unit in incident.active]}

        def save(values: dict[str, str]) -> None:
            desk.do(kinds.close, incident, typed=values["remark"], shown=shown)
            desk.hand_in_unsent(incident.ref)
            if not desk.with_closed:
                desk.select_ref(None)
            self._session.notify(f"{incident.name} ist abgeschlossen.")

        fields = [Field("remark", "Bemerkung", "etwa: Fehlalarm")]
        text = closing_text(incident, desk.tasks())
        FormDialog(self._pane, f"{incident.name} abschließen", fields, {}, save, text, "Abschließen").open()

    def merge(self) -> None:
        """The current incident is the duplicate. The likely ones come first."""
        desk = self._desk
        desk.save_typed()
        incident = desk.incident()
        reasons = {other.ref: reason for other, reason in likely_duplicates(incident, desk.incidents)}
        others = {one.ref: one for one in desk.incidents if not one.closed_at and one.ref != incident.ref}
        find = searcher(sorted(others.values(), key=lambda one: (one.ref not in reasons, one.opened_at)))

        def search(typed: str) -> list[Pick]:
            return [Pick(str(one.ref), one.name, gist(one), reasons.get(one.ref, "")) for one in find(typed)]

        def take(key: str) -> None:
            into = others[int(key)]
            question = (
                f"{incident.name}: {gist(incident)}\n\nwird abgeschlossen. Meldung, Einträge und Fahrzeuge "
                f"gehen über auf\n\n{into.name}: {gist(into)}"
            )
            if widgets.confirm(self._pane, question, "Zusammenführen"):
                said = desk.do(kinds.merge, incident, into=into.ref)
                desk.hand_in_unsent(incident.ref)
                desk.select_ref(into.ref)
                desk.refill(into)
                self._session.notify(said)

        title = f"{incident.name} ist eine Doppelmeldung zu"
        Picker(self._pane, title, "Nummer, Ort oder Stichwort", search, take).open()

    def reopen_incident(self) -> None:
        self._desk.do(kinds.reopen, self._desk.incident())

    def correct_entry(self) -> None:
        desk, rows = self._desk, self._pane.details.entries
        entry = next((one for one in desk.entries if one.id == rows.current_key()), None)
        if entry is None or not rows.hasFocus():
            self._pane.details.focus_last_entry()
            self._session.notify("Wählen Sie den Eintrag, und drücken Sie Enter.")
            return

        if desk.seat.view.is_previewed(entry.id):
            raise UserError("Dieser Eintrag ist noch nicht übergeben. Schreiben Sie einen neuen (F4).")
        incident, shown = desk.current, [stamp(entry.at), entry.author.seat]

        def save(values: dict[str, str]) -> None:
            desk.do(kinds.correct, incident, entry=entry.id, typed=values["text"], shown=shown)

        text = f"Der Eintrag bleibt sichtbar:\n{entry.text[:400]}"
        FormDialog(
            self._pane, f"Nr. {entry.id} berichtigen", [Field("text", "Richtig ist")], {}, save, text
        ).open()
