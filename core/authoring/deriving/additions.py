"""Lists whose keywords are put together from a level and additions: "H 2" with "Y" and "VU"."""

from collections.abc import Collection, Sequence
from math import inf

from core.authoring.deriving.circumstances import Case
from core.authoring.deriving.claims import Claim
from core.authoring.deriving.scenes import distances, wider
from core.authoring.deriving.wording import wording
from core.catalog.model import Entry
from core.situation.clauses import Clauses, holds

_FURTHEST = 1.35  # a fallen tree is like a storm
_MOST_DOUBT = 1.0


def additions_among(entries: Collection[Entry]) -> set[str]:
    """Those that are never sent alone. A list cannot consist of them."""
    headings = set(filter(wording().additions.match, {one.group for one in entries}))
    lone = wording().lone_suffixes
    found = {one.id for one in entries if one.group in headings or one.code[:1] == "+" or one.code in lone}
    return found if len(found) < len(entries) else set()


def offered(additions: Sequence[Claim], case: Case, heeded: frozenset[str]) -> tuple[str, ...]:
    """One for each circumstance that the keyword has not `heeded`, and the nearest for the scene."""
    best: dict[Clauses, tuple[float, str]] = {}
    for claim in additions:
        if len(wider(claim.scene)) == 1:
            far = 0.0 if claim.clauses and not (claim.heeds and claim.heeds <= heeded) else inf
        else:
            far = distances(case.scene).get(claim.scene, inf) if claim.scene.kind == case.scene.kind else inf
        if far <= _FURTHEST and claim.doubt <= _MOST_DOUBT and holds(claim.clauses, case.values):
            found = (far + claim.doubt, claim.keyword)
            best[claim.clauses] = min(found, best.get(claim.clauses, found))
    return tuple(dict.fromkeys(keyword for _, keyword in best.values()))
