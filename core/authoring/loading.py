"""From a file to a checked catalog with rules. Nothing is stored before the whole file has been read."""

import gc
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from core import files
from core.authoring.chains.named_vehicles import KnownNames
from core.authoring.chains.reader import ChainReader
from core.authoring.chains.unit_names import UnitNames
from core.authoring.deriving.derive import Derivation, prepare, with_rules_for
from core.authoring.editing.changes import check_id, checked
from core.authoring.editing.rules import without_dangling_rules
from core.authoring.exporting.files import FORMAT, KIND
from core.authoring.exporting.planner_table import is_planner_table, read_planner_table
from core.authoring.importing.from_list import Reading, catalog_from_list
from core.authoring.importing.layout import Layout
from core.authoring.importing.marks import legend_text
from core.authoring.importing.questions import Question
from core.authoring.importing.roles import with_columns
from core.authoring.importing.sheets import layouts_of, objection, read_together
from core.authoring.reviewing.self_test import self_test_warnings
from core.catalog.check import checked_catalog
from core.catalog.model import Catalog
from core.errors import UserError
from core.progress import Progress, silent
from core.tables import read_table
from core.tables.mapping import Wishes
from core.tables.model import listed
from core.tables.records import sheet_named
from core.text import german_number

PREVIEW_ROWS = 1000
_LEGEND_ROWS = 60
_EXCHANGE = re.compile(rb'"program"\s*:\s*"Meldebild"')


@dataclass(frozen=True)
class Imported:
    catalog: Catalog
    warnings: tuple[str, ...]
    questions: tuple[Question, ...] = ()
    derivation: Derivation | None = None  # where the rules were derived

    @property
    def self_test(self) -> tuple[str, ...]:
        """What it finds. The window does not ask, since its review page runs the test anyway."""
        return tuple(self_test_warnings(self.catalog, self.derivation)) if self.derivation else ()


@dataclass(frozen=True)
class Opened:
    """Meldebild's own files hold a whole catalog. Others have a layout for each sheet."""

    whole: Imported | None = None
    layouts: tuple[Layout, ...] = ()


@contextmanager
def _without_collecting() -> Iterator[None]:
    """An import makes a great many objects and no garbage; looking for some only takes time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():  # moves them to the oldest generation, so they are not searched later
            gc.freeze()
            gc.unfreeze()
        if enabled:
            gc.enable()


def import_file(
    path: Path,
    catalog_id: str,
    sheet: str | None = None,
    columns: Wishes = (),
    separator: str | None = None,
    progress: Progress = silent,
    answers: Mapping[str, str] | None = None,
    known: KnownNames | None = None,
) -> Imported:
    """`answers` settles shapes with two readings, as in `ANSWERS`. `known` has the fleet's names."""
    check_id(catalog_id)
    known = known or KnownNames()
    opened = open_file(path, separator, progress, bool(columns), known)
    if opened.whole:
        return replace(opened.whole, catalog=replace(opened.whole.catalog, id=catalog_id))
    layouts = opened.layouts
    if sheet is not None:
        named = sheet_named([layout.sheet for layout in layouts], sheet)
        layouts = tuple(layout for layout in layouts if layout.sheet.name == named.name)
    read = _wished(layouts, columns, known) if columns else read_together(layouts)
    if not columns and (reason := objection(read[0])):
        raise UserError(
            f"„{path.name}“ ist wohl keine Stichwortliste: {reason} "
            "Falls doch, nennen Sie die Spalte mit --column code=ÜBERSCHRIFT oder code=1."
        )
    imported = import_list(reading_of(read, opened.layouts, answers or {}, known), catalog_id, progress)
    return replace(imported, warnings=(*unread_sheets(read, layouts), *imported.warnings))


def unread_sheets(read: Sequence[Layout], layouts: Sequence[Layout]) -> list[str]:
    """The warning that names them, if there are any."""
    names = dict.fromkeys(layout.sheet.name for layout in read)
    left = [
        layout.sheet
        for layout in layouts
        if not any(layout.sheet.rows[-1] is it.sheet.rows[-1] for it in read)
    ]
    others = [f"{it.name} ab {it.rows[0].place}" if it.name in names else it.label for it in left]
    return [f"Gelesen wurde das Blatt „{' + '.join(names)}“, nicht gelesen: {listed(others)}."] * bool(others)


def reading_of(
    read: Sequence[Layout], present: Sequence[Layout], answers: Mapping[str, str], known: KnownNames
) -> Reading:
    """A legend may stand beside the tables, or on a sheet of its own."""
    names = {layout.sheet.name for layout in read}
    others = [
        layout.sheet for layout in present if layout.sheet.name not in names and not layout.sheet.hidden
    ]
    notes = [legend_text(row) for sheet in others if len(sheet.rows) < _LEGEND_ROWS for row in sheet.rows]
    beside = dict.fromkeys(line for layout in read for line in layout.sheet.beside)
    return Reading(read, answers, known, (*notes, *beside))


def _wished(layouts: Sequence[Layout], columns: Wishes, known: KnownNames) -> list[Layout]:
    """The wishes hold for each sheet that has these headings."""
    reader, fitting, errors = ChainReader(UnitNames(), None, known), [], []
    for layout in layouts:
        try:
            fitting.append(with_columns(layout, columns, reader))
        except UserError as error:
            errors.append(error)
    if not fitting:
        raise errors[0]
    return read_together(fitting)


@_without_collecting()
def open_file(
    path: Path,
    separator: str | None = None,
    progress: Progress = silent,
    as_list: bool = False,
    known: KnownNames | None = None,
) -> Opened:
    warnings: list[str] = []
    data = files.read_bytes(path)
    if data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and _EXCHANGE.search(data):
        catalog = checked_catalog(files.read_exchange(path, KIND, FORMAT)[1])
        return Opened(_with_wizard(catalog, warnings, progress))

    def while_waiting() -> None:
        progress(0, 0)
        prepare()

    sheets = read_table(path, separator=separator, tick=while_waiting)
    if is_planner_table(sheets) and not as_list:
        warnings += sheets[0].notes
        catalog, added = read_planner_table(sheets, progress, warnings)
        kept = without_dangling_rules(catalog)
        if gone := sorted({rule.then for rule in set(catalog.rules) - set(kept.rules)}):
            warnings.append(f"Mit den gelöschten Stichworten entfallen ihre Regeln: {listed(gone)}.")
        catalog = checked(kept)
        return Opened(_with_wizard(with_rules_for(catalog, added * bool(catalog.rules)), warnings, progress))
    return Opened(layouts=tuple(layouts_of(sheets, ChainReader(UnitNames(), None, known))))


@_without_collecting()
def import_list(reading: Reading, catalog_id: str, progress: Progress = silent) -> Imported:
    catalog, warnings, questions = catalog_from_list(reading, catalog_id, progress)
    return replace(_with_wizard(checked(catalog), warnings, progress), questions=tuple(questions))


def preview(reading: Reading) -> Imported:
    """Keywords and chains without rules, of a long list only the first: quick enough for each correction."""
    short = [
        replace(it, sheet=replace(it.sheet, rows=it.sheet.rows[:PREVIEW_ROWS])) for it in reading.layouts
    ]
    catalog, warnings, questions = catalog_from_list(replace(reading, layouts=short), "neu", silent)
    if any(len(layout.sheet.rows) > PREVIEW_ROWS for layout in reading.layouts):
        warnings.insert(0, f"Die Vorschau zeigt nur die ersten {german_number(PREVIEW_ROWS)} Zeilen.")
    return Imported(checked(catalog), tuple(dict.fromkeys(warnings)), tuple(questions))


def _with_wizard(catalog: Catalog, warnings: list[str], progress: Progress) -> Imported:
    derivation = None
    if not catalog.rules and catalog.entries:
        derivation = Derivation(catalog, progress)
        catalog = replace(catalog, rules=derivation.rules())
        ruled = {key for rule in catalog.rules for key in (rule.then, *rule.add)}
        if missed := [key for key, entry in catalog.entries.items() if entry.initial and key not in ruled]:
            warnings.append(f"Ohne Regel, also nur über die Suche zu finden: {listed(missed)}.")
    return Imported(catalog, tuple(dict.fromkeys(warnings)), derivation=derivation)
