"""The parts of the current incident, and how they share a pane that is too low for all of them."""

import sys
from collections.abc import Sequence
from typing import NamedTuple, cast

from PySide6.QtCore import QByteArray, Qt, QTimer, Signal
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QApplication, QScrollArea, QSizePolicy, QSplitter, QVBoxLayout, QWidget

from ui.call.slim_bar import SlimBar
from ui.dispatch.commands import Do
from ui.dispatch.desk import Desk
from ui.dispatch.details import Details
from ui.dispatch.form import IncidentForm
from ui.dispatch.lists import TonedRows
from ui.dispatch.notices import ANY_HEIGHT, Buttons, Keyword, Notice, Notices, RadioText, inset

FEW_UNITS = 6
_SPLIT = "dispatch.split"
_SPLIT_AT_REST_MS = 300
_GAP = 4
_IN_SIGHT = 10  # units
_ALL = sys.maxsize


class _Stage(NamedTuple):
    units: int
    lines: int  # of the journal
    tabs: bool = False
    close: bool = True  # notices and radio text in smaller type
    cut: bool = False  # notices may be shortened


# The first that fits is taken. With the last one, the pane scrolls. The radio text is whole in all of them.
_STAGES = (
    *(_Stage(_ALL, 4, tabs=True, close=close) for close in (False, True)),
    *(_Stage(_IN_SIGHT, 4, close=False), _Stage(_IN_SIGHT, 4), _Stage(_IN_SIGHT, 3)),
    *(
        _Stage(units, lines, cut=True)
        for units, lines in ((_IN_SIGHT, 3), (_IN_SIGHT, 2), (7, 2), (5, 2), (3, 0))
    ),
)
_IN_JOURNAL = (
    _Stage(3, 8, tabs=True, close=False),
    _Stage(3, 8, tabs=True),
    _Stage(3, 5, tabs=True, cut=True),
)
_IN_UNITS = (_Stage(_ALL, 0), _Stage(_ALL, 0, cut=True))


class IncidentBody(QSplitter):
    fitted = Signal()

    def __init__(self, desk: Desk, start: QWidget) -> None:
        """`start` shows while there is no incident."""
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._session, self._start = desk.session, start
        self.keyword, self.form, self.notices = Keyword("Stichwort"), IncidentForm(desk), Notices("Warnungen")
        headers = ["Stand", "FMS", "Funkrufname", "Typ", "Grund"]
        self.units = TonedRows("Einsatzmittel", headers, roomy=FEW_UNITS)
        self.radio, self.buttons = RadioText("Funktext"), Buttons("Befehle zum Einsatz")
        self.radio.hint = "Übung: nicht wirklich alarmieren" if desk.session.mark else self.radio.hint
        self.details = Details(desk)
        self.notices.unfold = self.toggle_notices
        self._notices: Sequence[Notice] = ()
        self._spoken, self._recorded, self._heard = "", False, False
        self._ref: int | None = None
        self._in_units = self._in_details = False
        self._unfolded: QWidget | None = None  # what was asked for in full, until the focus moves
        self._grounds: object = None
        self._lay_out()
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._follow_focus)

    def show_start(self) -> None:
        self._turn_to(None)
        self.details.set_least(_STAGES[0].lines, tabs=True)
        self._bottom.setMaximumHeight(ANY_HEIGHT)
        self._bottom.show()

    def show_notices(self, ref: int, notices: Sequence[Notice]) -> None:
        """They appear with the next `show_radio_text`."""
        self._turn_to(ref)
        self._notices = [notice for notice in notices if notice.text]

    def show_radio_text(self, text: str, recorded: bool, heard: bool) -> None:
        """One that is `recorded` as alarmed, and `heard` by the last unit too, may give way to many units."""
        self._spoken, self._recorded, self._heard = text, recorded, heard
        self._fit()

    def toggle_notices(self) -> None:
        self.unfold(None if self._unfolded is self.notices else self.notices)

    def unfold(self, part: QWidget | None) -> None:
        self._unfolded = part
        self._fit()
        self.reveal(part or self.keyword)

    def reveal(self, part: QWidget) -> None:
        QTimer.singleShot(0, self, lambda: self._scroller.ensureWidgetVisible(part, 0, 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        QTimer.singleShot(0, self, self._fit)  # The parts have their new width by then.

    def _turn_to(self, ref: int | None) -> None:
        if ref != self._ref:
            self._unfolded = self._grounds = None
        self._ref = ref
        for part in (self._scroller, self.buttons):
            part.setVisible(ref is not None)
        self._start.setVisible(ref is None)

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        if new and new.window() is self.window():
            self._in_units, self._in_details = new is self.units, self.details.isAncestorOf(new)
            self._unfolded = None
            self._fit()

    def _fit(self) -> None:
        if self._ref is None:
            return
        width, dense = self.width(), self.units.dense
        spread = self._in_units and dense and not self._unfolded
        folded = self._recorded and (self._heard or spread) and dense and self._unfolded is not self.radio
        text = "" if spread and folded and self._heard else self._spoken
        whole_by = Do.COPY_RADIO_TEXT.hint * folded
        fixed = (self.keyword, self.form, self.buttons)
        room = self.height() - self.handleWidth() - sum(part.sizeHint().height() + _GAP for part in fixed)
        room -= _GAP * (bool(text) + bool(self._notices))
        # A key in a field changes the radio text, but seldom its height.
        radio = self.radio.height_of(text, whole_by, width, self.radio.small)
        notices = [(text, tone, [pill.key for pill in pills]) for text, tone, pills, _ in self._notices]
        units = self.units.height_for(_ALL)
        grounds = (radio, width, room, notices, units, spread, self._in_details, self._unfolded)
        if grounds != self._grounds:
            self._share(room, text, whole_by, spread)
            self._grounds = (self.radio.height_of(text, whole_by, width, self.radio.small), *grounds[1:])
            self.fitted.emit()
        else:
            self.radio.say(text, whole_by, self.radio.small)

    def _share(self, room: int, text: str, whole_by: str, spread: bool) -> None:
        width, units, details = self.width(), self.units, self.details
        for stage in _IN_JOURNAL if self._in_details else _IN_UNITS if spread else _STAGES:
            journal = 0 if spread else details.least_height(stage.lines, stage.tabs)
            radio = self.radio.height_of(text, whole_by, width, stage.close)
            for_notices = room - units.height_for(stage.units) - journal - radio
            spare = for_notices - self.notices.height_of(self._notices, width, stage.close, stage.cut)
            if spare >= 0:
                break
        units.setMinimumHeight(units.height_for(min(stage.units, _IN_SIGHT)))
        details.set_least(stage.lines, stage.tabs)
        self.radio.say(text, whole_by, small=stage.close)
        for_notices = ANY_HEIGHT if self._unfolded is self.notices else for_notices
        self.notices.say(*self._notices, room=for_notices if stage.close else None)
        self._bottom.setHidden(spread)
        # What is left goes to the units that are out of sight, and then to the journal.
        unseen = 0 if self._in_details else units.height_for(_ALL) - units.height_for(stage.units)
        self._bottom.setMaximumHeight(journal + (0 if stage.cut else max(spare - unseen, 0)))

    def _lay_out(self) -> None:
        content, top, self._bottom = QWidget(), QWidget(), QWidget()
        column = _column(content, self.keyword)
        column.addLayout(inset(self.form))
        column.addWidget(self.notices)
        column.addLayout(inset(self.units, 0), 1)
        column.addWidget(self.radio)
        self.units.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        scroller = self._scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QScrollArea.Shape.NoFrame)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setBackgroundRole(QPalette.ColorRole.Base)
        scroller.setVerticalScrollBar(SlimBar(scroller))
        scroller.verticalScrollBar().setFixedWidth(11)
        scroller.setWidget(content)
        _column(top, scroller, self._start, self.buttons)
        _column(self._bottom).addLayout(inset(self.details))
        for place, (part, share) in enumerate(((top, 2), (self._bottom, 1))):
            self.addWidget(part)
            self.setStretchFactor(place, share)
        self.setSizes([420, 200])
        self.restoreState(QByteArray.fromBase64(self._session.setting(_SPLIT, "").encode()))
        at_rest = QTimer(self, singleShot=True, interval=_SPLIT_AT_REST_MS)
        at_rest.timeout.connect(
            lambda: self._session.remember_soon(_SPLIT, self.saveState().toBase64().toStdString())
        )
        self.splitterMoved.connect(lambda: at_rest.start())


def _column(owner: QWidget, *widgets: QWidget) -> QVBoxLayout:
    column = QVBoxLayout(owner)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(_GAP)
    for widget in widgets:
        column.addWidget(widget)
    return column
