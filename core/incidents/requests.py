"""What the command line asks for in one go."""

from dataclasses import replace
from datetime import datetime

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.model import Catalog
from core.chain.resolve import resolve
from core.errors import UserError
from core.fleet.model import Fleet
from core.fleet.proposal import Proposal
from core.fleet.storage import load_fleet
from core.incidents import actions, units
from core.incidents.intake import incident_from
from core.incidents.model import Incident
from core.store import Store


def call_for(
    catalog: Catalog, keyword: str, add: tuple[str, ...], when: tuple[str, ...], raise_by: int
) -> Call:
    chain = resolve(catalog, keyword, add=add, when=when, raise_by=raise_by)
    switches = {switch.id: switch.active for switch in chain.conditions}
    return Call(chosen=catalog.entry(keyword).id, added=add, switches=switches, raised=raise_by)


def alarm_at_once(
    store: Store, catalog: Catalog, call: Call, zone: str, location: str, now: datetime, dry_run: bool
) -> tuple[Fleet, Incident, Proposal]:
    """Opens an incident and alarms its proposal. It chooses under the write lock, safe from rivals."""
    assessment = assess(catalog, call)

    def planned() -> tuple[Fleet, Incident, Proposal]:
        fleet = load_fleet(store)
        if not fleet.zones:
            raise UserError(
                f"Den Bereich „{zone[:100]}“ gibt es nicht: Lesen Sie Bereiche mit import-zones ein."
            )
        draft = replace(incident_from(assessment, fleet, now), zone=fleet.zone(zone).name, location=location)
        return fleet, draft, units.proposal_for(fleet, draft)

    unlocked = planned()  # a mistyped zone must not create the store
    if dry_run:
        return unlocked
    with store.transaction():
        fleet, draft, proposal = planned()
        number = actions.open_incident(store, draft, now)
        units.alarm(store, number, proposal.picks, proposal.missing, now)
    return fleet, replace(draft, id=number), proposal
