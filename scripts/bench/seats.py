"""Ten seats on a server with 500 open incidents and 2,000 vehicles: one real window and nine without one."""

import random
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog
from core.incidents.intake import incident_from
from core.seats.picture import Picture
from core.store import Author, Store
from scripts.bench import crowd
from scripts.bench.dispatch import Figure
from scripts.kill_test import headless_seat, take_step

_OPEN = 500


def measure(layouts: Sequence[str] = crowd.CORES, seconds: float = crowd.SECONDS) -> list[Figure]:
    return crowd.beside_one_incident("storm", _storm, layouts, seconds)


def _storm(room: crowd.Room) -> list[Figure]:
    url = crowd.fill_centre(room.folder / "many", room.cluster, _OPEN)
    others = crowd.Others(room, partial(_sit_down, room.folder, url))
    window = crowd.open_window(room.folder / "storm", url)
    desk, arrivals = window.show_workspace("dispatch").desk, _Arrivals(window.session.seat.view, "")
    desk.changed.connect(crowd.paint)
    desk.changed.connect(arrivals.look)
    keys = crowd.type_location(window, room.seconds, others.start)
    window.session.close()
    window.hide()
    return [*keys.figures(), crowd.painted_figure(arrivals.delays), *others.figures()]


class _Arrivals:
    """A step's initials carry the time of its key press."""

    def __init__(self, view: Store, own: str) -> None:
        self._view, self._own = view, own
        self._seen: set[str] = set()
        self.delays: list[float] = []

    def look(self) -> None:
        sql = "SELECT seat, initials FROM journal ORDER BY id DESC LIMIT 100"
        for seat, pressed in self._view.query(sql):
            if pressed and seat != self._own and pressed not in self._seen:
                self._seen.add(pressed)
                self.delays.append((time.time() - float(pressed)) * 1000)


def _sit_down(folder: Path, url: str, number: int, changed: Callable[[], object]) -> crowd.Colleague:
    name, chance = f"Platz {number}", random.Random(number)
    seat = headless_seat(folder / name, url, name, changed=changed)
    picture, arrivals = Picture(seat.view), _Arrivals(seat.view, name)

    def look() -> None:
        seat.catch_up()
        picture.update()
        arrivals.look()

    def act() -> None:
        seat.author = Author(name, str(time.time()))
        take_step(seat, picture, chance, 2 * _OPEN)

    seat.settle(60)
    look()
    # As in a window that has taken a call: reader and catalog are loaded.
    incident_from(assess(builtin_catalog("he"), Call(chosen="F 1")), picture.fleet, seat.now())
    return crowd.Colleague(look, act, arrivals.delays)


if __name__ == "__main__":
    crowd.command(measure)()
