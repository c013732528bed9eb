"""Short advice for the caller, from resources/advice.toml."""

from collections.abc import Sequence
from functools import cache

from core import compiled
from core.situation.clauses import Clauses, holds, parse_clauses
from core.situation.model import Situation

ADVICE_NOTICE = "Vorlage – vor dem Einsatz von der Leitstelle freizugeben"


def advice(situation: Situation, rivals: Sequence[Situation] = ()) -> tuple[str, ...]:
    """The first template that fits. Where a rival reading calls for another, only what is right under all."""
    own = _first("advice", [situation])
    if own and any(_first("advice", [rival]) not in (own, ()) for rival in rivals):
        return _first("in_doubt", [situation, *rivals])
    return own


def _first(group: str, situations: list[Situation]) -> tuple[str, ...]:
    fitting = (
        lines for when, lines in _templates(group) if all(holds(when, one.values) for one in situations)
    )
    return next(fitting, ())


@cache
def _templates(group: str) -> list[tuple[Clauses, tuple[str, ...]]]:
    return [(parse_clauses(row["when"]), tuple(row["say"])) for row in compiled.resource("advice")[group]]
