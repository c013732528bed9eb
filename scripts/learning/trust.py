"""Fits how far the arbiter trusts each reader, on reports that the learned reader was not trained on."""

from collections.abc import Iterable, Iterator
from typing import Any, get_args

import torch

from core.reading.arbiter import Arbiter, Support, is_default, is_weighed
from core.reading.learned.features import UNSTATED
from core.reading.learned.reader import Opinion
from core.reading.lexicon.reader import LexiconReading
from core.reading.scope import scope_of
from core.situation.facts import branch_of, fits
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
    scope, classes = scope_of(report.text), classes_of(report)
    opinion = Opinion(scope.statements, scope.shares)
    arbiter = Arbiter(LexiconReading(scope.tokens), opinion)
    branches = {branch_of(*pair) for pair in report.facts.items()}
    read = arbiter.read({})
    for number, (fact, names) in enumerate(_HEADS.items()):
        judged = fact == "kind" or (report.facts and is_weighed(fact, report.facts))
        if not (judged and fact in classes and fits(fact, branches)) or (scope.dangers and fact == "danger"):
            continue
        offered = [name for name in names if name != UNSTATED or not is_default(fact, read)]
        if classes[fact] in offered:
            support, parts = arbiter.support(fact, names, read), opinion.parts(fact)
            marks = {name: [float(support[name] == one) for one in _SUPPORTS] for name in names}
            rows = [[*parts[name], *marks[name], float(name == UNSTATED)] for name in offered]
            yield number, rows, offered.index(classes[fact])
        if fact in report.facts and isinstance(report.facts[fact], str):
            above = {one: value for one, value in report.facts.items() if one in list(_HEADS)[: number + 1]}
            read = arbiter.read(
                {
                    one: value
                    for one, value in above.items()
                    if one not in read or read[one].value != value or one == "kind"
                }
            )


_HEADS = heads()
