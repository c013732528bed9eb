"""The list of suggestions: exact hits, the table's result, other readings, then text matches."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Literal

from core.catalog.model import Catalog, Entry
from core.decision.gaps import further_events
from core.decision.table import Table, table_of
from core.decision.wizard import Question, answer_finding
from core.search.index import index_of
from core.situation.model import Situation

MAX_SUGGESTIONS = 30
_STRONG_TEXT = 0.8


@dataclass(frozen=True)
class Suggestion:
    entry: Entry
    source: Literal["code", "term", "rule", "other", "text"]  # "other": the rule for a nearby Situation
    weak: bool = False

    @property
    def id(self) -> str:
        return self.entry.id


def rank(
    catalog: Catalog, report: str, situation: Situation, question: Question | None, answered: bool
) -> tuple[Suggestion, ...]:
    """With `answered`, the wizard's result goes before everything but a typed code."""
    table, index = table_of(catalog), index_of(catalog)
    rows = list(islice(table.matching(situation.values), 4))
    ruled = [
        Suggestion(catalog.entries[table.rules[row].then], "rule", _is_guess(table, situation, row))
        for row in rows[:1]
    ]
    leading = {suggestion.id for suggestion in ruled}

    def exact(entries: list[Entry], source: Literal["code", "term"]) -> list[Suggestion]:
        ordered = entries if source == "code" else sorted(entries, key=lambda entry: entry.id not in leading)
        return [
            Suggestion(
                entry,
                source,
                weak=len(entries) > 1 and entry.id not in leading and entry.id != report.strip(),
            )
            for entry in ordered
        ]

    def nearby(ids: Iterator[str]) -> list[Suggestion]:
        return [Suggestion(catalog.entries[entry_id], "other", weak=True) for entry_id in ids]

    codes, terms = exact(index.by_code(report), "code"), exact(index.by_phrase(report), "term")
    begun = [Suggestion(entry, "text", weak=True) for entry in index.by_code_start(report)]
    # An escalation is found by its code or its exact words, and never proposed for a report.
    hits = [
        hit for hit in index.by_words(report) if hit.entry.initial or not ruled or hit.entry.kind == "module"
    ]
    hits.sort(key=lambda hit: not hit.entry.initial and hit.entry.kind != "module")
    strong = [Suggestion(hit.entry, "text", weak=True) for hit in hits if hit.score >= _STRONG_TEXT]
    faint = [Suggestion(hit.entry, "text", weak=True) for hit in hits if hit.score < _STRONG_TEXT]

    if answered:
        ordered = [*codes, *ruled, *terms]
    elif ruled and not ruled[0].weak:
        ordered = [*codes, *terms, *ruled]
    else:
        ordered = [
            *codes,
            *terms,
            *([] if ruled else begun),
            *(s for s in strong[:1] if s.entry.initial and _knows_little(situation)),
            *ruled,
        ]
    if not codes:
        ordered += nearby(_other_readings(table, situation))
        ordered += strong[:2]
        ordered += nearby(_neighbours(table, situation, question, rows[1:]))
    unique: dict[str, Suggestion] = {}
    for suggestion in (*ordered, *begun, *strong, *faint):
        unique.setdefault(suggestion.id, suggestion)
    return tuple(islice(unique.values(), max(MAX_SUGGESTIONS, len(codes) + len(terms))))


def _is_guess(table: Table, situation: Situation, row: int) -> bool:
    return _knows_little(situation) or any(
        situation.findings[clause.fact].provisional for clause in table.clauses[row][:1]
    )


def _knows_little(situation: Situation) -> bool:
    return sum(not finding.provisional for finding in situation.findings.values()) <= 1


def _other_readings(table: Table, situation: Situation) -> Iterator[str]:
    for finding in situation.findings.values():
        for value in finding.alternatives:
            other = situation.assuming(replace(finding, value=value, alternatives=()))
            if rule := table.decide(other.values):
                yield rule.then
    for _, entry_id in further_events(table, situation):
        yield entry_id


def _neighbours(
    table: Table, situation: Situation, question: Question | None, rows: list[int]
) -> Iterator[str]:
    """Where the open question can lead, and the more general rules that hold too."""
    outcomes = []
    if question and question.id != "kind":
        findings = (answer_finding(question.id, option.id) for option in question.options[:-1])
        outcomes = [table.decide(situation.assuming(finding).values) for finding in findings]
    reached = list(dict.fromkeys(rule.then for rule in outcomes if rule))
    general = [table.rules[row].then for row in rows]
    yield from (*reached[:2], *general[:1], *reached[2:], *general[1:])
