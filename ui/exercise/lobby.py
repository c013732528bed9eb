"""The list of exercises: starting one, taking part, looking back and deleting."""

from collections.abc import Callable
from contextlib import closing
from random import Random
from typing import TypeVar

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QVBoxLayout

from core.errors import UserError
from core.exercise import control, events, replica
from core.exercise.log import Listed, Log
from core.exercise.replica import Replica
from core.exercise.setup import MAX_SEATS, known_scenarios, scripts
from core.incidents.times import clock
from core.store import Store, StoreError
from core.training.drills.shelf import own_scenarios
from ui.exercise.session import ExerciseSession
from ui.exercise.window import ExerciseWindow
from ui.shell import widgets
from ui.shell.pin import gate_of
from ui.shell.table import RowsView
from ui.shell.tasks import run_to_the_end
from ui.shell.window import MainWindow
from ui.training import fields

Result = TypeVar("Result")
_STATES = {"": "wartet auf den Start", events.RUN: "läuft", events.PAUSE: "angehalten", events.END: "beendet"}
_FOR = ("den Raum", "eine Person")
_ABOUT = (
    "Eine Schichtübung läuft in einem eigenen Fenster, auf einer Kopie von Fuhrpark, Orten und Plänen. "
    "Echte Einsätze und Status berührt sie nicht."
)


def show_exercises(window: MainWindow) -> None:
    if window.exercise:
        window.exercise.bring_up()
    else:
        lobby = next(filter(Lobby.isVisible, window.findChildren(Lobby)), None) or Lobby(window)
        lobby.show()
        lobby.raise_()
        lobby.activateWindow()


class Lobby(QDialog):
    """Who practises alone uses this seat's own store, and so needs no server."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._session, self._gate = window, window.session, gate_of(window.session)
        self.random = Random()
        self.setWindowTitle("Schichtübung")
        self.finished.connect(self.deleteLater)
        self.script = fields.choice((key, script["title"]) for key, script in scripts().items())
        self.seats = fields.number(1, MAX_SEATS, 3)
        self.about, self.fault = widgets.label(wrap=True), widgets.label(wrap=True, bold=True)
        self.rows = RowsView("Übungen", ("Übung", "Angelegt", "Für", "Stand"))
        self._lay_out()
        self.script.currentIndexChanged.connect(self._describe)
        self.rows.activated.connect(self.join)
        self._describe()
        self.refresh()
        (self.rows if self.rows.keys else self.script).setFocus()

    def refresh(self) -> None:
        session, found = self._session, []
        try:
            found += [
                one for one in self._with(session.local, Log.exercises) if one.alone == session.seat_key
            ]
            found += [one for one in self._with(session.store, Log.exercises) if not one.alone]
            kept = [*found, *self._with(session.local, Log.exercises)]
            replica.sweep(session.local.folder, {one.key for one in kept})
            self.fault.clear()
        except StoreError as error:
            self.fault.setText(f"⚠ {error}")
        found.sort(key=lambda one: (one.state != events.END, one.made_at), reverse=True)
        cells = [
            (
                one.title,
                clock(one.made_at, "%d.%m.%Y %H:%M"),
                _FOR[bool(one.alone)],
                _STATES[one.state],
            )
            for one in found
        ]
        self.rows.set_rows(cells, found)
        self.rows.select(self.rows.current_key() or next(iter(found), None))

    def practise_alone(self) -> None:
        self._start(self._session.seat_key)

    def lead_new(self) -> None:
        if self._gate.admits(self):
            self._start("")

    def join(self) -> None:
        chosen = self._chosen()
        self._enter(chosen.key, bool(chosen.alone), leads=False)

    def lead(self) -> None:
        chosen = self._chosen()
        if self._gate.admits(self):
            self._enter(chosen.key, bool(chosen.alone), leads=True)

    def delete(self) -> None:
        chosen = self._chosen()
        question = f"„{chosen.title}“ mit allen Gesprächen und Bewertungen löschen?"
        question += " Die Übung ist noch nicht beendet." * (chosen.state != events.END)
        if (chosen.alone or self._gate.admits(self)) and widgets.confirm(self, question, "&Löschen"):
            self._with(self._home(bool(chosen.alone)), lambda log: log.delete(chosen.key))
            self.refresh()

    def _lay_out(self) -> None:
        starting, opening = QHBoxLayout(), QHBoxLayout()
        for row, text, act in (
            (starting, "Allein &üben", self.practise_alone),
            (starting, "Für den &Raum anlegen", self.lead_new),
            (opening, "&Teilnehmen", self.join),
            (opening, "&Leiten, nachbesprechen", self.lead),
            (opening, "L&öschen …", self.delete),
            (opening, "&Neu laden", self.refresh),
        ):
            row.addWidget(widgets.button(text, act))
        buttons = widgets.button_box(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        buttons.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        starting.addStretch()
        opening.addWidget(buttons, 1)
        column = QVBoxLayout(self)
        column.addWidget(widgets.label(_ABOUT, wrap=True))
        column.addWidget(widgets.label("Neue Übung", size=1.2, bold=True))
        column.addLayout(fields.form((("Lage", self.script), ("Plätze im Raum", self.seats))))
        column.addWidget(self.about)
        column.addLayout(starting)
        column.addWidget(widgets.label("Angelegte Übungen", size=1.2, bold=True))
        column.addWidget(self.rows, 1)
        column.addWidget(self.fault)
        column.addLayout(opening)
        widgets.size_to(self, 780, 560)

    def _describe(self) -> None:
        script = scripts()[self.script.currentData()]
        self.about.setText(f"{script['about']} Etwa {script['minutes']} Minuten.")

    def _chosen(self) -> Listed:
        if (chosen := self.rows.current_key()) is None:
            raise UserError("Es ist noch keine Übung angelegt.")
        assert isinstance(chosen, Listed)
        return chosen

    def _home(self, alone: bool) -> Store:
        return self._session.local if alone else self._session.store

    def _with(self, home: Store, work: Callable[[Log], Result]) -> Result:
        def run() -> Result:
            with closing(Log(home)) as log:
                return work(log)

        return run_to_the_end(self, "Einen Moment …", run)

    def _start(self, alone: str) -> None:
        session, script, seats = self._session, self.script.currentData(), 1 if alone else self.seats.value()
        given = (script, session.catalog.id, seats, session.now(), self.random.getrandbits(32), alone)

        def create(log: Log) -> str:
            with session.store.again() as real:
                return replica.create(log, real, *given).key

        self._enter(self._with(self._home(bool(alone)), create), bool(alone), leads=not alone)

    def _enter(self, key: str, alone: bool, leads: bool) -> None:
        session = self._session

        def copy(log: Log) -> Replica:
            with session.store.again() as real:
                return Replica(log, real, session.local.folder, key, session.seat_key)

        own = ExerciseSession(self._with(self._home(alone), copy), session.author, session.now)
        own.scenarios = lambda: known_scenarios() | {one.id: one for one in own_scenarios(session.local)}
        if alone and not (own.shift.begun or own.shift.ended):
            control.run(own.seat)
        if not leads:  # Whoever sits here now is a trainee.
            self._gate.lock()
        self.accept()
        self._window.exercise = ExerciseWindow(own, self._window, leads)
        self._window.exercise.bring_up()
