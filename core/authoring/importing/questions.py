"""Shapes that can be read in two ways, and which way is likelier."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from core.authoring.chains.named_vehicles import has_station_prefix
from core.authoring.chains.reader import ChainReader
from core.authoring.importing.chain_columns import Meaning
from core.authoring.importing.doubts import looks_ranked, may_be_ranked
from core.authoring.importing.keyword_rows import Keyword, Line
from core.authoring.importing.marks import NUMBER
from core.tables.model import listed
from core.tables.words import table_words, word_pattern

Meanings = Mapping[int, Mapping[int, Meaning]]  # by the id of a layout, and by column
# For each question its two answers, as the command line takes them and as the window words them.
ANSWERS = {
    "numbers": {"count": "Anzahl der Fahrzeuge", "order": "Ausrückefolge, je ein Fahrzeug"},
    "chains": {"sum": "Alle zusammen (etwa je Wache)", "either": "Jede für sich (je Bereich oder Zeit)"},
    "slash": {"sum": "Aufzählung: alle fahren", "either": "Auswahl: eines fährt"},
}
SLASH = re.compile(r"\s*/\s*(?=[^\W\d]|\d{1,2} ?x? ?[A-Z]{2})(?![^(]*\))")
_COMMA = re.compile("[,;+]")
_NUMBERS = "Die Zahlen können Anzahlen oder die Ausrückefolge sein."
_SAMPLE = 400


@dataclass(frozen=True)
class Question:
    key: str
    text: str
    likelier: str
    keyword: str  # one that shows the difference

    def warning(self) -> str:
        (other,) = ANSWERS[self.key].keys() - {self.likelier}
        return (
            f"{self.text} Gelesen als: {ANSWERS[self.key][self.likelier]}. Prüfen Sie {self.keyword}; "
            f"die andere Lesart wählt --{self.key} {other}."
        )


def questions_on(
    keywords: Sequence[Keyword], meanings: Meanings, hints: str, reader: ChainReader
) -> list[Question]:
    """`hints` is the text around the table, such as its legend."""
    sample = keywords[:: max(len(keywords) // _SAMPLE, 1)]
    lines = [(keyword.code, line) for keyword in sample for line in keyword.lines[:_SAMPLE]]
    found = (
        _numbers(lines, meanings, hints, reader) or _numbers_in_text(lines, reader),
        _chains(lines, meanings, reader),
        _slash(lines, meanings, reader),
    )
    return [question for question in found if question]


def _numbers(
    lines: Sequence[tuple[str, Line]], meanings: Meanings, hints: str, reader: ChainReader
) -> Question | None:
    """Counts repeat, most of them being 1. Places in an order do not."""
    rows: list[tuple[str, list[int]]] = []
    odd = unusual = 0  # numbers that can hardly be counts, and those that seldom are
    for code, line in lines:
        by_time, by_place = defaultdict(list), defaultdict(list)
        for at, meaning in meanings[id(line.layout)].items():
            if (
                meaning.unit
                and (number := NUMBER.fullmatch(line.row.cells[at].rstrip("*")))
                and int(number[1])
            ):
                by_time[meaning.time].append(value := int(number[1]))
                by_place[meaning.time, meaning.place].append(value)
                unit = reader.unit(meaning.unit)
                rare = bool(unit and unit.resource in table_words("aao")["rare"])
                odd += (
                    number[0].endswith(".")
                    or bool(unit and unit.call_sign and value > 1)
                    or (rare and value > 2)
                )
                unusual += rare and value == 2
        # Each station may number its own vehicles.
        apart = all(_is_order(values) for values in by_place.values()) and any(
            it[1:] for it in by_place.values()
        )
        rows += [(code, values) for values in (by_place if apart else by_time).values()]
    several = [(code, values) for code, values in rows if len(values) > 1 and max(values) > 1]
    ones = sum(len(values) > 1 and max(values) == 1 for _, values in rows)
    orders = [values for _, values in several if _is_order(values)]
    tied = [values for _, values in several if set(values) == set(range(1, max(values) + 1))]
    said = bool(word_pattern("aao", "ordered").search(hints))
    share = len(orders) / max(len(several) + ones, 1)
    steep = odd >= max(2, len(several) / 2) and len(tied) >= 0.7 * len(several)
    lone = sum(len(values) == 1 and values[0] > 1 for _, values in rows)
    if not several or not ((share >= 0.5 and (len(orders) > 2 * lone or odd)) or steep or said):
        return None
    clear = share >= 0.7 and lone <= len(orders) / 4 and (max(map(len, orders)) > 2 or odd or unusual)
    code = max(several, key=lambda pair: len(pair[1]))[0]
    likelier = "order" if clear or steep or (said and len(tied) > len(several) / 2) else "count"
    return Question("numbers", _NUMBERS, likelier, code)


def _numbers_in_text(lines: Sequence[tuple[str, Line]], reader: ChainReader) -> Question | None:
    """For a list whose one column of chains numbers the units: "ELW (1), HLF (2), DLK (3)"."""
    texts = ((code, line.layout.cell(line.row, "chain")) for code, line in lines if line.layout.has_one_chain)
    fresh = reader.fresh()
    several = [(code, needs) for code, text in texts if "3" in text and (needs := fresh.read(text)).items[2:]]
    code = next((code for code, needs in several if looks_ranked(needs)), None)
    if code is None or sum(may_be_ranked(needs) for _, needs in several) < 0.7 * len(several):
        return None
    return Question("numbers", _NUMBERS, "order", code)


def _is_order(values: Sequence[int]) -> bool:
    """One number may be missing, where a vehicle was struck out."""
    return len(set(values)) == len(values) and max(values) <= len(values) + (len(values) > 2)


def _chains(lines: Sequence[tuple[str, Line]], meanings: Meanings, reader: ChainReader) -> Question | None:
    """Each district needs a whole chain, so theirs are all filled and much alike, unlike stations'."""
    by_code: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    names: dict[str, None] = {}
    cases = False  # the columns "Einsatzmittel" and "nachts"
    parted = {code for code, line in lines if line.part}
    for code, line in lines:
        own = meanings[id(line.layout)]
        beside = timed_beside_plain(own.values())
        beside |= code in parted and not line.part and not line.object  # the sheet "AAO" beside "Oberdorf"
        cases |= beside
        for at, meaning in own.items():
            name = line.part or meaning.place or (meaning.time or "…" if beside and not meaning.adds else "")
            if name and meaning.status == "alarm":
                names[name] = None
                if text := line.row.cells[at].strip("-– "):
                    items = reader.read(meaning.unit or text).items
                    by_code[code][name] |= {item.resource for item in items}
    shared = {code: groups for code, groups in by_code.items() if len(groups) > 1}
    if not shared:
        return None
    repeats = sum(
        max(Counter(u for units in it.values() for u in units).values(), default=0) > 1
        for it in shared.values()
    )
    places = [name for name in names if reader.known.is_station(name) or reader.known.zone(name) != name]
    if not repeats and len(places) < 2 and not cases and not any(line.part for _, line in lines):
        return None
    alike = len({line.layout.headings for _, line in lines}) == 1
    full = sum(len(groups) == len(names) for groups in by_code.values()) / len(by_code)
    if any(word_pattern("aao", "zone_prefix").match(name) for name in names):
        either = True
    elif any(map(has_station_prefix, names)):
        # Not every station has a ladder, but every district needs one.
        rare = set(table_words("aao")["rare"])
        either = (
            full >= 0.8 and any(rare.intersection(*it.values()) for it in shared.values()) and len(names) > 2
        )
    elif any(word_pattern("aao", "rest").fullmatch(name) for name in names):
        either = True
    else:
        either = repeats > len(shared) / 2 if cases else full >= 0.8 and bool(repeats or places or alike)
    shown = listed([name for name in names if name not in ("…", table_words("aao")["times"]["rest"])], 5)
    text = f"Die Ketten unter {shown} können zu den anderen hinzukommen oder jede für sich gelten."
    code = max(shared, key=lambda code: len(shared[code]))
    return Question("chains", text, "either" if either else "sum", code)


def timed_beside_plain(meanings: Iterable[Meaning]) -> bool:
    """Whether one time has a column of chain text, beside one that holds always."""
    own = [meaning for meaning in meanings if not meaning.unit and meaning.status == "alarm"]
    times = {meaning.time for meaning in own if not meaning.adds}
    return len(times) == 2 and "" in times


def _slash(lines: Sequence[tuple[str, Line]], meanings: Meanings, reader: ChainReader) -> Question | None:
    """Where commas part the units, a slash offers a choice. Where there are none, it may part them."""
    texts = [
        (code, line.row.cells[at])
        for code, line in lines
        for at, meaning in meanings[id(line.layout)].items()
        if not meaning.unit
    ]
    slashed = []
    pieces = ((code, piece) for code, text in texts if "/" in text for piece in _COMMA.split(text))
    for code, piece in pieces:
        parts = SLASH.split(piece.strip())
        if len(parts) > 1 and all(map(reader.knows, parts)):
            ends = [reader.read(part).items for part in parts]
            slashed.append((code, [{a[-1].resource, b[0].resource} for a, b in pairwise(ends) if a and b]))
    alike = [set(group) for group in table_words("aao")["alike"]]
    unlike = [code for code, pairs in slashed if not all(any(pair <= it for it in alike) for pair in pairs)]
    commas = sum(bool(_COMMA.search(text)) for _, text in texts) > len(unlike)
    if not slashed or (commas and not unlike):
        return None
    text = "Ein Schrägstrich kann Einsatzmittel aufzählen oder zur Wahl stellen."
    return Question("slash", text, "sum" if unlike and not commas else "either", (unlike or slashed[0])[0])
