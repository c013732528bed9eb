"""Whether some words are meant as a name, and whether they are that name beyond doubt."""

from core.places.finding.hits import Hit
from core.places.finding.text import Text, is_ordinary
from core.places.kinds import usual_kind
from core.places.model import Site
from core.places.spelling import joined, split_ending
from core.places.streets import Street
from core.reading.names import is_town_name

_SURE_FROM = 5  # letters of a name in which one slip is put right without a doubt
_COINED_FROM = 8  # letters from which a word that is no common noun is a name: "Lindenhof"


def stands_alone(text: Text, hit: Hit) -> bool:
    """Whether the words are a name even with no number or town beside them."""
    if hit.how == "alarm":
        return True
    if hit.how == "begun" or hit.form == "kind" or is_a_person(text, hit):
        return False
    if isinstance(hit.target, str):
        return hit.how == "exact" and not hit.target.isdigit() and _is_a_town(text, hit)
    if text.is_in(text.before(hit.start, "qualifiers"), "indefinite"):
        return False
    if isinstance(hit.target, Site):
        return hit.form != "part" and _is_a_site(text, hit, hit.target)
    return _is_a_road(text, hit) if hit.target.sort == "road" else _is_a_street(text, hit, hit.target)


def kind_words_beside(text: Text, hit: Hit, site: Site) -> list[int]:
    """The "Pflegeheim" or "Haus" of "Pflegeheim Lindenhof"."""
    kind = usual_kind(site.kind)
    sides = [at for at, edge in ((hit.start - 1, hit.start), (hit.end, hit.end)) if not text.breaks(edge)]
    return [
        at
        for at in sides
        if (kind and usual_kind(text.key(at)) == kind)
        or (text.is_in(at, "generic") and not text.is_in(at, "of", "joining"))
    ]


def is_a_person(text: Text, hit: Hit) -> bool:
    return text.is_in(text.before(hit.start), "titles") and not split_ending(text.key(hit.end - 1))[1]


def is_everyday(text: Text, hit: Hit) -> bool:
    return all(map(text.is_ordinary, range(hit.start, hit.end)))


def is_generic(text: Text, hit: Hit) -> bool:
    """Whether the words may mean any such place, as "Waldweg" and "am Sportplatz" do."""
    return all(text.is_small(at) or text.is_common(at) for at in range(hit.start, hit.end))


def is_other_name(text: Text, hit: Hit) -> bool:
    """Whether what looks like a slip is a word or a town in its own right: "Eichenweg" for "Eschenweg"."""
    stem = split_ending(text.key(hit.end - 1))[0] or text.key(hit.end - 2)
    return is_town_name(_key(text, hit)) or is_ordinary(stem)


def name_doubt(text: Text, hit: Hit, words: frozenset[int], is_backed: bool) -> str:
    """`words` are all that the reading accounts for. It `is_backed` by a known number or a fitting town."""
    typed, lead = text.typed(hit.start, hit.end), text.before(hit.start)
    is_part = hit.how == "begun" or hit.form in ("part", "kind")
    is_street = isinstance(hit.target, Street) and hit.target.sort == "street"
    if is_part or (hit.form == "short" and not is_backed and (is_street or is_generic(text, hit))):
        return _only_a_part(typed)
    if hit.how == "ending" or (hit.slips and not (is_backed and _is_a_slip(text, hit))):
        return _only_alike(typed)
    if isinstance(hit.target, Street) and lead >= 0 and lead not in words and _belongs_to_name(text, hit):
        return _only_alike(text.typed(lead, hit.end))
    if hit.form == "short" and hit.end not in words and text.is_hyphenated(hit.end):
        return _only_alike(text.typed(hit.start, hit.end + 1))
    is_alone = len(words) == hit.end - hit.start and hit.how != "alarm"
    if text.report and is_alone and _may_be_a_noun(text, hit):
        return f"„{typed}“ ist vielleicht nicht als Name gemeint."
    return ""


def town_doubt(text: Text, hit: Hit) -> str:
    """Of a town beside a street. That the street is there already speaks for it."""
    typed = text.typed(hit.start, hit.end)
    if hit.how == "begun" and len(typed) < _SURE_FROM:
        return _only_a_part(typed)
    return _only_alike(typed) if hit.slips > 1 else ""


def _only_a_part(typed: str) -> str:
    return f"„{typed}“ ist nicht der ganze Name."


def _may_be_a_noun(text: Text, hit: Hit) -> bool:
    """The readers do not know every noun, so only a street's ending shows that a word is a street."""
    if isinstance(hit.target, Street) and hit.target.sort == "street":
        has_ending = split_ending(text.key(hit.end - 1))[1] and not text.is_small(hit.start)
        return not has_ending or is_generic(text, hit)
    if isinstance(hit.target, Site):
        return (is_everyday if hit.target.proposed else is_generic)(text, hit)
    is_placed = (
        text.is_in(hit.start - 1, "before_town", "away") or text.breaks(hit.start) or text.breaks(hit.end)
    )
    return isinstance(hit.target, str) and not is_placed


def _is_a_slip(text: Text, hit: Hit) -> bool:
    own = [text.key(at) for at in range(hit.start, hit.end) if not text.is_small(at)]
    is_long = len(split_ending(joined(own))[0]) >= _SURE_FROM
    return hit.slips < 1 or (hit.slips == 1 and is_long and not is_other_name(text, hit))


def _belongs_to_name(text: Text, hit: Hit) -> bool:
    """Of the word before: "Obere Hauptstraße", "Karl-Marx-Straße", "Zum Berg" where there is "Am Berg"."""
    if hit.form == "short" and text.is_in(hit.start - 1, "openings"):
        return is_everyday(text, hit)
    return text.is_in(hit.start - 1, "qualifiers") or text.is_hyphenated(hit.start)


def _only_alike(typed: str) -> str:
    return f"„{typed}“ ist nicht bekannt, nur ein ähnlicher Name."


def _key(text: Text, hit: Hit) -> str:
    return joined(map(text.key, range(hit.start, hit.end)))


def _is_a_town(text: Text, hit: Hit) -> bool:
    lead = text.before(hit.start)
    if text.is_in(lead, "articles", "indefinite", "contracted", "having"):
        return False
    if not is_everyday(text, hit):
        return True
    is_placed = text.is_in(lead, "before_town", "away") and text.is_capital(hit.start)
    return (is_placed or (text.breaks(hit.start) and text.breaks(hit.end))) and not is_generic(text, hit)


def _is_a_site(text: Text, hit: Hit, site: Site) -> bool:
    words = range(hit.start, hit.end)
    if hit.form == "short":  # What is left of "Gasthof Roth" is also a surname.
        if kind_words_beside(text, hit, site):
            return hit.how == "exact" or not is_everyday(text, hit)
        if site.proposed or not text.is_in(text.before(hit.start), "openings", "contracted", "alarm"):
            return False
    if hit.how != "exact":
        return hit.slips <= 1 and len(_key(text, hit)) >= _COINED_FROM and not is_everyday(text, hit)
    if hit.form == "whole" and sum(not text.is_small(at) for at in words) > 1:
        return True
    is_coined = len(_key(text, hit)) >= _COINED_FROM and not any(map(text.is_common, words))
    return is_coined or not is_everyday(text, hit)


def _is_a_road(text: Text, hit: Hit) -> bool:
    """ "B 3" is also a keyword, and "S 11" a train."""
    letter = text.key(hit.start)
    is_led = text.is_in(hit.start - 1, "onto") or text.is_in(hit.end, "direction", "km", "before_town")
    return is_led or len(letter) > 1 or letter == "a" or len(text.key(hit.end - 1)) > 1


def _is_a_street(text: Text, hit: Hit, street: Street) -> bool:
    if street.sort == "junction":
        return hit.form != "part" and hit.slips <= 1
    stem, ending = split_ending(text.key(hit.end - 1))
    has_ending = bool(ending) and (bool(stem) or ending == "str" or text.is_capital(hit.end - 1))
    if hit.how == "exact" and hit.form == "whole":
        has_article = text.is_in(text.before(hit.start), "articles", "contracted")
        return has_ending or not (is_everyday(text, hit) or has_article)
    if hit.how == "exact" and hit.form == "short":
        return text.is_in(hit.start - 1, "openings") and not is_everyday(text, hit)
    is_close = hit.slips <= 1 and hit.form == "whole" and not (hit.slips == 1 and is_other_name(text, hit))
    return has_ending and is_close and not (is_everyday(text, hit) or is_generic(text, hit))
