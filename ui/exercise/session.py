"""The session of an exercise's window. Its stores are its own, so no workspace can reach a real one."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.exercise import control
from core.exercise.replica import Replica
from core.exercise.sandbox import Showcase
from core.exercise.seat import ExerciseSeat
from core.exercise.shift import Shift
from core.seats.context import Kind
from core.store import Author, StoreError
from core.training.scenarios.model import Scenario
from ui.shell.session import Session


class ExerciseSession(Session):
    mark = "ÜBUNG"
    shift_changed = Signal()

    def __init__(self, replica: Replica, author: Author, wall: Callable[[], datetime]) -> None:
        self._replica = replica
        super().__init__(replica.folder, lambda: replica.shift.now(wall()), server="")
        self._poll.stop()  # Catalogs and places stay as they are, and the seat tells of all else.
        self.author = author
        # The list of exercises and the window fill these in.
        self.scenarios: Callable[[], Mapping[str, Scenario]]  # those that can be injected
        self.admits: Callable[[QWidget], bool]  # whether a trainer sits here; it may ask for the PIN
        self.select_catalog(replica.shift.setup.catalog)
        self._seat = self._own = ExerciseSeat(replica, self.outbox, author, wall, self._wake)

    @property
    def seat(self) -> ExerciseSeat:
        return self._own

    @property
    def shift(self) -> Shift:
        return self._own.shift

    def do(self, kind: Kind, ref: int | None, **arguments: Any) -> str:
        """After the end it only says so: a workspace that saves its fields must still be able to close."""
        if self.shift.ended:
            self.notify(f"{control.OVER} Es wird nichts mehr eingetragen.")
            return control.OVER
        return super().do(kind, ref, **arguments)

    def catch_up(self) -> None:
        """Most events are words of a call, for which Einsätze need not be drawn again."""
        if self.closed:
            return
        for refusal in self._own.catch_up():
            self.notify(refusal)
        self.report_problem(self._disk_problem())
        if self._own.view_changed:
            self.seat_changed.emit()
        self.shift_changed.emit()

    def link_trouble(self) -> str:
        if cause := self._own.cut_off():
            return f"Die Übung ist unterbrochen. {cause} Wartende Schritte: {len(self.outbox.waiting())}."
        return str(self.problem or "")

    def _open_mirror(self, given: str | None) -> None:
        self.store = Showcase.at(self._replica.store.folder)

    def _disk_problem(self) -> StoreError | None:
        return self._outbox.problem if self._outbox and self._outbox.unsaved() else None
