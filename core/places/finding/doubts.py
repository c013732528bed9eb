"""Puts the places that a text names in order, and says where the first is not sure."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.places.finding.mentions import Mention
from core.places.finding.reader import KNOWN_NUMBER
from core.places.finding.readings import Reading
from core.places.finding.text import Text
from core.places.finding.whereabouts import DOUBTS, Role, is_elsewhere, is_only_beside
from core.places.model import Match
from core.places.numbers import ranges_of
from core.places.resolving import listing
from core.places.spelling import listed, name_key, split_ending
from core.places.streets import Street
from core.reading.names import is_town_name

_CLOSE = 0.65  # a rival whose gain is less far behind is as likely
_FAR_BEHIND = 4.5  # and one that is further behind is not listed
_MOST_LISTED, _MOST_REASONS = 12, 2
NO_STREET = "Die Straße zu dieser Hausnummer ist nicht bekannt."
_LESS_LIKELY = "Ein anderer Ort passt besser zum Text."


def doubted(text: Text, mentions: Sequence[Mention]) -> list[Match]:
    """Only the first match can be sure."""
    ordered, found = sorted(mentions, key=lambda mention: _rank(text, mention)), list[Match]()
    for mention in ordered:
        for reading in _listed(text, mention):
            reasons = [_of_role(mention), reading.match.doubt]
            if not found:
                reasons.insert(1, _of_rest(text, reading, ordered))
                reasons += [_of_rivals(mention), _of_others(ordered), _of_nearness(text, reading)]
            doubt = " ".join([reason for reason in reasons if reason][:_MOST_REASONS])
            start, end = reading.extent
            span = text.words[start].start, text.words[end - 1].end
            found.append(replace(reading.match, doubt=doubt or _LESS_LIKELY * bool(found), span=span))
    return found


def leftovers(text: Text, mentions: Sequence[Mention]) -> list[int]:
    """The words that no place accounts for, and that do not belong beside an address either."""
    taken = {at for mention in mentions for at in mention.best.words}
    return [
        at
        for at in range(len(text))
        if not (at in taken or text.is_small(at) or text.is_in(at, "details") or text.key(at).isdigit())
    ]


def _rank(text: Text, mention: Mention) -> tuple[object, ...]:
    best, first = mention.best, mention.best.extent[0]
    corrects = any(text.is_in(at, "correcting") for at in range(max(first - 4, 1), first))
    return (
        max(mention.role, Role.CALLER_STANDS),
        _vagueness(best.match),
        mention.role,
        not corrects,
        -best.gain,
    )


def _vagueness(match: Match) -> int:
    return 2 if match.sort == "town" else int(match.sort == "street" or (match.weak and not match.number))


def _listed(text: Text, mention: Mention) -> Iterator[Reading]:
    """The town of an address is no other place, and a misspelt name no match for one that is right."""
    best = mention.best
    is_right = not best.match.weak and best.hit.how == "exact"
    for one in mention.readings[:_MOST_LISTED]:
        is_its_town = one.match.sort == "town" != best.match.sort and one.hit[:2] != best.hit[:2]
        is_far_fetched = is_right and (one.hit.slips > 1 or (text.report and one.hit.how != "exact"))
        lacks_house = is_right and best.is_confirmed and one.match.number and not one.is_confirmed
        lacks_house = lacks_house and not _is_rival(best, one)
        if one.gain > best.gain - _FAR_BEHIND and not (is_its_town or is_far_fetched or lacks_house):
            yield one


def _of_role(mention: Mention) -> str:
    """A caller who stands at an address is at the scene. One who is just in some town may not be."""
    is_vague = mention.role == Role.CALLER_STANDS and mention.best.match.sort == "town"
    return DOUBTS.get(Role.CALLER if is_vague else mention.role, "")


def _of_nearness(text: Text, reading: Reading) -> str:
    site = reading.match.object
    is_beside = site and is_only_beside(text, reading.extent[0])
    return f"Laut Meldung ist es nur in der Nähe von {site.name}." if site and is_beside else ""


def _of_rivals(mention: Mention) -> str:
    best, name = mention.best, _name(mention.best.match)
    rivals = [one.match for one in mention.readings[1:] if _is_rival(best, one)]
    if namesakes := [match for match in rivals if name_key(_name(match)) == name_key(name)]:
        for label in ("locality", "zone", "street"):
            if len(labels := dict.fromkeys(getattr(one, label) for one in (best.match, *namesakes))) > 1:
                return f"„{name}“ gibt es mehrmals: {listing(labels)}."
        return f"„{name}“ gibt es dort mehrmals."
    return f"Es kann auch {rivals[0].text} gemeint sein." if rivals and not best.match.weak else ""


def _name(match: Match) -> str:
    if match.object and match.sort == "object":
        return match.object.name
    return match.street or match.part or match.place


def _is_rival(best: Reading, other: Reading) -> bool:
    one, two = best.match, other.match
    is_within = one.sort != two.sort and one.place == two.place and "town" in (one.sort, two.sort)
    if is_within or (one.object and one.object == two.object):
        return False
    if best.hit.slips and other.hit.how == "exact" and other.hit[:2] == best.hit[:2] and two.sort == one.sort:
        return True
    # Maps lack houses, so a number that only one street has does not settle the town or the name.
    is_settled = (one.place, name_key(one.street)) == (two.place, name_key(two.street))
    is_settled = is_settled and not _share_numbers(best.hit.target, other.hit.target)
    is_settled = is_settled or _is_divided(best.hit.target, other.hit.target)
    lead = 0 if is_settled else KNOWN_NUMBER * (best.is_confirmed - other.is_confirmed)
    return best.gain - lead - other.gain < _CLOSE


def _share_numbers(one: object, other: object) -> bool:
    """Then they are two streets, and not two stretches of one."""
    if not (isinstance(one, Street) and isinstance(other, Street) and one.mapped):
        return False
    return any(map(other.spots_of, one.mapped.numbers.split("\t")))


def _is_divided(one: object, other: object) -> bool:
    """One street that runs through two places, whose numbers the directory shares out between them."""
    if not (isinstance(one, Street) and isinstance(other, Street) and one.rows and other.rows):
        return False
    first, second = ([ranges_of(row.numbers) for row in street.rows] for street in (one, other))
    pairs = ((a, b) for ranges in first for a in ranges for others in second for b in others)
    return all(first) and all(second) and not any(a.meets(b) for a, b in pairs)


def _of_rest(text: Text, best: Reading, mentions: Sequence[Mention]) -> str:
    """A street or town in the text that is not known makes the rest doubtful."""
    start, end = best.extent
    is_town_only = best.match.sort == "town"
    for at in leftovers(text, mentions):
        key, typed, lead = text.key(at), text.typed(at, at + 1), text.before(at)
        if text.is_in(lead, "titles", "away") or (text.is_in(lead, "at_home_of") and not is_town_name(key)):
            continue
        gap = (*range(end, at), *range(at + 1, start))
        is_next = all(text.is_small(one) or text.key(one).isdigit() for one in gap)
        is_address = split_ending(key)[1] and text.number_at(at + 1) and not text.is_common(at)
        if (is_town_only or (is_address and not is_elsewhere(text, at))) and _is_a_street(text, at, is_next):
            first = at - (not split_ending(key)[0] and not text.breaks(at))
            return f"Die Straße „{text.typed(first, at + 1)}“ ist nicht bekannt."
        if best.names_town and not is_town_only:
            continue
        if best.match.sort != "road" and _is_a_town(text, at, is_next):
            return f"Der Ort „{typed}“ ist nicht bekannt."
        if not text.report and len(key) > 1 and (is_town_only or not text.is_ordinary(at)):
            return f"„{typed}“ ist nicht bekannt."
    numbers = (text.key(at) for at in range(len(text)) if at not in best.words)
    if is_town_only and not text.report and any(key.isdigit() and len(key) < 5 for key in numbers):
        return NO_STREET
    return ""


def _is_a_street(text: Text, at: int, is_next: bool) -> bool:
    number, (stem, ending) = text.number_at(at + 1), split_ending(text.key(at))
    is_numbered = bool(number and not number.may_count and (is_next or not text.breaks(at + 1)))
    if ending and stem:
        return is_numbered or not text.is_common(at)
    if ending:  # "Bamberger Straße", but not "auf der Straße"
        return is_numbered or text.words[at].gap == "-" or not (text.breaks(at) or text.is_ordinary(at - 1))
    is_led = text.is_in(text.before(at, "articles"), "openings")
    return (
        is_numbered
        and (is_led or not text.is_ordinary(at) or (is_next and not text.is_common(at)))
        and not text.is_in(at, "numbered")
    )


def _is_a_town(text: Text, at: int, is_next: bool) -> bool:
    key, lead = text.key(at), text.before(at)
    is_placed = text.is_in(lead, "before_town") or (text.key(lead).isdigit() and len(text.key(lead)) > 3)
    if text.is_in(lead, "articles", "contracted") or not (is_next or is_placed):
        return False
    if text.is_common(at):
        return is_placed and is_town_name(key)
    is_set_off = is_placed or (text.breaks(at) and text.breaks(at + 1))
    is_coined = is_next and is_set_off and text.is_capital(at) and not text.is_ordinary(at)
    return is_town_name(key) or is_coined or (len(key) > 6 and key.endswith(tuple(listed("town_endings"))))


def _of_others(mentions: Sequence[Mention]) -> str:
    first, best = mentions[0], mentions[0].best.match
    for mention in mentions[1:]:
        other = mention.best.match
        is_weaker = mention.role > first.role or (
            _vagueness(other) > _vagueness(best)
            and (other.weak or other.sort == "town" or other.place == best.place)
        )
        is_within = (other.street, other.place) == (best.street, best.place) and other.number in (
            "",
            best.number,
        )
        if not (is_weaker or (is_within and (other.street or other.text == best.text))):
            return f"Der Text nennt auch {other.text}."
    return ""
