"""A few lines for the caller: the gist of the guidance, or else a template of resources/advice.toml."""

from collections.abc import Sequence, Set
from functools import cache, lru_cache
from itertools import islice

from core import compiled
from core.call.assessment import Assessment
from core.guidance.choice import choose
from core.guidance.model import Book, course
from core.situation.clauses import Clauses, holds, parse_clauses
from core.situation.model import Situation

_MOST_LINES = 4
_SAFE = (None, "service")  # kinds of event


def advice(assessment: Assessment, book: Book) -> tuple[str, ...]:
    if choice := assessment.guidance:
        brief = (step.say for _, step in course(book, choice.id, choice.age) if step.brief)
        return tuple(islice(brief, _MOST_LINES)) or (book[choice.id].steps[0].say,)
    return _template(assessment.situation.unmarked, assessment.heeded, assessment.understanding.signs)


def template_for(
    situation: Situation, rivals: Sequence[Situation] = (), signs: Set[str] = frozenset()
) -> tuple[str, ...]:
    """The first template that fits. Where a rival reading calls for other words, what is right under all."""
    own, *others = (choose(one.values, signs) or _first("advice", [one]) for one in (situation, *rivals))
    # An event without words of its own, such as a strange smell, is no safe place to stay for that.
    is_unsafe = any(one.values.get("kind") not in (situation.values.get("kind"), *_SAFE) for one in rivals)
    if own and (is_unsafe or any(other not in (own, ()) for other in others)):
        return _first("in_doubt", [situation, *rivals])
    return _first("advice", [situation])


_template = lru_cache(maxsize=128)(template_for)


def _first(group: str, situations: list[Situation]) -> tuple[str, ...]:
    cases = [one.values for one in situations]
    fitting = (lines for when, lines in _templates(group) if all(holds(when, case) for case in cases))
    return next(fitting, ())


@cache
def _templates(group: str) -> list[tuple[Clauses, tuple[str, ...]]]:
    return [(parse_clauses(row["when"]), tuple(row["say"])) for row in compiled.resource("advice")[group]]
