"""From rows of a centre's table to stored examples."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from core.authoring.own_calls.table import LabelledReport, lines_text
from core.call.assessment import assess
from core.call.state import Call
from core.catalog.model import Catalog
from core.examples import storage
from core.examples.model import Label
from core.progress import Progress, counted, silent
from core.reading.own_words import OwnWord
from core.store import Store, StoreError
from core.text import german_number


@dataclass(frozen=True)
class NewExamples:
    labels: tuple[Label, ...]
    warnings: tuple[str, ...]


def examples_from(
    catalog: Catalog,
    rows: Sequence[LabelledReport],
    own_words: tuple[OwnWord, ...],
    progress: Progress = silent,
) -> NewExamples:
    """One for each report. Where rows repeat it, the most frequent keyword counts, and of equals the last."""
    groups: dict[bytes, list[tuple[LabelledReport, str]]] = defaultdict(list)
    notes: dict[str, list[int]] = defaultdict(list)
    for row in counted(rows, progress):
        ids = row.keywords[0]
        if len(ids) > 1:
            ids, note = _narrowed(catalog, row, own_words)
            notes[f"Das Kürzel steht für mehrere Einträge. {note}"].append(row.line)
        groups[storage.digest(row.report)].append((row, ids[0]))
    labels = []
    for group in groups.values():
        keyword = Counter(keyword for _, keyword in reversed(group)).most_common(1)[0][0]
        agreeing = sum(keyword in row.accepted for row, _ in group)
        labels.append((group[-1][0].report, keyword, agreeing / len(group)))
        if agreeing < len(group):
            note = "Dieselbe Meldung hat verschiedene Stichworte. Es gilt das häufigste, sonst das letzte."
            notes[note] += [row.line for row, _ in group]
        elif len(group) > 1:
            notes["Die Meldung wiederholt sich und zählt einmal."] += [row.line for row, _ in group[1:]]
    warnings = (f"{lines_text(sorted(lines))}: {note}" for note, lines in notes.items())
    return NewExamples(tuple(labels), tuple(warnings))


def store_examples(store: Store, catalog: str, new: NewExamples, now: datetime) -> tuple[str, ...]:
    """Returns the warnings."""
    replaced = storage.add(store, catalog, new.labels, "imported", now)
    _reindex(store)
    note = f"Frühere Beispiele mit derselben Meldung, ersetzt: {german_number(replaced)}."
    return (*new.warnings, note) if replaced else new.warnings


def delete_examples(store: Store, catalog: str, ids: Sequence[int] | None) -> int:
    deleted = storage.delete(store, catalog, ids)
    _reindex(store)
    return deleted


def _reindex(store: Store) -> None:
    with suppress(StoreError):  # The change itself is stored, and works without the index.
        storage.reindex(store)


def _narrowed(
    catalog: Catalog, row: LabelledReport, own_words: tuple[OwnWord, ...]
) -> tuple[tuple[str, ...], str]:
    suggestions = assess(catalog.bare, Call().typed(row.report), own_words).suggestions
    if fitting := tuple(it.id for it in suggestions if it.id in row.keywords[0]):
        return fitting, "Es gilt der, der am besten zur Meldung passt."
    first = row.keywords[0][0]
    return (first,), f"Keiner passt zur Meldung; es gilt der erste, „{first}“."
