"""How far a given set of vehicles meets the needs, and which of them is counted for what."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from core.fleet.abilities import Abilities
from core.fleet.needs import Need, Needs
from core.fleet.strength import Strength, strength_of, total

_NOTHING = Strength()


class Offer(NamedTuple):
    """What one vehicle could do about the needs."""

    seats: tuple[int, ...]  # indexes into Needs.seats, its own type's first
    strength: Strength
    shared: tuple[int, ...]  # one amount for each of Needs.shared

    @property
    def useful(self) -> bool:
        return bool(self.seats or self.strength.people) or any(self.shared)


def offer_of(needs: Needs, abilities: Abilities, vehicle: int) -> Offer:
    def supplied(need: Need) -> int:
        if not need.admits(vehicle):
            return 0
        return need.supplied_by(abilities) if need.only is None else 1

    seats = [index for index, need in enumerate(needs.seats) if supplied(need)]
    seats.sort(key=lambda index: not needs.seats[index].is_first_choice(abilities))
    # A vehicle that the chain names takes its own seat, so that the others are left to other vehicles.
    seats = [index for index in seats if needs.seats[index].only][:1] or seats
    strength = strength_of(abilities)
    if not strength.fighters and needs.strength.people == needs.strength.fighters:
        strength = _NOTHING
    return Offer(tuple(seats), strength, tuple(map(supplied, needs.shared)))


@dataclass(frozen=True)
class Seating:
    seated: tuple[tuple[int, ...], ...]  # for each of Needs.seats, positions in the list of offers
    rest: tuple[int, ...]  # positions of the vehicles without a seat
    strength: Strength  # of the rest


def seat(needs: Needs, offers: Sequence[Offer]) -> Seating:
    """Fills as many seats as can be filled, with the vehicles that the formations miss least.

    This is bipartite matching by augmenting paths. A vehicle that has a seat keeps one, so trying the weakest
    first leaves the strongest over.
    """
    seated: list[list[int]] = [[] for _ in needs.seats]
    counts = [need.count for need in needs.seats]

    def place(position: int, tried: set[int]) -> bool:
        choices = offers[position].seats
        for index in choices:
            if len(seated[index]) < counts[index]:
                seated[index].append(position)
                return True
        for index in choices:
            if index not in tried:
                tried.add(index)
                for at, other in enumerate(seated[index]):
                    if len(offers[other].seats) > 1 and place(other, tried):
                        seated[index][at] = position
                        return True
        return False

    order = sorted(range(len(offers)), key=lambda position: offers[position].strength)
    rest = tuple(position for position in order if not (offers[position].seats and place(position, set())))
    engines, fighters, people = total(offers[position].strength for position in rest)
    # However many ladders and vans there are, they stand in for no engine's crew.
    people = min(people, fighters + needs.strength.people - needs.strength.fighters)
    return Seating(tuple(map(tuple, seated)), rest, Strength(engines, fighters, people))


def exclusive_score(needs: Needs, offers: Sequence[Offer]) -> tuple[int, ...]:
    """Seats filled, and the formations' strength up to what is asked."""
    seating = seat(needs, offers)
    return (len(offers) - len(seating.rest), *map(min, seating.strength, needs.strength))


def shared_sums(needs: Needs, offers: Iterable[Offer]) -> list[int]:
    return list(map(sum, zip([0] * len(needs.shared), *(offer.shared for offer in offers), strict=True)))
