"""One seat's copy of an exercise, and how an exercise comes to be."""

import os
import shutil
import zlib
from collections.abc import Collection, Sequence
from contextlib import closing, suppress
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from core.errors import not_found
from core.exercise import effects, sandbox
from core.exercise.events import PAUSE, Event
from core.exercise.log import Log
from core.exercise.sandbox import Sandbox
from core.exercise.setup import Setup, Stage, rings_of, scripts
from core.exercise.shift import after, opening
from core.fleet.storage import load_fleet
from core.library import Library
from core.places.loading import gazetteer
from core.seats.identity import host_name
from core.seats.step import Step
from core.store import Author, Store, StoreDamaged, database, settings

FOLDER_NAME = "Übungen"
_APPLIED = "exercise.applied"


def create(
    log: Log, real: Store, script_id: str, catalog: str, seats: int, now: datetime, seed: int, alone: str = ""
) -> Setup:
    known = scripts()
    if script_id not in known:
        raise not_found("Die Übung", script_id, known)
    script, now = known[script_id], now.replace(microsecond=0)
    with TemporaryDirectory() as scratch, Sandbox.at(Path(scratch)) as store:
        district = sandbox.copy_district(real, store, now)
        rings = rings_of(script, Library(store).planned(catalog), stage_of(store), seats, seed)
    failures = tuple(script["failures"][: 1 + seats // 3])
    key = os.urandom(8).hex()
    setup = Setup(key, script["title"], now, script["minutes"], catalog, seed, tuple(rings), failures, alone)
    log.create(setup, district)
    return setup


def stage_of(store: Store) -> Stage:
    return Stage(gazetteer(store), [zone.name for zone in load_fleet(store).zones])


def sweep(data_folder: Path, kept: Collection[str]) -> None:
    """Removes the copies of exercises that have been deleted."""
    for folder in (data_folder / FOLDER_NAME).glob("*-*"):
        if folder.name.partition("-")[0] not in kept:
            shutil.rmtree(folder, ignore_errors=True)


class Replica:
    """`shift` may be read from any thread. All else belongs to the one that follows the log."""

    def __init__(self, log: Log, real: Store, data_folder: Path, key: str, seat_key: str) -> None:
        """It waits for the log, and brings the copy up to date."""
        self.log, self.key, self.seat = log, key, f"{host_name()} {data_folder} {seat_key}"
        self.folder = data_folder / FOLDER_NAME / f"{key}-{zlib.crc32(os.fsencode(self.seat)):08x}"
        self.store = Sandbox.at(self.folder / "Stand")
        self.library = Library(self.store)
        self.shift = opening(log.setup(key))
        self.known: set[str] = set()  # the uids of all events so far
        self.last = ""
        with closing(self):
            history = log.since(key)
            applied = self._applied([event.step.uid for event in history])
            if applied is None:
                self.store.close()
                shutil.rmtree(self.store.folder, ignore_errors=True)
                with self.store.transaction():
                    sandbox.restore_district(log.district(key), real, self.store)
                    settings.set(self.store, _APPLIED, "")
            self.take(history[: applied or 0])
            self.apply(history[applied or 0 :])
            self.take(history[applied or 0 :])
            if (shift := self.shift).setup.alone and shift.wall and shift.latest:
                # The program has died, and nobody was there to answer the calls since.
                pause = Event("", Step(os.urandom(16).hex(), PAUSE, shift.latest, Author(), None, {}))
                log.append(key, [pause])
                self.apply(new := log.since(key, self.last))
                self.take(new)

    def close(self) -> None:
        """Another thread may go on with it afterwards."""
        self.store.close()
        self.log.close()

    def apply(self, new: Sequence[Event]) -> list[str]:
        """To the sandbox, all or none. Returns the refusals of this seat's steps. `take` must follow."""
        if not any(map(effects.has_effect, new)):
            return []
        shift, refusals = self.shift, []
        with self.store.transaction():
            for event in new:
                said = "" if shift.ended else effects.apply(self.library, event)
                refusals += [said] * (event.seat == self.seat and said.startswith("KONFLIKT"))
                shift = after(shift, event)
            settings.set(self.store, _APPLIED, new[-1].step.uid)
        return refusals

    def take(self, new: Sequence[Event]) -> None:
        shift = self.shift
        for event in new:
            shift, self.last = after(shift, event), event.step.uid
            self.known.add(self.last)
        self.shift = shift

    def _applied(self, uids: list[str]) -> int | None:
        """How many of the events the sandbox has. None if it is missing, damaged, or of another history."""
        with suppress(StoreDamaged, ValueError):
            if self.store.path.exists():
                with self.store.reading() as db:
                    database.check(db, self.store.path)
            return ["", *uids].index(settings.get(self.store, _APPLIED))
        return None
