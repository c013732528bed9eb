"""The panes of a real call, as a drill needs them."""

from core.call.assessment import Assessment
from core.chain.model import Chain
from core.errors import UserError
from core.training.caller.state import CallState
from ui.call.commands import Do
from ui.call.controls import Pill
from ui.call.view import CallView


class DrillView(CallView):
    def chain_to_alarm(self, state: CallState) -> Chain | None:
        """An exam proposes nothing, so there a code that stands in the report is the choice."""
        if not self.hints and (typed := self._typed_keyword(state)):
            self.change(self.call.choosing(typed))
        if not self.hints and not self.call.chosen:
            self.session.notify("Wählen Sie zuerst ein Stichwort: Tippen Sie sein Kürzel in die Meldung.")
            return None
        assessment = self.do.with_chain()
        return assessment.chain if assessment else None

    def is_alarmed(self, state: CallState) -> bool:
        """Whether what is on screen has gone out."""
        chain, last = self.assessment and self.assessment.chain, state.alarms[-1:]
        if not last or (not self.hints and self._typed_keyword(state)):
            return False
        return not chain or _sent(chain) == _sent(last[0].chain)

    def _typed_keyword(self, state: CallState) -> str | None:
        """A choice stands, unless it has gone out and another code was typed since."""
        call, last = self.call, state.alarms[-1].call if state.alarms else None
        if call.chosen and (last is None or call.chosen != last.chosen or call.report == last.report):
            return None
        try:
            typed = self.catalog.entry(call.report.strip()).id if call.report.strip() else None
        except UserError:
            return None
        return typed if typed != call.chosen else None

    def _buttons(self, assessment: Assessment | None) -> list[Pill]:
        """A drill has its own "Alarmieren", which an exam shows before any chain, and no alarm to note."""
        buttons = super()._buttons(assessment) or self._main_action
        return [one for one in buttons if one.key != Do.MARK_ALARMED.text]


def _sent(chain: Chain) -> object:
    return chain.id, chain.added, chain.items
