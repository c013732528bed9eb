"""Which column of a simple table holds what: found by the usual headings, and corrected by the user."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from core.errors import UserError, not_found
from core.tables.header import SEARCHED_ROWS, find_header, split_titles
from core.tables.model import Row, Sheet
from core.tables.words import word_pattern
from core.text import squash

IGNORE = "ignore"
Wishes = Sequence[tuple[str, str]]  # a role, and a column's heading or number
_NUMBER = re.compile(r"[0-9]{1,5}")


@dataclass(frozen=True)
class TableKind:
    """A table with one record a row, such as a fleet or a street list.

    `columns` gives each role its usual headings, the best first; the user sees that one as its name.
    The first of `required` names a record. A role in `many` may have several columns, such as "1. Wache" and
    "2. Wache": its text is then one line for each. An empty cell of a role in `carried` means "as above".
    Without a column for any role in `section`, subheadings or the names of sheets give the first of them.
    `prepare` may turn a sheet of another shape into this one.
    """

    columns: Mapping[str, Sequence[str]]
    required: tuple[str, ...]
    many: tuple[str, ...] = ()
    carried: tuple[str, ...] = ()
    section: tuple[str, ...] = ()
    prepare: Callable[[Sheet], Sheet] | None = None

    def label(self, role: str) -> str:
        return self.columns[role][0]


@dataclass(frozen=True)
class Columns:
    """A sheet with its header row, and a role for each column; IGNORE for one that is not read."""

    sheet: Sheet
    header: Row | None
    roles: tuple[str, ...]

    @cached_property
    def headings(self) -> tuple[str, ...]:
        cells = self.header.cells if self.header else ("",) * self.sheet.width
        return tuple(" ".join(cell.split()) or f"Spalte {at}" for at, cell in enumerate(cells, 1))

    @cached_property
    def titles(self) -> tuple[Row, ...]:
        """The rows above the table."""
        if self.header is None:
            return split_titles(self.sheet)[0]
        return self.sheet.rows[: self.sheet.rows.index(self.header)]

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        """Lists laid out for printing repeat their header on each page; those rows are left out."""
        below = self.sheet.rows[len(self.titles) :]
        return tuple(row for row in below if self.header is None or row.cells != self.header.cells)

    def columns(self, role: str) -> tuple[int, ...]:
        return self._by_role.get(role, ())

    @cached_property
    def _by_role(self) -> Mapping[str, tuple[int, ...]]:
        return {role: tuple(at for at, it in enumerate(self.roles) if it == role) for role in set(self.roles)}

    def column_named(self, heading: str) -> int:
        """The column with this heading, or else with this number."""
        found = [at for at, given in enumerate(self.headings) if squash(given) == squash(heading)]
        if len(found) > 1:
            raise UserError(f"Die Spalte „{heading}“ gibt es mehrfach. Nennen Sie ihre Nummer.")
        if found:
            return found[0]
        if _NUMBER.fullmatch(heading) and 1 <= int(heading) <= self.sheet.width:
            return int(heading) - 1
        raise not_found("Die Spalte", heading, self.headings)

    def header_naming(self, wishes: Wishes) -> Row | None:
        """The header row, or another that holds the wished headings where this one does not."""
        wanted = {squash(heading) for _, heading in wishes if not heading.isdigit()}
        if wanted <= set(map(squash, self.headings)):
            return self.header
        top = self.sheet.rows[:SEARCHED_ROWS]
        return next((row for row in top if wanted <= set(map(squash, row.cells))), self.header)


def check_roles(wishes: Wishes, roles: Iterable[str]) -> None:
    known = list(roles)
    for role, _ in wishes:
        if role not in known:
            raise UserError(f"Die Rolle „{role[:60]}“ gibt es nicht. Möglich: {', '.join(known)}.")


def detect_columns(sheet: Sheet, kind: TableKind) -> Columns:
    found = find_header(sheet, kind.columns, kind.required) or find_header(sheet, kind.columns)
    return columns_under(sheet, found.row if found else None, kind)


def columns_under(sheet: Sheet, header: Row | None, kind: TableKind) -> Columns:
    """The roles that this header row names. A heading that stands twice gives its role to both columns."""
    roles = [IGNORE] * sheet.width
    found = find_header(Sheet("", (header,)), kind.columns) if header else None
    below = sheet.rows[sheet.rows.index(header) + 1 :] if header else ()
    for role, first in found.columns.items() if found else ():
        roles[first] = role
        for at in found.rivals.get(role, ()) if found else ():
            # Cells merged across columns repeat their text.
            if any(row.cells[at] not in ("", row.cells[first]) for row in below):
                roles[at] = role
    for at, heading in enumerate(header.cells if header else ()):
        if roles[at] == IGNORE and column_number(heading) is not None:
            roles[at] = _numbered_role(heading, kind)
    return Columns(sheet, header, tuple(roles))


def with_role(columns: Columns, kind: TableKind, column: int, role: str) -> Columns:
    roles = [IGNORE if old == role and role not in kind.many else old for old in columns.roles]
    roles[column] = role
    return replace(columns, roles=tuple(roles))


def with_wishes(columns: Columns, kind: TableKind, wishes: Wishes) -> Columns:
    """What `--column ROLE=HEADER` asks for. A role may also be given by its German name."""
    named = {squash(kind.label(role)): role for role in kind.columns}
    wishes = [(role if role in kind.columns else named.get(squash(role), role), at) for role, at in wishes]
    check_roles(wishes, [*kind.columns, IGNORE])
    if (header := columns.header_naming(wishes)) != columns.header:
        columns = columns_under(columns.sheet, header, kind)
    wished = {role for role, _ in wishes}
    columns = replace(columns, roles=tuple(IGNORE if role in wished else role for role in columns.roles))
    for role, heading in wishes:
        columns = with_role(columns, kind, columns.column_named(heading), role)
    return columns


def column_number(heading: str) -> int | None:
    """2 for "2. Wache", "Wache 2" and "Zweite Wache"."""
    if digits := _NUMBER.search(heading):
        return int(digits[0])
    ordinal = word_pattern("general", "ordinal").match(heading)
    return ordinal.lastindex if ordinal else None


def _numbered_role(heading: str, kind: TableKind) -> str:
    """A heading like "2." or "Rang 2" numbers the required role that may have several columns."""
    rest = squash(_NUMBER.sub("", heading))
    needed = next((role for role in kind.many if role in kind.required), IGNORE)
    if not _NUMBER.search(heading):
        named = (role for role in kind.many for name in kind.columns[role] if rest.endswith(squash(name)))
        return next(named, IGNORE if word_pattern("general", "ordinal").sub("", heading) != "e" else needed)
    owners = [role for role, names in kind.columns.items() if rest in map(squash, names)]
    if rest and (not owners or owners[0] == kind.required[0]):
        return IGNORE
    return next((role for role in owners if role in kind.many), needed)
