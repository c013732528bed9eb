"""Checks that this copy of the program works. It uses a scratch folder, never the user's data."""

import tempfile
from collections.abc import Callable
from datetime import UTC, datetime
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages

import click

import core
import ui
from core.call.requests import assess_report
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.catalog.check import checked_catalog
from core.catalog.source import catalog_to_source
from core.chain.resolve import resolve
from core.errors import UserError
from core.speech.model import has_extra
from core.store import Store, backups, settings
from core.tables.reader import read_table
from core.tables.writer import write_table
from ui.commands.console import json_option, show


def _catalogs(_: Path) -> bool:
    sources = [catalog_to_source(builtin_catalog(info.id)) for info in builtin_catalogs()]
    return bool(sources) and all(checked_catalog(source).entries for source in sources)


def _search(_: Path) -> bool:
    catalog = builtin_catalog("he")
    return all(
        assess_report(catalog, text).keyword == "F 2 Y" for text in ("f2y", "kelerbrand, zwei noch drin")
    )


def _wizard(_: Path) -> bool:
    assessment = assess_report(builtin_catalog("sh"), "", [("kind", "fire"), ("danger", "yes")])
    return assessment.keyword == "FEU Y" and assessment.question is not None


def _chain(_: Path) -> bool:
    return resolve(builtin_catalog("enz"), "F2 Keller").count("LF") == 3


def _store(folder: Path) -> bool:
    now = datetime.now(UTC)
    with Store.open(folder, now) as store:
        settings.set(store, "probe", "Übung")
    backups.make(folder, now)
    with Store.open(folder, now) as store:
        return bool(settings.get(store, "probe") == "Übung")


def _tables(folder: Path) -> bool:
    write_table(folder / "probe.xlsx", {"Probe": [["Wache", "Übung"], ["Nord", "=1+1"]]})
    return list(read_table(folder / "probe.xlsx")[0].rows[1].cells) == ["Nord", "=1+1"]


def _pdf(folder: Path) -> bool:
    from ui.shell import printing

    printing.save_pdf(printing.Document("Probe", printing.tag("h1", "Übung")), folder / "probe.pdf")
    written = (folder / "probe.pdf").read_bytes()
    return written.startswith(b"%PDF") and b"/Font" in written


def _voice(_: Path) -> bool:
    from core.speech.voices import Voice, spoken

    import_module("core.speech.recognition")
    return bool(spoken("Probe", Voice()).any())


def _workspaces(_: Path) -> bool:
    """They load on first use, so a bundle could lack one, or what it imports, unnoticed."""
    from ui.shell.workspace import WORKSPACES, workspace_class

    for library in ("fsrs", "PySide6.QtPrintSupport", "osmium", "pypdfium2", "xlrd"):
        import_module(library)
    for package in (core, ui):
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            if module.name != "core.build" and (has_extra() or ".speech." not in module.name):
                import_module(module.name)
    return all(workspace_class(name).COMMANDS for name in WORKSPACES)


_CHECKS: dict[str, tuple[str, Callable[[Path], bool]]] = {
    "catalogs": ("Kataloge", _catalogs),
    "search": ("Suche", _search),
    "wizard": ("Abfrage", _wizard),
    "chain": ("Einsatzmittelkette", _chain),
    "store": ("Datenbestand", _store),
    "tables": ("Tabellen", _tables),
    "pdf": ("PDF", _pdf),
    "workspaces": ("Arbeitsbereiche", _workspaces),
    **({"speech": ("Sprache", _voice)} if has_extra() else {}),
}


@click.command("selftest", help="Prüft Kataloge, Suche, Abfrage, Kette, Datenbestand und PDF.")
@json_option
def selftest(as_json: bool) -> None:
    with tempfile.TemporaryDirectory() as folder:
        faults = {key: _fault(check, Path(folder)) for key, (_, check) in _CHECKS.items()}
    lines = {key: f"{_CHECKS[key][0]}: {fault or 'in Ordnung'}" for key, fault in faults.items()}
    passed = {key: fault is None for key, fault in faults.items()}
    show(as_json, {"ok": all(passed.values()), "checks": passed}, lines.values())
    if not all(passed.values()):
        raise UserError(
            "\n".join(["Der Selbsttest ist fehlgeschlagen.", *(lines[key] for key in lines if faults[key])])
        )


def _fault(check: Callable[[Path], bool], folder: Path) -> str | None:
    try:
        return None if check(folder) else "falsches Ergebnis"
    except Exception as error:  # One broken part must not hide the state of the others.
        return str(error) if isinstance(error, UserError) else f"{type(error).__name__}: {error}"
