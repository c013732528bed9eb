"""The result of a run, with a way into the debrief of each call."""

from core.training.grading.verdict import VERDICT_NAMES, VERDICT_SIGNS
from core.training.learning import results
from ui.call import controls
from ui.call.sheet import Sheet
from ui.shell.commands import Acts
from ui.shell.table import RowsView
from ui.training.commands import Do
from ui.training.debrief_page import DebriefPage
from ui.training.page import Drawing, Host, Page, pane

_COLUMNS = ("Nr.", "Szenario", "Stichwort", "Gegeben", "Erwartet", "Punkte", "Zeit", "Nicht bestanden wegen")


class SummaryPage(Page):
    def __init__(self, host: Host, learner: str, run_id: str) -> None:
        super().__init__(host)
        self._run_id = run_id
        self.result = next(
            (each for each in results.run_results(self.store, learner) if each.run.id == run_id), None
        )
        self.calls = RowsView("Anrufe", _COLUMNS)
        attempts = results.attempts_of(self.store, run_id)
        rows = [
            (
                str(attempt.position + 1),
                attempt.title,
                f"{VERDICT_SIGNS[attempt.verdict]} {VERDICT_NAMES[attempt.verdict]}",
                attempt.given,
                attempt.expected,
                str(attempt.score),
                f"{attempt.seconds:.0f} s",
                results.knockouts_text(attempt.knockouts or "life_missed" * attempt.life_missed),
            )
            for attempt in attempts
        ]
        self.calls.set_rows(rows, [attempt.position for attempt in attempts])
        self.calls.selectRow(0)
        self.calls.activated.connect(self._open)
        head = Drawing("Ergebnis", self._draw_result, most_lines=12)
        head.redraw(self.result.text if self.result else "")
        buttons = self.bar((Do.PROCEED, "Fertig"), (Do.EXPLAIN_SCORE, "So entstehen die Punkte"))
        self.row.addWidget(
            pane("Übung: Ergebnis", head, self.calls, buttons, keys="Enter öffnet die Nachbesprechung")
        )
        self.setFocusProxy(self.calls)

    def acts(self) -> Acts:
        return {Do.PROCEED: self.proceed, Do.LEAVE: self.leave}

    def proceed(self) -> None:
        self.host.pop()

    def leave(self) -> None:
        self.host.pop()

    def escape(self) -> None:
        self.host.pop()

    def _open(self) -> None:
        self.host.push(
            DebriefPage(self.host, results.load_debrief(self.store, self._run_id, self.calls.current_key()))
        )

    def _draw_result(self, sheet: Sheet) -> None:
        if (result := self.result) is None:
            return
        run = result.run
        end = sheet.line(0, 0, f"{result.score} von 100 Punkten", "code") + 2 * sheet.em
        if run.exam:
            sign, tone = ("✓", "good") if result.passed else ("✕", "danger")
            sheet.line(end, sheet.em, f"{sign} {result.outcome.capitalize()}", "question", tone)
        sheet.y = sheet.face("code").height
        parts = [run.title, f"{run.catalog_name}, {run.edition}", f"{result.done} von {run.calls} Anrufen"]
        parts += [f"bestanden ab {run.pass_mark} Punkten"] * run.exam
        parts += ["offene Anrufe zählen 0 Punkte"] * (run.exam and result.done < run.calls)
        sheet.paragraph("  ·  ".join((*parts, results.local_time(run.started))), ink="muted")
        if result.failed:
            calls = "Ein Anruf ist" if result.failed == 1 else f"{result.failed} Anrufe sind"
            allowed = f" Die Prüfung erlaubt {run.allowed_failures or 'keinen'}." * run.exam
            unalarmed = f" Ohne Alarm abgegeben: {result.unalarmed}." * bool(result.unalarmed)
            controls.callout(sheet, f"{calls} nicht bestanden.{unalarmed}{allowed}", "danger")
        if result.lives_missed:
            calls = "einem Anruf" if result.lives_missed == 1 else f"{result.lives_missed} Anrufen"
            controls.callout(sheet, f"In {calls} wurde ein Menschenleben in Gefahr übersehen.", "danger")
