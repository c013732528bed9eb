"""Shows how a file will be read, and lets the user correct it before anything is stored."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from textwrap import shorten

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QGridLayout, QListWidget, QWidget

from core.authoring.chains.named_vehicles import KnownNames
from core.authoring.chains.reader import ChainReader
from core.authoring.chains.unit_names import UnitNames
from core.authoring.editing.changes import with_heading
from core.authoring.importing.from_list import Reading
from core.authoring.importing.layout import ROLES, Layout
from core.authoring.importing.questions import ANSWERS, Question
from core.authoring.importing.roles import with_header
from core.authoring.importing.sheets import objection, read_together
from core.authoring.importing.summary import chain_summary
from core.authoring.loading import Imported, import_list, open_file, preview, reading_of, unread_sheets
from core.errors import UserError
from core.tables import Row
from ui.catalogs.forms import FormDialog, Line, choice
from ui.catalogs.import_questions import Questions
from ui.shell.mapping_grid import MappingGrid, without_option
from ui.shell.table import RowsView
from ui.shell.tasks import run_with_progress
from ui.shell.widgets import label, size_to

_SEPARATORS = {
    "auto": "erkennen",
    ";": "Semikolon",
    ",": "Komma",
    "\t": "Tabulator",
    "|": "Strich",
    "": "keines",
}
_SHOWN_ENTRIES = 200
_SHOWN_LINES = 30  # of a keyword's plans
_SHOWN_LETTERS = 60  # of the examples


class ImportDialog(FormDialog):
    def __init__(
        self, parent: QWidget, path: Path, take: Callable[[Imported], object], known: KnownNames | None = None
    ) -> None:
        super().__init__(parent, f"Katalog einlesen: {path.name}", "Einlesen")
        self._path, self._take, self._known = path, take, known or KnownNames()
        self._whole: Imported | None = None
        self._layouts: list[Layout] = []
        self._answers: dict[str, str] = {}
        self._asked: tuple[Question, ...] = ()
        self.name = self.add("Name des Katalogs", Line(path.stem))
        self.grid, self.separator = MappingGrid(ROLES), choice(_SEPARATORS, "auto")
        self.grid.add_option("Trennzeichen", self.separator)
        self.questions = Questions()
        self.entries = RowsView("So wird gelesen", ["Stichwort", "Titel", "Kette", "Beispiele"])
        # The chain is what is checked here, so it wraps and is not cut.
        self.entries.setWordWrap(True)
        self.entries.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.entries.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.entries.horizontalHeader().sectionResized.connect(self.entries.resizeRowsToContents)
        self.notes = QListWidget()
        self.notes.setWordWrap(True)
        self.notes.setAlternatingRowColors(True)
        self.notes.setAccessibleName("Hinweise")
        self._counts = label(bold=True), label(bold=True)
        # Side by side, since a warning behind a tab would go unread.
        result = QGridLayout()
        for column, (view, stretch) in enumerate(((self.entries, 3), (self.notes, 2))):
            result.addWidget(self._counts[column], 0, column)
            result.addWidget(view, 1, column)
            view.setMinimumHeight(self.fontMetrics().height() * 2)  # two questions must fit a small screen
            result.setColumnStretch(column, stretch)
        self.column.addWidget(self.grid, 1)
        self.column.addWidget(self.questions)
        self.column.addLayout(result, 1)
        self.separator.activated.connect(self._open)
        self.grid.sheet_chosen.connect(lambda at: self.grid.show_columns(self._layouts[at]))
        self.grid.sheets_ticked.connect(self._preview)
        self.grid.header_chosen.connect(self._header_chosen)
        self.grid.role_chosen.connect(self._role_chosen)
        self.questions.answered.connect(self._answered)
        size_to(self, 1180, 680)
        self.ask(self._import)
        self._open()

    def _open(self) -> None:
        self._whole, self._layouts, self._asked = None, [], ()
        self.grid.set_sheets([], [])
        self.questions.hide()
        self._show_result(None)
        separator = None if self.separator.currentData() == "auto" else self.separator.currentData()
        work = partial(open_file, self._path, separator, known=self._known)
        try:
            opened = run_with_progress(self, "Die Datei wird gelesen …", work)
        except UserError as error:
            self.problem.setText(str(error))
            return
        if opened is None:
            self.reject()
        elif opened.whole:
            self._whole = opened.whole
            self.name.setText(opened.whole.catalog.name)
            self.grid.hide()
            self._show_result(opened.whole)
        else:
            read = read_together(opened.layouts)
            self._layouts = [*read, *(layout for layout in opened.layouts if layout not in read)]
            blocks = Counter(layout.sheet.name for layout in self._layouts)
            sheets = (layout.sheet for layout in self._layouts)
            names = [it.label + f", ab {it.rows[0].place}" * (blocks[it.name] > 1) for it in sheets]
            self.grid.set_sheets(names, [at < len(read) for at in range(len(names))])
            self.grid.show_columns(read[0])
            self._preview(objection(read[0]))

    def _header_chosen(self, header: Row | None) -> None:
        at = self.grid.sheet.currentIndex()
        reader = ChainReader(UnitNames(), None, self._known)
        self._layouts[at] = with_header(self._layouts[at].sheet, header, reader)
        self.grid.show_columns(self._layouts[at])
        self._preview(objection(self._layouts[at]))

    def _role_chosen(self, column: int, role: str) -> None:
        at = self.grid.sheet.currentIndex()
        self._layouts[at] = self._layouts[at].with_role(column, role)
        self.grid.show_roles(self._layouts[at].roles)
        self._preview()

    def _answered(self, key: str, answer: str) -> None:
        self._answers[key] = answer
        self._show_result(self._tried(self._answers))

    def _reading(self, answers: dict[str, str]) -> Reading:
        read = [self._layouts[at] for at in self.grid.ticked()]
        if not read:
            raise UserError("Wählen Sie mindestens ein Blatt.")
        return reading_of(read, self._layouts, answers, self._known)

    def _with_unread_sheets(self, imported: Imported) -> Imported:
        unread = unread_sheets([self._layouts[at] for at in self.grid.ticked()], self._layouts)
        return replace(imported, warnings=(*unread, *imported.warnings))

    def _tried(self, answers: dict[str, str]) -> Imported | None:
        try:
            result = self._with_unread_sheets(preview(self._reading(answers)))
        except UserError as error:
            self.problem.setText(without_option(error))
            return None
        self.problem.clear()
        return result

    def _preview(self, doubt: str = "") -> None:
        result = self._tried(self._answers)
        self._asked = result.questions if result else ()
        self._answers = {it.key: self._answers[it.key] for it in self._asked if it.key in self._answers}
        examples = {
            (question.key, answer): self._example(question, answer)
            for question in self._asked
            for answer in ANSWERS[question.key]
        }
        self.questions.ask(self._asked, examples, self._answers)
        for before, after in pairwise([*self.grid.roles[-1:], *self.questions.buttons.values()]):
            self.setTabOrder(before, after)
        self._show_result(result)
        if result:
            self.problem.setText(doubt and f"Das ist wohl keine Stichwortliste: {doubt}")

    def _example(self, question: Question, answer: str) -> list[str]:
        tried = self._tried(self._answers | {question.key: answer})
        return chain_summary(tried.catalog, tried.catalog.entries[question.keyword]) if tried else []

    def _show_result(self, result: Imported | None) -> None:
        rows, warnings = [], []
        if result:
            for entry in list(result.catalog.entries.values())[:_SHOWN_ENTRIES]:
                lines = chain_summary(result.catalog, entry)
                chain = "\n".join(lines[:_SHOWN_LINES]) + "\n…" * (len(lines) > _SHOWN_LINES)
                examples = shorten("; ".join(entry.examples), _SHOWN_LETTERS, placeholder=" …")
                rows.append((entry.id, entry.title, chain, examples))
            asked = [question.warning() for question in result.questions]
            warnings = [warning for warning in result.warnings if warning not in asked]
        self.entries.set_rows(rows)
        self.entries.setColumnWidth(1, min(self.entries.columnWidth(1), self.fontMetrics().height() * 11))
        self.entries.setColumnWidth(2, min(self.entries.columnWidth(2), self.fontMetrics().height() * 20))

        self.entries.resizeRowsToContents()
        self.notes.clear()
        self.notes.addItems(warnings)
        self._counts[0].setText(f"Stichworte: {len(result.catalog.entries) if result else 0}")
        self._counts[1].setText(f"Hinweise: {len(warnings)}")

    def _import(self) -> object:
        imported = self._whole
        if question := next((it for it in self._asked if it.key not in self._answers), None):
            self.questions.buttons[question.key, question.likelier].setFocus()
            raise UserError("Wählen Sie zuerst, wie die Liste gemeint ist.")
        if self._layouts:
            work = partial(import_list, self._reading(self._answers), "neu")
            imported = run_with_progress(self, "Der Katalog wird eingelesen …", work)
        if imported is None:
            return False
        imported = self._with_unread_sheets(imported)
        return self._take(replace(imported, catalog=with_heading(imported.catalog, self.name.text())))
