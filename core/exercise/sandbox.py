"""The store of an exercise's incidents and vehicles: a copy of the district, with the events applied.

Each seat has its own, and can make it anew from the log. The real store is only ever read here.
"""

import json
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

from core.errors import UserError
from core.exercise import pin
from core.fleet.model import OUT_OF_SERVICE
from core.incidents.district import load_demo
from core.incidents.storage import EXERCISE
from core.maps.demo import add_demo_map
from core.store import Store, database, settings
from core.store.sharing import EXAMPLE_TABLES

_FLEET = ("stations", "zones", "station_orders", "offices", "vehicle_types", "station_positions", "vehicles")
_LIBRARY = ("centre_settings", "own_catalogs", "catalog_edits", "own_words", "plans")
# Too large for the log. No step reads them, so each seat copies its own.
_PLACES = ("map_info", "map_parts", "place_packs")
_Rows = Mapping[str, Sequence[Mapping[str, Any]]]


class Sandbox(Store):
    @classmethod
    def at(cls, folder: Path) -> Self:
        return cls(folder, datetime.now(UTC), database.LOCK_WAIT_SECONDS)

    def _tune(self, db: sqlite3.Connection) -> None:
        db.execute("PRAGMA synchronous = OFF")  # The log has all that a power cut could undo.


class Showcase(Sandbox):
    """A sandbox as the window gets it. A change that is no event would set one seat apart from the others."""

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        raise UserError("In einer Übung lassen sich Fuhrpark, Orte, Karte und Kataloge nicht ändern.")
        yield


def copy_district(real: Store, into: Store, now: datetime) -> bytes:
    """Fills an empty store with the centre's district, or with the demo district. Returns it for the log."""
    with real.reading():
        demo = not real.query("SELECT 1 FROM vehicles LIMIT 1")
        rows = _read(real, _LIBRARY if demo else (*_LIBRARY, *_FLEET))
    with into.transaction() as db:
        _write(db, rows)
        db.execute("DELETE FROM centre_settings WHERE key = ?", (pin.SETTING,))
        settings.set(into, EXERCISE, True, settings.CENTRE)
        if demo:
            load_demo(into, now)
        else:
            _write(db, _read(real, _PLACES))
        idle = "UPDATE vehicles SET signal = NULL, status_at = NULL, last_status = ''"
        db.execute(f"{idle}, status = CASE status WHEN ? THEN status ELSE 2 END", (OUT_OF_SERVICE,))
    packed = {"demo": demo, "tables": _read(into, (*_LIBRARY, *_FLEET))}
    return zlib.compress(json.dumps(packed, default=lambda blob: {"hex": bytes(blob).hex()}).encode())


def restore_district(district: bytes, real: Store, into: Store) -> None:
    packed = json.loads(
        zlib.decompress(district), object_hook=lambda row: bytes.fromhex(row["hex"]) if "hex" in row else row
    )
    with real.reading():
        bulky = _read(real, EXAMPLE_TABLES if packed["demo"] else (*EXAMPLE_TABLES, *_PLACES))
    with into.transaction() as db:
        _write(db, {**packed["tables"], **bulky})
        if packed["demo"]:
            add_demo_map(into)


def _read(store: Store, tables: Iterable[str]) -> _Rows:
    return {table: [dict(row) for row in store.query(f"SELECT * FROM {table}")] for table in tables}


def _write(db: sqlite3.Connection, tables: _Rows) -> None:
    for table, rows in tables.items():
        if rows:
            sql = f"INSERT INTO {table} ({', '.join(rows[0])}) VALUES ({', '.join('?' * len(rows[0]))})"
            db.executemany(sql, [tuple(row.values()) for row in rows])
