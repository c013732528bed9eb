"""An incident's place in words: for the screen, the Depesche and the radio."""

from collections.abc import Iterator
from dataclasses import replace

from core.catalog.names import name_key
from core.chain.text import plan_line
from core.fleet.model import Fleet
from core.incidents.callers import without_numbers
from core.incidents.model import Incident
from core.incidents.zones import has_order, zones_mentioned
from core.places.model import CREDIT, Match
from core.places.spelling import name_words

_SHOWN_DRIVES = 3


def doubt_text(incident: Incident) -> str:
    return f"ORT UNSICHER: {incident.place.doubt}" * bool(incident.place.doubt)


def suggestion_text(incident: Incident) -> str:
    place, chain = incident.place, incident.chain
    if not place.suggests or place.suggests in (chain.id, chain.raised_from):
        return ""
    return f"Wegen des Objekts passt zur Meldung {place.suggests}. Es gilt noch {chain.code}."


def object_lines(incident: Incident) -> list[str]:
    site = incident.place.object
    if site is None:
        return []
    return [f"Objekt: {incident.place.object_text}" + ", laut Karte" * site.proposed, *site.notes]


def is_estimated(fleet: Fleet, incident: Incident) -> bool:
    return bool(incident.place.drives) and not has_order(fleet, incident.zone)


def grounds(fleet: Fleet, incident: Incident) -> Iterator[str]:
    """What the proposal rests on, beyond what the fields show."""
    place = incident.place
    if place.match and not _spells_out(incident.location, place.match):
        yield f"Gefunden: {place.match.text}"
    yield from map(plan_line, incident.chain.plans)
    if is_estimated(fleet, incident):
        nearest = ", ".join(" ".join(drive) for drive in place.drives[:_SHOWN_DRIVES])
        goal = "" if place.position else " zur Mitte des Bereichs"
        yield f"Reihenfolge nach geschätzter Fahrzeit{goal}: {nearest}"
    if not incident.demo and ((place.match and place.match.from_map) or is_estimated(fleet, incident)):
        yield CREDIT


def order_cautions(fleet: Fleet, incident: Incident) -> Iterator[str]:
    """Why the proposal may not take the nearest stations."""
    place, zone = incident.place, incident.zone
    if place.match and place.zone and zone and name_key(place.zone) != name_key(zone):
        yield f"Der Einsatzort liegt im Bereich {place.zone}, gewählt ist {zone}."
    if is_estimated(fleet, incident):
        yield from filter(None, [place.unplaced])
    elif fleet.vehicles and not has_order(fleet, zone):
        cause = f"Der Bereich {zone} hat keine Bereichsfolge" if zone else "Kein Bereich gewählt"
        named = [] if zone else zones_mentioned(fleet, incident.location, incident.report)
        yield f"{cause}: Der Vorschlag nimmt nicht die nächsten Wachen." + (
            f" Genannt ist {' und '.join(named[:3])}." if named else ""
        )


def written_place(incident: Incident) -> str:
    """A crew cannot drive to "BMA 4711"."""
    match, typed = incident.place.match, incident.location
    if match and not incident.place.doubt and not _says(typed, f"{match.street} {match.number}"):
        return match.text if _says(match.text, typed) else f"{match.text}, gemeldet als {typed}"
    return typed


def spoken_place(incident: Incident) -> str:
    """Without an object's notes, which may say where its key is."""
    match, site = incident.place.match, incident.place.object
    # What is typed may be garbled, or only an alarm system's number; it may also say more, like "Hinterhaus".
    typed = without_numbers(incident.location, incident.phone)
    parts = [typed]
    if match and not _says(typed, f"{match.street} {match.number}"):
        parts = [match.text, "" if _says(match.text, typed) else f"gemeldet als {typed}"]
    towns = (match.place, match.part) if match and match.locality else (incident.zone,)
    for name in (*towns, site.name if site else ""):
        parts += [name] * (not _says(" ".join(parts), name))
    text = ", ".join(filter(None, parts))
    if not typed:
        return f"{text}, genauer Einsatzort folgt".lstrip(", ")
    return f"Einsatzort {text}" + ", noch unsicher" * bool(incident.place.doubt)


def _spells_out(location: str, match: Match) -> bool:
    way = replace(match, place="", part="").text
    return _says(location, way) and any(
        _says(location, name) for name in (match.place, match.part or match.place)
    )


def _says(text: str, part: str) -> bool:
    return {*name_words(part)} <= {*name_words(text)}
