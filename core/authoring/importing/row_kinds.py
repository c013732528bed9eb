"""Tells the rows that hold a keyword from subheadings, sums, notes and the legend."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from core.authoring.importing.layout import CODE, Layout
from core.authoring.importing.marks import definitions, legend_text
from core.tables import Row
from core.tables.words import word_pattern

SUBHEADING, LEGEND = "eine Zwischenüberschrift", "eine Legende"
_NO_PERSON = r"(?!(?<= P) [^\W\d])"  # In "H1 P klemmt", P begins the title.
_CODE_AND_TITLE = re.compile(rf"({CODE.pattern}){_NO_PERSON}(?:\s*[:–=]\s*|\s+-\s+|\s+)(\S.*)", re.DOTALL)
_BEFORE_A_COLON = re.compile(r"([^:]{1,25}?)\s*:\s+(\S.*)", re.DOTALL)
_LIST_MARK = re.compile(r"^(?:[-*•]|\d{1,4}[.)])\s+")
_TIMED_CHAIN = re.compile(r"\w{3,}: .*[A-Z]{2}")  # "Nacht: 2 LF" goes on from the cell above
_DECIMAL = re.compile(r"\d+,\d+")


class Sorted(NamedTuple):
    row: Row
    code: str
    title: str
    aside: str  # what it is instead of a keyword


def sorted_rows(layouts: Sequence[Layout]) -> list[list[Sorted]]:
    """For each layout. "klein" under "Brand" and under "Hilfe" is two keywords, if the titles differ."""
    found = [list(_sorted(layout)) for layout in layouts]
    if not all(word_pattern("aao", "bare_level").fullmatch(code) for code, _ in _named(found)):
        return found
    named = [list(_with_families(layout, rows)) for layout, rows in zip(layouts, found, strict=True)]
    old, new = set(_named(found)), set(_named(named))
    return named if len(old) == len(new) and len(dict(old)) < len(dict(new)) else found


def _named(found: Sequence[Sequence[Sorted]]) -> Iterator[tuple[str, str]]:
    return ((it.code, it.title) for rows in found for it in rows if it.code and not it.aside)


def _with_families(layout: Layout, rows: Sequence[Sorted]) -> Iterator[Sorted]:
    sectioned = layout.titles and any(it.aside == SUBHEADING for it in rows)
    family = layout.titles[-1].text if sectioned else layout.sheet.name
    for it in rows:
        family = it.row.text if it.aside == SUBHEADING else layout.cell(it.row, "group") or family
        yield it._replace(code=f"{family} {it.code}") if it.code and not it.aside else it


def _sorted(layout: Layout) -> Iterator[Sorted]:
    rows, codes = layout.rows, _codes(layout)
    untitled = "title" not in layout.roles
    splits = [
        (_BEFORE_A_COLON.fullmatch(code) or _CODE_AND_TITLE.fullmatch(code)) if untitled else None
        for code in codes
    ]
    joined = sum(not split[2].isupper() for split in splits if split) > len(rows) / 2
    heads = Counter(head for head, _ in {split.groups() for split in splits if split})
    whole_title = ""
    for row, code, split, aside in zip(rows, codes, splits, _asides(layout, codes, joined), strict=True):
        if split and (joined or (":" in code and CODE.fullmatch(split[1]))) and not CODE.fullmatch(code):
            # "Brand: Kleinfeuer" and "Brand: Großbrand" share only their family.
            is_family = heads[split[1]] > 1 and not any(map(str.isdigit, split[1]))
            code, title = code if is_family else split[1], split[2]
        else:
            title = layout.cell(row, "title")
        # "… mit Menschenleben in Gefahr" goes on from the title above.
        if title.startswith(("…", "...")):
            title = f"{whole_title} {title.lstrip('…. ')}".strip()
        else:
            whole_title = title or whole_title
        # A spreadsheet has made a number of "1.10", and shows it with a comma.
        yield Sorted(row, code.replace(",", ".") if _DECIMAL.fullmatch(code) else code, title, aside)


def _codes(layout: Layout) -> list[str]:
    codes = [layout.cell(row, "code") for row in layout.rows]
    codes = [word_pattern("aao", "continued").sub("", code) if "(" in code else code for code in codes]
    if "level" in layout.roles:
        kinds: Iterator[str] = accumulate(codes, lambda above, code: code or above)
        levels = [layout.cell(row, "level") for row in layout.rows]
        codes = [
            f"{kind} {level}" if level else code
            for code, kind, level in zip(codes, kinds, levels, strict=True)
        ]
    return [_LIST_MARK.sub("", code) for code in codes] if layout.sheet.width == 1 else codes


def _asides(layout: Layout, codes: list[str], joined: bool) -> Iterator[str]:
    """With `joined`, code and title share a cell."""
    rows, in_legend = layout.rows, False
    lone = [_is_one_text(row) for row in rows]
    coded = [not alone and CODE.match(code) for code, alone in zip(codes, lone, strict=True)]
    tabular = sum(lone) < len(rows) / 2
    leads = joined or (all(lone) and sum(code.endswith(":") for code in codes) < len(rows) / 3)
    phrases = sum(
        not _is_codelike(code)
        for code, alone, plain in zip(codes, lone, coded, strict=True)
        if code and not alone and not plain
    )
    for row, code, alone, plain in zip(rows, codes, lone, coded, strict=True):
        first = next(filter(None, row.cells))
        merged = alone and (sum(map(bool, row.cells)) > 2 or (row.cells[0] and phrases < len(rows) / 10))
        in_legend = layout.has_chain and not CODE.match(code) and (in_legend or _is_legend(row, first, alone))
        if plain:
            yield ""
        elif in_legend:
            in_legend = bool(word_pattern("aao", "legend").match(first)) or len(code) < 4
            yield LEGEND
        elif word_pattern("aao", "sum").fullmatch(code or first) or (
            code and not any(map(str.isalnum, code))
        ):
            yield "eine Summen- oder Trennzeile"
        elif alone and word_pattern("general", "note").fullmatch(row.text) and (row.cells[0] or code):
            yield "eine Anmerkung"
        elif (tabular and merged and not _is_codelike(first)) or (alone and leads and first.endswith(":")):
            yield SUBHEADING
        else:
            yield ""


def _is_one_text(row: Row) -> bool:
    """ "Ölspur" as both code and title is two texts, unless the cells are merged."""
    filled = [text for text in row.cells if text]
    return len(set(filled)) == 1 and (len(filled) != 2 or bool(row.from_left))


def _is_legend(row: Row, first: str, alone: bool) -> bool:
    if word_pattern("aao", "legend").match(first):
        return True
    if not row.cells[0] and _TIMED_CHAIN.match(first):
        return False
    short = len(first) <= 3 and not first.isdigit() and len(set(row.cells) - {"", "="}) == 2
    return (alone or (short and not first.isupper()) or "=" in first) and any(definitions(legend_text(row)))


def _is_codelike(text: str) -> bool:
    if any(word_pattern("aao", key).match(text) for key in ("station_prefix", "zone_prefix")):
        return False
    first = text.split()[0]
    coded = CODE.match(text) or word_pattern("aao", "bare_level").fullmatch(text)
    return bool(coded) or first.isdigit() or (first.isupper() and len(first) < 6)
