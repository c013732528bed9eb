"""Cells that stand for another one: to their left, under the first case, or of the keyword above."""

import re
from collections.abc import Mapping

from core.authoring.chains.reader import code_key
from core.authoring.importing.cell_chains import CellReader
from core.authoring.importing.chain_columns import Meaning
from core.authoring.importing.keyword_rows import Line
from core.authoring.importing.questions import timed_beside_plain
from core.tables import Row
from core.tables.model import quoted
from core.tables.words import word_pattern

_IN_WORD = re.compile(r"[\w-]")


def from_other_column(cells: CellReader, line: Line, column: int, left: str) -> tuple[str, str]:
    """For "wie links + TLF" and "wie Mitte, ohne DLK": that column's text, and what changes it."""
    row, meanings = line.row, cells.meanings[id(line.layout)]
    text, unit = row.cells[column], meanings[column].unit
    if len(meanings) == 1 or not text:
        return text, ""
    like = word_pattern("chains", "like").match(text)
    start = like.end() if like else 0
    for at, other in meanings.items() if like or "+" in text else ():
        for name in filter(None, (other.place, cells.reader.known.zone(other.place), other.time)):
            rest = text[start + len(name) :]
            follows = not _IN_WORD.match(rest) if like else rest.lstrip().startswith("+")
            if text.startswith(name, start) and follows and other.unit == unit and row.cells[at] != text:
                return row.cells[at], rest.lstrip()
    if match := word_pattern("aao", "as_left").match(text):
        return left, text[match.end() :].lstrip()
    return text, ""


def against_first_case(cells: CellReader, line: Line, column: int, text: str) -> tuple[str, str] | None:
    """The same for "+ TLF" under "Nacht", which changes the chain under "Tag"."""
    meanings = cells.meanings[id(line.layout)]
    if not (meanings[column].time or meanings[column].place) or not word_pattern("aao", "differs").match(
        text
    ):
        return None
    if not (usual := _usual_cell(cells, column, line.row, meanings)):
        return None
    cells.tell("„+“ oder „ohne“ ändert die Kette der ersten Zeit oder des ersten Bereichs", line.place)
    return usual, text.lstrip("+ ")


def with_keyword_above(
    cells: CellReader, line: Line, column: int, text: str, above: str, is_first: bool
) -> str:
    """ "wie oben", and "+ TLF" in a keyword's first row, as a reference."""
    row, meanings = line.row, cells.meanings[id(line.layout)]
    if ditto := word_pattern("aao", "as_above").match(text):
        is_case = meanings[column].time or meanings[column].place
        if is_case and column - 1 in meanings and row.cells[column - 1] != row.cells[column]:
            cells.tell(
                f"{quoted(ditto[0])} gilt als das Stichwort darüber, nicht als die Spalte links", line.place
            )
        return f"wie {above}{text[ditto.end() :]}"
    if not (is_first and (more := _on_top(cells, line, column, text))):
        return text
    # "B 2 G" adds to B 2, not to the B 2 Y above it.
    stem = cells.reader.codes.get(code_key(line.layout.cell(row, "code").rpartition(" ")[0]), above)
    which = "des Stichworts darüber" if stem == above else f"von {stem}"
    cells.tell(f"„+“ oder „zusätzlich“ ergänzt die Kette {which}", line.place)
    return f"wie {stem}, {more}"


def _usual_cell(cells: CellReader, column: int, row: Row, meanings: Mapping[int, Meaning]) -> str:
    """The chain for the first of the times or zones of which the column is another."""
    own = meanings[column]
    instead = cells.either and timed_beside_plain(meanings.values())
    for at, other in meanings.items():
        if at >= column or own.unit or own.adds or own.status != "alarm":
            break
        times = own.time and (other.time or instead) and own.time != other.time and own.place == other.place
        zones = cells.either and own.place and other.place and own.time == other.time
        if (times or zones) and not (other.unit or other.adds) and other.status == "alarm":
            return "" if word_pattern("aao", "differs").match(row.cells[at]) else row.cells[at]
    return ""


def _on_top(cells: CellReader, line: Line, column: int, text: str) -> str:
    """What "+ TLF" adds, where the row has nothing else that it could add to."""
    adds = word_pattern("aao", "adds").match(text)
    if not adds or any(line.case) or line.layout.columns("unit"):
        return ""
    if line.layout.columns("chain")[:1] != (column,) or word_pattern("chains", "on_top_of").match(text):
        return ""
    more = text[adds.end() :].lstrip(": ")
    return "" if any(item.reference for item in cells.reader.read(more).items) else more
