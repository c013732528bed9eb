"""Tables that are set by spacing alone, or with lines between their rows or columns only."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise

from core.tables.formats.document import Block
from core.tables.formats.grid import Grid
from core.tables.formats.pdf_text import Line, cell_runs

Span = tuple[float, float]
_CODE = re.compile(r"(?:[A-ZÄÖÜ]{1,4}(?![a-zäöü])|\d).{0,12}")
_HEADER_LINES = 5
NOTE = "Zeilen und Spalten wurden an ihren Abständen erkannt, weil Linien fehlen. Prüfen Sie das Ergebnis."


@dataclass(frozen=True)
class Strip:
    """One line of a page, in the pieces that gaps set apart."""

    pieces: tuple[Line, ...]
    page: int
    drop: float  # from the line above; infinite for a page's first
    ruled: bool  # whether a ruling runs between the two

    @property
    def text(self) -> str:
        return "\t".join(piece.text for piece in self.pieces)

    @property
    def apart(self) -> bool:
        return self.drop > 1.3 * self.pieces[0].size

    @property
    def far(self) -> bool:
        return self.drop > 1.9 * self.pieces[0].size


def unruled_blocks(strips: Sequence[Strip]) -> Iterator[Block]:
    """A heading between rows that share their columns stays in the table, unless the header follows again."""
    table: list[Strip] = []
    texts: list[Strip] = []
    for is_table, part in _parts(strips):
        if not is_table:
            texts += part
            continue
        if table and len(texts) < 3 and part[0].text != table[0].text and _fit(table, part):
            table += [*texts, *part]
        else:
            yield from _blocks(table)
            yield from (strip.text for strip in texts)
            table = part
        texts = []
    yield from _blocks(table)
    yield from (strip.text for strip in texts)


def _parts(strips: Sequence[Strip]) -> Iterator[tuple[bool, list[Strip]]]:
    """A line of one piece belongs to a table if it continues a cell; a heading or a note does not."""
    wide = [strip for strip in strips if len(strip.pieces) > 1]
    second = min((strip.pieces[1].left for strip in wide), default=0)
    marks: list[bool] = []
    bands = [range(*ends) for ends in pairwise([*_clean_cuts(strips), len(strips)])]
    in_rows = {at for band in bands if 1 < len(band) < 12 for at in band}
    for at, strip in enumerate(strips):
        own = strip.pieces[0]
        inside = bool(marks) and marks[-1]
        near = [other for other in strips[max(at - 4, 0) : at + 5] if len(other.pieces) > 1]
        crosses = any(sum(_overlap((own.left, own.right), it) for it in other.pieces) > 1 for other in near)
        indented = own.left > second - own.size
        goes_on = inside and not crosses and (indented or not strip.apart)
        marks.append(len(strip.pieces) > 1 or at in in_rows or goes_on)
    for is_table, part in groupby(zip(marks, strips, strict=True), key=lambda pair: pair[0]):
        yield is_table, [strip for _, strip in part]


def _overlap(span: Span, piece: Line) -> bool:
    return span[0] < piece.right and piece.left < span[1]


def _columns(strips: Sequence[Strip]) -> list[Span]:
    """Narrow pieces come first, so that one which spans columns cannot fuse them."""
    spans: list[Span] = []
    pieces = [piece for strip in strips if len(strip.pieces) > 1 for piece in strip.pieces]
    for piece in sorted(pieces, key=lambda piece: piece.right - piece.left):
        met = [span for span in spans if _overlap(span, piece)]
        if len(met) < 2:
            ends = [piece.left, piece.right, *(met[0] if met else ())]
            spans = [*(span for span in spans if span not in met), (min(ends), max(ends))]
    spans = _with_numbers_joined(strips, sorted(spans))
    # A centred heading and a short text, or a number on the right, may share a column without overlapping.
    for at in reversed(range(len(spans) - 1)):
        left, right = (_users(strips, span) for span in spans[at : at + 2])
        shared = left.keys() & right.keys()
        alone = not shared and {0} in (set(left), set(right)) and len(left) + len(right) > len(strips) / 2
        if (shared or alone) and all(left[line] is right[line] for line in shared):
            spans[at : at + 2] = [(spans[at][0], spans[at + 1][1])]
    return spans


def _with_numbers_joined(strips: Sequence[Strip], spans: list[Span]) -> list[Span]:
    """A spreadsheet sets a heading on the left and its numbers on the right, close to the next heading."""

    def own(span: Span) -> dict[int, Line]:
        users = _users(strips, span).items()
        return {at: piece for at, piece in users if sum(_overlap(it, piece) for it in spans) == 1}

    found = spans[:1]
    for (_, above), (span, below) in pairwise((span, own(span)) for span in spans):
        numbers = all(piece.text.isdigit() for piece in below.values())
        if numbers and above and below and max(above) < min(min(below), _HEADER_LINES):
            found[-1] = (found[-1][0], span[1])
        else:
            found.append(span)
    return found


def _users(strips: Sequence[Strip], span: Span) -> dict[int, Line]:
    wide = ((at, strip) for at, strip in enumerate(strips) if len(strip.pieces) > 1)
    return {at: piece for at, strip in wide for piece in strip.pieces if _overlap(span, piece)}


def _fit(table: Sequence[Strip], part: Sequence[Strip]) -> bool:
    both = [*table[:60], *part[:60]]
    spans = _columns(both)
    wide = [piece for strip in part[:60] if len(strip.pieces) > 1 for piece in strip.pieces]
    single = all(sum(_overlap(span, piece) for span in spans) == 1 for piece in wide)
    return single and len(spans) == len(_columns(table[:60]))


def _blocks(strips: Sequence[Strip]) -> Iterator[Block]:
    if sum(len(strip.pieces) > 1 for strip in strips) < 2:
        yield from (strip.text for strip in strips)
        return
    kept = _without_repeated_header(strips)
    spans = _columns(kept)
    grid = Grid("", notes=[NOTE])
    spaced = any(piece.spaced for strip in kept for piece in strip.pieces)
    head, *body = _rows(kept, spans)
    for row, members in enumerate([*_levels(head, spans), *body]):
        cells: dict[int, list[Line]] = defaultdict(list)
        for piece in (piece for strip in members for piece in strip.pieces):
            met = [at for at, span in enumerate(spans) if _overlap(span, piece)]
            met = met or [max(sum(span[0] < piece.left for span in spans) - 1, 0)]
            cells[met[0]].append(piece)
            if len(met) > 1 and (row < 2 or len(members[0].pieces) == len(members) == 1):
                grid.merges.append(((row, met[0]), (row, met[-1])))
        for column, lines in cells.items():
            room = spans[column][1] - spans[column][0]
            grid.put((row, column), cell_runs(lines, room if spaced else None, spaced, room))
        grid.pages[row] = members[0].page
    yield grid


def _without_repeated_header(strips: Sequence[Strip]) -> list[Strip]:
    """Only whole rows count: the first line of a cell may well stand at the top of two pages."""
    heights = [at for at in _clean_cuts(strips[:20]) if at <= _HEADER_LINES]
    kept: list[Strip] = []
    for _, found in groupby(strips, key=lambda strip: strip.page):
        own = list(found)
        same = (at for at in heights if [it.text for it in own[:at]] == [it.text for it in strips[:at]])
        kept += own[max(same, default=0) if kept else 0 :]
    return kept


def _rows(strips: Sequence[Strip], spans: Sequence[Span]) -> list[list[Strip]]:
    """A row may start at a ruling, or else where the order of drawing allows. It does if it has a key."""
    second = list(_users(strips, spans[1]).values()) if len(spans) > 2 else []
    # The first column may hold categories, and the second the codes.
    keys = spans[: 2 if second and all(_CODE.fullmatch(piece.text) for piece in second[1:]) else 1]
    keyed = [any(_overlap(span, piece) for span in keys for piece in strip.pieces) for strip in strips]
    ruled = [at for at, strip in enumerate(strips) if strip.ruled or strip.page != strips[at - 1].page]
    is_ruled = len(ruled) - len({strip.page for strip in strips}) >= 0.6 * sum(keyed)
    cuts = ruled if is_ruled else _clean_cuts(strips)
    if len(cuts) < 0.4 * sum(keyed):  # drawn column by column
        cuts = list(range(len(strips)))
    pitch = min((it.drop for it in strips if it.drop > 0.9 * it.pieces[0].size), default=0)
    rows: list[list[Strip]] = []
    for start, end in pairwise(sorted({0, *cuts, len(strips)})):
        first = strips[start]
        own = first.page == strips[start - 1].page and (
            is_ruled or (first.drop > 1.15 * pitch and len(first.pieces) > 1)
        )
        if not rows or own or any(keyed[start:end]):
            rows.append([])
        rows[-1] += strips[start:end]
    return rows


def _levels(head: list[Strip], spans: Sequence[Span]) -> list[list[Strip]]:
    """Parts a header in which "Tag" spans "HLF" and "DLK", while "Stichwort" is as high as both rows."""
    if len(head) == 2 and len({piece.text for piece in head[1].pieces}) <= len(head[1].pieces) / 2:
        return [head[:1], head[1:]]  # The lower headings repeat, so the upper ones name their groups.
    wide = [piece for strip in head for piece in strip.pieces if sum(_overlap(it, piece) for it in spans) > 1]
    low = max((piece.y for piece in wide), default=math.inf)

    def is_under(piece: Line) -> bool:
        return piece.y > low and piece.right > min(it.left for it in wide) - piece.size

    levels = [
        [
            replace(strip, pieces=own)
            for strip in head
            if (own := tuple(it for it in strip.pieces if is_under(it) == under))
        ]
        for under in (False, True)
    ]
    return [level for level in levels if level]


def _clean_cuts(strips: Sequence[Strip]) -> list[int]:
    """Programs draw a table cell by cell, so all of a row comes before the next, however it is aligned."""
    cuts = []
    # Heads and feet of pages are drawn out of turn, so each stretch between wide gaps is judged alone.
    gaps = [at for at, it in enumerate(strips) if not at or it.far or it.page != strips[at - 1].page]
    for start, end in pairwise([*gaps, len(strips)]):
        orders = [[piece.glyphs[0].order for piece in strip.pieces] for strip in strips[start:end]]
        latest = list(accumulate(map(max, orders), max))
        earliest = list(accumulate(map(min, reversed(orders)), min))[::-1]
        cuts += [start + at for at in range(end - start) if not at or latest[at - 1] < earliest[at]]
    return cuts
