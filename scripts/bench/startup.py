"""Time and peak memory of `--exit-when-ready`, against an empty window started in turn with it."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parents[2]
_EMPTY = Path(__file__).with_name("empty_window.py")
_RUNS = 15


def measure() -> list[tuple[str, float, str]]:
    rows = _compare("source", [sys.executable, str(_EMPTY)], [sys.executable, str(ROOT / "main.py")])
    bundled = ROOT / "dist" / "Meldebild" / "meldebild"
    if not bundled.exists():
        print("  No bundle: run scripts/bundle first to measure it too.")
        return rows
    with tempfile.TemporaryDirectory() as folder:
        build = [sys.executable, "-m", "PyInstaller", "--log-level", "ERROR", str(_EMPTY)]
        subprocess.run(build, cwd=folder, check=True)
        return rows + _compare("bundle", [f"{folder}/dist/empty_window/empty_window"], [str(bundled)])


def _compare(form: str, empty: list[str], program: list[str]) -> list[tuple[str, float, str]]:
    runs = [(_run(empty), _run([*program, "--exit-when-ready"])) for _ in range(_RUNS + 1)][1:]
    rows = []
    for column, (name, unit) in enumerate((("start-up", "ms"), ("peak memory", "MB"))):
        baseline, ours = (median(pair[side][column] for pair in runs) for side in (0, 1))
        rows += [
            (f"{form}: {name}, empty window", baseline, unit),
            (f"{form}: {name}, Meldebild", ours, unit),
            (f"{form}: {name}, ratio", ours / baseline, "x"),
        ]
    return rows


def _run(command: list[str]) -> tuple[float, float]:
    # Compiled modules are cached, as they are after any first start.
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    started = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(command[0], command, environment), 0)
    if status:
        raise RuntimeError(f"{command} failed")
    return (time.perf_counter() - started) * 1000, usage.ru_maxrss * 1024 / 1e6
