"""From what a file says about its cells to the sheet that its reader sees."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from core.tables.model import Row, Sheet, cell_text, check_size, listed, quoted

Position = tuple[int, int]  # row and column, from 0
Merge = tuple[Position, Position]  # first and last cell
Run = tuple[str, bool]  # a stretch of text, and whether it is struck out

# An empty cell in place of a broken formula would pass for "nothing to alarm".
ERROR_TEXT = "#FEHLER!"


@dataclass
class Grid:
    name: str
    hidden: bool = False
    cells: dict[Position, str] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: dict[Position, str] = field(default_factory=dict)
    dates: set[Position] = field(default_factory=set)
    comments: dict[Position, str] = field(default_factory=dict)
    colours: dict[Position, str] = field(default_factory=dict)  # of filled cells
    pages: dict[int, int] = field(default_factory=dict)  # by row
    notes: list[str] = field(default_factory=list)
    beside: list[str] = field(default_factory=list)  # the lines of text boxes, and of the page's foot

    def put(self, position: Position, runs: Sequence[Run]) -> None:
        if kept := cell_text("".join([text for text, struck in runs if not struck])):
            self.cells[position] = kept
        if (len(runs) > 1 or not kept) and (
            gone := " ".join("".join(text if struck else " " for text, struck in runs).split())
        ):
            self.struck[position] = gone


def sheets_from(grids: Iterable[Grid]) -> list[Sheet]:
    """Those that show anything, the hidden ones last."""
    return sorted((sheet for grid in grids for sheet in _sheet(grid)), key=lambda sheet: sheet.hidden)


def address(position: Position) -> str:
    return f"{_letters(position[1])}{position[0] + 1}"


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _sheet(grid: Grid) -> list[Sheet]:
    if not grid.cells:
        return []
    width = max(column for _, column in grid.cells) + 1
    check_size(0, (max(row for row, _ in grid.cells) + 1) * width)
    rows: dict[int, list[str]] = defaultdict(lambda: [""] * width)
    for (row, column), text in grid.cells.items():
        rows[row][column] = text
    notes = _notes(grid, rows)
    struck = _by_row(position for position in grid.struck if position not in grid.cells)
    marks = (struck, _by_row(grid.dates), *_fill_merged(grid, rows, struck, width))
    # A column that only continues its neighbour's cells is none to the eye.
    unseen = grid.hidden_columns | (set(range(width)) - {column for _, column in grid.cells})
    for column in unseen & set(range(width)):
        if column in grid.hidden_columns or column - 1 not in grid.hidden_columns:
            for cells in rows.values():
                cells[column] = ""

    shown = [at for at in sorted(rows.keys() - grid.hidden_rows) if any(rows[at])]
    while width and not any(rows[at][width - 1] for at in shown):
        width -= 1
    check_size(len(shown))
    made = (
        Row(at + 1, tuple(rows[at][:width]), grid.pages.get(at, 0), *[tuple(it.get(at, ())) for it in marks])
        for at in shown
    )
    return [Sheet(grid.name, tuple(made), grid.hidden, notes, tuple(grid.beside))] if shown else []


def _by_row(positions: Iterable[Position]) -> dict[int, list[int]]:
    found = defaultdict(list)
    for row, column in sorted(positions):
        found[row].append(column)
    return found


def _fill_merged(
    grid: Grid, rows: dict[int, list[str]], struck: dict[int, list[int]], width: int
) -> tuple[dict[int, list[int]], dict[int, list[int]]]:
    """Gives each merged cell the value it shows, and says by row which got it from the left and from above.

    A row that holds nothing of its own stays empty.
    """
    last, filled = max(rows), 0
    from_left: dict[int, list[int]] = defaultdict(list)
    from_above: dict[int, list[int]] = defaultdict(list)
    for (top, left), (bottom, right) in grid.merges:
        columns = range(left, min(right + 1, width))
        filled += len(columns) * (min(bottom, last) + 1 - top)
        check_size(0, filled)
        text = grid.cells.get((top, left), "")
        for row in range(top, min(bottom, last) + 1):
            if row in rows:
                rows[row][left : right + 1] = [text] * len(columns)
                if not text and (top, left) in grid.struck:
                    struck[row] += columns
                from_left[row] += [at for at in columns[1:] if at - 1 not in grid.hidden_columns]
                from_above[row] += columns if row > top else ()
    return from_left, from_above


def _notes(grid: Grid, rows: dict[int, list[str]]) -> tuple[str, ...]:
    hidden_rows = [
        f"{at + 1} ({quoted(next(filter(None, rows[at]))[:40])})"
        for at in sorted(grid.hidden_rows & rows.keys())
    ]
    tops: dict[int, str] = {}
    for (_, column), text in sorted(grid.cells.items()) if grid.hidden_columns else ():
        tops.setdefault(column, text)
    columns = [
        f"{_letters(at)} ({quoted(tops[at][:40])})" for at in sorted(grid.hidden_columns & tops.keys())
    ]
    struck = [
        f"Zeile {row + 1} ({quoted('; '.join(grid.struck[row, column] for column in found)[:60])})"
        if row not in rows
        else ", ".join(f"{address((row, at))} ({quoted(grid.struck[row, at][:40])})" for at in found[:12])
        for row, found in _by_row(grid.struck).items()
    ]
    comments = [f"{address(at)} ({quoted(' '.join(text.split()))})" for at, text in grid.comments.items()]
    found = {
        "Ausgeblendete Zeilen wurden nicht gelesen": hidden_rows,
        "Ausgeblendete Spalten wurden nicht gelesen": columns,
        "Durchgestrichenes wurde nicht gelesen": struck,
        "Kommentare wurden nicht übernommen": comments,
        "Farben werden nicht gelesen. Diese gefärbten Zellen gelten als leer": _only_coloured(grid, rows),
    }
    return (*grid.notes, *(f"{what}: {listed(names, 30)}." for what, names in found.items() if names))


def _only_coloured(grid: Grid, rows: dict[int, list[str]]) -> list[str]:
    """Empty cells whose colour may be a mark, since it is neither their row's nor their column's."""
    width = len(next(iter(rows.values())))
    inside = {at: colour for at, colour in grid.colours.items() if at[0] in rows and at[1] < width}
    across: dict[tuple[int, str], int] = defaultdict(int)
    down: dict[tuple[int, str], int] = defaultdict(int)
    for (row, column), colour in inside.items():
        across[row, colour] += 1
        down[column, colour] += 1
    merged = {row for (top, _), (bottom, _) in grid.merges for row in (top, bottom)}
    return [
        address((row, column))
        for (row, column), colour in sorted(inside.items())
        if not rows[row][column] and row not in merged
        if across[row, colour] < width - 1 and down[column, colour] < 0.7 * len(rows)
    ]
