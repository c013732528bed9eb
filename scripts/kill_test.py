"""Kills and cuts seats and server under a running workload, and checks that each step arrives exactly once.

    python -m scripts.kill_test [FAULTS] [SEED]

It runs three times: seats on one SQLite file, seats on a server, and a failover to a standby that lags.
A seat reports a step once its own disk has it. Each step carries a token as its initials, so the journal
shows whether it arrived, how often, and with which time.
"""

import multiprocessing
import random
import socket
import sys
import tempfile
import time
from collections import Counter
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from threading import Thread
from typing import Any

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog
from core.errors import UserError
from core.incidents import district, units
from core.incidents.actions import new_ref
from core.incidents.intake import incident_from
from core.incidents.times import stamp
from core.seats import kinds
from core.seats.outbox import Outbox
from core.seats.picture import Picture
from core.seats.seat import Seat
from core.store import Author, Store, location
from core.store.mirror import MirroredStore
from scripts.cluster import Cluster

_SEATS = 3
_KEYWORDS = ("F 1", "F 2", "F 2 Y", "H 1", "R 1", "R 2")
PROCESSES: Any = multiprocessing.get_context("forkserver" if sys.platform == "linux" else "spawn")


@dataclass
class Result:
    done: Counter[str] = field(default_factory=Counter)
    steps: int = 0
    conflicts: int = 0
    faults: list[str] = field(default_factory=list)


def headless_seat(folder: Path, url: str, name: str, **more: Any) -> Seat:
    local = Store.open(folder, datetime.now(UTC), wait=60)
    outbox = Outbox(local.again(), name, bool(url), lambda: None)
    mirror = MirroredStore(folder, url) if url else None
    seat = Seat(local, mirror, outbox, name, **{"now": lambda: datetime.now(UTC), **more})
    seat.author = Author(name)
    return seat


def take_step(seat: Seat, picture: Picture, chance: random.Random, most_open: int = 8) -> list[str]:
    """One thing that a dispatcher does, as the window does it. Returns the call signs that it alarms."""
    fleet, running = picture.fleet, [one for one in picture.incidents.values() if not one.closed_at]
    kind = chance.choice(("open", "alarm", "alarm", "status", "status", "status", "raise", "note", "close"))
    if not running or (kind == "open" and len(running) < most_open):
        call = Call(chosen=chance.choice(_KEYWORDS))
        draft = incident_from(assess(builtin_catalog("he"), call), fleet, seat.now())
        draft = replace(draft, zone=chance.choice(fleet.zones).name)
        seat.do(kinds.open_incident, new_ref(), record=kinds.incident_record(draft))
        return []
    incident = chance.choice(running)
    if kind == "alarm" and (picks := units.proposal_for(fleet, incident).picks):
        seat.do(kinds.alarm, incident.ref, **kinds.alarm_arguments(seat.view, incident, picks, ()))
        return [pick.vehicle.call_sign for pick in picks]
    if kind == "status":
        vehicle, status = chance.choice(fleet.vehicles), chance.choice((0, 1, 2, 2, 2, 2, 3, 4))
        seat.do(kinds.set_status, None, **kinds.status_arguments(seat.view, vehicle, status))
    elif kind == "raise" and incident.chain.raises_to:
        seat.do(kinds.revise, incident.ref, how="escalate", details=[], shown=incident.heading)
    elif kind == "close":
        shown = {"heading": incident.heading, "units": [unit.vehicle for unit in incident.active]}
        seat.do(kinds.close, incident.ref, typed="", shown=shown)
    else:
        seat.do(kinds.note, incident.ref, typed="Lagemeldung")
    return []


def _work(folder: Path, url: str, name: str, life: int, pipe: Any) -> None:
    seat, chance = headless_seat(folder, url, name), random.Random(life)
    picture = Picture(seat.view)
    for number in count():
        if pipe.poll(0.04):
            break
        seat.catch_up()
        picture.update()
        if picture.fleet.vehicles:
            token, now = f"{life}.{number}", datetime.now(UTC)
            seat.author, seat.now = Author(name, token), lambda now=now: now  # type: ignore[misc]
            with suppress(UserError):  # The dispatcher is told, and nothing is promised.
                alarmed = take_step(seat, picture, chance)
                if seat.outbox.flush(10):
                    pipe.send((token, stamp(now), alarmed))
    deadline, left = time.monotonic() + 60, len(seat.outbox.waiting())
    while not seat.settle() or seat.courier.problem:
        if (waiting := len(seat.outbox.waiting())) < left:  # A busy machine is slow, but makes progress.
            deadline, left = time.monotonic() + 60, waiting
        elif time.monotonic() > deadline:
            sys.exit(f"{name} is stuck with {waiting} steps: {seat.courier.problem!r}")
    seat.close()
    seat.outbox.close()


class Link:
    """A seat's cable to the server."""

    def __init__(self, port: int) -> None:
        self._listener, self._target = socket.create_server(("127.0.0.1", 0)), port
        self.port: int = self._listener.getsockname()[1]
        self._ends: list[socket.socket] = []
        self.up = True
        Thread(target=self._accept, daemon=True).start()

    def cut(self) -> None:
        self.up = False
        while self._ends:
            with suppress(OSError):
                self._ends.pop().shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        self.cut()
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                near, far = self._listener.accept()[0], socket.socket()
                if not self.up or far.connect_ex(("127.0.0.1", self._target)):
                    near.close()
                    far.close()
                    continue
                self._ends += [near, far]
                for ends in ((near, far), (far, near)):
                    ends[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    Thread(target=self._pump, args=ends, daemon=True).start()

    def _pump(self, source: socket.socket, target: socket.socket) -> None:
        with source, suppress(OSError):
            while data := source.recv(65536):
                target.sendall(data)
        with suppress(OSError):
            target.shutdown(socket.SHUT_RDWR)


class _Workers:
    def __init__(self, places: list[tuple[Path, str]], seed: int) -> None:
        if sys.platform == "linux":
            PROCESSES.set_forkserver_preload(["core.seats.seat", "core.store.mirror"])
        self.confirmed: list[tuple[str, str, list[str]]] = []
        self.faults: list[str] = []
        self._places, self._lives = places, count(1000 * seed)
        self._running = [self._start(place) for place in range(len(places))]

    def collect(self, place: int | None = None, steps: int = 0) -> None:
        """What has been confirmed so far, and at least that many further steps of one seat."""
        for at, (_, pipe) in enumerate(self._running):
            with suppress(EOFError, OSError):
                while pipe.poll():
                    self.confirmed.append(pipe.recv())
                for _ in range(steps if place in (None, at) else 0):
                    if not pipe.poll(60):
                        raise RuntimeError(f"Seat {at} has stopped working.")
                    self.confirmed.append(pipe.recv())

    def kill(self, place: int) -> None:
        process, _ = self._running[place]
        self.faults += [f"seat {place} died by itself"] * (not process.is_alive())
        process.kill()
        process.join()
        self.collect()
        self._running[place] = self._start(place)

    def finish(self) -> None:
        for _, pipe in self._running:
            pipe.send("stop")
        for process, _ in self._running:
            process.join()
            self.faults += ["a seat did not hand over all its steps"] * bool(process.exitcode)
        self.collect()

    def close(self) -> None:
        for process, _ in self._running:
            process.kill()

    def _start(self, place: int) -> tuple[Any, Any]:
        near, far = PROCESSES.Pipe()
        process = PROCESSES.Process(
            target=_work, args=(*self._places[place], f"P{place}", next(self._lives), far)
        )
        process.start()
        far.close()
        return process, near


def run(
    folder: Path, faults: int, seed: int, cluster: Cluster | None = None, failover: bool = False
) -> Result:
    chance, result, url = random.Random(seed), Result(), cluster.new_database() if cluster else ""
    local = Store.open(folder, datetime.now(UTC))
    with location.shared_store(local, url) as store:
        district.load_demo(store, datetime.now(UTC))
    with ExitStack() as stack:
        places, links = [(folder, "")] * _SEATS, []
        if cluster:
            standby = stack.enter_context(Cluster(primary=cluster)) if failover else None
            second = f",127.0.0.1:{standby.port}" if standby else ""
            links = [Link(cluster.port) for _ in places]
            urls = [url.replace(f":{cluster.port}/", f":{link.port}{second}/") for link in links]
            places = [(folder / str(place), one) for place, one in enumerate(urls)]
        workers = _Workers(places, seed)
        stack.callback(workers.close)
        for link in links:
            stack.callback(link.close)
        workers.collect(steps=3)
        for _ in range(faults):
            place = chance.randrange(_SEATS)
            fault = chance.choice(("kill",) * 4 + ("cut",) * 4 + ("crash",)) if cluster else "kill"
            result.done[fault] += 1
            workers.collect(place, 1)
            time.sleep(chance.uniform(0, 0.1))
            if fault == "kill":
                workers.kill(place)
            elif fault == "cut":  # It stays cut while other faults happen.
                for link in links:
                    link.up = True
                links[place].cut()
            elif cluster:
                cluster.stop(crash=True)
                workers.collect(place, 2)
                cluster.start()
                workers.collect(place, 10)
        for link in links:
            link.up = True
        if cluster and standby:
            standby.stop()
            workers.collect(steps=40)
            with location.shared_store(local, url) as store:
                before = store.query("SELECT count(*) FROM steps")[0][0]
            cluster.stop(crash=True)
            standby.start()
            url = url.replace(f":{cluster.port}/", f":{standby.port}/")
            with location.shared_store(local, f"{url}?target_session_attrs=any") as store:
                result.done["steps the standby lacked"] = (
                    before - store.query("SELECT count(*) FROM steps")[0][0]
                )
            workers.kill(0)
            standby.promote()
            workers.collect(steps=20)
        workers.finish()
        with location.shared_store(local, url) as store:
            _judge(store, workers, result)
    return result


def _judge(store: Store, workers: _Workers, result: Result) -> None:
    rows = store.query("SELECT initials, at, incident, text, typed FROM journal WHERE initials != ''")
    written: dict[str, list[Any]] = {}
    for row in rows:
        written.setdefault(row["initials"], []).append(row)
    result.steps, result.faults = len(workers.confirmed), workers.faults
    result.conflicts = sum(row["text"].startswith("KONFLIKT") for row in rows)
    result.faults += [f"twice: {row}" for row, times in Counter(map(tuple, rows)).items() if times > 1]
    if (applied := store.query("SELECT count(*) FROM steps")[0][0]) != len(written):
        result.faults.append(f"{applied} steps are recorded, but {len(written)} are in the journal")
    for token, at, alarmed in workers.confirmed:
        entries = written.get(token, [])
        if {row["at"] for row in entries} != {at}:
            result.faults.append(f"lost, or not at its own time: {token}")
        text = " ".join(f"{row['text']} {row['typed']}" for row in entries)
        result.faults += [f"dropped: {name} of {token}" for name in alarmed if name not in text]


def main(faults: int = 200, seed: int = 1) -> int:
    failed = False
    for name, number in (("SQLite", faults), ("Server", faults), ("Failover", 0)):
        with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
            cluster = None if name == "SQLite" else stack.enter_context(Cluster())
            result = run(Path(folder), number, seed, cluster, name == "Failover")
        print(f"{name}: {dict(result.done)}; {result.steps} steps, {result.conflicts} conflict entries")
        print(
            f"  lost, doubled or dropped: {len(result.faults)}", *result.faults[:10], sep="\n  ", flush=True
        )
        failed |= bool(result.faults)
    return failed


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:3])))
