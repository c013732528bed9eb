"""Changes to the whole fleet, with their effect on incidents and their line in the journal."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from core.fleet.demo import add_demo, delete_demo, without_demo
from core.fleet.importing import Plan, apply_plan
from core.fleet.model import Fleet
from core.fleet.storage import load_fleet
from core.incidents import actions, journal, units
from core.incidents.storage import open_incidents
from core.store import Store
from core.tables import Source

DEMO_GOES = "Der Import entfernt den Demo-Landkreis und schließt dessen Einsätze ab."
Planner = Callable[[Fleet, Source, bool], Plan]


def load_demo(store: Store, now: datetime) -> None:
    from core.maps.demo import add_demo_map
    from core.plans.demo import add_demo_plans

    with store.transaction():
        add_demo(store)
        add_demo_map(store)
        add_demo_plans(store)
        journal.write(store, None, now, "Demo-Landkreis geladen")


def remove_demo(store: Store, now: datetime) -> None:
    """Demo incidents are closed, not deleted: one of them might have been real."""
    from core.maps.demo import delete_demo_map
    from core.plans.storage import delete_demo_plans

    with store.transaction():
        for incident in open_incidents(store):
            if incident.demo:
                actions.close(store, incident.id, "Der Demo-Landkreis wurde entfernt.", now)
        for vehicle in load_fleet(store).vehicles:
            if vehicle.demo and vehicle.incident is not None:
                units.withdraw(store, vehicle.incident, vehicle.id, now)
        delete_demo_plans(store)
        delete_demo_map(store)
        delete_demo(store)
        journal.write(store, None, now, "Demo-Landkreis entfernt")


def preview(store: Store, planner: Planner, source: Source, replacing: bool = False) -> Plan:
    fleet = load_fleet(store)
    plan = planner(without_demo(fleet), source, replacing)
    if not fleet.demo:
        return plan
    return replace(plan, warnings=(DEMO_GOES, *plan.warnings))


def run_import(store: Store, planner: Planner, source: Source, replacing: bool, now: datetime) -> Plan:
    """All or nothing. Real and invented vehicles never mix, so the demo district goes."""
    shown = preview(store, planner, source, replacing)  # a bad file must not even create the store
    with store.transaction():
        if load_fleet(store).demo:
            remove_demo(store, now)
        plan = planner(load_fleet(store), source, replacing)
        apply_plan(store, plan)
        journal.write(store, None, now, f"Import aus {source.name}: {plan.summary}")
    return replace(plan, warnings=shown.warnings)
