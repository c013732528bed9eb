"""An incident in memory. Callers' details stay out of every repr, so that no log can hold them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime

from core.call.place import occasion_at
from core.call.state import MAX_REPORT, Call
from core.chain.model import Chain
from core.chain.occasion import Occasion
from core.chain.text import heading
from core.fleet.model import number_text
from core.fleet.needs import Request
from core.incidents.whereabouts import Whereabouts

URGENCIES = {1: "Lebensgefahr", 2: "dringend", 3: "kann warten"}
FIELDS = {
    "location": "Einsatzort",
    "zone": "Bereich",
    "caller": "Anrufer",
    "phone": "Rufnummer",
    "report": "Meldung",
}
FIELD_LIMITS = {"location": 300, "zone": 100, "caller": 200, "phone": 100, "report": MAX_REPORT}
CALLER_FIELDS = ("caller", "phone", "report")
ALARMED_WITHOUT_FLEET = "Alarmierung ohne Fuhrpark"  # ticked like a line of the checklist
TELL_PLACE = "Neuen Einsatzort an die Kräfte durchgeben"
TELL_NEWS = "Nachmeldung an die Kräfte durchgeben"
UNSAVED = 0  # the id of a draft; one below it is provisional


@dataclass(frozen=True)
class Assignment:
    vehicle: int
    call_sign: str
    type: str
    station: str
    reason: str
    alarmed_at: datetime | None
    left_at: datetime | None = None
    arrived_at: datetime | None = None
    released_at: datetime | None = None
    counts: bool = True
    back_dated: tuple[str, ...] = ()  # the names of the times that were given afterwards


@dataclass(frozen=True)
class NextJob:
    vehicle: int
    call_sign: str
    place: int  # in the vehicle's list, from 1


@dataclass(frozen=True)
class Conflict:
    subject: str
    at: datetime
    text: str = field(repr=False)


@dataclass(frozen=True)
class Incident:
    id: int
    opened_at: datetime
    chain: Chain
    call: Call = field(repr=False)
    urgency: int = 2
    zone: str = ""
    location: str = field(default="", repr=False)
    caller: str = field(default="", repr=False)
    phone: str = field(default="", repr=False)
    report: str = field(default="", repr=False)
    closed_at: datetime | None = None
    gaps: tuple[str, ...] = ()  # dangers in the report that the chain does not provide for
    asked_after: tuple[int, ...] = ()  # for each of chain.added, how many units had been alarmed before
    demo: bool = False
    exercise: bool = False  # Its whole store is an exercise's.
    erased: bool = False
    units: tuple[Assignment, ...] = ()
    checked: Mapping[str, datetime] = field(default_factory=dict)
    conflicts: tuple[Conflict, ...] = ()
    ref: int = 0  # what steps and drafts call it by, since it never changes
    tasks: tuple[str, ...] = ()  # checklist lines beyond the chain's
    planned: tuple[NextJob, ...] = ()
    post: str = ""  # the local command post that has it
    merged_into: int | None = None
    main_number: str = ""
    handed_back_at: datetime | None = None
    place: Whereabouts = field(default_factory=Whereabouts, repr=False)
    planned_for: datetime | None = None  # the moment whose plans and crews hold, if it is not the opening

    @property
    def occasion(self) -> Occasion:
        """Its time never moves on, so no chain changes unasked when the day shift ends."""
        return occasion_of(self.zone, self.place, self.planned_for or self.opened_at)

    @property
    def heading(self) -> str:
        return " + ".join((heading(self.chain.code, self.chain.title), *self.chain.added))

    @property
    def saved(self) -> bool:
        return self.id > UNSAVED

    @property
    def name(self) -> str:
        return ("Übungseinsatz" if self.exercise else "Demo-Einsatz" if self.demo else "Einsatz") + (
            f" {number_text(self.id)}" if self.id else " ohne Nummer"
        )

    @property
    def active(self) -> tuple[Assignment, ...]:
        return tuple(unit for unit in self.units if unit.released_at is None)

    @property
    def sent(self) -> list[int]:
        """The vehicles that count toward the chain: on the way, there, or done with their job."""
        return [unit.vehicle for unit in self.units if unit.counts]

    @property
    def unchecked_gaps(self) -> list[str]:
        return [gap for gap in self.gaps if gap_task(gap) not in self.checked]

    @property
    def open_tasks(self) -> list[str]:
        return [task for task in self.tasks if task not in self.checked]

    @property
    def dispatched(self) -> bool:
        """Somebody outside the centre acts on what they were told."""
        return bool(self.active or self.post) or ALARMED_WITHOUT_FLEET in self.checked

    def requests(self, chosen: Collection[int] = ()) -> list[Request]:
        """A vehicle that is alarmed anew, or `chosen` for that, may meet a request after all."""
        vehicles = [unit.vehicle for unit in self.units]
        return [
            Request(name, frozenset(vehicles[:after]) - {*vehicles[after:], *chosen})
            for name, after in zip(self.chain.added, self.asked_after, strict=False)
        ]

    @property
    def waiting(self) -> bool:
        """A life in danger waits until it has units, even if a command post has the incident."""
        handled = self.sent or ALARMED_WITHOUT_FLEET in self.checked or (self.post and self.urgency > 1)
        return self.closed_at is None and not handled

    @property
    def stage(self) -> str:
        if self.closed_at:
            return "abgeschlossen"
        if self.waiting:
            return "wartet"
        if self.post and not self.sent:
            return "übergeben"
        if self.units and not self.active:
            return "alle frei"
        return "vor Ort" if any(unit.arrived_at for unit in self.active) else "alarmiert"


def occasion_of(zone: str, place: Whereabouts, at: datetime) -> Occasion:
    return replace(occasion_at(place.match, at), zone=zone)


def gap_task(gap: str) -> str:
    """Its line in the checklist."""
    return f"Warnung prüfen: {gap}"


def queue_order(incident: Incident, short: bool = False) -> tuple[bool, int, bool, datetime, int]:
    """Those that wait or are `short` of units first, the most urgent of them first, then the oldest."""
    return (
        not (incident.waiting or short),
        incident.urgency,
        not incident.waiting,
        incident.opened_at,
        abs(incident.id),  # A provisional one is far beyond any number.
    )
