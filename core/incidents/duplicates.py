"""Which open incidents may be the same event. It is a hint: a dispatcher decides."""

from collections.abc import Iterable
from datetime import timedelta
from functools import lru_cache

from core.call.state import Answer, Call
from core.call.understanding import understand
from core.catalog.names import name_key
from core.incidents.callers import same_number
from core.incidents.model import Incident
from core.incidents.nearness import Nearness, nearness, place_of
from core.incidents.whereabouts import Whereabouts
from core.places.geometry import metres
from core.situation.clauses import UNKNOWN

_SAME_TIME = timedelta(minutes=15)
_SAME_METRES, _NEAR_METRES, _FAR_METRES = 5, 150, 1000
# What two callers can make of one event.
_RELATED = {
    frozenset(pair.split("+"))
    for pair in (
        *("fire+hazard", "fire+crash", "fire+rescue", "hazard+crash", "hazard+damage", "hazard+rescue"),
        *("crash+damage", "crash+medical", "crash+rescue", "crash+animal", "crash+police"),
        *("rescue+medical", "rescue+damage", "rescue+police", "police+medical", "service+medical"),
    )
}
# Nobody reports these from next door: the neighbour's is another one.
_PATIENT, _CELLAR = ("medical", ""), ("damage", "water")

Event = tuple[str, str]  # the kind, and for damage which


def likely_duplicates(incident: Incident, others: Iterable[Incident]) -> list[tuple[Incident, str]]:
    """Each with the reason."""
    running = (other for other in others if other.id != incident.id and other.closed_at is None)
    return [(other, reason) for other in running if (reason := _resemblance(incident, other))]


def _resemblance(one: Incident, other: Incident) -> str:
    if same_number(one.phone, other.phone):
        return "gleiche Rufnummer"
    near = _nearness(one, other)
    if near is None:
        close = abs(one.opened_at - other.opened_at) <= _SAME_TIME
        return "gleiches Stichwort, fast zur selben Zeit" if close and one.chain.id == other.chain.id else ""
    if near == "apart":
        return ""
    events, other_events = _events(one), _events(other)
    fitting = not (events and other_events) or any(_fit(a, b) for a in events for b in other_events)
    if near == "same":
        return "gleicher Einsatzort" + ", aber ein anderes Ereignis" * (not fitting)
    numbered = _numbered(one) and _numbered(other)
    indoors = {_CELLAR} in (events, other_events) or events == other_events == {_PATIENT}
    return "ähnlicher Einsatzort" if fitting and not (numbered and indoors) else ""


def _nearness(one: Incident, other: Incident) -> Nearness | None:
    """None if a location is not known. Until it is, a road in the report stands for it."""
    if by_position := _by_position(one.place, other.place):
        return by_position
    zones = f"{one.zone} {other.zone}"
    first, second = (place_of(each.location or each.report, zones) for each in (one, other))
    marked = bool(first.roads and second.roads) and None not in (first.km, second.km)
    if marked:  # A road's kilometres run through all zones.
        return nearness(first, second)
    spelled_alike = bool(one.location) and name_key(one.location) == name_key(other.location)
    if one.zone and other.zone and one.zone != other.zone:
        # The same street name in two villages is two places.
        return "same" if spelled_alike else "apart"
    if not (one.location and other.location):
        return None
    near = nearness(first, second)
    return "near" if near == "apart" and spelled_alike else near


def _by_position(one: Whereabouts, other: Whereabouts) -> Nearness | None:
    """What no spelling shows: the house round the corner, an object by its name, a phone's position."""
    if one.match and other.match and one.object and one.object == other.object:
        return "same"
    if not (one.spot and other.spot and one.match and other.match):
        return None
    if (apart := metres(one.spot, other.spot)) > _NEAR_METRES:
        return "apart" if apart > _FAR_METRES else None
    return "same" if apart <= _SAME_METRES or one.match.text == other.match.text else "near"


def _numbered(incident: Incident) -> bool:
    match = incident.place.match
    return bool(match.number) if match else place_of(incident.location).house is not None


def _fit(one: Event, other: Event) -> bool:
    if one[0] != other[0]:
        return frozenset((one[0], other[0])) in _RELATED
    return (one[1] == "water") == (other[1] == "water") or not (one[1] and other[1])


def _events(incident: Incident) -> frozenset[Event]:
    """From the report, else from the keyword. Empty if neither tells."""
    services = {item.unit.service for item in incident.chain.items if item.status == "alarm"}
    if services == {"ambulance"}:
        return frozenset({_PATIENT})
    return _read(incident.call.report, incident.call.answers) or _read(incident.chain.title, ())


@lru_cache(maxsize=2048)
def _read(report: str, answers: tuple[Answer, ...]) -> frozenset[Event]:
    situation = understand(Call(report, answers=answers)).situation
    found = situation.findings.get("kind")
    if found is None or found.value == UNKNOWN:
        return frozenset()
    damage = str(situation.values.get("damage", "")).replace(str(UNKNOWN), "")
    return frozenset((str(kind), damage * (kind == "damage")) for kind in (found.value, *found.also))
