"""Where a trainee starts: free practice, weak spots, and the drills from the trainer."""

from dataclasses import replace
from datetime import timedelta

from PySide6.QtCore import Qt

from core.errors import UserError
from core.situation.facts import vocabulary
from core.training.drills import shelf
from core.training.drills.drill import MAX_SEED, drillable, generated_calls, new_drill, picked_calls
from core.training.learning import results, runs, schedule
from core.training.scenarios.model import LEVELS, Scenario
from ui.call import controls
from ui.call.sheet import Sheet
from ui.shell import widgets
from ui.shell.commands import Acts
from ui.shell.table import RowsView
from ui.training import transfer
from ui.training.commands import Do
from ui.training.fields import choice, form, number
from ui.training.own_streets import OwnStreets
from ui.training.page import MODES, Drawing, Host, Page, column, pane

_MINUTES_A_CALL = 3
_WEAK_CALLS = 10
_UNCONFIRMED = (
    "Dieser Katalog hat unbestätigte Regeln. Die Bewertung kann deshalb irren. "
    "Prüfen und bestätigen Sie die Regeln unter „Kataloge“."
)
_HOW_TO = (
    ("Enter", "stellt dem Anrufer die Frage der Abfrage. Mit einer Ziffer tragen Sie seine Antwort ein."),
    ("F11", "fragt nach dem Ort. Tragen Sie ihn ein: Ohne richtige Adresse ist der Anruf nicht bestanden."),
    ("F10", "für eigene Fragen, Anweisungen und Zuspruch. F12 öffnet die Anleitung."),
    ("F9", "alarmiert; das Ziel sind 60 Sekunden. Das Gespräch geht weiter, bis Sie mit F9 auflegen."),
)


def _kind_options() -> list[tuple[str, str]]:
    return [("", "Alle"), *((key, each.chip) for key, each in vocabulary().facts["kind"].choices.items())]


class PracticePage(Page):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._open: runs.Run | None = None
        self._weak: list[Scenario] = []
        self._later = 0
        self.mode = choice(MODES)
        self.source = choice(
            ((False, "Geschriebene Szenarien"), (True, "Erzeugte Anrufe zum ganzen Katalog"))
        )
        self.kind, self.level = choice(_kind_options()), choice(((0, "Alle"), *LEVELS.items()))
        self.count, self.seed = number(1, 100, 5), number(0, MAX_SEED, 0)
        self.seed.setSpecialValueText("zufällig")
        self.seed.setToolTip("Dieselbe Startzahl ergibt dieselben Anrufe.")
        self.source.currentIndexChanged.connect(lambda place: self.level.setEnabled(not place))
        fields = form(
            (
                ("Art", self.mode),
                ("Anrufe", self.source),
                ("Einsatzart", self.kind),
                ("Schwierigkeit", self.level),
                ("Anzahl", self.count),
                ("Startzahl", self.seed),
            )
        )
        self.own_streets = OwnStreets(self.session, self)
        self.status = Drawing("Stand", self._draw_status)
        self.drills = RowsView("Übungen", ("Titel", "Art", "Anrufe", "Katalog", "Zuletzt"))
        self.drills.activated.connect(self.start_drill)
        self._empty = widgets.label(
            "Noch keine Übung. Lesen Sie die Datei ein, die Sie von der Ausbildung haben.", wrap=True
        )
        buttons = self.bar(
            (Do.IMPORT_FILE, "Übung einlesen …"), (Do.SAVE, "Ergebnisse abgeben …"), primary=False
        )
        self._start = self.bar((Do.PROCEED, "Starten"))
        self.row.addLayout(
            column(
                (pane("Frei üben", fields, self.own_streets, self._start), 0),
                (pane("Ihr Stand", self.status), 1),
            ),
            2,
        )
        self.row.addWidget(
            pane("Übungen der Ausbildung", self._empty, self.drills, buttons, keys="Enter startet"), 3
        )
        self.setFocusProxy(self.mode)

    def acts(self) -> Acts:
        return {
            Do.PROCEED: self.proceed,
            Do.RESUME: self.resume,
            Do.PRACTISE_WEAK: self.practise_weak,
            Do.IMPORT_FILE: self.import_file,
            Do.SAVE: self.save,
        }

    def refresh(self) -> None:
        learner, catalog, now = self.host.profiles.current, self.session.catalog, self.session.now()
        learner_id = learner.id if learner else ""
        self._open = runs.unfinished(self.store, learner_id)
        self._weak = drillable(catalog, schedule.weak_spots(self.store, learner_id, catalog.id, now))
        ever = schedule.weak_spots(self.store, learner_id, catalog.id, now + timedelta(days=36500))
        self._later = len(ever) - len(self._weak)
        self.status.redraw(
            f"{len(self._weak)} Schwachstellen fällig."
            + " Eine Übung ist offen." * bool(self._open)
            + f" {_UNCONFIRMED}" * catalog.has_unconfirmed_rules
        )
        self.status.setFocusPolicy(Qt.FocusPolicy.TabFocus if self.status.spots() else Qt.FocusPolicy.NoFocus)
        latest = {each.run.drill: each for each in reversed(results.run_results(self.store, learner_id))}
        drills = shelf.drills(self.store)
        rows = [
            (
                info.title,
                info.mode,
                str(info.calls),
                info.catalog_name,
                latest[info.id].text if info.id in latest else "noch nicht bearbeitet",
            )
            for info in drills
        ]
        self.drills.set_rows(rows, [info.id for info in drills])
        if self.drills.current_key() is None:
            self.drills.selectRow(0)
        self._empty.setVisible(not drills)

    def proceed(self) -> None:
        if self.drills.hasFocus() and self.drills.current_key():
            self.start_drill()
            return
        catalog, count, kind = self.session.catalog, self.count.value(), self.kind.currentData()
        seed = self.seed.value() or self.host.random.randint(1, MAX_SEED)
        if self.source.currentData():
            calls = generated_calls(catalog, count, seed, kind)
        else:
            written = shelf.all_scenarios(self.store).values()
            calls = picked_calls(catalog, written, count, seed, self.level.currentData(), kind)
        if not calls:
            raise UserError(f"Zu dieser Auswahl gibt es im Katalog {catalog.name} keinen Anruf.")
        exam = self.mode.currentData()
        drill = new_drill(
            catalog, f"Freie {'Prüfung' if exam else 'Übung'} {seed}", self.own_streets.applied(calls, seed)
        )
        self.host.start(replace(drill, exam=exam, minutes=_MINUTES_A_CALL * len(calls)))

    def start_drill(self) -> None:
        drill = shelf.load_drill(self.store, self.drills.current_key())
        rules = (
            f"„{drill.title}“ ist eine Prüfung. Anrufe: {len(drill.scenarios)}, Minuten: {drill.minutes}, "
            f"bestanden ab {drill.pass_mark} Punkten. Misslingen dürfen {drill.allowed_failures} Anrufe. "
            "Ohne Vorschläge; das Ergebnis kommt am Ende."
        )
        if not drill.exam or widgets.confirm(self, rules, "Prüfung beginnen"):
            self.host.start(drill)

    def resume(self) -> None:
        self.refresh()
        if self._open:
            self.host.play(self._open)
        else:
            self.session.notify("Für dieses Profil ist keine Übung offen.")

    def practise_weak(self) -> None:
        self.refresh()
        if self._weak:
            self.host.start(new_drill(self.session.catalog, "Schwachstellen", self._weak[:_WEAK_CALLS]))
        else:
            self.session.notify("Zurzeit ist keine Schwachstelle fällig.")

    def import_file(self) -> None:
        if drill := transfer.import_drill(self):
            self.drills.select(drill.id)
            self.drills.setFocus()

    def save(self) -> None:
        transfer.export_results(self, self.drills.current_key())

    def _draw_status(self, sheet: Sheet) -> None:
        if run := self._open:
            text = (
                f"„{run.drill.title}“ wurde bei Anruf {run.position + 1} von {len(run.order)} unterbrochen."
            )
            controls.callout(sheet, text, "warning", [self.pill(Do.RESUME, "Fortsetzen", primary=True)])
        if self.session.catalog.has_unconfirmed_rules:
            controls.callout(sheet, _UNCONFIRMED, "warning", [])
        sheet.heading("Schwachstellen")
        if self._weak or self._later:
            sheet.paragraph(f"Jetzt fällig: {len(self._weak)}. Später wieder dran: {self._later}.")
        else:
            sheet.paragraph("Noch keine. Ein Anruf, der misslingt, kommt hier wieder.", ink="muted")
        if self._weak:
            controls.pills(sheet, [self.pill(Do.PRACTISE_WEAK, "Schwachstellen üben")])
        sheet.heading("So läuft ein Anruf")
        for keys, text in _HOW_TO:
            sheet.line(0, sheet.y, keys, "strong", "accent")
            sheet.y += sheet.text(3 * sheet.em, sheet.y, text) + sheet.gap
