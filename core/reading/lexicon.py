"""The entries of resources/lexicon/, indexed for reading."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from core import compiled
from core.situation.clauses import Value
from core.situation.facts import vocabulary
from core.text import fold

COUNTED = "#"  # as a value: the number that the report gives with these words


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
    overrides: bool  # the words of the phrase lose their own meaning
    unless: frozenset[str]  # words or groups that rule the entry out, anywhere in the report


@dataclass(frozen=True, slots=True)
class Step:
    keys: frozenset[str]
    after_gap: bool


@dataclass(frozen=True, slots=True, eq=False)
class Phrase:
    """Runs of words. Every run after the first is near it, or anywhere in the report."""

    entry: Entry
    runs: tuple[tuple[Step, ...], ...]
    near: tuple[bool, ...]
    needs: tuple[frozenset[str], ...]


@dataclass(frozen=True)
class Lexicon:
    words: Mapping[str, tuple[Entry, ...]]
    stems: Mapping[str, tuple[Entry, ...]]  # written `stem*`: any word that starts so
    expressions: Mapping[str, list[tuple[list[str], Entry]]]  # several words as one, by the first
    phrases: Mapping[str, list[Phrase]]  # by a key that each needs
    literals: frozenset[str]  # every word that is spelled out anywhere
    numbers: Mapping[str, int]
    vague_numbers: Mapping[str, list[int]]
    measures: Mapping[str, tuple[str, float]]
    precedence: Mapping[str, list[str]]
    fits: Mapping[str, list[str]]
    goes_with: Mapping[str, list[str]]


@cache
def lexicon() -> Lexicon:
    return lexicon_from(compiled.resources_in("lexicon"))


def lexicon_from(files: Mapping[str, Any]) -> Lexicon:
    words: dict[str, tuple[Entry, ...]] = {}
    stems: dict[str, tuple[Entry, ...]] = {}
    expressions: dict[str, list[tuple[list[str], Entry]]] = {}
    phrases: dict[str, list[Phrase]] = {}
    literals: set[str] = set()
    for source in (source for file in files.values() for source in file.get("entry", ())):
        entry = _entry(source)
        for word in listed(source.get("words", "")):
            if " " in word:
                first, *rest = parts = word.split()
                expressions.setdefault(first, []).append((rest, entry))
                literals.update(parts)
            elif word.endswith("*"):
                stems[word[:-1]] = (*stems.get(word[:-1], ()), entry)
            else:
                words[word] = (*words.get(word, ()), entry)
        for text in listed(source.get("phrases", "")):
            phrase = _phrase(text, entry)
            literals.update(*phrase.needs)
            for key in phrase.needs[-1]:
                phrases.setdefault(key, []).append(phrase)
    numbers, choices = files["lexicon/numbers"], files["lexicon/choices"]
    return Lexicon(
        words,
        stems,
        expressions,
        phrases,
        frozenset(word for word in literals if word[0] != "@"),
        numbers={fold(word): value for word, value in numbers["exact"].items()},
        vague_numbers={fold(word): value for word, value in numbers["vague"].items()},
        measures={
            word: (row["fact"], row["factor"]) for row in numbers["measure"] for word in listed(row["words"])
        },
        precedence={fact: values.split() for fact, values in choices["precedence"].items()},
        fits={fact: kinds.split() for fact, kinds in choices["fits"].items()},
        goes_with={kind: others.split() for kind, others in choices["goes_with"].items()},
    )


def listed(text: str) -> Iterator[str]:
    """The folded items of a list that is separated by commas or line breaks."""
    # Plain replacement first, because `fold` is slow on a long text with umlauts.
    plain = text.lower().replace("ä", "a").replace("ö", "o").replace("ü", "u").replace("-", " ")
    return filter(None, map(str.strip, fold(plain).replace("\n", ",").split(",")))


def _entry(source: Mapping[str, Any]) -> Entry:
    claims = _claims(source.get("means", ""))
    groups = {f"@{name}" for name in source.get("is", "").split()}
    groups.update(f"@{fact}={claim.value}" for fact, claim in claims.items())
    groups.update(f"@{fact}" for fact in claims)
    if source.get("rank", 0) > 2:
        groups.add("@event")
    return Entry(
        claims,
        _claims(source.get("denied", "")),
        frozenset(map(fold, groups)),
        source.get("rank", 0),
        source.get("priority", 0),
        source.get("overrides", False),
        frozenset(listed(source.get("unless", ""))),
    )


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


def _phrase(text: str, entry: Entry) -> Phrase:
    runs: list[list[Step]] = [[]]
    near, needs, after_gap = [True], [], False
    for part in text.split():
        if part in ("+", "&"):
            runs.append([])
            near.append(part == "+")
        elif part != "..":
            step = _step(part, after_gap)
            runs[-1].append(step)
            needs.append(step.keys)
        after_gap = part == ".."
    return Phrase(entry, tuple(map(tuple, runs)), tuple(near), tuple(needs))


@cache
def _step(text: str, after_gap: bool) -> Step:
    return Step(frozenset(text.split("|")), after_gap)
