"""Says why a call has its result, and what each answer to a question would change."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from textwrap import shorten

from core.call.assessment import Assessment
from core.chain.text import heading, items_text, plan_line
from core.decision.table import Table, table_of
from core.decision.wizard import Question, answer_finding
from core.situation.clauses import Value
from core.situation.model import Finding, Situation


def reasons(assessment: Assessment) -> list[str]:
    """The facts and the rule behind the keyword, then the entry or condition behind each item."""
    chain = assessment.chain
    if chain is None:
        return []
    lines = list(_keyword_reasons(assessment))
    if assessment.call.raised:
        lines.append(f"Stufenerhöhung von {assessment.keyword} auf {chain.id}.")
    lines += map(plan_line, chain.plans)
    for origin in dict.fromkeys(item.origin for item in chain.items):
        sent = [item for item in chain.items if item.origin == origin and item.status != "optional"]
        if plain := [item for item in sent if not item.condition]:
            lines.append(f"{origin} bringt: {items_text(plain)}.")
        for switch in chain.conditions:
            if switched := [item for item in sent if item.condition == switch.id]:
                lines.append(f"{origin} bringt wegen „{switch.text}“: {items_text(switched)}.")
    return lines + [f"{label}: {value}" for label, value in chain.details.items()]


def effects(assessment: Assessment, question: Question) -> Mapping[str, str]:
    """For each answer that changes something at once: the keyword, condition or warning that it brings."""
    # The report is read anew in the light of an answer, so a rival reading knows better where that leads.
    rivals = assessment.understanding.rivals
    readings = tuple([(doubt.value, other.unmarked) for doubt, other in rivals if doubt.fact == question.id])
    chain, table = assessment.chain, table_of(assessment.catalog)
    switched = tuple([(it.condition, it.resource) for it in chain.items if it.condition] if chain else ())
    return _effects(table, assessment.situation.unmarked, question, readings, switched)


@lru_cache(maxsize=256)
def _effects(
    table: Table,
    situation: Situation,
    question: Question,
    readings: tuple[tuple[Value, Situation], ...],
    conditional: tuple[tuple[str, str], ...],
) -> Mapping[str, str]:
    """`conditional` are the chain's units that depend on a condition, each behind that."""
    now, active = table.decide(situation.values), table.active_conditions(situation.values)
    found, rivals = {}, dict(readings)
    for option in question.options[:-1]:
        values = rivals.get(option.id, situation).assuming(answer_finding(question.id, option.id)).values
        rule, switched = table.decide(values), table.active_conditions(values) - active
        if rule is None:
            continue
        if now is None or rule.then != now.then:
            entry = table.catalog.entries[rule.then]
            found[option.id] = (
                entry.id if entry.id.startswith(entry.code) else heading(entry.code, entry.title)
            )
        elif (rule.gap, rule.lacks, rule.add) != (now.gap, now.lacks, now.add):
            found[option.id] = " ".join(f"+ {entry}" for entry in rule.add) or "Warnhinweis"
        elif names := dict.fromkeys(name for condition, name in conditional if condition in switched):
            found[option.id] = "+ " + ", ".join(list(names)[:3]) + " …" * (len(names) > 3)
    return found


def _keyword_reasons(assessment: Assessment) -> Iterator[str]:
    keyword, suggestions = assessment.keyword, assessment.suggestions
    table = table_of(assessment.catalog)
    if assessment.call.chosen:
        differs = suggestions and suggestions[0].id != keyword
        yield f"{keyword} ist Ihre Wahl." + (f" Vorgeschlagen wäre {suggestions[0].id}." if differs else "")
    elif suggestions[0].source != "rule":
        example = assessment.precedents.leading
        yield {
            "code": f"Das Kürzel {keyword} wurde eingegeben.",
            "example": f"Die Meldung gleicht Ihrem Beispiel „{example and example.example}“.",
            "term": f"Die Meldung ist wörtlich ein Titel oder Beispiel von {keyword}.",
        }.get(suggestions[0].source, f"Die Meldung ähnelt nur dem Wortlaut von {keyword}. Bitte prüfen.")
    row = next(table.matching(assessment.situation.values), None)
    if row is not None and table.rules[row].then == keyword:
        facts = dict.fromkeys(clause.fact for clause in table.clauses[row])
        because = ", ".join(_with_source(assessment, assessment.situation.findings[fact]) for fact in facts)
        yield f"Regel für {keyword}: {because or 'gilt immer'}."


def _with_source(assessment: Assessment, finding: Finding) -> str:
    report, spans = assessment.call.report, sorted(finding.spans)
    quoted = shorten(report[spans[0][0] : spans[-1][1]], 60, placeholder=" …") if spans else ""
    source = "Antwort" if finding.origin == "answer" else f"„{quoted}“" if quoted else "gefolgert"
    if source == "gefolgert" and (finding.fact, finding.value) in assessment.call.site:
        source = "Objekt am Einsatzort"
    return f"{finding.chip} ({source}{', vermutet' if finding.provisional else ''})"
