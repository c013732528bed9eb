"""The commands for a centre's own calls: measuring on them, and keeping them as examples."""

from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

import click

from core.authoring.own_calls import taking
from core.authoring.own_calls.measuring import measure
from core.authoring.own_calls.table import read_calls
from core.errors import UserError
from core.examples import storage
from core.library import Library
from ui.commands.console import Console, column_roles, json_option, show

_Command = Callable[..., None]
_catalog_argument = click.argument("catalog", metavar="KATALOG")


def _table_options(command: _Command) -> _Command:
    for option in (
        click.option("--separator", metavar="ZEICHEN", help="Trennzeichen einer Textdatei."),
        click.option(
            "--column",
            "columns",
            multiple=True,
            metavar="ROLLE=SPALTE",
            help="Ordnet eine Spalte zu (Überschrift oder Nummer). Rollen: report, keyword, catalog.",
        ),
        click.option("--sheet", metavar="BLATT", help="Das Tabellenblatt."),
        click.argument("file", type=Path, metavar="DATEI"),
    ):
        command = option(command)
    return command


@click.command("evaluate", help="Misst die Vorschläge an einer Tabelle mit Meldungen und Stichworten.")
@_catalog_argument
@_table_options
@json_option
@click.pass_obj
def evaluate(
    console: Console,
    catalog: str,
    file: Path,
    sheet: str | None,
    columns: tuple[str, ...],
    separator: str | None,
    as_json: bool,
) -> None:
    library = console.library
    opened = library.catalog(catalog)
    table = read_calls(file, opened, sheet, column_roles(columns, "report=Freitext"), separator)
    found = measure(opened, table, library.own_words(), storage.digests(library.store, opened.id))
    misses = [
        {
            "line": miss.row.line,
            "report": miss.row.report,
            "expected": miss.row.accepted,
            "proposed": miss.proposed,
            "sure": miss.sure,
        }
        for miss in found.misses
    ]
    counts = {name: getattr(found, name) for name in ("reports", "first", "top_three", "sure", "sure_wrong")}
    lines = (
        f"Zeile {line}: {_one_line(report)}\n  Ihr Stichwort: {expected}\n"
        f"  Vorschlag ({standing}): {proposed}"
        for line, standing, expected, proposed, report in (miss.cells for miss in found.misses)
    )
    data = {**counts, "misses": misses, "warnings": found.warnings}
    show(as_json, data, [*lines, *found.warnings, *found.sentences])


@click.command("import-examples", help="Liest eine Tabelle mit Meldungen und Stichworten als Beispiele ein.")
@_catalog_argument
@_table_options
@json_option
@click.pass_obj
def import_examples(
    console: Console,
    catalog: str,
    file: Path,
    sheet: str | None,
    columns: tuple[str, ...],
    separator: str | None,
    as_json: bool,
) -> None:
    library = Library(console.store)
    opened = library.catalog(catalog)
    table = read_calls(file, opened, sheet, column_roles(columns, "report=Freitext"), separator)
    new = taking.examples_from(opened, table.rows, library.own_words())
    warnings = [*table.warnings, *taking.store_examples(console.store, opened.id, new, datetime.now(UTC))]
    count = len(new.labels)
    show(as_json, {"imported": count, "warnings": warnings}, [f"Beispiele eingelesen: {count}.", *warnings])


@click.command("examples", help="Nennt die eigenen Beispiele eines Katalogs, die neuesten zuerst.")
@_catalog_argument
@json_option
@click.pass_obj
def list_examples(console: Console, catalog: str, as_json: bool) -> None:
    entries = Library(console.store).catalog(catalog).entries
    found = storage.listing(console.store, catalog)
    data = [
        {
            "id": it.id,
            "report": it.report,
            "keyword": it.keyword,
            "origin": it.origin,
            "at": it.at.isoformat(),
            "ignored": it.keyword not in entries,
        }
        for it in found
    ]
    lines = [
        f"{it.id}\t{it.keyword}\t{_one_line(it.report)}"
        + f"\t{storage.IGNORED}" * (it.keyword not in entries)
        for it in found
    ]
    show(as_json, data, lines or ["Dieser Katalog hat keine Beispiele."])


@click.command("delete-examples", help="Löscht Beispiele endgültig. Ihre Nummern nennt „examples“.")
@_catalog_argument
@click.argument("numbers", nargs=-1, type=int, metavar="[NUMMER]...")
@click.option("--all", "everything", is_flag=True, help="Alle Beispiele des Katalogs.")
@json_option
@click.pass_obj
def delete_examples(
    console: Console, catalog: str, numbers: tuple[int, ...], everything: bool, as_json: bool
) -> None:
    if bool(numbers) == everything:
        raise UserError("Nennen Sie entweder die Nummern der Beispiele oder --all.")
    opened = Library(console.store).catalog(catalog)
    deleted = taking.delete_examples(console.store, opened.id, numbers or None)
    warnings = [storage.BACKUPS_NOTE] * bool(deleted)
    show(as_json, {"deleted": deleted, "warnings": warnings}, [f"Beispiele gelöscht: {deleted}.", *warnings])


def _one_line(text: str) -> str:
    """Without control characters, which a terminal would obey."""
    return "".join(char if char.isprintable() else " " for char in text)
