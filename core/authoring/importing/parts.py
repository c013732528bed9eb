"""What one cell asks for, with the zone and the time that it holds for."""

from dataclasses import dataclass, replace

from core.authoring.chains.named_vehicles import is_time, zone_in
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
    on_top: bool = False  # its zone gets it besides a chain that holds everywhere
    besides: bool = False  # the same for its time
    column: int | None = None
    by_column: bool = False  # its "wie B 2" means only that keyword's cell in the same column


def by_case(part: Part) -> list[Part]:
    """An item under the condition "nachts" or "in Oberdorf" needs no switch: the clock or the map decides."""
    others = []
    for item in [item for item in part.needs.items if item.condition]:
        time = item.condition if not part.time and is_time(item.condition) else ""
        zone = zone_in(item.condition) if not part.zone else ""
        if time or zone:
            needs = Needs([replace(item, condition="")], in_order=part.needs.in_order)
            case = replace(part, needs=needs, time=time or part.time, zone=zone or part.zone, fallback=False)
            others.append(replace(case, on_top=part.on_top or bool(zone), besides=part.besides or bool(time)))
            part.needs.items = [other for other in part.needs.items if other is not item]
    return [part, *others]
