"""What the benchmarks of ten seats share: a centre on a server, nine seats without a window, and a typist."""

import gc
import os
import random
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from threading import Event
from typing import Any

import click

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog
from core.errors import UserError
from core.fleet.proposal import Pick
from core.fleet.storage import load_fleet
from core.incidents import actions, units
from core.incidents.intake import incident_from
from core.store import Store, location
from core.store.transfer import copy_shared
from scripts.bench.dispatch import Figure, add_large_fleet
from scripts.bench.figures import p95
from scripts.cluster import Cluster
from scripts.kill_test import PROCESSES

SEATS, SECONDS = 10, 30
# "shared": all run on all cores. "own": the window has one core, and the server and nine seats the others.
CORES = ("shared", "own")
_KEY_MS = (100, 200)  # between two keys
_PAUSE_SECONDS = 5.0  # between two steps of one seat, on average
_CALM_MS = 3000  # The table reads its reports, and the watch starts.


@dataclass(frozen=True)
class Room:
    folder: Path
    cluster: Cluster
    seconds: float
    others_cores: set[int]


@contextmanager
def room(cores: str, seconds: float) -> Iterator[Room]:
    """Threads and processes inherit their cores from the thread that starts them."""
    every = os.sched_getaffinity(0)
    own, others = ({min(every)}, every - {min(every)}) if cores == "own" else (every, every)
    os.sched_setaffinity(0, others)
    try:
        with TemporaryDirectory() as scratch, Cluster() as cluster:
            os.sched_setaffinity(0, own)
            yield Room(Path(scratch), cluster, seconds, others)
    finally:
        os.sched_setaffinity(0, every)


def command(measure: Callable[[Sequence[str], float], list[Figure]]) -> click.Command:
    """For a short run. It needs a display."""

    @click.command()
    @click.option("--cores", type=click.Choice(CORES), multiple=True, default=CORES)
    @click.option("--seconds", default=float(SECONDS))
    def main(cores: Sequence[str], seconds: float) -> None:
        for name, value, unit in measure(cores, seconds):
            click.echo(f"{name:<80}{value:>9.2f} {unit}")

    return main


def fill_centre(folder: Path, cluster: Cluster, incidents: int) -> str:
    now, url, catalog = datetime.now(UTC), cluster.new_database(), builtin_catalog("he")
    with Store.open(folder, now) as store, location.shared_store(store, url) as server:
        with store.transaction():
            add_large_fleet(store)
            fleet = load_fleet(store)
            free = [one for one in fleet.vehicles if one.available]
            draft = incident_from(assess(catalog, Call(chosen="H 1")), fleet, now)
            for place in range(incidents):
                number = actions.open_incident(store, replace(draft, location=f"Weg {place * 7}"), now)
                if place % 2:
                    units.alarm(store, number, [Pick(free.pop(), "von Hand")], (), now)
        copy_shared(store, server)
    cluster.execute("ANALYZE", url.rpartition("/")[2])
    return url


@dataclass(frozen=True)
class Colleague:
    """A seat without a window."""

    look: Callable[[], object]
    act: Callable[[], object]
    delays: list[float]  # which `look` fills


class Others:
    """`sit_down(number, changed)` makes a Colleague in a process of its own."""

    def __init__(self, place: Room, sit_down: Callable[[int, Callable[[], object]], Colleague]) -> None:
        self._seconds, self._pipes = place.seconds, list[Any]()
        for number in range(SEATS - 1):
            near, far = PROCESSES.Pipe()
            given = (sit_down, number, place.others_cores, place.seconds, far)
            PROCESSES.Process(target=_work, args=given, daemon=True).start()
            self._pipes.append(near)
        for pipe in self._pipes:
            pipe.recv()

    def start(self) -> None:
        for pipe in self._pipes:
            pipe.send("go")

    def figures(self) -> list[Figure]:
        some, worked = zip(*(pipe.recv() for pipe in self._pipes), strict=True)
        delays = [delay for of_one in some for delay in of_one]
        return [
            (f"change on another seat, 95th percentile of {len(delays)}", p95(delays), "ms"),
            ("share of a core, each other seat", 100 * median(worked) / self._seconds, "%"),
        ]


def _work(
    sit_down: Callable[..., Colleague], number: int, cores: set[int], seconds: float, pipe: Any
) -> None:
    os.sched_setaffinity(0, cores)
    woken, chance = Event(), random.Random(number)
    one = sit_down(number, woken.set)
    gc.freeze()
    pipe.send("ready")
    pipe.recv()
    one.look()
    one.delays.clear()
    worked, end = time.process_time(), time.time() + seconds
    due = time.time() + chance.uniform(0, _PAUSE_SECONDS)
    while time.time() < end:
        woken.wait(max(min(due, end) - time.time(), 0))
        woken.clear()
        one.look()
        if time.time() >= due:
            due += chance.uniform(0, 2 * _PAUSE_SECONDS)
            with suppress(UserError):  # Another seat was quicker.
                one.act()
    pipe.send((one.delays, time.process_time() - worked))


@dataclass
class Keys:
    """In milliseconds until each is painted."""

    delivered: list[float] = field(default_factory=list)
    pressed: list[float] = field(default_factory=list)  # with its wait for the window to finish other work
    working: list[float] = field(default_factory=list)  # processor time
    share: float = 0  # of a core, for all that the window did

    def figures(self) -> list[Figure]:
        return [
            ("key from its delivery, median", median(self.delivered), "ms"),
            (f"key from its delivery, 95th percentile of {len(self.delivered)}", p95(self.delivered), "ms"),
            ("key from its press, 95th percentile", p95(self.pressed), "ms"),
            ("key, processor time, 95th percentile", p95(self.working), "ms"),
            ("share of a core, window", 100 * self.share, "%"),
        ]


def painted_figure(delays: list[float]) -> Figure:
    return f"change painted in the window, 95th percentile of {len(delays)}", p95(delays), "ms"


def paint() -> None:
    from PySide6.QtCore import QCoreApplication, QEvent

    QCoreApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)


def open_window(folder: Path, url: str) -> Any:
    from PySide6.QtWidgets import QApplication

    from ui.shell.session import Session
    from ui.shell.window import MainWindow

    if QApplication.instance() is None:
        QApplication([])
    window = MainWindow(Session(folder, server=url))
    window.safekeeping.stop()
    window.resize(1366, 768)
    window.show()
    gc.freeze()  # as ui.app does
    return window


def type_location(window: Any, seconds: float, begin: Callable[[], object] = lambda: None) -> Keys:
    """Into Einsatzort of the incident on screen. `begin` is called once the window has calmed down."""
    from PySide6.QtCore import QCoreApplication, QEvent, QEventLoop, Qt, QTimer
    from PySide6.QtGui import QKeyEvent

    line = window.show_workspace("dispatch").pane.form.lines["location"]
    line.setFocus()
    keys, chance, loop = Keys(), random.Random(0), QEventLoop()
    typist, due = QTimer(singleShot=True, timerType=Qt.TimerType.PreciseTimer), 0.0

    def plan_next() -> None:
        nonlocal due
        typist.start(pause := chance.randint(*_KEY_MS))
        due = time.perf_counter() + pause / 1000

    def press() -> None:
        if len(line.text()) > 30:
            line.selectAll()
        start, worked, letter = time.perf_counter(), time.thread_time(), chance.choice("aeinrst")
        QCoreApplication.sendEvent(line, QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier(0), letter))
        paint()
        keys.delivered.append((time.perf_counter() - start) * 1000)
        keys.pressed.append((time.perf_counter() - min(due, start)) * 1000)
        keys.working.append((time.thread_time() - worked) * 1000)
        plan_next()

    QTimer.singleShot(_CALM_MS, loop.quit)
    loop.exec()
    begin()
    spent = time.process_time()
    typist.timeout.connect(press)
    plan_next()
    QTimer.singleShot(round(seconds * 1000), loop.quit)
    loop.exec()
    typist.stop()
    keys.share = (time.process_time() - spent) / seconds
    return keys


def one_incident(place: Room) -> list[Figure]:
    """The baseline: the same fleet and server, and no other seat."""
    window = open_window(place.folder / "calm", fill_centre(place.folder / "one", place.cluster, 1))
    keys = type_location(window, place.seconds)
    window.session.close()
    window.hide()
    return keys.figures()


def beside_one_incident(
    name: str, load: Callable[[Room], list[Figure]], layouts: Sequence[str], seconds: float
) -> list[Figure]:
    figures = []
    for cores in layouts:
        with room(cores, seconds) as here:
            figures += _named(f"Cores {cores}, one incident", one_incident(here))
            figures += _named(f"Cores {cores}, {name}", load(here))
    return figures


def _named(name: str, figures: list[Figure]) -> list[Figure]:
    return [(f"{name}: {what}", value, unit) for what, value, unit in figures]
