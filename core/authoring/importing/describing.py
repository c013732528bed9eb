"""A keyword's title, examples and remarks, from its rows."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from core.authoring.chains.needs import Needs
from core.authoring.chains.pieces import NOTHING
from core.authoring.importing.assembling import AS_WRITTEN
from core.authoring.importing.keyword_rows import Keyword, Line
from core.authoring.importing.layout import tidy
from core.catalog.model import CONTEXT_MARK, Entry
from core.errors import UserError
from core.tables.words import word_pattern
from core.text import squash

_BETWEEN_TERMS = re.compile(r"[;\n|•,](?<!-,)(?!(?<=,)\d)(?![^(]*\))")
_BULLET = re.compile(r"^(?:[-–*·] |z\. ?B\.:? ?)")
_MAX_TERMS_TEXT = 20_000
_TITLE_LENGTH = 60
_TITLE_PARTS = 3


def described(keyword: Keyword, uses: Mapping[str, int], needs: Needs, rivals: Sequence[str]) -> Entry:
    """`uses` says how many keywords have a title. `rivals` are the chains that do not count."""
    lines = keyword.lines
    titles = _unique([line.title for line in lines])
    contexts = _unique([line.context for line in lines])
    examples = [term for line in lines for at in line.layout.columns("examples") for term in _terms(line, at)]
    if len(titles) > 1 or len(contexts) > 1:
        examples = [*(_in_context(line) if len(contexts) > 1 else line.title for line in lines), *examples]
    details: dict[str, list[str]] = {}
    remarks = []
    if any(line.layout.has_remarks for line in lines):
        for heading, text in (*texts_in(lines, "details"), *texts_in(lines[:1], "case")):
            details.setdefault(heading, []).append(text)
        remarks = [text for _, text in texts_in(lines, "remarks")]
    title = _title(lines, uses) if titles[1:] else "".join(titles) or _few(_unique(examples))
    return Entry(
        keyword.code,
        keyword.code,
        title or keyword.code,
        initial=not all(map(_is_escalation, lines)),
        group=contexts[0] if len(contexts) == 1 else keyword.section,
        examples=_unique(examples),
        aliases=_unique([line.alias for line in lines]),
        items=tuple(needs.items),
        totals=needs.totals,
        in_order=needs.in_order,
        details={heading: "; ".join(texts) for heading, texts in details.items()},
        remarks=_unique([*remarks, *[AS_WRITTEN + text for text in needs.unread]]),
        contradictions=tuple(rivals),
    )


def texts_in(lines: Sequence[Line], role: str) -> list[tuple[str, str]]:
    """What the columns of a role hold, each text once and with its heading."""
    found = {}
    for line in lines:
        for at in line.layout.columns(role):
            if text := line.row.cells[at]:
                found[line.layout.headings[at], tidy(text)] = True
    return list(found)


def _title(lines: Sequence[Line], uses: Mapping[str, int]) -> str:
    """Up to three of the rows' titles, under the category that most of them share: "im Freien: Hecke, Wiese".

    Those that no other keyword has say most about this one.
    """
    named = [line for line in lines if line.title and not _is_escalation(line)] or list(lines)
    context, count = Counter(line.context for line in named).most_common(1)[0]
    lead = context if count > 1 and count >= len(named) / 3 and len(context) < _TITLE_LENGTH / 2 else ""
    titles = _unique(line.title for line in named if line.context == lead or not lead)
    text = _few(sorted(titles, key=lambda text: (uses[text] > 1, len(text) > _TITLE_LENGTH / 2)), len(lead))
    return f"{lead}: {text}" if lead and squash(lead) not in squash(text) else text


def _few(texts: Sequence[str], used: int = 0) -> str:
    chosen = list(texts[:1])
    for text in texts[1:]:
        if len(chosen) < _TITLE_PARTS and used + len(", ".join((*chosen, text))) <= _TITLE_LENGTH:
            chosen.append(text)
    return ("; " if any("," in text for text in chosen) else ", ").join(chosen)


def _is_escalation(line: Line) -> bool:
    """ "auf B 8" names a level, and no road."""
    pattern = word_pattern("aao", "escalation")
    if line.context and pattern.search(line.context):
        return True
    return all(map(pattern.search, _BETWEEN_TERMS.split(line.title)))


def _terms(line: Line, column: int) -> list[str]:
    text = line.row.cells[column]
    if len(text) > _MAX_TERMS_TEXT:
        raise UserError(f"{line.place}: Die Beispiele sind länger als 20.000 Zeichen.")
    return [
        term for part in _BETWEEN_TERMS.split(text) if (term := _BULLET.sub("", tidy(part))) not in NOTHING
    ]


def _in_context(line: Line) -> str:
    if not line.context or not line.title or squash(line.context) in squash(line.title):
        return line.title or line.context
    return f"{line.title}{CONTEXT_MARK}{line.context}"


def _unique(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, texts)))
