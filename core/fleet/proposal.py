"""Chooses vehicles for a chain, nearest first, and says why."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache, cached_property

from core.chain.model import Chain
from core.fleet.cover import Offer, exclusive_score, offer_of, seat, shared_sums
from core.fleet.doubles import readings
from core.fleet.equipment import equipment_in
from core.fleet.model import Fleet, Vehicle, Zone
from core.fleet.named import likes_of, with_vehicles
from core.fleet.names import role_key
from core.fleet.needs import Needs, Request, needs_of
from core.fleet.ranking import Ranking, nearest
from core.fleet.reasons import Missing, crew_then, job_of, missing_from
from core.fleet.types import standards

__all__ = ["Edits", "Missing", "Pick", "Proposal", "propose", "shortfall"]


@dataclass(frozen=True)
class Pick:
    vehicle: Vehicle
    reason: str


@dataclass(frozen=True)
class Edits:
    """The dispatcher's changes to a proposal, by vehicle id."""

    added: tuple[int, ...] = ()
    removed: frozenset[int] = frozenset()  # their place stays empty
    avoided: frozenset[int] = frozenset()  # the next vehicle takes their place

    def adding(self, vehicle: int) -> "Edits":
        return replace(
            self, added=tuple(dict.fromkeys((*self.added, vehicle))), removed=self.removed - {vehicle}
        )

    def removing(self, vehicle: int) -> "Edits":
        added = tuple(one for one in self.added if one != vehicle)
        return replace(self, added=added, removed=self.removed | {vehicle})

    def refilling(self, avoided: Collection[int] = ()) -> "Edits":
        """For a new need. Vehicles that the dispatcher took away are not proposed again, but others are."""
        return Edits(self.added, avoided=self.avoided | self.removed | set(avoided))


@dataclass(frozen=True)
class Proposal:
    picks: tuple[Pick, ...]
    missing: tuple[Missing, ...]
    needs: Needs
    ranking: Ranking
    edits: Edits
    sent: frozenset[int]

    @cached_property
    def passed_over(self) -> tuple[Pick, ...]:
        """Suitable vehicles that stay: up to the farthest station used, and any that could fill a gap."""
        ranking = self.ranking
        picked = {pick.vehicle.id for pick in self.picks}
        farthest = max((ranking.rank(pick.vehicle) for pick in self.picks), default=0)
        found = []
        for vehicle in ranking.vehicles:
            if vehicle.id in picked or vehicle.id in self.sent:
                continue
            near, helps = ranking.rank(vehicle) <= farthest, vehicle.id in self._helpers
            if vehicle.id in self.edits.removed or vehicle.id in self.edits.avoided:
                found.append(Pick(vehicle, "von Hand entfernt"))
            elif not ranking.fleet.is_free(vehicle) and (near or helps):
                found.append(Pick(vehicle, ranking.fleet.state_of(vehicle)))
            elif helps:
                found.append(Pick(vehicle, "frei und könnte eine Lücke schließen"))
            elif near:
                found.append(Pick(vehicle, "nicht nötig: Die übrigen decken den Bedarf"))
        return tuple(found)

    @property
    def spare(self) -> list[Vehicle]:
        """The vehicles that could fill a gap and are on a job that can wait, nearest first."""
        return [vehicle for vehicle in self._helpers.values() if vehicle.can_wait]

    @cached_property
    def _helpers(self) -> dict[int, Vehicle]:
        """By id, those that stay and could fill a gap."""
        if not self.missing:
            return {}
        offers, gone = self.ranking.offers, {pick.vehicle.id for pick in self.picks} | self.sent
        going = [offers[one] for one in gone]
        score, sums = exclusive_score(self.needs, going), shared_sums(self.needs, going)
        short = [index for index, need in enumerate(self.needs.shared) if sums[index] < need.count]
        adds = cache(lambda seats, own: exclusive_score(self.needs, [*going, Offer(seats, own, ())]) != score)
        return {
            one.id: one
            for one in self.ranking.vehicles
            if one.id not in gone
            and (adds(*offers[one.id][:2]) or any(offers[one.id].shared[at] for at in short))
        }

    def substitutes(self, vehicle: Vehicle) -> list[Vehicle]:
        """The vehicles that could do a part of this one's job, nearest first."""
        offers = self.ranking.offers
        own = offers[vehicle.id]
        if any(vehicle.id in (need.only or ()) for need in (*self.needs.seats, *self.needs.shared)):
            likes = likes_of(self.ranking.fleet, vehicle)
            return sorted(likes, key=self.ranking.rank)

        def fits(other: Offer) -> bool:
            if own.seats or own.strength.fighters:
                return bool(set(own.seats) & set(other.seats)) or (
                    bool(own.strength.fighters) and other.strength.fighters > 0
                )
            return bool(own.strength.people and other.strength.people) or any(
                map(min, own.shared, other.shared)
            )

        return [other for other in self.ranking.vehicles if other.id != vehicle.id and fits(offers[other.id])]


def propose(
    fleet: Fleet,
    chain: Chain,
    zone: Zone | None,
    sent: Collection[int] = (),
    edits: Edits | None = None,
    requests: Sequence[Request] = (),
    due: Sequence[int] = (),
    *,
    at: datetime | None = None,
    estimate: Sequence[str] = (),
) -> Proposal:
    """The vehicles to alarm beyond those `sent`. Edits change the list, and nothing moves up unasked.

    Those that are `due` go in any case, and the others cover only what they leave. `at` picks the crews that
    differ by time. `estimate` orders the stations that the zone's station order does not name.
    """
    fleet = fleet.at(at, chain.state)
    edits = edits or Edits()
    asked = needs_of(chain, fleet.roles, requests)
    there = [one for one in dict.fromkeys(sent) if one in fleet.by_id and one not in due]
    named = with_vehicles(fleet, asked, [*there, *due], edits.avoided)
    ways = list(readings(named, fleet.roles))
    rankings = {needs: Ranking(fleet, needs, zone, estimate) for needs in ways}
    chosen = [fleet.by_id[one] for one in due] + _choose(fleet, rankings, [*there, *due], edits.avoided)
    going = [vehicle for vehicle in chosen if vehicle.id not in edits.removed]
    by_hand = [
        fleet.by_id[one] for one in edits.added if one in fleet.by_id and fleet.by_id[one] not in going
    ]
    going += by_hand
    there = [one for one in there if one not in edits.added]
    everyone = [*there, *(vehicle.id for vehicle in going)]
    if edits.removed or by_hand:  # A vehicle that the dispatcher chose may stand in for a named one.
        named = with_vehicles(fleet, asked, everyone, edits.avoided | edits.removed)
        ways = list(readings(named, fleet.roles))
    needs = _best_reading(fleet, ways, everyone)
    ranking = rankings.get(needs) or Ranking(fleet, needs, zone, estimate)
    offers = [ranking.offers[one] for one in everyone]
    seating, sums = seat(needs, offers), shared_sums(needs, offers)
    turns = {position: at for at, seated in enumerate(seating.seated) for position in seated}
    order = list(enumerate(going, len(there)))
    if chain.in_order:
        order.sort(key=lambda pair: turns.get(pair[0], len(needs.seats)))
    picks = tuple(
        Pick(
            vehicle,
            "; ".join(
                [
                    *(["von Hand gewählt"] if vehicle in by_hand else []),
                    *(["vorgemerkt"] if vehicle.id in due else []),
                    job_of(needs, offers[position], position, seating, sums),
                    *crew_then(fleet.abilities[vehicle.id]),
                    ranking.place(vehicle) if vehicle.available else vehicle.state,
                ]
            ),
        )
        for position, vehicle in order
    )
    missing = (*missing_from(needs, seating, sums), *_dropped(fleet, chain, needs, everyone))
    return Proposal(picks, missing, needs, ranking, edits, frozenset(there))


def shortfall(
    fleet: Fleet, chain: Chain, sent: Collection[int], requests: Sequence[Request], at: datetime | None = None
) -> list[Missing]:
    """What the vehicles `sent` leave open. It ranks no others, so it is quick enough for a whole queue."""
    fleet = fleet.at(at, chain.state)
    there = [one for one in dict.fromkeys(sent) if one in fleet.by_id]
    named = with_vehicles(fleet, needs_of(chain, fleet.roles, requests), there, ())
    needs = _best_reading(fleet, list(readings(named, fleet.roles)), there)
    offers = _offers(fleet, needs, there)
    missing = missing_from(needs, seat(needs, offers), shared_sums(needs, offers))
    return [*missing, *_dropped(fleet, chain, needs, there)]


def _dropped(fleet: Fleet, chain: Chain, needs: Needs, vehicles: Sequence[int]) -> Iterator[Missing]:
    """A plan decides who goes. But the dispatcher is told if the keyword's cutting gear stays at home."""
    wanted = standards().essential & {name for text in chain.replaced for name in equipment_in(text)}
    for name in sorted(wanted - {need.names[0] for need in needs.shared}):
        if not any(role_key(name) in fleet.abilities[one].roles for one in vehicles):
            yield Missing(name, 1, detail="laut Stichwort; kein Fahrzeug des Plans bringt das mit")


def _offers(fleet: Fleet, needs: Needs, vehicles: Iterable[int]) -> list[Offer]:
    return [offer_of(needs, fleet.abilities[one], one) for one in vehicles]


def _open_seats(fleet: Fleet, needs: Needs, vehicles: Sequence[int]) -> int:
    seated = seat(needs, _offers(fleet, needs, vehicles)).seated
    return sum(
        (need.count - len(taken)) * (1 + need.double) for need, taken in zip(needs.seats, seated, strict=True)
    )


def _best_reading(fleet: Fleet, ways: Sequence[Needs], vehicles: Sequence[int]) -> Needs:
    return min(ways, key=lambda needs: _open_seats(fleet, needs, vehicles)) if ways[1:] else ways[0]


def _choose(
    fleet: Fleet, rankings: Mapping[Needs, Ranking], there: Sequence[int], avoided: Collection[int]
) -> list[Vehicle]:
    """Under the reading that covers the most, with the nearest vehicles."""
    left_out = {*there, *avoided}
    found = []
    for needs, ranking in rankings.items():
        free = (one for one in ranking.vehicles if fleet.is_free(one) and one.id not in left_out)
        chosen = nearest(needs, [ranking.offers[one] for one in there], free, ranking.offers)
        gaps = _open_seats(fleet, needs, [*there, *(vehicle.id for vehicle in chosen)])
        found.append(((gaps, sorted(map(ranking.rank, chosen), reverse=True)), chosen))
    return min(found, key=lambda pair: pair[0])[1]
