"""The shared data on PostgreSQL, behind the interface of the file store."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Self, cast

from core.store import migrations, postgres, server_schema
from core.store.errors import ServerError, ServerGone, ServerNewer, StoreError
from core.store.store import Store

# Writers take turns, as on SQLite: what a transaction reads stays true, and revisions follow the commits.
_BEGIN_WRITE = (
    f"BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock({migrations.APPLICATION_ID})"
)
_BEGIN_READ = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"


class ServerStore(Store):
    """An empty database reads as empty tables, and the first transaction sets it up."""

    def __init__(self, url: str) -> None:
        super().__init__(Path(), datetime.now(UTC), 0)
        self.name = postgres.name_of(url)
        self.centre = ""  # as of the last use; empty for an empty database
        self._url = url
        self._link: postgres.Connection | None = None
        self._current: sqlite3.Connection | None = None  # inside reading() or transaction()
        self._epoch = ""
        self._is_set_up = False

    def again(self) -> Self:
        twin = type(self)(self._url)
        twin.author = self.author
        return twin

    def close(self) -> None:
        if self._link is not None:
            self._link.close()
        self._link = None

    def reopen(self) -> None:
        self.close()
        with self.reading():
            pass

    def now(self) -> datetime:
        found: datetime = self._linked().execute("SELECT clock_timestamp()").fetchall()[0][0]
        return found.astimezone(UTC)

    def epoch(self) -> str:
        return self._epoch if self._is_set_up else "empty"

    def revision(self) -> int:
        return int(self.query("SELECT coalesce(max(revision), 0) FROM changes")[0][0])

    def query(self, sql: str, *parameters: object) -> list[sqlite3.Row]:
        if self._link is not None and self._is_set_up and self._current is None:
            try:  # One statement sees one state, which spares two of three round trips.
                return self._link.execute(sql, parameters).fetchall()
            except ServerGone:  # It may have restarted since the last use.
                self.close()
        with self.reading() as db:
            return db.execute(sql, parameters).fetchall()

    def query_each(self, selects: Sequence[str]) -> list[list[sqlite3.Row]]:
        with self.reading():
            if not (selects and self._is_set_up):
                return super().query_each(selects)
            answers = self._linked().execute("; ".join(selects))
            found = [answers.fetchall()]
            while answers.nextset():
                found.append(answers.fetchall())
            return found

    @contextmanager
    def impatient(self, seconds: float) -> Iterator[None]:
        yield

    @contextmanager
    def detached(self, wait: float) -> Iterator[sqlite3.Connection | None]:
        with self.again() as twin, twin.reading() as db:
            yield db

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        if self._current is not None:
            yield self._current
            return
        with self._begun(_BEGIN_READ) as link:
            if not self._is_set_up and (version := self._format(link)):
                if version < migrations.latest():
                    raise ServerError(self.name, "Sein Besitzer muss ihn erst durch Schreiben aktualisieren.")
                self._is_set_up = True
            if self._is_set_up:
                yield cast(sqlite3.Connection, link)
            else:
                with closing(migrations.blank(migrations.latest())) as self._current:
                    yield self._current

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        if self._writing:
            assert self._current is not None
            db = self._current
            db.execute("SAVEPOINT inner_block")
            try:
                yield db
            except BaseException:
                with suppress(StoreError):
                    db.execute("ROLLBACK TO inner_block; RELEASE inner_block")
                raise
            db.execute("RELEASE inner_block")
            return
        if self._current is not None:
            raise RuntimeError("A transaction cannot start inside reading().")
        with self._begun(_BEGIN_WRITE) as link:
            self._writing = True
            if (version := self._format(link)) < migrations.latest():
                for statement in server_schema.upgrade(version):
                    link.execute(statement)
                self._format(link)
            yield cast(sqlite3.Connection, link)
            if link.execute("COMMIT").statusmessage != "COMMIT":
                raise RuntimeError("The transaction had already failed.")
            self._is_set_up = True

    def listen(
        self, changed: Callable[[], object], stopped: Callable[[], bool], channel: str = server_schema.CHANNEL
    ) -> None:
        """Calls `changed` for each commit of any seat, until it is `stopped` or the server has gone."""
        with closing(postgres.Connection(self._url)) as link, postgres.translated(self.name):
            link.execute(f"LISTEN {channel}")
            changed()
            while not stopped():
                for _ in link.raw.notifies(timeout=0.5):
                    changed()

    @contextmanager
    def _begun(self, begin: str) -> Iterator[postgres.Connection]:
        was_linked = self._link is not None
        try:
            self._linked().execute(begin)
        except ServerError as error:
            self.close()
            if not (was_linked and isinstance(error, ServerGone)):
                raise
            # The server has restarted since the last use, and nothing has been done yet.
            with self._begun(begin) as link:
                yield link
            return
        link = self._linked()
        self._current = cast(sqlite3.Connection, link)
        try:
            yield link
        finally:
            self._current, self._writing = None, False
            try:
                if link.raw.info.transaction_status:
                    link.execute("ROLLBACK")
            except StoreError:
                self.close()

    def _linked(self) -> postgres.Connection:
        if self._link is None or (self._link.raw.closed and self._current is None):
            link = postgres.Connection(self._url)
            sql = "SELECT extract(epoch FROM pg_postmaster_start_time()) || ' ' || oid FROM pg_database"
            self._epoch = link.execute(f"{sql} WHERE datname = current_database()").fetchall()[0][0]
            self._link, self._is_set_up, self.centre = link, False, ""
        return self._link

    def _format(self, link: postgres.Connection) -> int:
        """0 for an empty database. Foreign and newer ones are refused."""
        if not self._is_set_up:
            sql = "SELECT relname FROM pg_class WHERE relkind = 'r'"
            sql += " AND relnamespace = current_schema()::regnamespace"
            if not (tables := [name for (name,) in link.execute(sql)]):
                return 0
            if "meldebild" not in tables:
                raise ServerError(self.name, "Die Datenbank gehört einem anderen Programm.")
        rows = link.execute("SELECT * FROM meldebild").fetchall()  # A newer format may have other columns.
        if not rows:
            raise ServerError(self.name, "Die Datenbank ist unvollständig, etwa mitten im Zurückspielen.")
        version = int(rows[0]["format"])
        if version > migrations.latest():
            raise ServerNewer(self.name, f"Format {version}, lesbar bis {migrations.latest()}")
        self.centre = rows[0]["centre"]
        return version
