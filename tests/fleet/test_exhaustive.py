"""The proposal against trying every subset of a small fleet, and every job for every vehicle."""

import random
from itertools import product

import pytest

from core.catalog.builtin import builtin_catalog
from core.chain.resolve import resolve
from core.fleet.proposal import propose
from core.fleet.strength import strength_of
from core.fleet.types import standards

COMMON = [
    "HLF 20",
    "LF 10",
    "LF 20 KatS",
    "TSF-W",
    "TSF",
    "TLF 3000",
    "RW",
    "DLK",
    "ELW 1",
    "MTW",
    "RTW",
    "NEF",
]


def coverage(needs, abilities):
    """The most seats, then the strongest formations, of any sharing of jobs; then the shared values."""
    choices = [
        [None, *(at for at, need in enumerate(needs.seats) if need.supplied_by(one))] for one in abilities
    ]
    best = ()
    for jobs in product(*choices):
        if all(jobs.count(at) <= need.count for at, need in enumerate(needs.seats)):
            rest = [strength_of(one) for one, job in zip(abilities, jobs, strict=True) if job is None]
            engines, fighters, people = (sum(one[part] for one in rest) for part in range(3))
            zugtrupps = needs.strength.people - needs.strength.fighters
            strength = map(min, (engines, fighters, min(people, fighters + zugtrupps)), needs.strength)
            best = max(best, (len(abilities) - len(rest), *strength))
    return best, [min(sum(map(need.supplied_by, abilities)), need.count) for need in needs.shared]


def check(fleet_of, name, seed):
    chance, catalog = random.Random(f"{name} {seed}"), builtin_catalog(name)
    chain = resolve(catalog, chance.choice(list(catalog.entries)))
    named = [unit for item in chain.items for unit in (item.resource, *item.alternatives)]
    kinds = COMMON + [kind.name for kind in standards().types if kind.name in named] * 2
    figures = [{}, {}, {}, {"status": 6}, {"crew": chance.choice([3, 4, 6, 9])}, {"water_l": 2500}]
    fleet = fleet_of(*([(chance.choice(kinds), chance.choice(figures))] for _ in range(7)))
    there = [vehicle.id for vehicle in chance.sample(fleet.vehicles, chance.choice([0, 0, 1, 2]))]
    proposal = propose(fleet, chain, fleet.zones[0], there)
    free = [one for one in sorted(fleet.by_id) if fleet.by_id[one].available and one not in there]

    def covered(ids):
        return coverage(proposal.needs, [fleet.abilities[one] for one in (*there, *ids)])

    # Counting up in binary tries all sets without the farthest vehicle before any set with it.
    subsets = ([one for bit, one in enumerate(free) if mask >> bit & 1] for mask in range(1 << len(free)))
    most = covered(free)
    assert [pick.vehicle.id for pick in proposal.picks] == next(
        ids for ids in subsets if covered(ids) == most
    )
    needs = proposal.needs
    everything = (sum(need.count for need in needs.seats), *needs.strength), [n.count for n in needs.shared]
    assert bool(proposal.missing) == (most != everything)


@pytest.mark.parametrize("name", ["sh", "by", "enz", "he", "rlp"])
def test_the_proposal_is_the_nearest_set_that_covers_the_most(fleet_of, name):
    for seed in range(100):
        check(fleet_of, name, seed)
