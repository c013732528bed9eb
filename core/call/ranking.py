"""The suggestions in order: a code, own examples, exact terms, the rule, other readings, text matches."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import Literal, NamedTuple

from core.call import floor
from core.call.doubt import Doubts
from core.call.precedent import Precedents
from core.catalog.model import Catalog, Entry
from core.catalog.rules import PROPOSED
from core.decision.gaps import further_events
from core.decision.table import Table, table_of
from core.decision.wizard import Question, answer_finding
from core.search.index import Hit, index_of
from core.situation.facts import vocabulary
from core.situation.model import Situation

MAX_SUGGESTIONS = 30
_STRONG_TEXT = 0.8
_RIVALS_SHOWN = 2
_WIDER_ROWS = 8


class Suggestion(NamedTuple):
    entry: Entry
    source: Literal["code", "term", "example", "rule", "other", "text"]  # "other": for a nearby Situation
    weak: bool = False

    @property
    def id(self) -> str:
        return self.entry.id


def rank(
    catalog: Catalog,
    report: str,
    situation: Situation,
    doubts: Doubts,
    precedents: Precedents,
    question: Question | None,
    answered: bool,
) -> tuple[Suggestion, ...]:
    """With `answered`, the wizard's result goes before everything but a typed code."""
    table, index = table_of(catalog), index_of(catalog)
    by_rule = doubts.keyword
    trusted = by_rule if doubts.is_ruled else None
    sure = doubts.is_sure
    ruled = [Suggestion(catalog.entries[by_rule], "rule", weak=not sure)] if by_rule else []
    examples = [Suggestion(catalog.entries[vote.keyword], "example", weak=True) for vote in precedents.listed]

    named = index.by_code(report)
    codes = [Suggestion(entry, "code", weak=len(named) > 1 and entry.id != report.strip()) for entry in named]
    # An example term is in doubt where the document uses it twice, or where the rules read it otherwise.
    quoted = sorted(index.by_phrase(report), key=lambda entry: entry.id != by_rule)
    terms = [
        Suggestion(entry, "term", weak=entry.id != trusted and (sure or len(quoted) > 1)) for entry in quoted
    ]
    begun = _weak(index.by_code_start(report), "text")
    hits = _text_hits(index.by_words(report, typos=not sure), with_escalations=not ruled)
    strong = _weak((hit.entry for hit in hits if hit.score >= _STRONG_TEXT), "text")
    faint = _weak((hit.entry for hit in hits if hit.score < _STRONG_TEXT), "text")

    if answered:
        ordered = [*codes, *ruled, *terms]
    elif begun and not codes and len(report.split()) > 1:  # "FEU G BA" is a code, whatever "FEU" means
        ordered = [*terms, *begun, *ruled]
    elif not doubts.is_thin:
        ordered = [*codes, *terms, *ruled]
    else:
        worded = [found for found in strong[:1] if found.entry.initial]
        if ruled and "kind" not in situation.values:  # the rule answers only to a stated danger
            worded += _weak((catalog.entries[one.keyword] for one in doubts.alternatives[:1]), "other")
        worded = [found for found in worded if floor.may_guess(table, situation, by_rule, found.id)]
        ordered = [*codes, *terms, *(() if ruled else begun), *worded, *ruled]
    if not codes:
        if precedents.leading:
            ordered.insert(0, examples[0]._replace(weak=not precedents.is_sure))
        rivals = [catalog.entries[alternative.keyword] for alternative in doubts.alternatives[:_RIVALS_SHOWN]]
        ordered += _weak(rivals[:1] if doubts.competing else (), "other")
        ordered += examples
        likely, further = _nearby(table, situation, question)
        ordered += [*likely, *_weak(rivals, "other"), *strong[:2], *further]
    ordered = [*ordered, *begun, *strong, *faint]
    if not ruled and table.declines(situation.values):  # the planner has turned down the nearest keywords
        rival = doubts.competing.keyword if doubts.competing else None
        meant = {rival, *(found.id for found in (*codes, *terms, *examples, *begun))}
        ordered = [found for found in ordered if found.id in meant or (doubts.is_thin and found in strong)]
    if not (ruled or codes or terms):  # for want of a keyword, a live fire must not get the all-clear
        ordered = [found for found in ordered if floor.may_replace(table, situation, None, found.id)]
    unique: dict[str, Suggestion] = {}
    for suggestion in ordered:
        unique.setdefault(suggestion.entry.id, suggestion)
    return tuple(islice(unique.values(), max(MAX_SUGGESTIONS, len(codes) + len(terms))))


def _weak(entries: Iterable[Entry], source: Literal["other", "text"]) -> list[Suggestion]:
    return [Suggestion(entry, source, weak=True) for entry in entries]


def _text_hits(hits: list[Hit], with_escalations: bool) -> list[Hit]:
    """An escalation can be searched for, but is never offered for a report that the rules understand."""
    ordinary = [hit for hit in hits if _is_ordinary(hit.entry)]
    return ordinary + [hit for hit in hits if with_escalations and not _is_ordinary(hit.entry)]


def _is_ordinary(entry: Entry) -> bool:
    return entry.initial or entry.kind == "module"


@lru_cache(maxsize=256)
def _nearby(table: Table, situation: Situation, question: Question | None) -> tuple[list[Suggestion], ...]:
    """The keywords of other readings and events; and those of like Situations."""
    rows = list(islice(table.matching(situation.values), 4))
    is_derived = rows and table.rules[rows[0]].origin == PROPOSED
    misses = _near_misses(table, situation, rows[0]) if is_derived else ()
    # A derived table has no row only where the list has nothing near.
    is_beyond = not rows and "kind" in situation.values and any(it.origin == PROPOSED for it in table.rules)
    groups = (
        _other_readings(table, situation),
        () if is_beyond else (*misses, *_neighbours(table, situation, question, rows[1:])),
    )
    return tuple(_weak(map(table.catalog.entries.__getitem__, ids), "other") for ids in groups)


def _other_readings(table: Table, situation: Situation) -> Iterator[str]:
    for finding in situation.findings.values():
        for value in finding.alternatives:
            other = situation.assuming(replace(finding, value=value, alternatives=()))
            if rule := table.decide(other.values):
                yield rule.then
    for _, further in further_events(table, situation):
        yield further.then
    if (own := table.decide(situation.values)) and own.gap:  # the nearest keyword needs a module to fit
        yield from (entry_id for entry_id in own.add if entry_id in table.catalog.entries)


def _near_misses(table: Table, situation: Situation, row: int) -> Iterator[str]:
    """A derived rule is a guess. If it is wrong, a wider rule or one for a like case is mostly right."""
    values, own = situation.values, table.rules[row].then
    settled = ("kind", str(values.get("kind")), *(danger.fact for danger in vocabulary().dangers))
    for rows in (islice(table.matching(values), _WIDER_ROWS), table.nearly(values, row, settled)):
        others = (table.rules[at].then for at in rows if table.rules[at].then != own)
        yield from islice((key for key in others if floor.may_replace(table, situation, own, key)), 1)


def _neighbours(
    table: Table, situation: Situation, question: Question | None, rows: list[int]
) -> Iterator[str]:
    """Where the open question can lead, and the more general rules that hold too."""
    reached: list[str] = []
    if question and question.id != "kind":
        findings = (answer_finding(question.id, option.id) for option in question.options[:-1])
        outcomes = (table.decide(situation.assuming(finding).values) for finding in findings)
        reached = list(dict.fromkeys(rule.then for rule in outcomes if rule))
    general = [table.rules[row].then for row in rows]
    yield from (*reached[:2], *general[:1], *reached[2:], *general[1:])
