"""Writes the samples of format 2, for SQLite and PostgreSQL. Never run it once the format is released."""

import re
import shutil
import subprocess
import tempfile
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from random import Random

from core import paths
from core.catalog.builtin import builtin_catalog
from core.catalog.model import Item, Plan
from core.chain.resolve import resolve
from core.examples import storage as examples
from core.examples.index import EDITION, Index
from core.exercise import events, replica
from core.exercise.log import Log
from core.fleet.model import Vehicle
from core.fleet.storage import save_vehicle
from core.incidents import jobs
from core.incidents.storage import open_incidents
from core.library import Library
from core.maps import storage as maps
from core.maps.drawing import Draft
from core.maps.geometry import Box
from core.maps.model import Map, MapInfo
from core.maps.roads import network_of
from core.places.editing import save_row
from core.places.model import StreetRow
from core.plans.storage import save_plans
from core.seats import handover, presence
from core.seats.step import Step, to_json
from core.store import Author, Store, location
from core.store.transfer import copy_shared
from core.training.drills.drill import new_drill
from core.training.drills.shelf import all_scenarios
from core.training.learning import runs
from core.training.learning.learners import learners
from scripts.cluster import Cluster, program

DATA = paths.ROOT / "tests" / "data"
NOW = datetime(2026, 3, 1, 8, tzinfo=UTC)


def fill(store: Store) -> None:
    """On top of the sample of format 1, so that every table has rows."""
    imported = [("Mülltonne brennt im Hof", "F 1", 1.0), ("Qualm aus dem Keller", "F 2", 0.5)]
    examples.add(store, "he", imported, "imported", NOW)
    examples.add(store, "he", [("Der Maibaum wankt", "H 1", 1.0)], "kept", NOW)
    save_plans(store, "he", [Plan("F 2", "Süd", time="Mo-Fr 06:00-18:00", adds=True, items=(Item("TLF"),))])
    library = Library(store)
    edited = library.catalog("musterkreis")
    library.save_catalog(replace(edited, remarks=(*edited.remarks, "Nachträglich geändert")))
    network = network_of([], lambda: None)
    maps.save_map(store, Map.of(MapInfo("leer.osm", Box(0, 0, 1, 1)), Draft(), network, [], [], []))
    save_row(store, StreetRow("Lindenweg", "1-19 ungerade", "Musterstadt", zone="Süd"))
    he = builtin_catalog("he")
    drill = new_drill(he, "Ohne Einsatzort", [all_scenarios(store)["er-schnarcht-so-komisch"]], "sample")
    run = runs.start(store, learners(store)[0].id, drill, NOW, Random(0))
    alarmed = run.conversation.alarming(resolve(he, "R 2"), 30)
    runs.close_call(store, replace(run, conversation=alarmed), NOW)
    (running,) = open_incidents(store)
    jobs.plan(store, running.id, save_vehicle(store, Vehicle("Florian Süd 2/19", "MTW", "Süd")), NOW)
    maps.set_position(store, "Süd", (50.0, 10.0))
    edit = {"name": "location", "typed": "Lindenweg 2", "shown": "veraltet"}
    step = Step("edit", "edit_field", NOW, Author("Platz 2", "mk"), running.ref, edit)
    handover.apply(Library(store), step)
    presence.announce(store, "sample", str(step.author), running.ref, NOW)
    waiting = replace(step, uid="waiting", name="note", arguments={"typed": "Wartet im Ausgang"})
    with store.transaction() as db:
        index = Index.build((number, label[0]) for number, label in enumerate(imported, 1))
        db.execute("INSERT INTO example_indexes VALUES ('he', ?, 2, ?)", (EDITION, index.packed()))
        db.execute("INSERT INTO outbox VALUES (1, ?, '1', 0, ?, '')", (waiting.uid, to_json(waiting)))
    with closing(Log(store)) as log:
        key = replica.create(log, store, "sturmnacht", "he", 1, NOW, seed=0).key
        log.append(key, [events.Event("sample", Step("end", events.END, NOW, step.author, None, {}))])


def main() -> None:
    target = DATA / "format-2"
    with tempfile.TemporaryDirectory() as folder, Cluster(durable=False) as cluster:
        shutil.copy(DATA / "format-1" / "meldebild.sqlite", folder)
        url = cluster.new_database()
        with Store.open(Path(folder), NOW) as store, location.shared_store(store, url) as server:
            fill(store)
            copy_shared(store, server)
        shutil.copyfile(store.path, target / store.path.name)
        command = [program("pg_dump"), "--no-owner", "--no-privileges", "--inserts", url]
        dump = subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout
    # Without psql's own commands, any client can load it.
    (target / "server.sql").write_text(re.sub(r"(?m)^\\(un)?restrict .*\n", "", dump), encoding="utf-8")


if __name__ == "__main__":
    main()
