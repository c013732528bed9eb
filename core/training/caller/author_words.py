"""Finds in a scenario's report what the caller says where the author has written no answer of its own."""

import re
from collections.abc import Mapping
from functools import cache, lru_cache

from core.reading.reader import read_report
from core.situation.clauses import Value
from core.situation.facts import vocabulary
from core.training.caller.clauses import sentences
from core.training.caller.matcher import matcher
from core.training.caller.terms import grouped_words, standard_words, stem
from core.training.scenarios.model import Scenario

_NOUN = re.compile(r"(?<=[\w,] )[A-ZÄÖÜ]\w{2,}")
_PART = 5  # letters from which a word is recognised inside a compound


def story_of(scenario: Scenario) -> str:
    return " ".join(
        (scenario.name, scenario.opening, scenario.location, scenario.report, *scenario.says.values())
    )


def sentence_on(scenario: Scenario, fact: str) -> str:
    """The sentence that states the fact's true value."""
    truth, found = scenario.situation.values.get(fact), _tellable(scenario)
    stating = [
        (sentence, facts) for sentence, facts in found if truth is not None and facts.get(fact) == truth
    ]
    if fact == "kind":
        return next((sentence for sentence, _ in (*stating, *found)), "")
    # Of several, the one that is about nothing else: a fire is part of the reason for any danger.
    return min(stating, key=lambda pair: len(pair[1]), default=("", {}))[0]


def sentence_about(scenario: Scenario, line: str, meanings: tuple[str, ...] = ()) -> str:
    """The sentence about a thing that the line names, and that is no usual word for `meanings`."""
    asked = {stem(word) for word in standard_words(line) if len(word) > 2} - _usual(meanings)
    own = (text for fact, text in scenario.says.items() if fact != _corrected(scenario))

    def shared(sentence: str) -> int:
        nouns = {stem(word) for word in standard_words(" ".join(_NOUN.findall(sentence)))}
        return sum(
            any(word == noun or (len(word) >= _PART and word in noun) for noun in nouns) for word in asked
        )

    if not asked:
        return ""
    best = max((*(sentence for sentence, _ in _tellable(scenario)), *own), key=shared, default="")
    return best if shared(best) else ""


def untold_sentence(scenario: Scenario, said: str) -> str:
    """The next one that the caller has not said. Dangers have to be asked for."""
    dangers = {danger.fact for danger in vocabulary().dangers} | {"trapped"}
    fresh = (text for text, facts in _tellable(scenario) if text not in said and dangers.isdisjoint(facts))
    return next(fresh, "")


@cache
def _usual(meanings: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(stem, (*grouped_words(), *matcher().words_of(meanings))))


def _tellable(scenario: Scenario) -> list[tuple[str, Mapping[str, Value]]]:
    """Without those that would give a correction away."""
    read = _read(scenario.report, str(scenario.situation.values.get("kind")))
    return [(sentence, facts) for sentence, facts in read if _corrected(scenario) not in facts]


def _corrected(scenario: Scenario) -> str:
    return scenario.correction.fact if scenario.correction else ""


@lru_cache(maxsize=32)
def _read(report: str, kind: str) -> list[tuple[str, Mapping[str, Value]]]:
    findings, start = read_report(report, (), kind), 0
    found: list[tuple[str, Mapping[str, Value]]] = []
    for sentence in sentences(report):
        start = report.index(sentence, start)
        within = range(start, start + len(sentence))
        found.append(
            (sentence, {one.fact: one.value for one in findings if any(at in within for at, _ in one.spans)})
        )
        start += len(sentence)
    return found
