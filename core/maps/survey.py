"""Sorts a map's features into what is drawn, what is driven on, and what is searched for."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from core.maps import tags as meanings
from core.maps.addresses import interpolated, postal_towns
from core.maps.boundaries import Outline
from core.maps.drawing import Draft
from core.maps.geometry import Line, is_ring, joined, middle, project, unproject
from core.maps.junctions import NamedWay, junctions, milestones
from core.maps.model import Landmark
from core.maps.roads import Road
from core.maps.tags import Tags, meaning, text
from core.places.map_records import Address, Boundary, MapPlaces, Settlement, Way
from core.places.model import Site

_SAME_STATION = 120  # units between a station's grounds, its building and its node
_WITH_SHIELD = ("motorway", "primary", "secondary")


class Survey:
    """Nodes come before ways. What `keeps` refuses is drawn and driven on, but is not searched for."""

    def __init__(self, keeps: Callable[[complex], bool] = lambda spot: True) -> None:
        self._keeps = keeps
        self.draft = Draft()
        self.roads: list[Road] = []
        self.settlements: list[Settlement] = []
        self.towns: list[Landmark] = []
        self.outlines: list[Outline] = []
        self.addresses: list[Address] = []
        self.sites: list[Site] = []
        self.hydrants = self.without_street = 0
        self._depots: list[tuple[complex, Landmark]] = []
        self._named: dict[tuple[str, str], list[Line]] = defaultdict(list)  # by kind of mark and text
        self._ways: list[NamedWay] = []
        self._numbered: dict[complex, Address] = {}  # address nodes, between which others are interpolated
        self._exits: dict[complex, str] = {}
        self._halts: dict[str, complex] = {}
        self._milestones: list[tuple[complex, str, float]] = []

    @property
    def depots(self) -> list[Landmark]:
        """Each once, by its name where one of its features has it."""
        kept: list[tuple[complex, Landmark]] = []
        for spot, depot in sorted(self._depots, key=lambda pair: not pair[1].name):
            if not any(
                abs(spot - at) < _SAME_STATION and one.kind == depot.kind and depot.name in ("", one.name)
                for at, one in kept
            ):
                kept.append((spot, depot))
        return [depot for _, depot in kept]

    def add_node(self, tags: Tags, spot: complex) -> None:
        if address := self._add_spot(tags, spot):
            self._numbered[spot] = address
        if tags.get("highway") == "motorway_junction" and (name := text(tags, "name")):
            self._exits[spot] = name
            self.draft.add_mark("exit", f"{text(tags, 'ref')} {name}".strip(), [spot])
        elif tags.get("highway") == "milestone" and (km := meanings.kilometre(tags)) is not None:
            self._milestones.append((spot, text(tags, "ref"), km))
            self.draft.add_mark("km", f"km {km:g}".replace(".", ","), [spot])

    def add_way(self, tags: Tags, runs: Sequence[Line]) -> None:
        """`runs` are the stretches between nodes that the file lacks."""
        lines = [run for run in runs if len(run) > 1]
        if layer := meanings.road_layer(tags):
            for line in lines:
                self._add_road(layer, tags, line)
        elif layer := meaning("lines", tags):
            for line in lines if tags.get("tunnel", "no") == "no" else ():
                self.draft.add_line(layer, line)
                if layer != "rail" and (name := text(tags, "name")):
                    self._named["brook", name].append(line)
        elif "addr:interpolation" in tags and "addr:housenumber" not in tags:
            for line in lines:
                self.addresses += interpolated(tags, line, self._numbered)
                for end in (self._numbered[spot] for spot in line if spot in self._numbered):
                    if not end.street and (street := text(tags, "addr:street", "addr:place")):
                        self.addresses.append(end._replace(street=street))
                        self.without_street -= 1
        elif spots := [spot for run in runs for spot in run]:
            self.add_area(tags, [spots if spots[0] == spots[-1] else [*spots, spots[0]]])

    def add_area(self, tags: Tags, outer: Sequence[Line], inner: Sequence[Line] = ()) -> None:
        spot = middle(max(outer, key=len))
        self._add_spot(tags, spot)
        name = text(tags, "name")
        if name and (tags.get("place") == "square" or meanings.road_layer(tags)):
            self._ways.append(NamedWay(name, "", outer[0]))
        layer = "building" if tags.get("building", "no") != "no" else meaning("areas", tags)
        if layer and (rings := [ring for ring in outer if is_ring(ring)]):
            self.draft.add_area(layer, rings, [ring for ring in inner if is_ring(ring)])
            if layer == "water" and name:
                self.draft.add_mark("lake", name, [spot])

    def finish(self, tick: Callable[[], None]) -> MapPlaces:
        for (kind, name), pieces in self._named.items():
            tick()
            for line in joined(pieces):
                self.draft.add_mark(kind, name, line)
        self._named.clear()
        self.towns += list(postal_towns(self.addresses, self.towns, self._halts))
        ways = [way for way in self._ways if any(map(self._keeps, way.line))]
        return MapPlaces(
            self.settlements,
            [Way(name, ref, [unproject(spot) for spot in line]) for name, ref, line in ways],
            self.addresses,
            [
                one
                for one in junctions(self._ways, self._exits, tick)
                if self._keeps(project(one.lat, one.lon))
            ],
            list(milestones(self._ways, [one for one in self._milestones if self._keeps(one[0])])),
            [
                Boundary(name, level, [[unproject(spot) for spot in ring] for ring in rings])
                for name, level, rings in self.outlines
            ],
            self.sites,
        )

    def _add_spot(self, tags: Tags, spot: complex) -> Address | None:
        """What a node and an area can both be."""
        name, number = text(tags, "name"), text(tags, "addr:housenumber")
        street, town = text(tags, "addr:street", "addr:place", "addr:hamlet"), text(tags, "addr:city")
        lat, lon = unproject(spot)
        if name and (size := meanings.settlement_size(tags)):
            if self._keeps(spot):
                self.settlements.append(Settlement(name, tags["place"], lat, lon))
            self.towns.append(Landmark(size, name, lat, lon))
        if name and tags.get("railway") in ("station", "halt"):
            self._halts[name] = spot
        if "emergency" in tags and (source := meanings.water_source(tags)):
            self.hydrants += 1
            self.draft.add_mark("hydrant", source, [spot])
        if kind := meaning("stations", tags):
            self._depots.append((spot, Landmark(kind, name or text(tags, "operator"), lat, lon)))
        if number:
            self.draft.add_mark("number", number, [spot])
        if (name or "ref" in tags or "brand" in tags) and (kind := meaning("objects", tags)):
            name = name or text(tags, "brand") or f"{kind} {text(tags, 'ref')}"
            self.draft.add_mark("site", name, [spot])
            if self._keeps(spot):
                self.sites.append(Site(name, kind, street, number, town, lat=lat, lon=lon, proposed=True))
        if not (number and self._keeps(spot)):
            return None
        address = Address(
            street, number, lat, lon, town, text(tags, "addr:suburb"), text(tags, "addr:postcode")
        )
        if street:
            self.addresses.append(address)
        else:
            self.without_street += 1
        return address

    def _add_road(self, layer: str, tags: Tags, line: Line) -> None:
        name, ref = text(tags, "name"), text(tags, "ref")
        if tags.get("footway") not in ("sidewalk", "crossing"):
            self.draft.add_line(layer, line)
        if (driving := meanings.driving(tags)).speed:
            self.roads.append(Road(line, driving))
        if layer in ("path", "track", "service"):  # Their refs number hiking trails and car parks.
            ref = ""
        if name or ref:
            self._ways.append(NamedWay(name, ref, line))
        if name:
            self._named["name", name].append(line)
        if ref and layer in _WITH_SHIELD:
            self._named["ref", ref.partition(";")[0]].append(line)
