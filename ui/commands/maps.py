"""The commands of the map."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from core.errors import UserError
from core.incidents import district_map
from core.maps import storage
from core.maps.cut import Cut, parse_box
from core.maps.driving import station_positions, turnout
from core.maps.importing import read_map
from core.maps.stations import Position
from core.places.map_records import Point
from core.places.model import CREDIT
from core.progress import Progress
from core.store import Store
from ui.commands.console import Console, json_option, show


@click.command("import-map", help="Liest einen Auszug aus OpenStreetMap (.osm.pbf, .osm): alles oder nichts.")
@click.argument("file", metavar="DATEI", type=Path)
@click.option("--district", multiple=True, metavar="NAME", help="Nimmt nur diesen Kreis oder diese Gemeinde.")
@click.option("--box", metavar="W,S,O,N", help="Nimmt nur dieses Rechteck, in Grad.")
@json_option
@click.pass_obj
def import_map(
    console: Console, file: Path, district: tuple[str, ...], box: str | None, as_json: bool
) -> None:
    cut = Cut(district, None if box is None else parse_box(box))
    store = console.store
    storage.map_info(store.original())  # A store that is out of reach shows before the long wait.
    with _progress() as progress:
        read = read_map(file, cut, progress)
    warnings = district_map.take_map(store, read, store.now())
    data = read.places.counts._asdict() | {"hydrants": read.hydrants, "stations": len(read.map.depots)}
    lines = [*(f"Hinweis: {warning}" for warning in warnings), f"Übernommen. {read.summary}.", CREDIT]
    show(as_json, data | {"warnings": warnings}, lines)


@click.command("remove-map", help="Entfernt die Karte. Eigene Straßen, Objekte und Standorte bleiben.")
@json_option
@click.pass_obj
def remove_map(console: Console, as_json: bool) -> None:
    district_map.drop_map(console.store, console.store.now())
    show(as_json, {"removed": True}, ["Die Karte ist entfernt."])


@click.command("zones-from-map", help="Legt für jede Gemeinde der Karte einen Bereich ohne Bereichsfolge an.")
@click.option("--parts", is_flag=True, help="Für jeden Orts- oder Stadtteil mit eigener Grenze.")
@json_option
@click.pass_obj
def zones_from_map(console: Console, parts: bool, as_json: bool) -> None:
    added = district_map.add_zones(console.store, "parts" if parts else "municipalities", console.store.now())
    show(as_json, {"zones": added}, [f"Neue Bereiche: {', '.join(added) or 'keine'}."])


@click.command("stations", help="Nennt die Wachen des Fuhrparks mit ihrem Standort auf der Karte.")
@json_option
@click.pass_obj
def list_stations(console: Console, as_json: bool) -> None:
    found = station_positions(console.store).items()
    lines = [_line(*pair) for pair in found] or ["Keine Wachen."]
    show(as_json, [_record(*pair) for pair in found], lines)


@click.command("place-station", help="Setzt den Standort einer Wache. Ohne ORT gilt wieder die Karte.")
@click.argument("station", metavar="WACHE")
@click.argument("place", metavar="[ORT]", required=False)
@json_option
@click.pass_obj
def place_station(console: Console, station: str, place: str | None, as_json: bool) -> None:
    store = console.store
    name = district_map.place_station(
        store, station, None if place is None else _point(store, place), store.now()
    )
    position = station_positions(store)[name]
    show(as_json, _record(name, position), [_line(name, position)])


@click.command("driving-times", help="Ordnet die Wachen nach ihrer geschätzten Fahrzeit zu einem Ort.")
@click.argument("place", metavar="ORT")
@json_option
@click.pass_obj
def driving_times(console: Console, place: str, as_json: bool) -> None:
    if not (known := turnout(console.store)):
        raise UserError("Es ist keine Karte eingelesen. Das tut der Befehl import-map.")
    if not (estimate := known.estimate(*_point(console.store, place))):
        raise UserError("Keine Wache hat einen Standort, oder der Ort liegt weit außerhalb der Karte.")
    drives = [
        {"station": drive.station, "seconds": round(drive.seconds), "by_road": drive.by_road}
        for drive in estimate.drives
    ]
    lines = [f"{rank}. {drive.station}: {drive.text}" for rank, drive in enumerate(estimate.drives, 1)]
    lines += filter(None, (estimate.warning, f"Geschätzt, ohne Ausrückzeit. {known.map.info.credit}"))
    show(as_json, {"stations": drives, "unplaced": estimate.unplaced}, lines)


@contextmanager
def _progress() -> Iterator[Progress]:
    """On a terminal only, so that scripts see nothing but errors there."""
    shown, on_terminal = "", sys.stderr.isatty()

    def report(done: int, total: int) -> None:
        nonlocal shown
        text = f"Die Karte wird gelesen: {100 * done // total} %" if total else "Die Datei wird gesichtet …"
        if on_terminal and text != shown:
            click.echo(f"\r{text:40}", err=True, nl=False)
            shown = text

    try:
        yield report
    finally:
        if shown:
            click.echo(f"\r{'':40}\r", err=True, nl=False)


def _point(store: Store, text: str) -> Point:
    from core.places.loading import gazetteer
    from core.places.search import locate

    best = next(iter(locate(gazetteer(store), text)), None)
    if best is None or best.lat is None or best.lon is None:
        raise UserError(
            f"Wo „{text[:100]}“ liegt, ist nicht bekannt. Nennen Sie eine Adresse oder Koordinaten."
        )
    if best.weak and best.sort != "point":  # A station may well lie beyond the map.
        raise UserError(f"„{text[:100]}“ ist nicht eindeutig. {best.doubt}")
    return best.lat, best.lon


def _record(name: str, position: Position) -> dict[str, object]:
    lat, lon = position.point or (None, None)
    return {"station": name, "lat": lat, "lon": lon, "origin": position.origin, "note": position.note}


def _line(name: str, position: Position) -> str:
    where = "{:.5f}, {:.5f}".format(*position.point) if position.point else "KEIN STANDORT"
    return f"{name}: {where} ({position.note})"
