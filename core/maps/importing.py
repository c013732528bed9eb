"""From a map file to all that is stored of it. It is read whole before anything is written."""

import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from core.errors import UserError
from core.maps import storage
from core.maps.boundaries import Outline, rings_of
from core.maps.cut import Cut, district_named, level_of
from core.maps.geometry import Box, Line, Region, box_of, is_ring, joined, project
from core.maps.model import Map, MapInfo
from core.maps.osm import OsmFile, Relation, Way
from core.maps.pbf import BAD_TEXT
from core.maps.roads import network_of
from core.maps.source import damaged, opened
from core.maps.survey import Survey
from core.maps.tags import meaning, text
from core.places import storage as places
from core.places.packing import Packed, pack_map
from core.progress import Progress
from core.store import Store
from core.text import german_number

MAX_WAYS = 1_500_000
_MAX_UNCUT = 250 << 20  # bytes of PBF, which hold far more ways than that
_SURROUNDINGS = 6000  # units around a cut that are still drawn and driven through, some 4 km
_STRAY = 600_000  # units from the middle of the map
_LEVELS = range(6, 12)
_WITNESSES = 200
_STEPS = 1000
_READING = 0.7  # of the progress; the rest is for packing


@dataclass(frozen=True)
class ReadMap:
    map: Map
    places: Packed
    hydrants: int
    warnings: list[str]

    @property
    def summary(self) -> str:
        counts = (*self.places.counts, self.hydrants, len(self.map.depots))
        names = ("Straßen", "Adressen", "Orte", "Objekte", "Hydranten", "Wachen")
        return ", ".join(f"{name}: {german_number(count)}" for name, count in zip(names, counts, strict=True))


def read_map(path: Path, cut: Cut, progress: Progress) -> ReadMap:
    def reading(done: int, total: int) -> None:
        progress(*((int(_STEPS * _READING * done / total), _STEPS) if total else (0, 0)))

    with tempfile.TemporaryDirectory(prefix="meldebild-", ignore_cleanup_errors=True) as folder:
        source = opened(path, Path(folder), reading)
        if not cut and source.format == "pbf" and source.path.stat().st_size > _MAX_UNCUT:
            raise _too_large(path.name)
        with closing(OsmFile(source, Path(folder), reading)) as file:
            try:
                survey, box, warnings = _surveyed(file, path.name, cut)
            except UnicodeDecodeError as error:
                raise damaged(path.name, BAD_TEXT) from error
    return finished(survey, MapInfo(path.name, box), warnings, progress)


def store_map(store: Store, read: ReadMap) -> None:
    with store.transaction():
        storage.save_map(store, read.map)
        places.replace_map(store, read.places)


def remove_map(store: Store) -> None:
    with store.transaction():
        storage.delete_map(store)
        places.remove_map(store)


def finished(survey: Survey, info: MapInfo, warnings: list[str], progress: Progress) -> ReadMap:
    def at(share: float) -> Callable[[], None]:
        return lambda: progress(int(_STEPS * share), _STEPS)

    found = survey.finish(at(_READING))
    network = network_of(survey.roads, at(0.75))
    survey.roads.clear()
    made = Map.of(info, survey.draft, network, survey.depots, survey.towns, survey.outlines, at(0.8))
    return ReadMap(made, pack_map(found, at(0.85), info.demo), survey.hydrants, warnings)


def _surveyed(file: OsmFile, name: str, cut: Cut) -> tuple[Survey, Box, list[str]]:
    relations = file.survey(way_passes=2 if cut.districts else 1)
    boundaries = [one for one in relations if level_of(one)]
    keeps, wanted = _wanted(file, cut, boundaries)
    within = wanted and wanted.grown(_SURROUNDINGS)
    if not cut and file.way_count > MAX_WAYS:
        raise _too_large(name)
    boundaries = [one for one in boundaries if level_of(one) in _LEVELS]
    areas = [
        one for one in relations if one.tags.get("type") == "multipolygon" and "boundary" not in one.tags
    ]
    borders = {way for one in boundaries for way in (*one.outer, *one.inner)}
    needed = borders.union(*((*one.outer, *one.inner) for one in areas))

    survey = Survey(keeps)
    for node in file.nodes(within):
        survey.add_node(*node)
    members: dict[int, Way] = {}
    count = broken = 0
    for way in file.ways(needed, within):
        near = way.runs and (within is None or any(box_of(run).meets(within) for run in way.runs))
        if way.id in borders or (way.id in needed and near):
            members[way.id] = way
        if near:
            survey.add_way(way.tags, way.runs)
            for run in way.runs if way.id in borders else ():
                survey.draft.add_line("border", run)
            count += 1
            if count > MAX_WAYS:
                raise _too_large(name)
        broken += not way.whole and "highway" in way.tags
    for area in areas:
        _add_area(survey, area, members)

    driven = [road.line[0] for road in survey.roads if keeps(road.line[0])]
    driven += [road.line[-1] for road in survey.roads if keeps(road.line[-1])]
    if not driven and not survey.addresses:
        where = " im gewählten Ausschnitt" if cut else ""
        raise UserError(f"„{name}“ enthält{where} weder Straßen noch Adressen. Nichts wurde übernommen.")
    box = _extent([*driven, *(project(one.lat, one.lon) for one in survey.addresses[::10])], file.box)
    open_ones = _add_outlines(survey, file, boundaries, members, box)
    return survey, box, list(_warnings(survey, broken, open_ones))


def _extent(spots: Line, stated: Box | None) -> Box:
    """Without strays, and without the long roads that reach far beyond an extract."""
    middle = sorted(spots, key=abs)[len(spots) // 2]
    box = box_of([spot for spot in spots if abs(spot - middle) < _STRAY])
    if stated and stated.holds(box.centre):
        return Box(*map(max, box[:2], stated[:2]), *map(min, box[2:], stated[2:]))
    return box


def _wanted(
    file: OsmFile, cut: Cut, boundaries: Sequence[Relation]
) -> tuple[Callable[[complex], bool], Box | None]:
    """Which spots belong to the cut, and the box around them."""
    parts: list[Box | Region] = [cut.box] if cut.box else []
    if districts := [district_named(typed, boundaries) for typed in cut.districts]:
        ids = {way for one in districts for way in (*one.outer, *one.inner)}
        ways = {way.id: way for way in file.ways(ids, only=True)}
        for district in districts:
            pieces = _pieces((*district.outer, *district.inner), ways)
            rings = rings_of(pieces, file.box, _seat(file, district))
            if not (rings := rings or rings_of(pieces, file.box, _namesakes(file, district))):
                raise UserError(
                    f"Die Grenze von „{text(district.tags, 'name')}“ ist in der Karte nicht vollständig. "
                    "Nehmen Sie einen größeren Auszug, oder schneiden Sie mit einem Rechteck zu."
                )
            parts.append(Region(rings))
    if not parts:
        return lambda spot: True, None
    corners = [at for part in parts for at in (part if isinstance(part, Box) else part.box).corners]
    return lambda spot: any(part.holds(spot) for part in parts), box_of(corners)


def _pieces(ids: Sequence[int], ways: Mapping[int, Way]) -> list[Line]:
    return [run for one in ids if one in ways for run in ways[one].runs if len(run) > 1]


def _seat(file: OsmFile, boundary: Relation) -> list[complex]:
    """A district's seat may be a free city, which lies outside of it."""
    spot = file.spot(boundary.seat) if boundary.seat and level_of(boundary) >= 8 else None
    return [] if spot is None else [spot]


def _namesakes(file: OsmFile, boundary: Relation) -> list[complex]:
    """The centres and addresses that carry its name."""
    name, named = boundary.tags["name"], []
    if level_of(boundary) >= 8:
        for tags, spot in file.nodes(None):
            if name in (tags.get("addr:city"), "place" in tags and tags.get("name")):
                named.append(spot)
    return named[:_WITNESSES]


def _add_area(survey: Survey, area: Relation, members: Mapping[int, Way]) -> None:
    """A ring that leaves the extract is closed in a straight line."""
    outer, inner = (
        [line if is_ring(line) else [*line, line[0]] for line in joined(_pieces(ids, members))]
        for ids in (area.outer, area.inner)
    )
    tags = area.tags
    if outer and (len(outer) == 1 or meaning("areas", tags) or all(one in members for one in area.outer)):
        survey.add_area(tags, outer, inner)


def _add_outlines(
    survey: Survey, file: OsmFile, boundaries: Sequence[Relation], members: Mapping[int, Way], box: Box
) -> list[str]:
    """Returns the names of those that touch the map and cannot be closed."""
    named: dict[str, list[complex]] = defaultdict(list)
    for address in survey.addresses[:: len(survey.addresses) // (10 * _WITNESSES) + 1]:
        named[address.town].append(project(address.lat, address.lon))
    for town in survey.towns:
        named[town.name].append(town.spot)
    open_ones = []
    for boundary in boundaries:
        name, pieces = text(boundary.tags, "name"), _pieces((*boundary.outer, *boundary.inner), members)
        if pieces and box_of([spot for piece in pieces for spot in piece]).meets(box):
            if rings := rings_of(pieces, file.box, [*_seat(file, boundary), *named[name][-_WITNESSES:]]):
                survey.outlines.append(Outline(name, level_of(boundary), rings))
            else:
                open_ones.append(name)
    return sorted(set(open_ones))


def _warnings(survey: Survey, broken: int, open_ones: Sequence[str]) -> Iterator[str]:
    if not survey.addresses:
        yield "Die Karte enthält keine Hausnummern. Gefunden werden nur Straßen."
    if not survey.roads:
        yield "Die Karte enthält keine befahrbaren Straßen. Fahrzeiten werden nach der Luftlinie geschätzt."
    if survey.without_street > 0:
        yield f"Hausnummern ohne Straße, daher nicht zu finden: {german_number(survey.without_street)}."
    if broken:
        yield f"Straßen und Wege, von denen in der Datei Punkte fehlen: {german_number(broken)}."
    if open_ones:
        listed = ", ".join(open_ones[:5]) + " und weitere" * (len(open_ones) > 5)
        yield f"Grenzen, die nur zum Teil in der Datei stehen und keinen Ort zuordnen: {listed}."
    if not survey.hydrants:
        yield "Die Karte enthält keine Hydranten."


def _too_large(name: str) -> UserError:
    return UserError(
        f"„{name}“ umfasst mehr als {german_number(MAX_WAYS)} Wege und Gebäude. Schneiden Sie die Karte auf "
        "Ihr Gebiet zu, nach dem Namen eines Kreises (--district) oder mit einem Rechteck (--box)."
    )
