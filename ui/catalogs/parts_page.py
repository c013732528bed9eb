"""What the chains of a catalog are built from: conditions and units. Also its abbreviations."""

from core.authoring.editing.parts import with_condition, with_unit, without_condition, without_unit
from core.authoring.editing.rule_text import when_text
from core.catalog.model import Unit
from core.catalog.rules import Condition
from core.chain.text import SERVICE_NAMES
from core.errors import UserError
from ui.call.chain_view import ChainView
from ui.catalogs.abbreviations import Abbreviations
from ui.catalogs.editor import Editor
from ui.catalogs.forms import FormDialog, Line, choice, number, row_of, tick
from ui.catalogs.page import Filter, Page
from ui.catalogs.when_editor import WhenEditor
from ui.shell.table import RowsView
from ui.shell.widgets import button, label, size_to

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


class PartsPage(Page):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.conditions = RowsView("Bedingungen", ["Bedingung", "Schaltet sich ein bei"])
        self.units = RowsView("Einsatzmittel", ["Name", "Dienst", "Art", "Bedeutung"])
        self.filter = Filter(self.units, "Einsatzmittel suchen")
        self.abbreviations = Abbreviations(editor)
        self.use = label(wrap=True)
        self.chain = ChainView(empty="Keine Kette verwendet diesen Baustein.")
        left = row_of(
            button("Neue Bedingung", lambda: self._ask_condition(None)),
            button("Ändern", self._edit_condition),
            button("Löschen", self._delete_condition),
        )
        right = row_of(
            button("Neues Einsatzmittel", lambda: self._ask_unit(None)),
            button("Ändern", self._edit_unit),
            button("Löschen", self._delete_unit),
        )
        about = label("Eine Bedingung ist ein Schalter an der Kette, etwa „ab 3. OG“.", wrap=True)
        self.lay_out(
            ((about, self.conditions, left, self.abbreviations), 6),
            ((self.filter, self.units, right), 8),
            ((self.use, self.chain), 6),
        )
        self.setFocusProxy(self.conditions)
        self.filter.textChanged.connect(self.fill)
        self.conditions.activated.connect(self._edit_condition)
        self.units.activated.connect(self._edit_unit)
        for rows in (self.conditions, self.units):
            rows.selectionModel().currentRowChanged.connect(self._show_use)

    def fill(self) -> None:
        catalog = self.catalog
        self.conditions.set_rows(
            [
                (it.text, " oder ".join(when_text(catalog, way) for way in _ways(it)) or "nur von Hand")
                for it in catalog.conditions.values()
            ],
            list(catalog.conditions),
        )
        names = dict.fromkeys((*catalog.used_units, *catalog.units))
        units = {
            name: catalog.unit(name) for name in names if self.filter.accepts(name, catalog.unit(name).title)
        }
        self.units.set_rows(
            [(name, SERVICE_NAMES[it.service], _SHAPES[it.shape], it.title) for name, it in units.items()],
            list(units),
        )
        for rows in (self.units, self.conditions):
            rows.setColumnWidth(0, min(rows.columnWidth(0), self.fontMetrics().height() * 11))
            if rows.current_key() is None:
                rows.selectRow(0)
        self.abbreviations.fill()
        self._show_use()

    def new(self) -> None:
        if self._at_abbreviations:
            self.abbreviations.new()
        else:
            self._ask_unit(None) if self._at_units else self._ask_condition(None)

    def edit(self) -> None:
        if self._at_abbreviations:
            self.abbreviations.edit()
        else:
            self._edit_unit() if self._at_units else self._edit_condition()

    def delete(self) -> None:
        if self._at_abbreviations:
            self.abbreviations.delete()
        else:
            self._delete_unit() if self._at_units else self._delete_condition()

    @property
    def _at_abbreviations(self) -> bool:
        return self.abbreviations.isAncestorOf(self.focusWidget())

    @property
    def _at_units(self) -> bool:
        """Its buttons count too, or Entf would delete a condition from there."""
        pane = self.units.parentWidget()
        return pane is not None and pane.isAncestorOf(self.focusWidget())

    def _show_use(self) -> None:
        field, key = (
            ("resource", self.units.current_key())
            if self._at_units or not self.catalog.conditions
            else ("condition", self.conditions.current_key())
        )
        condition = self.catalog.conditions.get(key) if field == "condition" else None
        self.use.setText(f"Erste Kette mit „{condition.text if condition else key}“" if key else "")
        users = (
            it.id for it in self.catalog.entries.values() for item in it.items if getattr(item, field) == key
        )
        self.show_chain(self.chain, next(users, None))

    def _edit_condition(self) -> None:
        self._ask_condition(self.conditions.current_key())

    def _edit_unit(self) -> None:
        self._ask_unit(self.units.current_key())

    def _delete_condition(self) -> None:
        if key := self.conditions.current_key():
            self.editor.change("Löschen einer Bedingung", without_condition(self.catalog, key))

    def _delete_unit(self) -> None:
        if name := self.units.current_key():
            self.editor.change(f"Löschen von {name}", without_unit(self.catalog, name))

    def _ask_condition(self, key: str | None) -> None:
        self.editor.require_own()
        old = self.catalog.conditions[key] if key else Condition("")
        ways, shown = [*_ways(old), ""], [0]
        dialog = FormDialog(self, "Bedingung")
        text = dialog.add("Text am Schalter", Line(old.text, "etwa ab 3. OG"))
        names = {
            str(at): f"Fall {at + 1}" if way else "Neuer Fall (freiwillig)" for at, way in enumerate(ways)
        }
        case = dialog.add("Schaltet sich ein bei", choice(names))
        when = WhenEditor(self.catalog, ways[0])
        dialog.column.addWidget(when, 1)

        def switch(to: int) -> None:
            ways[shown[0]], shown[0] = when.when, to
            when.set_when(ways[to])

        def take() -> None:
            switch(shown[0])
            condition = Condition(text.text().strip(), "; ".join(filter(None, ways)))
            self.editor.change(f"Bedingung „{condition.text}“", with_condition(self.catalog, key, condition))

        case.currentIndexChanged.connect(switch)
        size_to(dialog, 900, 540)
        dialog.ask(take)

    def _ask_unit(self, known: str | None) -> None:
        self.editor.require_own()
        old = self.catalog.unit(known) if known else Unit("", "fire")
        dialog = FormDialog(self, "Einsatzmittel")
        name = dialog.add("Kurzname", Line(known or "", "etwa GW-Öl"))
        name.setEnabled(known is None)
        title = dialog.add("Bedeutung", Line(old.title))
        service = dialog.add("Dienst", choice(SERVICE_NAMES, old.service))
        shape = dialog.add("Art", choice(_SHAPES, old.shape))
        size = dialog.add("Größe", choice(_SIZES, str(old.size)))
        crew = dialog.add("Besatzung", number(old.crew, 99))
        single = tick("kommt je Einsatz nur einmal", old.single)
        dialog.form.addRow("", single)

        def take() -> None:
            typed = name.text().strip()
            if known is None and typed in self.catalog.units:
                raise UserError(f"„{typed}“ gibt es schon.")
            kind = (service.currentData(), shape.currentData(), int(size.currentData()))
            unit = Unit(title.text().strip() or typed, *kind, crew.value(), single.isChecked())
            self.editor.change(f"Einsatzmittel {typed}", with_unit(self.catalog, typed, unit))
            self.units.select(typed)

        dialog.ask(take)


def _ways(condition: Condition) -> list[str]:
    return [way.strip() for way in condition.when.split(";") if way.strip()]
