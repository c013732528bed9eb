"""Looks over all that an import kept as mere text, for words that were meant to change who goes."""

import re
from collections.abc import Iterator, Sequence

from core.authoring.chains.named_vehicles import is_time
from core.authoring.chains.reader import ChainReader
from core.authoring.importing.chain_columns import status_of
from core.authoring.importing.describing import texts_in
from core.authoring.importing.keyword_rows import Keyword
from core.authoring.importing.layout import tidy
from core.authoring.importing.row_chains import RowReader
from core.catalog.model import Catalog, Item
from core.chain.model import FORMATIONS
from core.tables.model import listed, quoted
from core.tables.words import table_words, word_pattern

_WORD = re.compile(r"[^\W\d][\w-]*|\d+/\d+")
_SHOWN = 60  # characters of a text


def left_over(keywords: Sequence[Keyword], catalog: Catalog, cells: RowReader) -> Iterator[str]:
    remarked = [it for it in keywords if any(line.layout.has_remarks for line in it.lines)]
    for found, what in (
        (_odd_codes(keywords), "Diese Kürzel gelten als je ein Stichwort, obwohl sie mehr meinen können"),
        (_withdrawn(keywords), "Diese Stichworte sind übernommen, obwohl sie aufgehoben sein können"),
        (_remarks(remarked, cells), "Diese Hinweise stehen nur als Text bei der Kette und ändern sie nicht"),
        (_details(catalog, cells.reader), "Diese Einsatzmittel fahren immer, der Zusatz ist nur Text"),
        (_told_vehicles(catalog), "Diese Fahrzeuge werden nur informiert, nicht alarmiert"),
        (_timed(catalog), "Diese Zeiten gelten nicht von selbst, sondern auf Schalter an der Kette"),
    ):
        if texts := list(dict.fromkeys(found)):
            yield f"{what}: {listed(texts)}."


def names_units(text: str, reader: ChainReader) -> bool:
    """Whether some word of a sentence is a usual unit or a call sign."""
    words = _WORD.findall(text[:1000])
    return any(reader.names.standard(it) or reader.known.is_call_sign(it) for it in words if not it.islower())


def _odd_codes(keywords: Sequence[Keyword]) -> list[str]:
    """ "TH 1-3", "B 2 (Y)" and "alle Brände", unless most of the list is written so."""
    odd = [it.code for it in keywords if word_pattern("aao", "more_than_a_code").search(it.code)]
    return list(map(quoted, odd)) if len(odd) <= max(len(keywords) / 2, 2) else []


def _withdrawn(keywords: Sequence[Keyword]) -> Iterator[str]:
    pattern = word_pattern("chains", "withdrawn")
    for keyword in keywords:
        for line in keyword.lines:
            # A title says it in brackets, since "atmet nicht mehr" is a case.
            texts = [keyword.code.rpartition("(")[2], line.title.rpartition("(")[2]]
            if line.layout.has_remarks:
                texts += (
                    line.row.cells[at] for it in ("remarks", "details") for at in line.layout.columns(it)
                )
            for text in filter(pattern.match, texts):
                yield _at(keyword, text.rstrip(")"))


def _remarks(keywords: Sequence[Keyword], cells: RowReader) -> Iterator[str]:
    for keyword in keywords:
        for _, text in texts_in(keyword.lines, "remarks"):
            limits = word_pattern("aao", "limits").search(text)
            if (limits or names_units(text, cells.reader)) and not cells.added_by(text).items:
                yield _at(keyword, text)
        for _, text in texts_in(keyword.lines, "status"):
            if not (status_of(text) or word_pattern("aao", "active").fullmatch(text)):
                yield _at(keyword, text)


def _details(catalog: Catalog, reader: ChainReader) -> Iterator[str]:
    """Any remark on a unit that is not known to be harmless, as a model or a crew is."""
    chains = (*(it.items for it in catalog.entries.values()), *(it.items for it in catalog.plans))
    remarked = {(it.resource, it.detail): it for items in chains for it in items if it.detail and _goes(it)}
    for name, detail in remarked:
        if not all(_is_harmless(name, part, reader) for part in detail.split("; ")):
            yield quoted(f"{name} ({detail[:_SHOWN]})")


def _told_vehicles(catalog: Catalog) -> Iterator[str]:
    """ "Info:" holds to the end of its line, which may be further than was meant."""
    vehicles = {name for name, unit in catalog.units.items() if unit.shape == "vehicle"}
    for entry in catalog.entries.values():
        for item in entry.items:
            if item.status == "inform" and item.resource in vehicles:
                yield f"{entry.id} ({item.resource})"


def _timed(catalog: Catalog) -> list[str]:
    """A time at a unit that already stands under one."""
    return [quoted(it.text) for it in catalog.conditions.values() if is_time(it.text)]


def _goes(item: Item) -> bool:
    return item.status == "alarm" and not item.condition


def _is_harmless(name: str, detail: str, reader: ChainReader) -> bool:
    if re.fullmatch(rf"{re.escape(name)} [2-5]", detail):  # "RW 2" is a model, but "RTW 2" may be a count
        return name in table_words("aao")["rare"]
    if hit := reader.names.standard(detail):  # "HLF (DLK)" may ask for two
        return hit[0] == name or name in FORMATIONS or not reader.names.standard(name)
    if not any(map(str.isalpha, detail)):
        return True
    patterns = (("chains", "fitted"), ("chains", "harmless"), ("aao", "everything"))
    return any(word_pattern(*key).match(detail) for key in patterns)


def _at(keyword: Keyword, text: str) -> str:
    return f"{keyword.code} ({quoted(tidy(text)[:_SHOWN])})"
