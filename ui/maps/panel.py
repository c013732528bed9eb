"""The map with the open incidents and the current place. It can stand in any window."""

from contextlib import suppress
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from core.incidents.pins import Pin, Pinboard
from core.maps.geometry import project, unproject
from core.places.model import Match
from core.places.search import nearest
from core.store import StoreError
from ui.maps.canvas import STREET_SCALE, MapCanvas
from ui.maps.import_dialog import import_map
from ui.maps.overlay import IncidentMarker, Overlay
from ui.maps.supply import map_supply
from ui.places.note import Note
from ui.shell.session import Session
from ui.shell.widgets import button, label

if TYPE_CHECKING:
    from ui.maps.link import MapLink

_SETTLE_MS = 150
_NO_MAP = (
    "Es ist noch keine Karte eingelesen. Mit einem Auszug aus OpenStreetMap findet Meldebild Adressen, "
    "zeigt Einsätze und Hydranten und schätzt Fahrzeiten, alles ohne Netz."
)
_HINT = "Klick oder Pfeile und Enter wählen, + und − zoomen"


class MapPanel(QWidget):
    changed = Signal()  # `pins` or `pointed`

    def __init__(self, session: Session, link: "MapLink") -> None:
        super().__init__()
        self._session, self._link, self._supply = session, link, map_supply(session)
        self._pinboard = Pinboard()
        self.pins: list[Pin] = []
        self.pointed: Match | None = None  # at the crosshair
        self._followed: complex | None = None  # the workspace's place, when the map last moved to it
        self._given = ""  # the place that the map set last
        self.canvas = MapCanvas()
        self.line = Note()
        self.take = button("Einsatzort ersetzen", self.take_place)
        self._absent = label(wrap=True)
        self._absent.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._import = button("Karte einlesen …", lambda: import_map(session, self))
        self._lay_out()
        self._soon = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._soon.timeout.connect(self._read_pins)
        for signal in (session.store_changed, session.seat_changed, session.stepped):
            signal.connect(self._read_pins_soon)
        self._supply.changed.connect(self._show_map)
        self._link.changed.connect(self._follow)
        self.canvas.pointed.connect(self._describe)
        self.canvas.clicked.connect(self._clicked)
        self.canvas.entered.connect(self.take_place)
        self.canvas.incident_picked.connect(self.pick)
        self._show_map()

    def pick(self, ref: int) -> None:
        if not (self._link.incident and self._host_is_shown()):
            self._session.show_workspace("dispatch")
        self._link.incident_picked.emit(ref)

    def take_place(self) -> None:
        if self.pointed and self._host_is_shown():
            self._given = self.pointed.text
            self._followed = self.canvas.crosshair  # The map stays still under the pointer.
            self._link.place_chosen.emit(self.pointed)
            self._show_line()

    def go_to_place(self) -> None:
        if (spot := self.canvas.overlay.place) is not None:
            self.canvas.look_at(spot, min(self.canvas.scale, STREET_SCALE))

    def showEvent(self, event: QShowEvent) -> None:
        self._read_pins()

    def _lay_out(self) -> None:
        column, footer = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.canvas, 1)
        column.addLayout(footer)
        footer.addWidget(self.line, 1)
        footer.addWidget(self.take)
        footer.addStrut(self.take.sizeHint().height())  # The map keeps its size when the button comes.
        middle = QVBoxLayout(self.canvas)
        middle.addStretch()
        middle.addWidget(self._absent)
        middle.addWidget(self._import, alignment=Qt.AlignmentFlag.AlignCenter)
        middle.addStretch()

    def _show_map(self) -> None:
        loaded = self._supply.loaded
        if loaded.map is not self.canvas.map:
            self.pointed = self._followed = None
        self.canvas.set_map(loaded.map)
        self.canvas.set_district(loaded.district)
        self._absent.setText(loaded.trouble or _NO_MAP)
        for part in (self._absent, self._import):
            part.setVisible(loaded.map is None)
        self.line.setVisible(loaded.map is not None)
        self.setFocusProxy(self.canvas if loaded.map else self._import)
        self._follow()

    def _read_pins_soon(self) -> None:
        if self.isVisible() and not self._soon.isActive():
            self._soon.start()

    def _read_pins(self) -> None:
        if not self._session.closed:
            with suppress(StoreError):  # The window's banner names the cause.
                self.pins = self._session.read_shared(self._pinboard.pins)
            self._follow()

    def _follow(self) -> None:
        """A call's place is shown close up. For an incident the scale stays, and with it the overview."""
        place, canvas = self._link.place, self.canvas
        spot = None
        if place and not place.weak and place.lat is not None and place.lon is not None:
            spot = project(place.lat, place.lon)
        markers = [
            IncidentMarker(pin.ref, project(*pin.point), pin.urgency, f"{pin.number} · {pin.code}", pin.exact)
            for pin in self.pins
            if pin.point
        ]
        canvas.set_overlay(Overlay(markers, self._link.incident, spot))
        if spot is not None and canvas.map and (self._followed is None or abs(spot - self._followed) > 5):
            self.pointed = canvas.crosshair = None
            if self._link.incident is None:
                self.go_to_place()
            else:
                canvas.reveal(spot)
        self._followed = spot
        self._show_line()

    def _describe(self, spot: complex) -> None:
        self.pointed = nearest(self._supply.loaded.places, *unproject(spot))
        self._show_line()

    def _clicked(self) -> None:
        """A stray click must not move an incident, so a place that is already there takes a second step."""
        typed = self._link.typed.strip()
        if not typed or (typed == self._given and self._link.incident is None):
            self.take_place()

    def _host_is_shown(self) -> bool:
        return self._link.host is not None and self._link.host.isVisible()

    def _show_line(self) -> None:
        pointed, typed = self.pointed, self._link.typed.strip()
        marker = self.canvas.incident_at(self.canvas.crosshair) if self.canvas.crosshair else None
        differs = pointed is not None and pointed.text != typed and not marker
        if marker:
            said = f"Enter wählt Einsatz {marker.text}"
        elif pointed:
            said = f"{'Fadenkreuz' if differs else 'Einsatzort'}: {pointed.text}"
            said += f", Bereich {pointed.zone}" * bool(pointed.zone)
        elif typed and self.canvas.overlay.place is None:
            said = f"Ohne Punkt auf der Karte: {typed}"
        else:
            said = _HINT
        self.line.say(said)
        self.take.setText(f"Einsatzort {'ersetzen' if typed else 'setzen'} (Enter)")
        self.take.setVisible(differs and self._host_is_shown())
        self.changed.emit()
