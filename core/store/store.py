"""The open store: reading, transactions and noticing other instances."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple, Self

from core.store import database, migrations
from core.store.errors import StoreError, StoreLocked, translated
from core.store.opening import open_file

_TRIES = 10
_KEEPS_CHANGING = (
    "Das Laufwerk meldet bei jedem Öffnen eine andere Datei. Es wurde nichts gespeichert. Wählen Sie einen "
    "Datenordner auf diesem Rechner."
)


class Author(NamedTuple):
    """Who writes, as the journal names them."""

    seat: str = ""
    initials: str = ""

    def __str__(self) -> str:
        return f"{self.seat} ({self.initials})" if self.initials else self.seat


class Store:
    """The user's data. It reads as empty until the first transaction creates its file.

    A Store belongs to one thread; a worker opens its own.
    """

    def __init__(self, folder: Path, now: datetime, wait: float) -> None:
        self.folder = folder.absolute()
        self.path = self.folder / database.FILE_NAME
        self.problem: StoreError | None = None
        self.author = Author()
        self._opened = now
        self.wait = wait
        self._db: sqlite3.Connection | None = None
        # None while _db is the empty stand-in in memory.
        self._file: database.Identity | None = None
        self._is_copy = False  # _db is an older file that may not be written, migrated in memory
        self._data_version = 0
        self._revision = 0
        self._writing = False

    @classmethod
    def open(
        cls, folder: Path, now: datetime, *, tolerant: bool = False, wait: float = database.LOCK_WAIT_SECONDS
    ) -> Self:
        """Open the store in `folder`, creating nothing. An older format is backed up and migrated.

        With `tolerant`, a StoreError is kept in `problem` and not raised. The store then reads as empty,
        and each transaction tries the file again and raises what is still wrong.
        """
        store = cls(folder, now, wait)
        try:
            store._connection()
        except StoreError as error:
            if not tolerant:
                raise
            store.problem = error
        return store

    def again(self) -> Self:
        """The same store for another thread. It connects when it is first used."""
        twin = type(self)(self.folder, self._opened, self.wait)
        twin.author = self.author
        return twin

    def original(self) -> "Store":
        """The store with the whole history, of which a mirror holds only the recent part."""
        return self

    def now(self) -> datetime:
        """The time by the clock of the computer that holds the data."""
        return datetime.now(UTC)

    def epoch(self) -> str:
        """Changes when other data has taken this store's place."""
        return str(self._file)

    @contextmanager
    def detached(self, wait: float) -> Iterator[sqlite3.Connection | None]:
        """Like `reading`, from any thread. None if a file of an older format has taken the store's place."""
        with translated(self.path), closing(database.connect(self.path, wait)) as db:
            db.execute("BEGIN")
            yield db if database.format_version(db, self.path) == migrations.latest() else None

    def close(self) -> None:
        """Let go of the file. A later use opens it again."""
        if self._db is not None:
            self._db.close()
        self._db = self._file = None

    def reopen(self) -> None:
        """Try the file again, and clear `problem` if it opens."""
        self.close()
        self._attach()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def query(self, sql: str, *parameters: object) -> list[sqlite3.Row]:
        """The rows of one SELECT. Inside a transaction it sees what that has written."""
        with translated(self.path):
            return self._connection().execute(sql, parameters).fetchall()

    def query_each(self, selects: Sequence[str]) -> list[list[sqlite3.Row]]:
        """The rows of several SELECTs from one state. A server gets them as one request."""
        with self.reading() as db:
            return [db.execute(sql).fetchall() for sql in selects]

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """Several reads that see one state. Writers wait meanwhile, so keep it short."""
        with translated(self.path):
            db = self._connection()
            if db.in_transaction:
                yield db
                return
            db.execute("BEGIN")
            try:
                yield db
            finally:
                db.rollback()

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """One user action: on disk when the block ends, or undone by any exception.

        It holds the write lock from the start, so what it reads stays true. An inner block joins the outer.
        """
        with translated(self.path):
            if self._writing:
                with _savepoint(self._connection()) as db:
                    yield db
                return
            db = self._begin()
            self._writing = True
            try:
                yield db
                db.execute("COMMIT")
            finally:
                self._writing = False
                db.rollback()
            self._revision += 1

    @contextmanager
    def impatient(self, seconds: float) -> Iterator[None]:
        """Inside, another instance's lock is waited for only this long. For what must not stall typing."""
        with translated(self.path):
            db = self._connection()
            db.execute(f"PRAGMA busy_timeout = {round(seconds * 1000)}")
        try:
            yield
        finally:
            if db is self._db:
                db.execute(f"PRAGMA busy_timeout = {round(self.wait * 1000)}")

    def revision(self) -> int:
        """A number that grows with each transaction of this or another instance. Cheap enough to poll."""
        try:
            with self.impatient(0):
                seen = self.query("PRAGMA data_version")[0][0]
        except StoreLocked:  # Someone is writing; the next poll sees it.
            return self._revision
        if seen != self._data_version:
            self._data_version = seen
            self._revision += 1
        return self._revision

    def _begin(self) -> sqlite3.Connection:
        if self._db is not None and self._db.in_transaction:
            raise RuntimeError("A transaction cannot start inside reading().")
        for _ in range(_TRIES):
            if self._db is None or self._is_copy or self._file is None or self._is_replaced():
                self.close()
                self._attach(create=True)
            assert self._db is not None
            db = self._db
            db.execute("BEGIN IMMEDIATE")
            try:
                # While we waited for the lock, another instance may have restored or migrated the file.
                if not self._is_replaced() and database.format_version(db, self.path):
                    return db
            except BaseException:
                db.rollback()
                raise
            self.close()
        raise StoreError(self.path, _KEEPS_CHANGING)

    def _connection(self) -> sqlite3.Connection:
        if self._db is not None and (self._db.in_transaction or self._writing):
            return self._db
        if self.problem is None and (self._db is None or self._is_replaced()):
            self.reopen()
        if self._db is None:
            # Empty tables spare readers a special case for a missing file.
            self._db = migrations.blank(migrations.latest())
        return self._db

    def _attach(self, create: bool = False) -> None:
        if opened := open_file(self.path, self.wait, self._opened, create):
            with translated(self.path):
                self._tune(opened.db)
            self._db, self._file, self._is_copy, self._data_version = opened
            self._revision += 1
        self.problem = None

    def _tune(self, db: sqlite3.Connection) -> None:
        """For a subclass: called on each new connection to the file."""

    def _is_replaced(self) -> bool:
        return self._file != database.identity(self.path, self._file)


@contextmanager
def _savepoint(db: sqlite3.Connection) -> Iterator[sqlite3.Connection]:
    if not db.in_transaction:
        raise RuntimeError("The outer transaction has already failed.")
    db.execute("SAVEPOINT inner")
    try:
        yield db
    except BaseException:
        if db.in_transaction:  # A full disk ends the whole transaction by itself.
            db.execute("ROLLBACK TO inner")
        raise
    finally:
        if db.in_transaction:
            db.execute("RELEASE inner")
