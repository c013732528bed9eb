"""Reports as the network learns from them, and more of them, composed from incidents and asides."""

import random
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.decision.table import table_of
from core.reading.learned.features import COUNTS, UNSTATED, class_of
from core.reading.names import without_names
from core.reading.reader import read_report
from core.reading.statements import statements_of
from core.reading.tokens import tokens_of
from core.situation.facts import vocabulary
from core.situation.model import situation_from
from scripts.evaluate import rows_of
from scripts.learning.corpus import DATA, Labelled, asides, labelled

# The corpus says too little on these, or a centre's own records decide them.
_NOT_LEARNED = (
    "military",
    "premises",
    "nuclear_plant",
    "high_speed",
    "weight",
    "substance",
    "access",
    "on_foot",
    "overturned",
    "current",
    "afloat",
    "bough",
)
_SMOULDERING = re.compile("schwel|glimm", re.IGNORECASE)
_RIDER = re.compile("motorrad|krad|roller|moped|mofa|biker", re.IGNORECASE)
_NO_INCIDENT = ("greeting", "address", "work", "demand", "chatter", "whereabouts")
_PLACE_ENDINGS = re.findall(
    r"\w+", "kirchen haus hausen wald feld bach hof brand heim dorf see stein berg burg rode mühle tal"
)


@dataclass(frozen=True)
class Said:
    """One statement."""

    words: tuple[str, ...]
    aside: bool
    sort: str = ""
    opens: bool = True  # a sentence
    retracted: bool = False


@dataclass(frozen=True)
class Lesson:
    said: tuple[Said, ...]
    classes: Mapping[str, str]  # of the facts that it teaches


def heads() -> dict[str, list[str]]:
    """The classes of each fact."""
    facts = (fact for fact in vocabulary().facts.values() if fact.choices or fact.id in COUNTS)
    facts = (fact for fact in facts if fact.id not in _NOT_LEARNED)
    return {fact.id: [UNSTATED, *(fact.choices or ("0", "1"))] for fact in facts}


def reports() -> list[Labelled]:
    """Some side remarks stand alone too, as reports of nothing."""
    alone = [Labelled(text, {}, "asides") for text, sort in asides() if sort in _NO_INCIDENT][::3]
    return list({report.text: report for report in (*alone, *_confirmed_by_keywords(), *labelled())}.values())


def lesson_of(report: Labelled) -> Lesson:
    said, last = [], -1
    for statement in statements_of(without_names(tokens_of(report.text))[0]):
        if statement.sort == "open":
            starts = [token.start for token in statement.tokens]
            retracted = all(map(report.is_retracted, starts[1:] or starts))
            aside = retracted or all(map(report.is_aside, starts[1:] or starts)) or not report.facts
            said.append(Said(statement.words, aside, "", statement.sentence != last, retracted))
            last = statement.sentence
    return Lesson(tuple(said), classes_of(report))


def classes_of(report: Labelled) -> dict[str, str]:
    """A fact in another branch is not taught, so that its classes stay odds *given* that branch."""
    facts, classes = report.facts, {}
    for fact in _HEADS.keys() - report.unlabelled:
        parent = vocabulary().facts[fact].parent
        if parent is None or facts.get(parent[0]) == parent[1]:
            classes[fact] = class_of(fact, facts.get(fact, UNSTATED))
    if facts.get("kind") == "medical":
        del classes["injured"]  # every medical call is about a patient
    if facts.get("crash") == "road" and facts.get("vehicle") == "car" and _RIDER.search(report.text):
        del classes["vehicle"]  # labelled by the largest vehicle, where the catalogs go by the rider
    if facts.get("blaze") == "smoke" and _SMOULDERING.search(report.text):
        classes["blaze"] = "small"  # the catalogs count it as a fire
    return classes


def remarks(lessons: Sequence[Lesson]) -> list[tuple[Said, ...]]:
    """The written side remarks, and the whole sentences that the reports set aside."""
    found = []
    for text, sort in asides():
        found.append(tuple(replace(said, sort=sort) for said in lesson_of(Labelled(text, {}, "")).said))
    found *= 2
    for lesson in lessons:
        found += [run for run in _sentences(lesson.said) if all(s.aside and not s.retracted for s in run)]
    return [remark for remark in found if remark]


def composed(lesson: Lesson, extra: Sequence[tuple[Said, ...]], chance: random.Random) -> Lesson:
    """The same incident as someone else might tell or type it."""
    sentences = _sentences(lesson.said)
    if chance.random() < 0.3:
        sentences = [
            run for run in sentences if not all(s.aside and not s.retracted for s in run)
        ] or sentences
    if chance.random() < 0.5:
        for remark in chance.choices(extra, k=chance.choice((1, 1, 1, 2, 3))):
            at = chance.choice((0, len(sentences), chance.randint(0, len(sentences))))
            sentences.insert(at, remark)
    said = [statement for run in sentences for statement in run]
    if chance.random() < 0.25:  # commas for full stops
        said = [replace(one, opens=one.opens and chance.random() < 0.4) for one in said]
    if chance.random() < 0.15:
        said = _run_together(said, chance)
    if chance.random() < 0.15:
        at = chance.randrange(len(said))
        village = chance.choice(chance.choice(extra)[0].words)[:6] + chance.choice(_PLACE_ENDINGS)
        said[at] = replace(said[at], words=(*said[at].words, chance.choice(("in", "bei")), village))
    return replace(lesson, said=tuple(said))


def _sentences(said: Sequence[Said]) -> list[tuple[Said, ...]]:
    runs: list[tuple[Said, ...]] = []
    for one in said:
        runs[-1:] = [*runs[-1:], (one,)] if one.opens or not runs else [(*runs[-1], one)]
    return runs


def _run_together(said: list[Said], chance: random.Random) -> list[Said]:
    """As typed without punctuation."""
    joined = said[:1]
    for one in said[1:]:
        if chance.random() < 0.6 and not (one.retracted or joined[-1].retracted):
            last = joined.pop()
            one = Said(last.words + one.words, last.aside and one.aside, "", last.opens)
        joined.append(one)
    return joined


def _confirmed_by_keywords() -> Iterator[Labelled]:
    """Texts that are labelled with keywords, with the facts that lead to those in every catalog."""
    tables = {info.id: table_of(builtin_catalog(info.id)) for info in builtin_catalogs()}
    texts = [row for path in sorted((DATA / "reports").glob("tuning*.tsv")) for row in rows_of(path)]
    for name, table in tables.items():
        entries = table.catalog.entries.values()
        texts += [{"text": term, name: entry.id} for entry in entries for term in entry.examples]
    for row in texts:
        if len(row["text"]) > 200:  # its asides are not marked
            continue
        facts = situation_from(read_report(row["text"])).values
        rules = ((tables[name].decide(facts), row[name].split("|")) for name in tables if row.get(name))
        if facts and all(rule and rule.then in accepted for rule, accepted in rules):
            is_disputed = row.get("danger") == str(int(facts.get("danger") != "yes"))
            yield Labelled(row["text"], facts, "keywords", unlabelled=frozenset(["danger"] * is_disputed))


_HEADS = heads()
