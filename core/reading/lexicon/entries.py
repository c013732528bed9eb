"""The entries of resources/lexicon/, indexed for reading."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, TypeVar

from core import compiled
from core.reading.small_words import listed
from core.situation.clauses import Value
from core.situation.facts import vocabulary
from core.text import fold

COUNTED = "#"  # as a value: the number that the report gives with these words
SURE_RANK = 3  # below it, an entry only hints at what happened

_Item = TypeVar("_Item")


@dataclass(frozen=True, slots=True)
class Claim:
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
        parts = [_part(part.strip()) for part in self.text.split("&")]
        return _longest_first(parts, lambda part: sum(map(len, part)))

    @cached_property
    def needs(self) -> tuple[frozenset[str], ...]:
        return tuple(step.keys for part in self.parts for run in part for step in run)


@dataclass(frozen=True)
class Lexicon:
    words: Mapping[str, tuple[Entry, ...]]
    stems: Mapping[str, tuple[Entry, ...]]  # written `stem*`: any word that starts so
    expressions: Mapping[str, list[tuple[list[str], Entry]]]  # several words as one, by the first
    phrases: Mapping[str, list[Phrase]]  # by a key that each needs
    overriding: Mapping[str, list[Phrase]]
    literals: frozenset[str]  # every word that is spelled out anywhere
    precedence: Mapping[str, list[str]]
    goes_with: Mapping[str, list[str]]

    @cached_property
    def still_burning(self) -> Entry:
        """What "gelöscht" means in "muss gelöscht werden"."""
        return _entry({"means": "blaze=flames", "is": "burning ablaze", "rank": 8, "priority": 1})


@cache
def lexicon() -> Lexicon:
    return lexicon_from(compiled.resources_in("lexicon"))


def lexicon_from(files: Mapping[str, Any]) -> Lexicon:
    words: dict[str, tuple[Entry, ...]] = {}
    stems: dict[str, tuple[Entry, ...]] = {}
    expressions: dict[str, list[tuple[list[str], Entry]]] = {}
    phrases: dict[str, list[Phrase]] = {}
    overriding: dict[str, list[Phrase]] = {}
    literals: set[str] = set()
    for source in (source for file in files.values() for source in file.get("entry", ())):
        entry = _entry(source)
        alone = (entry,)
        for word in listed(source.get("words", "")):
            if " " in word:
                first, *rest = parts = word.split()
                expressions.setdefault(first, []).append((rest, entry))
                literals.update(parts)
                continue
            if word[-1] == "*":
                word = word[:-1]
                stems[word] = (*stems.get(word, ()), entry)
            others = words.get(word)
            words[word] = (*others, entry) if others and others[-1] is not entry else others or alone
        index = overriding if entry.overrides else phrases
        for text in listed(source.get("phrases", "")):
            phrase = Phrase(entry, text)
            literals.update(text.replace("|", " ").split())
            for key in text.rpartition(" ")[2].split("|"):
                index.setdefault(key, []).append(phrase)
    choices = files["lexicon/choices"]
    return Lexicon(
        words,
        stems,
        expressions,
        phrases,
        overriding,
        frozenset(word for word in literals if word[0].isalnum()),
        precedence={fact: values.split() for fact, values in choices["precedence"].items()},
        goes_with={kind: others.split() for kind, others in choices["goes_with"].items()},
    )


def _entry(source: Mapping[str, Any]) -> Entry:
    claims = _claims(source.get("means", ""))
    groups = {f"@{name}" for name in source.get("is", "").split()}
    groups.update(f"@{fact}={claim.value}" for fact, claim in claims.items())
    groups.update(f"@{fact}" for fact in claims)
    if source.get("rank", 0) >= SURE_RANK:
        groups.add("@event")
    return Entry(
        claims,
        _claims(source.get("denied", "")),
        frozenset(fold(" ".join(groups)).split()),
        source.get("rank", 0),
        source.get("priority", 0),
        frozenset(listed(source.get("overrides", ""))),
        frozenset(listed(source.get("unless", ""))),
    )


@cache
def _claims(text: str) -> dict[str, Claim]:
    stated = [_claim(part) for part in text.split()]
    claims = {claim.fact: claim for claim in stated}
    for claim in sorted(stated, key=lambda claim: claim.guess):
        for fact, value in vocabulary().ancestors(claim.fact):
            claims.setdefault(fact, Claim(fact, value, claim.guess))
    return claims


def _claim(text: str) -> Claim:
    fact, _, values = text.rstrip("?").partition("=")
    value, *others = values.split("|")
    guess = text.endswith("?") or bool(others)
    return Claim(fact, int(value) if value.isdigit() else value, guess, tuple(others))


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
