"""The fields of the current incident. They save themselves."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QSizePolicy, QWidget

from core.incidents.model import FIELD_LIMITS, FIELDS, URGENCIES
from core.seats import kinds
from ui.dispatch.desk import Desk
from ui.dispatch.line import Line
from ui.places.field import LocationField
from ui.shell.widgets import label

_LABELLED_LINES = 28  # the least width with labels, in line heights


class IncidentForm(QWidget):
    refused = Signal(str)  # a closed incident's field by name, as it would read with the key just typed

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._ref: int | None = None
        self._shown: object = None
        self.lines = {name: Line(FIELDS[name], FIELD_LIMITS[name]) for name in FIELDS if name != "zone"}
        # Only its line and its list show: the notices say what was found, and keep saying it.
        self.location = LocationField(desk.session, self.lines["location"])
        self.location.setParent(self)
        self.location.hide()
        self.zone, self.urgency = QComboBox(), QComboBox()
        self.zone.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.zone.setMinimumContentsLength(10)
        for level, name in URGENCIES.items():
            self.urgency.addItem(name, level)
        self._labels: dict[str, QLabel] = {}
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(4)
        places = (
            (FIELDS["location"], self.lines["location"], 0, 0, 3),
            (FIELDS["zone"], self.zone, 0, 4, 1),
            (FIELDS["caller"], self.lines["caller"], 1, 0, 1),
            (FIELDS["phone"], self.lines["phone"], 1, 2, 1),
            ("Dringlichkeit", self.urgency, 1, 4, 1),
            (FIELDS["report"], self.lines["report"], 2, 0, 4),
        )
        for name, widget, row, column, span in places:
            widget.setAccessibleName(name)
            if isinstance(widget, QComboBox):  # Its text says what it is.
                widget.setToolTip(name)
                grid.addWidget(widget, row, column)
            else:
                self._labels[name] = label(name)
                grid.addWidget(self._labels[name], row, column)
                grid.addWidget(widget, row, column + 1, 1, span)
        for name, line in self.lines.items():
            (self.location.edited if name == "location" else line.textEdited).connect(
                partial(self._type, name)
            )
            line.editingFinished.connect(desk.save_typed)
        self.zone.activated.connect(lambda: self._set_zone(self.zone.currentData()))
        self.urgency.activated.connect(self._set_urgency)
        desk.changed.connect(self._show)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """With large text the names move into the fields, which would otherwise have no room."""
        narrow = self.width() < _LABELLED_LINES * self.fontMetrics().height()
        self.lines["phone"].setMinimumWidth(self.fontMetrics().horizontalAdvance("+49 171 23456789"))
        for one in self._labels.values():
            one.setHidden(narrow)
        for name, line in self.lines.items():
            line.setPlaceholderText(FIELDS[name] * narrow)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Watches the fields only while their incident is closed."""
        typed = event.text() if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress else ""
        if not (typed and typed.isprintable() and isinstance(watched, Line)):
            return False
        self.refused.emit(f"{watched.accessibleName()}: {watched.text()}{typed}")
        return True

    def _type(self, name: str, text: str) -> None:
        if name == "location":
            self._desk.type_location(text, self.location.match if self.location.is_chosen else None)
        else:
            self._desk.type_into({name: text})

    def _set_zone(self, name: str) -> None:
        self._desk.type_into({"zone": name})
        self._desk.save_typed()

    def _set_urgency(self) -> None:
        desk, level = self._desk, self.urgency.currentData()
        try:
            desk.do(kinds.set_urgency, desk.incident(), urgency=level, shown=desk.incident().urgency)
        finally:  # A refused one must not stay in the box.
            self._shown = None
            self._show()

    def _show(self) -> None:
        incident = self._desk.current
        if incident is None or (incident, self._desk.fleet.zones) == self._shown:
            return
        self._shown = incident, self._desk.fleet.zones
        for name, line in self.lines.items():
            text = " ".join(getattr(incident, name).splitlines())
            # The store trims, and a space that was just typed must stay.
            if line.text().strip() != text.strip() or incident.ref != self._ref:
                (self.location.set_text if name == "location" else line.setText)(text)
                line.setCursorPosition(len(text) if line.hasFocus() else 0)
            if line.isReadOnly() != bool(incident.closed_at):
                line.setReadOnly(bool(incident.closed_at))
                (line.installEventFilter if incident.closed_at else line.removeEventFilter)(self)
        self._ref = incident.ref
        self._labels[FIELDS["report"]].setText("Diktiert" if incident.call.dictated else FIELDS["report"])
        names = list(dict.fromkeys(("", *(zone.name for zone in self._desk.fleet.zones), incident.zone)))
        with QSignalBlocker(self.zone):
            if names != [self.zone.itemData(row) for row in range(self.zone.count())]:
                self.zone.clear()
                for name in names:
                    self.zone.addItem(
                        name or ("Bereich wählen" if self._desk.fleet.zones else "ohne Bereich"), name
                    )
            self.zone.setCurrentIndex(names.index(incident.zone))
        self.urgency.setCurrentIndex(self.urgency.findData(incident.urgency))
        for box in (self.zone, self.urgency):
            box.setEnabled(not incident.closed_at)
