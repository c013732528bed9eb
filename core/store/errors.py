"""What can go wrong with the store, in words for its user."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from core import files
from core.errors import UserError


class StoreError(UserError):
    """The store cannot be read or written. The action at hand has changed nothing."""

    template = "Auf die Datei „{path}“ kann nicht zugegriffen werden. {detail}"

    def __init__(self, path: Path, detail: str = "") -> None:
        super().__init__(self.template.format(path=path, folder=path.parent, detail=detail))
        self.path = path


class StoreFull(StoreError):
    template = (
        "Nicht gespeichert: Der Datenträger mit „{folder}“ ist voll. Schaffen Sie Platz und versuchen Sie es "
        "erneut. Die bisherigen Daten sind erhalten."
    )


class StoreReadOnly(StoreError):
    template = (
        "Der Ordner „{folder}“ oder die Datei darin ist schreibgeschützt oder nicht zugänglich. Es wurde "
        "nichts gespeichert. Ändern Sie die Rechte oder wählen Sie einen anderen Ordner."
    )


class StoreUnsupported(StoreError):
    template = (
        "Das SQLite dieses Python ist zu alt ({detail}). Meldebild braucht mindestens 3.36. Es wurde nichts "
        "gespeichert. Verwenden Sie ein neueres Python oder das fertige Programmpaket."
    )


class StoreLocked(StoreError):
    template = (
        "Die Datei „{path}“ ist von einem anderen Programm oder einem zweiten Meldebild gesperrt. Es wurde "
        "nichts geändert. Versuchen Sie es erneut oder schließen Sie das andere Programm."
    )


class StoreDamaged(StoreError):
    template = (
        "Die Datei „{path}“ ist beschädigt ({detail}). Sie wird nicht überschrieben. Stellen Sie eine "
        "unbeschädigte Sicherung wieder her."
    )


class StoreForeign(StoreError):
    template = "Die Datei „{path}“ ist kein Datenbestand von Meldebild. Sie bleibt unverändert."


class StoreNewer(StoreError):
    template = (
        "Die Datei „{path}“ stammt aus einer neueren Version von Meldebild ({detail}). Sie bleibt "
        "unverändert. Aktualisieren Sie das Programm."
    )


class ServerError(StoreError):
    template = "Der Server „{path}“ nimmt nichts an. {detail} Es wurde nichts geändert."

    def __init__(self, name: str, detail: str = "") -> None:
        super().__init__(Path(name), detail)
        self.args = (
            self.template.format(path=name, detail=detail).strip(),
        )  # Windows would turn its slash round.


class ServerGone(ServerError):
    template = "Der Server „{path}“ ist nicht erreichbar. {detail}"


class ServerBusy(ServerError, StoreLocked):
    template = "Der Server „{path}“ ist von einem anderen Platz gesperrt. Versuchen Sie es erneut."


class ServerNewer(ServerError, StoreNewer):
    template = (
        "Die Daten auf dem Server „{path}“ stammen aus einer neueren Version von Meldebild ({detail}). Sie "
        "bleiben unverändert. Aktualisieren Sie das Programm."
    )


@contextmanager
def translated(path: Path) -> Iterator[None]:
    """Turn SQLite's trouble with the file into a StoreError. Wrong SQL and broken constraints pass."""
    try:
        yield
    except sqlite3.Error as error:
        if (known := _from_sqlite(path, error)) is None:
            raise
        raise known from error


def from_system(path: Path, error: OSError) -> StoreError:
    if error.errno in files.DISK_FULL:
        return StoreFull(path)
    if error.errno in files.NOT_ALLOWED:
        return StoreReadOnly(path)
    return StoreError(path, files.cause(error))


def _from_sqlite(path: Path, error: sqlite3.Error) -> StoreError | None:
    code = getattr(error, "sqlite_errorcode", 0)
    match code & 0xFF:
        case sqlite3.SQLITE_FULL:
            return StoreFull(path)
        case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_PROTOCOL:
            return StoreLocked(path)
        case sqlite3.SQLITE_CORRUPT:
            return StoreDamaged(path, "ein Teil ist unlesbar")
        case sqlite3.SQLITE_NOTADB:
            return StoreDamaged(path, "ihr Anfang ist unlesbar")
        case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_PERM:
            return StoreReadOnly(path)
        case sqlite3.SQLITE_CANTOPEN if path.parent.is_dir() and not os.path.isdir(path):  # noqa: PTH112
            return StoreReadOnly(path)
        case sqlite3.SQLITE_CANTOPEN:
            return StoreError(path, "Der Ordner fehlt, oder an der Stelle der Datei liegt ein Ordner.")
        case sqlite3.SQLITE_IOERR:
            # SQLite reports a quota or a file size limit this way too.
            return StoreError(path, "Der Datenträger ist voll, defekt oder nicht mehr verbunden.")
    if str(error).startswith(("Could not decode to UTF-8", "unsupported file format")):
        return StoreDamaged(path, "unlesbarer Inhalt")
    return None
