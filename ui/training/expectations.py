"""The pane of the scenario editor that shows what a trainee will be held to."""

from collections.abc import Callable, Mapping
from functools import partial

from core.call import listing
from core.catalog.model import Catalog
from core.errors import UserError
from core.training.classroom import handout
from core.training.scenarios.address import address_of
from core.training.scenarios.check import check_content
from core.training.scenarios.model import Scenario
from ui.call import controls
from ui.call.controls import Pill
from ui.call.picker import Picker
from ui.call.sheet import Sheet
from ui.shell.session import Session
from ui.training.page import Drawing


class Expectations(Drawing):
    """`accept` takes the stage, a keyword, and whether it is to count as correct."""

    def __init__(
        self, session: Session, scenario: Callable[[], Scenario], accept: Callable[..., None]
    ) -> None:
        self._library, self._catalog = session.library, session.catalog
        self._scenario, self._accept = scenario, accept
        super().__init__("Erwartete Stichworte", self._draw_all)

    def _draw_all(self, sheet: Sheet) -> None:
        scenario = self._scenario()
        try:
            check_content(scenario)
        except UserError as error:
            controls.callout(sheet, str(error), "warning")
        if "kind" not in scenario.situation.values:
            text = "Wählen Sie die Art des Einsatzes. Die Regeln der Kataloge geben dann das Stichwort."
            sheet.paragraph(text, ink="muted")
            return
        self._draw_keywords(sheet, self._catalog, scenario)
        for heading, text in (
            ("Adresse", address_of(scenario)),
            ("Nötige Anweisungen", " ".join(handout.needed_instructions(scenario))),
            ("Nicht bestanden ohne", "; ".join(handout.saving_instructions(scenario))),
            ("Schädliche Anweisungen", "; ".join(handout.harmful_instructions(scenario))),
        ):
            if text:
                sheet.heading(heading)
                sheet.paragraph(text, "small")
        for info in self._library.catalogs():
            if info.id != self._catalog.id:
                self._draw_keywords(sheet, self._library.catalog(info.id), scenario)

    def _draw_keywords(self, sheet: Sheet, catalog: Catalog, scenario: Scenario) -> None:
        sheet.heading(catalog.name)
        solutions = handout.solutions(catalog, scenario)
        if not solutions:
            sheet.paragraph("Kein passendes Stichwort: wird hier nicht geübt.", "small", "muted")
        for stage, solution in enumerate(solutions):
            name = "dann " * stage + " + ".join((solution.keyword, *solution.chain.added))
            sheet.paragraph(name, "unit" if catalog is self._catalog else "body")
            if catalog is self._catalog:
                accepted = scenario.update.accept if stage and scenario.update else scenario.accept
                controls.pills(sheet, self._alternatives(stage, accepted))

    def _alternatives(self, stage: int, accepted: Mapping[str, list[str]]) -> list[Pill]:
        pills = [
            Pill(
                f"{stage} {keyword}",
                keyword,
                remove=partial(self._accept, stage, keyword, False),
                look="fact",
            )
            for keyword in accepted.get(self._catalog.id, ())
        ]
        return [*pills, Pill(f"add {stage}", "+ auch richtig", partial(self._pick, stage), look="quiet")]

    def _pick(self, stage: int) -> None:
        search = partial(listing.keyword_picks, self._catalog)
        Picker(
            self, "Auch als richtig werten", "Kürzel oder Titel", search, partial(self._accept, stage)
        ).open()
