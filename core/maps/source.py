"""Opening a map file by its content, whatever it is called and however it is packed."""

import bz2
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple, cast

from core import files
from core.errors import UserError
from core.maps import pbf
from core.progress import Progress

_HEAD = 8192
_MOST_LAYERS = 3
_MOST_GROWTH, _ANY_SIZE = 100, 64 << 20  # real maps shrink to a twentieth at most
_PACKINGS = {b"\x1f\x8b": "gz", b"BZh": "bz2", b"\xfd7zXZ\0": "xz", b"PK\x03\x04": "zip"}
_FOREIGN = {
    b"%PDF": "ein PDF",
    b"\x89PNG": "ein Bild",
    b"\xff\xd8\xff": "ein Bild",
    b"SQLite format": "eine Datenbank, etwa GeoPackage oder MBTiles",
    b"\0\0\x27\x0a": "ein Shapefile",
    b"7z\xbc\xaf": "ein 7z-Archiv, das Sie zuerst entpacken müssen",
    b"{": "eine JSON-Datei",
}
_ROOTS = {"gpx": "eine GPX-Datei", "kml": "eine KML-Datei", "html": "eine Webseite"}
_WANTED = "Gelesen werden Auszüge aus OpenStreetMap: .osm.pbf und .osm, auch gepackt."


class Source(NamedTuple):
    path: Path
    format: str  # as osmium names it
    name: str  # of the user's file


def damaged(name: str, cause: str) -> UserError:
    return UserError(f"„{name}“ ist beschädigt oder unvollständig geladen: {cause}. Nichts wurde übernommen.")


def opened(path: Path, scratch: Path, progress: Progress) -> Source:
    """What osmium cannot unpack while it reads is unpacked into the folder `scratch`."""
    name, current = path.name, path.absolute()  # osmium would take "-" and "http:…" for something else
    try:
        if path.exists() and not path.is_file():
            raise UserError(f"„{path}“ ist ein Ordner oder Gerät, keine Kartendatei.")
        room = max(_ANY_SIZE, path.stat().st_size * _MOST_GROWTH)
        for layer in range(_MOST_LAYERS):
            with current.open("rb") as file:
                head = file.read(_HEAD)
            if not (packing := _packing(head)):
                found = _format(head, name)
                if fault := (pbf.fault_of if found == "pbf" else _given_up)(current):
                    raise damaged(name, fault)
                return Source(current, found, name)
            with _unpacking(current, packing, name) as stream:
                head = stream.read(_HEAD)
                if not _packing(head) and _format(head, name) == "osm" and packing in ("gz", "bz2"):
                    return Source(current, f"osm.{packing}", name)
                current = scratch / f"layer-{layer}"
                with current.open("wb") as target:
                    while head:
                        target.write(head)
                        progress(0, 0)
                        if target.tell() > room:
                            raise UserError(f"„{name}“ wird beim Entpacken unglaubhaft groß. {_WANTED}")
                        head = stream.read(1 << 20)
    except OSError as error:
        raise UserError(f"„{path}“ lässt sich nicht lesen. {files.cause(error)}") from error
    raise UserError(f"„{name}“ ist mehrfach ineinander gepackt. Entpacken Sie die Datei zuerst.")


def _given_up(path: Path) -> str:
    """The Overpass service ends an answer that it gave up on with a remark, and is otherwise well-formed."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - _HEAD))
        remark = re.search(rb"<remark>\s*runtime error", file.read())
    return "Der Kartendienst hat den Abruf abgebrochen" if remark else ""


def _packing(head: bytes) -> str:
    return next((packing for magic, packing in _PACKINGS.items() if head.startswith(magic)), "")


def _format(head: bytes, name: str) -> str:
    if head[4:15] == b"\n\tOSMHeader":
        return "pbf"
    wide = head[:2] in (b"\xff\xfe", b"\xfe\xff")
    text = head.decode("utf-16" if wide else "utf-8-sig", "replace").strip()
    if not text:
        raise UserError(f"„{name}“ ist leer.")
    root = re.search(r"<([A-Za-z]+)", re.sub(r"(?s)<!--.*?-->", "", text)) if text[0] == "<" else None
    if root and root[1] == "osm":
        return "osm"
    if root and root[1] == "osmChange":
        what = "nur eine Liste von Änderungen"
    elif root:
        what = _ROOTS.get(root[1].lower(), "eine XML-Datei anderer Art")
    else:
        what = next((what for magic, what in _FOREIGN.items() if head.lstrip().startswith(magic)), "")
    raise UserError(
        f"„{name}“ ist keine Karte aus OpenStreetMap{f', sondern {what}' * bool(what)}. {_WANTED}"
    )


@contextmanager
def _unpacking(path: Path, packing: str, name: str) -> Iterator[IO[bytes]]:
    try:
        if packing == "zip":
            with zipfile.ZipFile(path) as archive, archive.open(_member(archive, name)) as stream:
                yield stream
        else:
            with {"gz": gzip.GzipFile, "bz2": bz2.BZ2File, "xz": lzma.LZMAFile}[packing](path) as plain:
                yield cast(IO[bytes], plain)
    except (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError, OSError) as error:
        if isinstance(error, OSError) and error.errno:  # Without a number it comes from gzip or bz2.
            raise
        raise damaged(name, "Die Datei lässt sich nicht entpacken") from error


def _member(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    members = [one for one in archive.infolist() if not one.is_dir() and "__MACOSX" not in one.filename]
    maps = [one for one in members if re.search(r"(?i)\.(osm|pbf)(\.\w+)?$", one.filename)] or members
    if any(one.filename.lower().endswith(".shp") for one in maps):
        raise UserError(f"„{name}“ enthält Shapefiles. {_WANTED}")
    if len(maps) != 1:
        raise UserError(f"Das Archiv „{name}“ enthält nicht genau eine Kartendatei. {_WANTED}")
    if maps[0].flag_bits & 1:
        raise UserError(f"„{name}“ ist mit einem Kennwort geschützt. Entpacken Sie die Datei zuerst.")
    return maps[0]
