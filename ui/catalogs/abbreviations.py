"""The abbreviations that the search explains and the flash cards ask for."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.authoring.editing.parts import with_abbreviation, without_abbreviation
from ui.catalogs.editor import Editor
from ui.catalogs.forms import FormDialog, Line, row_of
from ui.shell.table import RowsView
from ui.shell.widgets import button


class Abbreviations(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor = editor
        self.rows = RowsView("Abkürzungen", ["Abkürzung", "Bedeutung"])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.rows)
        column.addLayout(
            row_of(
                button("Neue Abkürzung", self.new),
                button("Ändern", self.edit),
                button("Löschen", self.delete),
            )
        )
        self.rows.activated.connect(self.edit)

    def fill(self) -> None:
        known = self.editor.catalog.abbreviations
        self.rows.set_rows(list(known.items()), list(known))
        if self.rows.current_key() is None:
            self.rows.selectRow(0)

    def new(self) -> None:
        self._ask(None)

    def edit(self) -> None:
        self._ask(self.rows.current_key())

    def delete(self) -> None:
        if short := self.rows.current_key():
            self.editor.change(f"Löschen von {short}", without_abbreviation(self.editor.catalog, short))

    def _ask(self, old: str | None) -> None:
        self.editor.require_own()
        dialog = FormDialog(self, "Abkürzung")
        short = dialog.add("Abkürzung", Line(old or "", "etwa AAO"))
        meaning = dialog.add("Bedeutung", Line(self.editor.catalog.abbreviations[old] if old else ""))

        def take() -> None:
            typed = short.text().strip()
            changed = with_abbreviation(self.editor.catalog, old, typed, meaning.text())
            self.editor.change(f"Abkürzung {typed}", changed)
            self.rows.select(typed)

        dialog.ask(take)
