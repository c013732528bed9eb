"""What an exercise is from its start: its calls and troubles on a timeline. All chance is drawn here once."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from functools import cache
from random import Random
from typing import Any

from core import compiled
from core.catalog.model import Catalog
from core.errors import UserError
from core.places.drawing import draw
from core.places.gazetteer import Gazetteer
from core.training.scenarios.address import is_house
from core.training.scenarios.model import Scenario, scenario_from, scenario_source, shipped_scenarios
from core.training.scenarios.solution import first_solution

MAX_SEATS = 10
_TRIES = 20
_HIGHEST_NUMBER = 90


@dataclass(frozen=True)
class Ring:
    at: float  # seconds since the start
    scene: int  # Calls about one emergency have the same.
    scenario: Scenario


@dataclass(frozen=True)
class Setup:
    key: str
    title: str
    begins: datetime  # what the exercise's clock shows at its start
    minutes: int  # until the last call has rung
    catalog: str
    seed: int
    rings: tuple[Ring, ...]
    failures: tuple[float, ...] = ()  # when a vehicle on its way breaks down
    alone: str = ""  # the seat that practises alone


@dataclass(frozen=True)
class Stage:
    """Where calls are put: at the centre's houses, else in invented streets of its zones."""

    places: Gazetteer | None = None
    zones: Sequence[str] = ()

    def placed(self, scenario: Scenario, random: Random, taken: Sequence[str]) -> Scenario:
        """A call from a forest or a motorway stays where its author put it."""
        if not is_house(scenario.address):
            return scenario
        for _ in range(_TRIES):
            way, town = self._house(random)
            if (address := ", ".join(filter(None, (way, town)))) not in taken:
                break
        return replace(scenario, address=address, location=way + f" in {town}" * bool(town) + ".")

    def _house(self, random: Random) -> tuple[str, str]:
        if self.places and (house := draw(self.places, random)):
            return f"{house.street} {house.number}", house.locality
        words = common()
        way = f"{random.choice(words['streets'])} {random.randint(1, _HIGHEST_NUMBER)}"
        return way, random.choice(self.zones or words["towns"])


@cache
def common() -> Mapping[str, Any]:
    found: Mapping[str, Any] = compiled.resource("exercises/common")
    return found


def scripts() -> dict[str, Mapping[str, Any]]:
    """The shipped exercises by id."""
    found = compiled.resources_in("exercises/scripts")
    return {body["id"]: body for body in found.values()}


def known_scenarios() -> dict[str, Scenario]:
    own = (scenario_from(source) for script in scripts().values() for source in script["scenarios"])
    return {**{scenario.id: scenario for scenario in own}, **shipped_scenarios()}


def rings_of(script: Mapping[str, Any], catalog: Catalog, stage: Stage, seats: int, seed: int) -> list[Ring]:
    """In the order of time, without the calls for which the catalog has no keyword."""
    if not 1 <= seats <= MAX_SEATS:
        raise UserError(f"Eine Übung hat 1 bis {MAX_SEATS} Plätze.")
    random, known = Random(seed), known_scenarios()
    first: dict[str, Ring] = {}
    rings: list[Ring] = []
    for call in sorted(_calls(script, seats, random), key=lambda call: call["at"]):
        scenario, name = known[call["scenario"]], call.get("scene", f"at {len(rings)}")
        if first_solution(catalog, scenario) is None:
            continue
        if name in first:
            rings.append(again(first[name], call["at"], random, scenario))
        else:
            placed = stage.placed(scenario, random, [ring.scenario.address for ring in rings])
            first[name] = Ring(call["at"], len(first) + 1, placed)
            rings.append(first[name])
    if not rings:
        raise UserError(f"Der Katalog {catalog.name} hat für keinen Anruf dieser Übung ein Stichwort.")
    return rings


def again(first: Ring, at: float, random: Random, told: Scenario | None = None) -> Ring:
    """Another caller at the same address, who may have something else to tell."""
    scenario = told or first.scenario
    if scenario.id == first.scenario.id:
        name = random.choice([name for name in common()["names"] if name != scenario.name])
        scenario = replace(scenario, name=name, phone="")
    placed = replace(scenario, address=first.scenario.address, location=first.scenario.location, update=None)
    return Ring(at, first.scene, placed)


def _calls(script: Mapping[str, Any], seats: int, random: Random) -> Iterator[Mapping[str, Any]]:
    """The script's own, and more for each seat after the first. Those come in waves, as gusts do."""
    yield from script["calls"]
    more, span = script["more"], 60 * script["minutes"]
    waves = [span * (place + 0.5) / more["waves"] for place in range(more["waves"])]
    earlier = [call for call in script["calls"] if "scene" in call and call["scenario"] in more["repeated"]]
    deck: list[str] = []  # Drawn like cards, so that no caller comes again and again.
    for number in range(more["per_seat"] * (seats - 1)):
        at = round(min(max(random.gauss(waves[number % len(waves)], span / len(waves) / 4), 20), span))
        if earlier and random.random() < more["duplicates"]:
            first = random.choice(earlier)
            yield {**first, "at": min(first["at"] + random.randint(30, 420), span)}
            continue
        deck = deck or random.sample(more["scenarios"], len(more["scenarios"]))
        call = {"at": at, "scenario": deck.pop(), "scene": f"more {number}"}
        earlier += [call] * (call["scenario"] in more["repeated"])
        yield call


def ring_record(ring: Ring) -> dict[str, Any]:
    return {"at": ring.at, "scene": ring.scene, "scenario": scenario_source(ring.scenario)}


def ring_from(record: Mapping[str, Any]) -> Ring:
    return Ring(record["at"], record["scene"], scenario_from(record["scenario"]))


def to_json(setup: Setup) -> str:
    nested = {"begins": setup.begins.isoformat(), "rings": [ring_record(ring) for ring in setup.rings]}
    return json.dumps(asdict(replace(setup, rings=())) | nested)


def from_json(text: str) -> Setup:
    fields = json.loads(text)
    nested = {
        "begins": datetime.fromisoformat(fields["begins"]),
        "rings": tuple(map(ring_from, fields["rings"])),
        "failures": tuple(fields["failures"]),
    }
    return Setup(**fields | nested)
