"""Writes one scenario. The draft is kept in the store, so that a killed program does not lose it."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from core.call.state import MAX_REPORT
from core.guidance.templates import templates
from core.training.drills import shelf
from core.training.drills.drill import new_drill
from core.training.learning import runs
from core.training.scenarios import authoring
from core.training.scenarios.check import check_content
from core.training.scenarios.data import details
from core.training.scenarios.model import (
    CALLERS,
    LEVELS,
    NO_GUIDANCE,
    SPEAKER_NAMES,
    Scenario,
    Update,
    facts_text,
    scenario_from,
    scenario_source,
)
from ui.shell import widgets
from ui.shell.commands import Acts
from ui.shell.session import Session
from ui.training.commands import Do
from ui.training.correction_editor import CorrectionEditor
from ui.training.developments_editor import DevelopmentsEditor
from ui.training.expectations import Expectations
from ui.training.facts_editor import FactsEditor
from ui.training.fields import choice, form, line_field, number, select, text_field
from ui.training.page import Host, Page, pane

_DRAFT = "training.draft"
_SAVE_AFTER_MS = 700
_LINES = {
    "title": ("Titel", "Im Anruf verborgen"),
    "name": ("Name", "Erfunden; darf leer bleiben"),
    "location": ("Einsatzort", "So, wie der Anrufer ihn nennt"),
    "address": ("Adresse", "Straße Nr., Ort. Leer: aus dem Einsatzort"),
    "phone": ("Rückrufnummer", "Darf leer bleiben"),
}
_TEXTS = {
    "opening": ("Erster Satz", "Vage, wie Anrufer eben anfangen"),
    "report": ("Ganze Meldung", "Alles, was der Anrufer weiß, in seinen Worten"),
    "lesson": ("Merksatz", "Für die Nachbesprechung; darf leer bleiben"),
}


def saved_draft(session: Session) -> Scenario | None:
    return scenario_from(source) if (source := session.setting(_DRAFT, {})) else None


class ScenarioEditor(Page):
    def __init__(
        self,
        host: Host,
        scenario: Scenario,
        unsaved: bool,
        saved: Callable[[Scenario], object],
    ) -> None:
        super().__init__(host)
        self._id, self._saved, self._catalog = scenario.id, saved, self.session.catalog
        # Before and after the Lagemeldung.
        self._accepted = [dict(scenario.accept), dict(scenario.update.accept if scenario.update else {})]
        self.lines = {key: line_field(getattr(scenario, key), hint) for key, (_, hint) in _LINES.items()}
        self.texts = {key: text_field(getattr(scenario, key), hint) for key, (_, hint) in _TEXTS.items()}
        self.level, self.caller = choice(LEVELS.items()), choice(CALLERS.items())
        self.facts, self.news = (
            FactsEditor(self._catalog, spoken=True),
            FactsEditor(self._catalog, spoken=False),
        )
        self.correction, update = CorrectionEditor(scenario.correction), scenario.update or Update("")
        self.update_text = line_field(update.text, "Leer: keine Lagemeldung")
        titles = ((key, guidance.title) for key, guidance in templates().items())
        self.guidance = choice((("", "aus Lage und Meldung"), (NO_GUIDANCE, "keine"), *titles))
        self.speaker = choice((("", "nach dem Namen"), *SPEAKER_NAMES.items()))
        self.details = {key: line_field(scenario.says.get(key, ""), "Darf leer bleiben") for key in details()}
        self.developments = DevelopmentsEditor(scenario.developments)
        self.raise_by = number(0, 5, update.raise_by)
        self.result = Expectations(self.session, self.scenario, self.accept_also)
        self._saver = QTimer(self, singleShot=True, interval=_SAVE_AFTER_MS)
        self._build()
        select(self.level, scenario.level)
        select(self.caller, scenario.caller)
        select(self.speaker, scenario.speaker)
        select(self.guidance, scenario.guidance)
        self.facts.set_facts(authoring.spelled_out(scenario.facts), scenario.says, scenario.told)
        self.news.set_facts(authoring.spelled_out(update.facts), {})
        self.correction.offer(self.scenario().situation.values, scenario.correction)
        self._original = None if unsaved else self.scenario()
        self._connect()
        self._changed()

    def acts(self) -> Acts:
        return {
            Do.READ_FACTS: self.read_facts,
            Do.TRY_OUT: self.try_out,
            Do.SAVE: self.save,
            Do.LEAVE: self.leave,
        }

    def scenario(self) -> Scenario:
        news = facts_text(self.news.values())
        update = Update(self.update_text.text().strip(), news, self.raise_by.value(), self._accepted[1])
        return Scenario(
            id=self._id,
            title=self.lines["title"].text().strip(),
            level=self.level.currentData(),
            caller=self.caller.currentData(),
            location=self.lines["location"].text().strip(),
            opening=self.texts["opening"].toPlainText().strip(),
            report=self.texts["report"].toPlainText().strip(),
            facts=facts_text(self.facts.values()),
            name=self.lines["name"].text().strip(),
            phone=self.lines["phone"].text().strip(),
            told=self.facts.told(),
            address=self.lines["address"].text().strip(),
            guidance=self.guidance.currentData(),
            speaker=self.speaker.currentData(),
            developments=self.developments.developments(),
            says=self.facts.says()
            | {key: text for key, line in self.details.items() if (text := line.text().strip())},
            accept=self._accepted[0],
            lesson=self.texts["lesson"].toPlainText().strip(),
            correction=self.correction.correction(),
            update=update if update.text or update.facts or update.raise_by else None,
        )

    def read_facts(self) -> None:
        """What the trainer has chosen stays."""
        read = authoring.facts_in(self.texts["report"].toPlainText()[:MAX_REPORT], self.session.own_words)
        self.facts.set_facts({**read, **self.facts.values()}, self.facts.says(), self.facts.told())
        self.session.notify(
            "Prüfen Sie die gelesene Lage." if read else "In der Meldung ist keine Lage zu erkennen."
        )

    def try_out(self) -> None:
        scenario = self.scenario()
        check_content(scenario)
        self.host.play(runs.trial(new_drill(self._catalog, scenario.title, [scenario])))

    def save(self) -> None:
        scenario = self.scenario()
        shelf.save_scenario(self.store, scenario)
        self._close()
        self._saved(scenario)
        self.session.notify(f"„{scenario.title}“ ist gespeichert.")

    def leave(self) -> None:
        if self.scenario() == self._original or widgets.confirm(
            self, "Die Änderungen verwerfen?", "Verwerfen"
        ):
            self._close()

    def escape(self) -> None:
        self.leave()

    def may_close(self) -> bool:
        return self._keep_draft() or widgets.confirm(
            self, "Der Entwurf lässt sich nicht sichern.", "Verwerfen"
        )

    def accept_also(self, stage: int, keyword: str, accepted: bool = True) -> None:
        known = self._accepted[stage]
        others = [each for each in known.get(self._catalog.id, []) if each != keyword]
        changed = {**known, self._catalog.id: others + [keyword] * accepted}
        self._accepted[stage] = {key: keywords for key, keywords in changed.items() if keywords}
        self._changed()

    def _build(self) -> None:
        rows: list[tuple[str, QWidget]] = [(_LINES[key][0], field) for key, field in self.lines.items()]
        rows[1:1] = [
            ("Schwierigkeit", self.level),
            ("Anrufer", self.caller),
            ("Stimme", self.speaker),
            ("Anleitung", self.guidance),
        ]
        rows += [(_TEXTS[key][0], field) for key, field in self.texts.items()]
        inner = QWidget()
        column = QVBoxLayout(inner)
        column.setContentsMargins(0, 0, 6, 0)
        column.addWidget(self.facts)
        column.addWidget(widgets.label("Weitere Antworten", bold=True))
        column.addLayout(form((details()[key], line) for key, line in self.details.items()))
        column.addWidget(widgets.label("Entwicklung während des Anrufs", bold=True))
        column.addWidget(self.developments)
        column.addWidget(widgets.label("Berichtigung", bold=True))
        column.addWidget(self.correction)
        column.addWidget(widgets.label("Lagemeldung nach dem Alarm", bold=True))
        column.addLayout(form((("Wortlaut", self.update_text), ("Stufe erhöhen um", self.raise_by))))
        column.addWidget(self.news)
        column.addStretch()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setWidget(inner)
        scroll.viewport().setAutoFillBackground(False)
        inner.setAutoFillBackground(False)
        read = self.bar((Do.READ_FACTS, "Lage aus der Meldung lesen"), primary=False)
        buttons = self.bar((Do.SAVE, "Speichern"), (Do.TRY_OUT, "Ausprobieren"), (Do.LEAVE, "Zurück"))
        self.row.addWidget(pane("Szenario", form(rows), read), 27)
        self.row.addWidget(
            pane(
                "Lage und Antworten",
                scroll,
                keys="Angabe, dann die Worte des Anrufers. Leer: ein Satz der Meldung",
            ),
            54,
        )
        self.row.addWidget(pane("Erwartet", self.result, buttons), 19)
        self.setFocusProxy(self.lines["title"])

    def _connect(self) -> None:
        for line in (*self.lines.values(), *self.details.values(), self.update_text):
            line.textChanged.connect(self._changed)
        for text in self.texts.values():
            text.textChanged.connect(self._changed)
        for box in (self.level, self.caller, self.speaker, self.guidance):
            box.activated.connect(self._changed)
        self.facts.changed.connect(lambda: self.correction.offer(self.scenario().situation.values))
        for part in (self.facts, self.correction, self.news, self.developments):
            part.changed.connect(self._changed)
        self.raise_by.valueChanged.connect(self._changed)
        self._saver.timeout.connect(self._keep_draft)

    def _changed(self) -> None:
        self.result.redraw()
        if not self._saver.isActive():
            self._saver.start()

    def _keep_draft(self) -> bool:
        scenario = self.scenario()
        if scenario == self._original:
            return not saved_draft(self.session) or self.session.remember(_DRAFT, {})
        return self.session.remember(_DRAFT, scenario_source(scenario))

    def _close(self) -> None:
        self._saver.stop()
        self._original = self.scenario()
        self._keep_draft()
        self.host.pop()
