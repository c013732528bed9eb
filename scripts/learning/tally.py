"""Trains the linear model of core/reading/learned/tally.py."""

import random
from array import array
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy
from scipy.sparse import csr_matrix, diags
from sklearn.svm import LinearSVC

from core.reading.learned.features import cues_of, features_of
from core.reading.learned.tally import RARITY_STEP
from scripts.learning.lessons import Lesson, heads

_KEPT_WEIGHTS = 600_000
_SLIPPING = 0.3  # of the asides are shown, since scope lets some through
_LOOSENESS = 1.0  # scikit-learn's C


def trained_tally(lessons: Sequence[Lesson]) -> tuple[dict[str, Any], dict[str, "array[int]"]]:
    """Its part of the file's header, and its arrays."""
    chance = random.Random(0)
    shown = [[one for one in lesson.said if not one.retracted] for lesson in lessons]
    shown = [[one for one in run if not one.aside or chance.random() < _SLIPPING] or run for run in shown]
    cues = [sorted({cue for one in run for cue in cues_of(one.words)}) for run in shown]
    features = {cue: features_of(cue) for row in cues for cue in row}
    uses = Counter(key for row in cues for key in {key for cue in row for key in features[cue]})
    keys = sorted(key for key, count in uses.items() if count >= 2)
    used = numpy.array([uses[key] for key in keys])
    rarities = numpy.rint((1 + numpy.log(len(lessons) / used)) / RARITY_STEP)
    by_cue = _incidence(list(features.values()), keys) @ diags(rarities * RARITY_STEP)
    by_lesson = _incidence(cues, list(features))
    lengths = by_lesson @ by_cue.multiply(by_cue).sum(axis=1).A1
    matrix = csr_matrix(diags(numpy.maximum(lengths, 1) ** -0.5) @ by_lesson @ by_cue)

    rows, bias = [], []
    for fact, names in heads().items():
        taught = [at for at, lesson in enumerate(lessons) if fact in lesson.classes]
        for name in names:
            row, offset = _one_against_rest(
                matrix[taught], [lessons[at].classes[fact] == name for at in taught]
            )
            rows.append((row * rarities * RARITY_STEP).astype(numpy.float32))
            bias.append(round(offset, 3))
    votes = numpy.array(rows).T
    worth = abs(votes) * used[:, None] ** 0.25
    step = float(numpy.quantile(abs(votes).max(axis=1), 0.9995)) / 127
    votes[worth < numpy.partition(worth, -_KEPT_WEIGHTS, axis=None)[-_KEPT_WEIGHTS]] = 0
    kept = csr_matrix(numpy.rint(votes / step).clip(-127, 127).astype(int))
    columns = {
        "keys": array("I", keys),
        "rarities": array("B", rarities.astype(int)),
        "starts": array("I", kept.indptr),
        "classes": array("H", kept.indices),
        "votes": array("b", kept.data),
    }
    return {"tally_bias": bias, "tally_step": step}, {f"tally_{name}": one for name, one in columns.items()}


def _one_against_rest(matrix: Any, labels: list[bool]) -> tuple[Any, float]:
    if len(set(labels)) < 2:
        return numpy.zeros(matrix.shape[1]), 1.0 if any(labels) else -2.0
    fit = LinearSVC(C=_LOOSENESS, tol=0.05, dual=True, random_state=0).fit(matrix, labels)
    return fit.coef_[0], float(fit.intercept_[0])


def _incidence(rows: Sequence[Sequence[Any]], columns: Sequence[Any]) -> Any:
    place = {column: at for at, column in enumerate(columns)}
    pairs = [(at, place[item]) for at, row in enumerate(rows) for item in row if item in place]
    return csr_matrix((numpy.ones(len(pairs)), tuple(zip(*pairs, strict=True))), (len(rows), len(columns)))
