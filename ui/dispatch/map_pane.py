"""The map below the incident table, and the commands for places and the map."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from core.places.model import Match
from ui.call.pane import Pane
from ui.dispatch.commands import Do
from ui.dispatch.desk import Desk
from ui.dispatch.place_actions import PlaceActions
from ui.maps.link import map_link

if TYPE_CHECKING:
    from ui.maps.panel import MapPanel

_SETTING = "dispatch.map"
_ROWS_BESIDE_MAP = 10


class MapPane(Pane):
    """Until the dispatcher turns it on or off, it shows where there is a map and the table leaves room."""

    def __init__(self, desk: Desk, place: PlaceActions, host: QWidget) -> None:
        super().__init__("Karte", f"{Do.TOGGLE_MAP.hint} verbirgt · {Do.OPEN_MAP_WINDOW.hint} groß")
        self._desk, self._session, self._place, self._host = desk, desk.session, place, host
        self._link = map_link(desk.session)
        self._wanted: bool | None = desk.session.setting(_SETTING)
        self.panel: MapPanel | None = None
        self.hide()
        self._link.place_chosen.connect(self._take)
        self._link.incident_picked.connect(desk.select_ref)
        desk.changed.connect(self._show)
        desk.locator.loaded.connect(self._show)

    def toggle(self) -> None:
        if self.isHidden() and not self._desk.locator.finder().turnout:
            self._session.notify(f"Es gibt keine Karte. {Do.IMPORT_MAP.hint} liest eine ein.")
            return
        self._wanted = self.isHidden()
        self._session.remember_soon(_SETTING, self._wanted)
        self._show()

    def focus_map(self) -> None:
        if self.isHidden():
            self.toggle()
        if self.panel and not self.isHidden():
            self.panel.canvas.setFocus()

    def open_window(self) -> None:
        self._link.open(self._host)

    def import_map(self) -> None:
        from ui.maps.import_dialog import import_map

        import_map(self._session, self._host)

    def plan_stations(self) -> None:
        from ui.maps.planning import open_planning

        open_planning(self._session, self._host)

    def edit_places(self) -> None:
        from ui.dispatch.places_editor import PlacesEditor

        PlacesEditor(self._session, self._host).open()

    def _take(self, match: Match) -> None:
        if self._link.host is self._host:
            self._place.take(match)

    def _show(self) -> None:
        desk, incident = self._desk, self._desk.current
        wanted = len(desk.incidents) <= _ROWS_BESIDE_MAP if self._wanted is None else self._wanted
        shown = bool(wanted and desk.locator.finder(wait=False).turnout)
        if shown and self.panel is None:
            from ui.maps.panel import MapPanel

            self.panel = MapPanel(self._session, self._link)
            self.column.addWidget(self.panel, 1)
        self.setVisible(shown)
        if self._host.isVisible():
            about = (incident.location, incident.place.match, incident.ref) if incident else ("", None, None)
            self._link.show_place(self._host, *about)
