"""The caller's answers, generating a call, and opening a class of 30 with 1,000 attempts each."""

import os
import tempfile
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import pairwise
from pathlib import Path
from random import Random
from statistics import median
from time import perf_counter

from core.catalog.builtin import builtin_catalog
from core.chain.resolve import resolve
from core.store import Store, settings
from core.training.caller.conversation import preparing, ring
from core.training.caller.matcher import examples
from core.training.drills.drill import drillable
from core.training.drills.generator import generate, reachable_keywords
from core.training.grading.debrief import Debrief, debrief
from core.training.learning import results
from core.training.learning.learners import add_learner
from core.training.scenarios.model import shipped_scenarios
from core.training.scenarios.solution import first_solution

_NOW = datetime(2026, 3, 1, tzinfo=UTC)
_CATALOG, _LEARNERS, _ATTEMPTS, _CALLS_A_RUN = "he", 30, 1000, 10


def measure() -> list[tuple[str, float, str]]:
    answers, catalog = _answers(), builtin_catalog("sh")
    calls = [_ms(partial(generate, catalog, key, 1)) for key in reachable_keywords(catalog)]
    with tempfile.TemporaryDirectory() as scratch:
        fill_class(Path(scratch), _LEARNERS, _ATTEMPTS)
        return [
            *answers,
            *_pages(Path(scratch)),
            ("Generating a call, slowest keyword of sh", max(calls), "ms"),
        ]


def _answers() -> list[tuple[str, float, str]]:
    """Each line is new to the caller. The indexes are built beforehand, as in the window."""
    pauses = [perf_counter(), *(perf_counter() for _ in preparing())]
    steps = [(end - start) * 1000 for start, end in pairwise(pauses)]
    times, random = [], Random(1)
    lines = [line for _, line in examples()]
    for scenario in shipped_scenarios().values():
        several = " ".join(f"{line.rstrip('?')}, und zwar gleich?" for line in random.sample(lines, 3))
        for line in (random.choice(lines), several):
            times.append(_ms(partial(ring(scenario).saying, line, 5)))
    return [
        ("The caller's answer, median", median(times), "ms"),
        (f"The caller's answer, slowest of {len(times)}", max(times), "ms"),
        ("Learning the caller's examples, once and between keys", sum(steps), "ms"),
        ("Learning the caller's examples, longest step", max(steps), "ms"),
    ]


def fill_class(folder: Path, learners: int, attempts: int) -> None:
    """Really graded calls, drawn again and again: a third of them with some other keyword."""
    catalog, random = builtin_catalog(_CATALOG), Random(1)
    graded: list[Debrief] = []
    for scenario in drillable(catalog, shipped_scenarios().values()):
        solution = first_solution(catalog, scenario)
        assert solution
        other = resolve(catalog, random.choice(reachable_keywords(catalog)))
        for chain in (solution.chain, solution.chain, other):
            asked = ring(scenario).asking("location", 5).asking("phone", 9).asking("kind", 12)
            graded.append(debrief(catalog, asked.alarming(chain, random.randint(30, 110))))
    with Store.open(folder, _NOW) as store, store.transaction():
        settings.set(store, "catalog", _CATALOG)
        for number in range(learners):
            learner = add_learner(store, f"Person {number + 1:02}")
            settings.set(store, "training.learner", learner.id)
            for run in range(attempts // _CALLS_A_RUN):
                run_id, at = f"{learner.id}{run}", results.stamp(_NOW + timedelta(hours=run))
                names = (_CATALOG, catalog.name, catalog.edition)
                exam = run % 20 == 0
                results.add_run(
                    store,
                    results.RunInfo(
                        run_id, learner.id, "", "Übung", *names, exam, 60, _CALLS_A_RUN, at, True
                    ),
                )
                for position in range(_CALLS_A_RUN):
                    results.add_attempt(store, run_id, position, at, random.choice(graded))


def _pages(folder: Path) -> list[tuple[str, float, str]]:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtWidgets import QApplication

    from ui.shell.session import Session
    from ui.training.workspace import TrainingWorkspace

    app = QApplication.instance() or QApplication([])
    times: dict[str, list[float]] = {"classroom": [], "progress": []}
    for _ in range(3):
        session = Session(folder)
        workspace = TrainingWorkspace(session)
        workspace.resize(1366, 700)
        workspace.show()
        app.processEvents()
        for name, found in times.items():
            start = perf_counter()
            workspace.show_tab(name)
            app.processEvents()
            workspace.repaint()
            found.append(1000 * (perf_counter() - start))
        workspace.hide()
        workspace.deleteLater()
        session.close()
    return [
        (
            f"Opening a class of {_LEARNERS} with {_ATTEMPTS:,} attempts each",
            median(times["classroom"]),
            "ms",
        ),
        (f"Opening the progress of {_ATTEMPTS:,} attempts", median(times["progress"]), "ms"),
    ]


def _ms(work: Callable[[], object]) -> float:
    start = perf_counter()
    work()
    return 1000 * (perf_counter() - start)
