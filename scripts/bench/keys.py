"""From a key press to the painted chain in the real window, and memory over many calls."""

import gc
import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from statistics import median

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QPlainTextEdit, QWidget

from core import paths
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.catalog.model import Catalog
from scripts.bench.figures import p95
from scripts.bench.typist import press
from scripts.evaluate import REPORTS, rows_of
from ui.shell.session import Session
from ui.shell.window import MainWindow
from ui.shell.workspace import WORKSPACES

_TYPED_REPORTS = 25  # for each catalog
_CALLS = 5000


def measure() -> list[tuple[str, float, str]]:
    app = QApplication([])
    reports = [row["text"] for row in rows_of(REPORTS / "tuning.tsv")]
    plain = QPlainTextEdit()
    plain.show()
    rows = _summary("an empty text field", _type(app, plain, reports[0] * 5))
    plain.close()

    session = Session(paths.data_dir())
    window = MainWindow(session)
    window.resize(1366, 768)
    window.show()
    for name in reversed(WORKSPACES):
        call = session.show_workspace(name)
    session.library.save_catalog(_tenfold(builtin_catalog("sh")))
    catalogs = [info.id for info in builtin_catalogs()]
    # Each catalog gets reports that no other has seen, so that no cache has their words.
    for place, catalog_id in enumerate((*catalogs, "tenfold")):
        session.select_catalog(catalog_id)
        times = []
        for report in reports[place :: len(catalogs) + 1][:_TYPED_REPORTS]:
            call.next_call()
            app.processEvents()
            times += _type(app, call.view.report, report)
        rows += _summary(f"{catalog_id} ({len(session.catalog.entries)} entries)", times)

    for number in range(1, _CALLS + 1):
        if number % 100 == 1:
            session.select_catalog(catalogs[number // 100 % len(catalogs)])
        call.next_call()
        press(app, call.view.report, f"{reports[number % len(reports)]} Weg {number}")
        if question := call.view.assessment.question:
            call.view.answer(question, question.options[0].id)
        app.processEvents()
        if number in (1000, 3000, _CALLS):
            rows.append((f"memory after {number} calls", _resident_megabytes(), "MB"))
    window.close()
    return rows


def _tenfold(catalog: Catalog) -> Catalog:
    """Ten times the entries and ten times the rules."""
    suffixes = ["", *(f" Kreis {letter}" for letter in "ABCDEFGHI")]
    entries = {
        entry.id + suffix: replace(
            entry, id=entry.id + suffix, code=entry.code + suffix, title=entry.title + suffix
        )
        for suffix in suffixes
        for entry in catalog.entries.values()
    }
    rules = tuple(replace(rule, then=rule.then + suffix) for suffix in suffixes for rule in catalog.rules)
    return replace(catalog, id="tenfold", entries=entries, rules=rules)


def _type(app: QApplication, field: QWidget, text: Iterable[str]) -> list[float]:
    return [press(app, field, char) for char in text]


def _summary(name: str, times: list[float]) -> list[tuple[str, float, str]]:
    return [
        (f"key press, {name}: median", median(times), "ms"),
        (f"key press, {name}: 95th percentile", p95(times), "ms"),
    ]


def _resident_megabytes() -> float:
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6
