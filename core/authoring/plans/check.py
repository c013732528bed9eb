"""Plans that tie, and plans that name what does not exist."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Literal

from core.authoring.plans.centre import Centre
from core.authoring.plans.moments import moment_text
from core.authoring.plans.rows import plan_groups
from core.catalog.model import UNREAD, Catalog, Item, Plan
from core.catalog.names import name_key
from core.catalog.overlap import PLAIN_WEEK, overlap
from core.chain.model import AppliedPlan, ChainItem
from core.chain.parts import Unfolding
from core.chain.planned import lost_ambulances, lost_references
from core.chain.resolve import resolve
from core.chain.text import scope_text
from core.fleet.abilities import abilities_of
from core.fleet.equipment import equipment_in, with_equipment
from core.fleet.lookup import by_call_sign
from core.fleet.model import Fleet, Vehicle
from core.fleet.named import problem_with
from core.fleet.names import role_key
from core.fleet.needs import Need
from core.fleet.types import standards


@dataclass(frozen=True)
class Finding:
    kind: Literal["tie", "unknown", "drops"]
    plan: Plan
    text: str


def all_plans(catalog: Catalog) -> list[Plan]:
    """Those in force, without the catalog's that one of the centre's has taken the place of."""
    keywords = dict.fromkeys(plan.keyword for plan in (*catalog.own_plans, *catalog.plans))
    return [plan for keyword in keywords for plan in catalog.plans_for(keyword)]


def plan_name(plan: Plan | AppliedPlan) -> str:
    return f"Plan für {plan.keyword} ({scope_text(plan.zone, plan.object, plan.time)})"


def findings(catalog: Catalog, centre: Centre, plans: Sequence[Plan] | None = None) -> list[Finding]:
    """On `plans`, or else on all of the catalog's."""
    plans, groups = all_plans(catalog) if plans is None else plans, set(plan_groups(catalog))
    found = list(ties(plans, catalog.state))
    printed = cache(
        lambda key: [it for it in with_equipment(resolve(catalog, key), set()) if it.status == "alarm"]
    )
    for plan in plans:
        lost = lost_references(catalog, plan)
        lost += [plan.keyword] * (plan.keyword not in catalog.entries and plan.keyword not in groups)
        texts = [f"Das Stichwort „{name}“ steht nicht im Katalog; der Plan gilt nie." for name in lost]
        texts += [f"{UNREAD}{plan.note.partition(UNREAD)[2]}"] * (UNREAD in plan.note)
        texts += _unknown(plan, centre)
        found += (Finding("unknown", plan, text) for text in texts)
        if not plan.adds and not lost and plan.keyword in catalog.entries:
            found += (Finding("drops", plan, text) for text in _dropped(catalog, plan, centre, printed))
    return found


def ties(plans: Iterable[Plan], state: str) -> Iterator[Finding]:
    """Each plan that is as specific as an earlier one, at a moment when both hold."""
    by_place: dict[object, list[Plan]] = defaultdict(list)
    for plan in plans:
        rivals = by_place[plan.scope[:3]]
        yield from _first_tie(plan, rivals, state)
        if not any(one.scope == plan.scope and one.adds == plan.adds for one in rivals):
            rivals.append(plan)


def _first_tie(plan: Plan, rivals: Sequence[Plan], state: str) -> Iterator[Finding]:
    for other in sorted(rivals, key=lambda one: one.adds != plan.adds):
        moment: datetime | None = None
        if plan.time and other.time:
            moment = overlap(plan.times, other.times, state).tie
        if moment or not (plan.time or other.time):
            when = f", etwa {_moment(moment)}" if moment and plan.scope != other.scope else ""
            outcome = "Es gelten beide." if plan.adds or other.adds else "Es gilt der erste."
            yield Finding(
                "tie", plan, f"Gleichstand: ebenso genau ist der {plan_name(other)}{when}. {outcome}"
            )
            return


def _moment(at: datetime) -> str:
    """A date only where it matters."""
    weekday, day, time = moment_text(at).split()
    return f"{weekday} {time}" if at.date() in PLAIN_WEEK else f"{weekday} {day} {time}"


def _unknown(plan: Plan, centre: Centre) -> Iterator[str]:
    if plan.zone and name_key(plan.zone) not in centre.zones:
        yield f"Den Bereich „{plan.zone}“ gibt es noch nicht."
    if plan.object and name_key(plan.object) not in centre.objects:
        yield f"Das Objekt „{plan.object}“ gibt es noch nicht."
    for item in plan.items:
        if (item.call_sign or item.station) and (problem := _problem(item, centre)):
            name = item.resource if item.call_sign else f"{item.resource} von {item.station}"
            yield f"„{name}“: {problem}."
    for name, unit in plan.units.items():
        if unit.shape == "equipment" and role_key(name) not in centre.fleet.roles:
            yield f"Das Einsatzmittel „{name}“ ist unbekannt und kommt nur auf die Checkliste."


def _problem(item: Item, centre: Centre) -> str:
    need = Need(
        (item.resource, *item.alternatives), 1, item.detail, call_sign=item.call_sign, station=item.station
    )
    return problem_with(centre.fleet, need)


def _dropped(
    catalog: Catalog, plan: Plan, centre: Centre, printed: Callable[[str], Sequence[ChainItem]]
) -> Iterator[str]:
    """What lives may depend on, which the keyword brings and the plan in its place does not."""
    unfolding = Unfolding(catalog, set(), {}, units=plan.units)
    alarmed = [item for item in plan.items if item.status == "alarm" and not item.condition]
    planned = [unfolding.chain_item(item, "alarm", "") for item in alarmed if not item.reference]
    taken = (item.resource for item in alarmed if item.reference and item.resource in catalog.entries)
    planned += (item for key in taken for item in printed(key) if item.resource not in plan.without)
    if lost := lost_ambulances(printed(plan.keyword), planned):
        yield f"Der Plan ersetzt auch den Rettungsdienst des Stichworts: {lost}."
    for item in printed(plan.keyword):
        vital = item.unit.shape == "equipment" and item.resource in standards().essential
        if vital and not any(_brings(one, item.resource, centre.fleet) for one in planned):
            yield f"Das Stichwort verlangt „{item.resource}“. Kein Fahrzeug des Plans bringt das sicher mit."


def _brings(item: ChainItem, equipment: str, fleet: Fleet) -> bool:
    if item.call_sign:
        known = [fleet.abilities[one.id] for one in by_call_sign(fleet, item.resource)]
        return not known or role_key(equipment) in known[0].roles  # An unknown one is reported as such.
    usual = abilities_of(Vehicle("", item.resource, ""), fleet.types)
    return role_key(equipment) in usual.roles or equipment in equipment_in(item.detail)
