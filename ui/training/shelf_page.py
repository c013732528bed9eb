"""What the pages of scenarios and of drills can both do with the chosen row."""

from dataclasses import replace

from core.training.drills.drill import Drill, check_drill
from core.training.learning import runs
from ui.shell import printing
from ui.shell.commands import Acts
from ui.training import paper, transfer
from ui.training.commands import Do
from ui.training.page import Page
from ui.training.projector import Projector


class ShelfPage(Page):
    def acts(self) -> Acts:
        return {
            Do.TRY_OUT: self.try_out,
            Do.PROJECT: self.project,
            Do.PRINT_OUT: self.print_out,
            Do.SAVE_PDF: self.save_pdf,
        }

    def chosen_drill(self) -> Drill:
        """Raises a UserError if nothing is chosen."""
        raise NotImplementedError

    def try_out(self) -> None:
        self.host.play(runs.trial(replace(self.chosen_drill(), exam=False)))

    def project(self) -> None:
        Projector(self, self._checked()).present()

    def print_out(self) -> None:
        printing.print_document(self, paper.role_play(self._checked()))

    def save_pdf(self) -> None:
        transfer.save_pdf(self, paper.role_play(self._checked()))

    def _checked(self) -> Drill:
        drill = self.chosen_drill()
        check_drill(drill)
        return drill
