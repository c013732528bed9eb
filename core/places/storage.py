"""Places in the store: the map's, and the centre's own, which a new map leaves alone."""

import hashlib
import json
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import astuple
from enum import IntEnum
from typing import Any

from core.errors import UserError
from core.places import atlas
from core.places.atlas import Atlas, site_record
from core.places.map_records import MapCounts, MapPlaces
from core.places.model import Site, StreetRow
from core.places.packing import Packed, pack_map
from core.store import Store


class Pack(IntEnum):
    MAP = 1
    STREETS = 2
    SITES = 3
    DISMISSED = 4  # the keys of proposed objects that the centre does not want


def replace_map(store: Store, places: MapPlaces | Packed) -> MapCounts:
    packed = places if isinstance(places, Packed) else pack_map(places)
    _write(store, Pack.MAP, packed.body)
    return packed.counts


def remove_map(store: Store) -> None:
    _write(store, Pack.MAP, None)


def load_atlas(store: Store) -> Atlas:
    with _intact("Die Orte der Karte", "Lesen Sie die Karte neu ein."):
        body = _read(store, Pack.MAP)
        return atlas.from_bytes(body) if body else Atlas()


def load_streets(store: Store) -> list[StreetRow]:
    return _load_list(store, Pack.STREETS, lambda row: StreetRow(*row))


def save_streets(store: Store, rows: Iterable[StreetRow]) -> None:
    _save_list(store, Pack.STREETS, [astuple(row) for row in rows])


def load_sites(store: Store) -> list[Site]:
    """The centre's own."""
    return _load_list(store, Pack.SITES, lambda record: Site(**record))


def save_sites(store: Store, sites: Iterable[Site]) -> None:
    _save_list(store, Pack.SITES, [site_record(site) for site in sites])


def load_dismissed(store: Store) -> set[str]:
    return set(_load_list(store, Pack.DISMISSED, str))


def save_dismissed(store: Store, keys: Iterable[str]) -> None:
    _save_list(store, Pack.DISMISSED, sorted(keys))


def _load_list(store: Store, pack: Pack, make: Callable[[Any], Any]) -> list[Any]:
    with _intact("Die eigenen Straßen oder Objekte", "Stellen Sie eine Sicherung wieder her."):
        body = _read(store, pack)
        return [make(item) for item in json.loads(zlib.decompress(body))] if body else []


def _save_list(store: Store, pack: Pack, items: list[Any]) -> None:
    _write(store, pack, zlib.compress(json.dumps(items).encode()) if items else None)


def _read(store: Store, pack: Pack) -> bytes | None:
    rows = store.query("SELECT body FROM place_packs WHERE pack = ?", int(pack))
    return bytes(rows[0][0]) if rows else None


def _write(store: Store, pack: Pack, body: bytes | None) -> None:
    with store.transaction() as db:
        db.execute("DELETE FROM place_packs WHERE pack = ?", (int(pack),))
        if body:
            stamp = hashlib.blake2b(body, digest_size=16).hexdigest()
            db.execute("INSERT INTO place_packs VALUES (?, ?, ?)", (int(pack), stamp, body))


@contextmanager
def _intact(what: str, remedy: str) -> Iterator[None]:
    try:
        yield
    except (zlib.error, ValueError, TypeError, KeyError) as error:
        raise UserError(f"{what} sind beschädigt. {remedy}") from error
