"""One way to read some words as a place, and how well the towns beside them fit it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.places.finding.beside import Named
from core.places.finding.hits import Hit
from core.places.finding.naming import town_doubt
from core.places.finding.text import Text
from core.places.geometry import metres
from core.places.model import Match, Site
from core.places.register import Register
from core.places.spelling import name_key
from core.places.streets import Street

# What a town takes off a reading's gain.
_NEARBY, WRONG_TOWN, _OTHER_PART = 1.2, 3.2, 0.2
_LEAST_WORTH = 0.1


@dataclass(frozen=True)
class Reading:
    match: Match
    hit: Hit
    words: frozenset[int]  # that it accounts for
    gain: float
    is_confirmed: bool = False  # by a house number that is known there
    names_town: bool = False

    @property
    def extent(self) -> tuple[int, int]:
        """Its words around the name. A town that is named far from the street stays outside."""
        start, end = self.hit.start, self.hit.end
        while more := [at for at in self.words if start - 3 <= at < start or end <= at < end + 3]:
            start, end = min(start, *more), max(end, max(more) + 1)
        return start, end


def with_towns(places: Register, text: Text, reading: Reading, towns: Sequence[Named]) -> Reading:
    match, words, gain, said = reading.match, reading.words, reading.gain, set[object]()
    own = keys_of_match(match)
    wider = frozenset[str]() if match.sort == "road" else towns_of(places, reading.hit)
    options = []
    for named in towns:
        fits = [(_misfit(places, key, own, wider, match), hit) for key, hit in named.items()]
        misfit, hit = min(fits, key=lambda fit: fit[0] + fit[1].cost)
        options.append((sum(map(text.weight, range(hit.start, hit.end))) - misfit - hit.cost, misfit, hit))
    for worth, misfit, hit in sorted(options, key=lambda option: -option[0]):
        is_guess = misfit == WRONG_TOWN and (hit.how == "begun" or hit.slips > 1)
        if words.isdisjoint(range(hit.start, hit.end)) and not is_guess:
            words, gain = words.union(range(hit.start, hit.end)), gain + max(worth, _LEAST_WORTH)
            said.add(hit.target)
            if misfit == WRONG_TOWN:
                name = places.towns[str(hit.target)][0].name
                match = replace(match, doubt=f"In {name} ist das nicht bekannt.")
            elif not match.doubt:
                match = replace(match, doubt=town_doubt(text, hit))
    gain -= _OTHER_PART * bool(said and match.part and name_key(match.part) not in said)
    return replace(reading, match=match, words=words, gain=gain, names_town=bool(said))


def towns_of(places: Register, hit: Hit) -> frozenset[str]:
    street = places.street_of(hit.target) if isinstance(hit.target, Site) else hit.target
    if isinstance(street, Street):
        return street.towns
    return frozenset([name_key(hit.target.town)] if isinstance(hit.target, Site) else ())


def _misfit(places: Register, key: str, own: frozenset[str], wider: frozenset[str], match: Match) -> float:
    if key in own or not (own or wider):
        return 0
    if key in wider:
        return 0 if key.isdigit() else _NEARBY
    # A map gives a village no border, so a street of the same town close to it may be its own.
    for town in places.towns[key]:
        is_same = town.locality.town == match.place
        if is_same and town.point and match.point and metres(town.point, match.point) < 1.5 * town.reach:
            return _NEARBY
    # A centre's lists often name no town at all, or no postcode.
    return _NEARBY if key.isdigit() and not any(map(str.isdigit, wider)) else WRONG_TOWN


def keys_of_match(match: Match) -> frozenset[str]:
    return frozenset(filter(None, map(name_key, (match.place, match.part, match.zone))))
