"""The network in PyTorch. core/reading/learned/network.py computes the same in plain Python."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import torch
from torch import Tensor, nn

from core.reading.learned.network import presence

WORD, STATEMENT, SCOPE = 64, 256, 64
NO_LABEL = -100


@dataclass
class Batch:
    """All reports of a batch in one row of words. Index 0 of `words` and of the neighbours means none."""

    features: Tensor  # of the distinct words, one after another
    offsets: Tensor
    words: Tensor  # for each word of the row: the one before, itself, the one after
    statement: Tensor  # for each word
    neighbours: Tensor  # for each statement: the one before, the one after, the one before in its sentence
    sentence: Tensor  # for each statement
    report: Tensor  # for each statement


class Network(nn.Module):  # type: ignore[misc]
    def __init__(self, features: int, heads: Mapping[str, Sequence[str]], sorts: Sequence[str]) -> None:
        super().__init__()
        self.features = nn.EmbeddingBag(features, WORD, mode="sum", sparse=True)
        nn.init.normal_(self.features.weight, std=0.05)
        self.window = nn.Linear(3 * WORD, STATEMENT)
        self.narrow = nn.Linear(STATEMENT, SCOPE)
        self.context = nn.Linear(5 * SCOPE, SCOPE)
        self.scope = nn.Linear(SCOPE, 1 + len(sorts))
        self.meaning = nn.Linear(STATEMENT + SCOPE, STATEMENT)
        self.facts = nn.Linear(STATEMENT + WORD, sum(map(len, heads.values())))
        self.thin = nn.Dropout(0.3)

    def forward(
        self, batch: Batch, shown: Tensor | None = None, push: Tensor | float = 0
    ) -> tuple[Tensor, Tensor]:
        """The scores for each statement's scope and each report's facts.

        `shown` forces statements in, and `push` is added to the words' vectors.
        """
        sizes = torch.diff(batch.offsets, append=torch.tensor([len(batch.features)])).clamp(min=1)
        distinct = self.features(batch.features, batch.offsets) / sizes[:, None].sqrt()
        words = self.thin(_padded(distinct)[batch.words] + push)
        statements = _largest(self.window(words.flatten(1)).relu(), batch.statement)

        narrow = self.narrow(self.thin(statements)).relu()
        before, after, leading = _padded(narrow)[batch.neighbours].unbind(1)
        around = [_largest(narrow, group)[group] for group in (batch.sentence, batch.report)]
        scope = self.scope(self.context(torch.cat([narrow, before, after, *around], 1)).relu())

        weight = scope[:, 0].detach().sigmoid().apply_(presence)
        weight = (weight if shown is None else torch.where(shown.isnan(), weight, shown))[:, None]
        leading = leading * _padded(weight)[batch.neighbours[:, 2]]
        meanings = statements + self.meaning(self.thin(torch.cat([statements, leading], 1))).relu()
        of_word, report = weight[batch.statement], batch.report[batch.statement]
        bag = _sum(words[:, 1] * of_word, report) / _sum(of_word, report).clamp(min=1).sqrt()
        whole = torch.cat([_largest(meanings * weight, batch.report), bag], 1)
        return scope, self.facts(self.thin(whole))


def _padded(rows: Tensor) -> Tensor:
    return torch.cat([rows.new_zeros(1, rows.shape[1]), rows])


def _largest(rows: Tensor, group: Tensor) -> Tensor:
    return torch.segment_reduce(rows, "max", lengths=torch.bincount(group), unsafe=True)


def _sum(rows: Tensor, group: Tensor) -> Tensor:
    return rows.new_zeros(int(group[-1]) + 1, rows.shape[1]).index_add(0, group, rows)
