"""What the commands of a CallView do."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from core.call import keeping, listing, steps
from core.call.alarm_text import alarm_text
from core.call.assessment import Assessment
from core.call.state import Call
from core.errors import UserError
from core.situation.facts import vocabulary
from ui.call.commands import Do
from ui.call.host import Host
from ui.shell.commands import Acts

_KEEP_WAIT_SECONDS = 0.5


class Operations:
    """A command that does not apply says why in the status bar: a message box would hold up the call."""

    def __init__(self, view: Host, parent: QWidget) -> None:
        self._view, self._parent = view, parent

    def acts(self) -> Acts:
        return {
            Do.FOCUS_REPORT: self.focus_report,
            Do.FOCUS_WIZARD: self.focus_wizard,
            Do.FOCUS_CHAIN: self.focus_chain,
            Do.GUIDE: self.guide,
            Do.PICK_GUIDANCE: self.pick_guidance,
            Do.PICK_FACT: self.pick_fact,
            Do.PICK_KEYWORD: self.pick_keyword,
            Do.BACK_TO_PROPOSAL: self.back_to_proposal,
            Do.PICK_ADDITION: self.pick_addition,
            Do.ADD_RECOMMENDED: self.add_recommended,
            Do.REMOVE_ADDITION: self.remove_addition,
            Do.RAISE_LEVEL: self.raise_level,
            Do.LOWER_LEVEL: self.lower_level,
            Do.EXPLAIN: self.explain,
            Do.MARK_ALARMED: self.mark_alarmed,
            Do.UNMARK_ALARMED: self.unmark_alarmed,
            Do.COPY_ALARM_TEXT: self.copy_alarm_text,
        }

    def focus_report(self) -> None:
        self._view.report.setFocus()

    def focus_wizard(self) -> None:
        self._view.wizard.setFocus()

    def focus_chain(self) -> None:
        self._view.chain.setFocus()

    def guide(self) -> None:
        self._view.guiding.lead_to()

    def pick_guidance(self) -> None:
        self._view.guiding.choose()

    def choose(self, entry: str) -> None:
        """A module goes with the keyword, not in its place."""
        view = self._view
        keyword = view.assessment.keyword if view.assessment else None
        if view.catalog.entries[entry].kind == "module" and keyword not in (None, entry):
            self.add(entry)
        else:
            view.suggestions.move_to(None)
            view.change(view.call.choosing(entry))

    def add(self, name: str) -> None:
        self._view.suggestions.move_to(None)
        self._step(partial(steps.with_addition, name=name))

    def back_to_proposal(self) -> None:
        self._view.change(self._view.call.choosing(None))

    def add_recommended(self) -> None:
        if name := steps.recommended(self._current()):
            self.add(name)
        else:
            self._view.session.notify("Es ist keine Ergänzung empfohlen.")

    def remove_addition(self) -> None:
        if added := self._view.call.added:
            self._view.change(self._view.call.removing(len(added) - 1))
            self._view.session.notify(f"{added[-1]} ist entfernt.")

    def raise_level(self) -> None:
        self._step(steps.raised)

    def lower_level(self) -> None:
        self._step(steps.lowered)

    def mark_alarmed(self) -> None:
        self._step(steps.alarmed)

    def unmark_alarmed(self) -> None:
        self._view.change(self._view.call.with_alarmed(None))

    def remove_fact(self, fact: str) -> None:
        self._step(partial(steps.without_fact, fact=fact, own_words=self._view.session.own_words))

    def correct_fact(self, fact: str) -> None:
        if vocabulary().fact(fact).count:
            self.pick_fact(fact)
        else:
            self._view.wizard.revise(fact)

    def pick_fact(self, only: str | None = None) -> None:
        def take(picked: str) -> None:
            fact, _, answer = picked.partition("=")
            self._step(partial(steps.with_answer, fact=fact, answer=answer))

        search = partial(listing.fact_picks, self._view.catalog, self._current().situation, only=only)
        if only:
            self._pick(vocabulary().fact(only).question, "Zahl", search, take)
        else:
            self._pick("Lage ergänzen", "Zum Beispiel „Gefahrstoff“ oder „12 verletzt“", search, take)

    def pick_keyword(self) -> None:
        search = partial(listing.keyword_picks, self._view.catalog, hints=self._view.hints)
        self._pick("Stichwort wählen", "Kürzel oder Titel", search, self.choose)

    def pick_addition(self) -> None:
        if self.with_chain():
            search = partial(listing.addition_picks, self._current())
            self._pick("Kette ergänzen", "Modul, Fahrzeug oder Stichwort", search, self.add)

    def explain(self) -> None:
        if not self._view.hints:
            self._view.session.notify("Ohne Hilfen gibt es keine Begründung.")
        elif assessment := self.with_chain():
            from ui.call.why_dialog import WhyDialog

            WhyDialog(self._parent, assessment).open()

    def copy_alarm_text(self) -> None:
        if assessment := self.with_chain():
            banner = self._view.banner.text()
            QGuiApplication.clipboard().setText(
                f"{banner}\n" * bool(banner) + alarm_text(assessment, self._view.location)
            )
            self._view.session.notify("Der Alarmtext liegt in der Zwischenablage.")

    def keep_example(self) -> None:
        session = self._view.session
        if not self._view.chain.keeps_examples:
            return
        try:
            with session.store.impatient(_KEEP_WAIT_SECONDS):
                keyword = keeping.keep_example(session.store, self._current(), session.now())
        except UserError as refusal:
            session.notify(str(refusal))
            return
        session.announce_change()
        session.notify(
            f"Die Meldung ist als Beispiel für {keyword} gemerkt. Löschen: Kataloge, Seite „Beispiele“."
        )

    def with_chain(self) -> Assessment | None:
        """The assessment if it has a chain. If not, the status bar says so."""
        assessment = self._current()
        try:
            steps.chain_of(assessment)
        except UserError as refusal:
            self._view.session.notify(str(refusal))
            return None
        return assessment

    def _current(self) -> Assessment:
        """After a failure, a command first tries again."""
        if self._view.assessment is None:
            self._view.reassess()
        assert self._view.assessment is not None
        return self._view.assessment

    def _step(self, step: Callable[[Assessment], Call]) -> None:
        assessment = self._current()
        try:
            call = step(assessment)
        except UserError as refusal:
            self._view.session.notify(str(refusal))
        else:
            self._view.change(call)

    def _pick(
        self,
        title: str,
        prompt: str,
        search: Callable[[str], Sequence[listing.Pick]],
        take: Callable[[str], None],
    ) -> None:
        from ui.call.picker import Picker

        Picker(self._parent, title, prompt, search, take).open()
