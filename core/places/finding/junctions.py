"""Two streets that a text names as a junction."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from core.places.atlas import junction_key
from core.places.finding.hits import Hit
from core.places.finding.naming import name_doubt
from core.places.finding.reader import Reader
from core.places.finding.readings import Reading, with_towns
from core.places.finding.text import Text
from core.places.model import Match
from core.places.positions import spot_match
from core.places.resolving import street_matches
from core.places.spelling import name_key
from core.places.streets import Street

_ON_IT = 100  # metres
_BETWEEN = 3  # words
_MEETING = 1.0  # what a reading gains by it
_SIGNS = ("/", "&", "+", "×", "./", ".&", ".+")


def junction_readings(reader: Reader, hits: Sequence[Hit]) -> Iterator[Reading]:
    text = reader.text
    streets = [(hit, hit.target) for hit in hits if isinstance(hit.target, Street) and hit.form != "part"]
    for (one, first), (other, second) in permutations(streets, 2):
        if not 0 <= other.start - one.end <= _BETWEEN or name_key(first.name) == name_key(second.name):
            continue
        is_said = _is_said(text, one, other)
        if is_said is None or (text.number_at(other.end) and not text.breaks(other.end)):
            continue
        worse = max(one, other, key=lambda hit: hit.cost)
        both = worse._replace(start=one.start, end=other.end, target=first, cost=one.cost + other.cost)
        for match in _matches(reader, first, second, is_said):
            # That the streets meet speaks for them as a known house number does.
            doubt = match.doubt or name_doubt(text, worse, frozenset(range(both.start, both.end)), True)
            reading = reader.begin(both, replace(match, doubt=doubt), gain=0 if match.doubt else _MEETING)
            yield with_towns(reader.places, text, reading, reader.beside.of(both.start, both.end)[1])


def _is_said(text: Text, one: Hit, other: Hit) -> bool | None:
    """True for "Ecke" or a slash, False for names that merely follow each other, None for anything else."""
    between = range(one.end, other.start)
    if not all(text.is_in(at, "corner", "joining") for at in between):
        return None
    lead = text.before(one.start, "articles", "of")
    if text.is_in(lead, "corner") or any(text.is_in(at, "corner") for at in between):
        return True
    if text.words[other.start].gap in _SIGNS:
        return True
    return None if text.report and text.breaks(other.start) else False


def _matches(reader: Reader, first: Street, second: Street, is_said: bool) -> Iterator[Match]:
    places, name = reader.places, f"{first.name} / {second.name}"
    spots = places.atlas.junctions.get(junction_key(name_key(first.name), name_key(second.name)), ())
    street = second if first.sort == "road" else first
    for spot in spots:
        if street.mapped and street.mapped.metres_to(places.atlas.point(spot)) < _ON_IT:
            yield replace(spot_match(places, street, spot), sort="junction", street=name)
    if is_said and not spots and (first.towns & second.towns or not (first.towns and second.towns)):
        one, other = (street_matches(places, street)[0] for street in (first, second))
        doubt = ""
        if first.mapped and second.mapped:
            doubt = "Auf der Karte treffen sich diese Straßen nicht."
        elif one.zone != other.zone or (not one.zone and (one.doubt or other.doubt)):
            doubt = "Die beiden Straßen liegen nicht ganz im selben Bereich."
        yield replace(other if first.sort == "road" else one, sort="junction", street=name, doubt=doubt)
