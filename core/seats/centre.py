"""The steps that change a setting of the whole centre."""

from core.incidents import overdue
from core.seats.context import Context, kind


@kind("Fristen")
def set_overdue_limits(on: Context, minutes: dict[str, int]) -> None:
    overdue.set_limits(on.store, minutes, on.at)
