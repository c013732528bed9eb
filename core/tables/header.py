"""Finding the header row below titles and notes."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from core.tables.model import Row, Sheet, listed, quoted
from core.tables.words import word_pattern
from core.text import squash

SEARCHED_ROWS = 30


@dataclass(frozen=True)
class Header:
    """`columns` gives the index of each role found. `rows` are the data rows below the header.

    `rivals` holds further columns with the very heading that a role was found by; the caller decides
    whether they are more of the same or an ambiguity to report.
    """

    row: Row
    columns: Mapping[str, int]
    rows: tuple[Row, ...]
    rivals: Mapping[str, tuple[int, ...]]

    def cell(self, row: Row, role: str) -> str:
        """The row's text for a role; empty where the table has no such column."""
        return row.cells[self.columns[role]] if role in self.columns else ""


def find_header(
    sheet: Sheet, synonyms: Mapping[str, Iterable[str]], required: Collection[str] = ()
) -> Header | None:
    """The first of the top rows that names the most roles, and all `required` ones; None if there is none.

    Case, umlaut spelling, spaces and punctuation do not count, nor does a remark in brackets or "in Liter".
    A role's earlier synonyms win over its later ones.
    """
    keys = {role: [key for name in names if (key := squash(name))] for role, names in synonyms.items()}
    best: tuple[int, dict[str, list[int]]] | None = None
    for index, row in enumerate(sheet.rows[:SEARCHED_ROWS]):
        found = _roles(row, keys)
        if not found or not all(role in found for role in required):
            continue
        if len(found) == 1 and not _may_be_header(sheet, index):
            continue
        if best is None or len(found) > len(best[1]):
            best = index, found
    if best is None:
        return None
    index, found = best
    row = sheet.rows[index]
    return Header(
        row,
        {role: columns[0] for role, columns in found.items()},
        # Lists laid out for printing repeat their header on each page.
        tuple(below for below in sheet.rows[index + 1 :] if below.cells != row.cells),
        {role: tuple(columns[1:]) for role, columns in found.items() if columns[1:]},
    )


def split_titles(sheet: Sheet) -> tuple[tuple[Row, ...], tuple[Row, ...]]:
    """For a table without a header: the leading rows that hold one text only, and the rest.

    The former are probably titles, but the caller should show them rather than drop them unseen.
    """
    top = sheet.rows[:SEARCHED_ROWS]
    first = next((index for index, row in enumerate(top) if _distinct(row) > 1), 0)
    # Where single texts are common further down, those at the top are data too.
    if sum(_distinct(row) == 1 for row in top[first:]) > len(top[first:]) / 4:
        first = 0
    return sheet.rows[:first], sheet.rows[first:]


def with_column(sheet: Sheet, line: int, at: int, heading: str, value: Callable[[str], str] = str) -> Sheet:
    """With another heading for a column of the header in `line`, and its values changed."""
    header = next(row.cells for row in sheet.rows if row.line == line)

    rows = (row.with_cell(at, heading if row.cells == header else value(row.cells[at])) for row in sheet.rows)
    return replace(sheet, rows=tuple(rows))


def with_joined(sheet: Sheet, header: Row, first: int, second: int, joint: str) -> Sheet:
    """With the second column's text behind the first one's."""

    def joined(row: Row) -> Row:
        texts = (row.cells[first], "" if row.cells == header.cells else row.cells[second])
        return row.with_cell(first, joint.join(dict.fromkeys(filter(None, texts)))).with_cell(second, "")

    return replace(sheet, rows=tuple(map(joined, sheet.rows)))


def with_records(
    sheet: Sheet, header: Row, headings: Sequence[str], rows: Iterable[Row], *notes: str
) -> Sheet:
    """The sheet in another shape: these rows under these headings. `notes` say how it was turned."""
    return replace(sheet, rows=(Row(header.line, tuple(headings)), *rows), notes=(*sheet.notes, *notes))


def unread_note(header: Row, read: Collection[int]) -> list[str]:
    unread = [text for at, text in enumerate(header.cells) if text and at not in read]
    return [f"Nicht gelesene Spalten: {listed(unread)}."] if unread else []


def with_subheadings(sheet: Sheet, header: Row) -> Sheet:
    """ "ungerade", merged above "von" and "bis": the two rows become one."""
    top = sheet.rows.index(header)
    below = next(iter(sheet.rows[top + 1 :]), header)
    spanned = {*header.from_left, *(at - 1 for at in header.from_left)}
    own = {at for at, text in enumerate(below.cells) if text not in ("", header.cells[at])}
    if not own or own != spanned or any(map(str.isdigit, below.text)):
        return sheet
    cells = tuple(f"{text} {below.cells[at]}" if at in own else text for at, text in enumerate(header.cells))
    rest = (row for row in sheet.rows[top + 2 :] if row.cells not in (header.cells, below.cells))
    return replace(sheet, rows=(*sheet.rows[:top], Row(header.line, cells, header.page), *rest))


def stacked(sheet: Sheet, header: Row) -> Sheet:
    """Lists that stand side by side under the same headings go below each other."""
    starts = [at for at, text in enumerate(header.cells) if text and text == next(filter(None, header.cells))]
    width = starts[1] - starts[0] if len(starts) > 1 else 0
    lists = [header.part(start, width).cells for start in starts]
    if len(set(lists[0]) - {""}) < 2 or len(set(lists)) > 1:
        return sheet
    top, end = sheet.rows.index(header), starts[-1] + width
    outside = (row.cells[: starts[0]] + row.cells[end:] for row in sheet.rows[top + 1 :])
    if lost := [quoted(text) for texts in outside for text in texts if text]:
        note = f"Was neben den Listen steht, wurde nicht gelesen: {listed(lost)}."
        sheet = replace(sheet, notes=(*sheet.notes, note))
    titles = [Row(row.line, (row.text, *[""] * (width - 1)), row.page) for row in sheet.rows[:top]]
    parts = (row.part(start, width) for start in starts for row in sheet.rows[top + 1 :])
    return replace(
        sheet, rows=(*titles, header.part(starts[0], width), *(it for it in parts if any(it.cells)))
    )


def _roles(row: Row, keys: Mapping[str, list[str]]) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    whole, remark = [cell[:200] for cell in row.cells], word_pattern("general", "heading_remark")
    for headings in (whole, [remark.split(cell)[0] for cell in whole]):
        squashed = [squash(heading) for heading in headings]
        for role, names in keys.items():
            if role in found:
                continue
            taken = {column for columns in found.values() for column in columns}
            for name in names:
                if columns := [at for at, key in enumerate(squashed) if key == name and at not in taken]:
                    found[role] = columns
                    break
    return found


def _may_be_header(sheet: Sheet, index: int) -> bool:
    """One known word is weak evidence: it may be a title, or a value in a list without a header."""
    wide = min(2, max(map(_distinct, sheet.rows[:SEARCHED_ROWS])))
    if wide == 1:
        return index < 3
    return (
        _distinct(sheet.rows[index]) >= wide and sum(_distinct(row) >= wide for row in sheet.rows[:index]) < 2
    )


def _distinct(row: Row) -> int:
    return len(set(row.cells) - {""})
