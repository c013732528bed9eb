"""The nodes, ways and relations of a map file as plain values. Only this module knows osmium."""

from collections.abc import Collection, Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple

import osmium
from osmium.filter import KeyFilter
from osmium.osm import ALL, NODE, WAY

from core.errors import UserError
from core.maps import tags
from core.maps.geometry import Box, project, unproject
from core.maps.pbf import CUT_SHORT, MALFORMED
from core.maps.source import Source, damaged
from core.progress import Progress

# Beyond this size of a PBF file, the nodes' positions are kept on disk. XML is some 15 times larger.
_INDEX_IN_MEMORY = 100 << 20
_TICK = 512
_LEAP = 100_000  # units between two nodes of a way, beyond which one of them is misplaced
_CAUSES = {
    "no element found": CUT_SHORT,
    "unclosed token": CUT_SHORT,
    "gzip": "Die Datei lässt sich nicht entpacken",
    "bzip2": "Die Datei lässt sich nicht entpacken",
    "uncompress": "Ein Datenblock lässt sich nicht entpacken",
    "entities": "Sie enthält XML-Entitäten",
    "coordinate": "Eine Koordinate ist unlesbar",
    "version": "Die Formatversion fehlt oder ist unbekannt",
}


class Node(NamedTuple):
    tags: tags.Tags
    spot: complex


class Way(NamedTuple):
    id: int
    tags: tags.Tags
    runs: list[list[complex]]  # more than one where the file lacks nodes in between
    whole: bool


class Relation(NamedTuple):
    tags: tags.Tags
    outer: tuple[int, ...]
    inner: tuple[int, ...]
    seat: int | None  # a node that lies inside a boundary


class OsmFile:
    """Read in several passes, so that the order of nodes, ways and relations does not matter."""

    def __init__(self, source: Source, scratch: Path, progress: Progress) -> None:
        self._source, self._progress = source, progress
        large = source.path.stat().st_size > _INDEX_IN_MEMORY * (15 if source.format == "osm" else 1)
        kind = f"sparse_file_array,{scratch / 'nodes'}" if large else "sparse_mem_array"
        self._index = osmium.index.create_map(kind)
        self._locator = osmium.NodeLocationsForWays(self._index)
        self._locator.ignore_errors()
        self._drawn: dict[int, complex] | None = None
        self._ways_have_positions = False
        self._done = self._total = 0
        self._nodes = self.way_count = 0
        self.box: Box | None = None  # as the file states it

    def close(self) -> None:
        """Windows cannot delete an index that is still open."""
        del self._locator, self._index

    def survey(self, way_passes: int) -> list[Relation]:
        """The first pass: it notes all positions, counts what is to come, and returns the areas."""
        self._locator.apply_nodes_to_ways = False
        found = []
        for one in self._read(ALL, self._locator, _nodes_with_meaning()):
            if one.is_node():
                self._nodes += 1
            elif one.is_way():
                if not self.way_count and len(one.nodes):
                    self._ways_have_positions = one.nodes[0].location.valid()
                self.way_count += 1
            elif one.is_relation() and (its := dict(one.tags)).get("type") in ("multipolygon", "boundary"):
                found.append(_relation(one, its))
        self._locator.apply_nodes_to_ways = not self._ways_have_positions
        self._done, self._total = 0, self._nodes + self.way_count * way_passes
        return found

    def nodes(self, within: Box | None) -> Iterator[Node]:
        for one in self._read(NODE, _nodes_with_meaning()):
            if (at := one.location).valid():
                spot = project(at.lat, at.lon)
                if within is None or within.holds(spot):
                    yield Node(dict(one.tags), spot)

    def ways(self, members: Collection[int], within: Box | None = None, only: bool = False) -> Iterator[Way]:
        """`members` wherever they are and, unless `only`, the ways with tags that come near the box."""
        if within:
            (north, west), (south, east) = map(unproject, within.corners)

        def is_near(node: Any) -> bool:
            at = node.location
            return not at.valid() or (south <= at.lat <= north and west <= at.lon <= east)

        for one in self._read(WAY, self._locator):
            nodes = one.nodes
            if one.id not in members:
                if only or not len(one.tags) or not (count := len(nodes)):
                    continue
                if within and not any(is_near(nodes[at]) for at in {*range(0, count, 8), count - 1}):
                    continue
            yield Way(one.id, dict(one.tags), *self._runs(nodes))

    def spot(self, node: int) -> complex | None:
        """After a pass over the ways, which sorts the index."""
        if node < 0:
            return self._hand_drawn().get(node)
        with suppress(KeyError):
            if (at := self._index.get(node)).valid():
                return project(at.lat, at.lon)
        return None

    def _runs(self, nodes: Any) -> tuple[list[list[complex]], bool]:
        runs: list[list[complex]] = [[]]
        for node in nodes:
            at = node.location
            spot = project(at.lat, at.lon) if at.valid() else self.spot(node.ref) if node.ref < 0 else None
            if spot is None or (runs[-1] and abs(spot - runs[-1][-1]) > _LEAP):
                runs.append([])
            if spot is not None:
                runs[-1].append(spot)
        return [run for run in runs if run], len(runs) == 1

    def _hand_drawn(self) -> dict[int, complex]:
        """An editor gives negative ids to what was added in it, and osmium's index leaves those out."""
        if self._drawn is None:
            done, nodes = self._done, self._read(NODE)
            self._drawn = {n.id: project(n.lat, n.lon) for n in nodes if n.id < 0 and n.location.valid()}
            self._done = done
        return self._drawn

    def _read(self, entities: Any, *handlers: Any) -> Iterator[Any]:
        with closing(self._objects(entities, handlers)) as objects:
            for one in objects:
                self._done += 1
                if self._done % _TICK == 1:
                    self._progress(min(self._done, self._total), self._total)
                if one.visible:
                    yield one

    def _objects(self, entities: Any, handlers: tuple[Any, ...]) -> Any:
        name = self._source.name
        try:
            with osmium.io.Reader(osmium.io.File(self._source.path, self._source.format), entities) as reader:
                header = reader.header()
                if header.has_multiple_object_versions:
                    raise UserError(
                        f"„{name}“ enthält die Versionsgeschichte einer Karte, nicht ihren Stand."
                    )
                if (box := header.box()).valid():
                    low, high = (project(at.lat, at.lon) for at in (box.bottom_left, box.top_right))
                    self.box = Box(low.real, high.imag, high.real, low.imag)
                yield from osmium.OsmFileIterator(reader, *handlers)
        except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
            raise damaged(name, _cause(str(error))) from error


def _nodes_with_meaning() -> KeyFilter:
    wanted = KeyFilter(*tags.keys())
    wanted.enable_for(NODE)
    return wanted


def _relation(one: Any, its: tags.Tags) -> Relation:
    members = [(member.type, member.role, member.ref) for member in one.members]
    ways = dict.fromkeys((role == "inner", ref) for kind, role, ref in members if kind == "w")
    seats = sorted(
        (role != "label", ref)
        for kind, role, ref in members
        if kind == "n" and role in ("label", "admin_centre")
    )
    outer, inner = (tuple(ref for is_inner, ref in ways if is_inner == side) for side in (False, True))
    return Relation(its, outer, inner, seats[0][1] if seats else None)


def _cause(said: str) -> str:
    known = next((cause for sign, cause in _CAUSES.items() if sign in said), MALFORMED)
    line = said.partition("at line ")[2].partition(",")[0]
    return f"{known} (Zeile {line})" if line.isdigit() else known
