"""Reads a chain as people write it: "2x LF, DLK, 1-3 RTW, ggf. RW, KBM Info"."""

import re
from collections.abc import Mapping
from dataclasses import replace

from core.authoring.chains.changes import (
    swapped,
    with_commas,
    with_plain_reference,
    with_time_off,
    without_besides,
)
from core.authoring.chains.items import ORDINAL, ItemReader
from core.authoring.chains.labels import Label, label_in, marked_pieces, with_colon
from core.authoring.chains.named_vehicles import NUMBERED, KnownNames, has_station_prefix
from core.authoring.chains.needs import Needs, total_in
from core.authoring.chains.pieces import MAX_PIECE, amount_in, as_list, groups, status_in
from core.authoring.chains.rewording import held_back, is_unheeded
from core.authoring.chains.unit_names import UnitNames
from core.catalog.items import parse_item, write_item
from core.catalog.model import ANY_VEHICLE, Item, Status
from core.chain.model import FORMATIONS
from core.errors import UserError
from core.tables.words import word_pattern
from core.text import squash

_BETWEEN_LINES = re.compile(r"\n| / (?=[^\W\d][^,;/:]{0,30}:)")  # "Tag: 2 LF / Nacht: LF"
_MOST_TIMES = 20  # that a keyword or a formation is asked for


def code_key(code: str) -> str:
    """ "B 1" and "b1" are one code; "B 1+" is another."""
    return "".join(code.casefold().split())


class ChainReader:
    """`codes` gives the id of each entry that a chain may refer to, by its `code_key`.

    `titles` does the same for titles, which refer only behind a word like "wie".
    """

    def __init__(
        self, names: UnitNames, codes: Mapping[str, str] | None = None, known: KnownNames | None = None
    ) -> None:
        self.names, self.codes, self.known = names, codes or {}, known or KnownNames()
        self.titles: Mapping[str, str] = {}
        self._reader = ItemReader(names, self.known)
        self._formations: dict[str, list[Item]] = {}
        self._plain: dict[tuple[str, Status], list[Item]] = {}  # pieces that nothing around them changes
        self._cache: dict[str, list[Item] | None] = {}

    def read(self, text: str, status: Status = "alarm") -> Needs:
        met = [self._plain.get((piece, status), ()) for piece in text.split(", ")]
        if all(met) and not ORDINAL.match(text):  # A long list repeats few pieces.
            needs = Needs([item for items in met for item in items])
        else:
            text, in_order = as_list(with_plain_reference(text, self._is_code))
            needs = Needs(in_order=in_order)
            self._read_lines(needs, text, status)
        return replace(needs, items=self._with_brigades(needs.items)) if "/" in text else needs

    def read_changes(self, text: str, status: Status) -> Needs:
        """What follows a reference that the caller knows: ", ohne DLK" of "wie Tag, ohne DLK"."""
        needs = Needs()
        self._read_lines(needs, text, status, refers=True)
        return needs

    def define(self, name: str, text: str) -> bool:
        """Lets the name stand for the units of the text, if that is nothing but a list of usual ones."""
        needs = self.fresh().read(text)
        hit = self.names.standard(name)
        usual = all(item.call_sign or self.names.standard(item.resource) for item in needs.items)
        if len(needs.items) < 2 or needs.unread or not usual or (hit and hit[0] not in FORMATIONS):
            return False
        self._formations[self._formation_key(name)] = needs.items
        self._plain.clear()
        self._cache.clear()
        return True

    def fresh(self) -> "ChainReader":
        """For a trial, whose new units are not to count."""
        return ChainReader(self.names.fresh(), None, self.known)

    def _read_lines(self, needs: Needs, text: str, status: Status, refers: bool = False) -> None:
        above = plain = Label(status)  # one that stands alone on its line holds for the lines below
        *lines, last = _BETWEEN_LINES.split(text)
        for line in (*map(with_colon, lines), last):
            label = above  # "Info: KBM, Polizei" holds to the end of its line
            for piece, marked in marked_pieces(with_commas(line, self._target), self._reader):
                before = len(needs.items), len(needs.unread)
                if timed := with_time_off(needs.items, piece, self._reader):
                    needs.items = timed
                    continue
                opened, rest = label_in(piece, status, self._reader)
                label = opened or label
                if opened and not rest:
                    above = opened
                    continue
                if refers and (held := word_pattern("chains", "held").fullmatch(rest)):
                    self._enter_removal(needs, rest, held[1])
                own, rest, _ = status_in(rest)
                if refers and not (rest := self._take_away(needs, rest)):
                    continue
                if label.unread or not self._add(needs, rest, own or marked or label.status, label):
                    words = label.unread or label.condition or label.station
                    needs.unread.append(f"{words}: {piece}" if words and not opened else piece)
                added = needs.items[before[0] :]
                # In "ggf. TLF DLK" it is open whom the word means.
                is_open = own in ("optional", "inform") and added[1:] and not self._named(amount_in(rest)[1])
                if is_open or any(is_unheeded(it.detail, self._reader) for it in added):
                    needs.unread.append(piece)
                refers |= any(item.reference for item in added)
                if label is plain and not marked and not refers and len(needs.unread) == before[1]:
                    self._plain[piece, status] = added
            if label.unread and label is above and line.strip().endswith(":"):
                needs.unread.append(line.strip())

    def from_station(self, item: Item, station: str) -> Item:
        if not station or item.reference or item.station:
            return item
        if item.call_sign:
            first, *others = (self.known.in_full(it, station) for it in (item.resource, *item.alternatives))
            return replace(item, resource=first, alternatives=tuple(others))
        return replace(item, station=station)

    def _with_brigades(self, items: list[Item]) -> list[Item]:
        """In "Aach 11/1, 40/1" both are Aach's."""
        found, brigade = [], ""
        for item in items:
            if item.call_sign and not NUMBERED.fullmatch(item.resource):
                brigade = item.resource.rpartition(" ")[0]
            found.append(self.from_station(item, brigade) if item.call_sign else item)
        return found

    def _take_away(self, needs: Needs, text: str) -> str:
        """Enters what the text takes from a chain that is referred to, and gives what it still asks for."""
        if swap := swapped(text, self._reader):
            rest, gone = swap
        elif match := word_pattern("chains", "without").fullmatch(text):
            gone, *more = word_pattern("chains", "but_with").split(match[1] or match[2], maxsplit=1)
            rest = "".join(more)
        else:
            return without_besides(text)
        return rest if self._enter_removal(needs, text, gone) else text

    def _enter_removal(self, needs: Needs, text: str, gone: str) -> bool:
        # "ohne 2. LF" leaves the first.
        found = [self._items(ORDINAL.sub("1 ", piece)) for group in groups(gone) for piece in group]
        if all(found):
            needs.without += [(text, item) for items in found for item in items or ()]
            needs.unread.append(text)
        return all(found)

    def refers(self, text: str) -> bool:
        return bool(word_pattern("chains", "like").match(text))

    def _target(self, text: str) -> str | None:
        like = word_pattern("chains", "like").match(text)
        key = code_key(text[like.end() :] if like else text)
        return self.codes.get(key) or (self.titles.get(key) if like else None)

    def _is_code(self, text: str) -> bool:
        """A keyword "RTW" does not hide that vehicle, but a keyword "LZ" says what a Löschzug is."""
        hit = self.names.usual(text)
        return bool(self._target(text)) and (hit is None or (hit[0] == "Zug" and squash(text) != "zug"))

    def _formation_key(self, name: str) -> str:
        hit = self.names.usual(name)
        return hit[0] if hit and not hit[1] else squash(name)

    def knows(self, text: str) -> bool:
        """Whether the text names a usual unit, a call sign or a station."""
        items = self.fresh().read(text[:MAX_PIECE]).items
        return any(
            item.call_sign or has_station_prefix(item.station) or self.names.standard(item.resource)
            for item in items
        )

    def unit(self, text: str) -> Item | None:
        """The one usual unit or call sign that the text is, as in the heading of a column."""
        item = self._reader.item(text, declare=False) if len(text) <= MAX_PIECE else None
        return item if item and item.resource != ANY_VEHICLE and not item.counted else None

    def _add(self, needs: Needs, text: str, status: Status, label: Label) -> bool:
        if not text or len(text) > MAX_PIECE:
            return False
        if status == "alarm" and not label.condition and (total := total_in(text)):
            key, figure, rest = total
            needs.totals[key] = needs.totals.get(key, 0) + figure
            return not rest
        if text not in self._cache:
            items = self._items(text)
            withdrawn = any(word_pattern("chains", "withdrawn").fullmatch(it.detail) for it in items or ())
            self._cache[text] = None if withdrawn else items
        for item in self._cache[text] or ():
            held = held_back(item.detail) if status == "alarm" else status
            if label.condition:
                item = replace(item, condition=", ".join(filter(None, (label.condition, item.condition))))
            item = self.from_station(item, label.station)
            if held and held != item.status:
                detail = "; ".join(filter(None, (item.detail, item.condition)))
                item = replace(item, status=held, detail=detail, condition="")
            needs.items.append(item)
        return bool(self._cache[text])

    def _items(self, text: str) -> list[Item] | None:
        if named := self._named(text):
            return named
        amount, rest = amount_in(text)
        times = amount.min if amount and amount.counted and amount.min == amount.max else 0
        if 0 < times <= _MOST_TIMES and (named := self._named(rest)):
            return named * times
        if exact := self._exact(text):
            return [exact]
        if item := self._reader.item(text, declare=False):
            return [item]
        if row := self._reader.row_of_units(text):
            return row
        item = self._reader.item(text, declare=True)
        return [item] if item and parse_item(write_item(item)) == replace(item, condition="") else None

    def _named(self, text: str) -> list[Item] | None:
        """A formation that the list defines, or another keyword."""
        if self._formations and (members := self._formations.get(self._formation_key(text))):
            return members
        target = self._target(text)
        return (
            [Item(target, reference=True)] if target and (self.refers(text) or self._is_code(text)) else None
        )

    def _exact(self, text: str) -> Item | None:
        """The program's own notation, with units or entries that it knows."""
        try:
            item = parse_item(text)
        except UserError:
            return None
        if item.reference:
            target = self.codes.get(code_key(item.resource))
            return replace(item, resource=target) if target else None
        known = all(name in self.names.known for name in item.unit_names)
        plain = "@" in text or not (item.detail and self._reader.is_more_than_detail(item.detail))
        return item if known and plain else None
