"""Writes out what a list abbreviates: several keywords in a row, ditto marks, and ranks as letters."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from string import ascii_uppercase

from core.authoring.chains.labels import with_colon
from core.authoring.chains.pieces import NOTHING, status_in
from core.authoring.importing.chain_columns import time_in
from core.authoring.importing.layout import CODE, MAX_TEXT, Layout, tidy, too_long
from core.authoring.importing.marks import definitions, legend_text
from core.errors import UserError
from core.tables import Row
from core.tables.model import listed, quoted
from core.tables.words import table_words, word_pattern

_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_FAMILY = re.compile(r"[^\W\d_]+")
_LONGEST_CODE, _MOST_CODES = 25, 20
_MAX_REPEATED = 1_000_000  # characters that ditto marks stand for


def written_out(layout: Layout, notes: Sequence[str]) -> Layout:
    """`notes` is the text around the table, where a legend may stand."""
    column = layout.columns("code")[0]
    if len({row.cells[column] for row in layout.rows} - {""}) < len(
        layout.rows
    ):  # a keyword has further rows
        layout = _with_repeated_chains(_with_whole_cells(layout))
    layout = _with_ticked_times(_without_dittos(layout))
    return _with_a_row_for_each_code(_with_numbers(layout, notes))


def _with_whole_cells(layout: Layout) -> Layout:
    """A row with only chain text goes on from a cell with "bei Bedarf:", or if it begins with "oder"."""
    rows: list[Row] = []
    for row in layout.rows:
        at = next(at for at, text in enumerate(row.cells) if text)
        above = (
            rows[-1].cells[at]
            if rows and layout.roles[at] == "chain" and not any(row.cells[at + 1 :])
            else ""
        )
        if above and (joint := _joint(above, row.cells[at])):
            if len(above) > MAX_TEXT:
                raise too_long(row)
            rows[-1] = rows[-1].with_cell(at, above + joint + row.cells[at])
        else:
            rows.append(row)
    return layout.with_rows(rows) if len(rows) < len(layout.rows) else layout


def _joint(above: str, text: str) -> str:
    """Empty where the text stands by itself."""
    if any(with_colon(line).endswith(":") for line in above.split("\n")):
        return "\n"
    status, rest, _ = status_in(above.rpartition(",")[2].strip())
    return " " * bool((status and not rest) or word_pattern("chains", "or").fullmatch(text.split()[0]))


def _with_repeated_chains(layout: Layout) -> Layout:
    """In a keyword's further row, "wie oben" means the row above, and not the keyword above."""
    as_above, code = word_pattern("aao", "as_above"), layout.columns("code")[0]
    rows, current, repeated = list[Row](), "", 0
    for row in layout.rows:
        for at in layout.columns("chain") if rows and row.cells[code] in ("", current) else ():
            if rows[-1].cells[at] and (ditto := as_above.match(row.cells[at])):
                text = rows[-1].cells[at] + row.cells[at][ditto.end() :]
                if (repeated := repeated + len(text)) > _MAX_REPEATED:
                    raise UserError(f"{row.place}: {quoted(ditto[0])} wiederholt bis hier zu viel Text.")
                row = row.with_cell(at, text)
        rows.append(row)
        current = row.cells[code] or current
    return layout.with_rows(rows) if repeated else layout


def _without_dittos(layout: Layout) -> Layout:
    """In chain text a ditto mark refers to the keyword above. In any other column it repeats that cell."""
    ditto = word_pattern("general", "ditto")
    columns = [at for at, role in enumerate(layout.roles) if role != "chain"]
    if not any(map(ditto.fullmatch, {row.cells[at] for row in layout.rows for at in columns})):
        return layout
    rows = list(layout.rows[:1])
    for row in layout.rows[1:]:
        same = [at for at in columns if ditto.fullmatch(row.cells[at])]
        cells = tuple(rows[-1].cells[at] if at in same else it for at, it in enumerate(row.cells))
        rows.append(replace(row, cells=cells))
    return layout.with_rows(rows)


def _with_ticked_times(layout: Layout) -> Layout:
    """Beside a row's vehicles, crosses under "Tag" and "Nacht" say when the row holds."""
    times = {at: time for at in layout.columns("unit") if (time := time_in(layout.headings[at], False))}
    ticks = {row.cells[at].casefold() for at in times for row in layout.rows} - NOTHING
    if len(times) < 2 or "time" in layout.roles or not ticks <= set(table_words("aao")["marks"]["sure"]):
        return layout
    first, *others = times
    if not {role for at, role in enumerate(layout.roles) if at not in times} & {"chain", "unit"}:
        return layout

    def timed(row: Row) -> Row:
        own = [time for at, time in times.items() if row.cells[at].casefold() in ticks]
        cells = ["" if at in times else text for at, text in enumerate(row.cells)]
        cells[first] = ", ".join(own) if len(own) < len(times) else ""
        return replace(row, cells=tuple(cells)) if any(cells) else row

    roles = (
        "time" if at == first else "ignore" if at in others else it for at, it in enumerate(layout.roles)
    )
    return replace(layout.with_rows(map(timed, layout.rows)), roles=tuple(roles), ticked=True)


def _with_numbers(layout: Layout, notes: Sequence[str]) -> Layout:
    columns = layout.columns("unit")
    if not (ranks := columns and _ranks(layout, notes)):
        return layout
    numbers = {text: f"{at}." for at, text in enumerate(ranks, 1)}
    return layout.with_rows(
        replace(
            row, cells=tuple(numbers.get(it, it) if at in columns else it for at, it in enumerate(row.cells))
        )
        for row in layout.rows
    )


def _ranks(layout: Layout, notes: Sequence[str]) -> Sequence[str]:
    """Alone, "I" means "informieren" and "A" "alarmieren". Beside "II", or before "B" and "C", they count."""
    rows = [[row.cells[at] for at in layout.columns("unit")] for row in layout.rows]
    if any("II" in row for row in rows):
        return _ROMAN
    runs = ["".join(sorted(text for text in row if len(text) == 1 and text.isalpha())) for row in rows]
    if max(map(len, runs), default=0) < 2 or not all(map(ascii_uppercase.startswith, runs)):
        return ()
    texts = (*notes, *map(legend_text, layout.sheet.rows))
    explained = any(mark == "B" for text in texts for mark, _ in definitions(text))
    return () if explained else ascii_uppercase


def _with_a_row_for_each_code(layout: Layout) -> Layout:
    column = layout.columns("code")[0]
    several = {text: codes for row in layout.rows if (codes := _codes_in(text := row.cells[column]))}
    if not several:
        return layout
    named = listed([quoted(tidy(text)) for text in several])
    note = f"Diese Zellen gelten als mehrere Stichworte, jedes mit den Angaben seiner Zeile: {named}."
    return layout.with_rows(_parted(layout.rows, column, several), [note])


def _codes_in(text: str) -> list[str]:
    """Those of "B 1 / B 2", and none unless there are several. "F 2 / R 1" is one alarm for two services."""
    parts = word_pattern("aao", "between_codes").split(text)
    family = _FAMILY.match(text) if 1 < len(parts) <= _MOST_CODES else None
    if family is None or not (family[0].isupper() or all(map(CODE.match, parts))):
        return []
    alike = all((own := _FAMILY.match(it)) and own[0] == family[0] != it for it in parts)
    return parts if alike and max(map(len, parts)) <= _LONGEST_CODE else []


def _parted(rows: Sequence[Row], column: int, several: Mapping[str, list[str]]) -> Iterator[Row]:
    """The rows without a code below such a cell hold for each of its keywords."""
    groups: list[list[Row]] = []
    for row in rows:
        if row.cells[column] or not groups:
            groups.append([])
        groups[-1].append(row)
    for first, *below in groups:
        codes = several.get(first.cells[column])
        if codes is None:
            yield from (first, *below)
            continue
        # Codes below each other take the lines beside them, where a cell has one for each.
        lines = [cell.split("\n") if "\n" in first.cells[column] else [] for cell in first.cells]
        for at, code in enumerate(codes):
            cells = [
                own[at] if len(own) == len(codes) else it for own, it in zip(lines, first.cells, strict=True)
            ]
            cells[column] = code
            yield from (replace(first, cells=tuple(cells)), *below)
