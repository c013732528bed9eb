"""Unfolds an entry into parts: itself with what it inherits, then each entry that it brings along."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace

from core.catalog.model import NO_AMBULANCE, Catalog, Entry, Item, Plan, Status, Unit
from core.catalog.names import name_key
from core.chain.model import AppliedPlan, ChainItem, Note
from core.chain.occasion import Occasion
from core.chain.planned import (
    Planned,
    equipment_wording,
    lost_ambulances,
    plan_items,
    plans_in_force,
    record_of,
    taken_keyword,
    unit_of,
)
from core.situation.clauses import Value

_MAX_PLAN_DEPTH = 3  # plans that take keywords with plans of their own


@dataclass(frozen=True)
class Part:
    origin: str
    items: tuple[ChainItem, ...]
    alarmed: bool = True  # false for a part that is only an option
    topping_up: bool = False  # brings only what the chain does not hold yet
    totals: Mapping[str, int] = field(default_factory=dict)
    command_level: str = ""
    notes: tuple[Note, ...] = ()
    details: Mapping[str, str] = field(default_factory=dict)
    conditions: tuple[str, ...] = ()
    offers: tuple[str, ...] = ()
    plans: tuple[AppliedPlan, ...] = ()
    in_order: bool = False
    replaced: tuple[str, ...] = ()


@dataclass(frozen=True)
class Unfolding:
    catalog: Catalog
    active: Set[str]
    facts: Mapping[str, Value]
    occasion: Occasion | None = None
    spent: frozenset[str] = frozenset()  # keywords whose plans are being unfolded, so that circles end
    units: Mapping[str, Unit] = field(default_factory=dict)  # those that these plans declare

    def parts(self, entry: Entry, condition: str = "", optional: bool = False) -> Iterator[Part]:
        """`condition` and `optional` say how the entry was reached."""
        merged, origins = _with_inherited(self.catalog, entry)
        planned = self.planned(entry)
        if planned.plans or planned.notes:
            return self._planned_parts(merged, origins, planned, condition, optional)
        return self._parts(merged, origins, condition, optional)

    def planned(self, entry: Entry) -> Planned:
        if self.occasion is None or len(self.spent) >= _MAX_PLAN_DEPTH:
            return Planned()
        return plans_in_force(self.catalog, entry, self.occasion, self.spent)

    def next_level(self, entry: Entry) -> str:
        """An entry that takes another keyword's chain is raised as that one is."""
        taken = taken_keyword(self.catalog, self.planned(entry).replacing)
        if taken is None or entry.id in levels_above(self.catalog, taken):
            return entry.raises_to
        return taken.raises_to

    def _planned_parts(
        self, entry: Entry, origins: Sequence[str], planned: Planned, condition: str, optional: bool
    ) -> Iterator[Part]:
        inner = replace(
            self,
            spent=self.spent | {plan.keyword for plan in planned.plans},
            units={name: unit for plan in planned.plans for name, unit in plan.units.items()},
        )
        parts = list(inner._parts(entry, origins, condition, optional))
        printed = [item for part in parts for item in part.items]
        notes = planned.notes
        if plan := planned.replacing:
            own = inner._plan_parts(_emptied(self.catalog, entry, plan), plan, condition, optional)
            parts = [own[0], *_without(own[1:], plan)]
        for plan in planned.adding:
            # They come last and top nothing up, so that "+ RTW" is one more than the keyword brings.
            first, *rest = inner._plan_parts(
                Entry(entry.id, entry.code, entry.title), plan, condition, optional
            )
            rest = [
                replace(it, topping_up=True) if is_ambulance(self.catalog, it.origin) else it for it in rest
            ]
            parts = _without(parts, plan)
            parts += [replace(first, topping_up=False), *rest]
        if lost := lost_ambulances(printed, [item for part in parts for item in part.items]):
            notes += (Note("plan", f"Der Plan nennt keinen Rettungsdienst. Ohne ihn käme: {lost}."),)
        records = tuple(inner.record(plan) for plan in planned.plans)
        replaced = equipment_wording(printed) if planned.replacing else ()
        yield replace(parts[0], plans=records, notes=(*notes, *parts[0].notes), replaced=replaced)
        yield from parts[1:]

    def _plan_parts(self, entry: Entry, plan: Plan, condition: str, optional: bool) -> list[Part]:
        entry = replace(entry, items=plan_items(self.catalog, plan), totals=plan.totals)
        return list(self._parts(entry, [entry.id] * len(entry.items), condition, optional))

    def record(self, plan: Plan) -> AppliedPlan:
        def shown(item: Item) -> ChainItem:
            plain = replace(item, reference=False, counted=False) if item.reference else item
            return self.chain_item(plain, "optional" if item.condition else item.status, "")

        return record_of(self.catalog, plan, map(shown, plan.items))

    def _parts(self, merged: Entry, origins: Sequence[str], condition: str, optional: bool) -> Iterator[Part]:
        own: list[ChainItem] = []
        unless_present: list[ChainItem] = []
        brought: list[Part] = []
        offers = []
        for item, origin in zip(merged.items, origins, strict=True):
            waiting = bool(item.condition) and item.condition not in self.active
            status: Status = "optional" if waiting else item.status
            if optional and status != "alarm":
                continue  # the options of an option would bury the chain
            status = "optional" if optional else status
            target = self._target(item)
            if target is None:
                item = replace(item, condition=condition) if condition and not item.condition else item
                made = self.chain_item(item, status, origin)
                (unless_present if item.unless_present else own).append(made)
                continue
            brought += self.parts(target, item.condition or condition, status != "alarm")
            if item.status == "optional":
                offers.append(target.id)
        yield Part(
            origin=merged.id,
            items=tuple(own),
            alarmed=not optional,
            topping_up=self.catalog.combine == "max",
            totals=merged.totals,
            command_level=merged.command_level,
            notes=_notes(merged),
            details=merged.details,
            conditions=tuple(item.condition for item in merged.items if item.condition),
            offers=tuple(offers),
            in_order=merged.in_order,
        )
        if unless_present:
            yield Part(merged.id, tuple(unless_present), not optional, topping_up=True)
        if merged.ambulance not in ("", NO_AMBULANCE):
            for part in self.parts(self.catalog.entries[merged.ambulance], condition, optional):
                yield replace(part, topping_up=True)
        yield from brought

    def chain_item(self, item: Item, status: Status, origin: str) -> ChainItem:
        alternatives, details = item.alternatives, [item.detail]
        if stand_in := self.catalog.stand_ins.get(item.resource):
            alternatives = (*alternatives, stand_in)
            details.append(f"in Beschaffung, derzeit fährt ein {stand_in}")
        if item.unless_present:
            details.append("sofern noch nicht an der Einsatzstelle")
        if item.reference:
            details.append("Stufe nach der Zahl der Verletzten")
        return ChainItem(
            resource=item.resource,
            alternatives=alternatives,
            min=item.min,
            max=item.max,
            status=status,
            detail="; ".join(filter(None, details)),
            origin=origin,
            unit=unit_of(self.catalog, item, self.units),
            counted=item.counted and not item.reference,
            condition=item.condition,
            call_sign=item.call_sign,
            station=item.station,
        )

    def step_of(self, scale_id: str) -> Entry | None:
        """The level of a scale that fits the known count."""
        scale = self.catalog.scales[scale_id]
        count = self.facts.get(scale.fact)
        reached = [start for start in scale.steps if isinstance(count, int) and count >= start]
        return self.catalog.entries[scale.steps[max(reached)]] if reached else None

    def _target(self, item: Item) -> Entry | None:
        if not item.reference:
            return None
        if item.resource in self.catalog.scales:
            return self.step_of(item.resource)
        return self.catalog.entries[item.resource]


def is_ambulance(catalog: Catalog, entry_id: str) -> bool:
    """Whether other entries name it as their ambulance keyword."""
    return any(other.ambulance == entry_id for other in catalog.entries.values())


def levels_above(catalog: Catalog, entry: Entry) -> Iterator[str]:
    while entry.raises_to:
        yield entry.raises_to
        entry = catalog.entries[entry.raises_to]


def _without(parts: Sequence[Part], plan: Plan) -> list[Part]:
    gone = set(map(name_key, plan.without))
    return [
        replace(part, items=tuple(item for item in part.items if name_key(item.resource) not in gone))
        for part in parts
    ]


def _emptied(catalog: Catalog, entry: Entry, plan: Plan) -> Entry:
    """Doubts about the printed chain go with it. Its remarks and its command level are about the event."""
    takes = taken_keyword(catalog, plan) is not None
    level = "" if takes else entry.command_level
    return replace(entry, ambulance="", contradictions=(), assumptions=(), command_level=level)


def _with_inherited(catalog: Catalog, entry: Entry) -> tuple[Entry, list[str]]:
    """The entry as if everything were written in it, and for each item the entry that names it."""
    if not (entry.like or entry.extras_like):
        return entry, [entry.id] * len(entry.items)
    pairs = [(item, entry.id) for item in entry.items]
    merged = entry
    if entry.like:
        parent, origins = _with_inherited(catalog, catalog.entries[entry.like])
        replaced = {item.resource for item in entry.items if not _is_extra(item)} | set(entry.without)
        inherited = zip(parent.items, origins, strict=True)
        pairs = [
            pair for pair in inherited if not _is_extra(pair[0]) and pair[0].resource not in replaced
        ] + pairs
        merged = replace(
            entry,
            ambulance=entry.ambulance or parent.ambulance,
            totals={**parent.totals, **entry.totals},
            command_level=entry.command_level or parent.command_level,
            details={**parent.details, **entry.details},
            contradictions=entry.contradictions + parent.contradictions,
            assumptions=entry.assumptions + parent.assumptions,
            remarks=entry.remarks + parent.remarks,
        )
    if entry.extras_like:
        parent, origins = _with_inherited(catalog, catalog.entries[entry.extras_like])
        pairs += [pair for pair in zip(parent.items, origins, strict=True) if _is_extra(pair[0])]
    return replace(merged, items=tuple(item for item, _ in pairs)), [origin for _, origin in pairs]


def _is_extra(item: Item) -> bool:
    return item.status == "optional" or bool(item.condition)


def _notes(entry: Entry) -> tuple[Note, ...]:
    return (
        *(Note("contradiction", text) for text in entry.contradictions),
        *(Note("assumption", text) for text in entry.assumptions),
        *(Note("remark", text) for text in entry.remarks),
    )
