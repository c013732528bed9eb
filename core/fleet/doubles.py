"""Chains that let one vehicle replace two, as in "1 RTW + 1 NEF oder 1 NAW"."""

from collections.abc import Iterator, Set
from dataclasses import replace

from core.fleet.names import role_key
from core.fleet.needs import Need, Needs
from core.fleet.types import standards


def readings(needs: Needs, roles: Set[str]) -> Iterator[Needs]:
    """The needs as they stand, then with one pair of seats after another given to a single vehicle."""
    yield needs
    for wording, double in standards().doubles.items():
        own = next((need for need in needs.seats if wording in need.detail), None)
        other = next((n for n in needs.seats if n.names[0] == double["replaces"] and not n.barred), None)
        if own and other and role_key(double["vehicle"]) in roles:
            for count in range(1, min(own.count, other.count) + 1):
                both = Need((double["vehicle"],), count, f"ersetzt auch {other.names[0]}", double=True)
                rest = (replace(n, count=n.count - count) if n in (own, other) else n for n in needs.seats)
                yield replace(needs, seats=(both, *(need for need in rest if need.count)))
