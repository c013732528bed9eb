"""The commands of the training."""

from collections.abc import Iterator, Mapping
from typing import Any

import click

from core.training.check import check_shipped
from core.training.solution import expected_keywords, update_solution
from ui.commands.console import Console, json_option, show


@click.command("scenarios", help="Nennt die Übungsszenarien mit den erwarteten Stichworten.")
@json_option
@click.pass_obj
def scenarios(console: Console, as_json: bool) -> None:
    library = console.library
    catalogs = [library.catalog(info.id) for info in library.catalogs()]
    data = [
        {
            **{
                key: getattr(scenario, key) for key in ("id", "title", "level", "caller", "opening", "report")
            },
            "facts": dict(scenario.situation.values),
            "expected": expected_keywords(catalogs, scenario),
            "update": scenario.update and scenario.update.text,
            "expected_after_update": {
                catalog.id: solution.accepted
                for catalog in catalogs
                if (solution := update_solution(catalog, scenario))
            },
        }
        for scenario in check_shipped()
    ]
    show(as_json, data, (line for row in data for line in _scenario_lines(row)))


def _scenario_lines(row: Mapping[str, Any]) -> Iterator[str]:
    yield f"{row['id']}: {row['title']}"
    for label, key in (("Erwartet", "expected"), ("Nach der Lagemeldung", "expected_after_update")):
        if row[key]:
            yield f"  {label}: " + "; ".join(
                f"{name}: {' oder '.join(ids)}" for name, ids in row[key].items()
            )
