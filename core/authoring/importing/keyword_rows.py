"""Sorts the rows of a list into keywords: one for each code, however many rows it has."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from core.authoring.chains.reader import code_key
from core.authoring.importing.chain_columns import time_in
from core.authoring.importing.layout import CODE, SAMPLE, Layout
from core.authoring.importing.marks import definitions, legend_text
from core.authoring.importing.scope_columns import joined_time
from core.errors import UserError
from core.tables import Row
from core.tables.model import date_note, listed, quoted
from core.tables.words import word_pattern

MAX_CODE = 200
_NO_PERSON = r"(?!(?<= P) [^\W\d])"  # In "H1 P klemmt", P begins the title.
_CODE_AND_TITLE = re.compile(rf"({CODE.pattern}){_NO_PERSON}(?:\s*[:–=]\s*|\s+-\s+|\s+)(\S.*)", re.DOTALL)
_BEFORE_A_COLON = re.compile(r"([^:]{1,25}?)\s*:\s+(\S.*)", re.DOTALL)
_LIST_MARK = re.compile(r"^(?:[-*•]|\d{1,4}[.)])\s+")
_DECIMAL = re.compile(r"\d+,\d+")
_SUM = re.compile(r"(?:Summe|Gesamt|Insgesamt|Total):?", re.IGNORECASE)
_SUBHEADING, _LEGEND = "eine Zwischenüberschrift", "eine Legende"


@dataclass
class Line:
    layout: Layout
    row: Row
    place: str  # in the file
    title: str
    context: str  # the category that the title stands in
    alias: str = ""
    section: str = ""  # the subheading above it, or else its sheet's name
    part: str = ""  # that, where each section has the same keywords: a zone or a station
    zone: str = ""
    object: str = ""
    time: str = ""
    station: str = ""

    @property
    def is_nameless(self) -> bool:
        """Whether it has neither a code nor a title nor examples of its own."""
        named = (at for role in ("code", "title", "examples") for at in self.layout.columns(role))
        return all(not self.row.cells[at] or at in self.row.from_above for at in named)

    @property
    def case(self) -> tuple[str, ...]:
        return self.part, self.zone, self.object, self.time


@dataclass
class Keyword:
    code: str
    section: str
    lines: list[Line] = field(default_factory=list)


@dataclass
class Rows:
    """`notes` are the texts around the keywords, where a legend may stand."""

    keywords: list[Keyword]
    notes: list[str]
    warnings: list[str]


def keywords_of(layouts: Sequence[Layout]) -> Rows:
    found: dict[str, Keyword] = {}
    rows = Rows([], [], [])
    blocks = Counter(layout.sheet.name for layout in layouts)
    for layout in layouts:
        lead = f"Blatt „{layout.sheet.name}“, " if len(blocks) > 1 else ""
        _take(layout, lead, blocks[layout.sheet.name] > 1, found, rows)
    rows.keywords = list(found.values())
    _mark_parts(rows.keywords)
    return rows


def tidy(text: str) -> str:
    return " ".join(text.split())


def cell(layout: Layout, row: Row, role: str) -> str:
    found = layout.columns(role)
    if role == "time":
        return joined_time([tidy(row.cells[at]) for at in found])
    return tidy(row.cells[found[0]]) if found else ""


def _take(layout: Layout, lead: str, is_block: bool, found: dict[str, Keyword], rows: Rows) -> None:
    warnings, column = rows.warnings, layout.roles.index("code")
    warnings += [f"{lead}{row.place} gilt als Überschrift: {quoted(row.text)}" for row in layout.titles]
    rows.notes += map(legend_text, layout.titles)
    # A legend may stand to the right of the table.
    aside_columns = [at for at, role in enumerate(layout.roles) if role in ("details", "ignore", "remarks")]
    for row in layout.rows[:SAMPLE] if aside_columns and "unit" in layout.roles else ():
        texts = [row.cells[at] for at in aside_columns]
        rows.notes += [legend_text(Row(row.line, tuple(texts)))] * any(
            "=" in text or text[:1] == "*" for text in texts
        )
    current, section, continued, dated, struck = None, "", [], [], False
    legend: list[str] = []
    parts = list(_parts(layout))
    if layout.titles and (
        is_block or (parts and not parts[0][3] and any(part[3] == _SUBHEADING for part in parts))
    ):
        section = layout.titles[-1].text  # The first subheading stands above the header.
    for row, code, title, aside in parts:
        place = lead + row.place
        # The rows below a keyword that is struck out go with it.
        struck = column in row.struck or (struck and not code and not aside)
        if struck:
            warnings.append(f"{place} entfällt, weil das Stichwort durchgestrichen ist: {quoted(row.text)}")
        elif aside == _LEGEND:
            rows.notes.append(legend_text(row))
            legend.append(row.text)
            current = None
        elif aside:
            warnings.append(f"{place} ist kein Stichwort, sondern {aside}: {quoted(row.text)}")
            rows.notes.append(legend_text(row))
            current, section = None, row.text if aside == _SUBHEADING else section
        elif len(code) > MAX_CODE:
            raise UserError(f"{place}: {quoted(code)} ist zu lang für ein Stichwort.")
        elif code == "#FEHLER!":
            raise UserError(f"{place}: Statt des Stichworts steht dort ein Formelfehler.")
        elif code:
            current = found.setdefault(code_key(code), Keyword(code, section))
            current.lines.append(_line(layout, row, place, title, section, None))
            dated += [code] * (column in row.dates)
        elif current:
            continued.append(str(row.line))
            current.lines.append(_line(layout, row, place, title, section, current.lines[-1]))
        else:
            warnings.append(f"{place} gehört zu keinem Stichwort: {quoted(row.text)}")
    if legend:
        warnings.append(f"{lead}Als Legende gelesen: {listed([quoted(text) for text in legend], 30)}.")
    if continued:
        warnings.append(f"{lead}Zeilen ohne Kürzel gehören zum Stichwort darüber: {listed(continued)}.")
    if dated:
        warnings.append(f"{lead}Das Stichwort {date_note(dated[0])} Betroffen: {listed(dated)}.")


def _parts(layout: Layout) -> Iterator[tuple[Row, str, str, str]]:
    """Each row with its code and title, or with what it is instead of a keyword."""
    rows = layout.rows
    codes = [cell(layout, row, "code") for row in rows]
    if "level" in layout.roles:
        kinds: Iterator[str] = accumulate(codes, lambda above, code: code or above)
        levels = [cell(layout, row, "level") for row in rows]
        codes = [
            f"{kind} {level}" if level else code
            for code, kind, level in zip(codes, kinds, levels, strict=True)
        ]
    if layout.sheet.width == 1:
        codes = [_LIST_MARK.sub("", code) for code in codes]
    splits = [
        (_BEFORE_A_COLON.fullmatch(code) or _CODE_AND_TITLE.fullmatch(code))
        if "title" not in layout.roles
        else None
        for code in codes
    ]
    joined = sum(bool(split) and not split[2].isupper() for split in splits if split) > len(rows) / 2
    lone = [len(set(row.cells) - {""}) == 1 for row in rows]
    tabular = sum(lone) < len(rows) / 2
    phrases = sum(
        not _is_codelike(code) for code, alone in zip(codes, lone, strict=True) if code and not alone
    )
    in_legend, whole_title = False, ""
    for row, code, split, alone in zip(rows, codes, splits, lone, strict=True):
        first, aside = next(filter(None, row.cells)), ""
        merged = sum(map(bool, row.cells)) > 2 or (bool(row.cells[0]) and phrases < len(rows) / 10)
        in_legend = layout.has_chain and not CODE.match(code) and (in_legend or _is_legend(row, first, alone))
        if in_legend:
            aside = _LEGEND
        elif _SUM.fullmatch(code or first) or (code and not any(map(str.isalnum, code))):
            aside = "eine Summen- oder Trennzeile"
        elif alone and word_pattern("general", "note").fullmatch(row.text) and (row.cells[0] or code):
            aside = "eine Anmerkung"
        elif alone and ((tabular and merged and not _is_codelike(first)) or (joined and first.endswith(":"))):
            aside = _SUBHEADING
        in_legend &= bool(word_pattern("aao", "legend").match(first)) or len(code) < 4
        code, title = (
            split.groups()
            if split and (joined or (":" in code and CODE.fullmatch(split[1]))) and not CODE.fullmatch(code)
            else (code, cell(layout, row, "title"))
        )
        # "… mit Menschenleben in Gefahr" goes on from the title above.
        if title.startswith(("…", "...")):
            title = f"{whole_title} {title.lstrip('…. ')}".strip()
        else:
            whole_title = title or whole_title
        # A spreadsheet has made a number of "1.10", and shows it with a comma.
        yield row, code.replace(",", ".") if _DECIMAL.fullmatch(code) else code, title, aside


def _is_legend(row: Row, first: str, alone: bool) -> bool:
    if word_pattern("aao", "legend").match(first):
        return True
    short = len(first) <= 3 and not first.isdigit() and len(set(row.cells) - {"", "="}) == 2
    return (alone or (short and not first.isupper()) or "=" in first) and any(definitions(legend_text(row)))


def _is_codelike(text: str) -> bool:
    first = text.split()[0]
    station = word_pattern("aao", "station_prefix").match(text) or word_pattern("aao", "zone_prefix").match(
        text
    )
    return not station and (bool(CODE.match(text)) or first.isdigit() or (first.isupper() and len(first) < 6))


def _line(layout: Layout, row: Row, place: str, title: str, section: str, above: Line | None) -> Line:
    """Dispatch systems write a title as "#B1116#im Gebäude#Keller": number, category and phrase."""
    line = Line(layout, row, place, title, cell(layout, row, "group"), section=section or layout.sheet.name)
    if title.startswith("#") and title.count("#") > 1:
        parts = [part.strip() for part in title.split("#") if part.strip()]
        line.alias = parts.pop(0) if len(parts) > 1 and CODE.fullmatch(parts[0]) else ""
        line.title, line.context = "".join(parts[-1:]), " ".join(filter(None, (line.context, *parts[:-1])))
    # A row without a code stays in the zone and time of the one above, up to the first that it names anew.
    for role in layout.scopes:
        text = cell(layout, row, role)
        above = None if text else above
        setattr(
            line,
            role,
            getattr(above, role)
            if above
            else ""
            if word_pattern("aao", "any_case").fullmatch(text)
            else text,
        )
    return line


def _mark_parts(keywords: Sequence[Keyword]) -> None:
    """Sections with the same keywords are zones, stations or times. Others only group them."""
    sections = [{line.section for line in keyword.lines if line.layout.has_chain} for keyword in keywords]
    shared = Counter(section for own in sections if len(own) > 1 for section in own)
    whole = Counter(section for own in sections for section in own)
    for line in (line for keyword in keywords for line in keyword.lines) if shared else ():
        general = any(
            word_pattern("aao", key).fullmatch(line.section) for key in ("any_case", "service", "edition")
        )
        if shared[line.section] > whole[line.section] / 2 and not general:
            name = word_pattern("aao", "filler").sub("", line.section).strip()
            if time_in(name):
                line.time = line.time or name
            else:
                line.part = name
