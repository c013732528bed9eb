"""Speed and first-place rate against plain FTS5, on the held-out reports."""

import csv
import re
import sqlite3
import time
from collections.abc import Callable
from statistics import median

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from scripts.evaluate import REPORTS

Search = Callable[[str, str], str | None]  # catalog and report to the first keyword


def measure() -> list[tuple[str, float, str]]:
    with (REPORTS / "evaluation.tsv").open(encoding="utf-8", newline="") as file:
        reports = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    pairs = [(info.id, row) for row in reports for info in builtin_catalogs() if row[info.id]]
    searches = {
        "FTS5 words": _fts5(trigrams=False),
        "FTS5 trigrams": _fts5(trigrams=True),
        "Meldebild": _ours,
    }
    rows = []
    for name, search in searches.items():
        right, times = 0, []
        for catalog, row in pairs:
            started = time.perf_counter()
            right += search(catalog, row["text"]) in row[catalog].split("|")
            times.append((time.perf_counter() - started) * 1000)
        rows += [
            (f"{name}: right keyword first", 100 * right / len(pairs), "%"),
            (f"{name}: median", median(times), "ms"),
        ]
    return rows


def _ours(catalog: str, report: str) -> str | None:
    return assess(builtin_catalog(catalog), Call(report)).keyword


def _fts5(trigrams: bool) -> Search:
    """Any word, or any three letters, of the report against ids, titles and example terms, ranked by BM25."""
    db = sqlite3.connect(":memory:")
    for info in builtin_catalogs():
        tokenizer = "trigram" if trigrams else "unicode61"
        db.execute(f"CREATE VIRTUAL TABLE t_{info.id} USING fts5(id UNINDEXED, text, tokenize={tokenizer})")
        entries = (entry for entry in builtin_catalog(info.id).entries.values() if entry.initial)
        texts = [(entry.id, " ".join((entry.id, entry.title, *entry.examples))) for entry in entries]
        db.executemany(f"INSERT INTO t_{info.id} VALUES (?, ?)", texts)

    def search(catalog: str, report: str) -> str | None:
        terms = re.findall(r"(?=(\w{3}))" if trigrams else r"\w+", report.lower())
        query = " OR ".join(f'"{term}"' for term in dict.fromkeys(terms)) or '""'
        found = db.execute(f"SELECT id FROM t_{catalog}(?) ORDER BY rank LIMIT 1", (query,)).fetchone()
        return found[0] if found else None

    return search
