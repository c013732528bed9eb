"""A storm night of 100 calls on a server with 2,000 vehicles: one real window and nine seats without one."""

import time
from collections.abc import Callable, Sequence
from contextlib import closing
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from core.exercise import control, events, replica
from core.exercise.log import Log
from core.exercise.replica import Replica
from core.exercise.seat import ExerciseSeat
from core.store.server import ServerStore
from scripts.bench import crowd
from scripts.bench.dispatch import Figure
from scripts.bench.exercise_seat import Trainee

_ANSWERED = 80


def measure(layouts: Sequence[str] = crowd.CORES, seconds: float = crowd.SECONDS) -> list[Figure]:
    return crowd.beside_one_incident("exercise", _exercise, layouts, seconds)


def _exercise(room: crowd.Room) -> list[Figure]:
    from ui.exercise.lobby import Lobby

    url = crowd.fill_centre(room.folder / "centre", room.cluster, 1)
    others = crowd.Others(room, partial(_sit_down, room.folder, url, _prepared(room.folder, url)))
    real = crowd.open_window(room.folder / "window", url)
    began = time.perf_counter()
    Lobby(real).join()
    joining = (f"joining after {_ANSWERED} calls", time.perf_counter() - began, "s")
    session = real.exercise.session
    arrivals = _Arrivals(session.seat, session._replica)
    session.shift_changed.connect(crowd.paint)
    session.shift_changed.connect(arrivals.look)
    control.run(session.seat)
    keys = crowd.type_location(real.exercise, room.seconds, others.start)
    real.exercise.close()
    real.session.close()
    real.hide()
    return [joining, *keys.figures(), crowd.painted_figure(arrivals.delays), *others.figures()]


def _prepared(folder: Path, url: str) -> str:
    """Paused, when all 100 calls have rung, and most have their incident with crews on the move."""
    clock = [datetime.now(UTC)]
    with ServerStore(url) as real, closing(Log(real)) as log:
        key = replica.create(log, real, "sturmnacht", "he", crowd.SEATS, clock[0], seed=1).key
        one = Trainee(real, folder, key, "Vorbereitung", lambda: clock[0])
    control.run(one.seat)
    rings = one.seat.shift.setup.rings
    for number in range(_ANSWERED):
        clock[0] = one.seat.shift.moment(rings[-1].at * (number + 1) / _ANSWERED + 300)
        _settled(one)
        control.take(one.seat)
        _settled(one)
        one.alarm(one.open_incident())
        one.hang_up()
    for _ in range(3):  # until the crews have caught up
        time.sleep(1)
        _settled(one)
    control.pause(one.seat)
    one.close()
    return key


def _settled(one: Trainee) -> None:
    one.seat.settle(60)
    one.look()


class _Arrivals:
    """From a key on another seat until this one has it. The exercise's clock is the same on all seats."""

    def __init__(self, seat: ExerciseSeat, copy: Replica) -> None:
        self._seat, self._coming, self._fetched = seat, list[datetime](), list[datetime]()
        self.delays: list[float] = []
        take, fetch = copy.take, seat.courier.fetch

        def taken(new: Sequence[events.Event]) -> None:
            take(new)
            self._coming += [step.at for by, step in new if by not in ("", seat.id)]

        def fetched(*arguments: Any) -> bool:
            news = fetch(*arguments)
            self._fetched, self._coming = [*self._fetched, *self._coming], []
            return news

        vars(copy)["take"], vars(seat.courier)["fetch"] = taken, fetched

    def look(self) -> None:
        """What came in since the seat last caught up is left for the next look."""
        if not self._seat.courier._deltas:
            times, self._fetched = self._fetched, []
            self.delays += [(self._seat.now() - at) / timedelta(milliseconds=1) for at in times]


def _sit_down(
    folder: Path, url: str, key: str, number: int, changed: Callable[[], object]
) -> crowd.Colleague:
    with ServerStore(url) as real:
        one = Trainee(real, folder, key, f"Platz {number}", lambda: datetime.now(UTC), changed)
    one.warm_up()
    arrivals = _Arrivals(one.seat, one.replica)

    def look() -> None:
        one.look()
        arrivals.look()

    return crowd.Colleague(look, partial(_act, one), arrivals.delays)


def _act(one: Trainee) -> None:
    if (call := one.call) is None:
        control.take(one.seat)
    elif not call.turns:
        one.say("Wo genau ist das?")
    elif not call.refs:
        one.open_incident()
    elif not one.incident(call.refs[0]).units:
        one.alarm(call.refs[0])
    else:
        one.hang_up()


if __name__ == "__main__":
    crowd.command(measure)()
