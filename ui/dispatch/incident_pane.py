"""The middle pane: the current incident with its warnings, units and radio text."""

from collections import Counter
from collections.abc import Callable, Iterator

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from core.fleet.proposal import Proposal
from core.fleet.reasons import shorter_reasons
from core.incidents import place_texts, texts
from core.incidents.duplicates import likely_duplicates
from core.incidents.model import Incident
from core.seats.suspects import Suspects
from ui.call import controls
from ui.call.canvas import Canvas
from ui.call.controls import Look, Pill
from ui.call.pane import Pane
from ui.call.sheet import Sheet
from ui.dispatch.board import status_keys, status_text, status_tone
from ui.dispatch.commands import Do
from ui.dispatch.desk import Desk
from ui.dispatch.incident_body import FEW_UNITS, IncidentBody
from ui.dispatch.notices import Notice
from ui.shell.commands import Command
from ui.shell.theme import scaled_font

_UnitRow = tuple[tuple[str, ...], tuple[int, int | None], tuple[str, str]]  # cells, key, tones


class IncidentPane(Pane):
    def __init__(self, desk: Desk, run: Callable[[Command], None]) -> None:
        super().__init__("Einsatz", Do.FOCUS_LOCATION.hint)
        self._desk, self._run, self._suspects = desk, run, Suspects()
        self._assessed: Incident | None = None
        self._recommended: str | None = None
        self.start = _Start(desk, self._button)
        body = self.body = IncidentBody(desk, self.start)
        self.form, self.notices, self.units = body.form, body.notices, body.units
        self.radio, self.buttons, self.details = body.radio, body.buttons, body.details
        self.units.setToolTip(Do.FOCUS_UNITS.hint)
        self.units.typed = status_keys(desk, lambda: int(self.units.current_key()[0]))
        self.units.shorter = shorter_reasons
        self.units.walked.connect(desk.session.notify)
        self.column.addWidget(body, 1)
        body.fitted.connect(self._show_hint)
        self.form.refused.connect(self.details.continue_from)
        desk.session.watch_changed.connect(self._show)
        desk.session.appearance_changed.connect(self._scale)
        self._scale()
        desk.changed.connect(self._show)
        desk.locator.loaded.connect(self._show)
        desk.typed_into.connect(self._show_radio_text)

    def focus_units(self) -> None:
        self.units.take_focus()
        self.body.reveal(self.units)

    def copy_radio_text(self) -> None:
        self.body.unfold(self.radio)
        QApplication.clipboard().setText(texts.radio_text(*self._desk.running()))
        self._desk.session.notify("Der Funktext ist kopiert.")

    def _scale(self) -> None:
        self.units.setFont(scaled_font(0.9))
        QTimer.singleShot(0, self, self._show)

    def _button(self, command: Command, text: str, look: Look = "button") -> Pill:
        return Pill(f"{command.text} {text}", text, lambda: self._run(command), look=look, keys=command.hint)

    def _show(self) -> None:
        incident, proposal = self._desk.current, self._desk.proposal
        self.title.setText(incident.name + " (vorläufig)" * (not incident.saved) if incident else "Einsatz")
        self.hint.setVisible(incident is not None)
        if incident is None or proposal is None:
            self.body.show_start()
            mapped = bool(self._desk.locator.finder(wait=False).turnout)
            self.start.refresh(bool(self._desk.fleet.vehicles), bool(self._desk.fleet.zones), mapped)
            return
        self.body.keyword.say(incident.chain)
        self.buttons.show_pills(list(self._buttons(incident, proposal)))
        rows = list(self._unit_rows(incident, proposal))
        self.units.brief, self.units.wants = self._desk.fleet.brief, 24 if len(rows) > FEW_UNITS else 12
        self.units.show_rows([row[0] for row in rows], [row[1] for row in rows], [row[2] for row in rows])
        self.body.show_notices(incident.ref, list(self._notices(incident, proposal)))
        self._show_radio_text()

    def _show_hint(self) -> None:
        if incident := self._desk.current:
            others = ", ".join(self._desk.seat.others_at(incident.ref))
            whole = f"{Do.TOGGLE_NOTICES.hint}: ganze Hinweise · " * self.notices.shortened
            self.hint.setText(whole + (f"Auch geöffnet: {others}" if others else self._summary(incident)))

    def _summary(self, incident: Incident) -> str:
        if len(incident.active) <= FEW_UNITS:
            return Do.FOCUS_LOCATION.hint
        stages = Counter(texts.unit_stage(unit).split()[0] for unit in incident.active)
        counts = ", ".join(f"{count} {stage}" for stage, count in stages.items())
        return f"{len(incident.active)} Einsatzmittel: {counts} · {Do.FOCUS_UNITS.hint}"

    def _show_radio_text(self) -> None:
        incident, proposal = self._desk.incident(), self._desk.proposal
        self.body.show_radio_text(
            "" if incident.closed_at else texts.radio_text(incident, proposal, grouped=True),
            recorded=not (proposal and proposal.picks),
            heard=not texts.untold(incident)
            and all(unit.left_at or unit.arrived_at for unit in incident.active[-1:]),
        )

    def _notices(self, incident: Incident, proposal: Proposal) -> Iterator[Notice]:
        desk = self._desk
        if news := desk.news.lines(incident, proposal):
            seen = [self._button(Do.ACKNOWLEDGE, "Gesehen")]
            yield Notice("\n".join(["Inzwischen geändert:", *news]), "danger", seen, whole=True)
        for place, conflict in enumerate(incident.conflicts):
            settled = [] if news or place else [self._button(Do.ACKNOWLEDGE, "Geklärt")]
            yield Notice(f"KONFLIKT: {conflict.text}", "danger", settled)
        if not incident.closed_at:
            yield Notice(
                place_texts.doubt_text(incident), "danger", [self._button(Do.SETTLE_PLACE, "Klären")]
            )
            taken = self._button(Do.TAKE_SUGGESTION, incident.place.suggests)
            yield Notice(place_texts.suggestion_text(incident), "danger", [taken])
            late = (mark.text for mark in desk.session.overdue if mark.ref == incident.ref)
            yield Notice("\n".join(f"Überfällig: {text}" for text in late), "danger")
            if incident is not self._assessed:
                self._assessed, self._recommended = incident, desk.recommended()
            name = self._recommended
            add = [self._button(Do.REQUEST_RECOMMENDED, f"+ {name}")] if name else []
            yield Notice("\n".join(incident.gaps), "danger" if incident.unchecked_gaps else "warning", add)
            act = (Do.ALARM, "Alarmiert") if proposal.picks else (Do.ADD_VEHICLE, "+ Fahrzeug")
            yield Notice(texts.pending_text(incident, proposal), "danger", [self._button(*act)])
            yield Notice(texts.missing_text(desk.fleet, proposal), "danger")
        yield Notice("\n".join(texts.cautions(desk.fleet, incident, incident.ref in desk.unsaved())))
        if not incident.closed_at:
            alike = likely_duplicates(incident, self._suspects.among(incident, desk.incidents))
            yield Notice(texts.duplicates_text(alike), buttons=[self._button(Do.MERGE, "Zusammenführen")])
            site = place_texts.object_lines(incident)  # its name, and hazards first among its notes
            known = filter(
                None, (" · ".join(site[:2]), " · ".join(site[2:]), *place_texts.grounds(desk.fleet, incident))
            )
            yield Notice("\n".join(known), "accent")

    def _buttons(self, incident: Incident, proposal: Proposal) -> Iterator[Pill]:
        if incident.closed_at:
            yield self._button(Do.REOPEN_INCIDENT, "Wieder öffnen")
            yield self._button(Do.PRINT_DIARY, "Tagebuch drucken")
            return
        yield self._button(Do.ALARM, "Alarmiert", "primary" if proposal.picks else "button")
        yield self._button(Do.ADD_VEHICLE, "+ Fzg.")
        yield self._button(Do.REQUEST, "Nachfordern")
        yield self._button(Do.PRINT_SHEET, "Druck")
        yield self._button(Do.CLOSE_INCIDENT, "Ende")

    def _unit_rows(self, incident: Incident, proposal: Proposal) -> Iterator[_UnitRow]:
        """A row's key is the vehicle's id, and the place in the incident's units if it has one."""
        for pick in () if incident.closed_at else proposal.picks:
            one = pick.vehicle
            stage, tone = ("Vorschlag", "accent") if one.available else ("NICHT FREI", "danger")
            cells = (stage, status_text(one), one.call_sign, one.type, pick.reason)
            yield cells, (one.id, None), (tone, status_tone(one))
        for place, unit in sorted(enumerate(incident.units), key=lambda pair: bool(pair[1].released_at)):
            vehicle = self._desk.fleet.by_id.get(unit.vehicle)
            status, tone = (status_text(vehicle), status_tone(vehicle)) if vehicle else ("", "")
            cells = (texts.unit_stage(unit), status, unit.call_sign, unit.type, unit.reason)
            yield cells, (unit.vehicle, place), ("", tone)


class _Start(Canvas):
    """What to do while no incident is open."""

    def __init__(self, desk: Desk, button: Callable[[Command, str], Pill]) -> None:
        super().__init__("Erste Schritte")
        self._desk, self._button = desk, button

    def compose(self, sheet: Sheet) -> None:
        fleet, button = self._desk.fleet, self._button
        sheet.paragraph("Kein offener Einsatz", "question", "muted")
        sheet.paragraph("Nehmen Sie im Notruf einen Anruf auf und drücken Sie F9, oder beginnen Sie hier.")
        controls.pills(sheet, [button(Do.NEW_INCIDENT, "Neuer Einsatz")])
        sheet.paragraph(texts.BY_HAND, ink="muted")
        sheet.heading("Fuhrpark")
        buttons = [
            button(Do.IMPORT_VEHICLES, "Fahrzeuge einlesen"),
            button(Do.IMPORT_ZONES, "Bereiche einlesen"),
            button(Do.IMPORT_MAP, "Karte einlesen"),
            button(Do.EDIT_FLEET, "Fuhrpark bearbeiten"),
        ]
        if not fleet.vehicles:
            sheet.paragraph(
                "Es gibt noch keine Fahrzeuge. Lesen Sie Ihren Fuhrpark ein, oder probieren Sie alles mit "
                "dem erfundenen Demo-Landkreis aus."
            )
            buttons.insert(0, button(Do.TOGGLE_DEMO, "Demo-Landkreis laden"))
        elif not (fleet.zones or self._desk.locator.finder(wait=False).turnout):
            text = "Es gibt noch keine Bereiche. Ohne sie oder eine Karte fehlt die Reihenfolge der Wachen."
            controls.callout(sheet, text, "warning")
        controls.pills(sheet, buttons)
