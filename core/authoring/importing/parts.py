"""What one cell asks for, with the zone and the time that it holds for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from core.authoring.chains.named_vehicles import is_time
from core.authoring.chains.needs import Needs

LAST = 10_000  # the rank of what has none


@dataclass
class Part:
    """A part without a zone or a time holds in all. With `fallback`, only where no other time's does."""

    needs: Needs
    zone: str = ""
    time: str = ""
    rank: int = LAST
    fallback: bool = False
    column: int | None = None
    by_column: bool = False  # its "wie B 2" means only that keyword's cell in the same column


def by_time(part: Part) -> Iterator[Part]:
    """An item under the condition "nachts" needs no switch: the clock decides."""
    timed = [item for item in part.needs.items if item.condition and is_time(item.condition)]
    if timed and not part.time:
        part.needs.items = [item for item in part.needs.items if item not in timed]
    yield part
    for item in timed if not part.time else ():
        needs = Needs([replace(item, condition="")], in_order=part.needs.in_order)
        yield replace(part, needs=needs, time=item.condition, fallback=False)
