"""A class as rows, for paper and for a workbook."""

from collections.abc import Iterator, Sequence

from core.store import Store
from core.tables.writer import Cell
from core.training.classroom.overview import Classroom, Scope
from core.training.grading.conduct import COMPRESS_SECONDS, RECOGNISE_SECONDS, seconds_text
from core.training.grading.verdict import VERDICT_NAMES
from core.training.learning.progress import MARKED
from core.training.learning.results import knockouts_text, local_time

MISTAKE_HEADERS = ("Erwartet", "Gegeben", "Urteil", "Anzahl", "Lernende")
EXAM_HEADERS = (
    "Name",
    "Ergebnis",
    "Punkte",
    "Grenze",
    "Anrufe",
    "Leben übersehen",
    "Nicht bestandene Anrufe",
    "Prüfung",
    "Beginn",
)
_ATTEMPT_HEADERS = (
    *("Name", "Zeitpunkt", "Szenario", "Erwartet", "Gegeben"),
    *("Urteil", "Leben übersehen", "Sekunden", "Punkte"),
    *("Nicht bestanden wegen", "Stillstand erkannt", "Erste Kompression"),
)
ARREST_HEADERS = ("Name", f"Erkannt (Ziel {RECOGNISE_SECONDS} s)", f"Gedrückt (Ziel {COMPRESS_SECONDS} s)")


def mistake_rows(room: Classroom) -> list[tuple[str | int, ...]]:
    return [
        (row.expected, row.given, VERDICT_NAMES[row.verdict], row.times, row.learners)
        for row in room.mistakes
    ]


def exam_rows(room: Classroom) -> list[tuple[str | int, ...]]:
    return [
        (
            learner.name,
            result.outcome,
            result.score,
            result.run.pass_mark,
            f"{result.done} von {result.run.calls}",
            result.lives_missed,
            result.failed,
            result.run.title,
            local_time(result.run.started),
        )
        for learner in room.learners
        for result in room.exams
        if result.run.learner == learner.id
    ]


def arrest_rows(room: Classroom) -> list[tuple[str, ...]]:
    """For each learner the median, and how many calls met the goal."""
    return [
        (learner.name, figures.recognised.text, figures.compressed.text)
        for learner in room.learners
        if (figures := room.arrests.get(learner.id))
    ]


def sheets(store: Store, room: Classroom) -> dict[str, Sequence[Sequence[Cell]]]:
    """For a workbook."""
    overview: list[list[Cell]] = [["Name", "Mittel", *room.scenarios.values()]]
    for learner in room.learners:
        cells = (room.cells.get((learner.id, key)) for key in room.scenarios)
        overview.append(
            [learner.name, room.learner_means.get(learner.id), *(c.score if c else None for c in cells)]
        )
    overview.append(["Mittel", None, *(room.scenario_means[key] for key in room.scenarios)])
    return {
        "Punkte": overview,
        "Häufigste Fehler": [MISTAKE_HEADERS, *mistake_rows(room)],
        "Prüfungen": [EXAM_HEADERS, *exam_rows(room)],
        "Reanimation": [ARREST_HEADERS, *arrest_rows(room)],
        "Alle Versuche": [_ATTEMPT_HEADERS, *_attempt_rows(store, room.scope)],
    }


def _attempt_rows(store: Store, scope: Scope) -> Iterator[Sequence[Cell]]:
    for row in store.query(
        f"SELECT * FROM {MARKED} JOIN learners ON learners.id = learner"
        f" WHERE {scope.column} = ? ORDER BY name, at",
        scope.key,
    ):
        call = (row["name"], local_time(row["at"]), row["title"], row["expected"], row["given"])
        grade = (VERDICT_NAMES[row["verdict"]], "ja" * row["life_missed"], row["seconds"], row["score"])
        times = (seconds_text(row[key]) if row["arrest"] else "" for key in ("recognised", "compressed"))
        yield (*call, *grade, knockouts_text(row["knockouts"] or ""), *times)
