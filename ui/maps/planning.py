"""The planner's dialog: where the stations are, and whether the station orders fit the roads."""

from PySide6.QtWidgets import QDialogButtonBox, QVBoxLayout, QWidget

from core.errors import UserError
from ui.maps.orders_page import OrdersPage
from ui.maps.stations_page import StationsPage
from ui.maps.supply import map_supply
from ui.shell.list_dialog import ListDialog
from ui.shell.session import Session
from ui.shell.tabs import Tabs
from ui.shell.widgets import button_box


class PlanningDialog(ListDialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Standorte der Wachen, Fahrzeiten")
        self.stations, self.orders = StationsPage(session), OrdersPage(session)
        self.tabs = Tabs("Seite")
        self.tabs.addTab(self.stations, "&Standorte")
        self.tabs.addTab(self.orders, "&Bereichsfolge und Fahrzeit")
        self.tabs.currentChanged.connect(self._page_shown)
        buttons = button_box(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addWidget(self.tabs)
        column.addWidget(buttons)
        self.resize(parent.screen().availableSize() * 0.88)
        self.stations.rows.setFocus()

    def _page_shown(self) -> None:
        if self.tabs.currentWidget() is self.orders:
            self.orders.compare_all()
            self.orders.zones.setFocus()


def open_planning(session: Session, parent: QWidget) -> None:
    loaded = map_supply(session).settled(parent)
    if not loaded.map:
        raise UserError(loaded.trouble or "Lesen Sie zuerst eine Karte ein.")
    dialog = PlanningDialog(session, parent)
    dialog.exec()
    dialog.deleteLater()
