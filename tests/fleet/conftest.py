import pytest

from core.catalog.builtin import builtin_catalog
from core.chain.resolve import resolve
from core.fleet.model import Fleet, Vehicle, Zone, board_order
from core.fleet.proposal import propose


@pytest.fixture(scope="session")
def fleet_of():
    """Each argument is a station's types, nearest station first. Call signs are like "1 HLF 20 a"."""

    def make(*stations):
        vehicles = []
        for rank, kinds in enumerate(stations, 1):
            for place, kind in enumerate(kinds):
                kind, more = (kind, {}) if isinstance(kind, str) else kind
                name = f"{rank} {kind} {'abcdefghijklmnopqrstuvwxyz'[place % 26]}"
                # The alphabet runs against the station order, so that it cannot pass for it.
                vehicles.append(Vehicle(name, kind, f"Wache {99 - rank}", id=len(vehicles) + 1, **more))
        order = tuple(f"Wache {99 - rank}" for rank in range(1, len(stations) + 1))
        return Fleet(tuple(sorted(vehicles, key=board_order)), zones=(Zone("Mitte", order),))

    return make


@pytest.fixture(scope="session")
def proposed():
    def make(fleet, catalog, keyword, **more):
        return propose(fleet, resolve(builtin_catalog(catalog), keyword), fleet.zones[0], **more)

    return make
