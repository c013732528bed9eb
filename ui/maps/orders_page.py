"""The page that shows each zone's Bereichsfolge beside the estimate, and takes the estimate over."""

from collections.abc import Sequence
from itertools import zip_longest

from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QWidget

from core.fleet.storage import load_fleet
from core.incidents import district_map
from core.maps.orders import TOLERANCE, Comparison, compare
from core.maps.zones import LEVELS
from core.progress import Progress
from core.store import Store
from ui.maps.supply import map_supply
from ui.shell.session import Session
from ui.shell.table import RowsView
from ui.shell.tasks import run_with_progress
from ui.shell.widgets import button, choose, confirm, label

_NOTE = (
    "Geschätzt ist die mittlere Fahrzeit zu den Adressen des Bereichs, ohne Ausrückzeit und Verkehr. "
    f"Als Abweichung zählt eine gleichartige Wache, die über {TOLERANCE} Sekunden schneller wäre. "
    "Im Einsatz gilt immer die Bereichsfolge."
)


class OrdersPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._supply = session, map_supply(session)
        self._compared: dict[str, Comparison] = {}
        self.summary = label(bold=True, wrap=True)
        self.zones = RowsView("Bereiche", ["Bereich", "Befund"])
        self.ranks = RowsView("Reihenfolgen", ["Rang", "Bereichsfolge", "Schätzung", "Abweichung"])
        self.take = button("Schätzung &übernehmen", self._take_current)
        self.take_missing = button("Für &alle ohne Bereichsfolge", self._take_missing)
        self.add = button("Bereiche aus &Grenzen …", self._add_zones)
        footer = QHBoxLayout()
        footer.addWidget(self.add)
        footer.addStretch()
        footer.addWidget(self.take)
        footer.addWidget(self.take_missing)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 6, 0, 0)
        grid.addWidget(self.summary, 0, 0, 1, 2)
        grid.addWidget(self.zones, 1, 0)
        grid.addWidget(self.ranks, 1, 1)
        grid.addWidget(label(_NOTE, wrap=True), 2, 0, 1, 2)
        grid.addLayout(footer, 3, 0, 1, 2)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 5)
        self.zones.selectionModel().currentRowChanged.connect(self._show_zone)

    def compare_all(self) -> None:
        loaded, store = self._supply.settled(self), self._session.store.again()
        samples = {shape.name: shape.samples for shape in loaded.district.zones}

        def work(progress: Progress) -> dict[str, Comparison]:
            with store:
                fleet = load_fleet(store)
            found = {}
            for done, zone in enumerate(fleet.zones):
                progress(done, len(fleet.zones))
                if loaded.turnout:
                    found[zone.name] = compare(fleet, zone, loaded.turnout, samples.get(zone.name, ()))
            return found

        compared = run_with_progress(self, "Fahrzeiten werden geschätzt …", work)
        self._compared = compared or {}
        self.zones.set_rows(
            [(name, _finding(one)) for name, one in self._compared.items()], list(self._compared)
        )
        differing = sum(bool(one.overtaken) for one in self._compared.values())
        if compared:
            self.summary.setText(f"Bereiche: {len(compared)}. Mit Abweichung: {differing}.")
        elif compared is None:
            self.summary.setText("Der Vergleich wurde abgebrochen.")
        else:
            self.summary.setText(
                "Es gibt keine Bereiche. Jeder Einsatz reiht die Wachen nach der Fahrzeit zu seinem Ort."
            )
        if self._compared and self.zones.current_key() is None:
            self.zones.selectRow(0)
        self._show_zone()

    def _show_zone(self) -> None:
        compared = self._compared.get(self.zones.current_key())
        self.ranks.set_rows(_ranks(compared) if compared else [])
        self.take.setEnabled(bool(compared and compared.drives and compared.taken_over != compared.zone))
        self.take_missing.setEnabled(bool(self._unplanned()))

    def _add_zones(self) -> None:
        question = (
            "Für welche Grenzen der Karte sollen Bereiche angelegt werden? Bestehende bleiben, wie sie sind."
        )
        if (chosen := choose(self, question, ["Gemeinden", "Orts- und Stadtteile"])) is not None:
            level, now = list(LEVELS)[chosen], self._session.now()
            self._supply.write(self, lambda store: district_map.add_zones(store, level, now))
            self.compare_all()

    def _unplanned(self) -> list[Comparison]:
        return [one for one in self._compared.values() if one.drives and not one.zone.stations]

    def _take_current(self) -> None:
        compared = self._compared[self.zones.current_key()]
        question = (
            f"Die Bereichsfolge von „{compared.zone.name}“ wird ersetzt. Die bisherige steht im Tagebuch."
        )
        if not compared.zone.stations or confirm(self, question, "Übernehmen"):
            self._take([compared])

    def _take_missing(self) -> None:
        self._take(self._unplanned())

    def _take(self, chosen: Sequence[Comparison]) -> None:
        now = self._session.now()

        def change(store: Store) -> None:
            with store.transaction():
                for compared in chosen:
                    district_map.take_over(store, compared, now)

        try:
            self._supply.write(self, change)
        finally:
            self.compare_all()
            self.zones.setFocus()


def _finding(compared: Comparison) -> str:
    if not compared.drives:
        return "keine Schätzung möglich"
    if not compared.zone.stations:
        return "ohne Bereichsfolge"
    return f"WEICHT AB ({len(compared.overtaken)})" if compared.overtaken else "passt"


def _ranks(compared: Comparison) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for rank, (planned, estimated) in enumerate(zip_longest(compared.zone.stations, compared.drives), 1):
        own, rival = compared.drive(planned), compared.overtaken.get(planned)
        remark = "ohne Standort" if planned and compared.drives and not own else ""
        if own and rival:
            remark = f"{rival.station} wäre {round((own.seconds - rival.seconds) / 60)} min früher da"
        timed = (
            f"{drive.station}, {drive.text}" if drive else name
            for drive, name in ((own, planned or ""), (estimated, ""))
        )
        rows.append((str(rank), *timed, remark))
    return rows
