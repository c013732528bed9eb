"""The page on which a planner checks and sets the stations' positions."""

from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QWidget

from core.incidents import district_map
from core.maps.geometry import project, unproject
from core.maps.stations import Position
from core.places.map_records import Point
from ui.maps.canvas import STREET_SCALE, MapCanvas
from ui.maps.overlay import Overlay
from ui.maps.search import PlaceSearch
from ui.maps.supply import map_supply
from ui.shell.session import Session
from ui.shell.table import RowsView
from ui.shell.widgets import button, label

_STATES = {"none": "FEHLT", "town": "ungefähr", "depot": "aus der Karte", "set": "gesetzt"}
_HOW = "Wache wählen, dann ihre Adresse suchen oder auf die Karte klicken, dann Enter."


class StationsPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._supply = session, map_supply(session)
        self._positions: dict[str, Position] = {}
        self._order: list[str] = []
        self.summary = label(wrap=True, bold=True)
        self.rows = RowsView("Wachen", ["Wache", "Standort", "Woher"])
        self.search, self.canvas = PlaceSearch(session), MapCanvas()
        self.set = button("Ans &Fadenkreuz setzen", self._set)
        self.reset = button("Wieder nach der &Karte", lambda: self._save(None))
        buttons = QHBoxLayout()
        buttons.addWidget(label(_HOW, wrap=True), 1)
        buttons.addWidget(self.set)
        buttons.addWidget(self.reset)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 6, 0, 0)
        for part, row, column in (
            (self.summary, 0, 0),
            (self.rows, 1, 0),
            (self.search, 0, 1),
            (self.canvas, 1, 1),
        ):
            grid.addWidget(part, row, column)
        grid.addLayout(buttons, 2, 0, 1, 2)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(0, 4)
        grid.setColumnStretch(1, 5)
        self.rows.selectionModel().currentRowChanged.connect(self._show_station)
        self.rows.activated.connect(lambda: self.search.setFocus())
        self.search.found.connect(self._show_found)
        self.canvas.pointed.connect(self._enable)
        self.canvas.entered.connect(self._set)
        self._supply.changed.connect(self._fill)
        self._fill()

    def _fill(self) -> None:
        loaded = self._supply.loaded
        found = self._positions = dict(loaded.turnout.positions) if loaded.turnout else {}
        if set(self._order) != set(found):  # Those that need work come first, and stay where they are.
            self._order = sorted(found, key=lambda name: list(_STATES).index(found[name].origin))
        self.canvas.set_map(loaded.map)
        self.canvas.set_district(loaded.district)
        self.rows.set_rows(
            [(name, _STATES[found[name].origin], found[name].note) for name in self._order], self._order
        )
        origins = [one.origin for one in found.values()]
        missing, rough = origins.count("none"), origins.count("town")
        self.summary.setText(
            f"Wachen: {len(found)}. Ohne Standort: {missing}. Nur ungefähr: {rough}."
            if found
            else "Es gibt noch keine Wachen. Lesen Sie unter Einsätze die Fahrzeuge ein."
        )
        if self._order and self.rows.current_key() is None:
            self.rows.selectRow(0)
        self._show_station()

    def _show_station(self) -> None:
        position = self._positions.get(self.rows.current_key())
        spot = project(*position.point) if position and position.point else None
        self.canvas.crosshair = None
        self.canvas.set_overlay(Overlay(place=spot))
        if spot is not None:
            self.canvas.look_at(spot, STREET_SCALE)
        self._enable()

    def _show_found(self, spot: complex) -> None:
        self.canvas.look_at(spot, STREET_SCALE)
        self.canvas.point_at(spot)
        self.canvas.setFocus()

    def _enable(self) -> None:
        position = self._positions.get(self.rows.current_key())
        self.set.setEnabled(position is not None and self.canvas.crosshair is not None)
        self.reset.setEnabled(position is not None and position.origin == "set")

    def _set(self) -> None:
        if self.canvas.crosshair is not None:
            self._save(unproject(self.canvas.crosshair))

    def _save(self, point: Point | None) -> None:
        if name := self.rows.current_key():
            now = self._session.now()
            self._supply.write(self, lambda store: district_map.place_station(store, name, point, now))
            self.rows.setFocus()
