"""Vehicles and types from typed text: the cells of a file, or the fields of a form."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from core.catalog.names import name_key
from core.errors import UserError, not_found
from core.fleet.crew_times import crew_times_text, read_crew_times, with_day_crew
from core.fleet.model import FIGURES, SIGNALS, STATUS_NAMES, Fleet, Vehicle, Zone
from core.fleet.names import checked_list, checked_name
from core.fleet.types import Types, VehicleType, standards
from core.text import german_number

_LIMITS = {"crew": 99, "water_l": 50_000, "foam_l": 50_000, "breathing_teams": 49}
# No figure has a fraction, so "1.600" and "1,600" can only be thousands.
_NUMBER = re.compile(
    r"([0-9]{1,3}(?:[.,'’\s][0-9]{3})+|[0-9]{1,9})(?:[.,]0{1,2})?\.?\s*(?:l|ltr\.?|liter)?", re.I
)
_STRENGTH = re.compile(r"([0-9]{1,2}(?:\s*[/:]\s*[0-9]{1,2}){1,3})(?:\s*(?://|=)\s*([0-9]{1,2}))?")
_STATUS = re.compile(r"(?:status|fms|s)?\s*0?([0-9])(?:[.,]0+)?(?:\s*[-–:=(]?\s*[^\W\d][^0-9]*)?", re.I)


def whole_number(what: str, typed: str, limit: int) -> int:
    if not typed.strip():
        raise UserError(f"{what} fehlt.")
    found = _NUMBER.fullmatch(typed.strip())
    value = int(re.sub(r"\D", "", found[1])) if found else -1
    if not 0 <= value <= limit:
        raise UserError(f"{what} „{typed[:40]}“ ist keine ganze Zahl von 0 bis {german_number(limit)}.")
    return value


def vehicle_from(cells: Mapping[str, str], types: Types, old: Vehicle | None = None) -> Vehicle:
    """What `cells` does not name stays as in `old`."""
    call_sign, kind = (
        checked_name("Der Funkrufname", cells["call_sign"]),
        checked_name("Der Typ", cells["type"]),
    )
    known = types.exact(kind)
    vehicle = replace(
        old or Vehicle("", "", ""),
        call_sign=call_sign,
        type=known.name if known else kind,
        station=checked_name("Die Wache", cells["station"]),
    )
    changes: dict[str, Any] = {
        figure: _figure(figure, cells[figure]) for figure in FIGURES if figure in cells
    }
    for key, what in (("aliases", "Der Kurzname"), ("equipment", "Die Ausstattung")):
        if key in cells:
            changes[key] = checked_list(what, cells[key])
    if "crew_times" in cells:
        changes["crew_times"] = read_crew_times(cells["crew_times"])
    if cells.get("day_crew") or ("day_crew" in cells and "crew_times" not in cells):
        day_crew = _figure("crew", cells["day_crew"])
        changes["crew_times"] = with_day_crew(changes.get("crew_times", vehicle.crew_times), day_crew)
    if cells.get("status"):
        status = _status(cells["status"])
        changes["signal" if status in SIGNALS else "status"] = status
    return replace(vehicle, **changes)


def type_from(cells: Mapping[str, str]) -> VehicleType:
    lists = {"stands_for": "„Steht für“", "equipment": "Die Ausstattung", "aliases": "Die Schreibweise"}
    fields: dict[str, Any] = {key: checked_list(what, cells[key]) for key, what in lists.items()}
    fields |= {figure: _figure(figure, cells[figure]) or 0 for figure in FIGURES}
    return VehicleType(checked_name("Der Typ", cells["name"]), **fields)


def zone_from(cells: Mapping[str, str], fleet: Fleet) -> Zone:
    """A mistyped station would be asked in vain, so each must exist."""
    known = {name_key(station.name): station.name for station in fleet.stations}
    typed = [line.strip() for line in cells["stations"].splitlines() if line.strip()]
    for name in typed:
        if name_key(name) not in known:
            raise not_found("Die Wache", name, known.values())
    return Zone(checked_name("Der Bereich", cells["name"]), tuple(known[name_key(name)] for name in typed))


def cells_of(record: Vehicle | VehicleType) -> dict[str, str]:
    """The text that `vehicle_from` or `type_from` reads back."""
    values = vars(record)
    if isinstance(record, Vehicle):
        values = values | {"crew_times": crew_times_text(record.crew_times), "day_crew": ""}
    return {
        key: ", ".join(value) if isinstance(value, tuple) else "" if value is None else str(value)
        for key, value in values.items()
    }


def _figure(figure: str, typed: str) -> int | None:
    if not typed.strip(" -–"):
        return None
    if figure == "crew" and (strength := _STRENGTH.fullmatch(typed.strip())):
        # A Stärke lists the ranks, and may end with their sum: 1/8, 1/8/9, 0/1/8/9.
        parts = [int(part) for part in re.findall("[0-9]+", strength[1])]
        ends_with_sum = len(parts) > 2 and parts[-1] == sum(parts[:-1]) and parts != [1, 1, 2]
        typed = strength[2] or str(parts[-1] if ends_with_sum else sum(parts))
    return whole_number(FIGURES[figure], typed, _LIMITS[figure])


def _status(typed: str) -> int:
    if found := _STATUS.fullmatch(typed.strip()[:100]):
        return int(found[1])
    for name, status in (
        *((name, key) for key, name in STATUS_NAMES.items()),
        *standards().status_words.items(),
    ):
        if name_key(name) == name_key(typed):
            return status
    raise UserError(f"Der Status „{typed[:40]}“ ist keine Ziffer von 0 bis 9.")
