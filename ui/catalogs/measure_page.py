"""The page that measures the proposals on a centre's table of reports and keywords."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from core.authoring.own_calls.measuring import MISS_HEADINGS, Measurement, measure, write_misses
from core.authoring.own_calls.table import CallTable, LabelledReport, read_calls
from core.authoring.own_calls.taking import examples_from, store_examples
from core.catalog.model import Catalog
from core.examples import storage
from core.progress import Progress
from core.tables import read_table
from core.text import german_number
from ui.catalogs.call_columns import Columns, ColumnsDialog
from ui.catalogs.commands import Do
from ui.catalogs.editor import Editor
from ui.catalogs.forms import choice, row_of, text_box
from ui.catalogs.page import Filter, Page
from ui.catalogs.report_rows import ReportRows
from ui.shell import widgets
from ui.shell.commands import Acts
from ui.shell.mapping import READABLE
from ui.shell.storing import write_in_thread
from ui.shell.tasks import run_to_the_end, run_with_progress

_INVITATION = (
    "Wie oft schlägt Meldebild Ihr Stichwort vor? Wählen Sie eine Tabelle mit den Spalten „Meldung“ und "
    "„Stichwort“, etwa aus Ihrem Einsatzleitsystem. Die Messung speichert nichts."
)
_OUTDATED = " Katalog oder Beispiele sind seither geändert: F5 misst neu."


@dataclass(frozen=True)
class _Result:
    path: Path
    catalog: Catalog
    table: CallTable
    figures: Measurement
    columns: Columns  # chosen by hand


class MeasurePage(Page):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.result: _Result | None = None
        self._path: Path | None = None  # the last table that was tried, though it may have been refused
        self.source = widgets.label(wrap=True)
        self.summary = widgets.label(wrap=True, bold=True)
        self.sheet = choice({})
        self.sheet.setAccessibleName("Tabellenblatt")
        self.notes = text_box("Hinweise", 3)
        self.rows = ReportRows("Abweichungen", MISS_HEADINGS)
        self.filter = Filter(self.rows, "Abweichungen suchen")
        self._choose = widgets.button("Tabelle messen …", self.choose_table)
        self._columns = widgets.button("Spalten wählen …", self.choose_columns)
        self._take_all = widgets.button("Alle Zeilen als Beispiele", self.take_all)
        self._for_misses = (
            widgets.button("Markierte als Beispiele", self.take_marked),
            widgets.button("Abweichungen speichern …", self.export_misses),
        )
        top = row_of(self._choose, self._columns, self.sheet, stretch=False)
        top.addWidget(self.source, 1)
        table = (self.filter, self.rows, self.rows.detail, row_of(*self._for_misses, self._take_all))
        self.lay_out(((top, self.summary, self.notes, *table), 1))
        self.setFocusProxy(self._choose)
        self.filter.textChanged.connect(self._list)
        self.sheet.activated.connect(self._choose_sheet)

    def acts(self) -> Acts:
        return {
            Do.CHOOSE_TABLE: self.choose_table,
            Do.CHOOSE_COLUMNS: self.choose_columns,
            Do.TAKE_ALL: self.take_all,
            Do.TAKE_MARKED: self.take_marked,
            Do.SORT_BY_NEXT: self.sort_by_next,
            Do.EXPORT_MISSES: self.export_misses,
        }

    def refresh(self) -> None:
        """Measuring may take minutes, so it never starts by itself."""
        if self.result and self.result.catalog.id != self.catalog.id:
            self.result = None
        result = self.result
        if result is None:
            self.source.setText(_INVITATION)
            self._show_result()
        else:
            misses = german_number(len(result.figures.misses))
            outdated = _OUTDATED * (result.catalog is not self.catalog)
            self.source.setText(f"„{result.path.name}“, Abweichungen: {misses}.{outdated}")

    def fill(self) -> None:
        if self.result:
            self.measure_file(self.result.path, self.result.table.sheet, self.result.columns)

    def choose_table(self) -> None:
        if path := widgets.file_to_open(self, "Tabelle mit Meldungen und Stichworten", READABLE):
            self.measure_file(path)

    def choose_columns(self) -> None:
        path, result = self._path, self.result
        if path is None:
            self.editor.session.notify("Wählen Sie zuerst eine Tabelle.")
        elif sheets := run_with_progress(
            self, "Die Datei wird gelesen …", lambda progress: read_table(path, tick=partial(progress, 0, 0))
        ):
            read = (result.table.sheet, result.table.columns) if result and result.path == path else None
            ColumnsDialog(self, sheets, read, partial(self.measure_file, path))

    def measure_file(self, path: Path, sheet: str | None = None, columns: Columns = ()) -> None:
        self._path = path
        session, catalog = self.editor.session, self.catalog
        own_words, stored = session.own_words, storage.digests(session.store, catalog.id)

        def work(progress: Progress) -> _Result:
            table = read_calls(path, catalog, sheet, columns, progress=progress)
            return _Result(
                path, catalog, table, measure(catalog, table, own_words, stored, progress), columns
            )

        try:
            if result := run_with_progress(self, "Die Meldungen werden gemessen …", work):
                self.result = result
                self.filter.clear()
            else:
                session.notify("Die Messung ist abgebrochen.")
        finally:
            self.refresh()
            self._show_result()
        self.setFocus()

    def take_all(self) -> None:
        self._take(self.result.table.rows if self.result else ())

    def take_marked(self) -> None:
        misses = self.result.figures.misses if self.result else ()
        self._take([misses[place].row for place in sorted(self.rows.marked())])

    def sort_by_next(self) -> None:
        self.rows.sort_by_next()

    def export_misses(self) -> None:
        if not (self.result and self.rows.keys):
            self.editor.session.notify("Es gibt keine Abweichungen zu speichern.")
        elif path := widgets.file_to_save(
            self, "Abweichungen speichern", "Abweichungen", "Excel-Tabelle (*.xlsx);;CSV-Tabelle (*.csv)"
        ):
            misses = [self.result.figures.misses[place] for place in self.rows.keys]
            run_to_the_end(self, "Die Datei wird geschrieben …", partial(write_misses, path, misses))
            self.editor.session.notify(f"Gespeichert: {path}")

    def _take(self, rows: Sequence[LabelledReport]) -> None:
        session, catalog = self.editor.session, self.catalog
        if not (rows and self.result):
            session.notify("Dazu braucht es eine gemessene Tabelle und markierte Zeilen.")
            return
        question = (
            f"{german_number(len(rows))} Meldungen als Beispiele für „{catalog.name}“ speichern? Sie wirken "
            "sofort auf die Vorschläge und werden im Wortlaut gespeichert, auch mit Namen und Adressen."
        )
        if len(rows) > 1 and not widgets.confirm(self, question, "Speichern"):
            return
        work = partial(examples_from, catalog, rows, session.own_words)
        if new := run_with_progress(self, "Die Beispiele werden vorbereitet …", work):
            write = partial(store_examples, catalog=catalog.id, new=new, now=session.now())
            warnings = write_in_thread(self, session, "Die Beispiele werden gespeichert …", write)
            self._show_notes((*warnings, *(self.result.table.warnings if self.result else ())))
            session.notify(f"Als Beispiel gespeichert: {german_number(len(new.labels))}.")

    def _choose_sheet(self) -> None:
        if self.result:
            self.measure_file(self.result.path, self.sheet.currentText())

    def _show_result(self) -> None:
        result = self.result
        self.summary.setText("\n".join(result.figures.sentences) if result else "")
        self.summary.setVisible(bool(result))
        self._show_notes(result.figures.warnings if result else ())
        self.sheet.clear()
        if result:
            self.sheet.addItems(result.table.sheets)
            self.sheet.setCurrentText(result.table.sheet)
        self.sheet.setVisible(self.sheet.count() > 1)
        self._columns.setEnabled(bool(self._path))
        self._take_all.setEnabled(bool(result))
        self._list()
        self.setFocusProxy(self.rows if self.rows.keys else self._choose)

    def _show_notes(self, notes: Sequence[str]) -> None:
        self.notes.setPlainText("\n".join(notes))
        self.notes.setVisible(bool(notes))

    def _list(self) -> None:
        misses = self.result.figures.misses if self.result else ()
        cells = {place: miss.cells for place, miss in enumerate(misses) if self.filter.accepts(*miss.cells)}
        order = {at: (misses[at].row.line, not misses[at].sure, *row[2:]) for at, row in cells.items()}
        self.rows.show_rows(cells, order)
        for button in self._for_misses:
            button.setEnabled(bool(cells))
