"""What each keyword claims to be for: its own cases, their like, and those of the keyword that it extends."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import chain, count, pairwise, takewhile
from math import inf
from statistics import median
from typing import NamedTuple

from core.authoring.deriving.circumstances import DANGER, HAZMAT, OUT, circumstance, in_order, raised_by
from core.authoring.deriving.keywords import Keyword
from core.authoring.deriving.meanings import Meaning
from core.authoring.deriving.scenes import Scene, distances, is_wide, scenes, wider
from core.authoring.deriving.wording import wording
from core.catalog.model import Entry
from core.situation.clauses import Clauses
from core.text import squash, words

# What speaks against a claim, in the unit of the distance between scenes.
_UNREAD, _MOST_UNREAD = 0.35, 3  # for each word that was not understood
_UNREAD_GENERAL = 1.2  # "Brand in besonderen Einzelobjekten" is not for any fire at all
_EXAMPLE = 0.1
_CODE_WORD = 0.025  # of two keywords that say the same, the one with the plainer code
_OTHER_FAMILY = 1.0
_OTHER_SCENE = 2.0
_UNTYPICAL = 0.04  # for each level between a case and the keyword's other cases
_AT_HOME = 2.0
_GENERALISED = 0.7
_NAMED = 0.5  # "F WALD 1" is less ready to stand for other fires than "F 1"
_ONLY_A_NUMBER = 0.6
_BY_RUNG = 0.6  # how far its number draws the level of a wide word: "Gebäude, Stufe 3"
_RUNG_ZERO = 0.5
_ANY_RESCUE = 4.3  # "B 6: Brand mit Personen in Gefahr" is for a flat too
_ANY_BUILDING = "fire=building"
_SECOND_ALARM = 4.5
_HIGHEST, _SERIAL = 5, 2.2  # a high number so far above its cases only counts the rows: "H 9: Ölspur"


class Claim(NamedTuple):
    keyword: str
    scene: Scene
    clauses: Clauses
    level: float
    doubt: float = 0.0
    denies: frozenset[str] = frozenset()
    errand: bool = False
    is_indirect: bool = False
    is_large: bool = False  # "Fahrzeugbrand groß" leaves the small ones to another keyword

    @property
    def heeds(self) -> frozenset[str]:
        """The dangers that it provides for."""
        return _heeded(self.scene, self.clauses)


@lru_cache(maxsize=4096)
def _heeded(scene: Scene, clauses: Clauses) -> frozenset[str]:
    is_for_many = any(clause.low > 1 and circumstance(clause).is_danger for clause in clauses)
    danger = scene.grave or DANGER in clauses or is_for_many
    return frozenset(["danger"] * danger + ["hazmat"] * (HAZMAT in clauses or "hazmat" in scene.values))


def claims_of(keywords: Sequence[Keyword]) -> list[Claim]:
    rungs = _rungs(keywords)
    plain = {one.entry.id: list(_own(one, rungs.get(one.rung))) for one in keywords if not one.shared}
    bases = {squash(key): claims for key, claims in plain.items()}
    numbered = {_root(one) for one in keywords if one.rung and not (one.named or one.examples)}
    return [
        _behind_numbers(claim) if claim.scene in numbered and (one.is_named or not one.family) else claim
        for one in keywords
        for claim in (_with_danger(one, rungs.get(one.rung), bases) if one.shared else plain[one.entry.id])
    ]


def _behind_numbers(claim: Claim) -> Claim:
    """Beside a bare "RD 1", "RD Sonstiges" is not the keyword for any patient."""
    return claim if claim.clauses else claim._replace(doubt=claim.doubt + _ONLY_A_NUMBER + _GENERALISED)


def _with_danger(one: Keyword, rung: float | None, bases: Mapping[str, list[Claim]]) -> list[Claim]:
    """ "F 2 Y" takes over the cases of "F 2", and is for any fire with a life in danger."""
    key = one.entry.id
    base = next((bases[name] for name in _base_names(one.entry) if name in bases), [])
    inherited = [it._replace(keyword=key, doubt=it.doubt + _EXAMPLE) for it in base if not it.errand]
    own = _own(one, rung, only_specific=bool(inherited))
    claims = [_under(claim, one.shared) for claim in (*own, *inherited)]
    if DANGER in one.shared and claims and (root := _root(one)):
        level = min(median(claim.level for claim in claims), _ANY_RESCUE)
        claims.append(Claim(key, root, in_order(one.shared), level, _ONLY_A_NUMBER))
    if not one.is_worded:  # "H 1 Y: Türöffnung" is for a locked door even where no danger is reported
        taken = {claim.scene for claim in inherited}
        own = _own(one._replace(shared=()), rung, only_specific=True)
        claims += [claim for claim in own if claim.scene not in taken]
    return claims


def _base_names(entry: Entry) -> Iterator[str]:
    if named := wording().refers.search(entry.title):
        yield squash(named[1] or named[2])
    code = words(entry.id)
    yield from (squash(" ".join(code[:-cut])) for cut in (1, 2) if cut < len(code))


def _rungs(keywords: Sequence[Keyword]) -> dict[tuple[str, int] | None, float]:
    """The level that a number suggests: that of the list's cases with this number, else by its place."""
    ladders: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    bare = {one.entry.code.lower() for one in keywords if one.code_words == 1}
    for one in keywords:
        if one.rung:
            ladders[one.rung[0]][one.rung[1]] += [it.level for it in one.specific if not it.is_errand]
    found: dict[tuple[str, int] | None, float] = {}
    for name, ladder in ladders.items():
        steps = sorted(ladder.keys() - {0})
        usual = wording().ladders[min(max(len(steps), 1), len(wording().ladders)) - 1]
        if name in bare and 1 not in steps:  # "FEU" is the first alarm, and "FEU 2" the next
            usual = [_SECOND_ALARM]
        by_place = dict(zip(steps, chain(usual, count(usual[-1] + 1)), strict=False))
        for number, levels in ladder.items():
            found[name, number] = median(levels) if len(levels) > 2 else by_place.get(number, _RUNG_ZERO)
    return found


def _own(one: Keyword, rung: float | None, only_specific: bool = False) -> Iterator[Claim]:
    key, specific = one.entry.id, one.specific
    usual = [meaning for meaning in dict.fromkeys(specific) if not meaning.is_errand]
    general = [it for it in one.examples if it.is_general]  # "Kleinbrand", or "ohne Menschenrettung"
    is_errand = bool(specific) and not usual and not general
    denies = _denied(one.named, *general)
    # A wide word means as much as the keyword's own cases, or else as much as its number says.
    level = median(meaning.level for meaning in usual or specific) if specific else rung
    if usual and rung is not None and rung >= _HIGHEST and rung - max(it.level for it in usual) > _SERIAL:
        rung = None
    above = {scene for meaning in usual for scene in wider(meaning.scene)[1:]}
    sized = {meaning.scene for meaning in one.named if meaning.size is not None}
    meanings = specific if only_specific else (*one.named, *one.examples)
    for it in dict.fromkeys(meanings):
        own = it.level
        if it.size is None:
            if it.scene in sized and not it.clauses:
                continue
            if level is not None and (it.is_general or it.scene in above):
                own = level
            elif rung is not None and is_wide(it.scene):
                own += (rung - own) * _BY_RUNG
        doubt = _doubt(it, meanings.count(it), one) + _UNTYPICAL * abs(
            own - (own if level is None else level)
        )
        errand = it.is_errand or is_errand
        is_large = it.size == 2 and not it.is_general
        yield Claim(
            key, it.scene, it.clauses, own, doubt, it.denies | denies, errand, it.is_indirect, is_large
        )
    for scene, doubt in () if only_specific else _generalised(one, usual):
        # A bare "Feuer" has neither cases nor a number: it is the family's standard.
        yield Claim(key, scene, (), scene.level if level is None else level, doubt, denies)


@lru_cache(maxsize=4096)
def _denied(named: tuple[Meaning, ...], *general: Meaning) -> frozenset[str]:
    """What all parts of the title rule out, or any general example."""
    by_title = frozenset.intersection(*(it.denies for it in named)) if named else frozenset[str]()
    return by_title.union(*(it.denies for it in general))


def _generalised(one: Keyword, usual: Sequence[Meaning]) -> Iterator[tuple[Scene, float]]:
    """A keyword for several cases is for their like too, and one with just a number for its whole family."""
    root = _root(one)
    is_open = one.rung and not all(meaning.special for meaning in usual)  # "TH 3: Höhenrettung" is not
    if root and (is_open if usual else not (one.named or one.examples)):
        yield root, _ONLY_A_NUMBER + _GENERALISED * bool(usual)
        if not usual and one.family and one.rung and (name := one.family.numbered.get(str(one.rung[1]))):
            yield scenes()[name], _ONLY_A_NUMBER
    elif root and one.rung and not one.specific:  # its number holds, though its words are not understood
        yield root, _ONLY_A_NUMBER + _GENERALISED
    branches: dict[Scene, set[Scene]] = defaultdict(set)
    for meaning in usual:
        if not meaning.clauses or all(clause in one.shared for clause in meaning.clauses):
            for narrow, wide in _ways_up(meaning.scene):
                branches[wide].add(narrow)
    for scene, below in branches.items():
        if len(below) > 1 and (scene is root or len(wider(scene)) > 1):
            yield scene, _GENERALISED * 2 / len(below) + one.is_named * _NAMED


@cache
def _ways_up(scene: Scene) -> list[tuple[Scene, Scene]]:
    """Each step to a wider scene. A keyword for trains and trams is none for any crash."""
    steps = pairwise(wider(scene))
    return list(takewhile(lambda step: step[0].role != "special" or len(wider(step[1])) == 1, steps))


def _root(one: Keyword) -> Scene | None:
    return scenes()[one.family.scene] if one.family and not one.is_named else None


def _doubt(meaning: Meaning, times: int, one: Keyword) -> float:
    each = _UNREAD_GENERAL if meaning.is_general and meaning.size is None else _UNREAD
    doubt = each * min(meaning.unread, _MOST_UNREAD) + _CODE_WORD * min(one.code_words, _MOST_UNREAD + 1)
    doubt += _CODE_WORD * (one.rung is not None and one.rung[1] == 0)
    doubt += _UNREAD * (one.family is None and meaning.is_general)  # "Sonstiges" is the last resort
    # "Maschinenbrand" may be in a building, and is no keyword for any building.
    doubt += _GENERALISED * (
        meaning.is_indirect and meaning.scene.name == _ANY_BUILDING and not meaning.clauses
    )
    is_foreign = (
        one.family is not None and not one.family.otherwise and meaning.scene.kind not in one.family.kinds
    )
    # "Vergiftungsalarm" in a brigade's list is not the keyword for any patient in danger.
    if meaning.scene.kind == "medical" and meaning.is_indirect and (is_foreign or not one.family):
        doubt += _OTHER_SCENE
    # Where all that is understood is of one kind, a half-read phrase of another is probably misread.
    is_loose = meaning.unread and not meaning.special
    if is_loose and _clear_kind(one.named + one.examples) not in (None, meaning.scene.kind):
        doubt += _OTHER_FAMILY
    if meaning in one.named:
        # The title says "Wasser im Keller", and the examples say how deep.
        alike = [it.clauses for it in one.examples if it.scene is meaning.scene]
        is_narrowed = not meaning.clauses and bool(alike) and all(alike)
        doubt += _EXAMPLE * (1 - 1 / len(one.named)) + _UNREAD * (is_foreign + is_narrowed)
    else:
        # "Pkw" says more about a car than "Wohnmobil" does. Patients have no such plain names.
        is_aslant = meaning.is_indirect and meaning.scene.kind != "medical"
        doubt += _EXAMPLE * (1 + 1 / times + is_aslant) + _OTHER_FAMILY * is_foreign
    # "Person eingeklemmt" under "Hilfeleistung im Bahnbereich" is on the railway too.
    if one.home and HAZMAT not in meaning.clauses and distances(meaning.scene).get(one.home, inf) > _AT_HOME:
        doubt += _UNREAD if meaning.special else _OTHER_SCENE
    return doubt


@lru_cache(maxsize=4096)
def _clear_kind(meanings: tuple[Meaning, ...]) -> str | None:
    kinds = [one.scene.kind for one in meanings if not (one.unread or one.is_general)]
    return kinds[0] if kinds[1:] and len(set(kinds)) == 1 else None


def _under(claim: Claim, shared: Clauses) -> Claim:
    """With the dangers that the whole keyword is for."""
    new = [it for it in shared if not (it.values and claim.scene.settles(it.fact))]
    clauses = in_order({clause.fact: clause for clause in (*claim.clauses, *new)}.values())
    return claim._replace(
        clauses=clauses,
        level=claim.level + raised_by(clauses) - raised_by(claim.clauses),
        denies=claim.denies - {clause.fact for clause in new},
        errand=OUT in clauses or (claim.errand and not new),
    )
