"""Fits how far the arbiter trusts each reader, on reports that the learned reader was not trained on."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import torch

from core.reading.learned.features import UNSTATED
from core.reading.report import reading_of
from core.reading.weighing import event_of, is_weighed, reasons, stance_on, supports
from core.situation.clauses import Value
from core.situation.facts import branch_of, fits, vocabulary
from scripts.learning.corpus import Labelled
from scripts.learning.lessons import classes_of, heads

_HEADS = heads()
_PULL = 1.5  # of each weight towards nothing
_WIDEST = max(map(len, _HEADS.values()))
_EVERY_FACT = ""
# How far a weight may stray. One that all facts share has many cases behind it.
_SHARED, _OWN, _OWN_MIXTURE = 3.0, 0.7, {"network": 0.1, "tally": 0.3}


class _Case(NamedTuple):
    fact: str
    inputs: list[dict[str, float]]  # for each class
    right: int


def fitted_trust(reports: Iterable[Labelled]) -> dict[str, Any]:
    """The header's `mixture` and `trust`."""
    fitted = _fitted([case for report in reports for case in _cases(report)])
    trust = {
        fact: {
            key: round(fitted.get((fact, key), 0) + fitted.get((_EVERY_FACT, key), 0), 2)
            for owner, key in fitted
            if owner in (fact, _EVERY_FACT)
        }
        for fact in _HEADS
    }
    mixture = {fact: [row.pop(reader) for reader in _OWN_MIXTURE] for fact, row in trust.items()}
    telling = {
        fact: {key: one for key, one in row.items() if abs(one) >= 0.05} for fact, row in trust.items()
    }
    return {"mixture": mixture, "trust": telling}


def _fitted(cases: list[_Case]) -> dict[tuple[str, str], float]:
    """A logistic regression over the classes of each case. The weights are by fact and input."""
    columns: dict[tuple[str, str], int] = {}
    cells = [
        (number * _WIDEST + place, columns.setdefault((owner, key), len(columns)), size * _spread(owner, key))
        for number, case in enumerate(cases)
        for place, inputs in enumerate(case.inputs)
        for key, size in inputs.items()
        for owner in (
            (case.fact, _EVERY_FACT) if " " not in key or key == f"any {UNSTATED}" else (case.fact,)
        )
    ]
    rows, used, sizes = map(torch.tensor, zip(*cells, strict=True))
    absent = torch.tensor([[0.0] * len(one.inputs) + [-1e4] * (_WIDEST - len(one.inputs)) for one in cases])
    right, found = torch.tensor([case.right for case in cases]), torch.zeros(len(columns), requires_grad=True)
    optimiser = torch.optim.LBFGS([found], max_iter=150, line_search_fn="strong_wolfe")

    def loss() -> Any:
        optimiser.zero_grad()
        scores = absent.flatten().index_add(0, rows, found[used] * sizes).view_as(absent)
        total = torch.nn.functional.cross_entropy(scores, right, reduction="sum") + _PULL * (found**2).sum()
        total.backward()
        return total

    optimiser.step(loss)
    return {column: one * _spread(*column) for column, one in zip(columns, found.tolist(), strict=True)}


def _spread(owner: str, key: str) -> float:
    return _SHARED if owner == _EVERY_FACT else _OWN_MIXTURE.get(key, _OWN)


def _cases(report: Labelled) -> Iterator[_Case]:
    """Each fact is judged within the right branch, as if the arbiter had made no mistake above it."""
    reading, classes = reading_of(report.text), classes_of(report)
    arbiter, steered, above = reading.arbiter, dict[str, Value](), dict[str, Value]()
    branches = {branch_of(*pair) for pair in report.facts.items()}
    if arbiter.opinion is None:
        return
    for fact, names in _HEADS.items():
        read = arbiter.read(steered)
        is_judged = fact == "kind" or (
            report.facts and is_weighed(fact, report.facts) and fits(fact, branches)
        )
        if is_judged and fact in classes and not (reading.scope.dangers and fact == "danger"):
            offered = supports(fact, names, stance_on(fact, read), arbiter.lexicon.named)
            parts, event = arbiter.opinion.parts(fact), event_of(above)
            inputs = [
                dict(zip(_OWN_MIXTURE, parts[name], strict=True))
                | dict.fromkeys(reasons(name, support, event), 1.0)
                for name, support in offered.items()
            ]
            if classes[fact] in offered:
                yield _Case(fact, inputs, list(offered).index(classes[fact]))
        right = report.facts.get(fact)
        above |= {fact: right} if right else {}
        if right and fact in vocabulary().opening and (fact not in read or read[fact].value != right):
            steered[fact] = right
