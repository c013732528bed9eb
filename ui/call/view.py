"""The three panes Meldung, Abfrage and Kette on one Call."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from core.call import listing, steps
from core.call.advice import advice
from core.call.assessment import Assessment, assess
from core.call.state import Call
from core.catalog.model import Catalog
from core.chain.occasion import Occasion
from core.decision.wizard import Question
from core.guidance.run import Given
from core.situation.model import Span
from ui.call import layout, pills
from ui.call.advice_box import AdviceBox
from ui.call.alt_digits import AltDigits
from ui.call.bar import Bar
from ui.call.chain_panel import ChainPanel
from ui.call.controls import Pill
from ui.call.guiding import Guiding
from ui.call.host import Caller
from ui.call.operations import Operations
from ui.call.report_edit import ReportEdit, is_typing
from ui.call.suggestions import SuggestionList
from ui.call.wiring import connect_panes
from ui.call.wizard import Wizard
from ui.guidance.shelf import book_of
from ui.shell.session import Session


class CallView(QWidget):
    """A host takes those of ui/call/commands.py into its COMMANDS, and `do.acts()` into its acts.

    Alt+0 to Alt+9 work by themselves while the view is visible.
    """

    changed = Signal(object)  # the Call, after each change by the user; not after `set_call`
    answered = Signal(object, str)  # the Question and the option's id
    doubts_changed = Signal()  # the dictated words in doubt, also by `set_call`
    step_given = Signal(object)  # each Given of the guidance

    def __init__(self, session: Session, catalog: Catalog | None = None) -> None:
        """With `catalog`, the view stays on it. Without, it follows the session's."""
        super().__init__()
        self.session = session
        self.call = Call()
        self.assessment: Assessment | None = None  # None after a failure
        self.catalog = catalog or session.catalog
        self.hints = True
        self.occasion: Callable[[], Occasion | None] = lambda: None  # without one, no plan holds
        self.location = ""  # for the alarm text
        self._place: tuple[str, Sequence[Span]] = "", ()  # a report, and where it names the place
        self.guiding = Guiding(self, session, self._place_below)
        self._fixed = catalog is not None
        self.caller: Caller | None = None
        self._main_action: Sequence[Pill] = ()
        self._pilled: object = ()  # what the chips and buttons were made of
        self._set_aside: dict[str, Call] = {}  # this call as it was under other catalogs
        self._own_words, self._doubted = session.own_words, self.call.doubted
        self.report, self.chips, self.suggestions = ReportEdit(), Bar("Lage", least_rows=3), SuggestionList()
        self.wizard, self.advice = Wizard(session.now), AdviceBox()
        self.chain, self.buttons = ChainPanel(), Bar("Befehle zur Kette")
        self._build()
        self.do = Operations(self, self)
        self._connect()
        self.reassess()

    def set_call(self, call: Call) -> None:
        self.call, self._set_aside = call, {}
        self.suggestions.rest()
        self.reassess()

    def set_catalog(self, catalog: Catalog | None) -> None:
        """Fixes the catalog, or with None follows the session's again. The Situation stays."""
        self._fixed = catalog is not None
        self._use_catalog(catalog or self.session.catalog)
        self.reassess()

    def set_banner(self, text: str) -> None:
        """A band above the panes, like "Übung". An empty text takes it away."""
        self.banner.setText(text)
        self.banner.setVisible(bool(text))

    def set_hints(self, hints: bool) -> None:
        """Without hints there is no proposal, warning, effect or advice, and no chain before a choice."""
        self.hints = hints
        self.reassess()

    def set_caller(self, caller: Caller | None) -> None:
        """With a caller, Enter in the wizard puts the open question to it."""
        self.caller, self.wizard.has_caller = caller, caller is not None
        self.reassess()

    def set_main_action(self, text: str, keys: str, act: Callable[[], object]) -> None:
        """The host's own button under the chain. `keys` is only its label; an empty `text` takes it away."""
        self._main_action = [Pill("main", text, act, look="primary", keys=keys)] if text else []
        self.buttons.show_pills(())
        self._pilled = ()
        self.reassess()

    def mark_places(self, spans: Sequence[Span]) -> None:
        """The marks stay as long as the report up to them does."""
        before, self._place = self._place[1], (self.call.report, spans)
        if spans or before:
            self._mark()

    def change(self, call: Call) -> None:
        """Goes on with `call` as if the user had made the change."""
        self.call = call
        try:
            self.reassess()
        finally:
            self.changed.emit(call)

    def answer(self, question: Question, option: str) -> None:
        if self.assessment:
            self.change(steps.with_answer(self.assessment, question.id, option))
            self.answered.emit(question, option)

    def reassess(self) -> None:
        try:
            self.report.show_report(self.call.report)
            found = assess(self.catalog, self.call, self.session.own_words, self.occasion())
            self._show(found if self.hints else listing.without_hints(found))
        except Exception:
            self._show(None)
            raise

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Whatever no pane wants leads back to the report."""
        if event.key() == Qt.Key.Key_Escape and not self.report.hasFocus():
            self.report.setFocus()
        elif is_typing(event):
            self.report.go_on_with(event.text())
        else:
            event.ignore()

    def showEvent(self, event: QShowEvent) -> None:
        if self.assessment and self.assessment.catalog is not self.catalog:
            self.reassess()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.report.rescale(self.height())

    def _show(self, assessment: Assessment | None) -> None:
        self.assessment = assessment
        self.chain.show_assessment(assessment, self.hints)
        self.wizard.show_assessment(assessment, self.hints)
        self._show_advice()
        self.suggestions.show_assessment(assessment, self.hints)
        basis = assessment and (assessment.situation.unmarked, assessment.chain, assessment.call.raised)
        if basis != self._pilled:
            self._pilled = basis
            self.chips.show_pills(list(pills.chips(self.do, assessment)) if assessment else ())
            self.buttons.show_pills(self._buttons(assessment))
        self._mark()
        if self._doubted != self.call.doubted:
            self._doubted = self.call.doubted
            self.doubts_changed.emit()

    def _buttons(self, assessment: Assessment | None) -> list[Pill]:
        if assessment is None or assessment.chain is None:
            return []
        return [*self._main_action, *pills.buttons(self.do, assessment)]

    def _mark(self) -> None:
        assessment, (named, spans) = self.assessment, self._place
        places = [span for span in spans if self.call.report.startswith(named[: span[1]])]
        set_aside = assessment.understanding.reading.scope.set_aside if assessment and self.hints else ()
        self.report.mark(
            listing.chips(assessment.situation) if assessment else (),
            set_aside,
            places,
            self.call.doubted_spans,
        )

    def _show_advice(self) -> None:
        found = self.assessment if self.hints else None
        choice = found.guidance if found else None
        self.guiding.offer(choice)
        if found is None or self.guiding.is_open or not found.situation.values:
            self.advice.show_lines(())
        else:
            book = book_of(self.session)
            self.advice.show_lines(() if choice else advice(found, book), book[choice.id] if choice else None)

    def _guided(self, given: Given) -> None:
        if self.assessment and (call := steps.as_guided(self.assessment, given)):
            before = self.assessment.situation.values
            self.change(call)
            if self.assessment.situation.values != before:
                self.session.notify("Die Anleitung hat die Lage geändert. Prüfen Sie die Kette.")
        self.step_given.emit(given)

    def _build(self) -> None:
        self.banner, row = layout.banner(), QHBoxLayout()
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(6, 6, 6, 0)
        self.column.addWidget(self.banner)
        self.column.addLayout(row, 1)
        contents = ((self.chips, self.suggestions), (self.wizard, self.advice), (self.chain, self.buttons))
        self.panes = layout.fill(row, self.report, contents)
        self.setFocusProxy(self.report)

    def _place_below(self, pane: QWidget) -> QWidget:
        self.column.addWidget(pane)
        return pane

    def _connect(self) -> None:
        connect_panes(self, self.do)
        AltDigits(self, self.wizard.press)
        self.guiding.given.connect(self._guided)
        self.guiding.changed.connect(self._show_advice)
        self.guiding.unwanted_key.connect(self.keyPressEvent)
        self.session.catalog_changed.connect(self._follow_catalog)
        self.session.store_changed.connect(self._follow_words)
        self.session.appearance_changed.connect(self._restyle)
        self.session.failed.connect(self._fail)

    def _follow_catalog(self) -> None:
        if self._fixed:
            return
        if self.call == Call() and self.catalog.id == self.session.catalog.id and not self.isVisible():
            self.catalog = (
                self.session.catalog
            )  # A planner's edit need not wait for a view that shows nothing.
        else:
            self._use_catalog(self.session.catalog)
            self.change(self.call)

    def _use_catalog(self, catalog: Catalog) -> None:
        if catalog.id != self.catalog.id:
            self._set_aside[self.catalog.id] = self.call
            if self.call != self.call.for_other_catalog():
                self.session.notify(
                    f"Die Lage bleibt. Wahl, Ergänzungen und Alarmvermerk gelten nur für {self.catalog.name} "
                    "und sind dort wieder da."
                )
            self.call = steps.resumed(self.call, self._set_aside.get(catalog.id))
        self.catalog, self.call = catalog, steps.fitted(self.call, catalog)

    def _follow_words(self) -> None:
        if self._own_words != self.session.own_words:
            self._own_words = self.session.own_words
            self.reassess()
        self._show_advice()

    def _restyle(self) -> None:
        self.report.rescale(self.height())
        self._show(self.assessment)

    def _fail(self) -> None:
        self._show(None)
