"""Tells a line that only has the form of a known one: "Wo ist der Hydrant?" asks for no address."""

from collections.abc import Set
from functools import cache, lru_cache

from core.reading.lexicon.words import analyse
from core.training.caller.clauses import Clause
from core.training.caller.instructions import acts
from core.training.caller.matcher import matcher, scores_of, small_words
from core.training.caller.questions import meanings
from core.training.caller.terms import group_of, roots_of, standard_words, stem, word_list
from core.training.caller.weighing import Match

_PERSONAL = ("name", "age")  # whatever the story names, these are asked of people
_FRAMED = (*_PERSONAL, "location")  # their small words alone give a high score
_OPEN = ("when", "more")  # these can be asked of any event
_ANYWHERE = ("@patient", "@people", "@car", "@house")  # these stand in questions on anything
# What a question has to score without its small words: with a word of another topic, and with a foreign one.
_FAINT, _FIRM = 0.1, 0.26
_CLEAR = 0.7


def is_stray(match: Match, story: str) -> bool:
    """Whether the thing asked about is foreign to the meaning's examples and to the caller's `story`."""
    words = match.clause.text.split()
    if match.clause.mood not in (("tell", "order") if match.meaning in acts() else ("ask", "offer")):
        return False
    usual = _usual(match.meaning)
    is_question = match.meaning not in acts()
    if is_question and any(_is_small_talk(word) and stem(word) not in usual for word in words):
        return True
    content = tuple(word for word in words if word not in small_words() and group_of(word) not in _ANYWHERE)
    unusual = [word for word in content if usual.isdisjoint(roots_of(word))]
    if is_question and match.meaning not in _PERSONAL:
        unusual = [word for word in unusual if _told(story).isdisjoint(roots_of(word))]
    if not unusual:
        return False
    backing = scores_of(content).get(match.meaning, 0)
    if any(map(_is_foreign, unusual)):
        return backing < (_FIRM if is_question else _FAINT)
    is_clear = match.meaning in _OPEN or (match.meaning not in _FRAMED and match.score >= _CLEAR)
    return backing < _FAINT and not is_clear


def is_medical(clause: Clause) -> bool:
    """Whether it has a word for the body, or one that the lexicon takes for a complaint."""
    entries = (entry for word in clause.words for part in analyse(word) for entry in part.entries)
    return any("condition" in entry.claims for entry in entries) or "@body" in map(group_of, clause.words)


def _is_small_talk(word: str) -> bool:
    listed = word_list("small_talk")
    return word in listed or any(
        word[:at] in listed or word[-at:] in listed for at in range(6, len(word) - 2)
    )


def _is_foreign(word: str) -> bool:
    is_read = any(entry.claims for part in analyse(word) for entry in part.entries)
    return not (is_read or word.isdigit() or stem(word) in _asked())


@cache
def _asked() -> Set[str]:
    return set(map(stem, matcher().words_of(set(meanings()) - {"other"})))


@cache
def _usual(meaning: str) -> Set[str]:
    return {root for word in matcher().words_of((meaning,)) - small_words() for root in roots_of(word)}


@lru_cache(maxsize=8)
def _told(story: str) -> Set[str]:
    return {root for word in standard_words(story) for root in roots_of(word)}
