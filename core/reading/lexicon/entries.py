"""The entries of resources/lexicon/, indexed for reading."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple, TypeVar

from core import compiled
from core.situation.clauses import Value

COUNTED = "#"  # as a value: the number that the report gives with these words
SURE_RANK = 3  # below it, an entry only hints at what happened

_Item = TypeVar("_Item")


class Claim(NamedTuple):
    """One `fact=value` of an entry. A trailing `?` makes it a guess, and `|` adds other readings."""

    fact: str
    value: Value
    guess: bool = False
    alternatives: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Entry:
    claims: Mapping[str, Claim]  # with the branches that they lie in
    denied: Mapping[str, Claim]  # what holds when the words are negated
    groups: frozenset[str]  # the `@names` by which phrases refer to these words
    rank: int  # above 0 for something that happens; the highest leads
    priority: int  # decides between two values of one fact
    overrides: frozenset[str]  # words or groups that lose their own meaning within these phrases
    unless: frozenset[str]  # words or groups that rule the entry out, anywhere in the report


@dataclass(frozen=True, slots=True, eq=False)
class Step:
    keys: frozenset[str]
    after_gap: bool


Part = tuple[tuple[Step, ...], ...]  # runs of words that stand near each other, the longest first


@dataclass(frozen=True, eq=False)
class Phrase:
    """Parsed on first use, because most phrases are never needed and loading is on the way to the window."""

    entry: Entry
    text: str

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """They may stand anywhere in the report. The longest comes first."""
        return parts_of(self.text)

    @cached_property
    def needs(self) -> tuple[frozenset[str], ...]:
        """Most phrases are ruled out by this alone, so it does without `parts`."""
        steps = self.text.replace(".. ", "~").replace("&", " ").replace("+", " ").split()
        return tuple([_step(text).keys for text in steps])


class Lexicon(NamedTuple):
    words: Mapping[str, tuple[Entry, ...]]
    stems: Mapping[str, tuple[Entry, ...]]  # written `stem*`: any word that starts so
    expressions: Mapping[str, list[tuple[list[str], Entry]]]  # several words as one, by the first
    phrases: Mapping[str, list[Phrase]]  # by a key that each needs
    overriding: Mapping[str, list[Phrase]]
    phrase_keys: frozenset[str]  # every key that some phrase asks for
    literals: frozenset[str]  # every word that is spelled out anywhere
    precedence: Mapping[str, list[str]]
    goes_with: Mapping[str, list[str]]
    still_burning: Entry  # what "gelöscht" means in "muss gelöscht werden"


@cache
def lexicon() -> Lexicon:
    return lexicon_from(compiled.resource("indexed/lexicon"))


def lexicon_from(index: Mapping[str, Any]) -> Lexicon:
    """From what `indexing.indexed` makes."""
    claims = [
        {fact: Claim(fact, value, guess, tuple(others)) for fact, value, guess, others in found}
        for found in index["claims"]
    ]
    entries = [
        Entry(claims[means], claims[denied], frozenset(groups), rank, priority, *map(frozenset, limits))
        for means, denied, groups, rank, priority, *limits in index["entries"]
    ]
    sets = [tuple(map(entries.__getitem__, numbers)) for numbers in index["sets"]]
    texts = [Phrase(entries[entry], text) for entry, text in index["texts"]]
    words, stems = ({word: sets[at] for word, at in index[name].items()} for name in ("words", "stems"))
    phrases, overriding = (
        {key: list(map(texts.__getitem__, numbers)) for key, numbers in index[name].items()}
        for name in ("phrases", "overriding")
    )
    expressions = {
        first: [(rest, entries[entry]) for rest, entry in found]
        for first, found in index["expressions"].items()
    }
    return Lexicon(
        words,
        stems,
        expressions,
        phrases,
        overriding,
        frozenset(index["phrase_keys"]),
        frozenset(index["literals"]),
        index["precedence"],
        index["goes_with"],
        entries[index["still_burning"]],
    )


def parts_of(phrase: str) -> tuple[Part, ...]:
    parts = [_part(part.strip()) for part in phrase.split("&")]
    return _longest_first(parts, lambda part: sum(map(len, part)))


@cache
def _part(text: str) -> Part:
    runs = [tuple(map(_step, run.replace(".. ", "~").split())) for run in text.split("+")]
    return _longest_first(runs, len)


def _longest_first(items: list[_Item], size: Callable[[_Item], int]) -> tuple[_Item, ...]:
    """Of two that are equally long, the later comes first."""
    return tuple(sorted(items, key=size))[::-1]


@cache
def _step(text: str) -> Step:
    return Step(frozenset(text.lstrip("~").split("|")), after_gap=text.startswith("~"))
