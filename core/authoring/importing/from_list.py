"""Makes a catalog, still without rules, from the sheets of a list."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from core.authoring.chains.named_vehicles import KnownNames
from core.authoring.chains.pieces import MAX_PIECE
from core.authoring.chains.reader import ChainReader, code_key
from core.authoring.chains.unit_names import UnitNames
from core.authoring.importing.assembling import assembled
from core.authoring.importing.entries import entries_of
from core.authoring.importing.keyword_rows import Keyword, keywords_of
from core.authoring.importing.layout import MAX_TEXT, Layout, tidy, too_long
from core.authoring.importing.left_over import left_over
from core.authoring.importing.marks import is_mark, legend_from
from core.authoring.importing.meanings import column_meanings
from core.authoring.importing.questions import Question, questions_on
from core.authoring.importing.remarks import column_remarks, result_remarks
from core.authoring.importing.row_chains import RowReader
from core.authoring.importing.shorthand import written_out
from core.catalog.model import Catalog
from core.errors import UserError
from core.progress import Progress
from core.tables.model import quoted
from core.tables.words import word_pattern


@dataclass(frozen=True)
class Reading:
    """How a file is to be read. `notes` is its text outside `layouts`, where a legend may stand."""

    layouts: Sequence[Layout]
    answers: Mapping[str, str] = field(default_factory=dict)
    known: KnownNames = field(default_factory=KnownNames)
    notes: Sequence[str] = ()


def catalog_from_list(
    reading: Reading, catalog_id: str, progress: Progress
) -> tuple[Catalog, list[str], list[Question]]:
    """A question that `reading` does not answer gets its likelier answer, and a warning."""
    for layout in reading.layouts:
        _check(layout)
    reading = replace(reading, layouts=[written_out(layout, reading.notes) for layout in reading.layouts])
    rows = keywords_of(reading.layouts)
    keywords, notes = rows.keywords, [*reading.notes, *rows.notes]
    if not keywords:
        raise UserError("Die Tabelle enthält keine Zeile mit einem Stichwort.")
    reader = ChainReader(UnitNames(), {code_key(it.code): it.code for it in keywords}, reading.known)
    reader.titles = _by_title(keywords)
    formations = list(_defined(notes, reader))
    marks = (row.cells[at] for it in reading.layouts for at in it.columns("unit") for row in it.rows)
    legend = legend_from(notes, marks)
    meanings = {id(layout): column_meanings(layout, reader, legend) for layout in reading.layouts}
    hints = " ".join([*notes, *(heading for layout in reading.layouts for heading in layout.headings)])
    questions = questions_on(keywords, meanings, hints, reader)
    questions = [it for it in questions if not (it.key == "numbers" and legend.has_digits)]
    answers = {question.key: question.likelier for question in questions} | dict(reading.answers)
    warnings = [question.warning() for question in questions if question.key not in reading.answers]
    cells = RowReader(reader, legend, answers, meanings, {it.code: it.lines[0].layout for it in keywords})
    entries, plans = entries_of(keywords, cells, rows.warnings, progress)
    catalog = assembled(Catalog(catalog_id, catalog_id), entries, reader, rows.warnings, plans)
    warnings += [*column_remarks(reading.layouts, cells), *formations, *rows.warnings]
    warnings += left_over(keywords, catalog, cells)
    return catalog, [*warnings, *result_remarks(catalog, reading.known)], questions


def _check(layout: Layout) -> None:
    if layout.doubt:
        raise UserError(f"{layout.doubt} Ordnen Sie die Spalte zu (--column code=NUMMER).")
    if "code" not in layout.roles:
        raise UserError("Keine Spalte enthält das Stichwort. Ordnen Sie sie zu (--column code=ÜBERSCHRIFT).")
    columns = [at for role in ("chain", "unit", "optional", "inform") for at in layout.columns(role)]
    if long := next((row for row in layout.rows for at in columns if len(row.cells[at]) > MAX_TEXT), None):
        raise too_long(long)


def _by_title(keywords: Sequence[Keyword]) -> dict[str, str]:
    """Empty for a title that several keywords have."""
    found: dict[str, str] = {}
    for keyword in keywords:
        key = code_key(keyword.lines[0].title)
        found[key] = "" if key in found else keyword.code
    return found


def _defined(notes: Sequence[str], reader: ChainReader) -> Iterator[str]:
    """Tells the reader of each formation that the notes define, and says so."""
    for note in notes:
        name, *members = word_pattern("chains", "consists").split(note.strip()[:MAX_PIECE], maxsplit=1)
        name = " ".join(it for it in name.split() if not word_pattern("chains", "article").fullmatch(it))
        text = "".join(members).rstrip(".")
        if text and len(name.split()) < 4 and not is_mark(name) and reader.define(name, text):
            yield f"{quoted(name)} steht für: {tidy(text)}."
