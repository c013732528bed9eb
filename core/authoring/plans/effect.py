"""What a plan does, as text: "+ Florian Muster 1/46", "TSF-W, TLF" or "F 3 Y"."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from core.authoring.chains.named_vehicles import KnownNames
from core.authoring.chains.needs import Needs
from core.authoring.chains.reader import ChainReader, code_key
from core.authoring.chains.unit_names import UnitNames
from core.catalog.check import plan_faults
from core.catalog.items import write_item
from core.catalog.model import ANY_VEHICLE, UNREAD, Catalog, Item, Plan, Unit
from core.chain.planned import beyond_items
from core.chain.text import STATUS_MARKS
from core.errors import UserError
from core.fleet.model import Fleet
from core.fleet.names import role_key
from core.tables.words import word_pattern
from core.text import squash, words

MAX_TEXT = 4000
_OWN_CHAIN = "§ own chain"  # what a plan that adds refers to


class NotUnderstood(UserError):
    """Taking such a plan would put nothing, or the wrong thing, in the place of a chain."""


class Effects:
    def __init__(self, catalog: Catalog, fleet: Fleet) -> None:
        self.catalog, self.fleet = catalog, fleet
        ids = (*catalog.scales, *catalog.entries)
        # The reader parts a text at commas and "und", which some keywords have in their names.
        self._awkward = [key for key in sorted(ids, key=len, reverse=True) if re.search(r"[,+(]| und ", key)]
        codes = {code_key(alias): entry.id for entry in catalog.entries.values() for alias in entry.aliases}
        codes |= {code_key(key): key for key in ids}
        codes |= {_mark(key): key for key in (*self._awkward, _OWN_CHAIN)}
        self._known_names = KnownNames(
            tuple(name for one in fleet.vehicles for name in (one.call_sign, *one.aliases)),
            tuple(dict.fromkeys(one.station for one in fleet.vehicles)),
        )
        self._names = UnitNames(catalog.units)
        self._reader = ChainReader(self._names, codes, self._known_names)
        self._families = {words(key)[0] for key in catalog.entries if words(key)}
        self._known: dict[str, Plan] = {}

    def read(self, text: str) -> Plan:
        """A plan for no keyword yet. What is not understood stands in its note."""
        if text not in self._known:
            self._known[text] = self._read(text.strip())
        return self._known[text]

    def write(self, plan: Plan) -> str:
        """In plain words where `read` gives the same items for them, else in the catalog's notation."""
        text = self._text(plan, _plainly)
        try:
            same = self.read(text).items == plan.items
        except UserError:
            same = False
        return text if same else self._text(plan, write_item)

    def _read(self, text: str) -> Plan:
        if len(text) > MAX_TEXT:
            raise UserError(f"Der Plan ist länger als {MAX_TEXT} Zeichen.")
        if word_pattern("plans", "nothing").fullmatch(text):
            return Plan("")
        plus = word_pattern("plans", "adds").match(text)
        rest, adds = text[plus.end() :].strip() if plus else text, bool(plus)
        unit = rest in self.catalog.units or self._known_names.is_call_sign(rest)
        if not unit and "," not in rest and (whole := self.catalog.find(rest)):
            return Plan("", adds=adds, items=(Item(whole.id, reference=True),))
        rest = word_pattern("plans", "minus").sub("ohne ", rest)
        if adds or word_pattern("chains", "without").match(rest.partition(",")[0]):
            rest, adds = f"{_mark(_OWN_CHAIN)}, {rest}", True
        needs = self._reader.read(self._marked(rest))
        items = tuple(self._settled(item) for item in needs.items if item.resource != _OWN_CHAIN)
        without, unread = _removals(needs)
        names = (name for item in items for name in item.unit_names if name not in self.catalog.units)
        units = {name: self._unit(name) for name in names}
        for name in (*(name for name, unit in units.items() if unit.shape == "equipment"), *unread):
            if self._is_code(name):
                raise NotUnderstood(f"„{name}“ ist weder ein Stichwort des Katalogs noch ein Einsatzmittel.")
        if not (items or needs.totals or without):
            raise NotUnderstood(f"Der Plan „{text[:80]}“ nennt kein Einsatzmittel und kein Stichwort.")
        note = UNREAD + "; ".join(unread) if unread else ""
        plan = Plan("", adds=adds, items=items, without=without, totals=needs.totals, units=units, note=note)
        for fault in plan_faults(self.catalog, plan):
            raise UserError(f"Der Plan {fault}.")
        return plan

    def _marked(self, text: str) -> str:
        """With marks for the keywords and conditions that the reader would take apart or not know."""
        for key in self._awkward:
            text = re.sub(re.escape(key) + r"(?!\w)", _mark(key), text, flags=re.IGNORECASE)
        for key, condition in self.catalog.conditions.items():
            text = re.sub(
                re.escape(condition.text) + r"\s*:", f"bei {_mark(key)}:", text, flags=re.IGNORECASE
            )
        return text

    def _settled(self, item: Item) -> Item:
        if not item.condition:
            return item
        for key, condition in self.catalog.conditions.items():
            if squash(item.condition) in (squash(f"bei {key}"), squash(condition.text)):
                return replace(item, condition=key)
        detail = "; ".join(filter(None, (item.detail, item.condition)))
        return replace(item, status="optional", detail=detail, condition="")

    def _unit(self, name: str) -> Unit:
        """The fleet knows better than the name's sound whether this is a vehicle."""
        guessed, kind = self._names.new.get(name, Unit(name)), self.fleet.types.family(name)
        if guessed.shape == "vehicle" or not (kind or any(one.type == name for one in self.fleet.vehicles)):
            return guessed
        return Unit(name, "fire" if kind and kind.crew else "other")

    def _is_code(self, name: str) -> bool:
        parts = words(name)
        return len(parts) > 1 and parts[0] in self._families and role_key(name) not in self.fleet.roles

    def _text(self, plan: Plan, written: Callable[[Item], str]) -> str:
        by_condition: dict[str, list[str]] = {"": []}
        for item in plan.items:
            piece = STATUS_MARKS[item.status] + (item.resource if item.reference else written(item))
            by_condition.setdefault(item.condition, []).append(piece)
        by_condition[""] += beyond_items(plan)
        text = "\n".join(self._lines(by_condition))
        return f"+ {text}" if plan.adds and (plan.items or plan.totals) else text or "nichts"

    def _lines(self, by_condition: dict[str, list[str]]) -> Iterator[str]:
        for key, pieces in by_condition.items():
            known = self.catalog.conditions.get(key)
            if pieces:
                yield (f"{known.text if known else key}: " if key else "") + ", ".join(pieces)


def _mark(name: str) -> str:
    return f"§{squash(name)}"


def _removals(needs: Needs) -> tuple[tuple[str, ...], list[str]]:
    """The units that "ohne …" takes away, and what stays unread."""
    for text, item in needs.without:
        if item.counted or item.station or item.reference:
            raise NotUnderstood(f"„{text}“: Ein Plan kann eine Art von Einsatzmitteln nur ganz weglassen.")
    applied = {text for text, _ in needs.without}
    names = tuple(dict.fromkeys(item.resource for _, item in needs.without))
    return names, [text for text in needs.unread if text not in applied]


def _plainly(item: Item) -> str:
    if item.call_sign:
        return " oder ".join((item.resource, *item.alternatives)) + (
            f" ({item.detail})" if item.detail else ""
        )
    if item.detail.startswith(item.resource) and not item.alternatives:  # a model, as "LF 10"
        item = replace(item, resource=item.detail, detail="")
    if item.station and item.resource == ANY_VEHICLE:
        return item.station
    return write_item(item).replace(" @", " von ")
