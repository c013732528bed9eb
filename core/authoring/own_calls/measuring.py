"""How often the program proposes what the centre chose."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

from core.authoring.own_calls.table import CallTable, LabelledReport
from core.call.assessment import assess
from core.call.state import Call
from core.catalog.model import Catalog
from core.examples.storage import digest
from core.progress import Progress, counted, silent
from core.reading.own_words import OwnWord
from core.tables import Cell, write_table
from core.text import german_number

MISS_HEADINGS = ("Zeile", "Vorschlag war", "Ihr Stichwort", "Vorgeschlagen", "Meldung")


@dataclass(frozen=True)
class Miss:
    row: LabelledReport
    proposed: tuple[str, ...]  # the first three
    sure: bool

    @property
    def standing(self) -> str:
        return "⚠ sicher" if self.sure else "unsicher" if self.proposed else "keiner"

    @property
    def cells(self) -> tuple[str, ...]:
        """Under MISS_HEADINGS."""
        expected, proposed = " | ".join(self.row.accepted), " | ".join(self.proposed)
        return str(self.row.line), self.standing, expected, proposed, self.row.report


@dataclass(frozen=True)
class Measurement:
    reports: int
    first: int
    top_three: int
    sure: int
    misses: tuple[Miss, ...]  # the sure ones first
    warnings: tuple[str, ...]

    @property
    def sure_wrong(self) -> int:
        return sum(miss.sure for miss in self.misses)

    @property
    def sentences(self) -> tuple[str, str]:
        return (
            f"Meldungen: {german_number(self.reports)}. Ihr Stichwort steht bei "
            f"{_share(self.first, self.reports)} an erster Stelle und bei "
            f"{_share(self.top_three, self.reports)} unter den ersten drei.",
            f"Sicher wirkt der Vorschlag bei {_share(self.sure, self.reports)}. "
            f"Davon falsch: {_share(self.sure_wrong, self.sure)}.",
        )


def measure(
    catalog: Catalog,
    table: CallTable,
    own_words: tuple[OwnWord, ...],
    examples: Collection[bytes],
    progress: Progress = silent,
) -> Measurement:
    """`examples` are the digests of the catalog's stored examples."""
    top_three, sure, misses = 0, 0, []
    for row in counted(table.rows, progress):
        found = assess(catalog, Call().typed(row.report), own_words)
        proposed, is_sure = tuple(it.id for it in found.suggestions[:3]), found.standing == "proposed"
        top_three += any(entry in row.accepted for entry in proposed)
        sure += is_sure
        if found.keyword not in row.accepted:
            misses.append(Miss(row, proposed, is_sure))
    warnings = table.warnings
    if known := sum(digest(row.report) in examples for row in table.rows):
        flattery = (
            f"Selbst als Beispiel gespeichert: {german_number(known)} von {german_number(len(table.rows))} "
            "Meldungen. Das schönt die Zahlen. Messen Sie mit anderen Meldungen."
        )
        warnings = (flattery, *warnings)
    misses.sort(key=lambda miss: not miss.sure)
    reports = len(table.rows)
    return Measurement(reports, reports - len(misses), top_three, sure, tuple(misses), warnings)


def write_misses(path: Path, misses: Iterable[Miss]) -> None:
    """The file reads as a table of reports again."""
    rows: list[list[Cell]] = [[it.row.line, *it.cells[1:]] for it in misses]
    write_table(path, {"Abweichungen": [MISS_HEADINGS, *rows]})


def _share(part: int, whole: int) -> str:
    percent = f" ({100 * part / whole:.1f}\u00a0%)".replace(".", ",") if whole else ""
    return german_number(part) + percent
