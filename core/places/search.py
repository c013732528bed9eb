"""Finding the place that a text means. Each function gives its matches best first."""

from dataclasses import replace

from core.places.drawing import draw
from core.places.finding.coordinates import point_text, position_in
from core.places.finding.doubts import NO_STREET, doubted, leftovers
from core.places.finding.mentions import Mention, mentions_in
from core.places.finding.text import Text, is_ordinary
from core.places.finding.whereabouts import Role
from core.places.gazetteer import Gazetteer
from core.places.geometry import metres
from core.places.model import Match
from core.places.numbers import covered
from core.places.positions import surroundings
from core.places.spelling import name_key
from core.reading.names import is_town_name

__all__ = ["complete", "confirmed", "draw", "find_in_report", "locate", "nearest", "prepare", "same_place"]

LIMIT = 8
_LONGEST_FIELD, _LONGEST_REPORT = 16, 5000  # words, and characters
_LONGEST_NAME = 3  # words of a street that is not known
_AT_HOUSE, _AT_OBJECT, _AT_STREET = 150, 30, 500  # metres
_SAME = 50


def prepare(places: Gazetteer) -> None:
    """Makes the index and loads the word lists, for which the first key would otherwise wait."""
    places.index.alike("Ohneweg")
    places.zones_by_town.get("")
    is_ordinary("ohneweg")
    is_town_name("ohneweg")


def complete(places: Gazetteer, text: str, limit: int = LIMIT) -> list[Match]:
    """For a location field, also while it is being typed."""
    if found := _by_coordinates(places, text):
        return found
    field = Text(text[:_LONGEST_REPORT], report=False)
    if len(field) > _LONGEST_FIELD:
        return find_in_report(places, text)[:limit]
    return doubted(field, _mentions(places, field))[:limit]


def find_in_report(places: Gazetteer, text: str) -> list[Match]:
    """Everyday words count as a name only where a house number or a town shows that they are one."""
    if found := _by_coordinates(places, text):
        return found
    report = Text(text[:_LONGEST_REPORT] if places else "", report=True)
    return doubted(report, _mentions(places, report))[:LIMIT]


def locate(places: Gazetteer, text: str) -> list[Match]:
    """For a text that may be an address or a whole report."""
    field = Text(text[:_LONGEST_REPORT], report=False)
    if len(field) > _LONGEST_FIELD or position_in(field.text):
        return find_in_report(places, text)
    mentions = _mentions(places, field)
    as_typed, rest = doubted(field, mentions)[:LIMIT], leftovers(field, mentions[:1])
    if mentions and not (rest and _is_prose(field, mentions[0], rest)):
        return as_typed
    found = find_in_report(places, text)
    # "33 Am Rain, Bindlach" is no report about Bindlach, but an address that is not known.
    is_only_town = found and found[0].sort == "town" and not found[0].weak
    if is_only_town and len(rest) <= _LONGEST_NAME and _has_house_number(field):
        return [replace(found[0], doubt=NO_STREET), *found[1:]]
    return found


def confirmed(places: Gazetteer, match: Match) -> Match:
    """The match once a person has chosen it: only a doubt about the place itself is left."""
    for mention in _mentions(places, Text(match.text, report=False)) if match.sort != "point" else ():
        for reading in mention.readings:
            again = reading.match
            if (again.text, again.zone, again.point) == (match.text, match.zone, match.point):
                return replace(again, span=match.span)
    return replace(match, doubt="")


def nearest(places: Gazetteer, lat: float, lon: float) -> Match:
    """The point itself, with the address, town and zone of what is closest."""
    found = surroundings(places, (lat, lon))
    far = metres((lat, lon), found.point) if found.point else None
    doubt = ""
    if far is None and places.atlas.streets:
        doubt = "Der Punkt liegt abseits aller bekannten Straßen."
    return replace(
        found,
        sort="point",
        street=found.street if far is not None and far <= _AT_STREET else "",
        number=found.number if far is not None and far <= _AT_HOUSE else "",
        object=found.object if far is not None and far <= _AT_OBJECT else None,
        lat=lat,
        lon=lon,
        detail=point_text((lat, lon)),
        doubt=doubt,
    )


def same_place(one: Match, other: Match) -> bool:
    """An object is at its address, and a point at the house beside it."""
    if "point" in (one.sort, other.sort) and one.point and other.point:
        return metres(one.point, other.point) <= _SAME
    if one.object and one.object == other.object:
        return True
    if one.sort == other.sort == "object" or ("object" in (one.sort, other.sort) and not one.number):
        return False
    return _street(one) == _street(other) and not {*covered(one.number)}.isdisjoint(covered(other.number))


def _street(match: Match) -> tuple[object, ...]:
    """A junction's streets come in any order, and a kilometre is the same in both directions."""
    names = sorted(map(name_key, match.street.split(" / ")))
    return names, match.place, match.part, match.detail.partition("Richtung")[0].strip()


def _by_coordinates(places: Gazetteer, text: str) -> list[Match]:
    """They go before another place in the same text, but not in silence where that may be elsewhere."""
    if not (position := position_in(text := text[:_LONGEST_REPORT])):
        return []
    (start, end), found = position.span, nearest(places, *position.point)
    rest = Text(text[:start] + "," * (end - start) + text[end:], report=True)
    scenes = [one for one in _mentions(places, rest) if one.role < Role.CALLER]
    # Of a Hauptstraße in several villages, the coordinates may well tell which.
    apart = [one for one in scenes if all(_may_be_elsewhere(it.match, found) for it in one.readings)]
    others = doubted(rest, apart)[:1]
    if (second := position_in(rest.text)) and metres(second.point, position.point) > _AT_STREET:
        others.append(replace(nearest(places, *second.point), span=second.span))
    doubt = position.doubt or found.doubt or " ".join(f"Der Text nennt auch {one.text}." for one in others)
    less_likely = [replace(one, doubt="Die Koordinaten liegen vielleicht woanders.") for one in others]
    return [replace(found, span=position.span, doubt=doubt), *less_likely]


def _may_be_elsewhere(named: Match, point: Match) -> bool:
    """A whole street, and a place without a position, can be compared only by their town."""
    is_vague = named.sort == "town" or (named.sort == "road" and named.weak)
    if is_vague or (named.point and point.point and metres(named.point, point.point) <= _AT_STREET):
        return False
    return bool(named.point and named.sort != "street") or not point.place or named.place != point.place


def _has_house_number(field: Text) -> bool:
    """And not a count, or the 2 of the keyword "F 2"."""
    numbers = (field.number_at(at) for at in range(len(field)) if field.key(at).isdigit())
    return any(one and not one.may_count and len(field.key(one.start - 1)) != 1 for one in numbers)


def _is_prose(field: Text, mention: Mention, rest: list[int]) -> bool:
    """Beside other words, a name that is only begun or far-fetched is rather a word of a report."""
    hit = mention.best.hit
    is_loose = hit.how == "begun" or hit.form in ("part", "kind") or hit.slips > 1
    return any(map(field.is_ordinary, rest)) or (is_loose and not mention.best.is_confirmed)


def _mentions(places: Gazetteer, text: Text) -> list[Mention]:
    return mentions_in(places, places.index, text) if places and text else []
