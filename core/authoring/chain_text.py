"""Reads a chain as people write it: "2x LF, DLK, 1-3 RTW, ggf. RW, KBM Info"."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from core.authoring.unit_names import UnitNames
from core.catalog.items import parse_item, write_item
from core.catalog.model import Item, Status
from core.errors import UserError

MAX_PIECE = 200  # longer text is prose
_NUMBER_WORDS = {"ein": 1, "eine": 1, "zwei": 2, "drei": 3, "vier": 4, "fünf": 5, "sechs": 6}
_STATUS_WORDS: dict[Status, str] = {
    "optional": r"ggfs?\.?|gegebenenfalls|evtl\.?|eventuell|optional|opt\.|bei Bedarf|b\. ?B\.|nach Lage"
    r"|je nach Lage|lageabhängig|auf Anforderung|nach Bedarf",
    "inform": r"(?:nur |zur )?Info(?:rmation)?(?: an)?|informieren|verständigen|Verständigung"
    r"|benachrichtigen|Benachrichtigung",
    "alarm": r"alarmieren",
}
_MARKS = {
    status: re.compile(rf"^\(?(?:{words})\)?(?:\s*(:)\s*|\s+|$)|[\s:–-]+\(?(?:{words})\)?$", re.IGNORECASE)
    for status, words in _STATUS_WORDS.items()
}
_COUNT = re.compile(
    r"(?:(?P<least>mind(?:\.|estens)?|min\.|ab)\s*|(?P<most>bis zu|bis|max\.?)\s*)?"
    r"(?P<low>\d{1,3})(?![\d.,/])(?:\s*(?:-|–|bis)\s*(?P<high>\d{1,3}|n\b))?"
    r"(?:\s*(?:[x×*](?-i:(?![a-zäöü]))|mal\b|Stk\.?))?\s*",
    re.IGNORECASE,
)
_COUNT_BEHIND = re.compile(r"(.+?)(?:\s+[x×]\s*(\d{1,3})|\s+\(?(\d{1,3})\s*[x×]\)?|\s*:\s*(\d{1,3}))")
_LEADING_COUNT = re.compile(r"[1-5]|\d+[x×]")
_LITRES = r"(\d{1,3}(?:\.\d{3}){1,2}|\d{1,7})\s*(?:l|Liter)\s+"
_TOTALS = {
    "water_l": re.compile(rf"{_LITRES}(?:Lösch)?wasser()", re.IGNORECASE),
    "foam_l": re.compile(rf"{_LITRES}\w*schaummittel(.*)", re.IGNORECASE),
    "breathing_sets": re.compile(r"(\d{1,3})\s*x?\s*(?:PA|Pressluftatmer|Atemschutzgeräte?)()"),
    "breathing_teams": re.compile(r"(\d{1,3})\s*x?\s*(?:Atemschutztrupps?|PA-Trupps?)()"),
    "crew": re.compile(r"(\d{1,3})\s*(?:Einsatzkräfte|Funktionen)()"),
}
_REFERENCE = re.compile(r"(?:siehe|wie|s\.)\s+", re.IGNORECASE)
_CONDITION = re.compile(r"(?:nur )?(?:bei|ab|wenn|falls|sofern|außerorts|innerorts|nachts|tagsüber)\b")
_DOUBT = re.compile(r"\b(?:kein\w*|nicht|ohne|statt|anstatt|anstelle|entfällt|außer)\b|\?", re.IGNORECASE)
_NEGATION = re.compile(r"(?:kein\w*|nicht|ohne|außer)\b", re.IGNORECASE)
_LABEL = re.compile(r"([^:()\[\]]{1,60}?)\s*(?:(?<!\d):|:(?!\d\d))\s*(.*)")
_SERVICE = re.compile(
    r"FW|Feuerwehr|RD|Rettungsdienst|Führung|Sonstige|Fahrzeuge|(?:Erst)?alarm", re.IGNORECASE
)
_STATION = re.compile(r"(?:\w*[Ww]ache|Feuerwehr|FF|BF|OF|WF|Abteilung|Abt\.|Standort) .+")
_HELD_BACK: dict[Status, re.Pattern[str]] = {
    "optional": re.compile(r"(?:nur |erst )?(?:nach (?:Rück|Ab)sprache|auf (?:Anweisung|Nachforderung)).*"),
    "inform": re.compile(r"(?:nur )?(?:Voralarm|Vorabinfo\w*|(?:in )?(?:Sitz|Wach)?[Bb]ereitschaft)"),
}
_MEASURE = re.compile(r"(?:l|kg|m|t|Liter|Meter|Min\w*)\b")
_NAME = re.compile(r"[A-ZÄÖÜ][\w./+-]*(?: (?:[A-ZÄÖÜ\d][\w./+-]*)){0,3}")
_SEPARATOR = re.compile(r"[(\[]|[)\]]|[;\n|•]|,(?!\d{1,2} ?(?:t|m|l|kg)\b)|\s(?:und|sowie|&)\s|\+")
_ALTERNATIVE = re.compile(r"\s+(?:oder|o\.|bzw\.|alternativ)\s*|\s*/\s*(?=[^\W\d])")
NOTHING = frozenset({"", "-", "–", "—", "--", "/", "./.", "0", "nein", "keine"})


@dataclass
class Needs:
    """What a text asks for. An item's `condition` is the condition's text."""

    items: list[Item] = field(default_factory=list)
    totals: dict[str, int] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)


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

    def __init__(self, names: UnitNames, codes: Mapping[str, str] | None = None) -> None:
        self.names, self.codes = names, codes or {}
        self._cache: dict[str, list[Item] | None] = {}

    def read(self, text: str, status: Status = "alarm") -> Needs:
        needs = Needs()
        above = _Heading(status)  # one that stands alone on its line holds for the lines below
        for line in text.split("\n"):
            heading = above  # "Info: KBM, Polizei" holds to the end of its line
            for piece, marked in self._marked(line):
                opened, rest = self._heading(piece, status)
                heading = opened or heading
                if opened and not rest:
                    above = opened
                    continue
                own, rest, _ = _status(rest)
                if heading.unread or not self._add(needs, rest, own or marked or heading.status, heading):
                    label = heading.unread or heading.condition or heading.station
                    needs.unread.append(f"{label}: {piece}" if label and not opened else piece)
            if heading.unread and heading is above and line.strip().endswith(":"):
                needs.unread.append(line.strip())
        return needs

    def _marked(self, line: str) -> Iterator[tuple[str, Status | None]]:
        """Each piece, with the status that it shares with those joined to it by "und"."""
        for group in groups(line):
            if len(group) > 1 and _NEGATION.match(group[0]):
                yield " und ".join(group), None
                continue
            first, last = _status(group[0]), _status(group[-1])
            leading = first[0] if group[0].endswith(first[1]) else None
            for piece in group:
                # "KBM und Polizei informieren" means both; in "RTW und Polizei informieren" the RTW goes.
                told = last[0] == "inform" and group[-1].startswith(last[1]) and self._is_contact(piece)
                yield piece, leading or ("inform" if told else None)

    def _is_contact(self, text: str) -> bool:
        hit = self.names.usual(text)
        return hit is not None and self.names.known[hit[0]].shape in ("person", "office")

    def _heading(self, piece: str, status: Status) -> tuple[_Heading | None, str]:
        """What stands before a colon, and the rest. "NEF: 2" has no heading."""
        marked, rest, is_heading = _status(piece)
        if marked and is_heading:
            return _Heading(marked), rest
        match = _LABEL.fullmatch(piece)
        if match is None or _COUNT.fullmatch(match[2]):
            return None, piece
        if _SERVICE.fullmatch(match[1]):
            return _Heading(status), match[2]
        if _CONDITION.match(match[1].lower()):
            return _Heading(status, condition=match[1]), match[2]
        if _STATION.fullmatch(match[1]):
            return _Heading(status, station=match[1]), match[2]
        if match[2] and self._item(match[1], declare=False):
            return None, piece
        return _Heading(status, unread=match[1]), match[2]

    def knows(self, text: str) -> bool:
        """Whether the text names a usual unit."""
        reader = ChainReader(UnitNames(self.names.known)) if self.names.new else self
        return any(item.resource in self.names.known for item in reader.read(text[:MAX_PIECE]).items)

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
            if heading.station and not item.reference:
                item = replace(item, detail="; ".join(filter(None, (item.detail, heading.station))))
            if held:
                detail = "; ".join(filter(None, (item.detail, item.condition)))
                item = replace(item, status=held, detail=detail, condition="")
            needs.items.append(item)
        return bool(self._cache[text])

    def _items(self, text: str) -> list[Item] | None:
        if exact := self._exact(text):
            return [exact]
        target = self.codes.get(code_key(_REFERENCE.sub("", text, count=1)))
        if target and (_REFERENCE.match(text) or not self.names.usual(text)):
            return [Item(target, reference=True)]
        if item := self._item(text, declare=False):
            return [item]
        if row := self._row_of_units(text):
            return row
        item = self._item(text, declare=True)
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
        known = all(name in self.names.known for name in (item.resource, *item.alternatives))
        plain = not (_CONDITION.match(item.detail) or _COUNT.fullmatch(item.detail))
        return item if known and plain else None

    def _row_of_units(self, text: str) -> list[Item] | None:
        """ "ELW 2x HLF 20 DLK": units with nothing but spaces between them."""
        words, found = text.split(), []
        while words:
            for length in range(min(len(words), 4), 0, -1):
                item = self._item(" ".join(words[:length]), declare=False)
                # In "LF 2 RTW" and "LF 2x RTW" the number counts what follows; in "LF 8 RTW" it is a model.
                counts_next = 1 < length < len(words) and _LEADING_COUNT.fullmatch(words[length - 1])
                if item and not (counts_next and (item.detail or not words[length - 1].isdigit())):
                    break
            else:
                return None
            found.append(item)
            words = words[length:]
        return found

    def _item(self, text: str, declare: bool) -> Item | None:
        amount, rest = _amount(text.removeprefix("+").strip())
        if amount is None or _MEASURE.match(rest):
            return None
        name, remark = _without_brackets(rest) if not self.names.usual(rest) else (rest, "")
        if not amount.counted and (count := _COUNT.fullmatch(remark)) and (inner := _counted(count)):
            amount, remark = inner, ""
        whole = self.names.usual(name)
        parts = [name] if whole else _ALTERNATIVE.split(name)
        found = [self.names.usual(part) for part in parts]
        if not all(found):
            if not declare or _DOUBT.search(name):
                return None
            if not any(found):
                parts = re.split(r"\s+oder\s+", name)
            found = [self.names.usual(part) or self._with_remark(part) for part in parts]
            if not all(hit or _NAME.fullmatch(part) for hit, part in zip(found, parts, strict=True)):
                return None
        named = [hit or (self.names.declare(part), "") for hit, part in zip(found, parts, strict=True)]
        remarks = [text for text in (*(detail for _, detail in named), remark) if text]
        condition = next((text for text in remarks if _CONDITION.match(text)), "")
        resource, *alternatives = dict.fromkeys(name for name, _ in named)
        detail = "; ".join(text for text in remarks if text != condition)
        return replace(
            amount, resource=resource, alternatives=tuple(alternatives), detail=detail, condition=condition
        )

    def _with_remark(self, text: str) -> tuple[str, str] | None:
        """ "DLK ab 3. OG", "HLF Nord": a known unit and what qualifies it."""
        words = text.split()
        for length in range(min(len(words) - 1, 3), 0, -1):
            if hit := self.names.usual(" ".join(words[:length])):
                rest = " ".join(words[length:])
                if rest[0].isdigit() or any(self.names.usual(word) for word in words[length:]):
                    return None
                return hit[0], rest if _CONDITION.match(rest) else f"{hit[1]} {rest}".strip()
        return None


def groups(text: str) -> Iterator[list[str]]:
    """The parts between separators that stand outside brackets. Those joined by "und" are one group."""
    depth = start = 0
    found: list[list[str]] = [[]]
    for match in _SEPARATOR.finditer(text):
        if match[0] in "([":
            depth += 1
        elif match[0] in ")]":
            depth = max(depth - 1, 0)
        elif not depth and not _joins(text, start, match):
            found[-1].append(" ".join(text[start : match.start()].split()))
            start = match.end()
            if not match[0][0].isspace():
                found.append([])
    found[-1].append(" ".join(text[start:].split()))
    return filter(None, ([piece for piece in group if piece.casefold() not in NOTHING] for group in found))


def _held_back(detail: str) -> Status | None:
    """The status of a unit whose remark says that it does not go at once."""
    return next((status for status, pattern in _HELD_BACK.items() if pattern.fullmatch(detail)), None)


def _joins(text: str, start: int, separator: re.Match[str]) -> bool:
    """ "Mess- und Warngerät" is one thing, and a plus that leads or ends a name belongs to it."""
    before, after = text[start : separator.start()], text[separator.end() : separator.end() + 2]
    if separator[0] == "+":
        return not before.strip() or after.strip()[:1] in ("", ",", ";")
    return separator[0] != ";" and before.endswith("-") and len(before.strip()) > 2


@lru_cache(maxsize=4096)
def _status(piece: str) -> tuple[Status | None, str, bool]:
    for status, pattern in _MARKS.items():
        if len(piece) <= MAX_PIECE and (match := pattern.search(piece)):
            rest = (piece[: match.start()] + piece[match.end() :]).strip()
            # In "2 RTW (davon 1 optional)" the word belongs to the remark.
            if rest.count("(") <= rest.count(")"):
                return status, rest, bool(match[1])
    if re.fullmatch(r"\([^()]+\)|\[[^\[\]]+\]", piece):
        return "optional", piece[1:-1].strip(), False
    return None, piece, False


def _amount(text: str) -> tuple[Item | None, str]:
    """An item that holds only the count, and the rest of the text. None for an impossible count."""
    first, _, rest = text.partition(" ")
    if rest and (number := _NUMBER_WORDS.get(first.casefold())):
        return Item("", min=number, max=number), rest
    if (match := _COUNT.match(text)) and match.end() < len(text):
        return _counted(match), text[match.end() :]
    if match := _COUNT_BEHIND.fullmatch(text):
        number = int(match[2] or match[3] or match[4])
        return Item("", min=number, max=number), match[1]
    return Item("", counted=False), text


def _counted(match: re.Match[str]) -> Item | None:
    low, high = int(match["low"]), match["high"]
    if match["most"]:
        return Item("", min=min(low, 1), max=low)
    if match["least"] or high in ("n", "N"):
        return Item("", min=low, max=None)
    return Item("", min=low, max=int(high or low)) if int(high or low) >= low else None


def _without_brackets(text: str) -> tuple[str, str]:
    match = re.fullmatch(r"(.+?)\s*\((.*)\)", text)
    return (match[1], match[2].strip()) if match else (text, "")


def cell_as_chain(unit: str, cell: str) -> str | None:
    """A cell in the column of one unit, as chain text: "2", "x", "(x)", "ggf. 1", "Info". Else None."""
    cell = re.sub(r"(?<=\d)[.,]0{1,2}$", "", cell)
    if cell.casefold() in NOTHING:
        return ""
    status, rest, _ = _status(" ".join(cell.split()))
    if cell.casefold() == "i":
        status, rest = "inform", ""
    mark = {"optional": "ggf. ", "inform": "Info "}.get(status or "", "")
    if rest.casefold() in ("x", "×", "ja", "j", "✓", "✔", "•", "wahr"):
        return f"{mark}1 {unit}" if status != "inform" else f"{mark}{unit}"
    if not rest:
        return f"{mark}{unit}"
    return f"{mark}{rest} {unit}" if _COUNT.fullmatch(rest) else None
