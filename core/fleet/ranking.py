"""The order in which vehicles are asked, and the nearest set of them that covers the needs."""

from collections.abc import Iterable, Mapping, Sequence

from core.fleet.cover import Offer, exclusive_score, offer_of, shared_sums
from core.fleet.model import Fleet, Vehicle, Zone
from core.fleet.needs import Needs

_KEPT = 8


class Ranking:
    """The vehicles that could help at all, in the order in which they are asked."""

    def __init__(self, fleet: Fleet, needs: Needs, zone: Zone | None, estimate: Sequence[str] = ()) -> None:
        self.fleet, self.zone = fleet, zone
        self._planned = zone.stations if zone else ()
        order = dict.fromkeys((*self._planned, *estimate))
        self._ranks = {station: rank for rank, station in enumerate(order, 1)}
        if len(fleet.orders) > _KEPT:
            fleet.orders.clear()
        key = (needs, *order)
        offers, positions = fleet.orders[key] = fleet.orders.get(key) or self._ordered(needs)
        self.offers: Mapping[int, Offer] = offers
        self.vehicles: list[Vehicle] = [fleet.vehicles[position] for position in positions]

    def _ordered(self, needs: Needs) -> tuple[dict[int, Offer], list[int]]:
        fleet, offers = self.fleet, {}
        alike: dict[tuple[int, int], tuple[Offer, tuple[int, ...] | None]] = {}
        # The fleet lists its vehicles by station and call sign, which settles all ties.
        stations: dict[str, int] = {}
        keyed = []
        for position, vehicle in enumerate(fleet.vehicles):
            abilities = fleet.abilities[vehicle.id]
            kind = (id(abilities), vehicle.id if vehicle.id in needs.singled_out else -1)
            if kind not in alike:
                offer = offer_of(needs, abilities, vehicle.id)
                second = bool(offer.seats) and not needs.seats[offer.seats[0]].is_first_choice(abilities)
                key = (second and not offer.strength.people, -abilities.crew, -abilities.water_l)
                alike[kind] = offer, key if offer.useful else None
            offers[vehicle.id], within = alike[kind]
            if within:
                station = stations.setdefault(vehicle.station, position)
                keyed.append((self.rank(vehicle), station, within, position))
        return offers, [key[-1] for key in sorted(keyed)]

    def rank(self, vehicle: Vehicle) -> int:
        """Stations outside the station order come last."""
        return self._ranks.get(vehicle.station, len(self._ranks) + 1)

    def place(self, vehicle: Vehicle) -> str:
        if vehicle.station in self._planned:
            return f"Rang {self.rank(vehicle)}"
        if vehicle.station in self._ranks:
            beyond = "außerhalb der Bereichsfolge, " if self._planned else ""
            return f"{beyond}Rang {self.rank(vehicle)} nach Fahrzeit (geschätzt)"
        if self._planned:
            return "außerhalb der Bereichsfolge"
        if self._ranks:  # The estimate has ranked every station that it could place.
            return "ohne Standort auf der Karte"
        return "ohne Bereichsfolge" if self.zone else "ohne Bereich"


def nearest(
    needs: Needs, there: list[Offer], free: Iterable[Vehicle], offers: Mapping[int, Offer]
) -> list[Vehicle]:
    """Takes each vehicle that adds to the nearer ones, then drops the needless ones from the far end.

    Of all sets that cover the most, it finds the one whose farthest vehicle is nearest, and so on inward.
    """
    wanted = [need.count for need in needs.shared]
    going = list(there)
    kept: list[Vehicle] = []
    score, sums = exclusive_score(needs, going), shared_sums(needs, going)
    short = [index for index, count in enumerate(wanted) if sums[index] < count]
    spent: set[tuple[object, ...]] = set()  # what added nothing once will add nothing later
    full = (sum(need.count for need in needs.seats), *needs.strength)
    for vehicle in free:
        if score == full and not short:
            break
        offer = offers[vehicle.id]
        better = score
        if offer[:2] not in spent and (better := exclusive_score(needs, [*going, offer])) == score:
            spent.add(offer[:2])
        if better != score or any(offer.shared[index] for index in short):
            going.append(offer)
            kept.append(vehicle)
            score, sums = better, [sum(pair) for pair in zip(sums, offer.shared, strict=True)]
            short = [index for index in short if sums[index] < wanted[index]]
    reached = list(map(min, sums, wanted))
    needed: set[tuple[object, ...]] = set()  # and what could not be spared once cannot be spared later
    for position in reversed(range(len(kept))):
        at = len(there) + position
        less = [have - own for have, own in zip(sums, going[at].shared, strict=True)]
        if going[at][:2] in needed or any(have < must for have, must in zip(less, reached, strict=True)):
            continue
        others = going[:at] + going[at + 1 :]
        if exclusive_score(needs, others) == score:
            going, sums = others, less
            del kept[position]
        else:
            needed.add(going[at][:2])
    return kept
