"""Times are stored in UTC and shown in the computer's time zone."""

import re
from datetime import UTC, datetime, timedelta

from core.errors import UserError

_TIME_AT_THE_END = re.compile(
    r"(.*[\ss][0-9j])\s+(([0-9]{1,2})[:.]([0-9]{2})|([0-9]{2})([0-9]{2}))(?:\s*uhr)?", re.IGNORECASE
)
_FURTHEST_BACK = 12  # hours; beyond that, a slip of the finger is likelier


def stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="seconds")


def moment(stored: str | None) -> datetime | None:
    return datetime.fromisoformat(stored) if stored else None


def clock(at: datetime | None, pattern: str = "%H:%M") -> str:
    """In the hour that a clock change repeats, it says which of the two is meant."""
    if at is None:
        return ""
    local = at.astimezone()
    wall = local.replace(tzinfo=None)
    first, second = wall.replace(fold=0).timestamp(), wall.replace(fold=1).timestamp()
    if first == second:
        return f"{local:{pattern}}"
    return f"{local:{pattern}} {'Sommerzeit' if local.timestamp() == first else 'Winterzeit'}"


def date_and_time(at: datetime | None) -> str:
    return clock(at, "%d.%m.%Y %H:%M:%S")


def elapsed(since: datetime, now: datetime) -> str:
    minutes = max(now.astimezone(UTC) - since, timedelta()) // timedelta(minutes=1)
    return f"{minutes} min" if minutes < 60 else f"{minutes // 60}:{minutes % 60:02} h"


def split_time(line: str, now: datetime) -> tuple[str, datetime | None]:
    """Takes the time off "2/11 3 15:48". It is the last at which the clock showed that, be it yesterday."""
    found = _TIME_AT_THE_END.fullmatch(line.strip())
    if not found:
        return line, None
    hour, minute = int(found[3] or found[5]), int(found[4] or found[6])
    if hour > 23 or minute > 59:
        raise UserError(f"Die Uhrzeit „{found[2]}“ gibt es nicht.")
    today = now.astimezone().replace(hour=hour, minute=minute, second=0, microsecond=0, tzinfo=None)
    walls = ((today - timedelta(days=back)).replace(fold=fold) for back in (0, 1) for fold in (0, 1))
    at = max(time for wall in walls if (time := datetime.fromtimestamp(wall.timestamp(), UTC)) <= now)
    if now - at > timedelta(hours=_FURTHEST_BACK):
        raise UserError(f"„{found[2]}“ liegt in der Zukunft oder mehr als {_FURTHEST_BACK} Stunden zurück.")
    return found[1], at
