"""Call signs and stations that a chain names: the vehicles that they mean, or the likes of those."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from core.catalog.model import ANY_VEHICLE
from core.fleet.cover import exclusive_score, offer_of
from core.fleet.lookup import by_call_sign, by_station
from core.fleet.model import Fleet, Vehicle
from core.fleet.names import role_key
from core.fleet.needs import Need, Needs
from core.fleet.strength import strength_of
from core.fleet.types import standards

_Tiers = Sequence[Sequence[str]]
_A_TANK = 500  # litres; an engine with water is not replaced by one without


@dataclass(frozen=True)
class _Wish:
    """One named place of a chain."""

    need: Need
    vehicle: Vehicle | None = None
    problem: str = ""  # why there is no such vehicle
    before: Vehicle | None = None  # a better fit for the same words, which cannot go

    @property
    def label(self) -> str:
        if self.vehicle:
            return self.vehicle.call_sign
        return f"{self.need.label} von {self.need.station}" if self.need.station else self.need.label


def with_vehicles(fleet: Fleet, needs: Needs, there: Sequence[int], avoided: Collection[int]) -> Needs:
    """Each named need bound to its vehicle, or opened to the likes of one that cannot go."""
    if not any(need.is_named for need in (*needs.seats, *needs.shared)):
        return needs
    return _Binding(fleet, needs, there, avoided).needs()


def likes_of(fleet: Fleet, vehicle: Vehicle) -> list[Vehicle]:
    like = Need(tuple(name for tier in _tiers(fleet, vehicle) for name in tier), 1)
    return [
        one for one in fleet.vehicles if one.id != vehicle.id and like.supplied_by(fleet.abilities[one.id])
    ]


def problem_with(fleet: Fleet, need: Need) -> str:
    """Why the fleet has no vehicle for a named need, busy or not. Empty if it has."""
    if _candidates(fleet, need):
        return ""
    if need.station:
        return "dort steht kein solches Fahrzeug" if by_station(fleet, need.station) else "Wache unbekannt"
    several = any(by_call_sign(fleet, name) for name in need.names)
    return "Funkrufname passt auf mehrere Fahrzeuge" if several else "Funkrufname unbekannt"


class _Binding:
    def __init__(self, fleet: Fleet, needs: Needs, there: Sequence[int], avoided: Collection[int]) -> None:
        self.fleet, self.asked, self.there, self.avoided = fleet, needs, there, avoided
        self.named: set[int] = set()
        self.carried: dict[str, Need] = {}
        # Call signs go first, so that "a station's LF" is not the one that is named anyway.
        named = [need for need in (*needs.seats, *needs.shared) if need.is_named]
        named.sort(key=lambda need: not need.call_sign)
        self.wishes = {id(need): list(self._wishes(need)) for need in named}
        self.sent = [one for one in there if one not in self.named]

    def needs(self) -> Needs:
        plain = [need for need in self.asked.seats if not need.is_named]
        rivals = Needs(tuple(plain), self.asked.formations)
        seats = self._bound(self.asked.seats, rivals)
        shared = self._bound(self.asked.shared, Needs())  # Those may do another job as well.
        own = {need.names[0] for need in shared}
        shared += [need for name, need in self.carried.items() if name not in own]
        return replace(self.asked, seats=tuple(seats), shared=tuple(shared))

    def _can_go(self, vehicle: Vehicle) -> bool:
        return vehicle.id in self.there or (self.fleet.is_free(vehicle) and vehicle.id not in self.avoided)

    def _why_not(self, vehicle: Vehicle) -> str:
        return "von Hand entfernt" if vehicle.id in self.avoided else self.fleet.state_of(vehicle)

    def _wishes(self, need: Need) -> Iterator[_Wish]:
        candidates = _candidates(self.fleet, need)
        left = [one for one in candidates if one.id not in self.named]
        busy = iter([one for one in left[: need.count] if not self._can_go(one)])
        best = left[: need.count]
        left.sort(key=lambda one: (one.id not in self.there, not self._can_go(one)))
        for position in range(1 if need.call_sign else need.count):
            if position < len(left):
                self.named.add(left[position].id)
                yield _Wish(need, left[position], before=None if left[position] in best else next(busy, None))
            elif not (need.call_sign and candidates):  # else another spelling has named it already
                yield _Wish(need, problem=problem_with(self.fleet, need) or "dort steht kein weiteres")

    def _bound(self, asked: Sequence[Need], rivals: Needs) -> list[Need]:
        """`rivals` are the needs with which a like has to share the vehicles."""
        found = []
        for need in asked:
            found += [need] * (not need.is_named)
            for wish in self.wishes.get(id(need), ()):
                if wish.vehicle is None and need.call_sign:
                    found.append(Need(need.names, 1, wish.problem, only=frozenset()))
                    if not self.fleet.types.family(need.detail):
                        continue
                found.append(self._own(wish, rivals) or self._like(wish, rivals))
                if found[-1].only is None:
                    rivals = replace(rivals, seats=(*rivals.seats, found[-1]))
        return found

    def _own(self, wish: _Wish, rivals: Needs) -> Need | None:
        """None also for a vehicle that is free again: it does not follow the like that went in its place."""
        vehicle, need = wish.vehicle, wish.need
        if vehicle is None or not self._can_go(vehicle):
            return None
        if vehicle.id not in self.there and self._has_room(self._like_needs(wish)[0], rivals, self.sent):
            return None
        reason = f"laut Kette: {need.label} von {vehicle.station}" if need.station else "laut Kette"
        if wish.before:
            reason = f"Ersatz für {wish.before.call_sign} ({self._why_not(wish.before)})"
        return Need((vehicle.call_sign,), 1, only=frozenset({vehicle.id}), reason=reason)

    def _like(self, wish: _Wish, rivals: Needs) -> Need:
        tiers = self._like_needs(wish)
        pools = (self.sent, self._available) if tiers[1:] else ()
        need = next((it for pool in pools for it in tiers if self._has_room(it, rivals, pool)), tiers[0])
        if need is not tiers[0] and wish.vehicle:
            self._ask_for_essentials(wish.vehicle)
        return need

    def _has_room(self, need: Need, rivals: Needs, vehicles: Sequence[int]) -> bool:
        """Whether these vehicles can meet the need, and still do as much for its rivals."""
        (seats, *strength), (more_seats, *left) = (
            exclusive_score(needs, [offer_of(needs, self.fleet.abilities[one], one) for one in vehicles])
            for needs in (rivals, replace(rivals, seats=(*rivals.seats, need)))
        )
        return more_seats > seats and left == strength

    @cached_property
    def _available(self) -> list[int]:
        """Those sent or free. Of vehicles that are alike, no more than the chain could use."""
        most = (
            sum(need.count for need in self.asked.seats) + 3 * len(self.asked.formations) + len(self.wishes)
        )
        alike: dict[int, list[int]] = defaultdict(list)
        for one in self.fleet.vehicles:
            if one.id not in self.named and self._can_go(one):
                alike[id(self.fleet.abilities[one.id])].append(one.id)
        return [one for vehicles in alike.values() for one in vehicles[:most]]

    def _like_needs(self, wish: _Wish) -> list[Need]:
        vehicle, why, tank = wish.vehicle, wish.problem, 0
        if vehicle:
            tiers = _tiers(self.fleet, vehicle)
            why = self._why_not(vehicle)
            tank = min(self.fleet.abilities[vehicle.id].water_l, _A_TANK)
        elif wish.need.call_sign:
            tiers = _tiers(self.fleet, Vehicle("", wish.need.detail, ""))
        else:
            tiers = [["Staffel", "Gruppe"] if wish.need.names == (ANY_VEHICLE,) else wish.need.names]
        reason, barred = f"Ersatz für {wish.label} ({why})", frozenset(self.named)
        detail = f"Ersatz für {wish.label}: {why}"
        return [Need(tuple(tier), 1, detail, tank_l=tank, barred=barred, reason=reason) for tier in tiers]

    def _ask_for_essentials(self, vehicle: Vehicle) -> None:
        """An LF can stand in for an HLF, but the planner may have counted on the rescue set."""
        for name in sorted(standards().essential):
            if role_key(name) in self.fleet.abilities[vehicle.id].roles:
                self.carried.setdefault(name, Need((name,), 1, f"wie auf {vehicle.call_sign}"))


def _candidates(fleet: Fleet, need: Need) -> list[Vehicle]:
    """The best fit first."""
    if need.call_sign:
        return [found[0] for name in need.names if len(found := by_call_sign(fleet, name)) == 1]
    vehicles, abilities = by_station(fleet, need.station), fleet.abilities
    if need.names == (ANY_VEHICLE,):
        engines = [one for one in vehicles if strength_of(abilities[one.id]).fighters]
        return sorted(engines or vehicles, key=lambda one: -abilities[one.id].crew)
    model, kind = role_key(need.detail), role_key(need.names[0])
    return sorted(
        (one for one in vehicles if need.supplied_by(abilities[one.id])),
        key=lambda one: (role_key(one.type) != model, not role_key(one.type).startswith(kind)),
    )


def _tiers(fleet: Fleet, vehicle: Vehicle) -> _Tiers:
    kind = fleet.types.family(vehicle.type)
    roles = set(map(role_key, (kind.name, *kind.stands_for) if kind else ()))
    usual = (tiers for name, tiers in standards().likes.items() if role_key(name) in roles)
    return next(usual, [[kind.name if kind else vehicle.type]])
