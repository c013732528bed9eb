"""The trainer's view of a class."""

from core.progress import Progress
from core.store import Store
from core.tables import write_xlsx
from core.training.classroom import exchange, overview, report
from core.training.classroom.overview import Classroom, Scope
from core.training.grading.conduct import COMPRESS_SECONDS, RECOGNISE_SECONDS
from core.training.learning import results
from ui.shell import printing, widgets
from ui.shell.commands import Acts
from ui.shell.table import RowsView
from ui.shell.tasks import run_with_progress
from ui.training import paper, transfer
from ui.training.commands import Do
from ui.training.debrief_page import DebriefPage
from ui.training.fields import choice, set_options
from ui.training.heat_map import HeatMap
from ui.training.page import Host, Page, column, pane
from ui.training.summary_page import SummaryPage

_EMPTY = (
    "Noch keine Ergebnisse. Sammeln Sie die Dateien der Lernenden in einem Ordner, und lesen Sie ihn ein."
)
_SHOWN_REFUSALS = 8


class ClassroomPage(Page):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.room: Classroom | None = None
        self._scopes: dict[str, Scope] = {}
        self.scope, self.map = choice((), "Übung oder Katalog"), HeatMap()
        self.detail = widgets.label(wrap=True)
        self.mistakes = RowsView("Häufigste Fehler", ("Anzahl", "Fehler"))
        self.exams = RowsView("Prüfungen", ("Name", "Ergebnis"))
        self.arrests = RowsView("Reanimation", ("Name", "Erkannt", "Gedrückt"))
        goals = f"Median. Ziele: {RECOGNISE_SECONDS} s und {COMPRESS_SECONDS} s"
        self._arrests_pane = pane("Reanimation", self.arrests, keys=goals)
        buttons = self.bar(
            (Do.IMPORT_FILE, "Ordner einlesen …"),
            (Do.SAVE, "Excel …"),
            (Do.SAVE_PDF, "PDF …"),
            (Do.PRINT_OUT, "Drucken …"),
            (Do.DELETE_ITEM, "Person löschen …"),
        )
        legend = widgets.label(overview.LEGEND, size=0.86, wrap=True)
        keys = "Letzter Versuch, das schwerste Szenario zuerst. Enter öffnet die Nachbesprechung"
        self.row.addWidget(pane("Klasse", self.scope, self.map, self.detail, legend, buttons, keys=keys), 7)
        self.row.addLayout(
            column(
                (pane("Häufigste Fehler", self.mistakes), 1),
                (pane("Prüfungen", self.exams), 1),
                (self._arrests_pane, 1),
            ),
            3,
        )
        self.scope.activated.connect(self._show_scope)
        self.map.activated.connect(self._open_cell)
        self.map.selectionModel().currentChanged.connect(self._explain)
        self.exams.activated.connect(lambda: host.push(SummaryPage(host, *self.exams.current_key())))
        self.setFocusProxy(self.map)

    def acts(self) -> Acts:
        return {
            Do.IMPORT_FILE: self.import_file,
            Do.SAVE: self.save,
            Do.SAVE_PDF: self.save_pdf,
            Do.PRINT_OUT: self.print_out,
            Do.DELETE_ITEM: self.delete_item,
        }

    def refresh(self) -> None:
        self._scopes = {f"{scope.column} {scope.key}": scope for scope in overview.scopes(self.store)}
        set_options(self.scope, ((key, scope.name) for key, scope in self._scopes.items()))
        self._show_scope()

    def import_file(self) -> None:
        folder = widgets.folder_to_open(self, "Ordner mit Ergebnissen")
        if folder is None:
            return
        data, now = self.store.folder, self.session.now()

        def work(progress: Progress) -> tuple[exchange.ResultFolder, tuple[int, int]]:
            found = exchange.read_result_folder(folder, progress)
            with Store.open(data, now) as store:
                return found, exchange.import_results(store, found.files, progress)

        done = run_with_progress(self, "Ergebnisse werden eingelesen …", work)
        self.session.announce_change()
        if done is None:
            return
        found, (new, known) = done
        summary = f"Dateien gelesen: {len(found.files)}. Neue Anrufe: {new}. Schon bekannt: {known}."
        self.session.notify(summary)
        if found.refusals:
            lines = (summary, f"Nicht eingelesen: {len(found.refusals)}.", *found.refusals[:_SHOWN_REFUSALS])
            widgets.show_message(self, "\n\n".join(lines), warning=True)

    def save(self) -> None:
        room = self._shown_room()
        if room and (
            path := widgets.file_to_save(
                self, "Für Excel speichern", f"{room.scope.name[:80]}.xlsx", "Excel (*.xlsx)"
            )
        ):
            sheets = report.sheets(self.store, room)
            run_with_progress(self, "Die Tabelle wird geschrieben …", lambda _: write_xlsx(path, sheets))
            self.session.notify(f"„{path.name}“ ist gespeichert.")

    def save_pdf(self) -> None:
        if room := self._shown_room():
            transfer.save_pdf(self, paper.class_report(room))

    def print_out(self) -> None:
        if room := self._shown_room():
            printing.print_document(self, paper.class_report(room))

    def delete_item(self) -> None:
        row = self.map.currentIndex().row()
        if self.room and row > 0:
            self.host.profiles.delete(self.room.learners[row - 1])
        else:
            self.session.notify("Wählen Sie zuerst die Zeile einer Person.")

    def _shown_room(self) -> Classroom | None:
        if self.room is None:
            self.session.notify(_EMPTY)
        return self.room

    def _show_scope(self) -> None:
        scope = self._scopes.get(self.scope.currentData())
        room = overview.classroom(self.store, scope) if scope else None
        if room != self.room:
            self.room = room
            self.map.show_room(room)
        failures = (
            [(f"{overview.FAILED_SIGN} {name}", times) for name, times in room.failures] if room else []
        )
        mistakes = [*failures, *((row.text, row.times) for row in (room.mistakes if room else ()))]
        self.mistakes.set_rows([(f"{times} ×", text) for text, times in mistakes])
        names = {learner.id: learner.name for learner in room.learners} if room else {}
        arrests = [
            (name, figures.recognised.short_text, figures.compressed.short_text)
            for learner, name in names.items()
            if room and (figures := room.arrests.get(learner))
        ]
        self.arrests.set_rows(arrests)
        self._arrests_pane.setVisible(bool(arrests))
        exams = [exam for learner in names if room for exam in room.exams if exam.run.learner == learner]
        self.exams.set_rows(
            [(names[exam.run.learner], exam.text) for exam in exams],
            [(exam.run.learner, exam.run.id) for exam in exams],
        )
        self._explain()

    def _explain(self) -> None:
        self.detail.setText(self.map.table.explanation(self.map.currentIndex()) if self.room else _EMPTY)

    def _open_cell(self) -> None:
        if cell := self.map.table.cell(self.map.currentIndex()):
            self.host.push(DebriefPage(self.host, results.load_debrief(self.store, cell.run, cell.position)))
