"""Short advice for the caller, from resources/advice.toml."""

from functools import cache

from core import compiled
from core.situation.clauses import Clauses, holds, parse_clauses
from core.situation.model import Situation

ADVICE_NOTICE = "Vorlage – vor dem Einsatz von der Leitstelle freizugeben"


def advice(situation: Situation) -> tuple[str, ...]:
    """The lines of the first template that fits."""
    return next((lines for when, lines in _templates() if holds(when, situation.values)), ())


@cache
def _templates() -> list[tuple[Clauses, tuple[str, ...]]]:
    return [(parse_clauses(row["when"]), tuple(row["say"])) for row in compiled.resource("advice")["advice"]]
