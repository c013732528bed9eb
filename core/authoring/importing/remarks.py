"""The warnings about a list as a whole: what was guessed, what was left out, and what the fleet lacks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from core.authoring.chains.named_vehicles import KnownNames, is_bare_shift
from core.authoring.importing.chain_columns import Meaning, repeats
from core.authoring.importing.layout import Layout
from core.authoring.importing.left_over import names_units
from core.authoring.importing.marks import definitions
from core.authoring.importing.row_chains import RowReader
from core.authoring.plans.check import ties
from core.catalog.model import Catalog
from core.catalog.names import name_key
from core.tables.model import listed, quoted
from core.tables.words import table_words, word_pattern

_SHOWN_TIES = 3  # Overlapping columns tie for every keyword alike; the check lists them all.
_COMPARED = 6  # columns
_LEFT_OUT = {
    "ignore": "Nicht übernommen",
    "details": "Nur als Text übernommen, nicht in die Kette",
    "other_chain": "Gilt nur auf Schalter an der Kette, oder steht dort als Vermerk",
}


def column_remarks(layouts: Sequence[Layout], cells: RowReader) -> Iterator[str]:
    sheets = {layout.sheet.name for layout in layouts}
    for role, what in _LEFT_OUT.items():
        filled = (
            layout.headings[at]
            for layout in layouts
            for at in layout.columns(role)
            if any(row.cells[at] for row in layout.rows)
        )
        if names := list(dict.fromkeys(filled)):
            yield f"{what}: {listed([quoted(name) for name in names], 30)}."
    for layout in layouts:
        lead = f"Blatt „{layout.sheet.name}“: " if len(sheets) > 1 else ""
        yield from (lead + note for note in layout.sheet.notes)
        counts = Counter(layout.headings[at] for at in (*layout.columns("unit"), *layout.columns("chain")))
        if twice := [quoted(heading) for heading, count in counts.items() if count > 1]:
            yield f"{lead}Spalten mit derselben Überschrift werden zusammengezählt: {listed(twice)}."
        if twins := _summed_twins(layout, cells):
            yield f"{lead}Diese Spalten nennen dieselben Einsatzmittel und werden zusammengezählt: {twins}."
    if guesses := [f"{quoted(mark)} als „{meaning}“" for mark, meaning in cells.legend.guesses.items()]:
        yield f"Keine verständliche Legende erklärt diese Zeichen. Gelesen wurde {listed(guesses, 30)}."
    stations = [it.unit for own in cells.meanings.values() for it in own.values() if it.guessed_station]
    if stations:
        names = list(dict.fromkeys(name.partition("@")[2] for name in stations))
        yield f"Diese Spalten gelten als Wachen, die je ein Fahrzeug stellen: {listed(names)}."
    yield from (f"{what}: {listed(list(where))}." for what, where in cells.told.items())
    beside = dict.fromkeys(line for layout in layouts for line in layout.sheet.beside)
    lines = [line for line in beside if line.rstrip(":") not in sheets and not any(definitions(line))]
    lines = [line for line in lines if not word_pattern("general", "page_mark").fullmatch(line)]
    lines.sort(key=lambda line: not names_units(line, cells.reader))
    if text := [quoted(line[:100]) for line in lines]:
        yield f"Text außerhalb der Tabellen wurde nicht übernommen: {listed(text, 5)}."


def _summed_twins(layout: Layout, cells: RowReader) -> str:
    """Two columns of chain text that nothing in their headings tells apart."""
    plain = [at for at, meaning in cells.meanings[id(layout)].items() if meaning == Meaning()]
    for pair in combinations(plain[:_COMPARED], 2):
        names = dict.fromkeys(quoted(layout.headings[at]) for at in pair)
        if layout.header and len(names) > 1 and repeats(layout.rows, *pair, cells.reader):
            return " und ".join(names)
    return ""


def result_remarks(catalog: Catalog, known: KnownNames) -> Iterator[str]:
    planned = {plan.keyword for plan in catalog.plans}
    bare = [it.id for it in catalog.entries.values() if not (it.items or it.totals or it.id in planned)]
    if bare:
        yield (
            "Die Liste nennt keine Einsatzmittel."
            if len(bare) == len(catalog.entries)
            else f"Ohne Kette: {listed(bare)}."
        )
    if zones := list(dict.fromkeys(plan.zone for plan in catalog.plans if plan.zone)):
        yield f"Bereiche mit eigener Kette: {listed(zones)}. Anderswo gilt die allgemeine, sonst die erste."
    times = {plan.time for plan in catalog.plans}
    if times & set(table_words("aao")["named_times"].values()):
        yield "Für die Arbeitszeit fehlen die Uhrzeiten. Es gilt Mo-Fr 6 bis 18 Uhr, außer an Feiertagen."
    if any(map(is_bare_shift, times)):
        yield "Für Tag und Nacht fehlen die Uhrzeiten. Als Tag gilt 6 bis 18 Uhr, auch am Wochenende."
    elif any(word_pattern("aao", "night_and_more").match(time) for time in times):
        yield "Für die Nacht fehlen die Uhrzeiten. Als Nacht gilt 18 bis 6 Uhr."
    yield from (
        f"{tie.plan.keyword}: {tie.text}" for tie in islice(ties(catalog.plans, catalog.state), _SHOWN_TIES)
    )
    yield from _unknown_to_the_fleet(catalog, zones, known)


def _unknown_to_the_fleet(catalog: Catalog, zones: Sequence[str], known: KnownNames) -> Iterator[str]:
    items = [item for entry in catalog.entries.values() for item in entry.items]
    items += [item for plan in catalog.plans for item in plan.items]
    prefix = word_pattern("aao", "station_prefix")
    bearers = {it.resource: known.bearers(it.resource) for it in items if it.call_sign and known.call_signs}
    if unknown := [name for name, count in bearers.items() if not count]:
        yield f"Diese Funkrufnamen kennt der Fuhrpark nicht: {listed(unknown)}."
    if shared := [name for name, count in bearers.items() if count > 1]:
        yield f"Diese Funkrufnamen passen auf mehrere Fahrzeuge und alarmieren keines: {listed(shared)}."
    for what, names, own in (
        ("Wachen", [prefix.sub("", item.station, count=1) for item in items if item.station], known.stations),
        ("Bereiche", zones, known.zones),
    ):
        keys = [f" {name_key(name)}" for name in own]
        lacking = [
            it for it in dict.fromkeys(names) if not any(key.endswith(f" {name_key(it)}") for key in keys)
        ]
        if own and lacking:
            yield f"Diese {what} kennt der Fuhrpark nicht: {listed(lacking)}."
