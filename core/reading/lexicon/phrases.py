"""Finds the lexicon's phrases among the terms."""

from collections import defaultdict
from collections.abc import Iterator, Set
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from core.reading.lexicon.entries import SURE_RANK, Entry, Part, Phrase, Step, lexicon
from core.reading.lexicon.grammar import Run, is_negated
from core.reading.lexicon.terms import Term

_ANIMAL = "@animal_word"
_GAP = 7  # terms that `..` may pass over
_NEAR = 10  # terms between the runs of `+`
_MOST_MATCHES = 6  # of one phrase, which keeps a long report quick


class Match(NamedTuple):
    entry: Entry
    run: Run  # the words that say it
    support: Run  # the words around that it needs as well
    negated: bool

    @property
    def is_event(self) -> bool:
        return self.entry.rank >= SURE_RANK and not self.negated


def _is_company(terms: list[Term], at: int) -> bool:
    """ "Kind mit Hund": what befalls the animal befalls the person too."""
    before = [term for term in terms[max(at - 3, 0) : at] if "@article" not in term.keys]
    return len(before) > 1 and before[-1].text in ("mit", "samt", "und") and "@person" in before[-2].keys


@lru_cache(maxsize=32)
def _possible(present: frozenset[str], overriding: bool) -> list[Phrase]:
    """The phrases for whose every step there is a key. Most letters that are typed bring no new key."""
    index = lexicon().overriding if overriding else lexicon().phrases
    keyed = dict.fromkeys(chain.from_iterable(map(index.__getitem__, sorted(index.keys() & present))))
    lacks = present.isdisjoint
    # The two ends rule out most, and are far quicker to test than all steps.
    likely = [one for one in keyed if not (lacks(one.needs[0]) or lacks(one.needs[-1]))]
    return [phrase for phrase in likely if not any(map(lacks, phrase.needs))]


class Matcher:
    """Holds what has been looked up in one report, since phrases share most of their parts."""

    def __init__(self, terms: list[Term]) -> None:
        self._terms = terms
        places = defaultdict(list)
        for at, term in enumerate(terms):
            for key in term.keys:
                places[key].append(at)
        self._places: dict[str, list[int]] = dict(places)
        self._keys = frozenset(places)
        self._negating = {terms[at].clause for at in self._places.get("@negation", ())}
        self._about_people = {
            terms[at].clause for at in self._places.get("@person", ()) if "@grammar" not in terms[at].keys
        } - {terms[at].clause for at in self._places.get(_ANIMAL, ()) if not _is_company(terms, at)}
        self._runs: dict[tuple[Step, ...], list[Run]] = {}
        self._parts: dict[Part, list[tuple[Run, Run, bool]]] = {}
        self._found: dict[Phrase, list[Match]] = {}
        self._steps: dict[Step, list[int]] = {}
        self._negated: dict[Run, bool] = {}

    def words(self, context: Set[str]) -> Iterator[Match]:
        for at, term in enumerate(self._terms):
            for entry in term.entries:
                if (entry.claims or entry.denied) and not self._is_ruled_out(entry, context, at):
                    yield Match(entry, (at,), (), self._is_negated((at,)))

    def phrases(self, context: Set[str], overriding: bool = False, from_rank: int = 0) -> Iterator[Match]:
        """`context` holds groups that other phrases have established, such as `@crashed`."""
        for phrase in _possible(lexicon().phrase_keys & (self._keys | context), overriding):
            if phrase.entry.rank < from_rank:
                continue
            if not self._found.get(phrase):  # more context can only turn a miss into a match
                self._found[phrase] = list(self._matches(phrase, context))
            for match in self._found[phrase]:
                if not self._is_ruled_out(phrase.entry, context, match.run[0]):
                    yield match

    def _is_ruled_out(self, entry: Entry, context: Set[str], place: int) -> bool:
        """A dog that barks in another clause does not keep a child from drowning."""
        unless = entry.unless
        if _ANIMAL in unless and self._terms[place].clause in self._about_people:
            unless -= {_ANIMAL}
        if not unless.isdisjoint(context):
            return True
        named = unless & self._keys
        return bool(named) and any(not self._is_negated((at,)) for key in named for at in self._places[key])

    def _matches(self, phrase: Phrase, context: Set[str]) -> Iterator[Match]:
        """The longest part says it, and may be negated. Every other part has to be affirmed."""
        main: list[tuple[Run, Run, bool]] = []
        support: Run = ()
        for part in phrase.parts:
            found = self._part(part)
            if found and not main:
                main = found
            elif affirmed := next((run for run, _, negated in found if not negated), None):
                support += affirmed
            elif len(part) > 1 or len(part[0]) > 1 or part[0][0].keys.isdisjoint(context):
                return
        for run, near, negated in main:
            yield Match(phrase.entry, run, near + support, negated)

    def _part(self, part: Part) -> list[tuple[Run, Run, bool]]:
        if part not in self._parts:
            found = self._parts[part] = []
            for run in self._runs_of(part[0]):
                near = [self._near(run, steps) for steps in part[1:]]
                if all(near):
                    found.append((run, sum(near, ()), self._is_negated(run)))
            # What is said last may correct the rest, so a long list loses its middle.
            del found[_MOST_MATCHES // 2 : -_MOST_MATCHES // 2]
        return self._parts[part]

    def _near(self, run: Run, steps: tuple[Step, ...]) -> Run:
        sentence = self._terms[run[0]].sentence
        for other in self._runs_of(steps):
            close = run[0] - _NEAR <= other[-1] and other[0] <= run[-1] + _NEAR and other[0] not in run
            if close and self._terms[other[0]].sentence == sentence and not self._is_negated(other):
                return other
        return ()

    def _runs_of(self, steps: tuple[Step, ...]) -> list[Run]:
        if steps not in self._runs:
            starts = self._places_of(steps[0])
            if len(steps) > 1:
                clauses = {self._terms[at].clause for at in self._places_of(steps[-1])}
                starts = [at for at in starts if self._terms[at].clause in clauses]
            self._runs[steps] = [run for at in starts if (run := _continued((at,), steps, self._terms))]
        return self._runs[steps]

    def _places_of(self, step: Step) -> list[int]:
        if step not in self._steps:
            self._steps[step] = sorted({at for key in step.keys & self._keys for at in self._places[key]})
        return self._steps[step]

    def _is_negated(self, run: Run) -> bool:
        if self._terms[run[0]].clause not in self._negating:
            return False
        if run not in self._negated:
            self._negated[run] = is_negated(self._terms, run)
        return self._negated[run]


def _continued(run: Run, steps: tuple[Step, ...], terms: list[Term]) -> Run | None:
    if len(run) == len(steps):
        return run
    step, clause = steps[len(run)], terms[run[-1]].clause
    spare = _GAP if step.after_gap else 0
    after_preposition = "@preposition" in terms[run[-1]].keys
    for at in range(run[-1] + 1, min(run[-1] + 2 * _GAP, len(terms))):
        term = terms[at]
        if term.clause != clause:
            break
        if not step.keys.isdisjoint(term.keys) and (whole := _continued((*run, at), steps, terms)):
            return whole
        if "@filler" in term.keys or (after_preposition and _describes_next(terms, at)):
            continue
        if spare == 0:
            break
        spare -= 1
    return None


def _describes_next(terms: list[Term], at: int) -> bool:
    """An adjective, or the first part of a compound: "auf ein geparktes Auto"."""
    term = terms[at]
    if "@adjective" in term.keys or (at + 1 < len(terms) and terms[at + 1].spans == term.spans):
        return True
    return not term.entries and term.text.endswith(("e", "en", "em", "er", "es"))
