"""What the workspaces of one window share."""

from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.catalog.model import Catalog
from core.library import Library
from core.reading.own_words import OwnWord
from core.store import Store, StoreError, StoreLocked, settings

_POLL_MS = 1000
_SETTING_WAIT_SECONDS = 0.15


class Session(QObject):
    catalog_changed = Signal()  # another catalog, or this one was edited
    store_changed = Signal()  # by this window or another instance
    appearance_changed = Signal()
    failed = Signal()  # an unexpected error: what is on screen may be out of date
    notified = Signal(str)
    problem_changed = Signal()

    def __init__(self, folder: Path, clock: Callable[[], datetime] = lambda: datetime.now(UTC)) -> None:
        super().__init__()
        self.now = clock
        self.store = Store.open(folder, clock(), tolerant=True)
        self.problem: StoreError | None = self.store.problem
        self.library = Library(self.store)
        self.own_words: tuple[OwnWord, ...] = ()
        self.catalog = self._read_library(self.setting("catalog", ""))
        # The main window fills these in.
        self.workspace: Callable[[str], Any]
        self.show_workspace: Callable[[str], Any]
        self._revision = self._current_revision()
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._look_for_changes)
        self._poll.start()

    def select_catalog(self, catalog_id: str) -> None:
        self._use(self.library.catalog(catalog_id))
        self.remember("catalog", catalog_id)

    def use_stored_catalog(self) -> None:
        """After a restore, since an unreadable store could not say which catalog is the centre's."""
        self._use(self._read_library(self.setting("catalog", self.catalog.id)))

    def announce_change(self) -> None:
        """Call after a write, so that every view shows it at once."""
        self._revision = self._current_revision()
        self.report_problem(self.store.problem)
        self._use(self._read_library(self.catalog.id))
        self.store_changed.emit()

    def notify(self, text: str) -> None:
        self.notified.emit(text)

    def setting(self, key: str, default: Any = None) -> Any:
        """The stored value, if it is of the default's type."""
        try:
            value = settings.get(self.store, key, default)
        except StoreError as error:
            self.report_problem(error)
            return default
        return value if default is None or type(value) is type(default) else default

    def remember(self, key: str, value: object) -> bool:
        """Saves a setting if it can. A failure shows in the window's banner, and work goes on."""
        self._look_for_changes()
        try:
            with self.store.impatient(_SETTING_WAIT_SECONDS):
                if settings.get(self.store, key) == value:
                    return True
                settings.set(self.store, key, value)
        except StoreLocked:  # It passes, so it gets no banner.
            return False
        except StoreError as error:
            self.report_problem(error)
            return False
        self._revision = self._current_revision()
        self.report_problem(None)
        return True

    def report_problem(self, problem: StoreError | None) -> None:
        if str(problem) != str(self.problem):
            self.problem = problem
            self.problem_changed.emit()

    def close(self) -> None:
        self._poll.stop()
        self.store.close()

    def _read_library(self, catalog_id: str) -> Catalog:
        """Falls back to a built-in catalog when the wanted one is gone or the store is unreadable."""
        built_in = [info.id for info in builtin_catalogs()]
        try:
            self.own_words = self.library.own_words()
            known = [info.id for info in self.library.catalogs()]
            return self.library.catalog(catalog_id if catalog_id in known else built_in[0])
        except StoreError as error:
            self.report_problem(error)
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
            self.announce_change()
