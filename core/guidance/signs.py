"""What a report says about the patient or the caller that matters to the guidance, and to no keyword.

The phrases are kept out of the lexicon, where each new word would change how names and typos are read.
"""

from collections.abc import Iterator, Mapping, Set
from functools import cache, lru_cache

from core import compiled
from core.reading.lexicon.entries import Lexicon, lexicon_from
from core.reading.lexicon.phrases import Match, Matcher
from core.reading.lexicon.reader import LexiconReading
from core.reading.lexicon.terms import Term, neighbour
from core.reading.lexicon.words import base_forms
from core.reading.report import Reading
from core.situation.model import Span

Signs = Mapping[str, tuple[Span, ...]]  # where each stands in the report
_Typed = tuple[tuple[int, frozenset[str]], ...]  # where a word begins, and the keys that it has here


class _SignMatcher(Matcher):
    def signs(self, context: Set[str]) -> Iterator[Match]:
        present, index = self._keys | context, _phrases().phrases
        for phrase in {phrase for key in index.keys() & present for phrase in index[key]}:
            if not any(map(present.isdisjoint, phrase.needs)):
                for match in self._matches(phrase, context):
                    if not (match.negated or self._is_ruled_out(phrase.entry, context, match.run[0])):
                        yield match


def signs_in(reading: Reading) -> Signs:
    """The groups of resources/guidance/signs.toml that the report affirms, and `unresponsive`."""
    typed = [(token.start, keys) for token in reading.scope.tokens if (keys := _keys_of(token.text))]
    return _signs(reading.arbiter.lexicon, tuple(typed))


@lru_cache(maxsize=4)
def _signs(lexicon: LexiconReading, typed: _Typed) -> Signs:
    """Both stay the same while a word is typed that means nothing yet."""
    terms, down = _with_own_keys(lexicon.terms, typed), lexicon.says("@unresponsive")
    found: dict[str, tuple[Span, ...]] = {}
    for match in _SignMatcher(terms).signs({"@unresponsive"} if down else set()):
        for group in match.entry.groups:
            found[group[1:]] = (*found.get(group[1:], ()), *terms[match.run[0]].spans)
    up = found.get("awake_again")
    if down and not (up and max(up) > max(down)):
        return {sign: spans for sign, spans in found.items() if sign != "awake"} | {"unresponsive": down}
    return found


def _with_own_keys(terms: list[Term], typed: _Typed) -> list[Term]:
    """A term also answers to the words typed for it, even where the lexicon has split or joined them."""
    result = list(terms)
    for at, term in enumerate(terms):
        start, end = term.spans[0]
        if more := [key for place, keys in typed if start <= place < end for key in keys]:
            more += [f"{key}." for key in more] if neighbour(terms, at, 1) is None else []
            result[at] = term._replace(keys=term.keys.union(more))
    return result


@lru_cache(maxsize=4096)
def _keys_of(word: str) -> frozenset[str]:
    return frozenset(form for form in base_forms(word) if form in _words() or f"{form}." in _words())


@cache
def _words() -> frozenset[str]:
    entries = {phrase.entry for phrases in _phrases().phrases.values() for phrase in phrases}
    return _phrases().literals.union(*(entry.unless for entry in entries))


@cache
def _phrases() -> Lexicon:
    return lexicon_from(compiled.resource("indexed/signs"))
