"""The centre's street directory and object list, from and to tables."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path

from core.errors import UserError
from core.places import storage
from core.places.cells import (
    SITE_FIELDS,
    SITE_TABLE,
    STREET_FIELDS,
    STREET_TABLE,
    by_side,
    cells_of,
    site_from,
    street_row_from,
)
from core.places.finding.index import alarm_keys
from core.places.kinds import usual_kind
from core.places.loading import gazetteer
from core.places.model import Site, StreetRow
from core.places.numbers import ranges_of
from core.places.register import site_key
from core.places.resolving import listing
from core.places.spelling import name_key
from core.places.state import zone_names
from core.store import Store
from core.tables import Record, Source, each_record, write_table
from core.tables.records import filled_down
from core.text import german_number

MAX_ROWS, MAX_SITES = 100_000, 20_000
_COMPARED = 200  # rows of one street


@dataclass(frozen=True)
class Outcome:
    imported: int
    added: int
    removed: int  # earlier entries that the file replaces or lacks
    warnings: list[str]

    @property
    def summary(self) -> str:
        counts = {
            "Gelesen": self.imported,
            "neu oder geändert": self.added,
            "ersetzt oder entfernt": self.removed,
        }
        return ", ".join(f"{name}: {german_number(count)}" for name, count in counts.items())


def import_streets(store: Store, source: Source, replacing: bool = False, dry_run: bool = False) -> Outcome:
    """All or nothing. An earlier row stays, unless the file gives its numbers anew."""
    _check_size(len(source.records), MAX_ROWS)
    zones = zone_names(store)
    rows, warnings = _street_rows(source, {name_key(zone): zone for zone in zones})
    rows = _with_sides(rows, warnings)
    groups = _by_street(rows)
    warnings += [*_overlaps(groups.values()), *_unknown_zones([row.zone for row in rows], zones)]
    with store.reading() if dry_run else store.transaction():
        old = storage.load_streets(store)
        kept = [
            row
            for row in old
            if not (replacing or any(_replaces(new, row) for new in groups.get(_street_key(row), ())))
        ]
        merged = list(dict.fromkeys([*kept, *rows]))
        _check_size(len(merged), MAX_ROWS)
        if not dry_run:
            storage.save_streets(store, merged)
    return Outcome(len(rows), len({*merged} - {*old}), len({*old} - {*merged}), warnings)


def import_sites(store: Store, source: Source, replacing: bool = False, dry_run: bool = False) -> Outcome:
    """All or nothing. A known object keeps what the file has no column for."""
    _check_size(len(source.records), MAX_SITES)
    read: list[tuple[Record, Site]] = []
    each_record(_with_notes_joined(source), lambda record: read.append((record, site_from(record.cells))))
    warnings = [*source.warnings, *_site_warnings(store, [site for _, site in read])]
    with store.reading() if dry_run else store.transaction():
        old = {site_key(site): site for site in storage.load_sites(store)}
        formers = _formers(list(old.values()), [site for _, site in read])
        merged, seen = {} if replacing else dict(old), set[str]()
        for (record, site), former in zip(read, formers, strict=True):
            if site_key(site) in seen:
                warnings.append(f"{record.place}: „{site.name}“ steht doppelt; diese Zeile gilt.")
            seen.add(site_key(site))
            merged.pop(site_key(former or site), None)
            changed = site_from(record.cells, former)
            if former and _keeps_former_place(former, changed, record):
                warnings.append(
                    f"{record.place}: „{site.name}“ hat eine neue Anschrift. "
                    "Prüfen Sie Bereich und Koordinaten: Sie stammen noch von der bisherigen."
                )
            merged[site_key(changed)] = changed
        _check_size(len(merged), MAX_SITES)
        if not dry_run:
            storage.save_sites(store, merged.values())
    now, earlier = set(merged.values()), set(old.values())
    return Outcome(len(seen), len(now - earlier), len(earlier - now), warnings)


def export_streets(rows: Sequence[StreetRow], path: Path) -> None:
    header = [STREET_TABLE.label(role) for role in STREET_FIELDS]
    write_table(path, {"Straßen": [header, *(list(cells_of(row).values()) for row in rows)]})


def export_sites(sites: Sequence[Site], path: Path) -> None:
    header = [SITE_TABLE.label(role) for role in SITE_FIELDS]
    write_table(path, {"Objekte": [header, *(list(cells_of(site).values()) for site in sites)]})


def _street_rows(source: Source, zones: dict[str, str]) -> tuple[list[StreetRow], list[str]]:
    """Without a column for the zone, one that names the zones stands in for it, else the Ortsteil."""
    if "lat" not in source.records[0].cells:  # An export has every column, and means its gaps.
        for role in ("town", "part", "zone"):
            source = filled_down(source, role, STREET_TABLE.label(role))
    rows, warnings, role = list[StreetRow](), list(source.warnings), "zone"
    if not any("zone" in record.cells for record in source.records):
        roles = [one for one in ("part", "town", "station") if one in source.records[0].cells]
        named = {
            one: sum(name_key(record.cells.get(one, "")) in zones for record in source.records)
            for one in roles
        }
        role = max(named, key=named.__getitem__, default=role)
        if role != "zone" and (named[role] or role == "part"):
            warnings.append(f"Es gibt keine Spalte „Bereich“. Als Bereich gilt „{STREET_TABLE.label(role)}“.")
        else:
            role = "zone"
            warnings.append("Es gibt keine Spalte „Bereich“. Es gilt der Bereich, der wie der Ort heißt.")

    def take(record: Record) -> None:
        cells = {**record.cells, "zone": record.cells.get(role, "")}
        if (
            not cells["street"]
            and rows
            and any(cells.get(one) for one in ("numbers", "first", "odd", "even"))
        ):
            cells |= {"street": rows[-1].street, "town": cells.get("town") or rows[-1].town}
        row = street_row_from(cells)
        rows.append(replace(row, zone=zones.get(name_key(row.zone), row.zone)))

    each_record(source, take)
    return rows, warnings


def _by_street(rows: Iterable[StreetRow]) -> dict[tuple[str, str, str], list[StreetRow]]:
    groups = defaultdict(list)
    for row in rows:
        groups[_street_key(row)].append(row)
    return groups


def _with_sides(rows: Sequence[StreetRow], warnings: list[str]) -> list[StreetRow]:
    """ "1-19" in one zone and "2-20" in another are the two sides of the street."""
    sided: dict[StreetRow, StreetRow] = {}
    for group in _by_street(rows).values():
        if any(_overlaps([group])):
            tried = [replace(row, numbers=by_side(row.numbers)) for row in group]
            sided |= {} if any(_overlaps([tried])) else dict(zip(group, tried, strict=True))
    if sided:
        streets = listing([row.street for row in sided])
        warnings.append(f"Abschnitte wie „1-19“ und „2-20“ gelten als Straßenseiten: {streets}.")
    return [sided.get(row, row) for row in rows]


def _street_key(row: StreetRow) -> tuple[str, str, str]:
    return name_key(row.street), name_key(row.town), name_key(row.part)


def _with_notes_joined(source: Source) -> Source:
    """A row that holds nothing but further notes goes on from the object above."""
    records: list[Record] = []
    for record in source.records:
        filled = {role: text for role, text in record.cells.items() if text}
        if records and filled.keys() <= set(SITE_TABLE.many):
            above = records[-1].cells
            more = {role: f"{above[role]}\n{text}" for role, text in filled.items()}
            records[-1] = replace(records[-1], cells={**above, **more})
        else:
            records.append(record)
    return replace(source, records=tuple(records))


def _formers(old: Sequence[Site], new: Sequence[Site]) -> Iterator[Site | None]:
    """The only object of its name in a town is the same one, though its address has changed."""
    by_key, by_name = {site_key(site): site for site in old}, defaultdict(list)
    for site in old:
        for town in {name_key(site.town), ""}:
            by_name[name_key(site.name), town].append(site)
    in_file = Counter((name_key(site.name), name_key(site.town)) for site in new)
    for site in new:
        name = name_key(site.name), name_key(site.town)
        is_only = len(by_name[name]) == in_file[name] == 1
        yield by_key.get(site_key(site)) or (by_name[name][0] if is_only else None)


def _keeps_former_place(former: Site, changed: Site, record: Record) -> bool:
    """Whether an object has moved, and the file has no column for the zone or position that it had."""
    kept = (role for role in ("zone", "lat") if getattr(former, role) and role not in record.cells)
    return bool(former.street) and site_key(former) != site_key(changed) and any(kept)


def _replaces(new: StreetRow, old: StreetRow) -> bool:
    return not new.numbers or any(a.meets(b) for a in ranges_of(new.numbers) for b in ranges_of(old.numbers))


def _overlaps(groups: Iterable[list[StreetRow]]) -> Iterator[str]:
    streets = [
        one.street
        for rows in groups
        for one, other in combinations(rows[:_COMPARED], 2)
        if one.zone != other.zone and bool(one.numbers) == bool(other.numbers) and _replaces(one, other)
    ]
    if streets:
        yield f"Hausnummern in mehreren Bereichen, der engere Abschnitt gilt: {listing(streets)}."


def _unknown_zones(named: Sequence[str], zones: Sequence[str]) -> Iterator[str]:
    known = set(map(name_key, zones))
    if known and (unknown := [zone for zone in named if zone and name_key(zone) not in known]):
        yield f"Bereiche, die es im Fuhrpark nicht gibt: {listing(unknown)}."


def _site_warnings(store: Store, sites: Sequence[Site]) -> Iterator[str]:
    places = gazetteer(store)
    yield from _unknown_zones([site.zone for site in sites], zone_names(store))
    if kinds := [site.kind for site in sites if site.kind and not usual_kind(site.kind)]:
        yield f"Diese Arten sind unbekannt und wirken nicht auf das Stichwort: {listing(kinds)}."
    if names := [site.name for site in sites if not site.street and site.lat is None]:
        yield f"Ohne Anschrift, daher nur über den Namen zu finden: {listing(names)}."
    streets = [site.street for site in sites if site.street and not places.streets_named(site.street)]
    if streets and (places.rows or places.atlas.streets):
        yield f"Straßen, die weder im Straßenverzeichnis noch auf der Karte stehen: {listing(streets)}."
    if names := [site.name for site in sites if len(places.streets_for(site)) > 1]:
        yield f"Ihre Straße gibt es mehrmals, und Ort oder Bereich fehlt: {listing(names)}."
    numbers = Counter(
        key for site in {site_key(one): one for one in sites}.values() for key in alarm_keys(site)
    )
    if shared := [site.name for site in sites if any(numbers[key] > 1 for key in alarm_keys(site))]:
        yield f"Objekte mit derselben BMA-Nummer: {listing(shared)}."


def _check_size(count: int, most: int) -> None:
    if count > most:
        raise UserError(
            f"Die Liste fasst {german_number(most)} Einträge; es wären {german_number(count)}. "
            "Nichts wurde übernommen."
        )
