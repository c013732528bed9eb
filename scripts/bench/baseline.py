"""A key press now, against one in the release of format 1. It needs the git history."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from scripts.bench.figures import p95
from scripts.bench.startup import ROOT
from scripts.evaluate import REPORTS, rows_of

BASELINE = "68d3eb3"
_ROUNDS = 3
_CATALOGS = ("sh", "by", "enz", "he", "rlp")
_LONGEST, _TYPED_AT_THE_END = 2000, 150
Task = tuple[str, str, str]  # as typist.py takes it


@contextmanager
def baseline_checkout() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as old:
        archive = subprocess.run(["git", "archive", BASELINE], cwd=ROOT, check=True, capture_output=True)
        subprocess.run(["tar", "-x", "-C", old], input=archive.stdout, check=True)
        yield Path(old)


def measure() -> list[tuple[str, float, str]]:
    cases = _cases()
    with baseline_checkout() as old:
        runs = [_round(old, cases) for _ in range(_ROUNDS)]
    rows = []
    for name in cases:
        # The same key is pressed in each round; its quickest time is the one that nothing disturbed.
        before, now = ([*map(min, *(run[name][side] for run in runs))] for side in (0, 1))
        for figure, of in (("median", median), ("95th percentile", p95)):
            rows += [
                (f"{name}, {figure}: {BASELINE}", of(before), "ms"),
                (f"{name}, {figure}: now", of(now), "ms"),
                (f"{name}, {figure}: ratio", of(now) / of(before), "x"),
            ]
    return rows


def _cases() -> dict[str, list[Task]]:
    usual = [row["text"] for row in rows_of(REPORTS / "tuning.tsv")][::100]
    hard = [row["text"] for row in rows_of(REPORTS / "tuning-hard.tsv")][:40]
    long = [" ".join(hard[start : start + 10])[:_LONGEST] for start in range(0, len(hard), 10)]
    return {
        "usual reports": [
            (_CATALOGS[at * len(_CATALOGS) // len(usual)], "", text) for at, text in enumerate(usual)
        ],
        "at the end of 2,000 characters": [
            (_CATALOGS[-1], text[:-_TYPED_AT_THE_END], text[-_TYPED_AT_THE_END:]) for text in long
        ],
    }


def _round(old: Path, cases: dict[str, list[Task]]) -> dict[str, tuple[list[float], list[float]]]:
    """The two take turns with each report, since a machine's speed drifts within seconds."""
    times: dict[str, tuple[list[float], list[float]]] = {name: ([], []) for name in cases}
    with _typist(old) as before, _typist(ROOT) as now:
        for name, tasks in cases.items():
            for task in tasks:
                for taken, typed in zip(times[name], (before, now), strict=True):
                    taken += typed(task)
    return times


@contextmanager
def _typist(checkout: Path) -> Iterator[Callable[[Task], list[float]]]:
    """On a screen of its own, where no other window covers it."""
    command = ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24", sys.executable, "-P"]
    with (
        tempfile.TemporaryDirectory() as data,
        subprocess.Popen(
            [*command, Path(__file__).with_name("typist.py")],
            cwd=checkout,
            env=os.environ | {"MELDEBILD_DATA_DIR": data},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as process,
    ):

        def typed(task: Task) -> list[float]:
            assert process.stdin and process.stdout
            print(json.dumps(task), file=process.stdin, flush=True)
            return list(json.loads(process.stdout.readline()))

        typed((_CATALOGS[0], "", ""))  # until it has started
        yield typed
