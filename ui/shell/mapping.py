"""The dialog in which the user says which column of a table holds what."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QVBoxLayout, QWidget

from core.errors import UserError
from core.tables import Row, Source, TableKind, read_table
from core.tables.mapping import IGNORE, Columns, columns_under, with_role
from core.tables.records import map_sheets, read_together, source_from, unread_headings
from ui.shell.mapping_grid import MappingGrid, without_option
from ui.shell.tasks import run_with_progress
from ui.shell.widgets import button_box, label, size_to

READABLE = "Tabellen (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt *.docx *.pdf);;Alle Dateien (*)"


def map_table(
    parent: QWidget, path: Path, kind: TableKind, take: Callable[[Source], object], always: bool = False
) -> None:
    """Reads the file and gives `take` its records. It asks first unless every column is understood.

    A file that cannot be read at all raises UserError.
    """
    sheets = run_with_progress(
        parent, "Die Datei wird gelesen …", lambda progress: read_table(path, tick=lambda: progress(0, 0))
    )
    if sheets is None:
        return
    found = map_sheets(sheets, kind)
    read = read_together(found, kind)
    try:
        source = source_from(path.name, kind, read, found)
    except UserError:
        source = None
    if source is None or always or len(read) < len(found) or any(map(unread_headings, read)):
        MappingDialog(parent, path.name, kind, found, take).open()
    else:
        take(source)


class MappingDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        name: str,
        kind: TableKind,
        found: list[Columns],
        take: Callable[[Source], object],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Spalten zuordnen: {name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._name, self._kind, self._found, self._take = name, kind, found, take
        self._source: Source | None = None
        self.grid = MappingGrid({role: kind.label(role) for role in kind.columns} | {IGNORE: "Nicht lesen"})
        self.summary, self.problem = label(wrap=True), label(wrap=True, bold=True)
        self.notes = QListWidget()
        self.notes.setWordWrap(True)
        self.notes.setAccessibleName("Hinweise")
        buttons = button_box(QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.addButton("Weiter", QDialogButtonBox.ButtonRole.AcceptRole)
        column = QVBoxLayout(self)
        for widget, stretch in ((self.grid, 4), (self.summary, 0), (self.notes, 1), (self.problem, 0)):
            column.addWidget(widget, stretch)
        column.addWidget(buttons)
        self.ok.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.grid.sheet_chosen.connect(lambda _: self._show())
        self.grid.sheets_ticked.connect(self._judge)
        self.grid.header_chosen.connect(self._header_chosen)
        self.grid.role_chosen.connect(self._role_chosen)
        read = read_together(found, kind)
        self.grid.set_sheets([one.sheet.label for one in found], [one in read for one in found])
        size_to(self, 1000, 580)
        self._show()

    def _header_chosen(self, header: Row | None) -> None:
        at = self.grid.sheet.currentIndex()
        self._found[at] = columns_under(self._found[at].sheet, header, self._kind)
        self._show()

    def _role_chosen(self, column: int, role: str) -> None:
        at = self.grid.sheet.currentIndex()
        self._found[at] = with_role(self._found[at], self._kind, column, role)
        self.grid.show_roles(self._found[at].roles)
        self._judge()

    def _show(self) -> None:
        self.grid.show_columns(self._found[self.grid.sheet.currentIndex()])
        self._judge()

    def _judge(self) -> None:
        read = [self._found[at] for at in self.grid.ticked()]
        self._source = None
        try:
            self._source = source_from(self._name, self._kind, read, self._found)
            self.problem.clear()
        except UserError as error:
            self.problem.setText(without_option(error) if read else "Wählen Sie ein Blatt.")
        self.summary.setText(f"Gelesene Zeilen: {len(self._source.records) if self._source else 0}")
        self.notes.clear()
        self.notes.addItems(list(self._source.warnings) if self._source else [])
        self.ok.setEnabled(self._source is not None)

    def accept(self) -> None:
        """Stays open, with the cause, while `take` refuses the records."""
        try:
            if self._source is not None:
                self._take(self._source)
                super().accept()
        except UserError as error:
            self.problem.setText(str(error))
