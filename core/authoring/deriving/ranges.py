"""Makes a list's numbers of people fit together, so that each number has one keyword."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from core.authoring.deriving.circumstances import circumstance
from core.authoring.deriving.claims import Claim
from core.situation.clauses import Clause


def with_fitted_ranges(claims: Sequence[Claim]) -> list[Claim]:
    counts: dict[str, set[Clause]] = defaultdict(set)
    for kind, clauses in {(claim.scene.kind, claim.clauses) for claim in claims}:
        counts[kind].update(one for one in clauses if not one.values and circumstance(one).is_danger)
    return [
        claim._replace(clauses=tuple(_fitted(one, counts[claim.scene.kind]) for one in claim.clauses))
        if claim.clauses and any(one.high is not None for one in claim.clauses)
        else claim
        for claim in claims
    ]


def _fitted(clause: Clause, counts: Collection[Clause]) -> Clause:
    """ "MANV 20" begins where "MANV 10" ends, and the largest is for any number beyond it too."""
    if clause.high is None or clause not in counts:
        return clause
    others = [one for one in counts if one.fact == clause.fact and one.low > 1]
    ends = (one.high + 1 for one in others if one.low == clause.low and one.high and one.high < clause.high)
    is_last = clause.low > 1 and all(one.high and one.high <= clause.high for one in others)
    return Clause(clause.fact, (), max(ends, default=clause.low), None if is_last else clause.high)
