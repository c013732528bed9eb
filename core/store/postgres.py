"""A psycopg connection that takes the store's SQL and answers as sqlite3 does."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict

from core.errors import UserError
from core.store.errors import ServerBusy, ServerError, ServerGone

# A dead network is noticed within seconds. The URL can set others.
_DEFAULTS = {
    "connect_timeout": 3,
    "keepalives_idle": 2,
    "keepalives_interval": 1,
    "keepalives_count": 3,
    "tcp_user_timeout": 5000,
    "target_session_attrs": "read-write",
    "application_name": "Meldebild",
}
# libpq's own words are never shown: they can quote the URL. The first sign that is found counts.
_CAUSES = {
    "root certificate file": "Auf diesem Rechner fehlt das Stammzertifikat (root.crt).",
    "certificate": "Das Zertifikat des Servers ließ sich nicht prüfen.",
    "passwor": "Das Passwort fehlt oder ist falsch.",
    "pg_hba": "Der Server lässt diesen Rechner oder Benutzer nicht zu.",
    "does not exist": "Die Datenbank oder den Benutzer gibt es nicht.",
    "existiert nicht": "Die Datenbank oder den Benutzer gibt es nicht.",
    "support ssl": "Der Server bietet kein TLS an.",
    "read-only": "Der Server ist nur ein Standby.",
    "resolve host": "Sein Name ist unbekannt.",
    "invalid": "Eine Angabe in der Adresse ist ungültig.",
}


def parsed(url: str) -> dict[str, Any]:
    try:
        found = conninfo_to_dict(url)
    except (psycopg.Error, ValueError):
        found = {}
    # An "@" or "/" in the password makes its rest look like a host or a database.
    if not found or any("@" in str(found.get(key, "")) for key in ("host", "port", "dbname")):
        raise UserError(
            "Die Adresse des Servers ist ungültig. Erwartet wird postgresql://benutzer@rechner/datenbank; "
            "Sonderzeichen stehen darin als %40 und ähnlich."
        ) from None
    return found


def name_of(url: str) -> str:
    """For messages: without user and password."""
    found = parsed(url)
    return f"{found.get('host', 'localhost')}/{found.get('dbname', '')}".rstrip("/")


@contextmanager
def translated(name: str) -> Iterator[None]:
    """Trouble with the server becomes a StoreError. Wrong SQL passes, a broken constraint as SQLite's."""
    try:
        yield
    except psycopg.IntegrityError as error:
        raise sqlite3.IntegrityError(error.diag.message_primary) from None
    except (psycopg.errors.LockNotAvailable, psycopg.errors.DeadlockDetected):
        raise ServerBusy(name) from None
    except psycopg.errors.InsufficientPrivilege:
        raise ServerError(name, "Diesem Benutzer fehlt dort ein Recht.") from None
    except psycopg.errors.DiskFull:
        raise ServerError(name, "Sein Datenträger ist voll.") from None
    except psycopg.errors.ReadOnlySqlTransaction:
        raise ServerGone(name, _CAUSES["read-only"]) from None
    except (psycopg.OperationalError, psycopg.InterfaceError, psycopg.InternalError) as error:
        said = str(error).lower()
        cause = next((text for sign, text in _CAUSES.items() if sign in said), "")
        raise ServerGone(name, cause) from None


class Row(tuple[Any, ...]):
    places: dict[str, int]

    def __getitem__(self, key: Any) -> Any:
        return tuple.__getitem__(self, self.places[key] if isinstance(key, str) else key)

    def keys(self) -> list[str]:
        return list(self.places)


class Connection:
    def __init__(self, url: str) -> None:
        self.name = name_of(url)
        options: dict[str, Any] = _DEFAULTS | parsed(url) | {"client_encoding": "UTF8"}
        with translated(self.name):
            try:
                self.raw = psycopg.connect(autocommit=True, row_factory=_rows, **options)
            except (psycopg.ProgrammingError, UnicodeError):
                raise ServerGone(self.name, _CAUSES["invalid"]) from None
            # A seat that froze while writing must not hold up the others for long.
            self.raw.execute("SET lock_timeout = '5s'; SET idle_in_transaction_session_timeout = '20s'")

    def execute(self, sql: str, parameters: Sequence[object] = ()) -> psycopg.Cursor[Any]:
        with translated(self.name):
            if not parameters:
                return self.raw.execute(sql)
            return self.raw.execute(_marked(sql), _values(parameters))

    def executemany(self, sql: str, rows: Iterable[Sequence[object]]) -> None:
        with translated(self.name):
            self.raw.cursor().executemany(_marked(sql), map(_values, rows))

    def close(self) -> None:
        self.raw.close()


@lru_cache(maxsize=512)
def _marked(sql: str) -> str:
    return sql.replace("%", "%%").replace("?", "%s")


def _values(parameters: Iterable[object]) -> list[object]:
    """Flags are integers in both databases, and PostgreSQL's text cannot hold NUL."""
    return [
        int(one) if isinstance(one, bool) else one.replace("\0", "\ufffd") if isinstance(one, str) else one
        for one in parameters
    ]


def _rows(cursor: psycopg.Cursor[Any]) -> Callable[[Sequence[Any]], Row]:
    """`cursor.description` would look up each column's type, a fifth of the cost of a short query."""
    result = cursor.pgresult
    return _row_class(tuple(map(result.fname, range(result.nfields))) if result else ())


@lru_cache(maxsize=512)
def _row_class(names: tuple[bytes, ...]) -> type[Row]:
    return type("Row", (Row,), {"places": {name.decode(): place for place, name in enumerate(names)}})
