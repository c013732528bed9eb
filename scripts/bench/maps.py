"""Import, panning, driving times and start-up on generated maps of 20,000 and 200,000 addresses."""

import json
import math
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import UTC, datetime
from pathlib import Path
from statistics import mean, median
from time import process_time

from PySide6.QtWidgets import QApplication

from core.fleet.model import Vehicle
from core.fleet.storage import save_vehicle
from core.maps.driving import Turnout, turnout
from core.maps.geometry import project, unproject
from core.store import Store
from scripts.bench.figures import p95
from scripts.bench.generated_map import ORIGIN, write_map
from scripts.bench.startup import ROOT
from ui.maps.canvas import MapCanvas
from ui.maps.district import District, StationSign
from ui.maps.overlay import IncidentMarker, Overlay
from ui.shell.theme import DEFAULT_TEXT_SIZE, apply_theme

_SIZES = (20_000, 200_000)
_FRAMES, _PIXELS_A_FRAME = 150, 20  # 600 pixels a second
_STARTS = 7
Figure = tuple[str, float, str]


def measure() -> list[Figure]:
    """All times are processor time. Children come first, since they inherit this process's peak memory."""
    with tempfile.TemporaryDirectory() as scratch:
        folders = {size: Path(scratch) / str(size) for size in _SIZES}
        figures = {size: list(_import(folder, size)) for size, folder in folders.items()}
        starts = list(_start(folders[_SIZES[-1]], Path(scratch) / "empty"))
        _application = QApplication([])
        apply_theme(False, DEFAULT_TEXT_SIZE)
        for size, folder in folders.items():
            figures[size] += _in_use(folder)
    named = [(f"{size:,}: {name}", value, unit) for size in _SIZES for name, value, unit in figures[size]]
    return [*named, *starts]


def _run(folder: Path, *arguments: str) -> tuple[float, float, bytes]:
    """Seconds, peak MB and the output."""
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    command = [sys.executable, str(ROOT / "main.py"), "--data-dir", str(folder), *arguments]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as child:
        output = child.stdout.read() if child.stdout else b""
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, output


def _import(folder: Path, size: int) -> Iterator[Figure]:
    path = folder.with_suffix(".osm.pbf")
    with ProcessPoolExecutor(1) as pool:
        towns = pool.submit(write_map, path, size).result()
    seconds, peak, output = _run(folder, "import-map", str(path), "--json")
    with Store.open(folder, datetime.now(UTC)) as store, store.transaction():
        for town in towns:
            save_vehicle(store, Vehicle(f"Florian {town} 42", "LF 10", town))
    yield "addresses", json.loads(output)["addresses"], ""
    yield "file", path.stat().st_size / 1e6, "MB"
    yield "import", seconds, "s"
    yield "import, peak memory", peak, "MB"
    yield "store", store.path.stat().st_size / 1e6, "MB"


def _start(with_map: Path, without: Path) -> Iterator[Figure]:
    with Store.open(without, datetime.now(UTC)) as store:
        save_vehicle(store, Vehicle("Florian 42", "LF 10", "Mitte"))
    runs = [[_run(folder, "--exit-when-ready")[0] for folder in (without, with_map)] for _ in range(_STARTS)]
    for column, name in enumerate(("without a map", "with the large map")):
        yield f"start-up, {name}", median(run[column] for run in runs) * 1000, "ms"


def _in_use(folder: Path) -> Iterator[Figure]:
    started = process_time()
    with Store.open(folder, datetime.now(UTC)) as store:
        known = turnout(store)
    assert known
    yield "loading map, roads and stations", (process_time() - started) * 1000, "ms"
    chance, times = random.Random(1), []
    for spot in chance.choices(list(known.spots.values()), k=20):
        started = process_time()
        known.estimate(*unproject(spot + complex(chance.uniform(-400, 400), chance.uniform(-400, 400))))
        times.append((process_time() - started) * 1000)
    yield f"driving times from {len(known.spots)} stations, median", median(times), "ms"
    for scale in (1.0, 4.0, 16.0):
        name = f"{scale * 0.64:.1f} m a pixel"
        first, *whole = _frames(known, scale, deferring=False)
        yield f"{name}, first picture", first, "ms"
        yield f"{name}, panning with no tile put off", 1000 / mean(whole), "frames/s"
        usual = _frames(known, scale, deferring=True)[1:]
        yield f"{name}, panning as usual, frame at the 95th percentile", p95(usual), "ms"


def _frames(known: Turnout, scale: float, deferring: bool) -> list[float]:
    """Milliseconds for the first picture, then for each frame across the city. No tile is painted ahead."""
    canvas, chance = MapCanvas(), random.Random(1)
    canvas.resize(1366, 768)
    canvas.set_map(known.map)
    canvas.set_district(District((), [StationSign(name, spot, True) for name, spot in known.spots.items()]))
    centre = project(*ORIGIN)
    spots = [centre + complex(chance.gauss(0, 5000), chance.gauss(0, 5000)) for _ in range(100)]
    canvas.set_overlay(
        Overlay([IncidentMarker(n, at, n % 3 + 1, f"{n} · H 1") for n, at in enumerate(spots)])
    )
    step = (0.8 + 0.6j) * _PIXELS_A_FRAME * scale
    canvas.look_at(centre - step * _FRAMES / 2, scale)
    if not deferring:
        canvas.patience = math.inf
    started = process_time()
    canvas.show()
    while not canvas.complete:
        QApplication.processEvents()
    times = [(process_time() - started) * 1000]
    for _ in range(_FRAMES):
        started = process_time()
        canvas.look_at(canvas.centre + step)
        canvas.repaint()
        times.append((process_time() - started) * 1000)
    canvas.close()
    return times
