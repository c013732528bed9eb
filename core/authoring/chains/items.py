"""Reads one piece of a chain: "2x HLF 20", "Florian Muster 1/46", "LF 10 von Oberdorf"."""

import re
from dataclasses import replace

from core.authoring.chains.named_vehicles import (
    NUMBERED,
    KnownNames,
    is_model,
    is_proper_name,
    is_time,
    may_be_call_sign,
    zone_in,
)
from core.authoring.chains.pieces import COUNT, amount_in, counted, without_brackets
from core.authoring.chains.unit_names import UnitNames
from core.catalog.model import ANY_VEHICLE, Item
from core.tables.words import word_pattern

_LEADING_COUNT = re.compile(r"[1-5]|\d+[x×]")
_NAME = re.compile(r"[A-ZÄÖÜ][\w./+-]*(?: (?:[A-ZÄÖÜ\d][\w./+-]*)){0,3}")
ORDINAL = re.compile(r"^\d\. ?(?=[A-ZÄÖÜ]{2})")  # "2. RTW" is one more
_OR_WORDS = word_pattern("chains", "or").pattern
_OR = re.compile(rf"\s+(?:{_OR_WORDS}|/)\s+")
_ALTERNATIVE = re.compile(rf"\s+(?:{_OR_WORDS})\s*|\s*/\s*(?=[^\W\d])")
_LONGEST_NAME = 6  # words


def is_condition(text: str) -> bool:
    return bool(word_pattern("chains", "condition").match(text) or is_time(text) or zone_in(text))


class ItemReader:
    def __init__(self, names: UnitNames, known: KnownNames) -> None:
        self.names, self.known = names, known

    def item(self, text: str, declare: bool) -> Item | None:
        """With `declare`, a name that is not known becomes a new unit."""
        text = word_pattern("chains", "padding").sub("", ORDINAL.sub("", text.removeprefix("+").strip()))
        text = word_pattern("chains", "with_or_without").sub(r"\1\2\3/\3", text)
        if named := self._named(text):
            return named
        amount, rest = amount_in(text)
        if amount is None or word_pattern("chains", "measure").match(rest):
            return None
        if amount.counted and (named := self._named(rest)):
            counts = replace(named, min=amount.min, max=amount.max, counted=True)
            return counts if not named.call_sign else named if amount.max == 1 else None
        return self._unit(amount, rest, declare)

    def row_of_units(self, text: str) -> list[Item] | None:
        """ "ELW 2x HLF 20 DLK": units with nothing but spaces between them."""
        words, found = text.split(), []
        while words:
            for length in range(min(len(words), _LONGEST_NAME), 0, -1):
                item = self.item(" ".join(words[:length]), declare=False)
                # In "LF 2 RTW" and "LF 2x RTW" the number counts what follows; in "LF 8 RTW" it is a model.
                counts_next = 1 < length < len(words) and _LEADING_COUNT.fullmatch(words[length - 1])
                if item and item.call_sign and COUNT.fullmatch(item.resource):  # "3-1 RTW"
                    return None
                if item and counts_next and not item.detail and words[length - 1] in ("2", "3"):
                    return None  # "ELW 2 LF" may be either
                if item and not (counts_next and (item.detail or not words[length - 1].isdigit())):
                    break
            else:
                return None
            found.append(item)
            words = words[length:]
        return found

    def is_more_than_detail(self, remark: str) -> bool:
        """Whether what stands in brackets is a condition, a count, a call sign or a station."""
        named = self._is_call_sign(remark) or self.known.is_station(remark)
        return named or is_condition(remark) or bool(COUNT.fullmatch(remark))

    def _named(self, text: str) -> Item | None:
        """A vehicle by its call sign, or a unit by its station."""
        if self.names.is_plain(text):
            return None
        name, remark = without_brackets(text)
        if remark and self._type(name) and self._is_call_sign(remark):
            return Item(remark, counted=False, detail=name, call_sign=True)
        if remark and (unit := self._type(name)) and self.known.is_station(remark):
            return replace(unit, station=remark)
        item = self._call_signs(name) or self._from_station(name)
        if item is None or not remark:
            return item
        if is_condition(remark):
            return replace(item, condition=remark)
        return replace(item, detail="; ".join(filter(None, (item.detail, remark))))

    def _call_signs(self, text: str) -> Item | None:
        first, *others = parts = _OR.split(text)
        if all(map(self._is_call_sign, parts)):
            return Item(first, tuple(others), counted=False, call_sign=True)
        for head, tail in _halves(text):
            if (unit := self._type(head)) and self._is_call_sign(tail):
                if not (NUMBERED.fullmatch(tail) and not unit.detail and is_model(unit.resource, tail)):
                    return Item(tail, counted=False, detail=head, call_sign=True)
            elif self._is_call_sign(head) and not COUNT.fullmatch(head):
                if is_condition(tail):
                    return Item(head, counted=False, condition=tail, call_sign=True)
                if self._type(tail):
                    return Item(head, counted=False, detail=tail, call_sign=True)
        return None

    def _is_call_sign(self, text: str) -> bool:
        if self.known.is_call_sign(text):
            return True
        names = text.split()[:-1]
        return may_be_call_sign(text) and not any(map(self.names.standard, (text, *names)))

    def _from_station(self, text: str) -> Item | None:
        for head, tail in _halves(text):
            if unit := self._type(head):
                origin = word_pattern("chains", "origin").match(tail)
                station = tail[origin.end() :] if origin else tail
                if self.known.is_station(station) or (origin and is_proper_name(station)):
                    return replace(unit, station=station)
            elif self.known.is_station(head) and (unit := self._type(tail)):
                return replace(unit, station=head)
        if self.known.is_station(text) and not any(map(self.names.standard, text.split()[1:])):
            return Item(ANY_VEHICLE, counted=False, station=text)
        return None

    def _type(self, text: str) -> Item | None:
        hit = self.names.standard(text)
        return Item(hit[0], counted=False, detail=hit[1]) if hit else None

    def _unit(self, amount: Item, rest: str, declare: bool) -> Item | None:
        standard = self.names.standard
        name, remark = without_brackets(rest)
        if remark and not remark.isdigit() and standard(rest):  # "ELW (2)" is no ELW 2
            name, remark = rest, ""
        if not amount.counted and (count := COUNT.fullmatch(remark)) and (inner := counted(count)):
            amount, remark = inner, ""
        parts = [name] if standard(name) else _ALTERNATIVE.split(name)
        found = [standard(part) for part in parts]
        if not all(found):
            if not declare or word_pattern("chains", "doubt").search(name):
                return None
            if not any(found):
                parts = _OR.split(name)
            found = [standard(part) or self._with_remark(part) for part in parts]
            if not all(hit or self._may_be_new(part) for hit, part in zip(found, parts, strict=True)):
                return None
        named = [hit or (self.names.declare(part), "") for hit, part in zip(found, parts, strict=True)]
        remarks = [text for text in (*(detail for _, detail in named), remark) if text]
        condition = next(filter(is_condition, remarks), "")
        resource, *alternatives = dict.fromkeys(name for name, _ in named)
        detail = "; ".join(text for text in remarks if text != condition)
        return replace(
            amount, resource=resource, alternatives=tuple(alternatives), detail=detail, condition=condition
        )

    def _may_be_new(self, name: str) -> bool:
        """Two usual units side by side are no new one."""
        return bool(_NAME.fullmatch(name)) and sum(bool(self.names.standard(it)) for it in name.split()) < 2

    def _with_remark(self, text: str) -> tuple[str, str] | None:
        """ "DLK ab 3. OG", "LF Allrad": a known unit and what qualifies it."""
        words = text.split()
        for length in range(min(len(words) - 1, 3), 0, -1):
            if hit := self.names.standard(" ".join(words[:length])):
                rest = " ".join(words[length:])
                if is_condition(rest):
                    return hit[0], rest
                if word_pattern("chains", "fitted").match(rest):
                    return hit[0], f"{hit[1]} {rest}".strip()
                if rest[0].isdigit() or any(self.names.standard(word) for word in words[length:]):
                    return None
                return hit[0], f"{hit[1]} {rest}".strip()
        return None


def _halves(text: str) -> list[tuple[str, str]]:
    """Each way to part the words in two, the longest head first."""
    words = text.split()
    cuts = range(len(words) - 1, 0, -1) if len(words) <= 2 * _LONGEST_NAME else ()
    return [(" ".join(words[:at]), " ".join(words[at:])) for at in cuts]
