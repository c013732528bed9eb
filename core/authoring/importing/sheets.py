"""Which sheets of a file make up the list."""

from collections.abc import Sequence
from dataclasses import replace

from core.authoring.chains.reader import ChainReader, code_key
from core.authoring.importing.blocks import blocks_of
from core.authoring.importing.layout import CODE, Layout
from core.reading.reader import read_report
from core.tables import Sheet
from core.tables.words import table_words, word_pattern
from core.text import squash

_NO_LIST = ("legend", "outdated", "change_log")  # patterns for the name of a sheet


def layouts_of(sheets: Sequence[Sheet], reader: ChainReader) -> list[Layout]:
    """In the file's order. In a document, a table without a header may go on from the one before."""
    found: list[Layout] = []
    for layout in (block for sheet in sheets for block in blocks_of(sheet, reader)):
        sheet = layout.sheet
        before = found[-1] if found else None
        if before and before.header and not layout.header and _continues(before, sheet):
            rows = (replace(before.header, line=0), *sheet.rows)
            layout = Layout(replace(sheet, rows=rows), rows[0], before.roles)
        found.append(layout)
    return found


def read_together(layouts: Sequence[Layout]) -> list[Layout]:
    """The best sheet, and all that add to it. One with the same keywords may be another edition."""
    best = max(layouts, key=_promise)
    taken = [best]
    for layout in layouts:
        if layout is not best and not layout.sheet.hidden and _is_list(layout, best):
            own = _codes(layout)
            rivals = [one for one in taken if len(own & _codes(one)) > min(len(own), len(_codes(one))) / 2]
            if all(_go_together(layout, rival) for rival in rivals):
                taken.append(layout)
    return [layout for layout in layouts if any(layout is one for one in taken)]


def objection(layout: Layout) -> str:
    """Why this is probably no list of keywords; empty if it may be one."""
    headings, fleet = set(map(squash, layout.headings)), _keys("fleet")
    if not layout.rows:
        return "Unter der Kopfzeile steht nichts."
    if headings & _keys("keyword"):
        return ""
    if headings & fleet or fleet & set(map(squash, layout.sheet.rows[0].cells)):
        return "Die Spalten sind die einer Fahrzeugliste oder Bereichsfolge."
    if "code" not in layout.roles:
        return "Keine Spalte enthält Stichworte."
    sample = layout.rows[:: max(len(layout.rows) // 40, 1)]
    codes = [layout.cell(row, "code") for row in sample]
    if sum(len(code.split()) > 9 or code.endswith((".", ",", "!")) for code in codes) > len(codes) / 2:
        return "Die Zeilen sind Fließtext."
    coded = sum(bool(CODE.match(code)) for code in codes) > len(codes) / 2
    if (
        layout.header
        and layout.has_chain
        and (("title" in layout.roles and "chain" in layout.roles) or coded)
    ):
        return ""
    if coded and (layout.sheet.width <= 2 or {"chain", "examples"} & set(layout.roles)):
        return ""
    texts = (f"{code} {layout.cell(row, 'title')}"[:200] for code, row in zip(codes, sample, strict=True))
    if sum(bool(read_report(text)) for text in texts) < len(sample) / 4:
        return "Weder die Überschriften noch die Zeilen sprechen von Einsätzen."
    return ""


def _continues(before: Layout, sheet: Sheet) -> bool:
    if sheet.width != before.sheet.width or "code" not in before.roles or sheet.hidden:
        return False
    return sum(bool(CODE.match(before.cell(row, "code"))) for row in sheet.rows) > len(sheet.rows) / 2


def _keys(name: str) -> set[str]:
    return set(map(squash, table_words("aao")["headings"][name]))


def _promise(layout: Layout) -> tuple[bool, bool, bool, int, bool]:
    old = word_pattern("aao", "outdated").search(layout.sheet.name)
    known = len({"code", "title"} & set(layout.roles))
    return not objection(layout), not layout.sheet.hidden, layout.has_chain, known, not old


def _is_list(layout: Layout, best: Layout) -> bool:
    """A list of abbreviations has a "Kürzel" too, and a legend a "Bedeutung"."""
    name = layout.sheet.name
    if objection(layout) or any(word_pattern("aao", key).search(name) for key in _NO_LIST):
        return False
    named = set(map(squash, layout.headings)) & _keys("keyword")
    alike = layout.header is not None and layout.headings == best.headings
    return bool(
        layout.has_chain or named or alike or len(_codes(layout) & _codes(best)) > len(_codes(layout)) / 2
    )


def _codes(layout: Layout) -> set[str]:
    return {code_key(layout.cell(row, "code")) for row in layout.rows} - {""}


def _go_together(one: Layout, other: Layout) -> bool:
    """Sheets for districts, stations or times do, and so do one with the titles and one with the chains."""
    if one.has_chain != other.has_chain or one.sheet.name == other.sheet.name:
        return True
    if any(word_pattern("aao", "zone_in_heading").fullmatch(it.sheet.name) for it in (one, other)):
        return True
    units = [{layout.headings[at] for at in layout.columns("unit")} for layout in (one, other)]
    if all(units) and units[0].isdisjoint(units[1]):  # a matrix that is too wide for one page
        return True
    return one.has_chain and not any(
        word_pattern("aao", "edition").fullmatch(it.sheet.name) for it in (one, other)
    )
