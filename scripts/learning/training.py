"""Trains the network."""

import random
from array import array
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy

from core.reading.learned.features import features_of
from scripts.learning.corpus import asides
from scripts.learning.lessons import Lesson, composed, heads, remarks
from scripts.learning.network import NO_LABEL, WORD, Batch, Network

_EPOCHS, _BATCH = 14, 64
_PUSH = 2.5  # about a quarter of a word's vector, for a whole report
_LEAST_USES = 3  # of a letter group


class Trainer:
    def __init__(self, lessons: Sequence[Lesson], seed: int = 0) -> None:
        torch.manual_seed(seed)
        self.chance = random.Random(seed)
        self.lessons, self.remarks = [lesson for lesson in lessons if lesson.said], remarks(lessons)
        self.heads, self.sorts = heads(), sorted({sort for _, sort in asides()})
        runs = (*(lesson.said for lesson in lessons), *set(self.remarks))
        seen = Counter(word for run in runs for said in run for word in said.words)
        uses: Counter[int] = Counter()
        for word, count in seen.items():
            uses.update(dict.fromkeys(features_of(word), count))
        self.keys = sorted(key for key, count in uses.items() if count >= _LEAST_USES)
        self._rows = {key: row for row, key in enumerate(self.keys)}
        self._features: dict[str, list[int]] = {}
        self.network = Network(len(self.keys), self.heads, self.sorts)
        starts = accumulate(map(len, self.heads.values()), initial=0)
        widest, classes = max(map(len, self.heads.values())), self.network.facts.out_features
        self._columns = torch.tensor(
            [
                [start + at if at < len(values) else classes for at in range(widest)]
                for start, values in zip(starts, self.heads.values(), strict=False)
            ]
        )
        self._worth = torch.tensor([2.0 if fact in ("kind", "danger") else 1.0 for fact in self.heads])

    def train(self, report: Callable[[int, float], None]) -> None:
        network = self.network
        dense = [weight for name, weight in network.named_parameters() if not name.startswith("features")]
        optimisers = [
            torch.optim.SparseAdam(list(network.features.parameters()), 2e-2),
            torch.optim.AdamW(dense, 2e-3, weight_decay=0.05),
        ]
        steps = _EPOCHS * (len(self.lessons) // _BATCH + 1)
        schedules = [
            torch.optim.lr_scheduler.LambdaLR(one, lambda step: min(step / 100 + 0.01, 1 - step / steps))
            for one in optimisers
        ]
        for epoch in range(_EPOCHS):
            network.train()
            self.chance.shuffle(self.lessons)
            losses = []
            for start in range(0, len(self.lessons), _BATCH):
                chosen = self.lessons[start : start + _BATCH]
                network.zero_grad()
                losses.append(self._learn([composed(lesson, self.remarks, self.chance) for lesson in chosen]))
                for step in (*optimisers, *schedules):
                    step.step()
            network.eval()
            report(epoch + 1, sum(losses) / len(losses))

    def exported(self) -> tuple[dict[str, Any], dict[str, "array[int]"]]:
        """Its part of the file's header, and its arrays."""
        step, vectors = _in_steps(self.network.features.weight, 0.9999)
        header: dict[str, Any] = {"heads": self.heads, "sorts": self.sorts, "vector_step": step, "layers": {}}
        arrays = {"keys": array("I", self.keys), "vectors": array("b", vectors.tolist())}
        for name, layer in self.network.named_children():
            if isinstance(layer, torch.nn.Linear):
                step, matrix = _in_steps(layer.weight.T, 1)
                header["layers"][name] = {
                    "step": step,
                    "bias": [round(one, 4) for one in layer.bias.tolist()],
                }
                arrays[name] = array("B", (matrix + 128).tolist())
        return header, arrays

    def scores(self, facts: Tensor) -> Tensor:
        """By report, fact and class."""
        return torch.cat([facts, facts.new_full((len(facts), 1), -1e4)], 1)[:, self._columns]

    def _learn(self, lessons: list[Lesson]) -> float:
        """Twice: as written, and with each report's word vectors pushed the way that misleads most."""
        batch = self.batch(lessons)
        push, loss_with = (
            torch.zeros(*batch.words.shape, WORD, requires_grad=True),
            self._loss(lessons, batch),
        )
        loss = loss_with(push)
        loss.backward()
        report = batch.report[batch.statement]
        lengths = torch.zeros(len(lessons)).index_add(0, report, (push.grad**2).sum((1, 2))).sqrt()
        loss_with(_PUSH * push.grad / lengths.clamp(min=1e-12)[report, None, None]).backward()
        return float(loss.detach())

    def _loss(self, lessons: list[Lesson], batch: Batch) -> Callable[[Tensor], Tensor]:
        said = [one for lesson in lessons for one in lesson.said]
        aside = torch.tensor([float(one.aside) for one in said])
        retracted = torch.tensor([one.retracted for one in said])
        # The facts must come out right even where an aside slips through.
        slipping = (torch.rand(len(said)) < 0.25) & ~retracted
        shown = torch.where(slipping | (aside == 0), 1.0, torch.nan)
        sorts = torch.tensor([self.sorts.index(one.sort) if one.sort else NO_LABEL for one in said])
        classes = torch.tensor(
            [
                [
                    values.index(one.classes[fact]) if fact in one.classes else NO_LABEL
                    for fact, values in self.heads.items()
                ]
                for one in lessons
            ]
        )

        def loss_with(push: Tensor) -> Tensor:
            scope, facts = self.network(batch, shown, push)
            wrong = cross_entropy(self.scores(facts).transpose(1, 2), classes, reduction="none")
            return (
                (wrong * self._worth).sum()
                + binary_cross_entropy_with_logits(scope[:, 0], aside, reduction="sum")
                + 0.3 * cross_entropy(scope[:, 1:], sorts, reduction="sum")
            ) / len(lessons)

        return loss_with

    def batch(self, lessons: Sequence[Lesson]) -> Batch:
        distinct: dict[str, int] = {}
        words: list[tuple[int, int, int]] = []
        report: list[int] = []
        statement, neighbours, sentence = [], [], [-1]
        for number, lesson in enumerate(lessons):
            for at, said in enumerate(lesson.said):
                row = [0, *(distinct.setdefault(word, len(distinct) + 1) for word in said.words), 0]
                words += zip(row, row[1:], row[2:], strict=False)
                own = len(report) + 1
                statement += [own - 1] * len(said.words)
                before, opens = (own - 1) * (at > 0), said.opens or at == 0
                neighbours.append((before, (own + 1) * (at + 1 < len(lesson.said)), before * (not opens)))
                sentence.append(sentence[-1] + opens)
                report.append(number)
        features = [self._features_of(word) for word in distinct]
        offsets = list(accumulate(map(len, features), initial=0))[:-1]
        flat = [row for rows in features for row in rows]
        return Batch(*map(torch.tensor, (flat, offsets, words, statement, neighbours, sentence[1:], report)))

    def _features_of(self, word: str) -> list[int]:
        if word not in self._features:
            self._features[word] = [self._rows[key] for key in features_of(word) if key in self._rows]
        rows = self._features[word]
        if self.network.training and self.chance.random() < 0.15:
            # As if it were new or misspelled: without the word itself, and without a run of its letters.
            cut = self.chance.randrange(len(rows) + 1)
            return self.chance.sample(rows[1:], max(len(rows) - 1, 0) * 2 // 3) if cut else []
        return rows


def _in_steps(weights: Tensor, reaching: float) -> tuple[float, Tensor]:
    """As signed bytes, whose range holds that share of the weights."""
    flat = weights.detach().flatten()
    step = float(flat.abs().kthvalue(int(len(flat) * reaching)).values) / 127
    return step, (flat / step).round().clamp(-127, 127).int()
