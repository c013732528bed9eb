"""The right pane: every vehicle with its FMS status."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial
from itertools import compress, count
from operator import is_not

from PySide6.QtCore import Signal

from core.errors import UserError
from core.fleet.lookup import bare_station, matching_line, read_status_line
from core.fleet.model import FREE, OUT_OF_SERVICE, STATUS_NAMES, URGENT, Fleet, Vehicle, number_text
from core.incidents.status import later_alarm
from core.incidents.times import clock, split_time
from core.seats import kinds
from ui.call.controls import Pill
from ui.call.pane import Pane
from ui.call.sheet_view import MARGIN
from ui.dispatch.commands import Do
from ui.dispatch.desk import Desk
from ui.dispatch.line import Line
from ui.dispatch.lists import TonedRows
from ui.dispatch.notices import ANY_HEIGHT, Notice, Notices, inset
from ui.shell.theme import scaled_font
from ui.shell.widgets import confirm, tooltip

_SHOWN_SIGNALS = 3
_HEADERS = ["FMS", "Funkrufname", "Typ", "Wo"]


def status_text(vehicle: Vehicle) -> str:
    """The same in every view."""
    return str(vehicle.status) + ("" if vehicle.signal is None else f" +{vehicle.signal}")


def status_tone(vehicle: Vehicle) -> str:
    if vehicle.signal is not None:
        return "danger" if vehicle.signal == URGENT else "accent"
    if vehicle.available:
        return "good"
    return "" if vehicle.status == OUT_OF_SERVICE else "warning"


def status_keys(desk: Desk, vehicle: Callable[[], int]) -> dict[str, Callable[[], object]]:
    """For a table of vehicles: a digit sets the status, and J answers a request to speak."""

    def report(status: int | None) -> None:
        report_status(desk, vehicle(), status)

    return {str(status): partial(report, status) for status in STATUS_NAMES} | {"j": partial(report, None)}


def report_status(desk: Desk, vehicle: int, status: int | None, at: datetime | None = None) -> None:
    arguments = kinds.status_arguments(desk.seat.view, desk.fleet.by_id[vehicle], status, at)
    desk.session.notify(desk.do(kinds.set_status, None, **arguments))


class BoardPane(Pane):
    """One line for each vehicle, so that no status moves another row."""

    widened = Signal()  # `wanted_width`

    def __init__(self, desk: Desk) -> None:
        super().__init__("Status", "")
        self._desk = desk
        self._fleet: Fleet | None = None
        self._width = 0
        self._shown: Sequence[Vehicle] = ()
        self.line = Line("Status eingeben", 200, "Fahrzeug und Status: 1/46 4")
        self.line.setToolTip(tooltip("\n".join(f"{key} {name}" for key, name in STATUS_NAMES.items())))
        self.fault, self.signals = Notices("Fehler der Statuseingabe"), Notices("Sprechwünsche")
        self.demo = Notices("Demo-Landkreis")
        self.rows = TonedRows("Statustafel", _HEADERS, roomy=0, wants=6)
        self.rows.shorter = lambda where: (where, bare_station(where))
        self.rows.typed = status_keys(desk, self.rows.current_key)
        self.column.addLayout(inset(self.line))
        self.column.addWidget(self.fault)
        self.column.addWidget(self.signals)
        self.column.addLayout(inset(self.rows, 0), 1)
        self.column.addWidget(self.demo)
        self.rows.walked.connect(desk.session.notify)
        self.line.returnPressed.connect(self._enter)
        self.line.textChanged.connect(self._typing)
        desk.changed.connect(self._show)
        desk.session.appearance_changed.connect(self._scale)
        self._scale()

    def focus_line(self) -> None:
        self.line.setFocus()
        self.line.selectAll()

    def begin_answer(self, call_sign: str) -> None:
        """Enter then answers its request to speak, and typing replaces the line."""
        if not self.line.text():
            self.line.setText(f"{call_sign} j")
        self.focus_line()

    def wanted_width(self) -> int:
        """It follows the fleet's names, and neither a search nor a status."""
        return max(self._width, 17 * self.fontMetrics().height())

    def _scale(self) -> None:
        self.rows.setFont(scaled_font(0.9))
        self._measure()

    def _measure(self) -> None:
        if not self.line.text():
            self._width = self.rows.wanted_width() + 2 * MARGIN
            self.widened.emit()

    def _typing(self) -> None:
        self.fault.say()
        self._list()

    def _enter(self) -> None:
        try:
            line, at = split_time(self.line.text(), self._desk.session.now())
            vehicle, status = read_status_line(self._desk.fleet, line)
            if at and not self._may_back_date(vehicle, at):
                return
            report_status(self._desk, vehicle.id, status, at)
        except UserError as error:
            self.fault.say(Notice(str(error), "danger"), room=ANY_HEIGHT)
            self.line.selectAll()  # The next status replaces it; an arrow key keeps it.
        else:
            self.line.clear()
            self.rows.select(vehicle.id)

    def _may_back_date(self, vehicle: Vehicle, at: datetime) -> bool:
        if not (alarmed := later_alarm(self._desk.seat.view, vehicle, at)):
            return True
        question = (
            f"{vehicle.call_sign} ist erst seit {clock(alarmed)} {vehicle.state}. "
            f"Der Status soll für {clock(at)} gelten, also vor der Alarmierung."
        )
        return confirm(self, question, "Trotzdem eintragen")

    def _show(self) -> None:
        fleet = self._desk.fleet
        if fleet is self._fleet:
            return
        renamed, self._fleet = self._fleet is None or self._fleet.brief is not fleet.brief, fleet
        self.rows.brief = fleet.brief
        free = sum(one.available for one in fleet.vehicles)
        self.hint.setText(f"{Do.FOCUS_LINE.hint} · {free} von {len(fleet.vehicles)} frei")
        calling = sorted((v for v in fleet.vehicles if v.signal is not None), key=lambda v: v.signal or 0)
        more = len(calling) - _SHOWN_SIGNALS
        signals = (*map(self._signal, calling[:_SHOWN_SIGNALS]), Notice(f"und {more} weitere" * (more > 0)))
        self.signals.say(*signals, room=ANY_HEIGHT if len(calling) > 1 else None)
        demo = f"Demo-Landkreis: alles erfunden. {Do.TOGGLE_DEMO.hint} entfernt ihn."
        self.demo.say(Notice(demo * fleet.demo), room=ANY_HEIGHT)
        self._list()
        if renamed:
            self._measure()

    def _signal(self, vehicle: Vehicle) -> Notice:
        answered = partial(report_status, self._desk, vehicle.id, None)
        answer = Pill(str(vehicle.id), "OK", answered, keys=f"{vehicle.call_sign.split()[-1]} j")
        text = f"{STATUS_NAMES[vehicle.signal or 0]}: {vehicle.call_sign}"
        return Notice(text[0].upper() + text[1:], status_tone(vehicle), [answer])

    def _list(self) -> None:
        """A status makes only its own row anew."""
        before, shown = self._shown, matching_line(self._desk.fleet, self.line.text().strip())
        self._shown, rows, tones = shown, list(self.rows.table.rows), list(self.rows.tones)
        if len(shown) != len(before):
            rows, tones = list(map(_cells, shown)), [(status_tone(one),) for one in shown]
        else:
            for at in compress(count(), map(is_not, shown, before)):
                rows[at], tones[at] = _cells(shown[at]), (status_tone(shown[at]),)
        self.rows.show_rows(rows, [one.id for one in shown], tones)


def _cells(vehicle: Vehicle) -> tuple[str, ...]:
    return status_text(vehicle), vehicle.call_sign, vehicle.type, _where(vehicle)


def _where(vehicle: Vehicle) -> str:
    if vehicle.incident is not None:
        return f"Nr. {number_text(vehicle.incident)}, " + (
            "Alarm" if vehicle.status in FREE else clock(vehicle.status_at)
        )
    return vehicle.station if vehicle.available else STATUS_NAMES[vehicle.status]
