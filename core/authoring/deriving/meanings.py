"""What a list's phrase means: a scene for each case that it names, with circumstances and a size."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from math import inf

from core.authoring.deriving.circumstances import (
    DANGER,
    HAZMAT,
    OUT,
    circumstance,
    in_order,
    is_circumstance,
    raised_by,
)
from core.authoring.deriving.known import respelled
from core.authoring.deriving.readers import Read, read_case
from core.authoring.deriving.scenes import Scene, is_called, is_vague, least_values, scene_of, scenes, wider
from core.authoring.deriving.wording import MAX_PHRASE, Family, Part, parts_of, telling_words
from core.catalog.model import CONTEXT_MARK
from core.situation.clauses import Clause, Clauses

_OUTSIDE = ("vehicle", "outdoor")
_EITHER = re.compile(r" oder |^\w+ ?/")


@dataclass(frozen=True, eq=False)
class Meaning:
    """Made by `_meaning_of` alone, so that equal ones are the same and each works things out only once."""

    scene: Scene
    clauses: Clauses  # circumstances beyond the scene
    denies: frozenset[str]
    size: int | None
    unread: int  # words that it does not account for
    is_indirect: bool  # "Ammoniakaustritt" is only one chemical leak, and "Gefahrstoff" any

    @cached_property
    def is_general(self) -> bool:
        """It names no more than a family does."""
        return len(wider(self.scene)) == 1 and all(circumstance(one).is_danger for one in self.clauses)

    @cached_property
    def is_errand(self) -> bool:
        return self.scene.errand or OUT in self.clauses

    @cached_property
    def is_plain_case(self) -> bool:
        """A rule can say all that it says: no size, no limit, and no word that was not understood."""
        is_open = all(clause.high is None for clause in self.clauses)
        is_clear = bool(self.clauses) or not is_vague(self.scene)
        return is_open and is_clear and not (self.is_general or self.unread) and self.size is None

    @cached_property
    def special(self) -> Scene | None:
        return next((scene for scene in reversed(wider(self.scene)) if scene.role == "special"), None)

    @cached_property
    def level(self) -> float:
        if self.size is not None:
            return self.scene.sizes[self.size] + raised_by(tuple(one for one in self.clauses if one.values))
        return max(self.scene.level + raised_by(self.clauses), 0)

    def sized(self, size: int) -> "Meaning":
        """Unless it has a size of its own."""
        own = size if self.size is None else self.size
        return _meaning_of(self.scene, self.clauses, self.denies, own, self.unread, self.is_indirect)

    def with_unread(self, more: int) -> "Meaning":
        return _meaning_of(
            self.scene, self.clauses, self.denies, self.size, self.unread + more, self.is_indirect
        )


_meaning_of = cache(Meaning)


@lru_cache(maxsize=16384)
def meanings_of(phrase: str, family: Family | None, may_guess: bool = True) -> tuple[Meaning, ...]:
    """As the trade would spell it, unless more is understood of it as it stands."""
    found = _as_written(phrase, family, may_guess)
    if may_guess and (mended := respelled(phrase[:MAX_PHRASE])) != phrase:
        return min(_as_written(mended, family, may_guess), found, key=_unread)
    return found


def _unread(found: tuple[Meaning, ...]) -> float:
    return max((one.unread for one in found), default=inf)


def _as_written(phrase: str, family: Family | None, may_guess: bool) -> tuple[Meaning, ...]:
    reader = partial(read_case, kinds=family.kinds if family else (), may_guess=may_guess)
    head, _, context = phrase.partition(CONTEXT_MARK)
    # The commas of "Notfall, Notarzt, Kind" describe one patient.
    parts = parts_of(head, whole=family is not None and family.kinds == ("medical",))
    lead = parts[0].text.rpartition(" ")[0] or parts[0].text
    found, lost, heading = [], 0, Part("")
    guessed: list[Meaning] = []
    for at, part in enumerate(parts):
        read = _in_context(part.text, lead * bool(at), context, reader)
        meaning = _meaning(part.under(heading), read, family)
        if not at and meaning and meaning.is_general:  # "Brand mit Menschenrettung: Wohnung, Keller"
            heading = Part("", tuple(mark for mark in part.marks if mark.values), part.denies)
        is_a_size = part.size is not None and not telling_words(part.text)  # "Feuer 1 - Kleinfeuer"
        if meaning and (read or is_a_size or (not at and part != Part(""))):
            found.append(meaning)
            guessed += [meaning] * (family is None and read is not None and not read.is_sure)
        else:
            lost += len(telling_words(part.text))
    if lost > len(found):  # the "Wohnung" of "Bedrohung oder Waffengebrauch (z. B. Wohnung)" is no fire
        found = [one for one in found if one not in guessed]
    # "Hilfeleistung, Tier in Notlage" is not about any help at all; "Feuer klein: Hecke, Unrat" is.
    if (
        len(found) > 1
        and _introduces(found[0], found[1])
        and (found[0].is_general or not _EITHER.search(head))
    ):
        del found[0]
    if any(not one.is_general for one in found):
        found = [one for one in found if not one.is_general or one.size is not None or one.clauses]
    return tuple(one.with_unread(lost) if one.is_general else one for one in found)


def is_plain(phrase: str) -> bool:
    """Whether it says by itself what kind of incident it is: "Kellerbrand" does, and "Keller" does not."""
    reads = (read_case(part.text, (), False) for part in parts_of(phrase))
    return any(read and read.is_sure for read in reads)


def family_meanings(family: Family) -> tuple[Meaning, ...]:
    """What a keyword means that has no words at all."""
    return tuple(filter(None, [_meaning(Part(""), None, family)]))


def _introduces(first: Meaning, second: Meaning) -> bool:
    is_wider = first.is_general or first.scene in wider(second.scene)[1:]
    is_wider |= first.scene.name == "crash=road" and second.scene.kind == "crash"  # "VU - Flugzeug"
    return is_wider and first.size is None and not first.clauses


def _in_context(text: str, lead: str, context: str, reader: Callable[[str], Read | None]) -> Read | None:
    """ "Motorrad" needs the start of "Verkehrsunfall PKW oder Motorrad", and "Keller" its category."""
    read = reader(text) if text else None
    for words, joined, fewest in ((lead, f"{lead} {text}", 0), (context, f"{text} {context}", 3)):
        if words and (read is None or not read.is_sure or len(read.clauses) < fewest):
            fuller = reader(joined)
            if fuller and (fuller.unread or (read and words is lead)) and _is_alike(fuller, reader(words)):
                continue  # the "Gas" of "Gefahrgut / Gas" is a case of its own
            read = fuller if fuller and (fuller.is_sure or read is None) else read
    return read


def _is_alike(one: Read, other: Read | None) -> bool:
    scene = scene_of(least_values(one.clauses))
    return other is not None and len(wider(scene)) > 1 and scene is scene_of(least_values(other.clauses))


@lru_cache(maxsize=8192)
def _meaning(part: Part, read: Read | None, family: Family | None) -> Meaning | None:
    # "ohne Sondersignal" is said of a patient, and makes no patient of a fire.
    marks = (
        it for it in part.marks if not family or least_values((it,)).get("kind") in (None, *family.kinds)
    )
    clauses = {clause.fact: clause for clause in (*(read.clauses if read else ()), *marks)}
    values = least_values(clauses.values())
    if "kind" not in values:
        if family is None or not family.scene:
            return None
        values = least_values((*scenes()[family.scene].clauses, *clauses.values()))
    if family:
        is_own = values["kind"] in family.kinds
        clauses |= {clause.fact: clause for clause in (*family.always, *(() if is_own else family.otherwise))}
    scene = scene_of(values)
    if (many := clauses.get("injured")) and many.low > 1:
        if values.get("rescue") == "water" or values.get("crash") == "vessel":
            del clauses["injured"]
            clauses["persons"] = Clause("persons", (), many.low, many.high)
        elif scene.kind == "medical":  # whatever they suffer from
            scene = scenes()["kind=medical"]
    if any(clause.fact == "substance" for clause in clauses.values()):
        clauses["hazmat"] = HAZMAT
    if values.get("danger") == "yes" and not scene.grave:
        clauses["danger"] = DANGER
    kept = (
        clause for clause in clauses.values() if _adds_to(scene, clause) and clause.fact not in part.denies
    )
    unread = read.unread if read else len(telling_words(part.text))
    # "Kleinbrand außerorts" is not the keyword for any small fire, though no rule can say where it is.
    unread += "setting" in clauses and not _adds_to(scene, clauses["setting"])
    unread += "near_building" in clauses.keys() - scene.values.keys() and scene.values.get("fire") in _OUTSIDE
    is_indirect = len(wider(scene)) > 1 and not is_called(scene, part.text)
    return _meaning_of(scene, in_order(kept), part.denies, part.size, unread, is_indirect)


def _adds_to(scene: Scene, clause: Clause) -> bool:
    if not is_circumstance(clause) or (clause.values and scene.settles(clause.fact)):
        return False
    if not clause.values and clause.low <= 1 and clause.high is None:  # one patient, or one car
        return clause.fact == "injured" and scene.kind in ("fire", "crash", "hazard")
    one = circumstance(clause)
    return one.applies(scene) or (len(wider(scene)) == 1 and (one.is_danger or one.misses > 2))
