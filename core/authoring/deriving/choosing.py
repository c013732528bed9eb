"""Which keyword suits a case best: the claim that is nearest in scene, circumstances and severity."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from operator import attrgetter, itemgetter
from typing import NamedTuple

from core.authoring.deriving.additions import offered
from core.authoring.deriving.circumstances import DANGER, Case, cases_of
from core.authoring.deriving.claims import Claim
from core.authoring.deriving.costs import OFF_LEVEL, Costs
from core.authoring.deriving.scenes import Scene, distances, is_unrelated, wider
from core.catalog.model import Catalog, Item
from core.catalog.names import name_key
from core.chain.merge import merged_items
from core.chain.model import FORMATIONS, ChainItem
from core.chain.parts import Unfolding
from core.tables.model import listed

BY_ANALOGY = "Die Liste nennt dafür kein eigenes Stichwort; dies ist das ähnlichste. Bitte prüfen."

# In the unit of the distance between scenes.
_ANALOGY_FROM = 1.29  # just below 0.6 + 0.7, which floats make a little less than 1.3
_TIE = 0.02
_CLEARLY_BETTER = 0.4
_RUNNER_UP = 0.5  # a claim that is worse than its like by more than this is left out
_MOST_ALIKE = 4  # of the keywords that claim the same scene under the same circumstances at about one level
_MOST_IN_A_SCENE = 48
_MASS = 5  # patients


class Choice(NamedTuple):
    keyword: str
    gap: str
    heeds: frozenset[str]  # the dangers that the keyword is meant for
    add: tuple[str, ...] = ()


class Chooser:
    def __init__(self, catalog: Catalog, claims: Iterable[Claim], additions: Sequence[Claim] = ()) -> None:
        self._catalog, self._additions = catalog, additions
        self._all: dict[Scene, list[Claim]] = defaultdict(list)
        for claim in claims:
            self._all[claim.scene].append(claim)
        self._claims = {scene: _shortlist(here) for scene, here in self._all.items()}
        self._costs = cache(lambda scene: Costs(scene, self._claims))
        self.size, self.choice = cache(self._size), cache(self._choice)

    def with_claim(self, catalog: Catalog, claim: Claim) -> "Chooser":
        """The claims for all other scenes need no second sifting."""
        made = Chooser(catalog, (*self._all[claim.scene], claim), self._additions)
        made._all, made._claims = self._all | made._all, self._claims | made._claims
        return made

    def cases(self, scene: Scene) -> list[Case]:
        plain = self.choice(Case(scene))
        named = (claim.clauses for claim in (*self._costs(scene).claims, *self._additions) if claim.clauses)
        return cases_of(scene, named, lambda case: self.choice(case) != plain)

    def candidates(self, case: Case) -> list[str]:
        """The keywords that may serve, the best first."""
        return list(dict.fromkeys(claim.keyword for _, claim in self._costs(case.scene).ranked(case)))

    def _choice(self, case: Case) -> Choice | None:
        ranked = self._costs(case.scene).ranked(case)
        if case.scene.kind == "medical" and "injured" not in case.values:  # one patient is no mass casualty
            ranked = [it for it in ranked if not any(one.low >= _MASS for one in it[1].clauses)]
        if ranked and not case.is_live and is_unrelated(case.scene, ranked[0][1].scene):
            ranked = [it for it in ranked if not is_unrelated(case.scene, it[1].scene)]
        ranked = self._never_less(case, ranked)
        if not ranked:
            return None
        if case.clauses and (before := self.choice(Case(case.scene, case.clauses[:-1]))):
            # A circumstance changes the keyword only for one that is clearly better.
            ranked = [
                it for it in _best(ranked, _CLEARLY_BETTER) if it[1].keyword == before.keyword
            ] or ranked
        tied = [claim for _, claim in _best(ranked, _TIE)]
        claim = (
            tied[0]
            if len(tied) == 1
            else max(tied, key=lambda it: (self.size(it.keyword), not it.is_indirect))
        )
        if claim.errand and not (
            case.scene.errand or case.clauses or self.candidates(Case(case.scene, (DANGER,)))
        ):
            return None  # its row would hold with a life in danger too
        add = offered(self._additions, case, claim.heeds) if self._additions else ()
        return Choice(claim.keyword, "" if add else _gap(case.scene, claim, tied), claim.heeds, add)

    def _never_less(self, case: Case, ranked: list[tuple[float, Claim]]) -> list[tuple[float, Claim]]:
        """A danger never lowers the response: "Hochhaus" stays, if "Zimmerbrand mit Person" sends less."""
        if DANGER not in case.clauses:
            return ranked
        plain = self.choice(Case(case.scene, tuple(clause for clause in case.clauses if clause != DANGER)))
        if plain is None or not ranked or ranked[0][1].keyword == plain.keyword:
            return ranked
        size = self.size(plain.keyword)
        first = next((at for at, (_, claim) in enumerate(ranked) if self.size(claim.keyword) >= size), 0)
        near = _best(ranked[first:], _CLEARLY_BETTER)
        return [it for it in near if self.size(it[1].keyword) >= size] or ranked

    def _size(self, keyword: str) -> int:
        """How much a keyword sends, to compare one with another."""
        entry = self._catalog.entries[keyword]
        items: Sequence[Item | ChainItem] = [it for it in entry.items if not it.condition]
        # Only a chain that includes others, or names a unit twice, needs to be resolved.
        if entry.includes or len({name_key(it.resource) for it in items}) < len(items):
            items = merged_items(list(Unfolding(self._catalog, set(), {}).parts(entry)))
        return sum(FORMATIONS.get(it.resource, 1) * it.min for it in items if it.status == "alarm")


def _best(ranked: list[tuple[float, Claim]], margin: float) -> list[tuple[float, Claim]]:
    """The first, and those that cost at most `margin` more."""
    return ranked[: bisect_right(ranked, ranked[0][0] + margin, key=itemgetter(0))]


def _shortlist(claims: Iterable[Claim]) -> list[Claim]:
    """The best of the claims for one scene."""
    alike: dict[tuple[object, ...], list[Claim]] = defaultdict(list)
    for claim in claims:
        alike[claim.clauses, claim.denies, claim.errand].append(claim)
    kept = (claim for same in alike.values() for claim in _worth_comparing(same))
    return sorted(kept, key=lambda claim: claim.doubt + len(claim.clauses))[:_MOST_IN_A_SCENE]


def _worth_comparing(same: list[Claim]) -> Iterator[Claim]:
    """A long list makes one claim many times over, and most of those lose at any level."""
    kept: list[Claim] = []
    lost: set[float] = set()  # the levels at which even a less doubtful one has lost
    for claim in sorted(same, key=attrgetter("doubt", "is_indirect"))[:_MOST_IN_A_SCENE]:
        if claim.level in lost:
            continue
        leads = [claim.doubt - it.doubt - abs(claim.level - it.level) * OFF_LEVEL for it in kept]
        if not leads or (
            max(leads) <= _RUNNER_UP and sum(lead > -_RUNNER_UP / 2 for lead in leads) < _MOST_ALIKE
        ):
            kept.append(claim)
            yield claim
        else:
            lost.add(claim.level)


def _gap(scene: Scene, claim: Claim, tied: list[Claim]) -> str:
    is_far = claim.scene not in wider(scene) and distances(scene)[claim.scene] >= _ANALOGY_FROM
    is_inferred = claim.doubt >= _ANALOGY_FROM and len(wider(claim.scene)) == 1  # from its number alone
    if (
        is_far
        or is_inferred
        or (claim.scene.kind == "unknown" and scene.kind in ("medical", "police", "hazard"))
    ):
        return BY_ANALOGY
    rivals = dict.fromkeys(one.keyword for one in tied if one.keyword != claim.keyword and one.scene is scene)
    return f"Laut Liste passt auch: {listed(list(rivals), 3)}. Bitte prüfen." if rivals else ""
