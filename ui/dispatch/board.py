"""The right pane: every vehicle with its FMS status."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from core.errors import UserError
from core.fleet.lookup import matching, read_status_line
from core.fleet.model import FREE, STATUS_NAMES, Vehicle
from core.incidents.times import clock
from core.incidents.units import set_status
from ui.dispatch.desk import Desk
from ui.dispatch.lists import Notice, TonedRows
from ui.shell.widgets import label, tooltip

_SHOWN_SIGNALS = 4


def status_text(vehicle: Vehicle) -> str:
    """The same in every view."""
    return str(vehicle.status) + ("" if vehicle.signal is None else f" +{vehicle.signal}")


def status_tone(vehicle: Vehicle) -> str:
    if vehicle.signal is not None:
        return "accent"
    if vehicle.available:
        return "good"
    return "warning" if vehicle.status in FREE else "danger" if vehicle.status != 6 else ""


def status_keys(desk: Desk, vehicle: Callable[[], int]) -> dict[str, Callable[[], object]]:
    """For a table of vehicles: a digit sets the status, and J answers a request to speak."""

    def report(status: int | None) -> None:
        report_status(desk, vehicle(), status)

    return {str(status): partial(report, status) for status in STATUS_NAMES} | {"j": partial(report, None)}


def report_status(desk: Desk, vehicle: int, status: int | None) -> None:
    with desk.writing() as store:
        said = set_status(store, vehicle, status, desk.session.now())
    desk.session.notify(said)


class BoardPane(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._shown: object = None
        self.heading = label(bold=True, wrap=True)
        self.line = QLineEdit(placeholderText="Funkrufname und Status: 1/46 4", maxLength=200)
        self.line.setAccessibleName("Status eingeben")
        self.line.setToolTip(tooltip("\n".join(f"{key} {name}" for key, name in STATUS_NAMES.items())))
        self.fault = Notice("Fehler der Statuseingabe", "danger")
        self.signals = Notice("Sprechwünsche", "accent", bold=True)
        self.rows = TonedRows("Statustafel", ["FMS", "Funkrufname", "Typ", "Wo"])
        self.rows.tinted_columns = 2
        self.rows.typed = status_keys(desk, self.rows.current_key)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 4, 6, 0)
        column.setSpacing(4)
        for widget in (self.heading, self.line, self.fault, self.signals):
            column.addWidget(widget)
        column.addWidget(self.rows, 1)
        self.line.returnPressed.connect(self._enter)
        self.line.textChanged.connect(self._typing)
        desk.changed.connect(self._show)

    def _typing(self) -> None:
        self.fault.say("")
        self._show()

    def _enter(self) -> None:
        try:
            vehicle, status = read_status_line(self._desk.fleet, self.line.text())
            report_status(self._desk, vehicle.id, status)
        except UserError as error:
            self.fault.say(str(error))
        else:
            self.line.clear()
            self.rows.select(vehicle.id)

    def _show(self) -> None:
        fleet, typed = self._desk.fleet, self.line.text().strip()
        calling = sorted(
            (one for one in fleet.vehicles if one.signal is not None), key=lambda one: one.signal or 0
        )
        lines = [f"{STATUS_NAMES[one.signal or 0]}: {one.call_sign}" for one in calling[:_SHOWN_SIGNALS]]
        lines += [f"und {len(calling) - _SHOWN_SIGNALS} weitere"] * (len(calling) > _SHOWN_SIGNALS)
        self.signals.say("\n".join([*lines, "Erledigt mit Funkrufname und J"]) if lines else "")
        if self._shown == (id(fleet), typed):
            return
        self._shown, self._fleet = (id(fleet), typed), fleet  # held, so that its id stays its own
        free = sum(one.available for one in fleet.vehicles)
        self.heading.setText(f"Status (F3): {free} von {len(fleet.vehicles)} frei")
        shown = matching(fleet, typed) or matching(fleet, typed.rpartition(" ")[0]) or fleet.vehicles
        self.rows.show_rows(
            [(status_text(one), one.call_sign, one.type, _where(one)) for one in shown],
            [one.id for one in shown],
            list(map(status_tone, shown)),
        )


def _where(vehicle: Vehicle) -> str:
    if vehicle.incident is not None:
        return f"Nr. {vehicle.incident}, " + ("Alarm" if vehicle.status in FREE else clock(vehicle.status_at))
    return vehicle.station if vehicle.available else STATUS_NAMES[vehicle.status]
