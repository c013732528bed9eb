"""The trainer's scenarios: the shipped ones and their own."""

from dataclasses import replace

from core.errors import UserError
from core.training.classroom import handout
from core.training.drills import shelf
from core.training.drills.drill import Drill, new_drill
from core.training.scenarios.model import Scenario, shipped_scenarios
from ui.call import controls
from ui.call.controls import Pill
from ui.call.sheet import Sheet
from ui.shell import widgets
from ui.shell.commands import Acts
from ui.training.commands import Do
from ui.training.page import Drawing, Host, pane
from ui.training.scenario_editor import ScenarioEditor, saved_draft
from ui.training.scenario_list import ScenarioList
from ui.training.shelf_page import ShelfPage


class ScenariosPage(ShelfPage):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._draft: Scenario | None = None
        self.listing, self.preview = ScenarioList(), Drawing("Vorschau", self._draw_preview)
        buttons = self.bar(
            (Do.CREATE_ITEM, "Neu …"),
            (Do.EDIT_ITEM, "Bearbeiten …"),
            (Do.TRY_OUT, "Ausprobieren"),
            (Do.PROJECT, "Beamer"),
            (Do.PRINT_OUT, "Rollenkarte drucken …"),
            (Do.SAVE_PDF, "PDF …"),
            (Do.DELETE_ITEM, "Löschen …"),
        )
        self.row.addWidget(pane("Szenarien", self.listing, buttons), 2)
        self.row.addWidget(pane("Vorschau", self.preview), 1)
        self.listing.rows.selectionModel().selectionChanged.connect(self._show_preview)
        self.listing.search.textChanged.connect(self._show_preview)
        self.listing.rows.activated.connect(self.edit_item)
        self.setFocusProxy(self.listing)

    def acts(self) -> Acts:
        return {
            **super().acts(),
            Do.CREATE_ITEM: self.create_item,
            Do.EDIT_ITEM: self.edit_item,
            Do.DELETE_ITEM: self.delete_item,
        }

    def refresh(self) -> None:
        self._draft = saved_draft(self.session)
        self.listing.show_scenarios(self.session.catalog, shelf.all_scenarios(self.store).values())
        self._show_preview()

    def chosen_drill(self) -> Drill:
        scenario = self._chosen()
        return new_drill(self.session.catalog, "Einzelner Anruf", [scenario])

    def create_item(self) -> None:
        self._edit(Scenario(shelf.new_id("eigen-"), "", 1, "calm", "", "", "", ""))

    def edit_item(self) -> None:
        scenario = self._chosen()
        if scenario.id in shipped_scenarios():
            scenario = replace(scenario, id=shelf.new_id("eigen-"))
            self.session.notify("Sie bearbeiten eine Kopie. Das mitgelieferte Szenario bleibt, wie es ist.")
        self._edit(scenario)

    def delete_item(self) -> None:
        scenario = self._chosen()
        if scenario.id in shipped_scenarios():
            raise UserError("Ein mitgeliefertes Szenario lässt sich nicht löschen.")
        if widgets.confirm(
            self, f"„{scenario.title}“ löschen? Übungen und Ergebnisse behalten es.", "Löschen"
        ):
            shelf.delete_scenario(self.store, scenario.id)
            self.session.announce_change()

    def _edit(self, scenario: Scenario) -> None:
        if self._draft:
            question = f"Der Entwurf „{self._draft.title or 'ohne Titel'}“ ist noch nicht gespeichert."
            answer = widgets.choose(self, question, ("Entwurf öffnen", "Entwurf verwerfen"))
            if answer is None:
                return
            scenario = self._draft if answer == 0 else scenario
        self._open(scenario)

    def _open(self, scenario: Scenario) -> None:
        self.host.push(ScenarioEditor(self.host, scenario, scenario is self._draft, self._saved))

    def _saved(self, scenario: Scenario) -> None:
        self.listing.search.clear()
        self.listing.rows.select(scenario.id)

    def _chosen(self) -> Scenario:
        if self.listing.current is None:
            raise UserError("Wählen Sie zuerst ein Szenario.")
        return self.listing.current

    def _show_preview(self) -> None:
        self.preview.redraw(self.listing.current.report if self.listing.current else "")

    def _draw_preview(self, sheet: Sheet) -> None:
        scenario, catalog = self.listing.current, self.session.catalog
        if draft := self._draft:
            button = Pill("draft", "Weiterschreiben", lambda: self._open(draft), look="primary")
            controls.callout(
                sheet, f"Der Entwurf „{draft.title}“ ist noch nicht gespeichert.", "warning", [button]
            )
        if scenario is None:
            sheet.paragraph("Kein Szenario passt zur Suche.", ink="muted")
            return
        sheet.paragraph(scenario.title, "unit")
        controls.pills(
            sheet, (Pill(key, found.chip, look="fact") for key, found in scenario.situation.findings.items())
        )
        solutions = [handout.solution_name(solution) for solution in handout.solutions(catalog, scenario)]
        parts = {
            "Erster Satz": f"„{scenario.opening}“",
            "Ganze Meldung": scenario.report,
            f"Erwartet: {catalog.name}": solutions[0] if solutions else "Wird in diesem Katalog nicht geübt.",
            "Berichtigung": scenario.correction.says if scenario.correction else "",
            "Lagemeldung": scenario.update.text if scenario.update else "",
            "Danach erwartet": "".join(solutions[1:]),
            "Merke": scenario.lesson,
        }
        for name, text in parts.items():
            if text:
                sheet.heading(name)
                sheet.paragraph(text)
