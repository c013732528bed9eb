"""Kills a running dispatch workload at random points, and checks that nothing confirmed is lost.

    python -m scripts.kill_test [KILLS] [SEED]

A step depends only on its number and on the store. So a second store, never killed, shows what the first must
hold after a kill: every confirmed step, and the step under way either whole or not at all.
"""

import multiprocessing
import random
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from itertools import count
from multiprocessing.connection import Connection
from pathlib import Path

from core.call.assessment import assess
from core.call.draft import Draft, draft_record
from core.call.state import Call
from core.catalog.builtin import builtin_catalog
from core.fleet.storage import load_fleet
from core.incidents import actions, district, journal, revision, storage, units
from core.incidents.intake import incident_from
from core.store import Store, settings

_START = datetime(2026, 10, 24, 22, tzinfo=UTC)
_REPORT = "Keller brennt im Mehrfamilienhaus, zwei Personen noch drin"
_KEYWORDS = ("F 1", "F 2", "F 2 Y", "H 1", "R 1", "R 2")
_LONGEST_RUN_S = 0.08


@dataclass
class Result:
    kills: int = 0
    steps: int = 0
    inside_a_write: int = 0
    faults: int = 0


def step(store: Store, number: int, seed: int) -> None:
    """One thing that a dispatcher does, through the functions that the window calls."""
    chance, now = random.Random(f"{seed} {number}"), _START + timedelta(seconds=20 * number)
    catalog, fleet, running = builtin_catalog("he"), load_fleet(store), storage.open_incidents(store)
    kind = chance.choice(
        ("draft", "open", "alarm", "alarm", "status", "status", "field", "raise", "note", "close")
    )
    if not fleet.vehicles:
        district.load_demo(store, now)
    elif kind == "draft":
        call = Call().typed(_REPORT[: chance.randrange(1, len(_REPORT))])
        settings.set(store, "call.draft", draft_record(Draft("he", call, now)))
    elif kind == "status":
        units.set_status(
            store, chance.choice(fleet.vehicles).id, chance.choice((0, 1, 2, 2, 2, 3, 4, 5, 6)), now
        )
    elif kind == "open" or not running:
        draft = incident_from(assess(catalog, Call(chosen=chance.choice(_KEYWORDS))), fleet, now)
        actions.open_incident(store, replace(draft, zone=chance.choice(fleet.zones).name), now)
    else:
        incident = chance.choice(running)
        if kind == "alarm":
            proposal = units.proposal_for(fleet, incident)
            units.alarm(store, incident.id, proposal.picks, proposal.missing, now)
        elif kind == "field":
            actions.save_field(store, incident.id, "location", f"Hauptstraße {number}")
        elif kind == "raise" and incident.chain.raises_to:
            revision.escalate(store, catalog, incident.id, now)
        elif kind == "close":
            actions.close(store, incident.id, "", now)
        else:
            journal.note(store, incident.id, f"Lagemeldung {number}", now)


def _work(folder: Path, first: int, seed: int, confirmations: Connection) -> None:
    with Store.open(folder, _START) as store:
        confirmations.send(first)
        for number in count(first):
            step(store, number, seed)
            confirmations.send(number + 1)


def _content(folder: Path) -> list[object]:
    with Store.open(folder, _START) as store:
        found: list[object] = [store.query("PRAGMA integrity_check")[0][0]]
        for (table,) in store.query("SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY name"):
            found.append([tuple(row) for row in store.query(f"SELECT * FROM {table}")])
        return found


def _replay(folder: Path, numbers: range, seed: int) -> None:
    with Store.open(folder, _START) as store:
        for number in numbers:
            step(store, number, seed)


def run(folder: Path, kills: int, seed: int) -> Result:
    chance, result = random.Random(seed), Result()
    killed, spared = folder / "killed", folder / "spared"
    assess(builtin_catalog("he"), Call().typed(_REPORT))  # A forked worker then starts warm.
    while result.kills < kills and not result.faults:
        reader, writer = multiprocessing.Pipe(duplex=False)
        worker = multiprocessing.Process(target=_work, args=(killed, result.steps, seed, writer))
        worker.start()
        writer.close()
        for _ in range(chance.randint(1, 4)):  # so that it gets ahead on a slow machine too
            confirmed = reader.recv()
        time.sleep(chance.uniform(0, _LONGEST_RUN_S))
        result.faults += not worker.is_alive()
        worker.kill()
        worker.join()
        with reader, suppress(EOFError):
            while True:
                confirmed = reader.recv()
        result.kills += 1
        result.inside_a_write += any(killed.glob("*-journal"))
        _replay(spared, range(result.steps, confirmed), seed)
        result.steps, found = confirmed, _content(killed)
        if found != _content(spared):
            _replay(spared, range(confirmed, confirmed + 1), seed)
            result.steps += 1
            result.faults += found != _content(spared)
    return result


def main(kills: int = 200, seed: int = 1) -> int:
    with tempfile.TemporaryDirectory() as folder:
        result = run(Path(folder), kills, seed)
    print(
        f"{result.kills} kills in {result.steps} steps, {result.inside_a_write} of them inside a write; "
        f"stores that lost or half-kept a step: {result.faults}"
    )
    return result.faults


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:3])))
