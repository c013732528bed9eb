"""What the workspaces of one window share: its seat, the catalog, and word of each other."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QTimer, Signal

from core.catalog.builtin import CatalogInfo, builtin_catalog, builtin_catalogs
from core.catalog.model import Catalog
from core.incidents.counts import count_open
from core.library import Library
from core.reading.own_words import OwnWord
from core.store import StoreError, StoreLocked
from ui.shell.seat_session import SeatSession

if TYPE_CHECKING:
    from core.incidents.overdue import Mark

_POLL_MS = 1000


class Session(SeatSession):
    mark = ""  # what an exercise writes on all that leaves its window
    catalog_changed = Signal()  # another catalog, or this one was edited
    store_changed = Signal()  # by this window or another instance
    watch_changed = Signal()  # `overdue`
    appearance_changed = Signal()
    failed = Signal()  # an unexpected error: what is on screen may be out of date

    def __init__(
        self,
        folder: Path,
        clock: Callable[[], datetime] | None = None,
        server: str | None = None,
        seat: str | None = None,
    ) -> None:
        super().__init__(folder, clock, server, seat)
        self.overdue: Sequence[Mark] = ()
        self.library = Library(self.store)
        self.own_words: tuple[OwnWord, ...] = ()
        self.catalogs: Sequence[CatalogInfo] = builtin_catalogs()
        # It outlasts a fallback, so that an own catalog returns with the store that holds it.
        self._wanted: str = self.setting("catalog", "")
        self.catalog = self._read_library(self._wanted, starting=True)
        # The main window fills these in.
        self.workspace: Callable[[str], Any]
        self.show_workspace: Callable[[str], Any]
        self.show_exercises: Callable[[], None]
        self._revision = self._current_revision()
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._look_for_changes)
        self._poll.start()

    def count_open(self) -> int:
        return self.read_shared(count_open)

    def show_overdue(self, marks: Sequence["Mark"]) -> None:
        if marks != self.overdue:
            self.overdue = marks
            self.watch_changed.emit()

    def select_catalog(self, catalog_id: str) -> None:
        catalog, self._wanted = self.library.catalog(catalog_id), catalog_id
        self._use(catalog)
        self.remember("catalog", catalog_id)

    def use_stored_catalog(self) -> None:
        """After a restore, since an unreadable store could not say which catalog is the centre's."""
        self._read_settings()
        self._wanted = self.setting("catalog", self.catalog.id)
        self._use(self._read_library(self._wanted))

    def announce_change(self, wait: float = 0.5) -> None:
        """Call after a write, so that every view shows it at once."""
        self._revision = self._current_revision()
        self.report_problem(self._disk_problem())
        catalog = self.catalog
        with suppress(StoreError), self.store.impatient(wait):
            catalog = self._read_library(self._wanted)
        self._use(catalog)
        if self._seat:
            self._seat.courier.wake()
        self.store_changed.emit()

    def close(self) -> None:
        self._poll.stop()
        super().close()

    def _read_library(self, catalog_id: str, starting: bool = False) -> Catalog:
        """Takes a built-in catalog when the wanted one is gone, or the store is unreadable at the start."""
        built_in = [info.id for info in builtin_catalogs()]
        try:
            self.own_words = self.library.own_words()
            self.catalogs = self.library.catalogs()
            known = [info.id for info in self.catalogs]
            return self.library.catalog(catalog_id if catalog_id in known else built_in[0])
        except StoreError as error:
            self._revision = -2  # The next poll tries again.
            if starting or not isinstance(error, StoreLocked):
                self.report_problem(error)
            if not starting:
                return self.catalog
            return builtin_catalog(catalog_id if catalog_id in built_in else built_in[0])

    def _use(self, catalog: Catalog) -> None:
        if catalog is not self.catalog:
            self.catalog = catalog
            self.catalog_changed.emit()

    def _current_revision(self) -> int:
        with suppress(StoreError):
            return self.store.revision()
        return -1

    def _look_for_changes(self) -> None:
        if self._current_revision() != self._revision:
            self.announce_change(wait=0)
