"""All shared data from one store into an empty one."""

from core.errors import UserError
from core.store.server import ServerStore
from core.store.sharing import SHARED
from core.store.store import Store

_BATCH = 2000
_TABLES = [table for table in SHARED if table != "presence"]


def copy_shared(source: Store, target: Store) -> dict[str, int]:
    """All or nothing, and `source` stays as it is. Returns the number of rows of each table."""
    counts = dict.fromkeys(_TABLES, 0)
    with source.reading() as reader, target.transaction() as writer:
        if any(writer.execute(f"SELECT 1 FROM {table} LIMIT 1").fetchone() for table in _TABLES):
            place = "Die Datenbank" if isinstance(target, ServerStore) else "Der Datenordner"
            raise UserError(f"{place} enthält schon Daten von Meldebild. Nichts wurde übertragen.")
        for table in _TABLES:
            names = [column[0] for column in reader.execute(f"SELECT * FROM {table} LIMIT 0").description]
            insert = f"INSERT INTO {table} ({', '.join(names)}) VALUES ({', '.join('?' * len(names))})"
            page, last = f"SELECT * FROM {table}", -1
            if numbered := "id" in names and table != "own_catalogs":
                page += f" WHERE id > ? ORDER BY id LIMIT {_BATCH}"
            while rows := reader.execute(page, (last,) * numbered).fetchall():
                writer.executemany(insert, rows)
                counts[table] += len(rows)
                if not numbered:
                    break
                last = rows[-1]["id"]
            if numbered and (highest := max(last, _highest_given(source, table))) > 0:
                if isinstance(target, ServerStore):
                    writer.execute("SELECT setval(pg_get_serial_sequence(?, 'id'), ?)", (table, highest))
                else:
                    writer.execute("UPDATE sqlite_sequence SET seq = ? WHERE name = ?", (highest, table))
    return counts


def _highest_given(store: Store, table: str) -> int:
    """A deleted vehicle's or example's number is never used again."""
    if not isinstance(store, ServerStore):
        rows = store.query("SELECT seq FROM sqlite_sequence WHERE name = ?", table)
    elif store.epoch() == "empty":
        rows = []
    else:
        rows = store.query("SELECT last_value FROM pg_sequences WHERE sequencename = ?", f"{table}_id_seq")
    return int(rows[0][0] or 0) if rows else 0
