"""The state of one call. It is immutable and each step returns a new one, so a call replays exactly."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from core.chain.model import Chain
from core.chain.record import chain_from_record
from core.decision.wizard import answer_finding
from core.situation.clauses import Value

MAX_REPORT = 2000
DISMISSED = "dismissed"


@dataclass(frozen=True)
class Answer:
    question: str
    answer: str  # an option's id, or DISMISSED for a chip that was taken away
    read: Value | None = None  # what the report said on this fact at the time


@dataclass(frozen=True)
class Call:
    report: str = ""
    cut: bool = False  # the report was longer than MAX_REPORT
    answers: tuple[Answer, ...] = ()
    chosen: str | None = None  # the dispatcher's own keyword, which always wins
    added: tuple[str, ...] = ()
    switches: Mapping[str, bool] = field(default_factory=dict)  # conditions set by hand
    raised: int = 0
    alarmed: Chain | None = None  # what has gone out; later changes are shown against it
    site: tuple[tuple[str, Value], ...] = ()  # the facts that the kind of the object at the place stands for
    dictated: bool = False  # some of the report
    doubted: tuple[
        tuple[str, str], ...
    ] = ()  # dictated words that may be misheard, and what else each may be

    def typed(self, report: str) -> "Call":
        """A doubt ends when its word is edited."""
        kept = report[:MAX_REPORT]
        doubted = self.doubted and tuple(doubt for doubt in self.doubted if _places_of(doubt[0], kept))
        dictated = self.dictated and bool(kept)
        return replace(self, report=kept, cut=len(report) > MAX_REPORT, dictated=dictated, doubted=doubted)

    def after_dictation(self, doubted: Iterable[tuple[str, str]]) -> "Call":
        """The report has the words already."""
        standing = (doubt for doubt in (*self.doubted, *doubted) if _places_of(doubt[0], self.report))
        return replace(self, dictated=True, doubted=tuple(dict.fromkeys(standing)))

    def confirmed(self) -> "Call":
        return replace(self, doubted=())

    @property
    def doubted_spans(self) -> list[tuple[int, int]]:
        return [span for word, _ in self.doubted for span in _places_of(word, self.report)]

    def answered(self, question: str, answer: str, read: Value | None = None) -> "Call":
        """Gives or changes an answer. `read` is `Assessment.read.get(question)`."""
        if answer != DISMISSED:
            answer_finding(question, answer)
        new = Answer(question, answer, read)
        if any(old.question == question for old in self.answers):
            return replace(
                self, answers=tuple(new if old.question == question else old for old in self.answers)
            )
        return replace(self, answers=(*self.answers, new))

    def withdrawn(self, question: str) -> "Call":
        return replace(self, answers=tuple(old for old in self.answers if old.question != question))

    def choosing(self, keyword: str | None) -> "Call":
        """None goes back to the proposal."""
        return replace(self, chosen=keyword, raised=0)

    def raising(self, keyword: str, steps: int) -> "Call":
        """Raises `keyword` by `steps` in all, and keeps it even if the proposal changes."""
        return replace(self, chosen=keyword, raised=steps)

    def adding(self, entry_or_unit: str) -> "Call":
        return replace(self, added=(*self.added, entry_or_unit))

    def removing(self, position: int) -> "Call":
        return replace(self, added=self.added[:position] + self.added[position + 1 :])

    def switching(self, condition: str, active: bool) -> "Call":
        return replace(self, switches={**self.switches, condition: active})

    def with_alarmed(self, chain: Chain | None) -> "Call":
        return replace(self, alarmed=chain)

    def at_site(self, facts: Mapping[str, Value]) -> "Call":
        return replace(self, site=tuple(facts.items()))

    def for_other_catalog(self) -> "Call":
        """Keeps the Situation, and drops what only the old catalog understands."""
        return replace(self, chosen=None, added=(), switches={}, raised=0, alarmed=None)


def _places_of(word: str, report: str) -> list[tuple[int, int]]:
    return [found.span() for found in re.finditer(rf"(?<!\w){re.escape(word)}(?!\w)", report) if word]


def call_record(call: Call) -> dict[str, Any]:
    return asdict(call)


def call_from_record(record: Mapping[str, Any]) -> Call:
    nested = {
        "answers": tuple(Answer(**answer) for answer in record["answers"]),
        "site": tuple((fact, value) for fact, value in record.get("site", ())),
        "doubted": tuple((word, other) for word, other in record.get("doubted", ())),
        "added": tuple(record["added"]),
        "alarmed": record["alarmed"] and chain_from_record(record["alarmed"]),
    }
    return Call(**{**record, **nested})
