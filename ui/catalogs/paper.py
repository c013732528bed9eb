"""Lays out the paper fallback."""

from collections.abc import Iterator
from itertools import groupby, zip_longest

from core.authoring.paper import OTHERWISE, Branch, decision_tree, term_index
from core.authoring.progress import Progress, counted, silent
from core.catalog.model import Catalog, Entry
from core.chain.resolve import resolve
from core.chain.text import STATUS_NAMES, figures, items_text
from ui.shell.printing import PAGE_BREAK, Document, table, tag, text

_FRAME = (
    'width="100%" border="0.5" cellspacing="0" cellpadding="3" '
    'style="border-collapse: collapse; border-color: #888"'
)


def paper_fallback(catalog: Catalog, progress: Progress = silent) -> Document:
    parts = [
        tag("h1", catalog.name),
        *(
            tag("p", line)
            for line in (catalog.title, catalog.edition, catalog.status, *catalog.remarks)
            if line
        ),
        tag("p", "Teil 1: Stichworte mit Kette. Teil 2: Begriffe von A bis Z. Teil 3: Abfragebaum."),
        tag("h2", "Teil 1: Stichworte mit Kette"),
        _keywords(catalog, progress),
        PAGE_BREAK,
        tag("h1", "Teil 2: Begriffe von A bis Z"),
        _index(catalog),
        PAGE_BREAK,
        tag("h1", "Teil 3: Abfragebaum"),
        *_tree(decision_tree(catalog)),
    ]
    return Document(", ".join(filter(None, (catalog.name, catalog.edition))), "".join(parts))


def _keywords(catalog: Catalog, progress: Progress) -> str:
    rows = []
    for group, entries in groupby(counted(catalog.entries.values(), progress), lambda entry: entry.group):
        rows += [_band(group, 3)] * bool(group) + [_keyword(catalog, entry) for entry in entries]
    return _framed({"Stichwort": 17, "Meldebild": 33, "Einsatzmittel": 50}, rows)


def _keyword(catalog: Catalog, entry: Entry) -> str:
    chain = resolve(catalog, entry.id)
    lines = []
    for status, name in STATUS_NAMES.items():
        if listed := items_text((item for item in chain.items if item.status == status), chain):
            lines.append(tag("b", listed) if status == "alarm" else f"{tag('i', name)}: {text(listed)}")
    lines = lines or ["Keine Einsatzmittel genannt."]
    if figures(chain):
        lines.append(text(", ".join(figures(chain))))
    if chain.raises_to:
        lines.append(f"<i>Nächste Stufe</i>: {text(chain.raises_to)}")
    notes = (str(note) for note in chain.notes if note.kind == "contradiction" or note.text in entry.remarks)
    lines += [tag("small", note) for note in notes]
    about = text(entry.title) + (
        "" if entry.initial or entry.kind == "module" else " <i>(kein Erstalarm)</i>"
    )
    return f"<tr><td>{tag('b', entry.code)}</td><td>{about}</td><td>{'<br>'.join(lines)}</td></tr>"


def _index(catalog: Catalog) -> str:
    """Two columns within each letter, so that a letter is never looked for in two places."""
    rows = []
    for letter, terms in term_index(catalog).items():
        half = (len(terms) + 1) // 2
        rows.append(_band(letter, 4))
        for pair in zip_longest(terms[:half], terms[half:], fillvalue=("", "")):
            cells = "".join(f"{tag('td', term)}<td>{tag('b', keywords)}</td>" for term, keywords in pair)
            rows.append(f"<tr>{cells}</tr>")
    return _framed({"Begriff": 31, "Stichwort": 19, "Begriff ": 31, "Stichwort ": 19}, rows)


def _tree(root: Branch) -> Iterator[str]:
    if not root.branches:
        yield tag("p", "Dieser Katalog hat keine Regeln.")
        return
    yield tag("p", "Gehen Sie zum Abschnitt der Antwort. Dort gilt die erste Zeile, die ganz zutrifft.")
    yield tag("h2", root.question)
    numbered = list(enumerate(root.branches, 1))
    yield table(("Antwort", "Abschnitt"), ((branch.answer, at) for at, branch in numbered), (85, 15))
    rows = [row for at, branch in numbered for row in _section(str(at), branch)]
    yield "<p></p>" + _framed({"Wenn": 55, "Dann": 45}, rows)


def _section(number: str, branch: Branch) -> Iterator[str]:
    yield _band(f"{number}  {branch.answer}", 2)
    if branch.branches:
        yield f'<tr><td colspan="2">{tag("i", branch.question)}</td></tr>'
    numbered = [(f"{number}.{at}", below) for at, below in enumerate(branch.branches, 1)]
    for at, below in numbered:
        yield f"<tr>{tag('td', below.answer)}<td>weiter bei {at}</td></tr>"
    for at, below in numbered:
        yield from _section(at, below)
    lines = branch.lines
    if not branch.branches and (not lines or lines[-1][0] != OTHERWISE):
        lines = (*lines, (OTHERWISE, "", "Kein Stichwort. In Teil 2 nachschlagen."))
    for when, keyword, warning in lines:
        when = "immer" if len(lines) == 1 else when
        yield f"<tr>{tag('td', when)}<td>{tag('b', keyword)} {tag('small', warning)}</td></tr>"


def _band(title: str, columns: int) -> str:
    return f'<tr><td colspan="{columns}" bgcolor="#f0f0f0">{tag("b", title)}</td></tr>'


def _framed(widths: dict[str, int], rows: list[str]) -> str:
    head = "".join(f'<th align="left" width="{width}%">{name}</th>' for name, width in widths.items())
    return f"<table {_FRAME}><thead><tr>{head}</tr></thead>{''.join(rows)}</table>"
