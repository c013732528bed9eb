"""Codes that stand in another column than the headings suggest, or in two."""

import re
from collections.abc import Sequence

from core.authoring.chains.reader import ChainReader
from core.authoring.importing.layout import CODE, SAMPLE, Layout
from core.tables.words import table_words, word_pattern
from core.text import squash

_PARTED = re.compile(r"\d+(?:[.,]\d+)+")


def find_numbered_codes(roles: list[str], layout: Layout, values: Sequence[Sequence[str]]) -> None:
    """Beside "Zimmerbrand" under "Stichwort", a "Nr." like 2.10 is the code."""
    if "code" not in roles or "title" in roles or any(map(CODE.match, values[code := roles.index("code")])):
        return
    names = set(map(squash, table_words("aao")["roles"]["code"]))
    for at, heading in enumerate(layout.headings[:code]):
        if squash(heading) in names and values[at] and all(map(_PARTED.fullmatch, values[at])):
            roles[at], roles[code] = "code", "title"
            return


def find_level(roles: list[str], layout: Layout, reader: ChainReader) -> None:
    """ "Brand" and "2" in two columns are one code, if neither tells the rows apart alone."""
    pattern = word_pattern("aao", "level")
    level = next((at for at, heading in enumerate(layout.headings) if pattern.fullmatch(heading)), None)
    if level is None or "code" not in roles:
        return
    kind = roles.index("code") if roles[level] != "code" else level - 1
    pairs, above = set(), ""
    for row in layout.rows[:SAMPLE]:
        above = row.cells[kind] or above
        is_plain = row.cells[kind] and len(set(row.cells) - {""}) > 1  # "B 2" above "B 2" and "Y"
        pairs |= {(above, row.cells[level])} if row.cells[level] or is_plain else set()
    kinds, levels = ({pair[at] for pair in pairs} for at in (0, 1))
    suffixes = all(len(text) < 2 and not text.isdigit() for text in levels)
    short = all(len(text) < 8 for text in levels) and (
        suffixes or not any(map(CODE.match, (*kinds, *levels)))
    )
    if (
        kind >= 0
        and short
        and not any(map(reader.knows, levels))
        and max(len(kinds), len(levels) * (roles[level] == "code")) < len(pairs)
    ):
        roles[kind], roles[level] = "code", "level"
