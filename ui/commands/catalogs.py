"""The commands for a centre's own catalogs."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import click

from core.authoring.exporting.files import export_data
from core.library import Library
from core.store import backups
from ui.commands.console import Console, json_option, show
from ui.commands.table_options import table_options

# Spelled out, since the help must not load the whole import.
_ROLES = (
    "code level title examples chain optional inform other_chain unit count rank zone object time case "
    "station group raises_to remarks details"
)


@contextmanager
def _progress_line() -> Iterator[Callable[[int, int], None]]:
    """Only on a terminal, and only for a long list, so that scripts see nothing new."""
    visible = sys.stderr is not None and sys.stderr.isatty()

    def report(done: int, total: int) -> None:
        if visible and total > 500:
            click.echo(f"\rEinlesen: {done} von {total}".ljust(40), err=True, nl=False)

    try:
        yield report
    finally:
        if visible:
            click.echo("\r".ljust(40) + "\r", err=True, nl=False)


@click.command("import-catalog", help="Liest eine Stichwortliste oder Katalogdatei als eigenen Katalog ein.")
@click.argument("file", type=Path, metavar="DATEI")
@click.option("--id", "catalog_id", required=True, metavar="KENNUNG", help="Kennung des eigenen Katalogs.")
@click.option("--name", help="Name in der Katalogauswahl.")
@table_options(_ROLES.split())
@click.option(
    "--numbers",
    type=click.Choice(["count", "order"]),
    help="Zahlen in einer Matrix sind Anzahlen (count) oder die Ausrückefolge (order).",
)
@click.option(
    "--chains",
    type=click.Choice(["sum", "either"]),
    help="Spalten oder Blätter gelten zusammen, etwa je Wache (sum), oder einzeln, etwa je Bereich (either).",
)
@click.option(
    "--slash",
    type=click.Choice(["sum", "either"]),
    help="„HLF / DLK“ zählt auf (sum) oder stellt zur Wahl (either).",
)
@json_option
@click.pass_obj
def import_catalog(
    console: Console,
    /,
    file: Path,
    catalog_id: str,
    name: str | None,
    sheet: str | None,
    columns: list[tuple[str, str]],
    separator: str | None,
    as_json: bool,
    **readings: str | None,
) -> None:
    from core.authoring.chains.named_vehicles import known_names
    from core.authoring.editing.changes import with_heading
    from core.authoring.loading import import_file
    from core.fleet.storage import load_fleet

    library = Library(console.store)
    answers = {key: answer for key, answer in readings.items() if answer}
    known = known_names(load_fleet(console.store))
    with _progress_line() as progress:
        imported = import_file(file, catalog_id, sheet, columns, separator, progress, answers, known)
    catalog = imported.catalog if name is None else with_heading(imported.catalog, name=name)
    warnings = [*imported.warnings, *imported.self_test]
    if any(info.id == catalog_id and not info.built_in for info in library.catalogs()):
        backups.make(console.folder, datetime.now(UTC))
        warnings.append(
            f"Der bisherige Katalog „{catalog_id}“ wurde ersetzt. Eine Sicherung enthält ihn noch."
        )
    library.save_catalog(catalog)
    count, rules, plans = len(catalog.entries), len(catalog.rules), len(catalog.plans)
    read = {question.key: answers.get(question.key, question.likelier) for question in imported.questions}
    show(
        as_json,
        {
            "imported": count,
            "warnings": warnings,
            "id": catalog_id,
            "rules": rules,
            "plans": plans,
            "readings": read,
        },
        [
            f"Katalog „{catalog_id}“ eingelesen. Einträge: {count}, Regeln: {rules}, Pläne: {plans}.",
            *warnings,
        ],
    )


@click.command("export-catalog", help="Schreibt einen Katalog: .meldebild, .json, .xlsx, .csv oder .pdf.")
@click.argument("catalog", metavar="KATALOG")
@click.argument("file", type=Path, metavar="DATEI")
@json_option
@click.pass_obj
def export_catalog(console: Console, catalog: str, file: Path, as_json: bool) -> None:
    opened = console.library.catalog(catalog)
    if file.suffix.lower() == ".pdf":
        from ui.catalogs.paper import paper_fallback
        from ui.shell.printing import save_pdf

        save_pdf(paper_fallback(opened), file)
    else:
        export_data(opened, file)
    show(as_json, {"exported": len(opened.entries), "file": str(file)}, [f"Gespeichert: {file}"])
