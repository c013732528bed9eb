"""A seat's table rows, made anew only for the incidents that have changed."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from core.fleet.proposal import Missing
from core.incidents.listing import CHANGED, NEW, Row
from core.incidents.model import Incident
from core.incidents.overdue import Mark
from core.incidents.subject import Subject, grounds, subject_of
from core.reading.own_words import OwnWord


class Roster:
    def __init__(self) -> None:
        self.rows: dict[int, Row] = {}  # by ref
        self.unread: set[int] = set()  # Their rows show the keyword's title until `read` has had them.
        self._inputs: dict[int, tuple[object, ...]] = {}
        self._begun = False

    def update(
        self,
        incidents: Sequence[Incident],
        shortfalls: Mapping[int, Sequence[Missing]],
        overdue: Sequence[Mark],
        viewers: Mapping[int, tuple[str, ...]],
        unsaved: Collection[int | None],
        foreign: bool,
    ) -> None:
        """With `foreign`, what has changed was not this seat's doing, and is marked."""
        marks: defaultdict[int, tuple[Mark, ...]] = defaultdict(tuple)
        for mark in overdue:
            marks[mark.ref] += (mark,)
        rows: dict[int, Row] = {}
        inputs: dict[int, tuple[object, ...]] = {}
        for one in incidents:
            ref, old = one.ref, self.rows.get(one.ref)
            inputs[ref] = (shortfalls.get(one.id), marks.get(ref), viewers.get(ref), ref in unsaved)
            if old and old.incident is one and inputs[ref] == self._inputs[ref]:
                rows[ref] = old
                continue
            if old is None or grounds(old.incident) != grounds(one):
                self.unread.add(ref)
            rows[ref] = Row(
                one,
                old.subject if old else Subject(one.chain.title),
                ", ".join(map(str, shortfalls.get(one.id, ()))),
                marks[ref],
                viewers.get(ref, ()),
                ref in unsaved,
                (old.news if old else "") or (_news(old, one) if foreign and self._begun else ""),
            )
        self.rows, self._inputs, self._begun = rows, inputs, True
        self.unread.intersection_update(rows)

    def read(self, ref: int, own_words: tuple[OwnWord, ...] = ()) -> None:
        self.unread.discard(ref)
        row = self.rows[ref]
        if (subject := subject_of(row.incident, own_words)) != row.subject:
            self.rows[ref] = replace(row, subject=subject)

    def seen(self, *refs: int) -> None:
        for ref in refs:
            if (row := self.rows.get(ref)) and row.news:
                self.rows[ref] = replace(row, news="")


def _news(old: Row | None, one: Incident) -> str:
    if old is None:
        return "" if one.closed_at else NEW
    return CHANGED if _gist(old.incident) != _gist(one) else ""


def _gist(one: Incident) -> tuple[object, ...]:
    """Without the number, which an own incident gets from the store a moment later."""
    units = [unit.vehicle for unit in one.active]
    told = one.heading, one.urgency, one.location, one.zone, one.report
    return *told, one.stage, one.post, units, len(one.planned), len(one.conflicts)
