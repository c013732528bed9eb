"""Times are stored in UTC and shown in the computer's time zone."""

from datetime import UTC, datetime, timedelta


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
