"""Reads each name in a text as a place, with the number and the towns that stand beside it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from core.places.finding.beside import Named, Surroundings
from core.places.finding.hits import Hit
from core.places.finding.naming import (
    is_a_person,
    is_everyday,
    is_generic,
    kind_words_beside,
    name_doubt,
    stands_alone,
)
from core.places.finding.readings import WRONG_TOWN, Reading, keys_of_match, towns_of, with_towns
from core.places.finding.text import Number, Text
from core.places.localities import REACH
from core.places.model import Match, Site
from core.places.numbers import covered
from core.places.positions import road_match, road_match_near, site_match
from core.places.register import Register
from core.places.resolving import street_matches, town_match, unknown_number
from core.places.spelling import name_key
from core.places.streets import Street, Town
from core.reading.small_words import small_words

# A reading gains the weight of its words, less the cost of its name, and these.
KNOWN_NUMBER = 0.9
_NUMBER, _STRAY_NUMBER, _ROAD, _OWN_SITE, _TOWN = 2.5, 1.5, 1.0, 0.3, 0.1
_LOOKED_INTO, _TOWNS_LISTED = 14, 10


class Reader:
    def __init__(self, places: Register, text: Text, hits: Sequence[Hit]) -> None:
        self.places, self.text, self.beside = places, text, Surroundings(text, hits)
        self.names = [hit for hit in hits if not isinstance(hit.target, str)]

    def likely_names(self) -> list[Hit]:
        """For each run of words the few that promise most. Every village has a Hauptstraße."""
        runs = defaultdict(list)
        for hit in self.names:
            runs[hit.start, hit.end].append(hit)
        found = []
        for (start, end), hits in runs.items():
            if len(hits) > _LOOKED_INTO:
                hits.sort(key=partial(self._promise, *self.beside.of(start, end)), reverse=True)
            found += hits[:_LOOKED_INTO]
        return found

    def readings(self, hit: Hit) -> Iterator[Reading]:
        target, (number, towns) = hit.target, self.beside.of(hit.start, hit.end)
        if self.text.report and not (stands_alone(self.text, hit) or self._is_backed(hit, number, towns)):
            return
        found: Iterable[Reading] = ()
        if isinstance(target, Site):
            found = [self._site(hit, target)]
        elif isinstance(target, Street) and target.sort == "street":
            found = self._addresses(hit, target, number)
        elif isinstance(target, Street):
            found = [self._road(hit, target, towns)]
        for reading in found:
            yield self._doubted(with_towns(self.places, self.text, reading, towns))

    def town_readings(self) -> Iterator[Reading]:
        for (start, end), named in self.beside.towns.items():
            others = self.beside.towns_next_to(start, end)
            for key, hit in sorted(named.items(), key=lambda pair: pair[1].cost)[:_TOWNS_LISTED]:
                if not self.text.report or stands_alone(self.text, hit):
                    for town in self.places.towns[key]:
                        reading = self.begin(hit, town_match(self.places, town), gain=_TOWN)
                        reading = self._in_hamlet(reading, town)
                        wider = [one for one in others if not keys_of_match(reading.match).isdisjoint(one)]
                        yield self._doubted(with_towns(self.places, self.text, reading, wider))

    def begin(self, hit: Hit, match: Match, more: Iterable[int] = (), gain: float = 0) -> Reading:
        words = frozenset((*range(hit.start, hit.end), *more))
        return Reading(match, hit, words, sum(map(self.text.weight, words)) - hit.cost + gain)

    def _promise(self, number: Number | None, towns: Sequence[Named], hit: Hit) -> float:
        own, target = towns_of(self.places, hit), hit.target
        worth = -hit.cost
        for named in towns:
            worth += 0 if named.keys().isdisjoint(own) else WRONG_TOWN
        if number and isinstance(target, Street):
            worth += _NUMBER + KNOWN_NUMBER * (hit.how != "begun" and target.has_number(number.text))
        return worth

    def _addresses(self, hit: Hit, street: Street, number: Number | None) -> Iterator[Reading]:
        for match in street_matches(self.places, street, number.text if number else ""):
            reading = self.begin(hit, match)
            if number:
                is_known = match.doubt != unknown_number(number.text)
                if self._may_count(hit, number) and not match.doubt:
                    match = replace(match, doubt=f"Die {number.text} kann auch eine Anzahl sein.")
                elif number.is_guess:
                    match = replace(match, doubt="Die Hausnummer ist nicht sicher.")
                gain = (_NUMBER if number.start == hit.end else _STRAY_NUMBER) + KNOWN_NUMBER * is_known
                words = reading.words.union(range(number.start, number.end))
                reading = Reading(match, hit, words, reading.gain + gain, is_known)
            yield reading

    def _may_count(self, hit: Hit, number: Number) -> bool:
        """After a name of everyday words, any noun may be what is counted: "Am Bahnhof 2 Mülleimer"."""
        text, after = self.text, number.end
        ends = (
            text.breaks(after)
            or text.key(after) in small_words()["after_address"]
            or self.beside.is_town_at(after)
        )
        return number.may_count or (text.report and not ends and is_generic(text, hit))

    def _in_hamlet(self, reading: Reading, town: Town) -> Reading:
        """A place without streets numbers its houses itself: "Buchhof 12"."""
        number = self.beside.number_after(reading.hit.end)
        is_hamlet = 0 < town.reach < REACH["town"] and not self.places.streets_named(town.name)
        if not (number and is_hamlet) or number.may_count or self.text.breaks(number.start):
            return reading
        doubt = unknown_number(number.text)
        match = replace(reading.match, sort="address", street=town.name, number=number.text, doubt=doubt)
        words = reading.words.union(range(number.start, number.end))
        return replace(reading, match=match, words=words, gain=reading.gain + _STRAY_NUMBER)

    def _site(self, hit: Hit, site: Site) -> Reading:
        """Its kind and its address may stand beside its name."""
        text, street = self.text, self.places.street_of(site)
        match = site_match(self.places, site)
        reading = self.begin(
            hit, match, kind_words_beside(text, hit, site), 0 if site.proposed else _OWN_SITE
        )
        for other in self.names if street else ():
            words = range(other.start, other.end)
            if other.target is street and other.how == "exact" and reading.words.isdisjoint(words):
                number = self.beside.number_after(other.end)
                if not number or number.text in covered(site.number):
                    gain = (
                        reading.gain + sum(map(text.weight, words)) + bool(number) * (_NUMBER + KNOWN_NUMBER)
                    )
                    taken = reading.words.union(range(other.start, number.end if number else other.end))
                    return Reading(match, hit, taken, gain, is_confirmed=True)
        return reading

    def _road(self, hit: Hit, road: Street, towns: Sequence[Named]) -> Reading:
        """A numbered road, or one of its exits."""
        text, places, more = self.text, self.places, list[int]()
        points = [town.point for named in towns for key in named for town in places.towns[key] if town.point]
        if road.sort == "junction":
            match = street_matches(places, road)[0]
            lead = range(max(hit.start - 2, 0), hit.start)  # the "A 99" before "Ausfahrt Nord"
            if "".join(map(text.key, lead)) == name_key(road.name.partition(" / ")[0]):
                more += lead
        elif km := text.kilometre:
            match = road_match(places, road, km.value)
            match = replace(match, doubt=km.doubt or match.doubt)
            more += km.words
        else:
            match = road_match_near(places, road, points[0] if points else None)
        if heading := text.direction_after(hit.end):
            detail = f"{match.detail} Richtung {text.typed(heading.start + 1, heading.stop)}"
            match = replace(match, detail=detail.strip())
        return self.begin(hit, match, [*more, *(heading or ())], _ROAD * (hit.how == "exact"))

    def _doubted(self, reading: Reading) -> Reading:
        is_backed = reading.is_confirmed or (reading.names_town and not reading.match.number)
        doubt = name_doubt(self.text, reading.hit, reading.words, is_backed)
        return replace(reading, match=replace(reading.match, doubt=doubt)) if doubt else reading

    def _is_backed(self, hit: Hit, number: Number | None, towns: Sequence[Named]) -> bool:
        """Everyday words are a name only with a house number or their town right beside them."""
        text, target = self.text, hit.target
        if is_a_person(text, hit) or (hit.slips > 1 and is_everyday(text, hit)):
            return False
        if isinstance(target, Street) and target.sort == "road":
            return bool(text.kilometre)
        is_whole, end = hit.form == "whole" and hit.how == "exact", hit.end
        if isinstance(target, Street) and number and number.start == end and not text.breaks(end):
            is_sound = is_whole or (hit.slips <= 1 and not is_everyday(text, hit))
            is_inside = text.key(hit.start) in small_words()["inside"]  # "Im Keller 3 Gasflaschen"
            is_sound = is_sound and not (is_inside and self._may_count(hit, number))
            if is_sound and not number.may_count and (text.key(end).isdigit() or text.is_in(end, "number")):
                return True
            end = number.end
        elif not (is_whole or (isinstance(target, Site) and hit.how == "exact" and hit.form == "kind")):
            return False
        # "In Seeblick am Wald brennt es" may mean any wood.
        may_follow = text.breaks(end) or end > hit.end or not is_generic(text, hit)
        own = towns_of(self.places, hit)
        return any(
            key in own
            and one.how == "exact"
            and (0 <= one.start - end <= 1 or (one.end == hit.start and may_follow))
            for named in towns
            for key, one in named.items()
        )
