"""Finds the meanings whose examples are nearest to a line. The index is built on first use."""

import math
import re
from bisect import bisect_left
from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from heapq import nlargest

from core import compiled
from core.reading.lexicon.words import known
from core.situation.facts import vocabulary
from core.training.caller.phrases import is_named
from core.training.caller.terms import grouped_words, pattern, standard_words, stem, terms_of, word_list
from core.training.caller.votes import Vector, Votes
from core.training.scenarios.data import training_data

_NEAREST = 3
_SAME = 0.2  # for a line that is one of the examples
_BY_BEST, _BY_NEAREST, _BY_CENTRE, _BY_VOTES = 0.15, 0.3, 0.4, 0.3
_UNSEEN = 3.0  # the weight of a term that no example has: a line full of them matches nothing
_DAMPING = 0.6  # so that a term of one example still counts beside one that all of a meaning's examples have


class Matcher:
    def __init__(self) -> None:
        self._lines: list[tuple[str, Sequence[str]]] = []  # each with its meaning
        self._words = {*grouped_words(), *word_list("negations")}
        self._sorted_words: list[str] = []
        self._weights: dict[str, float] = {}
        self._votes = Votes()
        self._examples: dict[str, list[tuple[int, float]]] = defaultdict(list)
        self._centres: dict[str, list[tuple[str, float]]] = defaultdict(list)

    def learning(self, examples: Sequence[tuple[str, str]]) -> Iterator[None]:
        """It pauses every few milliseconds at most, so that a window can do it between two keys."""
        lines, spread = list[Mapping[str, float]](), defaultdict[str, Counter[str]](Counter)
        for meaning, text in examples:
            self._lines.append((meaning, line := standard_words(text)))
            self._words.update(line)
            lines.append(terms_of(line))
            for term in lines[-1]:
                spread[term][meaning] += 1
            yield
        self._sorted_words, count = sorted(self._words), len(dict(examples))
        for term, among in spread.items():
            self._weights[term] = math.log(1 + count / _breadth(among))
            yield
        vectors = list[tuple[str, Vector]]()
        sums: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for number, ((meaning, _), terms) in enumerate(zip(examples, lines, strict=True)):
            vectors.append((meaning, vector := self._vector(terms)))
            for term, value in vector.items():
                self._examples[term].append((number, value))
                sums[meaning][term] += value
            yield
        for meaning, summed in sums.items():
            for term, value in _unit({term: value**_DAMPING for term, value in summed.items()}).items():
                self._centres[term].append((meaning, value))
            yield
        yield from self._votes.learning(vectors)

    def scores(self, line: Sequence[str]) -> dict[str, float]:
        """By meaning: about 0.1 for a stray word in common, and 1 for an example itself."""
        near: dict[int, float] = defaultdict(float)
        scores: dict[str, float] = defaultdict(float)
        vector = self._vector(terms_of([part for word in line for part in self._split(word)]))
        for term, value in vector.items():
            for number, other in self._examples.get(term, ()):
                near[number] += value * other
            for meaning, other in self._centres.get(term, ()):
                scores[meaning] += value * other * _BY_CENTRE
        found: dict[str, list[float]] = defaultdict(list)
        for number, value in near.items():
            found[self._lines[number][0]].append(value)
        votes = self._votes.scores(vector)
        for meaning, values in found.items():
            best = nlargest(_NEAREST, values)
            scores[meaning] += best[0] * _BY_BEST + sum(best) / _NEAREST * _BY_NEAREST
            scores[meaning] += votes.get(meaning, 0) * _BY_VOTES + _SAME * (best[0] > 0.99)
        return scores

    def words_of(self, meanings: Collection[str]) -> set[str]:
        return {word for meaning, line in self._lines if meaning in meanings for word in line}

    def respelled(self, word: str) -> str:
        """The known word that is one slip away, or two in a long word."""
        from rapidfuzz import process
        from rapidfuzz.distance import OSA

        if word in self._words or stem(word) in self._weights or len(word) < 4 or word.isdigit():
            return word
        slips = 1 if len(word) < 12 else 2  # "ausschalten" is two slips from "ausschlafen"
        near = process.extract(word, self._sorted_words, scorer=OSA.distance, score_cutoff=slips, limit=8)
        # One other letter makes another word of a short one: "Hund" is no slip for "Mund".
        fitting = (
            other
            for other, _, _ in near
            if sorted(other) == sorted(word)
            or (other[0] == word[0] and (len(word) > 5 or len(other) > len(word)))
        )
        return next(fitting, "") or self._completed(word) or word

    def _completed(self, word: str) -> str:
        """An abbreviation: "eingekl"."""
        following = self._sorted_words[bisect_left(self._sorted_words, word) :][:1]
        return next((other for other in following if len(word) > 5 and other.startswith(word)), "")

    def _split(self, word: str) -> tuple[str, ...]:
        """An unknown compound of two known words, as two words."""
        for at in range(4, len(word) - 3) if word not in self._words else ():
            for first in (word[:at], word[:at].removesuffix("s")):
                if first in self._words and word[at:] in self._words:
                    return first, word[at:]
        return (word,)

    def _vector(self, terms: Mapping[str, float]) -> dict[str, float]:
        return _unit({term: share * self._weights.get(term, _UNSEEN) for term, share in terms.items()})


def _breadth(counts: Counter[str]) -> float:
    """Among how many meanings a term is spread, where a rare use counts for little."""
    if len(counts) == 1:
        return 1
    total = counts.total()
    return math.exp(-sum(count / total * math.log(count / total) for count in counts.values()))


def _unit(vector: Mapping[str, float]) -> dict[str, float]:
    length = math.hypot(*vector.values()) or 1
    return {term: value / length for term, value in vector.items()}


def examples() -> Iterator[tuple[str, str]]:
    """Meaning and line."""
    for file in compiled.resources_in("training/lines").values():
        for meaning, text in file.items():
            yield from ((meaning, line.strip()) for line in re.split(r"[|\n]", text) if line.strip())


def matcher() -> Matcher:
    learner, steps = _learner()
    deque(steps, 0)
    return learner


def learning() -> Iterator[None]:
    """What is left of the matcher's work. Whoever needs it sooner does the rest at once."""
    for _ in _learner()[1]:  # `yield from` would end the shared steps along with these
        yield


@cache
def _learner() -> tuple[Matcher, Iterator[None]]:
    written = list(examples())
    for fact in vocabulary().facts.values():
        # A fact with one answer only marks a detail of a report. It is nobody's question.
        if fact.id not in ("kind", "condition") and len(fact.choices) != 1:
            written.append((fact.id, fact.question))
            chips = (choice.chip for key, choice in fact.choices.items() if key not in ("yes", "no"))
            written += [(fact.id, chip) for chip in chips if fact.id not in ("patient", "access")]
    learner = Matcher()
    return learner, learner.learning(written)


def mended(text: str) -> tuple[str, ...]:
    """Its words without dialect and typos."""
    return tuple(map(_respelled, standard_words(text)))


@lru_cache(maxsize=2048)
def _respelled(word: str) -> str:
    is_word = word in listed_words() or is_named(word) or known(word) or pattern("infinitive").search(word)
    return word if is_word else matcher().respelled(word)


@cache
def listed_words() -> frozenset[str]:
    """All that wording.toml lists, whether or not an example has them."""
    return frozenset[str]().union(*map(word_list, training_data("wording")["words"]))


@lru_cache(maxsize=512)
def scores_of(line: tuple[str, ...]) -> Mapping[str, float]:
    return matcher().scores(line)
