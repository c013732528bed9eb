"""The rows of the incident table: what they say, which are shown, and in what order."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from operator import attrgetter
from typing import Any

from core.catalog.names import name_key
from core.fleet.model import number_text
from core.fleet.names import sort_key
from core.incidents.model import URGENCIES, Incident, queue_order
from core.incidents.overdue import RULES, Mark
from core.incidents.subject import Subject
from core.incidents.words import german

NO_ZONE = "?"  # no zone can have this name
NEW, CHANGED = "neu", "geändert"


@dataclass(frozen=True, eq=False)
class Row:
    """Compared by identity: an unchanged incident keeps its row, with all that was worked out for it."""

    incident: Incident
    subject: Subject
    short: str = ""  # what its chain still asks for
    overdue: tuple[Mark, ...] = ()
    viewers: tuple[str, ...] = ()
    unsaved: bool = False
    news: str = ""  # NEW or CHANGED, until this seat has looked at it

    @cached_property
    def tier(self) -> int:
        """No order crosses these: lives in danger, the other open incidents, the closed ones."""
        one = self.incident
        if one.closed_at:
            return 1 if one.conflicts else 2
        return 0 if one.urgency == 1 else 1

    @cached_property
    def rank(self) -> tuple[object, ...]:
        one = self.incident
        closed = -one.closed_at.timestamp() if one.closed_at and not one.conflicts else 0
        return closed, *queue_order(one, bool(self.short or one.conflicts))

    @cached_property
    def needy(self) -> bool:
        return self.incident.waiting or bool(self.short)

    @cached_property
    def alerts(self) -> tuple[str, ...]:
        one = self.incident
        alerts = (
            "NICHT GESPEICHERT" * self.unsaved,
            "KONFLIKT" * bool(one.conflicts),
            *(mark.text for mark in self.overdue),
            "Ort unsicher" * bool(one.place.doubt and not one.closed_at),
            self.short and f"Offen: {self.short}",
            f"Warnung: {one.unchecked_gaps[0]}" if not one.closed_at and one.unchecked_gaps else "",
            *(() if one.closed_at else one.open_tasks),
        )
        return tuple(filter(None, alerts))

    @cached_property
    def state(self) -> str:
        """The first alert in a word, or else the stage."""
        if not self.alerts:
            return "vorgemerkt" if self.incident.waiting and self.incident.planned else self.incident.stage
        if self.unsaved or self.incident.conflicts:
            return self.alerts[0]
        if self.overdue:
            return RULES[self.overdue[0].rule].short
        if self.incident.place.doubt:
            return self.alerts[0]
        return "unvollständig" if self.short else "Warnung"

    @cached_property
    def place(self) -> str:
        return " ".join((self.incident.location or self.incident.zone or "Einsatzort fehlt").split())

    @cached_property
    def place_forms(self) -> tuple[str, ...]:
        """Ever shorter. The street and its number are the last to give way."""
        short = self.place
        for pattern, brief in german().abbreviations.items():
            short = re.sub(pattern, brief, short, flags=re.IGNORECASE)
        way, _, town = short.partition(", ")
        return short, *(f"{way}, {town[:size].rstrip()}." for size in (8, 5) if len(town) > size + 1), way

    @cached_property
    def units(self) -> tuple[str, ...]:
        return tuple(unit.call_sign for unit in self.incident.active)

    @cached_property
    def searched(self) -> str:
        one = self.incident
        texts = (number_text(one.id), self.subject.word, one.heading, one.location, one.zone, one.report)
        more = (one.place.summary, *self.units, URGENCIES[one.urgency], one.stage)
        # Past the cache, which is for names and would keep callers' details.
        return f" {name_key.__wrapped__(' '.join((*texts, one.caller, one.phone, one.post, *more)))} "


STATES: dict[str, Callable[[Row], object]] = {
    "Kräfte fehlen": lambda row: row.needy,
    "wartet": lambda row: row.incident.waiting,
    "vorgemerkt": lambda row: row.incident.planned,
    "übergeben": lambda row: row.incident.post,
    "alarmiert": lambda row: row.incident.stage == "alarmiert",
    "vor Ort": lambda row: row.incident.stage == "vor Ort",
    "alle frei": lambda row: row.incident.stage == "alle frei",
    "überfällig": lambda row: row.overdue,
    "Lebensgefahr": lambda row: row.tier == 0,
    "neu, geändert": lambda row: row.news,
}
ORDERS: dict[str, Callable[[Row], Any]] = {
    "rank": attrgetter("rank"),
    "number": lambda row: (not row.incident.saved, row.incident.id),
    "subject": lambda row: sort_key(row.subject.word),
    "place": lambda row: sort_key(row.place),
    "state": lambda row: (not row.alerts, not row.needy, row.state),
    "age": lambda row: row.incident.opened_at,
    "viewers": lambda row: (not row.viewers, row.viewers),
    "keyword": lambda row: sort_key(row.incident.chain.code),
    "zone": lambda row: sort_key(row.incident.zone),
    "units": lambda row: (not row.units, [sort_key(name) for name in row.units]),
}


@dataclass(frozen=True)
class Choice:
    """A seat's order and filters. An empty filter lets everything pass."""

    order: str = "rank"
    descending: bool = False
    zone: str = ""
    kind: str = ""  # a kind of event, or a subject's first word
    state: str = ""
    unit: str = ""
    search: str = ""

    @property
    def filters(self) -> bool:
        return bool(self.zone or self.kind or self.state or self.unit or self._words)

    def passes(self, row: Row) -> bool:
        return (
            (not self.zone or self.zone == (row.incident.zone or NO_ZONE))
            and (not self.kind or self.kind in (row.subject.kind, row.subject.family))
            and (not self.state or bool(STATES[self.state](row)))
            and (not self.unit or self.unit in row.units)
            and all(word in row.searched for word in self._words)
        )

    @cached_property
    def _words(self) -> list[str]:
        """A number must be whole, and those in a row stay together: "1/46" is not in "Weg 1, 2/46"."""
        found: list[str] = []
        for word in name_key.__wrapped__(self.search).split():
            if word.isdigit() and found and found[-1].endswith(" "):
                found[-1] += f"{word} "
            else:
                found.append(f" {word} " if word.isdigit() else word)
        return found


def searcher(incidents: Iterable[Incident]) -> Callable[[str], list[Incident]]:
    """The table's search, for a dialog's list. A number alone puts the incident of that number first."""
    rows = [Row(one, Subject("")) for one in incidents]

    def search(typed: str) -> list[Incident]:
        found = [row.incident for row in filter(Choice(search=typed).passes, rows)]
        return sorted(found, key=lambda one: number_text(one.id) != typed.strip().upper())

    return search


def choice_record(choice: Choice) -> dict[str, Any]:
    """Without the search, which may name a caller."""
    return {name: value for name, value in asdict(choice).items() if name != "search"}


def choice_from(record: dict[str, Any]) -> Choice:
    known = {f.name: record[f.name] for f in fields(Choice) if type(record.get(f.name)) is type(f.default)}
    choice = Choice(**known)
    return choice if choice.order in ORDERS and choice.state in ("", *STATES) else Choice()


def arranged(rows: Iterable[Row], choice: Choice, selected: int | None, held_at: int | None) -> list[Row]:
    """The `selected` ref passes every filter. It stays at `held_at` as far as its tier allows."""
    shown = list(rows)
    if choice.filters:
        shown = [row for row in shown if row.incident.ref == selected or choice.passes(row)]
    if choice.order != "rank":
        shown.sort(key=ORDERS["rank"])
    shown.sort(key=ORDERS[choice.order], reverse=choice.descending)
    shown.sort(key=attrgetter("tier"))
    if held_at is not None and (place := place_of(shown, selected)) is not None:
        held = shown.pop(place)
        lives = bisect_left(shown, 1, key=attrgetter("tier"))
        # One that is closed while it is being read stays too, even among the lives in danger.
        least, most = {0: (0, lives), 1: (lives, len(shown)), 2: (0, len(shown))}[held.tier]
        shown.insert(min(max(held_at, least), most), held)
    return shown


def place_of(rows: Sequence[Row], ref: int | None) -> int | None:
    return next((place for place, row in enumerate(rows) if row.incident.ref == ref), None)
