"""The map in a window of its own, which can stay on a second screen."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QFontMetrics, QGuiApplication, QHideEvent, QScreen
from PySide6.QtWidgets import QMainWindow, QSplitter, QVBoxLayout, QWidget

from core.maps.geometry import box_of, unproject
from core.maps.hydrants import nearest_hydrants
from ui.maps import import_dialog, planning
from ui.maps.canvas import STREET_SCALE
from ui.maps.panel import MapPanel
from ui.maps.search import PlaceSearch
from ui.maps.supply import map_supply
from ui.maps.symbols import URGENCY_SIGNS
from ui.shell.commands import Acts, Command, actions_for
from ui.shell.session import Session
from ui.shell.table import RowsView
from ui.shell.widgets import label, rescale_labels, show_message

if TYPE_CHECKING:
    from ui.maps.link import MapLink


class _Do:
    IMPORT_MAP = Command("Karte einlesen …", "Ctrl+Shift+M")
    PLAN = Command("Standorte der Wachen, Fahrzeiten …", "Ctrl+Shift+G")
    REMOVE_MAP = Command("Karte entfernen …", "")
    GO_BACK = Command("Zum Hauptfenster", "Ctrl+Shift+O")
    LEAVE = Command("Schließen", "Esc")
    FOCUS_SEARCH = Command("Ort suchen", "Ctrl+F")
    FOCUS_PANEL = Command("Zur Karte", "Alt+M")
    FOCUS_INCIDENTS = Command("Zu den Einsätzen", "Alt+E")
    GO_TO_PLACE = Command("Einsatzort zeigen", "F2")
    SHOW_INCIDENTS = Command("Alle Einsätze zeigen", "F3")
    SHOW_ALL = Command("Ganze Karte zeigen", "F4")
    TOGGLE_LISTS = Command("Listen zeigen oder verbergen", "F5")
    TO_NEXT_SCREEN = Command("Auf den nächsten Bildschirm", "F6")
    TOGGLE_FULL_SCREEN = Command("Vollbild", "F11")


MENUS = {
    "&Karte": (
        _Do.IMPORT_MAP,
        _Do.PLAN,
        _Do.REMOVE_MAP,
        _Do.GO_BACK,
        _Do.LEAVE,
    ),
    "Ansich&t": (
        _Do.FOCUS_SEARCH,
        _Do.FOCUS_PANEL,
        _Do.FOCUS_INCIDENTS,
        _Do.GO_TO_PLACE,
        _Do.SHOW_INCIDENTS,
        _Do.SHOW_ALL,
        _Do.TOGGLE_LISTS,
        _Do.TO_NEXT_SCREEN,
        _Do.TOGGLE_FULL_SCREEN,
    ),
}
_GEOMETRY = "map.window"
_LISTED = 5
_REST_MS = 120  # Driving times are not estimated for each step of a held arrow key.
_LEGEND = "▲ Lebensgefahr  ◆ dringend  ● kann warten\n? Ort nur ungefähr  ⌂ Wache  H Hydrant"


class MapWindow(QMainWindow):
    def __init__(self, session: Session, link: "MapLink", main: QWidget) -> None:
        super().__init__()  # A child would always cover the main window.
        self._session, self._main, self._supply = session, main, map_supply(session)
        self.setWindowTitle("Karte – Meldebild")
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        main.destroyed.connect(self.deleteLater)
        self.panel, self.search = MapPanel(session, link), PlaceSearch(session)
        self.incidents = RowsView("Offene Einsätze", ["Einsatz", "Stichwort", "Ort"])
        self.nearby = RowsView("Nächste Wachen und Hydranten", ["Entfernung", "Wache, Löschwasser"])
        self._count, self._around = label(bold=True), label(bold=True)
        self._side = QWidget()
        self._listed: object = None
        self._filling = False
        self._lay_out()
        for title, commands in MENUS.items():
            self.menuBar().addMenu(title).addActions(list(actions_for(self, commands, self.acts).values()))
        self.panel.changed.connect(self._fill_incidents)
        self._at_rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._at_rest.timeout.connect(self._fill_nearby)
        self.panel.changed.connect(self._at_rest.start)
        self.search.found.connect(self._show_found)
        self.incidents.activated.connect(lambda: self.panel.pick(self.incidents.current_key()))
        self.incidents.selectionModel().currentRowChanged.connect(self._reveal_incident)
        self.nearby.activated.connect(lambda: self.panel.canvas.reveal(self.nearby.current_key()))
        session.appearance_changed.connect(self._restyle)
        self._restyle()
        if not self.restoreGeometry(QByteArray.fromBase64(session.setting(_GEOMETRY, "").encode())):
            self.resize((main.screen().availableSize() * 0.9).boundedTo(QSize(1400, 900)))
            if free := [screen for screen in QGuiApplication.screens() if screen is not main.screen()]:
                self._move_to(free[0])  # so that it does not cover the main window

    def acts(self) -> Acts:
        return {
            _Do.IMPORT_MAP: self.import_map,
            _Do.PLAN: self.plan,
            _Do.REMOVE_MAP: self.remove_map,
            _Do.GO_BACK: self.go_back,
            _Do.LEAVE: self.leave,
            _Do.FOCUS_SEARCH: self.search.setFocus,
            _Do.FOCUS_PANEL: self.panel.setFocus,
            _Do.FOCUS_INCIDENTS: self.incidents.setFocus,
            _Do.GO_TO_PLACE: self.panel.go_to_place,
            _Do.SHOW_INCIDENTS: self.show_incidents,
            _Do.SHOW_ALL: self.panel.canvas.show_all,
            _Do.TOGGLE_LISTS: self.toggle_lists,
            _Do.TO_NEXT_SCREEN: self.to_next_screen,
            _Do.TOGGLE_FULL_SCREEN: self.toggle_full_screen,
        }

    def bring_up(self) -> None:
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()
        self.panel.setFocus()

    def go_back(self) -> None:
        self._main.raise_()
        self._main.activateWindow()

    def leave(self) -> None:
        self.close()
        self.go_back()

    def import_map(self) -> None:
        import_dialog.import_map(self._session, self)

    def remove_map(self) -> None:
        import_dialog.remove_map(self._session, self)

    def plan(self) -> None:
        planning.open_planning(self._session, self)

    def show_incidents(self) -> None:
        canvas = self.panel.canvas
        if spots := [marker.spot for marker in canvas.overlay.incidents]:
            box = box_of(spots)
            canvas.show_box(box.grown(max(box.size * 0.12, 400)))

    def toggle_lists(self) -> None:
        self._side.setHidden(not self._side.isHidden())

    def toggle_full_screen(self) -> None:
        self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)

    def to_next_screen(self) -> None:
        screens = QGuiApplication.screens()
        if len(screens) < 2:
            show_message(self, "Es ist kein zweiter Bildschirm angeschlossen.")
            return
        self.showNormal()
        self._move_to(screens[(screens.index(self.screen()) + 1) % len(screens)])
        self.showMaximized()

    def hideEvent(self, event: QHideEvent) -> None:
        if not self._session.closed and self._session.local.path.exists():  # Looking creates no store.
            self._session.remember(_GEOMETRY, self.saveGeometry().toBase64().toStdString())

    def _move_to(self, screen: QScreen) -> None:
        self.setScreen(screen)
        self.setGeometry(screen.availableGeometry().adjusted(40, 60, -40, -40))

    def _lay_out(self) -> None:
        column = QVBoxLayout(self._side)
        column.setContentsMargins(0, 0, 0, 0)
        parts = (
            self.search,
            self._count,
            self.incidents,
            self._around,
            self.nearby,
            label(_LEGEND, size=0.9),
        )
        for part in parts:
            column.addWidget(part, int(isinstance(part, RowsView)))
        for rows in (self.incidents, self.nearby):
            rows.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.setContentsMargins(6, 6, 6, 4)
        splitter.addWidget(self.panel)
        splitter.addWidget(self._side)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([900, self.fontMetrics().height() * 22])
        self.setCentralWidget(splitter)

    def _restyle(self) -> None:
        rescale_labels(self)
        for rows in (self.incidents, self.nearby):
            rows.verticalHeader().setDefaultSectionSize(QFontMetrics(QGuiApplication.font()).height() + 6)

    def _fill_incidents(self) -> None:
        pins, current = self.panel.pins, self.panel.canvas.overlay.current
        if (pins, current) == self._listed:
            return
        self._listed = pins, current
        rows = [
            (
                f"{URGENCY_SIGNS[pin.urgency]} {pin.number}",
                pin.code,
                pin.location if pin.point else f"Ohne Punkt: {pin.location or '?'}",
            )
            for pin in pins
        ]
        self._filling = True
        self.incidents.set_rows(rows, [pin.ref for pin in pins])
        self.incidents.select(current)
        self._filling = False
        missing = sum(not pin.point for pin in pins)
        self._count.setText(f"Offene Einsätze: {len(pins)}" + f", ohne Punkt: {missing}" * bool(missing))

    def _reveal_incident(self) -> None:
        canvas = self.panel.canvas
        for marker in () if self._filling else canvas.overlay.incidents:
            if marker.ref == self.incidents.current_key():
                canvas.reveal(marker.spot)
                canvas.point_at(marker.spot)

    def _fill_nearby(self) -> None:
        canvas, known = self.panel.canvas, self._supply.loaded.turnout
        spot = canvas.overlay.place if canvas.crosshair is None else canvas.crosshair
        self._around.setText(f"Nahe am {'Einsatzort' if canvas.crosshair is None else 'Fadenkreuz'}")
        rows: list[tuple[tuple[str, str], complex]] = []
        if known and spot is not None:
            estimate = known.estimate(*unproject(spot))
            for drive in estimate.drives[:_LISTED] if estimate else ():
                rows.append(((drive.text, f"⌂ {drive.station}"), known.spots[drive.station]))
            rows += [((one.where, one.kind), one.spot) for one in nearest_hydrants(known.map, spot, _LISTED)]
        self.nearby.set_rows([row for row, _ in rows], [at for _, at in rows])

    def _show_found(self, spot: complex) -> None:
        self.panel.canvas.look_at(spot, STREET_SCALE)
        self.panel.canvas.point_at(spot)
        self.panel.setFocus()
