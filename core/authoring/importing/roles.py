"""Finds what each column of a list means, by its heading and by its content."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.authoring.chains.pieces import NOTHING
from core.authoring.chains.reader import ChainReader
from core.authoring.importing.chain_columns import (
    LEVELS,
    Meaning,
    case_of,
    is_slot,
    meaning_of,
    refined,
    time_in,
)
from core.authoring.importing.code_columns import find_level, find_numbered_codes
from core.authoring.importing.layout import CODE, ROLES, SAMPLE, SCOPES, SINGLE, Layout, all_marks, values_in
from core.authoring.importing.marks import is_mark
from core.authoring.importing.restating import restated
from core.authoring.importing.scope_columns import time_columns, varies
from core.tables import Row, Sheet, find_header
from core.tables.mapping import Wishes, check_roles
from core.tables.words import table_words, word_pattern
from core.text import squash


def with_header(sheet: Sheet, header: Row | None, reader: ChainReader) -> Layout:
    """The roles, given the header row."""
    layout = Layout(sheet, header, ("",) * sheet.width)
    rows = layout.rows
    sample = rows[:: max(len(rows) // SAMPLE, 1)]
    values = [values_in(sample, at) for at in range(sheet.width)]
    roles, doubt = _by_heading(header, rows) if header else ([""] * sheet.width, "")
    named = any(roles)
    for at, heading in enumerate(layout.headings):
        given = heading if header and header.cells[at] else ""
        marks = all_marks(values[at])
        if header and at in header.struck:
            roles[at] = "ignore"
        elif (
            given
            and (marks or not roles[at])
            and roles[at] != "code"
            and _names_unit(given, values[at], reader)
        ):
            roles[at] = "unit"
        elif not roles[at] and not any(row.cells[at] for row in rows):
            roles[at] = "ignore"
        elif not roles[at]:
            roles[at] = _by_content(given, values[at], marks, reader)
    find_numbered_codes(roles, layout, values)
    _fill_texts(roles, values, named)
    find_level(roles, layout, reader)

    _find_counts(roles, layout, reader)
    _find_paging(roles, values, reader)
    _check_scopes(roles, layout, reader)
    for at in time_columns(layout.headings, rows[:SAMPLE]):
        roles[at] = "time"
    roles = refined(roles, layout.headings, reader)
    for at in restated(roles, layout, reader):
        roles[at] = "details"
    return replace(layout, roles=tuple(role or "details" for role in roles), doubt=doubt)


def with_columns(layout: Layout, wishes: Wishes, reader: ChainReader) -> Layout:
    """Sets roles by heading, or by column number."""
    check_roles(wishes, ROLES)
    if (header := layout.header_naming(wishes)) != layout.header:
        layout = with_header(layout.sheet, header, reader)
    for role, heading in wishes:
        layout = layout.with_role(layout.column_named(heading), role)
    return layout


def named_roles(header: Row) -> Mapping[str, int]:
    found = find_header(Sheet("", (header,)), table_words("aao")["roles"])
    return found.columns if found else {}


def _names_unit(heading: str, values: Sequence[str], reader: ChainReader) -> bool:
    """Under "Löschzug Nord" may stand its vehicles, and under "HLF" the call sign of one."""
    unit = reader.unit(meaning_of(heading, True, reader).unit)
    if unit is None or all_marks(values):
        return unit is not None
    named = [item for value in values[:40] for item in reader.read(value).items if item.unit_names]
    return not unit.station and all(
        item.resource == unit.resource or not reader.knows(item.resource) for item in named
    )


def _find_counts(roles: list[str], layout: Layout, reader: ChainReader) -> None:
    """ "Anz. 2" and "Stadt · Anzahl" count the vehicles of the column beside them."""
    for at, heading in enumerate(layout.headings):
        *above, own = heading.split(LEVELS)
        if roles[at] == "unit" and word_pattern("aao", "count").fullmatch(own):
            beside = "chain" in roles[max(at - 1, 0) : at + 2]
            roles[at] = "count" if beside and not any(map(reader.unit, above)) else "unit"


def _find_paging(roles: list[str], values: Sequence[Sequence[str]], reader: ChainReader) -> None:
    """Beside the vehicles, "Alarmierung" may say how the crews are called: "Schleife 2", "Sirene"."""
    pattern = word_pattern("aao", "paging")
    for at, role in enumerate(roles):
        sample = values[at][:40]
        if role == "chain" and roles.count("chain") + roles.count("unit") > 1:
            paged = sum(bool(pattern.search(text)) for text in sample) > len(sample) / 2
            roles[at] = "details" if paged and not any(map(reader.knows, sample)) else role


def _check_scopes(roles: list[str], layout: Layout, reader: ChainReader) -> None:
    """ "Ort" and "Bereich" may be categories. They are zones if a keyword's one title comes with several."""
    if "code" not in roles:
        return
    code, title = roles.index("code"), roles.index("title" if "title" in roles else "code")
    chained = "chain" in roles or "unit" in roles
    for at, role in enumerate(roles):
        vague = bool(word_pattern("aao", "vague_place").fullmatch(layout.headings[at]))
        vague &= role != "object" or squash(layout.headings[at]) not in squash(layout.sheet.name)
        if role == "case" and not _has_keywords_of_several_rows(layout, code):
            roles[at] = "details" if "title" in roles else "title"
        if role not in (*SCOPES, "rank") and not (role == "group" and vague):
            continue
        values = values_in(layout.rows[:SAMPLE], at)
        if role == "time":
            fits = sum(bool(time_in(value)) for value in values) > len(values) / 3
        elif role == "rank":
            fits = all(value.rstrip(".").isdigit() for value in values)
        else:
            fits = (
                not vague or varies(layout.rows, code, title, at) or all(map(reader.known.is_place, values))
            )
        if role == "rank" and not fits:
            roles[at] = _by_content("", values, False, reader)
        elif fits and chained:
            roles[at] = "zone" if role == "group" and "zone" not in roles else role
        elif role != "group":
            roles[at] = "group" if vague and "group" not in roles else "details"


def _has_keywords_of_several_rows(layout: Layout, code: int) -> bool:
    codes = [row.cells[code] for row in layout.rows if len(set(row.cells) - {""}) > 1]
    return "" in codes or len(set(codes)) < len(codes)


def _by_heading(header: Row, rows: Sequence[Row]) -> tuple[list[str], str]:
    roles, doubt = [""] * len(header.cells), ""
    found = find_header(Sheet("", (header,)), table_words("aao")["roles"])
    for role, column in found.columns.items() if found else ():
        roles[column] = role
    for role, rivals in found.rivals.items() if found else ():
        for at in rivals:
            first = roles.index(role)
            if all(row.cells[at] in ("", row.cells[first]) for row in rows) and role in SINGLE:
                roles[at] = "ignore"  # cells merged across columns
            elif role not in SINGLE:
                roles[at] = role
            elif role == "code" and at != first + 1:
                doubt = (
                    f"Die Spalten {first + 1} und {at + 1} heißen beide „{header.cells[at]}“. "
                    "Welche enthält das Stichwort?"
                )
            elif role == "code" and "title" not in roles:
                roles[at] = "title"
    return roles, doubt


def _by_content(heading: str, values: Sequence[str], marks: bool, reader: ChainReader) -> str:
    own = heading.rpartition(LEVELS)[2]
    no_unit = word_pattern("aao", "no_unit").fullmatch(squash(own))
    if word_pattern("aao", "legend").fullmatch(own) and any("=" in value for value in values):
        return "ignore"
    if word_pattern("aao", "not_sent").match(own):
        return "details"
    if word_pattern("aao", "linked").fullmatch(own):
        return "chain"
    if all(case_of(Meaning(place=value)) or word_pattern("aao", "case").fullmatch(value) for value in values):
        return "case"
    if is_slot(own) and not marks:
        return "chain"
    running = len(values) > 3 and all(map(str.isdigit, values)) and len(set(values)) > 0.8 * len(values)
    if running and (not heading or no_unit):
        return "ignore"
    if (not heading or not marks) and len(set(values)) > 1 and all(map(time_in, values)):
        return "time"
    if marks or (no_unit and not any(map(str.isalpha, "".join(values)))):
        return "unit" if heading and not no_unit else "details"
    sample = [value for value in values if value.casefold() not in NOTHING][:40]
    if word_pattern("aao", "examples").fullmatch(own):
        return "examples"
    places = word_pattern("aao", "service").fullmatch(own) or time_in(own) or reader.known.is_station(own)
    named = sum(reader.knows(it) or bool(places and (is_mark(it) or reader.read(it).items)) for it in sample)
    referring = sum(bool(reader.refers(it) or word_pattern("aao", "as_above").match(it)) for it in sample)
    return "chain" if (named or places) and named + referring > len(sample) / 2 else ""


def _fill_texts(roles: list[str], values: Sequence[Sequence[str]], named: bool) -> None:
    """Code, title and examples where no heading names them."""

    def free() -> list[int]:
        return [at for at, role in enumerate(roles) if not role and values[at]]

    def variety(role: str) -> int:
        return len(set(values[roles.index(role)]))

    if "code" not in roles:
        coded = [at for at in free() if sum(bool(CODE.match(v)) for v in values[at]) > len(values[at]) / 2]
        if coded or (free() and "title" not in roles):
            roles[(coded or free())[0]] = "code"
        elif "title" in roles:
            roles[roles.index("title")] = "code"
    texts = [at for at in free() if any(char.isalpha() for char in "".join(values[at]))]
    if "title" not in roles and texts:
        roles[texts.pop(0)] = "title"
    if not named and texts:
        roles[texts[0]] = "examples"
    # Lists disagree on which of "Kategorie" and "Schlagwort" is the broader one.
    if "group" in roles and "title" in roles and variety("group") > 2 * variety("title") > 0:
        group, title = roles.index("group"), roles.index("title")
        roles[group], roles[title] = "title", "group"
