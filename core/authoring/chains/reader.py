"""Reads a chain as people write it: "2x LF, DLK, 1-3 RTW, ggf. RW, KBM Info"."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from core.authoring.chains.changes import swapped, with_commas, with_minus, without_besides
from core.authoring.chains.items import ItemReader, is_condition
from core.authoring.chains.named_vehicles import NUMBERED, KnownNames, has_station_prefix
from core.authoring.chains.pieces import COUNT, MAX_PIECE, as_list, groups, status_in
from core.authoring.chains.rewording import is_unheeded, reworded
from core.authoring.chains.unit_names import UnitNames
from core.catalog.items import parse_item, write_item
from core.catalog.model import ANY_VEHICLE, Item, Status
from core.errors import UserError
from core.tables.words import word_pattern

_LITRES = r"(\d{1,3}(?:\.\d{3}){1,2}|\d{1,7})\s*(?:l|Liter)\s+"
_TOTALS = {
    "water_l": re.compile(rf"{_LITRES}(?:Lösch)?wasser()", re.IGNORECASE),
    "foam_l": re.compile(rf"{_LITRES}\w*schaummittel(.*)", re.IGNORECASE),
    "breathing_sets": re.compile(r"(\d{1,3})\s*x?\s*(?:PA|Pressluftatmer|Atemschutzgeräte?)()"),
    "breathing_teams": re.compile(r"(\d{1,3})\s*x?\s*(?:Atemschutztrupps?|PA-Trupps?)()"),
    "crew": re.compile(r"(\d{1,3})\s*(?:Einsatzkräfte|Funktionen)()"),
}
_NEGATION = re.compile(r"(?:(?:aber|jedoch) )?(?:kein\w*|nicht|ohne|außer)\b", re.IGNORECASE)
_LABEL = re.compile(r"((?:[^:()\[\]]|(?<=\d):(?=\d\d)){1,60}?)\s*(?:(?<!\d):|:(?!\d\d))\s*(.*)")
_BETWEEN_LINES = re.compile(r"\n| / (?=[^\W\d][^,;/:]{0,30}:)")  # "Tag: 2 LF / Nacht: LF"
_HELD_BACK: dict[Status, re.Pattern[str]] = {
    "optional": re.compile(r"(?:nur |erst )?(?:nach (?:Rück|Ab)sprache|auf (?:Anweisung|Nachforderung)).*"),
    "inform": re.compile(r"(?:nur )?(?:Voralarm|Vorabinfo\w*|(?:in )?(?:Sitz|Wach)?[Bb]ereitschaft)"),
}


@dataclass
class Needs:
    """What a text asks for. An item's `condition` is the condition's text.

    `without` is what "wie B 2, ohne DLK" takes away, by the words that say so. Those also stand in `unread`,
    until someone who knows the other chain has applied them.
    """

    items: list[Item] = field(default_factory=list)
    totals: dict[str, int] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)
    without: list[tuple[str, Item]] = field(default_factory=list)
    in_order: bool = False

    def extend(self, more: "Needs") -> None:
        self.items += more.items
        self.unread += more.unread
        self.without += more.without
        self.in_order |= more.in_order
        for key, figure in more.totals.items():
            self.totals[key] = self.totals.get(key, 0) + figure


@dataclass(frozen=True)
class _Heading:
    """What a label like "bei Person:" says about the units behind it."""

    status: Status
    condition: str = ""
    station: str = ""
    unread: str = ""  # the label, where it is not understood: then neither is what follows


def code_key(code: str) -> str:
    """ "B 1" and "b1" are one code; "B 1+" is another."""
    return "".join(code.casefold().split())


class ChainReader:
    """`codes` maps the `code_key` of each entry that a chain may refer to to its id."""

    def __init__(
        self, names: UnitNames, codes: Mapping[str, str] | None = None, known: KnownNames | None = None
    ) -> None:
        self.names, self.codes, self.known = names, codes or {}, known or KnownNames()
        self._reader = ItemReader(names, self.known)
        self._plain: dict[tuple[str, Status], list[Item]] = {}  # pieces that nothing before them changes
        self._cache: dict[str, list[Item] | None] = {}

    def read(self, text: str, status: Status = "alarm") -> Needs:
        text, in_order = as_list(with_minus(text, self._is_code))
        needs = Needs(in_order=in_order)
        refers = False
        above = plain = _Heading(status)  # one that stands alone on its line holds for the lines below
        for line in _BETWEEN_LINES.split(text):
            heading = above  # "Info: KBM, Polizei" holds to the end of its line
            for piece, marked in self._marked(line):
                if (
                    heading is plain
                    and not marked
                    and not refers
                    and (known := self._plain.get((piece, status)))
                ):
                    needs.items += known
                    continue
                before = len(needs.items), len(needs.unread)
                opened, rest = self._heading(piece, status)
                heading = opened or heading
                if opened and not rest:
                    above = opened
                    continue
                own, rest, _ = status_in(rest)
                if refers:
                    rest = self._take_away(needs, rest)
                    if not rest:
                        continue
                if heading.unread or not self._add(needs, rest, own or marked or heading.status, heading):
                    label = heading.unread or heading.condition or heading.station
                    needs.unread.append(f"{label}: {piece}" if label and not opened else piece)
                added = needs.items[before[0] :]
                needs.unread += [piece] * any(is_unheeded(it.detail, self._reader) for it in added)
                refers |= any(item.reference for item in added)
                if heading is plain and not marked and not refers and len(needs.unread) == before[1]:
                    self._plain[piece, status] = added
            if heading.unread and heading is above and line.strip().endswith(":"):
                needs.unread.append(line.strip())
        return replace(needs, items=self._with_brigades(needs.items)) if "/" in text else needs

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

    def _marked(self, line: str) -> Iterator[tuple[str, Status | None]]:
        """Each piece, with the status that it shares with those joined to it by "und"."""
        for written in groups(with_commas(line, self._target)):
            group = reworded(written, self._reader)
            if len(written) == 1:
                yield from ((piece, None) for piece in group)
                continue
            if _NEGATION.match(group[0]):  # It holds up to "und mit …".
                besides = word_pattern("aao", "besides")
                end = next((at for at, piece in enumerate(group) if at and besides.match(piece)), len(group))
                yield from ((piece, None) for piece in (" und ".join(group[:end]), *group[end:]))
                continue
            first, last = status_in(group[0]), status_in(group[-1])
            leading = first[0] if group[0].endswith(first[1]) else None
            for piece in group:
                # "KBM und Polizei informieren" means both; in "RTW und Polizei informieren" the RTW goes.
                told = last[0] == "inform" and group[-1].startswith(last[1]) and self._is_contact(piece)
                yield piece, leading or ("inform" if told else None)

    def _take_away(self, needs: Needs, text: str) -> str:
        """Enters what the text takes from a chain that is referred to, and gives what it still asks for."""
        if swap := swapped(text, self._reader):
            rest, gone = swap
        elif match := word_pattern("aao", "without").fullmatch(text):
            rest, gone = "", match[1] or match[2]
        else:
            return without_besides(text)
        found = [self._items(piece) for group in groups(gone) for piece in group]
        if not all(found):
            return text
        needs.without += [(text, item) for items in found for item in items or ()]
        needs.unread.append(text)
        return rest

    def refers(self, text: str) -> bool:
        return bool(word_pattern("aao", "like").match(text))

    def _target(self, text: str) -> str | None:
        return self.codes.get(code_key(word_pattern("aao", "like").sub("", text, count=1)))

    def _is_code(self, text: str) -> bool:
        return bool(self._target(text)) and not self.names.usual(text)

    def _is_contact(self, text: str) -> bool:
        hit = self.names.usual(text)
        return hit is not None and self.names.known[hit[0]].shape in ("person", "office")

    def _heading(self, piece: str, status: Status) -> tuple[_Heading | None, str]:
        """What stands before a colon, and the rest. "NEF: 2" has no heading."""
        if ":" not in piece:
            return None, piece
        marked, rest, is_heading = status_in(piece)
        if marked and is_heading:
            return _Heading(marked), rest
        match = _LABEL.fullmatch(piece)
        if match is None or COUNT.fullmatch(match[2]):
            return None, piece
        if word_pattern("aao", "service").fullmatch(match[1]):
            return _Heading(status), match[2]
        if is_condition(match[1].lower()):
            return _Heading(status, condition=match[1]), match[2]
        if self.known.is_station(match[1]):
            return _Heading(status, station=match[1]), match[2]
        if match[2] and self._reader.item(match[1], declare=False):
            return None, piece
        return _Heading(status, unread=match[1]), match[2]

    def knows(self, text: str) -> bool:
        """Whether the text names a usual unit, a call sign or a station."""
        items = ChainReader(self.names.fresh(), None, self.known).read(text[:MAX_PIECE]).items
        return any(
            item.call_sign or has_station_prefix(item.station) or self.names.standard(item.resource)
            for item in items
        )

    def unit(self, text: str) -> Item | None:
        """The one usual unit or call sign that the text is, as in the heading of a column."""
        item = self._reader.item(text, declare=False) if len(text) <= MAX_PIECE else None
        return item if item and item.resource != ANY_VEHICLE and not item.counted else None

    def _add(self, needs: Needs, text: str, status: Status, heading: _Heading) -> bool:
        if not text or len(text) > MAX_PIECE:
            return False
        for key, pattern in _TOTALS.items() if text[0].isdigit() else ():
            if status == "alarm" and not heading.condition and (match := pattern.fullmatch(text)):
                needs.totals[key] = needs.totals.get(key, 0) + int(match[1].replace(".", ""))
                return not match[2]
        if text not in self._cache:
            self._cache[text] = self._items(text)
        for item in self._cache[text] or ():
            held = _held_back(item.detail) if status == "alarm" else status
            if heading.condition:
                item = replace(item, condition=", ".join(filter(None, (heading.condition, item.condition))))
            item = self.from_station(item, heading.station)
            if held and held != item.status:
                detail = "; ".join(filter(None, (item.detail, item.condition)))
                item = replace(item, status=held, detail=detail, condition="")
            needs.items.append(item)
        return bool(self._cache[text])

    def _items(self, text: str) -> list[Item] | None:
        if exact := self._exact(text):
            return [exact]
        target = self._target(text)
        if target and (self.refers(text) or not self.names.usual(text)):
            return [Item(target, reference=True)]
        if item := self._reader.item(text, declare=False):
            return [item]
        if row := self._reader.row_of_units(text):
            return row
        item = self._reader.item(text, declare=True)
        return [item] if item and parse_item(write_item(item)) == replace(item, condition="") else None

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


def _held_back(detail: str) -> Status | None:
    """The status of a unit whose remark says that it does not go at once."""
    return next((status for status, pattern in _HELD_BACK.items() if pattern.fullmatch(detail)), None)
