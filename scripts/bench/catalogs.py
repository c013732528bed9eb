"""A catalog of 8,000 entries: its import, against the release of format 1, and the answer to a key press."""

import os
import random
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from core.authoring.loading import import_file
from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.library import Library
from core.store import Store
from core.tables import write_xlsx
from scripts.bench.baseline import BASELINE, baseline_checkout
from scripts.bench.figures import p95
from scripts.bench.startup import ROOT

ENTRIES = 8000
_ROUNDS = 7
_REPORTS = (
    "Keller brennt, zwei Personen noch im Haus",
    "Verkehrsunfall auf der Landstraße, eine Person eingeklemmt",
    "Es riecht nach Gas im Treppenhaus",
    "Baum liegt auf der Fahrbahn in Oberbach",
    "F 4711",
)


def keyword_list() -> list[list[str]]:
    """Real terms joined with made-up places, so that no two titles are alike."""
    chance = random.Random(1)
    entries = [entry for info in builtin_catalogs() for entry in builtin_catalog(info.id).entries.values()]
    terms = sorted({term for entry in entries for term in entry.examples})
    starts = ("Ober", "Unter", "Neu", "Alt", "Klein", "Groß", "Hohen", "Nieder", "Bad ", "Sankt ")
    middles = ("eich", "lind", "stein", "ros", "mühl", "kirch", "schön", "erl", "birk", "falk")
    places = [a + b + c for a in starts for b in middles for c in ("bach", "dorf", "heim", "au", "ingen")]
    units = ("LF", "HLF 20", "DLK", "RW", "RTW", "NEF", "ELW 1", "TLF 4000", "GW-L")
    rows = [["Stichwort", "Bezeichnung", "Beispiele", "Einsatzmittel"]]
    for number in range(ENTRIES):
        chain = [f"{chance.randint(1, 4)}x {unit}" for unit in chance.sample(units, 4)]
        rows.append(
            [
                f"{chance.choice(('F', 'TH', 'RD', 'S'))} {number + 1}",
                f"{chance.choice(terms)} {chance.choice(places)}",
                "; ".join(chance.sample(terms, 2)),
                ", ".join((*chain, "ggf. GW-A", "KBM Info")),
            ]
        )
    return rows


def _against_baseline(path: Path) -> list[tuple[str, float, str]]:
    """Both are run in turn, each time in a new process. The quickest is the one that nothing disturbed."""
    with baseline_checkout() as old, TemporaryDirectory() as bytecode:
        # An installed program does not compile its modules anew, so the first round leaves them for the rest.
        env = os.environ | {"PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": ""}
        runs = [(_seconds(old, path, env), _seconds(ROOT, path, env)) for _ in range(_ROUNDS)]
    before, now = map(min, *runs)
    return [
        (f"Import of 8,000 entries: {BASELINE}", before, "s"),
        ("Import of 8,000 entries: now", now, "s"),
        ("Import of 8,000 entries: ratio", now / before, "x"),
    ]


def _seconds(checkout: Path, path: Path, env: dict[str, str]) -> float:
    command = [sys.executable, "-P", str(Path(__file__).with_name("importer.py")), str(path)]
    return float(subprocess.run(command, cwd=checkout, env=env, stdout=subprocess.PIPE, check=True).stdout)


def measure() -> list[tuple[str, float, str]]:
    with TemporaryDirectory() as name, Store.open(Path(name), datetime.now(UTC)) as store:
        path, library = Path(name) / "list.xlsx", Library(store)
        write_xlsx(path, {"AAO": keyword_list()})
        imports = _against_baseline(path)
        library.save_catalog(import_file(path, "large").catalog)
        imported = perf_counter()
        catalog = library.catalog("large")
        assess(catalog, Call())
        opened = perf_counter()
    presses = []
    for report in _REPORTS:
        for length in range(1, len(report) + 1):
            before = perf_counter()
            assess(catalog, Call().typed(report[:length]))
            presses.append(perf_counter() - before)
    return [
        *imports,
        ("Opening 8,000 entries", opened - imported, "s"),
        ("Key press with 8,000 entries, 95th percentile", p95(presses) * 1000, "ms"),
    ]


if __name__ == "__main__":
    for figure in measure():
        print("{}: {:.2f} {}".format(*figure))
