"""What a dispatcher can pick from: keywords, additions to a chain, and facts."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from core.call.assessment import Assessment
from core.call.precedent import Precedents
from core.call.ranking import MAX_SUGGESTIONS, Suggestion
from core.call.state import DISMISSED, Answer
from core.catalog.model import Catalog, Entry
from core.decision import vitals
from core.decision.table import table_of
from core.decision.wizard import answer_finding, question_on
from core.search.index import index_of
from core.situation.clauses import UNKNOWN
from core.situation.facts import Fact, vocabulary
from core.situation.model import Finding, Situation
from core.text import squash, words

_NUMBER = re.compile(r"[0-9]{1,6}")


@dataclass(frozen=True)
class Pick:
    id: str  # an entry, a unit, or FACT=ANSWER
    name: str
    text: str
    tag: str = ""


def groups(catalog: Catalog) -> dict[str, list[Entry]]:
    found: dict[str, list[Entry]] = {}
    for entry in catalog.entries.values():
        found.setdefault(entry.group or "Ohne Gruppe", []).append(entry)
    return found


def by_name(catalog: Catalog, query: str) -> list[Entry]:
    """Entries whose code or title holds the query, without any reading of what it means."""
    index, wanted = index_of(catalog), words(query)
    named = [entry for entry, name in _names(catalog) if all(word in name for word in wanted)]
    found = (*index.by_code(query), *index.by_code_start(query), *named)
    return list({entry.id: entry for entry in found}.values())


def keyword_picks(catalog: Catalog, query: str, hints: bool = True) -> list[Pick]:
    """With `hints`, example terms and misspellings find an entry too."""
    found = by_name(catalog, query)
    if hints:
        found += [hit.entry for hit in index_of(catalog).by_words(query)]
    return _unique(Pick(entry.id, entry.code, _title(entry), entry.group) for entry in found)


def addition_picks(assessment: Assessment, query: str) -> list[Pick]:
    """What is recommended first, then modules, units and keywords; an exact name before all."""
    catalog, wanted = assessment.catalog, words(query)
    recommended = {name for gap in assessment.gaps for name in gap.add}
    recommended |= set(assessment.chain.offers if assessment.chain else ())
    entries = [
        replace(pick, tag="Modul" if catalog.entries[pick.id].kind == "module" else "Stichwort")
        for pick in keyword_picks(catalog, query)
    ]
    units = [
        Pick(name, name, catalog.unit(name).title, "Einsatzmittel")
        for name in dict.fromkeys((*catalog.used_units, *catalog.units))
        if name in catalog.units and _holds(f"{name} {catalog.unit(name).title}", wanted)
    ]
    order, key = ("Empfohlen", "Modul", "Einsatzmittel", "Stichwort"), squash(query)
    picks = [replace(pick, tag="Empfohlen") if pick.id in recommended else pick for pick in entries + units]
    return _unique(sorted(picks, key=lambda pick: (squash(pick.id) != key, order.index(pick.tag))))


def fact_picks(catalog: Catalog, situation: Situation, query: str, only: str | None = None) -> list[Pick]:
    """Every value of every fact, those of the present branch first. A typed number is offered as a count."""
    number = _NUMBER.search(query)
    wanted = [word for word in words(query) if not word.isdigit()]
    facts = [fact for fact in vocabulary().facts.values() if only in (None, fact.id)]
    facts.sort(key=lambda fact: bool(fact.parent and situation.values.get(fact.parent[0]) != fact.parent[1]))
    found = []
    for fact in facts:
        for answer, text in _values(catalog, situation, fact, number[0] if number else None):
            chip = answer_finding(fact.id, answer).chip
            if _holds(f"{chip} {fact.label} {text}", wanted):
                found.append(Pick(f"{fact.id}={answer}", chip, "" if text == chip else text, fact.label))
    return sorted(found, key=lambda pick: not _holds(pick.name, wanted))


@lru_cache(maxsize=4)
def chips(situation: Situation) -> list[Finding]:
    """The findings worth showing. Of what is only implied, that is the branches and the dangers."""
    known = [finding for finding in situation.findings.values() if finding.value != UNKNOWN]
    branches = {parent for finding in known for parent, _ in vocabulary().ancestors(finding.fact)}
    return [
        found for found in known if found.origin != "implied" or found.fact in branches or is_danger(found)
    ]


def is_danger(finding: Finding) -> bool:
    return any(
        danger.fact == finding.fact and danger.when.accepts(finding.value) for danger in vocabulary().dangers
    )


def answer_chip(answer: Answer) -> str:
    """An answer in a few words."""
    if answer.answer == DISMISSED:
        return f"{vocabulary().fact(answer.question).label}: entfernt"
    if answer.answer == vitals.UNRESPONSIVE:
        return vitals.UNRESPONSIVE_CHIP
    return answer_finding(answer.question, answer.answer).chip


def without_hints(assessment: Assessment) -> Assessment:
    """For an exam: no proposal and no warning, only a search by code and title."""
    call = assessment.call
    entries = by_name(assessment.catalog, call.report)[:MAX_SUGGESTIONS] if words(call.report) else []
    bare = replace(assessment, suggestions=tuple(Suggestion(entry, "text") for entry in entries), gaps=())
    bare = replace(bare, precedents=Precedents(), notices=assessment.notices[:1] if call.cut else ())
    return bare if call.chosen else replace(bare, keyword=None, chain=None, reinforcement=None)


def _values(
    catalog: Catalog, situation: Situation, fact: Fact, number: str | None
) -> Iterator[tuple[str, str]]:
    if number is not None:
        if fact.count:
            yield str(int(number)), ""
    elif fact.choices:
        yield from ((answer, choice.text) for answer, choice in fact.choices.items())
    elif len(bands := question_on(table_of(catalog), situation, fact.id).options[:-1]) > 1:
        yield from ((option.id, "") for option in bands)
    else:
        yield "1", "Tippen Sie die Zahl dazu"


@lru_cache(maxsize=4)
def _names(catalog: Catalog) -> list[tuple[Entry, str]]:
    return [(entry, " ".join(words(f"{entry.code} {entry.title}"))) for entry in catalog.entries.values()]


def _holds(text: str, wanted: list[str]) -> bool:
    folded = " ".join(words(text)) if wanted else ""
    return all(word in folded for word in wanted)


def _title(entry: Entry) -> str:
    return entry.description if entry.title == entry.code else entry.title


def _unique(picks: Iterable[Pick]) -> list[Pick]:
    return list({pick.id: pick for pick in picks}.values())
