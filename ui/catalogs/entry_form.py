"""The form for one entry. A field is saved when it is left."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QScrollArea, QWidget

from core.authoring.chains.named_vehicles import known_names
from core.authoring.editing.compare import ENTRY_KINDS
from core.authoring.editing.entries import with_chain_text, with_entry
from core.authoring.editing.entry_fields import REFERENCES, TOTALS, field_text, with_field
from core.authoring.editing.rule_text import when_text
from core.catalog.items import write_item
from core.catalog.model import Entry, Item
from core.errors import UserError
from core.fleet.storage import load_fleet
from ui.catalogs.editor import Editor
from ui.catalogs.forms import Line, Lines, add_row, choice
from ui.catalogs.item_dialog import ItemDialog, use_of
from ui.shell.table import RowsView
from ui.shell.widgets import label

# Key, name, hint, and for a list its height in lines.
_HEAD = (("id", "Kennung", "", 0), ("title", "Titel", "", 0))
_MAIN = (
    ("like", "Kette wie", "erbt dessen Kette, ohne „Nach Lage“", 0),
    ("raises_to", "Nächste Stufe", "", 0),
    ("examples", "Beispiele", "ein Begriff je Zeile", 4),
)
_MORE = (
    ("group", "Kategorie", "", 0),
    ("code", "Kürzel", "", 0),
    ("aliases", "Auch als", "andere Kürzel, durch Semikolon getrennt", 0),
    ("description", "Beschreibung", "", 0),
    ("ambulance", "Rettungsdienst", "dessen Stichwort; -- für keines", 0),
    ("without", "Nicht erben", "Einsatzmittel, durch Semikolon getrennt", 0),
    ("extras_like", "„Nach Lage“ wie", "erbt „Nach Lage“ und Bedingtes", 0),
    ("command_level", "Führungsstufe", "A bis D", 0),
    *((key, name, "", 0) for key, name in TOTALS.items()),
    ("remarks", "Hinweise", "einer je Zeile", 3),
    ("assumptions", "Annahmen", "", 2),
    ("contradictions", "Widersprüche", "", 2),
    ("details", "Angaben", "Name: Wert", 2),
)


class EntryForm(QScrollArea):
    renamed = Signal(str)
    reported = Signal(str)  # why an entry was refused, or what became of it

    def __init__(self, editor: Editor) -> None:
        super().__init__(widgetResizable=True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName("Eintrag")
        self.editor = editor
        self.entry: Entry | None = None
        self.fields: dict[str, Line | Lines] = {}
        self._names: dict[str, str] = {}
        self._loaded: dict[str, str] = {}
        self._place = ("", "")
        self.setWidget(body := QWidget())
        self._form = QFormLayout(body)
        self._add_fields(_HEAD)
        self.adding = add_row(self._form, "Zur Kette", Line(hint="2x LF, DLK, ggf. RW, KBM Info  (Enter)"))
        self.items = RowsView("Eigene Einsatzmittel", ["Einsatzmittel", "Wann"])
        self.items.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.items.setFixedHeight(self.fontMetrics().height() * 7 + 50)
        self._form.addRow("Kette", self.items)
        self._add_fields(_MAIN)
        self.rules = add_row(self._form, "Regeln", label(wrap=True))
        self.kind, self.initial = choice(ENTRY_KINDS), QCheckBox("als Erstalarm erlaubt")
        self.kind.setAccessibleName("Art")
        self._form.addRow("Art", self.kind)
        self._form.addRow("", self.initial)
        self._add_fields(_MORE)
        self.adding.returnPressed.connect(self._add_text)
        self.items.activated.connect(self.edit_item)
        self.kind.activated.connect(self._kind_chosen)
        self.initial.clicked.connect(lambda on: self._change("Erstalarm", initial=on))

    def show_entry(self, entry: Entry | None) -> None:
        catalog, own = self.editor.catalog, not self.editor.built_in
        self.entry = entry
        self.setEnabled(entry is not None)
        entry = entry or Entry("", "", "")
        moved, self._place = self._place != (catalog.id, entry.id), (catalog.id, entry.id)
        for key, field in self.fields.items():
            field.setReadOnly(not own)
            # What is being typed stays, unless that very field was changed elsewhere.
            if moved or field_text(entry, key) != self._loaded[key]:
                self._load(key, field_text(entry, key))
        self.items.set_rows([(write_item(item), use_of(catalog, item)) for item in entry.items])
        whens = [when_text(catalog, rule.when) for rule in catalog.rules if rule.then == entry.id]
        more = [f"und {len(whens) - 3} weitere"] * (len(whens) > 3)
        self.rules.setText("\n".join([*whens[:3], *more]) or "Keine. Nur die Suche führt hierher.")
        self.kind.setCurrentIndex(self.kind.findData(entry.kind))
        self.initial.setChecked(entry.initial)
        for control in (self.adding, self.kind, self.initial):
            control.setEnabled(own)

    def offer_entries(self) -> None:
        for key in REFERENCES:
            if isinstance(field := self.fields[key], Line):
                field.offer(self.editor.catalog.entries)

    def commit(self) -> bool:
        """Saves what is still being typed. False if that was refused."""
        return all([self._commit(key) for key in self.fields])  # noqa: C419

    def edit_item(self) -> None:
        self.editor.require_own()
        if self.entry is not None and (at := self.items.current_key()) is not None:
            ItemDialog(self, self.editor.catalog, self.entry.items[at], partial(self._put_item, at))

    def new_item(self) -> None:
        if self.entry is not None:
            ItemDialog(self, self.editor.catalog, Item(""), partial(self._put_item, len(self.entry.items)))

    def remove_item(self) -> None:
        if (at := self.items.current_key()) is not None:
            self._put_item(at, None)
            self.items.selectRow(min(at, len(self.items.keys) - 1))

    def _add_fields(self, fields: tuple[tuple[str, str, str, int], ...]) -> None:
        for key, name, hint, rows in fields:
            field = self.fields[key] = Lines(rows, hint) if rows else Line(hint=hint)
            self._names[key], self._loaded[key] = name, ""
            add_row(self._form, name, field)
            field.editingFinished.connect(partial(self._commit, key))

    def _load(self, key: str, text: str) -> None:
        field = self.fields[key]
        self._loaded[key] = text
        field.setText(text)
        if isinstance(field, Line):
            field.setCursorPosition(0)
        field.setProperty("loaded", field.text())  # as the widget has it, which may differ in line breaks

    def _commit(self, key: str) -> bool:
        field, entry = self.fields[key], self.entry
        text = field.text()
        if entry is None or text == field.property("loaded") or self._place[0] != self.editor.catalog.id:
            return True
        try:
            changed = with_field(self.editor.catalog, entry.id, key, text)
            self.editor.change(f"{self._names[key]} von {entry.id}", changed)
        except UserError as error:
            self.reported.emit(f"Nicht gespeichert: {error}")
            return False
        self.reported.emit("")
        if key == "id":
            self.renamed.emit(text.strip())
        self._load(key, self._loaded[key])
        return True

    def _add_text(self) -> None:
        if self.entry is None or not self.adding.text().strip():
            return
        known = known_names(load_fleet(self.editor.session.store))
        try:
            changed, notes = with_chain_text(self.editor.catalog, self.entry.id, self.adding.text(), known)
            self.editor.change(f"Kette von {self.entry.id}", changed)
        except UserError as error:
            self.reported.emit(f"Nicht gespeichert: {error}")
            return
        self.adding.setText("")
        self.reported.emit(" ".join(notes))

    def _put_item(self, at: int, item: Item | None) -> None:
        items = self.entry.items if self.entry else ()
        self._change("Kette", items=(*items[:at], *filter(None, [item]), *items[at + 1 :]))

    def _kind_chosen(self) -> None:
        if self.entry and (kind := self.kind.currentData()) != self.entry.kind:
            self._change("Art", kind=kind, initial=kind == "keyword")

    def _change(self, what: str, **fields: Any) -> None:
        if self.entry is not None:
            changed = with_entry(self.editor.catalog, replace(self.entry, **fields))
            self.editor.change(f"{what} von {self.entry.id}", changed)
