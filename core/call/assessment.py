"""Everything that follows from a call under one catalog. The window and the command line both show this."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from core.call.advice import advice
from core.call.doubt import Alternative, Doubts, doubts_of
from core.call.precedent import Precedents, precedents
from core.call.ranking import Suggestion, rank
from core.call.state import MAX_REPORT, Call
from core.call.understanding import Understanding, understand
from core.catalog.model import Catalog
from core.chain.model import Chain
from core.chain.reinforcement import Reinforcement, reinforcement
from core.chain.resolve import resolve
from core.decision.gaps import Gap, gaps
from core.decision.table import Table, table_of
from core.decision.wizard import Question, next_question, question_on
from core.reading.own_words import OwnWord
from core.search.index import index_of
from core.situation.clauses import Value
from core.situation.model import Situation
from core.text import german_number

_POSSIBLE_DANGER = Gap("danger", "Die Meldung könnte auf Menschen in Gefahr hindeuten. Fragen Sie nach.")
_DANGER_ALONE = Gap("danger", "Menschenleben in Gefahr. Fragen Sie, was passiert ist.")
_HEEDED_FROM = 0.1  # odds from which advice has to suit another reading too


@dataclass(frozen=True)
class Assessment:
    catalog: Catalog
    call: Call
    understanding: Understanding
    doubts: Doubts
    precedents: Precedents
    question: Question | None
    suggestions: tuple[Suggestion, ...]
    keyword: str | None  # the dispatcher's choice, else the first suggestion; before any raising
    chain: Chain | None
    gaps: tuple[Gap, ...]
    reinforcement: Reinforcement | None
    notices: tuple[str, ...]

    @property
    def situation(self) -> Situation:
        return self.understanding.situation

    @property
    def read(self) -> Mapping[str, Value]:
        """What the report alone says."""
        return self.understanding.said

    @property
    def rival(self) -> Alternative | None:
        """The reading that competes with the proposal."""
        return (
            self.doubts.competing
            if self.standing == "weak" and self.suggestions[0].source == "rule"
            else None
        )

    @property
    def advice(self) -> tuple[str, ...]:
        rivals = (rival.situation for rival in self.understanding.rivals if rival.doubt.odds >= _HEEDED_FROM)
        return advice(self.situation, list(rivals))

    @property
    def standing(self) -> Literal["none", "chosen", "weak", "proposed"]:
        if self.keyword is None:
            return "none"
        if self.call.chosen:
            return "chosen"
        return "weak" if self.suggestions[0].weak else "proposed"


def assess(catalog: Catalog, call: Call, own_words: tuple[OwnWord, ...] = ()) -> Assessment:
    table = table_of(catalog)
    understanding = understand(call, own_words)
    situation, doubts = understanding.situation, doubts_of(table, understanding)
    question = _separating_question(table, call, situation, doubts) or next_question(table, situation)
    known = precedents(catalog, call, own_words, situation, doubts.keyword, doubts.is_sure)
    suggestions = rank(catalog, call.report, situation, doubts, known, question, answered=bool(call.answers))
    keyword = call.chosen or (suggestions[0].id if suggestions else None)
    chain, more = None, None
    uncovered: tuple[Gap, ...] = ()
    if keyword is not None:
        preset = table.active_conditions(situation.values)
        active = [key for key in catalog.conditions if call.switches.get(key, key in preset)]
        counts = tuple((fact, value) for fact, value in situation.values.items() if isinstance(value, int))
        chain = _chain(catalog, keyword, call.added, tuple(active), call.raised, counts)
        uncovered = gaps(table, situation, keyword, chain)
        if "danger" not in table.provided_for(keyword) and understanding.hints_at_danger:
            uncovered += (_POSSIBLE_DANGER,)
        if call.alarmed or call.added or call.raised:
            before = call.alarmed or _chain(catalog, keyword, (), tuple(active), 0, counts)
            more = reinforcement(catalog, before, chain)
    if situation.values.get("danger") == "yes" and situation.values.get("kind") is None:
        uncovered = (_DANGER_ALONE, *(gap for gap in uncovered if gap.add))
    notices = _notices(catalog, call, bool(suggestions))
    return Assessment(
        catalog,
        call,
        understanding,
        doubts,
        known,
        question,
        suggestions,
        keyword,
        chain,
        uncovered,
        more,
        notices,
    )


@lru_cache(maxsize=32)
def _chain(
    catalog: Catalog,
    keyword: str,
    added: tuple[str, ...],
    active: tuple[str, ...],
    raised: int,
    counts: tuple[tuple[str, int], ...],
) -> Chain:
    """Most key presses leave the chain as it is."""
    return resolve(catalog, keyword, add=added, when=active, raise_by=raised, facts=dict(counts))


def _separating_question(table: Table, call: Call, situation: Situation, doubts: Doubts) -> Question | None:
    """It is asked once: "unbekannt" leaves the doubt, and goes on to the next question."""
    if doubts.competing is None:
        return None
    fact = doubts.competing.rival.doubt.fact
    return None if any(old.question == fact for old in call.answers) else question_on(table, situation, fact)


def _notices(catalog: Catalog, call: Call, found: bool) -> tuple[str, ...]:
    notices = []
    if call.cut:
        notices.append(f"Die Meldung wurde nach {german_number(MAX_REPORT)} Zeichen abgeschnitten.")
    if explanation := index_of(catalog).explanation(call.report):
        notices.append(explanation)
    elif call.report.strip() and not found:
        notices.append("Dazu passt kein Stichwort. Versuchen Sie andere Worte oder die Abfrage.")
    return tuple(notices)
