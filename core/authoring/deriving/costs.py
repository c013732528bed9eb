"""What speaks against each claim in one scene, in the unit of the distance between scenes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from math import log2
from operator import itemgetter

from core.authoring.deriving.circumstances import DANGER, HAZMAT, Case, circumstance
from core.authoring.deriving.claims import Claim
from core.authoring.deriving.scenes import Scene, distances, wider
from core.situation.clauses import Clause, Clauses, Value

OFF_LEVEL = 0.9  # for each level that a keyword is too small or too large
_TOO_LARGE_IN_DANGER = 0.5
_SMALL, _CALLED_LARGE = 1.5, 1.7  # below that level, each one costs so much for a keyword that says "groß"
_DENIED = 2.5
_NO_LIFE_AT_STAKE = 1.0  # a lorry in the ditch is a crash rather than "eingeklemmt"
_NOBODY_HURT = 1.5  # "mit Verletzten" suits a crash without any better than "eingeklemmt" does
_SOMEONE_HURT = Clause("injured", low=1)
_FADES = 3.0  # at this distance, a claim for another scene gains nothing by naming a circumstance
_OTHER_RESCUE = 0.15  # a person in the water gets "Hilfeleistung groß" rather than "VU eingeklemmt"
_REACH = 3.5  # this far beyond the best claim for the plain scene, no circumstance makes up for it
_ERRAND_REACH = 2.0  # "Tür öffnen" may serve for a person behind the door, "Ausleuchten" for no patient
_MOST_CLAIMS = 30  # from so many on, only those for wider scenes and the most alike are still heard
_MOST_ALIKE = 4  # with the same circumstances

_Term = tuple[Clause, float, float]  # a test, with what it costs where it holds and where it does not


class Costs:
    """The plain scene is worked out once. A circumstance changes the cost only of claims that name it."""

    def __init__(self, scene: Scene, claims: Mapping[Scene, Sequence[Claim]]) -> None:
        self.claims: list[Claim] = []
        self._plain: list[float] = []
        self._terms: dict[str, list[tuple[int, _Term]]] = defaultdict(list)
        self._values, limit = Case(scene).values, float("inf")
        self._at_level, self._changes = cache(self._costs_at), cache(self._changes_by)
        room: dict[Clauses, int] = defaultdict(int)
        for other, far in distances(scene).items():
            if far > limit:
                break
            if (
                len(self.claims) >= _MOST_CLAIMS
                and other not in wider(scene)
                and other.name not in scene.like[:1]
            ):
                continue
            for claim in claims.get(other, ()):
                is_astray = claim.errand and not (scene.errand or claim.clauses or far <= _ERRAND_REACH)
                is_full = room[claim.clauses] >= (_MOST_ALIKE if claim.clauses else _MOST_CLAIMS)
                if is_astray or is_full or far + claim.doubt > limit:
                    continue
                room[claim.clauses] += 1
                cost = self._add(claim, far + claim.doubt, scene) + abs(scene.level - claim.level) * OFF_LEVEL
                limit = limit if claim.errand else min(limit, max(cost, far) + _REACH)

    def ranked(self, case: Case) -> list[tuple[float, Claim]]:
        """The claims that may serve, the best first. No errand serves a live fire or a life in danger."""
        costs = self._at_level(case.level, DANGER in case.clauses).copy()
        for fact, value in case.values.items():
            is_felt = fact in self._terms and value != self._values.get(fact)
            for at, change in self._changes(fact, value) if is_felt else ():
                costs[at] += change
        ranked = sorted(zip(costs, self.claims, strict=True), key=itemgetter(0))
        return [pair for pair in ranked if not pair[1].errand] if case.is_live else ranked

    def _costs_at(self, level: float, in_danger: bool) -> list[float]:
        usual = _TOO_LARGE_IN_DANGER if in_danger else OFF_LEVEL
        too_large = (usual, _CALLED_LARGE if level < _SMALL and not in_danger else usual)
        return [
            cost + (level - claim.level) * (OFF_LEVEL if level > claim.level else -too_large[claim.is_large])
            for cost, claim in zip(self._plain, self.claims, strict=True)
        ]

    def _changes_by(self, fact: str, value: Value) -> list[tuple[int, float]]:
        """The claims whose cost is not that of the plain scene under this circumstance, and by how much."""
        plain = self._values.get(fact)
        changes = ((at, _cost(term, value) - _cost(term, plain)) for at, term in self._terms[fact])
        return [(at, change) for at, change in changes if change]

    def _add(self, claim: Claim, cost: float, scene: Scene) -> float:
        for term in _terms(claim, scene):
            self._terms[term[0].fact].append((len(self.claims), term))
            cost += _cost(term, self._values.get(term[0].fact))
        self.claims.append(claim)
        self._plain.append(cost)
        return cost


def _cost(term: _Term, value: Value | None) -> float:
    clause, holding, failing = term
    if clause.accepts(value):
        return holding
    # A number beyond "bis 2" speaks against the claim, although an unknown one does not.
    return failing or (-holding if clause.high is not None and value is not None else 0.0)


@cache
def _is_akin(own: Scene, scene: Scene) -> bool:
    """A keyword for anyone trapped is akin to a trapped driver, and one for an arm in a machine is not."""
    return any(own.name in it.like for it in wider(scene)) or any(it.kind == scene.kind for it in wider(own))


def _terms(claim: Claim, scene: Scene) -> Iterator[_Term]:
    own, is_above = claim.scene, claim.scene in wider(scene)
    share = 1.0 if is_above else max(1 - distances(scene)[own] / _FADES, 0)
    in_need = 1.0 if not own.grave or _is_akin(own, scene) else max(share, _OTHER_RESCUE)
    for_life = -circumstance(DANGER).fits * (in_need if scene.grave else share)
    if DANGER in claim.clauses:
        # "Personenrettung aus Aufzug" is the keyword for a lift even where nobody is in danger.
        is_rescue = own.kind == "rescue" and is_above and len(wider(own)) > 2
        yield DANGER, for_life, _NO_LIFE_AT_STAKE if is_rescue else circumstance(DANGER).misses
    elif "danger" in claim.heeds or (own.kind == "rescue" and is_above):
        yield DANGER, for_life, _NO_LIFE_AT_STAKE * own.grave
    if "hazmat" in own.values:
        yield HAZMAT, -circumstance(HAZMAT).fits * share, 0.0
    for clause in claim.clauses:
        if (one := circumstance(clause)).fact != "danger":
            higher = (
                log2(clause.low or 1) * one.is_danger
            )  # of two numbers that are reached, the higher counts
            misses = one.misses * bool(clause.values or clause.low)
            yield clause, -(one.fits + higher) * share, _NOBODY_HURT if clause == _SOMEONE_HURT else misses
    for fact in claim.denies:
        yield DANGER if fact == "danger" else Clause(fact, low=1), _DENIED, 0.0
