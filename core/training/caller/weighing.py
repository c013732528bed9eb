"""The likeliest meaning of one clause: its scores, weighed by its mood, its cues and the scene."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from core.situation.clauses import holds
from core.situation.facts import branch_of, fits, vocabulary
from core.training.caller.clauses import Clause, Mood
from core.training.caller.instructions import COMPRESS, NOT, Deed, acts, harmful_acts, is_usual
from core.training.caller.matcher import scores_of
from core.training.caller.questions import meaning_of, meanings
from core.training.caller.scene import Scene, passes
from core.training.caller.terms import pattern
from core.training.scenarios.data import training_data

_UNUSUAL_ACT = 0.6
_UNNAMED_HARM = 0.6  # for a harmful act, which no plain wording has named
_CUE = 0.25
_NO_INSTRUCTION = 0.33  # the score by which a line that is worded as an instruction may be something else
_UNUSUAL, _OPEN_FACT, _OTHER_BRANCH = 0.7, 0.8, 0.55
# How well a mood suits a question, an instruction, and comfort.
_SUITS: dict[Mood, tuple[float, float, float]] = {
    "ask": (1, 0.4, 0.55),
    "offer": (1, 0.75, 0.6),
    "tell": (0.5, 1, 0.9),
    "order": (0.6, 1, 0.8),
    "terse": (0.95, 1, 0.85),
    "state": (0.45, 0.7, 1.4),
    "plain": (1, 0.85, 1.1),
}
_ASKED_BY_TELLING = ("more", "repeat", "location", "name")  # "Erzählen Sie", "Buchstabieren Sie"


class Match(NamedTuple):
    score: float
    meaning: str
    clause: Clause


def best_match(clause: Clause, scene: Scene) -> Match:
    scores = dict(scores_of((*clause.words, *clause.tail)))
    if clause.tail:
        main = scores_of(clause.words)
        scores = {
            meaning: max(score, (score + main.get(meaning, 0)) / 2) for meaning, score in scores.items()
        }
    for meaning in training_data("cues"):
        if is_cued(meaning, clause):
            scores[meaning] = scores.get(meaning, 0) + _CUE
    weighed = _weighed(sorted(scores.items(), key=lambda item: -item[1])[:25], clause, scene)
    return max(weighed, key=lambda match: match.score, default=Match(0, "other", clause))


def is_cued(meaning: str, clause: Clause) -> bool:
    text = " ".join(clause.words) if clause.mood == "tell" else clause.text
    return bool(re.search(training_data("cues")[meaning], text))


def _weighed(scores: Iterable[tuple[str, float]], clause: Clause, scene: Scene) -> Iterator[Match]:
    question, instruction, comfort = _SUITS[clause.mood]
    risky = harmful_acts(scene)
    for meaning, score in scores:
        if meaning in acts():
            row = acts()[meaning]
            if "never" in row and re.search(row["never"], clause.text):
                continue
            factor = instruction * (1 if is_usual(meaning, scene) else _UNUSUAL_ACT)
            factor *= _UNNAMED_HARM if deed_of(meaning, clause).act in risky else 1
        elif meaning == "soothe":
            factor = comfort
        else:
            factor = max(question, 0.85 * (meaning in _ASKED_BY_TELLING)) * _likelihood(meaning, scene)
        if meaning in acts() or clause.mood not in ("tell", "order") or score * factor >= _NO_INSTRUCTION:
            yield Match(score * factor, meaning, clause)


def _likelihood(meaning: str, scene: Scene) -> float:
    if meaning in meanings():
        return 1 if passes(meaning_of(meaning).get("usual", ""), scene) else _UNUSUAL
    if meaning in scene:
        return 1
    branches = {branch_of(fact, value) for fact, value in scene.items()}
    in_branch = holds(vocabulary().facts[meaning].ask_when, scene) and fits(meaning, branches)
    return _OPEN_FACT if in_branch else _OTHER_BRANCH


def deed_of(act: str, clause: Clause) -> Deed:
    forbidden = clause.negated != (
        clause.ceases and act in ("compress", "press_wound", "ventilate", "cough", "check")
    )
    refrain = acts()[act].get("refrain")
    # "Nicht auf den Bauch drücken" forbids a place, and no compressions.
    if act == COMPRESS and pattern("wrong_spot").search(" ".join(clause.words)):
        return Deed("hands", clause.conditional)
    forbidden = forbidden or bool(refrain and re.search(refrain, clause.text))
    return Deed(NOT * forbidden + act, clause.conditional)
