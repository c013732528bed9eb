"""Finds vehicles by what is said on the radio."""

import re
from collections.abc import Sequence

from core.catalog.names import name_key
from core.errors import UserError, not_found
from core.fleet.model import Fleet, Vehicle
from core.fleet.names import MAX_NAME, ending_of, role_key
from core.fleet.types import standards

_STATUS_LINE = re.compile(r"(.+?)\s+(?:s(?:t(?:atus)?)?\.?\s*)?([0-9j])", re.IGNORECASE)
_SHOWN = 6


def matching(fleet: Fleet, typed: str) -> list[Vehicle]:
    """The best kind of match there is: a whole name or alias, else its end, else words of it."""
    key = name_key(typed[:MAX_NAME])
    if not key:
        return []
    numbers = " ".join(word for word in key.split() if word.isdigit())
    letters = [word for word in key.split() if not word.isdigit()]
    tiers: tuple[list[Vehicle], ...] = ([], [], [], [])
    for vehicle in fleet.vehicles:
        own = name_key(vehicle.call_sign)
        if key == own:
            tiers[0].append(vehicle)
        elif key in map(name_key, vehicle.aliases):
            tiers[1].append(vehicle)
        elif own.endswith(f" {key}"):
            tiers[2].append(vehicle)
        elif not numbers or f" {numbers} " in f" {own} ":
            known = f" {own} {name_key(vehicle.type)} {name_key(vehicle.station)}"
            if all(f" {word}" in known for word in letters):
                tiers[3].append(vehicle)
    return next(filter(None, tiers), [])


def by_call_sign(fleet: Fleet, written: str) -> list[Vehicle]:
    """Whom a chain means. Nobody checks it as it is typed, so all numbers have to agree."""
    if (True, written) not in fleet.named:
        key = name_key(written)
        near = Fleet(tuple(fleet.by_ending.get(ending_of(written), ())))
        found = [
            one
            for one in matching(near, written)
            if f" {name_key(one.call_sign)}".endswith(f" {key}")
            or key in map(name_key, one.aliases)
            or (_numbers(key) and _numbers(key) == _numbers(name_key(one.call_sign)))
        ] or [one for one in near.vehicles if _is_longer_form(key, name_key(one.call_sign))]
        fleet.named[True, written] = tuple(one.id for one in found)
    return [fleet.by_id[one] for one in fleet.named[True, written]]


def by_station(fleet: Fleet, written: str) -> list[Vehicle]:
    """The vehicles of the one station that is meant: "Abt. Oberdorf" is "FF Oberdorf"."""
    if (False, written) not in fleet.named:
        stations = {one.station for one in fleet.vehicles}
        meant = [name for name in stations if name_key(name) == name_key(written)]
        meant = meant or [name for name in stations if _place(name) == _place(written)]
        fleet.named[False, written] = tuple(one.id for one in fleet.vehicles if [one.station] == meant)
    return [fleet.by_id[one] for one in fleet.named[False, written]]


def _numbers(key: str) -> list[str]:
    return [word for word in key.split() if word.isdigit()]


def _is_longer_form(written: str, own: str) -> bool:
    """The fleet may list "1/46" for "Florian Muster 1/46", but not for "2/1/46"."""
    return written.endswith(f" {own}") and _numbers(written) == _numbers(own)


def bare_station(station: str) -> str:
    """ "Oberdorf" for "Abt. Oberdorf"."""
    return " ".join(w for w in station.split() if role_key(w) not in standards().station_words) or station


def _place(station: str) -> str:
    return bare_station(name_key(station))


def matching_line(fleet: Fleet, line: str) -> Sequence[Vehicle]:
    """Whom a status line means while it is being typed; everyone, if it names nobody."""
    name = line.rpartition(" ")[0]
    timed = _STATUS_LINE.fullmatch(name.strip())
    found = matching(fleet, line) or matching(fleet, name)
    return found or (matching(fleet, timed[1]) if timed else []) or fleet.vehicles


def find_vehicle(fleet: Fleet, typed: str) -> Vehicle:
    found = matching(fleet, typed)
    if not found:
        raise not_found("Das Fahrzeug", typed, (vehicle.call_sign for vehicle in fleet.vehicles))
    if len(found) > 1:
        names = ", ".join(vehicle.call_sign for vehicle in found[:_SHOWN]) + ", …" * (len(found) > _SHOWN)
        raise UserError(f"„{typed}“ passt auf {len(found)} Fahrzeuge: {names}")
    return found[0]


def read_status_line(fleet: Fleet, line: str) -> tuple[Vehicle, int | None]:
    """Reads "1/46 4". The status is None for "1/46 j", which answers a request to speak."""
    found = _STATUS_LINE.fullmatch(line.strip()[: 2 * MAX_NAME])
    if not found:
        raise UserError(
            "Geben Sie Funkrufname und Status ein, getrennt durch ein Leerzeichen: 1/46 4. "
            "Eine Uhrzeit dahinter trägt nach: 1/46 4 15:48"
        )
    return find_vehicle(fleet, found[1]), int(found[2]) if found[2].isdigit() else None
