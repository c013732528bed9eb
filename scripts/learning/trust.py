"""Fits how far the arbiter trusts each reader, on reports that the learned reader was not trained on."""

from collections.abc import Iterable, Iterator
from typing import Any, get_args

import torch

from core.reading.learned.features import UNSTATED
from core.reading.report import reading_of
from core.reading.weighing import Support, is_weighed, stance_on, supports
from core.situation.clauses import Value
from core.situation.facts import branch_of, fits, vocabulary
from scripts.learning.corpus import Labelled
from scripts.learning.lessons import classes_of, heads

_SUPPORTS = [name for name in get_args(Support) if name != "none"]
_PULL = 2.0  # of each fact's figures towards those of all facts
_WIDEST = 10

_Case = tuple[int, list[list[float]], int]  # the fact, the inputs for each class, the right class


def fitted_trust(reports: Iterable[Labelled]) -> dict[str, Any]:
    """The header's `mixture` and `trust`."""
    facts, inputs, right = zip(*(case for report in reports for case in _cases(report)), strict=True)
    width = len(inputs[0][0])
    absent = torch.tensor([[0.0] * len(rows) + [-1e4] * (_WIDEST - len(rows)) for rows in inputs])
    table = torch.tensor([rows + [[0.0] * width] * (_WIDEST - len(rows)) for rows in inputs])
    shared, own = torch.zeros(width, requires_grad=True), torch.zeros(len(heads()), width, requires_grad=True)
    optimiser = torch.optim.LBFGS([shared, own], max_iter=200, line_search_fn="strong_wolfe")
    spread = torch.tensor([0.1, 0.3] + [1.0] * (width - 2))  # the scores are larger than the marks
    places, labels = torch.tensor(facts), torch.tensor(right)

    def loss() -> Any:
        optimiser.zero_grad()
        scores = (table * (shared + own * spread)[places][:, None]).sum(2) + absent
        total = torch.nn.functional.cross_entropy(scores, labels, reduction="sum") + _PULL * (own**2).sum()
        total.backward()
        return total

    optimiser.step(loss)
    rows = {
        fact: [round(one, 3) for one in row]
        for fact, row in zip(heads(), (shared + own * spread).tolist(), strict=True)
    }
    names = (*_SUPPORTS, "unstated")
    return {
        "mixture": {fact: row[:2] for fact, row in rows.items()},
        "trust": {fact: dict(zip(names, row[2:], strict=True), none=0) for fact, row in rows.items()},
    }


def _cases(report: Labelled) -> Iterator[_Case]:
    """Each fact is judged within the right branch, as if the arbiter had made no mistake above it."""
    reading, classes = reading_of(report.text), classes_of(report)
    arbiter, steered = reading.arbiter, dict[str, Value]()
    branches = {branch_of(*pair) for pair in report.facts.items()}
    if arbiter.opinion is None:
        return
    for number, (fact, names) in enumerate(_HEADS.items()):
        read = arbiter.read(steered)
        is_judged = fact == "kind" or (
            report.facts and is_weighed(fact, report.facts) and fits(fact, branches)
        )
        if is_judged and fact in classes and not (reading.scope.dangers and fact == "danger"):
            offered, parts = (
                supports(fact, names, stance_on(fact, read), arbiter.lexicon.named),
                arbiter.opinion.parts(fact),
            )
            rows = [
                [*parts[name], *(float(support == one) for one in _SUPPORTS), float(name == UNSTATED)]
                for name, support in offered.items()
            ]
            if classes[fact] in offered:
                yield number, rows, list(offered).index(classes[fact])
        right = report.facts.get(fact)
        if right and fact in vocabulary().opening and (fact not in read or read[fact].value != right):
            steered[fact] = right


_HEADS = heads()
