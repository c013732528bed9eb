"""A key press now, against one in the release of format 1. Both are run in turn; it needs the git history."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from scripts.bench.figures import p95
from scripts.bench.startup import ROOT
from scripts.evaluate import REPORTS, rows_of

BASELINE = "68d3eb3"
_ROUNDS = 3
_NAMES = {"usual": "usual reports", "long": "at the end of 2,000 characters"}


@contextmanager
def baseline_checkout() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as old:
        archive = subprocess.run(["git", "archive", BASELINE], cwd=ROOT, check=True, capture_output=True)
        subprocess.run(["tar", "-x", "-C", old], input=archive.stdout, check=True)
        yield Path(old)


def measure() -> list[tuple[str, float, str]]:
    usual, hard = (
        [row["text"] for row in rows_of(REPORTS / name)] for name in ("tuning.tsv", "tuning-hard.tsv")
    )
    texts = json.dumps([usual[::100], hard[:40]])
    with baseline_checkout() as old:
        runs = [(_typed(old, texts), _typed(ROOT, texts)) for _ in range(_ROUNDS)]
    rows = []
    for case, name in _NAMES.items():
        # The same key is pressed in each round; its quickest time is the one that nothing disturbed.
        before, now = ([*map(min, *(pair[side][case] for pair in runs))] for side in (0, 1))
        for figure, of in (("median", median), ("95th percentile", p95)):
            rows += [
                (f"{name}, {figure}: {BASELINE}", of(before), "ms"),
                (f"{name}, {figure}: now", of(now), "ms"),
                (f"{name}, {figure}: ratio", of(now) / of(before), "x"),
            ]
    return rows


def _typed(checkout: Path, texts: str) -> dict[str, list[float]]:
    with tempfile.TemporaryDirectory() as data:
        done = subprocess.run(
            [sys.executable, "-P", Path(__file__).with_name("typist.py")],
            cwd=checkout,
            env=os.environ | {"MELDEBILD_DATA_DIR": data},
            input=texts,
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        )
    times: dict[str, list[float]] = json.loads(done.stdout)
    return times
