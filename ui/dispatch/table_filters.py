"""The search and the filters above the incident table."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPaintEvent
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QSizePolicy,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QWidget,
)

from core.fleet.names import sort_key
from core.incidents.listing import NO_ZONE, STATES, Choice, Row
from core.incidents.subject import kind_names
from ui.dispatch.line import Line

_NAMES = {"zone": "Bereich", "kind": "Art", "state": "Stand", "unit": "Einheit"}


class Filters(QWidget):
    changed = Signal()
    entered = Signal()
    cleared = Signal()

    def __init__(self, choice: Choice, rows: Callable[[], Collection[Row]], prompt: str) -> None:
        super().__init__()
        self.choice, self._rows = choice, rows
        self.search = Line("Einsätze durchsuchen", 100, prompt)
        self.boxes = {key: _Box(name, partial(self._offer, key)) for key, name in _NAMES.items()}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(3)
        grid.addWidget(self.search, 0, 0, 1, len(self.boxes))
        for place, (key, box) in enumerate(self.boxes.items()):
            grid.addWidget(box, 1, place)
            box.activated.connect(partial(self._picked, key))
        self.search.textChanged.connect(lambda text: self.choose(replace(self.choice, search=text)))
        self._show()

    def choose(self, choice: Choice) -> None:
        if choice != self.choice:
            self.choice = choice
            self._show()
            self.changed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.cleared.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Down):
            self.entered.emit()
        else:
            super().keyPressEvent(event)

    def _picked(self, key: str, place: int) -> None:
        self.choose(replace(self.choice, **{key: self.boxes[key].itemData(place)}))

    def _show(self) -> None:
        if self.search.text() != self.choice.search:
            self.search.setText(self.choice.search)
        for key, box in self.boxes.items():
            if box.currentData() != getattr(self.choice, key):
                self._offer(key)

    def _offer(self, key: str) -> None:
        """What the incidents have now. A list is filled as it is entered, so it never changes while open."""
        rows, chosen, box = self._rows(), getattr(self.choice, key), self.boxes[key]
        if key == "state":
            values = list(STATES)
        else:
            found = {
                "zone": (row.incident.zone or NO_ZONE for row in rows),
                "kind": (one for row in rows for one in (row.subject.kind, row.subject.family)),
                "unit": (unit for row in rows for unit in row.units),
            }[key]
            values = list({*found, chosen} - {""})
        texts = {"zone": {NO_ZONE: "ohne Bereich"}, "kind": kind_names()}.get(key, {})
        if key != "state":
            values.sort(key=lambda value: sort_key(texts.get(value, value)))
        if key == "unit":
            texts = {value: _number_first(value) for value in values}
        box.clear()
        box.addItem(f"{_NAMES[key]}: alle", "")
        for value in values:
            box.addItem(texts.get(value, value), value)
        box.setCurrentIndex(box.findData(chosen))


def _number_first(call_sign: str) -> str:
    """The box is narrow, and call signs begin alike. Typing the number then finds it, too."""
    name, _, number = call_sign.rpartition(" ")
    return f"{number} · {name}" if name and number[:1].isdigit() else call_sign


class _Box(QComboBox):
    def __init__(self, name: str, fill: Callable[[], None]) -> None:
        super().__init__()
        self._name, self._fill = name, fill
        self.setAccessibleName(f"Filter {name}")
        self.setMaxVisibleItems(25)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._fill()
        super().focusInEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Closed and without a filter, it says only its name, which fits a narrow pane too."""
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        if not self.currentData():
            option.currentText = self._name
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def showPopup(self) -> None:
        self._fill()
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()
