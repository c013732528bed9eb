"""Prints how well the examples' votes are calibrated, and their speed: `python -m scripts.measure_examples`.

The strengths were scaled on the first 700 of the shuffled tuning reports. The next 700 are asked here,
and the rest are the examples.
"""

import csv
import random
import tempfile
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from statistics import median
from time import perf_counter

from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.examples import storage
from core.examples.model import Examples
from core.examples.votes import SURE, WORTH_LISTING, votes
from core.library import Library
from core.store import Store

TUNING = Path(__file__).parent.parent / "tests" / "data" / "reports" / "tuning.tsv"
BANDS = ((SURE, 1.01), (SURE, 0.85), (WORTH_LISTING, SURE), (0.0, WORTH_LISTING))
_SPLIT_ROWS = 3696  # rows that are appended must not reshuffle the split
Report = dict[str, str]


def split() -> tuple[list[Report], list[Report]]:
    with TUNING.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))[:_SPLIT_ROWS]
    random.Random(1).shuffle(rows)
    return rows[700:1400], rows[1400:]


def outcomes(catalog_id: str, asked: list[Report], known: list[Report]) -> Iterator[tuple[float, bool]]:
    """Each vote's strength, and whether it is right."""
    labels = [(row["text"], row[catalog_id].split("|")[0], 1.0) for row in known if row[catalog_id]]
    catalog = builtin_catalog(catalog_id).with_examples(
        Examples(lambda: storage.indexed(dict(enumerate(labels))))
    )
    for row in (row for row in asked if row[catalog_id]):
        for vote in votes(catalog, row["text"]):
            yield vote.strength, vote.keyword in row[catalog_id].split("|")


def calibration(asked: list[Report], known: list[Report]) -> None:
    ids = [info.id for info in builtin_catalogs()]
    print(f"Asked: {sum(bool(row[it]) for row in asked for it in ids)}. Strengths: {BANDS}")
    for size in (10, 100, 500, len(known)):
        found = [outcome for it in ids for outcome in outcomes(it, asked, known[:size])]
        bands = [[right for strength, right in found if low <= strength < high] for low, high in BANDS]
        print(f"| {size} |", *(f"{sum(band)} of {len(band)} |" for band in bands))


def speed(asked: list[Report], known: list[Report]) -> None:
    """Each example joins a report with three words of another, since there are too few to fill 20,000."""
    chance, now = random.Random(1), datetime.now(UTC)
    known = [row for row in known if row["he"]]
    labels = [
        (" ".join([row["text"], *other["text"].split()[-3:]]), row["he"].split("|")[0], 1.0)
        for row, other in (chance.sample(known, 2) for _ in range(20_000))
    ]
    texts = [row["text"] for row in asked]
    with tempfile.TemporaryDirectory() as folder, Store.open(Path(folder), now) as store:
        library, times = Library(store), [perf_counter()]

        def lap(name: str) -> None:
            print(f"{name}: {1000 * (perf_counter() - times[-1]):.1f} ms")
            times.append(perf_counter())

        storage.add(store, "he", labels, "imported", now)
        storage.reindex(store)
        library.catalog("he")
        lap(f"Storing and indexing, {store.path.stat().st_size / 1e6:.0f} MB")
        votes(library.catalog("he"), "Keller brennt")
        lap("First vote")
        storage.add(store, "he", [("Der Maibaum wankt", "H 1", 1.0)], "kept", now)
        catalog = library.catalog("he")
        votes(catalog, "Keller brennt")
        lap("Keeping one more, and the next vote")
    long = [" ".join(texts[start : start + 60])[:2000] for start in range(0, 600, 10)]
    for name, reports in (("A usual report", texts), ("2,000 characters", long)):
        spent = []
        for report in reports:
            start = perf_counter()
            votes(catalog, report)
            spent.append(1000 * (perf_counter() - start))
        print(f"{name}: median {median(spent):.2f} ms, 95% {sorted(spent)[len(spent) * 95 // 100]:.2f} ms")


if __name__ == "__main__":
    calibration(*split())
    speed(*split())
