"""The Kataloge workspace: import, edit, check, compare and pass on the catalog that is chosen."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QPushButton, QTabWidget, QVBoxLayout

from core import files
from core.authoring.chains.named_vehicles import known_names
from core.authoring.editing.check import Problem
from core.authoring.exporting.files import ENDINGS, export_data
from core.authoring.loading import Imported
from core.fleet.storage import load_fleet
from core.progress import Progress
from core.store import backups
from ui.catalogs.commands import COMMANDS, TO_PAGES, Do, OnPage
from ui.catalogs.editor import Editor
from ui.catalogs.entries_page import EntriesPage
from ui.catalogs.examples_page import ExamplesPage
from ui.catalogs.forms import row_of
from ui.catalogs.import_dialog import ImportDialog
from ui.catalogs.measure_page import MeasurePage
from ui.catalogs.naming import ask_for_heading, ask_for_new, placed
from ui.catalogs.page import Page
from ui.catalogs.paper import paper_fallback
from ui.catalogs.parts_page import PartsPage
from ui.catalogs.plans_page import PlansPage
from ui.catalogs.report_pages import CheckPage, ComparePage, TreePage
from ui.catalogs.review_page import ReviewPage
from ui.catalogs.rules_page import RulesPage
from ui.shell import printing, widgets
from ui.shell.commands import Acts, Command
from ui.shell.session import Session
from ui.shell.tasks import run_with_progress
from ui.shell.workspace import Workspace

_READABLE = (
    "Listen und Kataloge (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt *.docx *.odt *.pdf *.json *.meldebild)"
    ";;Alle Dateien (*)"
)


class CatalogsWorkspace(Workspace):
    COMMANDS = COMMANDS

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = editor = Editor(session)
        self.state = widgets.label(wrap=True)
        shown = (Do.CHOOSE_FILE, Do.COPY_CATALOG, Do.NEW_CATALOG, Do.EXPORT, Do.PRINT_PAPER, Do.UNDO)
        bar = row_of(*map(self._button, shown), stretch=False)
        bar.insertWidget(0, self.state, 1)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName("Ansicht des Katalogs")
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 6, 6, 0)
        column.addLayout(bar)
        column.addWidget(self.tabs, 1)
        self.entries, self.rules, self.parts = EntriesPage(editor), RulesPage(editor), PartsPage(editor)
        self.check, self.comparison, self.tree = CheckPage(editor), ComparePage(editor), TreePage(editor)
        self.measure, self.examples, self.plans = MeasurePage(editor), ExamplesPage(editor), PlansPage(editor)
        self.review = ReviewPage(editor)
        self._pages: tuple[Page, ...] = (
            *(self.entries, self.rules, self.parts, self.check, self.comparison, self.tree),
            *(self.measure, self.examples, self.plans, self.review),
        )
        for page, command in zip(self._pages, TO_PAGES, strict=True):
            self.tabs.setTabToolTip(self.tabs.addTab(page, command.text), command.keys)
        self.tabs.currentChanged.connect(self._refresh)
        self.check.chosen.connect(self._go_to)
        session.catalog_changed.connect(self._refresh)

    def acts(self) -> Acts:
        return {
            Do.CHOOSE_FILE: self.choose_file,
            Do.COPY_CATALOG: self.copy_catalog,
            Do.NEW_CATALOG: self.new_catalog,
            Do.EDIT_HEADING: self.edit_heading,
            Do.EXPORT: self.export,
            Do.PRINT_PAPER: self.print_paper,
            Do.DELETE_CATALOG: self.delete_catalog,
            Do.UNDO: self.undo,
            Do.REDO: self.redo,
            Do.SEARCH: self.search,
            Do.RECOMPUTE: self.recompute,
            **{command: partial(self._on_page, act) for command, act in self.page.acts().items()},
            **{to: partial(self.show_page, page) for to, page in zip(TO_PAGES, self._pages, strict=True)},
        }

    @property
    def page(self) -> Page:
        return self._pages[self.tabs.currentIndex()]

    def activated(self) -> None:
        self._refresh()
        self.page.setFocus()

    def may_close(self) -> bool:
        return self._commit() or widgets.confirm(
            self, "Eine Eingabe im Katalog ist nicht gespeichert.", "Verwerfen"
        )

    def show_page(self, page: Page) -> None:
        self.tabs.setCurrentWidget(page)
        page.setFocus()

    def search(self) -> None:
        if field := getattr(self.page, "filter", None):
            field.setFocus()
            field.selectAll()

    def recompute(self) -> None:
        self.page.fill()

    def undo(self) -> None:
        self._commit()
        self.editor.undo()

    def redo(self) -> None:
        self.editor.redo()

    def choose_file(self) -> None:
        if path := widgets.file_to_open(self, "Katalog einlesen", _READABLE):
            self.import_file(path)

    def import_file(self, path: Path) -> ImportDialog:
        return ImportDialog(self, path, self._take_import, known_names(load_fleet(self.session.store)))

    def copy_catalog(self) -> None:
        self._commit()
        ask_for_new(self, self.editor, self.session.catalog, partial(self.show_page, self.entries))

    def new_catalog(self) -> None:
        ask_for_new(self, self.editor, None, partial(self.show_page, self.entries))

    def edit_heading(self) -> None:
        ask_for_heading(self, self.editor)

    def delete_catalog(self) -> None:
        self.editor.require_own()
        catalog = self.session.catalog
        what = f"„{catalog.name}“" + " samt seinen Beispielen" * bool(catalog.own_examples)
        if widgets.confirm(self, f"{what} löschen? Vorher wird eine Sicherung angelegt.", "Löschen"):
            backups.make(self.session.local.folder, self.session.now())
            self.session.library.delete_catalog(catalog.id)
            self.session.announce_change()

    def export(self) -> None:
        self._commit()
        filters = ";;".join(f"{name} (*{ending})" for ending, name in ENDINGS.items())
        if path := widgets.file_to_save(self, "Katalog weitergeben", self.session.catalog.name, filters):
            self.export_to(path)

    def export_to(self, path: Path) -> None:
        catalog = self.session.catalog

        def write(progress: Progress) -> bool:
            if path.suffix.lower() != ".pdf":
                export_data(catalog, path, progress)
                return True
            with files.replacing(path) as draft:
                printing.save_pdf(paper_fallback(catalog, progress), draft)
                progress(0, 0)  # whoever cancelled meanwhile gets no file
            return True

        if run_with_progress(self, "Die Datei wird geschrieben …", write):
            self.session.notify(f"Gespeichert: {path}")

    def print_paper(self) -> None:
        self._commit()
        work = partial(paper_fallback, self.session.catalog)
        if document := run_with_progress(self, "Die Papierfassung wird gesetzt …", work):
            printing.print_document(self, document)

    def _button(self, command: Command) -> QPushButton:
        made = widgets.button(command.text, self.commands[command].trigger)
        made.setToolTip(command.keys_text)
        return made

    def _commit(self) -> bool:
        return self.entries.form.commit()

    def _on_page(self, act: Callable[[], object]) -> None:
        self._commit()
        act()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        name = self.session.catalog.name
        self.state.setText(
            f"{name}: eingebaut. Zum Bearbeiten legen Sie eine Kopie an; Pläne gehen auch so."
            if self.editor.built_in
            else f"{name}: eigener Katalog. Änderungen gelten sofort."
        )
        acts = self.page.acts()
        for command, action in self.commands.items():
            action.setEnabled(command in acts or not isinstance(command, OnPage))
        self.page.refresh()

    def _take_import(self, imported: Imported) -> bool:
        if (catalog := placed(self, self.session, imported.catalog)) is None:
            return False
        self.check.import_notes[catalog.id] = imported.warnings
        self.editor.add(catalog)
        self.show_page(self.review if imported.catalog.has_unconfirmed_rules else self.rules)
        hints = f" Hinweise dazu stehen unter „Prüfung“: {len(imported.warnings)}." * bool(imported.warnings)
        self.session.notify(f"Einträge eingelesen: {len(imported.catalog.entries)}.{hints}")
        return True

    def _go_to(self, problem: Problem) -> None:
        if problem.kind == "plan":
            self.show_page(self.plans)
            self.plans.filter.setText(problem.entry)
        elif problem.rule is not None:
            self.show_page(self.rules)
            self.rules.go_to(problem.rule)
        elif problem.kind == "unreachable" and not self.editor.built_in:
            self.show_page(self.rules)
            self.rules.new(problem.entry)
        elif problem.entry:
            self.show_page(self.entries)
            self.entries.go_to(problem.entry)
