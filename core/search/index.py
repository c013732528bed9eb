"""One catalog's search index. It is plain Python, since FTS5 misses parts of compounds and may be absent."""

import math
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from heapq import nsmallest
from itertools import islice

from core.catalog.model import CONTEXT_MARK, Catalog, Entry
from core.search.vocabulary import WordFinder
from core.text import squash, words

MAX_HITS = 30
MAX_QUERY_WORDS = 24  # a longer text is a report, which only the reader can judge
MIN_SCORE = 0.42
_ABBREVIATION = re.compile(r"\b[A-ZÄÖÜ]\w*[A-ZÄÖÜ]\w*")
_ABBREVIATION_WEIGHT = 0.8
_FILLER = frozenset(
    words(
        "der die das den dem des ein eine einer einem einen eines und oder in im an am auf aus bei "
        "mit von vom zu zum zur für nach ist sind hat es da hier bitte"
    )
)


@dataclass(frozen=True)
class Hit:
    entry: Entry
    score: float  # the share of the query that the entry's words account for, 0 to 1


class Index:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._entries = list(catalog.entries.values())
        self._codes: dict[str, list[Entry]] = defaultdict(list)
        self._phrases: dict[str, list[Entry]] = defaultdict(list)
        self._postings: dict[str, dict[int, float]] = defaultdict(dict)
        self._explained = {name: catalog.unit(name).title for name in catalog.used_units} | dict(
            catalog.abbreviations
        )
        self._explained_by_key = {squash(short): short for short in self._explained}
        for entry in self._entries:
            self._codes[squash(entry.id)].append(entry)
        for position, entry in enumerate(self._entries):
            self._add(position, entry)
        self._sorted_codes = sorted(self._codes)
        self._finder = WordFinder(self._postings)

    def by_code(self, text: str) -> list[Entry]:
        """Entries with exactly this id, code or alias; an id goes first."""
        literal = self._catalog.entries.get(text.strip())
        found = self._codes.get(squash(text), []) if len(text) < 400 and squash(text) else []
        return [literal, *(entry for entry in found if entry is not literal)] if literal else found

    def by_phrase(self, text: str) -> list[Entry]:
        """Entries with exactly this title or example term."""
        return self._phrases.get(_phrase_key(text), []) if len(text) < 400 and squash(text) else []

    def by_code_start(self, text: str) -> list[Entry]:
        key = squash(text[:100])
        following = islice(self._sorted_codes, bisect_left(self._sorted_codes, key), None)
        codes = [code for code in islice(following, 400) if key and code.startswith(key)]
        return [entry for code in sorted(codes, key=len) for entry in self._codes[code]][:MAX_HITS]

    def by_words(self, text: str, typos: bool = True) -> list[Hit]:
        query = [word for word in words(text) if word not in _FILLER]
        if len(query) > MAX_QUERY_WORDS:
            return []
        scores: dict[int, float] = defaultdict(float)
        whole = 0.0
        for word in dict.fromkeys(query):
            best: dict[int, float] = {}
            for known, likeness in self._finder.find(word, typos):
                for position, weight in self._postings[known].items():
                    if likeness * weight > best.get(position, 0):
                        best[position] = likeness * weight
            rarity = math.log(2 + len(self._entries) / (len(best) or 4)) * (0.3 if len(word) < 2 else 1)
            whole += rarity
            for position, value in best.items():
                scores[position] += rarity * value
        ranked = nsmallest(MAX_HITS, ((-score, position) for position, score in scores.items()))
        return [
            Hit(self._entries[place], -score / whole)
            for score, place in ranked
            if -score >= MIN_SCORE * whole
        ]

    def explanation(self, text: str) -> str | None:
        """What a typed abbreviation stands for."""
        short = (
            text.strip()
            if text.strip() in self._explained
            else self._explained_by_key.get(squash(text[:100]))
        )
        return f"{short}: {self._explained[short]}" if short else None

    def _add(self, position: int, entry: Entry) -> None:
        for code in {entry.code, *entry.aliases} - {entry.id}:
            others = self._codes[squash(code)]
            if not others or (others[0] is not entry and others[-1] is not entry):
                others.append(entry)
        phrases = {
            entry.title,
            *entry.examples,
            *(term.partition(CONTEXT_MARK)[0] for term in entry.examples),
        }
        for key in set(map(_phrase_key, phrases)):
            self._phrases[key].append(entry)
        for text, weight in self._texts(entry):
            found = _content_words(text)
            # Of two phrases with the word, the shorter one is more about it.
            share = weight * (0.9 + 0.1 / max(len(found), 1))
            for word in found:
                if share > self._postings[word].get(position, 0):
                    self._postings[word][position] = share

    def _texts(self, entry: Entry) -> Iterator[tuple[str, float]]:
        for text in (entry.id, entry.title, *entry.examples, *entry.aliases):
            yield text, 1.0
            for short in _ABBREVIATION.findall(text):
                if short in self._explained:
                    yield self._explained[short], _ABBREVIATION_WEIGHT
        if entry.kind == "module":
            for item in entry.items:
                yield f"{item.resource} {self._catalog.unit(item.resource).title}", 0.6


_index_of = lru_cache(maxsize=16)(Index)


def index_of(catalog: Catalog) -> Index:
    return _index_of(catalog.bare)


def _phrase_key(text: str) -> str:
    """Keeps the one sign that tells "<50 l" from ">50 l"."""
    return squash(text) + "<" * text.count("<") + ">" * text.count(">")


@lru_cache(maxsize=2048)
def _content_words(text: str) -> tuple[str, ...]:
    return tuple(word for word in words(text) if word not in _FILLER)
