"""The words and phrases by which an entry is found."""

import re
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

from core import compiled
from core.catalog.model import CONTEXT_MARK, Catalog, Entry
from core.text import squash, words

_ABBREVIATION = re.compile(r"\b[A-ZÄÖÜ]\w*[A-ZÄÖÜ]\w*")
_ABBREVIATION_WEIGHT = 0.8

squashed = lru_cache(maxsize=4)(squash)  # A key press asks for the same text several times.


@cache
def filler_words() -> frozenset[str]:
    return filler_from(compiled.resource("search"))


def filler_from(source: Mapping[str, str]) -> frozenset[str]:
    return frozenset(words(source["filler"]))


@lru_cache(maxsize=2048)
def content_words(text: str, filler: frozenset[str]) -> tuple[str, ...]:
    return tuple([word for word in words(text) if word not in filler])


def explanations(catalog: Catalog) -> dict[str, str]:
    return {name: catalog.unit(name).title for name in catalog.used_units} | dict(catalog.abbreviations)


def weighed_texts(
    catalog: Catalog, entry: Entry, explained: Mapping[str, str]
) -> Iterator[tuple[str, float]]:
    for text in (entry.id, entry.title, *entry.examples, *entry.aliases):
        yield text, 1.0
        for short in _ABBREVIATION.findall(text):
            if short in explained:
                yield explained[short], _ABBREVIATION_WEIGHT
    if entry.kind == "module":
        for item in entry.items:
            yield f"{item.resource} {catalog.unit(item.resource).title}", 0.6


def phrase_keys(entry: Entry) -> set[str]:
    heads = (term.partition(CONTEXT_MARK)[0] for term in entry.examples)
    return set(map(phrase_key, {entry.title, *entry.examples, *heads}))


def phrase_key(text: str) -> str:
    """Keeps the one sign that tells "<50 l" from ">50 l"."""
    return squashed(text) + "<" * text.count("<") + ">" * text.count(">")
