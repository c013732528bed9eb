"""Tells a line that only has the form of a known one: "Wo ist der Hydrant?" asks for no address."""

from collections.abc import Set
from functools import cache, lru_cache

from core.reading.lexicon.words import analyse
from core.situation.facts import vocabulary
from core.training.caller.clauses import Clause
from core.training.caller.instructions import acts
from core.training.caller.matcher import listed_words, matcher, scores_of
from core.training.caller.questions import meanings
from core.training.caller.terms import group_of, roots_of, standard_words, stem, word_list
from core.training.caller.weighing import Match, is_cued

_PERSONAL = ("name", "age")  # whatever the story names, these are asked of people
_FRAMED = (*_PERSONAL, "location")  # their small words alone give a high score
_OPEN = ("when", "more")  # these can be asked of any event
_ANYWHERE = ("@patient", "@people", "@car", "@house")  # these stand in questions on anything
# What a question has to score without its small words: with a word of another topic, and with a foreign one.
_FAINT, _FIRM = 0.1, 0.26
_CLEAR = 0.7


def is_stray(match: Match, story: str) -> bool:
    """Whether the thing asked about is foreign to the meaning's examples and to the caller's `story`."""
    words, usual, is_question = match.clause.text.split(), _usual(match.meaning), match.meaning not in acts()
    if match.clause.mood not in (("ask", "offer") if is_question else ("tell", "order")):
        return False
    if match.meaning == "location" and is_cued("location", match.clause):
        return False  # Any kind of place may be named.
    if is_question and any(_is_small_talk(word) and stem(word) not in usual for word in words):
        return True
    if match.meaning == "more" and is_cued("more", match.clause):
        return False  # "Was ist ... passiert?" asks the same with any words in between.
    anywhere = () if match.meaning == "name" else _ANYWHERE  # another person's name is not the caller's
    content = tuple(word for word in words if word not in listed_words() and group_of(word) not in anywhere)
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
    return set(map(stem, matcher().words_of({*meanings(), *acts(), *vocabulary().facts} - {"other"})))


@cache
def _usual(meaning: str) -> Set[str]:
    return {root for word in matcher().words_of((meaning,)) - listed_words() for root in roots_of(word)}


@lru_cache(maxsize=8)
def _told(story: str) -> Set[str]:
    return {root for word in standard_words(story) for root in roots_of(word)}
