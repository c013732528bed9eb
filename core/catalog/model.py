"""A catalog in memory. docs/catalog-format.md says what each field means."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING, Literal

from core.catalog.names import entry_key, name_key
from core.catalog.revised import leading_to, named
from core.catalog.rules import PROPOSED, Condition, Remedy, Rule, Scale, Setting
from core.errors import not_found

if TYPE_CHECKING:
    from core.catalog.times import Times
    from core.examples.model import Examples

Status = Literal["alarm", "optional", "inform"]
NO_AMBULANCE = "--"
ANY_VEHICLE = "Fahrzeug"  # the resource of an item that names only a station
MAX_PLAN_ITEMS, MAX_PLAN_REFERENCES = 200, 8
UNREAD = "Nicht verstanden: "  # in a plan's note, before the words that no item came of
CONTEXT_MARK = " · "  # in an example term, what follows is its category: "Keller · im Gebäude"
_INCLUDES = attrgetter("includes")


@dataclass(frozen=True)
class Unit:
    title: str
    service: str = "other"
    shape: str = "vehicle"
    size: int = 0
    crew: int = 0
    single: bool = False

    @property
    def comes_once(self) -> bool:
        return self.single or self.shape == "office"


@dataclass(frozen=True)
class Item:
    """One line of an entry: a unit, or with `reference` the id of another entry or a scale."""

    resource: str
    alternatives: tuple[str, ...] = ()
    min: int = 1
    max: int | None = 1
    counted: bool = True  # false where the document names the unit without a number
    detail: str = ""
    reference: bool = False
    status: Status = "alarm"
    condition: str = ""
    unless_present: bool = False
    call_sign: bool = False  # `resource` and `alternatives` are call signs
    station: str = ""  # the unit is to come from there

    @cached_property
    def unit_names(self) -> tuple[str, ...]:
        """The names that the catalog has to declare."""
        if self.reference or self.call_sign or (self.station and self.resource == ANY_VEHICLE):
            return ()
        return (self.resource, *self.alternatives)


@dataclass(frozen=True)
class Entry:
    id: str
    code: str
    title: str
    kind: str = "keyword"
    initial: bool = True
    group: str = ""
    description: str = ""
    examples: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    items: tuple[Item, ...] = ()
    like: str = ""
    without: tuple[str, ...] = ()
    extras_like: str = ""
    ambulance: str = ""
    totals: Mapping[str, int] = field(default_factory=dict)
    command_level: str = ""
    raises_to: str = ""
    details: Mapping[str, str] = field(default_factory=dict)
    contradictions: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    in_order: bool = False  # its items stand in their turnout order

    @cached_property
    def includes(self) -> tuple[str, ...]:
        """The entries and scales whose items can end up in its chain."""
        named = (
            self.like,
            self.extras_like,
            self.ambulance,
            *[it.resource for it in self.items if it.reference],
        )
        return tuple([name for name in named if name not in ("", NO_AMBULANCE)])


@dataclass(frozen=True)
class Plan:
    """What a keyword gets in a zone, at an object or at a time. An empty one of the three means any.

    A plan takes another keyword's chain by replacing its own with a reference to that keyword.
    """

    keyword: str
    zone: str = ""
    object: str = ""
    time: str = ""  # as `parse_times` reads it
    adds: bool = False  # else it replaces
    items: tuple[Item, ...] = ()  # in turnout order
    without: tuple[str, ...] = ()  # units left out of the chain that it adds to or takes
    totals: Mapping[str, int] = field(default_factory=dict)
    units: Mapping[str, Unit] = field(default_factory=dict)  # those that the catalog does not declare
    note: str = ""
    id: int = 0  # of a centre's own plan in the store; 0 for one that is part of its catalog
    demo: bool = False

    @property
    def times(self) -> "Times":
        from core.catalog.time_text import parse_times

        return parse_times(self.time)

    @property
    def scope(self) -> tuple[Hashable, ...]:
        """Equal for plans that are for the same case."""
        return self.keyword, name_key(self.zone), name_key(self.object), self.time and self.times


@dataclass(frozen=True, eq=False)
class Catalog:
    id: str
    name: str
    title: str = ""
    edition: str = ""
    status: str = ""
    superseded: bool = False
    remarks: tuple[str, ...] = ()
    combine: str = "sum"
    names_special_vehicles: bool = False
    strengths: Mapping[str, int] = field(default_factory=dict)
    personnel_levels: tuple[tuple[int | None, str], ...] = ()
    stand_ins: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, Unit] = field(default_factory=dict)  # the shared ones included
    abbreviations: Mapping[str, str] = field(default_factory=dict)
    conditions: Mapping[str, Condition] = field(default_factory=dict)
    settings: Mapping[str, Setting] = field(default_factory=dict)
    scales: Mapping[str, Scale] = field(default_factory=dict)
    entries: Mapping[str, Entry] = field(default_factory=dict)
    rules: tuple[Rule, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    state: str = ""  # whose public holidays count, as "HE"
    plans: tuple[Plan, ...] = ()
    own_plans: tuple[Plan, ...] = ()  # a centre's, kept in its store
    local: Mapping[str, int] = field(default_factory=dict)  # a centre's values for `adjustable`
    own_examples: "Examples | None" = None  # a centre's reports; they never leave its store

    def with_examples(self, examples: "Examples") -> "Catalog":
        made = replace(self, own_examples=examples)
        vars(made)["_bare"] = self.bare
        return made

    def with_own_plans(self, plans: tuple[Plan, ...], state: str = "") -> "Catalog":
        made = replace(self, own_plans=tuple(map(self._respelled, plans)), state=state or self.state)
        vars(made)["_bare"] = self.bare
        return made

    @property
    def bare(self) -> "Catalog":
        """Without a centre's examples, plans and state. It stays the same object, so caches go by it."""
        return self._bare if self.own_examples or self.own_plans or "_bare" in vars(self) else self

    def with_plans_inside(self) -> "Catalog":
        """For a copy or a file, which would otherwise lack the centre's plans."""
        own = [replace(plan, id=0) for plan in self.own_plans if not plan.demo]
        return replace(self, plans=_overlaid(own, self.plans), own_plans=())

    def plans_for(self, keyword: str) -> Sequence[Plan]:
        """The centre's plans, and those of the catalog that it has no plan of the same scope for."""
        return self._plans_by_keyword.get(keyword, ())

    def plan_group(self, entry: Entry) -> str:
        """The Grundstufe or base keyword whose plans hold for this entry too; else empty."""
        if entry.like:
            return entry.like if self.entries[entry.like].kind == "level" else ""
        return "" if entry.code in self.entries else entry.code

    def entry(self, typed: str) -> Entry:
        """The entry with this id, however it is spelled."""
        found = self.find(typed)
        if found is None:
            raise not_found("Das Stichwort", typed, self.entries)
        return found

    def find(self, typed: str) -> Entry | None:
        return self.entries.get(typed) or self._by_key.get(entry_key(typed))

    def including(self, ids: Iterable[str]) -> list[str]:
        """The entries whose chains hold one of these, however indirectly."""
        return leading_to(self.entries, _INCLUDES, ids)

    def unit(self, name: str) -> Unit:
        return self.units.get(name) or Unit(name)

    @property
    def has_unconfirmed_rules(self) -> bool:
        return any(rule.origin == PROPOSED for rule in self.rules)

    @cached_property
    def used_units(self) -> tuple[str, ...]:
        planned = (name for plan in self.plans for item in plan.items for name in item.unit_names)
        names = named(self.entries, _unit_names)
        return tuple(dict.fromkeys((*names, *(name for name in planned if name in self.units))))

    @cached_property
    def adjustable(self) -> Mapping[str, Setting]:
        """The figures that a centre may change: the settings, and the assumed crews."""
        crews = {
            f"crew.{name}": Setting(f"Besatzung {name} (Annahme)", self.unit(name).crew, 0, 99)
            for name in self.used_units
            if self.unit(name).crew and not self.strengths
        }
        return {**self.settings, **crews}

    @cached_property
    def figures(self) -> Mapping[str, int]:
        """The value in force for each adjustable figure."""
        return {
            key: min(max(self.local.get(key, setting.default), setting.min), setting.max)
            for key, setting in self.adjustable.items()
        }

    def _respelled(self, plan: Plan) -> Plan:
        """A new edition may spell a keyword another way, or keep its former name as an alias."""

        def current(name: str) -> str:
            entry = None if name in self.scales else self.find(name)
            return entry.id if entry else name

        names = (plan.keyword, *(item.resource for item in plan.items if item.reference))
        if all(current(name) == name for name in names):
            return plan
        items = (replace(it, resource=current(it.resource)) if it.reference else it for it in plan.items)
        return replace(plan, keyword=current(plan.keyword), items=tuple(items))

    @cached_property
    def _bare(self) -> "Catalog":
        return replace(self, own_examples=None, own_plans=())

    @cached_property
    def _plans_by_keyword(self) -> Mapping[str, Sequence[Plan]]:
        found: dict[str, list[Plan]] = {}
        for plan in _overlaid(self.own_plans, self.plans):
            found.setdefault(plan.keyword, []).append(plan)
        return found

    @cached_property
    def _by_key(self) -> Mapping[str, Entry]:
        entries = list(self.entries.values())[::-1]
        aliases = {entry_key(alias): entry for entry in entries for alias in entry.aliases}
        return aliases | {entry_key(entry.id): entry for entry in entries}


def _unit_names(entry: Entry) -> list[str]:
    return [name for item in entry.items for name in item.unit_names]


def _overlaid(own: Sequence[Plan], plans: Sequence[Plan]) -> tuple[Plan, ...]:
    taken = {(plan.scope, plan.adds) for plan in own} if plans else set()
    return (*own, *(plan for plan in plans if not taken or (plan.scope, plan.adds) not in taken))
