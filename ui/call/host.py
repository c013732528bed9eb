"""What the commands and the wiring of a CallView need of it."""

from collections.abc import Callable
from typing import Protocol

from PySide6.QtWidgets import QLabel

from core.call.assessment import Assessment
from core.call.state import Call
from core.catalog.model import Catalog
from core.decision.wizard import Question
from ui.call.advice_box import AdviceBox
from ui.call.chain_panel import ChainPanel
from ui.call.guiding import Guiding
from ui.call.report_edit import ReportEdit
from ui.call.suggestions import SuggestionList
from ui.call.wizard import Wizard
from ui.shell.session import Session

# Returns the id of the option that the caller gives, or None to leave the answer to the user.
Caller = Callable[[Question], str | None]


class Host(Protocol):
    session: Session
    catalog: Catalog
    call: Call
    assessment: Assessment | None
    hints: bool
    location: str
    banner: QLabel
    report: ReportEdit
    suggestions: SuggestionList
    wizard: Wizard
    chain: ChainPanel
    advice: AdviceBox
    guiding: Guiding
    caller: Caller | None

    def change(self, call: Call) -> None: ...

    def answer(self, question: Question, option: str) -> None: ...

    def reassess(self) -> None: ...
