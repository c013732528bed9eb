"""The facts that a keyword's title and examples state, as far as the wizard can ask for them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from core.catalog.model import CONTEXT_MARK, Entry
from core.reading.lexicon.words import has_meaning
from core.reading.reader import read_report
from core.situation.clauses import UNKNOWN, Value
from core.situation.facts import vocabulary
from core.situation.model import Finding, situation_from
from core.text import fold, words

Facts = frozenset[tuple[str, Value]]  # a number is a lower bound

MAX_PHRASE = 200
COUNTS = ("injured", "trapped", "persons")
_TECHNICAL = ("crash", "rescue", "hazard", "damage", "animal", "police", "service")
_HAZARDOUS = ("hazard", "fire", "crash")
# What the first word of a code or a group says about the kind. With one kind, it supplies the missing verb.
_FAMILIES = {
    ("fire",): "b f fe feu feur brand brandeinsatz brandeinsatze brandschutz",
    ("medical",): "r rd notf notfall rettungsdienst rettungsdiensteinsatze",
    _TECHNICAL: "h t th thl hl technische hilfeleistung hilfeleistungseinsatz hilfeleistungseinsatze",
    _HAZARDOUS: "abc cbrn g gsg gefahrgut gefahrstoff gefahrstoffeinsatz",
    (): "inf info",
}
_KINDS = {word: kinds for kinds, row in _FAMILIES.items() for word in row.split()}
# True of nearly every case of a keyword, or mere absence: as a test, it would only shut cases out.
_SAYS_NOTHING = {("blaze", "flames"), ("condition", "urgent"), ("access", "normal"), ("patient", "none")}
_UPPER_BOUND = re.compile(r"(?:<|\bbis(?: zu)?|\bmax\.?|\bunter)\s*\d+")
_RANGE = re.compile(r"(\d+)\s*(?:-|–|bis|oder)\s*\d+")
_LAST_NAME = re.compile(r"(?<= )[A-ZÄÖÜ][a-zäöüß]{5,}$")
_ANY_NAME = "Xyzxyz"
_TELLING_WORD = re.compile(
    r"\b(?!Person\b|Einsatz\b|allgemein\b|[Ss]onstige|Standard\b|eine[mrs]?\b|1\b)(?:\w{4,}|\d+)"
)
_NOUN = re.compile(r"\s*[A-ZÄÖÜ]\S*\s*")
_ESCALATION = re.compile(r"[Ss]tufenerhöhung|^(?:Erhöhung )?auf [A-Z]{1,3} ?\d(?: \w+)?$")
_NUMBERED = re.compile(r"\s\d{3,}$")


@dataclass(frozen=True)
class Reading:
    facts: Facts
    unread: int  # words of the phrase that the facts do not account for
    in_family: bool  # the kind is one that the code stands for
    from_title: bool
    phrases: int = 1  # how many of the keyword's phrases say the same

    @property
    def fit(self) -> tuple[int, ...]:
        """The greater, the better the keyword stands for exactly these facts."""
        return self.in_family, -self.unread, self.from_title

    @property
    def vague(self) -> bool:
        """Only the kind or its branch was understood, although the phrase may say more."""
        depth = len(self.facts - dangers_in(self.facts))
        return depth == 1 or (depth == 2 and (self.unread > 0 or not self.in_family))


def is_escalation(phrase: str) -> bool:
    """ "auf B 8" names a level, and no road."""
    return bool(_ESCALATION.search(phrase))


def dangers_in(facts: Facts) -> Facts:
    return frozenset(pair for pair in facts if pair[0] in (*COUNTS, "danger", "hazmat"))


def readings_of(entry: Entry, base: Sequence[Reading] = ()) -> list[Reading]:
    """`base` holds the readings of the keyword that this one extends, as "F 2 Y" extends "F 2"."""
    kinds = _family(entry)
    if kinds == ():
        return []
    title = entry.title.removesuffix(" u. a.")
    from_title = None if is_escalation(title) else _read(title, kinds)
    # "Person in Gefahr" in a title or a code holds for the examples too.
    shared = dict(dangers_in(from_title[0])) if from_title and title == entry.title else {}
    marks = {"y", "mig", "person"} if kinds == ("fire",) else {"y", "mig"}
    if marks & set(words(entry.code)[1:]):
        shared["danger"] = "yes"
    candidates = [replace(one, unread=one.unread + 1, from_title=False) for one in base if shared]
    for phrase in _phrases(title, entry):
        read = _read(phrase, kinds)
        if (read is None or len(read[0]) == 1) and entry.group and CONTEXT_MARK not in phrase:
            read = _read(f"{phrase}{CONTEXT_MARK}{entry.group}", kinds) or read
        if read:
            in_family = kinds is None or dict(read[0])["kind"] in kinds
            candidates.append(Reading(*read, in_family, phrase == entry.title))
    found: dict[Facts, Reading] = {}
    for reading in sorted(candidates, key=lambda one: one.fit, reverse=True):
        values = shared | dict(reading.facts)
        if kinds == _HAZARDOUS and values["kind"] != "hazard":
            values["hazmat"] = "yes"  # "Brand Pkw" under ABC is no plain car fire
        facts = frozenset(values.items())
        old = found.get(facts)
        if old or facts != reading.facts:
            reading = replace(old or reading, facts=facts, phrases=old.phrases + 1 if old else 1)
        found[facts] = reading
    return list(found.values())


def _family(entry: Entry) -> tuple[str, ...] | None:
    firsts = (found[0] for text in (entry.code, entry.group) if (found := words(text[:40])))
    return next((_KINDS[word] for word in firsts if word in _KINDS), None)


def _phrases(title: str, entry: Entry) -> Iterator[str]:
    for phrase in dict.fromkeys((title, *entry.examples)):
        if is_escalation(phrase):
            continue
        yield phrase
        head, mark, context = phrase.partition(CONTEXT_MARK)
        # "Feuer Baum/Hecke/Wiese" names several cases; "Höhen- / Tiefenrettung" cannot be taken apart.
        parts = re.split(r"(?<!-)(?<!- )(?:/|, | oder )", head)
        if len(parts) > 1 and "(" not in head and all(_NOUN.fullmatch(part) for part in parts[1:]):
            *lead, first = parts[0].split() or [""]
            if not any(re.search(r"gefahr|klemm|verletzt", part, re.IGNORECASE) for part in parts[1:]):
                yield from (" ".join((*lead, part.strip())) + mark + context for part in (first, *parts[1:]))


def _read(phrase: str, kinds: tuple[str, ...] | None) -> tuple[Facts, int] | None:
    """The facts, and how many words of the phrase they leave unexplained."""
    text = _plain(phrase[:MAX_PHRASE])
    read = _read_text(text, "fire" if kinds == ("fire",) else None)
    if read is None and kinds and len(kinds) == 1:
        return _explained(text, (Finding("kind", kinds[0]),))
    return read


@lru_cache(maxsize=8192)
def _plain(phrase: str) -> str:
    """A long list repeats one case for many places. With their names made alike, it is read only once."""
    text = _UPPER_BOUND.sub("", _RANGE.sub(r"\1", _NUMBERED.sub("", phrase)))
    return _LAST_NAME.sub(lambda name: name[0] if has_meaning(fold(name[0])) else _ANY_NAME, text)


@lru_cache(maxsize=8192)
def _read_text(text: str, told: str | None) -> tuple[Facts, int] | None:
    findings = read_report(text.replace(CONTEXT_MARK, " " * len(CONTEXT_MARK)), kind=told)
    return _explained(text, findings) if findings else None


def _explained(text: str, findings: tuple[Finding, ...]) -> tuple[Facts, int]:
    values = _stated(findings)
    spans = [span for finding in findings if finding.fact in values for span in finding.spans]
    unread = sum(
        not any(start < word.end() and word.start() < end for start, end in spans)
        for word in _TELLING_WORD.finditer(text.partition(CONTEXT_MARK)[0])
    )
    return frozenset(values.items()), unread


def _stated(findings: tuple[Finding, ...]) -> Mapping[str, Value]:
    facts = vocabulary().facts
    stated = {finding.fact: finding.value for finding in findings}
    kind = stated["kind"]
    kept = []
    for finding in findings:
        fact, above = facts[finding.fact], vocabulary().ancestors(finding.fact)
        value = finding.bounds[0] if finding.bounds else finding.value
        # A guess at the branch is the best there is; a guess at a detail would narrow the rule.
        guessed = finding.provisional and len(above) != 1 and fact.id != "kind"
        if guessed and fact.id == "trapped" and isinstance(value, int) and value > 1:
            guessed, value = False, 2  # "mehrere": only the exact number is a guess
        if guessed or not fact.asked or value in (0, "no", UNKNOWN) or (fact.id, value) in _SAYS_NOTHING:
            continue
        if (not above or above[-1] == ("kind", kind)) and not _goes_without_saying(finding, value, stated):
            kept.append(Finding(fact.id, value))
    values = dict(situation_from(kept).values)
    for fact_id in list(values):
        if not all(
            clause.accepts(values[clause.fact]) if clause.fact in values else _is_open(clause.fact, values)
            for clause in facts[fact_id].ask_when
        ):
            del values[fact_id]
    return {fact: value for fact, value in values.items() if value != 0}


def _goes_without_saying(finding: Finding, value: Value, stated: Mapping[str, Value]) -> bool:
    """The reader adds what follows from other facts. In a rule, each would be one more needless question."""
    match finding.fact:
        case "blaze":
            return finding.provisional
        case "indoors":
            return stated["kind"] != "hazard"
        case "substance":
            return stated.get("hazard") == value
        case "building":
            return value == "dwelling" and "room" in stated
        case "injured":
            return value == 1 and stated["kind"] not in ("fire", "crash")
        case "trapped" | "persons" | "vehicles":
            return value == 1 and (stated["kind"] == "rescue" or finding.fact == "vehicles")
    return False


def _is_open(fact: str, values: Mapping[str, Value]) -> bool:
    """Whether the wizard can still come to a question that leads to another one."""
    above = vocabulary().ancestors(fact)
    return bool(above) and all(values.get(parent) == value for parent, value in above)
