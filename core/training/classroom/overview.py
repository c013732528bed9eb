"""A class at a glance: learners by scenarios, the commonest mistakes, and the exams."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from core.store import Store
from core.training.grading.verdict import VERDICT_NAMES, VERDICT_SIGNS
from core.training.learning.learners import Learner, learners
from core.training.learning.progress import MARKED, ArrestFigures, Mistake, arrest_figures, mistakes
from core.training.learning.results import RunResult, knockouts_text, run_results

FAILED_SIGN = "!"
LEGEND = "  ·  ".join(f"{VERDICT_SIGNS[key]} {name}" for key, name in VERDICT_NAMES.items())
LEGEND += f"  ·  {FAILED_SIGN} Nicht bestanden"
_MISTAKES = 20


@dataclass(frozen=True)
class Scope:
    """The results of one drill, or all of one catalog."""

    column: Literal["drill", "catalog"]
    key: str
    name: str


@dataclass(frozen=True)
class Cell:
    """The latest attempt of a learner at a scenario."""

    run: str
    position: int
    verdict: str
    given: str
    life_missed: bool
    score: int
    attempts: int
    knockouts: str  # their ids

    @property
    def failure(self) -> str:
        """Why the call failed; empty if it did not."""
        return knockouts_text(self.knockouts or "life_missed" * self.life_missed)

    @property
    def shade(self) -> int:
        """The score by which it is coloured: a failed call never looks good."""
        return 0 if self.failure else self.score

    @property
    def text(self) -> str:
        return f"{FAILED_SIGN if self.failure else VERDICT_SIGNS[self.verdict]} {self.score}"


@dataclass(frozen=True)
class Classroom:
    scope: Scope
    learners: Sequence[Learner]
    scenarios: Mapping[str, str]  # id and title, the hardest first
    cells: Mapping[tuple[str, str], Cell]  # by learner and scenario
    learner_means: Mapping[str, int]
    scenario_means: Mapping[str, int]
    mistakes: Sequence[Mistake]
    exams: Sequence[RunResult]
    arrests: Mapping[str, ArrestFigures]  # by learner, over all attempts

    @cached_property
    def shades(self) -> Mapping[str, int]:
        """What colours the mean of a learner or a scenario."""
        return _means(self.cells, 0, "shade") | _means(self.cells, 1, "shade")

    @property
    def failures(self) -> list[tuple[str, int]]:
        """Each knock-out of the latest attempts with its number, the commonest first."""
        ids = (key for cell in self.cells.values() for key in cell.knockouts.split())
        return Counter(map(knockouts_text, ids)).most_common()


def scopes(store: Store) -> list[Scope]:
    """Those with results, the latest first."""
    shown = "(finished OR (NOT exam AND EXISTS (SELECT 1 FROM attempts WHERE run = runs.id)))"
    drills = store.query(
        f"SELECT drill, title, max(started) AS last FROM runs WHERE drill != '' AND {shown}"
        " GROUP BY drill ORDER BY last DESC"
    )
    catalogs = store.query(
        f"SELECT catalog, catalog_name, max(started) AS last FROM runs WHERE {shown}"
        " GROUP BY catalog ORDER BY last DESC"
    )
    return [
        *(Scope("drill", row[0], row[1]) for row in drills),
        *(Scope("catalog", row[0], f"Alle Ergebnisse: {row[1]}") for row in catalogs),
    ]


def classroom(store: Store, scope: Scope) -> Classroom:
    where = f"{scope.column} = ?"
    with store.reading():
        # Beside max(), SQLite takes the other columns from the row that has the maximum.
        rows = store.query(
            "SELECT learner, scenario, title, run, position, verdict, given, life_missed, score, count(*),"
            f" coalesce(knockouts, ''), max(at) FROM {MARKED} WHERE {where} GROUP BY learner, scenario",
            scope.key,
        )
        times: dict[str, list[tuple[float | None, float | None]]] = {}
        for learner, recognised, compressed in store.query(
            "SELECT learner, recognised, compressed FROM attempt_marks JOIN open_results"
            f" USING (run, position) WHERE arrest AND {where}",
            scope.key,
        ):
            times.setdefault(learner, []).append((recognised, compressed))
        common, everyone = mistakes(store, where, (scope.key,), _MISTAKES), learners(store)
        exams = [
            result
            for result in run_results(store)
            if result.run.exam and getattr(result.run, scope.column) == scope.key
        ]
    cells = {(row[0], row[1]): Cell(*row[3:11]) for row in rows}
    titles = {row[1]: row[2] for row in rows}
    learner_means, scenario_means = _means(cells, 0), _means(cells, 1)
    shades = _means(cells, 1, "shade")
    present = {*learner_means, *(result.run.learner for result in exams)}
    return Classroom(
        scope,
        [learner for learner in everyone if learner.id in present],
        {key: titles[key] for key in sorted(titles, key=lambda key: (shades[key], titles[key]))},
        cells,
        learner_means,
        scenario_means,
        common,
        exams,
        {learner: arrest_figures(each) for learner, each in times.items()},
    )


def _means(cells: Mapping[tuple[str, str], Cell], side: int, figure: str = "score") -> dict[str, int]:
    """Rounded down, like the result of an exam."""
    figures: dict[str, list[int]] = {}
    for key, cell in cells.items():
        figures.setdefault(key[side], []).append(getattr(cell, figure))
    return {key: sum(values) // len(values) for key, values in figures.items()}
