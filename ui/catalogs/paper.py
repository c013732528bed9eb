"""Lays out the paper fallback."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from core.authoring.exporting.paper import OTHERWISE, Branch, decision_tree, term_index
from core.authoring.importing.assembling import AS_WRITTEN
from core.catalog.model import Catalog, Entry
from core.chain.model import ChainItem
from core.chain.resolve import resolve
from core.chain.text import STATUS_NAMES, figures, summed
from core.progress import Progress, counted, silent
from ui.catalogs.pagination import TableRow, band, paged
from ui.shell.printing import PAGE_BREAK, Document, tag, text


def paper_fallback(catalog: Catalog, progress: Progress = silent) -> Document:
    about = filter(None, (catalog.title, catalog.edition, catalog.status, *catalog.remarks))
    front = (
        tag("h1", catalog.name)
        + "".join(tag("p", line) for line in about)
        + tag("p", "Teil 1: Stichworte mit Kette. Teil 2: Begriffe von A bis Z. Teil 3: Abfragebaum.")
        + tag("h2", "Teil 1: Stichworte mit Kette")
    )
    parts = (
        paged(front, {"Stichwort": 28, "Einsatzmittel": 72}, list(_keywords(catalog, progress)), progress),
        paged(
            tag("h1", "Teil 2: Begriffe von A bis Z"),
            {"Begriff": 62, "Stichwort": 38},
            list(_index(catalog)),
            progress,
            2,
        ),
        _tree(decision_tree(catalog), progress),
    )
    return Document(", ".join(filter(None, (catalog.name, catalog.edition))), PAGE_BREAK.join(parts))


def _keywords(catalog: Catalog, progress: Progress) -> Iterator[TableRow]:
    runs = [group for group, _ in groupby(entry.group for entry in catalog.entries.values())]
    # Where a list is not sorted by category, the bands would come after nearly every row.
    grouped = any(runs) and len(runs) < 1.5 * len(set(runs))
    for group, entries in groupby(counted(catalog.entries.values(), progress), lambda entry: entry.group):
        if grouped:
            yield band(group or "Ohne Kategorie")
        for entry in entries:
            name = tag("b", entry.code) + (f"<br>{text(entry.title)}" if entry.title != entry.code else "")
            name += "" if entry.initial or entry.kind == "module" else "<br><i>kein Erstalarm</i>"
            yield TableRow([name, "<br>".join(_chain(catalog, entry))])


def _chain(catalog: Catalog, entry: Entry) -> Iterator[str]:
    chain = resolve(catalog, entry.id)
    yield (
        _items((item for item in chain.items if item.status == "alarm"), "b")
        or "Keine Einsatzmittel genannt."
    )
    for switch in chain.conditions:
        if listed := _items(item for item in chain.items if item.condition == switch.id):
            yield f"{tag('i', f'Zusätzlich ({switch.text})')}: {listed}"
    switches = {switch.id for switch in chain.conditions}
    for status in ("optional", "inform"):
        if listed := _items(it for it in chain.items if it.status == status and it.condition not in switches):
            yield f"{tag('i', STATUS_NAMES[status])}: {listed}"
    if summary := [*figures(chain), *[f"nächste Stufe: {chain.raises_to}"] * bool(chain.raises_to)]:
        yield text(", ".join(summary))
    for note in chain.notes:
        if note.kind == "contradiction" or note.text in entry.remarks or AS_WRITTEN in note.text:
            yield tag("small", note)


def _items(items: Iterable[ChainItem], style: str = "span") -> str:
    return ", ".join(
        tag(style, f"{item.amount}\u00a0{item.names}".strip())
        + (f" {tag('small', f'({item.detail})')}" if item.detail else "")
        for item in summed(items)
    )


def _index(catalog: Catalog) -> Iterator[TableRow]:
    for letter, terms in term_index(catalog).items():
        yield band(letter)
        yield from (TableRow([text(term), tag("b", keywords)]) for term, keywords in terms)


def _tree(root: Branch, progress: Progress) -> str:
    lead = tag("h1", "Teil 3: Abfragebaum")
    if not root.branches:
        return lead + tag("p", "Dieser Katalog hat keine Regeln.")
    lead += tag(
        "p",
        "Folgen Sie der Antwort zum Abschnitt. Dort gilt die erste Zeile, die ganz zutrifft, bis „sonst“.",
    )
    return paged(lead, {"Wenn": 55, "Dann": 45}, list(_section("", root)), progress)


def _section(number: str, branch: Branch) -> Iterator[TableRow]:
    yield band(" – ".join(filter(None, (f"{number} {branch.answer}".strip(), branch.question))))
    numbered = [(f"{number}.{at}".lstrip("."), below) for at, below in enumerate(branch.branches, 1)]
    for at, below in numbered:
        yield TableRow([text(below.answer), _outcome(below) if _is_settled(below) else f"weiter bei {at}"])
    for at, below in numbered:
        if not _is_settled(below):
            yield from _section(at, below)
    for when, keyword, warning in branch.lines:
        yield TableRow([text(when), f"{tag('b', keyword)} {tag('small', warning)}"])
    if branch.lines and branch.lines[-1][0] != OTHERWISE:
        yield TableRow([OTHERWISE, _outcome(Branch(""))])


def _is_settled(branch: Branch) -> bool:
    """Whether the answer alone decides, so that it needs no section."""
    return not branch.branches and all(when == OTHERWISE for when, _, _ in branch.lines)


def _outcome(branch: Branch) -> str:
    _, keyword, warning = (
        branch.lines[0] if branch.lines else ("", "", "Kein Stichwort. In Teil 2 nachschlagen.")
    )
    return f"{tag('b', keyword)} {tag('small', warning)}"
