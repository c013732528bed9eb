"""The lists of the page Bausteine: conditions, units and abbreviations, each with its form."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.authoring.editing.parts import (
    with_abbreviation,
    with_condition,
    with_unit,
    without_abbreviation,
    without_condition,
    without_unit,
)
from core.authoring.editing.rule_text import when_text
from core.catalog.model import Catalog, Unit
from core.catalog.rules import Condition
from core.chain.text import SERVICE_NAMES
from core.errors import UserError
from ui.catalogs.editor import Editor
from ui.catalogs.forms import FormDialog, Line, choice, number, row_of, tick
from ui.catalogs.page import Filter
from ui.catalogs.when_editor import WhenEditor
from ui.shell.table import RowsView
from ui.shell.widgets import button, size_to

_SHAPES = {
    "vehicle": "Fahrzeug",
    "formation": "Einheit",
    "boat": "Boot",
    "aircraft": "Luftfahrzeug",
    "person": "Person",
    "equipment": "Gerät",
    "office": "Stelle",
}
_SIZES = {"0": "ohne", "1": "Trupp", "2": "Staffel", "3": "Gruppe", "4": "Zug"}


class PartList(QWidget):
    def __init__(self, editor: Editor, rows: RowsView, new: str) -> None:
        super().__init__()
        self.editor, self.rows = editor, rows
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.addWidget(rows)
        self.column.addLayout(
            row_of(button(new, self.new), button("Ändern", self.edit), button("Löschen", self.delete))
        )
        self.setFocusProxy(rows)
        rows.activated.connect(self.edit)

    def fill(self) -> None:
        cells = self._cells()
        self.rows.set_rows(list(cells.values()), list(cells))
        self.rows.setColumnWidth(0, min(self.rows.columnWidth(0), self.fontMetrics().height() * 11))
        if self.rows.current_key() is None:
            self.rows.selectRow(0)

    def new(self) -> None:
        self.editor.require_own()
        self._ask(None)

    def edit(self) -> None:
        self.editor.require_own()
        self._ask(self.rows.current_key())

    def delete(self) -> None:
        if key := self.rows.current_key():
            self.editor.change(f"Löschen von {self._cells()[key][0]}", self._without(key))

    def _cells(self) -> dict[str, tuple[str, ...]]:
        raise NotImplementedError

    def _without(self, key: str) -> Catalog:
        raise NotImplementedError

    def _ask(self, key: str | None) -> None:
        """With None, for a new one."""
        raise NotImplementedError


class Conditions(PartList):
    def __init__(self, editor: Editor) -> None:
        super().__init__(
            editor, RowsView("Bedingungen", ["Bedingung", "Schaltet sich ein bei"]), "Neue Bedingung"
        )

    def _cells(self) -> dict[str, tuple[str, ...]]:
        catalog = self.editor.catalog
        return {
            key: (it.text, " oder ".join(when_text(catalog, way) for way in _ways(it)) or "nur von Hand")
            for key, it in catalog.conditions.items()
        }

    def _without(self, key: str) -> Catalog:
        return without_condition(self.editor.catalog, key)

    def _ask(self, key: str | None) -> None:
        old = self.editor.catalog.conditions[key] if key else Condition("")
        ways, shown = [*_ways(old), ""], [0]
        dialog = FormDialog(self, "Bedingung")
        text = dialog.add("Text am Schalter", Line(old.text, "etwa ab 3. OG"))
        names = {
            str(at): f"Fall {at + 1}" if way else "Neuer Fall (freiwillig)" for at, way in enumerate(ways)
        }
        case = dialog.add("Schaltet sich ein bei", choice(names))
        when = WhenEditor(self.editor.catalog, ways[0])
        dialog.column.addWidget(when, 1)

        def switch(to: int) -> None:
            ways[shown[0]], shown[0] = when.when, to
            when.set_when(ways[to])

        def take() -> None:
            switch(shown[0])
            condition = Condition(text.text().strip(), "; ".join(filter(None, ways)))
            self.editor.change(
                f"Bedingung „{condition.text}“", with_condition(self.editor.catalog, key, condition)
            )

        case.currentIndexChanged.connect(switch)
        size_to(dialog, 900, 540)
        dialog.ask(take)


class Units(PartList):
    def __init__(self, editor: Editor) -> None:
        super().__init__(
            editor, RowsView("Einsatzmittel", ["Name", "Dienst", "Art", "Bedeutung"]), "Neues Einsatzmittel"
        )
        self.filter = Filter(self.rows, "Einsatzmittel suchen")
        self.column.insertWidget(0, self.filter)
        self.setTabOrder(self.filter, self.rows)
        self.filter.textChanged.connect(self.fill)

    def _cells(self) -> dict[str, tuple[str, ...]]:
        catalog = self.editor.catalog
        units = {name: catalog.unit(name) for name in (*catalog.used_units, *catalog.units)}
        return {
            name: (name, SERVICE_NAMES[it.service], _SHAPES[it.shape], it.title)
            for name, it in units.items()
            if self.filter.accepts(name, it.title)
        }

    def _without(self, key: str) -> Catalog:
        return without_unit(self.editor.catalog, key)

    def _ask(self, key: str | None) -> None:
        old = self.editor.catalog.unit(key) if key else Unit("", "fire")
        dialog = FormDialog(self, "Einsatzmittel")
        name = dialog.add("Kurzname", Line(key or "", "etwa GW-Öl"))
        name.setEnabled(key is None)
        title = dialog.add("Bedeutung", Line(old.title))
        service = dialog.add("Dienst", choice(SERVICE_NAMES, old.service))
        shape = dialog.add("Art", choice(_SHAPES, old.shape))
        size = dialog.add("Größe", choice(_SIZES, str(old.size)))
        crew = dialog.add("Besatzung", number(old.crew, 99))
        single = tick("kommt je Einsatz nur einmal", old.single)
        dialog.form.addRow("", single)

        def take() -> None:
            typed = name.text().strip()
            if key is None and typed in self.editor.catalog.units:
                raise UserError(f"„{typed}“ gibt es schon.")
            kind = (service.currentData(), shape.currentData(), int(size.currentData()))
            unit = Unit(title.text().strip() or typed, *kind, crew.value(), single.isChecked())
            self.editor.change(f"Einsatzmittel {typed}", with_unit(self.editor.catalog, typed, unit))
            self.rows.select(typed)

        dialog.ask(take)


class Abbreviations(PartList):
    """The search explains them, and the flash cards ask for them."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor, RowsView("Abkürzungen", ["Abkürzung", "Bedeutung"]), "Neue Abkürzung")

    def _cells(self) -> dict[str, tuple[str, ...]]:
        return {short: (short, meaning) for short, meaning in self.editor.catalog.abbreviations.items()}

    def _without(self, key: str) -> Catalog:
        return without_abbreviation(self.editor.catalog, key)

    def _ask(self, key: str | None) -> None:
        dialog = FormDialog(self, "Abkürzung")
        short = dialog.add("Abkürzung", Line(key or "", "etwa AAO"))
        meaning = dialog.add("Bedeutung", Line(self.editor.catalog.abbreviations[key] if key else ""))

        def take() -> None:
            typed = short.text().strip()
            changed = with_abbreviation(self.editor.catalog, key, typed, meaning.text())
            self.editor.change(f"Abkürzung {typed}", changed)
            self.rows.select(typed)

        dialog.ask(take)


def _ways(condition: Condition) -> list[str]:
    return [way.strip() for way in condition.when.split(";") if way.strip()]
