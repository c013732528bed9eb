"""Takes a line apart into clauses, and tells of each whether it asks or tells, and whether it is negated."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from core.training.caller.matcher import mended
from core.training.caller.terms import pattern, standard_words, word_list

# "offer" is "Können Sie das Fenster öffnen?"; "order" is "Fenster öffnen"; "terse" may be one: "Fenster auf";
# "state" is "Hilfe kommt zu Ihnen"; "plain" is anything else.
Mood = Literal["ask", "offer", "tell", "order", "terse", "state", "plain"]

_SENTENCE = re.compile(r"(?<=[!?;\n])|(?<=\.)(?=\s)")
_JOINT = re.compile(r"(,|\s[-–]\s|/|\b(?:und|oder|aber|sondern)\b)", re.IGNORECASE)


@dataclass(frozen=True)
class Clause:
    words: tuple[str, ...]
    mood: Mood
    conditional: bool = False
    tail: tuple[str, ...] = ()  # what depends on it: it helps to match, and negates nothing
    under_negation: bool = False  # "nicht rauchen oder zündeln"
    lead: tuple[str, ...] = ()  # the clause whose verb it shares: "halten Sie Arme" before "und Beine fest"

    @property
    def text(self) -> str:
        return " ".join((*self.words, *self.tail))

    @property
    def negated(self) -> bool:
        rest = pattern("no_negation").sub("", " ".join(self.words))
        return self.under_negation or not word_list("negations").isdisjoint(rest.split())

    @property
    def ceases(self) -> bool:
        return bool(pattern("ceasing").search(" ".join(self.words)))


def sentences(line: str) -> Iterator[str]:
    """A full stop after a number or an abbreviation ends none."""
    held = ""
    for piece in _SENTENCE.split(line):
        held += piece
        last = standard_words(held)[-1:]
        if last and not (held.endswith(".") and (last[0].isdigit() or last[0] in word_list("abbreviations"))):
            yield held.strip()
            held = ""
    if standard_words(held):
        yield held.strip()


def clauses(sentence: str) -> list[Clause]:
    sentence = pattern("tag_question").sub("", sentence)
    sentence = pattern("no_comma").sub(",", pattern("run_on").sub(r"\1,", sentence))
    asks = sentence.rstrip("!. \"“'").endswith("?")
    before, colon, after = sentence.partition(":")
    if colon and standard_words(after) and not after.strip()[0].isdigit():
        first, rest = _joined(before, False), clauses(after)
        if any(clause.mood == "tell" for clause in first) or all(
            one.mood in ("ask", "plain") for one in rest[:1] if asks
        ):
            return first + rest if asks or first else rest
        return [replace(clause, conditional=True) for clause in rest]
    return _joined(sentence, asks)


def whole(parts: Sequence[Clause]) -> Clause:
    """All of a sentence as one clause, for a meaning that no part has alone."""
    return replace(parts[0], tail=tuple(" ".join(part.text for part in parts).split()[len(parts[0].words) :]))


def _joined(sentence: str, asks: bool) -> list[Clause]:
    pieces = ["", *_JOINT.split(sentence)]
    found: list[Clause] = []
    conditional = led_in = in_condition = False
    for joint, piece in zip(pieces[::2], pieces[1::2], strict=True):
        joint, line = joint.strip().lower(), mended(piece)
        if not line:
            continue
        text, last = " ".join(line), found[-1] if found else None
        opens = not word_list("conditions").isdisjoint(line[:2])
        in_condition = opens or (in_condition and joint in ("und", "oder") and _mood(line, False) != "tell")
        if in_condition or pattern("condition").search(text):
            conditional = conditional or not pattern("idle_condition").search(text)
        if lead := pattern("lead_in").match(text):
            led_in, line = True, tuple(text[lead.end() :].split())
        is_reason = bool(last and joint == "," and line and line[0] in word_list("reasons"))
        is_reason = is_reason and not pattern("consequence").match(text)
        if not line or in_condition or is_reason or pattern("aside").search(text):
            continue
        # The question mark may belong to a later clause alone.
        mood = _mood(line, False)
        if mood != "tell" or (asks and "," not in pieces and "bitte" not in line):
            mood = "ask" if led_in else _mood(line, asks)
        if (last and _depends(line, joint, last, asks)) or (last and last.mood == "state" and "zu" in line):
            found[-1] = replace(last, tail=(*last.tail, *line))
        elif last and joint in ("und", "oder") and mood in ("plain", "terse", "order"):
            mood = last.mood if last.mood != "plain" else mood
            has_verb = bool(pattern("verb_first").match(text)) or line[0] in word_list("telling_verbs")
            is_negated = last.negated and (joint == "oder" or len(line) < 3 or not has_verb)
            found.append(Clause(line, mood, under_negation=is_negated, lead=() if has_verb else last.words))
        elif last and joint == "," and pattern("infinitive").search(text):
            is_prevented = bool(pattern("preventing").search(last.text))
            mood = "order" if last.mood == "tell" else mood
            found.append(Clause(line, mood, under_negation=last.negated != is_prevented))
        else:
            found.append(Clause(line, mood))
    if not found and (line := tuple(standard_words(sentence))):
        return [Clause(line, "ask" if asks or led_in else "plain", conditional=True)]
    return [replace(clause, conditional=conditional) for clause in found]


def _depends(line: Sequence[str], joint: str, last: Clause, asks: bool) -> bool:
    if joint == "oder":
        return last.mood == "ask"
    if joint == "," and last.mood == "ask" and line[0] in word_list("relative"):
        return True
    if joint != "," or line[0] not in word_list("dependent"):
        return False
    is_question = line[0] in word_list("asking") and line[0] != "ob"
    return not (
        is_question and (asks or last.mood == "ask" or not word_list("asking_verbs").isdisjoint(line[1:2]))
    )


def _mood(line: Sequence[str], asks: bool) -> Mood:
    text = " ".join(line)
    if pattern("request").search(text):
        return "tell"
    if not asks and pattern("to_several").search(text):
        return "tell"
    if pattern("offer").search(text):
        return "offer"
    start = next((at for at, word in enumerate(line) if word not in word_list("openers")), 0)
    first, second = line[start], "".join(line[start + 1 : start + 2])
    if asks or not word_list("asking").isdisjoint(
        (first, second if first in word_list("prepositions") else "")
    ):
        return "ask"
    if first in word_list("asking_verbs") or pattern("unmarked_question").search(text):
        return "plain" if pattern("either").search(text) else "ask"
    if (
        (second == "sie" and first.endswith("n"))
        or first in word_list("telling_verbs")
        or pattern("telling").search(text)
    ):
        return "tell"
    if pattern("statement").search(text):
        return "state"
    if pattern("order").search(text):
        return "order"
    return "terse" if pattern("terse").search(text) else "plain"
