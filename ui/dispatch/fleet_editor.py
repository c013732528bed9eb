"""The dialog in which the fleet is kept."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from core.fleet import importing
from core.fleet.model import Fleet
from core.fleet.tables import FLEET_TABLE, ZONE_TABLE
from core.incidents.district import Planner
from core.tables import TableKind
from ui.dispatch.desk import Desk
from ui.dispatch.dialogs import FormDialog, ImportDialog
from ui.dispatch.fleet_pages import Cells, pages
from ui.dispatch.lists import DELETE, TonedRows
from ui.shell import widgets
from ui.shell.list_dialog import ListDialog
from ui.shell.mapping import READABLE, map_table
from ui.shell.tabs import Tabs

TABLES = "Excel (*.xlsx);;CSV (*.csv)"


def import_vehicles(parent: QWidget, desk: Desk) -> None:
    _import(parent, desk, "Fahrzeuge einlesen", FLEET_TABLE, importing.plan_fleet)


def import_zones(parent: QWidget, desk: Desk) -> None:
    _import(parent, desk, "Bereiche einlesen", ZONE_TABLE, importing.plan_zones)


def _import(parent: QWidget, desk: Desk, title: str, kind: TableKind, planner: Planner) -> None:
    if path := widgets.file_to_open(parent, title, READABLE):
        map_table(parent, path, kind, lambda source: ImportDialog(parent, desk, source, planner).open())


class FleetEditor(ListDialog):
    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent)
        self.setWindowTitle("Fuhrpark")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._desk = desk
        self._pages = pages(desk.fleet, desk.session.catalog)
        self.tabs = Tabs("Listen")
        self.lists = [TonedRows(page.name, page.headers) for page in self._pages]
        for page, rows in zip(self._pages, self.lists, strict=True):
            self.tabs.addTab(rows, page.name)
            rows.activated.connect(self.change)
            rows.typed = {DELETE: self.delete}
        row = QGridLayout()
        buttons = (
            ("&Neu …", lambda: self._edit(None)),
            ("&Bearbeiten …", self.change),
            ("&Löschen", self.delete),
            ("&Schließen", self.accept),
            ("&Fahrzeuge einlesen …", lambda: import_vehicles(self, desk)),
            ("Be&reiche einlesen …", lambda: import_zones(self, desk)),
            ("Fahr&zeuge ausgeben …", lambda: self._export("Fahrzeuge", importing.export_fleet)),
            ("Bereiche &ausgeben …", lambda: self._export("Bereiche", importing.export_zones)),
        )
        for place, (text, action) in enumerate(buttons):
            row.addWidget(widgets.button(text, action), *divmod(place, 4))
        column = QVBoxLayout(self)
        column.addWidget(self.tabs)
        column.addWidget(
            widgets.label(
                "Strg+Tab wechselt die Liste, Einfg legt an, Entf löscht. Alles ist sofort gespeichert."
            )
        )
        column.addLayout(row)
        widgets.size_to(self, 1100, 600)
        QShortcut(QKeySequence("Ins"), self).activated.connect(lambda: self._edit(None))
        desk.changed.connect(self._show)
        self._show()
        self.lists[0].take_focus()

    def change(self) -> None:
        if (record := self._record()) is not None:
            self._edit(record)

    def delete(self) -> None:
        page, record = self._pages[self.tabs.currentIndex()], self._record()
        if record and widgets.confirm(self, f"{page.one} „{page.rows[record][0]}“ löschen?", "Löschen"):
            self._desk.write(lambda store: page.delete(store, record))

    def _record(self) -> Any:
        place = self.tabs.currentIndex()
        row = self.lists[place].currentIndex().row()
        return list(self._pages[place].rows)[row] if row >= 0 else None

    def _edit(self, record: Any) -> None:
        page = self._pages[self.tabs.currentIndex()]

        def save(cells: Cells) -> None:
            self._desk.write(lambda store: page.save(store, cells, record))

        title = f"{page.one} {'bearbeiten' if record else 'anlegen'}"
        FormDialog(self, title, page.fields, page.values(record), save, page.text).open()

    def _export(self, name: str, write: Callable[[Fleet, Path], None]) -> None:
        if path := widgets.file_to_save(self, f"{name} ausgeben", f"{name}.xlsx", TABLES):
            write(self._desk.fleet, path)
            self._desk.session.notify(f"Gespeichert: {path}")

    def _show(self) -> None:
        self._pages = pages(self._desk.fleet, self._desk.session.catalog)
        for place, (page, rows) in enumerate(zip(self._pages, self.lists, strict=True)):
            rows.show_rows(list(page.rows.values()), [row[0] for row in page.rows.values()])
            self.tabs.setTabText(place, f"{page.name} ({len(page.rows)})")
