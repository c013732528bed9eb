"""The drawn parts of the incident and the board: keyword, callouts and radio text."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from core.chain.model import Chain
from ui.call import controls
from ui.call.canvas import MARGIN, Canvas
from ui.call.controls import Pill
from ui.call.sheet import Sheet, Style

# By whether it tells of danger, and whether room is short.
_STYLES: dict[tuple[bool, bool], Style] = {
    (True, False): "strong",
    (False, False): "body",
    (True, True): "caption",
    (False, True): "small",
}


def inset(widget: QWidget, right: int = MARGIN) -> QHBoxLayout:
    """Lines a widget up with the text of a Canvas. A table's scroll bar lies in the right margin."""
    row = QHBoxLayout()
    row.setContentsMargins(MARGIN, 0, right, 0)
    row.addWidget(widget)
    return row


class Notice(NamedTuple):
    text: str
    tone: str = "warning"
    buttons: Sequence[Pill] = ()


class _Readout(Canvas):
    """As high as its text, and hidden without one. Its buttons have keys, so Tab passes it by."""

    def __init__(self, name: str) -> None:
        super().__init__(name, most_lines=60)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.hide()

    def text(self) -> str:
        return self.accessibleDescription()

    def _say(self, text: str, *shown: object) -> None:
        self.setAccessibleDescription(text)
        self.refresh(text, *shown)
        self.setVisible(bool(text))


class Notices(_Readout):
    _notices: Sequence[Notice] = ()
    _small = False

    def say(self, *notices: Notice, small: bool = False) -> None:
        """Those without a text are left out."""
        self._notices = [notice for notice in notices if notice.text]
        self._small = small
        tones = [notice.tone for notice in self._notices]
        buttons = [pill.key for notice in self._notices for pill in notice.buttons]
        self._say("\n".join(notice.text for notice in self._notices), buttons, tones, small)

    def compose(self, sheet: Sheet) -> None:
        for text, tone, buttons in self._notices:
            controls.callout(sheet, text, tone, buttons, _STYLES[tone == "danger", self._small])
        sheet.y -= sheet.gap if self._notices else 0


class Keyword(_Readout):
    _chain: Chain | None = None

    def say(self, chain: Chain) -> None:
        self._chain = chain
        self._say(f"{chain.code} {chain.title}", chain.added)

    def compose(self, sheet: Sheet) -> None:
        if chain := self._chain:
            large, body = sheet.face("question"), sheet.face("option")
            left = sheet.line(0, 0, chain.code, "question", room=sheet.width * 2 // 3) + 2 * sheet.gap
            name = " + ".join(("" if chain.title == chain.code else chain.title, *chain.added)).strip()
            top = (large.height - body.height) * 3 // 4
            sheet.y = max(large.height, top + sheet.text(left, top, name, "option"))


class RadioText(_Readout):
    _whole_by = ""

    def say(self, text: str, whole_by: str = "") -> None:
        """With `whole_by`, the keys that show all of it, it takes one line."""
        self._whole_by = whole_by
        self._say(text, whole_by)

    def compose(self, sheet: Sheet) -> None:
        pad = 2 * sheet.gap
        text, room = self.text(), sheet.width - 2 * pad
        caption = "FUNKTEXT · Alarmiert wird über Funk oder Telefon"
        if self._whole_by:
            text, caption = (
                sheet.face("body").cut(text, room - pad),
                f"FUNKTEXT · {self._whole_by} zeigt alles",
            )
        sheet.line(pad, sheet.gap, caption, "caption", "accent")
        sheet.y = sheet.gap + sheet.face("caption").height + 1
        sheet.y += sheet.text(pad, sheet.y, text, room=room) + sheet.gap + 1
        sheet.box(QRect(0, 0, sheet.width, sheet.y), "accent_surface", under=0)
