"""Scores the suggestions on labelled reports: `python -m scripts.evaluate [--failures] [FILE ...]`.

A file is tab-separated, with the columns text, danger (0 or 1) and one for each catalog. A catalog's
cell lists the accepted keywords, separated by `|`. An empty cell is not scored.
"""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import click

from core.call.assessment import Assessment, assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog
from core.decision.table import table_of

REPORTS = Path(__file__).parent.parent / "tests" / "data" / "reports"


@dataclass(frozen=True)
class Outcome:
    catalog: str
    accepted: tuple[str, ...]
    lives_in_danger: bool
    assessment: Assessment

    @property
    def proposed(self) -> list[str]:
        return [suggestion.id for suggestion in self.assessment.suggestions[:3]]

    def is_right(self, places: int) -> bool:
        return any(keyword in self.accepted for keyword in self.proposed[:places])

    @property
    def under_triaged(self) -> bool:
        """Lives are in danger, and the first proposal is wrong, is not meant for that, and does not warn."""
        if not self.lives_in_danger or self.is_right(1):
            return False
        provided = table_of(self.assessment.catalog).provided_for(self.assessment.keyword or "")
        warned = any(gap.about in ("danger", "rule") for gap in self.assessment.gaps)
        return "danger" not in provided and not warned


def outcomes_of(path: Path) -> Iterator[Outcome]:
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            text, danger = row.pop("text"), row.pop("danger") == "1"
            for catalog, accepted in row.items():
                if accepted:
                    assessment = assess(builtin_catalog(catalog), Call(report=text))
                    yield Outcome(catalog, tuple(accepted.split("|")), danger, assessment)


def summary(name: str, outcomes: list[Outcome]) -> str:
    first, three = (sum(outcome.is_right(places) for outcome in outcomes) for places in (1, 3))
    missed = sum(outcome.under_triaged for outcome in outcomes)
    in_danger = sum(outcome.lives_in_danger for outcome in outcomes)
    total = len(outcomes)
    return f"{name:8}{total:8}{first / total:8.1%}{three / total:11.1%}{missed:9} of {in_danger}"


def failures(outcomes: list[Outcome]) -> Iterator[str]:
    last = None
    for outcome in (outcome for outcome in outcomes if not outcome.is_right(1)):
        report = outcome.assessment.call.report
        if report != last:
            yield f"{report}\n    " + " ".join(f"{k}={v}" for k, v in outcome.assessment.read.items())
        last = report
        mark = "UNDER-TRIAGE " if outcome.under_triaged else ""
        yield f"    {mark}{outcome.catalog}: {'; '.join(outcome.proposed)} <> {'|'.join(outcome.accepted)}"


@click.command(help=__doc__)
@click.argument("files", nargs=-1, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--failures", "list_failures", is_flag=True, help="List each wrong first proposal.")
def main(files: tuple[Path, ...], list_failures: bool) -> None:
    for path in files or sorted(REPORTS.glob("*.tsv")):
        outcomes = list(outcomes_of(path))
        if not outcomes:
            raise click.ClickException(f"{path} has no labelled report.")
        if list_failures:
            click.echo("\n".join(failures(outcomes)))
        click.echo(f"{path.name}\ncatalog  reports   first  top three  under-triage")
        for catalog in dict.fromkeys(outcome.catalog for outcome in outcomes):
            click.echo(summary(catalog, [outcome for outcome in outcomes if outcome.catalog == catalog]))
        click.echo(summary("all", outcomes))


if __name__ == "__main__":
    main()
