"""Keeps the map, its stations and its zones at hand for the window. A thread loads them."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QWidget

from core.errors import UserError
from core.maps.drawing import Mark
from core.maps.driving import Turnout, turnout
from core.maps.geometry import project
from core.maps.model import Map
from core.maps.storage import names_of
from core.maps.zones import ZoneShape, zone_shapes
from core.places.gazetteer import Gazetteer
from core.places.loading import NO_PLACES, gazetteer
from core.places.zones import zone_points
from core.store import Store, StoreError
from ui.maps.district import District, StationSign
from ui.shell.session import Session
from ui.shell.storing import write_in_thread
from ui.shell.tasks import run_to_the_end

Result = TypeVar("Result")
_RETRY_MS = 1000
_pool = ThreadPoolExecutor(1, "map")


@dataclass(frozen=True)
class Loaded:
    turnout: Turnout | None = None
    places: Gazetteer = NO_PLACES
    district: District = field(default_factory=District)
    trouble: str = ""

    @property
    def map(self) -> Map | None:
        return self.turnout.map if self.turnout else None


class MapSupply(QObject):
    changed = Signal()
    _arrived = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.loaded = Loaded(trouble="Die Karte wird geladen …")
        self._loading: Future[Loaded] | None = None
        self._arrived.connect(self._take, Qt.ConnectionType.QueuedConnection)
        session.store_changed.connect(self._load)
        self._load()

    def settled(self, parent: QWidget) -> Loaded:
        """Waits for what is being loaded."""
        while loading := self._loading:
            run_to_the_end(parent, "Die Karte wird geladen …", partial(wait, [loading]))
            self._take()
        return self.loaded

    def write(self, parent: QWidget, change: Callable[[Store], Result]) -> Result:
        """One change to the shared store, which every view then shows."""
        self._session.settle(2)
        try:
            return write_in_thread(parent, self._session, "Wird gespeichert …", change)
        finally:
            self.settled(parent)

    def _load(self) -> None:
        if self._loading:
            self._loading.cancel()
        if not self._session.closed:
            self._loading = _pool.submit(_read, self._session.store.again())
            self._loading.add_done_callback(self._wake)

    def _wake(self, _done: Future[Loaded]) -> None:
        with suppress(RuntimeError):  # The program is ending.
            self._arrived.emit()

    def _take(self) -> None:
        if not (self._loading and self._loading.done()):
            return
        done, self._loading = self._loading, None
        if done.cancelled() or self._session.closed:
            return
        try:
            loaded = done.result()
        except StoreError as error:  # What was loaded before still serves.
            QTimer.singleShot(_RETRY_MS, self, self._load)
            loaded = self.loaded if self.loaded.map else Loaded(trouble=str(error))
        except UserError as damage:
            loaded = Loaded(trouble=str(damage))
        if loaded != self.loaded:
            self.loaded = loaded
            self.changed.emit()


def map_supply(session: Session) -> MapSupply:
    return session.findChild(MapSupply) or MapSupply(session)


def _read(store: Store) -> Loaded:
    with store:
        if not (known := turnout(store)):
            return Loaded()
        places, zones = gazetteer(store), names_of(store, "zones")
    signs = [
        StationSign(name, project(*one.point), one.origin != "town")
        for name, one in known.positions.items()
        if one.point
    ]
    return Loaded(known, places, District(_shapes(known.map, places, zones), signs, _objects(places)))


@lru_cache(maxsize=1)
def _shapes(shown: Map, places: Gazetteer, zones: tuple[str, ...]) -> Sequence[ZoneShape]:
    return zone_shapes(shown, zones, zone_points(places)) if zones else ()


@lru_cache(maxsize=1)
def _objects(places: Gazetteer) -> Sequence[Mark]:
    found = ((site.name, places.site_match(site)) for site in places.sites)
    return [Mark("site", name, [project(at.lat, at.lon)]) for name, at in found if at.lat and at.lon]
