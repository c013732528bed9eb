"""Writes a catalog as an exchange file or as a table for planners."""

from pathlib import Path

from core import files
from core.authoring.editing.changes import with_local_figures
from core.authoring.editing.rule_text import outcome_text, when_text
from core.catalog.model import Catalog
from core.catalog.source import catalog_to_source
from core.errors import UserError
from core.progress import Progress, silent

KIND = "Katalog"
FORMAT = 1
ENDINGS = {
    ".meldebild": "Meldebild-Katalog",
    ".xlsx": "Excel-Tabelle",
    ".csv": "CSV-Tabelle",
    ".pdf": "Papierfassung",
    ".json": "Meldebild-Katalog als JSON",
}


def export_data(catalog: Catalog, path: Path, progress: Progress = silent) -> None:
    """Every ending but .pdf, which needs the window's toolkit."""
    ending = path.suffix.lower()
    if ending in (".meldebild", ".json"):
        files.write_exchange(path, KIND, FORMAT, catalog_to_source(with_local_figures(catalog)))
    elif ending in (".xlsx", ".csv"):
        _write_table(with_local_figures(catalog), path, progress)
    else:
        raise UserError(f"„{path.name}“ muss eine dieser Endungen haben: {', '.join(ENDINGS)}.")


def _write_table(catalog: Catalog, path: Path, progress: Progress) -> None:
    from core.authoring.exporting.planner_table import DATA, planner_rows
    from core.tables import write_csv, write_xlsx

    rows, data = planner_rows(catalog, progress)
    if path.suffix.lower() == ".csv":
        write_csv(path, rows + [[""] * (len(rows[0]) - 1) + part for part in data])
        return
    rules = [[when_text(catalog, rule.when), outcome_text(rule)] for rule in catalog.rules]
    write_xlsx(
        path,
        {
            "Stichworte": rows,
            "Regeln (nur zur Ansicht)": [["Wenn (die erste zutreffende Zeile gilt)", "Dann"], *rules],
            "Katalogdaten": [[DATA], *data],
        },
    )
