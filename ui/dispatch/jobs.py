"""The commands for work that waits its turn: next jobs and local command posts."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from core.errors import UserError
from core.fleet.model import Vehicle
from core.incidents import jobs
from core.incidents.model import Incident
from core.seats import kinds
from ui.dispatch import overviews
from ui.dispatch.desk import Desk
from ui.dispatch.dialogs import pick_vehicle
from ui.dispatch.job_dialogs import BatchDialog, JobListsDialog
from ui.dispatch.printouts import Printouts
from ui.shell import widgets

_STANDS = "„Abbrechen“ lässt nur den Ausdruck weg. Die Übergabe bleibt eingetragen."


class Jobs:
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        self._desk, self._parent, self._out = desk, parent, Printouts(desk, parent)

    def plan(self) -> None:
        desk, (incident, proposal) = self._desk, self._desk.running()
        fleet, ranking = desk.fleet, proposal.ranking
        counts = {job.vehicle: job.place for job, _ in jobs.lists(desk.incidents)}
        taken = {job.vehicle for job in incident.planned} | {unit.vehicle for unit in incident.active}
        suited = {one.id for one in ranking.vehicles}
        others = [one for one in fleet.vehicles if one.id not in taken]
        others.sort(key=lambda one: (one.id not in suited, ranking.rank(one), counts.get(one.id, 0)))

        def row(v: Vehicle) -> tuple[str, str, str]:
            return v.call_sign, f"{v.station}; {v.state}; Folgeaufträge: {counts.get(v.id, 0)}", v.type

        def take(vehicle: int) -> None:
            desk.session.notify(desk.do(kinds.plan_job, incident, vehicle=vehicle))

        pick_vehicle(self._parent, f"{incident.name} vormerken für", fleet, others, row, take)

    def show_lists(self) -> None:
        JobListsDialog(self._parent, self._desk, self._print_list).open()

    def delegate(self) -> None:
        self._desk.save_typed()
        BatchDialog(self._parent, self._desk, self._hand_over).open()

    def take_back(self) -> None:
        incident = self._desk.incident()
        if not incident.post:
            self._desk.session.notify(f"{incident.name} ist an keine Befehlsstelle übergeben.")
            return
        self._desk.do(kinds.delegate, incident, typed="", shown=incident.post)
        self._desk.session.notify(
            f"{incident.name} ist zurückgeholt. Sagen Sie es der Befehlsstelle {incident.post}."
        )

    def _print_list(self, vehicle: int, as_pdf: bool) -> None:
        listed = [pair for pair in jobs.lists(self._desk.incidents) if pair[0].vehicle == vehicle]
        title, incidents = f"Folgeaufträge für {listed[0][0].call_sign}", [one for _, one in listed]
        self._out.give(overviews.batch(title, incidents, self._out.stand()), as_pdf)

    def _hand_over(self, post: str, incidents: Sequence[Incident]) -> None:
        """One that another seat has closed or given away meanwhile does not hold up the rest."""
        desk, given, refusals = self._desk, set(), []
        for incident in incidents:
            try:
                desk.session.do(kinds.delegate, incident.ref, typed=post, shown=incident.post)
                given.add(incident.ref)
            except UserError as refusal:
                refusals.append(f"Nicht übergeben: {incident.name}. {refusal}")
        desk.show_own_steps()  # once, not for each of a large batch
        if not given:
            raise UserError("\n".join(refusals))
        batch = [one for one in desk.incidents if one.ref in given]
        document = overviews.batch(f"Aufträge für Befehlsstelle {post}", batch, self._out.stand())
        text = "\n".join([f"An {post} übergeben. Einsätze: {len(given)}.", *refusals, _STANDS])

        def offer() -> None:
            chosen = widgets.choose(self._parent, text, ["&Drucken", "Als &PDF speichern"])
            if chosen is not None:
                self._out.give(document, as_pdf=bool(chosen))

        QTimer.singleShot(0, self._parent, offer)  # once the dialog has closed
