"""Sorts the rows of a list into keywords: one for each code, however many rows it has."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from core.authoring.chains.named_vehicles import is_bare_shift, is_time
from core.authoring.chains.pieces import without_brackets
from core.authoring.chains.reader import code_key
from core.authoring.importing.chain_columns import time_in
from core.authoring.importing.layout import CODE, SAMPLE, Layout
from core.authoring.importing.marks import legend_text
from core.authoring.importing.row_kinds import LEGEND, SUBHEADING, Sorted, sorted_rows
from core.errors import UserError
from core.tables import Row
from core.tables.model import date_note, listed, quoted
from core.tables.words import word_pattern

MAX_CODE = 200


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

    def goes_on_from(self, above: "Line") -> bool:
        """Whether the cells merged with that row are counted already. Another title has a whole chain."""
        return above.case == self.case and (self.title in ("", above.title) or self.station != above.station)

    @property
    def case(self) -> tuple[str, ...]:
        return self.part, self.zone, self.object, self.time


@dataclass
class Keyword:
    code: str
    section: str
    lines: list[Line] = field(default_factory=list)

    @cached_property
    def has_general_row(self) -> bool:
        return not all(any(line.case) for line in self.lines)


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
    for layout, parts in zip(layouts, sorted_rows(layouts), strict=True):
        lead = f"Blatt „{layout.sheet.name}“, " if len(blocks) > 1 else ""
        _take(layout, parts, lead, blocks[layout.sheet.name] > 1, found, rows)
    rows.keywords = list(found.values())
    _mark_parts(rows.keywords)
    for keyword in rows.keywords:
        _mark_times(keyword.lines)
    return rows


def _take(
    layout: Layout, parts: Sequence[Sorted], lead: str, is_block: bool, found: dict[str, Keyword], rows: Rows
) -> None:
    warnings, column = rows.warnings, layout.roles.index("code")
    warnings += [f"{lead}{row.place} gilt als Überschrift: {quoted(row.text)}" for row in layout.titles]
    rows.notes += map(legend_text, layout.titles)
    rows.notes += _legend_beside(layout)
    current, section, continued, dated, gone = None, "", [], [], ""
    legend: list[str] = []

    shifts = _codes_with_shift([part.code for part in parts]) if layout.has_chain else {}
    sectioned = parts and not parts[0].aside and any(part.aside == SUBHEADING for part in parts)
    if layout.titles and (is_block or sectioned):
        section = layout.titles[-1].text  # The first subheading stands above the header.
    for row, code, title, aside in parts:
        place = lead + row.place
        why = _why_withdrawn(layout, row)
        # The rows below a keyword that is withdrawn go with it.
        gone = why if code or aside or column in row.struck else gone
        if why or gone:
            warnings.append(f"{place} entfällt, weil {why or gone}: {quoted(row.text)}")
        elif aside == LEGEND:
            rows.notes.append(legend_text(row))
            legend.append(row.text)
            current = None
        elif aside:
            warnings.append(f"{place} ist kein Stichwort, sondern {aside}: {quoted(row.text)}")
            rows.notes.append(legend_text(row))
            current, section = None, row.text if aside == SUBHEADING else section
        elif len(code) > MAX_CODE:
            raise UserError(f"{place}: {quoted(code)} ist zu lang für ein Stichwort.")
        elif code == "#FEHLER!":
            raise UserError(f"{place}: Statt des Stichworts steht dort ein Formelfehler.")
        elif code:
            line = _line(layout, row, place, title, section, None)
            code, line.time = shifts.get(code, (code, line.time))
            current = found.setdefault(code_key(code), Keyword(code, section))
            current.lines.append(line)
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


def _codes_with_shift(codes: Sequence[str]) -> dict[str, tuple[str, str]]:
    """ "B 2 Tag" beside "B 2 Nacht" or "B 2" is that keyword at one time."""
    matches = filter(
        None, map(word_pattern("aao", "code_and_shift").fullmatch, (it[:MAX_CODE] for it in codes))
    )
    found = {match[0]: (match[1], match[2]) for match in matches if is_time(match[2])}
    uses = Counter(code_key(found.get(code, (code,))[0]) for code in set(codes) if found)
    return {text: halves for text, halves in found.items() if uses[code_key(halves[0])] > 1}


def _legend_beside(layout: Layout) -> Iterator[str]:
    """A legend may stand to the right of a matrix."""
    columns = [at for role in ("details", "ignore", "remarks") for at in layout.columns(role)]
    for row in layout.rows[:SAMPLE] if "unit" in layout.roles else ():
        texts = tuple(row.cells[at] for at in sorted(columns))
        if any("=" in text or text[:1] == "*" for text in texts):
            yield legend_text(Row(row.line, texts))


def _why_withdrawn(layout: Layout, row: Row) -> str:
    if layout.columns("code")[0] in row.struck:
        return "das Stichwort durchgestrichen ist"
    status = layout.cell(row, "status")
    if status and (
        word_pattern("chains", "withdrawn").fullmatch(status)
        or word_pattern("aao", "inactive").fullmatch(status)
    ):
        return f"ihr Status {quoted(status)} ist"
    return ""


def _line(layout: Layout, row: Row, place: str, title: str, section: str, above: Line | None) -> Line:
    """Dispatch systems write a title as "#B1116#im Gebäude#Keller": number, category and phrase."""
    line = Line(layout, row, place, title, layout.cell(row, "group"), section=section or layout.sheet.name)
    if title.startswith("#") and title.count("#") > 1:
        parts = [part.strip() for part in title.split("#") if part.strip()]
        line.alias = parts.pop(0) if len(parts) > 1 and CODE.fullmatch(parts[0]) else ""
        line.title, line.context = "".join(parts[-1:]), " ".join(filter(None, (line.context, *parts[:-1])))
    # A row without a code stays in the zone and time of the one above, up to the first that it names anew.
    for role in layout.scopes:
        text = layout.cell(row, role)
        above = None if text else above
        own = "" if word_pattern("aao", "any_case").fullmatch(text) else text
        setattr(line, role, getattr(above, role) if above else own)
    return line


def _mark_times(lines: Sequence[Line]) -> None:
    """ "Zimmerbrand (nachts)" below another row of the keyword holds only then."""
    for line in lines if lines[1:] else ():
        name, remark = without_brackets(line.title)
        title, time = (name, remark) if remark else line.title.rpartition(" ")[::2]
        if not line.time and line.layout.has_chain and is_time(time) and (remark or is_bare_shift(time)):
            line.title, line.time = title, time


def _mark_parts(keywords: Sequence[Keyword]) -> None:
    """Sections with the same keywords are zones, stations or times. Others only group them."""
    sections = [{line.section for line in keyword.lines if line.layout.has_chain} for keyword in keywords]
    shared = Counter(section for own in sections if len(own) > 1 for section in own)
    whole = Counter(section for own in sections for section in own)
    for line in (line for keyword in keywords for line in keyword.lines) if shared else ():
        general = any(
            word_pattern("aao", key).fullmatch(line.section) for key in ("any_case", "service", "edition")
        )
        if named := word_pattern("aao", "zone_in_heading").fullmatch(line.section):
            line.zone = line.zone or named[1]
        elif shared[line.section] > whole[line.section] / 2 and not general and not line.object:
            name = word_pattern("aao", "filler").sub("", line.section).strip()
            if time_in(name):
                line.time = line.time or name
            else:
                line.part = name
