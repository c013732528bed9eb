"""Trains the guesser and writes resources/guesser.bin: `python -m scripts.train_guesser`.

It reads the compiled lexicon, so run `python -m core.build` first. docs/guesser.md explains the method.
"""

import csv
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click
import numpy
from sklearn.feature_extraction import DictVectorizer
from sklearn.linear_model import LogisticRegression
from threadpoolctl import threadpool_limits

from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.reading.guess_cues import Cue, cues_of, damping, features_of
from core.reading.guess_model import MODEL, STEP, UNSTATED, key_of, packed
from core.reading.lexicon import SURE_RANK, lexicon
from core.reading.reader import read_report
from core.situation.clauses import Value
from core.situation.facts import Fact, vocabulary
from core.situation.model import situation_from
from core.training.scenario import shipped_scenarios, stated

DATA = Path(__file__).parent.parent / "tests" / "data"
_COUNTS = ("trapped", "injured")  # learned as "none" or "some"; the reader does the counting
_LOOSENESS = 6.0  # scikit-learn's C
_KEPT_WEIGHTS = 300_000
_WORD_WEIGHT = 0.3


@dataclass(frozen=True)
class Example:
    cues: list[Cue]
    facts: Mapping[str, Value]
    complete: bool  # whether a fact that is not named is one that the text does not speak of
    weight: float = 1.0


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def _corpus() -> Iterator[Example]:
    for path in sorted((DATA / "corpus").glob("*.tsv")):
        for row in _rows(path):
            yield Example(cues_of(row["text"]), situation_from(stated(row["facts"] or "")).values, True)


def _scenarios() -> Iterator[Example]:
    """A scenario knows more than its report says, so only its branch counts."""
    for scenario in shipped_scenarios().values():
        facts = scenario.situation.values
        branch = {fact: facts[fact] for fact in facts if fact == "kind" or vocabulary().facts[fact].parent}
        yield Example(cues_of(scenario.report), branch, False)


def _read_surely() -> Iterator[Example]:
    """Texts without facts of their own, labelled by the reader: tuning reports and the catalogs' terms."""
    texts = [row["text"] for row in _rows(DATA / "reports" / "tuning.tsv")]
    for info in builtin_catalogs():
        texts += [term for entry in builtin_catalog(info.id).entries.values() for term in entry.examples]
    for text in dict.fromkeys(texts):
        sure = [finding for finding in read_report(text) if not finding.provisional]
        if sure and sure[0].fact == "kind":
            yield Example(cues_of(text), situation_from(sure).values, False)


def _lexicon_words() -> Iterator[Example]:
    for word, entries in sorted(lexicon().words.items()):
        facts = {
            fact: claim.value
            for entry in entries
            for fact, claim in entry.claims.items()
            if not claim.guess and (entry.rank >= SURE_RANK or fact not in ("kind", "danger"))
        }
        if facts:
            yield Example([Cue("word", word, ())], facts, False, _WORD_WEIGHT)


def examples() -> list[Example]:
    """The lexicon knows the training reports better than new ones, so each is also shown without its help."""
    reports = [*_corpus(), *_scenarios(), *_read_surely()]
    bare = [replace(one, cues=[cue for cue in one.cues if cue.sort != "groups"]) for one in reports]
    return [*reports, *bare, *_lexicon_words()]


def _inputs(cues: list[Cue]) -> dict[str, float]:
    inputs: dict[str, float] = defaultdict(float)
    scale = damping(cues)
    for cue in cues:
        for feature, size in features_of(cue.sort, cue.text):
            inputs[feature] += size * scale
    return inputs


def _label(fact: Fact, example: Example) -> str | None:
    """None where the example teaches nothing about the fact."""
    value = example.facts.get(fact.id)
    if value is not None:
        return str(value) if fact.choices else str(int(value != 0))
    if not example.complete:
        return None
    if fact.parent:
        return UNSTATED if example.facts.get(fact.parent[0]) == fact.parent[1] else None
    branches = {example.facts.get("kind"), *(f"{name}={value}" for name, value in example.facts.items())}
    fits = lexicon().fits.get(fact.id)
    return UNSTATED if fits is None or not branches.isdisjoint(fits) else None


def trained(taught: list[Example]) -> bytes:
    vectorizer = DictVectorizer()
    matrix = vectorizer.fit_transform(_inputs(example.cues) for example in taught)
    heads: dict[str, dict[str, float]] = {}
    found: list[tuple[Any, ...]] = []  # worth, feature, class, steps
    for fact in vocabulary().facts.values():
        labels = {at: label for at, one in enumerate(taught) if (label := _label(fact, one)) is not None}
        if not (fact.choices or fact.id in _COUNTS) or len(Counter(labels.values())) < 2:
            continue
        rows = matrix[list(labels)]
        uses = numpy.asarray((rows != 0).sum(axis=0)).ravel()
        columns = numpy.flatnonzero(uses >= 2)
        fit = LogisticRegression(C=_LOOSENESS, solver="newton-cg", tol=1e-4).fit(
            rows[:, columns], list(labels.values()), [taught[at].weight for at in labels]
        )
        weights, biases = fit.coef_, fit.intercept_
        if len(fit.classes_) == 2:
            weights, biases = numpy.vstack([-weights, weights]) / 2, numpy.hstack([-biases, biases]) / 2
        steps = numpy.clip(numpy.rint(weights / STEP), -127, 127).astype(int)
        classes, places = numpy.nonzero(steps)
        sizes = steps[classes, places]
        worth = abs(sizes) * uses[columns[places]] ** 0.25
        found.append((worth, columns[places], classes + sum(map(len, heads.values())), sizes))
        heads[fact.id] = {
            str(value): round(float(b), 2) for value, b in zip(fit.classes_, biases, strict=True)
        }
    worth, features, classes, sizes = map(numpy.concatenate, zip(*found, strict=True))
    kept: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for at in sorted(numpy.argsort(-worth, kind="stable")[:_KEPT_WEIGHTS]):
        kept[key_of(vectorizer.feature_names_[features[at]])].append((int(classes[at]), int(sizes[at])))
    return packed(heads, kept)


@click.command(help=__doc__)
def main() -> None:
    taught = examples()
    with threadpool_limits(1):  # several threads would add up in a changing order
        content = trained(taught)
    MODEL.write_bytes(content)
    click.echo(f"{MODEL.name}: {len(taught)} examples, {len(content)} bytes")


if __name__ == "__main__":
    main()
