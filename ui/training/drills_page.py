"""The trainer's drills."""

from dataclasses import replace

from core.errors import UserError
from core.training.classroom import exchange
from core.training.drills import shelf
from core.training.drills.drill import Drill, new_drill
from ui.call.sheet import Sheet
from ui.shell import widgets
from ui.shell.commands import Acts
from ui.shell.table import RowsView
from ui.training import transfer
from ui.training.commands import Do
from ui.training.drill_editor import DrillEditor
from ui.training.page import Drawing, Host, pane
from ui.training.shelf_page import ShelfPage

_STEPS = (
    "1. Stellen Sie mit „Neu“ Szenarien zu einer Übung oder Prüfung zusammen.",
    "2. Geben Sie die Übung als Datei weiter, etwa auf einem USB-Stick.",
    "3. Die Lernenden lesen sie unter „Üben“ ein und geben dort ihre Ergebnisse als Datei ab.",
    "4. Lesen Sie den Ordner mit diesen Dateien unter „Klasse“ ein.",
)


class DrillsPage(ShelfPage):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._drill: Drill | None = None
        self.rows = RowsView("Übungen", ("Titel", "Art", "Anrufe", "Katalog"))
        self.preview = Drawing("Inhalt", self._draw_preview)
        buttons = self.bar(
            (Do.CREATE_ITEM, "Neu …"),
            (Do.EDIT_ITEM, "Bearbeiten …"),
            (Do.SAVE, "Als Datei weitergeben …"),
            (Do.IMPORT_FILE, "Einlesen …"),
            (Do.TRY_OUT, "Ausprobieren"),
            (Do.PROJECT, "Beamer"),
            (Do.PRINT_OUT, "Rollenkarten drucken …"),
            (Do.SAVE_PDF, "PDF …"),
            (Do.DELETE_ITEM, "Löschen …"),
        )
        self.row.addWidget(pane("Übungen", self.rows, buttons), 2)
        self.row.addWidget(pane("Inhalt", self.preview), 1)
        self.rows.selectionModel().selectionChanged.connect(self._show_preview)
        self.rows.activated.connect(self.edit_item)
        self.setFocusProxy(self.rows)

    def acts(self) -> Acts:
        return {
            **super().acts(),
            Do.CREATE_ITEM: self.create_item,
            Do.EDIT_ITEM: self.edit_item,
            Do.DELETE_ITEM: self.delete_item,
            Do.IMPORT_FILE: self.import_file,
            Do.SAVE: self.save,
        }

    def refresh(self) -> None:
        drills = shelf.drills(self.store)
        rows = [(info.title, info.mode, str(info.calls), info.catalog_name) for info in drills]
        self.rows.set_rows(rows, [info.id for info in drills])
        if self.rows.current_key() is None:
            self.rows.selectRow(0)
        self._show_preview()

    def chosen_drill(self) -> Drill:
        if self._drill is None:
            raise UserError("Es gibt noch keine Übung. Legen Sie mit „Neu“ eine an.")
        return self._drill

    def create_item(self) -> None:
        self._edit(new_drill(self.session.catalog, "", (), shelf.new_id()))

    def edit_item(self) -> None:
        """The drill takes up the present state of its scenarios."""
        drill, known = self.chosen_drill(), shelf.all_scenarios(self.store)
        self._edit(replace(drill, scenarios=tuple(known.get(each.id, each) for each in drill.scenarios)))

    def delete_item(self) -> None:
        drill = self.chosen_drill()
        if widgets.confirm(self, f"„{drill.title}“ löschen? Die Ergebnisse bleiben erhalten.", "Löschen"):
            shelf.delete_drill(self.store, drill.id)
            self.session.announce_change()

    def import_file(self) -> None:
        if drill := transfer.import_drill(self):
            self.rows.select(drill.id)

    def save(self) -> None:
        drill = self.chosen_drill()
        name = f"{drill.title[:80]}{exchange.DRILL_ENDING}"
        if path := widgets.file_to_save(self, "Übung weitergeben", name, transfer.DRILL_FILES):
            exchange.export_drill(drill, path)
            self.session.notify(f"„{path.name}“ ist gespeichert.")

    def _edit(self, drill: Drill) -> None:
        self.host.push(DrillEditor(self.host, drill, self.rows.select))

    def _show_preview(self) -> None:
        key = self.rows.current_key()
        self._drill = shelf.load_drill(self.store, key) if key else None
        self.preview.redraw(self._drill.title if self._drill else " ".join(_STEPS))

    def _draw_preview(self, sheet: Sheet) -> None:
        if (drill := self._drill) is None:
            sheet.paragraph("Noch keine Übung", "question", "muted")
            for step in _STEPS:
                sheet.paragraph(step)
            return
        sheet.paragraph(drill.title, "unit")
        sheet.paragraph(f"{drill.catalog.name}, {drill.edition}", ink="muted")
        if drill.exam:
            sheet.paragraph(
                f"Prüfung: {drill.minutes} min, bestanden ab {drill.pass_mark} Punkten, gemischte Reihenfolge"
            )
        sheet.heading("Anrufe")
        for number, scenario in enumerate(drill.scenarios, 1):
            sheet.paragraph(f"{number}. {scenario.title}")
