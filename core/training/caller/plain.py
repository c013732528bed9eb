"""Finds the act that a clause names beyond doubt, by the rows of resources/training/plain/."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.training.caller.clauses import Clause
from core.training.caller.instructions import NOT, Deed, harmful_acts
from core.training.caller.phrases import plain_data, says
from core.training.caller.scene import Scene, passes
from core.training.caller.terms import pattern, word_list


def plain_deed(clause: Clause, sentence: Sequence[str], scene: Scene) -> Deed | None:
    """`sentence` is the folded whole that the clause belongs to."""
    if clause.mood in ("ask", "offer"):
        return None
    line, sentence = _line(clause), _bare(sentence)
    risky = set(harmful_acts(scene))
    # One of a list shares what is said of the others: "Aufzug und Treppe sind tabu".
    is_listed = len(clause.words) < 3 and clause.mood in ("plain", "terse") and not clause.negated
    is_warned_of = _is_not_told(sentence) or not word_list("negations").isdisjoint(sentence)
    is_relative = "".join(line[:1]) in word_list("relative") and says(plain_data()["by_crews"], sentence)
    if _is_not_told(line) or is_relative or (is_listed and is_warned_of):
        risky = {act for act in risky if act.startswith(NOT)}
    for row in plain_data()["row"]:
        is_tried = "adds" not in row and (row["act"] in risky or row.get("helps"))
        if is_tried and _holds(row, clause, line, sentence, scene):
            return Deed(row["act"], clause.conditional)
    return None


def saving_deeds(clause: Clause, sentence: Sequence[str], scene: Scene) -> list[Deed]:
    """The life-saving acts that the clause names, and the harm that it warns against."""
    line, bare = _line(clause), _bare(sentence)
    if clause.mood in ("ask", "offer") or says(plain_data()["by_crews"], line):
        return []
    rows = (row for row in plain_data()["row"] if "adds" in row)
    found = [Deed(row["act"], clause.conditional) for row in rows if _holds(row, clause, line, bare, scene)]
    if clause.negated and clause.mood != "state":
        negations = word_list("negations")
        words, bare = ([word for word in text if word not in negations] for text in (clause.words, bare))
        harm = plain_deed(replace(clause, words=tuple(words), under_negation=False), bare, scene)
        if harm and harm.act in harmful_acts(scene) and not harm.act.startswith(NOT):
            found.append(Deed(NOT + harm.act, clause.conditional))
    return found


def _is_not_told(line: Sequence[str]) -> bool:
    return says(plain_data()["by_crews"], line) or says(plain_data()["warnings"], line)


def _line(clause: Clause) -> list[str]:
    is_told_too = not word_list("purposes").isdisjoint(clause.tail[:1])
    tail = clause.tail if is_told_too and word_list("negations").isdisjoint(clause.tail) else ()
    going = () if word_list("directions").isdisjoint(clause.words[:1]) else (plain_data()["going"],)
    return _bare((*clause.lead, *going, *clause.words, *tail))


def _holds(
    row: Mapping[str, Any], clause: Clause, line: Sequence[str], sentence: Sequence[str], scene: Scene
) -> bool:
    return (
        row.get("negated", False) == clause.negated
        and (clause.mood != "state" or row.get("stated", False))
        and passes(row.get("when", ""), scene)
        and says(row["says"], line)
        and not says(row.get("unless", ""), line)
        and ("beside" not in row or says(row["beside"], sentence))
        and not says(row.get("not_beside", ""), sentence)
    )


def _bare(line: Sequence[str]) -> list[str]:
    """Any "sie" that remains is the patient, and "aufzusetzen" is "aufsetzen"."""
    return pattern("inner_zu").sub(r"\1", pattern("polite").sub("", " ".join(line))).split()
