"""One catalog's search index. It is plain Python, since FTS5 misses parts of compounds and may be absent."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Mapping
from copy import copy
from functools import lru_cache
from itertools import takewhile
from typing import Any, NamedTuple

from core import compiled
from core.catalog.builtin import builtin_catalog
from core.catalog.model import Catalog, Entry
from core.search.texts import (
    content_words,
    explanations,
    filler_words,
    phrase_key,
    phrase_keys,
    squashed,
    weighed_texts,
)
from core.search.vocabulary import WordFinder
from core.text import squash, words

MAX_HITS = 30
MAX_QUERY_WORDS = 24  # a longer text is a report, which only the reader can judge
MIN_SCORE = 0.42
_MOST_EDITED = 100

_Scores = tuple[dict[int, float], float, float]  # by an entry's position; the highest; the highest possible


class Hit(NamedTuple):
    entry: Entry
    score: float  # the share of the query that the entry's words account for, 0 to 1


class Index:
    def __init__(
        self, catalog: Catalog, record: Mapping[str, Any] | None = None, filler: frozenset[str] | None = None
    ) -> None:
        """With the catalog's `record`, its texts need not be read. The build brings its own `filler`."""
        self._catalog, self._filler = catalog, filler or filler_words()
        self._entries = list(catalog.entries.values())
        self._codes: dict[str, list[Entry]] = defaultdict(list)
        self._phrases: dict[str, list[Entry]] = defaultdict(list)
        self._postings: dict[str, dict[int, float]] = defaultdict(dict)
        self._explained = explanations(catalog)
        self._explained_by_key = {squash(short): short for short in self._explained}
        for entry in self._entries:
            self._codes[squash(entry.id)].append(entry)
        for position, entry in enumerate(self._entries):
            self._add_codes(entry)
            if record is None:
                self._add_texts(position, entry)
        if record is not None:
            for key, positions in record["phrases"].items():
                self._phrases[key] = [self._entries[position] for position in positions]
            self._postings.update({word: dict(pairs) for word, pairs in record["postings"].items()})
        self._sorted_codes = sorted(self._codes)
        self._finder = WordFinder(self._postings)
        self._forget()

    def record(self) -> dict[str, Any]:
        """For `core.build` to store."""
        positions = {entry.id: position for position, entry in enumerate(self._entries)}
        return {
            "phrases": {
                key: [positions[one.id] for one in self._phrases[key]] for key in sorted(self._phrases)
            },
            "postings": {word: list(shares.items()) for word, shares in self._postings.items()},
        }

    def edited(self, catalog: Catalog) -> "Index | None":
        """The index of a later state, if a few entries have changed and none has a new place or name."""
        entries = list(catalog.entries.values())
        if len(entries) != len(self._entries) or explanations(catalog) != self._explained:
            return None
        changed = [at for at, entry in enumerate(entries) if entry is not self._entries[at]]
        if len(changed) > _MOST_EDITED or any(
            _names(entries[at]) != _names(self._entries[at]) for at in changed
        ):
            return None
        made = copy(self)
        made._catalog, made._entries = catalog, entries
        made._codes, made._phrases, made._postings = (
            copy(self._codes),
            copy(self._phrases),
            copy(self._postings),
        )
        places = {entry.id: at for at, entry in enumerate(entries)}
        for at in changed:
            made._replace(at, self._entries[at], places)
        if made._postings.keys() != self._postings.keys():
            made._finder = WordFinder(made._postings)
        made._forget()
        return made

    def by_code(self, text: str) -> list[Entry]:
        """Entries with exactly this id, code or alias; an id goes first."""
        literal = self._catalog.entries.get(text.strip())
        found = self._codes.get(squashed(text), []) if len(text) < 400 and squashed(text) else []
        return [literal, *(entry for entry in found if entry is not literal)] if literal else found

    def by_phrase(self, text: str) -> list[Entry]:
        """Entries with exactly this title or example term."""
        return self._phrases.get(phrase_key(text), []) if len(text) < 400 and squashed(text) else []

    def by_code_start(self, text: str) -> list[Entry]:
        key = squashed(text[:100])
        first = bisect_left(self._sorted_codes, key)
        following = self._sorted_codes[first : first + 400] if key else ()
        codes = takewhile(lambda code: code.startswith(key), following)
        return [entry for code in sorted(codes, key=len) for entry in self._codes[code]][:MAX_HITS]

    def by_words(self, text: str, typos: bool = True) -> list[Hit]:
        query = [word for word in words(text) if word not in self._filler]
        if not 0 < len(query) <= MAX_QUERY_WORDS:
            return []
        *earlier, last = dict.fromkeys(query)
        # In most reports the words before the last fit so little that it need not be looked up.
        _, top, whole = self._scores(tuple(earlier), typos)
        if top + (1 - MIN_SCORE) * math.log(2 + len(self._entries)) < MIN_SCORE * whole:
            return []
        scores, _, whole = self._scores((*earlier, last), typos)
        ranked = sorted((-score, place) for place, score in scores.items() if score >= MIN_SCORE * whole)
        return [Hit(self._entries[place], -score / whole) for score, place in ranked[:MAX_HITS]]

    def explanation(self, text: str) -> str | None:
        """What a typed abbreviation stands for."""
        short = (
            text.strip()
            if text.strip() in self._explained
            else self._explained_by_key.get(squashed(text[:100]))
        )
        return f"{short}: {self._explained[short]}" if short else None

    def _forget(self) -> None:
        self._scores: Callable[[tuple[str, ...], bool], _Scores] = lru_cache(maxsize=64)(self._add_up)

    def _add_up(self, query: tuple[str, ...], typos: bool) -> _Scores:
        if not query:
            return {}, 0.0, 0.0
        earlier, _, whole = self._scores(query[:-1], typos)
        best, scores = self._best(query[-1], typos), dict(earlier)
        rarity = math.log(2 + len(self._entries) / (len(best) or 4)) * (0.3 if len(query[-1]) < 2 else 1)
        for position, value in best.items():
            scores[position] = scores.get(position, 0.0) + rarity * value
        return scores, max(scores.values(), default=0.0), whole + rarity

    def _best(self, word: str, typos: bool) -> dict[int, float]:
        """How well the word fits each entry that it may mean."""
        best: dict[int, float] = {}
        for known, likeness in self._finder.find(word, typos):
            for position, weight in self._postings[known].items():
                if likeness * weight > best.get(position, 0):
                    best[position] = likeness * weight
        return best

    def _add_codes(self, entry: Entry) -> None:
        for code in {entry.code, *entry.aliases} - {entry.id}:
            others = self._codes[squash(code)]
            if not others or (others[0] is not entry and others[-1] is not entry):
                others.append(entry)

    def _add_texts(self, position: int, entry: Entry) -> None:
        for key in phrase_keys(entry):
            self._phrases[key].append(entry)
        for word, share in self._shares(entry).items():
            self._postings[word][position] = share

    def _replace(self, position: int, old: Entry, places: Mapping[str, int]) -> None:
        """Each list is replaced and not changed, since the earlier index shares it."""
        new = self._entries[position]
        for key in {squash(code) for code in (new.id, new.code, *new.aliases)}:
            self._codes[key] = [new if entry is old else entry for entry in self._codes[key]]
        for key in phrase_keys(old):
            self._phrases[key] = [entry for entry in self._phrases[key] if entry is not old]
        for key in phrase_keys(new):
            self._phrases[key] = sorted((*self._phrases[key], new), key=lambda entry: places[entry.id])
        for word in self._shares(old):
            self._postings[word] = {at: share for at, share in self._postings[word].items() if at != position}
            if not self._postings[word]:
                del self._postings[word]
        for word, share in self._shares(new).items():
            self._postings[word] = {**self._postings[word], position: share}

    def _shares(self, entry: Entry) -> dict[str, float]:
        shares: dict[str, float] = {}
        for text, weight in weighed_texts(self._catalog, entry, self._explained):
            found = content_words(text, self._filler)
            # Of two phrases with the word, the shorter one is more about it.
            share = weight * (0.9 + 0.1 / max(len(found), 1))
            for word in found:
                if share > shares.get(word, 0):
                    shares[word] = share
        return shares


_latest: dict[str, Index] = {}  # by the catalog's id


@lru_cache(maxsize=16)
def _index_of(catalog: Catalog) -> Index:
    earlier = _latest.get(catalog.id)
    _latest[catalog.id] = index = (earlier and earlier.edited(catalog)) or Index(catalog, _stored(catalog))
    return index


def _stored(catalog: Catalog) -> Mapping[str, Any] | None:
    """The record of a built-in catalog, unless this is an edited copy."""
    rows = compiled.query("SELECT body FROM resources WHERE name = ?", f"indexed/search/{catalog.id}")
    if not rows:
        return None
    built = builtin_catalog(catalog.id)
    is_same = all(
        getattr(built, part) is getattr(catalog, part) for part in ("entries", "units", "abbreviations")
    )
    return compiled.decode(rows[0]["body"]) if is_same else None


def index_of(catalog: Catalog) -> Index:
    return _index_of(catalog.bare)


def _names(entry: Entry) -> tuple[object, ...]:
    return entry.id, entry.code, entry.aliases
