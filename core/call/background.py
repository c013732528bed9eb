"""All that stands behind a result: its reasons, and what the catalog says about it."""

import re

from core.call.assessment import Assessment
from core.call.explanation import reasons
from core.call.readers_text import reading_lines
from core.call.steps import chain_of
from core.chain.text import chain_lines, heading


def background(assessment: Assessment) -> list[tuple[str, list[str]]]:
    """Titled sections, none of them empty."""
    catalog, chain = assessment.catalog, chain_of(assessment)
    entry = catalog.entries[chain.id]
    examples = f"Beispiele: {', '.join(entry.examples)}" if entry.examples else ""
    sections = [
        (f"Warum {heading(chain.code, chain.title)}?", reasons(assessment)),
        ("Wie die Meldung gelesen wurde", list(reading_lines(assessment))),
        ("Was das Stichwort umfasst", [entry.description, examples]),
        ("Hinweise zum Stichwort", [str(note) for note in chain.notes]),
        ("Abkürzungen", _abbreviations(assessment)),
        (f"Katalog {catalog.name}", [catalog.title, catalog.edition, catalog.status, *catalog.remarks]),
    ]
    return [(title, list(filter(None, lines))) for title, lines in sections if any(lines)]


def _abbreviations(assessment: Assessment) -> list[str]:
    catalog, chain = assessment.catalog, chain_of(assessment)
    text = " ".join((*chain_lines(chain), *chain.details.values(), *map(str, chain.notes)))
    found = {
        short: meaning
        for short, meaning in catalog.abbreviations.items()
        if re.search(rf"(?<!\w){re.escape(short)}(?![^\W\d])", text)
    }
    found |= {
        name: catalog.unit(name).title for item in chain.items for name in (item.resource, *item.alternatives)
    }
    return [f"{short}: {found[short]}" for short in sorted(found, key=str.casefold) if found[short] != short]
