"""The middle pane: the current incident with its warnings, units and radio text."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import cast

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication, QScrollArea, QSizePolicy, QSplitter, QVBoxLayout, QWidget

from core.fleet.proposal import Proposal
from core.incidents import texts
from core.incidents.model import Incident
from core.seats.suspects import Suspects
from ui.call import controls
from ui.call.bar import Bar
from ui.call.canvas import Canvas
from ui.call.controls import Look, Pill
from ui.call.pane import Pane
from ui.call.sheet import Sheet
from ui.call.slim_bar import SlimBar
from ui.dispatch.board import status_keys, status_text, status_tone
from ui.dispatch.commands import keys_of
from ui.dispatch.desk import Desk
from ui.dispatch.details import Details
from ui.dispatch.form import IncidentForm
from ui.dispatch.lists import TonedRows
from ui.dispatch.notices import Keyword, Notice, Notices, RadioText, inset
from ui.shell.theme import scaled_font

_SPLIT = "dispatch.split"
_SPLIT_AT_REST_MS = 300
_FEW_UNITS = 6
_ANY_HEIGHT = 2**24 - 1
_UnitRow = tuple[tuple[str, ...], tuple[int, int | None], tuple[str, str]]  # cells, key, tones


class IncidentPane(Pane):
    def __init__(self, desk: Desk, run: Callable[[str], None]) -> None:
        """`run` triggers a command by its method."""
        super().__init__("Einsatz", keys_of("focus_location"))
        self._desk, self._run, self._suspects = desk, run, Suspects()
        self.keyword, self.form, self.notices = Keyword("Stichwort"), IncidentForm(desk), Notices("Warnungen")
        self.units = TonedRows(
            "Einsatzmittel", ["Stand", "FMS", "Funkrufname", "Typ", "Grund"], spare=3, roomy=_FEW_UNITS
        )
        self.units.setToolTip(keys_of("pane.focus_units"))
        self.units.typed = status_keys(desk, lambda: int(self.units.current_key()[0]))
        self.radio, self.buttons = RadioText("Funktext"), Bar("Befehle zum Einsatz")
        self.start, self.details = _Start(desk, self._button), Details(desk)
        self._in_units = self._in_details = False
        self._unfolded: int | None = None  # the ref whose radio text was asked for, until the focus moves
        self._lay_out()
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._follow_units)
        desk.session.watch_changed.connect(self._show)
        desk.session.appearance_changed.connect(self._scale)
        self._scale()
        desk.changed.connect(self._show)
        desk.typed_into.connect(self._show_radio_text)

    def focus_units(self) -> None:
        self.units.take_focus()
        self._incident.ensureWidgetVisible(self.units)

    def copy_radio_text(self) -> None:
        self._unfolded = self._desk.incident().ref
        self._show_radio_text()
        QApplication.clipboard().setText(self.radio.text())
        self._incident.ensureWidgetVisible(self.radio)
        self._desk.session.notify("Der Funktext ist kopiert.")

    def _scale(self) -> None:
        self.units.setFont(scaled_font(0.9))

    def _lay_out(self) -> None:
        content, top, bottom = QWidget(), QWidget(), QWidget()
        column = _column(content, self.keyword)
        column.addLayout(inset(self.form))
        column.addWidget(self.notices)
        column.addLayout(inset(self.units, 0), 1)
        column.addWidget(self.radio)
        self.units.setMinimumHeight(100)
        self.units.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        # A mass-casualty chain with large text needs more room than a small screen has.
        self._incident = QScrollArea(widgetResizable=True)
        self._incident.setFrameShape(QScrollArea.Shape.NoFrame)
        self._incident.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._incident.setBackgroundRole(QPalette.ColorRole.Base)
        self._incident.setVerticalScrollBar(SlimBar(self._incident))
        self._incident.verticalScrollBar().setFixedWidth(11)
        self._incident.setWidget(content)
        _column(top, self._incident, self.start, self.buttons)
        _column(bottom).addLayout(inset(self.details))
        self._bottom = bottom
        splitter = self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for place, (part, share) in enumerate(((top, 3), (bottom, 1))):
            splitter.addWidget(part)
            splitter.setStretchFactor(place, share)
        splitter.setSizes([500, 150])
        self.column.addWidget(splitter, 1)
        self._remember_split()

    def _remember_split(self) -> None:
        session, splitter = self._desk.session, self.splitter
        splitter.restoreState(QByteArray.fromBase64(session.setting(_SPLIT, "").encode()))
        at_rest = QTimer(self, singleShot=True, interval=_SPLIT_AT_REST_MS)
        at_rest.timeout.connect(
            lambda: session.remember_soon(_SPLIT, splitter.saveState().toBase64().toStdString())
        )
        splitter.splitterMoved.connect(lambda: at_rest.start())

    def _button(self, method: str, text: str, look: Look = "button") -> Pill:
        return Pill(f"{method} {text}", text, lambda: self._run(method), look=look, keys=keys_of(method))

    def _show(self) -> None:
        incident, proposal = self._desk.current, self._desk.proposal
        self.title.setText(incident.name + " (vorläufig)" * (not incident.saved) if incident else "Einsatz")
        others = ", ".join(self._desk.seat.others_at(incident.ref)) if incident else ""
        self.hint.setText(f"Auch geöffnet: {others}" if others else self._summary())
        for part in (self._incident, self.buttons, self.hint):
            part.setVisible(incident is not None)
        self.start.setVisible(incident is None)
        if incident is None or proposal is None:
            self._bottom.setMaximumHeight(_ANY_HEIGHT)
            self._bottom.show()
            self.start.refresh(bool(self._desk.fleet.vehicles), bool(self._desk.fleet.zones))
            return
        self.keyword.say(incident.chain)
        self.buttons.show_pills(list(self._buttons(incident, proposal)))
        rows = list(self._unit_rows(incident, proposal))
        self.units.show_rows([row[0] for row in rows], [row[1] for row in rows], [row[2] for row in rows])
        self.notices.say(*self._notices(incident, proposal), small=self.units.dense)
        self._show_radio_text()

    def _summary(self) -> str:
        incident = self._desk.current
        if incident is None or len(incident.active) <= _FEW_UNITS:
            return keys_of("focus_location")
        stages = Counter(texts.unit_stage(unit).split()[0] for unit in incident.active)
        counts = ", ".join(f"{count} {stage}" for stage, count in stages.items())
        return f"{len(incident.active)} Einsatzmittel: {counts} · {keys_of('pane.focus_units')}"

    def _follow_units(self, _old: QWidget | None, new: QWidget | None) -> None:
        if new and new.window() is self.window():
            self._in_units, self._in_details = new is self.units, self.details.isAncestorOf(new)
            self._unfolded = None
            if self._desk.current:
                self._show_radio_text()

    def _show_radio_text(self) -> None:
        """Many units squeeze the journal and a text that has been heard. With the focus they hide both."""
        incident, proposal = self._desk.incident(), self._desk.proposal
        spread = self._in_units and self.units.dense
        self._bottom.setHidden(spread)
        squeezed = self.units.dense and not self._in_details
        self._bottom.setMaximumHeight(self.details.least_height() if squeezed else _ANY_HEIGHT)
        recorded = not (proposal and proposal.picks)
        heard = all(u.left_at or u.arrived_at for u in incident.active[-1:])
        folded = recorded and (heard or spread) and self.units.dense and self._unfolded != incident.ref
        hidden = incident.closed_at or (spread and folded and heard)
        text = "" if hidden else texts.radio_text(incident, proposal)
        self.radio.say(text, keys_of("pane.copy_radio_text") * folded)

    def _notices(self, incident: Incident, proposal: Proposal) -> Iterator[Notice]:
        desk = self._desk
        suspects = self._suspects.among(incident, desk.incidents)
        if news := desk.news.lines(incident, proposal):
            seen = [self._button("desk.acknowledge", "Gesehen")]
            yield Notice("\n".join(["Inzwischen geändert:", *news]), "danger", seen)
        for place, conflict in enumerate(incident.conflicts):
            settled = [] if news or place else [self._button("desk.acknowledge", "Geklärt")]
            yield Notice(f"KONFLIKT: {conflict.text}", "danger", settled)
        if not incident.closed_at:
            late = (mark.text for mark in desk.session.overdue if mark.ref == incident.ref)
            yield Notice("\n".join(f"Überfällig: {text}" for text in late), "danger")
            name = desk.recommended()
            add = [self._button("do.request_recommended", f"+ {name}")] if name else []
            yield Notice("\n".join(incident.gaps), "danger" if incident.unchecked_gaps else "warning", add)
            act = ("do.alarm", "Alarmiert") if proposal.picks else ("do.add_vehicle", "+ Fahrzeug")
            yield Notice(texts.pending_text(incident, proposal), "danger", [self._button(*act)])
            yield Notice(texts.missing_text(desk.fleet, proposal), "danger")
        yield Notice(
            "\n".join(texts.cautions(desk.fleet, incident, suspects, incident.ref in desk.unsaved()))
        )

    def _buttons(self, incident: Incident, proposal: Proposal) -> Iterator[Pill]:
        if incident.closed_at:
            yield self._button("do.reopen_incident", "Wieder öffnen")
            yield self._button("office.print_diary", "Tagebuch drucken")
            return
        yield self._button("do.alarm", "Alarmiert", "primary" if proposal.picks else "button")
        yield self._button("do.add_vehicle", "+ Fzg.")
        yield self._button("do.request", "Nachfordern")
        yield self._button("office.print_sheet", "Druck")
        yield self._button("do.close_incident", "Ende")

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

    def __init__(self, desk: Desk, button: Callable[[str, str], Pill]) -> None:
        super().__init__("Erste Schritte")
        self._desk, self._button = desk, button

    def compose(self, sheet: Sheet) -> None:
        fleet, button = self._desk.fleet, self._button
        sheet.paragraph("Kein offener Einsatz", "question", "muted")
        sheet.paragraph("Nehmen Sie im Notruf einen Anruf auf und drücken Sie F9, oder beginnen Sie hier.")
        controls.pills(sheet, [button("new_incident", "Neuer Einsatz")])
        sheet.paragraph(texts.BY_HAND, ink="muted")
        sheet.heading("Fuhrpark")
        buttons = [
            button("office.import_vehicles", "Fahrzeuge einlesen"),
            button("office.import_zones", "Bereiche einlesen"),
            button("office.edit_fleet", "Fuhrpark bearbeiten"),
        ]
        if not fleet.vehicles:
            sheet.paragraph(
                "Es gibt noch keine Fahrzeuge. Lesen Sie Ihren Fuhrpark ein, oder probieren Sie alles mit "
                "dem erfundenen Demo-Landkreis aus."
            )
            buttons.insert(0, button("office.toggle_demo", "Demo-Landkreis laden"))
        elif not fleet.zones:
            text = "Es gibt noch keine Bereiche. Ohne sie nimmt der Vorschlag nicht die nächsten Wachen."
            controls.callout(sheet, text, "warning")
        controls.pills(sheet, buttons)


def _column(owner: QWidget, *widgets: QWidget) -> QVBoxLayout:
    column = QVBoxLayout(owner)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(4)
    for widget in widgets:
        column.addWidget(widget)
    return column
