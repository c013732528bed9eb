"""The middle pane: the current incident with its proposal, radio text and journal."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.fleet.proposal import Proposal
from core.incidents import journal
from core.incidents.model import Assignment, Incident
from core.incidents.texts import cautions, missing_text, radio_text
from core.incidents.times import clock
from ui.call.chain_view import ChainView
from ui.dispatch.board import status_keys, status_text
from ui.dispatch.desk import Desk
from ui.dispatch.form import IncidentForm
from ui.dispatch.lists import Notice, TonedRows
from ui.shell.widgets import label


class IncidentPane(QWidget):
    """`buttons` and `start_buttons` are for the workspace to fill."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.heading = label(size=1.3, bold=True, wrap=True)
        self.heading.setMinimumWidth(100)
        self.form = IncidentForm(desk)
        self.cautions = Notice("Hinweise", "warning")
        self.missing = Notice("Nicht gedeckt", "danger", bold=True)
        self.units = TonedRows("Einsatzmittel", ["Stand", "FMS", "Funkrufname", "Typ", "Grund"])
        self.units.typed = status_keys(desk, self.selected_vehicle)
        self.radio = Notice("Funktext", "accent")
        self.buttons, self.start_buttons = QHBoxLayout(), QVBoxLayout()
        self.start_text = label(wrap=True, size=1.1)
        self.entries = TonedRows("Einsatztagebuch", ["Nr.", "Zeit", "Eintrag"], wrap=True)
        self.entry = QLineEdit(placeholderText="Freier Eintrag, etwa eine Lagemeldung (F4)")
        self.entry.setMaxLength(journal.MAX_ENTRY)
        self.entry.setAccessibleName("Freier Eintrag")
        self.passed = TonedRows("Übergangene Fahrzeuge", ["FMS", "Funkrufname", "Typ", "Grund"])
        self.chain = ChainView(empty="Kein Einsatz ausgewählt.")
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.tabBar().setAccessibleName("Einzelheiten")
        self._lay_out()
        self.entry.returnPressed.connect(self._note)
        for rows in (self.units, self.passed):
            rows.selectionModel().currentRowChanged.connect(partial(self._tell_reason, rows))
        desk.changed.connect(self._show)

    def selected_vehicle(self) -> int:
        return int(self.units.current_key()[0])

    def next_tab(self) -> None:
        self.tabs.setCurrentIndex((self.tabs.currentIndex() + 1) % self.tabs.count())
        (self.entries, self.passed, self.chain)[self.tabs.currentIndex()].setFocus()

    def focus_entry(self) -> None:
        self.tabs.setCurrentIndex(0)
        self.entry.setFocus()

    def _lay_out(self) -> None:
        self._incident, self._start, diary, top = QWidget(), QWidget(), QWidget(), QWidget()
        notices = (self.heading, self.form, self.cautions, self.missing)
        self.units.setMinimumHeight(110)
        self.units.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.units.tinted_columns = 1
        column = _column(self._incident, *notices, self.units, self.radio)
        column.setStretchFactor(self.units, 1)
        start = _column(self._start, label("Kein offener Einsatz", size=1.3, bold=True), self.start_text)
        start.setSpacing(12)
        start.addLayout(self.start_buttons)
        start.addStretch()
        content = QWidget()
        _column(content, self._incident, self._start)
        # A mass-casualty chain with large text needs more room than a small screen has.
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setWidget(content)
        _column(top, scroll).addLayout(self.buttons)
        self.entries.horizontalHeader().hide()
        _column(diary, self.entries, self.entry)
        for page, name in ((diary, "Tagebuch"), (self.passed, "Übergangen"), (self.chain, "Kette")):
            self.tabs.addTab(page, name)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for part, share in ((top, 3), (self.tabs, 1)):
            splitter.addWidget(part)
            splitter.setStretchFactor(splitter.count() - 1, share)
        splitter.setSizes([520, 160])
        _column(self, splitter).setContentsMargins(2, 4, 2, 0)

    def _tell_reason(self, rows: TonedRows, index: QModelIndex, _before: QModelIndex) -> None:
        """The column is too narrow for most reasons."""
        if rows.hasFocus() and index.isValid():
            *_, call_sign, _type, reason = rows.table.rows[index.row()]
            self._desk.session.notify(f"{call_sign}: {reason}")

    def _note(self) -> None:
        desk = self._desk
        if self.entry.text().strip():
            number = desk.number() if desk.current else None
            with desk.writing() as store:
                journal.note(store, number, self.entry.text(), desk.session.now())
            self.entry.clear()

    def _show(self) -> None:
        desk = self._desk
        incident, proposal = desk.current, desk.proposal
        self._incident.setVisible(incident is not None)
        self._start.setVisible(incident is None)
        self.chain.set_chain(incident.chain if incident else None)
        numbers = [entry.id for entry in desk.entries]
        grown = numbers[-1:] != list(self.entries.keys[-1:])
        rows = [(str(entry.id), clock(entry.at, "%H:%M:%S"), entry.full_text) for entry in desk.entries]
        self.entries.show_rows(rows, numbers)
        if grown:
            self.entries.scrollToBottom()
        passed = proposal.passed_over if incident and proposal and not incident.closed_at else ()
        self.passed.show_rows(
            [(status_text(p.vehicle), p.vehicle.call_sign, p.vehicle.type, p.reason) for p in passed],
            [pick.vehicle.id for pick in passed],
        )
        self.tabs.setTabText(1, f"Übergangen ({len(passed)})")
        if incident and proposal:
            self._show_incident(incident, proposal)

    def _show_incident(self, incident: Incident, proposal: Proposal) -> None:
        desk, running = self._desk, not incident.closed_at
        self.heading.setText(f"{incident.name}: {incident.heading}")
        self.cautions.say("\n".join(cautions(desk.fleet, incident, desk.incidents)))
        self.missing.say(missing_text(desk.fleet, proposal) if running else "")
        self.radio.say(f"Funktext: {radio_text(incident, proposal)}" if running else "")
        listed = list(self._unit_rows(incident, proposal))
        self.units.show_rows(
            [row for row, _, _ in listed], [key for _, key, _ in listed], [t for *_, t in listed]
        )

    def _unit_rows(
        self, incident: Incident, proposal: Proposal
    ) -> Iterator[tuple[tuple[str, ...], object, str]]:
        """A row's key is the vehicle's id, and the place in the incident's units if it has one."""
        for pick in () if incident.closed_at else proposal.picks:
            one = pick.vehicle
            row = ("Vorschlag" if one.available else "NICHT FREI", status_text(one), one.call_sign, one.type)
            yield (*row, pick.reason), (one.id, None), "warning" if one.available else "danger"
        for place, unit in sorted(enumerate(incident.units), key=lambda pair: bool(pair[1].released_at)):
            vehicle = self._desk.fleet.by_id.get(unit.vehicle)
            row = (_stage(unit), status_text(vehicle) if vehicle else "", unit.call_sign, unit.type)
            yield (*row, unit.reason), (unit.vehicle, place), ""


def _stage(unit: Assignment) -> str:
    steps = (
        ("frei", unit.released_at),
        ("an", unit.arrived_at),
        ("aus", unit.left_at),
        ("Alarm", unit.alarmed_at),
    )
    return next(f"{name} {clock(at)}" for name, at in steps if at)


def _column(owner: QWidget, *widgets: QWidget) -> QVBoxLayout:
    column = QVBoxLayout(owner)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(4)
    for widget in widgets:
        column.addWidget(widget)
    return column
