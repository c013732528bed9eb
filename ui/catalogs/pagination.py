"""Tables whose rows stay whole. Qt cuts a row at the end of a page, and half a chain looks complete."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import QEventLoop
from PySide6.QtGui import QPdfWriter, QTextDocument, QTextTable

from core.progress import Progress
from ui.shell import printing
from ui.shell.printing import PAGE_BREAK, tag

_SPARE = 22  # for the page break's own line, and for rounding
_BATCH = 200


@dataclass(frozen=True)
class TableRow:
    cells: Sequence[str]  # HTML; a single cell is a band across the table, which stays with the next row

    def html(self, columns: int) -> str:
        if len(self.cells) == 1:
            return f'<tr><td colspan="{columns}" bgcolor="#f0f0f0">{self.cells[0]}</td></tr>'
        return "<tr>" + "".join(f"<td>{cell}</td>" for cell in self.cells) + "</tr>"


def paged(
    lead: str, widths: Mapping[str, int], rows: Sequence[TableRow], progress: Progress, side_by_side: int = 1
) -> str:
    """`lead` begins a page, and the table follows it, in one or more columns."""
    printing.ensure_application()
    QEventLoop()  # gives a worker thread the event dispatcher that a text layout's timers need
    area = printing.text_area(printing.Document("", ""))
    width = area.width() / side_by_side - 8 * (side_by_side > 1)
    head, heights = 0.0, []
    for start in range(0, len(rows), _BATCH):
        progress(start, len(rows))
        head, *batch = _heights(widths, rows[start : start + _BATCH], width)
        heights += batch
    room = area.height() - _SPARE - head
    first = room - _laid_out(lead, area.width())[0].size().height() - _SPARE
    columns = [_table(widths, part) for part in _packed(rows, heights, [first] * side_by_side, room)]
    pages = [columns[at : at + side_by_side] for at in range(0, len(columns), side_by_side)]
    return lead + PAGE_BREAK.join(
        page[0] if side_by_side == 1 else _beside(page, side_by_side) for page in pages
    )


def _packed(
    rows: Sequence[TableRow], heights: Sequence[float], first_rooms: list[float], room: float
) -> Iterator[Sequence[TableRow]]:
    """The rows of each column. One that begins within a section repeats the section's band."""
    start = 0
    while start < len(rows):
        above = next((at for at in range(start, -1, -1) if len(rows[at].cells) == 1), start)
        repeated = [] if above == start else [above]
        left, end = first_rooms.pop() if first_rooms else room, start
        left -= sum(heights[at] for at in repeated)
        while end < len(rows) and (heights[end] <= left or end == start):
            left, end = left - heights[end], end + 1
        while start + 1 < end < len(rows) and len(rows[end - 1].cells) == 1:
            end -= 1
        yield [*(TableRow([f"… {rows[at].cells[0]}"]) for at in repeated), *rows[start:end]]
        start = end


def _heights(widths: Mapping[str, int], rows: Sequence[TableRow], width: float) -> list[float]:
    """Of the header, then of each row."""
    document, _device = _laid_out(_table(widths, [*rows, TableRow(["end"])]), width)
    table = next(frame for frame in document.rootFrame().childFrames() if isinstance(frame, QTextTable))
    blocks = (table.cellAt(row, 0).firstCursorPosition().block() for row in range(table.rows()))
    tops = [document.documentLayout().blockBoundingRect(block).top() for block in blocks]
    return [below - above for above, below in pairwise(tops)]


def _laid_out(html: str, width: float) -> tuple[QTextDocument, QPdfWriter]:
    document, device = printing.empty_layout()
    document.setTextWidth(width)
    document.setHtml(html)
    return document, device


def _table(widths: Mapping[str, int], rows: Sequence[TableRow]) -> str:
    head = "".join(f'<th align="left" width="{share}%">{name}</th>' for name, share in widths.items())
    body = "".join(row.html(len(widths)) for row in rows)
    return f'<table class="grid" width="100%" cellspacing="0" cellpadding="3"><tr>{head}</tr>{body}</table>'


def _beside(columns: Sequence[str], count: int) -> str:
    cells = (*columns, *[""] * (count - len(columns)))
    row = "".join(f'<td width="{100 // count}%" style="padding-right: 6px">{cell}</td>' for cell in cells)
    return f'<table width="100%" cellspacing="0" cellpadding="0"><tr>{row}</tr></table>'


def band(title: str) -> TableRow:
    return TableRow([tag("b", title)])
