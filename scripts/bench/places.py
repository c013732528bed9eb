"""Finding places in an invented district of 200,000 addresses, and in a tenth of it."""

import gc
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from functools import partial
from itertools import pairwise
from pathlib import Path
from random import Random
from statistics import median

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from core.places import storage
from core.places.gazetteer import Gazetteer
from core.places.map_records import Address, Junction, MapPlaces, Settlement, Way
from core.places.model import Site
from core.places.packing import pack_map
from core.places.search import complete, find_in_report, nearest
from core.places.spelling import name_key, word_key
from core.reading.names import TOWNS
from core.store import Store
from scripts.bench.figures import p95
from scripts.typed_addresses import typed
from ui.places.field import LocationField
from ui.places.source import places_of
from ui.shell.session import Session

Rows = Iterator[tuple[str, float, str]]
_HOUSES, _STREETS = 20, 50  # of a street, and of a village
_USUAL = (
    "Hauptstraße",
    "Schulstraße",
    "Bahnhofstraße",
    "Gartenstraße",
    "Dorfstraße",
    "Bergstraße",
    "Birkenweg",
    "Am Sportplatz",
)
_FORMS = ("{}er Straße", "{}straße", "{}weg", "Am {}", "{}gasse", "Karl-{}-Straße", "{}er Weg")
_REPORT = (
    "Hallo, bei uns im Haus riecht es nach Rauch, die Nachbarin ist noch oben im 2. OG und macht nicht auf. "
)


def measure() -> list[tuple[str, float, str]]:
    application = QApplication([])
    rows = [
        (f"{count:,} addresses: {name}", value, unit)
        for count in (20_000, 200_000)
        for name, value, unit in _district(count)
    ]
    application.shutdown()
    return rows


def invented(count: int) -> MapPlaces:
    """Villages of 50 streets on a grid, five to a town. Eight names are in every village."""
    random = Random(1)
    names = [name.title() for name in (TOWNS / "osm.txt").read_text("utf-8").splitlines() if name.isalpha()]
    villages = random.sample(names, count // _HOUSES // _STREETS)
    settlements, ways, addresses, junctions, sites = [], [], [], [], []
    for at, village in enumerate(villages):
        south, west, town = 50 + at // 15 * 0.03, 9 + at % 15 * 0.045, villages[at - at % 5]
        settlements.append(Settlement(village, "village", south + 0.005, west + 0.003))
        own = [random.choice(_FORMS).format(name) for name in random.sample(names, _STREETS - len(_USUAL))]
        streets = [(name, south + row * 0.0002) for row, name in enumerate((*_USUAL, *own))]
        for name, lat in streets:
            ways.append(Way(name, "", [(lat, west), (lat, west + 0.006)]))
            addresses += [
                Address(name, str(number), lat, west + number * 0.0003, town, "", str(60000 + at // 5))
                for number in range(1, _HOUSES + 1)
            ]
        junctions += [Junction(one[0], other[0], one[1], west) for one, other in pairwise(streets)]
        for kind, (name, lat) in zip(
            ("Schule", "Kindergarten", "Kirche", "Hotel", "Gaststätte"), streets[::-1], strict=False
        ):
            sites.append(
                Site(f"{kind} {random.choice(names)}", kind, name, "1", lat=lat, lon=west, proposed=True)
            )
    return MapPlaces(settlements, ways, addresses, junctions, sites=sites)


def _district(count: int) -> Rows:
    places, random = invented(count), Random(2)
    drawn = random.choices(places.addresses, k=100)
    started = time.process_time()
    packed = pack_map(places)
    yield "packing", time.process_time() - started, "s"
    yield "stored", len(packed.body) / 1e6, "MB"
    del places
    gc.collect()
    with tempfile.TemporaryDirectory() as folder:
        with Store.open(Path(folder), datetime.now(UTC)) as store:
            storage.replace_map(store, packed)
            tracemalloc.start()
            kept = Gazetteer(storage.load_atlas(store)).index
            yield "memory", tracemalloc.get_traced_memory()[0] / 1e6, "MB"
            tracemalloc.stop()
            del kept
        session = Session(Path(folder))
        yield from _loading(session)
        texts = [typed(random, one.street, one.number, one.town, one.postcode) for one in drawn]
        yield from _typing(session, [text for text, habit in texts if habit != "in a report"])
        if found := places_of(session).gazetteer:
            reports = [_REPORT * 3 + text for text, _ in texts]
            yield from _timed(
                "a report of 350 characters", [partial(find_in_report, found, text) for text in reports]
            )
            yield from _timed("a point", [partial(nearest, found, one.lat, one.lon) for one in drawn])
        session.close()


def _loading(session: Session) -> Rows:
    """The longest time in which the window's thread does not get to run, in CPU time."""
    for cached in (name_key, word_key):  # Packing has filled them.
        cached.cache_clear()
    gc.freeze()  # as the window does once it stands
    loop, ticks = QEventLoop(), [time.process_time()]
    timer = QTimer(interval=1)
    timer.timeout.connect(lambda: ticks.append(time.process_time()))
    timer.start()
    started = time.process_time()
    places_of(session).changed.connect(loop.quit)
    loop.exec()
    yield "loading, in a thread", time.process_time() - started, "s"
    yield "longest stall meanwhile", 1000 * max(after - before for before, after in pairwise(ticks)), "ms"


def _typing(session: Session, texts: list[str]) -> Rows:
    places = places_of(session).gazetteer
    assert places
    half, window, field = len(texts) // 2, QWidget(), LocationField(session)
    begun = [text[:end] for text in texts[:half] for end in range(1, len(text) + 1)]
    yield from _timed("completion", [partial(complete, places, text) for text in begun])
    column = QVBoxLayout(window)
    column.addWidget(field)
    column.addStretch()
    window.resize(900, 500)
    window.show()
    QTest.qWaitForWindowExposed(window)

    def press(text: str) -> None:
        field.line.setText(text[:-1])
        field.line.insert(text[-1])
        QApplication.processEvents()

    begun = [text[:end] for text in texts[half:] for end in range(1, len(text) + 1)]
    yield from _timed("a key in the field, painted", [partial(press, text) for text in begun])
    window.close()


def _timed(name: str, steps: list[Callable[[], object]]) -> Rows:
    times = []
    for step in steps:
        started = time.thread_time()
        step()
        times.append(1000 * (time.thread_time() - started))
    yield f"{name}, median", median(times), "ms"
    yield f"{name}, 95th percentile", p95(times), "ms"
