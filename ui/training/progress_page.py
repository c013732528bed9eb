"""A learner's progress in the chosen catalog, and their earlier runs."""

from PySide6.QtWidgets import QGridLayout

from core.training.grading.debrief import LIMIT_SECONDS, TARGET_SECONDS
from core.training.grading.verdict import VERDICT_NAMES, VERDICT_SIGNS
from core.training.learning import results
from core.training.learning.progress import Progress, progress
from ui.call.sheet import Sheet
from ui.shell.commands import Acts
from ui.shell.table import RowsView
from ui.training import transfer
from ui.training.charts import BarChart, LineChart
from ui.training.commands import Do
from ui.training.page import VERDICT_TONES, Drawing, Host, Page, pane
from ui.training.summary_page import SummaryPage


class ProgressPage(Page):
    figures: Progress

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._learner = ""
        self.totals = Drawing("Summen", self._draw_totals, most_lines=8)
        self.accuracy = LineChart("Trefferquote", "%", (0, 25, 50, 75, 100), {})
        marks = {TARGET_SECONDS: "Ziel", LIMIT_SECONDS: "Grenze"}
        self.time = LineChart("Zeit bis zum Alarm", "s", (0, 30, 60, 90, 120), marks)
        self.confusions = BarChart("Häufigste Verwechslungen", "Bisher wurde kein Stichwort verwechselt.")
        self.runs = RowsView("Durchgänge", ("Beginn", "Titel", "Anrufe", "Ergebnis"))
        self.runs.activated.connect(
            lambda: host.push(SummaryPage(host, self._learner, self.runs.current_key()))
        )
        buttons = self.bar((Do.SAVE, "Ergebnisse abgeben …"), primary=False)
        grid = QGridLayout()
        grid.addWidget(pane("Bisher", self.totals), 0, 0, 1, 2)
        grid.addWidget(pane("Richtige Stichworte", self.accuracy), 1, 0)
        grid.addWidget(pane("Zeit bis zum Alarm", self.time, keys="Median"), 1, 1)
        grid.addWidget(pane("Häufigste Verwechslungen", self.confusions), 2, 0)
        grid.addWidget(pane("Durchgänge", self.runs, buttons, keys="Enter öffnet"), 2, 1)
        for place in (0, 1):
            grid.setColumnStretch(place, 1)
            grid.setRowStretch(place + 1, 1)
        self.row.addLayout(grid)
        self.setFocusProxy(self.runs)

    def acts(self) -> Acts:
        return {Do.SAVE: self.save}

    def refresh(self) -> None:
        learner, catalog = self.host.profiles.current, self.session.catalog
        self._learner = learner.id if learner else ""
        self.figures = figures = progress(self.store, self._learner, catalog.id)
        self.totals.redraw(
            ", ".join(f"{VERDICT_NAMES[key]}: {count}" for key, count in figures.verdicts.items())
        )
        self.accuracy.show_points([(block.last_call, block.accuracy) for block in figures.blocks])
        self.time.show_points([(block.last_call, block.seconds) for block in figures.blocks])
        self.confusions.show_bars([(row.text, row.times) for row in figures.confusions])
        found = results.run_results(self.store, self._learner)
        rows = [
            (results.local_time(each.run.started), each.run.title, str(each.done), each.text)
            for each in found
        ]
        self.runs.set_rows(rows, [each.run.id for each in found])
        if self.runs.current_key() is None:
            self.runs.selectRow(0)

    def save(self) -> None:
        transfer.export_results(self)

    def _draw_totals(self, sheet: Sheet) -> None:
        figures, catalog = self.figures, self.session.catalog.name
        if not figures.verdicts:
            start = (
                "Starten Sie unter „Üben“ einen Anruf." if self._learner else "Wählen Sie oben Ihr Profil."
            )
            sheet.paragraph(f"Noch kein Ergebnis im Katalog {catalog}. {start}", ink="muted")
            return
        tiles = [(str(figures.verdicts.total()), f"Anrufe, {catalog}", "text")]
        tiles += [
            (f"{VERDICT_SIGNS[key]} {figures.verdicts[key]}", name, VERDICT_TONES[key])
            for key, name in VERDICT_NAMES.items()
        ]
        tiles.append(
            (f"! {figures.lives_missed}", "Leben übersehen", "danger" if figures.lives_missed else "text")
        )
        tiles.append((f"✕ {figures.failed}", "nicht bestanden", "danger" if figures.failed else "text"))
        tiles.append((f"{figures.seconds:.0f} s", "bis zum Alarm", "text"))
        width, top = sheet.width // len(tiles), sheet.face("question").height
        for place, (figure, name, ink) in enumerate(tiles):
            sheet.line(place * width, 0, figure, "question", ink)
            sheet.line(place * width, top, name, "small", "muted", width - sheet.gap)
        sheet.y = top + sheet.em
        recognised, compressed = figures.arrests.recognised, figures.arrests.compressed
        if recognised.times:
            sheet.y += sheet.gap
            sheet.paragraph(
                f"Reanimationen, Median. Erkannt (Ziel {recognised.goal} s): {recognised.text}   ·   "
                f"Erste Kompression (Ziel {compressed.goal} s): {compressed.text}"
            )
