"""The dialog in which the street directory and the objects are kept."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from core.places import editing
from core.places.cells import Cells, cells_of
from core.places.gazetteer import Gazetteer
from core.places.kinds import kinds
from core.places.loading import NO_PLACES
from core.places.model import CREDIT, Site
from core.store import Store
from core.tables import Source
from core.text import fold, german_number
from ui.dispatch.places_form import RecordForm
from ui.dispatch.places_pages import PAGES, PROPOSALS, SITES, Page
from ui.places.source import places_of
from ui.shell import widgets
from ui.shell.list_dialog import ListDialog
from ui.shell.mapping import READABLE, map_table
from ui.shell.session import Session
from ui.shell.storing import write_in_thread
from ui.shell.table import RowsView
from ui.shell.tabs import Tabs

Result = TypeVar("Result")
_KEYS = "Strg+Tab wechselt die Liste, Einfg legt an, Entf löscht. Alles ist sofort gespeichert."
_WARNINGS_SHOWN = 8


class PlacesEditor(ListDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Straßen und Objekte")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session, self._source = session, places_of(session)
        self._sorted: dict[str, list[tuple[str, list[str], Any]]] = {}
        self.tabs, self.state = Tabs("Listen"), widgets.label(wrap=True)
        self.search = QLineEdit(placeholderText="Suchen (Strg+F)", clearButtonEnabled=True)
        self.search.setAccessibleName("Suchen")
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("Angaben zum gewählten Objekt")
        self.notes.setFixedHeight(self.fontMetrics().lineSpacing() * 6 + 14)
        self.lists = [self._add_list(page) for page in PAGES]
        self.take = widgets.button("Ü&bernehmen", self.accept_proposals)
        self.remove = widgets.button("&Löschen", self.delete)
        self.change_button = widgets.button("B&earbeiten …", self.change)
        row = QHBoxLayout()
        for button in (widgets.button("&Neu …", self.add), self.change_button, self.remove, self.take):
            row.addWidget(button)
        row.addStretch()
        for text, action in (
            ("E&inlesen …", self.read),
            ("&Ausgeben …", self.write),
            ("&Schließen", self.accept),
        ):
            row.addWidget(widgets.button(text, action))
        column = QVBoxLayout(self)
        for widget in (self.search, self.tabs, self.notes, self.state):
            column.addWidget(widget)
        column.addLayout(row)
        widgets.size_to(self, 1100, 600)
        QShortcut(QKeySequence("Ins"), self).activated.connect(self.add)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        self.search.textChanged.connect(self._show)
        self.search.returnPressed.connect(lambda: self.rows.setFocus())
        self.tabs.currentChanged.connect(self._show)
        self._source.changed.connect(self._load)
        self._source.wait()
        self._load()
        self.tabs.setCurrentIndex(next((at for at, page in enumerate(PAGES) if self._records(page)), 0))
        self.rows.setFocus()

    @property
    def page(self) -> Page:
        return PAGES[self.tabs.currentIndex()]

    @property
    def rows(self) -> RowsView:
        return self.lists[self.tabs.currentIndex()]

    @property
    def _places(self) -> Gazetteer:
        return self._source.gazetteer or NO_PLACES

    def add(self) -> None:
        self._edit(None)

    def change(self) -> None:
        if record := self.rows.current_key():
            self._edit(record)

    def delete(self) -> None:
        page, chosen = self.page, self._chosen()
        verb = "Verwerfen" if page is PROPOSALS else "Löschen"
        what = (
            f"„{next(iter(cells_of(chosen[0]).values()))}“" if len(chosen) == 1 else f"{len(chosen)} Einträge"
        )
        if chosen and widgets.confirm(self, f"{what} {verb.lower()}?", verb):
            self._write(lambda store: page.delete(store, chosen))

    def accept_proposals(self) -> None:
        if chosen := self._chosen():
            self._write(lambda store: editing.accept_sites(store, chosen))

    def read(self) -> None:
        if path := widgets.file_to_open(self, "Tabelle einlesen", READABLE):
            map_table(self, path, self.page.kind, self.take_table)

    def take_table(self, source: Source) -> None:
        """Says what would change, and asks."""
        page = self.page
        outcome = self._write(lambda store: page.read(store, source, False, True))
        more = len(outcome.warnings) - _WARNINGS_SHOWN
        lines = [
            f"{outcome.summary}.",
            *outcome.warnings[:_WARNINGS_SHOWN],
            f"Weitere Hinweise: {more}" * (more > 0),
        ]
        has_own = self._places.own_sites if page.one == PROPOSALS.one else self._places.rows
        choices = ["Übernehmen", "Übernehmen und alle anderen löschen"][: 1 + bool(has_own)]
        if (chosen := widgets.choose(self, "\n\n".join(filter(None, lines)), choices)) is not None:
            self._write(lambda store: page.read(store, source, chosen == 1, False))

    def write(self) -> None:
        page = self.page
        if path := widgets.file_to_save(self, "Ausgeben", f"{page.name}.xlsx", "Excel (*.xlsx);;CSV (*.csv)"):
            page.write([record for *_, record in self._records(page)], path)
            self.state.setText(f"Gespeichert: {path}")

    def _add_list(self, page: Page) -> RowsView:
        rows = RowsView(page.name, [page.kind.label(role) for role in page.columns])
        rows.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        rows.activated.connect(self.change)
        rows.selectionModel().currentRowChanged.connect(self._show_notes)
        QShortcut(QKeySequence("Del"), rows, context=Qt.ShortcutContext.WidgetShortcut).activated.connect(
            self.delete
        )
        self.tabs.addTab(rows, page.name)
        return rows

    def _chosen(self) -> list[Any]:
        return [self.rows.keys[index.row()] for index in self.rows.selectionModel().selectedRows()]

    def _edit(self, record: Any) -> None:
        page, places = self.page, self._places

        def save(cells: Cells) -> None:
            before = set(page.records(self._places))
            self._write(lambda store: page.save(store, cells, record))
            self.rows.select(next((one for one in page.records(self._places) if one not in before), None))

        towns = sorted({town.name for named in places.towns.values() for town in named})
        choices: dict[str, Sequence[str]] = {
            "street": sorted({street.name for street in places.streets}),
            "zone": sorted({*places.zones.values(), *self._source.state.zones}),
            "kind": kinds(),
            "town": towns,
            "part": towns,
        }
        title = f"{page.one} {'bearbeiten' if record else 'anlegen'}"
        RecordForm(self, title, page.kind, cells_of(record or page.blank), choices, save).open()

    def _write(self, change: Callable[[Store], Result]) -> Result:
        try:
            return write_in_thread(self, self._session, "Bitte warten …", change)
        finally:
            self._source.wait()

    def _records(self, page: Page) -> list[tuple[str, list[str], Any]]:
        """Each with the text that it is sorted and found by, and its cells."""
        if page.name not in self._sorted:
            rows = (
                ([getattr(one, role) for role in page.columns], one) for one in page.records(self._places)
            )
            keyed = ((fold("\t".join(cells)), cells, one) for cells, one in rows)
            self._sorted[page.name] = sorted(keyed, key=lambda row: row[0])
        return self._sorted[page.name]

    def _load(self) -> None:
        self._sorted = {}
        for at, page in enumerate(PAGES):
            self.tabs.setTabText(at, f"{page.name} ({german_number(len(page.records(self._places)))})")
        self._show()

    def _show_notes(self) -> None:
        """In full, since the list cuts a long hazard short."""
        site = self.rows.current_key()
        self.notes.setPlainText("\n".join(site.notes) if isinstance(site, Site) else "")

    def _show(self) -> None:
        page, rows, wanted = self.page, self.rows, fold(self.search.text()).split()
        shown = [row for row in self._records(page) if all(word in row[0] for word in wanted)]
        place = rows.currentIndex().row()
        rows.set_rows([cells for _, cells, _ in shown], [record for *_, record in shown])
        if shown and rows.current_key() is None:
            rows.selectRow(min(max(place, 0), len(shown) - 1))
        self.notes.setVisible(page is SITES)
        self._show_notes()
        self.take.setVisible(page is PROPOSALS)
        self.remove.setText("&Verwerfen" if page is PROPOSALS else "&Löschen")
        for button in (self.take, self.remove, self.change_button):
            button.setEnabled(bool(shown))
        if not shown:
            self.state.setText("Nichts passt zur Suche." if self._records(page) else page.empty)
        elif page is PROPOSALS:
            self.state.setText(f"Übernommene Objekte überstehen eine neue Karte. Strg+A wählt alle. {CREDIT}")
        else:
            self.state.setText(_KEYS)
