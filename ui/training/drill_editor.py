"""Bundles written and generated calls into a drill."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit

from core.call import listing
from core.training.drills import shelf
from core.training.drills.drill import (
    MAX_CALLS,
    MAX_MINUTES,
    MAX_SEED,
    Drill,
    drillable,
    generated_calls,
    new_drill,
)
from core.training.drills.generator import generate
from core.training.scenarios.model import Scenario
from core.training.scenarios.solution import first_solution
from ui.call.bar import Bar
from ui.call.controls import Pill
from ui.call.picker import Picker
from ui.shell import widgets
from ui.shell.commands import Acts
from ui.shell.table import RowsView
from ui.training.commands import Do
from ui.training.fields import choice, form, number, select
from ui.training.own_streets import OwnStreets
from ui.training.page import MODES, Host, Page, column, pane
from ui.training.scenario_list import NOT_DRILLED, ScenarioList


class DrillEditor(Page):
    def __init__(self, host: Host, drill: Drill, saved: Callable[[str], object]) -> None:
        super().__init__(host)
        self._original, self._saved, self._calls = drill, saved, list(drill.scenarios)
        # The drill takes up the catalog as it is now, unless it came from another workstation.
        library = self.session.library
        known = any(info.id == drill.catalog_id for info in library.catalogs())
        self._catalog = library.catalog(drill.catalog_id) if known else drill.catalog
        self.title = QLineEdit(drill.title, maxLength=200)
        self.mode = choice(MODES)
        self.minutes, self.pass_mark = (
            number(1, MAX_MINUTES, drill.minutes, " min"),
            number(0, 100, drill.pass_mark, " Punkte"),
        )
        self.allowed_failures = number(0, MAX_CALLS, drill.allowed_failures)
        self.allowed_failures.setSpecialValueText("keiner")
        self.allowed_failures.setToolTip("So viele nicht bestandene Anrufe verträgt die Prüfung.")
        self.hide_text = QCheckBox("Text des Anrufers verbergen (nur hören)")
        self.hide_text.setChecked(drill.hide_text)
        self.own_streets = OwnStreets(self.session, self)
        self.calls = RowsView("Anrufe der Übung", ("Nr.", "Stichwort", "Szenario"))
        self.listing = ScenarioList()
        self.listing.show_scenarios(
            self._catalog, drillable(self._catalog, shelf.all_scenarios(self.store).values())
        )
        self.count, self.seed = number(1, 100, 5), number(1, MAX_SEED, host.random.randint(1, 9999))
        select(self.mode, drill.exam)
        self._build()
        self.mode.currentIndexChanged.connect(self._show)
        self.listing.rows.activated.connect(self.add_chosen)
        self.listing.search.returnPressed.connect(self.add_chosen)
        self.setFocusProxy(self.title)
        self._show()
        self._original = self.drill()

    def acts(self) -> Acts:
        return {
            Do.ADD_LISTED: self.add_listed,
            Do.ADD_GENERATED: self.add_generated,
            Do.ADD_KEYWORD: self.add_keyword,
            Do.DELETE_ITEM: self.delete_item,
            Do.MOVE_UP: self.move_up,
            Do.MOVE_DOWN: self.move_down,
            Do.SAVE: self.save,
            Do.LEAVE: self.leave,
        }

    def drill(self) -> Drill:
        calls = self.own_streets.applied(self._calls, self.seed.value())
        drill = new_drill(self._catalog, self.title.text().strip(), calls, self._original.id)
        return replace(
            drill,
            exam=self.mode.currentData(),
            minutes=self.minutes.value(),
            pass_mark=self.pass_mark.value(),
            allowed_failures=self.allowed_failures.value(),
            hide_text=self.hide_text.isChecked(),
        )

    def add_chosen(self) -> None:
        self._add([self.listing.current] if self.listing.current else [])

    def add_listed(self) -> None:
        self._add(self.listing.scenarios[key] for key in self.listing.rows.keys)

    def add_generated(self) -> None:
        self._add(generated_calls(self._catalog, self.count.value(), self.seed.value()))

    def add_keyword(self) -> None:
        def take(keyword: str) -> None:
            self._add([generate(self._catalog, keyword, self.seed.value())])

        Picker(
            self,
            "Anruf zu einem Stichwort",
            "Kürzel oder Titel",
            partial(listing.keyword_picks, self._catalog),
            take,
        ).open()

    def delete_item(self) -> None:
        row = self.calls.currentIndex().row()
        if row >= 0:
            del self._calls[row]
            self._show()
            self.calls.selectRow(min(row, len(self._calls) - 1))

    def move_up(self) -> None:
        self._shift(-1)

    def move_down(self) -> None:
        self._shift(1)

    def _shift(self, by: int) -> None:
        row = self.calls.currentIndex().row()
        if row >= 0 and 0 <= row + by < len(self._calls):
            self._calls.insert(row + by, self._calls.pop(row))
            self._show()

    def save(self) -> None:
        drill = self.drill()
        shelf.save_drill(self.store, drill)
        self.host.pop()
        self._saved(drill.id)
        self.session.notify(f"„{drill.title}“ ist gespeichert.")

    def leave(self) -> None:
        if self.may_close():
            self.host.pop()

    def escape(self) -> None:
        self.leave()

    def may_close(self) -> bool:
        return self.drill() == self._original or widgets.confirm(
            self, "Die Übung ist nicht gespeichert.", "Verwerfen"
        )

    def _build(self) -> None:
        fields = form(
            (
                ("Titel", self.title),
                ("Art", self.mode),
                ("Zeit", self.minutes),
                ("Bestanden ab", self.pass_mark),
                ("Misslingen darf", self.allowed_failures),
            )
        )
        own, written, generated = Bar("Befehle zur Übung"), Bar("Szenarien aufnehmen"), Bar("Anrufe erzeugen")
        own.show_pills(
            [
                self.pill(Do.SAVE, "Speichern", primary=True),
                self.pill(Do.DELETE_ITEM, "Anruf entfernen"),
                self.pill(Do.MOVE_UP, "Früher"),
                self.pill(Do.MOVE_DOWN, "Später"),
                self.pill(Do.LEAVE, "Zurück"),
            ]
        )
        written.show_pills(
            [
                Pill("one", "Aufnehmen", self.add_chosen, keys="Enter"),
                self.pill(Do.ADD_LISTED, "Alle gezeigten aufnehmen"),
            ]
        )
        generated.show_pills(
            [
                self.pill(Do.ADD_GENERATED, "Quer durch den Katalog"),
                self.pill(Do.ADD_KEYWORD, "Zu einem Stichwort …"),
            ]
        )
        numbers = QHBoxLayout()
        numbers.addLayout(form((("Anzahl", self.count),)))
        numbers.addLayout(form((("Startzahl", self.seed),)))
        self.row.addWidget(
            pane(
                "Übung",
                fields,
                self.hide_text,
                self.own_streets,
                self.calls,
                own,
                keys=self._catalog.name[:40],
            ),
            2,
        )
        sources = (
            (pane("Geschriebene Szenarien", self.listing, written), 1),
            (pane("Erzeugte Anrufe", numbers, generated), 0),
        )
        self.row.addLayout(column(*sources), 3)

    def _add(self, scenarios: Iterable[Scenario]) -> None:
        known = {scenario.id for scenario in self._calls}
        new = [scenario for scenario in scenarios if scenario.id not in known][: MAX_CALLS - len(known)]
        self._calls += new
        self._show()
        self.calls.selectRow(len(self._calls) - 1)
        self.session.notify(f"Neu aufgenommen: {len(new)}. Anrufe in der Übung: {len(self._calls)}.")

    def _show(self) -> None:
        solutions = (first_solution(self._catalog, scenario) for scenario in self._calls)
        rows = [
            (str(place), solution.keyword if solution else NOT_DRILLED, scenario.title)
            for place, (scenario, solution) in enumerate(zip(self._calls, solutions, strict=True), 1)
        ]
        self.calls.set_rows(rows, [scenario.id for scenario in self._calls])
        for field in (self.minutes, self.pass_mark, self.allowed_failures):
            field.setEnabled(self.mode.currentData())
