"""Finds the lexicon's phrases among the terms."""

from collections.abc import Iterator, Mapping

from core.reading.lexicon import Entry, Phrase, Step, lexicon
from core.reading.terms import Term

Run = tuple[int, ...]  # the places of the terms that matched

_GAP = 7  # terms that `..` may pass over
_NEAR = 10  # terms between the runs of `+`
_MOST_MATCHES = 4  # of one phrase, which keeps a long report quick


def places_by_key(terms: list[Term]) -> dict[str, list[int]]:
    places: dict[str, list[int]] = {}
    for at, term in enumerate(terms):
        for key in term.keys:
            places.setdefault(key, []).append(at)
    return places


def phrases_in(terms: list[Term], places: Mapping[str, list[int]]) -> Iterator[tuple[Entry, list[Run]]]:
    index, present = lexicon().phrases, set(places)
    candidates = dict.fromkeys(phrase for key in sorted(present & index.keys()) for phrase in index[key])
    found: dict[tuple[Step, ...], list[Run]] = {}
    for phrase in candidates:
        if any(map(present.isdisjoint, phrase.needs)) or not present.isdisjoint(phrase.entry.unless):
            continue
        for steps in phrase.runs:
            if steps not in found:
                found[steps] = _runs(steps, terms, places)
            if not found[steps]:
                break
        else:
            yield from _combined(phrase, [found[steps] for steps in phrase.runs], terms)


def _combined(phrase: Phrase, runs: list[list[Run]], terms: list[Term]) -> Iterator[tuple[Entry, list[Run]]]:
    matches = 0
    for first in runs[0]:
        chosen = [first]
        for near, options in zip(phrase.near[1:], runs[1:], strict=True):
            others = [run for run in options if run[0] not in first]
            nearest = min(others, key=lambda run: abs(run[0] - first[0]), default=None)
            if nearest is None or (near and not _is_near(first, nearest, terms)):
                break
            chosen.append(nearest)
        else:
            yield phrase.entry, chosen
            matches += 1
            if matches == _MOST_MATCHES:
                return


def _is_near(one: Run, other: Run, terms: list[Term]) -> bool:
    distance = max(one[0] - other[-1], other[0] - one[-1])
    return distance <= _NEAR and terms[one[0]].sentence == terms[other[0]].sentence


def _runs(steps: tuple[Step, ...], terms: list[Term], places: Mapping[str, list[int]]) -> list[Run]:
    starts = sorted({at for key in steps[0].keys if key in places for at in places[key]})
    return [run for start in starts if (run := _continued((start,), steps, terms))]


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
