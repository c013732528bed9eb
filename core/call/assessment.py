"""Everything that follows from a call under one catalog. The window and the command line both show this."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

from core.call import floor
from core.call.doubt import Alternative, Doubts, doubts_of
from core.call.precedent import Precedents, precedents
from core.call.ranking import Suggestion, rank
from core.call.state import MAX_REPORT, Call
from core.call.understanding import Understanding, understand
from core.catalog.model import Catalog
from core.chain.model import Chain
from core.chain.occasion import Occasion
from core.chain.reinforcement import Reinforcement, reinforcement
from core.chain.resolve import resolve
from core.decision import vitals
from core.decision.gaps import Gap, gaps
from core.decision.table import Table, table_of
from core.decision.wizard import Question, next_question, question_on, vitals_question
from core.guidance.choice import Choice, choose
from core.guidance.model import Age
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
    occasion: Occasion | None = None  # without it no plan holds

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

    @cached_property
    def heeded(self) -> tuple[Situation, ...]:
        """The other readings under which what the caller is told must do no harm."""
        rivals = self.understanding.rivals
        return tuple([one.situation.unmarked for one in rivals if one.doubt.odds >= _HEEDED_FROM])

    @cached_property
    def guidance(self) -> Choice | None:
        known = self.understanding
        return _guidance(self.situation.unmarked, known.signs, known.age, self.heeded)

    @property
    def standing(self) -> Literal["none", "chosen", "weak", "proposed"]:
        if self.keyword is None:
            return "none"
        if self.call.chosen:
            return "chosen"
        return "weak" if self.suggestions[0].weak else "proposed"


def assess(
    catalog: Catalog, call: Call, own_words: tuple[OwnWord, ...] = (), occasion: Occasion | None = None
) -> Assessment:
    table = table_of(catalog)
    understanding, is_sited = _understood(table, call, own_words)
    situation, doubts = understanding.situation.unmarked, doubts_of(table, understanding)
    question = _question(table, understanding, doubts)
    known = precedents(catalog, call, own_words, situation, doubts.keyword, doubts.is_sure)
    if is_sited:  # Neither an example nor a catalog's term knows of the object.
        known = Precedents(listed=known.listed)
    answered = bool(call.answers) or is_sited
    suggestions = rank(catalog, call.report, situation, doubts, known, question, answered=answered)
    if call.doubted:  # A misheard word may be the one that matters.
        suggestions = tuple(found._replace(weak=True) for found in suggestions)
    keyword = call.chosen or (suggestions[0].id if suggestions else None)
    chain, more = None, None
    uncovered: tuple[Gap, ...] = ()
    if keyword is not None:
        switches = tuple(call.switches.items())
        chain, uncovered = _equipped(catalog, situation, keyword, switches, occasion, call.added, call.raised)
        if "danger" not in table.provided_for(keyword) and understanding.hints_at_danger:
            uncovered += (_POSSIBLE_DANGER,)
        if call.alarmed or call.added or call.raised:
            before = call.alarmed or _equipped(catalog, situation, keyword, switches, occasion)[0]
            more = reinforcement(catalog, before, chain, occasion)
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
        occasion,
    )


def _understood(table: Table, call: Call, own_words: tuple[OwnWord, ...]) -> tuple[Understanding, bool]:
    """With the object's facts, unless they lower the response; and whether they change the keyword."""
    here = understand(call, own_words)
    if not call.site:
        return here, False
    elsewhere = understand(call.at_site({}), own_words)
    if floor.is_lower(table, here.situation, elsewhere.situation):
        return elsewhere, False
    return here, floor.keyword_for(table, here.situation) != floor.keyword_for(table, elsewhere.situation)


@lru_cache(maxsize=128)
def _equipped(
    catalog: Catalog,
    situation: Situation,
    keyword: str,
    switches: tuple[tuple[str, bool], ...],
    occasion: Occasion | None,
    added: tuple[str, ...] = (),
    raised: int = 0,
) -> tuple[Chain, tuple[Gap, ...]]:
    """The chain, and what it leaves uncovered."""
    table, by_hand = table_of(catalog), dict(switches)
    preset = table.active_conditions(situation.values)
    active = tuple(key for key in catalog.conditions if by_hand.get(key, key in preset))
    counts = tuple((fact, value) for fact, value in situation.values.items() if isinstance(value, int))
    chain = _chain(catalog, keyword, added, active, raised, counts, occasion)
    return chain, gaps(table, situation, keyword, chain)


@lru_cache(maxsize=64)
def _chain(
    catalog: Catalog,
    keyword: str,
    added: tuple[str, ...],
    active: tuple[str, ...],
    raised: int,
    counts: tuple[tuple[str, int], ...],
    occasion: Occasion | None,
) -> Chain:
    """Most changes to the Situation leave the chain as it is."""
    return resolve(
        catalog, keyword, add=added, when=active, raise_by=raised, facts=dict(counts), occasion=occasion
    )


@lru_cache(maxsize=128)
def _guidance(
    own: Situation, signs: frozenset[str], age: Age, rivals: tuple[Situation, ...]
) -> Choice | None:
    return choose(own.values, signs, age, [one.values for one in rivals])


def _question(table: Table, understanding: Understanding, doubts: Doubts) -> Question | None:
    """What separates two readings is asked once: "unbekannt" leaves the doubt, and goes on."""
    situation, signs = understanding.situation.unmarked, understanding.signs
    answered = {old.question for old in understanding.answers}
    separating = doubts.competing.rival.doubt.fact if doubts.competing else None
    if separating in answered:
        separating = None
    # Where someone is down, not even that goes before the breathing.
    may_wait = separating is not None and signs.isdisjoint(("unresponsive", "collapsed"))
    is_due = vitals.FACT not in (separating, *answered) and vitals.is_unchecked(situation, signs)
    if is_due and not may_wait:
        return vitals_question(table, situation)
    return question_on(table, situation, separating) if separating else next_question(table, situation)


def _notices(catalog: Catalog, call: Call, found: bool) -> tuple[str, ...]:
    notices = []
    if call.cut:
        notices.append(f"Die Meldung wurde nach {german_number(MAX_REPORT)} Zeichen abgeschnitten.")
    if explanation := index_of(catalog).explanation(call.report):
        notices.append(explanation)
    elif call.report.strip() and not found:
        notices.append("Dazu passt kein Stichwort. Versuchen Sie andere Worte oder die Abfrage.")
    return tuple(notices)
